//! The graph builder that every format fills. It checks ids and limits as elements arrive.

mod constraints;
mod drawn;
mod elements;
mod finish;
mod groups;
mod ids;
mod placement;
mod ports;
mod rules;
mod sizing;
mod styling;
mod trunks;
mod wrapping;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::PathBuf;

use orthopipe_schemas::{
    Axis, Constraints, Coord, Direction, Edge, EdgeId, EdgeNotes, End, GroupId, IdVec, LabelId, LabelOwner, NodeId,
    NodeNotes, PX, Point, PortId, Rect, Rules, Styling,
};

pub(super) use self::constraints::{Rank, RankSet};
pub(super) use self::elements::{EdgeDraft, LabelDraft, NodeDraft, PortDraft, Position, Role, text_style};
pub(super) use self::groups::GroupDraft;
pub(super) use self::ports::nearest_side;
pub(super) use self::sizing::{font_size, text_size};
use super::ReadOptions;
use super::error::{Fault, Offset, Parsed, listed, quoted};
use super::geometry::REACH;
use super::limits::{MAX_BYTES, MAX_EDGES, MAX_NODES, Number, at_most};

/// A graph as a file describes it, before sizes and missing ids are worked out.
#[derive(Default)]
pub(super) struct Draft {
    pub(super) file: String,
    pub(super) options: ReadOptions,
    /// What picks each graph of the file.
    pub(super) graphs: Vec<String>,
    pub(super) id: String,
    pub(super) title: String,
    pub(super) attributes: BTreeMap<String, String>,
    pub(super) elk: Option<String>,
    pub(super) direction: Option<Direction>,
    pub(super) nodes: IdVec<NodeId, NodeDraft>,
    pub(super) edges: IdVec<EdgeId, EdgeDraft>,
    pub(super) ports: IdVec<PortId, PortDraft>,
    pub(super) labels: IdVec<LabelId, (LabelOwner, LabelDraft)>,
    pub(super) groups: IdVec<GroupId, GroupDraft>,
    /// Without the places of labels, which the labels hold until it is known which of them stay.
    pub(super) rules: Rules,
    /// Without the pins, which the nodes hold until their sizes are known.
    pub(super) constraints: Constraints,
    /// The fingerprint that a drawing of ours has of its graph.
    pub(super) recorded_fingerprint: Option<String>,
    /// Whether the file asks for edges with a common source or target to run together.
    pub(super) merges_edges: bool,
    /// Without what the nodes, edges and labels hold.
    pub(super) styling: Styling,
    /// The width at which the format itself breaks lines.
    pub(super) wrap: Option<Coord>,
    /// The folders in which the file says that its images are.
    pub(super) image_folders: Vec<PathBuf>,
    /// The name, if it could be had, of the image with each source and size.
    pub(super) image_names: HashMap<(String, [Option<u64>; 2]), Option<String>>,
    /// The node or port of each id.
    ends: HashMap<String, End>,
    edge_ids: HashSet<String>,
    /// The bytes of text so far. Defaults can make them many more than the file has.
    text_bytes: usize,
    /// What each warning is about.
    warnings: BTreeMap<&'static str, Vec<String>>,
    /// The file's options that would change the layout, as it first spells them, by their shortest names.
    unfollowed: BTreeMap<String, String>,
}

impl Draft {
    pub(super) fn new(file: &str, options: &ReadOptions) -> Draft {
        Draft { file: file.into(), options: options.clone(), ..Draft::default() }
    }

    /// Notes that the file's option `name` would change the layout, and is not followed.
    pub(super) fn warn_unfollowed(&mut self, name: &str) {
        let short = name.trim_start_matches("org.eclipse.").trim_start_matches("elk.");
        self.unfollowed.entry(short.into()).or_insert_with(|| name.into());
    }

    /// Notes that `problem` holds for `subject`. All subjects of one problem share a warning.
    pub(super) fn warn(&mut self, problem: &'static str, subject: &str) {
        self.warnings.entry(problem).or_default().push(subject.into());
    }

    /// Notes that the option or attribute `name` is ignored, since it cannot have this `value`.
    pub(super) fn warn_of_value(&mut self, name: &str, value: &str) {
        self.warn("these values make no sense and are ignored", &format!("{name}={value}"));
    }

