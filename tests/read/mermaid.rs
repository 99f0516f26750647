//! Mermaid flowcharts, alone and on Markdown pages.

use orthopipe_schemas::{ArrowSymbol, Direction, EdgeId, Form, LineStyle, NodeId, Outlines, PX, Rules, Styling};

use crate::{detail, edges, ids, import, labels, node, sample, texts, tree, try_import, warns};

#[test]
fn a_flowchart_with_all_its_parts() {
    let imported = import(sample("chart.mmd"));
    assert_eq!(edges(&imported), "in->ok ok->pack ok->bill ok->back-order pack->ship bill<>wh ship--in");
    assert_eq!(texts(&imported), ["Order\nplaced", "In stock? [y/n]", "Pack", "bill", "back-order", "ship", ""]);
    assert_eq!(labels(&imported), ["yes", "yes", "no \"yet\"", "Warehouse"]);
    let (graph, notes) = (&imported.graph, &imported.annotations);
    assert_eq!((graph.direction, &*notes.title), (Some(Direction::Right), "Orders"));
    assert_eq!(
        graph.nodes.ids().filter(|&node| graph.nodes[node].group.is_some()).collect::<Vec<_>>(),
        [NodeId(2), NodeId(5)]
    );
    let (first, ship) = (&notes.nodes[NodeId(0)].style, &notes.nodes[NodeId(5)].style);
    assert_eq!((first.fill.as_deref(), first.stroke.as_deref()), (Some("#ff9966"), Some("#010203")));
    assert_eq!((ship.line_width, ship.tooltip.as_deref()), (Some(4 * PX), Some("Track")));
    assert_eq!(
        [3, 6].map(|edge| notes.edges[EdgeId(edge)].style.line),
        [Some(LineStyle::Dashed), Some(LineStyle::Invisible)]
    );
}

#[test]
fn mermaid_links_need_no_spaces() {
    let imported =
        import("# Notes\n\n```mermaid\ngraph TD\nA-->B---C-.->D==>E--text-->F--oG\nbox-->ox\n  -->x\n```\nProse.");
    assert_eq!(edges(&imported), "A->B B--C C->D D->E E->F F->G box->ox ox->x");
}

