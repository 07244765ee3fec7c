//! The levels of the earlier drawing, for ranking to hold.

use crate::geometry::Rect;
use crate::layout::flow::graph::FlowGraph;
use crate::layout::flow::rank::HeldLevels;
use crate::support::sort::SharedSort;

/// Two nodes stood side by side if their centres differ by less than this share of their heights together. At a half,
/// one would touch the other from below.
const BESIDE_SHARE: f64 = 0.45;
/// The same for nodes without a height.
const LEAST_LEVEL_STEP: f64 = 1.0;
/// A pinned node that is less than this above or below a level belongs to it. A level of its own would need gaps on
/// both sides, and push more away.
const REACH_OF_PINNED: f64 = 24.0;

#[derive(Clone, Copy)]
struct KnownNode {
    node: usize,
    rect: Rect,
}

/// Nodes were on one level if they stood side by side. They need not be in line, as after dragging.
pub fn to_hold(graph: &FlowGraph) -> HeldLevels {
    let mut known = Vec::new();
    for (index, node) in graph.nodes.iter().enumerate() {
        if let Some(previous) = node.previous
            && !node.is_border()
        {
            known.push(KnownNode { node: index, rect: previous.rect });
        }
    }
    known.shared_sort_by(|a, b| middle(a.rect).total_cmp(&middle(b.rect)));
    let mut levels = FoundLevels { of_node: vec![None; graph.nodes.len()], firsts: Vec::new() };
    for &KnownNode { node, rect } in known.iter().filter(|known| !graph.nodes[known.node].is_pinned) {
        if !levels.firsts.last().is_some_and(|&first| is_beside(first, rect)) {
            levels.firsts.push(rect);
        }
        levels.of_node[node] = Some(levels.firsts.len() - 1);
    }
    known.retain(|known| graph.nodes[known.node].is_pinned);
    if !known.is_empty() {
        levels.add_pinned(graph, &known);
        levels.renumber_from_the_top();
    }
    HeldLevels { levels: levels.of_node, count: levels.firsts.len() }
}

fn middle(rect: Rect) -> f64 {
    rect.centre()[1]
}

fn is_beside(a: Rect, b: Rect) -> bool {
    (middle(b) - middle(a)).abs() < (BESIDE_SHARE * (a.height + b.height)).max(LEAST_LEVEL_STEP)
}

struct FoundLevels {
    of_node: Vec<Option<usize>>,
    /// The box of each level's first node.
    firsts: Vec<Rect>,
}

impl FoundLevels {
    /// Each of the `pinned` nodes, which are sorted from the top, joins the nearest level that suits it, or starts one.
    fn add_pinned(&mut self, graph: &FlowGraph, pinned: &[KnownNode]) {
        let successors = graph.successors();
        let predecessors = graph.predecessors();
        let unpinned_count = self.firsts.len();
        for &KnownNode { node, rect } in pinned {
            let below = self.firsts[..unpinned_count].partition_point(|&first| middle(first) < middle(rect));
            let mut candidates: Vec<usize> = (below.saturating_sub(1)..unpinned_count.min(below + 1)).collect();
            if self.firsts.len() > unpinned_count {
                candidates.push(self.firsts.len() - 1);
            }
            let descent_to = |level: usize| middle(self.firsts[level]) - middle(rect);
            candidates.retain(|&level| {
                let descent = descent_to(level);
                let gap = descent.abs() - rect.height.midpoint(self.firsts[level].height);
                // An edge that points down would have to push its other end off the level.
                let neighbours = if descent > 0.0 { &successors[node] } else { &predecessors[node] };
                let has_neighbour = neighbours.iter().any(|&other| self.of_node[other] == Some(level));
                descent.abs() < LEAST_LEVEL_STEP || gap < REACH_OF_PINNED && !has_neighbour
            });
            let nearest = candidates.into_iter().min_by(|&a, &b| descent_to(a).abs().total_cmp(&descent_to(b).abs()));
            self.of_node[node] = Some(nearest.unwrap_or(self.firsts.len()));
            if nearest.is_none() {
                self.firsts.push(rect);
            }
        }
    }

    fn renumber_from_the_top(&mut self) {
        let mut order: Vec<usize> = (0..self.firsts.len()).collect();
        order.shared_sort_by(|&a, &b| middle(self.firsts[a]).total_cmp(&middle(self.firsts[b])));
        let mut numbers = vec![0; order.len()];
        for (number, &level) in order.iter().enumerate() {
            numbers[level] = number;
        }
        for level in self.of_node.iter_mut().flatten() {
            *level = numbers[*level];
        }
        self.firsts = order.into_iter().map(|level| self.firsts[level]).collect();
    }
}
