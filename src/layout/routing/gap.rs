//! One edge's way across the gap between two levels, in each edge style.

use super::Route;
use crate::model::options::EdgeStyle;

/// Tracks keep this far from both levels, so that arrowheads sit on a straight piece.
const TRACK_MARGIN: f64 = 6.0;

/// The empty strip between two levels.
#[derive(Debug, Clone, Copy)]
pub struct Gap {
    pub top: f64,
    pub bottom: f64,
}

/// Where an orthogonal route runs sideways, as shares of the gap's height.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Turn {
    pub at: f64,
    /// It goes down at this x and finishes on a second track.
    pub dogleg: Option<(f64, f64)>,
}

impl Turn {
    pub const MIDDLE: Self = Self { at: 0.5, dogleg: None };
}

impl Gap {
    /// The least height for `tracks` that are `pitch` apart.
    pub fn height_for(tracks: usize, pitch: f64) -> f64 {
        if tracks <= 1 { TRACK_MARGIN * tracks as f64 } else { 2.0 * TRACK_MARGIN + (tracks + 1) as f64 * pitch }
    }

    /// Extends `route`, which ends above the gap at x = `upper`, to the gap's bottom at x = `lower`.
    pub fn cross(self, route: &mut Route, upper: f64, lower: f64, style: EdgeStyle, turn: Turn) {
        let Self { top, bottom } = self;
        let margin = TRACK_MARGIN.min((bottom - top) / 4.0);
        let track = |share: f64| top + margin + share * (bottom - top - 2.0 * margin);
        route.line_to([upper, top]);
        match (style, turn.dogleg) {
            (EdgeStyle::Orthogonal, Some((x, then))) => {
                let corners = [[upper, track(turn.at)], [x, track(turn.at)], [x, track(then)], [lower, track(then)]];
                corners.into_iter().for_each(|corner| route.line_to(corner));
            }
            _ if upper == lower => {}
            (EdgeStyle::Orthogonal, None) => {
                [upper, lower].into_iter().for_each(|x| route.line_to([x, track(turn.at)]))
            }
            (EdgeStyle::Straight, _) => {}
            (EdgeStyle::Curved, _) => {
                let middle = (top + bottom - margin) / 2.0;
                route.curve_to([[upper, middle], [lower, middle]], [lower, bottom - margin]);
            }
        }
        route.line_to([lower, bottom]);
    }
}
