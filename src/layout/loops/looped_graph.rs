//! What loops need to know of a layout's graph.

use crate::geometry::Size;
use crate::geometry::outline::Outline;
use crate::graph::ResolvedGraph;
use crate::graph::looks::Look;

/// An edge from a node to itself, in a layout that points down.
#[derive(Clone, Copy, Default)]
pub struct SelfLoop {
    pub edge: usize,
    pub node: usize,
    /// The size of all its labels in one stack.
    pub label: Option<Size>,
    /// Loops that look alike may share their ends.
    pub look: Option<Look>,
}

/// Its sizes and sides are those of a layout that points down.
pub trait LoopedGraph {
    fn node_count(&self) -> usize;
    fn self_loops(&self) -> Vec<SelfLoop>;
    fn node_size(&self, node: usize) -> Size;
    fn node_outline(&self, node: usize) -> Outline;

    /// Whether the loops of a node run from port to port.
    fn has_ports(&self, _node: usize) -> bool {
        false
    }

    /// For each node, whether an edge that is no loop may meet it at a port on its right side.
    fn right_ports_in_use(&self) -> Vec<bool> {
        vec![false; self.node_count()]
    }

    /// The size at which ends could be `half` from the middle of a node's side, if the node must and may grow to it.
    fn size_for_ends(&self, _node: usize, _half: f64) -> Option<Size> {
        None
    }
}

/// For layouts that know no ports, and whose nodes keep their size.
impl LoopedGraph for ResolvedGraph<'_> {
    fn node_count(&self) -> usize {
        self.nodes.len()
    }

    fn self_loops(&self) -> Vec<SelfLoop> {
        let mut loops = Vec::new();
        for (index, edge) in self.edges.iter().enumerate() {
            if edge.source == edge.target {
                loops.push(SelfLoop { edge: index, node: edge.source, label: self.turned_labels(index), look: None });
            }
        }
        loops
    }

    fn node_size(&self, node: usize) -> Size {
        self.direction.turn_size(self.nodes[node].size)
    }

    fn node_outline(&self, node: usize) -> Outline {
        Outline::new(self.nodes[node].shape, self.direction)
    }
}
