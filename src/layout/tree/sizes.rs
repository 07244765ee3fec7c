//! The room that each cell takes, in whole units.

use super::cell_forest::{CellForest, CellKind};
use crate::graph::ResolvedGraph;
use crate::layout::packing::{LABEL_MARGIN, whole_units};
use crate::support::lists::NONE;

/// A tree of nothing but junctions has its tips as far apart as lines of text.
const LINE_HEIGHT: i64 = 18;

/// Each list has the hidden root last.
pub struct CellSizes {
    pub widths: Vec<i64>,
    /// Of the node alone. Junctions, stems and the copies of roots have none.
    pub heights: Vec<i64>,
    /// The room above the node for the label of its edge. It is the same within a family.
    pub headroom: Vec<i64>,
}

impl CellSizes {
    pub fn new(graph: &ResolvedGraph, plan: &CellForest) -> Self {
        let count = plan.count();
        let rooms = graph.turned_rooms();
        let mut sizes = Self { widths: vec![0; count + 1], heights: vec![0; count + 1], headroom: vec![0; count + 1] };
        let mut narrowest = None;
        for cell in 0..count {
            match plan.roles[cell].kind {
                CellKind::Stem => sizes.widths[cell] = 1,
                CellKind::Junction => {}
                CellKind::Node | CellKind::Assistant => {
                    let [width, height] = whole_units(rooms[plan.nodes[cell]]);
                    sizes.widths[cell] = width;
                    sizes.heights[cell] = if plan.holds_its_node(cell) { height } else { 0 };
                    narrowest = Some(width.min(narrowest.unwrap_or(width)));
                }
            }
        }
        // A parent is centred over the outer sides of its children. With junctions as wide as tips, that is also the
        // middle of its bar. And as no cell below a junction is narrower, it never adds to the breadth.
        for cell in (0..count).filter(|&cell| plan.is_junction(cell)) {
            sizes.widths[cell] = narrowest.unwrap_or(LINE_HEIGHT);
        }
        if graph.edges.iter().any(|edge| edge.labels.is_some()) {
            sizes.add_labels(graph, plan);
        }
        sizes
    }

    fn add_labels(&mut self, graph: &ResolvedGraph, plan: &CellForest) {
        for family in plan.forest.children.iter() {
            let with_edges = || family.iter().copied().filter(|&child| plan.edges[child] != NONE);
            let mut headroom = 0;
            for child in with_edges() {
                if let Some([width, height]) = graph.turned_labels(plan.edges[child]).map(whole_units) {
                    self.widths[child] = width.max(self.widths[child]);
                    headroom = headroom.max(height + LABEL_MARGIN as i64);
                }
            }
            for child in with_edges() {
                self.headroom[child] = headroom;
            }
        }
    }
}
