//! Vertices whose ports are paired with each other's, as a plug and its sockets are. They become one box.
//!
//! Postcondition: the box has two columns of fields, one field for each vertex. Each port lies beside the field of
//! its vertex, paired ports share a row, and the ports of a group lie in one run.

use std::collections::{HashMap, HashSet};

use orthopipe_schemas::{Coord, Field, PX, Point, PortConstraint, Rect, RichText, Side, Size};

use super::vertices::Composition;
use super::{Reader, reference_id, shape};
use crate::read::draft::{NodeDraft, text_size};
use crate::read::error::{Offset, Parsed};
use crate::read::tree::Value;

/// The least height of a row: it leaves room for a port's label between two edges.
const ROW_HEIGHT: Coord = 24 * PX;
const PADDING: Coord = 8 * PX;

#[derive(Clone)]
pub(super) struct Connector<'v, 'a> {
    group: &'v Value<'a>,
    /// The vertices of the west and the east column, from the top.
    columns: [Vec<Composition<'v, 'a>>; 2],
    /// The row of each port, by its place in the file.
    rows: HashMap<Offset, usize>,
}

/// The port that each is paired with, by their places in the file.
type Partners = HashMap<Offset, Offset>;

fn places(column: &[Composition<'_, '_>]) -> Vec<Offset> {
    column.iter().flat_map(Composition::ports).map(|port| port.at).collect()
}

/// Sorts `parts`, and the parts inside them, by the ranks of their ports' partners.
fn follow(parts: &mut [Composition<'_, '_>], is_ordered: bool, rank: &impl Fn(Offset) -> Option<usize>) {
    if !is_ordered {
        parts.sort_by_cached_key(|part| {
            part.ports().iter().filter_map(|port| rank(port.at)).min().unwrap_or(usize::MAX)
        });
    }
    for part in parts {
        let is_ordered = part.is_ordered();
        part.parts.iter_mut().for_each(|inner| follow(inner, is_ordered, rank));
    }
}

/// The row of each port, if the columns can be sorted so that no two pairings cross.
fn align(columns: &mut [Vec<Composition<'_, '_>>; 2], partners: &Partners) -> Option<HashMap<Offset, usize>> {
    for moving in [1, 0, 1, 0] {
        let ranks: HashMap<Offset, usize> = places(&columns[1 - moving]).into_iter().zip(0..).collect();
        follow(&mut columns[moving], false, &|port| ranks.get(partners.get(&port)?).copied());
    }
    let [mut west, mut east] = columns.each_ref().map(|column| places(column).into_iter().peekable());
    let mut rows = HashMap::new();
    for row in 0.. {
        let single = [&mut west, &mut east].map(|column| column.next_if(|port| !partners.contains_key(port)));
        let ports = if single == [None; 2] { [west.next(), east.next()] } else { single };
        match ports {
            [None, None] => break,
            [left, right]
                if single == [None; 2]
                    && left
                        .and_then(|port| partners.get(&port).copied())
                        .is_none_or(|partner| Some(partner) != right) =>
            {
                return None;
            }
            _ => rows.extend(ports.into_iter().flatten().map(|port| (port, row))),
        }
    }
    Some(rows)
}

impl<'v, 'a> Reader<'v, 'a> {
    pub(super) fn find_connectors(&mut self, outermost: &[&'v Value<'a>]) -> Parsed<()> {
        let (mut open, mut seen) = (outermost.to_vec(), HashSet::new());
        while let Some(group) = open.pop().filter(|_| !self.draft.options.flatten) {
            if !seen.insert(group.at) {
                continue;
            }
            open.extend(self.objects(group, "containedVertexGroups")?);
            let Some(connector) = self.connector(group)? else { continue };
            for vertex in connector.columns.iter().flatten() {
                self.connector_of.insert(reference_id(vertex.object)?, group.at);
            }
            self.connectors.insert(group.at, connector);
        }
        Ok(())
    }

