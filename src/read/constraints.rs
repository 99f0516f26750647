//! Constraints that name nodes by their ids, for a graph in any format.

use std::collections::HashMap;

use orthopipe_schemas::{Constraint, Constraints, Coord, Direction, NodeId, Point, from_px, to_px};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::earlier::Earlier;
use super::error::listed;
use super::limits::MAX_POSITION;
use super::{Imported, ReadOptions};

/// A demand on the positions of nodes, such as `{ row = ["a", "b"] }`. It is made by deserialising.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
#[schemars(inline)]
pub struct NamedConstraint(Demand);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
#[schemars(inline)]
enum Demand {
    /// The middles of these nodes are level.
    Row(Names),
    /// The middles of these nodes lie on one vertical line.
    Column(Names),
    /// Each of these nodes is wholly left of the next.
    LeftOf(Names),
    /// Each of these nodes is wholly above the next.
    Above(Names),
    /// A node stays in one place.
    Pin {
        /// Its id.
        node: Name,
        /// Its top left corner, in pixels; without it, the position that it has.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        at: Option<[Position; 2]>,
    },
}

/// Two ids or more.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "Vec<Name>")]
#[schemars(inline)]
struct Names(Vec<Name>);

impl TryFrom<Vec<Name>> for Names {
    type Error = &'static str;
    fn try_from(names: Vec<Name>) -> Result<Names, &'static str> {
        (names.len() > 1).then_some(Names(names)).ok_or("this constraint needs two nodes or more")
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged, expecting = "expected the id of a node")]
#[schemars(inline)]
enum Name {
    Text(String),
    Number(i64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "f64", into = "f64")]
#[schemars(inline)]
struct Position(Coord);

impl TryFrom<f64> for Position {
    type Error = String;
    fn try_from(pixels: f64) -> Result<Position, String> {
        let is_in_range = pixels.abs() <= MAX_POSITION;
        is_in_range
            .then(|| Position(from_px(pixels)))
            .ok_or_else(|| format!("{pixels} is beyond the limit of {MAX_POSITION}"))
    }
}

impl From<Position> for f64 {
    fn from(position: Position) -> f64 {
        to_px(position.0)
    }
}

/// Finds nodes, and remembers what it has not found.
struct Finder<'a> {
    imported: &'a Imported,
    earlier: Option<&'a Earlier>,
    by_id: HashMap<&'a str, NodeId>,
    unknown: Vec<String>,
    unplaced: Vec<&'a str>,
}

impl Imported {
    /// Adds the constraints and then the pins of `options`. A node without a position is pinned where `earlier` has it.
    pub(crate) fn constrain(&mut self, options: &ReadOptions, earlier: Option<&Earlier>) {
        if options.constraints.is_empty() && options.pin.is_empty() {
            return;
        }
        let by_id = self.annotations.nodes.entries().map(|(node, notes)| (&*notes.id, node)).collect();
        let mut finder = Finder { imported: self, earlier, by_id, unknown: Vec::new(), unplaced: Vec::new() };
        let pins: Vec<Demand> = options.pin.iter().flat_map(|text| finder.pins(text)).collect();
        let demands = options.constraints.iter().map(|named| &named.0).chain(&pins);
        let mut constraints = self.detail::<Constraints>();
        constraints.asked.extend(demands.flat_map(|demand| finder.constraints(demand)));
        constraints.kept = None;
        let problems = [
            ("constraints or pins name ids that no node has", listed(finder.unknown.iter().map(String::as_str))),
            (
                "these nodes are not pinned, since they have no position; write ID=X,Y or add --positions",
                listed(finder.unplaced),
            ),
        ];
        let problems = problems.into_iter().filter(|(_, names)| !names.is_empty());
        self.warnings.extend(problems.map(|(problem, names)| format!("{problem}: {names}")));
        self.set_detail(constraints);
    }
}

impl Finder<'_> {
    /// What one value of `--pin` means: ids with commas between, each of which may have `=X,Y`.
    fn pins(&self, text: &str) -> Vec<Demand> {
        let pin = |id: &str, at| Demand::Pin { node: Name::Text(id.into()), at };
        let placed = |text: &str| {
            let (id, place) = text.rsplit_once('=')?;
            let [x, y] = <[&str; 2]>::from(place.split_once(',')?)
                .map(|number| Position::try_from(number.trim().parse::<f64>().ok()?).ok());
            Some((id.trim_start().to_owned(), Some([x?, y?])))
        };
        // An id may have commas of its own.
        let mut whole = placed(text).into_iter().chain([(text.to_owned(), None)]);
        if let Some((id, at)) = whole.find(|(id, _)| self.by_id.contains_key(&**id)) {
            return vec![pin(&id, at)];
        }
        let (mut words, mut pins) = (text.split(',').peekable(), Vec::new());
        while let Some(word) = words.next() {
            let with_place = words.peek().and_then(|next| placed(&format!("{word},{next}")));
            pins.push(with_place.inspect(|_| _ = words.next()).map_or(pin(word.trim(), None), |(id, at)| pin(&id, at)));
        }
        pins
    }

    fn node(&mut self, name: &Name) -> Option<NodeId> {
        let id = match name {
            Name::Text(text) => text.clone(),
            Name::Number(number) => number.to_string(),
        };
        let node = self.by_id.get(&*id).copied();
        self.unknown.extend(node.is_none().then_some(id));
        node
    }

    fn constraints(&mut self, demand: &Demand) -> Vec<Constraint> {
        let way =
            Some(if matches!(demand, Demand::Row(_) | Demand::Above(_)) { Direction::Down } else { Direction::Right });
        match demand {
            Demand::Row(Names(names)) | Demand::Column(Names(names)) => {
                Vec::from_iter(Constraint::Level { nodes: names.clone(), way }.renamed(|name| self.node(name)))
            }
            Demand::LeftOf(Names(names)) | Demand::Above(Names(names)) => {
                let nodes: Vec<NodeId> = names.iter().filter_map(|name| self.node(name)).collect();
                let order = |pair: &[NodeId]| Constraint::Order {
                    before: vec![pair[0]],
                    after: vec![pair[1]],
                    way,
                    may_be_level: false,
                };
                nodes.windows(2).map(order).collect()
            }
            Demand::Pin { node, at } => {
                let Some(node) = self.node(node) else { return Vec::new() };
                let id = &self.imported.annotations.nodes[node].id;
                let place = self.imported.places[node].or_else(|| Some(self.earlier?.nodes.get(id)?.rect));
                let corner = at.map(|[x, y]| Point::new(x.0, y.0)).or(place.map(|place| place.min()));
                self.unplaced.extend(corner.is_none().then_some(&**id));
                Vec::from_iter(corner.map(|corner| Constraint::Pin { node, corner }))
            }
        }
    }
}
