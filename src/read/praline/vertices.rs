//! Vertices, with their ports and port groups.

use std::collections::HashSet;

use orthopipe_schemas::{LabelOwner, NodeId, NodeNotes, PortConstraint, PortId, Side, Size, Style};

use super::{Reader, colour_of, shape};
use crate::read::draft::{NodeDraft, PortDraft, Position};
use crate::read::error::{Offset, Parsed};
use crate::read::limits;
use crate::read::tree::Value;

/// A port, or a group of ports that stay together. The ports of a vertex are such a group too.
#[derive(Clone)]
pub(super) struct Composition<'v, 'a> {
    pub(super) object: &'v Value<'a>,
    /// `None` for a port.
    pub(super) parts: Option<Vec<Composition<'v, 'a>>>,
}

impl<'v, 'a> Composition<'v, 'a> {
    pub(super) fn ports(&self) -> Vec<&'v Value<'a>> {
        self.parts
            .as_ref()
            .map_or_else(|| vec![self.object], |parts| parts.iter().flat_map(Composition::ports).collect())
    }

    pub(super) fn is_ordered(&self) -> bool {
        self.object.text("ordered") == Some("true")
    }
}

impl<'v, 'a> Reader<'v, 'a> {
    /// The ports of `owner`, a vertex or a port group. A group that is referred to again counts once.
    pub(super) fn composition(
        &self,
        owner: &'v Value<'a>,
        seen: &mut HashSet<Offset>,
        depth: usize,
    ) -> Parsed<Composition<'v, 'a>> {
        limits::nesting(depth, owner.at)?;
        let mut parts = Vec::new();
        for object in self.objects(owner, "portCompositions")? {
            match object.get("portCompositions") {
                None => parts.push(Composition { object, parts: None }),
                Some(_) if seen.insert(object.at) => parts.push(self.composition(object, seen, depth + 1)?),
                Some(_) => {}
            }
        }
        Ok(Composition { object: owner, parts: Some(parts) })
    }

    /// The id, text and look of `vertex`.
    pub(super) fn notes(&self, vertex: &'v Value<'a>) -> Parsed<NodeNotes> {
        let labels = self.labels(vertex, "labels")?;
        let text = labels.iter().map(|label| &*label.notes.text).collect::<Vec<_>>().join("\n");
        let style = labels.first().map(|label| label.notes.style.clone()).unwrap_or_default();
        let style = Style { fill: vertex.get("shape").and_then(colour_of), ..style };
        Ok(NodeNotes { id: vertex.require("@id", "vertex")?.id()?.into(), text, style, ..NodeNotes::default() })
    }

    pub(super) fn vertex(&mut self, vertex: &'v Value<'a>) -> Parsed<()> {
        let id = vertex.require("@id", "vertex")?;
        if let Some(&connector) = self.connector_of.get(id.id()?) {
            return if self.merged.contains_key(id.id()?) { Ok(()) } else { self.add_connector(connector) };
        }
        let (corner, extent) = shape(vertex)?;
        let (notes, position) = (self.notes(vertex)?, corner.map(Position::TopLeft));
        let node = self.draft.add_node(NodeDraft { at: id.at, notes, extent, position, ..NodeDraft::default() })?;
        let composition = self.composition(vertex, &mut HashSet::new(), 0)?;
        for port in composition.ports() {
            let mut sides = ["NORTH", "EAST", "SOUTH", "WEST"].into_iter().zip(Side::ALL);
            let side = sides.find(|(name, _)| port.text("orientationAtVertex") == Some(name)).map(|(_, side)| side);
            if side.is_some() {
                self.draft.nodes[node].constraint = Some(PortConstraint::FixedSide);
            }
            self.add_port(port, node, side)?;
        }
        self.add_port_groups(&composition, false)
    }

    pub(super) fn add_port(&mut self, port: &'v Value<'a>, node: NodeId, side: Option<Side>) -> Parsed<PortId> {
        let id = port.require("@id", "port")?;
        let [width, height] = shape(port)?.1.map(|length| length.unwrap_or(0));
        let mut draft = PortDraft { side, size: Size::new(width, height), ..PortDraft::new(node, "port") };
        draft.notes.id = id.id()?.into();
        let added = self.draft.add_port(draft, id.at)?;
        for label in self.labels(port, "labels")? {
            self.draft.add_label(LabelOwner::Port(added), label, port.at)?;
        }
        Ok(added)
    }

    /// Makes a rule of each port group inside `owner`, whose ports must have been added.
    pub(super) fn add_port_groups(&mut self, owner: &Composition<'v, 'a>, keeps_order: bool) -> Parsed<()> {
        for group in owner.parts.iter().flatten() {
            let ports = group.ports().into_iter().filter_map(|port| self.end(port).map(|end| end.port).transpose());
            let ports = ports.collect::<Parsed<Vec<_>>>()?;
            let sides: Vec<Side> = ports.iter().filter_map(|&port| self.draft.ports[port].side).collect();
            let id = group.object.optional_id("@id")?;
            if sides.iter().any(|&side| side != sides[0]) {
                self.draft.warn("port groups whose ports ask for different sides are ignored", id);
            } else if ports.len() > 1 && self.draft.rules.port_groups.last() != Some(&ports) {
                if group.is_ordered() && !keeps_order {
                    self.draft.warn("ordered port groups stay together, but not in their order", id);
                }
                self.draft.rules.port_groups.push(ports);
            }
            self.add_port_groups(group, keeps_order)?;
        }
        Ok(())
    }
}
