//! ELK JSON, against elkjs. What it has read shows in its drawing: where edges end, ports lie and a pair flows.

use fastrand::Rng;
use orthopipe::read::Imported;
use serde_json::{Value, json};

use super::{Facts, compare, describe, edge_fact, ends_and_text, files, in_node, list, node_fact, pick, string};
use crate::peers::is_installed;

const READ: &str = "
    const elk = new (require('elkjs'))();
    async function read(file) {
        const root = await elk.layout(JSON.parse(file));
        const nodes = [], ports = [], edges = [];
        const text = element => (element.labels ?? []).map(label => label.text).join(' ');
        (function walk(parent, origin, id) {
            const placed = (shape, from) => ({...shape, id: String(shape.id), x: from.x + shape.x, y: from.y + shape.y});
            edges.push(...parent.edges ?? []);
            for (const child of parent.children ?? []) {
                const node = {...placed(child, origin), parent: id, text: text(child), isGroup: child.children?.length > 0};
                nodes.push(node);
                for (const port of (child.ports ?? []).map(port => placed(port, node))) {
                    const beyond = {West: node.x - port.x, North: node.y - port.y,
                        East: port.x + port.width - node.x - node.width, South: port.y + port.height - node.y - node.height};
                    ports.push({...port, node: node.id, side: Object.keys(beyond).find(side => beyond[side] > 1)});
                }
                walk(child, node, node.id);
            }
        })(root, {x: 0, y: 0}, '');
        const within = (shape, {x, y}, margin) => x > shape.x - margin && x < shape.x + shape.width + margin
            && y > shape.y - margin && y < shape.y + shape.height + margin;
        const end = (edge, point) => {
            const origin = nodes.find(node => node.id == edge.container) ?? {x: 0, y: 0};
            const at = {x: origin.x + point.x, y: origin.y + point.y};
            const port = ports.find(port => within(port, at, 0.1));
            return port ? port.node + ':' + port.id : nodes.find(node => within(node, at, 0.1) && !within(node, at, -0.1)).id;
        };
        const [first, second] = ['first', 'second'].map(id => nodes.find(node => node.id == id));
        const [dx, dy] = [second.x - first.x, second.y - first.y];
        return {
            nodes, ports, flow: Math.abs(dx) > Math.abs(dy) ? (dx > 0 ? 'Right' : 'Left') : (dy > 0 ? 'Down' : 'Up'),
            edges: edges.map(edge => {
                const {startPoint = edge.sourcePoint, endPoint = edge.targetPoint} = edge.sections?.[0] ?? {};
                return {source: end(edge, startPoint), target: end(edge, endPoint), text: text(edge)};
            }),
        };
    }";

/// Sets an option in one of the ways that ELK takes.
fn set(rng: &mut Rng, element: &mut Value, name: &str, value: &str) {
    let table = ["layoutOptions", "properties"].into_iter().find(|&table| element.get(table).is_some());
    let table = table.unwrap_or_else(|| pick(rng, &["layoutOptions", "properties"]));
    // ELK overlooks a bare `direction`, with which several of its ids end. We follow it.
    let prefixes = &["", "elk.", "org.eclipse.elk."][usize::from(name == "direction")..];
    element[table][format!("{}{name}", pick(rng, prefixes))] = value.into();
}

fn labels(rng: &mut Rng) -> Value {
    let label = |rng: &mut Rng| json!({"text": pick(rng, &["x", "two words", "<b> & \"q\"", "größe"]), "width": 20, "height": 9});
    (0..rng.usize(..3)).map(|_| label(rng)).collect()
}

struct Writer<'r> {
    rng: &'r mut Rng,
    ids: u32,
}

/// The id of a node, and that of one of its ports.
type End = (Value, Option<Value>);

