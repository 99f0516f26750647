//! The published schemas are current, and what earlier releases wrote still opens.

use std::{env, fs};

use orthopipe::schemas::{Bundle, Hash, Kind};
use serde_json::Value;

use crate::sandbox::{Sandbox, has, in_project};

/// The fingerprint of each released version of each kind. Add a line for a new version; never change one.
const FINGERPRINTS: &[(&str, u32, &str)] = &[
    ("graph", 1, "59a5225a21fe8401"),
    ("annotations", 1, "50ee448417aeac02"),
    ("placement", 1, "098f78f3909de1ab"),
    ("ports", 1, "eeb0e65c74c84e0f"),
    ("routing-graph", 1, "8fd646828d630826"),
    ("paths", 1, "662b2a206b4828b9"),
    ("orders", 1, "f7b24a1d42f5f973"),
    ("drawing", 1, "31be6341cfb0121f"),
    ("nesting", 1, "28dd3939354f55f1"),
    ("rules", 1, "a7549c0ae5102843"),
    ("outlines", 1, "62b5b913b2ca0949"),
    ("styling", 1, "c501d67b72660fb8"),
    ("constraints", 1, "ce79107226589e25"),
    ("hints", 1, "6b2cb46b15c828e7"),
];

/// `schema` without its prose. The order of fields and variants stays, since the binary form depends on it.
fn structure(schema: &Value) -> Value {
    match schema {
        Value::Object(map) => {
            let kept = map.iter().filter(|(key, value)| !(*key == "description" && value.is_string()));
            kept.map(|(key, value)| (key.clone(), structure(value))).collect()
        }
        Value::Array(items) => items.iter().map(structure).collect(),
        other => other.clone(),
    }
}

#[test]
fn a_type_changes_only_with_its_version() {
    let fingerprints = Kind::ALL.iter().map(|kind| {
        (
            kind.name(),
            kind.version(),
            format!("{:.16}", Hash::of(structure(kind.schema().as_value()).to_string().as_bytes())),
        )
    });
    let unknown: Vec<_> =
        fingerprints.filter(|(name, version, hash)| !FINGERPRINTS.contains(&(name, *version, hash))).collect();
    assert!(unknown.is_empty(), "raise the version of these, keep the old one readable, and list them: {unknown:?}");
}

#[test]
fn the_schema_files_are_current() {
    let sandbox = Sandbox::new();
    for name in Kind::ALL.iter().map(|kind| kind.name()).chain(["bundle", "pipeline"]) {
        let (path, current) = (
            in_project(&format!("schemas/json/{name}.schema.json")),
            sandbox.ok(&format!("orthopipe schema {name}")).stdout,
        );
        if env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
            fs::write(&path, &current).unwrap();
        }
        assert!(
            fs::read_to_string(&path).is_ok_and(|file| file == current),
            "{name} is stale: test with INSTA_UPDATE=always"
        );
    }
}

#[test]
fn a_validator_accepts_what_we_write_and_refuses_stray_keys() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "validate.py",
        r#"
import json, subprocess, sys, tomllib
from jsonschema import Draft202012Validator

def is_valid(name: str, value: object) -> bool:
    return Draft202012Validator(json.loads(subprocess.check_output(["orthopipe", "schema", name]))).is_valid(value)

for artifact in json.load(sys.stdin)["artifacts"]:
    assert is_valid(artifact["kind"], artifact["payload"]), artifact["kind"]
    assert not is_valid(artifact["kind"], {**artifact["payload"], "stray": 1})
for file in ["examples/study.toml", "auto.toml"]:
    assert is_valid("pipeline", tomllib.load(open(file, "rb"))), file
assert not is_valid("pipeline", {"stages": [{"stage": "nudge", "detla": 3}]})
"#,
    );
    sandbox.ok("orthopipe preset > auto.toml
        orthopipe draw examples/circuit.json --preset force --until nudge | orthopipe inspect --json | python3 validate.py");
}

#[test]
fn bundles_of_version_1_open_as_they_were_written() {
    let folder = in_project("tests/cli/fixtures/v1");
    let mut kinds = Vec::new();
    for name in ["flow", "ports"] {
        let [binary, view] = ["bundle", "json"].map(|extension| folder.join(name).with_extension(extension));
        let bundle = Bundle::decode(&fs::read(&binary).unwrap()).unwrap();
        assert_eq!(bundle, Bundle::decode(&fs::read(view).unwrap()).unwrap(), "{name}");
        kinds.extend(bundle.envelopes().iter().map(|envelope| envelope.kind().name()));
        let script =
            format!("cp '{}' old; orthopipe nudge old | orthopipe check >&2; orthopipe render old", binary.display());
        has(&Sandbox::new().ok(&script).stdout, &["<svg", ">alpha<"]);
    }
    let detailed = Bundle::decode(&fs::read(in_project("tests/release_0_2/files/drawn.bundle")).unwrap()).unwrap();
    kinds.extend(detailed.envelopes().iter().map(|envelope| envelope.kind().name()));
    assert!(FINGERPRINTS.iter().all(|(name, version, _)| *version > 1 || kinds.contains(name)));
}
