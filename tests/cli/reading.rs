//! Small directed drawings read as their authors expect: straight main paths and tidy trees.

use orthopipe::schemas::Axis::{X, Y};
use orthopipe::schemas::PX;

use crate::boxes::Drawn;

#[test]
fn the_main_path_of_a_flowchart_is_one_line() {
    for (direction, across) in [("TD", X), ("LR", Y)] {
        let drawn = Drawn::quietly(&format!(
            "flowchart {direction}
             start --> read --> valid{{Valid?}} -->|yes| process --> saved{{Saved?}} -->|yes| notify --> done
             valid -->|no| report --> done
             saved -->|no| retry --> process"
        ));
        assert!(drawn.level(across, "start read valid process saved notify done"), "{direction}");
    }
}

#[test]
fn the_parents_of_a_tree_are_centred_over_their_children_which_keep_their_order() {
    let drawn = Drawn::quietly("digraph { a -> {b c}; b -> {d e f}; c -> {g h}; g -> {i j k l} }");
    for (parent, children) in [("a", "b c"), ("b", "d e f"), ("c", "g h"), ("g", "i j k l")] {
        assert!(drawn.level(Y, children) && drawn.in_order(X, children), "{children}");
        let [first, last, middle] =
            [&children[..1], &children[children.len() - 1..], parent].map(|id| drawn[id].centre().x);
        assert!((first.midpoint(last) - middle).abs() <= 4 * PX, "{parent}");
    }
}

#[test]
fn a_fork_stays_even_under_a_wide_gap() {
    let drawn = Drawn::quietly("digraph { nodesep=1.5; ranksep=1; a -> {b c} }");
    assert!((drawn["b"].centre().x.midpoint(drawn["c"].centre().x) - drawn["a"].centre().x).abs() <= PX);
    assert_eq!([drawn.route("a", "b").len(), drawn.route("a", "c").len()], [3, 3]);
    assert_eq!(drawn["a"].size(), drawn["b"].size());
}

#[test]
fn two_boxes_are_joined_by_a_straight_edge_whatever_its_label() {
    for label in ["l", "wide", "a rather long label"] {
        assert_eq!(
            Drawn::quietly(&format!("graph {{ a -- b [label=\"{label}\"] }}")).route("a", "b").len(),
            2,
            "{label}"
        );
    }
}

#[test]
fn a_label_adds_no_bend_to_a_loop_between_two_fields() {
    let text = r#"digraph { rankdir=LR; t [shape=record, label="<id>id|<up>parent"]; t:up -> t:id [label=tree] }"#;
    assert_eq!(Drawn::quietly(text).route("t", "t").len(), 4);
}

#[test]
fn a_row_is_level_though_its_boxes_need_different_room_for_their_arrowheads() {
    assert!(Drawn::quietly("digraph { nodesep=1; a -> {b c} -> d }").level(Y, "b c"));
}

#[test]
fn a_link_of_a_chain_does_not_bend_to_save_the_room_of_its_label() {
    let drawn = Drawn::quietly(
        "digraph { rankdir=LR; client -> proxy [label=request]; proxy -> {search cart login};
         cart -> billing [label=purchase]; billing -> {ledger outbox}; outbox -> courier }",
    );
    assert_eq!([drawn.route("client", "proxy").len(), drawn.route("cart", "billing").len()], [2, 2]);
}
