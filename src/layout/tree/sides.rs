//! Shares out the children of each root between its two sides, as in a mind map.

use crate::graph::{ResolvedGraph, previous};
use crate::layout::packing::Forest;
use crate::model::previous::PreviousNode;
use crate::support::sort::SharedSort;

/// Puts the children on the near side first in each root's family, and returns how many they are for each root. `None`
/// if no child is on the far side.
pub fn share_out(graph: &ResolvedGraph, families: &mut Forest, assistants: &[bool], gap: f64) -> Option<Vec<usize>> {
    let breadths = rough_breadths(graph, families, gap);
    let earlier = graph.previous().map(|previous| previous::nodes(previous, graph));
    let mut is_far = vec![false; graph.nodes.len()];
    let mut near_counts = Vec::new();
    let roots = families.children[families.root()].to_vec();
    for root in roots {
        let family = &mut families.children[root];
        // Assistants come first, and stay on the near side.
        let shared = &family[family.partition_point(|&child| assistants[child])..];
        let earlier_sides = earlier.as_ref().and_then(|earlier| sides_in(earlier, graph, root, shared));
        match earlier_sides {
            Some(sides) => keep_sides(shared, &sides, &breadths, &mut is_far),
            None => halve(shared, &breadths, &mut is_far),
        }
        family.shared_sort_by_key(|&child| is_far[child]);
        near_counts.push(family.partition_point(|&child| !is_far[child]));
    }
    is_far.contains(&true).then_some(near_counts)
}

/// The breadth of each subtree with a gap, if no subtree reached under another.
fn rough_breadths(graph: &ResolvedGraph, families: &Forest, gap: f64) -> Vec<f64> {
    let mut breadths = vec![0.0; families.parent.len()];
    for &node in families.nodes().iter().rev() {
        let alone = graph.direction.turn_size(graph.nodes[node].size).width.max(1.0) + gap;
        breadths[node] = alone.max(breadths[node]);
        breadths[families.parent[node]] += breadths[node];
    }
    breadths
}

/// The first children are near and the rest far, parted where that makes the sides most even.
fn halve(children: &[usize], breadths: &[f64], is_far: &mut [bool]) {
    let total: f64 = children.iter().map(|&child| breadths[child]).sum();
    let mut before = 0.0;
    for &child in children {
        is_far[child] = before + breadths[child] / 2.0 > total / 2.0;
        before += breadths[child];
    }
}

/// Whether each child was on the far side, if it was there at all. `None` if none was: that drawing had one side.
fn sides_in(
    earlier: &[Option<&PreviousNode>],
    graph: &ResolvedGraph,
    root: usize,
    children: &[usize],
) -> Option<Vec<Option<bool>>> {
    let depth = |node: usize| {
        let was = earlier[node]?;
        let size = graph.nodes[node].size;
        let centre = [was.x + was.width.unwrap_or(size.width) / 2.0, was.y + was.height.unwrap_or(size.height) / 2.0];
        Some(graph.direction.unturn(centre)[1])
    };
    let middle = depth(root)?;
    let sides: Vec<Option<bool>> = children.iter().map(|&child| Some(depth(child)? < middle)).collect();
    sides.contains(&Some(true)).then_some(sides)
}

/// A child keeps its side however it has grown, and a new one joins the side that is narrower.
fn keep_sides(children: &[usize], were_far: &[Option<bool>], breadths: &[f64], is_far: &mut [bool]) {
    let signed_breadth = |child: usize, is_far: bool| if is_far { -breadths[child] } else { breadths[child] };
    let mut near_excess = 0.0;
    for (&child, &was_far) in children.iter().zip(were_far) {
        if let Some(was_far) = was_far {
            is_far[child] = was_far;
            near_excess += signed_breadth(child, was_far);
        }
    }
    for (&child, was_far) in children.iter().zip(were_far) {
        if was_far.is_none() {
            is_far[child] = near_excess > 0.0;
            near_excess += signed_breadth(child, is_far[child]);
        }
    }
}
