//! The drawing's own coordinates as `data-` attributes, for scripts and for `--previous`. What is painted differs from
//! them: a line stops at its arrowhead, and a shape is not its box.

use std::fmt::{self, Formatter};

use orthopipe_schemas::{Coord, EdgeId, IdVec, LabelId, NodeId, PortId, Rect};

use crate::read::labels_by_holder;
use crate::write::number::Px;
use crate::write::scene::Scene;

pub(super) struct Geometry<'a> {
    scene: &'a Scene<'a>,
    ports: IdVec<NodeId, Vec<PortId>>,
    labels: (IdVec<NodeId, Vec<LabelId>>, IdVec<EdgeId, Vec<LabelId>>),
}

impl<'a> Geometry<'a> {
    pub(super) fn of(scene: &'a Scene<'a>) -> Geometry<'a> {
        let mut ports = IdVec::filled(Vec::new(), scene.graph.nodes.len());
        scene.graph.ports.entries().for_each(|(id, port)| ports[port.node].push(id));
        Geometry { scene, ports, labels: labels_by_holder(scene.graph) }
    }

    pub(super) fn root(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let spacing = &self.scene.drawing.spacing;
        let constrained = if spacing.constrained { " data-constrained=\"true\"" } else { "" };
        write!(
            out,
            " data-delta=\"{}\"{constrained} data-fingerprint=\"{}\"",
            Px(spacing.delta),
            self.scene.fingerprint()
        )
    }

    pub(super) fn node(&self, out: &mut Formatter<'_>, node: NodeId) -> fmt::Result {
        let drawing = self.scene.drawing;
        rects(out, "box", [drawing.boxes[node]].into_iter())?;
        rects(out, "ports", self.ports[node].iter().map(|&port| drawing.ports[port]))?;
        rects(out, "labels", self.labels.0[node].iter().map(|&label| drawing.labels[label]))
    }

    pub(super) fn edge(&self, out: &mut Formatter<'_>, edge: EdgeId) -> fmt::Result {
        let drawing = self.scene.drawing;
        numbers(out, "route", drawing.routes[edge].iter().flat_map(|point| [point.x, point.y]))?;
        rects(out, "labels", self.labels.1[edge].iter().map(|&label| drawing.labels[label]))
    }
}

fn rects(out: &mut Formatter<'_>, name: &str, all: impl Iterator<Item = Rect>) -> fmt::Result {
    numbers(out, name, all.flat_map(|rect| [rect.x, rect.y, rect.width, rect.height]))
}

/// Nothing if there are none.
fn numbers(out: &mut Formatter<'_>, name: &str, mut all: impl Iterator<Item = Coord>) -> fmt::Result {
    let Some(first) = all.next() else { return Ok(()) };
    write!(out, " data-{name}=\"{}", Px(first))?;
    all.try_for_each(|number| write!(out, " {}", Px(number)))?;
    out.write_str("\"")
}
