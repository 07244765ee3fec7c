//! What stands in the rows of a proper layering.

use crate::geometry::axes::{LeftRight, UpOrDown};
use crate::layout::flow::layered_graph::Item;

/// How far an edge runs sideways from a diamond's corner, at least. It holds an arrowhead; more costs width.
pub const CORNER_STUB: f64 = 16.0;
/// Between an edge and the label of one of its ends.
pub const END_LABEL_GAP: f64 = 2.0;
/// Closer lines read as one.
pub const LEAST_EDGE_GAP: f64 = 4.0;

/// A vertex or dummy vertex in its row.
#[derive(Debug, Clone, Copy)]
pub struct Entry {
    pub item: Item,
    pub row: usize,
    /// The room left and right of its x.
    pub reach: LeftRight<f64>,
    pub height: f64,
    pub is_node: bool,
    pub is_label: bool,
    /// For a dummy vertex that several arcs share: the end at which they share a pin.
    pub trunk: Option<UpOrDown>,
}

impl Entry {
    pub fn is_dummy(&self) -> bool {
        matches!(self.item, Item::Dummy(_))
    }
}
