//! Graphviz's DOT language.

mod cells;
mod colour;
mod element;
mod label;
mod lexer;
mod node;
mod parser;
mod ports;
mod positions;
mod table;

use orthopipe_schemas::{Direction, EdgeNotes, GroupId, IdVec, LabelOwner, LineStyle, NodeId, Side, Style};

use self::element::Element;
use self::label::Names;
use self::lexer::Lexer;
use self::parser::{Document, ROOT, SubgraphId};
use self::ports::Ports;
use self::positions::Frame;
use super::cursor::Cursor;
use super::draft::{Draft, LabelDraft, NodeDraft, Position, text_style};
use super::error::Parsed;

/// Whether a graph's header follows.
pub(super) fn recognises(start: Cursor<'_>) -> bool {
    parser::header(&mut Lexer(start)).is_ok()
}

pub(super) fn read(text: &str, draft: Draft) -> Parsed<Draft> {
    let document = parser::parse(text)?;
    let mut reader = Reader { frame: Frame::of(&document)?, document: &document, draft, ports: Ports::default() };
    reader.graph()?;
    document.nodes.entries().try_for_each(|(id, node)| reader.node(id, node))?;
    reader.clusters()?;
    document.edges.iter().try_for_each(|edge| reader.edge(edge))?;
    Ok(reader.draft)
}

struct Reader<'d> {
    document: &'d Document,
    draft: Draft,
    frame: Frame,
    ports: Ports,
}

impl Reader<'_> {
    fn graph(&mut self) -> Parsed<()> {
        let (root, draft) = (&self.document.subgraphs[ROOT], &mut self.draft);
        let element = Element { attributes: &root.attributes, names: Names(&[('G', &root.name)]) };
        element.spend(draft)?;
        (draft.id, draft.title) = (root.name.to_string(), element.text("label"));
        draft.attributes = element.others(draft);
        draft.attributes.remove("bgcolor");
        let background = element.colour("bgcolor", draft);
        draft.attributes.extend(background.map(|colour| ("bgcolor".into(), colour)));
        draft.direction = match &*element.word("rankdir").to_uppercase() {
            "TB" | "TD" => Some(Direction::Down),
            "BT" => Some(Direction::Up),
            "LR" => Some(Direction::Right),
            "RL" => Some(Direction::Left),
            "" => None,
            unknown => {
                draft.warn("an unknown rankdir is ignored", unknown);
                None
            }
        };
        if self.document.has_more_graphs {
            draft.warn("only the first of the file's graphs is read", "");
        }
        Ok(())
    }

    /// The side through which an edge that follows the flow leaves.
    fn downstream(&self) -> Side {
        self.draft.direction.unwrap_or(Direction::Down).side()
    }

    fn node(&mut self, id: NodeId, source: &parser::Node) -> Parsed<()> {
        let names = [('G', &*self.document.subgraphs[ROOT].name), ('N', &*source.name.text)];
        let element = Element { attributes: &source.attributes, names: Names(&names) };
        element.spend(&mut self.draft)?;
        let mut node = NodeDraft::named(&source.name.text, source.name.at);
        let fields = node::shape(&mut node, element, self.downstream().axis().other(), &mut self.draft)?;
        // Of two fields with one name, the first counts.
        self.ports.fields.extend(fields.into_iter().rev().map(|(name, area)| ((id, name), area)));
        node.position = element.get("pos").map(|pos| self.frame.centre(pos)).transpose()?.map(Position::Centre);
        node.notes.attributes = element.others(&mut self.draft);
        let beside = LabelDraft::new(&element.text("xlabel"), text_style(&node.notes.style));
        self.draft.add_node(node)?;
        self.draft.add_label(LabelOwner::Node(id), beside, source.name.at)
    }

    /// Makes a group of each cluster. A node in several clusters belongs to the last, which is the innermost.
    fn clusters(&mut self) -> Parsed<()> {
        let mut groups: IdVec<SubgraphId, Option<GroupId>> = IdVec::default();
        for subgraph in &self.document.subgraphs {
            let element = Element { attributes: &subgraph.attributes, names: Names(&[('G', &subgraph.name)]) };
            element.spend(&mut self.draft)?;
            element.others(&mut self.draft);
            let mut group = subgraph.parent.and_then(|parent| groups[parent]);
            let is_cluster = subgraph.name.to_lowercase().starts_with("cluster") || element.word("cluster") == "true";
            if is_cluster && subgraph.parent.is_some() {
                let added = self.draft.add_group(group, &subgraph.name, &element.text("label"));
                self.draft.groups[added].notes.style = element.style(&mut self.draft)?;
                group = Some(added);
                for &member in &subgraph.members {
                    let node = &mut self.draft.nodes[member];
                    node.group = group;
                    // A white box stood out against its cluster, which is not drawn.
                    node.notes.style.stroke.take_if(|stroke| self.draft.options.flatten && stroke == "#ffffff");
                }
            }
            groups.push(group);
        }
        Ok(())
    }

    fn edge(&mut self, source: &parser::Edge) -> Parsed<()> {
        let Document { nodes, subgraphs, directed, .. } = self.document;
        let [tail, head] = source.ends.map(|node| &*nodes[node].name.text);
        let has_escapes = source.attributes.values().any(|value| value.text.contains("\\E"));
        let whole = if has_escapes { [tail, head].join(if *directed { "->" } else { "--" }) } else { String::new() };
        let names = [('G', &*subgraphs[ROOT].name), ('T', tail), ('H', head), ('E', &*whole)];
        let element = Element { attributes: &source.attributes, names: Names(&names) };
        let downstream = self.downstream();
        let draft = &mut self.draft;
        element.spend(draft)?;
        let [at_tail, at_head] = match element.word("dir") {
            "forward" => [false, true],
            "back" => [true, false],
            "both" => [true, true],
            "none" => [false, false],
            _ => [false, *directed],
        };
        let notes = EdgeNotes {
            id: draft.unused_edge_id(&element.names.substitute(element.word("id"))),
            source_arrow: at_tail && element.word("arrowtail") != "none",
            target_arrow: at_head && element.word("arrowhead") != "none",
            style: Style { fill: None, ..element.style(draft)? },
            attributes: element.others(draft),
            elk: None,
        };
        let style = text_style(&notes.style);
        let end_style = Style {
            font_size: element.font_size("labelfontsize")?.or(style.font_size),
            text_colour: element.colour("labelfontcolor", draft).or(style.text_colour.clone()),
            ..style.clone()
        };
        let ends = [
            self.ports.end(source.ends[0], element.get("tailport"), downstream, draft)?,
            self.ports.end(source.ends[1], element.get("headport"), downstream.opposite(), draft)?,
        ];
        let is_shown = notes.style.line != Some(LineStyle::Invisible);
        let edge = draft.add_edge(ends, notes, source.at)?;
        draft.edges[edge].route = element.get("pos").map(|pos| self.frame.route(pos)).transpose()?.unwrap_or_default();
        for (name, style) in
            [("taillabel", &end_style), ("label", &style), ("xlabel", &style), ("headlabel", &end_style)]
        {
            if is_shown {
                draft.add_label(
                    LabelOwner::Edge(edge),
                    LabelDraft::new(&element.text(name), style.clone()),
                    source.at,
                )?;
            }
        }
        Ok(())
    }
}
