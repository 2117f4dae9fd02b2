//! Finding what lies near a place.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::chip::geometry::Rect;

/// The bounds of a list of shapes.
pub(super) struct Index(RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>);

impl Index {
    pub fn of(bounds: impl Iterator<Item = Rect>) -> Self {
        let entry = |(place, rect)| GeomWithData::new(Rectangle::from_aabb(envelope(rect)), place);
        Self(RTree::bulk_load(bounds.enumerate().map(entry).collect()))
    }

    /// The places in the list of the shapes whose bounds meet `rect`.
    pub fn meeting(&self, rect: Rect) -> impl Iterator<Item = usize> {
        let entries = self.0.locate_in_envelope_intersecting(envelope(rect));
        entries.map(|entry| entry.data)
    }
}

fn envelope(Rect { low, high }: Rect) -> AABB<[f64; 2]> {
    AABB::from_corners([low.x, low.y], [high.x, high.y])
}
