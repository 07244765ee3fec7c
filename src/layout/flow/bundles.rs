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
use crate::support::lists::Lists;
use crate::support::lists::NONE;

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

fn bicliques(graph: &FlowGraph, ranks: &[usize], budget: &Budget) -> Vec<Vec<usize>> {
    let count = graph.nodes.len();
    let outgoing = graph.outgoing();
    // A label could not tell which of the bundled edges it means, and a parallel edge would vanish in the bundle.
    let mut free = vec![false; graph.edges.len()];
    let mut last_source = vec![NONE; count];
    for &index in outgoing.items() {
        let edge = &graph.edges[index];
        if ranks[edge.source] < ranks[edge.target] && !edge.has_labels() && edge.constraints.ports == [None; 2] {
            free[index] = last_source[edge.target] != edge.source;
            last_source[edge.target] = edge.source;
        }
    }
    let incoming = Lists::group(count, graph.proper_edges().map(|(index, edge)| (edge.target, index)));

    let mut bundles = Vec::new();
    let mut shared = vec![0usize; count];
    for source in 0..count {
        loop {
            let targets_of =
                |node: usize| outgoing[node].iter().filter(|&&edge| free[edge]).map(|&edge| graph.edges[edge].target);
            let edges_into = |targets: &[usize]| -> Vec<usize> {
                targets.iter().flat_map(|&target| &incoming[target]).copied().filter(|&edge| free[edge]).collect()
            };
            let mut targets: Vec<usize> = targets_of(source).collect();
            if targets.len() < 2 {
                break;
            }
            let work: usize = targets.iter().map(|&target| incoming[target].len()).sum();
            if budget.spend(8 * (work + outgoing[source].len())).is_err() {
                return bundles;
            }
            let tallied = tally(graph, edges_into(&targets), &mut shared);
            let partners = tallied.iter().map(|&(edge, common)| (common, Reverse(graph.edges[edge].source)));
            let Some((2.., Reverse(partner))) = partners.filter(|&(_, other)| other.0 != source).max() else { break };
            targets = tallied
                .iter()
                .map(|&(edge, _)| &graph.edges[edge])
                .filter(|edge| edge.source == partner)
                .map(|edge| edge.target)
                .collect();

            let complete = tally(graph, edges_into(&targets), &mut shared)
                .into_iter()
                .filter(|&(_, common)| common == targets.len());
            let mut bundle: Vec<usize> = complete.map(|(edge, _)| edge).collect();
            bundle.sort_unstable();
            bundle.iter().for_each(|&edge| free[edge] = false);
            bundles.push(bundle);
        }
    }
    bundles
}

/// Each edge, with how many of `edges` leave its source. `counts` is all zeros before and after.
fn tally(graph: &FlowGraph, edges: Vec<usize>, counts: &mut [usize]) -> Vec<(usize, usize)> {
    edges.iter().for_each(|&edge| counts[graph.edges[edge].source] += 1);
    let tallied = edges.iter().map(|&edge| (edge, counts[graph.edges[edge].source])).collect();
    edges.iter().for_each(|&edge| counts[graph.edges[edge].source] = 0);
    tallied
}
