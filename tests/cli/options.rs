//! Options: their meaning across stages, their defaults, their help, and mistakes in them.

use std::collections::BTreeMap;

use orthopipe::{Error, Input, Pipeline, Preset};
use serde_json::{Value, json};

use crate::sandbox::{Sandbox, has};

/// The options of each stage that has made an artifact of the bundle that `script` prints.
fn options_by_stage(sandbox: &Sandbox, script: &str) -> Value {
    let filter = "[.artifacts[].provenance | {(.stage): .options}] | add";
    sandbox.json(&format!("{script} | orthopipe inspect --json | jq '{filter}'"))
}

#[test]
fn a_price_is_a_factor_unless_it_is_addressed_to_connect() {
    let sandbox = Sandbox::new();
    let draw = "orthopipe draw examples/routes.csv --until connect";
    let prices = |script: &str, stage: &str| {
        let options = &options_by_stage(&sandbox, script)[stage];
        json!([options["crossing-weight"], options["bend-weight"]])
    };
    let factors = format!("{draw} --crossing-weight 2 --set bend-weight=0.5");
    assert_eq!((prices(&factors, "refine"), prices(&factors, "connect")), (json!([2, 0.5]), json!([800, 75])));
    assert_eq!(prices(&format!("{draw} --set connect.bend-weight=2"), "connect"), json!([400, 2]));
    assert_eq!(prices(&format!("{draw} | orthopipe connect --bend-weight 2"), "connect"), json!([400, 2]));

    assert_eq!(prices(&format!("{draw} --crossing-weight 2000"), "refine"), json!([1000, 1]));
    sandbox.fails(&format!("{draw} --bend-weight -1"), 2, &["`bend-weight`", "not -1"]);

    let file = r#"inputs = ["examples/routes.csv"]
        outputs = ["{variant}.bundle"]
        variants.options.options.bend-weight = 2
        variants.swept.sweep.bend-weight = [3]
        variants.entry.replace.connect.bend-weight = 2"#;
    sandbox.write("orthopipe.toml", file);
    sandbox.ok("orthopipe run");
    for (variant, pixels) in [("options", 300), ("swept-bend-weight-3", 450), ("entry", 2)] {
        assert_eq!(prices(&format!("cat {variant}.bundle"), "connect"), json!([400, pixels]));
    }
    let diagram = Pipeline::default().set("bend-weight", 2).unwrap().draw(&Input::new("pair.csv", "a,b")).unwrap();
    sandbox.write("library.bundle", diagram.bundle().encode());
    assert_eq!(prices("cat library.bundle", "connect"), json!([400, 300]));
}

/// A new option that shares a name must share its type and default, or be converted as the prices of `connect` are.
#[test]
fn options_of_one_name_share_a_meaning() {
    let schema = Sandbox::new().json("orthopipe schema pipeline");
    let mut meanings = BTreeMap::new();
    for rule in schema["$defs"]["StageEntry"]["allOf"].as_array().unwrap() {
        let stage = rule["if"]["properties"]["stage"]["const"].as_str().unwrap();
        for (name, option) in rule["then"]["properties"].as_object().unwrap() {
            let default = match (stage, name.as_str()) {
                ("connect", "crossing-weight") => json!(option["default"].as_f64().unwrap() / 400.0),
                ("connect", "bend-weight") => json!(option["default"].as_f64().unwrap() / 150.0),
                _ => option["default"].clone(),
            };
            let meaning = [option["type"].clone(), option["oneOf"].clone(), default];
            assert_eq!(meanings.entry(name).or_insert(meaning.clone()), &meaning, "{name} of {stage}");
        }
    }
    assert!(meanings.len() > 25);
}

/// The flag of a line of `draw --help` with its default under `preset`, if it states one.
fn documented_default(line: &str, preset: Preset) -> Option<String> {
    let flag = line.split_whitespace().next()?;
    let mut values = line.split_once("[default: ")?.1.split_once(']')?.0.split("; ");
    let general = values.next()?;
    let mut special = values.filter_map(|value| value.split_once(" under "));
    let own = special.find(|(_, presets)| presets.split(", ").any(|name| name == preset.name()));
    Some(format!("{}={}", flag.trim_end_matches("[=<BOOL>]"), own.map_or(general, |(value, _)| value)))
}

