//! DOT.

use orthopipe_schemas::{Direction, EdgeId, LineStyle, NodeId, PX, PortConstraint, Rules, Side, Size};

use crate::{boxes, detail, edges, import, labels, pixels, route, sample, texts, warns};

#[test]
fn chains_and_subgraphs_expand() {
    assert_eq!(edges(&import("digraph { a -> {b c} -> d; e, f -> a }")), "a->b a->c b->d c->d e->a f->a");
    assert_eq!(edges(&import("graph { subgraph s {a} subgraph s {b} -- c }")), "a--c b--c");
    assert_eq!(edges(&import("STRICT Graph { a -- b; b -- a; a -- a; a--a }")), "a--b a--a");
    assert_eq!(edges(&import("digraph { -1.5->.5 [dir=back]; a->b [dir=both arrowhead=none] }")), "-1.5<-.5 a<-b");
}

#[test]
fn defaults_hold_from_where_they_stand_and_within_their_scope() {
    let imported = import("graph { a; node [label=outer]; { node [label=inner]; b; a } c; d [label=\"\"] }");
    assert_eq!(texts(&imported), ["a", "inner", "outer", ""]);
}

#[test]
fn strings_and_escapes() {
    let source = r#"
# a line of the preprocessor
digraph G { // comment
    a [label="say \"hi\"\l" /* comment */ + "\N in \G\\n\
 &lt;&eacute;&#62;\n"]
    b [label=<<b>bold</b><br/>x &amp; <!-- no -->
      y>]
    a -> b [label="\E" taillabel="\T"]
}"#;
    let imported = import(source);
    assert_eq!(texts(&imported), ["say \"hi\"\na in G\\n <é>", "bold\nx & y"]);
    assert_eq!(labels(&imported), ["a", "a->b"]);
}

#[test]
fn a_digraph_flows_down_unless_it_says_otherwise() {
    assert_eq!(import("digraph { a -> b }").graph.direction, Some(Direction::Down));
    for compact in ["graph { a -- b }", "digraph { layout=neato; a -> b }", "digraph { layout=circo rankdir=LR }"] {
        assert_eq!(import(compact).graph.direction, None, "{compact}");
    }
    assert_eq!(import("digraph { graph [rankdir=BT]; {rankdir=LR} }").graph.direction, Some(Direction::Up));
}

#[test]
fn a_size_gives_way_to_text_unless_it_is_fixed() {
    let size = |attributes: &str| import(format!("graph {{ 東京都 [{attributes}] }}")).graph.nodes[NodeId(0)].size;
    assert_eq!(size("width=2 height=.25 fontsize=10"), Size::new(144 * PX, 18 * PX));
    assert_eq!(size("width=.25 height=1"), Size::new((36 + 16) * PX, 72 * PX));
    assert_eq!(size("width=.25 height=1 fixedsize=true"), Size::new(18 * PX, 72 * PX));
}

#[test]
fn looks_are_kept() {
    let imported = import(
        r#"digraph { a [style="filled,dashed" color=red fontcolor=navy URL="http://x/\N" tooltip=t shape=promoter]
                     a -> a [style=bold color="blue:green" weight=3] }"#,
    );
    let (node, edge) = (&imported.annotations.nodes[NodeId(0)].style, &imported.annotations.edges[EdgeId(0)]);
    let colours = [&node.fill, &node.text_colour, &edge.style.stroke].map(|colour| colour.as_deref().unwrap());
    assert_eq!(colours, ["#ff0000", "#000080", "#0000ff"]);
    assert_eq!((node.line, node.url.as_deref()), (Some(LineStyle::Dashed), Some("http://x/a")));
    assert_eq!((edge.style.line_width, &*edge.attributes["weight"]), (Some(2 * PX), "3"));
    assert!(warns(&imported, "drawn as boxes: \"promoter\""));
}

