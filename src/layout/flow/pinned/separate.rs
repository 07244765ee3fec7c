//! Pushes boxes sideways until they are apart.

use crate::geometry::Rect;
use crate::geometry::axes::LeftOrRight;
use crate::geometry::spatial::BoxIndex;
use crate::support::sort::SharedSort;

/// A box that has passed this many others goes beyond all of them, which bounds the work for each.
const MOST_PASSED: usize = 64;

pub struct PushedBox {
    /// With the room that it needs around it.
    pub room: Rect,
    pub is_fixed: bool,
}

/// Each box that overlaps another, and is not fixed, moves away from that one, and further by `gap`. None
/// moves towards the `closed_side`. Returns how far each has moved to the right.
pub fn apart(boxes: &[PushedBox], gap: f64, closed_side: Option<LeftOrRight>) -> Vec<f64> {
    let mut rooms: Vec<Rect> = boxes.iter().map(|pushed| pushed.room).collect();
    if closed_side.is_none() {
        sweep(boxes, &mut rooms, LeftOrRight::Left, gap, Yielding::ToThoseBehind);
    }
    sweep(boxes, &mut rooms, closed_side.map_or(LeftOrRight::Right, LeftOrRight::opposite), gap, Yielding::ToAll);
    rooms.iter().zip(boxes).map(|(room, pushed)| room.x - pushed.room.x).collect()
}

#[derive(Clone, Copy, PartialEq)]
enum Yielding {
    /// A box passes no other, so some may still overlap.
    ToThoseBehind,
    ToAll,
}

/// Moves boxes towards one side, beginning with the one that is furthest from it.
fn sweep(boxes: &[PushedBox], rooms: &mut [Rect], towards: LeftOrRight, gap: f64, yielding: Yielding) {
    let sign = towards.sign();
    let middle = |room: &Rect| sign * room.centre()[0];
    let front = |room: &Rect| middle(room) + room.width / 2.0;
    let fixed = boxes.iter().filter(|pushed| pushed.is_fixed).map(|pushed| pushed.room);
    let mut furthest = fixed.clone().map(|room| front(&room)).fold(f64::MIN, f64::max);
    let mut settled = BoxIndex::new(fixed.map(|room| (room, room)));
    let mut order: Vec<usize> = (0..boxes.len()).filter(|&index| !boxes[index].is_fixed).collect();
    order.shared_sort_by(|&a, &b| middle(&rooms[a]).total_cmp(&middle(&rooms[b])));
    for index in order {
        let room = &mut rooms[index];
        for passed in 0..=MOST_PASSED {
            let was_behind = |other: &Rect| middle(other) <= middle(room);
            let is_in_the_way =
                |other: &&Rect| other.overlaps(room) && (yielding == Yielding::ToAll || was_behind(other));
            let Some(other) = settled.meeting(room.corners()).find(is_in_the_way) else { break };
            let to_clear = if passed == MOST_PASSED { furthest } else { front(other) };
            // Whole units keep whole coordinates whole.
            room.x += sign * (to_clear + gap - (front(room) - room.width)).ceil();
        }
        furthest = furthest.max(front(room));
        settled.insert(*room, *room);
    }
}
