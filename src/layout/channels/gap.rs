//! One edge's way across the gap between two levels, in each edge style.

use crate::geometry::path::Path;
use crate::model::options::EdgeStyle;

/// Tracks keep this far from both levels, so that arrowheads sit on a straight piece.
pub const TRACK_MARGIN: f64 = 6.0;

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

    fn margin(self) -> f64 {
        TRACK_MARGIN.min((self.bottom - self.top) / 4.0)
    }

    fn track(self, share: f64) -> f64 {
        self.top + self.margin() + share * (self.bottom - self.top - 2.0 * self.margin())
    }

    /// Extends `route`, which ends below the gap at x = `from`, into the gap and back to its bottom at x = `to`.
    pub fn arch(self, route: &mut Path, [from, to]: [f64; 2], style: EdgeStyle, turn: Turn) {
        let (foot, peak) = (self.track(1.0), self.track(0.25));
        route.line_to([from, foot]);
        match style {
            EdgeStyle::Orthogonal => {
                let y = self.track(turn.dogleg.map_or(turn.at, |(_, then)| then));
                route.line_to([from, y]);
                route.line_to([to, y]);
            }
            EdgeStyle::Straight => {
                route.line_to([from.midpoint(to), peak]);
                route.line_to([to, foot]);
            }
            EdgeStyle::Curved => route.curve_to([[from, self.top], [to, self.top]], [to, foot]),
        }
        route.line_to([to, self.bottom]);
    }

    /// Extends `route`, which ends above the gap at x = `upper`, to the gap's bottom at x = `lower`.
    pub fn cross(self, route: &mut Path, upper: f64, lower: f64, style: EdgeStyle, turn: Turn) {
        let Self { top, bottom } = self;
        let margin = self.margin();
        let track = |share: f64| self.track(share);
        route.line_to([upper, top]);
        match (style, turn.dogleg) {
            (EdgeStyle::Orthogonal, Some((x, then))) => {
                let corners = [[upper, track(turn.at)], [x, track(turn.at)], [x, track(then)], [lower, track(then)]];
                for corner in corners {
                    route.line_to(corner);
                }
            }
            _ if upper == lower => {}
            (EdgeStyle::Orthogonal, None) => {
                route.line_to([upper, track(turn.at)]);
                route.line_to([lower, track(turn.at)]);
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
