//! The room that each node takes: its box, its loops, and above it a row of the labels of the edges that meet its top.

use super::spanning::SpanningForest;
use crate::geometry::Size;
use crate::graph::ResolvedGraph;
use crate::layout::loops::Loops;
use crate::layout::packing::{Cells, LABEL_MARGIN, whole_units};
use crate::model::options::Style;

/// Between a label and the next edge at its node.
const COLUMN_GAP: f64 = 8.0;
/// Above a label, so that it does not touch the track over it.
const LABEL_CLEARANCE: f64 = 2.0;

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

/// The edges that meet the top of one node.
#[derive(Clone, Copy, Default)]
struct TopEdges {
    count: usize,
    /// Of all their columns.
    width: f64,
}

impl Measures {
    /// With `may_stack`, either end of a link may turn out to be the lower one.
    pub fn new(graph: &ResolvedGraph, spanning: &SpanningForest, style: Style, may_stack: bool) -> Self {
        let sizes = graph.turned_rooms();
        // The last cell is the hidden root's.
        let widths = sizes.iter().map(|&size| whole_width(size)).chain([0]).collect();
        let bottoms = spanning.levels.iter().map(|&level| level as i64 + 1).chain([0]).collect();
        let mut measures = Self {
            cells: Cells { widths, bottoms, gap: style.node_gap.ceil() as i64 },
            headroom: vec![0.0; sizes.len()],
            footroom: vec![0.0; sizes.len()],
            sizes,
            columns: Vec::with_capacity(graph.edges.len()),
            loops: None,
        };
        let top_edges = measures.add_labels(graph, spanning, may_stack);
        measures.widen_for_fans(&top_edges, spanning);
        if graph.edges.iter().any(|edge| edge.source == edge.target) {
            measures.add_loops(Loops::new(graph));
        }
        measures
    }

    fn widen(&mut self, node: usize, width: i64) {
        self.cells.widths[node] = self.cells.widths[node].max(width);
    }

    /// Makes room for each edge's label above the node whose top the edge meets.
    fn add_labels(&mut self, graph: &ResolvedGraph, spanning: &SpanningForest, may_stack: bool) -> Vec<TopEdges> {
        let mut top_edges = vec![TopEdges::default(); graph.nodes.len()];
        for (index, edge) in graph.edges.iter().enumerate() {
            let label = graph.turned_labels(index);
            let column = label.map_or(0.0, |label| label.width.ceil()) + COLUMN_GAP;
            self.columns.push(column);
            let may_turn = may_stack && spanning.tree_edges[edge.target] != index;
            for (node, other) in [(edge.source, edge.target), (edge.target, edge.source)] {
                let meets_top = may_turn || spanning.levels[node] >= spanning.levels[other];
                if node == other || !meets_top {
                    continue;
                }
                top_edges[node].count += 1;
                top_edges[node].width += column;
                if let Some(label) = label {
                    self.headroom[node] = self.headroom[node].max(LABEL_MARGIN + label.height + LABEL_CLEARANCE);
                    self.widen(node, whole_width(label));
                }
            }
        }
        top_edges
    }

    /// Several edges at a top, of which one has a label, spread out side by side.
    fn widen_for_fans(&mut self, top_edges: &[TopEdges], spanning: &SpanningForest) {
        for (node, &TopEdges { count, width }) in top_edges.iter().enumerate() {
            if count > 1 && self.headroom[node] > 0.0 {
                // With room for the others on either side, a tree edge with no label can stay in the middle.
                let has_plain_edge = self.columns.get(spanning.tree_edges[node]) == Some(&COLUMN_GAP);
                let width = if has_plain_edge { 2.0 * width - COLUMN_GAP } else { width };
                self.widen(node, width as i64);
            }
        }
    }

    fn add_loops(&mut self, loops: Loops) {
        for node in (0..self.sizes.len()).filter(|&node| loops.any_at(node)) {
            let (size, room) = (self.sizes[node], loops.room(node));
            // The node stays in the middle of its cell.
            self.widen(node, (size.width + 2.0 * room.width).ceil() as i64);
            self.footroom[node] = (room.height - size.height).max(0.0) / 2.0;
            self.headroom[node] += self.footroom[node];
        }
        self.loops = Some(loops);
    }

    /// How far above a node the centre of a label of this height is.
    pub fn lift(&self, node: usize, label: f64) -> f64 {
        self.footroom[node] + LABEL_MARGIN + label / 2.0
    }

    /// For each of `count` rows, the height of its labels and of its boxes.
    pub fn row_heights(&self, rows: &[usize], count: usize) -> Vec<[f64; 2]> {
        let mut heights = vec![[0.0f64; 2]; count];
        for (node, (&row, size)) in rows.iter().zip(&self.sizes).enumerate() {
            let [headroom, boxes] = &mut heights[row];
            *headroom = headroom.max(self.headroom[node]);
            *boxes = boxes.max(size.height + self.footroom[node]);
        }
        heights
    }
}

fn whole_width(size: Size) -> i64 {
    let [width, _] = whole_units(size);
    width
}
