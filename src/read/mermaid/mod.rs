//! Mermaid flowcharts.

mod looks;
mod preamble;
mod syntax;

use std::collections::{HashMap, HashSet};

use orthopipe_schemas::{Direction, EdgeNotes, End, GroupId, NodeId, Style};

use self::looks::Looks;
pub(super) use self::preamble::recognises;
use super::cursor::Cursor;
use super::draft::{Draft, LabelDraft, NodeDraft};
use super::error::{Fault, Offset, Parsed, quoted};
use super::limits::{self, MAX_EDGES};

fn direction(word: &str) -> Option<Direction> {
    match &*word.to_uppercase() {
        "TB" | "TD" | "V" => Some(Direction::Down),
        "BT" | "^" => Some(Direction::Up),
        "LR" | ">" => Some(Direction::Right),
        "RL" | "<" => Some(Direction::Left),
        _ => None,
    }
}

pub(super) fn read(text: &str, draft: Draft) -> Parsed<Draft> {
    let (title, mut cursor) = preamble::skip(text);
    let at = cursor.at();
    let kind = cursor.take_while(|c| c.is_alphanumeric() || c == '-');
    if !matches!(kind, "graph" | "flowchart" | "flowchart-elk") {
        return Err(Fault::at(at, format!("only Mermaid's `flowchart` and `graph` are read, not {}", quoted(kind))));
    }
    cursor.skip_spaces();
    let (at, word) = (cursor.at(), cursor.take_while(|c| !c.is_whitespace() && c != ';' && c != '%'));
    if !word.is_empty() && direction(word).is_none() {
        return Err(Fault::at(at, format!("the direction must be TB, TD, BT, LR or RL, but is {}", quoted(word))));
    }
    let (looks, open, groups, edge_ids) = Default::default();
    let mut reader = Reader { cursor, draft, looks, open, groups, edge_ids };
    (reader.draft.title, reader.draft.direction) = (title.into(), direction(word));
    loop {
        preamble::skip_blanks(&mut reader.cursor);
        if reader.cursor.peek().is_none() {
            return reader.finish();
        }
        reader.statement()?;
    }
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    draft: Draft,
    looks: Looks<'a>,
    /// The subgraphs that have not ended, with their places and the nodes that they mention.
    open: Vec<(GroupId, Offset, Vec<NodeId>)>,
    groups: HashMap<String, GroupId>,
    edge_ids: HashSet<&'a str>,
}

impl<'a> Reader<'a> {
    fn finish(mut self) -> Parsed<Draft> {
        if let Some(&(_, at, _)) = self.open.last() {
            return Err(Fault::at(at, "this subgraph has no `end`"));
        }
        // A link to a subgraph has made a node of its id, which stands in for the frame.
        for node in self.draft.nodes.ids() {
            let Some(&group) = self.groups.get(&self.draft.nodes[node].notes.id) else { continue };
            self.draft.nodes[node].notes.text.clone_from(&self.draft.groups[group].notes.text);
            self.draft.groups[group].frame = Some(node);
        }
        self.looks.apply(&mut self.draft)?;
        Ok(self.draft)
    }

    fn statement(&mut self) -> Parsed<()> {
        let start = self.cursor;
        let keyword = syntax::id(&mut self.cursor);
        let is_alone = self.cursor.peek().is_none_or(|c| c.is_whitespace() || c == ';');
        self.cursor.skip_spaces();
        let takes_words = is_alone && self.cursor.peek().is_some_and(|c| c.is_alphanumeric() || c == '_');
        match keyword {
            "subgraph" if is_alone => self.subgraph(start.at())?,
            "end" if is_alone => self.end(start.at())?,
            "direction" if takes_words => {
                let word = self.rest_of_statement();
                if self.open.is_empty() {
                    self.draft.direction = direction(word);
                }
            }
            "style" | "classDef" | "class" | "linkStyle" if takes_words => self.look(keyword),
            "click" if takes_words => self.click(),
            "accDescr" if self.cursor.eat("{") => drop(self.cursor.take_until("}")),
            "accTitle" | "accDescr" => drop(self.cursor.take_line()),
            id if self.edge_ids.contains(id) && self.cursor.peek() == Some('@') => {
                drop(syntax::shape(&mut self.cursor)?)
            }
            _ => {
                self.cursor = start;
                self.chain()?;
            }
        }
        Ok(())
    }

