//! The room that each node takes: its box, its loops, and above it a row of the labels of the edges that meet its top.

use super::spanning::SpanningForest;
use crate::geometry::Size;
use crate::graph::ResolvedGraph;
use crate::layout::loops::Loops;
use crate::layout::packing::{Cells, LABEL_MARGIN, whole_units};
use crate::model::options::Style;

/// Between a label and the next edge at its node.
const COLUMN_GAP: f64 = 8.0;

pub struct Measures {
    pub sizes: Vec<Size>,
    /// One level high, with the hidden root's.
    pub cells: Cells,
    /// The height of the labels above each node.
    pub headroom: Vec<f64>,
    /// How far each node's loops reach below it.
    footroom: Vec<f64>,
    /// For each edge, the width that it takes among the labels above a node.
    pub columns: Vec<f64>,
    /// `None` if there are none.
    pub loops: Option<Loops>,
}

impl Measures {
    /// With `may_stack`, either end of a link may turn out to be the lower one.
    pub fn new(graph: &ResolvedGraph, spanning: &SpanningForest, style: Style, may_stack: bool) -> Self {
        let sizes = graph.turned_rooms();
        let mut widths: Vec<i64> = sizes.iter().map(|&size| whole_units(size)[0]).chain([0]).collect();
        let (mut headroom, mut footroom) = (vec![0.0f64; sizes.len()], vec![0.0; sizes.len()]);
        let (mut columns, mut fans) = (Vec::with_capacity(graph.edges.len()), vec![(0, 0.0); sizes.len()]);
        for (index, edge) in graph.edges.iter().enumerate() {
            let (label, [source, target]) =
                (graph.turned_labels(index), [edge.source, edge.target].map(|end| spanning.levels[end]));
            columns.push(label.map_or(0.0, |label| label.width.ceil()) + COLUMN_GAP);
            let may_turn = may_stack && spanning.tree_edges[edge.target] != index;
            let ends = [(edge.source, source >= target || may_turn), (edge.target, target >= source || may_turn)];
            for (node, _) in ends.into_iter().filter(|&(_, is_top)| is_top && edge.source != edge.target) {
                fans[node] = (fans[node].0 + 1, fans[node].1 + columns[index]);
                if let Some(label) = label {
                    headroom[node] = headroom[node].max(LABEL_MARGIN + label.height + 2.0);
                    widths[node] = widths[node].max(whole_units(label)[0]);
                }
            }
        }
        for (node, (_, width)) in
            fans.into_iter().enumerate().filter(|&(node, (count, _))| count > 1 && headroom[node] > 0.0)
        {
            // A tree edge with no label can then stay in the middle.
            let has_plain_edge = columns.get(spanning.tree_edges[node]) == Some(&COLUMN_GAP);
            widths[node] = widths[node].max(if has_plain_edge { 2.0 * width - COLUMN_GAP } else { width } as i64);
        }
        let loops = graph.edges.iter().any(|edge| edge.source == edge.target).then(|| {
            let loops = Loops::new(graph);
            for (node, size) in sizes.iter().enumerate().filter(|&(node, _)| loops.any_at(node)) {
                // The node stays in the middle of its cell.
                widths[node] = widths[node].max((size.width + 2.0 * loops.room(node).width).ceil() as i64);
                footroom[node] = (loops.room(node).height - size.height).max(0.0) / 2.0;
                headroom[node] += footroom[node];
            }
            loops
        });
        let bottoms = spanning.levels.iter().map(|&level| level as i64 + 1).chain([0]).collect();
        Self {
            sizes,
            cells: Cells { widths, bottoms, gap: style.node_gap.ceil() as i64 },
            headroom,
            footroom,
            columns,
            loops,
        }
    }

    /// How far above a node the centre of a label of this height is.
    pub fn lift(&self, node: usize, label: f64) -> f64 {
        self.footroom[node] + LABEL_MARGIN + label / 2.0
    }

    /// For each of `count` rows, the height of its labels and of its boxes.
    pub fn row_heights(&self, rows: &[usize], count: usize) -> Vec<[f64; 2]> {
        let mut heights = vec![[0.0f64; 2]; count];
        for (node, (&row, size)) in rows.iter().zip(&self.sizes).enumerate() {
            heights[row] =
                [heights[row][0].max(self.headroom[node]), heights[row][1].max(size.height + self.footroom[node])];
        }
        heights
    }
}
