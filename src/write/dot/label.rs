//! Captions as the attributes of a DOT label.

use std::fmt::{self, Display, Formatter};

use orthopipe_schemas::{Align, Run, TextFormat};

use super::quoting::{Quoted, expanding_to};
use crate::write::html::{align_name, emphases};
use crate::write::number::Px;
use crate::write::scene::Caption;
use crate::write::xml::Escaped;

/// Shows `label` and the attributes that go with it, each after a comma.
pub(super) struct LabelAttributes<'a>(pub Option<&'a Caption>);

impl Display for LabelAttributes<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Some(caption) = self.0 else { return out.write_str(", label=\"\"") };
        write!(out, ", label={}", LabelText(caption))?;
        if caption.align() != Some(Align::Centre) {
            out.write_str(", nojustify=true")?;
        }
        write!(out, ", fontsize={}, fontcolor=\"{}\"", Px(caption.font_size), caption.colour.hex_with_alpha())
    }
}

/// Shows a caption as a quoted string, or as HTML if it is formatted.
pub(super) struct LabelText<'a>(pub &'a Caption);

impl Display for LabelText<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let caption = self.0;
        let lines = &caption.text.lines;
        // A break ends each line and says how it is aligned. A centred last line needs none.
        let ending =
            |index: usize| Some(lines[index].align).filter(|&align| index + 1 < lines.len() || align != Align::Centre);
        if caption.is_unformatted() {
            let escape = |align: Align| ["\\l", "\\n", "\\r"][align as usize];
            let line = |index: usize| expanding_to(&lines[index].to_plain()) + ending(index).map_or("", escape);
            Quoted(&String::from_iter((0..lines.len()).map(line))).fmt(out)
        } else {
            out.write_str("<")?;
            for (index, line) in lines.iter().enumerate() {
                line.runs.iter().try_for_each(|each| run(out, each))?;
                ending(index).map_or(Ok(()), |align| write!(out, "<br align=\"{}\"/>", align_name(align)))?;
            }
            out.write_str(">")
        }
    }
}

fn run(out: &mut Formatter<'_>, Run { text, format, .. }: &Run) -> fmt::Result {
    let attributes = [
        format.monospace.then(|| format!(" face=\"{}\"", family(format))),
        format.font_size.map(|size| format!(" point-size=\"{}\"", Px(size))),
        format.colour.as_ref().map(|colour| format!(" color=\"{colour}\"")),
    ];
    let font: String = attributes.into_iter().flatten().collect();
    let tags: Vec<&str> = (!font.is_empty()).then_some("font").into_iter().chain(emphases(format)).collect();
    tags.iter().try_for_each(|&tag| write!(out, "<{tag}{}>", if tag == "font" { &font } else { "" }))?;
    // Graphviz expands `\N` and its kin here too.
    write!(out, "{}", Escaped(&text.replace('\\', "\\\\")))?;
    tags.iter().rev().try_for_each(|tag| write!(out, "</{tag}>"))
}

pub(crate) fn family(format: &TextFormat) -> &'static str {
    if format.monospace { "DejaVu Sans Mono" } else { "DejaVu Sans" }
}
