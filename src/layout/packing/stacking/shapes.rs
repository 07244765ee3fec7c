//! The shapes that a box can take, as a list from the flattest and widest in which none beats another in both.

/// A width and a height.
pub type BoxSize = [i64; 2];

/// Makes such a list of any shapes.
pub fn keep_best(shapes: &mut Vec<BoxSize>) {
    shapes.sort_by_key(|&[width, height]| (height, width));
    shapes.dedup_by(|taller, flatter| taller[0] >= flatter[0]);
}

/// Leaves about `most`, with the flattest and the narrowest.
pub fn thin_out(shapes: &mut Vec<BoxSize>, most: usize) {
    let (count, mut places) = (shapes.len(), 0..);
    if count > 2 * most {
        shapes.retain(|_| places.next().is_some_and(|place| place % (count / most) == 0 || place + 1 == count));
    }
}

/// Adds the shapes of one box above another, up to `tallest`.
pub fn add_stacked(mut upper: &[BoxSize], mut lower: &[BoxSize], gap: i64, tallest: i64, both: &mut Vec<BoxSize>) {
    while let (Some(a), Some(b)) = (upper.first(), lower.first()) {
        let (width, height) = (a[0].max(b[0]), a[1] + gap + b[1]);
        if height > tallest {
            break;
        }
        both.push([width, height]);
        (upper, lower) = (&upper[usize::from(a[0] == width)..], &lower[usize::from(b[0] == width)..]);
    }
}

/// The shapes of one box beside another.
pub fn beside(mut left: &[BoxSize], mut right: &[BoxSize], gap: i64) -> Vec<BoxSize> {
    let mut both = Vec::with_capacity(left.len() + right.len());
    while let ([left_rest @ .., a], [right_rest @ .., b]) = (left, right) {
        let height = a[1].max(b[1]);
        both.push([a[0] + gap + b[0], height]);
        (left, right) =
            (if a[1] == height { left_rest } else { left }, if b[1] == height { right_rest } else { right });
    }
    both.reverse();
    both
}
