//! Phase 1, orient: chooses the back edges, which are drawn pointing up, so that the rest has no cycle.
//!
//! Source: the depth-first search of Gansner and others (1993), section 2.1, from the starts and main path first. Of
//! two opposite edges, the one that leads away from the starts points down.
//! Needs: any graph, as a skeleton. The back edges may be given.
//! Guarantees: every back edge lies on a cycle, none is on the main path, and with them reversed there is no cycle.

mod skeleton;

use foldhash::HashMap;

pub use skeleton::{Contraction, Skeleton};

use super::graph::FlowGraph;
use crate::geometry::axes::UpDown;
use crate::support::lists::{Lists, NONE};
use crate::support::sort::SharedSort;

pub struct Orientation {
    pub is_back: Vec<bool>,
    /// A node that reaches all others, and one that all reach.
    pub terminals: Option<UpDown<usize>>,
    /// The terminals, if they are to be drawn alone at the top and the bottom.
    pub lone_terminals: Option<UpDown<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
enum SearchState {
    Unseen,
    OnPath,
    Finished,
}

/// Orients the skeleton's edges. `given` tells which of them are back edges; they must leave no cycle.
pub fn break_cycles(skeleton: &Skeleton, given: Option<Vec<bool>>) -> Orientation {
    let graph = skeleton.graph();
    let successors = graph.successors();
    let terminals = if skeleton.contraction.is_none() { terminals(graph, &successors) } else { None };
    // Only a main path demands that they are alone. Otherwise it is a preference, which gives way to a given drawing.
    let lone_terminals = if given.is_none() || !graph.main_path.is_empty() { terminals } else { None };
    let mut is_back = given.unwrap_or_else(|| edges_that_close_cycles(graph, &successors));
    if let Some(UpDown { up: start, down: end }) = terminals {
        for (index, edge) in graph.proper_edges() {
            // Given back edges might put the start below another node, or the end above one.
            let may_point_up = edge.source != start && edge.target != end;
            is_back[index] = edge.target == start || edge.source == end || is_back[index] && may_point_up;
        }
    }
    Orientation { is_back, terminals, lone_terminals }
}

impl Orientation {
    /// An edge's upper and lower end.
    pub fn ends(&self, graph: &FlowGraph, edge: usize) -> UpDown<usize> {
        let (source, target) = (graph.edges[edge].source, graph.edges[edge].target);
        if self.is_back[edge] { UpDown::new(target, source) } else { UpDown::new(source, target) }
    }

