//! Graphviz's DOT language.

mod clusters;
mod colour;
mod edge;
mod element;
mod graph;
mod hints;
mod imposed;
mod label;
mod layers;
mod lexer;
mod node;
mod parser;
mod ports;
mod positions;
mod shape;
mod table;

use std::collections::HashMap;

use orthopipe_schemas::{Direction, GroupId};

use self::layers::Layers;
use self::lexer::Lexer;
use self::parser::{Document, ROOT};
use self::ports::Ports;
use self::positions::Coordinates;
use super::cursor::Cursor;
use super::draft::Draft;
use super::error::Parsed;

/// Whether a graph's header follows.
pub(super) fn recognises(start: Cursor<'_>) -> bool {
    parser::header(&mut Lexer(start)).is_ok()
}

pub(super) fn read(text: &str, mut draft: Draft) -> Parsed<Draft> {
    let document = &chosen_document(text, &mut draft)?;
    let (coordinates, layers) = (Coordinates::of(document)?, Layers::of(document));
    let (ports, clusters) = Default::default();
    let mut reader = Reader { document, draft, coordinates, layers, rankdir: Direction::Down, ports, clusters };
    reader.graph()?;
    document.nodes.entries().try_for_each(|(id, node)| reader.node(id, node))?;
    let groups = reader.clusters()?;
    document.edges.iter().try_for_each(|edge| reader.edge(edge))?;
    reader.hints(&groups);
    Ok(reader.draft)
}

fn chosen_document(text: &str, draft: &mut Draft) -> Parsed<Document> {
    let imposed = &imposed::parse(draft.options.dot_attributes.as_deref())?;
    let mut lexer = Lexer::new(Cursor::new(text))?;
    let first = parser::parse(&mut lexer, imposed)?;
    let (mut names, mut later_starts) = (vec![first.subgraphs[ROOT].name.clone()], Vec::new());
    // To Graphviz, `@` ends the file.
    while lexer.0.peek().is_some_and(|next| next != '@') {
        later_starts.push(lexer);
        names.push(parser::parse(&mut lexer, imposed)?.subgraphs[ROOT].name.clone());
    }
    match draft.choose_graph(&names.iter().map(|name| &**name).collect::<Vec<_>>())? {
        0 => Ok(first),
        later => parser::parse(&mut later_starts[later - 1], imposed),
    }
}

struct Reader<'d> {
    document: &'d Document,
    draft: Draft,
    coordinates: Coordinates,
    layers: Layers<'d>,
    /// It turns records and chooses the sides of their ports, even where edges follow no flow.
    rankdir: Direction,
    ports: Ports,
    /// The group of each cluster's name.
    clusters: HashMap<&'d str, GroupId>,
}
