//! The thesis's dynamic program: the cheapest order in which to grow a bounding box over all points.
//!
//! A state is the points up to some rank in x that are also up to some rank in y. Its last point in x order is R, its
//! last in y order T, and it was reached by adding one of them. Time is quadratic; memory is one row of costs and a
//! bit for each state.

use crate::geometry::Point;
use crate::layout::grid::lattice::GridCell;
use crate::layout::grid::points::Points;
use crate::support::budget::Budget;

/// 64 MiB of choices: every state of 32,767 points, and of about 46,000 scattered ones.
const MOST_STATES: usize = 1 << 29;
/// Costs nearer than this share of a cell are tied, whatever their rounding errors.
const TIE: f64 = 1e-9;

/// A point that extends the box along `axis`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ExpansionStep {
    pub point: usize,
    pub axis: usize,
}

pub struct Sequence {
    pub steps: Vec<ExpansionStep>,
    /// If not, only the points furthest left are in their cheapest order, and the rest follow in order of x.
    pub is_cheapest: bool,
}

/// The offset from `from` to `to` in whole cells, at least one along `axis`, and how far that is from the true offset.
pub fn snap(from: Point, to: Point, axis: usize, cell: f64) -> (GridCell, f64) {
    let offset = [to[0] - from[0], to[1] - from[1]];
    let mut cells = offset.map(|length| (length / cell + 0.5f64.copysign(length)) as i64);
    cells[axis] = cells[axis].max(1);
    (cells, (offset[0] - cell * cells[0] as f64).abs() + (offset[1] - cell * cells[1] as f64).abs())
}

/// Among the points taken so far, the state that has this one as T.
#[derive(Clone, Copy)]
struct SequenceState {
    top: u32,
    right: u32,
    cost: f64,
    /// The cost of adding T to the state before.
    step_up: f64,
}

pub fn cheapest(points: &Points, cell: f64, budget: &Budget) -> Sequence {
    let step = |from: u32, to: u32, axis: usize| snap(points.at[from as usize], points.at[to as usize], axis, cell).1;
    let mut states: Vec<SequenceState> = Vec::new();
    // For each point, a bit for every state that has it as R, in y order: whether T was added last.
    let mut choices: Vec<u64> = Vec::new();
    let mut bits = 0;
    let mut row_ends = Vec::new();
    for point in 0..points.at.len() as u32 {
        let y_rank = |point: u32| points.y_ranks[point as usize];
        let place = states.partition_point(|state| y_rank(state.top) < y_rank(point));
        let count = states.len() + 1 - place;
        if bits + count > MOST_STATES || budget.spend(count).is_err() {
            break;
        }
        choices.resize((bits + count).div_ceil(64), 0);
        if let Some(above) = states.get_mut(place) {
            above.step_up = step(point, above.top, 1);
        }
        // Here the point is both R and T. Alone, it costs nothing either way.
        states.insert(
            place,
            match place.checked_sub(1).map(|below| states[below]) {
                Some(below) => SequenceState { top: point, step_up: step(below.top, point, 1), ..below },
                None => SequenceState { top: point, right: point, cost: 0.0, step_up: 0.0 },
            },
        );
        let mut below = states[place].cost;
        let mut step_right = (point, 0.0);
        for state in &mut states[place..] {
            if state.right != step_right.0 {
                step_right = (state.right, step(state.right, point, 0));
            }
            let by_right = state.cost + step_right.1;
            let by_top = below + state.step_up;
            choices[bits / 64] |= u64::from(by_top + TIE * cell < by_right) << (bits % 64);
            bits += 1;
            below = if by_top < by_right { by_top } else { by_right };
            (state.cost, state.right) = (below, point);
        }
        row_ends.push(bits);
    }
    let took_top = |right: usize, higher: usize| {
        let bit = row_ends[right] - 1 - higher;
        choices[bit / 64] >> (bit % 64) & 1 == 1
    };
    Sequence { steps: trace_back(points, row_ends.len(), took_top), is_cheapest: row_ends.len() == points.at.len() }
}

/// `took_top(R, h)` tells the choice in the state with that R, where `h` points left of R are above T.
fn trace_back(points: &Points, searched: usize, took_top: impl Fn(usize, usize) -> bool) -> Vec<ExpansionStep> {
    let count = points.at.len();
    let mut steps = Vec::with_capacity(count);
    let mut removed = vec![false; count];
    let mut tops = points.by_y.iter().rev();
    let mut higher = 0;
    for right in (0..count).rev() {
        if removed[right] {
            higher -= 1;
        }
        while !removed[right] {
            let top = if right < searched && took_top(right, higher) { tops.find(|&&top| !removed[top]) } else { None };
            let step = top.map_or(ExpansionStep { point: right, axis: 0 }, |&point| ExpansionStep { point, axis: 1 });
            higher += usize::from(step.point != right);
            removed[step.point] = true;
            steps.push(step);
        }
    }
    steps.reverse();
    steps
}
