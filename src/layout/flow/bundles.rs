//! Finds sets of nodes that all point to the same nodes, whose edges can share one junction.
//!
//! Source: Tayama and Miura's shared junctions; Newbery (1989) calls them edge concentration. The best cover is NP-hard,
//! so the search is greedy. If the budget ends, the remaining edges stay separate.
//! Needs: an orientation. Guarantees: a bundle has only unlabelled forward edges, no edge is in two, and
//! no bundle overrules a constraint about order.

use std::cmp::Reverse;

use foldhash::HashSet;

use super::graph::FlowGraph;
use super::layered_graph::LayeredGraph;
use super::order::Constraints;
use super::orient::Orientation;
use super::settings::Settings;
use crate::support::budget::Budget;
use crate::support::lists::{Lists, NONE};

/// The edges of each bundle. Each joins at least two sources to at least two targets, completely.
pub fn find(
    graph: &FlowGraph,
    orientation: &Orientation,
    ranks: &[usize],
    settings: &Settings,
    budget: &Budget,
) -> Vec<Vec<usize>> {
    /// After this many rounds, all bundles go that have an edge with an `order`.
    const CAREFUL_ROUNDS: usize = 3;
    if !settings.bundle {
        return Vec::new();
    }
    let mut bundles = bicliques(graph, ranks, budget);
    let has_order = |bundle: &Vec<usize>| bundle.iter().any(|&edge| graph.edges[edge].order.is_some());
    if !bundles.iter().any(has_order) {
        return bundles;
    }
    // A junction stands for several edges, so it cannot lie on both sides of one that is ordered between them.
    let overruled = |bundles: &[Vec<usize>]| {
        let layered = LayeredGraph::new(graph, orientation, ranks, bundles, settings);
        layered.map_or(Vec::new(), |layered| Constraints::on_fixed_levels(graph, &layered, budget).precedence.overruled)
    };
    let unavoidable = overruled(&[]).len();
    for _ in 0..CAREFUL_ROUNDS {
        let edges = overruled(&bundles);
        if edges.len() <= unavoidable {
            return bundles;
        }
        let sources: HashSet<usize> = edges.iter().map(|&edge| graph.edges[edge].source).collect();
        bundles.retain(|bundle| !bundle.iter().any(|&edge| sources.contains(&graph.edges[edge].source)));
    }
    bundles.retain(|bundle| !has_order(bundle));
    bundles
}

/// For each source in turn: takes the node that shares most targets with it, and bundles all nodes that have those.
fn bicliques(graph: &FlowGraph, ranks: &[usize], budget: &Budget) -> Vec<Vec<usize>> {
    let outgoing = graph.outgoing();
    let mut search = BundleSearch {
        graph,
        incoming: Lists::group(graph.nodes.len(), graph.proper_edges().map(|(index, edge)| (edge.target, index))),
        is_free: edges_that_may_join(graph, &outgoing, ranks),
        counts: vec![0; graph.nodes.len()],
    };
    let mut bundles = Vec::new();
    for source in 0..graph.nodes.len() {
        loop {
            let free_edges = outgoing[source].iter().filter(|&&edge| search.is_free[edge]);
            let targets: Vec<usize> = free_edges.map(|&edge| graph.edges[edge].target).collect();
            if targets.len() < 2 {
                break;
            }
            let work: usize = targets.iter().map(|&target| search.incoming[target].len()).sum();
            if budget.spend(8 * (work + outgoing[source].len())).is_err() {
                return bundles;
            }
            let Some(shared) = search.most_shared_targets(source, &targets) else { break };
            bundles.push(search.take_bundle(&shared));
        }
    }
    bundles
}

/// A label could not tell which of the bundled edges it means, and a parallel edge would vanish in the bundle.
fn edges_that_may_join(graph: &FlowGraph, outgoing: &Lists, ranks: &[usize]) -> Vec<bool> {
    let mut may_join = vec![false; graph.edges.len()];
    let mut last_source = vec![NONE; graph.nodes.len()];
    for &index in outgoing.items() {
        let edge = &graph.edges[index];
        if ranks[edge.source] < ranks[edge.target] && !edge.has_labels() && edge.constraints.ports == [None; 2] {
            may_join[index] = last_source[edge.target] != edge.source;
            last_source[edge.target] = edge.source;
        }
    }
    may_join
}

