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

/// Shows text for an attribute in which Graphviz expands escapes such as `\N`, and entities.
pub(super) struct Label<'a>(pub &'a str);

impl Display for Label<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let text = self.0.replace('\\', "\\\\").replace('\n', "\\n");
        Quoted(&if text.contains(';') { text.replace('&', "&amp;") } else { text }).fmt(out)
    }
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
        assert_eq!(Label("\\N &lt;\nb").to_string(), r#""\\N &amp;lt;\nb""#);
    }
}
