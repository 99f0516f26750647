//! The attributes that are given beside the file, as with Graphviz's `-G`, `-N` and `-E`.

use super::lexer::Lexer;
use super::parser::{self, ROOT, Subgraph};
use crate::read::cursor::Cursor;
use crate::read::error::{Fault, Parsed, quoted};

/// The attributes and defaults that `statements` set.
pub(super) fn parse(statements: Option<&str>) -> Parsed<Subgraph> {
    let statements = statements.unwrap_or_default();
    let (text, nothing) = (format!("graph {{ {statements}\n}}"), Subgraph::default());
    let document = Lexer::new(Cursor::new(&text)).and_then(|mut lexer| parser::parse(&mut lexer, &nothing));
    let Some(mut document) = document.ok().filter(|document| document.nodes.is_empty()) else {
        let expected = "expected attributes such as `rankdir=LR; node [shape=box]`";
        return Err(Fault::of_file(format!("option `dot-attributes`: {expected}, not {}", quoted(statements))));
    };
    let mut imposed = std::mem::take(&mut document.subgraphs[ROOT]);
    // They have no place in the file.
    let lists = imposed.defaults.iter_mut().chain([&mut imposed.attributes]);
    lists.flat_map(|list| list.values_mut()).for_each(|value| value.at = 0);
    Ok(imposed)
}

impl Subgraph {
    /// Replaces what the graph says at its top level. Only its `layout` holds, as it does against Graphviz's `-K`.
    pub(super) fn impose(&mut self, imposed: &Subgraph) {
        let has_layout = self.attributes.contains_key("layout");
        let wanted = imposed.attributes.iter().filter(|(name, _)| !(has_layout && &***name == "layout"));
        self.attributes.extend(wanted.map(|(name, value)| (name.clone(), value.clone())));
        self.defaults.iter_mut().zip(&imposed.defaults).for_each(|(own, imposed)| own.extend(imposed.clone()));
    }
}
