//! The outputs that programs expect of Graphviz's `dot`. A pixel is a point, and `y` grows upwards.

mod cmapx;
mod json;
mod plain;
mod xdot;

use orthopipe_schemas::{Coord, Dialect, EdgeId, IdVec, NodeId, Payload, Point, to_px};

use super::content::Content;
use super::scene::Scene;
use super::{OutputFormat, WriteError, WriteOptions, write_stage};

pub(crate) const POINTS_PER_INCH: f64 = 72.0;

/// What Graphviz calls a graph without a name. Sphinx replaces it by one that is unique on the page.
const ANONYMOUS: &str = "%3";

/// A value of `-T`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DotFormat {
    Picture(OutputFormat),
    /// The links of the PNG, as an HTML image map.
    Cmapx,
    Plain,
    /// With the operations that paint each element, or without.
    Json {
        painted: bool,
    },
}

impl DotFormat {
    /// Every format under each of its names.
    pub(crate) fn all() -> impl Iterator<Item = (&'static str, DotFormat)> {
        let pictures = OutputFormat::ALL.iter().map(|&format| (format.name(), DotFormat::Picture(format)));
        pictures.chain([
            ("gv", DotFormat::Picture(OutputFormat::Dot)),
            ("cmapx", DotFormat::Cmapx),
            ("cmapx_np", DotFormat::Cmapx),
            ("plain", DotFormat::Plain),
            ("json", DotFormat::Json { painted: true }),
            ("json0", DotFormat::Json { painted: false }),
        ])
    }

    /// The file that shows the drawing among `artifacts`.
    pub(crate) fn write(self, artifacts: &[&Payload], options: &WriteOptions) -> Result<Vec<u8>, WriteError> {
        let spelt = |spell: &dyn Fn(&Page<'_>) -> String| {
            Ok::<_, WriteError>(spell(&Page::new(&Content::of_stage(artifacts)?.scene(options)?)).into_bytes())
        };
        match self {
            DotFormat::Picture(OutputFormat::Svg) => write_stage(OutputFormat::Svg, artifacts, options).map(with_xlink),
            DotFormat::Picture(format) => write_stage(format, artifacts, options),
            DotFormat::Cmapx => spelt(&cmapx::map),
            DotFormat::Plain => spelt(&plain::lines),
            DotFormat::Json { painted } => spelt(&|page| format!("{:#}\n", json::document(page, painted))),
        }
    }
}

/// Spells links as SVG 1.1 does, since Sphinx and Doxygen look for those to adjust them. Text holds no bare `<`.
fn with_xlink(svg: Vec<u8>) -> Vec<u8> {
    let svg = String::from_utf8_lossy(&svg).replace("<a href=", "<a xlink:href=");
    svg.replacen("<svg ", "<svg xmlns:xlink=\"http://www.w3.org/1999/xlink\" ", 1).into_bytes()
}

/// A scene in Graphviz's terms.
struct Page<'a> {
    scene: &'a Scene<'a>,
    /// The node that the edges of each node name: a cluster's first, since no edge can name a cluster.
    stand_ins: IdVec<NodeId, NodeId>,
}

impl<'a> Page<'a> {
    fn new(scene: &'a Scene<'a>) -> Page<'a> {
        Page { scene, stand_ins: scene.tree.first_leaves() }
    }

    fn name(&self) -> &str {
        if self.scene.notes.id.is_empty() { ANONYMOUS } else { &self.scene.notes.id }
    }

    /// In points from the bottom left corner.
    fn place(&self, point: Point) -> [f64; 2] {
        [point.x - self.scene.page.x, self.scene.page.max().y - point.y].map(to_px)
    }

    /// Whether `node` is a node to Graphviz. A frame without members counts as one, so that edges can name it.
    fn is_node(&self, node: NodeId) -> bool {
        self.stand_ins[node] == node
    }

    /// The Bézier curves of `edge` between its arrowheads, without a gap for a label.
    fn spline(&self, edge: EdgeId) -> Vec<Point> {
        let drawn = &self.scene.edges[edge];
        let mut corners = drawn.route.clone();
        if let [first, .., last] = &mut corners[..] {
            for (end, arrow) in [first, last].into_iter().zip(&drawn.arrows) {
                *end = arrow.as_ref().map_or(*end, |arrow| arrow.base);
            }
        }
        let curves = corners.windows(2).flat_map(|ends| [ends[0], ends[1], ends[1]]);
        corners.first().copied().into_iter().chain(curves).collect()
    }

    fn shape(&self, node: NodeId) -> &str {
        let given = self.scene.notes.nodes[node].attributes.get("shape").map(String::as_str);
        given.or(self.scene.nodes[node].shape.name_in(Dialect::Graphviz)).unwrap_or("box")
    }
}

fn inches(length: Coord) -> f64 {
    rounded(to_px(length) / POINTS_PER_INCH)
}

fn rounded(number: f64) -> f64 {
    (number * 1e5).round() / 1e5
}
