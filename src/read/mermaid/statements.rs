//! The statements of a flowchart.
//!
//! Postcondition: each vertex lies in the first subgraph to end that mentions it, and no subgraph lies in itself.

use orthopipe_schemas::Direction;

use super::chart::{Chart, Connection, Subgraph};
use super::label::Label;
use super::links::Link;
use super::{brackets, links, looks, words};
use crate::read::cursor::Cursor;
use crate::read::draft::Draft;
use crate::read::error::{Fault, Offset, Parsed, quoted};
use crate::read::limits::{self, MAX_EDGES};

pub(super) fn parse<'a>(cursor: Cursor<'a>, draft: &mut Draft) -> Parsed<Chart<'a>> {
    let mut parser = Parser { cursor, draft, chart: Chart::default(), open: Vec::new(), ended: 0 };
    loop {
        parser.cursor.take_while(|c| c.is_whitespace() || c == ';');
        match (parser.cursor.peek(), parser.open.last()) {
            (None, Some(open)) => return Err(Fault::at(open.at, "this subgraph has no `end`")),
            (None, None) => return Ok(parser.chart),
            _ if parser.cursor.eat("%%") => drop(parser.cursor.take_line()),
            _ => parser.statement()?,
        }
    }
}

struct Parser<'a, 'd> {
    cursor: Cursor<'a>,
    draft: &'d mut Draft,
    chart: Chart<'a>,
    open: Vec<OpenSubgraph<'a>>,
    /// How many subgraphs have ended.
    ended: usize,
}

struct OpenSubgraph<'a> {
    at: Offset,
    /// Empty if its heading is only a title.
    id: &'a str,
    title: Label,
    direction: Option<Direction>,
    mentioned: Vec<usize>,
}

