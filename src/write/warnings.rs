//! What a file does not show as the input asks.

use orthopipe_schemas::{Annotations, Style};

use super::scene::{Scene, safe_link};
use super::sketch::Sketch;
use super::{OutputFormat, WriteOptions, tikz};

pub(super) fn of(format: OutputFormat, sketch: &Sketch<'_>, options: &WriteOptions) -> Vec<String> {
    match format {
        OutputFormat::Elk | OutputFormat::Tglf => Vec::new(),
        OutputFormat::Svg | OutputFormat::Drawio | OutputFormat::Graphml | OutputFormat::Dot => {
            unsafe_links(&sketch.notes).into_iter().collect()
        }
        OutputFormat::Png | OutputFormat::Pdf | OutputFormat::Tikz => {
            sketch.scene(options).map(|scene| of_print(format, &scene)).unwrap_or_default()
        }
    }
}

/// For the formats that bring their own fonts.
fn of_print(format: OutputFormat, scene: &Scene<'_>) -> Vec<String> {
    let mut warnings = Vec::new();
    match format {
        OutputFormat::Tikz => warnings.extend(tikz::beyond_pdflatex(scene.characters()).first().map(|character| {
            format!(
                "pdflatex shows {character:?} and the like as boxes; use lualatex or xelatex and a font that has them"
            )
        })),
        #[cfg(feature = "raster")]
        OutputFormat::Png | OutputFormat::Pdf => {
            let (_, missing) = super::raster::fonts_for(scene.characters());
            warnings.extend(missing.first().map(|character| {
                format!("no font here has {character:?} and the like, which show as boxes; install one or write SVG")
            }));
            let [width, height] = [scene.frame.width, scene.frame.height].map(orthopipe_schemas::to_px);
            let scale = super::raster::png_scale(width, height, scene.options.scale);
            if format == OutputFormat::Png && scale < scene.options.scale {
                warnings.push(format!("the PNG would be too large to open, so its scale is {scale:.3}"));
            }
        }
        _ => {}
    }
    warnings
}

fn unsafe_links(notes: &Annotations) -> Option<String> {
    let nodes = notes.nodes.iter().map(|node| ("node", &node.id, &node.style));
    let edges = notes.edges.iter().map(|edge| ("edge", &edge.id, &edge.style));
    let is_dropped =
        |style: &Style| style.url.as_deref().is_some_and(|url| !url.is_empty() && safe_link(url).is_none());
    let mut dropped = nodes.chain(edges).filter(|(_, _, style)| is_dropped(style));
    let (kind, id, _) = dropped.next()?;
    let others = match dropped.count() {
        0 => String::new(),
        count => format!(" and {count} more"),
    };
    Some(format!("left out the link of {kind} {id:?}{others}: only http, https, mailto and relative links are kept"))
}
