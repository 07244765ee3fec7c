//! Finds the boxes that meet a box.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::{Point, Rect, between};

pub struct BoxIndex<T>(RTree<GeomWithData<Rectangle<Point>, T>>);

impl<T> BoxIndex<T> {
    pub fn new(items: impl Iterator<Item = (Rect, T)>) -> Self {
        Self(RTree::bulk_load(items.map(Self::entry).collect()))
    }

    fn entry((rect, item): (Rect, T)) -> GeomWithData<Rectangle<Point>, T> {
        let [low, high] = rect.corners();
        GeomWithData::new(Rectangle::from_corners(low, high), item)
    }

    pub fn insert(&mut self, rect: Rect, item: T) {
        self.0.insert(Self::entry((rect, item)));
    }

    /// Those that overlap or touch the box between two opposite corners.
    pub fn meeting(&self, [low, high]: [Point; 2]) -> impl Iterator<Item = &T> {
        self.0.locate_in_envelope_intersecting(AABB::from_corners(low, high)).map(|entry| &entry.data)
    }
}

/// A point from its coordinate along `axis` and the other one.
pub fn point_at(axis: usize, along: f64, across: f64) -> Point {
    if axis == 0 { [along, across] } else { [across, along] }
}

/// Whether a segment passes through the inside of a box.
pub fn cuts([from, to]: [Point; 2], rect: &Rect) -> bool {
    let [low, high] = rect.corners();
    // The shares of the way at which the segment enters the box, and leaves it.
    let mut enters = 0.0_f64;
    let mut leaves = 1.0_f64;
    for axis in 0..2 {
        if from[axis] != to[axis] {
            let at_low = (low[axis] - from[axis]) / (to[axis] - from[axis]);
            let at_high = (high[axis] - from[axis]) / (to[axis] - from[axis]);
            enters = enters.max(at_low.min(at_high));
            leaves = leaves.min(at_low.max(at_high));
        }
    }
    let middle = between(from, to, enters.midpoint(leaves));
    enters < leaves && (0..2).all(|axis| low[axis] < middle[axis] && middle[axis] < high[axis])
}
