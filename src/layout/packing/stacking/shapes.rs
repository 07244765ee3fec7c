//! The shapes that a box can take, as a list from the flattest and widest in which none beats another in both.

use crate::support::sort::SharedSort;

#[derive(Clone, Copy)]
pub struct BoxSize {
    pub width: i64,
    pub height: i64,
}

/// Makes such a list of any shapes.
pub fn keep_best(shapes: &mut Vec<BoxSize>) {
    shapes.shared_sort_by_key(|shape| (shape.height, shape.width));
    shapes.dedup_by(|taller, flatter| taller.width >= flatter.width);
}

/// Leaves about `most`, with the flattest and the narrowest.
pub fn thin_out(shapes: &mut Vec<BoxSize>, most: usize) {
    let count = shapes.len();
    let mut places = 0..;
    if count > 2 * most {
        shapes.retain(|_| places.next().is_some_and(|place| place % (count / most) == 0 || place + 1 == count));
    }
}

/// Adds the shapes of one box above another, up to `tallest`.
pub fn add_stacked(mut upper: &[BoxSize], mut lower: &[BoxSize], gap: i64, tallest: i64, both: &mut Vec<BoxSize>) {
    while let (Some(a), Some(b)) = (upper.first(), lower.first()) {
        let width = a.width.max(b.width);
        let height = a.height + gap + b.height;
        if height > tallest {
            break;
        }
        both.push(BoxSize { width, height });
        // Only a narrower shape of the wider box can make both narrower.
        if a.width == width {
            upper = &upper[1..];
        }
        if b.width == width {
            lower = &lower[1..];
        }
    }
}

/// The shapes of one box beside another.
pub fn beside(mut left: &[BoxSize], mut right: &[BoxSize], gap: i64) -> Vec<BoxSize> {
    let mut both = Vec::with_capacity(left.len() + right.len());
    while let ([left_rest @ .., a], [right_rest @ .., b]) = (left, right) {
        let height = a.height.max(b.height);
        both.push(BoxSize { width: a.width + gap + b.width, height });
        // Only a flatter shape of the taller box can make both flatter.
        if a.height == height {
            left = left_rest;
        }
        if b.height == height {
            right = right_rest;
        }
    }
    both.reverse();
    both
}
