//! DOT, against `dot -Tjson`.

use fastrand::Rng;
use orthopipe::read::Imported;
use serde_json::Value;

use super::{Facts, compare, describe, edge_fact, ends_and_text, files, list, node_fact, pick, string};
use crate::peers::{is_installed, run};

/// Each with a `#` for the number of its cluster.
#[rustfmt::skip]
const NAMES: &[&str] = &[
    "a#", "A#", "b_#", "\"a#\"", "7#", "-1.5#", ".5#", "\"two words #\"", "\"jo\" + \"ined#\"", "joined#", "<html#>",
    "größe#", "\"say \\\"hi\\\" #\"", "\"bro\\\nken#\"", "node#", "東京\u{3000}駅#",
];
#[rustfmt::skip]
const LABELS: &[&str] = &[
    "plain", "\"\"", "\"one\\ntwo\"", "\"left\\lright\\r\"", "\"of \\G\"", "\"a &amp; b &#228;\"", "\"back\\\\slash\"", "12.5", "\"x\" + <y>", "<<![CDATA[raw]]>>",
   
    "<<b>bold</b> and <i>more</i>>", "<up<br/>down>", "<<table><tr><td>c1</td><td>c2</td></tr></table>>", "\"a, b; [c]\"",
];
const LOOKS: &[&str] = &[
    "color=red",
    "shape=box",
    "shape=oval",
    "fontsize=\"9pt\"",
    "penwidth=-1",
    "style=\"dashed,bold\"",
    "own=\"x y\"",
    "dir=both",
];
const GAPS: &[&str] = &[" ", "; ", "\n", ";\n", " /* } */ ", " // -> x\n", "\n# 1 \"line\"\n"];

/// Lists of attributes. `names` is a label with the escapes that the element has.
fn attributes(rng: &mut Rng, names: &str) -> String {
    let mut text = String::from(" [");
    for _ in 0..rng.usize(..4) {
        text += &match rng.u8(..6) {
            0..2 => format!("{}={}", pick(rng, &["label", "\"label\"", "label "]), pick(rng, LABELS)),
            2 => format!("label={names}"),
            _ => pick(rng, LOOKS).into(),
        };
        text += pick(rng, &[" ", ", ", "; ", "]["]);
    }
    text + "]"
}

fn node_attributes(rng: &mut Rng) -> String {
    match rng.u8(..8) {
        0 => r#" [shape=record label="<p> f1|{f\|2|<q>f3}"]"#.into(),
        _ => attributes(rng, r#""is \N""#),
    }
}

struct Writer<'r> {
    rng: &'r mut Rng,
    operator: &'static str,
    subgraphs: usize,
    /// The number of the innermost open cluster.
    cluster: Option<usize>,
}

