//! TikZ, compiled by pdflatex.

use orthopipe::write::{OutputFormat, WriteOptions, warnings};
use serde_json::json;

use crate::samples::{MARKUP, Sample, options};
use crate::tools::{Bench, POPPLER};

/// The text of the one page that `source` compiles to.
pub(crate) fn compiled(source: impl AsRef<[u8]>) -> Option<String> {
    let bench = Bench::with(&[&["kpsewhich", "tikz.sty"], &["pdflatex", "-version"], POPPLER])?;
    bench.save("out.tex", source);
    let (log, _) = bench.run(&["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "out.tex"]);
    assert!(log.replace('\n', "").contains("(1 page,") && !log.contains("Overfull"), "{log}");
    Some(bench.run(&["pdftotext", "-raw", "out.pdf", "-"]).0)
}

#[test]
fn the_showcase_compiles() {
    let wanted = options(json!({"rounded": true, "hops": true, "theme": "dark"}));
    let Some(text) = compiled(Sample::showcase().bytes(OutputFormat::Tikz, &wanted)) else { return };
    for word in ["Sensor", "Filter", "key", "raw", "out", "relay"] {
        assert!(text.contains(word), "{word} is not in {text}");
    }
}

#[test]
fn markup_stays_text() {
    let Some(text) = compiled(Sample::of_texts(&MARKUP).text(OutputFormat::Tikz)) else { return };
    let text = text.replace(' ', "").replace('‘', "`").replace('’', "'");
    for markup in MARKUP {
        assert_eq!(text.matches(&markup.replace(' ', "")).count(), 2, "{markup} in {text}");
    }
}

#[test]
fn any_script_compiles_and_a_warning_names_what_is_not_shown() {
    let characters: Vec<char> =
        ('\u{80}'..'\u{460}').chain('\u{2000}'..'\u{2270}').chain("東😀\u{feff}".chars()).collect();
    let lines: Vec<String> = characters.chunks(30).map(String::from_iter).collect();
    let sample = Sample::of_texts(&lines.iter().map(String::as_str).collect::<Vec<_>>());
    compiled(sample.text(OutputFormat::Tikz));
    let warned = |text| {
        warnings(OutputFormat::Tikz, &Sample::of_texts(&[text]).into_artifacts().each_ref(), &WriteOptions::default())
    };
    assert!(warned("Łódź α").is_empty() && warned("Київ")[0].contains("lualatex"));
}

#[test]
fn a_drawing_wider_than_tex_can_measure_is_scaled_down() {
    let warned = warnings(OutputFormat::Tikz, &Sample::path(300).into_artifacts().each_ref(), &WriteOptions::default());
    assert_eq!(warned, ["to fit the largest page, the picture and its text are scaled to 0.356"]);
    let Some(text) = compiled(Sample::path(300).text(OutputFormat::Tikz)) else { return };
    assert!(text.contains("n299"));
}
