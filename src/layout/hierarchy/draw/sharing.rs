//! Which edges have a wire of their own, and which of those share a port.
//!
//! Guarantees: edges of different relations share neither a bar nor a port, and no two edges share both their ports.

use std::collections::BTreeMap;

use foldhash::HashSet;

use crate::graph::{ResolvedEdge, ResolvedGraph};
use crate::layout::hierarchy::measures::Measures;
use crate::layout::hierarchy::spanning::{Link, SpanningForest};
use crate::model::options::EdgeStyle;
use crate::support::lists::NONE;

/// Whose port one end of a link takes.
#[derive(Clone, Copy, PartialEq)]
pub enum PortOwner {
    Itself,
    /// The middle of the node's face, where the tree edges meet it.
    Tree,
    /// An earlier end, by its number.
    End(usize),
}

pub struct Sharing {
    /// The forest's links, and then the tree edges whose relation is not that of their parent's bar.
    pub links: Vec<Link>,
    /// Each node's edge from its parent's bar, or `NONE`.
    pub bar_edges: Vec<usize>,
    /// Link `n` has the ends `2n`, which is the upper one, and `2n + 1`.
    pub owners: Vec<PortOwner>,
    /// For each link that shares its upper port with other links, the first of them.
    pub first_at_port: Vec<Option<usize>>,
}

impl Sharing {
    pub fn new(
        graph: &ResolvedGraph,
        spanning: &SpanningForest,
        measures: &Measures,
        rows: &[usize],
        style: EdgeStyle,
    ) -> Self {
        let edges = &graph.edges;
        // A node's first tree edge decides the relation of its bar.
        let mut first_edges = vec![NONE; rows.len()];
        for &edge in spanning.tree_edges.iter().filter(|&&edge| edge != NONE) {
            let first = &mut first_edges[edges[edge].source];
            *first = edge.min(*first);
        }
        let mut links = spanning.links.clone();
        let mut bar_edges = spanning.tree_edges.clone();
        for (target, &edge) in spanning.tree_edges.iter().enumerate().filter(|&(_, &edge)| edge != NONE) {
            let source = edges[edge].source;
            if edges[edge].relation() != edges[first_edges[source]].relation() {
                links.push(Link { edge, source, target, is_rival: false });
                bar_edges[target] = NONE;
            }
        }

        // A bar would hide where a link leaves it. Curves and slanted lines part at once.
        let may_join_tree = style != EdgeStyle::Orthogonal;
        let mut owners = vec![PortOwner::Itself; 2 * links.len()];
        let mut first_at_port = vec![None; links.len()];
        let mut firsts = BTreeMap::new();
        let mut pairs_seen = HashSet::default();
        for (number, &Link { edge, source, target, .. }) in links.iter().enumerate() {
            let tree_edge = spanning.tree_edges[target];
            let looks_like = |other: Option<&ResolvedEdge>| {
                other.is_some_and(|other| other.line_style() == edges[edge].line_style())
            };
            if tree_edge != edge {
                let is_first_of_pair = spanning.forest.parent[target] != source && pairs_seen.insert([source, target]);
                if edges[edge].sent.is_link || rows[source] >= rows[target] || !is_first_of_pair {
                    continue;
                }
            }
            if may_join_tree && first_edges[source] == NONE {
                first_edges[source] = edge;
            }
            let joins_tree = may_join_tree && looks_like(edges.get(first_edges[source]));
            if joins_tree {
                owners[2 * number] = PortOwner::Tree;
            }
            if joins_tree || edges[edge].relation().is_some() {
                let first = *firsts.entry((source, edges[edge].line_style())).or_insert(number);
                if first != number {
                    owners[2 * number] = PortOwner::End(2 * first);
                    first_at_port[first] = Some(first);
                    first_at_port[number] = Some(first);
                }
            }
            // Labels above a node need its edges apart.
            let has_labels = measures.headroom[target] > 0.0;
            if tree_edge == edge || may_join_tree && !has_labels && looks_like(edges.get(tree_edge)) {
                owners[2 * number + 1] = PortOwner::Tree;
            }
        }
        Self { links, bar_edges, owners, first_at_port }
    }
}
