//! Packs the boxes of components, in their order: into rows, into a block, or into the shape of a canvas. Given places
//! to keep, it leaves them there.
//!
//! Guarantees: boxes are at least the gaps of nodes apart, unless a format gives them a gap, and nothing is above or
//! below a box that is anchored.

mod in_place;

pub use in_place::{in_place, room_around};

pub use crate::layout::box_rows::PackedBoxes;

use crate::geometry::Size;
use crate::geometry::direction::Direction;
use crate::layout::box_rows::{MOST_IN_SKYLINE, gaps, in_rows, on_skyline, within_width};
use crate::model::framing::ComponentPacking;
use crate::model::options::Style;

/// Without a canvas, boxes wrap into rows only beyond this width, and this many times their height. One row reads
/// most easily, but needs scrolling.
const WIDEST_ROW: f64 = 2400.0;
const WIDEST_ASPECT: f64 = 4.0;
/// For a canvas, widths are tried that grow by this factor, from a few steps below the likely one to about four times that.
const WIDTH_STEP: f64 = 1.06;
const WIDTH_STEPS: std::ops::Range<i32> = -3..24;

pub fn pack(sizes: &[Size], style: Style, canvas: Option<Size>) -> PackedBoxes {
    let (airy, tight) = (gaps(style, true), gaps(style, false));
    let area: f64 = sizes.iter().map(|size| (size.width + airy.width) * (size.height + airy.height)).sum();
    let tallest = sizes.iter().map(|size| size.height).fold(0.0, f64::max);
    let plain_width = WIDEST_ROW.max(WIDEST_ASPECT * tallest).max((WIDEST_ASPECT * area).sqrt());
    let canvas = match canvas {
        Some(canvas) if sizes.len() > 1 => canvas,
        _ => return in_rows(sizes, airy, plain_width),
    };
    let likely = canvas.width.max((area * canvas.width / canvas.height).sqrt());
    let mut widths = vec![canvas.width];
    widths.extend(WIDTH_STEPS.map(|step| likely * WIDTH_STEP.powi(step)));
    widths.push(plain_width);

    // The tidier packings come first, and keep their place unless another needs less shrinking.
    let mut best = in_rows(sizes, airy, canvas.width);
    keep_best(&mut best, &widths, canvas, |width| in_rows(sizes, airy, width));
    if sizes.len() <= MOST_IN_SKYLINE {
        keep_best(&mut best, &widths, canvas, |width| on_skyline(sizes, airy, width));
        keep_best(&mut best, &widths, canvas, |width| on_skyline(sizes, tight, width));
    }
    best
}

/// Tries each width until `best` fits the canvas.
fn keep_best(best: &mut PackedBoxes, widths: &[f64], canvas: Size, pack: impl Fn(f64) -> PackedBoxes) {
    for &width in widths {
        let zoom = best.size.zoom_to_fit(canvas);
        if zoom >= 1.0 {
            return;
        }
        let packing = pack(width);
        if packing.size.zoom_to_fit(canvas) > zoom {
            *best = packing;
        }
    }
}

/// The members of a group, in a block about twice as wide as high.
pub fn in_block(sizes: &[Size], anchored: Option<usize>, style: Style) -> PackedBoxes {
    /// So few read best in one row.
    const FEW: usize = 3;
    /// Boxes leave holes, so they get this much more width than their area needs.
    const SPARE: f64 = 1.2;
    let gaps = gaps(style, false);
    let tallest = sizes.iter().map(|size| size.height + gaps.height).fold(0.0, f64::max);
    beside_anchored(sizes, anchored, gaps.width, |others| {
        let area: f64 = others.iter().map(|size| (size.width + gaps.width) * (size.height + gaps.height)).sum();
        let height = tallest.max((area / 2.0).sqrt());
        within_width(others, gaps, if sizes.len() <= FEW { f64::MAX } else { SPARE * area / height })
    })
}

