//! The grammar of DOT.
//!
//! Postcondition: each node and edge carries the defaults in force where it was made, chains and subgraph ends
//! are expanded into single edges, and a strict graph's repeated edges are merged.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use orthopipe_schemas::{Id, IdVec, NodeId, typed_id};

use super::lexer::{Atom, CURLY_ADVICE, CURLY_QUOTES, Lexer};
use crate::read::error::{Fault, Offset, Parsed};
use crate::read::limits::{self, MAX_EDGES, MAX_NODES, at_most};

/// The most attributes that defaults and lists may hand out in all.
const MAX_ATTRIBUTES: usize = 8 * MAX_EDGES;

/// The attributes that a subgraph takes over from the graph around it, as that has them where the subgraph starts.
#[rustfmt::skip]
const INHERITED: &[&str] = &[
    "label", "labeljust", "labelloc", "fontname", "fontsize", "fontcolor", "style", "color", "fillcolor", "pencolor",
    "penwidth", "peripheries", "cluster", "rank",
];

pub(super) type Attributes = BTreeMap<Rc<str>, Atom>;

typed_id!(
    /// The graph itself, or a subgraph.
    pub(super) SubgraphId
);
pub(super) const ROOT: SubgraphId = SubgraphId(0);

#[derive(Default)]
pub(super) struct Document {
    pub(super) directed: bool,
    pub(super) nodes: IdVec<NodeId, Node>,
    pub(super) edges: Vec<Edge>,
    /// Each after its parent.
    pub(super) subgraphs: IdVec<SubgraphId, Subgraph>,
}

pub(super) struct Node {
    pub(super) name: Atom,
    pub(super) attributes: Attributes,
}

pub(super) struct Edge {
    pub(super) ends: [NodeId; 2],
    pub(super) attributes: Attributes,
    pub(super) at: Offset,
}

#[derive(Default)]
pub(super) struct Subgraph {
    pub(super) name: Rc<str>,
    pub(super) parent: Option<SubgraphId>,
    pub(super) attributes: Attributes,
    /// With those of its own subgraphs; not kept for the root.
    pub(super) members: BTreeSet<NodeId>,
    /// Its own defaults for nodes and for edges.
    pub(super) defaults: [Attributes; 2],
}

const NODES: usize = 0;
const EDGES: usize = 1;

/// What stands on one side of an edge operator.
enum Operand {
    /// Nodes with their ports.
    Nodes(Vec<(NodeId, Option<Atom>)>),
    Subgraph(SubgraphId),
}

/// Passes `[strict] (graph | digraph) [name] {` and returns whether it is strict, whether directed, and the name.
pub(super) fn header(lexer: &mut Lexer<'_>) -> Parsed<(bool, bool, Option<Atom>)> {
    let strict = lexer.keyword("strict")?;
    let directed = lexer.keyword("digraph")?;
    if !directed && !lexer.keyword("graph")? {
        return Err(lexer.0.expected("`graph` or `digraph`"));
    }
    let name = lexer.atom()?;
    lexer.0.expect("{")?;
    Ok((strict, directed, name))
}

/// The graph that `lexer` stands at, which it passes.
pub(super) fn parse<'a>(lexer: &mut Lexer<'a>, imposed: &'a Subgraph) -> Parsed<Document> {
    let (strict, directed, name) = header(lexer)?;
    let mut document = Document { directed, ..Document::default() };
    document.subgraphs.push(Subgraph { name: name.map(|name| name.text).unwrap_or_default(), ..Subgraph::default() });
    let (nodes, subgraphs, edges) = Default::default();
    let body = Lexer::new(lexer.0)?;
    let mut parser =
        Parser { lexer: body, imposed, document, strict, nodes, subgraphs, edges, edge_count: 0, attribute_count: 0 };
    parser.document.subgraphs[ROOT].impose(imposed);
    parser.statements(ROOT, 0)?;
    parser.lexer.sign(";")?;
    *lexer = parser.lexer;
    Ok(parser.document)
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    imposed: &'a Subgraph,
    document: Document,
    strict: bool,
    nodes: HashMap<Rc<str>, NodeId>,
    subgraphs: HashMap<(SubgraphId, Rc<str>), SubgraphId>,
    /// The edges that a later statement can name again, by their ends and key.
    edges: HashMap<([NodeId; 2], Option<Rc<str>>), usize>,
    edge_count: usize,
    attribute_count: usize,
}

