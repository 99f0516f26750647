//! A scratch folder with a copy of the examples and a store of its own, in which tests run shell commands.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use serde_json::Value;

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_orthopipe");

/// A small graph, drawn by the preset whose stages are [`FORCE_STAGES`].
pub(crate) const DRAW: &str = "orthopipe draw examples/network.graphml --preset force";

pub(crate) const FORCE_STAGES: [&str; 9] =
    ["import", "place", "separate", "ports", "routing-graph", "route", "order", "nudge", "render"];

pub(crate) fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub(crate) struct Sandbox(tempfile::TempDir);

#[derive(Debug)]
pub(crate) struct Ran {
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Sandbox {
    pub(crate) fn new() -> Sandbox {
        let sandbox = Sandbox(tempfile::tempdir().unwrap());
        fs::create_dir(sandbox.path("examples")).unwrap();
        for entry in fs::read_dir(in_project("examples")).unwrap().map(Result::unwrap) {
            if entry.path().is_file() {
                fs::copy(entry.path(), sandbox.path("examples").join(entry.file_name())).unwrap();
            }
        }
        sandbox
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub(crate) fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    /// The files below `folder`, sorted.
    pub(crate) fn files(&self, folder: &str) -> Vec<String> {
        self.ok(&format!("[ ! -e {folder} ] || find {folder} -type f | LC_ALL=C sort"))
            .stdout
            .lines()
            .map(Into::into)
            .collect()
    }

    pub(crate) fn command(&self, program: &str) -> Command {
        let inherited = env::var_os("PATH").unwrap_or_default();
        let folders = [Path::new(BINARY).parent().unwrap().into()].into_iter().chain(env::split_paths(&inherited));
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).stdin(Stdio::null()).env("PATH", env::join_paths(folders).unwrap());
        command.env("ORTHOPIPE_CACHE", self.path("store")).env_remove("ORTHOPIPE_CACHE_LIMIT");
        command
    }

    /// Runs `script`, which stops at the first command that fails.
    pub(crate) fn run(&self, script: &str) -> Ran {
        let output = self.command("bash").args(["-e", "-o", "pipefail", "-c", script]).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert!(!stderr.contains("panicked"), "{script}\n{stderr}");
        Ran { status: output.status.code(), stdout, stderr }
    }

    #[track_caller]
    pub(crate) fn ok(&self, script: &str) -> Ran {
        let ran = self.run(script);
        assert_eq!(ran.status, Some(0), "{script}\n{}", ran.stderr);
        ran
    }

    #[track_caller]
    pub(crate) fn json(&self, script: &str) -> Value {
        serde_json::from_str(&self.ok(script).stdout).unwrap()
    }

    /// Asserts that `script` ends with `status` and a message that has all of `phrases`.
    #[track_caller]
    pub(crate) fn fails(&self, script: &str, status: i32, phrases: &[&str]) -> Ran {
        let ran = self.run(script);
        assert_eq!(ran.status, Some(status), "{script}\n{}", ran.stderr);
        has(&ran.stderr, phrases);
        ran
    }
}

impl Ran {
    /// The stages of which `--explain` says `verdict`.
    pub(crate) fn stages(&self, verdict: &str) -> Vec<&str> {
        let lines = self.stderr.lines().filter_map(|line| line.split_once(' '));
        lines.filter(|(_, rest)| rest.starts_with(verdict)).map(|(stage, _)| stage).collect()
    }
}

#[track_caller]
pub(crate) fn has(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "{phrase:?} is not in:\n{text}");
    }
}
