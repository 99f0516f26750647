//! Mirrors and turns a layout that has no flow, so that it is as near to its constraints as it can be for free.

use orthopipe_schemas::{Coord, Point};

use crate::model::{Layout, Model, PortRules};

/// The best of the eight images of `layout`. Ports that are bound to sides allow only the first.
pub(super) fn best_turned(model: &Model, layout: Layout) -> Layout {
    if !model.is_constrained() || model.has_bound_ports() {
        return layout;
    }
    let image = |number: u8| {
        let sign = |bit: u8| if number & bit == 0 { 1 } else { -1 };
        let mut image = layout.clone();
        image.transform(|Point { x, y }| {
            let (x, y) = if number & 4 == 0 { (x, y) } else { (y, x) };
            Point::new(x * sign(1), y * sign(2))
        });
        image
    };
    let lack = |image: &Layout| -> Coord {
        let bounds = model.constraints().flat_map(|constraint| model.bounds_of(constraint, &image.boxes, |_| 0));
        bounds.filter(|bound| bound.marks[0].0 != bound.marks[1].0).map(|bound| bound.lack(&image.boxes)).sum()
    };
    let mut best = (0..8).map(image).min_by_key(lack).unwrap_or_default();
    best.stretch(model);
    best
}
