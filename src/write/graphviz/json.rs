//! Graphviz's `json`: clusters and nodes in one list, and edges that refer to it.

use std::collections::BTreeMap;

use orthopipe_schemas::{EdgeId, IdVec, LabelOwner, LabelPlace, NodeId, Point, Rect, Style};
use serde_json::{Map, Value, json};

use super::xdot::operations;
use super::{Page, inches};
use crate::write::dot::line_style;
use crate::write::scene::{Caption, Colour, Mark};

type Object = Map<String, Value>;

pub(super) fn document(page: &Page<'_>, painted: bool) -> Value {
    let scene = page.scene;
    let clusters: Vec<_> = scene.tree.outside_in().filter(|&node| !page.is_node(node)).collect();
    let listed =
        Vec::from_iter(clusters.iter().copied().chain(scene.graph.nodes.ids().filter(|&node| page.is_node(node))));
    let mut numbers = IdVec::filled(0, listed.len());
    listed.iter().enumerate().for_each(|(number, &node)| numbers[node] = number);
    let writer = Writer { page, painted, numbers };

    let mut objects: Vec<_> = listed.iter().map(|&node| writer.node(node)).collect();
    let mut edges: Vec<_> = scene.graph.edges.ids().map(|edge| writer.edge(edge)).collect();
    writer.list_members(&mut objects);
    for (label, caption) in scene.labels.entries().filter_map(|(label, caption)| Some((label, caption.as_ref()?))) {
        let (owner, keys) = match (scene.graph.labels[label].owner, scene.rules.label_places.get(&label)) {
            (LabelOwner::Edge(edge), Some(LabelPlace::Source)) => (&mut edges[edge.0 as usize], TAIL_LABEL),
            (LabelOwner::Edge(edge), Some(LabelPlace::Target)) => (&mut edges[edge.0 as usize], HEAD_LABEL),
            (LabelOwner::Edge(edge), _) => (&mut edges[edge.0 as usize], LABEL),
            (LabelOwner::Node(node), _) => (&mut objects[writer.numbers[node]], OUTER_LABEL),
            (LabelOwner::Port(port), _) => (&mut objects[writer.numbers[scene.graph.ports[port].node]], OUTER_LABEL),
        };
        let keys = if keys == LABEL && owner.contains_key(LABEL[0]) { OUTER_LABEL } else { keys };
        writer.caption(owner, keys, caption);
    }

    let mut root = start(&scene.notes.attributes, &Style::default());
    let own = json!({"name": page.name(), "directed": scene.is_directed(), "strict": false, "bb": writer.bounds(scene.page),
        "_subgraph_cnt": clusters.len()});
    set(&mut root, own);
    scene.title.iter().for_each(|title| writer.caption(&mut root, LABEL, title));
    set(&mut root, json!({"objects": objects, "edges": edges}));
    root.into()
}

/// The keys of a label's text, of its place, and of what paints it.
type LabelKeys = [&'static str; 3];
const LABEL: LabelKeys = ["label", "lp", "_ldraw_"];
const OUTER_LABEL: LabelKeys = ["xlabel", "xlp", "_ldraw_"];
const TAIL_LABEL: LabelKeys = ["taillabel", "tail_lp", "_tldraw_"];
const HEAD_LABEL: LabelKeys = ["headlabel", "head_lp", "_hldraw_"];

struct Writer<'a> {
    page: &'a Page<'a>,
    painted: bool,
    /// The position of each node and frame among the objects.
    numbers: IdVec<NodeId, usize>,
}

