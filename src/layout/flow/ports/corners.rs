//! Shares a diamond's four corners among its edges.
//!
//! The ends that go up are cut into three runs, for the left, top and right corner, and likewise those that go down.
//! Of all such cuts, the cheapest is taken.

use std::cmp::Reverse;

use super::ends::{FlowEnd, Straightness};
use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown, UpOrDown};

// What each blemish costs. Only their ranking matters.
/// Edges that may not merge share a corner. On the top or bottom they can be spread out instead.
const MIXED_SIDE: u32 = 10_000;
const MAIN_ON_SIDE: u32 = 10_000;
const MIXED_MIDDLE: u32 = 100;
/// Edges from above and from below meet at a side corner.
const TWO_WAY_SIDE: u32 = 30;
/// For each further edge that leaves by one corner: branches are clearest where each has its own.
const SHARED_EXIT: u32 = 12;
const LIKELY_MAIN_ON_SIDE: u32 = 8;
/// The flow enters at the top, and one lone exit is at the bottom.
const ENTRY_ON_SIDE: u32 = 5;
/// The branch that leads to the next step goes straight on, and one that skips it goes round.
const NEAREST_ON_SIDE: u32 = 3;
const UNEVEN_SIDES: u32 = 1;

/// The ends of one way: `left` of them take the left corner, `right` the right one, and the rest the middle.
pub type Cut = LeftRight<usize>;

/// A run of ends, counted.
#[derive(Clone, Copy, Default)]
struct CornerRun {
    incoming: u32,
    outgoing: u32,
    /// Of one of them.
    end: Option<FlowEnd>,
    is_mixed: bool,
    /// What it costs to take them off the middle.
    on_side: u32,
}

impl CornerRun {
    fn len(self) -> u32 {
        self.incoming + self.outgoing
    }

    fn cost(self, if_mixed: u32) -> u32 {
        let mixed = if self.is_mixed { if_mixed } else { 0 };
        mixed + SHARED_EXIT * self.outgoing.saturating_sub(1)
    }

    fn joined(self, other: Self) -> Self {
        Self {
            incoming: self.incoming + other.incoming,
            outgoing: self.outgoing + other.outgoing,
            end: self.end.or(other.end),
            is_mixed: self.is_mixed || other.is_mixed || self.end.zip(other.end).is_some_and(|(a, b)| !a.may_join(&b)),
            on_side: self.on_side.saturating_add(other.on_side),
        }
    }
}

struct Candidate {
    cut: Cut,
    sides: LeftRight<CornerRun>,
    /// Without what depends on the other way's cut.
    cost: u32,
}

pub fn share(ends: &[FlowEnd], at_node: UpDown<&[usize]>, is_free: LeftRight<bool>) -> UpDown<Cut> {
    let candidates = at_node.map(|face| candidates(ends, face, is_free));
    let pairs = candidates.up.iter().flat_map(|up| candidates.down.iter().map(move |down| (up, down)));
    let cost = |&(up, down): &(&Candidate, &Candidate)| {
        let side = |left_or_right: LeftOrRight| {
            let (above, below) = (up.sides[left_or_right], down.sides[left_or_right]);
            above.joined(below).cost(MIXED_SIDE) + if above.len() > 0 && below.len() > 0 { TWO_WAY_SIDE } else { 0 }
        };
        u64::from(up.cost)
            + u64::from(down.cost)
            + u64::from(side(LeftOrRight::Left))
            + u64::from(side(LeftOrRight::Right))
    };
    pairs.min_by_key(cost).map_or(UpDown::default(), |(up, down)| UpDown::new(up.cut, down.cut))
}

fn candidates(ends: &[FlowEnd], face: &[usize], is_free: LeftRight<bool>) -> Vec<Candidate> {
    // Of branches that are equally likely, none is the main one.
    let is_tie = face.iter().filter(|&&end| ends[end].straightness == Straightness::LikelyMain).count() > 1;
    let exits = face.iter().map(|&end| &ends[end]).filter(|end| !end.is_incoming && end.way == UpOrDown::Down);
    let shortest = exits.clone().map(|end| end.length).min();
    let nearest = shortest.filter(|&shortest| exits.filter(|end| end.length == shortest).count() == 1);
    let single = |&end: &usize| {
        let (run, is_nearest) = (single(&ends[end], face.len(), is_tie), Some(ends[end].length) == nearest);
        CornerRun { on_side: run.on_side + if is_nearest { run.outgoing * NEAREST_ON_SIDE } else { 0 }, ..run }
    };
    let run = |part: &[usize]| part.iter().map(single).fold(CornerRun::default(), CornerRun::joined);
    let places = places_to_cut(ends, face);
    let mut candidates = Vec::new();
    for (&first, &second) in places.iter().flat_map(|first| places.iter().map(move |second| (first, second))) {
        let cut = Cut::new(first, face.len() - second);
        if first > second || cut.left > 0 && !is_free.left || cut.right > 0 && !is_free.right {
            continue;
        }
        let sides = LeftRight::new(run(&face[..first]), run(&face[second..]));
        let uneven = UNEVEN_SIDES * cut.left.abs_diff(cut.right) as u32;
        let cost = (run(&face[first..second]).cost(MIXED_MIDDLE) + uneven)
            .saturating_add(sides.left.joined(sides.right).on_side);
        candidates.push(Candidate { cut, sides, cost });
    }
    candidates
}

fn single(end: &FlowEnd, face_len: usize, is_tie: bool) -> CornerRun {
    let is_with_the_flow = end.is_incoming == (end.way == UpOrDown::Up);
    let on_side = match end.straightness {
        Straightness::Main => MAIN_ON_SIDE,
        Straightness::LikelyMain if !is_tie => LIKELY_MAIN_ON_SIDE,
        _ if is_with_the_flow && (end.is_incoming || face_len == 1) => ENTRY_ON_SIDE,
        _ => 0,
    };
    let (incoming, outgoing) = (end.is_incoming.into(), (!end.is_incoming).into());
    CornerRun { incoming, outgoing, end: Some(*end), is_mixed: false, on_side }
}

/// All places among a few ends. Among many, only those around the straightest and the middle one, and after the
/// outermost runs of one kind.
fn places_to_cut(ends: &[FlowEnd], face: &[usize]) -> Vec<usize> {
    const FEW: usize = 5;
    if face.len() <= FEW {
        return (0..=face.len()).collect();
    }
    let (len, differs) = (face.len(), |a: usize, b: usize| ends[face[a]].kind() != ends[face[b]].kind());
    let middle =
        (0..len).max_by_key(|&place| (ends[face[place]].straightness, Reverse(place.abs_diff(len / 2)))).unwrap_or(0);
    let first_run = (0..len).find(|&place| differs(0, place)).unwrap_or(0);
    let last_run = (0..len).rfind(|&place| differs(len - 1, place)).map_or(len, |place| place + 1);
    vec![0, first_run, middle, middle + 1, last_run, len]
}
