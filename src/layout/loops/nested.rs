//! One loop among those of its node.

use super::looped_graph::SelfLoop;
use crate::geometry::Size;

/// How far the innermost loop reaches. Less saves width, but crowds the arrowhead.
pub const FIRST_REACH: f64 = 22.0;
/// How near to its node a loop may first turn, which leaves room for an arrowhead.
pub const FIRST_TURN: f64 = 16.0;
/// Between a loop and the next one outside it.
pub const PITCH: f64 = 9.0;
/// Between a label and the loops beside, above and below it.
pub const LABEL_MARGIN: f64 = 3.0;

#[derive(Clone, Copy, Default)]
pub struct NestedLoop {
    pub sent: SelfLoop,
    /// How far it reaches beyond the node's right side.
    pub reach: f64,
    /// Without ports: how far its ends are from the middle of that side. With ports: how far it keeps from the other
    /// sides.
    pub half: f64,
    /// How far from the node it steps outwards, to get round labels.
    pub step: Option<f64>,
    /// Without ports: how far from the middle it runs after that step. With ports: `half`, and its label above that.
    pub wide_half: f64,
}

impl NestedLoop {
    /// The size of its labels, with their margin on the left, above and below.
    pub fn label_room(&self) -> Size {
        let with_margin = |label: Size| Size::new(label.width + LABEL_MARGIN, label.height + 2.0 * LABEL_MARGIN);
        self.sent.label.map_or(Size::default(), with_margin)
    }
}
