//! Makes a drawing valid, whatever it was before: each box that is too near another moves to a free place close by.
//!
//! It takes no budget. The search for a place widens by a factor, so even a heap of nodes takes O(n log² n) time.
//! Guarantees: corners have two decimals. Pinned nodes do not move, and neither does any node of a valid drawing. No two
//! nodes are nearer than the gap, unless both are pinned. The same holds for the groups and nodes within one group,
//! unless both are or hold a pinned node.

use super::model::{Hold, Network};
use super::turn::turned;
use crate::geometry::spatial::BoxIndex;
use crate::geometry::{Point, Rect, distance, round2};
use crate::layout::group_box;
use crate::support::lists::Lists;
use crate::support::sort::SharedSort;

/// Even nodes with no size and no gap get places of their own, this far apart.
pub const LEAST_GAP: f64 = 0.02;
/// Boxes that lack less than this are apart but for the rounding of floats.
const TOLERANCE: f64 = 1e-6;
/// A box that is put beside another keeps this much more than the gap, which covers the rounding of its move.
const SLACK: f64 = 0.02;
/// Places are tried on a spiral. Each is a golden angle on from the last, and this many times as far away.
const GOLDEN_ANGLE: Point = [-0.737_368_878_078_319_7, 0.675_490_294_261_523_8];
const WIDENING: f64 = 1.06;
/// The spiral starts at this share of the box's extent.
const FIRST_RADIUS: f64 = 0.3;

pub fn settle(network: &Network, centres: &mut [Point], gap: f64) {
    for (centre, node) in centres.iter_mut().zip(&network.nodes) {
        if node.hold != Hold::Pinned {
            *centre = node.snapped(*centre);
        }
    }
    // One more list holds what is in no group.
    let outside = centres.len();
    let members = Lists::group(outside + 1, network.nodes.iter().map(|node| node.parent.min(outside)).zip(0..));
    let mut rooms = network.rooms(centres);
    let mut shifts = vec![[0.0; 2]; centres.len()];
    let mut has_pinned_group = false;
    for group in network.groups() {
        part(network, &members[group], &rooms, gap, &mut shifts);
        let corners = members[group].iter().flat_map(|&member| rooms[member].moved(shifts[member]).corners());
        rooms[group] = group_box::around(Rect::around(corners), network.nodes[group].size);
        has_pinned_group |= network.nodes[group].hold == Hold::Pinned;
    }
    part(network, &members[outside], &rooms, gap, &mut shifts);
    network.shift(centres, shifts);

    // Groups that cannot move may overlap, but their members still must not.
    if has_pinned_group {
        let plain: Vec<usize> = (0..centres.len()).filter(|&node| !network.nodes[node].is_group).collect();
        let mut shifts = vec![[0.0; 2]; centres.len()];
        part(network, &plain, &network.rooms(centres), gap, &mut shifts);
        network.shift(centres, shifts);
    }
}

/// Finds the shifts that part these nodes. The firmest choose first, and of those the largest.
fn part(network: &Network, nodes: &[usize], rooms: &[Rect], gap: f64, shifts: &mut [Point]) {
    if nodes.len() < 2 {
        return;
    }
    let mut order = nodes.to_vec();
    let hold = |node: usize| network.nodes[node].hold;
    let area = |node: usize| rooms[node].width * rooms[node].height;
    order.shared_sort_by(|&a, &b| hold(b).cmp(&hold(a)).then(area(b).total_cmp(&area(a))));

    let mut taken = TakenRooms { index: BoxIndex::new(std::iter::empty()), gap: gap.max(LEAST_GAP) };
    // Those that can stay do so before any other looks for a place, so that no move sets off a chain of them.
    let mut displaced = Vec::new();
    for node in order {
        if hold(node) == Hold::Pinned || taken.obstacle(&rooms[node]).is_none() {
            taken.add(rooms[node]);
        } else {
            displaced.push(node);
        }
    }
    for node in displaced {
        shifts[node] = taken.way_out(&rooms[node]);
        taken.add(rooms[node].moved(shifts[node]));
    }
}

struct TakenRooms {
    index: BoxIndex<Rect>,
    gap: f64,
}

impl TakenRooms {
    fn add(&mut self, room: Rect) {
        self.index.insert(room, room);
    }

    /// One of those that the room is too near to.
    fn obstacle(&self, room: &Rect) -> Option<Rect> {
        let reach = self.gap - TOLERANCE;
        self.index.meeting(room.padded(reach, reach).corners()).next().copied()
    }

    /// A short move that takes the room to a free place.
    fn way_out(&self, room: &Rect) -> Point {
        let [width, height] = [room.width + self.gap, room.height + self.gap];
        let length = |shift: &Point| distance(*shift, [0.0; 2]);
        let is_free = |shift: &Point| self.obstacle(&room.moved(*shift)).is_none();
        let Some(obstacle) = self.obstacle(room) else { return [0.0; 2] };

        let kept = obstacle.padded(self.gap + SLACK, self.gap + SLACK);
        let beside = [
            [kept.right() - room.x, 0.0],
            [kept.x - room.right(), 0.0],
            [0.0, kept.bottom() - room.y],
            [0.0, kept.y - room.bottom()],
        ];
        let free_beside = beside.map(|shift| shift.map(round2)).into_iter().filter(is_free);
        let nearest_beside = free_beside.min_by(|a, b| length(a).total_cmp(&length(b)));

        // This ends at the latest when the spiral has left the drawing.
        let mut way = [FIRST_RADIUS, 0.0];
        loop {
            let shift = [round2(way[0] * width), round2(way[1] * height)];
            match nearest_beside {
                Some(beside) if length(&beside) <= length(&shift) => return beside,
                _ if is_free(&shift) => return shift,
                _ => way = turned(way, GOLDEN_ANGLE).map(|part| part * WIDENING),
            }
        }
    }
}
