//! What a method is asked for, beyond the graph.

use crate::model::geometry::Size;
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
}

/// What one attempt at a drawing aims at. Fitting a canvas makes several.
#[derive(Clone, Copy)]
pub struct Aim {
    pub effort: Effort,
    /// Its levels were wrapped, so nodes keep their ranks, and width counts for more than anything but crossings.
    pub is_narrow: bool,
}
