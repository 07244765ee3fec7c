//! Pinned nodes, which come back exactly where they were sent. They have nothing to do with the *pins* of `ports/`.
//!
//! The graph is first drawn as if nothing were pinned, since that is the picture in which somebody has dragged a node.
//! Unless the pinned nodes are in their places there, it is drawn again as an update of that picture:
//!
//! 1. `hold` makes constraints of them. The phases then give each its level, its order, its x and its y, and move the
//!    other nodes as little as that allows.
//! 2. Pinned nodes may leave too little room between them for levels and edges. Then `displace` puts them into their
//!    places by force, `make_way` moves what is in their way, and `route` mends the edges that this has broken.
//!
//! Guarantees: nodes overlap only if both are pinned, and groups only if both hold pinned nodes. An edge points up only
//! if it is a back edge.

pub mod displace;
pub mod hold;
mod make_way;
pub mod nodes;
mod separate;

use nodes::PinnedNode;

use crate::geometry::{Point, round2};
use crate::graph::previous;
use crate::model::drawing::Drawing;
use crate::model::previous::Previous;
use crate::model::stats::FlowStats;
use crate::model::warning::WarningCode;
use crate::support::error::Error;
use crate::support::sort::SharedSort;

/// Nobody drags a node further from a drawing than this, and than the drawing is long.
const LONGEST_DRAG: f64 = 1000.0;

/// `unpinned` is the drawing that ignores the `pinned` nodes. `redraw` makes one that honours them, as an update.
pub fn draw_around(
    pinned: &[PinnedNode],
    mut unpinned: Drawing<FlowStats>,
    previous: Option<&Previous>,
    redraw: impl FnOnce(&Previous) -> Result<Drawing<FlowStats>, Error>,
) -> Result<Drawing<FlowStats>, Error> {
    let are_in_place = pinned.iter().all(PinnedNode::is_in_place);
    let is_update = !unpinned.warnings.iter().any(|warning| warning.code == WarningCode::PreviousIgnored);
    if let Some(previous) = previous
        && is_update
    {
        if !are_in_place {
            drop(unpinned);
            return redraw(previous);
        }
        // A node that is pinned off its row may stay there unasked, but only by pushing other rows away.
        let moved = moved_count(previous, &mut unpinned);
        if moved == 0 {
            return Ok(unpinned);
        }
        let mut drawing = redraw(previous)?;
        return Ok(if moved <= moved_count(previous, &mut drawing) { unpinned } else { drawing });
    }
    if are_in_place {
        return Ok(unpinned);
    }
    let mut earlier = Previous::from(&unpinned);
    if is_in_another_frame(pinned, &unpinned) {
        move_all(&mut earlier, median_drag(pinned));
    }
    // Only the first drawing has the remarks on the `previous` that was sent.
    let mut remarks = std::mem::take(&mut unpinned.warnings);
    remarks.retain(|warning| warning.pointer.as_ref().is_some_and(|pointer| pointer.starts_with("/previous")));
    drop(unpinned);
    let mut drawing = redraw(&earlier)?;
    drawing.warnings.append(&mut remarks);
    Ok(drawing)
}

fn moved_count(previous: &Previous, drawing: &mut Drawing<FlowStats>) -> usize {
    previous::compare(previous, drawing);
    drawing.changed.as_ref().map_or(0, Vec::len)
}

/// Whether the nodes were not dragged in this drawing, but say where the drawing should be: most of its nodes are
/// pinned, or all that are lie far outside it.
fn is_in_another_frame(pinned: &[PinnedNode], drawing: &Drawing<FlowStats>) -> bool {
    let bounds = drawing.bounds;
    let reach = LONGEST_DRAG.max(bounds.width).max(bounds.height);
    let near = bounds.padded(reach, reach);
    let shown = drawing.nodes.iter().filter(|node| !node.hidden).count();
    2 * pinned.len() > shown || !pinned.iter().any(|node| near.contains(node.rect.centre()))
}

fn median_drag(pinned: &[PinnedNode]) -> Point {
    [0, 1].map(|axis| {
        let mut drags: Vec<f64> = pinned.iter().map(|node| node.drag[axis]).collect();
        // Of two drags in the middle, the shorter counts.
        drags.shared_sort_by(f64::total_cmp);
        let [lower, upper] = [drags[(drags.len() - 1) / 2], drags[drags.len() / 2]];
        round2(if lower.abs() < upper.abs() { lower } else { upper })
    })
}

fn move_all(drawing: &mut Previous, [right, down]: Point) {
    for node in drawing.nodes.iter_mut().chain(&mut drawing.groups) {
        node.x = round2(node.x + right);
        node.y = round2(node.y + down);
    }
    for edge in &mut drawing.edges {
        for point in &mut edge.points {
            *point = [round2(point[0] + right), round2(point[1] + down)];
        }
        edge.label_box = edge.label_box.map(|rect| rect.moved([right, down]));
    }
}
