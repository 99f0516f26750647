//! Pipes, terminals, help and threads.

use crate::sandbox::{DRAW, FORCE_STAGES, Sandbox, has};

/// `command` with a terminal for its output, which then comes out on standard error.
fn on_terminal(command: &str) -> String {
    format!("TERM=xterm script --quiet --return --command '{command}' /dev/null >&2")
}

fn with_outside_placer(sandbox: &Sandbox, before: &str) {
    let command = format!(r#"["sh", "-c", "{before}; exec python3 examples/grid.py"]"#);
    let file = format!("inputs = [\"examples/routes.csv\"]\npreset = \"force\"\nreplace.place.command = {command}");
    sandbox.write("orthopipe.toml", file);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{DRAW} -o net.bundle"));
    for arguments in ["draw examples/routes.csv", "nudge net.bundle", "inspect net.bundle", "metrics net.bundle", "man"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = sandbox.command("orthopipe").args(arguments.split(' ')).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()), "{arguments}");
    }
}

#[test]
fn a_failed_stage_gives_one_message_downstream() {
    let sandbox = Sandbox::new();
    let pipe = "orthopipe import absent.dot | orthopipe place | orthopipe separate | orthopipe ports | orthopipe render -o net.svg";
    let ran = sandbox.fails(pipe, 1, &["absent.dot", "did the command before this one fail?"]);
    assert_eq!(ran.stderr.lines().count(), 2);
    assert!(!sandbox.path("net.svg").exists());
}

#[test]
fn binary_is_never_written_to_a_terminal() {
    let sandbox = Sandbox::new();
    for arguments in
        ["import examples/routes.csv", "draw examples/routes.csv --until place", "draw examples/routes.csv --to png"]
    {
        sandbox.fails(&on_terminal(&format!("orthopipe {arguments}")), 2, &["not written to a terminal", "-o FILE"]);
    }
    has(&sandbox.ok(&on_terminal("orthopipe import examples/routes.csv --json")).stderr, &["Harbour"]);
    sandbox.fails(&on_terminal("orthopipe draw"), 2, &["there is no input"]);
}

#[test]
fn progress_shows_on_long_work_and_only_on_a_terminal() {
    let sandbox = Sandbox::new();
    with_outside_placer(&sandbox, "sleep 2");
    has(&sandbox.ok(&on_terminal("stty cols 80 rows 24; orthopipe run --no-cache")).stderr, &["routes.csv: place"]);
    assert_eq!(sandbox.ok("orthopipe run --no-cache").stderr, "");
}

#[test]
#[cfg(target_os = "linux")]
fn jobs_is_the_number_of_threads() {
    let sandbox = Sandbox::new();
    with_outside_placer(&sandbox, "echo threads: $(ls /proc/$PPID/task | wc -l) >&2");
    for jobs in [1, 3] {
        has(&sandbox.ok(&format!("orthopipe run --no-cache --jobs {jobs}")).stderr, &[&format!("threads: {jobs}\n")]);
    }
}

#[test]
fn every_subcommand_has_help_with_examples_a_man_page_and_completions() {
    let sandbox = Sandbox::new();
    let completions =
        sandbox.ok("orthopipe man --out-dir man; orthopipe completions bash | tee script; bash -n script").stdout;
    let tools =
        ["draw", "run", "check", "metrics", "inspect", "diff", "report", "cache", "preset", "refine", "connect"];
    for name in tools.iter().chain(&FORCE_STAGES) {
        has(
            &sandbox.ok(&format!("orthopipe {name} --help")).stdout,
            &["Examples:", &format!("Usage: orthopipe {name}")],
        );
        has(&sandbox.text(&format!("man/orthopipe-{name}.1")), &[".SH OPTIONS"]);
        has(&completions, &[&format!("orthopipe,{name})")]);
    }
    has(&sandbox.ok("orthopipe nudge --help").stdout, &["--delta <NUMBER>", "[default: 12]", "constrained"]);
    sandbox.fails("orthopipe darw", 2, &["'draw'"]);
    sandbox.fails("orthopipe order --delta 3", 2, &["--delta"]);
}
