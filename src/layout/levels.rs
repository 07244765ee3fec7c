//! The levels of a hierarchy: each node's longest path from a root.

use crate::graph::{ResolvedEdge, ResolvedGraph};
use crate::support::error::Error;

/// Each node's level, and which edges bind their child to a lower one.
pub struct Levels {
    pub of_node: Vec<usize>,
    pub binds: Vec<bool>,
}

/// A child is never on its parent's level.
pub fn levels_spanned(edge: &ResolvedEdge) -> usize {
    edge.min_length().max(1) as usize
}

impl Levels {
    pub fn new(graph: &ResolvedGraph) -> Result<Self, Error> {
        let count = graph.nodes.len();
        let edges = &graph.edges;
        let outgoing = graph.outgoing();
        let is_solid = |edge: usize| !edges[edge].sent.is_link;
        let mut has_solid = vec![false; count];
        for edge in 0..edges.len() {
            has_solid[edges[edge].target] |= is_solid(edge);
        }
        let may_bind =
            |edge: usize| is_solid(edge) || !has_solid[edges[edge].target] && edges[edge].source != edges[edge].target;
        let mut waiting = vec![0usize; count];
        for edge in (0..edges.len()).filter(|&edge| may_bind(edge)) {
            waiting[edges[edge].target] += 1;
        }

        let mut levels = Self { of_node: vec![0; count], binds: vec![false; edges.len()] };
        let mut ready: Vec<usize> = (0..count).filter(|&node| waiting[node] == 0).collect();
        let mut orphans = (0..count).filter(|&node| !has_solid[node]);
        for _ in 0..count {
            // Where links close a cycle, the first node that waits only for links gives up on them.
            let Some(node) = ready.pop().or_else(|| orphans.find(|&node| waiting[node] > 0)) else {
                return Err(graph.cycle(&waiting.iter().map(|&count| count > 0).collect::<Vec<_>>(), is_solid));
            };
            waiting[node] = 0;
            for &edge in outgoing[node].iter().filter(|&&edge| may_bind(edge)) {
                let child = edges[edge].target;
                if waiting[child] > 0 {
                    (levels.binds[edge], waiting[child]) = (true, waiting[child] - 1);
                    levels.of_node[child] =
                        levels.of_node[child].max(levels.of_node[node] + levels_spanned(&edges[edge]));
                    if waiting[child] == 0 {
                        ready.push(child);
                    }
                }
            }
        }
        Ok(levels)
    }
}
