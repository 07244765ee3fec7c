//! Chooses the edges that point up, by depth-first search from the starts, main path first.
//!
//! Guarantees: every back edge lies on a cycle, none is on the main path, and with them reversed there is no cycle.

use super::graph::FlowGraph;
use crate::model::lists::Lists;

pub struct Orientation {
    pub is_back: Vec<bool>,
    /// A node that reaches all others and one that all reach, to be drawn alone at the top and the bottom.
    pub terminals: Option<[usize; 2]>,
}

impl Orientation {
    pub fn new(chart: &FlowGraph) -> Self {
        let count = chart.nodes.len();
        let mut outgoing = chart.outgoing();
        chart.main_path.iter().for_each(|&node| outgoing[node].sort_by_key(|&edge| !chart.edges[edge].main));
        let successors = Lists::group(count, chart.proper_edges().map(|(_, edge)| (edge.source, edge.target)));
        let starts = chart.main_path.first().copied().into_iter().chain(entries(&successors));

        let mut is_back = vec![false; chart.edges.len()];
        let (mut seen, mut open) = (vec![false; count], vec![false; count]);
        let mut stack = Vec::new();
        for start in starts {
            let mut entered = Some(start).filter(|&start| !seen[start]);
            loop {
                if let Some(node) = entered.take() {
                    (seen[node], open[node]) = (true, true);
                    stack.push((node, outgoing[node].iter()));
                }
                let Some((node, edges)) = stack.last_mut() else { break };
                if let Some(&edge) = edges.next() {
                    let target = chart.edges[edge].target;
                    is_back[edge] = open[target];
                    entered = Some(target).filter(|&target| !seen[target]);
                } else {
                    open[*node] = false;
                    stack.pop();
                }
            }
        }

        let terminals = terminals(chart, &successors);
        if let Some([start, end]) = terminals {
            chart.proper_edges().for_each(|(index, edge)| is_back[index] |= edge.target == start || edge.source == end);
        }
        Self { is_back, terminals }
    }

    /// An edge's upper and lower end.
    pub fn ends(&self, chart: &FlowGraph, edge: usize) -> [usize; 2] {
        let (source, target) = (chart.edges[edge].source, chart.edges[edge].target);
        if self.is_back[edge] { [target, source] } else { [source, target] }
    }

    /// Pairs of nodes of which the first must be above the second: one for each proper edge, in order, then those that
    /// keep the terminals alone.
    pub fn arcs(&self, chart: &FlowGraph) -> Vec<[usize; 2]> {
        let mut arcs: Vec<_> = chart.proper_edges().map(|(edge, _)| self.ends(chart, edge)).collect();
        if let Some([start, end]) = self.terminals {
            let mut has = vec![[false; 2]; chart.nodes.len()];
            arcs.iter().for_each(|&[upper, lower]| (has[upper][1], has[lower][0]) = (true, true));
            for (node, [above, below]) in has.into_iter().enumerate() {
                arcs.extend((!above && node != start).then_some([start, node]));
                arcs.extend((!below && node != end).then_some([node, end]));
            }
        }
        arcs
    }
}

/// Marks what `start` reaches, stopping at what is marked already.
fn flood(neighbours: &Lists, start: usize, reached: &mut [bool]) {
    let mut stack = vec![start];
    while let Some(node) = stack.pop() {
        if !std::mem::replace(&mut reached[node], true) {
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

fn terminals(chart: &FlowGraph, successors: &Lists) -> Option<[usize; 2]> {
    let count = chart.nodes.len();
    let predecessors = Lists::group(count, chart.proper_edges().map(|(_, edge)| (edge.target, edge.source)));
    let lacking = |neighbours: &Lists| neighbours.iter().position(<[usize]>::is_empty);
    let [start, end] = match chart.main_path[..] {
        [] => [lacking(&predecessors)?, lacking(successors)?],
        [_] => return None,
        [start, .., end] => [start, end],
    };
    let reaches_all = |neighbours: &Lists, from: usize| {
        let mut reached = vec![false; count];
        flood(neighbours, from, &mut reached);
        !reached.contains(&false)
    };
    (start != end && reaches_all(successors, start) && reaches_all(&predecessors, end)).then_some([start, end])
}
