//! Nodes that stay where they were sent.

use super::items::ResolvedNode;
use crate::geometry::{Point, Rect};
use crate::model::deserialize::remarks::Remark;
use crate::model::drawing::Drawing;
use crate::model::request::{Graph, Node};
use crate::support::limits::MAGNITUDE;

/// The `x` and `y` of a node that is pinned, if they are usable. A group has no position of its own.
pub(super) fn position(node: &Node) -> Option<Point> {
    if !node.is_pinned() || node.extras.is_group {
        return None;
    }
    let point = [node.x?, node.y?];
    point.iter().all(|coordinate| coordinate.abs() <= MAGNITUDE).then_some(point)
}

/// Says why a node that asks to be pinned is not.
pub(super) fn remark(node: &Node) -> Option<Remark> {
    if !node.is_pinned() || position(node).is_some() {
        None
    } else if node.extras.is_group {
        Some(Remark::new("pinned", "was skipped, since a group surrounds its members; pin those instead"))
    } else {
        Some(Remark::new("pinned", "was skipped; send `x` and `y` with it, each from -1e9 to 1e9"))
    }
}

impl ResolvedNode<'_> {
    /// Where it must be, if it is pinned. The box is in the coordinates of the answer, whatever the direction.
    pub fn pinned_box(&self) -> Option<Rect> {
        let sent = self.sent?;
        let [x, y] = position(sent)?;
        let size = self.size;
        Some(if sent.is_centred { Rect::centred([x, y], size) } else { Rect::new(x, y, size.width, size.height) })
    }
}

/// Gives each pinned node the very numbers that were sent, which a layout has rounded to two decimals. A hidden one
/// gets them too. `drawing` has the nodes of the request.
pub fn restore_positions<Stats>(request: &Graph, drawing: &mut Drawing<Stats>) {
    for (node, sent) in drawing.nodes.iter_mut().zip(request.nodes.iter().flatten()) {
        let is_group = node.extras.is_group == Some(true);
        if let Some([x, y]) = position(sent)
            && !sent.is_centred
            && !is_group
        {
            node.x = x;
            node.y = y;
        }
    }
}
