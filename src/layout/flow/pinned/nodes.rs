//! Where the pinned nodes must be.

use crate::geometry::{Point, Rect, round2};
use crate::graph::ResolvedGraph;
use crate::graph::previous::ROUNDING;
use crate::model::drawing::PlacedNode;

#[derive(Clone, Copy)]
pub struct PinnedNode {
    pub node: usize,
    /// In the picture's frame.
    pub rect: Rect,
    /// How far that is from where it would be if it were not pinned.
    pub drag: Point,
}

impl PinnedNode {
    /// The pinned nodes of a graph whose nodes have their final sizes. Their drags are still to be measured.
    pub fn all_of(graph: &ResolvedGraph) -> Vec<Self> {
        let mut pinned = Vec::new();
        for (node, resolved) in graph.nodes.iter().enumerate() {
            if let Some(rect) = resolved.pinned_box() {
                pinned.push(Self { node, rect: Rect { x: round2(rect.x), y: round2(rect.y), ..rect }, drag: [0.0; 2] });
            }
        }
        pinned
    }

    /// `drawn` are the graph's nodes in a drawing that ignores which are pinned.
    pub fn measure_drag(&mut self, drawn: &[PlacedNode]) {
        self.drag = [self.rect.x - drawn[self.node].x, self.rect.y - drawn[self.node].y];
    }

    pub fn is_in_place(&self) -> bool {
        self.drag.iter().all(|length| length.abs() < ROUNDING)
    }
}
