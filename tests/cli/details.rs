//! Groups, shapes and the other details: through the commands, the store, and stages that do not know them.

use orthopipe::schemas::{Annotations, Bundle, Kind, Nesting, Outlines, Shape, Styling};

use crate::sandbox::{Sandbox, has};

const CHART: &str = r##"flowchart TD
  start --> ask{Ready?}
  subgraph plant [Plant]
    ask --> pump([Pump 1])
    pump --> tank["`a **full** tank`"]
  end
  style plant fill:#ffeeee
"##;

fn with_chart() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("chart.mmd", CHART);
    sandbox
}

/// Writes `orthopipe.toml`, whose first stage runs the Python `edit` on the payloads `graph` and `notes`.
fn with_rewriter(sandbox: &Sandbox, edit: &str) {
    let script = format!(
        "import json, sys\nview = json.load(sys.stdin)\n\
         graph, notes = (artifact['payload'] for artifact in view['artifacts'][:2])\n{edit}\njson.dump(view, sys.stdout)"
    );
    sandbox.write("rewrite.py", script);
    let stages = sandbox.ok("orthopipe preset fast | sed -n '/stages/,$p'").stdout;
    let own = "[[stages]]\nstage = \"rewrite\"\ncommand = [\"python3\", \"rewrite.py\"]";
    sandbox.write("orthopipe.toml", format!("inputs = [\"chart.mmd\"]\noutputs = [\"out.bundle\"]\n{own}\n{stages}"));
}

fn shapes_by_id(bundle: &Bundle) -> Vec<(String, Shape)> {
    let names = bundle.get::<Annotations>().unwrap();
    let shapes = bundle.get::<Outlines>().unwrap().shapes.iter();
    let mut shapes: Vec<_> = shapes.map(|(&node, &shape)| (names.nodes[node].id.clone(), shape)).collect();
    shapes.sort_by(|a, b| a.0.cmp(&b.0));
    shapes
}

const REMOVE_START: &str = "
gone = [node['id'] for node in notes['nodes']].index('start')
del graph['nodes'][gone], notes['nodes'][gone], graph['edges'][0], notes['edges'][0]
for holder in [end for edge in graph['edges'] for end in edge.values()] + [label['owner'] for label in graph['labels']]:
    holder['node'] -= holder['node'] > gone";

#[test]
fn details_follow_their_elements_through_a_rewritten_graph() {
    let sandbox = with_chart();
    with_rewriter(&sandbox, REMOVE_START);
    sandbox.ok("orthopipe import chart.mmd -o in.bundle");
    for _ in ["run", "from the store"] {
        assert_eq!(sandbox.ok("orthopipe run").stderr, "");
        let [before, after] = ["in.bundle", "out.bundle"].map(|name| Bundle::decode(&sandbox.bytes(name)).unwrap());
        assert_eq!((shapes_by_id(&after).len(), shapes_by_id(&after)), (2, shapes_by_id(&before)));
        let names = after.get::<Annotations>().unwrap();
        assert_eq!(names.nodes[after.get::<Nesting>().unwrap().frames.first().unwrap().node].id, "plant");
        let formatted = after.get::<Styling>().unwrap().node_texts.keys().map(|&node| &names.nodes[node].id);
        assert_eq!(Vec::from_iter(formatted), ["tank"]);
    }
    sandbox.ok("orthopipe check out.bundle; orthopipe report out.bundle");
}

#[test]
fn new_words_replace_formatted_text_with_a_warning() {
    let sandbox = with_chart();
    with_rewriter(&sandbox, "for node in notes['nodes']: node['text'] = node['text'].replace('tank', 'silo')");
    for _ in ["run", "from the store"] {
        has(&sandbox.ok("orthopipe run").stderr, &["part of the styling artifact", "words have changed (1)"]);
    }
    let edited = "orthopipe draw chart.mmd --until nudge | orthopipe inspect --json |
        jq '.artifacts[1].payload.nodes[].text |= sub(\"tank\"; \"silo\")' | orthopipe render";
    for picture in ["orthopipe render out.bundle", edited].map(|script| sandbox.ok(script).stdout) {
        assert!(picture.contains("silo") && !picture.contains("tank<"), "{picture}");
    }
}

#[test]
fn a_stage_that_breaks_the_groups_gets_the_graph_without_them() {
    let sandbox = with_chart();
    let add_group = "graph['groups'].append(None); notes['groups'].append({**notes['groups'][0], 'id': 'own'})";
    with_rewriter(&sandbox, add_group);
    let placer = "replace.place = { command = [\"python3\", \"examples/grid.py\"] }";
    sandbox.write(
        "grid.toml",
        format!("inputs = [\"chart.mmd\"]\noutputs = [\"out.bundle\"]\npreset = \"force\"\n{placer}"),
    );
    for file in ["orthopipe.toml", "grid.toml"] {
        has(&sandbox.ok(&format!("orthopipe run {file}")).stderr, &["groups are not drawn, because"]);
        let bundle = Bundle::decode(&sandbox.bytes("out.bundle")).unwrap();
        assert_eq!((bundle.get::<Annotations>().unwrap().nodes.len(), shapes_by_id(&bundle).len()), (4, 2));
        assert!(bundle.current(Kind::Nesting).is_none());
    }
}

#[test]
fn a_command_that_refuses_new_kinds_gets_none() {
    let sandbox = with_chart();
    with_rewriter(&sandbox, "assert {artifact['kind'] for artifact in view['artifacts']} == {'graph', 'annotations'}");
    has(&sandbox.ok("orthopipe run").stderr, &["shapes and other details are not drawn"]);
    with_rewriter(&sandbox, "sys.exit('broken')");
    sandbox.fails("orthopipe run", 1, &["rewrite", "broken"]);
}

