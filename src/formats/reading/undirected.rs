//! Gives a direction to the edges of an undirected graph, since every layout but that of networks needs one.

use foldhash::HashMap;

use super::document::{Content, Document};
use crate::model::id::Id;
use crate::model::request::{Edge, Graph};
use crate::model::warning::{Warning, WarningCode};
use crate::support::lists::Lists;

/// Takes the arrowheads off the edges, and turns them if the problem needs that.
pub fn orient(document: &mut Document, content: Content) {
    for edge in &mut document.graph.edges {
        open(edge);
    }
    if content != Content::Network {
        turn_from_first_node(document);
    }
}

/// Takes the arrowhead off an edge.
pub fn open(edge: &mut Edge) {
    edge.class = Some(edge.class.take().map_or("open".to_owned(), |class| class + " open"));
}

/// Turns the edges away from the graph's first node.
pub fn turn_from_first_node(document: &mut Document) {
    let NumberedGraph { node_count, edges } = NumberedGraph::of(&document.graph);
    let both_ways = edges.iter().flat_map(|edge| [(edge.source, edge.target), (edge.target, edge.source)]);
    let ranks = breadth_first_ranks(node_count, &Lists::group(node_count, both_ways));
    let mut turned = 0;
    for (edge, numbered) in document.graph.edges.iter_mut().zip(edges) {
        if ranks[numbered.source] > ranks[numbered.target] {
            reverse(edge);
            turned += 1;
        }
    }
    if turned > 0 {
        let message =
            format!("the graph is undirected, so {turned} of its edges were turned to lead away from its first node");
        document.warnings.push(Warning::new(WarningCode::InputGuessed, message));
    }
}

/// A graph whose ids are numbered in order of first mention.
struct NumberedGraph {
    node_count: usize,
    edges: Vec<NumberedEdge>,
}

struct NumberedEdge {
    source: usize,
    target: usize,
}

impl NumberedGraph {
    fn of(graph: &Graph) -> Self {
        let mut numbers: HashMap<&Id, usize> = HashMap::default();
        let mut number_of = |id| {
            let next = numbers.len();
            *numbers.entry(id).or_insert(next)
        };
        for node in graph.nodes.iter().flatten() {
            number_of(&node.id);
        }
        let mut edges = Vec::with_capacity(graph.edges.len());
        for edge in &graph.edges {
            edges.push(NumberedEdge { source: number_of(&edge.source), target: number_of(&edge.target) });
        }
        Self { node_count: numbers.len(), edges }
    }
}

/// Each node's place in a breadth-first search, which enters each component at its first node.
fn breadth_first_ranks(node_count: usize, neighbours: &Lists) -> Vec<usize> {
    const UNSEEN: usize = usize::MAX;
    let mut ranks = vec![UNSEEN; node_count];
    let mut queue = Vec::with_capacity(node_count);
    let mut visited = 0;
    for start in 0..node_count {
        if ranks[start] != UNSEEN {
            continue;
        }
        ranks[start] = queue.len();
        queue.push(start);
        while visited < queue.len() {
            for &next in &neighbours[queue[visited]] {
                if ranks[next] == UNSEEN {
                    ranks[next] = queue.len();
                    queue.push(next);
                }
            }
            visited += 1;
        }
    }
    ranks
}

/// Swaps an edge's ends, with all that belongs to each.
fn reverse(edge: &mut Edge) {
    use std::mem::swap;

    swap(&mut edge.source, &mut edge.target);
    swap(&mut edge.leaves_port, &mut edge.enters_port);
    if edge.extras.is_set() {
        let extras = &mut *edge.extras;
        swap(&mut extras.source_arrow, &mut extras.target_arrow);
        swap(&mut extras.source_label, &mut extras.target_label);
        swap(&mut extras.source_markup, &mut extras.target_markup);
        swap(&mut extras.source_port, &mut extras.target_port);
        swap(&mut extras.source_side, &mut extras.target_side);
        swap(&mut extras.source_group, &mut extras.target_group);
        extras.end_label_sizes.reverse();
    }
}
