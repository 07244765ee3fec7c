//! Names for the ends of edges, and for the sides at which they meet.
//!
//! An end's *role* is `SOURCE` or `TARGET`. It indexes whatever an edge has two of, and `1 - role` is the other end.

use super::ends::End;
use super::scene::Scene;
use crate::geometry::Side;

pub const SOURCE: usize = 0;
pub const TARGET: usize = 1;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EndId {
    pub edge: usize,
    pub role: usize,
}

/// A side of a node or a group. Ends that meet a group's border from within are not on one side with those from without.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct BodySide {
    pub body: usize,
    /// Its place in `Side::ALL`.
    pub side: usize,
    pub is_inside: bool,
}

impl BodySide {
    pub fn of(end: &End, side: Side) -> Self {
        Self { body: end.body, side: side.number(), is_inside: end.is_inside }
    }
}

impl Scene {
    pub fn end(&self, id: EndId) -> &End {
        &self.ends[id.edge][id.role]
    }

    pub fn is_loop(&self, edge: usize) -> bool {
        self.ends[edge][SOURCE].body == self.ends[edge][TARGET].body
    }

    /// Whether two edges have a node in common.
    pub fn are_related(&self, edge: usize, other: usize) -> bool {
        self.ends[edge].iter().any(|end| self.ends[other].iter().any(|other| end.body == other.body))
    }
}
