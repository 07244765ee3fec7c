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

/// Nodes were on one level if they stood side by side. They need not be in line, as after dragging.
pub fn to_hold(graph: &FlowGraph) -> HeldLevels {
    let mut known: Vec<(usize, Rect)> = Vec::new();
    for (index, node) in graph.nodes.iter().enumerate() {
        if let Some(previous) = node.previous
            && !node.is_border()
        {
            known.push((index, previous.rect));
        }
    }
    known.shared_sort_by(|(_, a), (_, b)| a.centre()[1].total_cmp(&b.centre()[1]));
    let mut held = HeldLevels { levels: vec![None; graph.nodes.len()], count: 0 };
    let mut first_on_level: Option<Rect> = None;
    for (node, rect) in known {
        if !first_on_level.is_some_and(|first| is_beside(first, rect)) {
            first_on_level = Some(rect);
            held.count += 1;
        }
        held.levels[node] = Some(held.count - 1);
    }
    held
}

fn is_beside(upper: Rect, lower: Rect) -> bool {
    lower.centre()[1] - upper.centre()[1] < (BESIDE_SHARE * (upper.height + lower.height)).max(LEAST_LEVEL_STEP)
}
