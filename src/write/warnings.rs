//! What a file does not show as the input asks.

use orthopipe_schemas::{Arrowhead, Coord, Dialect, Form, LabelOwner, NodeId, RichText, Style};

use super::scene::{LEGIBLE, Scene, safe_link};
use super::{OutputFormat, drawio, tglf, tikz};
#[cfg(feature = "raster")]
use super::{pdf, raster};

/// An element, by what it is and by its id.
type Named<'a> = (&'static str, &'a str);

pub(super) fn of(format: OutputFormat, scene: &Scene<'_>) -> Vec<String> {
    let warnings = match format {
        OutputFormat::Elk => Vec::new(),
        OutputFormat::Tglf => {
            let dropped =
                scene.graph.nodes.ids().zip(tglf::written_nodes(scene)).filter(|&(_, is_written)| !is_written);
            vec![
                some(dropped.map(|(node, _)| named(scene, node)))
                    .map(|who| format!("TGLF has no groups: left out {who}")),
            ]
        }
        OutputFormat::Svg => vec![illegible(scene), unsafe_links(scene)],
        OutputFormat::Dot => vec![illegible(scene), unsafe_links(scene), lost_images(scene, "DOT")],
        OutputFormat::Drawio => {
            let inexact = lost_arrowheads(scene, "draw.io", |head| drawio::exact_marker(head).is_some());
            vec![illegible(scene), unsafe_links(scene), inexact]
        }
        OutputFormat::Graphml => {
            let inexact = lost_arrowheads(scene, "yEd", |head| head.yed_name().is_some());
            vec![illegible(scene), unsafe_links(scene), inexact, lost_in_yed(scene)]
        }
        OutputFormat::Tikz => {
            let boxes = tikz::beyond_pdflatex(scene.characters()).first().map(|character| {
                format!(
                    "pdflatex shows {character:?} and the like as boxes; use lualatex or xelatex and a font that has them"
                )
            });
            let images = lost_images(scene, "TikZ without the feature `raster`").filter(|_| !cfg!(feature = "raster"));
            vec![illegible(scene), boxes, images, shrunk_page(scene, tikz::scale(scene))]
        }
        #[cfg(feature = "raster")]
        OutputFormat::Png => vec![illegible(scene), raster::missing_glyphs(scene), raster::reduced_scale(scene)],
        #[cfg(feature = "raster")]
        OutputFormat::Pdf => vec![
            illegible(scene),
            raster::missing_glyphs(scene),
            unsafe_links(scene),
            shrunk_page(scene, pdf::scale(scene)),
        ],
        #[cfg(not(feature = "raster"))]
        OutputFormat::Png | OutputFormat::Pdf => Vec::new(),
    };
    warnings.into_iter().flatten().collect()
}

/// The first of `elements`, and the number of the others.
fn some<'a>(mut elements: impl Iterator<Item = Named<'a>>) -> Option<String> {
    let (kind, id) = elements.next()?;
    Some(match elements.count() {
        0 => format!("{kind} {id:?}"),
        count => format!("{kind} {id:?} and {count} more"),
    })
}

fn named<'a>(scene: &Scene<'a>, node: NodeId) -> Named<'a> {
    (if scene.tree.is_frame(node) { "group" } else { "node" }, &scene.notes.nodes[node].id)
}

fn owner_named<'a>(scene: &Scene<'a>, owner: LabelOwner) -> Named<'a> {
    match owner {
        LabelOwner::Node(node) => named(scene, node),
        LabelOwner::Edge(_) => ("edge", scene.owner_id(owner)),
        LabelOwner::Port(_) => ("port", scene.owner_id(owner)),
    }
}

fn illegible(scene: &Scene<'_>) -> Option<String> {
    let nodes = scene.nodes.entries().filter(|(_, node)| node.captions().any(|caption| caption.is_illegible));
    let labels = scene.graph.labels.iter().zip(&scene.labels);
    let labels = labels.filter(|(_, caption)| caption.as_ref().is_some_and(|caption| caption.is_illegible));
    let owners = labels.map(|(label, _)| owner_named(scene, label.owner));
    let who = some(nodes.map(|(node, _)| named(scene, node)).chain(owners))?;
    Some(format!("the text of {who} is shrunk too far to read, to fit the size that the input gives it"))
}

/// A page that has to be smaller than its picture.
fn shrunk_page(scene: &Scene<'_>, scale: f64) -> Option<String> {
    let is_lost = |size: Coord| size >= LEGIBLE && size as f64 * scale < LEGIBLE as f64;
    let is_illegible = scene.captions().any(|caption| is_lost(caption.font_size));
    is_illegible.then(|| format!("to fit the largest page, the picture and its text are scaled to {scale:.3}"))
}

fn unsafe_links(scene: &Scene<'_>) -> Option<String> {
    let Scene { graph, notes, styling, .. } = scene;
    let is_unsafe =
        |url: &Option<String>| url.as_deref().is_some_and(|url| !url.is_empty() && safe_link(url).is_none());
    let in_text = |text: &RichText| text.runs().any(|run| is_unsafe(&run.format.link));
    let in_style = |style: &Style| is_unsafe(&style.url);
    let nodes = notes.nodes.entries().filter(|(node, notes)| {
        let mut texts =
            styling.node_texts.get(node).into_iter().chain(styling.cell_texts.get(node).into_iter().flatten());
        in_style(&notes.style) || notes.fields.iter().any(|field| in_style(&field.style)) || texts.any(in_text)
    });
    let edges = notes.edges.iter().filter(|edge| in_style(&edge.style)).map(|edge| ("edge", edge.id.as_str()));
    let labels = notes.labels.entries();
    let labels =
        labels.filter(|(label, notes)| in_style(&notes.style) || styling.label_texts.get(label).is_some_and(in_text));
    let labels = labels.map(|(label, _)| owner_named(scene, graph.labels[label].owner));
    let title = styling.title.iter().filter(|title| in_text(title)).map(|_| ("the title", notes.title.as_str()));
    let who = some(nodes.map(|(node, _)| named(scene, node)).chain(edges).chain(labels).chain(title))?;
    Some(format!("left out the link of {who}: only http, https, mailto and relative links are kept"))
}

fn lost_arrowheads(scene: &Scene<'_>, program: &str, has: impl Fn(&Arrowhead) -> bool) -> Option<String> {
    let edges = scene.edges.iter().zip(&scene.notes.edges);
    let lost = edges.filter(|(edge, _)| edge.arrows.iter().flatten().any(|arrow| !has(&arrow.head)));
    let who = some(lost.map(|(_, notes)| ("edge", notes.id.as_str())))?;
    Some(format!("{program} lacks the arrowhead of {who}, and gets the nearest that it has"))
}

fn lost_in_yed(scene: &Scene<'_>) -> Option<String> {
    let lost = scene.nodes.entries().filter(|(_, node)| {
        let has_name = node.shape.form == Form::Dot || node.shape.name_in(Dialect::Yed).is_some();
        node.picture.is_none() && (node.shape.peripheries > 1 || !has_name)
    });
    let who = some(lost.map(|(node, _)| named(scene, node)))?;
    Some(format!("yEd lacks the shape of {who}, and gets the nearest that it has"))
}

fn lost_images(scene: &Scene<'_>, format: &str) -> Option<String> {
    let lost = scene.nodes.entries().filter(|(_, node)| node.picture.is_some());
    Some(format!("{format} leaves out the image of {}", some(lost.map(|(node, _)| named(scene, node)))?))
}