    /// Pairs of nodes of which one must be above the other: a pair for each proper edge, in order, then those that
    /// keep the terminals alone.
    pub fn demands(&self, graph: &FlowGraph) -> Vec<UpDown<usize>> {
        let mut demands: Vec<_> = graph.proper_edges().map(|(edge, _)| self.ends(graph, edge)).collect();
        let Some(UpDown { up: start, down: end }) = self.lone_terminals else { return demands };
        let mut has_neighbour = vec![UpDown::both(false); graph.nodes.len()];
        for ends in &demands {
            has_neighbour[ends.up].down = true;
            has_neighbour[ends.down].up = true;
        }
        for (node, has_neighbour) in has_neighbour.into_iter().enumerate() {
            if !has_neighbour.up && node != start {
                demands.push(UpDown::new(start, node));
            }
            if !has_neighbour.down && node != end {
                demands.push(UpDown::new(node, end));
            }
        }
        demands
    }
}

fn edges_that_close_cycles(graph: &FlowGraph, successors: &Lists) -> Vec<bool> {
    let mut starts = entries(successors);
    if let Some(&first) = graph.main_path.first() {
        starts.insert(0, first);
    }
    let opposites = returning_edges(graph, successors, &starts);
    let mut outgoing = graph.outgoing();
    let mut on_main_path = graph.main_path.clone();
    on_main_path.dedup();
    for node in on_main_path {
        outgoing[node].shared_sort_by_key(|&edge| !graph.edges[edge].main);
    }

    let mut is_back = vec![false; graph.edges.len()];
    let mut states = vec![SearchState::Unseen; graph.nodes.len()];
    let mut path = Vec::new();
    for start in starts {
        if states[start] == SearchState::Unseen {
            states[start] = SearchState::OnPath;
            path.push((start, outgoing[start].iter()));
        }
        while let Some((node, edges)) = path.last_mut() {
            let Some(&edge) = edges.next() else {
                states[*node] = SearchState::Finished;
                path.pop();
                continue;
            };
            if opposites[edge].is_some() {
                continue;
            }
            let target = graph.edges[edge].target;
            is_back[edge] = states[target] == SearchState::OnPath;
            if states[target] == SearchState::Unseen {
                states[target] = SearchState::OnPath;
                path.push((target, outgoing[target].iter()));
            }
        }
    }
    for (edge, opposite) in opposites.into_iter().enumerate() {
        if let Some(opposite) = opposite {
            is_back[edge] = !is_back[opposite];
        }
    }
    is_back
}

/// For each edge that leads back towards the starts and has an opposite edge: that edge. A depth-first search would
/// wander along such pairs, and make a staircase of ways that are equally long.
fn returning_edges(graph: &FlowGraph, successors: &Lists, starts: &[usize]) -> Vec<Option<usize>> {
    let places = breadth_first_places(successors, starts);
    let mut opposite_of: HashMap<[usize; 2], Option<usize>> = HashMap::default();
    for edge in &graph.edges {
        if places[edge.target] < places[edge.source] {
            opposite_of.insert(edge.ends(), None);
        }
    }
    for (index, edge) in graph.edges.iter().enumerate() {
        if let Some(opposite) = opposite_of.get_mut(&[edge.target, edge.source]) {
            *opposite = Some(index);
        }
    }
    for edge in graph.edges.iter().filter(|edge| edge.main) {
        opposite_of.remove(&edge.ends());
    }
    graph.edges.iter().map(|edge| opposite_of.get(&edge.ends()).copied().flatten()).collect()
}

/// Each node's place in a breadth-first search from each start in turn.
fn breadth_first_places(successors: &Lists, starts: &[usize]) -> Vec<usize> {
    let mut places = vec![NONE; successors.len()];
    let mut queue = Vec::with_capacity(successors.len());
    let mut done = 0;
    for &start in starts {
        if places[start] == NONE {
            places[start] = queue.len();
            queue.push(start);
        }
        while let Some(&node) = queue.get(done) {
            done += 1;
            for &next in &successors[node] {
                if places[next] == NONE {
                    places[next] = queue.len();
                    queue.push(next);
                }
            }
        }
    }
    places
}

/// Marks what `start` reaches, stopping at what is marked already.
fn flood(neighbours: &Lists, start: usize, reached: &mut [bool]) {
    let mut stack = vec![start];
    while let Some(node) = stack.pop() {
        if !reached[node] {
            reached[node] = true;
            stack.extend(&neighbours[node]);
        }
    }
}

/// The nodes with no way in, and the first node of each cycle with no way in.
fn entries(successors: &Lists) -> Vec<usize> {
    // A root can be reached only from later ones, so a second pass from the last weeds those out.
    let candidates = roots_from_the_last(successors, 0..successors.len());
    roots_from_the_last(successors, candidates)
}

/// Those of `nodes` that no earlier one reaches, in reverse.
fn roots_from_the_last(successors: &Lists, nodes: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut reached = vec![false; successors.len()];
    let mut roots = Vec::new();
    for node in nodes {
        if !reached[node] {
            flood(successors, node, &mut reached);
            roots.push(node);
        }
    }
    roots.reverse();
    roots
}

fn terminals(graph: &FlowGraph, successors: &Lists) -> Option<UpDown<usize>> {
    let predecessors = graph.predecessors();
    let first_without = |neighbours: &Lists| neighbours.iter().position(<[usize]>::is_empty);
    let ends = match graph.main_path[..] {
        [] => UpDown::new(first_without(&predecessors)?, first_without(successors)?),
        [_] => return None,
        [start, .., end] => UpDown::new(start, end),
    };
    (ends.up != ends.down && reaches_all(successors, ends.up) && reaches_all(&predecessors, ends.down)).then_some(ends)
}

fn reaches_all(neighbours: &Lists, start: usize) -> bool {
    let mut reached = vec![false; neighbours.len()];
    flood(neighbours, start, &mut reached);
    !reached.contains(&false)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::flow::fixtures::cases;

    #[test]
    fn back_edges_lie_on_cycles_off_the_main_path_and_leave_no_cycle() {
        for case in cases() {
            let graph = &case.graph;
            let orientation = break_cycles(&Skeleton::of(graph), None);
            for (index, edge) in graph.edges.iter().enumerate() {
                if orientation.is_back[index] {
                    let mut reached = vec![false; graph.nodes.len()];
                    flood(&graph.successors(), edge.target, &mut reached);
                    assert!(reached[edge.source] && !edge.main, "case {}, edge {index}", case.seed);
                }
            }
            let demands = orientation.demands(graph);
            let below = Lists::group(graph.nodes.len(), demands.iter().map(|ends| (ends.up, ends.down)));
            assert_eq!(below.topological_order().len(), graph.nodes.len(), "case {}", case.seed);
        }
    }

    #[test]
    fn given_back_edges_are_kept() {
        for case in cases().filter(|case| case.graph.main_path.is_empty()) {
            let given: Vec<bool> = case.graph.edges.iter().map(|edge| edge.source > edge.target).collect();
            let orientation = break_cycles(&Skeleton::of(&case.graph), Some(given.clone()));
            assert!(orientation.terminals.is_some() || orientation.is_back == given, "case {}", case.seed);
            assert!(orientation.lone_terminals.is_none());
        }
    }
}
