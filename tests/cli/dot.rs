//! `orthopipe dot`. The tests of the Python package run it under the real clients.

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, has};

const GRAPH: &str = r#"digraph net {
  rankdir=TB; node [shape=ellipse]
  subgraph cluster_rack { label=Rack; URL="rack.html"; a [URL="a.html?x=1&y=2", tooltip="<A>"]; "b c" [shape=diamond] }
  a -> "b c" [label="go on"]; a -> d
}"#;

fn with_graph() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("net.dot", GRAPH);
    sandbox
}

fn numbers(text: &str) -> Vec<f64> {
    text.split([',', ' ']).filter_map(|word| word.parse().ok()).collect()
}

fn named<'a>(document: &'a Value, name: &str) -> &'a Value {
    document["objects"].as_array().unwrap().iter().find(|object| object["name"] == name).unwrap()
}

fn centre(document: &Value, name: &str) -> Vec<f64> {
    numbers(named(document, name)["pos"].as_str().unwrap())
}

#[test]
fn each_output_goes_with_its_format() {
    let sandbox = with_graph();
    let ran = sandbox.ok("orthopipe dot -Tsvg -oa.out net.dot -T png:cairo -o b.out -Tplain");
    assert!(sandbox.text("a.out").starts_with("<svg") && sandbox.bytes("b.out").starts_with(b"\x89PNG"));
    assert!(ran.stdout.starts_with("graph 1 ") && ran.stderr.is_empty());
    has(&sandbox.ok("orthopipe dot < net.dot").stdout, &["digraph", "pos="]);
    assert!(!sandbox.path("store").exists());

    sandbox.ok("mkdir o; cat net.dot net.dot > o/two; cd o; orthopipe dot -O -Tsvg -Tpng:gd two; orthopipe dot -O -Tpdf < ../net.dot");
    let expected = ["noname.gv.pdf", "two", "two.2.gd.png", "two.2.svg", "two.gd.png", "two.svg"];
    assert_eq!(sandbox.files("o"), expected.map(|name| format!("o/{name}")));
    assert_eq!(sandbox.ok("orthopipe dot -Tplain o/two").stdout, ran.stdout.repeat(2));
}