    fn rest_of_statement(&mut self) -> &'a str {
        let mut in_quotes = false;
        let rest = self.cursor.take_while(|c| {
            in_quotes ^= c == '"';
            c != '\n' && (c != ';' || in_quotes)
        });
        rest.split("%%").next().unwrap_or_default().trim()
    }

    fn subgraph(&mut self, at: Offset) -> Parsed<()> {
        limits::nesting(self.open.len() + 1, at)?;
        let heading = self.rest_of_statement();
        let titled = heading.strip_suffix(']').and_then(|heading| heading.split_once('['));
        let (id, title) = titled.unwrap_or((heading, heading));
        let parent = self.open.last().map(|&(group, ..)| group);
        let id = id.trim().trim_matches('"');
        let group = self.draft.add_group(parent, id, &syntax::shown(title));
        self.groups.insert(id.into(), group);
        self.open.push((group, at, Vec::new()));
        Ok(())
    }

    /// A node belongs to the first subgraph to end that mentions it.
    fn end(&mut self, at: Offset) -> Parsed<()> {
        let stray = || Fault::at(at, "this `end` closes no subgraph; a node cannot have this id");
        let (group, _, members) = self.open.pop().ok_or_else(stray)?;
        for node in members {
            self.draft.nodes[node].group.get_or_insert(group);
        }
        Ok(())
    }

    fn look(&mut self, keyword: &str) {
        let at = self.cursor.at();
        let mut words = Cursor::new(self.rest_of_statement());
        let mut subjects = Vec::new();
        while subjects.is_empty() || words.eat(",") {
            words.skip_spaces();
            subjects.push(words.take_while(|c| c != ',' && !c.is_whitespace()));
            words.skip_spaces();
        }
        let css = (words.rest(), at);
        for subject in subjects {
            match keyword {
                "style" => self.looks.nodes.push((subject, css)),
                "classDef" => self.looks.classes.entry(subject).or_default().push(css),
                "class" => self.looks.members.push((subject, css.0)),
                _ => self.looks.links.push((subject, css)),
            }
        }
    }

    /// `click id [href] "url" ["tooltip"]`, or `click id callback ["tooltip"]`.
    fn click(&mut self) {
        let id = syntax::id(&mut self.cursor);
        let mut pieces = self.rest_of_statement().split('"');
        let is_link = matches!(pieces.next().map(str::trim), Some("" | "href"));
        let mut strings = pieces.step_by(2).map(String::from);
        let Some(End { node, .. }) = self.draft.find(id) else { return };
        let style = &mut self.draft.nodes[node].notes.style;
        style.url = if is_link { strings.next() } else { None };
        style.tooltip = strings.next();
    }

    /// Groups of nodes with links between them.
    fn chain(&mut self) -> Parsed<()> {
        let mut sources = self.nodes()?;
        loop {
            let at = self.cursor.at();
            let mut ahead = self.cursor;
            // A link may stand on the next line.
            ahead.take_while(char::is_whitespace);
            let continues = !ahead.since(at).contains('\n') || ahead.peek().is_some_and(|c| "-=<~".contains(c));
            let Some(link) = (if continues { syntax::link(&mut ahead)? } else { None }) else { break };
            self.cursor = ahead;
            self.cursor.take_while(char::is_whitespace);
            let targets = self.nodes()?;
            limits::at_most(MAX_EDGES, self.draft.edges.len() + sources.len() * targets.len(), "edges", at)?;
            self.edge_ids.insert(link.id);
            let mut id = self.draft.unused_edge_id(link.id);
            for (&source, &target) in
                sources.iter().flat_map(|source| targets.iter().map(move |target| (source, target)))
            {
                let [source_arrow, target_arrow] = link.arrows;
                let (id, style) = (std::mem::take(&mut id), link.style.clone());
                let notes = EdgeNotes { id, source_arrow, target_arrow, style, ..EdgeNotes::default() };
                self.draft.add_labelled_edge(
                    [source, target],
                    (notes, LabelDraft::new(&link.text, Style::default())),
                    at,
                )?;
            }
            sources = targets;
        }
        match self.cursor.peek() {
            None | Some('\n' | ';' | '%') => Ok(()),
            _ => Err(self.cursor.expected("a link such as `-->`, or the end of the line")),
        }
    }

    /// Nodes joined by `&`.
    fn nodes(&mut self) -> Parsed<Vec<End>> {
        let mut nodes = Vec::new();
        while nodes.is_empty() || self.cursor.eat("&") {
            self.cursor.skip_spaces();
            nodes.push(End { node: self.node()?, port: None });
            self.cursor.skip_spaces();
        }
        Ok(nodes)
    }

    fn node(&mut self) -> Parsed<NodeId> {
        let at = self.cursor.at();
        let id = syntax::id(&mut self.cursor);
        if id.is_empty() {
            return Err(self.cursor.expected("a node's id"));
        }
        let node =
            self.draft.find(id).map_or_else(|| self.draft.add_node(NodeDraft::named(id, at)), |end| Ok(end.node))?;
        if let Some(shape) = syntax::shape(&mut self.cursor)? {
            let notes = &mut self.draft.nodes[node].notes;
            notes.style.rounded = shape.rounded;
            shape.text.into_iter().for_each(|text| notes.text = text);
            shape.unusual.iter().for_each(|name| self.draft.warn("these shapes are drawn as boxes", name));
        }
        if self.cursor.eat(":::") {
            self.looks.members.push((id, syntax::id(&mut self.cursor)));
        }
        self.open.last_mut().into_iter().for_each(|(.., members)| members.push(node));
        Ok(node)
    }
}
