//! Fits a forest to a canvas. A node's children stand in columns, in reading order: a column is one child that hangs
//! from the parent's bar, or several stacked along a trunk.
//!
//! Guarantees: every child is `level_gap` below its parent, cells keep their gaps, and the gap below a parent, the
//! trunks and the stubs from them meet nothing else.

mod fronts;
mod place;
mod room;

use fronts::Fronts;

use crate::model::budget::{Budget, Stop};
use crate::model::geometry::Size;

pub use place::Stacked;
pub use room::Room;

/// Stacking is harder to read than rows, so it has to gain this much zoom unless it makes the drawing fit.
const LEAST_GAIN: f64 = 1.1;

/// Whether a drawing that needs `zoom` is worth having in place of the plain one.
pub fn is_worthwhile(zoom: f64, plain: f64) -> bool {
    plain < 1.0 && zoom >= (LEAST_GAIN * plain).min(1.0)
}

/// The drawing that needs the least shrinking and then is flattest, or `None` if the budget ends before any.
pub fn fit(room: &Room, canvas: Size, budget: &Budget) -> Option<Stacked> {
    let tries = (40_000 / room.widths.len()).clamp(1, 8);
    // Contours usually save about this much of the boxes' width.
    const PACKED: f64 = 0.93;
    let cell = |node: usize| (room.widths[node] + room.node_gap) as f64 * (room.heights[node] + room.stack_gap) as f64;
    let filling =
        (room.forest.nodes().iter().map(|&node| cell(node)).sum::<f64>() * canvas.height / canvas.width).sqrt();
    let fronts = Fronts::new(room, (2.2 * filling).max(canvas.height).min(1e15) as i64, budget).ok()?;

    let mut shapes = fronts.of_forest().to_vec();
    let likely = |&[width, height]: &[i64; 2]| Size::new(PACKED * width as f64, height as f64).zoom_to_fit(canvas);
    shapes.sort_by(|a, b| likely(b).total_cmp(&likely(a)));
    let draw = |&[_, height]: &[i64; 2]| -> Result<Stacked, Stop> {
        place::place(room, &fronts.columns(height, budget)?, budget)
    };
    let merit = |stacked: &Stacked| (stacked.size.zoom_to_fit(canvas), -stacked.size.height);
    let drawings = shapes.iter().take(tries).map_while(|shape| draw(shape).ok());
    drawings.reduce(|best, next| if merit(&next) > merit(&best) { next } else { best })
}
