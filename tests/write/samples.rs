//! Finished drawings, so that no test here depends on a layout.

use orthopipe::read::read_drawing;
use orthopipe::write::{OutputFormat, WriteOptions, write};
use orthopipe_schemas::{
    Annotations, Coord, Drawing, Edge, EdgeNotes, Field, Graph, Id, Label, LabelNotes, LabelOwner, Node, NodeId,
    NodeNotes, PX, Payload, Point, Rect, Style,
};

/// Texts that mean something in one of the formats.
pub(crate) const MARKUP: [&str; 12] = [
    "</text><script>window.ran=1</script>",
    "</template><img src=x onerror=window.ran=1>",
    "\"]; x [label=\"y",
    "\\input{x}",
    "=1+1",
    "<html><b>bold</b>",
    "]]>&amp;&#65;",
    "\\N\\l{a|b}",
    "$x_1^2$%#~",
    "--!`''",
    "ends in\\",
    "^^5cend",
];

#[derive(Default)]
pub(crate) struct Sample {
    pub graph: Graph,
    pub notes: Annotations,
    pub drawing: Drawing,
}

pub(crate) fn rect(x: Coord, y: Coord, width: Coord, height: Coord) -> Rect {
    Rect { x: x * PX, y: y * PX, width: width * PX, height: height * PX }
}

impl Sample {
    /// A shared port with a size, labels, a hyperedge, a crossing, a record, colours, a link and a box too narrow.
    pub(crate) fn showcase() -> Sample {
        let (graph, mut notes, drawing) = read_drawing(include_bytes!("showcase.json"), "showcase.json").unwrap();
        let field = |text: &str, x, fill: Option<&str>| Field {
            text: text.into(),
            area: rect(x, 0, 40, 40),
            style: Style { fill: fill.map(String::from), ..Style::default() },
        };
        notes.nodes[NodeId(3)].fields = vec![field("key", 0, Some("#c9ecd0")), field("val", 40, None)];
        Sample { graph, notes, drawing }
    }

    /// A column of boxes, each with a labelled loop, that carry `texts` wherever a user's text can be.
    pub(crate) fn of_texts(texts: &[&str]) -> Sample {
        let mut sample = Sample::default();
        let Sample { graph, notes, drawing } = &mut sample;
        notes.title = texts.concat();
        for (row, &text) in (0..).zip(texts) {
            let area = rect(0, 60 * row, 400, 40);
            let node = graph.nodes.push(Node::new(area.size()));
            let url = Some("javascript:window.ran=1".into());
            let style = Style { tooltip: Some(text.into()), url, ..Style::default() };
            let attributes = [(text.into(), text.into()), ("class".into(), text.into())].into();
            let (id, text) = (text.to_owned(), text.to_owned());
            notes.labels.push(LabelNotes { text: text.clone(), ..LabelNotes::default() });
            notes.edges.push(EdgeNotes { id: id.clone(), style: style.clone(), ..EdgeNotes::default() });
            notes.nodes.push(NodeNotes { id, text, style, attributes, ..NodeNotes::default() });
            let owner = LabelOwner::Edge(graph.edges.push(Edge::new(node, node)));
            let label = rect(430, 60 * row + 10, 400, 20);
            graph.labels.push(Label { owner, size: label.size() });
            drawing.boxes.push(area);
            drawing.labels.push(label);
            let corners = [(400, 10), (420, 10), (420, 30), (400, 30)];
            drawing.routes.push(corners.map(|(x, y)| Point::new(x * PX, area.y + y * PX)).into());
        }
        sample
    }

    /// A path of `count` boxes in a row, 100 pixels apart.
    pub(crate) fn path(count: usize) -> Sample {
        let mut sample = Sample::default();
        let Sample { graph, notes, drawing } = &mut sample;
        for index in 0..count {
            let area = rect(100 * index as Coord, 0, 60, 40);
            let node = graph.nodes.push(Node::new(area.size()));
            drawing.boxes.push(area);
            notes.nodes.push(NodeNotes { id: format!("n{index}"), text: format!("n{index}"), ..NodeNotes::default() });
            if index > 0 {
                graph.edges.push(Edge::new(NodeId::new(index - 1), node));
                drawing.routes.push([area.x - 40 * PX, area.x].map(|x| Point::new(x, 20 * PX)).into());
                notes.edges.push(EdgeNotes { id: format!("e{index}"), ..EdgeNotes::default() });
            }
        }
        sample
    }

    pub(crate) fn bytes(&self, format: OutputFormat, options: &WriteOptions) -> Vec<u8> {
        write(format, &self.graph, &self.notes, &self.drawing, options).unwrap()
    }

    pub(crate) fn text(&self, format: OutputFormat) -> String {
        String::from_utf8(self.bytes(format, &WriteOptions::default())).unwrap()
    }

    pub(crate) fn into_artifacts(self) -> [Payload; 3] {
        [self.graph.into(), self.notes.into(), self.drawing.into()]
    }
}

/// The options that a pipeline file would give as `json`.
pub(crate) fn options(json: serde_json::Value) -> WriteOptions {
    serde_json::from_value(json).unwrap()
}
