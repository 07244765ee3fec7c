//! Pushes boxes apart that are too near, each pair the shortest way. Between passes of descent, that finds a drawing of
//! low stress in which few boxes overlap. It guarantees nothing; `settle` does.
//!
//! Only nodes and groups in the same group push each other. A group moves as a whole.

use super::buckets::Buckets;
use super::model::{Hold, Network, NetworkSettings};
use crate::geometry::{Point, Rect, Size};

/// The pairs that are near each other are found once, and then pushed this many times.
const SWEEPS: usize = 4;
/// Pairs are pushed this much further than they must be, so that rounding and later pushes leave them apart.
const SLACK: f64 = 0.5;
/// A jam comes apart slowly, so each round adds this share of the shorter side of a box to that.
const IMPATIENCE: f64 = 0.004;
/// A pair that lacks less than this is apart but for rounding.
const TOLERANCE: f64 = 1e-6;
/// Pairs that are not yet too near are watched if they are within this share of the smaller extent of their boxes.
const WATCHED: f64 = 0.15;
/// The least that shows of an edge, beside its labels: an arrowhead at each end, and a line between them.
const LEAST_VISIBLE: f64 = 34.0;
/// The steps that a round takes for each node.
pub const WORK_PER_NODE: usize = 60;

/// Two nodes that are to keep a gap along x or along y.
struct PushedPair {
    first: usize,
    second: usize,
    gap: Size,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Pushing {
    /// Only free nodes move, and edges get room for their labels.
    WithEdges,
    /// Nodes of the earlier drawing make way too, and only for the gap.
    GapsAlone { earlier_rounds: usize },
}

/// One round. Returns whether any two were too near.
pub fn apart(network: &Network, centres: &mut [Point], settings: &NetworkSettings, pushing: Pushing) -> bool {
    let before = network.rooms(centres);
    let gap = settings.node_gap;
    let watched = |room: &Rect| {
        let margin = gap / 2.0 + WATCHED * (room.width.min(room.height) + gap);
        room.padded(margin, margin)
    };
    let mut pairs = Vec::new();
    Buckets::new(&before.iter().map(watched).collect::<Vec<_>>()).overlapping(|first, second| {
        if network.nodes[first].parent == network.nodes[second].parent {
            pairs.push(PushedPair { first, second, gap: Size::new(gap, gap) });
        }
    });
    if pushing == Pushing::WithEdges {
        for link in &network.links {
            let gap = gap_for_edge(link.labels, settings);
            let is_near = watched(&before[link.from]).padded(gap.width, gap.height).overlaps(&before[link.to]);
            if is_near && network.nodes[link.from].parent == network.nodes[link.to].parent {
                pairs.push(PushedPair { first: link.from, second: link.to, gap });
            }
        }
    }

    let mut rooms = before.clone();
    let mut has_pushed = false;
    for _ in 0..SWEEPS {
        for pair in &pairs {
            has_pushed |= push(network, &mut rooms, pair, pushing);
        }
        if !has_pushed {
            return false;
        }
    }
    network
        .shift(centres, rooms.iter().zip(before).map(|(now, before)| [now.x - before.x, now.y - before.y]).collect());
    true
}

/// How far apart two nodes should be, along x or along y, for the edge between them to show with its labels.
pub fn gap_for_edge(labels: Size, settings: &NetworkSettings) -> Size {
    let visible = settings.edge_length.map_or(LEAST_VISIBLE, |length| LEAST_VISIBLE.min(length / 4.0));
    Size::new((labels.width + visible).max(settings.node_gap), (labels.height + visible).max(settings.node_gap))
}

/// Of two nodes, each moves in proportion to this.
fn mobility(hold: Hold, pushing: Pushing) -> f64 {
    match hold {
        Hold::Free => 1.0,
        Hold::Kept if pushing != Pushing::WithEdges => 0.25,
        Hold::Kept | Hold::Pinned => 0.0,
    }
}

/// Returns whether they moved.
fn push(network: &Network, rooms: &mut [Rect], pair: &PushedPair, pushing: Pushing) -> bool {
    let (first, second) = (rooms[pair.first], rooms[pair.second]);
    let [x, y] = [0, 1].map(|axis| second.centre()[axis] - first.centre()[axis]);
    let lacking_x = (first.width + second.width) / 2.0 + pair.gap.width - x.abs();
    let lacking_y = (first.height + second.height) / 2.0 + pair.gap.height - y.abs();
    if lacking_x <= TOLERANCE || lacking_y <= TOLERANCE {
        return false;
    }
    let [first_mobility, second_mobility] =
        [pair.first, pair.second].map(|node| mobility(network.nodes[node].hold, pushing));
    let mobility = first_mobility + second_mobility;
    if mobility == 0.0 {
        return false;
    }
    let mut slack = SLACK;
    if let Pushing::GapsAlone { earlier_rounds } = pushing {
        let shortest_side = first.width.min(first.height).min(second.width).min(second.height);
        slack += IMPATIENCE * earlier_rounds as f64 * (shortest_side + pair.gap.width);
    }
    let way = if lacking_x < lacking_y {
        [(lacking_x + slack).copysign(x), 0.0]
    } else {
        [0.0, (lacking_y + slack).copysign(y)]
    };
    rooms[pair.first] = first.moved(way.map(|part| -part * first_mobility / mobility));
    rooms[pair.second] = second.moved(way.map(|part| part * second_mobility / mobility));
    true
}
