//! The room in and around a node, from a format whose callers measure and draw everything themselves.

use super::extras::fields;
use super::options::EdgeStyle;
use crate::geometry::{Point, Rect, Side};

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
    /// For a group that is larger than its members need: the shares of the spare width and height that lie before
    /// them. By default they are in the middle.
    pub content_alignment: Option<Point>,
    /// For a group: how its members are arranged.
    pub interior: Interior,
    /// Its neighbours in its level keep at least this far from it.
    pub node_gap: f64,
    /// It is on the first or the last level among the members of its own group.
    pub is_first: bool,
    pub is_last: bool,
}

fields!(Framing);

/// How `flow` arranges the members of a group, or the nodes that are in none. The default leaves all to the options.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Interior {
    /// For a group: in place of the options of these names.
    pub node_gap: Option<f64>,
    pub level_gap: Option<f64>,
    pub edge_style: Option<EdgeStyle>,
    /// The least distance from a level's nodes to where an orthogonal route runs sideways.
    pub bend_gap: Option<f64>,
    /// The least distance between two such runs.
    pub track_gap: Option<f64>,
    /// The nodes of each level stand close together, around one axis, even if that bends more edges.
    pub centres_levels: bool,
    /// An edge between levels leaves a node's front and arrives at a node's back, even where a flank would save a bend.
    pub avoids_flanks: bool,
    pub packing: Option<ComponentPacking>,
}

/// How the parts of a graph that no edge joins are put together.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(not(feature = "formats"), expect(dead_code, reason = "only the readers of formats ask for a packing"))]
pub enum ComponentPacking {
    /// Side by side, all starting on the first level.
    OneRow,
    /// In rows across the picture, whatever the direction.
    Block {
        /// A row is at most this many times as wide as a square with the components' area.
        aspect_ratio: f64,
        /// By default `nodeGap`.
        gap: Option<f64>,
    },
}
