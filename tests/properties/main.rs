//! Every preset draws seeded random diagrams soundly, and the presets that start from a drawing draw those again.
//!
//! The long run is `cargo test --release --test properties -- --ignored --nocapture`. `ORTHOPIPE_SEEDS=FROM..TO`
//! chooses its seeds, and `ORTHOPIPE_FAILURES=FOLDER` where the shrunk failures go.

mod generate;
mod labels;
mod shrink;
mod steering;
mod trial;

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;
use std::{env, fs};

use orthopipe::Preset;
use trial::{REDRAWING, Trial, draw, kind_of, redraw};

/// How many failures of one kind are shrunk and saved.
const EXAMPLES: usize = 2;

#[test]
fn a_slice_of_the_seeds_draws() {
    all_draw(0..60);
}

#[test]
#[ignore = "draws 200,000 times"]
fn twenty_thousand_seeds_draw() {
    let seeds = env::var("ORTHOPIPE_SEEDS").unwrap_or("0..20000".into());
    let (from, to) = seeds.split_once("..").expect("seeds are given as FROM..TO");
    all_draw(from.parse().unwrap()..to.parse().unwrap());
}

#[test]
fn a_label_that_does_not_fit_between_fixed_ports_gets_room() {
    let diagram = draw(Preset::Auto, include_bytes!("trapped-label.json").into()).unwrap();
    let drawing = diagram.drawing();
    assert_eq!(drawing.labels.len(), 11);
    assert!(drawing.labels.iter().all(|&label| drawing.boxes.iter().all(|node| !node.meets(label))));
}

fn all_draw(seeds: Range<u64>) {
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    for seed in seeds {
        if seed % 100 == 0 {
            println!("at seed {seed}");
        }
        let failures = failures(seed);
        failures.iter().for_each(|(trial, complaint)| println!("seed {seed}, {trial}: {}", kind_of(complaint)));
        if let Some((trial, complaint)) = failures.first() {
            let (trial, kind) = (*trial, kind_of(complaint));
            let count = counts.entry(kind.clone()).or_default();
            *count += 1;
            if *count <= EXAMPLES {
                save_shrunk(seed, trial, &kind);
            }
        }
    }
    assert!(counts.is_empty(), "seeds that fail, by their first failure: {counts:#?}");
}

/// Draws the diagram of `seed` under every preset. The presets take turns at having their output drawn again.
fn failures(seed: u64) -> Vec<(Trial, String)> {
    let (json, mut failures) = (generate::diagram(seed).to_string(), Vec::new());
    for (&first, turn) in Preset::ALL.iter().zip(0..) {
        match draw(first, json.clone().into()) {
            Err(complaint) => failures.push((Trial { first, again: None }, complaint)),
            Ok(diagram) if seed % Preset::ALL.len() as u64 == turn => {
                let failure = |again| Some((Trial { first, again: Some(again) }, redraw(again, &diagram).err()?));
                failures.extend(REDRAWING.into_iter().filter_map(failure));
            }
            Ok(_) => {}
        }
    }
    failures
}

fn save_shrunk(seed: u64, trial: Trial, kind: &str) {
    let fails_alike = |graph: &_| trial.complaint(graph).is_some_and(|complaint| kind_of(&complaint) == kind);
    let graph = shrink::shrunk(generate::diagram(seed), fails_alike);
    let folder = env::var_os("ORTHOPIPE_FAILURES").map_or(env!("CARGO_TARGET_TMPDIR").into(), PathBuf::from);
    let file = folder.join(format!("{trial}-{seed}.json"));
    fs::create_dir_all(folder).and_then(|()| fs::write(&file, graph.to_string())).unwrap();
    println!("  {}: {}", file.display(), trial.complaint(&graph).unwrap_or_default());
}
