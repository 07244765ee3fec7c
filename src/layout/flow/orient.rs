//! Phase 1, orient: chooses the back edges, which are drawn pointing up, so that the rest has no cycle.
//!
//! Source: the depth-first search of Gansner and others (1993), section 2.1, from the starts and main path first. Of
//! two opposite edges, the one that leads away from the starts points down.
//! Needs: any graph.
//! Guarantees: every back edge lies on a cycle, none is on the main path, and with them reversed there is no cycle.

use foldhash::HashMap;

use super::graph::{FlowEdge, FlowGraph};
use super::update;
use crate::geometry::axes::UpDown;
use crate::support::lists::Lists;
use crate::support::lists::NONE;

pub struct Orientation {
    pub is_back: Vec<bool>,
    /// A node that reaches all others and one that all reach, to be drawn alone at the top and the bottom.
    pub terminals: Option<UpDown<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Unseen,
    OnPath,
    Finished,
}

pub fn break_cycles(graph: &FlowGraph) -> Orientation {
    let successors = successors(graph);
    let mut is_back = edges_that_close_cycles(graph, &successors);
    let terminals = terminals(graph, &successors);
    if let Some(UpDown { up: start, down: end }) = terminals {
        for (index, edge) in graph.proper_edges() {
            // In an update, the earlier drawing may have had the start below another node, or the end above one.
            let may_point_up = edge.source != start && edge.target != end;
            is_back[index] = edge.target == start || edge.source == end || is_back[index] && may_point_up;
        }
    }
    Orientation { is_back, terminals }
}

/// The back edges, with no regard to terminals.
pub fn close_cycles(graph: &FlowGraph) -> Vec<bool> {
    edges_that_close_cycles(graph, &successors(graph))
}

fn successors(graph: &FlowGraph) -> Lists {
    Lists::group(graph.nodes.len(), graph.proper_edges().map(|(_, edge)| (edge.source, edge.target)))
}

/// For each edge that leads back towards the starts and has an opposite edge: that edge. A depth-first search would
/// wander along such pairs, and make a staircase of ways that are equally long.
fn returning_edges(graph: &FlowGraph, successors: &Lists, starts: &[usize]) -> Vec<Option<usize>> {
    let (mut order, mut places) = (Vec::with_capacity(graph.nodes.len()), vec![NONE; graph.nodes.len()]);
    for &start in starts.iter().filter(|_| !graph.edges.is_empty()) {
        let mut done = order.len();
        if places[start] == NONE {
            places[start] = done;
            order.push(start);
        }
        while let Some(&node) = order.get(done) {
            done += 1;
            for &next in &successors[node] {
                if places[next] == NONE {
                    places[next] = order.len();
                    order.push(next);
                }
            }
        }
    }
    let mut returning: HashMap<[usize; 2], Option<usize>> = HashMap::default();
    let leads_back = |edge: &FlowEdge| places[edge.target] < places[edge.source];
    returning.extend(graph.edges.iter().filter(|edge| leads_back(edge)).map(|edge| (edge.ends(), None)));
    for (index, edge) in graph.edges.iter().enumerate() {
        if let Some(opposite) = returning.get_mut(&[edge.target, edge.source]) {
            *opposite = Some(index);
        }
    }
    graph.edges.iter().filter(|edge| edge.main).for_each(|edge| _ = returning.remove(&edge.ends()));
    graph.edges.iter().map(|edge| returning.get(&edge.ends()).copied().flatten()).collect()
}

fn edges_that_close_cycles(graph: &FlowGraph, successors: &Lists) -> Vec<bool> {
    if let Some(is_back) = update::orient::back_edges(graph, successors) {
        return is_back;
    }
    let starts: Vec<usize> = graph.main_path.first().copied().into_iter().chain(entries(successors)).collect();
    let opposites = returning_edges(graph, successors, &starts);
    let mut outgoing = graph.outgoing();
    let mut on_main_path = graph.main_path.clone();
    on_main_path.dedup();
    for node in on_main_path {
        outgoing[node].sort_by_key(|&edge| !graph.edges[edge].main);
    }
    let (mut is_back, mut visits) = (vec![false; graph.edges.len()], vec![Visit::Unseen; graph.nodes.len()]);
    let mut path = Vec::new();
    for start in starts {
        if visits[start] == Visit::Unseen {
            visits[start] = Visit::OnPath;
            path.push((start, outgoing[start].iter()));
        }
        while let Some((node, edges)) = path.last_mut() {
            let Some(&edge) = edges.next() else {
                visits[*node] = Visit::Finished;
                path.pop();
                continue;
            };
            if opposites[edge].is_some() {
                continue;
            }
            let target = graph.edges[edge].target;
            is_back[edge] = visits[target] == Visit::OnPath;
            if visits[target] == Visit::Unseen {
                visits[target] = Visit::OnPath;
                path.push((target, outgoing[target].iter()));
            }
        }
    }
    for (edge, opposite) in opposites.into_iter().enumerate() {
        opposite.into_iter().for_each(|opposite| is_back[edge] = !is_back[opposite]);
    }
    is_back
}

impl Orientation {
    /// An edge's upper and lower end.
    pub fn ends(&self, graph: &FlowGraph, edge: usize) -> UpDown<usize> {
        let (source, target) = (graph.edges[edge].source, graph.edges[edge].target);
        if self.is_back[edge] { UpDown::new(target, source) } else { UpDown::new(source, target) }
    }

    /// The terminals, unless keeping them alone would be a mere preference that moves the nodes of an update.
    pub fn lone_terminals(&self, graph: &FlowGraph) -> Option<UpDown<usize>> {
        self.terminals.filter(|_| !graph.main_path.is_empty() || !graph.is_update())
    }

    /// Pairs of nodes of which one must be above the other: a pair for each proper edge, in order, then those that
    /// keep the terminals alone.
    pub fn demands(&self, graph: &FlowGraph) -> Vec<UpDown<usize>> {
        let mut demands: Vec<_> = graph.proper_edges().map(|(edge, _)| self.ends(graph, edge)).collect();
        let Some(UpDown { up: start, down: end }) = self.lone_terminals(graph) else { return demands };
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
    let unreached = |nodes: &mut dyn Iterator<Item = usize>| {
        let mut reached = vec![false; successors.len()];
        let mut roots: Vec<usize> = Vec::new();
        for node in nodes {
            if !reached[node] {
                flood(successors, node, &mut reached);
                roots.push(node);
            }
        }
        roots.reverse();
        roots
    };
    // A root can be reached only from later ones, so a second pass from the last weeds those out.
    let candidates = unreached(&mut (0..successors.len()));
    unreached(&mut candidates.into_iter())
}

fn terminals(graph: &FlowGraph, successors: &Lists) -> Option<UpDown<usize>> {
    let count = graph.nodes.len();
    let predecessors = Lists::group(count, graph.proper_edges().map(|(_, edge)| (edge.target, edge.source)));
    let lacking = |neighbours: &Lists| neighbours.iter().position(<[usize]>::is_empty);
    let [start, end] = match graph.main_path[..] {
        [] => [lacking(&predecessors)?, lacking(successors)?],
        [_] => return None,
        [start, .., end] => [start, end],
    };
    let reaches_all = |neighbours: &Lists, from: usize| {
        let mut reached = vec![false; count];
        flood(neighbours, from, &mut reached);
        !reached.contains(&false)
    };
    (start != end && reaches_all(successors, start) && reaches_all(&predecessors, end))
        .then_some(UpDown::new(start, end))
}
