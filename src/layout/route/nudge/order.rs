//! The order of the segments that share a line, and which segments are neighbours.

use std::collections::BTreeMap;

use crate::geometry::hundredths;
use crate::layout::route::mesh::{axis_of, is_forwards, opposite};
use crate::layout::route::tracks::Tracks;
use crate::support::lists::Lists;
use crate::support::lists::NONE;

/// At one vertex, only so many corners are compared with each other.
const MOST_CORNERS: usize = 64;
/// Segments whose ends come this near, in hundredths, would look like one line if they shared a track.
const NEAR: i64 = 300;

/// Two segments, of which one has to come before the other.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct InOrder {
    earlier: usize,
    later: usize,
}

/// Which segments have to come before which.
struct SegmentPrecedence {
    after: Lists,
    /// For each segment, how many that have no rank yet come before it.
    waiting: Vec<u32>,
}

impl SegmentPrecedence {
    fn new(segments: usize, pairs: &[InOrder]) -> Self {
        let mut waiting = vec![0; segments];
        for pair in pairs {
            waiting[pair.later] += 1;
        }
        Self { after: Lists::group(segments, pairs.iter().map(|pair| (pair.earlier, pair.later))), waiting }
    }
}

/// A number from 1 for each segment, which grows along the slots of every arm.
pub fn ranks(tracks: &Tracks) -> Vec<u32> {
    let count = tracks.segments.len();
    let mut slots = SegmentPrecedence::new(count, &neighbours_on_arms(tracks));
    let mut kisses = SegmentPrecedence::new(count, &kisses(tracks));

    // A topological order. In a cycle a kiss gives way first, and a slot only where there were too many to compare.
    let mut ready_by_slots: Vec<usize> = (0..count).rev().filter(|&segment| slots.waiting[segment] == 0).collect();
    let mut ready: Vec<usize> =
        ready_by_slots.iter().copied().filter(|&segment| kisses.waiting[segment] == 0).collect();
    let mut rest = 0..count;
    let mut ranks = vec![0; count];
    let mut rank = 0;
    while let Some(segment) = ready.pop().or_else(|| ready_by_slots.pop()).or_else(|| rest.next()) {
        if ranks[segment] != 0 {
            continue;
        }
        rank += 1;
        ranks[segment] = rank;
        let mut offer = |next: usize, slots_waiting: u32, kisses_waiting: u32| match (slots_waiting, kisses_waiting) {
            (0, 0) => ready.push(next),
            (0, _) => ready_by_slots.push(next),
            _ => {}
        };
        for &next in &slots.after[segment] {
            slots.waiting[next] -= 1;
            offer(next, slots.waiting[next], kisses.waiting[next]);
        }
        for &next in &kisses.after[segment] {
            kisses.waiting[next] -= 1;
            offer(next, slots.waiting[next], kisses.waiting[next]);
        }
    }
    ranks
}

/// The pairs of segments that follow each other on some arm.
fn neighbours_on_arms(tracks: &Tracks) -> Vec<InOrder> {
    let mut pairs = Vec::new();
    for pair in tracks.lists.iter().flat_map(|list| list.windows(2)) {
        if pair[0] != pair[1] {
            pairs.push(InOrder { earlier: pair[0] as usize, later: pair[1] as usize });
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

/// A segment that ends at a bend of its route.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SegmentAtBend {
    vertex: u32,
    arm: usize,
    /// The arm of the route's other segment there.
    other_arm: usize,
    segment: usize,
}

/// Two routes *kiss* if they turn at one vertex, on opposite arms. Each then keeps to the side that it turns to.
fn kisses(tracks: &Tracks) -> Vec<InOrder> {
    let mut corners = Vec::new();
    for laid in tracks.routes.iter().flatten() {
        let mut segment = laid.segments.start;
        let mut arrival = laid.path.steps[0].arm;
        for step in &laid.path.steps[1..] {
            if axis_of(step.arm) != axis_of(arrival) {
                corners.push(SegmentAtBend { vertex: step.vertex, arm: arrival, other_arm: step.arm, segment });
                segment += 1;
                corners.push(SegmentAtBend { vertex: step.vertex, arm: step.arm, other_arm: arrival, segment });
            }
            arrival = opposite(step.arm);
        }
    }
    corners.sort_unstable();
    let mut pairs = Vec::new();
    for at_vertex in corners.chunk_by(|a, b| a.vertex == b.vertex) {
        let compared = &at_vertex[..at_vertex.len().min(MOST_CORNERS)];
        for first in compared.iter().filter(|first| !is_forwards(first.other_arm)) {
            for second in compared {
                if second.arm == opposite(first.arm) && second.other_arm == opposite(first.other_arm) {
                    pairs.push(InOrder { earlier: first.segment, later: second.segment });
                }
            }
        }
    }
    pairs
}

#[derive(Clone, Copy)]
pub struct SegmentEnd {
    pub at: f64,
    /// That of the segment at which it ends. It tells two ends on one line apart.
    pub rank: u32,
}

const NO_RANK: u32 = 0;

impl SegmentEnd {
    pub fn at_node(at: f64) -> Self {
        Self { at, rank: NO_RANK }
    }
}

/// A place along an axis, in hundredths, and among the segments that cross there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct RankedPlace {
    at: i64,
    rank: u32,
}

/// How far a segment reaches: from `start` to just before `end`.
#[derive(Clone, Copy)]
pub struct Extent {
    start: RankedPlace,
    end: RankedPlace,
}

impl Extent {
    /// Segments whose ends are final count as overlapping if they come near.
    pub fn new(ends: [SegmentEnd; 2], are_final: bool) -> Self {
        let [a, b] = ends.map(|end| RankedPlace { at: hundredths(end.at), rank: end.rank });
        let (first, last) = (a.min(b), a.max(b));
        // An end at a node needs no margin, since the node keeps others away.
        let margin = |end: RankedPlace| if are_final && end.rank != NO_RANK { NEAR } else { 0 };
        Self {
            start: RankedPlace { at: first.at - margin(first), rank: first.rank },
            end: RankedPlace { at: last.at + margin(last), rank: last.rank + 1 },
        }
    }
}

/// Given segments in their order: pairs that overlap with none between them.
pub fn neighbours(extents: &[Extent]) -> Vec<[usize; 2]> {
    // The last segment from each place to the next.
    let mut skyline = BTreeMap::from([(RankedPlace { at: i64::MIN, rank: NO_RANK }, NONE)]);
    let mut pairs = Vec::new();
    for (number, &Extent { start, end }) in extents.iter().enumerate() {
        let mut last = skyline.range(..=start).next_back().map_or(NONE, |(_, &segment)| segment);
        pairs.push([last, number]);
        while let Some((&place, &segment)) = skyline.range(start..end).next() {
            skyline.remove(&place);
            pairs.push([segment, number]);
            last = segment;
        }
        skyline.insert(start, number);
        skyline.entry(end).or_insert(last);
    }
    pairs.retain(|pair| pair[0] != NONE);
    pairs
}
