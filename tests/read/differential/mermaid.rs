//! Flowcharts, against Mermaid's parser.

use fastrand::Rng;
use orthopipe::read::Imported;
use orthopipe_schemas::{ArrowSymbol, Dialect, Nesting, Outlines, Shape, Styling};
use serde_json::Value;

use super::{Facts, compare, describe, edge_fact, ends_and_text, files, in_node, list, node_fact, pick, string};
use crate::detail;
use crate::peers::is_installed;

const READ: &str = r#"
    const {window} = new (require('jsdom').JSDOM)('');
    Object.assign(globalThis, {window, document: window.document});
    const loaded = import(require.resolve('mermaid'));
    const shown = ({label, labelType}) => {
        const box = document.createElement('div');
        const html = (label ?? '').replaceAll('ﬂ°°', '&#').replaceAll('ﬂ°', '&').replaceAll('¶ß', ';');
        box.innerHTML = (labelType === 'markdown' ? html.replaceAll('**', '') : html).replace(/<br\s*\/?>/g, ' ');
        return box.textContent;
    };
    async function read(file) {
        const mermaid = (await loaded).default;
        await mermaid.parse(file);
        const {db} = await mermaid.mermaidAPI.getDiagramFromText(file);
        const {nodes, edges} = db.getData();
        // The parser lets a subgraph lie in itself, which Mermaid then cannot draw.
        const depth = (node, left) => node && left ? depth(nodes.find(({id}) => id === node.parentId), left - 1) : left;
        if (nodes.some(node => depth(node, 99) === 0)) return null;
        const plain = element => ({...element, label: shown(element)});
        return {direction: db.getDirection(), nodes: nodes.map(plain), edges: edges.map(plain)};
    }"#;

#[rustfmt::skip]
const IDS: &[&str] = &[
    "a", "B", "n1", "42", "7up", "snake_case", "kebab-case", "dot.ted", ".rc", "P&L", "ns::item", "p,q", "über", "節点", "x",
    "o", "box", "v", "ending", "classes", "styled", "graphic", "directions", "a/b", "why?", "#7", "g0", "g1",
];
#[rustfmt::skip]
const TEXTS: &[&str] = &[
    "word", "two words", " padded ", "\"in (all) [kinds] {of} brackets\"", "a<br>b", "a <br/> b", "<b>bold</b> text",
    "\"`**strong** text`\"", "#quot;said#quot;", "R &amp; D", "one; two", "50% off", "\"a --> b\"", "\"x | y\"", "größer",
    "a: b, c", "\"two\nlines\"", "end", "it's",
];
#[rustfmt::skip]
const BRACKETS: &[&str] = &[
    "[_]", "(_)", "([_])", "[[_]]", "[(_)]", "((_))", "(((_)))", ">_]", "{_}", "{{_}}", "[/_/]", "[\\_\\]", "[/_\\]", "[\\_/]",
];
#[rustfmt::skip]
const DATA: &[&str] = &[
    "@{ shape: cyl }", "@{ shape: doc, label: \"A, b\" }", "@{ label: 'it''s' }", "@{ \"shape\": \"hex\" }",
    "@{\n  shape: lean-l\n  label: plain words\n}", "@{ shape: notch-rect, label: \"a } b\" }",
];
#[rustfmt::skip]
const LINES: &[&str] = &[
    "-->", "---", "--->", "-.->", "-.-", "-..->", "==>", "===", "~~~", "--o", "--x", "<-->", "o--o", "x--x", "<==>", "<-.->",
];
const LINES_ROUND_TEXT: &[&str] = &["-- _ -->", "-- _ ---", "-. _ .->", "== _ ==>", "<-- _ -->", "-- _ --x"];
/// Mermaid's inner names of the classic shapes, with those that `@{ }` has for them.
const SHAPE_NAMES: [(&str, &str); 5] = [
    ("squareRect", "rect"),
    ("roundedRect", "rect"),
    ("lean_right", "lean-r"),
    ("lean_left", "lean-l"),
    ("inv_trapezoid", "trap-t"),
];

fn with_text(rng: &mut Rng, forms: &[&str]) -> String {
    pick(rng, forms).replace('_', pick(rng, TEXTS))
}

fn vertex(rng: &mut Rng, id: &str) -> String {
    let mut vertex = id.to_owned();
    // What a shape does to a subgraph of the same id is not defined.
    if !vertex.starts_with('g') {
        vertex += &if rng.bool() { with_text(rng, BRACKETS) } else { String::new() };
        vertex += pick(rng, &["", "", "", ":::warm"]);
        vertex += if rng.u8(..8) == 0 { pick(rng, DATA) } else { "" };
    }
    vertex
}

fn vertices(rng: &mut Rng) -> String {
    let count = if rng.u8(..5) == 0 { 2 } else { 1 };
    rng.choose_multiple(IDS, count).into_iter().map(|id| vertex(rng, id)).collect::<Vec<_>>().join(" & ")
}

fn link(rng: &mut Rng) -> String {
    let line = match rng.u8(..4) {
        0 => with_text(rng, LINES_ROUND_TEXT),
        1 => pick(rng, LINES).to_owned() + &with_text(rng, &["|_|", " |_|"]),
        _ => pick(rng, LINES).into(),
    };
    match rng.u8(..12) {
        0 => format!(" link{}@{line} ", rng.u16(..)),
        1 => format!("\n  {line} "),
        2 => format!("\n%% a remark\n{line} "),
        3 | 4 if line.starts_with(['-', '=']) => line,
        _ => format!(" {line} "),
    }
}

