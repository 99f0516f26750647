//! Nodes with an image, as the SVG documents that yEd paints them with.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use orthopipe_schemas::{NodeId, Point, Rect};

use crate::write::number::Px;
use crate::write::scene::{Picture, Scene};
use crate::write::svg::Marks;
use crate::write::xml::Escaped;

/// The documents, each once, with its number.
#[derive(Default)]
pub(super) struct Resources {
    documents: BTreeMap<String, usize>,
    numbers: BTreeMap<NodeId, usize>,
}

impl Resources {
    pub(super) fn of(scene: &Scene<'_>) -> Resources {
        let mut resources = Resources::default();
        for (node, drawn) in scene.nodes.entries() {
            let Some(picture) = drawn.picture else { continue };
            // Counted from its own corner, a node looks like others.
            let (mut alone, corner) = (drawn.clone(), drawn.panel.area.min());
            alone.panel.area = Rect::new(Point::default(), drawn.panel.area.size());
            let picture = Picture { area: picture.area.moved(Point::default() - corner), ..picture };
            let ([.., wide, high], [x, y, width, height]) = (Px::of_rect(alone.panel.area), Px::of_rect(picture.area));
            // yEd knows only the links of SVG 1.1.
            let document = format!(
                "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
                 width=\"{wide}\" height=\"{high}\">{}<image x=\"{x}\" y=\"{y}\" width=\"{width}\" \
                 height=\"{height}\" xlink:href=\"{}\"/></svg>",
                Marks(&alone.shape_marks()),
                Escaped(&picture.data_url())
            );
            let next = resources.documents.len() + 1;
            resources.numbers.insert(node, *resources.documents.entry(document).or_insert(next));
        }
        resources
    }

    /// The number of the document that shows `node`, if it has an image.
    pub(super) fn number(&self, node: NodeId) -> Option<usize> {
        self.numbers.get(&node).copied()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.numbers.is_empty()
    }
}

impl Display for Resources {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        writeln!(out, "<data key=\"resources\"><y:Resources>")?;
        for (document, number) in &self.documents {
            writeln!(out, "<y:Resource id=\"{number}\">{}</y:Resource>", Escaped(document))?;
        }
        writeln!(out, "</y:Resources></data>")
    }
}
