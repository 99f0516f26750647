//! Turns `node:field:compass` into declared ports.
//!
//! An edge at a field gets a fixed position on a side of the box that the field touches; a compass point alone
//! fixes the side. Ends at one spot share a port.

use std::collections::HashMap;

use orthopipe_schemas::{End, NodeId, PX, Point, PortConstraint, PortId, Rect, Side, Size};

use super::lexer::Atom;
use crate::read::draft::{Draft, PortDraft};
use crate::read::error::Parsed;

#[derive(Default)]
pub(super) struct Ports {
    /// The area of each named field in its box.
    fields: HashMap<(NodeId, String), Rect>,
    made: HashMap<(NodeId, Side, Point), PortId>,
}

/// The sides that a compass point touches; `None` for other words.
fn compass(name: &str) -> Option<&'static [Side]> {
    use Side::{East, North, South, West};
    Some(match name {
        "n" => &[North],
        "ne" => &[North, East],
        "e" => &[East],
        "se" => &[South, East],
        "s" => &[South],
        "sw" => &[South, West],
        "w" => &[West],
        "nw" => &[North, West],
        "c" | "_" | "" => &[],
        _ => return None,
    })
}

impl Ports {
    /// Notes the named fields of `node`. Of two with one name, the first counts; letter case only tells two apart.
    pub(super) fn add_fields(&mut self, node: NodeId, fields: Vec<(String, Rect)>) {
        let lower: Vec<_> = fields.iter().map(|(name, area)| (name.to_lowercase(), *area)).collect();
        for (name, area) in fields.into_iter().chain(lower) {
            self.fields.entry((node, name)).or_insert(area);
        }
    }

    /// What `port` names on `node`, and the name of the field that it asks for.
    fn aim<'p>(&self, node: NodeId, port: &'p str, draft: &Draft) -> (Aim, &'p str) {
        let field_of = |name: &str| {
            [name.into(), name.to_lowercase()].into_iter().find_map(|name| self.fields.get(&(node, name)).copied())
        };
        let (name, point) = match port.rsplit_once(':') {
            _ if field_of(port).is_some() => (port, &[][..]),
            Some((name, _)) if field_of(name).is_none() && compass(name).is_some_and(|sides| !sides.is_empty()) => {
                ("", compass(name).unwrap_or_default())
            }
            Some((name, point)) => (name, compass(point).unwrap_or_default()),
            None => compass(port).map_or((port, &[][..]), |point| ("", point)),
        };
        // Only the order of a plain box's ports counts, so any size will do for it.
        let [width, height] = draft.nodes[node].extent.map(|length| length.unwrap_or(100 * PX));
        let whole = Rect::new(Point::default(), Size::new(width, height));
        (Aim { whole, field: field_of(name), point }, name)
    }

    /// A side that suits both `ports` of a loop at `node`, which then needs only two bends.
    pub(super) fn loop_side(&self, node: NodeId, ports: [&Atom; 2], natural: Side, draft: &Draft) -> Option<Side> {
        let aims = ports.map(|port| self.aim(node, &port.text, draft).0);
        nearest_first(natural).into_iter().find(|&side| aims.iter().all(|aim| aim.side(side) == side))
    }

    /// The end at `port` of `node`. With the flow, the edge would pass through the side `natural`.
    pub(super) fn end(&mut self, node: NodeId, port: Option<&Atom>, natural: Side, draft: &mut Draft) -> Parsed<End> {
        let anywhere = Ok(End { node, port: None });
        let Some(port) = port else { return anywhere };
        let (aim @ Aim { field, point, .. }, name) = self.aim(node, &port.text, draft);
        if field.is_none() && !name.is_empty() {
            let subject = format!("{}:{name}", draft.nodes[node].notes.id);
            draft.warn("ports that name no field of their node are ignored", &subject);
        }
        if field.is_none() && point.is_empty() {
            return anywhere;
        }
        let side = aim.side(natural);
        let position = aim.position(side);
        let constraint = if field.is_some() { PortConstraint::FixedPos } else { PortConstraint::FixedOrder };
        draft.nodes[node].constraint = draft.nodes[node].constraint.max(Some(constraint));
        if let Some(&made) = self.made.get(&(node, side, position)) {
            return Ok(End { node, port: Some(made) });
        }
        let new = PortDraft { side: Some(side), position: Some(position), ..PortDraft::new(node, &port.text) };
        let made = draft.add_port(new, port.at)?;
        self.made.insert((node, side, position), made);
        Ok(End { node, port: Some(made) })
    }
}

/// The part of a box that an edge is to reach.
#[derive(Clone, Copy)]
struct Aim {
    whole: Rect,
    field: Option<Rect>,
    /// The sides that its compass point touches.
    point: &'static [Side],
}

impl Aim {
    /// The side to enter by: one that the field touches, then one of the compass point, then the nearest to `natural`.
    fn side(self, natural: Side) -> Side {
        let touches = |side: Side| self.field.is_none_or(|field| field.side(side) == self.whole.side(side));
        nearest_first(natural)
            .into_iter()
            .min_by_key(|side| (!touches(*side), !self.point.contains(side)))
            .unwrap_or(natural)
    }

    fn position(self, side: Side) -> Point {
        let (field, across) = (self.field.unwrap_or(self.whole), side.axis().other());
        let towards = self.point.iter().find(|other| other.axis() == across).map_or(0, |other| other.sign());
        Point::on(side.axis(), self.whole.side(side), field.centre()[across] + towards * field.size()[across] / 4)
    }
}

fn nearest_first(side: Side) -> [Side; 4] {
    [0, -1, 1, 2].map(|quarters| side.turned(quarters))
}
