//! Makes sure that an update's answer stays as it is when it comes back as `previous`.
//!
//! An answer shows where nodes and routes are, but not all that the phases decided about ports, tracks and trunks. So
//! reading it back may ask for a little more room here or there. For a fresh drawing, `attempt.rs` finds the earlier
//! one again by drawing afresh. An update cannot be found again, because the drawing before it is gone. So it is read
//! back here, and whatever would move next time moves now.

use crate::graph::previous;
use crate::model::drawing::Drawing;
use crate::model::options::FlowOptions;
use crate::model::previous::Previous;
use crate::model::request::Graph;
use crate::model::stats::FlowStats;
use crate::model::warning::WarningCode;
use crate::support::budget::Budget;
use crate::support::error::Error;

/// Each round is a whole update. Nearly all drawings stay in the first, and the others in the second.
const ROUNDS: usize = 3;
/// Nodes and edges. With more, a second drawing would be noticed in time, and would need a booking of memory.
const LARGEST_GRAPH: usize = 2000;

/// `update` is the drawing of `graph`, and `draw` makes another as an update of the drawing that it is given.
pub fn settled(
    update: Drawing<FlowStats>,
    graph: &Graph,
    options: &FlowOptions,
    budget: &Budget,
    draw: impl Fn(&Previous) -> Result<Drawing<FlowStats>, Error>,
) -> Drawing<FlowStats> {
    if is_fresh(&update) || update.nodes.len() + update.edges.len() > LARGEST_GRAPH || !may_move(graph, options) {
        return update;
    }
    let mut moved: Option<Drawing<FlowStats>> = None;
    for _ in 0..ROUNDS {
        if budget.exhausted() {
            break;
        }
        let previous = Previous::from(moved.as_ref().unwrap_or(&update));
        let Ok(mut again) = draw(&previous) else { break };
        if is_fresh(&again) {
            break;
        }
        previous::compare(&previous, &mut again);
        if again.changed.as_ref().is_some_and(Vec::is_empty) {
            return match moved {
                Some(moved) => with_remarks_of(update, moved),
                None => update,
            };
        }
        moved = Some(again);
    }
    update
}

/// Only the `update` has the remarks on the `previous` that was sent. What pinned nodes have spoilt is as in `moved`.
fn with_remarks_of(update: Drawing<FlowStats>, moved: Drawing<FlowStats>) -> Drawing<FlowStats> {
    const FROM_PINNED: [WarningCode; 3] =
        [WarningCode::BoxesOverlap, WarningCode::RouteBlocked, WarningCode::LabelsOverlap];
    let mut warnings = update.warnings;
    warnings.retain(|warning| !FROM_PINNED.contains(&warning.code));
    warnings.extend(moved.warnings.into_iter().filter(|warning| FROM_PINNED.contains(&warning.code)));
    Drawing { warnings, ..moved }
}

fn is_fresh(drawing: &Drawing<FlowStats>) -> bool {
    drawing.warnings.iter().any(|warning| warning.code == WarningCode::PreviousIgnored)
}

/// Plain nodes and edges at the usual gaps leave room enough for any such decision, so they are spared the time.
fn may_move(graph: &Graph, options: &FlowOptions) -> bool {
    let usual = FlowOptions::default();
    options.node_gap < usual.node_gap
        || options.level_gap < usual.level_gap
        || graph.extras.groups.is_some()
        || graph.nodes.iter().flatten().any(|node| node.extras.is_set())
        || graph.edges.iter().any(|edge| edge.extras.is_set())
}
