//! `draw --watch`.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crate::sandbox::{BINARY, Sandbox, has};

/// Only ends a test that would hang.
const PATIENCE: Duration = Duration::from_secs(120);

struct Watching(Child, Receiver<String>);

impl Watching {
    fn start(sandbox: &Sandbox, arguments: &str) -> Watching {
        let mut child = sandbox.command(BINARY).args(arguments.split(' ')).stderr(Stdio::piped()).spawn().unwrap();
        let (said, (sender, receiver)) = (BufReader::new(child.stderr.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || said.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
        Watching(child, receiver)
    }

    /// What it says until it waits again.
    fn turn(&self) -> String {
        let mut said = String::new();
        while !said.ends_with("waiting for changes") {
            said += &self.1.recv_timeout(PATIENCE).unwrap_or_else(|_| panic!("nothing follows {said:?}"));
        }
        said
    }
}

impl Drop for Watching {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
    }
}

#[test]
fn each_save_is_drawn_close_to_the_last_good_picture() {
    let sandbox = Sandbox::new();
    let graph = |more: &str| format!("graph {{ a -- b -- c -- d -- a; b -- e -- f -- c; {more} }}");
    sandbox.write("g.dot", graph(""));
    sandbox.write("c.toml", "");
    let watching = Watching::start(&sandbox, "draw g.dot -o g.svg --watch --constraints c.toml");
    has(&watching.turn(), &["drawn"]);
    let first = sandbox.text("g.svg");

    sandbox.write("g.dot", "graph { a -- ");
    has(&watching.turn(), &["g.dot:1:", "the last good output stays"]);
    assert_eq!(sandbox.text("g.svg"), first);

    sandbox.write("first.svg", first);
    sandbox.write("saved", graph("f -- new"));
    fs::rename(sandbox.path("g.dot"), sandbox.path("g.dot~")).unwrap();
    fs::rename(sandbox.path("saved"), sandbox.path("g.dot")).unwrap();
    has(&watching.turn(), &["drawn"]);
    sandbox.ok("orthopipe draw g.dot --previous first.svg | cmp - g.svg");

    sandbox.write("c.toml", "constraints = [{ pin = { node = 'new', at = [900, 0] } }]");
    has(&watching.turn(), &["drawn"]);
    has(&sandbox.text("g.svg"), &["data-id=\"new\" data-box=\"900 0 "]);
}

#[test]
fn watching_needs_files() {
    let sandbox = Sandbox::new();
    sandbox.fails("orthopipe draw examples/routes.csv --watch", 2, &["-o FILE"]);
    sandbox.fails("orthopipe draw nothing.dot -o g.svg --watch", 1, &["nothing.dot"]);
}
