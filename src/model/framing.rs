//! The room in and around a node, from a format whose callers measure and draw everything themselves.

use super::extras::fields;
use super::geometry::{Rect, Side};

/// A length on each side of a box.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Insets([f64; 4]);

impl Insets {
    pub fn from_fn(length: impl FnMut(Side) -> f64) -> Self {
        Self(Side::ALL.map(length))
    }

    pub fn all(length: f64) -> Self {
        Self([length; 4])
    }

    pub fn around(self, rect: Rect) -> Rect {
        let [top, right, bottom, left] = self.0;
        Rect::new(rect.x - left, rect.y - top, rect.width + left + right, rect.height + top + bottom)
    }

    pub fn within(self, rect: Rect) -> Rect {
        Self(self.0.map(|length| -length)).around(rect)
    }
}

impl std::ops::Index<Side> for Insets {
    type Output = f64;

    fn index(&self, side: Side) -> &f64 {
        &self.0[side.number()]
    }
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Framing {
    /// Room for the ports and labels that stand outside its box.
    pub margin: Insets,
    /// The width and the height of its largest ports. Ports that have a size share their whole side evenly.
    pub port_extents: Option<[f64; 2]>,
    /// For a group: between its border and its members.
    pub padding: Option<Insets>,
    /// For a group: in place of `nodeGap` and `levelGap`.
    pub gaps: [Option<f64>; 2],
    /// It is on the first or the last level among the members of its own group.
    pub is_first: bool,
    pub is_last: bool,
}

fields!(Framing);
