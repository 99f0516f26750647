//! Users' text in XML and HTML.

use std::collections::HashSet;
use std::fmt::{self, Write};

/// Shows text so that it stays text, in an element or in a quoted attribute.
pub(super) struct Escaped<'a>(pub &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => formatter.write_str("&amp;"),
            '<' => formatter.write_str("&lt;"),
            '>' => formatter.write_str("&gt;"),
            '"' => formatter.write_str("&quot;"),
            '\'' | '\n' | '\r' | '\t' => write!(formatter, "&#{};", u32::from(character)),
            // XML 1.0 has no way at all to write these.
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => formatter.write_char(char::REPLACEMENT_CHARACTER),
            _ => formatter.write_char(character),
        })
    }
}

/// Hands out names that differ from each other.
#[derive(Default)]
pub(super) struct UniqueNames(HashSet<String>);

impl UniqueNames {
    /// `wanted` if it is still free, else `wanted` with a number.
    pub(super) fn claim(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while !self.0.insert(name.clone()) {
            name = format!("{name}-{}", self.0.len());
        }
        name
    }
}

/// `text` with an underscore for each character that a CSS selector would have to escape.
pub(super) fn identifier(text: &str) -> String {
    text.replace(|character: char| !character.is_ascii_alphanumeric() && character != '-', "_")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escaped_text_reads_back_as_it_was() {
        let text = "</text><script>&amp; \"'\n\t]]>";
        let xml = format!("<a b=\"{0}\">{0}</a>", Escaped(text));
        let document = roxmltree::Document::parse(&xml).unwrap();
        assert_eq!(document.root_element().attribute("b"), Some(text));
        assert_eq!(document.root_element().text(), Some(text));
        assert_eq!(Escaped("a\0\u{ffff}").to_string(), "a\u{fffd}\u{fffd}");
    }

    #[test]
    fn a_name_is_handed_out_once() {
        let mut names = UniqueNames::default();
        assert_eq!(["a-2", "a", "a"].map(|name| names.claim(name)), ["a-2", "a", "a-2-2"]);
    }
}
