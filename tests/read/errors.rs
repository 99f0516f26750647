//! Bad input: each error names its place and cause.

use orthopipe::read::{ReadOptions, read, read_drawing};

use crate::{sample, try_import};

/// Each case has a `^` where the error must point.
const CASES: &[(&str, &str)] = &[
    ("{children: [{id: 'a'},\n {id: ^'a'}]}", "duplicate id \"a\""),
    ("{children: [{id: 'ä'}], edges: [{sources: ['ä'], targets: [^'b']}]}", "unknown end point \"b\""),
    ("{children: [{id: 'a'}], edges: [^{sources: ['a'], targets: []}]}", "no `targets`"),
    ("{children: [{id: 'a', ports: [{id: 'p', width: ^1e7}]}]}", "limit"),
    ("{children: [{id: 'a', height: ^1e999}]}", "height must be a finite number"),
    ("{children: [{id: 'a', x: ^1e10}]}", "limit"),
    ("{children: [{id: 1, x: 9e8, children: [^{id: 2, x: 9e8}]}]}", "limit"),
    ("{children: [^{width: 3}]}", "no `id`"),
    ("{\"children\": [1 ^2]}", "expected `,` or `]`"),
    ("{\"children\": [^\n", "the file ends"),
    ("^{\"name\": \"a package\"}", "not a graph"),
    ("<graphml><graph><node id='a'/>\n<node ^id='a'/></graph></graphml>", "duplicate id"),
    ("<graphml><graph><node id='a'/><edge source='a' ^target='b'/></graph></graphml>", "unknown end point"),
    ("<graphml><graph><node id='a'><data><Geometry ^width='1e7'/></data></node></graph></graphml>", "limit"),
    ("<graphml>\n<graph>^</graphml>", "malformed XML"),
    ("<!DOCTYPE g [^<!ENTITY x SYSTEM 'elsewhere'>]><graphml>&x;</graphml>", "entity declarations"),
    ("^<svg/>", "not GraphML"),
    ("digraph { a ^-- b }", "written `->`"),
    ("digraph {\n a -> ^; }", "a node or a subgraph"),
    ("graph { a [label=^\"open] }", "never closed"),
    ("graph { a [width=^99999] }", "limit of 1000000 pixels"),
    ("graph { a [label=^“two words”] }", "curly quotes"),
    ("graph TD\n a -->|^open b\n c -->|text| d", "never closed"),
    ("Some prose\n^graph TD\n a --> b", "a Mermaid chart starts its file"),
    ("^flowchart XY\n a --> b\n b --> c", "a Mermaid chart starts its file"),
    ("^pie title Pets\n \"dogs\": 3", "only Mermaid's `flowchart`"),
    ("^C4Context\n Rel(a, b)", "only Mermaid's `flowchart`"),
    ("graph TD\n a^@{ label: 'open }", "YAML"),
    ("graph TD\n a --> b\n linkStyle ^1 stroke:red", "there is no link \"1\""),
    ("# Page\n\n- item\n\n  ~~~mermaid\n  graph TD\n  a ^-> b\n  ~~~", "expected a link"),
    ("graph { a } ^b", "expected `graph` or `digraph`"),
    ("graph [ node [ id 1 ] node [ id ^1 ] ]", "duplicate id"),
    ("graph [ node [ id 1 ] edge [ source 1 target ^2 ] ]", "unknown end point"),
    ("graph [ node [ id 1 isGroup 1 gid ^1 ] ]", "levels of nesting"),
    ("{nodes: [{id: 1}], links: [{source: 1, target: ^0}]}", "unknown end point"),
    ("{vertices: [], edges: [{ports: [^3, 4]}]}", "unknown end point"),
    ("1 0 0 ^-5 5\n#", "negative"),
    ("1 0 0 5 5\n#\n1 ^2", "unknown end point"),
    ("graph TD\n a[^open --> b[text]", "never closed"),
    ("graph TD\n a ^-> b", "expected a link"),
    ("graph TD\n ^subgraph s\n a", "no `end`"),
    ("^sequenceDiagram\n a->>b: hi", "only Mermaid's `flowchart`"),
    ("source,target\nDoe, J,^Roe", "more cells than the header"),
    ("a,b\n^\"c,d", "never closed"),
    ("a b\nNew York ^Boston", "in quotes"),
    ("^,a,b\na,0,1\nb,1,0", "adjacency matrix"),
    ("^word", "no format that is known"),
];