    /// `group` as a connector, if it is one, has not been drawn yet, and can be laid out in two columns.
    fn connector(&self, group: &'v Value<'a>) -> Parsed<Option<Connector<'v, 'a>>> {
        let (mut vertices, mut owners) = (Vec::new(), HashMap::new());
        for vertex in self.objects(group, "containedVertices")? {
            let composition = self.composition(vertex, &mut HashSet::new(), 0)?;
            let ports = composition.ports();
            if ports.is_empty() || shape(vertex)?.0.is_some() || self.connector_of.contains_key(reference_id(vertex)?) {
                return Ok(None);
            }
            for port in ports {
                owners.insert(reference_id(port)?, (vertices.len(), port.at));
            }
            vertices.push(composition);
        }
        let (mut partners, mut neighbours) = (Partners::new(), vec![Vec::new(); vertices.len()]);
        for pairing in group.maps("portPairings")? {
            let [first, second] = ["port0", "port1"].map(|key| reference_id(pairing.require(key, "port pairing")?));
            let (Some(&a), Some(&b)) = (owners.get(first?), owners.get(second?)) else { return Ok(None) };
            for ((vertex, port), (other, partner)) in [(a, b), (b, a)] {
                partners.insert(port, partner);
                neighbours[vertex].push(other);
            }
        }
        if partners.is_empty()
            || partners.len() != 2 * group.list("portPairings")?.len()
            || !group.list("containedVertexGroups")?.is_empty()
        {
            return Ok(None);
        }
        let mut columns = [Vec::new(), Vec::new()];
        for (vertex, column) in vertices.into_iter().zip(two_sides(&neighbours)) {
            columns[column].push(vertex);
        }
        Ok(align(&mut columns, &partners).map(|rows| Connector { group, columns, rows }))
    }

    /// Adds the box of the connector at the place `at`, with the id of its group.
    pub(super) fn add_connector(&mut self, at: Offset) -> Parsed<()> {
        let Connector { group, columns, rows } = self.connectors[&at].clone();
        let notes = columns.iter().flatten().map(|vertex| self.notes(vertex.object)).collect::<Parsed<Vec<_>>>()?;
        let sizes: Vec<Size> =
            notes.iter().map(|notes| text_size(&RichText::plain(&notes.text), &notes.style)).collect();
        let pitch = sizes.iter().map(|size| size.height + PADDING).fold(ROW_HEIGHT, Coord::max);
        let height = pitch * rows.values().max().map_or(1, |&last| last as Coord + 1);
        let top_of = |port: &Value<'_>| pitch * rows[&port.at] as Coord;
        let (mut areas, mut width) = (Vec::new(), 0);
        for column in &columns {
            let widest = sizes[areas.len()..][..column.len()].iter().map(|size| size.width).max().unwrap_or(0);
            let later_tops = column.iter().skip(1).map(|vertex| top_of(vertex.ports()[0]));
            let lines: Vec<Coord> = [0].into_iter().chain(later_tops).chain([height]).collect();
            let right = width + widest + 2 * PADDING;
            areas.extend(
                lines.windows(2).map(|ends| Rect::between(Point::new(width, ends[0]), Point::new(right, ends[1]))),
            );
            width = right;
        }
        let mut node = NodeDraft::named(group.get("@id").map_or(Ok(&*notes[0].id), Value::id)?, group.at);
        node.notes.text = notes.iter().map(|notes| &*notes.text).collect::<Vec<_>>().join("\n");
        node.notes
            .attributes
            .insert("vertices".into(), notes.iter().map(|notes| &*notes.id).collect::<Vec<_>>().join(" "));
        node.notes.fields = notes
            .into_iter()
            .zip(areas)
            .map(|(notes, area)| Field { text: notes.text, area, style: notes.style })
            .collect();
        (node.extent, node.constraint) = ([Some(width), Some(height)], Some(PortConstraint::FixedPos));
        let node = self.draft.add_node(node)?;
        for (column, side) in columns.iter().zip([Side::West, Side::East]) {
            for vertex in column {
                self.merged.insert(reference_id(vertex.object)?, node);
                for port in vertex.ports() {
                    let added = self.add_port(port, node, Some(side))?;
                    let middle = Point::new(if side == Side::West { 0 } else { width }, top_of(port) + pitch / 2);
                    self.draft.ports[added].position = Some(Rect::centred(middle, self.draft.ports[added].size).min());
                }
                self.add_port_groups(vertex, true)?;
            }
        }
        Ok(())
    }
}

/// A column for each vertex, other than that of its `neighbours` wherever that is possible.
fn two_sides(neighbours: &[Vec<usize>]) -> Vec<usize> {
    let mut columns = vec![None; neighbours.len()];
    for start in 0..neighbours.len() {
        let mut open = vec![(start, 0)];
        while let Some((vertex, column)) = open.pop() {
            if columns[vertex].is_none() {
                columns[vertex] = Some(column);
                open.extend(neighbours[vertex].iter().map(|&other| (other, 1 - column)));
            }
        }
    }
    columns.into_iter().flatten().collect()
}
