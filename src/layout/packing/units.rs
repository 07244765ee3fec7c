//! The room that nodes and labels take, in whole units.

use crate::geometry::Size;

/// The room between an edge's label and the node below it.
pub const LABEL_MARGIN: f64 = 10.0;

/// The whole units that a size takes up. Never zero, so that every node keeps its place in the order.
pub fn whole_units(size: Size) -> [i64; 2] {
    [size.width, size.height].map(|extent| (extent.ceil() as i64).max(1))
}
