//! The tokens of DOT.

use std::rc::Rc;

use crate::read::cursor::Cursor;
use crate::read::draft::Draft;
use crate::read::error::{Fault, Offset, Parsed};
use crate::read::limits::Number;

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

pub(super) const CURLY_QUOTES: [char; 6] = ['“', '”', '„', '‘', '«', '»'];
pub(super) const CURLY_ADVICE: &str =
    "curly quotes are letters to DOT and hold no words together; write \" in their place";

/// A name, numeral, quoted string or HTML string.
#[derive(Clone)]
pub(super) struct Atom {
    /// Backslashes are left in, but for those before a quote or a line end.
    pub(super) text: Rc<str>,
    pub(super) is_html: bool,
    is_bare: bool,
    /// Whether it is a numeral with a letter or a further point right behind it.
    runs_on: bool,
    pub(super) at: Offset,
}

impl Atom {
    /// Warns where DOT makes two words of what was probably meant as one.
    pub(super) fn warn_if_split(&self, draft: &mut Draft) {
        if self.runs_on {
            draft.warn("a name that starts with a digit needs quotes; as in Graphviz, it is split after", &self.text);
        }
        if self.is_bare && self.text.contains(CURLY_QUOTES) {
            draft.warn(CURLY_ADVICE, &self.text);
        }
    }

    pub(super) fn number<'a>(&'a self, name: &'a str) -> Number<'a> {
        Number { name, text: &self.text, at: self.at }
    }
}

/// Always stands at the start of a token.
#[derive(Clone, Copy)]
pub(super) struct Lexer<'a>(pub(super) Cursor<'a>);

fn is_name_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || (!c.is_ascii() && !c.is_whitespace())
}

impl<'a> Lexer<'a> {
    pub(super) fn new(mut cursor: Cursor<'a>) -> Parsed<Lexer<'a>> {
        cursor.skip_blanks_and_comments()?;
        Ok(Lexer(cursor))
    }

    pub(super) fn sign(&mut self, sign: &str) -> Parsed<bool> {
        let found = self.0.eat(sign);
        self.0.skip_blanks_and_comments()?;
        Ok(found)
    }

    pub(super) fn expect(&mut self, sign: &str) -> Parsed<()> {
        self.0.expect(sign)?;
        self.0.skip_blanks_and_comments()
    }

    pub(super) fn keyword(&mut self, keyword: &str) -> Parsed<bool> {
        let mut ahead = self.0;
        let found = ahead.take_while(is_name_character).eq_ignore_ascii_case(keyword);
        if found {
            *self = Lexer::new(ahead)?;
        }
        Ok(found)
    }

    /// The atom that comes next, if one does.
    pub(super) fn atom(&mut self) -> Parsed<Option<Atom>> {
        let at = self.0.at();
        let is_bare = !matches!(self.0.peek(), Some('"' | '<'));
        let (text, is_html) = match self.0.peek() {
            Some('"' | '<') => self.joined_strings()?,
            _ => match self.bare_word() {
                Some(word) => (word.into(), false),
                None => return Ok(None),
            },
        };
        let is_numeral = is_bare && self.0.since(at).starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '.');
        let runs_on = is_numeral && self.0.peek().is_some_and(|c| is_name_character(c) || c == '.');
        self.0.skip_blanks_and_comments()?;
        Ok(Some(Atom { text, is_html, is_bare, runs_on, at }))
    }

    pub(super) fn require_atom(&mut self, wanted: &str) -> Parsed<Atom> {
        self.atom()?.ok_or_else(|| self.0.expected(wanted))
    }

    fn bare_word(&mut self) -> Option<&'a str> {
        let mut ahead = self.0;
        let is_word = if ahead.peek().is_some_and(|c| is_name_character(c) && !c.is_ascii_digit()) {
            let name = ahead.take_while(is_name_character);
            let is_keyword = KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(name));
            // To Graphviz, all beyond ASCII is a letter. Spaces of that kind count here if the name goes on after them.
            let mut further = ahead;
            further.take_while(|c| is_name_character(c) || !c.is_ascii());
            ahead.eat(further.since(ahead.at()).trim_end());
            !is_keyword
        } else {
            ahead.eat("-");
            let whole = ahead.take_while(|c| c.is_ascii_digit());
            let fraction = if ahead.eat(".") { ahead.take_while(|c| c.is_ascii_digit()) } else { "" };
            !whole.is_empty() || !fraction.is_empty()
        };
        is_word.then(|| ahead.since(std::mem::replace(&mut self.0, ahead).at()))
    }

    /// Strings with `+` between them, and whether they are HTML, which only a single one can be.
    fn joined_strings(&mut self) -> Parsed<(Rc<str>, bool)> {
        let (mut text, mut is_html) = (String::new(), self.0.peek() == Some('<'));
        loop {
            match self.0.peek() {
                Some('<') => text += self.html()?,
                Some('"') => self.quoted(&mut text)?,
                _ => return Err(self.0.expected("a quoted string after `+`")),
            }
            self.0.skip_blanks_and_comments()?;
            if !self.sign("+")? {
                return Ok((text.into(), is_html));
            }
            is_html = false;
        }
    }

    fn quoted(&mut self, text: &mut String) -> Parsed<()> {
        let mut characters = self.0.take_quoted()?.chars();
        while let Some(character) = characters.next() {
            match (character == '\\').then(|| characters.next()).flatten() {
                None => text.push(character),
                Some('\n') => {}
                Some('"') => text.push('"'),
                Some(other) => text.extend(['\\', other]),
            }
        }
        Ok(())
    }

    fn html(&mut self) -> Parsed<&'a str> {
        let at = self.0.at();
        self.0.bump();
        let mut depth = 1;
        let html = self.0.take_while(|c| {
            depth += i32::from(c == '<') - i32::from(c == '>');
            depth > 0
        });
        self.0.bump().map(|_| html).ok_or_else(|| Fault::at(at, "this HTML string is never closed"))
    }
}
