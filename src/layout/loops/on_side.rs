//! The loops of a node without ports. They leave its right side below the middle, and return as far above it.

use super::nested::{FIRST_REACH, FIRST_TURN, LABEL_MARGIN, NestedLoop, PITCH};
use crate::geometry::outline::Outline;
use crate::geometry::path::Path;
use crate::geometry::{Rect, Size};
use crate::layout::pin_pitch::PIN_PITCH;

/// A measured node may get this much higher, so that its loops pass the labels within them without a step.
const MOST_GROWTH: f64 = 40.0;
/// Even on a node with no height, a loop runs this far from the middle, so that it can be seen.
const LEAST_HALF: f64 = 2.0;

/// How far from the middle of the side the outermost ends should be able to go.
pub fn wanted_half(size: Size, outline: Outline, loops: &[NestedLoop]) -> f64 {
    let without_steps = least_halves(loops).last().copied().unwrap_or(0.0);
    let most = outline.usable_beside(Size::new(size.width, size.height + MOST_GROWTH));
    if without_steps <= most { without_steps } else { tightest_half(loops.len() as f64) }
}

/// How far from the middle the ends of the loop at this depth are, if only other ends lie between. The first is at 1.
fn tightest_half(depth: f64) -> f64 {
    PIN_PITCH * (depth - 0.5)
}

/// How far from the middle each loop must run, to pass the loops and labels within it.
fn least_halves(loops: &[NestedLoop]) -> Vec<f64> {
    let mut halves = Vec::with_capacity(loops.len());
    let mut half = PIN_PITCH / 2.0;
    for nested in loops {
        halves.push(half);
        half = (half + PIN_PITCH).max(nested.label_room().height / 2.0);
    }
    halves
}

/// Returns the room that the loops take.
pub fn nest(size: Size, outline: Outline, loops: &mut [NestedLoop]) -> Size {
    place_ends(size, outline, loops);
    step_round_labels(loops);

    let furthest_step = loops.iter().filter_map(|nested| nested.step).fold(0.0, f64::max);
    let mut room = Size::new((furthest_step + PITCH).max(FIRST_REACH) - PITCH, 0.0);
    for nested in loops {
        let label = nested.label_room();
        nested.reach = room.width + PITCH;
        room.width = nested.reach + label.width;
        room.height = room.height.max(label.height - 2.0 * LABEL_MARGIN);
        if nested.step.is_some() {
            room.height = room.height.max(2.0 * (nested.wide_half + LABEL_MARGIN));
        }
    }
    room
}

/// Sets each loop's `half`.
fn place_ends(size: Size, outline: Outline, loops: &mut [NestedLoop]) {
    let count = loops.len() as f64;
    let usable = outline.usable_beside(size);
    let least = least_halves(loops);
    let labels_fit = least[least.len() - 1] <= usable;
    let ends_fit = tightest_half(count) <= usable;
    let first_look = loops[0].sent.look;
    let are_alike = first_look.is_some() && loops.iter().all(|nested| nested.sent.look == first_look);

    let mut inner_half = f64::MIN;
    for (index, nested) in loops.iter_mut().enumerate() {
        let depth = (index + 1) as f64;
        nested.half = if labels_fit {
            // They are spread evenly, as far as labels and the loops further out allow.
            let even = size.height / 2.0 * depth / (count + 1.0);
            least[index].max(even.min(usable - PIN_PITCH * (count - depth))).max(inner_half + PIN_PITCH)
        } else if ends_fit {
            tightest_half(depth)
        } else if are_alike {
            // They all share their ends.
            (size.height / 4.0).max(PIN_PITCH / 2.0).min(size.height / 2.0)
        } else {
            tightest_half(depth).min(size.height / 2.0 * (depth - 0.5) / count)
        };
        inner_half = nested.half;
    }
}

/// Sets `step` and `wide_half`. Loops that share their ends step out only for a label.
fn step_round_labels(loops: &mut [NestedLoop]) {
    let count = loops.len();
    let mut half_to_clear = LEAST_HALF;
    for (index, nested) in loops.iter_mut().enumerate() {
        if nested.half >= half_to_clear {
            nested.wide_half = nested.half;
        } else {
            nested.wide_half = half_to_clear.max(nested.half + PIN_PITCH);
            // Outer loops step first, so that the steps do not cross.
            nested.step = Some(FIRST_TURN + PITCH * (count - 1 - index) as f64);
            half_to_clear = half_to_clear.max(nested.wide_half + PIN_PITCH);
        }
        half_to_clear = half_to_clear.max(nested.label_room().height / 2.0);
    }
}

pub fn route(nested: &NestedLoop, rect: &Rect, outline: Outline) -> Path {
    let middle = rect.centre()[1];
    let far = rect.right() + nested.reach;
    let step = nested.step.map_or(far, |step| rect.right() + step);
    // From the node outwards: below the middle for a `sign` of 1, and above it for -1.
    let arm = |sign: f64| {
        let end = outline.side_at(rect, 1.0, middle + sign * nested.half);
        let wide = middle + sign * nested.wide_half;
        [end, [step, end[1]], [step, wide], [far, wide]]
    };
    Path::through(arm(1.0).into_iter().chain(arm(-1.0).into_iter().rev()))
}
