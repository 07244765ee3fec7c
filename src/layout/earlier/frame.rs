//! Keeps a new drawing in the coordinates of the earlier one, so that a node that was opened or closed stays under the
//! pointer. The drawing moves only as a whole.

use crate::geometry::{Point, round2};
use crate::graph::{ResolvedGraph, previous};
use crate::layout::sketch::{Origin, Sketch};
use crate::model::drawing::Drawing;
use crate::model::id::Id;
use crate::model::previous::{Previous, PreviousNode};
use crate::support::error::Error;
use crate::support::sort::SharedSort;

/// What has become of a node's children. The greater is the likelier to have been clicked, by the fields in turn: where
/// one node opens and another closes by itself, the pointer is on the first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct FamilyChange {
    /// The request names it as open, and it has gained a child. That child's other parents have gained it too.
    is_newly_expanded: bool,
    is_opened: bool,
    gained: usize,
    lost: usize,
}

impl Sketch {
    /// As `finish`, but in the frame of `previous` if any node was in that drawing. `expanded` are the nodes that
    /// the request names as open.
    pub fn finish_in_earlier_frame<Stats>(
        self,
        expanded: &[Id],
        graph: ResolvedGraph,
        stats: Stats,
    ) -> Result<Drawing<Stats>, Error> {
        let Some(shift) = graph.previous().and_then(|previous| shift(&self, &graph, previous, expanded)) else {
            return self.finish(graph, stats);
        };
        let [right, down] = graph.direction.unturn(shift);
        self.mapped(|[x, y]| [x + right, y + down]).finish_in(Origin::Kept, graph, stats)
    }
}

/// How far the turned sketch has to move.
fn shift(sketch: &Sketch, graph: &ResolvedGraph, previous: &Previous, expanded: &[Id]) -> Option<Point> {
    let earlier = previous::nodes(previous, graph);
    let shift_of = |node: usize| {
        let was = earlier[node]?;
        let now = sketch.boxes[node].mapped(|point| graph.direction.turn(point));
        Some([round2(was.x - now.x), round2(was.y - now.y)])
    };
    if let Some(node) = most_changed_parent(graph, previous, &earlier, expanded) {
        return shift_of(node);
    }
    // Along each axis, the median moves the nodes least in sum.
    let mut shifts: Vec<Point> = (0..graph.nodes.len()).filter_map(shift_of).collect();
    let mut median = [0.0; 2];
    for axis in 0..2 {
        shifts.shared_sort_by(|a, b| a[axis].total_cmp(&b[axis]));
        median[axis] = shifts.get(shifts.len() / 2)?[axis];
    }
    Some(median)
}

/// The node of both drawings that was opened or closed, if one has gained or lost children.
fn most_changed_parent(
    graph: &ResolvedGraph,
    previous: &Previous,
    earlier: &[Option<&PreviousNode>],
    expanded: &[Id],
) -> Option<usize> {
    let mut changes = vec![FamilyChange::default(); graph.nodes.len()];
    // An earlier drawing may come without edges, so any child that was in it shows that its parent was open.
    let mut was_open = vec![false; graph.nodes.len()];
    for edge in &graph.edges {
        if earlier[edge.target].is_some() {
            was_open[edge.source] = true;
        } else {
            changes[edge.source].gained += 1;
        }
    }
    for edge in previous.edges.iter().filter(|edge| !edge.hidden) {
        if let Some(parent) = graph.position(&edge.source)
            && graph.position(&edge.target).is_none()
        {
            changes[parent].lost += 1;
        }
    }
    for node in expanded.iter().filter_map(|id| graph.position(id)) {
        changes[node].is_newly_expanded = changes[node].gained > 0;
    }

    let mut most_changed = None;
    let mut greatest = FamilyChange::default();
    for (node, change) in changes.into_iter().enumerate() {
        let change = FamilyChange { is_opened: change.gained > 0 && !was_open[node], ..change };
        if earlier[node].is_some() && change > greatest {
            most_changed = Some(node);
            greatest = change;
        }
    }
    most_changed
}
