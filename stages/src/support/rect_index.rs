//! Rectangles that can be searched by place.

use orthopipe_schemas::Rect;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

/// Each rectangle has a `T` to name it by. Coordinates are exact in the tree's `f64`.
pub(crate) struct RectIndex<T>(RTree<GeomWithData<Rectangle<[f64; 2]>, T>>);

impl<T: Copy> RectIndex<T> {
    pub(crate) fn new(entries: impl IntoIterator<Item = (T, Rect)>) -> RectIndex<T> {
        let entries = entries.into_iter().map(|(name, rect)| GeomWithData::new(envelope(rect).into(), name));
        RectIndex(RTree::bulk_load(entries.collect()))
    }

    pub(crate) fn insert(&mut self, name: T, rect: Rect) {
        self.0.insert(GeomWithData::new(envelope(rect).into(), name));
    }

    /// The rectangles that share a point with `area`.
    pub(crate) fn meeting(&self, area: Rect) -> impl Iterator<Item = T> {
        self.0.locate_in_envelope_intersecting(&envelope(area)).map(|entry| entry.data)
    }
}

fn envelope(rect: Rect) -> AABB<[f64; 2]> {
    let [low, high] = [rect.min(), rect.max()].map(|corner| [corner.x as f64, corner.y as f64]);
    AABB::from_corners(low, high)
}
