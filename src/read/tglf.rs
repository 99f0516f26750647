//! TGLF: lines of `id x y width height` with the centres of the boxes, `#`, lines of `source target x y ...`,
//! and after another `#` separation constraints.

use orthopipe_schemas::{EdgeNotes, Point};

use super::cursor::Cursor;
use super::draft::{Draft, NodeDraft, Position};
use super::error::{Fault, Offset, Parsed};
use super::limits::Number;

type Word<'a> = (&'a str, Offset);

/// The words of each line that has any, without `//` comments.
fn lines(text: &str) -> impl Iterator<Item = Vec<Word<'_>>> {
    let mut cursor = Cursor::new(text);
    std::iter::from_fn(move || {
        cursor.peek()?;
        let mut words = Vec::new();
        loop {
            cursor.skip_spaces();
            if matches!(cursor.peek(), None | Some('\n')) || cursor.rest().starts_with("//") {
                cursor.take_line();
                return Some(words);
            }
            let at = cursor.at();
            words.push((cursor.take_while(|c| !c.is_whitespace()), at));
        }
    })
    .filter(|words| !words.is_empty())
}

/// Whether lines of an id and four numbers lead up to a `#`.
pub(super) fn recognises(text: &str) -> bool {
    let is_node =
        |words: &[Word<'_>]| words.len() == 5 && words[1..].iter().all(|(word, _)| word.parse::<f64>().is_ok());
    let first_other = lines(text).enumerate().find(|(_, words)| !is_node(words));
    first_other.is_some_and(|(index, words)| {
        matches!(words[..], [("#", _)]) && (index > 0 || lines(text).all(|w| w.len() == 1 && w[0].0 == "#"))
    })
}

pub(super) fn read(text: &str, mut draft: Draft) -> Parsed<Draft> {
    let mut section = 0;
    for words in lines(text) {
        match (section, &words[..]) {
            (_, [("#", _)]) => section += 1,
            (0, &[(id, at), x, y, width, height]) => {
                let extent = [Some(number("width", width).length()?), Some(number("height", height).length()?)];
                let position = Some(Position::Centre(point(&[x, y])?));
                draft.add_node(NodeDraft { extent, position, ..NodeDraft::named(id, at) })?;
            }
            (0, _) => return Err(Fault::at(words[0].1, "expected a node as `id x y width height`, or `#`")),
            (1, [source, target, route @ ..]) if route.len() % 2 == 0 => {
                let ends = [draft.end(source.0, source.1)?, draft.end(target.0, target.1)?];
                let edge = draft.add_edge(ends, EdgeNotes::default(), source.1)?;
                draft.route_between_centres(edge, route.as_chunks().0.iter().map(point).collect::<Parsed<_>>()?);
            }
            (1, _) => return Err(Fault::at(words[0].1, "expected an edge as `source target`, then pairs of `x y`")),
            _ => draft.warn("separation constraints are ignored", ""),
        }
    }
    Ok(draft)
}

fn number<'a>(name: &'a str, (text, at): Word<'a>) -> Number<'a> {
    Number { name, text, at }
}

fn point(&[x, y]: &[Word<'_>; 2]) -> Parsed<Point> {
    Ok(Point::new(number("x", x).position()?, number("y", y).position()?))
}
