//! Files from the programs that define the formats.

use std::io::Write;
use std::process::{Command, Stdio};

use orthopipe::read::{Imported, read_drawing};
use orthopipe_schemas::{EdgeId, NodeId};

use crate::{boxes, edges, import, labels, sample, texts};

pub(crate) fn run(command: &[&str], input: &[u8]) -> Option<String> {
    let mut child = Command::new(command[0]);
    child.args(&command[1..]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = child.spawn().ok()?;
    child.stdin.take()?.write_all(input).ok()?;
    let output = child.wait_with_output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).into())
}

/// Whether `probe` succeeds. Under CI it must.
pub(crate) fn is_installed(tool: &str, probe: &[&str]) -> bool {
    let found = run(probe, b"").is_some();
    if !found {
        assert!(std::env::var("CI").as_deref() != Ok("true"), "{tool} is not installed");
        // Not `eprintln!`, whose output a passing test hides.
        std::io::stderr().write_all(format!("skipped: {tool} is not installed\n").as_bytes()).unwrap();
    }
    found
}

#[test]
fn graphvizs_examples_keep_their_shapes_and_have_the_counts_of_gc() {
    const FOLDER: &str = "/usr/share/doc/graphviz";
    if !is_installed("graphviz", &["dot", "-V"])
        || !is_installed("graphviz-doc", &["ls", &format!("{FOLDER}/examples/graphs/directed/unix.gv")])
    {
        return;
    }
    for path in glob::glob(&format!("{FOLDER}/**/*.gv*")).unwrap() {
        let path = path.unwrap();
        let counted = run(&["sh", "-c", "gzip -dcf \"$0\" | gc -n -e", path.to_str().unwrap()], b"").unwrap();
        let expected: Vec<usize> = counted.split_whitespace().take(2).map(|count| count.parse().unwrap()).collect();
        let Imported { graph, warnings, .. } = import(std::fs::read(&path).unwrap());
        assert_eq!(vec![graph.nodes.len() - graph.groups.len(), graph.edges.len()], expected, "{}", path.display());
        let is_lost_shape =
            |warning: &String| warning.contains("drawn as boxes") && !warning.ends_with(": \"rpromoter\"");
        assert!(!warnings.iter().any(is_lost_shape), "{}: {warnings:?}", path.display());
    }
}

#[test]
fn a_layout_of_dot_is_read_with_its_routes() {
    if !is_installed("graphviz", &["dot", "-V"]) {
        return;
    }
    let imported = import(run(&["dot", "-Gsplines=ortho", "-Nshape=box"], b"digraph { a -> b -> c; a -> c }").unwrap());
    assert!(boxes(&imported).is_sorted_by(|upper, lower| upper[1] + upper[3] < lower[1]));
    let placed = imported.placement.unwrap().boxes;
    for (route, edge) in imported.paths.unwrap().routes.iter().zip(&imported.graph.edges) {
        for (end, point) in edge.ends().into_iter().zip([route[0], route[route.len() - 1]]) {
            assert!(
                placed[end.node].inflated(1000).contains(point) && !placed[end.node].inflated(-1000).contains(point)
            );
        }
    }
    let canonical = import(run(&["dot", "-Tcanon"], sample("records.gv").as_bytes()).unwrap());
    let sorted = |imported| {
        let mut texts = texts(imported);
        texts.sort_unstable();
        texts
    };
    assert_eq!(sorted(&canonical), sorted(&import(sample("records.gv"))));
}

#[test]
fn what_networkx_writes_is_read() {
    if !is_installed("networkx", &["python3", "-c", "import networkx"]) {
        return;
    }
    let script = r#"
import json, sys, networkx as nx
graph = nx.MultiDiGraph([("Köln", "b"), ("Köln", "b"), ("b", "b")])
graph.add_edge("b", "<c>", key="k", label="x", weight=float("nan"))
texts = ["\n".join(lines(graph)) for lines in (nx.generate_graphml, nx.generate_gml, nx.generate_edgelist)]
sys.stdout.buffer.write("\0".join([*texts, json.dumps(nx.node_link_data(graph))]).encode())
"#;
    for text in run(&["python3", "-"], script.as_bytes()).unwrap().split('\0') {
        let imported = import(text);
        let ends: Vec<_> = imported.graph.edges.iter().map(|edge| edge.ends().map(|end| end.node.0)).collect();
        assert_eq!(ends, [[0, 1], [0, 1], [1, 1], [1, 2]], "{text}");
        assert_eq!((texts(&imported), labels(&imported)), (vec!["Köln", "b", "<c>"], vec!["x"]), "{text}");
        assert!(imported.annotations.edges[EdgeId(0)].target_arrow && imported.warnings.is_empty(), "{text}");
    }
}

#[test]
fn a_nested_layout_of_elkjs_is_a_sound_drawing() {
    if !is_installed("elkjs", &["node", "-e", "require('elkjs')"]) {
        return;
    }
    let script = "
        const box = (id, ports) => ({id, width: 40, height: 30, ports});
        const edge = (source, target) => ({id: source + target, sources: [source], targets: [target]});
        new (require('elkjs'))().layout({
            id: 'root', layoutOptions: {hierarchyHandling: 'INCLUDE_CHILDREN'},
            children: [box('a', [{id: 'p', width: 6, height: 6}]), {id: 'frame', children: [box('b'), box('c')]}],
            edges: [edge('p', 'b'), edge('b', 'c'), edge('a', 'c')],
        }).then(graph => console.log(JSON.stringify(graph)))";
    let drawn = run(&["node", "-e", script], b"").unwrap();
    assert_eq!(edges(&import(&drawn)), "a->b b->c a->c");
    let (graph, _, drawing) = read_drawing(drawn.as_bytes(), "elkjs").unwrap();
    assert_eq!(orthopipe_stages::quality::check(&graph, &drawing), []);
    assert!(drawing.boxes[NodeId(0)].max().x < drawing.boxes[NodeId(1)].x);
}
