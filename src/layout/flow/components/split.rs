//! Splits a graph into its connected components.

use foldhash::HashMap;

use crate::layout::flow::graph::{FlowEdge, FlowGraph, Level};
use crate::support::lists::{Lists, NONE};

#[derive(Default)]
pub struct Component {
    pub graph: FlowGraph,
    /// Its nodes' and edges' numbers in the whole graph.
    pub nodes: Vec<usize>,
    pub edges: Vec<usize>,
}

/// In the order of their first nodes. A constraint about levels joins nodes as an edge does, and so do `joined` pairs.
pub fn split(graph: &FlowGraph, joined: &[[usize; 2]]) -> Vec<Component> {
    let owners = owners(graph, joined);
    let mut components: Vec<Component> = Vec::new();
    // Each node's number in its component.
    let mut numbers = Vec::with_capacity(graph.nodes.len());
    for (index, node) in graph.nodes.iter().enumerate() {
        if owners[index] == components.len() {
            components.push(Component::default());
        }
        let component = &mut components[owners[index]];
        numbers.push(component.nodes.len());
        component.nodes.push(index);
        component.graph.nodes.push(node.clone());
    }
    for (index, edge) in graph.edges.iter().enumerate() {
        let component = &mut components[owners[edge.source]];
        component.edges.push(index);
        component.graph.edges.push(edge.between(numbers[edge.source], numbers[edge.target]));
    }
    for &node in &graph.main_path {
        components[owners[node]].graph.main_path.push(numbers[node]);
    }
    components
}

/// Each node's component.
fn owners(graph: &FlowGraph, joined: &[[usize; 2]]) -> Vec<usize> {
    let tied = tied_by_levels(graph);
    let pairs = graph.edges.iter().map(FlowEdge::ends).chain(tied.iter().chain(joined).copied());
    let neighbours = Lists::group(graph.nodes.len(), pairs.flat_map(|[a, b]| [(a, b), (b, a)]));
    let mut owners = vec![NONE; graph.nodes.len()];
    let mut count = 0;
    let mut stack = Vec::new();
    for first in 0..graph.nodes.len() {
        if owners[first] != NONE {
            continue;
        }
        owners[first] = count;
        stack.push(first);
        while let Some(node) = stack.pop() {
            for &next in &neighbours[node] {
                if owners[next] == NONE {
                    owners[next] = count;
                    stack.push(next);
                }
            }
        }
        count += 1;
    }
    owners
}

/// Pairs of nodes that a constraint about levels keeps in one component.
fn tied_by_levels(graph: &FlowGraph) -> Vec<[usize; 2]> {
    let is_one_piece = graph.is_one_piece();
    let mut leaders = HashMap::default();
    let mut pairs = Vec::new();
    for (index, node) in graph.nodes.iter().enumerate() {
        if is_one_piece || node.level != Level::Any {
            // Both borders belong to one component, so they share a key.
            let key = if is_one_piece || node.is_border() { Level::Any } else { node.level };
            pairs.push([*leaders.entry(key).or_insert(index), index]);
        }
    }
    pairs
}
