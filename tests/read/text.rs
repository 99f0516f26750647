//! Formatted text, titles and wrapping.

use orthopipe::read::Imported;
use orthopipe_schemas::{Align, NodeId, RichText, Styling};
use serde_json::json;

use crate::{detail, import, import_with, labels, rich_text, size, texts};

/// The lines with their alignment and formats, as in `<plain [b:bold]|centred`.
fn spelled(text: &RichText) -> String {
    let lines = text.lines.iter().map(|line| {
        let runs = line.runs.iter().map(|run| {
            let format = &run.format;
            let flags = [format.bold, format.italic, format.underline, format.monospace, format.link.is_some()];
            let letters: String = "biuma".chars().zip(flags).filter_map(|(letter, is)| is.then_some(letter)).collect();
            if letters.is_empty() { run.text.clone() } else { format!("[{letters}:{}]", run.text) }
        });
        ["<", "", ">"][line.align as usize].to_owned() + &runs.collect::<String>()
    });
    lines.collect::<Vec<_>>().join("|")
}

fn mermaid(label: &str) -> String {
    spelled(&rich_text(&import(format!("graph TD\na[\"{label}\"]")), "a"))
}

#[test]
fn markdown_is_emphasis_by_the_rules_of_commonmark() {
    assert_eq!(mermaid("`**all** _new_, 4 * 5 my_file_name`"), "[b:all] [i:new], 4 * 5 my_file_name");
    assert_eq!(mermaid("`# 1\n- two`"), "# 1|- two");
}

#[test]
fn html_is_formatting_and_its_blocks_are_lines() {
    assert_eq!(
        mermaid("<div>top</div><p><code>f()</code> <a href='https://example.org'>docs</a></p>"),
        "top|[m:f()] [a:docs]"
    );
    assert_eq!(mermaid("<h4>Steps</h4><ol><li>mix</li><li>bake</li></ol>"), "[b:Steps]|<1. mix|<2. bake");
    assert_eq!(mermaid("Vec<Item>"), "Vec<Item>");
    assert_eq!(mermaid("&#91x&#x5D &lt 3 R&D &#38;"), "[x] < 3 R&D &");
    let yed = import(
        "<graphml><graph><node id='a'><data><NodeLabel fontStyle='italic'><![CDATA[<HTML><style>b {}</style><u>x</u><hr>y]]>\
         </NodeLabel></data></node></graph></graphml>",
    );
    assert_eq!(spelled(&rich_text(&yed, "a")), "[iu:x]|[i:y]");
}

#[test]
fn dot_keeps_alignment_indentation_and_faces() {
    let imported = import(
        r#"digraph { a [label="if x:\l  y\lend\r" fontname=Courier]; b [shape=record label="{for:\l  step\l|z}"]
            c [label=<<table><tr><td align="left"><u>key</u></td></tr></table>>] }"#,
    );
    assert_eq!(spelled(&rich_text(&imported, "a")), "<[m:if x:]|<[m:  y]|>[m:end]");
    let cells = detail::<Styling>(&imported).cell_texts;
    assert_eq!([1, 2].map(|node| spelled(&cells[&NodeId(node)][0])), ["<for:|<  step", "<[u:key]"]);
}

#[test]
fn text_is_measured_in_its_own_face() {
    let width = |label: &str| size(&import(format!("graph {{ a [label=<{label}>] }}")), "a")[0];
    assert!(width("<b>illicit still</b>") > width("illicit still"));
    assert_eq!(width("<font face='Courier'>iiiiiiii</font>"), width("<font face='Courier'>WWWWWWWW</font>"));
}

#[test]
fn the_title_stands_where_its_format_has_it() {
    let title = |source: &str| detail::<Styling>(&import(source)).title.map(|title| (title.to_plain(), title.vertical));
    assert_eq!(title("graph { label=Plan }"), Some(("Plan".into(), Align::End)));
    assert_eq!(title("graph { label=Plan labelloc=t }"), Some(("Plan".into(), Align::Start)));
    assert_eq!(title("---\ntitle: 'Plan: B'\n---\ngraph TD"), Some(("Plan: B".into(), Align::Start)));
}

fn line_lengths(imported: &Imported) -> Vec<usize> {
    texts(imported)[0].lines().map(|line| line.chars().count()).collect()
}

#[test]
fn mermaid_wraps_at_200_pixels_and_an_option_wraps_any_input() {
    // An ideograph is 12 px wide.
    let text = "東".repeat(20);
    let chart = format!("graph TD\na[{text}] -->|{text}| b");
    assert_eq!((line_lengths(&import(&chart)), labels(&import(&chart))[0].lines().count()), (vec![16, 4], 2));
    assert_eq!(line_lengths(&import_with(&chart, json!({"wrap": 0}))), [20]);
    assert_eq!(line_lengths(&import(format!("{text},b"))), [20]);
    assert_eq!(line_lengths(&import_with(format!("{text},b"), json!({"wrap": 100}))), [8, 8, 4]);
}

#[test]
fn lines_in_a_diamond_are_evened_out() {
    assert_eq!(line_lengths(&import(format!("graph TD\na{{{}}}", "東".repeat(20)))), [10, 10]);
}
