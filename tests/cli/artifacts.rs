//! Bundles: the JSON view, edits, damage, and stages that are run again.

use orthopipe::schemas::Bundle;

use crate::sandbox::{DRAW, Sandbox, has};

/// A sandbox with `kept/01-import.bundle` to `kept/08-nudge.bundle`.
fn with_bundles() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{DRAW} --keep kept"));
    sandbox
}

/// The bundle after `stage`, as JSON, with `filter` applied to the payload of its last artifact of `kind`.
fn edited(stage: &str, kind: &str, filter: &str) -> String {
    let position = format!(r#"[.artifacts[].kind] | rindex("{kind}")"#);
    format!(
        "orthopipe inspect kept/*-{stage}.bundle --json | jq '({position}) as $at | .artifacts[$at].payload |= ({filter})'"
    )
}

#[test]
fn the_json_view_is_lossless_even_through_jq() {
    let sandbox = with_bundles();
    for bundle in sandbox.files("kept") {
        let view = sandbox.ok(&format!("orthopipe inspect {bundle} --json | jq --sort-keys .")).stdout;
        assert_eq!(Bundle::decode(view.as_bytes()).unwrap().encode(), sandbox.bytes(&bundle), "{bundle}");
    }
    sandbox.ok(
        "orthopipe order kept/06-route.bundle -o order.json; orthopipe nudge order.json | cmp - kept/08-nudge.bundle",
    );
}

#[test]
fn a_moved_box_is_rehashed_and_reaches_the_next_stage() {
    let sandbox = with_bundles();
    sandbox
        .ok(&format!("{} | orthopipe ports > moved.bundle", edited("separate", "placement", ".boxes[0].x = -900000")));
    let [before, after] =
        ["kept/04-ports.bundle", "moved.bundle"].map(|file| sandbox.json(&format!("orthopipe inspect {file} --json")));
    let [.., placement, ports] = &after["artifacts"].as_array().unwrap()[..] else { panic!("{after}") };
    let [.., unmoved, _] = &before["artifacts"].as_array().unwrap()[..] else { panic!("{before}") };
    assert_ne!(placement["hash"], unmoved["hash"]);
    assert_eq!(ports["provenance"]["inputs"]["placement"], placement["hash"]);
    assert_eq!(ports["payload"]["ends"][0][0]["side"], "east");
    has(&sandbox.ok("orthopipe inspect moved.bundle").stdout, &["separate, then edited"]);
}

#[test]
fn a_port_put_on_another_side_is_routed_from_there() {
    let sandbox = with_bundles();
    for (side, rises) in [("north", true), ("south", false)] {
        let edit = edited("ports", "ports", &format!(r#".ends[0][0] = {{side: "{side}", offset: 9000}}"#));
        sandbox.ok(&format!(
            "{edit} | orthopipe routing-graph | orthopipe route | orthopipe order | orthopipe nudge > new.bundle"
        ));
        let route = sandbox.json("orthopipe check new.bundle >&2; orthopipe inspect new.bundle --json | jq '.artifacts[-1].payload.routes[0]'");
        assert_eq!(route[0]["x"], route[1]["x"]);
        assert_eq!(route[1]["y"].as_i64() < route[0]["y"].as_i64(), rises);
    }
}

#[test]
fn a_bad_edit_is_an_error_that_names_the_place() {
    let sandbox = with_bundles();
    for (stage, kind, filter, next, phrase) in [
        ("import", "graph", ".edges[2].target.node = 99", "place", "edges[2]: there is no node 99"),
        ("import", "graph", ".edges[0].source.port = 0", "place", "edges[0]: there is no port 0"),
        ("import", "graph", ".nodes[1].size.width = 0", "place", "nodes[1]: width and height must be positive"),
        ("import", "graph", ".groups = [1, 0]", "place", "lies inside itself"),
        ("import", "graph", ".edges += [.edges[0]]", "place", "edges has 20 entries, but the graph has 21 edges"),
        ("place", "placement", "del(.boxes[0])", "separate", "boxes has 15 entries, but the graph has 16 nodes"),
        ("place", "placement", ".boxes[3].x = 0.5", "separate", ".payload.boxes[3].x"),
        ("place", "placement", ".boxes[3].x = 900000000000000", "separate", "boxes[3]: 900000000000000 is beyond"),
        ("place", "placement", ".boxes[3].width = 1", "separate", "boxes[3]: it is smaller than its node"),
        ("place", "placement", ".boxes[3].left = 1", "separate", "unknown field `left`"),
        ("ports", "placement", ".boxes[1] += (.boxes[0] | {x, y})", "routing-graph", "\"firewall\""),
        ("ports", "ports", r#".ends[0][1].side = "up""#, "routing-graph", "unknown variant `up`"),
        ("ports", "ports", ".ends[4][1].offset = -1", "routing-graph", "ends[4]: the offset -1 is off its side"),
        ("routing-graph", "routing-graph", ".links[0][0] = 70000", "route", "links[0]: there is no vertex 70000"),
        ("routing-graph", "routing-graph", ".links = []", "route", "edge \""),
        ("route", "paths", ".routes[0] = [{x: 0, y: 0}, {x: 5, y: 9}]", "order", "edge \""),
        ("order", "orders", ".ranks[5] += [0]", "nudge", "ranks[5]: it has"),
        ("nudge", "drawing", ".boxes[0].height = -1", "render", "boxes[0]: the size"),
    ] {
        let ran = sandbox.fails(&format!("{} | orthopipe {next}", edited(stage, kind, filter)), 1, &[phrase]);
        assert_eq!(ran.stdout, "");
    }
}

#[test]
fn no_edit_of_a_number_makes_a_stage_panic() {
    let sandbox = with_bundles();
    let mut random = fastrand::Rng::with_seed(1);
    let steps = [
        ("separate", "placement", "ports"),
        ("ports", "ports", "routing-graph"),
        ("ports", "placement", "routing-graph"),
        ("routing-graph", "routing-graph", "route"),
        ("route", "paths", "order"),
        ("order", "paths", "nudge"),
        ("order", "placement", "nudge"),
        ("order", "orders", "nudge"),
        ("nudge", "drawing", "check"),
    ];
    for (stage, kind, next) in steps.into_iter().cycle().take(45) {
        let (which, value) =
            (random.u32(..100_000), random.choice(["0", "1", ". + 1", ". + 30000", "9999999999999"]).unwrap());
        let filter = format!(
            "[paths(numbers)] as $all | $all[{which} % ($all | length)] as $one | setpath($one; getpath($one) | {value})"
        );
        let ran = sandbox.run(&format!("{} | orthopipe {next} > /dev/null", edited(stage, kind, &filter)));
        assert!(matches!(ran.status, Some(0 | 1)), "{stage} {filter}: {ran:?}");
    }
}

#[test]
fn every_cut_and_every_flipped_byte_is_noticed() {
    let sandbox = with_bundles();
    let bytes = sandbox.bytes("kept/02-place.bundle");
    for position in 0..bytes.len() {
        let mut flipped = bytes.clone();
        flipped[position] ^= 0x10;
        assert!(Bundle::decode(&flipped).is_err() && Bundle::decode(&bytes[..position]).is_err(), "at {position}");
    }
    sandbox.fails("head -c 500 kept/02-place.bundle | orthopipe separate", 1, &["standard input", "truncated"]);
}

#[test]
fn the_wrong_kind_or_version_says_what_was_expected() {
    let sandbox = with_bundles();
    sandbox.fails("orthopipe nudge kept/06-route.bundle", 1, &["expects the orders artifact", "`orthopipe order`"]);
    sandbox.fails("orthopipe order kept/02-place.bundle", 1, &["paths", "`orthopipe route` or `orthopipe connect`"]);
    sandbox.fails("orthopipe metrics kept/02-place.bundle", 1, &["drawing", "`orthopipe nudge`"]);
    sandbox.fails("orthopipe place examples/network.graphml", 1, &["expected a bundle", "`orthopipe import`"]);
    let view = "orthopipe inspect kept/01-import.bundle --json";
    let newer = format!("{view} | jq '.artifacts[0] |= (.version = 2 | .payload = [])' | orthopipe place");
    sandbox.fails(&newer, 1, &["graph artifact has version 2", "reads version 1"]);
    sandbox.fails(&format!("{view} | jq '.orthopipe = 7' | orthopipe place"), 1, &["format version 7"]);
    let newer = r#"LC_ALL=C sed 's/"version":1/"version":3/' kept/01-import.bundle | orthopipe inspect"#;
    sandbox.fails(newer, 1, &["graph artifact has version 3"]);
}

#[test]
fn running_a_stage_again_drops_what_was_built_on_its_old_result() {
    let sandbox = with_bundles();
    sandbox.ok("orthopipe place kept/08-nudge.bundle --with force --seed 3 > again.bundle
        orthopipe place kept/01-import.bundle --with force --seed 3 | cmp - again.bundle
        orthopipe nudge kept/08-nudge.bundle | cmp - kept/08-nudge.bundle");
    sandbox.fails("orthopipe check again.bundle", 1, &["expects the drawing"]);
}

#[test]
fn routes_of_boxes_that_have_moved_can_be_mended_but_not_used() {
    let sandbox = with_bundles();
    let collide = edited("route", "placement", ".boxes[1].x = .boxes[0].x + 5000 | .boxes[1].y = .boxes[0].y");
    sandbox.ok(&format!("{collide} | orthopipe separate > apart.bundle"));
    sandbox.fails("orthopipe order apart.bundle", 1, &["paths", "outdated"]);
    let read =
        sandbox.json("orthopipe connect apart.bundle --keep --json | jq '.artifacts[-1].provenance.inputs | keys'");
    assert_eq!(read, serde_json::json!(["graph", "paths", "placement"]));
    let late_edit = sandbox.ok(&format!("{} | orthopipe render", edited("nudge", "placement", ".boxes[0].x += 1")));
    has(&late_edit.stderr, &["the placement was edited after the drawing"]);
}
