//! Shrunk diagrams that once had a fault. Each shows one cause, and is drawn without giving up a rule or moving a box
//! that has to stay.

use std::fs;
use std::path::Path;

use orthopipe::Preset;

use crate::trial::{REDRAWING, draw, redraw, remarks};

fn case(name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/properties/mended");
    fs::read(folder.join(name.replace('_', "-") + ".json")).unwrap()
}

fn needs_no_last_resort(name: &str) {
    for &preset in Preset::ALL {
        let drawn = draw(preset, case(name));
        let again: Vec<_> = drawn.iter().flat_map(|diagram| REDRAWING.map(|again| redraw(again, diagram))).collect();
        for remark in again.iter().chain([&drawn]).flat_map(remarks) {
            let is_given_up = remark.text.contains("since otherwise") && !remark.text.contains("routed anew");
            assert!(!remark.is_failure && !is_given_up, "{preset}: {}", remark.text);
        }
    }
}

macro_rules! cases {
    ($($name:ident)*) => {
        $(#[test]
        fn $name() {
            needs_no_last_resort(stringify!($name));
        })*
    };
}

cases! {
    bent_edge_past_a_frame_port
    end_at_a_shape_with_port_labels
    end_behind_crowded_fixed_ports
    inner_label_in_a_thin_box
    jog_in_a_pinned_corner
    junction_outside_a_frame
    label_beside_a_port_that_stands_off
    middle_label_in_a_house
    narrow_gap_between_edges
    parallel_edges_among_groups
    port_label_at_the_corner_of_a_frame
    port_label_behind_a_side_label
    port_label_beside_top_label
    port_label_in_a_shape
    port_label_in_a_thin_box
    port_reaching_into_a_label
    ports_in_a_narrow_channel
    side_label_above_a_bottom_label
    stand_off_at_an_empty_group
    straight_edge_past_a_frame_port
    top_label_in_a_triangle
    turn_in_a_pinned_corner
}

#[test]
fn these_need_no_second_attempt_and_no_concession() {
    for name in
        ["inner_label_beside_an_end_label", "outer_label_beside_an_end_label", "regular_shape_with_a_wide_label"]
    {
        for preset in [Preset::Auto, Preset::Force, Preset::Hybrid1] {
            let remarks: Vec<_> = remarks(&draw(preset, case(name))).into_iter().map(|remark| remark.text).collect();
            assert_eq!(remarks, [""; 0], "{name} under {preset}");
        }
    }
}

#[test]
fn a_second_attempt_is_told_with_its_cause() {
    let diagram = draw(Preset::Hybrid1, case("unclear_label_in_a_pinned_corner")).unwrap();
    let told = "the edges were routed anew, since otherwise label \"a rather long label\" is not clearly nearer";
    assert!(diagram.warnings().iter().any(|warning| warning.contains(told)), "{:?}", diagram.warnings());
}

#[test]
fn fixed_positions_are_given_up_with_a_warning_where_no_layout_has_room() {
    let diagram = draw(Preset::Hybrid1, case("end_label_behind_fixed_frame_ports")).unwrap();
    assert!(diagram.graph().ports.iter().all(|port| port.offset.is_none()));
    assert!(diagram.warnings().iter().any(|warning| warning.contains("ports keep only their order, since")));
}
