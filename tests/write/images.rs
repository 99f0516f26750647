//! Images in nodes.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use orthopipe::read::{ReadOptions, read};
use orthopipe::write::OutputFormat;
use orthopipe_schemas::{Artifact, Image, ImageFormat, PX, Size, Styling};

use crate::dot::{NEATO, rendered_texts};
use crate::samples::rect;
use crate::staged::Staged;
use crate::tools::Bench;

/// Three boxes that show one red square, whose file is about `bytes` long.
fn pictured(bytes: usize) -> Staged {
    let square = "<rect width='40' height='40' fill='red'/>";
    let file =
        format!("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 40 40'>{square}{}</svg>", " ".repeat(bytes));
    let mut staged = Staged::default();
    let image = Image::new(ImageFormat::Svg, STANDARD.encode(file), Size::new(40 * PX, 40 * PX));
    staged.styling.images.insert("square".into(), image);
    for (x, id) in [(0, "a"), (100, "b"), (200, "c")] {
        let node = staged.node(id, None, rect(x, 0, 60, 73));
        staged.styling.node_images.insert(node, "square".into());
    }
    staged
}

#[test]
fn an_image_stands_above_its_text_and_a_large_one_is_written_once() {
    let svg = pictured(0).text(OutputFormat::Svg);
    let image = "<image class=\"image\" x=\"110\" y=\"5\" width=\"40\" height=\"40\" href=\"data:image/svg+xml;base64,";
    assert!(svg.contains(image) && svg.contains("<text x=\"130\" y=\"60.7\""), "{svg}");
    let svg = pictured(300_000).text(OutputFormat::Svg);
    assert_eq!(["<image", "<use"].map(|tag| svg.matches(tag).count()), [1, 3]);
}

#[cfg(feature = "raster")]
#[test]
fn png_pdf_and_tikz_show_it() {
    use resvg::tiny_skia::Pixmap;

    let assert_shown = |png: &[u8], name: &str| {
        let image = Pixmap::decode_png(png).unwrap();
        let is_red = |(x, y): (u32, u32)| image.pixel(2 * (x + 12), 2 * (y + 12)).is_some_and(|dot| dot.green() < 9);
        assert_eq!([(212, 7), (248, 43), (207, 7), (248, 48)].map(is_red), [true, true, false, false], "{name}");
    };
    for bytes in [0, 300_000] {
        assert_shown(&pictured(bytes).bytes(OutputFormat::Png), "png");
    }
    let Some(bench) = Bench::with(&[&["kpsewhich", "tikz.sty"], crate::tools::POPPLER]) else { return };
    bench.save("pdf.pdf", pictured(0).bytes(OutputFormat::Pdf));
    bench.save("tikz.tex", pictured(0).bytes(OutputFormat::Tikz));
    bench.run(&["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "tikz.tex"]);
    for name in ["pdf", "tikz"] {
        bench.run(&["pdftoppm", "-png", "-r", "192", "-singlefile", &format!("{name}.pdf"), name]);
        assert_shown(&std::fs::read(bench.path(&format!("{name}.png"))).unwrap(), name);
    }
}

#[test]
fn editors_get_it_embedded() {
    let staged = pictured(0);
    assert_eq!(staged.text(OutputFormat::Drawio).matches("shape=image;image=data:image/svg+xml,PHN2Z").count(), 3);
    let graphml = staged.text(OutputFormat::Graphml);
    assert_eq!(["<y:SVGNode>", "<y:Resource "].map(|tag| graphml.matches(tag).count()), [3, 1]);
    for format in [OutputFormat::Graphml, OutputFormat::Elk] {
        let imported = read(&staged.bytes(format), "out", &ReadOptions::default()).unwrap();
        assert_eq!(imported.details.iter().find_map(Styling::of).unwrap().node_images.len(), 3, "{format}");
    }
    let Some(seen) = crate::graphml::in_networkx(&graphml) else { return };
    assert_eq!(seen[1]["b"]["x"], "100");
}

#[test]
fn dot_names_no_file_and_says_what_it_lacks() {
    let staged = pictured(0);
    assert_eq!(staged.warnings(OutputFormat::Dot), ["DOT leaves out the image of node \"a\" and 2 more"]);
    let Some(bench) = Bench::with(&[NEATO]) else { return };
    bench.save("out.dot", staged.text(OutputFormat::Dot));
    assert_eq!(rendered_texts(&bench), ["a", "b", "c"]);
}
