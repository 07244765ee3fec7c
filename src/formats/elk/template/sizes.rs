//! Sizes as they are seen from a side of a node.

use crate::geometry::{Side, Size};

/// The extent that runs the same way as the side.
pub fn extent_along(size: Size, side: Side) -> f64 {
    match side {
        Side::Top | Side::Bottom => size.width,
        Side::Left | Side::Right => size.height,
    }
}

/// The extent that leads away from the side.
pub fn extent_across(size: Size, side: Side) -> f64 {
    match side {
        Side::Top | Side::Bottom => size.height,
        Side::Left | Side::Right => size.width,
    }
}

/// The least size that holds either.
pub fn larger(first: Size, second: Size) -> Size {
    Size::new(first.width.max(second.width), first.height.max(second.height))
}
