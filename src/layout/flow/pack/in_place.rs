//! Packing with places to keep: boxes stay where they are, and make way only where they would meet.

use crate::geometry::Rect;
use crate::layout::box_rows::{PackedBoxes, gaps};
use crate::model::options::Style;
use crate::support::sort::SharedSort;

/// The room round a component that no other may reach into.
pub fn room_around(extent: Rect, style: Style) -> Rect {
    /// Boxes that were packed exactly a gap apart must not count as too near once they are rounded.
    const SLACK: f64 = 0.02;
    let gaps = gaps(style, false);
    extent.padded(gaps.width - SLACK, gaps.height - SLACK)
}

/// Boxes that are not kept go on the right. Nothing is above or below the one that is `anchored`.
pub fn in_place(mut rects: Vec<Rect>, is_kept: &[bool], anchored: Option<usize>, style: Style) -> PackedBoxes {
    let mut order: Vec<usize> = (0..rects.len()).filter(|&index| is_kept[index]).collect();
    order.shared_sort_by(|&a, &b| rects[a].x.total_cmp(&rects[b].x));
    order.extend((0..rects.len()).filter(|&index| !is_kept[index]));
    let mut whole: Option<Rect> = None;
    for (done, &index) in order.iter().enumerate() {
        let mut rect = rects[index];
        if let Some(whole) = whole
            && !is_kept[index]
        {
            rect.x = whole.right() + gaps(style, true).width;
            rect.y = whole.y;
        }
        let mut earlier = order[..done].to_vec();
        earlier.shared_sort_by(|&a, &b| rects[a].x.total_cmp(&rects[b].x));
        let may_stack = |other: usize| anchored != Some(index) && anchored != Some(other);
        make_way(&mut rect, &earlier, &rects, may_stack, style);
        rects[index] = rect;
        whole = Some(whole.map_or(rect, |whole| whole.union(&rect)));
    }
    let whole = whole.unwrap_or_default();
    let corners = rects.iter().map(|rect| [rect.x, rect.y]).collect();
    PackedBoxes { corners, size: whole.size(), origin: [whole.x, whole.y] }
}

/// Moves a box out of the room of the `earlier` ones, which are sorted from the left.
fn make_way(rect: &mut Rect, earlier: &[usize], rects: &[Rect], may_stack: impl Fn(usize) -> bool, style: Style) {
    let gaps = gaps(style, false);
    let meets = |rect: &Rect, other: usize| {
        let room = room_around(rects[other], style);
        let is_level = rect.y < room.bottom() && room.y < rect.bottom();
        rect.x < room.right() && room.x < rect.right() && (is_level || !may_stack(other))
    };
    // One that stood below another goes on doing so. Whatever it meets after that, it passes on the right.
    for &other in earlier {
        let right = rects[other].right() + gaps.width - rect.x;
        let down = rects[other].bottom() + gaps.height - rect.y;
        if may_stack(other) && meets(rect, other) && down < right {
            rect.y += down.ceil();
        }
    }
    for &other in earlier {
        if meets(rect, other) {
            rect.x += (rects[other].right() + gaps.width - rect.x).ceil();
        }
    }
}