impl Writer<'_> {
    fn id(&mut self) -> Value {
        self.ids += 1;
        if self.rng.bool() {
            self.ids.into()
        } else {
            format!("{}{}", pick(self.rng, &["n", "a.b ", "ü"]), self.ids).into()
        }
    }

    /// Gives `parent` children and edges, and returns the ends inside it.
    fn fill(&mut self, parent: &mut Value, depth: usize) -> Vec<End> {
        let (mut children, mut ends) = (Vec::new(), Vec::new());
        for _ in 0..self.rng.usize(1..4) {
            let mut child = json!({"id": self.id(), "width": 60, "height": 60, "data": {"children": [1]}});
            ends.push((child["id"].clone(), None));
            if depth < 2 && self.rng.u8(..3) == 0 {
                child["labels"] = json!([{"text": "title", "width": 20, "height": 9}]);
                ends.extend(self.fill(&mut child, depth + 1));
            } else {
                (child["labels"], child["children"]) = (labels(self.rng), json!([]));
                ends.extend(self.ports(&mut child));
            }
            children.push(child);
        }
        parent["children"] = children.into();
        let edges = (0..self.rng.usize(..4)).filter_map(|_| self.edge(&ends)).collect();
        parent["edges"] = edges;
        ends
    }

    fn ports(&mut self, node: &mut Value) -> Vec<End> {
        let constraint = pick(self.rng, &["FIXED_SIDE", "FIXED_ORDER", "2"]);
        set(self.rng, node, "portConstraints", constraint);
        let mut ports = Vec::new();
        for _ in 0..self.rng.usize(..3) {
            let mut port = json!({"id": self.id(), "width": 6, "height": 6});
            let side = pick(self.rng, &["NORTH", "EAST", "SOUTH", "WEST", "3"]);
            set(self.rng, &mut port, "port.side", side);
            ports.push(port);
        }
        node["ports"] = ports.clone().into();
        ports.iter().map(|port| (node["id"].clone(), Some(port["id"].clone()))).collect()
    }

    fn edge(&mut self, ends: &[End]) -> Option<Value> {
        let [source, target] = [(); 2].map(|()| &ends[self.rng.usize(..ends.len())]);
        let mut edge = json!({"id": self.id(), "labels": labels(self.rng)});
        let is_primitive = self.rng.u8(..3) == 0;
        for (key, (node, port)) in [("source", source), ("target", target)] {
            if is_primitive {
                edge[key] = node.clone();
                port.iter().for_each(|port| edge[format!("{key}Port")] = port.clone());
            } else {
                edge[format!("{key}s")] = json!([port.as_ref().unwrap_or(node)]);
            }
        }
        (source.0 != target.0).then_some(edge)
    }
}

fn graph(rng: &mut Rng) -> String {
    let mut root = json!({"id": "root"});
    set(rng, &mut root, "algorithm", "layered");
    set(rng, &mut root, "hierarchyHandling", "INCLUDE_CHILDREN");
    let direction = pick(rng, &["UNDEFINED", "RIGHT", "LEFT", "DOWN", "UP", "3", "sideways"]);
    set(rng, &mut root, "direction", direction);
    Writer { rng, ids: 0 }.fill(&mut root, 0);
    let pair = ["first", "second"].map(|id| json!({"id": id, "width": 60, "height": 60}));
    root["children"].as_array_mut().unwrap().extend(pair);
    root["edges"].as_array_mut().unwrap().push(json!({"id": "pair", "sources": ["first"], "targets": ["second"]}));
    root.to_string()
}

fn theirs(drawn: &Value) -> Facts {
    let nodes = list(drawn, "nodes").iter();
    let nodes = nodes.map(|node| {
        node_fact(string(node, "id"), string(node, "parent"), node["isGroup"] == true, string(node, "text"))
    });
    let ports = list(drawn, "ports").iter().map(|port| ["node", "id", "side"].map(|key| string(port, key)).join(" "));
    let edges = list(drawn, "edges").iter();
    let edges = edges.map(|edge| edge_fact(["source", "target"].map(|end| string(edge, end)), string(edge, "text")));
    nodes.chain(ports).chain(edges).chain([string(drawn, "flow").into()]).collect()
}

fn ours(imported: &Imported) -> Facts {
    let Imported { graph, annotations: notes, .. } = imported;
    let ports = graph.ports.entries().map(|(id, port)| {
        format!("{} {} {:?}", notes.nodes[port.node].id, notes.ports[id].id, graph.fixed_side(id).unwrap())
    });
    let edges = graph.edges.entries().map(|(id, edge)| {
        let [source, target] = edge.ends().map(|end| {
            notes.nodes[end.node].id.clone()
                + &end.port.map(|port| format!(":{}", notes.ports[port].id)).unwrap_or_default()
        });
        edge_fact([&source, &target], &ends_and_text(imported, id).1)
    });
    let nodes = graph.nodes.ids().map(|node| describe(imported, node));
    nodes.chain(ports).chain(edges).chain([format!("{:?}", graph.direction.unwrap())]).collect()
}

#[test]
fn graphs_are_read_as_elkjs_reads_them() {
    if is_installed("elkjs", &["node", "-e", "require.resolve('elkjs')"]) {
        let graphs = files(60, graph);
        let read = in_node(READ, &graphs).into_iter().map(|drawn| drawn.is_object().then(|| theirs(&drawn)));
        compare(&graphs, read.collect(), ours);
    }
}
