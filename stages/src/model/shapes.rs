//! Where edges may meet the shape of a node, and how a shape grows.
//!
//! Routes end on the box round the shape. Writers prolong them to the outline.

use std::collections::BTreeMap;

use orthopipe_schemas::{Axis, Coord, EdgeId, Form, IdVec, NodeId, Rect, Shape, Side, Size, Span};

use super::{Model, PortRules};

/// Trimmings grow with their box, so growing once may not be enough. No shape needs more than three rounds.
const GROWTH_ROUNDS: usize = 8;

impl Model {
    /// The shape of `node`, unless edges may treat it as a box. Fixed positions of ports overrule a shape.
    pub(crate) fn shape(&self, node: NodeId) -> Option<Shape> {
        let shape = *self.outlines.shapes.get(&node)?;
        let is_box = matches!(shape.form, Form::Box | Form::Bar) && !shape.regular;
        (!is_box && !self.is_frame(node) && !self.has_fixed_ports(node)).then_some(shape)
    }

    /// Whether the only end on `side` of `node` belongs exactly in its middle.
    pub(crate) fn centres_lone_end(&self, node: NodeId, side: Side) -> bool {
        self.shape(node).is_some_and(|shape| shape.prefers_middle(side))
    }

    /// Whether `side` of `node` is worth a bend for an end to have it alone, as at a diamond or a circle.
    pub(crate) fn is_tip(&self, node: NodeId, side: Side) -> bool {
        self.shape(node).is_some_and(|shape| {
            let is_oval = matches!(shape.form, Form::Ellipse | Form::MarkedEllipse | Form::Egg | Form::Cloud);
            shape.prefers_middle(side) && shape.keeps_proportions() && (shape.regular || !is_oval)
        })
    }

    /// The shapes at the sizes of `boxes`.
    pub(crate) fn silhouettes(&self, boxes: &IdVec<NodeId, Rect>) -> BTreeMap<NodeId, Silhouette> {
        let silhouette = |&node: &NodeId| Some((node, Silhouette::new(self.shape(node)?, boxes[node].size())));
        self.outlines.shapes.keys().filter_map(silhouette).collect()
    }

    /// The least size for `node` that covers `least`, in the proportions of its shape if that keeps them.
    pub(crate) fn size_covering(&self, node: NodeId, least: Size) -> Size {
        enlarged(self.shape(node).unwrap_or(Shape::BOX), self.nodes[node].size, least)
    }

    /// The least straight length of `edge` at its source and at its target.
    pub(crate) fn end_length(&self, edge: EdgeId) -> [Coord; 2] {
        self.outlines.end_length(edge)
    }
}

/// A shape at a certain size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Silhouette {
    pub(crate) size: Size,
    /// The offsets on each side at which edges may end.
    pub(crate) stretches: [Span; 4],
}

impl Silhouette {
    fn new(shape: Shape, size: Size) -> Silhouette {
        Silhouette { size, stretches: Side::ALL.map(|side| shape.stretch(size, side)) }
    }

    /// `shape`, grown from the size `asked` until it covers `least`, and the ends of each side can be `spans` apart
    /// from first to last while they keep `margin` from the corners.
    pub(crate) fn grown(shape: Shape, asked: Size, least: Size, spans: [Coord; 4], margin: Coord) -> Silhouette {
        let mut fitted = Silhouette::new(shape, enlarged(shape, asked, least));
        for _ in 0..GROWTH_ROUNDS {
            let mut wanted = fitted.size;
            for side in Side::ALL {
                let (along, stretch) = (side.axis().other(), fitted.stretches[side as usize]);
                let (length, span) = (fitted.size[along], spans[side as usize]);
                let room = stretch.high.min(length - margin) - stretch.low.max(margin);
                if span > room.max(0) {
                    let in_proportion =
                        if shape.keeps_proportions() { scaled(length, span, stretch.length()) } else { 0 };
                    // Two units make up for the rounding of the stretch.
                    wanted[along] = wanted[along].max(in_proportion.max(length + span - room) + 2);
                }
            }
            if wanted == fitted.size {
                break;
            }
            fitted = Silhouette::new(shape, enlarged(shape, asked, wanted));
        }
        fitted
    }
}

fn enlarged(shape: Shape, asked: Size, least: Size) -> Size {
    let [width, height] = Axis::BOTH.map(|axis| {
        let other = axis.other();
        let in_proportion = if shape.keeps_proportions() { scaled(asked[axis], least[other], asked[other]) } else { 0 };
        asked[axis].max(least[axis]).max(in_proportion)
    });
    Size::new(width, height)
}

fn scaled(length: Coord, times: Coord, over: Coord) -> Coord {
    (length as f64 * times as f64 / over.max(1) as f64).round() as Coord
}
