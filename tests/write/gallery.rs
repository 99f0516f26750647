//! The examples of the gallery, and the figures of the manual.

#![cfg(all(unix, feature = "cli", feature = "raster"))]

use std::collections::BTreeSet;

use crate::tools::Bench;

#[test]
fn each_is_drawn_without_a_warning_and_shown_on_its_page() {
    let (bench, root) = (Bench::with(&[]).unwrap(), env!("CARGO_MANIFEST_DIR"));
    let script = format!("{root}/examples/gallery/build.sh");
    let (_, complaints) = bench.run(&[&script, env!("CARGO_BIN_EXE_orthopipe"), "out", "svg", "pdf", "tikz"]);
    assert!(!complaints.contains("warning"), "{complaints}");
    let page = include_str!("../../docs/gallery.md");
    let shown = page.split("](gallery/").skip(1).filter_map(|rest| rest.split_once(')')).map(|(name, _)| name);
    let drawn = shown.filter(|name| bench.path("out").join(name).exists());
    assert_eq!((drawn.count(), std::fs::read_dir(bench.path("out")).unwrap().count()), (7, 3 * 7));
}

#[test]
fn the_figures_are_those_that_the_manual_shows() {
    let (bench, root) = (Bench::with(&[]).unwrap(), env!("CARGO_MANIFEST_DIR"));
    bench.run(&[&format!("{root}/examples/figures.sh"), env!("CARGO_BIN_EXE_orthopipe"), "out"]);
    let pages = std::fs::read_dir(format!("{root}/docs"))
        .unwrap()
        .flat_map(|page| std::fs::read_to_string(page.unwrap().path()));
    let manual: String = pages.collect();
    let shown = manual.split("](figures/").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0.to_owned()));
    let drawn =
        std::fs::read_dir(bench.path("out")).unwrap().map(|file| file.unwrap().file_name().into_string().unwrap());
    assert_eq!(BTreeSet::from_iter(shown), BTreeSet::from_iter(drawn));
}
