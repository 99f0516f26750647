//! Every preset draws seeded random diagrams soundly, and the presets that start from a drawing draw those again.
//!
//! The long run is `cargo test --release --test properties -- --ignored --nocapture`. `ORTHOPIPE_SEEDS=0..500,731`
//! chooses its seeds, and `ORTHOPIPE_FAILURES=FOLDER` where the shrunk examples go. It ends with a count of the warnings.

mod generate;
mod labels;
mod mended;
mod shrink;
mod steering;
mod trial;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::{env, fs};

use orthopipe::Preset;
use trial::{REDRAWING, Remark, Trial, draw, redraw, remarks};

/// How many examples of one kind are shrunk and saved.
const EXAMPLES: usize = 2;

#[test]
fn a_slice_of_the_seeds_draws() {
    all_draw(0..60);
}

#[test]
#[ignore = "draws 200,000 times"]
fn twenty_thousand_seeds_draw() {
    let seeds = env::var("ORTHOPIPE_SEEDS").unwrap_or("0..20000".into());
    let number = |text: &str| text.parse::<u64>().expect("seeds are numbers or ranges, with commas between");
    all_draw(seeds.split(',').flat_map(|item| match item.split_once("..") {
        Some((from, to)) => number(from)..number(to),
        None => number(item)..number(item) + 1,
    }));
}

#[test]
fn a_label_that_does_not_fit_between_fixed_ports_gets_room() {
    let diagram = draw(Preset::Auto, include_bytes!("trapped-label.json").into()).unwrap();
    let drawing = diagram.drawing();
    assert_eq!(drawing.labels.len(), 11);
    assert!(drawing.labels.iter().all(|&label| drawing.boxes.iter().all(|node| !node.meets(label))));
}

fn all_draw(seeds: impl IntoIterator<Item = u64>) {
    // For each kind of remark, the number of drawings that have it: with boxes free to move, and under `route`.
    let mut counts: BTreeMap<String, [usize; 2]> = BTreeMap::new();
    let mut failed = BTreeSet::new();
    for seed in seeds {
        if seed % 100 == 0 {
            println!("at seed {seed}");
        }
        for (trial, remarks) in trials(seed) {
            let holds_boxes = trial.again.unwrap_or(trial.first) == Preset::Route;
            let kinds: BTreeMap<_, _> = remarks.iter().map(|remark| (remark.kind(), remark)).collect();
            for (kind, remark) in kinds {
                let count = &mut counts.entry(kind.clone()).or_default()[usize::from(holds_boxes)];
                *count += 1;
                let is_last_resort = remark.text.contains("since otherwise");
                if remark.is_failure || is_last_resort {
                    println!("seed {seed}, {trial}: {kind}");
                }
                let is_new = if remark.is_failure { failed.insert(seed) } else { is_last_resort || !holds_boxes };
                if let Some(folder) = env::var_os("ORTHOPIPE_FAILURES").filter(|_| is_new && *count <= EXAMPLES) {
                    save_shrunk(folder.as_ref(), seed, trial, &kind);
                }
            }
        }
    }
    counts.iter().for_each(|(kind, [free, held])| println!("{free:6} {held:6} {kind}"));
    assert!(failed.is_empty(), "these seeds fail: {failed:?}");
}

/// Draws the diagram of `seed` under every preset. The presets take turns at having their output drawn again.
fn trials(seed: u64) -> Vec<(Trial, Vec<Remark>)> {
    let (json, mut trials) = (generate::diagram(seed).to_string(), Vec::new());
    for (&first, turn) in Preset::ALL.iter().zip(0..) {
        let drawn = draw(first, json.clone().into());
        trials.push((Trial { first, again: None }, remarks(&drawn)));
        if let Some(diagram) = drawn.ok().filter(|_| seed % Preset::ALL.len() as u64 == turn) {
            let trial = |again| (Trial { first, again: Some(again) }, remarks(&redraw(again, &diagram)));
            trials.extend(REDRAWING.map(trial));
        }
    }
    trials
}

fn save_shrunk(folder: &Path, seed: u64, trial: Trial, kind: &str) {
    let alike = |graph: &_| trial.remarks(graph).into_iter().find(|remark| remark.kind() == kind);
    let graph = shrink::shrunk(generate::diagram(seed), |graph| alike(graph).is_some());
    let file = folder.join(format!("{trial}-{seed}.json"));
    fs::create_dir_all(folder).and_then(|()| fs::write(&file, graph.to_string())).unwrap();
    println!("  {}: {}", file.display(), alike(&graph).map(|remark| remark.text).unwrap_or_default());
}