#[test]
fn errors_point_at_their_cause() {
    for (marked, cause) in CASES {
        let before = marked.split('^').next().unwrap();
        let expected = (before.split('\n').count(), before.rsplit('\n').next().unwrap().chars().count() + 1);
        let error = try_import(marked.replace('^', "")).expect_err(marked);
        assert!(error.message.contains(cause), "{error}");
        assert_eq!(error.place.as_ref().map(|place| (place.line, place.column)), Some(expected), "{error}");
    }
}

#[test]
fn the_extension_tells_a_damaged_file_from_an_edge_list() {
    let error = read(b"digrph x", "net.gv", &ReadOptions::default()).unwrap_err();
    assert_eq!(error.to_string(), "net.gv:1:1: expected `graph` or `digraph`, found \"digrph\"\n 1 | digrph x\n   | ^");
    assert!(read(b"digraph { a }", "net.csv", &ReadOptions::default()).unwrap().graph.edges.is_empty());
}

#[test]
fn input_past_the_limits_is_refused() {
    let deep = |start: &str, level: &str| format!("{start}{}", level.repeat(100_000));
    let many = format!("{{{}}}", (0..2001).map(|node| format!("{node} ")).collect::<String>());
    for source in [
        deep("", "["),
        deep("<graphml>", "<a b='/>'>"),
        deep("graph {", "{"),
        deep("graph [", "a ["),
        deep("graph TD\n", "subgraph a\n"),
        deep("graph { a [label=<", "<table><tr><td>") + ">] }",
        format!("graph {{ {many} -- {many} }}"),
        format!("graph {{ {} [fontsize=1000] }}", "W".repeat(2000)),
    ] {
        let error = try_import(source).unwrap_err();
        assert!(error.message.contains("limit"), "{error}");
    }
}

#[test]
fn nesting_up_to_the_limit_fits_the_stack() {
    let nested = |levels: usize, open: &str, close: &str| {
        (0..levels).map(|level| open.replace('N', &level.to_string())).collect::<String>() + &close.repeat(levels)
    };
    for source in [
        nested(127, "{id: N, children: [", "]}"),
        format!("<graphml>{}</graphml>", nested(127, "<graph><node id='N'>", "</node></graph>")),
        format!("graph {{ {} }}", nested(255, "subgraph clusterN { N ", "}")),
        format!("graph {{ a [label=<{}>] }}", nested(32, "<table><tr><td>", "</td></tr></table>")),
    ] {
        assert!(!crate::import(source).graph.nodes.is_empty());
    }
}

#[test]
fn a_file_cut_short_is_never_taken_for_a_whole_one() {
    for name in ["rail.json", "rail.graphml", "rail.gml", "records.gv", "plan.praline.json"] {
        let text = sample(name);
        for (end, _) in text.trim_end().char_indices() {
            assert!(read(&text.as_bytes()[..end], name, &ReadOptions::default()).is_err(), "{name} up to {end}");
        }
    }
}

#[test]
fn a_record_nested_too_deeply_names_its_limit() {
    let record =
        |levels: usize| format!("graph {{ a [shape=record label=\"{}x{}\"] }}", "{".repeat(levels), "}".repeat(levels));
    assert_eq!(crate::texts(&crate::import(record(32))), ["x"]);
    assert_eq!(try_import(record(33)).unwrap_err().message, "more than the limit of 32 levels of nesting in a record");
}

#[test]
fn no_number_of_a_drawing_is_overlooked() {
    for (numbers, cause) in [("x: NaN, width: 9", "x must be a finite"), ("x: 0, width: -9", "must not be negative")] {
        let drawing = format!("{{children: [{{id: 'a', {numbers}, height: 9}}]}}");
        assert!(read_drawing(drawing.as_bytes(), "drawing",).unwrap_err().message.contains(cause), "{numbers}");
    }
}

#[test]
fn a_page_without_a_mermaid_block_is_no_edge_list() {
    for page in ["# Notes\n~~~\na --> b\n~~~", "# Notes\n\n    ```mermaid\n    a --> b\n    ```"] {
        assert!(try_import(page).unwrap_err().message.contains("no `mermaid` block"), "{page}");
    }
}
