//! Users' text in DOT's quoted strings.

use std::fmt::{self, Display, Formatter, Write};

/// Graphviz refuses a quoted string of more than 16,384 bytes, but joins shorter ones.
const LONGEST_PIECE: usize = 8_000;

/// Shows text as a string that Graphviz's parser reads back unchanged.
///
/// DOT cannot spell an odd run of backslashes before a quote, a line break or the end; such a run gets one more.
pub(super) struct Quoted<'a>(pub &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_char('"')?;
        let (mut is_escaping, mut length) = (false, 0);
        for character in self.0.chars() {
            if length >= LONGEST_PIECE && !is_escaping {
                out.write_str("\" +\n    \"")?;
                length = 0;
            }
            if is_escaping && matches!(character, '"' | '\n' | '\r') {
                out.write_char('\\')?;
            }
            match character {
                '"' => out.write_str("\\\"")?,
                '\0' => out.write_char(char::REPLACEMENT_CHARACTER)?,
                _ => out.write_char(character)?,
            }
            is_escaping = character == '\\' && !is_escaping;
            length += character.len_utf8();
        }
        out.write_str(if is_escaping { "\\\"" } else { "\"" })
    }
}

/// Shows the name of a node or a graph. One that a quoted string cannot spell is put in angle brackets, if it can be.
pub(crate) struct Name<'a>(pub &'a str);

impl Display for Name<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let is_escaping = |before: &str| (before.len() - before.trim_end_matches('\\').len()) % 2 == 1;
        let needs_brackets = self.0.split(['"', '\n', '\r']).any(is_escaping);
        match needs_brackets && self.0.len() < LONGEST_PIECE && !self.0.contains(['<', '>', '\0']) {
            true => write!(out, "<{}>", self.0),
            false => Quoted(self.0).fmt(out),
        }
    }
}

/// Shows text for an attribute in which Graphviz expands escapes such as `\N`, and entities.
pub(crate) struct Expanding<'a>(pub &'a str);

impl Display for Expanding<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        Quoted(&expanding_to(self.0)).fmt(out)
    }
}

/// What Graphviz expands to `text`.
pub(super) fn expanding_to(text: &str) -> String {
    let text = text.replace('\\', "\\\\").replace('\n', "\\n");
    if text.contains(';') { text.replace('&', "&amp;") } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_text_ends_its_string_early() {
        let shown = [r#""]"#, r"a\", r"a\\", r#"\""#, r"C:\new"].map(|text| Quoted(text).to_string());
        assert_eq!(shown, [r#""\"]""#, r#""a\\""#, r#""a\\""#, r#""\\\"""#, r#""C:\new""#]);
    }

    #[test]
    fn labels_expand_to_themselves() {
        assert_eq!(Expanding("\\N &lt;\nb").to_string(), r#""\\N &amp;lt;\nb""#);
    }
}