impl Parser<'_> {
    /// The statements up to and with the closing brace.
    fn statements(&mut self, scope: SubgraphId, depth: usize) -> Parsed<()> {
        limits::nesting(depth, self.lexer.0.at())?;
        while !self.lexer.sign("}")? {
            if !self.lexer.sign(";")? {
                self.statement(scope, depth)?;
                self.document.subgraphs[ROOT].impose(self.imposed);
            }
        }
        Ok(())
    }

    fn statement(&mut self, scope: SubgraphId, depth: usize) -> Parsed<()> {
        for (keyword, kind) in [("node", Some(NODES)), ("edge", Some(EDGES)), ("graph", None)] {
            if self.lexer.keyword(keyword)? {
                // Graphviz passes over the name in `node name = [...]`.
                let mut ahead = self.lexer;
                if ahead.atom()?.is_some() && ahead.sign("=")? {
                    self.lexer = ahead;
                }
                if self.lexer.0.peek() != Some('[') {
                    return Err(self.lexer.0.expected(&format!("`[` after `{keyword}` (as a name, it needs quotes)")));
                }
                let attributes = self.attribute_lists()?;
                let Subgraph { defaults, attributes: own, .. } = &mut self.document.subgraphs[scope];
                kind.map_or(own, |kind| &mut defaults[kind]).extend(attributes);
                return Ok(());
            }
        }
        let mut ahead = self.lexer;
        if let Some(name) = ahead.atom()?
            && ahead.sign("=")?
        {
            self.document.subgraphs[scope].attributes.insert(name.text, ahead.require_atom("a value")?);
            self.lexer = ahead;
            return Ok(());
        }
        let at = self.lexer.0.at();
        let mut operands = vec![self.operand(scope, depth, "a statement or `}`")?];
        while self.edge_operator()? {
            operands.push(self.operand(scope, depth, "a node or a subgraph")?);
        }
        let attributes = self.attribute_lists()?;
        if let [Operand::Nodes(nodes)] = &operands[..] {
            self.hand_out(attributes.len() * nodes.len(), at)?;
            nodes.iter().for_each(|(node, _)| self.document.nodes[*node].attributes.extend(attributes.clone()));
        }
        operands.windows(2).try_for_each(|pair| self.connect([&pair[0], &pair[1]], &attributes, scope, at))
    }

    fn edge_operator(&mut self) -> Parsed<bool> {
        let (right, wrong, kind) = if self.document.directed { ("->", "--", "digraph") } else { ("--", "->", "graph") };
        if self.lexer.0.rest().starts_with(wrong) {
            return Err(Fault::at(self.lexer.0.at(), format!("the edges of a `{kind}` are written `{right}`")));
        }
        self.lexer.sign(right)
    }

    fn attribute_lists(&mut self) -> Parsed<Attributes> {
        let mut attributes = Attributes::new();
        while self.lexer.sign("[")? {
            while !self.lexer.sign("]")? {
                let name = self.lexer.require_atom("an attribute or `]`")?;
                if !self.lexer.sign("=")? {
                    let curly = attributes.values().chain([&name]).find(|atom| atom.text.starts_with(CURLY_QUOTES));
                    return Err(
                        curly.map_or_else(|| self.lexer.0.expected("`=`"), |atom| Fault::at(atom.at, CURLY_ADVICE))
                    );
                }
                attributes.insert(name.text, self.lexer.require_atom("a value")?);
                let _separated = self.lexer.sign(",")? || self.lexer.sign(";")?;
            }
        }
        Ok(attributes)
    }

    fn operand(&mut self, scope: SubgraphId, depth: usize, wanted: &str) -> Parsed<Operand> {
        let announced = self.lexer.keyword("subgraph")?;
        if announced || self.lexer.0.peek() == Some('{') {
            let name = self.lexer.atom()?.map(|name| name.text);
            let subgraph = self.subgraph(scope, name)?;
            self.lexer.expect("{")?;
            self.statements(subgraph, depth + 1)?;
            return Ok(Operand::Subgraph(subgraph));
        }
        let mut nodes = Vec::new();
        while nodes.is_empty() || self.lexer.sign(",")? {
            let name = self.lexer.require_atom(wanted)?;
            nodes.push((self.node(name, scope)?, self.port()?));
        }
        Ok(Operand::Nodes(nodes))
    }

    /// `:port`, `:compass` or `:port:compass`, as the one string that `tailport` and `headport` would hold.
    fn port(&mut self) -> Parsed<Option<Atom>> {
        if !self.lexer.sign(":")? {
            return Ok(None);
        }
        let mut port = self.lexer.require_atom("a port")?;
        if self.lexer.sign(":")? {
            port.text = format!("{}:{}", port.text, self.lexer.require_atom("a compass point")?.text).into();
        }
        Ok(Some(port))
    }

    fn subgraph(&mut self, parent: SubgraphId, name: Option<Rc<str>>) -> Parsed<SubgraphId> {
        let all = &mut self.document.subgraphs;
        let inherited = INHERITED.iter().filter_map(|&name| all[parent].attributes.get_key_value(name));
        let attributes = inherited.map(|(name, value)| (name.clone(), value.clone())).collect();
        let create = |name| all.push(Subgraph { name, parent: Some(parent), attributes, ..Subgraph::default() });
        let subgraph = match name {
            Some(name) => *self.subgraphs.entry((parent, name.clone())).or_insert_with(|| create(name)),
            None => create(Rc::default()),
        };
        self.hand_out(self.document.subgraphs[subgraph].attributes.len(), self.lexer.0.at())?;
        Ok(subgraph)
    }

    fn hand_out(&mut self, attributes: usize, at: Offset) -> Parsed<()> {
        self.attribute_count += attributes;
        at_most(MAX_ATTRIBUTES, self.attribute_count, "attributes", at)
    }

    fn defaults(&mut self, kind: usize, scope: SubgraphId, at: Offset) -> Parsed<Attributes> {
        let mut defaults = Attributes::new();
        for outer in std::iter::successors(Some(scope), |&inner| self.document.subgraphs[inner].parent) {
            for (name, value) in &self.document.subgraphs[outer].defaults[kind] {
                defaults.entry(name.clone()).or_insert_with(|| value.clone());
            }
        }
        self.hand_out(defaults.len(), at)?;
        Ok(defaults)
    }

    fn node(&mut self, name: Atom, mut scope: SubgraphId) -> Parsed<NodeId> {
        let node = self.nodes.get(&name.text).copied().unwrap_or(NodeId::new(self.nodes.len()));
        if node.index() == self.nodes.len() {
            at_most(MAX_NODES, self.nodes.len() + 1, "nodes", name.at)?;
            let attributes = self.defaults(NODES, scope, name.at)?;
            self.nodes.insert(name.text.clone(), node);
            self.document.nodes.push(Node { name, attributes });
        }
        while let Some(parent) = self.document.subgraphs[scope].parent
            && self.document.subgraphs[scope].members.insert(node)
        {
            scope = parent;
        }
        Ok(node)
    }

    /// Joins each node on one side to each on the other.
    fn connect(&mut self, sides: [&Operand; 2], given: &Attributes, scope: SubgraphId, at: Offset) -> Parsed<()> {
        let [tail_count, head_count] = sides.map(|side| match side {
            Operand::Nodes(nodes) => nodes.len(),
            Operand::Subgraph(subgraph) => self.document.subgraphs[*subgraph].members.len(),
        });
        if tail_count == 0 || head_count == 0 {
            return Ok(());
        }
        self.edge_count += tail_count * head_count;
        at_most(MAX_EDGES, self.edge_count, "edges", at)?;
        let [tails, heads] = sides.map(|side| match side {
            Operand::Nodes(nodes) => nodes.clone(),
            Operand::Subgraph(subgraph) => {
                self.document.subgraphs[*subgraph].members.iter().map(|&n| (n, None)).collect()
            }
        });
        for tail in &tails {
            for head in &heads {
                self.hand_out(given.len(), at)?;
                let edge = self.edge([tail.0, head.0], given, scope, at)?;
                let Edge { ends, attributes, .. } = &mut self.document.edges[edge];
                let ports = if ends[0] == tail.0 { [&tail.1, &head.1] } else { [&head.1, &tail.1] };
                let ports = ["tailport", "headport"].into_iter().zip(ports);
                attributes.extend(ports.filter_map(|(name, port)| Some((name.into(), port.clone()?))));
                attributes.extend(given.clone());
            }
        }
        Ok(())
    }

    /// The edge between `ends`: a new one, unless the graph is strict or the edge has a `key`.
    fn edge(&mut self, ends: [NodeId; 2], given: &Attributes, scope: SubgraphId, at: Offset) -> Parsed<usize> {
        let key = given.get("key").filter(|_| !self.strict).map(|key| key.text.clone());
        let mut edge = self.document.edges.len();
        if self.strict || key.is_some() {
            let pair = if self.document.directed { ends } else { [ends[0].min(ends[1]), ends[0].max(ends[1])] };
            edge = *self.edges.entry((pair, key)).or_insert(edge);
        }
        if edge == self.document.edges.len() {
            let attributes = self.defaults(EDGES, scope, at)?;
            self.document.edges.push(Edge { ends, attributes, at });
        }
        Ok(edge)
    }
}
