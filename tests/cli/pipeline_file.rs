//! `orthopipe run`.

use std::collections::BTreeMap;

use orthopipe::Preset;

use crate::sandbox::{DRAW, Sandbox, has};

const ONE_GRAPH: &str = "inputs = [\"examples/network.graphml\"]\npreset = \"force\"\n";

fn with_file(text: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("orthopipe.toml", text);
    sandbox
}

fn rows(sandbox: &Sandbox, file: &str) -> Vec<BTreeMap<String, String>> {
    csv::Reader::from_path(sandbox.path(file)).unwrap().deserialize().map(Result::unwrap).collect()
}

#[test]
fn a_printed_preset_draws_what_the_preset_does() {
    let sandbox = Sandbox::new();
    sandbox.ok("mkdir graphs; cp examples/floorplan.json graphs");
    for preset in Preset::ALL {
        sandbox.ok(&format!(
            "orthopipe preset {preset} > orthopipe.toml; orthopipe run
            orthopipe draw graphs/floorplan.json --preset {preset} --no-cache | cmp - out/floorplan.svg"
        ));
    }
}

#[test]
fn the_example_study_gives_a_drawing_and_a_row_for_each_combination() {
    let sandbox = Sandbox::new();
    sandbox.ok("orthopipe run examples/study.toml --out-dir study");
    let rows = rows(&sandbox, "study/out/metrics.csv");
    assert_eq!((rows.len(), sandbox.files("study/out").len()), (12, 13));
    let row = rows.iter().find(|row| row["name"] == "network" && row["variant"] == "force-delta-20").unwrap();
    let draw = format!("{DRAW} --seed 1 --delta 20");
    let metrics = sandbox.json(&format!(
        "{draw} | cmp - study/out/force-delta-20/network.svg; {draw} --to elk | orthopipe metrics --json"
    ));
    assert_eq!([&row["nodes"], &row["option_delta"], &row["delta"], &row["error"]], ["16", "20", "20", ""]);
    assert_eq!(row["bends"], metrics["bends"].to_string());
    assert!(row["seconds_nudge"].parse::<f64>().is_ok() && row["seconds_refine"].is_empty());
}

#[test]
fn variants_share_their_common_stages_even_without_a_store() {
    let placer = r#"replace.place.command = ["sh", "-c", "echo ran >> runs; python3 examples/grid.py"]"#;
    let sandbox = with_file(&format!(
        "{ONE_GRAPH}{placer}\noutputs = [\"out/{{variant}}.json\"]\n[sweep]\nnudge.delta = [8, 12, 16]\npasses = [3, 5]"
    ));
    sandbox.ok("orthopipe run --no-cache");
    assert_eq!((sandbox.text("runs"), sandbox.files("out").len()), ("ran\n".into(), 6));
    sandbox.ok("rm -r out; orthopipe run --variant nudge.delta-8-passes-5");
    assert_eq!(sandbox.files("out"), ["out/nudge.delta-8-passes-5.json"]);
}

#[test]
fn an_outside_stage_is_cached_until_its_script_changes() {
    let placer = r#"replace.place = { command = ["python3", "examples/grid.py"], reads = [] }"#;
    let sandbox = with_file(&format!("{ONE_GRAPH}{placer}\noutputs = [\"{{name}}.bundle\"]"));
    let second_box = r#"orthopipe run; orthopipe inspect network.bundle --json |
        jq '.artifacts[] | select(.provenance.stage == "place").payload.boxes[1].x'"#;
    let before = sandbox.json(second_box).as_i64().unwrap();
    assert_eq!(sandbox.ok("orthopipe run --explain").stages("ran"), [""; 0]);
    let edited = sandbox.ok("sed -i s/40_000/90_000/ examples/grid.py; orthopipe run --explain");
    has(&edited.stderr, &["place ran (examples/grid.py changed)"]);
    assert_eq!(sandbox.json(second_box), before + 50_000);
}

