//! How long a frame's sides must be for the labels to fit along them.

use crate::geometry::{Rect, Side, Size};
use crate::text::Text;

/// Between the outermost sites and a frame that was not sent.
pub const FRAME_PADDING: f64 = 20.0;

/// The extents that a frame needs. Labels are counted along its left and right side if either is on offer, or else along
/// its top and bottom. The other extent is 0.
pub fn needed(texts: &[Text], label_gap: f64, sides: &[Side]) -> Size {
    let count_offered = |pair: [Side; 2]| pair.iter().filter(|side| sides.contains(side)).count();
    let upright_sides = count_offered([Side::Left, Side::Right]);
    let mut total = 0.0;
    let mut largest = 0.0;
    for text in texts {
        let pitch = label_gap + if upright_sides > 0 { text.size.height } else { text.size.width };
        total += pitch;
        largest = pitch.max(largest);
    }
    // Two sides cannot share a label, so one may have to take the largest on top of its half.
    let each = |side_count: usize| if side_count == 2 { (total + largest) / 2.0 } else { total };
    if upright_sides > 0 {
        Size::new(0.0, each(upright_sides))
    } else {
        Size::new(each(count_offered([Side::Top, Side::Bottom])), 0.0)
    }
}

/// A padded frame around `content`, lengthened until it has the `needed` extents.
pub fn frame_around(content: Rect, needed: Size) -> Rect {
    let padding = |length: f64, needed: f64| FRAME_PADDING + ((needed - length).max(0.0) / 2.0).ceil();
    content.padded(padding(content.width, needed.width), padding(content.height, needed.height)).rounded()
}
