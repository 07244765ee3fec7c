//! Where links meet their nodes: beside the point of each face that belongs to the tree edges.

use super::fans::{LEAST_PITCH, PORT_PITCH};
use super::sharing::PortOwner;
use crate::support::lists::Lists;
use crate::support::sort::SharedSort;

#[derive(Clone, Copy, PartialEq)]
pub enum NodeFace {
    Top,
    Bottom,
}

pub struct LinkEnd {
    pub node: usize,
    pub face: NodeFace,
    /// The x that the link heads for.
    pub heading: f64,
    /// The x at which the tree edges meet the face.
    pub anchor: f64,
}

impl LinkEnd {
    fn offset(&self) -> f64 {
        self.heading - self.anchor
    }

    /// 0 if its port is left of the anchor, and 1 if it is right of it.
    fn side(&self) -> usize {
        usize::from(self.offset() >= 0.0)
    }

    /// A number for the half of the face that it is on. Each node has four.
    fn half_face(&self) -> usize {
        4 * self.node + 2 * self.face as usize + self.side()
    }
}

/// The x of each end's port, given each node's left and right side. `may_merge` tells whether an end can share the port
/// of another, or else that of its node's tree edge.
pub fn place(
    ends: &[LinkEnd],
    owners: &[PortOwner],
    sides: &[[f64; 2]],
    may_merge: impl Fn(usize, Option<usize>) -> bool,
) -> Vec<f64> {
    let mut order: Vec<usize> = (0..ends.len()).filter(|&end| owners[end] == PortOwner::Itself).collect();
    order.shared_sort_by(|&a, &b| ends[a].offset().abs().total_cmp(&ends[b].offset().abs()));
    let half_faces: Lists = Lists::group(4 * sides.len(), order.iter().map(|&end| (ends[end].half_face(), end)));
    let mut ports = vec![0.0; ends.len()];
    for on_half in half_faces.iter().filter(|on_half| !on_half.is_empty()) {
        let first = &ends[on_half[0]];
        let room = sides[first.node][first.side()] - first.anchor;
        // Neighbours that are drawn alike share a port where there are too many. The first may share the anchor's.
        let places = (room.abs() / LEAST_PITCH - 0.2) as usize;
        let share = on_half.len().div_ceil(places.max(1));
        let runs = || on_half.chunk_by(|&a, &b| may_merge(a, Some(b))).flat_map(|run| run.chunks(share));
        let joins_anchor = places == 0 && may_merge(on_half[0], None);
        let count = (runs().count() - usize::from(joins_anchor)) as f64;
        let pitch = (room.abs() / (count + 0.5)).clamp(LEAST_PITCH, PORT_PITCH).min(room.abs() / (count + 0.2));
        for (run, rank) in runs().zip(u32::from(!joins_anchor)..) {
            for &end in run {
                ports[end] = first.anchor + pitch.copysign(room) * f64::from(rank);
            }
        }
    }
    for (end, owner) in owners.iter().enumerate() {
        match *owner {
            PortOwner::Itself => {}
            PortOwner::Tree => ports[end] = ends[end].anchor,
            PortOwner::End(other) => ports[end] = ports[other],
        }
    }
    ports
}
