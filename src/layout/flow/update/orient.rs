//! Back edges of an update: those on a cycle that point up in the earlier drawing.

use crate::layout::flow::graph::FlowGraph;
use crate::support::lists::Lists;
use crate::support::lists::NONE;

/// `None` if no node has a previous place.
pub fn back_edges(graph: &FlowGraph, successors: &Lists) -> Option<Vec<bool>> {
    // A node's height is its previous y, and then how many new nodes lie between it and a known one.
    let mut heights: Vec<Option<(f64, i64)>> =
        graph.nodes.iter().map(|node| Some((node.previous?.rect.centre()[1], 0))).collect();
    let mut reached: Vec<usize> = (0..heights.len()).filter(|&node| heights[node].is_some()).collect();
    if reached.is_empty() {
        return None;
    }
    let predecessors = Lists::group(heights.len(), graph.proper_edges().map(|(_, edge)| (edge.target, edge.source)));
    for (neighbours, step) in [(successors, 1), (&predecessors, -1)] {
        let mut done = 0;
        while let Some(&node) = reached.get(done) {
            done += 1;
            for &next in &neighbours[node] {
                if heights[next].is_none() {
                    heights[next] = heights[node].map(|(y, steps)| (y, steps + step));
                    reached.push(next);
                }
            }
        }
    }
    let mut heights: Vec<(f64, i64)> = heights.into_iter().map(Option::unwrap_or_default).collect();
    for step in graph.main_path.windows(2) {
        if step[0] != step[1] && heights[step[1]] <= heights[step[0]] {
            heights[step[1]] = (heights[step[0]].0, heights[step[0]].1 + 1);
        }
    }
    let components = strong_components(successors, &predecessors);
    let is_back = |[source, target]: [usize; 2]| {
        components[source] == components[target] && (heights[source], source) > (heights[target], target)
    };
    Some(graph.edges.iter().map(|edge| is_back(edge.ends())).collect())
}

/// For each node, a number that it shares with those on a cycle with it: Kosaraju's algorithm.
fn strong_components(successors: &Lists, predecessors: &Lists) -> Vec<usize> {
    let (mut finished, mut is_seen, mut path) = (Vec::new(), vec![false; successors.len()], Vec::new());
    for start in 0..successors.len() {
        if !std::mem::replace(&mut is_seen[start], true) {
            path.push((start, successors[start].iter()));
        }
        while let Some((node, rest)) = path.last_mut() {
            match rest.find(|&&next| !is_seen[next]) {
                Some(&next) => {
                    is_seen[next] = true;
                    path.push((next, successors[next].iter()));
                }
                None => {
                    finished.push(*node);
                    path.pop();
                }
            }
        }
    }
    let (mut components, mut stack) = (vec![NONE; successors.len()], Vec::new());
    for &root in finished.iter().rev() {
        stack.push(root);
        while let Some(node) = stack.pop() {
            if components[node] == NONE {
                components[node] = root;
                stack.extend(&predecessors[node]);
            }
        }
    }
    components
}