fn statements(rng: &mut Rng, groups: &mut usize, depth: usize) -> String {
    let mut text = String::new();
    for _ in 0..rng.usize(1..4) {
        text += &match rng.u8(..10) {
            0..3 if depth < 3 => subgraph(rng, groups, depth),
            3 => pick(
                rng,
                &["classDef warm fill:#fa0,stroke:#333", "class a,B warm", "style n1 fill:#eee", "accTitle: A chart\n"],
            )
            .into(),
            _ => (0..rng.usize(..3)).fold(vertices(rng), |chain, _| chain + &link(rng) + &vertices(rng)),
        };
        text += pick(rng, &["\n", "\n", ";\n", "\n\n  ", "\n%% a --> comment\n"]);
    }
    text
}

fn subgraph(rng: &mut Rng, groups: &mut usize, depth: usize) -> String {
    let id = format!("g{groups}");
    *groups += 1;
    let heading = match rng.u8(..4) {
        0 => id.clone(),
        1 => pick(rng, &["Only a title", "\"Quoted title\""]).into(),
        _ => id.clone() + &with_text(rng, &["[_]", " [_]"]),
    };
    let direction = pick(rng, &["", "", "direction LR\n", "direction BT\n"]);
    let body = statements(rng, groups, depth + 1);
    format!("subgraph {heading}\n{direction}{body}end")
}

fn chart(rng: &mut Rng) -> String {
    let front = pick(rng, &["", "", "---\ntitle: T\n---\n", "%%{init: {'theme': 'default'}}%%\n", "%% first\n"]);
    let header = pick(rng, &["flowchart", "graph TD", "flowchart LR", "graph RL;", "flowchart BT", "flowchart TB"]);
    format!("{front}{header}\n{}", statements(rng, &mut 0, 0))
}

fn flow(word: &str) -> &'static str {
    [("LR", "Right"), ("RL", "Left"), ("BT", "Up")]
        .into_iter()
        .find(|(known, _)| *known == word)
        .map_or("Down", |(_, flow)| flow)
}

fn theirs(chart: &Value) -> Facts {
    let nodes = list(chart, "nodes");
    let inner_flow = |group: &Value| {
        let mut outwards =
            std::iter::successors(Some(group), |inner| nodes.iter().find(|node| node["id"] == inner["parentId"]));
        flow(outwards.find_map(|group| group["dir"].as_str()).unwrap_or(string(chart, "direction")))
    };
    let nodes = nodes.iter().map(|node| {
        let (is_group, name) = (node["isGroup"] == true, string(node, "shape"));
        let fact = node_fact(string(node, "id"), string(node, "parentId"), is_group, string(node, "label"));
        let name = SHAPE_NAMES.iter().find(|(inner, _)| *inner == name).map_or(name, |(_, name)| name);
        match is_group {
            true => format!("{fact}, {}", inner_flow(node)),
            false => format!("{fact}, {:?}", Shape::named(Dialect::Mermaid, name).expect(name)),
        }
    });
    let edges = list(chart, "edges").iter().map(|edge| {
        let fact = edge_fact(["start", "end"].map(|end| string(edge, end)), string(edge, "label"));
        format!("{fact}, {:?}", ["arrowTypeStart", "arrowTypeEnd"].map(|end| string(edge, end)))
    });
    nodes.chain(edges).chain([flow(string(chart, "direction")).into()]).collect()
}

fn ours(imported: &Imported) -> Facts {
    let Imported { graph, annotations, .. } = imported;
    let (nesting, outlines, styling): (Nesting, Outlines, Styling) =
        (detail(imported), detail(imported), detail(imported));
    let groups = nesting.groups_by_frame(graph.nodes.len());
    let nodes = graph.nodes.ids().map(|node| {
        let mut outwards = std::iter::successors(groups[node], |&inner| graph.groups[inner]);
        let flow = outwards.find_map(|group| nesting.frames[group].direction).or(graph.direction).unwrap();
        let look = if groups[node].is_some() { format!("{flow:?}") } else { format!("{:?}", outlines.shape(node)) };
        format!("{}, {look}", describe(imported, node))
    });
    let edges = annotations.edges.entries().map(|(edge, notes)| {
        let ((ends, text), heads) =
            (ends_and_text(imported, edge), styling.arrowheads.get(&edge).cloned().unwrap_or_default());
        let name = |(end, is_drawn): (usize, bool)| match heads[end].parts[0].symbol {
            _ if !is_drawn => "none",
            ArrowSymbol::Dot => "arrow_circle",
            ArrowSymbol::Cross => "arrow_cross",
            _ => "arrow_point",
        };
        format!("{}, {:?}", edge_fact(ends, &text), [(0, notes.source_arrow), (1, notes.target_arrow)].map(name))
    });
    nodes.chain(edges).chain([format!("{:?}", graph.direction.unwrap())]).collect()
}

#[test]
fn flowcharts_are_read_as_mermaid_reads_them() {
    if is_installed("mermaid", &["node", "-e", "require.resolve('mermaid'), require.resolve('jsdom')"]) {
        let charts = files(200, chart);
        let read = in_node(READ, &charts).into_iter().map(|chart| chart.is_object().then(|| theirs(&chart)));
        compare(&charts, read.collect(), ours);
    }
}
