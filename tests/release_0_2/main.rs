//! A program written against what release 0.2.0 has added, with files that this release wrote.
//!
//! Nothing in this folder is ever edited: if it no longer compiles or passes, the change breaks a promise of
//! `CONTRIBUTING.md`. It pins names, types and meanings, and no coordinates that a layout stage chooses.
#![allow(deprecated, reason = "what is deprecated must keep working too")]

use std::sync::{Arc, Mutex};

use orthopipe::schemas::{Bundle, Constraints, Hints, Nesting, Outlines, Rules, Styling};
use orthopipe::{Cancel, Diagram, Error, Input, Notice, OutputFormat, Pipeline, Progress, Workpiece};

const BUNDLE: &[u8] = include_bytes!("files/drawn.bundle");

fn shop() -> Input {
    Input::new("shop.dot", include_str!("files/shop.dot"))
}

#[test]
fn a_stored_bundle_opens_whole() {
    let bundle = Bundle::decode(BUNDLE).unwrap();
    assert_eq!(Bundle::decode(include_bytes!("files/drawn-bundle.json")).as_ref(), Ok(&bundle));
    assert_eq!(bundle.get::<Nesting>().unwrap().frames.len(), 1);
    assert_eq!(bundle.get::<Outlines>().unwrap().shapes.len(), 3);
    assert_eq!(bundle.get::<Hints>().unwrap().boxes.len(), 6);
    assert!(bundle.get::<Constraints>().unwrap().has_pins());
    assert!(bundle.get::<Rules>().unwrap().gaps.boxes.is_some());
    assert_ne!(bundle.get::<Styling>().unwrap(), &Styling::default());
    let diagram: Diagram = Workpiece::from(bundle).checked().unwrap();
    assert!(String::from_utf8(diagram.render(OutputFormat::Svg).unwrap()).unwrap().contains(">Store<"));
}

#[test]
fn stored_drawings_serve_as_previous_ones() {
    let stored = [BUNDLE, include_bytes!("files/drawn.svg"), include_bytes!("files/drawn.json")];
    for previous in stored {
        let input = shop().with_previous(Input::new("previous", previous));
        let work = Pipeline::default().until("import").unwrap().run(&input).unwrap();
        assert!(!work.bundle().get::<Hints>().unwrap().boxes.is_empty());
    }
}

#[test]
fn a_run_can_be_split_followed_and_cancelled() -> Result<(), Error> {
    let heard = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&heard);
    let listener = move |Progress { stage, done, total, .. }: Progress<'_>| {
        log.lock().unwrap().push((stage.to_owned(), done <= total));
    };
    let placed: Workpiece = Pipeline::default().on_progress(listener).until("refine")?.run(&shop())?;
    assert!(heard.lock().unwrap().contains(&("place".into(), true)));

    let rest = Pipeline::default().after("refine")?;
    rest.check_options()?;
    assert!(rest.stages().any(|stage| stage == "nudge"));
    let finished = rest.resume(placed.bundle())?;
    let review = finished.review()?;
    assert!(review.faults.is_empty() && review.concessions.is_empty());
    let reopened = Workpiece::open(&Input::new("drawn.json", finished.render(OutputFormat::Elk)?))?;
    assert_eq!(reopened.metrics()?.bends, finished.metrics()?.bends);
    let diagram = finished.checked()?;
    assert!(diagram.nesting().is_some() && diagram.notices().is_empty() && diagram.concessions().is_empty());
    assert!(diagram.render_warnings(OutputFormat::Svg).is_empty());
    assert_eq!(Pipeline::of_stages(["import", "place"])?.graphs(&shop())?.len(), 1);

    let warned = Pipeline::default().set("pin", ["nobody"])?.run(&shop())?;
    let Notice { stage, text, subjects, .. } = &warned.notices()[0];
    assert!(stage == "import" && text.contains("nobody") && subjects.is_empty());

    let cancel = Cancel::default();
    cancel.cancel();
    assert!(matches!(Pipeline::default().cancelled_by(cancel).draw(&shop()), Err(Error::Cancelled)));
    Ok(())
}

#[cfg(all(feature = "cli", unix))]
#[test]
fn every_new_subcommand_flag_and_key_is_accepted() {
    use std::process::{Command, Stdio};

    let folder = tempfile::TempDir::new().unwrap();
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/release_0_2/files")).unwrap().flatten() {
        std::fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
    }
    for line in [
        "draw shop.dot --box-gap 20 --layer-gap 30 --edge-gap 10 --fold --merge-edges --free-tips=false",
        "draw shop.dot --flatten --wrap 80 --graph 1 --image-folder . --dot-attributes rankdir=LR",
        "draw shop.dot --previous drawn.json --stability 2 --pin cart --solver network-simplex",
        "draw shop.dot --constraints order.toml --solver highs",
        "draw --watch --help",
        "check drawn.json --constraints order.toml",
        "run steered.toml --previous drawn.bundle",
        "dot -Tsvg -o shop.svg -Tcmapx -o shop.map -Kdot -Grankdir=LR -Nshape=box -Ecolor=red shop.dot",
        "dot -Tplain -Tjson -O shop.dot",
        "dot -V",
    ] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_orthopipe"));
        command.args(line.split(' ')).current_dir(&folder).env("ORTHOPIPE_CACHE", folder.path().join("store"));
        let output = command.stdin(Stdio::null()).output().unwrap();
        assert!(output.status.success(), "orthopipe {line}\n{}", String::from_utf8_lossy(&output.stderr));
    }
}
