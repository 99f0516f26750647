//! What is wrong with an input, and where.

use std::fmt;

use unicode_width::UnicodeWidthStr;

/// Why a file could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadError {
    /// The file's name.
    pub file: String,
    /// The place in the file, where the fault has one.
    pub place: Option<Place>,
    /// The cause.
    pub message: String,
}

/// A place in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The line, from 1.
    pub line: usize,
    /// The character in the line, from 1.
    pub column: usize,
    /// The line, or of a long line the part around the place.
    pub excerpt: String,
    /// The terminal columns of `excerpt` that lie before the place.
    indent: usize,
}

impl Place {
    fn of(text: &str, at: Offset) -> Place {
        const SHOWN: usize = 50;
        let (before, after) = text.split_at(text.floor_char_boundary(at));
        let head = before.rsplit('\n').next().unwrap_or_default();
        let tail = after.split('\n').next().unwrap_or_default();
        let column = head.chars().count() + 1;
        let printable = |c: char| if c.is_control() { ' ' } else { c };
        let mut excerpt = String::from(if column > SHOWN + 1 { "..." } else { "" });
        excerpt.extend(head.chars().skip(column.saturating_sub(SHOWN + 1)).map(printable));
        let indent = excerpt.width();
        excerpt.extend(tail.chars().take(SHOWN).map(printable));
        excerpt.extend(tail.chars().nth(SHOWN).map(|_| "..."));
        Place { line: before.matches('\n').count() + 1, column, excerpt, indent }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ReadError { file, place, message } = self;
        let Some(Place { line, column, excerpt, indent }) = place else {
            return write!(formatter, "{file}: {message}");
        };
        let gutter = line.to_string().len();
        write!(formatter, "{file}:{line}:{column}: {message}\n {line} | {excerpt}\n {:gutter$} | {:indent$}^", "", "")
    }
}

impl std::error::Error for ReadError {}

/// A byte position in the decoded text.
pub(super) type Offset = usize;

/// The result of a step that knows the text but not the file.
pub(super) type Parsed<T> = Result<T, Fault>;

/// A [`ReadError`] before its line and column are worked out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Fault {
    at: Option<Offset>,
    message: String,
}

impl Fault {
    pub(super) fn at(at: Offset, message: impl Into<String>) -> Fault {
        Fault { at: Some(at), message: message.into() }
    }

    pub(super) fn of_file(message: impl Into<String>) -> Fault {
        Fault { at: None, message: message.into() }
    }

    pub(super) fn located(self, file: &str, text: &str) -> ReadError {
        ReadError { file: file.into(), place: self.at.map(|at| Place::of(text, at)), message: self.message }
    }
}

/// The user's text for a message: in quotes, escaped and cut short.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// The first few of `names` for a message, and how many more there are.
pub(super) fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names = names.into_iter();
    let first = names.by_ref().take(5).map(quoted).collect::<Vec<_>>().join(", ");
    match names.count() {
        0 => first,
        more => format!("{first} and {more} more"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_caret_stands_under_the_place() {
        let error = Fault::at(9, "no").located("f.gv", "a\n東京\tx y\nz");
        assert_eq!(error.to_string(), "f.gv:2:4: no\n 2 | 東京 x y\n   |      ^");
    }

    #[test]
    fn a_long_line_is_cut_around_the_place() {
        let text = format!("{0}!{0}", "-".repeat(500));
        let place = Fault::at(500, "no").located("f", &text).place.unwrap();
        assert_eq!((place.column, place.excerpt.len(), place.excerpt.find('!')), (501, 106, Some(place.indent)));
    }
}
