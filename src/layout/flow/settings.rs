//! What a method is asked for, beyond the graph.

use crate::geometry::Size;
use crate::model::framing::Interior;
use crate::model::options::{Effort, Merge, Style};

#[derive(Clone, Copy)]
pub struct Settings {
    pub style: Style,
    /// Turned to point down, like all sizes.
    pub canvas: Option<Size>,
    pub bundle: bool,
    pub merge: Merge,
    /// Back edges take outer routes.
    pub outer_back_edges: bool,
    pub effort: Effort,
    /// Of the search's random choices.
    pub seed: u64,
    /// It is the inside of a group, so components are packed into a block and not into a row.
    pub is_group: bool,
    /// What the format says about the container that is being drawn. Its gaps and edge style are in `style` already.
    pub interior: Interior,
    pub update: Option<Update>,
    /// The levels that edges pass in the components and groups that are drawn already. The limit is on the sum.
    pub levels_passed: usize,
}

/// What is known of an earlier drawing, beyond the places of nodes and edges.
#[derive(Clone, Copy, Default)]
pub struct Update {
    /// It has routes, so it was drawn here and needs no tidying.
    pub is_answer: bool,
    /// No node has gone, so no gap has to close.
    pub keeps_gaps: bool,
    /// Nor is anything new or larger, so all fitted as it was.
    pub is_unchanged: bool,
}

/// What one attempt at a drawing aims at. Fitting a canvas makes several.
#[derive(Clone, Copy)]
pub struct Aim {
    pub effort: Effort,
    /// Its levels were wrapped, so nodes keep their ranks, and width counts for more than anything but crossings.
    pub is_narrow: bool,
}
