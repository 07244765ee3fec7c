//! What the shared code for self-loops needs to know of a flow's graph.

use super::graph::FlowGraph;
use crate::geometry::outline::Outline;
use crate::geometry::{Side, Size};
pub use crate::layout::loops::Loops;
use crate::layout::loops::{LoopedGraph, SelfLoop};

impl LoopedGraph for FlowGraph {
    fn node_count(&self) -> usize {
        self.nodes.len()
    }

    fn self_loops(&self) -> Vec<SelfLoop> {
        let mut loops = Vec::new();
        for (index, edge) in self.edges.iter().enumerate() {
            if edge.is_loop() {
                loops.push(SelfLoop { edge: index, node: edge.source, label: edge.label_stack(), look: edge.looks[1] });
            }
        }
        loops
    }

    fn node_size(&self, node: usize) -> Size {
        self.nodes[node].size
    }

    fn node_outline(&self, node: usize) -> Outline {
        self.nodes[node].outline
    }

    fn has_ports(&self, node: usize) -> bool {
        self.nodes[node].has_ports()
    }

    fn right_ports_in_use(&self) -> Vec<bool> {
        let mut is_used = vec![false; self.nodes.len()];
        for (_, edge) in self.proper_edges() {
            for (end, node) in edge.ends().into_iter().enumerate() {
                is_used[node] |= self.port(edge, end).is_some_and(|port| port.anchor_on(Side::Right).is_some());
            }
        }
        is_used
    }

    fn size_for_ends(&self, node: usize, half: f64) -> Option<Size> {
        self.nodes[node].size_for([0.0, half])
    }
}