struct BundleSearch<'a> {
    graph: &'a FlowGraph,
    incoming: Lists,
    /// For each edge: it may join a bundle, and is in none yet.
    is_free: Vec<bool>,
    /// Scratch space for each node, which is all zeros between calls.
    counts: Vec<usize>,
}

/// A free edge into one of some targets.
struct EdgeToTargets {
    edge: usize,
    source: usize,
    /// How many of those targets its source has a free edge to.
    targets_reached: usize,
}

impl BundleSearch<'_> {
    /// Those of a source's `targets` that another node has too, for the first node that has most. `None` if that is one.
    fn most_shared_targets(&mut self, source: usize, targets: &[usize]) -> Option<Vec<usize>> {
        let edges = self.edges_into(targets);
        let of_others = edges.iter().filter(|edge| edge.source != source && edge.targets_reached >= 2);
        let partner = of_others.max_by_key(|edge| (edge.targets_reached, Reverse(edge.source)))?.source;
        Some(
            edges.iter().filter(|edge| edge.source == partner).map(|edge| self.graph.edges[edge.edge].target).collect(),
        )
    }

    /// The edges into `targets` from the nodes that lead to all of them.
    fn take_bundle(&mut self, targets: &[usize]) -> Vec<usize> {
        let mut bundle = Vec::new();
        for EdgeToTargets { edge, targets_reached, .. } in self.edges_into(targets) {
            if targets_reached == targets.len() {
                self.is_free[edge] = false;
                bundle.push(edge);
            }
        }
        bundle.sort_unstable();
        bundle
    }

    fn edges_into(&mut self, targets: &[usize]) -> Vec<EdgeToTargets> {
        let mut edges = Vec::new();
        for &target in targets {
            for &edge in self.incoming[target].iter().filter(|&&edge| self.is_free[edge]) {
                let source = self.graph.edges[edge].source;
                self.counts[source] += 1;
                edges.push(EdgeToTargets { edge, source, targets_reached: 0 });
            }
        }
        for edge in &mut edges {
            edge.targets_reached = self.counts[edge.source];
        }
        for edge in &edges {
            self.counts[edge.source] = 0;
        }
        edges
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::flow::fixtures::cases;
    use crate::layout::flow::rank::Ranking;

    #[test]
    fn bundles_are_complete_disjoint_plain_and_overrule_no_order() {
        let mut found = 0;
        for mut case in cases().filter(|case| case.work == u64::MAX) {
            case.settings.bundle = true;
            if case.seed % 2 == 0 {
                for edge in &mut case.graph.edges {
                    edge.order = Some(edge.target as i64);
                }
            }
            let graph = &case.graph;
            let Ranking { orientation, ranks } = case.ranked();
            let bundles = find(graph, &orientation, &ranks, &case.settings, &case.budget());
            let mut bundled = HashSet::default();
            for bundle in &bundles {
                for &edge in bundle {
                    let is_plain = !orientation.is_back[edge] && !graph.edges[edge].has_labels();
                    assert!(is_plain && bundled.insert(edge), "case {}, edge {edge}", case.seed);
                }
                let sources: HashSet<usize> = bundle.iter().map(|&edge| graph.edges[edge].source).collect();
                let targets: HashSet<usize> = bundle.iter().map(|&edge| graph.edges[edge].target).collect();
                assert!(sources.len() >= 2 && targets.len() >= 2, "case {}", case.seed);
                assert_eq!(sources.len() * targets.len(), bundle.len(), "case {}", case.seed);
            }
            let overruled = |bundles: &[Vec<usize>]| {
                let layered = LayeredGraph::new(graph, &orientation, &ranks, bundles, &case.settings).unwrap();
                Constraints::on_fixed_levels(graph, &layered, &case.budget()).precedence.overruled.len()
            };
            assert!(overruled(&bundles) <= overruled(&[]), "case {}", case.seed);
            found += bundles.len();
        }
        assert!(found > 10, "only {found} bundles");
    }
}
