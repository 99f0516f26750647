//! Runs the outside readers. One that is missing fails the test where `CI` is `true`, and skips it elsewhere.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

/// A folder in which the readers run.
pub(crate) struct Bench(TempDir);

impl Bench {
    /// `None` if one of `probes`, each a command that succeeds where a reader is installed, does not.
    pub(crate) fn with(probes: &[&[&str]]) -> Option<Bench> {
        let bench = Bench(TempDir::new().unwrap());
        for probe in probes {
            if !bench.attempt(probe).is_ok_and(|output| output.status.success()) {
                assert!(std::env::var("CI").as_deref() != Ok("true"), "a reader is missing: {probe:?} fails");
                // Unlike `eprintln`, this is not captured.
                let message = format!("skipped, since a reader is missing: {probe:?} fails\n");
                std::io::stderr().write_all(message.as_bytes()).unwrap();
                return None;
            }
        }
        Some(bench)
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn save(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn attempt(&self, command: &[&str]) -> std::io::Result<Output> {
        Command::new(command[0]).args(&command[1..]).current_dir(self.0.path()).output()
    }

    /// The standard output and the standard error of `command`, which must succeed.
    pub(crate) fn run(&self, command: &[&str]) -> (String, String) {
        let output = self.attempt(command).unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert!(output.status.success(), "{command:?} failed:\n{stdout}\n{stderr}");
        (stdout, stderr)
    }

    pub(crate) fn json(&self, command: &[&str]) -> Value {
        serde_json::from_str(&self.run(command).0).unwrap()
    }

    /// The value of the JavaScript function body `script`, run in Chromium at the end of the page `html`.
    pub(crate) fn in_browser(&self, html: &str, script: &str) -> Value {
        let harness = format!(
            "<script>let result;
             try {{ result = (() => {{ {script} }})(); }} catch (error) {{ result = String(error.stack); }}
             document.body.replaceChildren('RESULT:' + encodeURIComponent(JSON.stringify(result)) + ':');</script>"
        );
        self.save("page.html", format!("{html}{harness}"));
        let profile = format!("--user-data-dir={}", self.path("profile").display());
        let page = format!("file://{}", self.path("page.html").display());
        let mut command = vec!["chromium", "--headless", "--disable-gpu", "--no-first-run", "--window-size=1200,800"];
        command.extend(["--disable-background-networking", "--disable-component-update", "--disable-sync", &profile]);
        // Chromium refuses to start as root with its sandbox.
        command.extend((self.run(&["id", "-u"]).0.trim() == "0").then_some("--no-sandbox"));
        command.extend(["--disable-quic", "--dump-dom", &page]);
        let (dom, _) = self.run(&command);
        let encoded = dom.rsplit("RESULT:").next().and_then(|rest| rest.split(':').next()).unwrap();
        let mut pieces = encoded.split('%');
        let mut bytes = pieces.next().unwrap().as_bytes().to_vec();
        for piece in pieces {
            bytes.push(u8::from_str_radix(&piece[..2], 16).unwrap());
            bytes.extend(piece[2..].bytes());
        }
        serde_json::from_slice(&bytes).unwrap()
    }
}

pub(crate) const CHROMIUM: &[&str] = &["chromium", "--version"];
pub(crate) const POPPLER: &[&str] = &["pdftotext", "-v"];
pub(crate) const XMLLINT: &[&str] = &["xmllint", "--version"];

/// All numbers in a JSON value, or in the strings inside it, in order.
pub(crate) fn numbers(value: &Value) -> Vec<f64> {
    match value {
        Value::Array(items) => items.iter().flat_map(numbers).collect(),
        Value::String(text) => text.split([',', ' ']).filter_map(|word| word.parse().ok()).collect(),
        _ => value.as_f64().into_iter().collect(),
    }
}

#[track_caller]
pub(crate) fn assert_near(found: &Value, expected: &[f64], tolerance: f64) {
    let found = numbers(found);
    let is_near = found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(is_near, "found {found:?}, expected {expected:?}");
}
