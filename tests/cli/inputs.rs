//! What a file asks of the pipeline, and the options that say what to read of it.

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, has};

const FIXED: &str = r#"{"id": "root", "layoutOptions": {"elk.algorithm": "fixed"},
  "children": [{"id": "a", "x": 310, "y": 5, "width": 50, "height": 30}, {"id": "b", "x": 20, "y": 200, "width": 70, "height": 30}],
  "edges": [{"id": "e", "sources": ["a"], "targets": ["b"]}]}"#;

fn corners(drawing: &Value) -> Value {
    drawing["children"].as_array().unwrap().iter().map(|node| json!([node["x"], node["y"]])).collect()
}

#[test]
fn the_default_presets_keep_the_boxes_of_a_file_that_asks_for_it() {
    let (sandbox, given) = (Sandbox::new(), json!([[310, 5], [20, 200]]));
    sandbox.write("fixed.json", FIXED);
    let piped =
        "orthopipe import fixed.json | orthopipe place | orthopipe refine | orthopipe connect | orthopipe order |
        orthopipe nudge | orthopipe render";
    let scheduled =
        ["auto", "auto", "fast", "best"].map(|preset| format!("orthopipe draw fixed.json --preset {preset}"));
    for script in scheduled.iter().map(String::as_str).chain([piped]) {
        assert_eq!(corners(&sandbox.json(&format!("{script} --to elk | tee out.json"))), given, "{script}");
        sandbox.ok("orthopipe check out.json --graph fixed.json --fixed");
    }
    for flags in ["--with planar", "--direction down", "--preset hybrid2"] {
        assert_ne!(corners(&sandbox.json(&format!("orthopipe draw fixed.json --to elk {flags}"))), given, "{flags}");
    }
    let moved = sandbox.json("sed -i s/310/410/ fixed.json; orthopipe draw fixed.json --to elk");
    assert_eq!(corners(&moved)[0], json!([410, 5]));
}

#[test]
fn the_planar_placer_ignores_a_named_or_implied_direction() {
    let sandbox = Sandbox::new();
    let edges = "a -> b -> c -> d -> e -> f -> a; b -> e";
    let drawn = |head: &str, flags: &str| {
        sandbox.write("ring.dot", format!("digraph {{ {head} {edges} }}"));
        corners(&sandbox.json(&format!("orthopipe draw ring.dot --to elk {flags}")))
    };
    let compact = drawn("layout=neato", "");
    for head in ["", "rankdir=LR", "rankdir=BT"] {
        assert_eq!(drawn(head, "--with planar"), compact, "{head}");
        assert_ne!(drawn(head, ""), compact, "{head}");
    }
}

#[test]
fn all_graphs_of_a_file_get_an_output_each() {
    let sandbox = Sandbox::new();
    sandbox.write("two.dot", r#"graph "../up" { first } graph { second }"#);
    let ran = sandbox.ok("orthopipe draw two.dot examples/routes.csv --graph all --out-dir out
        orthopipe draw --graph all -o piped/page.svg < two.dot");
    assert_eq!(ran.stderr, "");
    assert_eq!(sandbox.files("out"), ["out/routes.svg", "out/two-2.svg", "out/two-___up.svg"]);
    assert_eq!(sandbox.files("piped"), ["piped/page-2.svg", "piped/page-___up.svg"]);
    assert_eq!(sandbox.text("out/two-2.svg"), sandbox.ok("orthopipe draw two.dot --graph 2").stdout);
    has(&sandbox.text("out/two-___up.svg"), &[">first<"]);
    sandbox.fails("orthopipe draw two.dot --graph all", 2, &["several graphs need -o FILE or --out-dir DIR"]);
    sandbox.fails("echo 'graph { -- }' | orthopipe draw --graph all", 1, &["standard input:1:9"]);
}

#[test]
fn a_changed_image_is_not_served_from_the_store() {
    let sandbox = Sandbox::new();
    sandbox.write("study/net.dot", r#"graph { a [image="icons/a.svg"] }"#);
    sandbox.write("study/run.toml", "inputs = ['net.dot']\noutputs = ['net.svg']\noptions.image-folder = 'icons'");
    let draw = |colour: &str| {
        let icon = format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20" fill="{colour}"/>"#);
        sandbox.write("study/icons/a.svg", icon);
        sandbox.ok("orthopipe draw study/net.dot --image-folder study/icons --explain")
    };
    let (red, blue) = (draw("red"), draw("blue"));
    has(&red.stdout, &["data:image/svg+xml"]);
    assert_ne!(red.stdout, blue.stdout);
    assert_eq!(blue.stages("ran"), ["import", "render"]);
    assert_eq!(sandbox.ok("orthopipe run study/run.toml; cat study/net.svg").stdout, blue.stdout);
    sandbox.fails("orthopipe draw study/net.dot --image-folder icons", 2, &["icons is no folder"]);
}

#[test]
fn wrap_breaks_the_text_of_any_format() {
    let sandbox = Sandbox::new();
    sandbox.write("long.csv", "a name that is much too long for one line,b\n");
    let width =
        |flag| sandbox.json(&format!("orthopipe draw long.csv --to elk {flag}"))["children"][0]["width"].as_f64();
    assert!(width("--wrap 100") < Some(130.0) && width("") > Some(200.0));
}
