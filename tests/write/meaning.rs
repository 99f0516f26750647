//! What a file says besides its picture survives being read, laid out and written.

use orthopipe::read::{ReadOptions, read};
use orthopipe::write::OutputFormat;
use orthopipe::{Input, Pipeline};
use orthopipe_schemas::{Artifact, Direction, LabelPlace, Rules};
use roxmltree::Document;
use serde_json::json;

use crate::dot::NEATO;
use crate::tools::Bench;

fn converted(name: &str, source: &str, format: OutputFormat) -> String {
    let diagram = Pipeline::default().draw(&Input::new(name, source)).unwrap();
    String::from_utf8(diagram.render(format).unwrap()).unwrap()
}

#[test]
fn graphml_keeps_the_types_of_attributes() {
    let Some(bench) = Bench::with(&[&["python3", "-c", "import networkx"]]) else { return };
    let make = "import networkx as nx; g = nx.MultiDiGraph(year=1999, open=True); \
        g.add_node('p', spare=False, code='0451', postcode='75001', load=3.0, rank=2, label='P', width=90); \
        g.add_edge('p', 'q', loss=2e-7, big=2**40, name='true', id='link'); nx.write_graphml(g, 'in.graphml')";
    bench.run(&["python3", "-c", make]);
    let source = std::fs::read_to_string(bench.path("in.graphml")).unwrap();
    bench.save("out.graphml", converted("in.graphml", &source, OutputFormat::Graphml));
    let compare = "import json, networkx as nx; a, b = map(nx.read_graphml, ['in.graphml', 'out.graphml']); \
        pairs = [(a.graph, b.graph), (a.nodes['p'], b.nodes['p']), (a.edges['p', 'q'], b.edges['p', 'q'])]; \
        print(json.dumps([repr(x[k]) == repr(y.get(k)) or k for x, y in pairs for k in x]))";
    assert_eq!(bench.json(&["python3", "-c", compare]), json!(vec![true; 15]));
}

#[test]
fn graphml_has_the_types_that_other_formats_show() {
    let types = |name: &str, source: &str| {
        let text = converted(name, source, OutputFormat::Graphml);
        let xml = Document::parse(&text).unwrap();
        let keys = xml.descendants().filter_map(|key| key.attribute("attr.name").zip(key.attribute("attr.type")));
        Vec::from_iter(keys.filter(|(name, _)| *name != "label").map(|(name, kind)| format!("{name}:{kind}"))).join(" ")
    };
    let json = r#"{"nodes": [{"id": 1, "loss": 1e-07, "open": true, "postcode": "75001", "x": 1.5, "y": 2}]}"#;
    assert_eq!(types("a.json", json), "loss:double open:boolean postcode:string x:double y:long");
    assert_eq!(
        types("a.gml", r#"graph [ node [ id 1 loss 1.0E-3 postcode "75001" ] ]"#),
        "loss:double postcode:string"
    );
    assert_eq!(types("a.csv", "from,to,weight,version\np,q,1.50,1.10"), "version:string weight:double");
}

#[test]
fn graphml_keeps_directions_whatever_the_arrowheads() {
    let directions = |name: &str, source: &str| {
        let text = converted(name, source, OutputFormat::Graphml);
        let xml = Document::parse(&text).unwrap();
        let said = xml.descendants().filter_map(|node| node.attribute("edgedefault").or(node.attribute("directed")));
        said.collect::<Vec<_>>().join(" ")
    };
    assert_eq!(directions("a.dot", "digraph { p -> q [dir=none] }"), "directed");
    assert_eq!(directions("a.dot", "graph { p -- q [dir=forward] }"), "undirected");
    let mixed = "<graphml><graph edgedefault='undirected'><node id='p'/><node id='q'/>\
        <edge source='p' target='q' directed='true'/><edge source='q' target='p'/></graph></graphml>";
    assert_eq!(directions("a.graphml", mixed), "undirected true");
}

#[test]
fn graphviz_shows_backslashes_as_they_were_typed() {
    let Some(bench) = Bench::with(&[NEATO]) else { return };
    for text in [r"\\host\new\Grid", r"\N\E\T\H\L\l\r", r"ends\", r#"a\"b"#, "R&D &lt; <b>"] {
        let nodes = json!([{"id": text, "tooltip": text}, {"id": "q"}]);
        let source =
            json!({"nodes": nodes, "links": [{"source": text, "target": "q", "label": text, "tooltip": text}]});
        bench.save("out.dot", converted("in.json", &source.to_string(), OutputFormat::Dot));
        let (svg, _) = bench.run(&["neato", "-n2", "-Tsvg", "out.dot"]);
        let svg = Document::parse(&svg[svg.find("<svg").unwrap()..]).unwrap();
        let tooltips = svg.descendants().filter_map(|node| node.attribute(("http://www.w3.org/1999/xlink", "title")));
        let texts = svg.descendants().filter(|node| node.has_tag_name("text")).filter_map(|node| node.text());
        assert_eq!(Vec::from_iter(tooltips.chain(texts.filter(|&shown| shown != "q"))), [text; 4]);
    }
}

#[test]
fn end_labels_stay_at_their_ends_and_the_flow_stays_what_it_was() {
    let source = "digraph { rankdir=LR; p -> q [taillabel=one, label=has, headlabel=many] }";
    for format in [OutputFormat::Dot, OutputFormat::Graphml, OutputFormat::Elk] {
        let imported = read(converted("a.dot", source, format).as_bytes(), "out", &ReadOptions::default()).unwrap();
        let places = &imported.details.iter().find_map(Rules::of).unwrap().label_places;
        let mut labels =
            Vec::from_iter(imported.annotations.labels.entries().map(|(id, of)| (&*of.text, places.get(&id))));
        labels.sort_by_key(|&(text, _)| text);
        let expected = [("has", None), ("many", Some(&LabelPlace::Target)), ("one", Some(&LabelPlace::Source))];
        assert_eq!(labels, expected, "{format}");
    }
    for (source, direction) in [(source, Some(Direction::Right)), ("digraph { layout=fdp; p -> q }", None)] {
        let dot = converted("a.dot", source, OutputFormat::Dot);
        assert_eq!(read(dot.as_bytes(), "out.dot", &ReadOptions::default()).unwrap().graph.direction, direction);
    }
}

#[test]
fn a_node_or_group_without_text_gets_none() {
    let source = "digraph { subgraph cluster_bare { p [label=\"\"] } }";
    for format in [OutputFormat::Dot, OutputFormat::Graphml, OutputFormat::Elk] {
        let notes =
            read(converted("a.dot", source, format).as_bytes(), "out", &ReadOptions::default()).unwrap().annotations;
        let texts = notes.nodes.iter().map(|node| &*node.text).chain(notes.labels.iter().map(|label| &*label.text));
        assert_eq!((notes.nodes.len(), String::from_iter(texts)), (2, String::new()), "{format}");
    }
}