impl Writer<'_> {
    fn place(&self, point: Point) -> String {
        let [x, y] = self.page.place(point);
        format!("{x},{y}")
    }

    fn bounds(&self, area: Rect) -> String {
        [Point::new(area.x, area.max().y), Point::new(area.max().x, area.y)].map(|at| self.place(at)).join(",")
    }

    fn paint<'m>(&self, object: &mut Object, key: &str, marks: impl IntoIterator<Item = Mark<'m>>) {
        if self.painted {
            marks.into_iter().flat_map(|mark| operations(self.page, &mark)).for_each(|step| push(object, key, step));
        }
    }

    fn caption(&self, object: &mut Object, [text, place, painting]: LabelKeys, caption: &Caption) {
        set(object, json!({text: caption.text.to_plain(), place: self.place(caption.extent().centre())}));
        self.paint(object, painting, caption.marks());
    }

    fn node(&self, node: NodeId) -> Object {
        let (notes, drawn) = (&self.page.scene.notes.nodes[node], &self.page.scene.nodes[node]);
        let (mut object, area) = (start(&notes.attributes, &notes.style), drawn.panel.area);
        set(&mut object, json!({"_gvid": self.numbers[node], "name": notes.id}));
        let (texts, shapes): (Vec<_>, Vec<_>) =
            drawn.marks().into_iter().partition(|mark| matches!(mark, Mark::Text(_)));
        self.paint(&mut object, "_draw_", shapes);
        if self.page.is_node(node) {
            let [width, height] = [area.width, area.height].map(|length| inches(length).to_string());
            let own = json!({"label": notes.text, "shape": self.page.shape(node), "pos": self.place(area.centre()),
                "width": width, "height": height});
            set(&mut object, own);
            self.paint(&mut object, "_ldraw_", texts);
        } else {
            set(&mut object, json!({"bb": self.bounds(area)}));
            drawn.caption.iter().for_each(|title| self.caption(&mut object, LABEL, title));
        }
        object
    }

    fn edge(&self, edge: EdgeId) -> Object {
        let scene = self.page.scene;
        let (notes, drawn, ends) = (&scene.notes.edges[edge], &scene.edges[edge], scene.graph.edges[edge].ends());
        let [tail, head] = ends.map(|end| self.numbers[self.page.stand_ins[end.node]]);
        let tips = ["s", "e"].into_iter().zip(&drawn.arrows);
        let tips = tips.filter_map(|(end, arrow)| Some(format!("{end},{}", self.place(arrow.as_ref()?.tip))));
        let pos = Vec::from_iter(tips.chain(self.page.spline(edge).into_iter().map(|point| self.place(point))));
        let mut object = start(&notes.attributes, &notes.style);
        set(&mut object, json!({"_gvid": edge.0, "tail": tail, "head": head, "pos": pos.join(" ")}));
        for (key, end) in ["ltail", "lhead"].into_iter().zip(ends).filter(|(_, end)| !self.page.is_node(end.node)) {
            object.insert(key.into(), scene.notes.nodes[end.node].id.as_str().into());
        }
        if drawn.pen.is_visible() {
            self.paint(&mut object, "_draw_", [Mark::Path("line", drawn.line.clone(), Colour::NONE, drawn.pen)]);
            for (key, arrow) in ["_tdraw_", "_hdraw_"].into_iter().zip(&drawn.arrows) {
                self.paint(&mut object, key, arrow.iter().flat_map(|arrow| arrow.marks(drawn.pen)));
            }
        }
        object
    }

    /// Gives each cluster the clusters directly in it, and all nodes and edges below it.
    fn list_members(&self, objects: &mut [Object]) {
        let Page { scene, stand_ins } = self.page;
        let mut list = |frame: NodeId, key, number: usize| push(&mut objects[self.numbers[frame]], key, number.into());
        for node in scene.graph.nodes.ids() {
            let (key, levels) = if self.page.is_node(node) { ("nodes", usize::MAX) } else { ("subgraphs", 1) };
            scene.tree.ancestors(node).take(levels).for_each(|frame| list(frame, key, self.numbers[node]));
        }
        for (number, edge) in scene.graph.edges.iter().enumerate() {
            let container = scene.tree.container(edge).filter(|&frame| stand_ins[frame] != frame);
            let around = std::iter::successors(container, |&frame| scene.tree.parent(frame));
            around.for_each(|frame| list(frame, "edges", number));
        }
    }
}

/// The attributes that the input gave.
fn start(attributes: &BTreeMap<String, String>, style: &Style) -> Object {
    let line = style.line.map(|line| line_style(line).to_owned());
    let styled = [("color", &style.stroke), ("fillcolor", &style.fill), ("fontcolor", &style.text_colour)];
    let styled = styled.into_iter().chain([("URL", &style.url), ("tooltip", &style.tooltip), ("style", &line)]);
    let styled = styled.filter_map(|(key, value)| Some((key.to_owned(), value.clone()?)));
    attributes.clone().into_iter().chain(styled).map(|(key, value)| (key, value.into())).collect()
}

fn set(object: &mut Object, entries: Value) {
    if let Value::Object(entries) = entries {
        object.extend(entries);
    }
}

/// Adds to the list under `key`, which takes the place of an attribute of that name.
fn push(object: &mut Object, key: &str, item: Value) {
    match object.get_mut(key) {
        Some(Value::Array(items)) => items.push(item),
        _ => drop(object.insert(key.into(), json!([item]))),
    }
}