    /// What `convert` makes of a number that the drawing can do without. A bad one gets a warning.
    pub(super) fn lenient(
        &mut self,
        number: Option<Number<'_>>,
        convert: fn(Number<'_>) -> Parsed<Coord>,
    ) -> Option<Coord> {
        let number = number?;
        convert(number).inspect_err(|_| self.warn_of_value(number.name, number.text)).ok()
    }

    /// Likewise, but a number past its limit is still an error.
    pub(super) fn within_limits(
        &mut self,
        number: Option<Number<'_>>,
        convert: fn(Number<'_>) -> Parsed<Coord>,
    ) -> Parsed<Option<Coord>> {
        match number {
            Some(number) if number.is_large() => convert(number).map(Some),
            _ => Ok(self.lenient(number, convert)),
        }
    }

    /// The point at `x` and `y`, unless one of them makes no sense. Writers leave out zeros, so one is enough.
    pub(super) fn lenient_point(&mut self, coordinates: [Option<Number<'_>>; 2]) -> Parsed<Option<Point>> {
        let [x, y] = coordinates.map(|number| match number {
            Some(_) => self.within_limits(number, |number| number.position()),
            None => Ok(Some(0)),
        });
        Ok(x?.zip(y?).filter(|_| coordinates.iter().any(Option::is_some)).map(|(x, y)| Point::new(x, y)))
    }

    fn take_warnings(&mut self) -> Vec<String> {
        let sentence = |(problem, subjects): (&str, Vec<String>)| {
            let mut seen = HashSet::new();
            let subjects = listed(subjects.iter().map(String::as_str).filter(|s| !s.is_empty() && seen.insert(*s)));
            if subjects.is_empty() { problem.into() } else { format!("{problem}: {subjects}") }
        };
        let unfollowed = std::mem::take(&mut self.unfollowed).into_values();
        let unfollowed = unfollowed.map(|name| format!("the option {} is not followed", quoted(&name)));
        std::mem::take(&mut self.warnings).into_iter().map(sentence).chain(unfollowed).collect()
    }

    /// Counts `bytes` of text towards the limit.
    pub(super) fn spend(&mut self, bytes: usize, at: Offset) -> Parsed<()> {
        self.text_bytes += bytes;
        at_most(MAX_BYTES, self.text_bytes, "bytes of labels and attributes", at)
    }

    fn claim(&mut self, id: &str, end: End, at: Offset) -> Parsed<()> {
        let Some(earlier) = self.ends.insert(id.into(), end) else { return Ok(()) };
        let owner = if earlier.port.is_some() { "port" } else { "node" };
        Err(Fault::at(at, format!("duplicate id {}: an earlier {owner} has it too", quoted(id))))
    }

    fn claim_edge_id(&mut self, id: &str, at: Offset) -> Parsed<()> {
        if id.is_empty() || self.edge_ids.insert(id.into()) {
            return Ok(());
        }
        Err(Fault::at(at, format!("duplicate id {}: an earlier edge has it too", quoted(id))))
    }

    /// `id`, or nothing if an edge has it already. networkx, for one, numbers each pair's edges from 0.
    pub(super) fn unused_edge_id(&mut self, id: &str) -> String {
        if !self.edge_ids.contains(id) {
            return id.into();
        }
        if id.parse::<u64>().is_err() {
            self.warn("edges that repeat an id get a new one", id);
        }
        String::new()
    }

    /// The centre of `node`, where the file tells it.
    pub(super) fn centre(&self, node: NodeId) -> Option<Point> {
        self.nodes[node].given_area().map(Rect::centre)
    }

    /// Routes `edge` through `points`, which may leave out its ends in the centres of the boxes.
    pub(super) fn route_between_centres(&mut self, edge: EdgeId, points: Vec<Point>) {
        let missing_end = |end: End, point: Option<&Point>| {
            let area = self.nodes[end.node].given_area()?;
            let is_bend = !area.inflated(PX).contains(*point?) && Axis::of_segment(area.centre(), *point?).is_some();
            (!area.inflated(REACH).contains(*point?) || is_bend).then(|| area.centre())
        };
        let Edge { source, target } = self.edges[edge].edge;
        let (first, last) = (missing_end(source, points.first()), missing_end(target, points.last()));
        self.edges[edge].route = first.into_iter().chain(points).chain(last).collect();
    }

    pub(super) fn add_node(&mut self, node: NodeDraft) -> Parsed<NodeId> {
        at_most(MAX_NODES, self.nodes.len() + 1, "nodes", node.at)?;
        self.spend(node.notes.text.len() + weight(&node.notes.attributes), node.at)?;
        self.claim(&node.notes.id, End { node: NodeId(self.nodes.len() as u32), port: None }, node.at)?;
        Ok(self.nodes.push(node))
    }

    pub(super) fn add_port(&mut self, port: PortDraft, at: Offset) -> Parsed<PortId> {
        at_most(MAX_EDGES, self.ports.len() + 1, "ports", at)?;
        self.spend(self.nodes[port.node].notes.id.len(), at)?;
        let end = End { node: port.node, port: Some(PortId(self.ports.len() as u32)) };
        if !port.notes.id.is_empty() {
            self.claim(&port.notes.id, end, at)?;
        }
        Ok(self.ports.push(port))
    }

    /// Gives `port` the id that the file has for it, unless that is taken. All nodes must have been added.
    pub(super) fn name_port(&mut self, port: PortId, id: &str) {
        if self.ends.contains_key(id) {
            return self.warn("ports that repeat the id of a node or port get a new one", id);
        }
        self.ends.insert(id.into(), End { node: self.ports[port].node, port: Some(port) });
        self.ports[port].notes.id = id.into();
    }

    /// The node or port called `id`.
    pub(super) fn find(&self, id: &str) -> Option<End> {
        self.ends.get(id).copied()
    }

    /// The node or port that an edge names at `at`.
    pub(super) fn end(&self, id: &str, at: Offset) -> Parsed<End> {
        self.find(id).ok_or_else(|| Fault::at(at, format!("unknown end point {}: no node has this id", quoted(id))))
    }

    pub(super) fn add_edge(&mut self, [source, target]: [End; 2], notes: EdgeNotes, at: Offset) -> Parsed<EdgeId> {
        at_most(MAX_EDGES, self.edges.len() + 1, "edges", at)?;
        self.spend(weight(&notes.attributes), at)?;
        self.claim_edge_id(&notes.id, at)?;
        Ok(self.edges.push(EdgeDraft {
            edge: Edge { source, target },
            notes,
            route: Vec::new(),
            heads: None,
            end_lengths: None,
        }))
    }

    /// Adds a junction with a branch from each source and to each target. All nodes must have been added.
    pub(super) fn add_hyperedge(&mut self, ends: [&[End]; 2], notes: EdgeNotes, at: Offset) -> Parsed<NodeId> {
        let EdgeNotes { mut id, style, attributes, elk, source_arrow, target_arrow } = notes;
        self.claim_edge_id(&id, at)?;
        while id.is_empty() || self.ends.contains_key(&id) {
            id = format!("{id}junction{}", self.nodes.len());
        }
        let notes = NodeNotes { id, attributes, elk, ..NodeNotes::default() };
        let node = self.add_node(NodeDraft { at, notes, role: Role::Junction, ..NodeDraft::default() })?;
        let junction = End { node, port: None };
        let branch = EdgeNotes { style, ..EdgeNotes::default() };
        for &source in ends[0] {
            self.add_edge([source, junction], EdgeNotes { source_arrow, ..branch.clone() }, at)?;
        }
        for &target in ends[1] {
            self.add_edge([junction, target], EdgeNotes { target_arrow, ..branch.clone() }, at)?;
        }
        Ok(node)
    }

    /// Adds `label` unless it has neither text nor size.
    pub(super) fn add_label(&mut self, owner: LabelOwner, label: LabelDraft, at: Offset) -> Parsed<()> {
        at_most(MAX_EDGES, self.labels.len() + 1, "labels", at)?;
        self.spend(label.notes.text.len(), at)?;
        if !label.notes.text.trim().is_empty() || label.extent.iter().all(|&length| length > Some(0)) {
            self.labels.push((owner, label));
        }
        Ok(())
    }
}

fn weight(attributes: &BTreeMap<String, String>) -> usize {
    attributes.iter().map(|(key, value)| key.len() + value.len() + 2 * size_of::<String>()).sum()
}
