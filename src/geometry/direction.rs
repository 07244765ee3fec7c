//! The direction of a drawing. Layouts work downwards only, and turn their sizes and results.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Point, Size};

/// Where edges point.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Direction {
    /// Top to bottom.
    Down,
    /// Bottom to top.
    Up,
    /// Left to right.
    Right,
    /// Right to left.
    Left,
}

impl Direction {
    /// A size as a layout that points down sees it, or back.
    pub(crate) fn turn_size(self, size: Size) -> Size {
        match self {
            Self::Down | Self::Up => size,
            Self::Right | Self::Left => Size::new(size.height, size.width),
        }
    }

    /// Whether edges point to smaller coordinates.
    pub(crate) fn is_backwards(self) -> bool {
        matches!(self, Self::Up | Self::Left)
    }

    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Down => Self::Up,
            Self::Up => Self::Down,
            Self::Right => Self::Left,
            Self::Left => Self::Right,
        }
    }

    /// A point of a layout that points down, as it is in the finished drawing.
    pub(crate) fn turn(self, [x, y]: Point) -> Point {
        match self {
            Self::Down => [x, y],
            Self::Up => [x, -y],
            Self::Right => [y, x],
            Self::Left => [-y, x],
        }
    }

    /// The reverse of `turn`.
    pub(crate) fn unturn(self, [x, y]: Point) -> Point {
        if self == Self::Left { [y, -x] } else { self.turn([x, y]) }
    }
}
