//! The room that each node takes: its box, and above it a stack of the labels of the edges that end there.

use super::spanning::SpanningForest;
use crate::indexed::IndexedGraph;
use crate::layout::packing::{Cells, LABEL_MARGIN, whole_units};
use crate::model::geometry::Size;
use crate::model::options::Style;

pub struct Measures {
    pub sizes: Vec<Size>,
    /// One level high, with the hidden root's.
    pub cells: Cells,
    /// The height of the labels above each node.
    pub headroom: Vec<f64>,
    /// For each edge, how far its label's centre is above its target.
    pub lifts: Vec<f64>,
}

impl Measures {
    pub fn new(graph: &IndexedGraph, spanning: &SpanningForest, style: Style) -> Self {
        let sizes = graph.turned_rooms();
        let mut widths: Vec<i64> = sizes.iter().map(|&size| whole_units(size)[0]).chain([0]).collect();
        let (mut headroom, mut lifts) = (vec![0.0f64; sizes.len()], vec![0.0; graph.edges.len()]);
        for (index, edge) in graph.edges.iter().enumerate() {
            if let Some(label) = graph.turned_labels(index) {
                let below = headroom[edge.target].max(LABEL_MARGIN);
                (lifts[index], headroom[edge.target]) = (below + label.height / 2.0, below + label.height + 2.0);
                widths[edge.target] = widths[edge.target].max(whole_units(label)[0]);
            }
        }
        let bottoms = spanning.levels.iter().map(|&level| level as i64 + 1).chain([0]).collect();
        Self { sizes, cells: Cells { widths, bottoms, gap: style.node_gap.ceil() as i64 }, headroom, lifts }
    }

    /// For each of `count` rows, the height of its labels and of its boxes.
    pub fn row_heights(&self, rows: &[usize], count: usize) -> Vec<[f64; 2]> {
        let mut heights = vec![[0.0f64; 2]; count];
        for ((&row, size), &headroom) in rows.iter().zip(&self.sizes).zip(&self.headroom) {
            heights[row] = [heights[row][0].max(headroom), heights[row][1].max(size.height)];
        }
        heights
    }
}
