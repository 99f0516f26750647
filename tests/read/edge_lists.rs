//! Edge lists as people type and export them.

use serde_json::json;

use crate::{edges, import, import_with, labels, texts, warns};

#[test]
fn all_spellings_of_a_list_agree() {
    let spellings = [
        "a b\nb c",
        "a,b\nb,c\n",
        "a\tb\nb\tc",
        "a -> b\nb -> c",
        " a ; b ; 1,5\n\n;;\nb;c;2,5",
        "a ---> b\nb ---> c",
        "a => b\nb => c",
        "a ⟶ b ⟶ c",
        "a->b;\nb->c;",
        "a -> b; b -> c",
        "a --> b -> c",
        "from -> to\na -> b -> c",
        "a b # first\nb c 2 # second",
        "| from | to |\n|---|:--|\n| a | b |\n| b | c |",
        "sep=:\na:b\nb:c",
        "# Nodes: 3, Edges: 2\na b 1.5\nb c 2",
        "a b {'weight': 1, 'x': True}\nb c {}",
        "Source,Target\n\"a\", \"b\"\nb,c",
        "weight|TO|From\n1|b|a\n1|c|b",
        "id,source_id,Target ID\n1,a,b\n2,b,c",
        "From Host,To Host\na,b\nb,c",
        "parent child\na b\nb c",
        "u,v,cost\na,b,1\nb,c,2",
        "Links of the site,\nExported:,today\n\nsource,target\na,b\nsource,target\nb,c",
        "Links of the site\na,b\nb,c",
        "Links of the site\na b\nb c",
        ",a,b\n,b,c",
        "```csv\nsource,target\na,b\nb,c\n```",
    ];
    for spelling in spellings {
        let imported = import(spelling);
        assert_eq!((&*edges(&imported), texts(&imported)), ("a->b b->c", vec!["a", "b", "c"]), "{spelling:?}");
    }
}

#[test]
fn nodes_may_be_called_like_columns() {
    assert_eq!(edges(&import("start,end\nstart,a")), "start->end start->a");
    assert_eq!(edges(&import("source,a\na,target\nsource,target")), "source->a a->target source->target");
    assert_eq!(edges(&import("#1,#2")), "#1->#2");
}

#[test]
fn ids_that_look_alike_are_one_node() {
    assert_eq!(edges(&import("u,v\n1,2.0\n2,3.0")), "1->2 2->3");
    assert_eq!(edges(&import("1.0,1.1\n1.1,2")), "1.0->1.1 1.1->2");
    assert_eq!(texts(&import("é a,e\u{301}\u{A0}a")), ["é a"]);
}

#[test]
fn quotes_hold_separators_and_line_breaks() {
    assert_eq!(texts(&import("\"Doe, \"\"J\"\"\",\"two\nlines\"")), ["Doe, \"J\"", "two\nlines"]);
    assert_eq!(texts(&import("\"Doe, J\" \"New York\"")), ["Doe, J", "New York"]);
}

#[test]
fn further_columns_are_labels_and_attributes() {
    assert_eq!(labels(&import("a,b,likes\nb,c,7")), ["likes"]);
    let table = "Source,Target,Type,Label,km\na,b,Undirected,x,5";
    assert_eq!((&*edges(&import(table)), labels(&import(table))), ("a--b", vec!["x"]));
    assert_eq!(labels(&import_with(table, json!({"edge-label": "km"}))), ["5"]);
}

#[test]
fn a_row_with_one_end_is_a_node() {
    let imported = import("from,to\na,b\nc,\n,d");
    assert_eq!(texts(&imported), ["a", "b", "c", "d"]);
    assert!(warns(&imported, "\"c\", \"d\""));
}

#[test]
fn a_doubtful_header_gets_a_warning_and_options_settle_it() {
    let table = "Boss,Report\na,b\nb,c";
    assert!(warns(&import(table), "--header yes"));
    assert_eq!(edges(&import_with(table, json!({"header": "yes"}))), "a->b b->c");
    assert_eq!(edges(&import_with(table, json!({"columns": "report,boss"}))), "b->a c->b");
    assert_eq!(edges(&import_with("from,to", json!({"header": "no", "columns": "2,1"}))), "to->from");
}

#[test]
fn arrows_chain_and_win_over_commas_in_names() {
    assert_eq!(
        edges(&import("wash -> rinse -> spin -> dry\nwash -> dry")),
        "wash->rinse rinse->spin spin->dry wash->dry"
    );
    assert_eq!(texts(&import("Paris, TX -> Rome, GA\nRome, GA -> Troy, NY")), ["Paris, TX", "Rome, GA", "Troy, NY"]);
    assert_eq!(labels(&import("a,b,a -> b\nb,c,b -> c")), ["a -> b", "b -> c"]);
}

#[test]
fn each_row_may_have_an_arrow_of_its_own() {
    assert_eq!(edges(&import("a <-> b\nb <-> c <-> d")), "a<>b b<>c c<>d");
    assert_eq!(edges(&import("a -> b\nb --> c\nc -> d\nd <- e\ne -- f")), "a->b b->c c->d e->d e--f");
    assert_eq!(texts(&import("\"x <-> y\" -> a -- b\nc -> d")), ["x <-> y", "a -- b", "c", "d"]);
}

#[test]
fn each_arrow_of_a_chain_points_its_own_way() {
    assert_eq!(edges(&import("a -> b <- c <-> d")), "a->b c->b c<>d");
    assert_eq!(edges(&import("a <- b\nb <- c")), "b->a c->b");
    assert_eq!(edges(&import("a--b\nb--c")), "a--b b--c");
}

#[test]
fn names_may_hold_what_separates_elsewhere() {
    assert_eq!(texts(&import("Doe, J, Sr -> Doe, J, Jr")), ["Doe, J, Sr", "Doe, J, Jr"]);
    assert_eq!(texts(&import("A, b -> C, d\nC, d -> A, b\nE, f")), ["A, b", "C, d", "E, f"]);
    assert_eq!(texts(&import("p->next --> x => y")), ["p->next", "x => y"]);
    assert_eq!(texts(&import("card--wide,card")), ["card--wide", "card"]);
    assert_eq!(edges(&import("5\" pipe,b\nb,c\nc,d")), "5\" pipe->b b->c c->d");
}

#[test]
fn a_first_row_is_not_lost_as_a_header_without_good_reason() {
    assert_eq!(edges(&import("start -> work -> end")), "start->work work->end");
    assert_eq!(edges(&import("source -> sink\na -> b")), "source->sink a->b");
    assert_eq!(edges(&import("parent,child")), "parent->child");
}

#[test]
fn the_dictionaries_of_networkx_give_attributes() {
    for list in ["a b {'open': True, 'via': None, 'label': 'x'}", "a,b,{'km': 3, 'label': 'x'}"] {
        assert_eq!(labels(&import(list)), ["x"], "{list}");
    }
}
