//! Places titles and labels so that they follow their frame or edge when that is changed in the editor.

use orthopipe_schemas::{Align, PX, Point, Rect, Side};

use super::cell::mx_point;
use crate::write::html::align_name;
use crate::write::number::Px;
use crate::write::scene::{Caption, nearest_in, place_at, towards};

/// Keeps `title` in its corner when its `frame` is resized.
pub(super) fn title_style(frame: Rect, title: &Caption) -> String {
    let (extent, (side, align)) = (title.extent(), place_at(frame, title.area));
    let gap = |side: Side| side.sign() * (frame.side(side) - extent.side(side));
    // draw.io adds 2 pixels on every side, and 4 more above the first line.
    let upright = match side {
        Side::South => format!("verticalAlign=bottom;spacingTop=0;spacingBottom={};", Px(gap(side) - 2 * PX)),
        _ => format!("verticalAlign=top;spacingBottom=0;spacingTop={};", Px(gap(Side::North) - 6 * PX)),
    };
    let [left, right] = [(Align::Start, Side::West), (Align::End, Side::East)]
        .map(|(flush, side)| Px(if align == flush { gap(side) - 2 * PX } else { 0 }));
    format!("{upright}align={};spacingLeft={left};spacingRight={right};", align_name(align))
}

/// The rest of a geometry that lies at `point` plus `shift`, and follows the nearest place of `route` when that moves.
pub(super) fn hung(route: &[Point], point: Point, shift: Point) -> String {
    let (mut length, mut nearest) = (0, (route[0], 0));
    for ends in route.windows(2) {
        let (start, foot) = (length, nearest_in(Rect::between(ends[0], ends[1]), point));
        length += ends[0].manhattan(ends[1]);
        // draw.io rounds the way along an edge to whole pixels.
        let below = (start + ends[0].manhattan(foot)) / PX * PX;
        let along = [below, below + PX].into_iter().find(|along| (start..=length).contains(along));
        if let Some(along) = along.filter(|_| foot.manhattan(point) < nearest.0.manhattan(point)) {
            nearest = (towards(ends[0], ends[1], along - start), along);
        }
    }
    let share = 2.0 * nearest.1 as f64 / length.max(1) as f64 - 1.0;
    format!(" x=\"{share:.6}\">{}", mx_point(point + shift - nearest.0, " as=\"offset\""))
}
