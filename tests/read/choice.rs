//! Files with several graphs.

use orthopipe::read::{ReadOptions, graphs, read};
use serde_json::json;

use crate::{import, import_with, texts, warns};

const FILES: [&str; 4] = [
    "graph { a } graph second { b }",
    "<graphml><graph><node id='a'/></graph><graph id='second'><node id='b'/></graph></graphml>",
    "graph [ node [ id \"a\" ] ] graph [ label \"second\" node [ id \"b\" ] ]",
    "```mermaid\ngraph TD\na\n```\n\n```mermaid\n---\ntitle: second\n---\ngraph TD\nb\n```\n",
];

#[test]
fn any_graph_is_picked_by_its_name_or_number() {
    for file in FILES {
        assert_eq!(graphs(file.as_bytes(), "input", &ReadOptions::default()).unwrap(), ["1", "second"], "{file}");
        assert!(texts(&import(file)) == ["a"] && warns(&import(file), "`--graph` picks another: \"second\""), "{file}");
        for (handle, text) in [("1", "a"), ("2", "b"), ("second", "b")] {
            let picked = import_with(file, json!({"graph": handle}));
            assert_eq!((texts(&picked), picked.warnings.len()), (vec![text], 0), "{file}");
        }
    }
}

#[test]
fn a_graph_that_is_not_there_is_an_error_that_lists_the_others() {
    let options = serde_json::from_value(json!({"graph": "3"})).unwrap();
    for file in FILES {
        let error = read(file.as_bytes(), "input", &options).unwrap_err();
        assert_eq!(error.message, "there is no graph \"3\"; the file has \"1\", \"second\"");
    }
}
