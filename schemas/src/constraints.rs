//! The `constraints` artifact: where the input wants its nodes.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Axis, Direction, EdgeId, Message, NodeId, Point, Subject, to_px};

/// How many nodes of one list a message names.
const MOST_NAMED: usize = 4;

/// Where the input wants its nodes. The default asks nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Constraints {
    /// What must hold. Of two that contradict each other, the later gives way.
    pub asked: Vec<Constraint>,
    /// Those that `place` has not had to give up, each with its direction. Absent until it has run.
    pub kept: Option<Vec<Constraint>>,
    /// Under a flow, the order of nodes that stand side by side.
    pub sequences: Vec<Sequence>,
    /// Under a flow, the edges that are not laid out like the others.
    pub links: BTreeMap<EdgeId, Link>,
}

impl Constraints {
    /// Those that a drawing has to keep. One that follows the flow counts only once `place` has given it a direction.
    pub fn in_force(&self) -> impl Iterator<Item = &Constraint> + Clone {
        self.kept.as_ref().unwrap_or(&self.asked).iter().filter(|constraint| !constraint.follows_flow())
    }

    /// Whether a pin ties the drawing to its coordinates.
    pub fn has_pins(&self) -> bool {
        self.in_force().any(|constraint| matches!(constraint, Constraint::Pin { .. }))
    }
}

/// A demand on the positions of nodes, which are named by an `N`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Constraint<N = NodeId> {
    /// The node stays in one place. Unless it is a frame, it grows only where its edges leave no other way.
    Pin {
        /// The node.
        node: N,
        /// The top left corner of its box.
        corner: Point,
    },
    /// The middles of the nodes are equally far along a direction: `down` makes a row, `right` a column.
    Level {
        /// The nodes.
        nodes: Vec<N>,
        /// The direction; without one, that of the flow.
        way: Option<Direction>,
    },
    /// Along a direction, each of some nodes lies wholly before each of some others.
    Order {
        /// The earlier nodes.
        before: Vec<N>,
        /// The later nodes.
        after: Vec<N>,
        /// The direction; without one, that of the flow.
        way: Option<Direction>,
        /// Whether it is enough that the middle of a later node is not before that of an earlier one.
        may_be_level: bool,
    },
}

impl<N> Constraint<N> {
    /// The nodes that it names.
    pub fn nodes(&self) -> impl Iterator<Item = &N> + Clone {
        let [first, second]: [&[N]; 2] = match self {
            Constraint::Pin { node, .. } => [std::slice::from_ref(node), &[]],
            Constraint::Level { nodes, .. } => [nodes, &[]],
            Constraint::Order { before, after, .. } => [before, after],
        };
        first.iter().chain(second)
    }

    /// Whether it takes its direction from the flow.
    pub fn follows_flow(&self) -> bool {
        matches!(self, Constraint::Level { way: None, .. } | Constraint::Order { way: None, .. })
    }

    /// The same under other names, without the nodes that have none. `None` if it then asks nothing.
    pub fn renamed<M>(&self, mut name: impl FnMut(&N) -> Option<M>) -> Option<Constraint<M>> {
        match self {
            Constraint::Pin { node, corner } => Some(Constraint::Pin { node: name(node)?, corner: *corner }),
            Constraint::Level { nodes, way } => {
                let nodes: Vec<M> = nodes.iter().filter_map(name).collect();
                (nodes.len() > 1).then_some(Constraint::Level { nodes, way: *way })
            }
            &Constraint::Order { ref before, ref after, way, may_be_level } => {
                let [before, after] = [before, after].map(|nodes| Vec::from_iter(nodes.iter().filter_map(&mut name)));
                let asks_something = !before.is_empty() && !after.is_empty();
                asks_something.then_some(Constraint::Order { before, after, way, may_be_level })
            }
        }
    }
}

impl Constraint {
    /// What it asks, as a phrase in brackets.
    pub fn describe(&self) -> Message {
        let mut subjects = Vec::new();
        let mut list = |nodes: &[NodeId]| {
            let named = &nodes[..nodes.len().min(MOST_NAMED)];
            subjects.extend(named.iter().copied().map(Subject::Node));
            let text = vec!["{}"; named.len()].join(", ");
            if named == nodes { text } else { format!("{text} and {} more", nodes.len() - named.len()) }
        };
        let text = match self {
            Constraint::Pin { node, corner } => {
                format!("{} pinned at {}, {}", list(&[*node]), to_px(corner.x), to_px(corner.y))
            }
            Constraint::Level { nodes, way } => {
                let line = way.map_or("rank", |way| if way.side().axis() == Axis::Y { "row" } else { "column" });
                format!("{} in one {line}", list(nodes))
            }
            Constraint::Order { before, after, way, may_be_level } => {
                let relation = way.map_or("before", |way| match way {
                    Direction::Down => "above",
                    Direction::Up => "below",
                    Direction::Right => "left of",
                    Direction::Left => "right of",
                });
                format!(
                    "{} {}{relation} {}",
                    list(before),
                    if *may_be_level { "level with or " } else { "" },
                    list(after)
                )
            }
        };
        Message::new(format!("[{text}]"), subjects)
    }
}

/// Nodes that stand in this order across the flow, from the left or the top, where they share a layer.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Sequence {
    /// The nodes.
    pub nodes: Vec<NodeId>,
    /// A neighbour of them all. Its edges to them keep the order too, however long they are.
    pub hub: Option<NodeId>,
    /// Whether the order holds even where it costs crossings.
    pub is_firm: bool,
}

impl Sequence {
    /// The firm order of `nodes`.
    pub fn new(nodes: Vec<NodeId>) -> Sequence {
        Sequence { nodes, hub: None, is_firm: true }
    }
}

/// How an edge takes part in a flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Link {
    /// Whether its target should lie behind its source.
    pub follows_flow: bool,
    /// The fewest layers that it leads on by, up to [`Link::MOST`].
    pub span: u32,
    /// How much more than another edge it should be short and straight, up to [`Link::MOST`].
    pub weight: u32,
}

impl Link {
    /// The largest span and weight.
    pub const MOST: u32 = 1000;
}

impl Default for Link {
    fn default() -> Link {
        Link { follows_flow: true, span: 1, weight: 1 }
    }
}
