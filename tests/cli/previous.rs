//! Drawings that stay close to an earlier one.

use orthopipe::schemas::{Axis, PX};
use orthopipe::{Input, Pipeline};

use crate::boxes::Drawn;
use crate::sandbox::{Sandbox, has};

/// A ladder with a leaf at each third rung.
fn ladder(kind: &str, rungs: usize, more: &str) -> String {
    let to = if kind == "graph" { "--" } else { "->" };
    let rung = |at: usize| {
        let leaf = if at.is_multiple_of(3) { format!("l{at} {to} leaf{at};") } else { String::new() };
        format!("l{at} {to} r{at}; l{at} {to} l{0}; r{at} {to} r{0}; {leaf}", at + 1)
    };
    format!("{kind} {{ {} {} }}", String::from_iter((0..rungs).map(rung)), more.replace("--", to))
}

fn after(pipeline: &Pipeline, before: &Drawn, text: &str) -> Drawn {
    Drawn::of(pipeline, &Input::new("g.dot", text).with_previous(Input::new("before", before.0.bundle().encode())))
}

/// The share of the pairs of boxes, one wholly before the other, that now lie the other way round.
fn flips(before: &Drawn, after: &Drawn) -> f64 {
    let ids = before.ids().filter(|id| after.ids().any(|other| other == *id));
    let pairs = ids.clone().flat_map(|a| ids.clone().flat_map(move |b| Axis::BOTH.map(|axis| (axis, a, b))));
    let apart: Vec<_> = pairs.filter(|(axis, a, b)| before.in_order(*axis, &format!("{a} {b}"))).collect();
    apart.iter().filter(|(axis, a, b)| after.in_order(*axis, &format!("{b} {a}"))).count() as f64 / apart.len() as f64
}

#[test]
fn each_kind_of_edit_keeps_the_arrangement() {
    let edits = [
        "r4 -- new",
        "l2 -- r3",
        "r5 [label=\"a much longer name\", height=1]",
        "r1 -- p -- q -- r3; island -- shore",
        "l1 -- r1 [label=\"a second rung\"]",
        "subgraph cluster_new { l4; r4 }",
        "subgraph cluster_new { label=New; x -- y } r2 -- x",
    ];
    for (kind, edit) in ["graph", "digraph"].into_iter().flat_map(|kind| edits.map(|edit| (kind, edit))) {
        let (before, edited) = (Drawn::quietly(&ladder(kind, 9, "")), ladder(kind, 9, edit));
        let changed = after(&Pipeline::default(), &before, &edited);
        let restored = after(&Pipeline::default(), &changed, &ladder(kind, 9, ""));
        assert!(flips(&before, &changed).max(flips(&changed, &restored)) < 0.03, "{kind}: {edit}");
        assert!(changed.0.metrics().crossings <= 1 && changed.0.warnings().is_empty(), "{kind}: {edit}");
        assert!(restored.0.metrics().area < 1.25 * before.0.metrics().area, "{kind}: {edit}");
        assert_eq!(restored["r5"].height, before["r5"].height, "{kind}: {edit}");
    }
}