impl Writer<'_> {
    /// Which of two clusters gets a node that both name depends on Graphviz's version, so each has names of its own.
    fn name(&mut self) -> String {
        let cluster = self.cluster.unwrap_or_else(|| self.rng.usize(..=self.subgraphs.min(2)));
        pick(self.rng, NAMES).replace('#', &cluster.to_string())
    }

    fn statements(&mut self, depth: usize) -> String {
        (0..self.rng.usize(1..5)).map(|_| self.statement(depth) + pick(self.rng, GAPS)).collect()
    }

    fn statement(&mut self, depth: usize) -> String {
        let edge_names = r#""\T to \H""#;
        match self.rng.u8(..12) {
            0 => format!("{}{}", pick(self.rng, &["node", "NODE"]), attributes(self.rng, r#""is \N""#)),
            1 => format!("edge{}", attributes(self.rng, edge_names)),
            2 => pick(self.rng, &["label=_", "graph [label=_]"]).replace('_', pick(self.rng, LABELS)),
            3..6 if depth < 3 => self.subgraph(depth),
            6 | 7 => self.name() + &node_attributes(self.rng),
            _ => {
                let ends: Vec<String> = (0..self.rng.usize(2..4)).map(|_| self.end(depth)).collect();
                ends.join(self.operator)
                    + &if self.rng.bool() { attributes(self.rng, edge_names) } else { String::new() }
            }
        }
    }

    fn end(&mut self, depth: usize) -> String {
        match self.rng.u8(..10) {
            0 if depth < 2 => self.subgraph(depth + 1),
            1 => format!("{}, {}", self.name(), self.name()),
            _ => self.name() + pick(self.rng, &["", "", "", "", ":n", ":p:e"]),
        }
    }

    fn subgraph(&mut self, depth: usize) -> String {
        self.subgraphs += 1;
        let heading =
            pick(self.rng, &["", "subgraph ", "subgraph plain_", "subgraph cluster_", "SubGraph \"cluster _\""]);
        // Graphviz draws no cluster without a node of its own.
        let own = format!("own{}", self.subgraphs);
        let (number, outer) = (self.subgraphs, self.cluster);
        self.cluster = heading.contains("cluster").then_some(number).or(outer);
        let body = self.statements(depth + 1);
        self.cluster = outer;
        format!("{} {{ {own}; {body} }}", heading.replace('_', &number.to_string()))
    }
}

fn graph(rng: &mut Rng) -> String {
    let (kind, operator) = if rng.bool() { ("digraph", " -> ") } else { ("Graph", " -- ") };
    let header = format!("{}{kind} {}", pick(rng, &["", "", "strict "]), pick(rng, &["G", "\"a name\""]));
    format!("{header} {{\n{}}}\n", Writer { rng, operator, subgraphs: 0, cluster: None }.statements(0))
}

/// The text that Graphviz draws for `object`.
fn shown(object: &Value) -> String {
    list(object, "_ldraw_").iter().filter_map(|operation| operation["text"].as_str()).collect::<Vec<_>>().join(" ")
}

fn theirs(graph: &Value) -> Facts {
    let objects = list(graph, "objects");
    let (subgraphs, nodes) = objects.split_at(graph["_subgraph_cnt"].as_u64().unwrap() as usize);
    let clusters = || subgraphs.iter().filter(|subgraph| string(subgraph, "name").starts_with("cluster"));
    let holds = |outer: &Value, inner: &Value| {
        let mut open = vec![outer];
        std::iter::from_fn(|| {
            let next = open.pop()?;
            open.extend(list(next, "subgraphs").iter().map(|index| &objects[index.as_u64().unwrap() as usize]));
            Some(next)
        })
        .any(|below| ["subgraphs", "nodes"].iter().any(|key| list(below, key).contains(&inner["_gvid"])))
    };
    let fact = |object: &Value, is_group| {
        let around = clusters().filter(|cluster| holds(cluster, object));
        let parent = around.reduce(|outer, inner| if holds(outer, inner) { inner } else { outer });
        node_fact(string(object, "name"), parent.map_or("", |parent| string(parent, "name")), is_group, &shown(object))
    };
    let edges = list(graph, "edges").iter().map(|edge| {
        edge_fact(
            ["tail", "head"].map(|end| string(&objects[edge[end].as_u64().unwrap() as usize], "name")),
            &shown(edge),
        )
    });
    nodes
        .iter()
        .map(|node| fact(node, false))
        .chain(clusters().map(|cluster| fact(cluster, true)))
        .chain(edges)
        .collect()
}

fn ours(imported: &Imported) -> Facts {
    let edges =
        imported.graph.edges.ids().map(|edge| ends_and_text(imported, edge)).map(|(ends, text)| edge_fact(ends, &text));
    imported.graph.nodes.ids().map(|node| describe(imported, node)).chain(edges).collect()
}

#[test]
fn graphs_are_read_as_graphviz_reads_them() {
    if is_installed("graphviz", &["dot", "-V"]) {
        let graphs = files(100, graph);
        let read =
            |graph: &String| Some(theirs(&serde_json::from_str(&run(&["dot", "-Tjson"], graph.as_bytes())?).ok()?));
        compare(&graphs, graphs.iter().map(read).collect(), ours);
    }
}