#[test]
fn the_documented_defaults_change_nothing_under_any_preset() {
    let sandbox = Sandbox::new();
    let help = sandbox.ok("orthopipe draw --help").stdout;
    let lines =
        help.lines().skip_while(|line| !line.starts_with("Layout")).take_while(|line| !line.starts_with("Which"));
    for &preset in Preset::ALL {
        let flags = lines.clone().filter_map(|line| documented_default(line, preset));
        let flags: Vec<_> = flags.filter(|flag| !flag.starts_with("--preset")).collect();
        has(&flags.join(" "), &["--crossing-weight=1 ", "--bend-weight=1 ", "--delta=12", "--passes=", "--margin=12"]);
        let draw = format!("orthopipe draw examples/floorplan.json --preset {preset}");
        sandbox.ok(&format!(
            "{draw} -o plain.bundle; {draw} {} -o set.bundle; cmp plain.bundle set.bundle",
            flags.join(" ")
        ));
    }
}

#[test]
fn an_option_out_of_range_is_refused_before_any_stage_runs() {
    let sandbox = Sandbox::new();
    sandbox.write("orthopipe.toml", "inputs = [\"examples/routes.csv\"]\nsweep.delta = [12, -1]");
    sandbox.fails("orthopipe run", 1, &["orthopipe.toml", "`delta`"]);
    for (arguments, option) in [
        ("draw examples/routes.csv --delta -1", "`delta`"),
        ("draw examples/routes.csv --margin -1", "`margin`"),
        ("report examples/routes.csv --passes 1", "`passes`"),
        ("nudge absent.bundle --delta -1", "`delta`"),
    ] {
        sandbox.fails(&format!("orthopipe {arguments}"), 2, &[option]);
    }
    assert!(!sandbox.path("store").exists());
    let pipeline = Pipeline::default().set("passes", 1).unwrap().on_progress(|_| unreachable!("nothing runs"));
    assert!(matches!(pipeline.draw(&Input::new("pair.csv", "a,b")), Err(Error::Setting(_))));
}

#[test]
fn the_short_help_fits_a_screen_and_the_long_one_is_in_groups() {
    let sandbox = Sandbox::new();
    let brief = sandbox.ok("orthopipe draw -h").stdout;
    assert!(brief.lines().count() <= 24 && brief.lines().all(|line| line.len() <= 100), "{brief}");
    has(&brief, &["--output", "--to", "--preset", "--direction", "--delta", "--theme", "--help", "Example"]);
    let full = sandbox.ok("orthopipe draw --help").stdout;
    has(&full, &["\nReading:", "\nLayout", "\nThe picture:", "\nWhich stages run:", "\nThe store:"]);
    has(&full, &["`--set connect.bend-weight=N` is in pixels"]);
    has(&sandbox.ok("orthopipe help draw").stdout, &["The paper's Force"]);
}

#[test]
fn a_likely_mistake_gets_a_suggestion() {
    let sandbox = Sandbox::new();
    for (arguments, advice) in [
        ("draw examples/routes.csv out.svg", "did you mean `-o out.svg`?"),
        ("draw examples/routes.csv --format png", "did you mean '--to'?"),
        ("render --format=png", "did you mean '--to'?"),
        ("examples/routes.csv", "did you mean 'orthopipe draw examples/routes.csv'?"),
        ("-o x.svg examples/routes.csv", "did you mean 'orthopipe draw -o x.svg examples/routes.csv'?"),
        ("report examples/routes.csv out.html", "did you mean '-o out.html'?"),
        ("examples/study.toml", "did you mean 'orthopipe run examples/study.toml'?"),
    ] {
        sandbox.fails(&format!("orthopipe {arguments}"), 2, &[advice]);
    }
    for arguments in ["draw examples/routes.csv examples/services.dot", "inspect --format json"] {
        assert!(!sandbox.fails(&format!("orthopipe {arguments}"), 2, &[]).stderr.contains("did you mean"));
    }
}
