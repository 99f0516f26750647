//! Finds out what separates the cells of an edge list.

use super::arrows;
use crate::read::cursor::Cursor;

/// In the order in which they win a tie: a comma may well be a decimal comma.
const SIGNS: [&str; 4] = ["\t", ";", ",", "|"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator<'a> {
    Spaces,
    Sign(&'a str),
    Arrows,
}

impl Separator<'_> {
    /// The separator that most of the first lines hold outside quotes, if half of them do.
    pub(super) fn guess(text: &str) -> Separator<'static> {
        let start = masked(&text[..text.floor_char_boundary(1 << 16)]);
        // networkx ends each line with a dictionary.
        let lines = start.lines().map(|line| line.split(" {").next().unwrap_or(line).trim_matches(' '));
        let lines: Vec<&str> =
            lines.filter(|line| !line.trim().is_empty() && !Separator::Sign("").is_comment(line)).collect();
        let holding = |separator: Separator<'_>| lines.iter().filter(|line| separator.is_in(line.trim_end())).count();
        let sign = SIGNS.into_iter().rev().max_by_key(|sign| holding(Separator::Sign(sign))).unwrap_or(SIGNS[0]);
        // In `a,b,a -> b` the arrow is part of a label. A comma before a space may be part of a name.
        let separating = |text: &str| text.matches(sign).count() - text.matches(", ").filter(|_| sign == ",").count();
        let is_in_label = |line: &&str| arrows::find(line).first().is_some_and(|at| separating(&line[..at.start]) >= 2);
        let (with_sign, with_arrow) = (holding(Separator::Sign(sign)), holding(Separator::Arrows));
        let has_spaced_arrow = |line: &&&str| arrows::find(line).iter().any(|arrow| arrows::is_spaced(line, arrow));
        let is_sign_in_names = lines.iter().all(|line| separating(line) == 0)
            && 2 * lines.iter().filter(has_spaced_arrow).count() > lines.len();
        let arrows_win =
            with_arrow > with_sign || (with_arrow == with_sign && !lines.iter().all(is_in_label)) || is_sign_in_names;
        let best = if arrows_win { Separator::Arrows } else { Separator::Sign(sign) };
        let single_words = lines.iter().filter(|line| !best.is_in(line) && !line.contains(' ')).count();
        if holding(best) > 0 && 2 * holding(best) + single_words >= lines.len() { best } else { Separator::Spaces }
    }

    fn is_in(self, line: &str) -> bool {
        match self {
            Separator::Spaces => false,
            Separator::Sign(sign) => line.contains(sign),
            Separator::Arrows => !arrows::find(line).is_empty(),
        }
    }

    /// Between separators, `#1` is a name; `# note` is a comment anywhere.
    pub(super) fn is_comment(self, line: &str) -> bool {
        let rest = line.trim_start().strip_prefix(['#', '%']).or_else(|| line.strip_prefix("//"));
        rest.is_some_and(|rest| rest.starts_with([' ', '#', '%']) || !self.is_in(rest))
    }
}

/// `text` with `_` for each byte in quotes. A quote right behind a word, as in `5" pipe`, opens nothing.
pub(super) fn masked(text: &str) -> String {
    let (mut cursor, mut masked) = (Cursor::new(text), String::new());
    loop {
        masked += cursor.take_while(|sign| sign != '"');
        let start = cursor.at();
        if !cursor.eat("\"") {
            return masked;
        }
        if !masked.ends_with(char::is_alphanumeric) {
            cursor.take_until("\"");
        }
        masked += &"_".repeat(cursor.at() - start);
    }
}
