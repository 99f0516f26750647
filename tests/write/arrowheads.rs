//! Arrowheads, which must be told apart.

use std::collections::BTreeSet;

use orthopipe::read::{ReadOptions, read};
use orthopipe::write::OutputFormat;
use orthopipe_schemas::{Arrowhead, Artifact, Styling};

use crate::dot::{NEATO, rendered_texts};
use crate::samples::rect;
use crate::staged::Staged;
use crate::tools::Bench;

const GRAPHVIZ: &str = "normal onormal lnormal rnormal inv oinv vee lvee crow tee box obox diamond odiamond oldiamond \
    dot odot curve icurve teetee teeodot crowtee crowodot invdot nonenormal";
const YED: &str = "standard delta white_delta white_delta_bar diamond white_diamond plain concave convex circle \
    transparent_circle t_shape skewed_dash cross crows_foot_one crows_foot_many crows_foot_optional \
    crows_foot_one_optional crows_foot_one_mandatory crows_foot_many_optional crows_foot_many_mandatory";

fn heads(names: &str, named: fn(&str) -> Option<Arrowhead>) -> Vec<Arrowhead> {
    names.split_whitespace().map(|name| named(name).unwrap()).collect()
}

/// An edge for each of `heads`, which it has at both ends.
fn edges(heads: &[Arrowhead]) -> Staged {
    let mut staged = Staged::default();
    for (row, head) in (0..).zip(heads) {
        let ends = [0, 140].map(|x| staged.node(&format!("n{row}-{x}"), None, rect(x, 30 * row, 60, 20)));
        let edge = staged.edge(&format!("e{row}"), ends, &[(60, 30 * row + 10), (140, 30 * row + 10)]);
        staged.sample.notes.edges[edge].source_arrow = true;
        staged.styling.arrowheads.insert(edge, [head.clone(), head.clone()]);
    }
    staged
}

#[cfg(feature = "raster")]
#[test]
fn any_two_differ_in_many_dots() {
    for heads in [heads(GRAPHVIZ, Arrowhead::from_graphviz), heads(YED, Arrowhead::from_yed)] {
        let dots = |head: &Arrowhead| {
            let png = edges(std::slice::from_ref(head)).bytes(OutputFormat::Png);
            let image = resvg::tiny_skia::Pixmap::decode_png(&png).unwrap();
            Vec::from_iter(image.pixels().iter().map(|dot| dot.green()))
        };
        let pictures: Vec<_> = heads.iter().map(dots).collect();
        for (first, second) in (0..heads.len()).flat_map(|second| (0..second).map(move |first| (first, second))) {
            let differing = pictures[first].iter().zip(&pictures[second]).filter(|(a, b)| a.abs_diff(**b) > 60).count();
            assert!(differing >= 40, "{:?} and {:?} differ in {differing} dots", heads[first], heads[second]);
        }
    }
}

#[test]
fn they_read_back_from_the_formats_that_have_them() {
    let (graphviz, yed) = (heads(GRAPHVIZ, Arrowhead::from_graphviz), heads(YED, Arrowhead::from_yed));
    for (format, heads) in [(OutputFormat::Dot, &graphviz), (OutputFormat::Graphml, &yed), (OutputFormat::Elk, &yed)] {
        let staged = edges(heads);
        let imported = read(&staged.bytes(format), "out", &ReadOptions::default()).unwrap();
        let found = &imported.details.iter().find_map(Styling::of).unwrap().arrowheads;
        for (edge, expected) in &staged.styling.arrowheads {
            let parts = found.get(edge).cloned().unwrap_or_default().map(|head| head.parts);
            assert_eq!(parts, expected.clone().map(|head| head.parts), "{format}");
        }
        assert_eq!(staged.warnings(format), [""; 0]);
    }
}

#[test]
fn graphviz_draws_those_of_yed_too() {
    let Some(bench) = Bench::with(&[NEATO]) else { return };
    let dot = edges(&heads(YED, Arrowhead::from_yed)).text(OutputFormat::Dot);
    assert!(dot.contains("arrowhead=crowodot") && dot.contains("_background"));
    bench.save("out.dot", dot);
    assert_eq!(rendered_texts(&bench).len(), 2 * 21);
}

#[test]
fn drawio_tells_those_of_uml_and_of_databases_apart_and_warns_of_others() {
    let names = "normal onormal vee diamond odiamond dot odot crow tee teetee teeodot crowtee crowodot";
    let staged = edges(&heads(names, Arrowhead::from_graphviz));
    let diagram = staged.text(OutputFormat::Drawio);
    let markers = BTreeSet::from_iter(diagram.split("endArrow=").skip(1).map(|rest| rest.split("endSize").next()));
    assert_eq!((markers.len(), staged.warnings(OutputFormat::Drawio)), (13, vec![]));
    let warning = "draw.io lacks the arrowhead of edge \"e0\", and gets the nearest that it has";
    assert_eq!(edges(&heads("invdot", Arrowhead::from_graphviz)).warnings(OutputFormat::Drawio), [warning]);
}
