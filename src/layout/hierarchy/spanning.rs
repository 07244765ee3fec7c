//! Splits a graph into a forest and links.
//!
//! Guarantees: a node's level is its longest path from a root along binding edges, each as long as its `minLength`, and
//! its tree parent is on such a path. An edge sent as a link binds only a child with no other parent, and only if that closes no cycle. A root from
//! which nothing hangs is just above the highest node that it links to.

use crate::graph::{ResolvedEdge, ResolvedGraph};
use crate::layout::levels::{Levels, levels_spanned};
use crate::layout::packing::Forest;
use crate::support::lists::NONE;

pub struct SpanningForest {
    pub forest: Forest,
    /// Roots with children are on level 0.
    pub levels: Vec<usize>,
    /// Each node's edge from its tree parent; `NONE` for a root.
    pub tree_edges: Vec<usize>,
    /// In request order, without loops.
    pub links: Vec<Link>,
}

/// An edge from a further parent.
#[derive(Debug, Clone, Copy)]
pub struct Link {
    pub edge: usize,
    pub source: usize,
    pub target: usize,
    /// It may yet become the tree edge.
    pub is_rival: bool,
}

impl SpanningForest {
    /// A node hangs below its `previous_parents` entry while that is a deepest parent, and otherwise below the first.
    pub fn new(
        graph: &ResolvedGraph,
        Levels { of_node: mut levels, binds }: Levels,
        previous_parents: &[usize],
    ) -> Self {
        // Of parallel edges only the first can be the tree edge.
        let mut is_rival = binds;
        let mut last_source = vec![NONE; levels.len()];
        for &edge in graph.outgoing().items() {
            let (source, target) = (graph.edges[edge].source, graph.edges[edge].target);
            is_rival[edge] = is_rival[edge]
                && levels[source] + levels_spanned(&graph.edges[edge]) == levels[target]
                && std::mem::replace(&mut last_source[target], source) != source;
        }
        let link = |(edge, ends): (usize, &ResolvedEdge)| Link {
            edge,
            source: ends.source,
            target: ends.target,
            is_rival: is_rival[edge],
        };
        let edges = graph.edges.iter().enumerate().map(link);
        let mut tree_edges = vec![NONE; levels.len()];
        let is_previous = |link: &Link| previous_parents.get(link.target) == Some(&link.source);
        let rivals = edges.clone().rev().filter(|link| link.is_rival);
        for link in rivals.clone().chain(rivals.filter(is_previous)) {
            tree_edges[link.target] = link.edge;
        }

        let is_tree = |edge: &Link| tree_edges[edge.target] == edge.edge;
        let forest = Forest::new(levels.len(), edges.clone().filter(is_tree).map(|edge| (edge.source, edge.target)));
        let is_settled = |node: usize| previous_parents.get(node).is_some_and(|&parent| parent != NONE);
        // The search changes a node's parent only for one that stands as the first does, and is drawn alike.
        let depths = forest.depths();
        let is_like_tree_edge = |link: &Link| {
            let tree_edge = &graph.edges[tree_edges[link.target]];
            depths[link.source] == depths[tree_edge.source]
                && levels[link.source] == levels[tree_edge.source]
                && graph.edges[link.edge].relation() == tree_edge.relation()
        };
        let links = edges.filter(|edge| !is_tree(edge) && edge.source != edge.target).map(|link| Link {
            is_rival: link.is_rival && !is_settled(link.target) && is_like_tree_edge(&link),
            ..link
        });
        let links: Vec<Link> = links.collect();
        // The lowest level on which each node is still above all that it links to.
        let mut lowest = vec![NONE; levels.len()];
        for link in links.iter() {
            let level = levels[link.target].saturating_sub(levels_spanned(&graph.edges[link.edge]));
            lowest[link.source] = lowest[link.source].min(level);
        }
        for &root in forest.children[forest.root()]
            .iter()
            .filter(|&&root| forest.children[root].is_empty() && lowest[root] != NONE)
        {
            levels[root] = lowest[root];
        }
        Self { forest, levels, tree_edges, links }
    }

    /// How many levels lie between a node and its tree parent, or above a root.
    pub fn levels_skipped(&self, node: usize) -> usize {
        match self.levels.get(self.forest.parent[node]) {
            Some(above) => self.levels[node] - above - 1,
            None => self.levels[node],
        }
    }
}