#[test]
fn an_edit_of_hints_or_constraints_alone_takes_effect() {
    let edited = |before: &str, text: &str| after(&Pipeline::default(), &Drawn::quietly(before), text);
    let fork = "digraph { a -> b -> c; a -> far }";
    let longer = edited(fork, &fork.replace("far", "far [minlen=3]"));
    assert!(longer.in_order(Axis::Y, "c far"));
    has(&longer.0.warnings().concat(), &["afresh", "hints"]);

    let unpinned =
        edited(r#"digraph { a -> b -> c -> d; a [pos="0,0!"]; b [pos="900,900!"] }"#, "digraph { a -> b -> c -> d }");
    assert!(unpinned.in_order(Axis::Y, "a b c d") && unpinned.0.metrics().area < 60.0 * 300.0);
}

#[test]
fn a_box_that_has_grown_stays_so_when_it_is_pinned() {
    let star = format!("graph {{ hub -- {{ {} }} }}", String::from_iter((0..20).map(|leaf| format!("n{leaf} "))));
    let before = Drawn::quietly(&star);
    assert!(before["hub"].width.max(before["hub"].height) > before["n0"].width);
    assert_eq!(
        after(&Pipeline::default().set("pin", ["hub"]).unwrap(), &before, &star).0.drawing(),
        before.0.drawing()
    );
}

#[test]
fn holes_close() {
    let (wide, narrow) = ("digraph { rankdir=LR; a -> b -> c; b [width=3] }", "digraph { rankdir=LR; a -> b -> c }");
    let area = |drawn: Drawn| drawn.0.metrics().area;
    assert_eq!(area(after(&Pipeline::default(), &Drawn::quietly(wide), narrow)), area(Drawn::quietly(narrow)));

    let before = Drawn::quietly("digraph { a -> b -> big -> c -> d; big [width=3, height=4] }");
    let (edited, fresh) = ("digraph { a -> b -> c -> d }", |text| Drawn::quietly(text).0.metrics().area);
    assert_eq!(after(&Pipeline::default(), &before, edited).0.metrics().area, fresh(edited));
}

#[test]
fn a_node_follows_its_new_group_and_a_new_edge_the_flow() {
    let text = |one: &str, other: &str, more: &str| {
        format!(
            "digraph {{ subgraph cluster_1 {{ a -> b; {one} }} subgraph cluster_2 {{ c -> d; {other} }} s -> a; s -> c; b -> m; {more} }}"
        )
    };
    let before = Drawn::quietly(&text("m", "", ""));
    let moved = after(&Pipeline::default(), &before, &text("", "m", ""));
    assert_eq!(moved["cluster_2"].union(moved["m"]), moved["cluster_2"]);
    assert!(after(&Pipeline::default(), &before, &text("m", "", "b -> c")).in_order(Axis::Y, "b c d"));
    let stubborn = Pipeline::default().set("stability", 10).unwrap();
    assert_eq!(flips(&before, &after(&stubborn, &before, &text("m", "", "m -> c"))), 0.0);
}

#[test]
fn stability_0_draws_afresh_and_so_does_another_direction() {
    let (before, edited) = (Drawn::quietly(&ladder("graph", 6, "")), ladder("graph", 6, "l0 -- r6"));
    let loose = after(&Pipeline::default().set("stability", 0).unwrap(), &before, &edited);
    assert_eq!(loose.0.drawing(), Drawn::quietly(&edited).0.drawing());

    let before = Drawn::quietly("digraph { a -> b -> c }");
    let turned = after(&Pipeline::default(), &before, "digraph { rankdir=LR; a -> b -> c }");
    assert!(turned.in_order(Axis::X, "a b c"));
    has(&turned.0.warnings().concat(), &["afresh", "does not flow the same way"]);
    has(
        &after(&Pipeline::default(), &before, "digraph { x -> y }").0.warnings().concat(),
        &["afresh", "none of its nodes"],
    );
}

#[test]
fn another_spacing_is_followed() {
    let text = ladder("graph", 4, "");
    let before = Drawn::quietly(&text);
    let roomy = after(&Pipeline::default().set("delta", 30).unwrap(), &before, &text);
    assert_eq!((roomy.0.drawing().spacing.delta, flips(&before, &roomy)), (30 * PX, 0.0));
}

#[test]
fn an_unchanged_graph_keeps_its_drawing_from_any_file() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "odd.mmd",
        "flowchart LR\n subgraph g [Title]\n größe{Ask?} -- yes --> a.b\n end\n größe -- no --> c((End))",
    );
    for (graph, formats) in [
        ("examples/network.graphml", "bundle json svg dot graphml drawio"),
        ("examples/circuit.json", "bundle json svg"),
        ("odd.mmd", "bundle json svg"),
    ] {
        sandbox.ok(&format!(
            "orthopipe draw {graph} --seed 5 -o first.svg
            for format in {formats}; do
                orthopipe draw {graph} --seed 5 -o old.$format
                orthopipe draw {graph} --previous old.$format | cmp - first.svg
            done"
        ));
    }
    let hints = sandbox.json("orthopipe draw odd.mmd -o odd.drawio; orthopipe import odd.mmd --previous odd.drawio --json | jq '.artifacts[] | select(.kind == \"hints\") | .payload'");
    assert_eq!(["boxes", "routes"].map(|key| hints[key].as_object().unwrap().len()), [4, 2]);
}

#[test]
fn the_output_may_be_its_own_previous_drawing_and_hints_are_cached() {
    let sandbox = Sandbox::new();
    let draw = "orthopipe draw g.dot -o g.svg --previous g.svg --explain";
    sandbox.write("g.dot", ladder("graph", 3, ""));
    sandbox.ok(&format!("{draw}; cp g.svg old.svg; {draw}; cmp g.svg old.svg"));
    sandbox.write("g.dot", ladder("graph", 3, "r0 -- new"));
    sandbox.ok("orthopipe draw g.dot -o new.svg --previous old.svg");
    assert_eq!(sandbox.ok(draw).stages("ran"), ["import"]);
    sandbox.ok("cmp g.svg new.svg; for turn in 1 2; do orthopipe draw g.dot examples/routes.csv --out-dir out --previous out; done");
}

#[test]
fn a_previous_file_without_a_drawing_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("other.svg", "<svg xmlns='http://www.w3.org/2000/svg'/>");
    sandbox.ok("orthopipe draw examples/routes.csv -o r.png; orthopipe draw examples/routes.csv | sed 's/data-box=\"/&x /' > cut.svg");
    for (file, phrase) in [
        ("missing.svg", "No such file"),
        ("examples/services.dot", "none of its nodes has a position"),
        ("other.svg", "that orthopipe has written"),
        ("r.png", "cannot be read from a PNG"),
        ("cut.svg", "data-box"),
    ] {
        sandbox.fails(&format!("orthopipe draw examples/routes.csv --previous {file}"), 1, &[file, phrase]);
    }
}

#[test]
fn positions_may_lack_nodes() {
    let sandbox = Sandbox::new();
    sandbox.write("g.dot", "graph { a -- b -- c -- a; c -- new }");
    sandbox.write("p.dot", r#"graph { a [pos="100,100"]; b [pos="300,100"]; c [pos="200,300"]; new }"#);
    let ran =
        sandbox.ok("orthopipe draw g.dot --positions p.dot --preset route --to elk | jq -c '[.children[:3][].x]'");
    assert_eq!(ran.stdout, "[81,281,181]\n");
    has(&ran.stderr, &["p.dot has no position for these nodes", "\"new\""]);
}
