//! Every subcommand, flag, value and pipeline-file key, and the files that the release stored.

use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::{fs, str};

use orthopipe::schemas::Bundle;
use tempfile::TempDir;

/// A scratch copy of the folder `files`.
fn files() -> TempDir {
    let folder = TempDir::new().unwrap();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/release_0_1/files")).unwrap() {
        let entry = entry.unwrap();
        fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
    }
    folder
}

fn attempt(folder: &TempDir, arguments: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_orthopipe"));
    command.args(arguments.split(' ')).current_dir(folder).stdin(Stdio::null());
    command.env("ORTHOPIPE_CACHE", folder.path().join("store")).env("ORTHOPIPE_CACHE_LIMIT", "50M").output().unwrap()
}

#[track_caller]
fn run(folder: &TempDir, arguments: &str) -> Vec<u8> {
    let output = attempt(folder, arguments);
    assert!(output.status.success(), "orthopipe {arguments}\n{}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

#[test]
fn every_subcommand_flag_and_value_is_accepted() {
    let folder = files();
    let is_built = |line: &&str| cfg!(feature = "raster") || !line.contains("png") && !line.contains("pdf");
    for line in include_str!("commands.txt").lines().filter(is_built) {
        run(&folder, line);
    }
    assert_eq!(
        ["draw absent.dot", "draw net.json --no-such-flag"].map(|line| attempt(&folder, line).status.code()),
        [Some(1), Some(2)]
    );
}

#[test]
fn a_stored_bundle_opens_whole() {
    let folder = files();
    let [binary, view] = ["drawn.bundle", "drawn.json"].map(|name| fs::read(folder.path().join(name)).unwrap());
    let bundle = Bundle::decode(&binary).unwrap();
    assert_eq!(Bundle::decode(&view).as_ref(), Ok(&bundle));
    assert_eq!(Bundle::decode(&run(&folder, "inspect drawn.bundle --json")).as_ref(), Ok(&bundle));
    assert_eq!(bundle.envelopes().len(), 9);
    let metrics: serde_json::Value = serde_json::from_slice(&run(&folder, "metrics drawn.bundle --json")).unwrap();
    for name in ["crossings", "bends", "length", "variance", "area", "aspect", "delta", "growth"] {
        assert!(metrics[name].is_number(), "{name}");
    }
}

#[test]
fn a_stored_pipeline_file_runs() {
    let folder = files();
    run(&folder, "run study.toml");
    let table = fs::read_to_string(folder.path().join("out/metrics.csv")).unwrap();
    let head: Vec<_> = table.lines().next().unwrap().split(',').collect();
    for column in
        ["name", "variant", "nodes", "edges", "crossings", "seconds", "seconds_nudge", "option_delta", "error"]
    {
        assert!(head.contains(&column), "{column}");
    }
    assert_eq!(table.lines().count(), 1 + 8);
    for file in ["listed-delta-12/net.svg", "outside-delta-20/net.json", "swept-delta-12-place.seed-2/net.bundle"] {
        assert!(folder.path().join("out").join(file).is_file(), "{file}");
    }
    run(&folder, "run study.toml --locked");
}

/// A better layout is no break, so the stages behind `import` may differ from the lock file; but it must be understood.
#[test]
fn a_stored_lock_file_is_compared() {
    let folder = files();
    run(&folder, "run locked.toml --locked --until import");
    let whole = attempt(&folder, "run locked.toml --locked");
    let said = str::from_utf8(&whole.stderr).unwrap();
    assert!(whole.status.success() || said.contains("differs from the lock file"), "{said}");
}
