//! Splits an acyclic graph into a forest and links.
//!
//! Guarantees: a node's level is its longest path from a root, and its tree parent is on the level above.

use crate::layout::NONE;
use crate::layout::packing::Forest;
use crate::model::error::Error;
use crate::model::indexed::IndexedGraph;
use crate::model::{check, limits};

pub struct Spine {
    pub forest: Forest,
    /// Roots are on level 0.
    pub levels: Vec<usize>,
    /// Each node's edge from its tree parent; `NONE` for a root.
    pub tree_edges: Vec<usize>,
    /// In request order.
    pub links: Vec<Link>,
}

/// An edge from a further parent.
#[derive(Debug, Clone, Copy)]
pub struct Link {
    pub edge: usize,
    pub source: usize,
    pub target: usize,
}

impl Spine {
    pub fn new(graph: &IndexedGraph) -> Result<Self, Error> {
        let incoming = graph.incoming();
        let (mut levels, mut tree_edges) = (vec![0; graph.nodes.len()], vec![NONE; graph.nodes.len()]);
        for node in graph.parents_first()? {
            for &edge in &incoming[node] {
                let level = levels[graph.edges[edge].source] + 1;
                if level > levels[node] {
                    (levels[node], tree_edges[node]) = (level, edge);
                }
            }
        }
        let edges =
            graph.edges.iter().enumerate().map(|(edge, ends)| Link { edge, source: ends.source, target: ends.target });
        let is_tree = |edge: &Link| tree_edges[edge.target] == edge.edge;
        let forest = Forest::new(levels.len(), edges.clone().filter(is_tree).map(|edge| (edge.source, edge.target)));
        let links: Vec<Link> = edges.filter(|edge| !is_tree(edge)).collect();
        let passed = links.iter().map(|link| levels[link.target] - levels[link.source] - 1).sum();
        check::count(passed, limits::LEVELS_PASSED, "levels passed by links", "/edges")?;
        Ok(Self { forest, levels, tree_edges, links })
    }
}
