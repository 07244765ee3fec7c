//! Shares a diamond's four corners among its edges.
//!
//! The ends that go up are cut into three runs, for the left, top and right corner, and likewise those that go down.
//! Of all such cuts, the cheapest is taken.

use std::cmp::Reverse;

use super::arc_ends::{FlowEnd, Straightness};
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
    /// Any one of them, to tell whether others may join.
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

struct CostedCut {
    cut: Cut,
    sides: LeftRight<CornerRun>,
    /// Without what depends on the other way's cut.
    cost: u32,
}

/// The cheapest cuts of the ends that go up and of those that go down. Only the sides that are free get any.
pub fn share(ends: &[FlowEnd], at_node: UpDown<&[usize]>, is_free: LeftRight<bool>) -> UpDown<Cut> {
    let candidates = at_node.map(|face| candidates(ends, face, is_free));
    let mut best = UpDown::default();
    let mut least_cost = u64::MAX;
    for up in &candidates.up {
        for down in &candidates.down {
            let cost = cost_together(up, down);
            if cost < least_cost {
                least_cost = cost;
                best = UpDown::new(up.cut, down.cut);
            }
        }
    }
    best
}

fn cost_together(up: &CostedCut, down: &CostedCut) -> u64 {
    let mut cost = u64::from(up.cost) + u64::from(down.cost);
    for side in LeftOrRight::BOTH {
        cost += u64::from(up.sides[side].joined(down.sides[side]).cost(MIXED_SIDE));
        if up.sides[side].len() > 0 && down.sides[side].len() > 0 {
            cost += u64::from(TWO_WAY_SIDE);
        }
    }
    cost
}

fn candidates(ends: &[FlowEnd], face: &[usize], is_free: LeftRight<bool>) -> Vec<CostedCut> {
    let rivals = Rivals::new(ends, face);
    let run_of = |part: &[usize]| {
        let mut run = CornerRun::default();
        for &end in part {
            run = run.joined(rivals.single(&ends[end]));
        }
        run
    };
    let places = places_to_cut(ends, face);
    let mut candidates = Vec::new();
    for &first in &places {
        for &second in &places {
            let cut = Cut::new(first, face.len() - second);
            if first > second || cut.left > 0 && !is_free.left || cut.right > 0 && !is_free.right {
                continue;
            }
            let sides = LeftRight::new(run_of(&face[..first]), run_of(&face[second..]));
            let in_middle = run_of(&face[first..second]).cost(MIXED_MIDDLE);
            let uneven = UNEVEN_SIDES * cut.left.abs_diff(cut.right) as u32;
            let cost = (in_middle + uneven).saturating_add(sides.left.joined(sides.right).on_side);
            candidates.push(CostedCut { cut, sides, cost });
        }
    }
    candidates
}

/// What decides which of the ends that go one way has the best claim to the middle corner.
struct Rivals {
    count: usize,
    /// Of branches that are equally likely, none is the main one.
    is_tie: bool,
    /// The length of the shortest exit, if only one is that short.
    nearest: Option<usize>,
}

impl Rivals {
    fn new(ends: &[FlowEnd], face: &[usize]) -> Self {
        let likely_count = face.iter().filter(|&&end| ends[end].straightness == Straightness::LikelyMain).count();
        let mut shortest = None;
        let mut nearest = None;
        for &end in face {
            let FlowEnd { is_incoming, way, length, .. } = ends[end];
            if !is_incoming && way == UpOrDown::Down && shortest.is_none_or(|shortest| length <= shortest) {
                nearest = if shortest == Some(length) { None } else { Some(length) };
                shortest = Some(length);
            }
        }
        Self { count: face.len(), is_tie: likely_count > 1, nearest }
    }

    /// The run that holds only this end.
    fn single(&self, end: &FlowEnd) -> CornerRun {
        let mut on_side = match end.straightness {
            Straightness::Main => MAIN_ON_SIDE,
            Straightness::LikelyMain if !self.is_tie => LIKELY_MAIN_ON_SIDE,
            _ if end.is_with_the_flow() && (end.is_incoming || self.count == 1) => ENTRY_ON_SIDE,
            _ => 0,
        };
        if !end.is_incoming && self.nearest == Some(end.length) {
            on_side += NEAREST_ON_SIDE;
        }
        CornerRun {
            incoming: u32::from(end.is_incoming),
            outgoing: u32::from(!end.is_incoming),
            end: Some(*end),
            is_mixed: false,
            on_side,
        }
    }
}

/// All places among a few ends. Among many, only those around the straightest and the middle one, and after the
/// outermost runs of one kind.
fn places_to_cut(ends: &[FlowEnd], face: &[usize]) -> Vec<usize> {
    /// The pairs of cuts to compare grow with the fourth power of the places.
    const FEW: usize = 5;
    let len = face.len();
    if len <= FEW {
        return (0..=len).collect();
    }
    let differs = |a: usize, b: usize| ends[face[a]].kind() != ends[face[b]].kind();
    let middle =
        (0..len).max_by_key(|&place| (ends[face[place]].straightness, Reverse(place.abs_diff(len / 2)))).unwrap_or(0);
    let first_run = (0..len).find(|&place| differs(0, place)).unwrap_or(0);
    let last_run = (0..len).rfind(|&place| differs(len - 1, place)).map_or(len, |place| place + 1);
    vec![0, first_run, middle, middle + 1, last_run, len]
}