#[test]
fn what_an_outside_stage_does_wrong_is_an_error() {
    for (command, phrase) in [
        (r#"["no-such-program"]"#, "cannot run `no-such-program`"),
        (r#"["sh", "-c", "echo out of ideas >&2; exit 3"]"#, "out of ideas"),
        (r#"["echo", "hello"]"#, "not a bundle"),
        (r#"["jq", '.artifacts = [{kind: "placement", payload: {boxes: []}}]']"#, "boxes has 0 entries"),
        (r#"["cat"]"#, "separate expects the placement"),
    ] {
        with_file(&format!("{ONE_GRAPH}replace.place.command = {command}")).fails(
            "orthopipe run",
            1,
            &["network.graphml", phrase],
        );
    }
}

#[test]
fn a_drawing_that_fails_the_check_is_withheld() {
    let spoil = "orthopipe nudge --json | jq '.artifacts[-1].payload.boxes |= (.[1] = .[0])'";
    let sandbox = with_file(&format!(
        "{ONE_GRAPH}outputs = [\"net.svg\"]\nreplace.nudge.command = [\"sh\", \"-c\", \"{spoil}\"]"
    ));
    for _cold_and_cached in 0..2 {
        sandbox.fails("orthopipe run --keep kept", 1, &["fails the check", "node \"firewall\""]);
    }
    assert!(!sandbox.path("net.svg").exists());
    has(&sandbox.ok("orthopipe render kept/default/network/08-nudge.bundle").stderr, &["the drawing has faults"]);
}

#[test]
fn a_mistake_in_the_file_is_named_with_a_suggestion() {
    for (text, phrase) in [
        ("ouputs = []", "orthopipe.toml:2:1: unknown key `ouputs`; did you mean `outputs`?"),
        ("preset = \"froce\"", "did you mean `force`?"),
        ("[variants.a]\npresett = \"force\"", "orthopipe.toml:3:1: unknown key `presett`; did you mean `preset`?"),
        ("[[stages]]\nstage = \"plase\"", "stages[0]: unknown stage `plase`; did you mean `place`?"),
        ("[[stages]]\nstage = \"place\"\nsead = 1", "stages[0]: unknown key `sead`; did you mean `seed`?"),
        ("[[stages]]\nstage = \"place\"\nwith = \"forse\"", "did you mean `force`?"),
        ("[variants.a.options]\ndetla = 3", "variants.a.options: unknown option `detla`; did you mean `delta`?"),
        ("options.seed = 1.5", "option `seed` of place"),
        ("options.delta = -1", "option `delta`"),
        ("sweep.seed = 3", "sweep: `seed` needs a list"),
        ("outputs = [\"{nmae}.svg\"]", "did you mean `name`?"),
        ("outputs = [\"a.svg\"]\nsweep.seed = [1, 2]", "would both be written to a.svg"),
        ("metrics = \"examples/routes.csv\"", "would overwrite an input"),
        ("[[stages]]\nstage = \"place\"", "expects the drawing"),
        ("outputs = [", "orthopipe.toml:2:"),
    ] {
        with_file(&format!("inputs = [\"examples/*.csv\"]\n{text}")).fails("orthopipe run", 1, &[phrase]);
    }
    with_file("inputs = [\"*.gml\"]").fails("orthopipe run", 1, &["no file matches the input pattern `*.gml`"]);
}

#[test]
fn locked_names_the_first_stage_that_differs() {
    let sandbox = with_file(&format!("{ONE_GRAPH}outputs = [\"net.svg\"]"));
    sandbox.fails("orthopipe run --locked", 1, &["there is no orthopipe.lock"]);
    sandbox.ok("orthopipe run; orthopipe run --locked --no-cache; mkdir moved; cp -r examples orthopipe.* moved
        orthopipe run moved/orthopipe.toml --locked");
    let before = [sandbox.text("orthopipe.lock"), sandbox.text("net.svg")];
    sandbox.fails("orthopipe run --locked --set delta=13", 1, &["stage nudge differs", "drawing"]);
    sandbox.fails("orthopipe run --locked --set seed=1", 1, &["stage place differs", "placement"]);
    sandbox.fails("orthopipe run --locked --set theme=dark", 1, &["stage render differs"]);
    sandbox.fails("orthopipe run --locked --input examples/routes.csv", 1, &["has no such run"]);
    sandbox.fails("sed -i s/Mail/Post/ examples/network.graphml; orthopipe run --locked", 1, &["stage import differs"]);
    assert_eq!([sandbox.text("orthopipe.lock"), sandbox.text("net.svg")], before);
}

#[test]
fn the_table_keeps_failures_and_holds_no_formula() {
    let sandbox =
        with_file("inputs = [\"graphs/*\"]\nmetrics = \"table.csv\"\npreset = \"route\"\npositions = \"drawn\"");
    sandbox
        .ok("mkdir graphs drawn; cp examples/floorplan.json graphs/=1+1.json; cp examples/routes.csv graphs/@lost.csv
        cp graphs/=* drawn");
    sandbox.fails("orthopipe run", 1, &["1 of 2 inputs failed"]);
    let rows = rows(&sandbox, "table.csv");
    assert_eq!([&rows[0]["name"], &rows[0]["nodes"], &rows[1]["name"], &rows[1]["area"]], ["'=1+1", "8", "'@lost", ""]);
    has(&rows[1]["error"], &["no file called @lost.*"]);
}
