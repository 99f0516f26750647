//! The YAML of front matter, directives and `@{ }`.

use std::collections::BTreeMap;

use yaml_rust2::parser::{Event, Parser};
use yaml_rust2::scanner::TScalarStyle;

/// The values in nested maps by their dotted paths, such as `config.flowchart.curve`.
pub(super) type Scalars = BTreeMap<String, String>;

/// No setting of Mermaid has a longer path.
const LONGEST_PATH: usize = 128;

enum Level {
    /// With the key whose value comes next.
    Map(Option<String>),
    List,
}

/// Lists and aliases are passed over, so that a small text cannot unfold into a large one.
pub(super) fn scalars(yaml: &str) -> Result<Scalars, String> {
    let mut parser = Parser::new_from_str(yaml);
    let (mut scalars, mut open) = (Scalars::new(), Vec::new());
    loop {
        let text = match parser.next_token().map_err(|error| error.info().to_owned())?.0 {
            Event::StreamEnd => return Ok(scalars),
            start @ (Event::MappingStart(..) | Event::SequenceStart(..)) => {
                open.push(if matches!(start, Event::MappingStart(..)) { Level::Map(None) } else { Level::List });
                continue;
            }
            Event::MappingEnd | Event::SequenceEnd => open.pop().and(None),
            Event::Scalar(text, TScalarStyle::Plain, ..) if matches!(&*text, "null" | "~") => None,
            Event::Scalar(text, ..) => Some(text),
            Event::Alias(_) => None,
            _ => continue,
        };
        let path = path(&open);
        match open.last_mut() {
            Some(Level::Map(key @ None)) => *key = Some(text.unwrap_or_default()),
            Some(Level::Map(key)) => {
                *key = None;
                scalars.extend(path.zip(text));
            }
            _ => {}
        }
    }
}

fn path(open: &[Level]) -> Option<String> {
    let mut path = String::new();
    for level in open {
        let Level::Map(Some(key)) = level else { return None };
        if key.is_empty() || path.len() + key.len() > LONGEST_PATH {
            return None;
        }
        path.extend([if path.is_empty() { "" } else { "." }, key]);
    }
    Some(path)
}
