//! A position in a text, on which the parsers are built.

use super::error::{Fault, Offset, Parsed, quoted};

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    at: Offset,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Cursor<'a> {
        Cursor { text, at: 0 }
    }

    pub(super) fn starting_at(text: &'a str, at: Offset) -> Cursor<'a> {
        Cursor { text, at }
    }

    pub(super) fn at(&self) -> Offset {
        self.at
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The text passed since `start`.
    pub(super) fn since(&self, start: Offset) -> &'a str {
        &self.text[start..self.at]
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(super) fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|character| self.at += character.len_utf8())
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        self.at += bytes;
        self.since(self.at - bytes)
    }

    /// Passes `token` if it comes next.
    pub(super) fn eat(&mut self, token: &str) -> bool {
        let found = self.rest().starts_with(token);
        self.at += if found { token.len() } else { 0 };
        found
    }

    pub(super) fn take_while(&mut self, mut wanted: impl FnMut(char) -> bool) -> &'a str {
        self.take(self.rest().find(|c| !wanted(c)).unwrap_or(self.rest().len()))
    }

    /// The text before the next `end`, which is passed too. Without an `end`, nothing is passed.
    pub(super) fn take_until(&mut self, end: &str) -> Option<&'a str> {
        let taken = self.take(self.rest().find(end)?);
        self.at += end.len();
        Some(taken)
    }

    /// Passes white space within the line.
    pub(super) fn skip_spaces(&mut self) {
        self.take_while(|c| c.is_whitespace() && c != '\n');
    }

    /// The rest of the line. Its end is passed too.
    pub(super) fn take_line(&mut self) -> &'a str {
        let line = self.take_while(|c| c != '\n');
        self.bump();
        line
    }

    /// Passes white space, and comments in the manner of C and of the shell.
    pub(super) fn skip_blanks_and_comments(&mut self) -> Parsed<()> {
        loop {
            self.take_while(char::is_whitespace);
            let start = self.at;
            if self.eat("/*") {
                self.take_until("*/").ok_or_else(|| Fault::at(start, "this comment is never closed"))?;
            } else if self.eat("//") || self.eat("#") {
                self.take_while(|c| c != '\n');
            } else {
                return Ok(());
            }
        }
    }

    /// The raw content of the string whose opening quote comes next. A backslash protects the character after it.
    pub(super) fn take_quoted(&mut self) -> Parsed<&'a str> {
        let start = self.at;
        let quote = self.bump();
        let mut escaped = false;
        let content = self.take_while(|c| {
            let inside = escaped || Some(c) != quote;
            escaped = !escaped && c == '\\';
            inside
        });
        self.bump().map(|_| content).ok_or_else(|| Fault::at(start, "this string is never closed"))
    }

    /// The fault that `wanted` does not come next.
    pub(super) fn expected(&self, wanted: &str) -> Fault {
        let mut ahead = *self;
        let found = match (ahead.take_while(char::is_alphanumeric), self.peek()) {
            (_, None) => return Fault::at(self.text.trim_end().len(), format!("expected {wanted}, but the file ends")),
            (_, Some('\n')) => "the end of the line".into(),
            ("", Some(sign)) => quoted(&sign.to_string()),
            (word, _) => quoted(word),
        };
        Fault::at(self.at, format!("expected {wanted}, found {found}"))
    }

    pub(super) fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }
}