#[test]
fn a_record_alternates_its_axis_and_edges_meet_its_fields() {
    let imported = import(
        r#"digraph { r [shape=record width=2.5 height=1 label="<l>|{<t>|\||<b>}|<r>"]; r:b -> r:r:e; r:l -> r:t }"#,
    );
    let fields = &imported.annotations.nodes[NodeId(0)].fields;
    assert_eq!(fields[2].text, "|");
    let rounded = |index: usize| pixels(fields[index].area).map(f64::round);
    assert_eq!([0, 1, 3].map(rounded), [[0.0, 0.0, 60.0, 72.0], [60.0, 0.0, 61.0, 22.0], [60.0, 50.0, 61.0, 22.0]]);
    let ports: Vec<_> =
        imported.graph.ports.iter().map(|port| (port.side.unwrap(), (port.offset.unwrap() + 500) / PX)).collect();
    assert_eq!(ports, [(Side::South, 90), (Side::East, 36), (Side::North, 30), (Side::North, 90)]);
}

#[test]
fn a_table_spans_rows_and_columns() {
    let imported = import(sample("records.gv"));
    let item = &imported.annotations.nodes[NodeId(1)];
    let [title, id, net, tax] = &item.fields[..] else { panic!("{:?}", item.fields) };
    assert_eq!([&*title.text, &*net.text], ["Item & price", "net\ngross"]);
    assert_eq!(title.style.fill.as_deref(), Some("#ffd700"));
    assert_eq!((title.area.width, id.area.height), (id.area.width + net.area.width, net.area.height + tax.area.height));
    assert_eq!(tax.area.max().x, imported.graph.nodes[NodeId(1)].size.width);
    let graph = &imported.graph;
    let from_tax = graph.ports[graph.edges[EdgeId(1)].source.port.unwrap()];
    assert_eq!((from_tax.side, from_tax.offset), (Some(Side::East), Some(tax.area.centre().y)));
    assert_eq!(graph.nodes[NodeId(2)].port_constraint, PortConstraint::FixedOrder);
}

#[test]
fn compass_points_fix_sides() {
    let imported = import("digraph { a:n -> b:w; a -> b [tailport=n headport=se]; a:c -> b:nowhere }");
    let graph = &imported.graph;
    let sides: Vec<_> = graph.edges.iter().map(|edge| edge.ends().map(|end| graph.fixed_side(end.port?))).collect();
    assert_eq!(sides, [[Some(Side::North), Some(Side::West)], [Some(Side::North), Some(Side::East)], [None, None]]);
    assert!(warns(&imported, "b:nowhere"));
}

fn sides(source: &str) -> [Option<Side>; 2] {
    let graph = import(source).graph;
    graph.edges[EdgeId(0)].ends().map(|end| graph.fixed_side(end.port?))
}

#[test]
fn both_ends_of_a_loop_take_one_side_where_their_ports_allow() {
    assert_eq!(sides("digraph { a:ne -> a:nw }"), [Some(Side::North); 2]);
    assert_eq!(sides("digraph { a:sw -> a:se }"), [Some(Side::South); 2]);
    assert_eq!(sides("digraph { a:e -> a:w }"), [Some(Side::East), Some(Side::West)]);
    for rankdir in ["LR", "RL"] {
        let [from, to] =
            sides(&format!("digraph {{ rankdir={rankdir} t [shape=record label=\"t|<a>|<b>|z\"] t:b -> t:a }}"));
        assert!(from == to && matches!(from, Some(Side::East | Side::West)), "{from:?} {to:?}");
    }
}

#[test]
fn ports_are_found_in_any_letter_case_and_with_a_doubled_compass_point() {
    for source in
        ["digraph { rankdir=LR; r [shape=record label=\"<Up>|<Down>\"] r:down -> b }", "digraph { r:e:e -> b }"]
    {
        assert_eq!((sides(source)[0], import(source).warnings), (Some(Side::East), vec![]), "{source}");
    }
}

#[test]
fn names_split_as_in_graphviz_and_doubtful_splits_get_a_warning() {
    assert_eq!(edges(&import("digraph { 東京\u{3000}駅 -> b }")), "東京\u{3000}駅->b");
    assert!(warns(&import("digraph { “first step” -> b }"), "curly quotes"));
    let numbered = import("digraph { a -> 2nd }");
    assert_eq!(texts(&numbered), ["a", "2", "nd"]);
    assert!(warns(&numbered, "starts with a digit"));
}