#[test]
fn a_link_named_dot_does_the_same_and_says_what_it_is() {
    let sandbox = with_graph();
    let ran = sandbox.ok(r#"ln -s "$(command -v orthopipe)" dot; ./dot -V
        ./dot -Tsvg net.dot > linked; orthopipe dot -Tsvg net.dot | cmp - linked"#);
    assert_eq!(ran.stderr, format!("dot - graphviz version 2.43.0 (orthopipe {})\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn a_mistake_is_named_and_nothing_is_written() {
    let sandbox = with_graph();
    sandbox.write("bad.dot", "a,b\n");
    sandbox.fails("orthopipe dot -Tsvg -o out -Tjpg net.dot", 2, &["jpg", "does not write this format", "cmapx"]);
    sandbox.fails("orthopipe dot -Kspring net.dot", 2, &["spring", "neato"]);
    sandbox.fails("orthopipe dot -Tsvg -o out -o more net.dot", 2, &["each -o needs a -T"]);
    sandbox.fails("orthopipe dot -o net.dot net.dot", 2, &["would overwrite an input"]);
    sandbox.fails("orthopipe dot -Tsvg -o out net.dot bad.dot", 1, &["bad.dot:1:1"]);
    assert!(!sandbox.path("out").exists());
}

#[test]
fn attributes_of_the_command_line_replace_those_at_the_top_of_the_file() {
    let sandbox = with_graph();
    let document =
        sandbox.json(r#"orthopipe dot -Tjson0 -Grankdir=LR -Nshape=box -Ecolor=red '-Gnote=a"] x\' net.dot"#);
    assert!(centre(&document, "a")[0] < centre(&document, "d")[0]);
    assert_eq!(["a", "b c"].map(|name| &named(&document, name)["shape"]), ["box", "diamond"]);
    assert_eq!((&document["edges"][0]["color"], &document["note"]), (&json!("#ff0000"), &json!(r#"a"] x\\"#)));
}

#[test]
fn the_engine_picks_layers_or_the_compact_drawing() {
    let sandbox = Sandbox::new();
    let levels = |flags: &str, head: &str| {
        let document =
            sandbox.json(&format!("echo 'graph {{ {head} a -- b -- c -- d -- a }}' | orthopipe dot -Tjson {flags}"));
        std::collections::BTreeSet::from(["a", "b", "c", "d"].map(|name| centre(&document, name)[1] as i64)).len()
    };
    assert_eq!([levels("", ""), levels("-Kneato", ""), levels("-Kdot", "layout=fdp")], [4, 2, 2]);
    let kept =
        sandbox.json(r#"echo 'graph { a [pos="0,0"] b [pos="300,100"] a -- b }' | orthopipe dot -Kneato -n2 -Tjson"#);
    let (a, b) = (centre(&kept, "a"), centre(&kept, "b"));
    assert_eq!([0, 1].map(|axis| (b[axis] - a[axis]).round()), [300.0, 100.0]);
}

#[test]
fn json_has_the_structure_that_graphviz_gives() {
    let sandbox = with_graph();
    let outline = "jq '[.name, .directed, ._subgraph_cnt, (.objects[] | [._gvid, .name, .nodes, .edges, has(\"_draw_\"), \
        has(\"_ldraw_\")]), (.edges[] | [._gvid, .tail, .head, has(\"lp\"), has(\"_draw_\"), has(\"_hdraw_\")])]'";
    assert_eq!(
        sandbox.json(&format!("orthopipe dot -Tjson net.dot | {outline}")),
        json!([
            "net",
            true,
            1,
            [0, "cluster_rack", [1, 2], [0], true, true],
            [1, "a", null, null, true, true],
            [2, "b c", null, null, true, true],
            [3, "d", null, null, true, true],
            [0, 1, 2, true, true, true],
            [1, 1, 3, false, true, true]
        ])
    );
}

#[test]
fn plain_json_and_the_map_agree_on_the_places() {
    let sandbox = with_graph();
    sandbox.ok("orthopipe dot -Gdpi=144 -Tjson -o j -Tplain -o p -Tcmapx -o m -Tpng -o i net.dot");
    let (document, plain, map) = (sandbox.json("cat j"), sandbox.text("p"), sandbox.text("m"));
    let (page, at) = (numbers(document["bb"].as_str().unwrap()), centre(&document, "a"));
    let is_near = |found: &[f64], expected: &[f64]| found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 1.0);
    assert!(at[1] > centre(&document, "d")[1]);

    let line = |start| plain.lines().find_map(|line| line.strip_prefix(start)).unwrap();
    assert!(is_near(&Vec::from_iter(numbers(line("node a ")).iter().map(|inches| inches * 72.0)), &at), "{plain}");
    let edge = numbers(line(r#"edge a "b c" "#));
    assert_eq!((edge.len(), edge[0] % 3.0), (1 + 2 * edge[0] as usize + 2, 1.0), "{plain}");
    has(&plain, &[r#" "go on" "#, "\nstop\n"]);

    let width = u32::from_be_bytes(sandbox.bytes("i")[16..20].try_into().unwrap());
    assert!(is_near(&[width.into()], &[2.0 * page[2]]));
    let [head, node, ..] = Vec::from_iter(map.lines())[..] else { panic!("{map}") };
    assert_eq!(head, r#"<map id="net" name="net">"#);
    has(node, &[r#"href="a.html?x=1&amp;y=2""#, r#"title="&lt;A&gt;""#]);
    has(&map, &[r#"href="rack.html""#]);
    let area = numbers(node.split('"').nth_back(1).unwrap());
    assert!(is_near(&[(area[0] + area[2]) / 2.0, (area[1] + area[3]) / 2.0], &[2.0 * at[0], 2.0 * (page[3] - at[1])]));
}
