//! Which edges are drawn alike. Only those may merge, so that a trunk loses nothing of any.

use std::collections::BTreeMap;

use super::items::{LineStyle, ResolvedEdge};

/// The same for edges that are drawn alike.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Look(pub u32);

/// Numbers the looks of a graph in the order in which they are met.
#[derive(Default)]
pub(super) struct LookNumbers<'a>(BTreeMap<LineStyle<'a>, Look>);

impl<'a> LookNumbers<'a> {
    pub fn look_of(&mut self, edge: &ResolvedEdge<'a>) -> Look {
        let next = Look(self.0.len() as u32);
        *self.0.entry(edge.line_style()).or_insert(next)
    }
}