#[test]
fn escapes_stand_for_the_label_and_survive_in_tooltips() {
    let imported =
        import(r#"digraph { a [label=Pump xlabel="(\L)" tooltip="C:\\\\New"]; a -> b [label=on taillabel="\L!"] }"#);
    assert_eq!(labels(&imported), ["(Pump)", "on!", "on"]);
    assert_eq!(imported.annotations.nodes[NodeId(0)].style.tooltip.as_deref(), Some(r"C:\New"));
}

#[test]
fn what_graphviz_hides_stays_hidden() {
    let layered =
        import(r#"digraph { layers="p:q:r" layerselect="p:q"; a [layer=q]; b [layer=r]; a -> b [layer=r label=x] }"#);
    let lines: Vec<_> = layered.annotations.nodes.iter().map(|node| node.style.line).collect();
    assert_eq!((lines, labels(&layered)), (vec![None, Some(LineStyle::Invisible)], vec![]));
    let table = import("graph { a [label=<<table><tr><td>open</td><td style='invis'>key</td></tr></table>>] }");
    assert_eq!(texts(&table), ["open"]);
}

#[test]
fn gaps_are_followed_and_each_other_hint_gets_one_warning() {
    let imported = import(
        "digraph { nodesep=0.5 ranksep=\"1 equally\" splines=ortho; edge [samehead=x constraint=true]
 a -> b -> c }",
    );
    let gaps = detail::<Rules>(&imported).gaps;
    assert_eq!((gaps.boxes, gaps.layers), (Some(36 * PX), Some(72 * PX)));
    assert_eq!(imported.warnings, ["the option \"samehead\" is not followed"]);
}

#[test]
fn a_route_goes_on_over_the_gaps_of_its_line() {
    let imported = import(
        r#"graph { bb="0,0,236,36"; node [width=.5 height=.5]; a [pos="18,18"]; b [pos="218,18"]
 a -- b [pos="36,18 36,18 90,18 90,18;120,18 120,18 200,18 200,18"] }"#,
    );
    assert_eq!(route(&imported, 0), [[36.0, 18.0], [200.0, 18.0]]);
}

#[test]
fn positions_are_turned_the_right_way_up() {
    let imported = import(
        r#"digraph { bb="0,0,72,136"; node [width=1 height=.5]; a [pos="36,118"]; b [pos="36,18!"]
                     a -> b [pos="e,36,36 36,100 36,80 36,60 36,46"] }"#,
    );
    assert_eq!(boxes(&imported), [[0.0, 0.0, 72.0, 36.0], [0.0, 100.0, 72.0, 36.0]]);
    assert_eq!(route(&imported, 0), [[36.0, 36.0], [36.0, 100.0]]);
    let in_inches = import(r#"graph { node [width=1 height=.5]; a [pos="0,1!"]; b [pos="2,0!"] }"#);
    assert_eq!(boxes(&in_inches), [[-36.0, -18.0, 72.0, 36.0], [108.0, 54.0, 72.0, 36.0]]);
}

#[test]
fn an_attribute_gets_a_warning_only_where_graphviz_would_follow_it() {
    let imported = import("digraph { overlap=False; quantum=1; a [size=12 model=T]; a -> b [start=1908] }");
    assert_eq!(imported.warnings, ["the option \"quantum\" is not followed"]);
}

#[test]
fn an_undirected_graph_with_ranksep_has_ranks() {
    let flow = |attribute: &str| import(format!("graph {{ {attribute}; a -- b }}")).graph.direction;
    let flows = ["ranksep=2", "nodesep=2", "ranksep=2 layout=twopi"].map(flow);
    assert_eq!(flows, [Some(Direction::Down), None, None]);
}

#[test]
fn imposed_attributes_get_a_warning_in_another_format() {
    let read = |text| crate::import_with(text, serde_json::json!({"dot-attributes": "rankdir=LR"}));
    assert_eq!(read("digraph { a -> b }").graph.direction, Some(Direction::Right));
    assert!(warns(&read("a,b\nb,c"), "--dot-attributes"));
}
