//! PNG, and PDF as Poppler reads it.

use orthopipe::write::{OutputFormat, WriteOptions, warnings};
use resvg::tiny_skia::Pixmap;
use serde_json::json;

use crate::samples::{MARKUP, Sample, options};
use crate::tools::{Bench, POPPLER};

fn png(wanted: serde_json::Value) -> Pixmap {
    Pixmap::decode_png(&Sample::showcase().bytes(OutputFormat::Png, &options(wanted))).unwrap()
}

/// The colour at a point of the drawing, in a PNG of the default scale and margin.
fn colour_at(image: &Pixmap, x: u32, y: u32) -> [u8; 4] {
    let dot = image.pixel(2 * (x + 12), 2 * (y + 12)).unwrap();
    [dot.red(), dot.green(), dot.blue(), dot.alpha()]
}

#[test]
fn a_png_shows_boxes_and_their_text() {
    let image = png(json!({}));
    assert_eq!((image.width(), image.height()), (913, 288));
    assert_eq!([colour_at(&image, 185, 5), colour_at(&image, 400, 100)], [[0, 0, 128, 255], [255; 4]]);
    let letters =
        (200..240).flat_map(|x| (14..26).map(move |y| (x, y))).filter(|&(x, y)| colour_at(&image, x, y)[0] > 200);
    assert!(letters.count() > 20);
}

#[test]
fn the_background_follows_the_options() {
    assert_eq!(colour_at(&png(json!({"theme": "dark"})), 400, 100), [0x14, 0x18, 0x1f, 255]);
    assert_eq!(colour_at(&png(json!({"transparent": true})), 400, 100), [0; 4]);
}

#[test]
fn a_pdf_has_selectable_text_and_the_same_bytes_each_time() {
    let texts = [&MARKUP[..], &["Łódź", "Київ"]].concat();
    let pdf = || Sample::of_texts(&texts).bytes(OutputFormat::Pdf, &WriteOptions::default());
    assert!(pdf() == pdf());
    let Some(bench) = Bench::with(&[POPPLER]) else { return };
    bench.save("out.pdf", pdf());
    let (text, complaints) = bench.run(&["pdftotext", "-raw", "out.pdf", "-"]);
    assert_eq!(complaints, "");
    for expected in texts {
        assert_eq!(text.matches(expected).count(), 2, "{expected} in {text}");
    }
}

#[test]
fn warnings_name_missing_glyphs_and_a_reduced_scale() {
    let warned =
        |sample: Sample| warnings(OutputFormat::Png, &sample.into_artifacts().each_ref(), &WriteOptions::default());
    assert!(warned(Sample::showcase()).is_empty());
    assert!(warned(Sample::of_texts(&["\u{50000}"]))[0].contains("no font"));
    assert!(warned(Sample::path(640))[0].contains("0.500"));
}
