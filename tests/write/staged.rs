//! Finished drawings with the artifacts that describe their input further.

use orthopipe::write::{OutputFormat, WriteOptions, warnings, write_stage};
use orthopipe_schemas::{
    Coord, Edge, EdgeId, EdgeNotes, Frame, GroupId, GroupNotes, Label, LabelId, LabelNotes, LabelOwner, Nesting, Node,
    NodeId, NodeNotes, Outlines, PX, Payload, Point, Rect, Rules, Styling,
};

use crate::samples::{Sample, rect};

#[derive(Default)]
pub(crate) struct Staged {
    pub sample: Sample,
    pub nesting: Nesting,
    pub rules: Rules,
    pub outlines: Outlines,
    pub styling: Styling,
}

impl Staged {
    /// `outer` holds `inner`, which holds `a` and `b`, and the empty `spare`; `c` is outside.
    pub(crate) fn nested() -> Staged {
        let mut staged = Staged::default();
        let (outer, frame) = staged.group("outer", None, rect(10, 10, 320, 150));
        let (inner, inner_frame) = staged.group("inner", Some(outer), rect(30, 45, 200, 95));
        staged.group("spare", Some(outer), rect(250, 100, 60, 40));
        let a = staged.node("a", Some(inner), rect(45, 80, 50, 40));
        let b = staged.node("b", Some(inner), rect(165, 80, 50, 40));
        let c = staged.node("c", None, rect(380, 60, 50, 40));
        let within = staged.edge("within", [a, b], &[(95, 100), (165, 100)]);
        staged.label(LabelOwner::Edge(within), "on", rect(115, 92, 16, 15));
        staged.edge("out", [b, c], &[(215, 90), (380, 90)]);
        staged.edge("to-frame", [c, inner_frame], &[(380, 70), (230, 70)]);
        staged.edge("to-member", [frame, a], &[(10, 100), (45, 100)]);
        staged
    }

    pub(crate) fn node(&mut self, id: &str, group: Option<GroupId>, area: Rect) -> NodeId {
        self.sample.drawing.boxes.push(area);
        self.sample.notes.nodes.push(NodeNotes { id: id.into(), text: id.into(), ..NodeNotes::default() });
        self.sample.graph.nodes.push(Node { group, ..Node::new(area.size()) })
    }

    pub(crate) fn group(&mut self, id: &str, parent: Option<GroupId>, area: Rect) -> (GroupId, NodeId) {
        let mut frame = Frame::new(self.node(id, parent, area));
        self.sample.notes.nodes[frame.node].text.clear();
        let title = Rect { x: area.centre().x - 25 * PX, y: area.y + 5 * PX, width: 50 * PX, height: 15 * PX };
        frame.title = Some(self.label(LabelOwner::Node(frame.node), &id.to_uppercase(), title));
        self.nesting.frames.push(frame);
        self.sample.notes.groups.push(GroupNotes { id: id.into(), ..GroupNotes::default() });
        (self.sample.graph.groups.push(parent), frame.node)
    }

    pub(crate) fn edge(&mut self, id: &str, [source, target]: [NodeId; 2], corners: &[(Coord, Coord)]) -> EdgeId {
        self.sample.drawing.routes.push(corners.iter().map(|&(x, y)| Point::new(x * PX, y * PX)).collect());
        self.sample.notes.edges.push(EdgeNotes { id: id.into(), target_arrow: true, ..EdgeNotes::default() });
        self.sample.graph.edges.push(Edge::new(source, target))
    }

    pub(crate) fn label(&mut self, owner: LabelOwner, text: &str, area: Rect) -> LabelId {
        self.sample.drawing.labels.push(area);
        self.sample.notes.labels.push(LabelNotes { text: text.into(), ..LabelNotes::default() });
        self.sample.graph.labels.push(Label { owner, size: area.size() })
    }

    pub(crate) fn artifacts(&self) -> [Payload; 7] {
        let Staged { sample, nesting, rules, outlines, styling } = self;
        [
            sample.graph.clone().into(),
            sample.notes.clone().into(),
            nesting.clone().into(),
            rules.clone().into(),
            outlines.clone().into(),
            styling.clone().into(),
            sample.drawing.clone().into(),
        ]
    }

    pub(crate) fn bytes(&self, format: OutputFormat) -> Vec<u8> {
        write_stage(format, &self.artifacts().each_ref(), &WriteOptions::default()).unwrap()
    }

    pub(crate) fn text(&self, format: OutputFormat) -> String {
        String::from_utf8(self.bytes(format)).unwrap()
    }

    pub(crate) fn warnings(&self, format: OutputFormat) -> Vec<String> {
        warnings(format, &self.artifacts().each_ref(), &WriteOptions::default())
    }
}
