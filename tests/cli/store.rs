//! Whatever happens to the store, the drawing is right.

use std::os::unix::process::CommandExt;
use std::time::Duration;
use std::{fs, thread};

use crate::sandbox::{BINARY, DRAW, FORCE_STAGES, Sandbox, has};

fn expected(sandbox: &Sandbox) -> String {
    sandbox.ok(&format!("{DRAW} --no-cache")).stdout
}

fn bytes_stored(sandbox: &Sandbox) -> usize {
    sandbox.files("store").iter().map(|file| sandbox.bytes(file).len()).sum()
}

#[test]
fn the_flag_comes_before_the_variable_and_that_before_the_users_folder() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{DRAW} --cache mine"));
    assert!(sandbox.path("mine/objects").exists() && !sandbox.path("store").exists());
    sandbox.ok(&format!("unset ORTHOPIPE_CACHE XDG_CACHE_HOME; HOME=$PWD/home {DRAW}"));
    assert!(sandbox.files("home").iter().any(|file| file.contains("/orthopipe/objects/")));
}

#[test]
fn any_damaged_entry_is_recomputed_with_a_warning() {
    let sandbox = Sandbox::new();
    let expected = sandbox.ok(DRAW).stdout;
    let entries = sandbox.files("store");
    let damages: [fn(&mut Vec<u8>); 3] =
        [|bytes| bytes.truncate(bytes.len() / 2), |bytes| *bytes.last_mut().unwrap() ^= 1, Vec::clear];
    for (entry, damage) in entries.iter().filter(|file| !file.contains("tally")).zip(damages.iter().cycle()) {
        let mut bytes = sandbox.bytes(entry);
        damage(&mut bytes);
        sandbox.write(entry, bytes);
        let ran = sandbox.ok(DRAW);
        has(&ran.stderr, &["warning", entry, "is damaged"]);
        assert_eq!(ran.stdout, expected);
    }
    assert_eq!(sandbox.ok(DRAW).stderr, "");
}

#[test]
fn an_entry_under_the_name_of_another_is_not_served() {
    let sandbox = Sandbox::new();
    let expected = sandbox.ok(DRAW).stdout;
    let results = sandbox.files("store/results");
    results[1..].iter().for_each(|entry| sandbox.write(entry, sandbox.bytes(&results[0])));
    let ran = sandbox.ok(DRAW);
    has(&ran.stderr, &["is damaged"]);
    assert_eq!(ran.stdout, expected);
}

#[test]
fn many_processes_share_a_store_while_it_is_collected_and_cleared() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!(
        "for run in $(seq 12); do {DRAW} --seed $((run % 3)) --cache-limit 200K -o $run.svg & pids+=($!); done
         orthopipe cache gc; orthopipe cache clear
         for pid in ${{pids[@]}}; do wait $pid; done
         for run in $(seq 12); do {DRAW} --seed $((run % 3)) --no-cache | cmp - $run.svg; done
         orthopipe cache verify"
    ));
}

#[test]
fn a_kill_at_any_moment_leaves_a_sound_store() {
    let sandbox = Sandbox::new();
    let expected = expected(&sandbox);
    for delay in 0..16 {
        let mut command = sandbox.command(BINARY);
        let mut child = command.args(DRAW.split(' ').skip(1)).args(["-o", "net.svg"]).spawn().unwrap();
        thread::sleep(Duration::from_micros(150 * delay * delay));
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(fs::read_to_string(sandbox.path("net.svg")).ok().is_none_or(|written| written == expected));
        let after = sandbox.ok(&format!("orthopipe cache verify > /dev/null; {DRAW}; rm -rf store net.svg"));
        assert_eq!((after.stdout == expected, after.stderr.as_str()), (true, ""));
    }
    // Passing the limit on file size kills the process in the middle of a write.
    assert_ne!(sandbox.run(&format!("ulimit -c 0 -f 1; {DRAW}")).status, Some(0));
    assert_eq!(sandbox.ok(&format!("orthopipe cache verify > /dev/null; {DRAW}")).stdout, expected);
}

#[test]
fn a_full_disk_costs_one_warning() {
    let sandbox = Sandbox::new();
    let ran = sandbox.ok(&format!("trap '' XFSZ; ulimit -f 1; {DRAW}"));
    assert_eq!((ran.stdout, ran.stderr.lines().count()), (expected(&sandbox), 1));
    has(&ran.stderr, &["warning: cannot write to the cache"]);
    assert!(sandbox.files("store").iter().all(|file| !file.contains("unfinished")));
    sandbox.ok("orthopipe cache verify");
    sandbox.fails(&format!("{DRAW} > /dev/full"), 1, &["cannot write standard output"]);
}

#[test]
fn a_read_only_store_is_still_read() {
    const NOBODY: u32 = 65534;
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{DRAW}; cp '{BINARY}' .; chmod -R a+rX .; chmod -R a-w store"));
    let mut command = sandbox.command(sandbox.path("orthopipe").to_str().unwrap());
    command.args(DRAW.split(' ').skip(1)).args(["--delta", "20", "--explain"]);
    if sandbox.ok("id -u").stdout.trim() == "0" {
        command.uid(NOBODY).gid(NOBODY);
    }
    let output = command.output().unwrap();
    sandbox.ok("chmod -R u+w store");
    has(&String::from_utf8_lossy(&output.stderr), &["order cached", "nudge ran", "warning: cannot write to the cache"]);
    assert!(output.status.success());
    assert_eq!(output.stdout, sandbox.ok(&format!("{DRAW} --delta 20 --no-cache")).stdout.as_bytes());
}

#[test]
fn verify_finds_damage_and_gc_removes_it() {
    let sandbox = Sandbox::new();
    sandbox.ok(DRAW);
    let entries = sandbox.files("store").len() - 1;
    has(&sandbox.ok("orthopipe cache info").stdout, &["/store\n", &format!("entries  {entries}\n"), "limit    1 GiB"]);
    let victim = sandbox.files("store/objects").remove(0);
    sandbox.write(&victim, "rubbish");
    sandbox.fails("orthopipe cache verify", 1, &[&victim]);
    has(&sandbox.ok("orthopipe cache gc; orthopipe cache verify").stdout, &["removed 1 entries", "sound"]);
}

#[test]
fn only_files_of_the_store_are_removed() {
    let sandbox = Sandbox::new();
    sandbox.ok(DRAW);
    let hash_named = format!("store/objects/ab/{}", "ab".repeat(32));
    let foreign = ["store/notes.txt", "store/objects/ab/ab.orthopipe", &hash_named, "store/results/thesis.tex"];
    foreign.iter().for_each(|file| sandbox.write(file, "mine"));
    sandbox.ok("orthopipe cache gc --cache-limit 0");
    assert_eq!(sandbox.files("store"), foreign);
    sandbox.ok(&format!("{DRAW}; orthopipe cache clear"));
    assert_eq!(sandbox.files("store"), foreign);
}

#[test]
fn the_store_keeps_to_its_limit_and_forgets_what_was_used_longest_ago() {
    let sandbox = Sandbox::new();
    let draw = |flags: &str| sandbox.ok(&format!("ORTHOPIPE_CACHE_LIMIT=500K {DRAW} --explain {flags}"));
    draw("");
    for seed in 1..=14 {
        draw(&format!("--seed {seed}"));
        assert!(bytes_stored(&sandbox) <= 500 << 10);
        assert_eq!(draw("").stages("cached"), FORCE_STAGES);
    }
    has(&draw("--seed 1").stderr, &["place ran"]);
}
