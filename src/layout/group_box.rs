//! The box of a group whose members are already in their places.

use crate::geometry::{Rect, Size};

/// Between a group and its members. It holds a route and its arrowhead.
pub const PADDING: f64 = 16.0;
/// Round a group's title.
const TITLE_MARGIN: f64 = 5.0;
/// What a group with no members holds.
const EMPTY: Size = Size::new(36.0, 28.0);

/// A group's box, with room for its title above its members. The title may take half of the padding.
pub fn around(inside: Rect, title: Size) -> Rect {
    let padded = inside.padded(PADDING, PADDING);
    let head = (title.height + 2.0 * TITLE_MARGIN - PADDING / 2.0).max(0.0);
    let width = padded.width.max(title.width + 2.0 * TITLE_MARGIN);
    Rect::new(padded.x, padded.y - head, width, padded.height + head).rounded()
}

/// What stands for the members of a group that has none.
pub fn stand_in(title: Size) -> Size {
    Size::new(EMPTY.width.max(title.width), EMPTY.height)
}

pub fn title_of(group: &Rect, title: Size) -> Rect {
    Rect::new(group.x + TITLE_MARGIN, group.y + TITLE_MARGIN, title.width, title.height)
}
