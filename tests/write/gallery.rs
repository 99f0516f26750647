//! The examples of the gallery.

#![cfg(all(unix, feature = "cli", feature = "raster"))]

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
