//! The best drawing of a tree so far.

use crate::layout::packing::Packing;

/// The best drawing so far, and what is proved about it.
pub struct Incumbent {
    pub packing: Packing,
    pub lower_bound: i64,
}

impl Incumbent {
    pub fn is_optimal(&self) -> bool {
        self.lower_bound >= self.packing.breadth
    }
}