/// As the request's format asks.
pub fn as_asked(sizes: &[Size], anchored: Option<usize>, asked: ComponentPacking, style: Style) -> PackedBoxes {
    let ComponentPacking::Block { aspect_ratio, gap } = asked else {
        return in_rows(sizes, gaps(style, false), f64::MAX);
    };
    let gap = gap.unwrap_or(style.node_gap).ceil();
    beside_anchored(sizes, anchored, gap, |others| {
        let in_picture: Vec<Size> = others.iter().map(|&size| style.direction.turn_size(size)).collect();
        let area: f64 = in_picture.iter().map(|size| size.width * size.height).sum();
        let widest = in_picture.iter().map(|size| size.width).fold(0.0, f64::max);
        let mut packing = within_width(&in_picture, Size::new(gap, gap), widest.max(aspect_ratio * area.sqrt()));
        if matches!(style.direction, Direction::Right | Direction::Left) {
            for corner in &mut packing.corners {
                corner.reverse();
            }
            packing.size = style.direction.turn_size(packing.size);
        }
        packing
    })
}

/// Nothing is above or below the box that is `anchored`, whose edges run to its group's border. It comes first, and
/// `pack` arranges the others.
fn beside_anchored(
    sizes: &[Size],
    anchored: Option<usize>,
    gap: f64,
    pack: impl Fn(&[Size]) -> PackedBoxes,
) -> PackedBoxes {
    let Some(anchored) = anchored else { return pack(sizes) };
    let mut others = sizes.to_vec();
    let first = others.remove(anchored);
    let mut packing = pack(&others);
    let shift = if others.is_empty() { first.width } else { first.width + gap };
    for corner in &mut packing.corners {
        corner[0] += shift;
    }
    packing.corners.insert(anchored, [0.0; 2]);
    packing.size = Size::new(packing.size.width + shift, packing.size.height.max(first.height));
    packing
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Rect;
    use crate::layout::flow::fixtures::{Case, cases};

    fn sizes(case: &Case) -> Vec<Size> {
        case.graph.nodes.iter().map(|node| Size::new(3.0 * node.size.width, 5.0 * node.size.height)).collect()
    }

    fn rects(packed: &PackedBoxes, sizes: &[Size]) -> Vec<Rect> {
        packed.corners.iter().zip(sizes).map(|(&[x, y], size)| Rect::new(x, y, size.width, size.height)).collect()
    }

    fn assert_apart(case: &Case, packed: &PackedBoxes, anchored: Option<usize>) {
        let style = case.settings.style;
        let rects = rects(packed, &sizes(case));
        for (index, a) in rects.iter().enumerate() {
            assert!(a.x >= packed.origin[0] && a.right() <= packed.origin[0] + packed.size.width);
            assert!(a.y >= packed.origin[1] && a.bottom() <= packed.origin[1] + packed.size.height);
            for (other, b) in rects[..index].iter().enumerate() {
                let is_beside = (a.x - b.right()).max(b.x - a.right()) >= style.node_gap;
                let is_stacked = (a.y - b.bottom()).max(b.y - a.bottom()) >= style.level_gap;
                let may_stack = anchored != Some(index) && anchored != Some(other);
                assert!(is_beside || is_stacked && may_stack, "case {}: {a:?} and {b:?}", case.seed);
            }
        }
    }

    #[test]
    fn boxes_keep_their_gaps() {
        for case in cases() {
            let (sizes, style) = (sizes(&case), case.settings.style);
            assert_apart(&case, &pack(&sizes, style, None), None);
            assert_apart(&case, &pack(&sizes, style, Some(Size::new(900.0, 700.0))), None);
            assert_apart(&case, &in_block(&sizes, Some(1), style), Some(1));

            let mut random = case.random();
            let mut corners = PackedBoxes::default();
            corners.corners.resize_with(sizes.len(), || [random.below(1500) as f64, random.below(1500) as f64]);
            let is_kept: Vec<bool> = (0..sizes.len()).map(|index| index % 4 > 0).collect();
            assert_apart(&case, &in_place(rects(&corners, &sizes), &is_kept, Some(1), style), Some(1));
        }
    }

    #[test]
    fn places_that_leave_room_are_kept() {
        for case in cases() {
            let (sizes, style) = (sizes(&case), case.settings.style);
            let packed = in_block(&sizes, None, style);
            let again = in_place(rects(&packed, &sizes), &vec![true; sizes.len()], None, style);
            assert_eq!(again.corners, packed.corners, "case {}", case.seed);
        }
    }
}
