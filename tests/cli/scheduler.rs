//! Only what depends on a change runs again.

use crate::sandbox::{DRAW, FORCE_STAGES, Ran, Sandbox, has};

fn explain(sandbox: &Sandbox, flags: &str) -> Ran {
    sandbox.ok(&format!("{DRAW} --explain {flags}"))
}

fn warmed() -> Sandbox {
    let sandbox = Sandbox::new();
    assert_eq!(explain(&sandbox, "").stages("ran"), FORCE_STAGES);
    sandbox
}

#[test]
fn a_second_run_executes_nothing_even_after_a_touch() {
    let sandbox = warmed();
    sandbox.ok("touch -d tomorrow examples/network.graphml");
    let again = explain(&sandbox, "");
    assert_eq!(again.stages("cached (nothing changed)"), FORCE_STAGES);
    assert!(again.stderr.lines().all(|line| line.ends_with(" ms")), "{}", again.stderr);
}

#[test]
fn an_option_reruns_its_stage_and_those_behind_it() {
    let sandbox = warmed();
    let wider = explain(&sandbox, "--delta 20");
    assert_eq!(wider.stages("ran"), ["nudge", "render"]);
    has(&wider.stderr, &["nudge ran (option delta changed from 12 to 20)", "render ran (input drawing changed)"]);
    assert_eq!(explain(&sandbox, "--delta 20 --theme dark").stages("ran"), ["render"]);
    assert_eq!(explain(&sandbox, "--delta 12.0").stages("cached"), FORCE_STAGES);
}

#[test]
fn new_text_in_the_same_box_reruns_import_and_render_alone() {
    let sandbox = warmed();
    sandbox.ok("sed -i 's/Lab 2/Lab 7/' examples/network.graphml");
    let relabelled = explain(&sandbox, "");
    assert_eq!(relabelled.stages("ran"), ["import", "render"]);
    has(&relabelled.stdout, &["Lab 7"]);
}

#[test]
fn a_rerun_stops_where_an_output_hashes_as_before() {
    let sandbox = warmed();
    sandbox.ok("echo '<!-- a remark -->' >> examples/network.graphml");
    assert_eq!(explain(&sandbox, "").stages("ran"), ["import"]);
    assert_eq!(explain(&sandbox, "--force route --force place").stages("ran (forced)"), ["place", "route"]);
    assert_eq!(explain(&sandbox, "--force route").stages("ran"), ["route"]);
}

#[test]
fn a_dry_run_foresees_and_writes_nothing() {
    let sandbox = Sandbox::new();
    assert_eq!(explain(&sandbox, "--dry-run").stages("would run"), ["import", "place"]);
    assert!(!sandbox.path("store").exists());

    explain(&sandbox, "");
    let stored = sandbox.files("store");
    let dry = sandbox.ok(&format!("{DRAW} --dry-run --delta 20 -o net.svg --keep kept"));
    assert_eq!((dry.stages("cached"), dry.stages("would run")), (FORCE_STAGES[..7].into(), vec!["nudge"]));
    assert_eq!(dry.stages("may run"), ["render"]);
    assert_eq!(sandbox.files("store"), stored);
    assert!(!sandbox.path("net.svg").exists() && !sandbox.path("kept").exists());
}

#[test]
fn without_the_cache_the_store_is_neither_read_nor_written() {
    let sandbox = Sandbox::new();
    explain(&sandbox, "--no-cache");
    assert!(!sandbox.path("store").exists());
    explain(&sandbox, "");
    assert_eq!(explain(&sandbox, "--no-cache").stages("ran"), FORCE_STAGES);
}

#[test]
fn a_run_can_stop_early_and_keep_every_bundle() {
    let sandbox = Sandbox::new();
    assert_eq!(explain(&sandbox, "--until ports -o ports.bundle").stages("ran"), FORCE_STAGES[..4]);
    explain(&sandbox, "--keep kept -o net.svg");
    let names: Vec<_> =
        FORCE_STAGES[..8].iter().zip(1..).map(|(stage, at)| format!("kept/0{at}-{stage}.bundle")).collect();
    assert_eq!(sandbox.files("kept"), names);
    sandbox.ok("cmp ports.bundle kept/04-ports.bundle
        orthopipe nudge kept/07-order.bundle | orthopipe render | cmp - net.svg");
    sandbox.ok(&format!("{DRAW} --until ports -o ports.svg; orthopipe render ports.bundle | cmp - ports.svg"));
}

#[test]
fn warnings_are_replayed_with_the_names_of_the_input_at_hand() {
    let sandbox = Sandbox::new();
    let graph = |edge: &str| {
        format!(
            r#"{{"id": "g", "children": [{{"id": "a", "x": 0, "y": 0, "width": 40, "height": 40}},
            {{"id": "b", "x": 200, "y": 150, "width": 40, "height": 40}}],
            "edges": [{{"id": "{edge}", "sources": ["a"], "targets": ["b"],
            "sections": [{{"startPoint": {{"x": 40, "y": 20}}, "endPoint": {{"x": 200, "y": 170}}}}]}}]}}"#
        )
    };
    let draw = "orthopipe draw slanted.json --preset hybrid2 --explain";
    sandbox.write("slanted.json", graph("first"));
    has(&sandbox.ok(draw).stderr, &["connect ran", "warning: slanted.json:", "edge \"first\""]);
    sandbox.write("slanted.json", graph("second"));
    has(&sandbox.ok(draw).stderr, &["connect cached", "warning: slanted.json:", "edge \"second\""]);
}
