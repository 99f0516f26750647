//! One graph in every format, and every format in the forms that editors save.

use std::io::Write;

use orthopipe_schemas::Graph;
use serde_json::json;

use crate::{import, import_with, labels, sample, texts, try_import, warns};

const RAIL: [&str; 7] =
    ["rail.json", "rail.graphml", "rail.gv", "rail.gml", "rail.node-link.json", "rail.mmd", "rail.csv"];

#[test]
fn every_format_gives_the_same_graph() {
    let expected = import(sample(RAIL[0]));
    for name in RAIL {
        let imported = import(sample(name));
        // Each format has its own default direction.
        assert_eq!(Graph { direction: None, ..imported.graph.clone() }, expected.graph, "{name}");
        assert_eq!(
            (texts(&imported), labels(&imported)),
            (vec!["Zürich", "Genève", "Basel SBB"], vec!["à 2 h"]),
            "{name}"
        );
        assert_eq!(imported.warnings, [""; 0], "{name}");
    }
}

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for name in RAIL.into_iter().chain(["rail.tglf", "plan.praline.json", "yed.graphml", "records.gv", "chart.mmd"]) {
        let text = sample(name);
        let marked = format!("\u{FEFF}{text}");
        let forms: [(&str, Vec<u8>); 10] = [
            ("mark", marked.clone().into()),
            ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            ("bare UTF-16", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            ("UTF-32", marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()),
            ("Latin-1", text.chars().map(|c| u8::try_from(c).unwrap()).collect()),
            ("CRLF", text.replace('\n', "\r\n").into()),
            ("CR", text.replace('\n', "\r").into()),
            ("blank lines", format!("\n \n{text}\n\n\u{1A}").into()),
            ("gzip", gzip(&text)),
        ];
        let clean = import(&text);
        for (form, bytes) in forms {
            let mut imported = try_import(bytes).unwrap_or_else(|error| panic!("{name}, {form}: {error}"));
            imported.warnings.retain(|warning| form != "Latin-1" || !warning.contains("Windows-1252"));
            assert_eq!(imported, clean, "{name}, {form}");
        }
    }
}

#[test]
fn a_guessed_encoding_gets_a_warning_and_a_named_one_does_not() {
    let guessed = import(b"a,b\n\x80,\xE8");
    assert_eq!(texts(&guessed)[2..], ["€", "è"]);
    assert!(warns(&guessed, "line 2 is not UTF-8"));
    for named in [
        import_with(b"graph { \xE8 }", json!({"encoding": "windows-1250"})),
        import(b"graph { charset=\"latin-2\"; \xE8 }"),
        import(b"<?xml version='1.0' encoding='ISO-8859-2'?><graphml><graph><node id='\xE8'/></graph></graphml>"),
    ] {
        assert_eq!((texts(&named), named.warnings.len()), (vec!["č"], 0));
    }
}

#[test]
fn a_stray_byte_in_utf_8_is_an_error() {
    let error = try_import(b"\xC3\xA4,\xC3\xB6\nb,\xFF").unwrap_err();
    assert!(error.to_string().starts_with("input:2:3: this is not valid UTF-8"), "{error}");
}