impl<'a> Parser<'a, '_> {
    fn statement(&mut self) -> Parsed<()> {
        let start = self.cursor;
        let keyword = self.cursor.take_while(|c| c.is_ascii_alphabetic());
        let is_alone = self.cursor.peek().is_none_or(|c| c.is_whitespace() || c == ';' || c == '%');
        self.cursor.skip_spaces();
        let takes_words =
            is_alone && !links::starts(self.cursor) && self.cursor.peek().is_some_and(|c| !"\n;&[({".contains(c));
        let mut ahead = self.cursor;
        let direction = words::direction(ahead.take_while(|c| c.is_alphanumeric() || c == '@'));
        match keyword {
            "subgraph" if is_alone => self.subgraph(start.at())?,
            "end" if is_alone => self.end(start.at())?,
            "direction" if takes_words && direction.is_some() => {
                words::rest_of_statement(&mut self.cursor, "")?;
                match self.open.last_mut() {
                    Some(open) => open.direction = direction,
                    None if direction == self.draft.direction => {}
                    None => self.draft.warn("`direction` outside a subgraph is ignored; the first line sets it", ""),
                }
            }
            "style" | "classDef" | "class" | "linkStyle" if takes_words => self.look(keyword)?,
            "click" if takes_words => self.click()?,
            "accDescr" if self.eat_across_lines("{") => drop(self.cursor.take_until("}")),
            "accTitle" | "accDescr" if self.eat_across_lines(":") => drop(self.cursor.take_line()),
            _ => {
                self.cursor = start;
                self.chain()?;
            }
        }
        Ok(())
    }

    /// Passes `sign` with all white space round it, if that follows.
    fn eat_across_lines(&mut self, sign: &str) -> bool {
        let mut ahead = self.cursor;
        ahead.take_while(char::is_whitespace);
        let found = ahead.eat(sign);
        if found {
            ahead.take_while(char::is_whitespace);
            self.cursor = ahead;
        }
        found
    }

    fn subgraph(&mut self, at: Offset) -> Parsed<()> {
        limits::nesting(self.open.len() + 1, at)?;
        let heading = words::rest_of_statement(&mut self.cursor, "[")?;
        let id = heading.trim_matches(['"', '`']);
        let (id, title) = match self.cursor.eat("[") {
            true => (id, brackets::text_until(&mut self.cursor, &["]"])?.0),
            false => (if id.contains(char::is_whitespace) { "" } else { id }, heading),
        };
        if self.cursor.eat(":::") {
            self.chart.classes_of.entry(id).or_default().push(words::id(&mut self.cursor));
        }
        self.open.push(OpenSubgraph { at, id, title: Label::new(title), direction: None, mentioned: Vec::new() });
        Ok(())
    }

    fn end(&mut self, at: Offset) -> Parsed<()> {
        let stray = || Fault::at(at, "this `end` closes no subgraph; a node cannot have this id");
        let OpenSubgraph { at, id, title, direction, mentioned } = self.open.pop().ok_or_else(stray)?;
        let ended =
            self.chart.vertex(&if id.is_empty() { format!("subGraph{}", self.ended) } else { id.into() }, at)?;
        self.ended += 1;
        let subgraph = self.chart.vertices[ended].subgraph.get_or_insert(Subgraph { at, title, direction });
        subgraph.direction = subgraph.direction.or(direction);
        let mut around: Vec<usize> = self.chart.outwards(ended).take(limits::MAX_NESTING + 1).collect();
        limits::nesting(around.len(), at)?;
        around.extend(self.open.iter().filter_map(|open| self.chart.by_id.get(open.id)));
        for member in mentioned.into_iter().filter(|member| !around.contains(member)) {
            self.chart.vertices[member].parent.get_or_insert(ended);
        }
        self.mention(ended);
        Ok(())
    }

    fn mention(&mut self, vertex: usize) {
        self.open.last_mut().into_iter().for_each(|open| open.mentioned.push(vertex));
    }

    fn look(&mut self, keyword: &str) -> Parsed<()> {
        let at = self.cursor.at();
        let mut subjects = Vec::new();
        while subjects.is_empty() || self.cursor.eat(",") {
            self.cursor.skip_spaces();
            subjects.push(self.cursor.take_while(|c| !",;".contains(c) && !c.is_whitespace()));
            self.cursor.skip_spaces();
        }
        let css = looks::take_css(&mut self.cursor);
        for subject in subjects.into_iter().filter(|subject| !subject.is_empty()) {
            self.draft.spend(css.len(), at)?;
            match keyword {
                "style" if !self.chart.edge_ids.contains(subject) => {
                    let vertex = self.chart.vertex(subject, at)?;
                    self.chart.vertices[vertex].css.extend([css, ";"]);
                }
                "style" => self.draft.warn("`style` has no effect on a link; `class` and `linkStyle` have", subject),
                "classDef" => self.chart.classes.entry(subject).or_default().push(css),
                "class" => self.chart.classes_of.entry(subject).or_default().push(css),
                _ => {
                    let number = subject.parse().ok().filter(|&number| number < self.chart.edges.len());
                    if number.is_none() && subject != "default" {
                        return Err(Fault::at(at, format!("there is no link {}; they count from 0", quoted(subject))));
                    }
                    let curved = css
                        .strip_prefix("interpolate")
                        .map(|rest| rest.trim_start().split_once(' ').unwrap_or_default().1);
                    curved.into_iter().for_each(|_| self.draft.warn_unfollowed("interpolate"));
                    self.chart
                        .link_styles
                        .extend(Some(curved.unwrap_or(css)).filter(|css| !css.is_empty()).map(|css| (number, css)));
                }
            }
        }
        Ok(())
    }

    /// `click id [href] "url" ["tooltip"]`, or `click id [call] callback[(arguments)] ["tooltip"]`.
    fn click(&mut self) -> Parsed<()> {
        let ids = self.cursor.take_while(|c| !c.is_whitespace());
        let is_link = matches!(words::rest_of_statement(&mut self.cursor, "\"(")?, "" | "href");
        if self.cursor.eat("(") {
            words::rest_of_statement(&mut self.cursor, ")")?;
            while self.cursor.eat(";") {
                words::rest_of_statement(&mut self.cursor, ")")?;
            }
        }
        let mut strings = words::rest_of_statement(&mut self.cursor, "")?.split('"').skip(1).step_by(2);
        let (url, tooltip) = (is_link.then(|| strings.next()).flatten(), strings.next());
        for &vertex in ids.split(',').filter_map(|id| self.chart.by_id.get(id)) {
            self.draft.spend(url.map_or(0, str::len) + tooltip.map_or(0, str::len), self.cursor.at())?;
            let vertex = &mut self.chart.vertices[vertex];
            vertex.url = url.map(String::from).or(vertex.url.take());
            vertex.tooltip = tooltip.map(String::from).or(vertex.tooltip.take());
        }
        Ok(())
    }

    /// Lists of nodes with links between them.
    fn chain(&mut self) -> Parsed<()> {
        let mut sources = self.nodes()?;
        loop {
            let at = self.cursor.at();
            let Some(link) = links::link(&mut self.cursor)? else { break };
            self.cursor.take_while(char::is_whitespace);
            let targets = self.nodes()?;
            self.connect([&sources, &targets], &link, at)?;
            sources = targets;
        }
        match self.cursor.peek() {
            None | Some('\n' | ';' | '%') => Ok(()),
            _ => Err(self.cursor.expected("a link such as `-->`, or the end of the line")),
        }
    }

    /// Of the edges that `&` makes of one link, that between the two nodes next to it gets its id.
    fn connect(&mut self, [sources, targets]: [&[usize]; 2], link: &Link<'a>, at: Offset) -> Parsed<()> {
        let count = sources.len() * targets.len();
        if count == 0 {
            return Err(Fault::at(at, "a link cannot end at the id of another link"));
        }
        limits::at_most(MAX_EDGES, self.chart.edges.len() + count, "edges", at)?;
        self.draft.spend(count.saturating_mul(link.label.source.len()), at)?;
        for &source in sources {
            for &target in targets {
                let is_named = sources.last() == Some(&source) && targets[0] == target && !link.id.is_empty();
                let id = if is_named && self.chart.edge_ids.insert(link.id) { link.id } else { "" };
                self.chart.edges.push(Connection { ends: [source, target], link: Link { id, ..link.clone() }, at });
            }
        }
        Ok(())
    }

    /// Nodes joined by `&`.
    fn nodes(&mut self) -> Parsed<Vec<usize>> {
        let mut nodes = Vec::new();
        loop {
            nodes.extend(self.node()?);
            self.cursor.skip_spaces();
            if !self.cursor.eat("&") {
                return Ok(nodes);
            }
            self.cursor.skip_spaces();
        }
    }

    /// An id with its shape, class and data. That of a link gives no vertex.
    fn node(&mut self) -> Parsed<Option<usize>> {
        let at = self.cursor.at();
        let id = words::id(&mut self.cursor);
        if id.is_empty() {
            return Err(self.cursor.expected("a node's id"));
        }
        let mut shape = brackets::shape(&mut self.cursor)?;
        while self.cursor.eat(":::") {
            self.chart.classes_of.entry(id).or_default().push(words::id(&mut self.cursor));
            shape = brackets::shape(&mut self.cursor)?.or(shape);
        }
        let data = brackets::data(&mut self.cursor)?;
        if self.cursor.eat(":::") {
            self.chart.classes_of.entry(id).or_default().push(words::id(&mut self.cursor));
        }
        if self.chart.edge_ids.contains(id) && !self.chart.by_id.contains_key(id) {
            data.filter(|data| data.contains_key("curve"))
                .into_iter()
                .for_each(|_| self.draft.warn_unfollowed("curve"));
            return Ok(None);
        }
        let index = self.chart.vertex(id, at)?;
        let vertex = &mut self.chart.vertices[index];
        if let Some((name, label)) = shape {
            (vertex.shape, vertex.label) = (name.into(), Some(label));
        }
        vertex.is_mentioned = true;
        data.into_iter().for_each(|data| vertex.apply_data(data));
        self.mention(index);
        Ok(Some(index))
    }
}
