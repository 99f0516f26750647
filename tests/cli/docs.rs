//! The commands in the README and the docs work. A block that is fenced as `sh no-run` is left out.

use std::fs;

use crate::sandbox::{Sandbox, in_project};

/// The page's `sh` blocks, as one script.
fn script(page: &str) -> String {
    let mut lines = page.lines();
    let mut script = String::new();
    while lines.any(|line| line.trim() == "```sh") {
        script.extend(lines.by_ref().take_while(|line| line.trim() != "```").flat_map(|line| [line, "\n"]));
    }
    script
}

#[test]
fn every_shell_block_runs() {
    let pages = ["", "docs"].into_iter().flat_map(|folder| fs::read_dir(in_project(folder)).unwrap());
    let pages =
        pages.map(|entry| entry.unwrap().path()).filter(|path| path.extension().is_some_and(|last| last == "md"));
    let scripts: Vec<_> = pages.map(|path| (script(&fs::read_to_string(&path).unwrap()), path)).collect();
    assert!(scripts.iter().any(|(script, _)| script.contains("orthopipe draw")));
    let failures = scripts.iter().filter_map(|(script, path)| {
        let ran = Sandbox::new().run(&format!("trap 'echo \"failed: $BASH_COMMAND\" >&2' ERR\n{script}"));
        (ran.status != Some(0)).then(|| format!("{}:\n{}", path.display(), ran.stderr))
    });
    let failures: String = failures.collect();
    assert!(failures.is_empty(), "{failures}");
}
