//! The arrows between the names of a list such as `a -> b <- c`.

use std::ops::Range;

use crate::read::cursor::Cursor;

/// The kinds of arrows. In a line that has several, only the first kind counts, and the others are part of names.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Pointing,
    Double,
    /// ` -- `
    Headless,
    /// `--` in a line without any other separator.
    TightHeadless,
}

/// Passes the next character, or the run that may be an arrow.
fn take_arrow(cursor: &mut Cursor<'_>, line: &str, is_separated: bool) -> Option<Kind> {
    let start = cursor.at();
    let points_left = cursor.eat("<");
    let Some(stroke) = cursor.peek().filter(|sign| "-=".contains(*sign)) else {
        return (!points_left && "→⟶⇒➔➜←⟵↔⟷".contains(cursor.bump()?)).then_some(Kind::Pointing);
    };
    let length = cursor.take_while(|sign| sign == stroke).len();
    let points_right = cursor.eat(">");
    let stands_alone = is_spaced(line, &(start..cursor.at()));
    match stroke {
        '=' => points_right.then_some(Kind::Double),
        _ if points_right || (points_left && (length > 1 || stands_alone)) => Some(Kind::Pointing),
        _ if length > 1 && stands_alone => Some(Kind::Headless),
        _ => (length == 2 && !is_separated && start > 0).then_some(Kind::TightHeadless),
    }
}

/// Whether `arrow` has white space on both sides.
pub(super) fn is_spaced(line: &str, arrow: &Range<usize>) -> bool {
    line[..arrow.start].ends_with(char::is_whitespace) && line[arrow.end..].starts_with(char::is_whitespace)
}

/// The arrows of `line`. Beside one that has spaces round it, another without them is part of a name.
pub(super) fn find(line: &str) -> Vec<Range<usize>> {
    let (mut cursor, mut found) = (Cursor::new(line), Vec::new());
    let is_separated = line.trim().contains([' ', '\t', ',', ';', '|']);
    while cursor.peek().is_some() {
        let start = cursor.at();
        found.extend(take_arrow(&mut cursor, line, is_separated).map(|kind| (kind, start..cursor.at())));
    }
    let best = found.iter().map(|(kind, _)| *kind).min();
    found.retain(|(kind, _)| Some(*kind) == best);
    let spaced = found.iter().find(|(_, arrow)| is_spaced(line, arrow)).map(|(_, arrow)| &line[arrow.clone()]);
    let counts =
        |arrow: &Range<usize>| is_spaced(line, arrow) || spaced.is_none_or(|sign| *sign == line[arrow.clone()]);
    found.into_iter().map(|(_, arrow)| arrow).filter(counts).collect()
}

/// All arrows of `text` in order, and the semicolons that end a row of arrows.
pub(super) fn stops(text: &str) -> Vec<Range<usize>> {
    let (mut stops, mut at) = (Vec::new(), 0);
    for line in text.split('\n') {
        let has_statements = line.split(';').all(|piece| piece.trim().is_empty() || !find(piece).is_empty());
        for (index, statement) in line.split(|sign| sign == ';' && has_statements).enumerate() {
            stops.extend((index > 0).then(|| at - 1..at));
            stops.extend(find(statement).into_iter().map(|arrow| at + arrow.start..at + arrow.end));
            at += statement.len() + 1;
        }
    }
    stops
}

/// Whether `arrow` points left, and whether right.
pub(super) fn heads(arrow: &str) -> [bool; 2] {
    [arrow.contains(['<', '←', '⟵', '↔', '⟷']), arrow.contains(['>', '→', '⟶', '⇒', '➔', '➜', '↔', '⟷'])]
}
