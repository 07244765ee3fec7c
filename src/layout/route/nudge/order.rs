//! The order of the segments that share a line, and which segments are neighbours.

use std::collections::BTreeMap;

use crate::geometry::hundredths;
use crate::layout::route::mesh::{axis_of, opposite};
use crate::layout::route::tracks::Tracks;
use crate::support::lists::Lists;
use crate::support::lists::NONE;

/// A number for each segment that grows along the slots of every arm.
pub fn ranks(tracks: &Tracks) -> Vec<u32> {
    let count = tracks.segments.len();
    let on_arms = tracks.lists.iter().flat_map(|list| list.windows(2)).map(|pair| (pair[0] as usize, pair[1] as usize));
    let mut pairs: Vec<(usize, usize)> = on_arms.filter(|(a, b)| a != b).collect();
    pairs.sort_unstable();
    pairs.dedup();
    let kisses = kisses(tracks);
    let after = [&pairs, &kisses].map(|pairs| Lists::group(count, pairs.iter().copied()));
    let mut waiting = vec![[0_u32; 2]; count];
    (0..2).for_each(|kind| after[kind].items().iter().for_each(|&segment| waiting[segment][kind] += 1));

    // A topological order. In a cycle a kiss gives way first, and a slot only where there were too many to compare.
    let mut ready = [0, 1].map(|kind| {
        Vec::from_iter((0..count).rev().filter(|&segment| waiting[segment][..=kind].iter().all(|&count| count == 0)))
    });
    let (mut ranks, mut rest, mut rank) = (vec![0; count], 0..count, 0);
    while let Some(segment) = ready[1].pop().or_else(|| ready[0].pop()).or_else(|| rest.next()) {
        if ranks[segment] != 0 {
            continue;
        }
        rank += 1;
        ranks[segment] = rank;
        for (kind, &next) in (0..2).flat_map(|kind| after[kind][segment].iter().map(move |next| (kind, next))) {
            waiting[next][kind] -= 1;
            if waiting[next][0] == 0 {
                ready[usize::from(waiting[next][1] == 0)].push(next);
            }
        }
    }
    ranks
}

/// Two routes *kiss* if they turn at one vertex, on opposite arms. Each then keeps to the side that it turns to.
fn kisses(tracks: &Tracks) -> Vec<(usize, usize)> {
    // Each segment that ends at a corner: the vertex, its arm there, and the arm of the other segment.
    let mut corners = Vec::new();
    for laid in tracks.routes.iter().flatten() {
        let (mut segment, mut arrival) = (laid.segments.start, laid.path.steps[0].arm);
        for step in &laid.path.steps[1..] {
            if axis_of(step.arm) != axis_of(arrival) {
                corners
                    .extend([(step.vertex, arrival, step.arm, segment), (step.vertex, step.arm, arrival, segment + 1)]);
                segment += 1;
            }
            arrival = opposite(step.arm);
        }
    }
    corners.sort_unstable();
    let mut pairs = Vec::new();
    for at_vertex in corners.chunk_by(|a, b| a.0 == b.0) {
        let few = || at_vertex.iter().take(64);
        for (a, b) in few().flat_map(|a| few().map(move |b| (a, b))) {
            let turns_back = a.2 == 0 || a.2 == 3;
            pairs.extend((turns_back && b.1 == opposite(a.1) && b.2 == opposite(a.2)).then_some((a.3, b.3)));
        }
    }
    pairs
}

/// How far a segment reaches. An end at another segment comes with that one's rank, which tells two on one line apart.
pub struct Extent([i128; 2]);

impl Extent {
    /// Segments whose ends are final count as overlapping if they come near.
    pub fn new(ends: [(f64, u32); 2], is_final: bool) -> Self {
        const NEAR: i64 = 300;
        let mut ends = ends.map(|(at, rank)| (hundredths(at), rank));
        ends.sort_unstable();
        let margins = [-NEAR, NEAR];
        // An end at a node has no rank, and the node keeps others away.
        let key = |end: usize| {
            let (at, rank) = ends[end];
            i128::from(at + if is_final && rank != 0 { margins[end] } else { 0 }) << 32 | i128::from(rank)
        };
        Self([key(0), key(1) + 1])
    }
}

/// Given segments in their order: pairs that overlap with none between them.
pub fn neighbours(extents: &[Extent]) -> Vec<[usize; 2]> {
    // The last segment from each place to the next.
    let (mut skyline, mut pairs) = (BTreeMap::from([(i128::MIN, NONE)]), Vec::new());
    for (number, &Extent([start, end])) in extents.iter().enumerate() {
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