#[test]
fn a_command_may_ask_for_a_detail_that_is_not_there() {
    let sandbox = Sandbox::new();
    let placer = r#"replace.place = { command = ["python3", "examples/grid.py"], reads = ["nesting"] }"#;
    sandbox.write("orthopipe.toml", format!("inputs = [\"examples/routes.csv\"]\npreset = \"force\"\n{placer}"));
    assert_eq!(sandbox.ok("orthopipe run").stderr, "");
}

#[test]
fn an_edit_of_the_graph_drops_a_detail_but_a_bad_edit_of_the_detail_is_an_error() {
    let sandbox = with_chart();
    let edit = |filter: &str| format!("orthopipe import chart.mmd --json | jq '{filter}' | orthopipe place --json");
    let ungroup = ".artifacts[0].payload |= (.groups = [] | .nodes[].group = null) | .artifacts[1].payload.groups = []";
    let ran = sandbox.ok(&edit(ungroup));
    has(&ran.stderr, &["the nesting artifact no longer fits", "frames has 1 entries"]);
    assert!(ran.stdout.contains("\"outlines\"") && !ran.stdout.contains("\"nesting\""));
    sandbox.fails(&edit(".artifacts[2].payload.frames[0].node = 99"), 1, &["there is no node 99"]);
}

#[test]
fn a_bundle_as_input_keeps_its_details() {
    let sandbox = with_chart();
    sandbox.ok("orthopipe draw chart.mmd -o drawn.bundle; orthopipe draw chart.mmd -o first.svg
        orthopipe draw drawn.bundle | cmp - first.svg");
}

#[test]
fn a_new_colour_or_new_text_of_the_same_size_reruns_no_layout_stage() {
    let sandbox = with_chart();
    sandbox.ok("orthopipe draw chart.mmd");
    for (edit, shown) in [("s/ffeeee/ddddff/", "#ddddff"), ("s/Pump 1/Pump 7/", "Pump 7")] {
        let again = sandbox.ok(&format!("sed -i '{edit}' chart.mmd; orthopipe draw chart.mmd --explain"));
        assert_eq!(again.stages("ran"), ["import", "render"]);
        has(&again.stdout, &[shown]);
    }
}

#[test]
fn inspect_and_diff_know_groups() {
    let sandbox = with_chart();
    let shown = sandbox.ok("orthopipe draw chart.mmd -o a.bundle; orthopipe inspect a.bundle").stdout;
    has(
        &shown,
        &["1 groups", "nesting, version 1", "1 nodes are frames, 1 with a title", "shapes (2)", "node_texts (1)"],
    );
    sandbox.write("chart.mmd", CHART.replace("[Plant]", "[Works]\n    start").replace("([Pump 1])", "[Pump 1]"));
    let compared = sandbox.ok("orthopipe draw chart.mmd -o b.bundle; orthopipe diff a.bundle b.bundle").stdout;
    let phrases =
        ["groups changed: 1", r#"group "plant" now reads "Works""#, r#"node "start" is now in group "plant""#];
    has(&compared, &phrases);
    assert!(
        compared.lines().any(|line| line.starts_with("details changed") && line.contains("outlines")),
        "{compared}"
    );
}

#[test]
fn flatten_leaves_no_frame_and_check_takes_either_form() {
    let sandbox = with_chart();
    let flat = sandbox.json("orthopipe draw chart.mmd --flatten --to elk | tee flat.json");
    let ids = flat["children"].as_array().unwrap().iter().map(|node| node["id"].as_str().unwrap());
    assert_eq!(Vec::from_iter(ids), ["start", "ask", "pump", "tank"]);
    sandbox.ok("orthopipe draw chart.mmd -o nested.json; orthopipe check flat.json nested.json --graph chart.mmd");
    sandbox.write("other.mmd", CHART.replace("[Plant]", "[Plant]\n    start"));
    sandbox.fails("orthopipe check nested.json --graph other.mmd", 1, &[r#"node "start" is not in group "plant""#]);
}

#[test]
fn check_and_metrics_read_the_frames_of_a_drawing_in_elk_json() {
    let sandbox = with_chart();
    sandbox.ok("orthopipe draw chart.mmd -o a.json; orthopipe draw chart.mmd -o a.bundle");
    assert_eq!(sandbox.json("orthopipe metrics a.json --json"), sandbox.json("orthopipe metrics a.bundle --json"));
    let stray = r#"jq '(.children[] | select(.id == "plant") | .children[0].x) -= 900' a.json | orthopipe check"#;
    sandbox.fails(stray, 1, &[r#""plant""#, "frame"]);
}

#[test]
fn a_router_that_mends_the_frames_is_cached_with_its_placement() {
    let sandbox = with_chart();
    let placer = r#"{ stage = "grid", command = ["python3", "examples/grid.py"], reads = ["nesting"] }"#;
    let others = ["connect", "order", "nudge"].map(|stage| format!(r#", {{ stage = "{stage}" }}"#)).concat();
    sandbox.write(
        "orthopipe.toml",
        format!("inputs = ['chart.mmd']\noutputs = ['out.bundle']\nstages = [{placer}{others}]"),
    );
    let (first, bytes) = (sandbox.ok("orthopipe run"), sandbox.bytes("out.bundle"));
    let again = sandbox.ok("orthopipe run --explain");
    assert_eq!((again.stages("ran"), sandbox.bytes("out.bundle")), (vec![], bytes.clone()));
    has(&again.stderr, &[&first.stderr]);
    let bundle = Bundle::decode(&bytes).unwrap();
    assert_eq!(bundle.current(Kind::Placement).unwrap().provenance().stage, "connect");
}
