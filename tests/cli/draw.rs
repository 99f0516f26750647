//! `draw`: its outputs, its flags and batches.

use crate::sandbox::{DRAW, Sandbox, has};

const PIPE: &str = "orthopipe import examples/network.graphml | orthopipe place --with force | orthopipe separate |
    orthopipe ports | orthopipe routing-graph | orthopipe route | orthopipe order | orthopipe nudge";

#[test]
fn piped_scheduled_and_cached_runs_give_the_same_bytes() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!(
        "{PIPE} > piped.bundle; orthopipe render piped.bundle -o piped.svg
         {DRAW} -o first.svg; {DRAW} -o cached.svg; {DRAW} --no-cache > uncached.svg; {DRAW} -o drawn.bundle"
    ));
    has(&sandbox.text("piped.svg"), &["<svg", "Reading room"]);
    sandbox.ok("for run in first cached uncached; do cmp piped.svg $run.svg; done; cmp piped.bundle drawn.bundle");
}

#[test]
fn the_number_of_threads_changes_no_byte() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "mesh.csv",
        (0..150).map(|edge| format!("v{},v{}\n", edge % 70, (edge * edge + 1) % 67)).collect::<String>(),
    );
    sandbox.ok("for preset in auto force hybrid1 hybrid2; do
            for jobs in 1 2; do
                orthopipe draw mesh.csv examples/*.{json,dot} --preset $preset --no-cache --jobs $jobs --out-dir $jobs --to elk
            done
            diff -r 1 2
        done");
    assert_eq!(sandbox.files("1").len(), 4);
}

#[test]
fn the_extension_or_the_flag_picks_the_format() {
    let sandbox = Sandbox::new();
    sandbox
        .ok(&format!("{DRAW} -o a.JSON; {DRAW} -o b.txt --to elk; {DRAW} --to elk > c; cmp a.JSON b.txt; cmp b.txt c"));
    assert_eq!(sandbox.json("cat c")["children"].as_array().unwrap().len(), 16);
    sandbox.fails(&format!("{DRAW} -o net.sgv"), 2, &["`sgv`", "--to"]);
}

#[test]
fn a_flag_reaches_every_stage_that_has_it_and_an_override_only_one() {
    let sandbox = Sandbox::new();
    let seeds = sandbox.json(
        "orthopipe draw examples/routes.csv --seed 5 --set refine.seed=9 --effort fast --until refine |
         orthopipe inspect --json |
         jq '[.artifacts[].provenance | select(.options.seed) | {(.stage): [.options.seed, .options.effort]}] | add'",
    );
    assert_eq!(seeds, serde_json::json!({"place": [5, "fast"], "refine": [9, "fast"]}));
}

#[test]
fn settings_that_have_no_effect_or_no_sense_are_told() {
    let sandbox = Sandbox::new();
    has(&sandbox.ok(&format!("{DRAW} --clearance 3")).stderr, &["warning", "`clearance` is ignored"]);
    has(
        &sandbox.ok("orthopipe draw examples/floorplan.json --positions examples/floorplan.json").stderr,
        &["ignores --positions"],
    );
    sandbox.fails(&format!("{DRAW} --set detla=3"), 2, &["did you mean `delta`?"]);
    sandbox.fails(&format!("{DRAW} --set nugde.delta=3"), 2, &["did you mean `nudge`?"]);
    sandbox.fails(&format!("{DRAW} --delta wide"), 2, &["`delta`", "a number"]);
    sandbox.fails(&format!("{DRAW} --delta NaN"), 2, &["`delta`", "a number"]);
    sandbox.fails(&format!("{DRAW} --delta -4"), 2, &["`delta`"]);
    sandbox.fails(&format!("{DRAW} --seed -1"), 2, &["`seed`"]);
    sandbox.fails(&format!("{DRAW} --until connect"), 2, &["`connect` is not among the stages"]);
}

#[test]
fn one_bad_file_does_not_stop_the_others() {
    let sandbox = Sandbox::new();
    sandbox.write("broken.json", r#"{"id": "g", "children": ["#);
    let batch =
        "orthopipe draw examples/routes.csv broken.json absent.dot examples/services.dot --out-dir out --to elk";
    let ran = sandbox.fails(batch, 1, &["broken.json:1:", "absent.dot", "2 of 4 inputs failed"]);
    assert!(ran.stderr.find("broken.json") < ran.stderr.find("absent.dot"));
    assert_eq!(sandbox.files("out"), ["out/routes.json", "out/services.json"]);
}

#[test]
fn no_output_takes_the_place_of_an_input_or_of_another_output() {
    let sandbox = Sandbox::new();
    let before = sandbox.bytes("examples/circuit.json");
    sandbox.ok("ln -s examples link; cp examples/services.dot routes.dot");
    for target in ["-o examples/circuit.json", "-o link/../link/circuit.json", "--out-dir link --to elk"] {
        sandbox.fails(&format!("orthopipe draw examples/circuit.json {target}"), 2, &["would overwrite an input"]);
    }
    assert_eq!(sandbox.bytes("examples/circuit.json"), before);
    let clash = "orthopipe draw examples/routes.csv routes.dot --out-dir out";
    sandbox.fails(clash, 2, &["examples/routes.csv and routes.dot", "out/routes.svg"]);
    sandbox.fails("orthopipe draw examples/routes.csv routes.dot", 2, &["--out-dir"]);
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_failed_run_leaves_the_old_output_whole() {
    let sandbox = Sandbox::new();
    sandbox.write("out/net.svg", "old");
    sandbox.fails("orthopipe draw examples/routes.csv --preset route -o out/net.svg", 1, &["routes.csv", "position"]);
    sandbox.fails(
        &format!("trap '' XFSZ; ulimit -f 1; {DRAW} --no-cache -o out/net.svg"),
        1,
        &["cannot write out/net.svg"],
    );
    assert_eq!((sandbox.files("out").len(), sandbox.text("out/net.svg")), (1, "old".into()));
}

#[test]
fn an_output_keeps_its_link_and_its_permissions() {
    let sandbox = Sandbox::new();
    let script = format!("umask 022; touch real.svg; chmod 640 real.svg; ln -s real.svg link.svg
        {DRAW} -o link.svg; {DRAW} -o new.svg; {DRAW} -o /dev/stdout | cmp - real.svg; stat -c %A link.svg real.svg new.svg");
    assert_eq!(sandbox.ok(&script).stdout, "lrwxrwxrwx\n-rw-r-----\n-rw-r--r--\n");
}

#[test]
fn positions_come_from_a_file_or_from_a_folder() {
    let sandbox = Sandbox::new();
    let corners = "jq -c '[.children[] | [.id, .x, .y]]'";
    sandbox.ok("mkdir drawn; jq '.children[] |= (.x *= 2 | .y += 7)' examples/floorplan.json > drawn/floorplan.json");
    let expected = sandbox.json(&format!("{corners} drawn/floorplan.json"));
    for source in ["drawn/floorplan.json", "drawn"] {
        let draw = format!("orthopipe draw examples/floorplan.json --preset route --positions {source} --to elk");
        assert_eq!(sandbox.json(&format!("{draw} | {corners}")), expected);
    }
    sandbox.fails(
        "orthopipe draw examples/routes.csv --preset route --positions drawn",
        1,
        &["no file called routes.*"],
    );
}

#[test]
fn a_bundle_can_be_drawn_again_from_where_its_boxes_ended() {
    let sandbox = Sandbox::new();
    let boxes = "orthopipe inspect --json | jq '.artifacts[-1].payload.boxes'";
    sandbox.ok(&format!("{DRAW} -o first.bundle; orthopipe draw first.bundle --preset route -o second.bundle"));
    assert_eq!(sandbox.json(&format!("< first.bundle {boxes}")), sandbox.json(&format!("< second.bundle {boxes}")));
}

#[test]
fn an_output_that_comes_out_the_same_is_still_newer_for_make() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!(
        "{DRAW} -o out.svg; cp out.svg before.svg; touch -d 2001-01-01 out.svg; touch -d 2002-01-01 between
         {DRAW} -o out.svg; test out.svg -nt between; cmp out.svg before.svg
         tr a b < before.svg > out.svg; {DRAW} -o out.svg; cmp out.svg before.svg"
    ));
}