#[test]
fn mermaid_shapes_and_quotes_give_their_text() {
    let imported =
        import(r#"graph TD; a[/in/] -->|"x|y"| b(("o")) -- "p -- q" --> c{{hex}} x--x d>odd] -..-> e[(db)]"#);
    assert_eq!((texts(&imported), labels(&imported)), (vec!["in", "o", "hex", "odd", "db"], vec!["x|y", "p -- q"]));
    assert_eq!(edges(&imported), "a->b b->c c<>d d->e");
}

#[test]
fn markup_in_a_mermaid_label_stays_text() {
    assert_eq!(texts(&import("flowchart\na[\"</text><script> #1 <b>x</b> #9829;\"]")), ["</text><script> #1 x ♥"]);
}

fn chart(statements: &str) -> orthopipe::read::Imported {
    import(format!("flowchart LR\n{statements}"))
}

#[test]
fn a_chart_without_a_direction_flows_down_and_only_its_first_line_sets_one() {
    assert_eq!(import("flowchart\na --> b").graph.direction, Some(Direction::Down));
    let late = chart("direction BT\na --> direction");
    assert_eq!((late.graph.direction, &*edges(&late)), (Some(Direction::Right), "a->direction"));
    assert!(warns(&late, "outside a subgraph"));
}

#[test]
fn ids_hold_the_signs_that_mermaid_allows() {
    for id in ["Q&A", "io::net", "x,y", ".git", "Ltd.", "a/b", "end_user", "classy", "3rd-party", "größe"] {
        assert_eq!(ids(&chart(&format!("{id} --> z\nz --> {id}"))), [id, "z"]);
    }
}

#[test]
fn a_statement_runs_on_over_lines_and_comments() {
    assert_eq!(edges(&chart("p\n%% why\n--> q\no--o r")), "p->q q<>r");
    assert_eq!(labels(&chart("p == once\nmore ==> q")), ["once\nmore"]);
}

#[test]
fn data_is_yaml_and_combines_with_brackets_and_classes() {
    let imported = chart(
        "a@{ 'shape': hex, label: 'Bo''s, too' }\nb[kept]@{ shape: cyl }\nc:::k@{ label: x }
         d@{\n  label: |\n    up\n    down\n}\nclassDef k fill:#00f",
    );
    assert_eq!(texts(&imported), ["Bo's, too", "kept", "x", "up\ndown"]);
    let outlines: Outlines = detail(&imported);
    assert_eq!([0, 1].map(|node| outlines.shape(NodeId(node)).form), [Form::Hexagon, Form::Cylinder]);
    assert_eq!(imported.annotations.nodes[NodeId(2)].style.fill.as_deref(), Some("#0000ff"));
}

#[test]
fn classes_style_links_and_subgraphs_and_make_no_nodes() {
    let imported =
        chart("subgraph g\na l1@--> b\nb l2@--> a\nend\ng:::k\nl1:::k\nclass l2 k\nclassDef k stroke:#0f0,fill:#eee");
    assert_eq!(tree(&imported), "g\"g\"(a b)");
    assert!(imported.annotations.edges.iter().all(|edge| edge.style.stroke.as_deref() == Some("#00ff00")));
    assert_eq!(imported.annotations.nodes[node(&imported, "g")].style.fill.as_deref(), Some("#eeeeee"));
}

#[test]
fn titles_of_subgraphs_hold_semicolons_entities_and_lines() {
    for (heading, title) in [("g [in; out]", "in; out"), ("g [P &amp; L]", "P & L"), ("g[\"`**A**\nb`\"]", "A\nb")] {
        assert_eq!(labels(&chart(&format!("subgraph {heading}\na\nend"))), [title]);
    }
}

#[test]
fn clicks_give_links_and_tooltips() {
    let imported = chart("a; b\nclick a href \"https://example.org/%%20\" _self\nclick b call go(\"arg\") \"Go\"");
    let [a, b] = [0, 1].map(|node| &imported.annotations.nodes[NodeId(node)].style);
    assert_eq!((a.url.as_deref(), a.tooltip.as_deref()), (Some("https://example.org/%%20"), None));
    assert_eq!((b.url.as_deref(), b.tooltip.as_deref()), (None, Some("Go")));
}

#[test]
fn circles_and_crosses_are_heads_of_their_own() {
    let heads = detail::<Styling>(&chart("a --o b x--x c --> d")).arrowheads;
    let symbol = |edge, end: usize| heads[&EdgeId(edge)][end].parts[0].symbol;
    assert_eq!([symbol(0, 1), symbol(1, 0), symbol(1, 1)], [ArrowSymbol::Dot, ArrowSymbol::Cross, ArrowSymbol::Cross]);
    assert_eq!(heads.len(), 2);
}

#[test]
fn spacing_is_followed_and_what_is_not_gets_a_warning() {
    let front =
        import("---\nconfig:\n  flowchart:\n    nodeSpacing: 30\n    curve: basis\n---\ngraph TD\na[fa:fa-car Car]");
    assert_eq!((detail::<Rules>(&front).gaps.boxes, texts(&front)), (Some(30 * PX), vec!["Car"]));
    assert!(warns(&front, "\"flowchart.curve\" is not followed") && warns(&front, "icons are left out: \"car\""));
    let directive = import("%%{init: {'theme': 'dark', 'flowchart': {'rankSpacing': 70}}}%%\ngraph TD\na");
    assert_eq!(detail::<Rules>(&directive).gaps.layers, Some(70 * PX));
    assert!(warns(&directive, "--theme"));
}

#[test]
fn fences_follow_commonmark() {
    for page in [
        "Text\n\n````  mermaid title=\"x\"\ngraph TD\np --> q\n````\n",
        "Text\n\n~~~~ mermaid\ngraph TD\np --> q\n~~~~\n",
        "- one\n  - two\n\n    ```mermaid\n    graph TD\n    p --> q\n    ```\n",
        "> ```mermaid\n> graph TD\n> p --> q\n> ```\n",
        "````md\n```mermaid\ngraph TD\nno --> no\n```\n````\n\n```mermaid\npie\n```\n\n```mermaid\ngraph TD\np --> q",
    ] {
        assert_eq!(edges(&import(page)), "p->q", "{page}");
    }
    assert!(try_import("Some words\n\n```sh\nmake all\n```\n").unwrap_err().message.contains("no `mermaid` block"));
}

#[test]
fn a_formula_stays_text_with_a_warning() {
    let imported = import("flowchart LR\n a[\"$$x^2$$\"]");
    assert_eq!(texts(&imported), ["$$x^2$$"]);
    assert!(warns(&imported, "formulas"));
}

#[test]
fn rare_forms_give_the_nodes_that_mermaid_finds() {
    for (statements, expected) in [
        ("a%%b --> c %% note", &["a%%b", "c"][..]),
        ("accTitle:\n Orders\naccDescr\n{\n How they go\n}\na", &["a"]),
        ("a[one\ntwo --> three]", &["one\ntwo --> three"]),
        ("a\nclick a call f(1;2) \"tip\"", &["a"]),
        ("a@{ label: R #amp; D } & b@{ label: null }", &["R & D", "b"]),
        ("a@{ label: \"<a href=\"page\">link</a>\" }", &["link"]),
        ("a@{ label: one, two\n shape: rect }", &["one, two"]),
    ] {
        assert_eq!(texts(&import(format!("flowchart LR\n{statements}"))), expected, "{statements}");
    }
}

#[test]
fn spacing_counts_wherever_mermaid_takes_it() {
    let gap = |settings: &str| detail::<Rules>(&import(format!("%%{{init: {settings}}}%%\ngraph TD\na"))).gaps.boxes;
    let settings = ["{'nodeSpacing': 70}", "{'config': {'nodeSpacing': 70}}", "{'flowchart': {'nodeSpacing': 0}}"];
    assert_eq!(settings.map(gap), [Some(70 * PX), Some(70 * PX), None]);
    let curved = import("graph TD\na e@--> b\ne@{ curve: linear }\nlinkStyle 0 interpolate basis");
    assert!(warns(&curved, "curve") && warns(&curved, "interpolate"));
}
