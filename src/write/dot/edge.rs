//! Edges as DOT's splines, with Graphviz's own arrowheads where it has them.

use std::fmt::{self, Formatter};

use orthopipe_schemas::{ArrowSymbol, Coord, EdgeId, LabelPlace, PX, Point};

use super::label::{LabelAttributes, LabelText};
use super::quoting::{Expanding, Name, Quoted};
use super::{Dot, finish};
use crate::write::number::Px;
use crate::write::scene::{Arrow, Caption, splines, towards};

/// The length in Graphviz of `arrow` at an `arrowsize` of 1; `None` if Graphviz cannot draw it.
pub(super) fn native_length(arrow: &Arrow) -> Option<Coord> {
    let length = |symbol| match symbol {
        ArrowSymbol::Tee | ArrowSymbol::Gap => 5 * PX,
        ArrowSymbol::Dot => 8 * PX,
        ArrowSymbol::Diamond => 12 * PX,
        _ => 10 * PX,
    };
    arrow.head.graphviz_name().map(|_| arrow.head.parts.iter().map(|part| length(part.symbol)).sum())
}

/// The labels of an edge, by the attribute that shows them.
#[derive(Default)]
pub(super) struct EdgeLabels<'a> {
    middle: Option<&'a Caption>,
    /// At the tail and at the head. They share their font.
    ends: [Option<&'a Caption>; 2],
    /// Those for which no attribute is left.
    pub further: Vec<&'a Caption>,
}

impl<'a> EdgeLabels<'a> {
    pub(super) fn of(captions: &[&'a Caption]) -> EdgeLabels<'a> {
        let mut labels = EdgeLabels::default();
        let font = |caption: &Caption| (caption.font_size, caption.colour);
        for &caption in captions {
            let suits_ends = labels.ends.iter().flatten().all(|end| font(end) == font(caption));
            let attribute = match caption.place {
                Some(LabelPlace::Source) => suits_ends.then_some(&mut labels.ends[0]),
                Some(LabelPlace::Target) => suits_ends.then_some(&mut labels.ends[1]),
                _ => Some(&mut labels.middle),
            };
            match attribute {
                Some(free @ None) => *free = Some(caption),
                _ => labels.further.push(caption),
            }
        }
        labels
    }
}

impl Dot<'_> {
    pub(super) fn edge(&self, out: &mut Formatter<'_>, edge: EdgeId, labels: &EdgeLabels<'_>) -> fmt::Result {
        let (notes, drawn) = (&self.scene.notes.edges[edge], &self.scene.edges[edge]);
        let ends = self.scene.graph.edges[edge].ends().map(|end| end.node);
        let [source, target] = ends.map(|node| Name(&self.scene.notes.nodes[self.stand_ins[node]].id));
        write!(out, "  {source} {} {target} [id={}", if self.is_directed { "->" } else { "--" }, Expanding(&notes.id))?;
        for (key, node) in ["ltail", "lhead"].into_iter().zip(ends) {
            self.clusters.get(&node).map_or(Ok(()), |cluster| write!(out, ", {key}={}", Name(cluster)))?;
        }
        let arrows = drawn.arrows.each_ref().map(|arrow| Some((arrow.as_ref()?, native_length(arrow.as_ref()?)?)));
        // Both ends have one size, so the line runs on to a head that is shorter than ours.
        let size = arrows.iter().flatten().map(|(arrow, native)| arrow.length() * PX / native).min();
        let bases = arrows
            .map(|end| end.map(|(arrow, native)| towards(arrow.tip, arrow.base, native * size.unwrap_or(0) / PX)));
        let mut strokes = splines(&drawn.line);
        for base in bases {
            if let (Some(base), Some(first)) = (base, strokes.first_mut())
                && base.manhattan(first[0]) > PX / 10
            {
                first.splice(..0, [base, base, first[0]]);
            }
            strokes.reverse();
            strokes.iter_mut().for_each(|stroke| stroke.reverse());
        }
        let tip = |end: usize| arrows[end].map(|(arrow, _)| format!("{},{}", ["s", "e"][end], self.place(arrow.tip)));
        let spelt = |(index, stroke): (usize, &Vec<Point>)| {
            let tips = [tip(0).filter(|_| index == 0), tip(1).filter(|_| index + 1 == strokes.len())];
            Vec::from_iter(tips.into_iter().flatten().chain(stroke.iter().map(|&point| self.place(point)))).join(" ")
        };
        let direction =
            ["none", "forward", "back", "both"][2 * usize::from(tip(0).is_some()) + usize::from(tip(1).is_some())];
        let pos = Vec::from_iter(strokes.iter().enumerate().map(spelt)).join(";");
        write!(out, ", pos={}, dir={direction}", Quoted(&pos))?;
        size.map_or(Ok(()), |size| write!(out, ", arrowsize={}", Px(size)))?;
        for (key, end) in ["arrowtail", "arrowhead"].into_iter().zip(arrows) {
            let name = end.and_then(|(arrow, _)| arrow.head.graphviz_name()).filter(|name| name != "normal");
            name.map_or(Ok(()), |name| write!(out, ", {key}={name}"))?;
        }
        self.edge_labels(out, labels)?;
        finish(out, drawn.pen, Vec::new(), &notes.style)
    }

    fn edge_labels(&self, out: &mut Formatter<'_>, labels: &EdgeLabels<'_>) -> fmt::Result {
        let place = |caption: &Caption| self.place(caption.extent().centre());
        if let Some(caption) = labels.middle {
            write!(out, "{}, lp=\"{}\"", LabelAttributes(Some(caption)), place(caption))?;
        }
        for (end, caption) in ["tail", "head"].into_iter().zip(labels.ends) {
            let Some(caption) = caption else { continue };
            write!(out, ", {end}label={}, {end}_lp=\"{}\"", LabelText(caption), place(caption))?;
        }
        labels.ends.iter().flatten().next().map_or(Ok(()), |Caption { font_size, colour, .. }| {
            write!(out, ", labelfontsize={}, labelfontcolor=\"{}\"", Px(*font_size), colour.hex_with_alpha())
        })
    }
}
