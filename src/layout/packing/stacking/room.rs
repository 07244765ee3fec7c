//! The sizes and gaps with which a forest is stacked.

use crate::layout::packing::forest::Forest;

/// From a trunk to the children along it.
pub const STUB: i64 = 8;

/// The room that each node takes, the hidden root's included.
pub struct StackRoom<'a> {
    pub forest: &'a Forest,
    pub widths: &'a [i64],
    pub heights: &'a [i64],
    pub node_gap: i64,
    pub level_gap: i64,
    /// Between the children along a trunk.
    pub stack_gap: i64,
    /// Whether several children may stand abreast on a trunk, below a bar of their own.
    pub has_rows: bool,
}

impl StackRoom<'_> {
    /// From where the next node could stand to where a trunk can.
    pub fn trunk_lead(&self) -> i64 {
        (STUB - self.node_gap).max(-STUB)
    }

    /// The gaps below a node and between its stacked children. Roots need no trunk, but more air.
    pub fn gaps_below(&self, parent: usize) -> [i64; 2] {
        match parent == self.forest.root() {
            true => [0, self.level_gap.max(self.stack_gap)],
            false => [self.level_gap, self.stack_gap],
        }
    }
}
