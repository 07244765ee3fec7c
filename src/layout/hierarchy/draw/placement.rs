//! The row and the left side of each node, and the trunks of a stacked drawing.

use crate::layout::hierarchy::measures::Measures;
use crate::layout::hierarchy::spanning::SpanningForest;
use crate::layout::packing::Packing;

/// Where the cells are.
pub struct Placement {
    pub rows: Vec<usize>,
    pub lefts: Vec<i64>,
    /// As in a stacked forest.
    pub trunks: Vec<Option<i64>>,
    pub outlets: Vec<Option<i64>>,
}

impl Placement {
    pub fn tidy(spanning: &SpanningForest, measures: &Measures) -> Self {
        let lefts = Packing::tidy(&spanning.forest, &measures.cells).lefts;
        let count = spanning.levels.len();
        Self { rows: spanning.levels.clone(), lefts, trunks: vec![None; count], outlets: vec![None; count] }
    }

    pub fn extent(&self, measures: &Measures, node: usize) -> [i64; 2] {
        [self.lefts[node], self.lefts[node] + measures.cells.widths[node]]
    }

    /// The left and right side of a node's box. Those on a trunk line up.
    pub fn sides(&self, measures: &Measures, node: usize) -> [f64; 2] {
        let width = measures.sizes[node].width;
        let spare = if self.trunks[node].is_some() { 0.0 } else { measures.cells.widths[node] as f64 - width };
        [0.0, width].map(|offset| self.lefts[node] as f64 + spare / 2.0 + offset)
    }
}
