//! Back edges of an update: those on a cycle that point up in the earlier drawing.

use crate::layout::flow::graph::FlowNode;
use crate::layout::flow::orient::Skeleton;
use crate::support::lists::Lists;
use crate::support::strong_components::strong_components;

/// How far down a node is. It is compared in the order of its fields.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
struct Descent {
    /// The previous y of the node, or of the known node from which it was reached.
    y: f64,
    /// How many edges lead down from that known node to this one. It is negative if they lead up.
    steps: i64,
}

/// For each of the skeleton's edges, whether it is a back edge. `None` if no node has a previous place.
pub fn of(skeleton: &Skeleton) -> Option<Vec<bool>> {
    if skeleton.whole.nodes.iter().all(|node| node.previous.is_none()) {
        return None;
    }
    let graph = skeleton.graph();
    let (successors, predecessors) = (graph.successors(), graph.predecessors());
    let mut descents = descents(skeleton, &successors, &predecessors);
    // The main path points down, whatever it did before.
    for step in graph.main_path.windows(2) {
        let (from, to) = (step[0], step[1]);
        if from != to && descents[to] <= descents[from] {
            descents[to] = Descent { steps: descents[from].steps + 1, ..descents[from] };
        }
    }
    let components = strong_components(&successors, &predecessors);
    let is_back = |[source, target]: [usize; 2]| {
        components[source] == components[target] && (descents[source], source) > (descents[target], target)
    };
    Some(graph.edges.iter().map(|edge| is_back(edge.ends())).collect())
}

/// New nodes follow the known ones that lead to them, or else precede those that they lead to.
fn descents(skeleton: &Skeleton, successors: &Lists, predecessors: &Lists) -> Vec<Descent> {
    let nodes = &skeleton.whole.nodes;
    let y_of = |node: &FlowNode| {
        let previous = node.previous?;
        Some(if node.is_pinned { previous.oriented_at[1] } else { previous.rect.centre()[1] })
    };
    let mut descents: Vec<Option<Descent>> =
        nodes.iter().map(|node| Some(Descent { y: y_of(node)?, steps: 0 })).collect();
    let mut reached: Vec<usize> = (0..nodes.len()).filter(|&node| descents[node].is_some()).collect();
    for (neighbours, step) in [(successors, 1), (predecessors, -1)] {
        let mut done = 0;
        while let Some(&node) = reached.get(done) {
            done += 1;
            for &next in &neighbours[node] {
                if descents[next].is_none() {
                    descents[next] = descents[node].map(|from| Descent { steps: from.steps + step, ..from });
                    reached.push(next);
                }
            }
        }
    }
    descents.into_iter().map(Option::unwrap_or_default).collect()
}
