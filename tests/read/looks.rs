//! Shapes and arrowheads.

use orthopipe::read::Imported;
use orthopipe_schemas::{
    Arrowhead, EdgeId, Form, LabelPlace, NodeId, Outlines, PX, Payload, Rules, Shape, Size, Styling,
};

use crate::{detail, import, labels, size, texts};

fn shape(imported: &Imported) -> Shape {
    assert_eq!(imported.warnings, [""; 0]);
    detail::<Outlines>(imported).shape(NodeId(0))
}

fn dot_node(attributes: &str) -> Imported {
    import(format!("graph {{ a [{attributes}] }}"))
}

fn yed(node: &str, edge: &str) -> Imported {
    import(format!(
        "<graphml><graph><node id='a'><data><Geometry x='0' y='0' width='80' height='40'/>{node}</data></node>
         <edge source='a' target='a'><data>{edge}</data></edge></graph></graphml>"
    ))
}

#[test]
fn each_format_names_the_same_shapes() {
    for (form, mermaid, graphviz, in_yed) in [
        (Form::Diamond, "{x}", "diamond", "<Shape type='diamond'/>"),
        (Form::Hexagon, "{{x}}", "hexagon", "<Shape type='hexagon'/>"),
        (Form::LeanRight, "[/x/]", "parallelogram", "<GenericNode configuration='com.yworks.flowchart.data'/>"),
        (Form::Cylinder, "@{ shape: db }", "cylinder", "<GenericNode configuration='com.yworks.flowchart.dataBase'/>"),
    ] {
        let all = [import(format!("graph TD\na{mermaid}")), dot_node(&format!("shape={graphviz}")), yed(in_yed, "")];
        assert_eq!(all.each_ref().map(|imported| shape(imported).form), [form; 3]);
    }
}

#[test]
fn polygons_have_sides_and_peripheries() {
    let polygon = shape(&dot_node("shape=polygon sides=7 skew=.4 peripheries=3"));
    assert_eq!(
        (polygon.form, polygon.peripheries),
        (Form::Polygon { sides: 7, orientation: 0, skew: 400, distortion: 0 }, 3)
    );
    let is_rounded = |attributes| dot_node(attributes).annotations.nodes[NodeId(0)].style.rounded;
    assert_eq!(["", "shape=box"].map(is_rounded), [true, false]);
}

#[test]
fn a_shape_holds_its_text_with_little_to_spare() {
    let text = Size::new(72 * PX, 30 * PX);
    for name in ["diamond", "ellipse", "circle", "hexagon", "cylinder", "triangle", "note"] {
        let imported = dot_node(&format!("shape={name} label=\"東京都港区芝\\n東京都港区芝\""));
        let room = shape(&imported).text_area(imported.graph.nodes[NodeId(0)].size, text);
        assert!(room.width >= text.width && room.height >= text.height, "{name}");
        assert!(room.width <= text.width + 20 * PX || room.height <= text.height + 20 * PX, "{name}");
    }
}

#[test]
fn sizes_follow_graphviz() {
    assert_eq!(size(&dot_node("shape=square height=1"), "a"), [72.0; 2]);
    assert_eq!(size(&dot_node("shape=doublecircle width=.5 fixedsize=true"), "a"), [44.0; 2]);
    assert_eq!(size(&dot_node("shape=box label=東京 margin=\"0.5,0.25\""), "a"), [24.0 + 72.0, 15.0 + 36.0]);
    let small = dot_node("shape=circle fixedsize=shape width=.25 label=\"does not fit\"");
    assert_eq!((size(&small, "a"), texts(&small), labels(&small)), ([18.0; 2], vec![""], vec!["does not fit"]));
}

#[test]
fn arrowheads_are_told_apart_and_get_as_much_line_as_head() {
    let imported =
        import("digraph { a -> b; a -> b [dir=both arrowtail=odiamond arrowhead=teeodot]; a -> b [dir=none] }");
    let heads = &detail::<Styling>(&imported).arrowheads[&EdgeId(1)];
    assert_eq!(heads.each_ref().map(|head| head.graphviz_name().unwrap()), ["odiamond", "teeodot"]);
    let outlines: Outlines = detail(&imported);
    let expected = [[0, 2 * Arrowhead::default().length()], heads.each_ref().map(|head| 2 * head.length()), [0, 0]];
    assert_eq!([0, 1, 2].map(|edge| outlines.end_length(EdgeId(edge))), expected);
    let feet: Styling = detail(&yed("", "<Arrows source='crows_foot_one_optional' target='white_delta'/>"));
    let names = feet.arrowheads[&EdgeId(0)].each_ref().map(Arrowhead::yed_name);
    assert_eq!(names, [Some("crows_foot_one_optional"), Some("white_delta")]);
}

#[test]
fn a_file_that_gives_all_sizes_asks_no_room_for_the_usual_head() {
    assert!(import("{children: [{id: 1, width: 9, height: 9}], edges: [{source: 1, target: 1}]}").details.is_empty());
}

#[test]
fn end_labels_know_their_ends() {
    let places = |imported: &Imported| Vec::from_iter(detail::<Rules>(imported).label_places.into_values());
    let dot = import("digraph { a -> b [headlabel=n taillabel=1] }");
    assert_eq!((labels(&dot), places(&dot)), (vec!["1", "n"], vec![LabelPlace::Source, LabelPlace::Target]));
    assert_eq!(
        places(&yed("", "<EdgeLabel modelName='six_pos' modelPosition='thead'>n</EdgeLabel>")),
        [LabelPlace::Target]
    );
}

#[test]
fn colours_and_text_of_the_same_size_change_nothing_that_the_layout_reads() {
    for template in [
        "digraph { subgraph cluster { label=TEXT bgcolor=COLOUR a [shape=oval label=<<b>TEXT</b>> color=COLOUR] }
            a -> b [label=TEXT color=COLOUR arrowhead=vee] b [shape=record label=\"TEXT|<p>\" fontcolor=COLOUR] }",
        "graph TD\nsubgraph g [TEXT]\na{TEXT} -- TEXT --> b\nend\nstyle g fill:COLOUR\nlinkStyle 0 stroke:COLOUR",
    ] {
        let [first, second] = [("19", "red"), ("28", "blue")].map(|(text, colour)| {
            let mut imported = import(template.replace("TEXT", text).replace("COLOUR", colour));
            imported.details.retain(|detail| !matches!(detail, Payload::Styling(_)));
            imported
        });
        assert_ne!(first.annotations, second.annotations);
        assert_eq!((first.graph, first.details), (second.graph, second.details));
    }
}
