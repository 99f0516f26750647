//! Formatted text in the HTML of draw.io and yEd. The tags are ours; users' text is escaped.

use std::fmt::{self, Display, Formatter};

use orthopipe_schemas::{Align, Run, Script, TextFormat};

use super::number::Px;
use super::scene::Caption;
use super::xml::Escaped;

/// Shows a caption as a block for each line.
pub(super) struct Html<'a>(pub &'a Caption);

impl Display for Html<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.0.text.lines.iter().try_for_each(|line| {
            write!(out, "<div style=\"text-align:{}\">", align_name(line.align))?;
            line.runs.iter().try_for_each(|each| run(out, each))?;
            out.write_str(if line.runs.is_empty() { "&nbsp;</div>" } else { "</div>" })
        })
    }
}

fn run(out: &mut Formatter<'_>, Run { text, format, .. }: &Run) -> fmt::Result {
    let declarations = [
        format.monospace.then(|| "font-family:'DejaVu Sans Mono',monospace;".to_owned()),
        format.font_size.map(|size| format!("font-size:{}px;", Px(size))),
        format.colour.as_ref().map(|colour| format!("color:{colour};")),
    ];
    let style: String = declarations.into_iter().flatten().collect();
    let link = format.link.as_deref().map(|url| ("a", format!(" href=\"{}\"", Escaped(url))));
    let span = (!style.is_empty()).then(|| ("span", format!(" style=\"{style}\"")));
    let tags = Vec::from_iter(link.into_iter().chain(span).chain(emphases(format).map(|tag| (tag, String::new()))));
    tags.iter().try_for_each(|(tag, attributes)| write!(out, "<{tag}{attributes}>"))?;
    let text = Escaped(text).to_string().replace("  ", "&nbsp;&nbsp;");
    out.write_str(&text.strip_prefix(' ').map_or_else(|| text.clone(), |rest| format!("&nbsp;{rest}")))?;
    tags.iter().rev().try_for_each(|(tag, _)| write!(out, "</{tag}>"))
}

/// The tags without attributes that `format` calls for. Graphviz knows them too.
pub(super) fn emphases(format: &TextFormat) -> impl Iterator<Item = &'static str> {
    let tags = [
        ("b", format.bold),
        ("i", format.italic),
        ("u", format.underline),
        ("s", format.strike),
        ("sub", format.script == Some(Script::Sub)),
        ("sup", format.script == Some(Script::Super)),
    ];
    tags.into_iter().filter_map(|(tag, is_wanted)| is_wanted.then_some(tag))
}

pub(super) fn align_name(align: Align) -> &'static str {
    match align {
        Align::Start => "left",
        Align::Centre => "center",
        Align::End => "right",
    }
}
