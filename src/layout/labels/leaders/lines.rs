//! The leaders of one side, as a method hands them over.

use crate::support::lists::Lists;

/// A distance from the side, and a y.
pub type SidePoint = [i64; 2];

#[derive(Clone)]
pub struct Leaders {
    /// For each of the problem's sites, from the site to its port.
    pub lines: Lists<SidePoint>,
    /// No drawing of this problem does better in the objective.
    pub lower_bound: i64,
    /// Whether the labels are within the span, or are known not to fit it.
    pub is_settled: bool,
    /// The one that was kept, and for which the bound holds.
    pub clearance: i64,
    pub lacks_clearance: bool,
    pub may_touch: bool,
    pub is_at_limit: bool,
}

impl Leaders {
    pub fn new(lines: Lists<SidePoint>, lower_bound: i64) -> Self {
        Self {
            lines,
            lower_bound,
            is_settled: true,
            clearance: i64::MAX,
            lacks_clearance: false,
            may_touch: false,
            is_at_limit: false,
        }
    }

    pub fn ports(&self) -> Vec<i64> {
        self.lines.iter().map(|line| line[line.len() - 1][1]).collect()
    }
}
