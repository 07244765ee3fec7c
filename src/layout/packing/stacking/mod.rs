//! Fits a forest to a canvas. A node's children stand in columns, in reading order: a column is one child that hangs
//! from the parent's bar, or several stacked along a trunk, alone or in rows.
//!
//! Guarantees: every child is `level_gap` below its parent, cells keep their gaps, and the gap below a parent, the
//! trunks and the stubs from them meet nothing else.

mod fronts;
mod place;
mod room;
mod shapes;

use fronts::Fronts;
use shapes::BoxSize;

use crate::geometry::Size;
use crate::support::budget::Budget;

pub use place::Stacked;
pub use room::StackRoom;

/// Stacking is harder to read than rows, so it has to gain this much zoom unless it makes the drawing fit.
const LEAST_GAIN: f64 = 1.1;
/// The same for rows along a trunk. Longer ones gain next to nothing.
const LEAST_GAIN_OF_ROWS: f64 = 1.02;
const MOST_ABREAST: usize = 4;
/// The search with rows only improves on a drawing that is there, so it gets a fixed allowance.
const WORK_FOR_ROWS: u64 = 150_000_000;
/// The most promising shapes are drawn and compared. A large forest gets fewer tries.
const MOST_TRIES: usize = 8;
const NODES_IN_ALL_TRIES: usize = 40_000;
/// In a narrower gap, a row's bar would seem to belong to the nodes above it.
const LEAST_GAP_FOR_BARS: i64 = 12;

/// Whether a drawing that needs `zoom` is worth having in place of the plain one.
pub fn is_worthwhile(zoom: f64, plain: f64) -> bool {
    plain < 1.0 && zoom >= (LEAST_GAIN * plain).min(1.0)
}

/// The drawing that needs the least shrinking and then is flattest, or `None` if the budget ends before any.
pub fn fit(room: &StackRoom, canvas: Size, budget: &Budget) -> Option<Stacked> {
    let single = fit_with(room, canvas, 1, budget)?;
    let zoom = single.size.zoom_to_fit(canvas);
    let has_rows = room.has_rows && room.stack_gap >= LEAST_GAP_FOR_BARS && zoom < 1.0;
    if !has_rows {
        return Some(single);
    }
    match budget.allowing(WORK_FOR_ROWS, |budget| fit_with(room, canvas, MOST_ABREAST, budget)) {
        Some(abreast) if abreast.size.zoom_to_fit(canvas) >= (LEAST_GAIN_OF_ROWS * zoom).min(1.0) => Some(abreast),
        _ => Some(single),
    }
}

fn fit_with(room: &StackRoom, canvas: Size, most_abreast: usize, budget: &Budget) -> Option<Stacked> {
    let tries = (NODES_IN_ALL_TRIES / room.widths.len()).clamp(1, MOST_TRIES);
    let cell = |node: usize| (room.widths[node] + room.node_gap) as f64 * (room.heights[node] + room.stack_gap) as f64;
    let filling =
        (room.forest.nodes().iter().map(|&node| cell(node)).sum::<f64>() * canvas.height / canvas.width).sqrt();
    let fronts = Fronts::new(room, (2.2 * filling).max(canvas.height).min(1e15) as i64, most_abreast, budget).ok()?;

    let mut shapes = fronts.of_forest().to_vec();
    // Contours leave about this share of a box's width, until drawings tell better.
    let mut packed = 0.95;
    let mut best: Option<Stacked> = None;
    let merit = |stacked: &Stacked| (stacked.size.zoom_to_fit(canvas), -stacked.size.height);
    for tried in 1..=tries {
        let likely = |place: &usize| {
            Size::new(packed * shapes[*place].width as f64, shapes[*place].height as f64).zoom_to_fit(canvas)
        };
        let Some(place) = (0..shapes.len()).rev().max_by(|a, b| likely(a).total_cmp(&likely(b))) else { break };
        let BoxSize { width, height } = shapes.remove(place);
        let Ok(drawn) = fronts.columns(height, budget).and_then(|columns| place::place(room, &columns, budget)) else {
            break;
        };
        packed += (drawn.size.width / width.max(1) as f64 - packed) / tried as f64;
        if best.as_ref().is_none_or(|best| merit(best) < merit(&drawn)) {
            best = Some(drawn);
        }
    }
    best
}
