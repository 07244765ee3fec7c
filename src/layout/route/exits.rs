//! The ways on from a slot at a vertex, and how many routes each of them crosses there.

use super::mesh::opposite;
use super::tracks::{Tracks, is_listed_clockwise};

/// At a vertex with more segments than this, slots are not compared, and a route stays on the outside.
pub const CROWD: usize = 96;

/// A slot on an arm by which a route can leave a vertex.
#[derive(Clone, Copy)]
pub struct Exit {
    pub arm: usize,
    pub slot: u32,
    pub crossings: u32,
}

/// What a walk round a vertex knows of an edge.
#[derive(Clone, Copy, Default)]
struct EdgeMark {
    /// The last walk that met it. The other fields hold only for that.
    walk: u32,
    /// A bit for each arm that it is on.
    arms: u8,
    /// The walk has passed one of its two arms, so it lies between the entry and any exit here.
    is_open: bool,
}

/// It keeps its tables from one vertex to the next.
pub struct ExitFinder {
    /// The answer.
    pub exits: Vec<Exit>,
    marks: Vec<EdgeMark>,
    walk: u32,
}

impl ExitFinder {
    pub fn new(edges: usize) -> Self {
        Self { exits: Vec::new(), marks: vec![EdgeMark::default(); edges], walk: 0 }
    }

    /// Finds the exits for a route that reaches `vertex` by a slot on the arm `entry`, in a clockwise walk from there.
    #[inline]
    pub fn find(&mut self, tracks: &Tracks, vertex: u32, entry: usize, entry_slot: usize) {
        self.exits.clear();
        let lists =
            if tracks.is_unused(vertex) { [&[][..]; 4] } else { [0, 1, 2, 3].map(|arm| tracks.on(vertex, arm)) };
        let count: usize = lists.iter().map(|list| list.len()).sum();
        if count == 0 || count > CROWD {
            self.exits.extend((1..4).map(|turn| Exit { arm: (entry + turn) % 4, slot: 0, crossings: 0 }));
            return;
        }
        self.mark_arms(tracks, lists);

        let straight_on = 1 << entry | 1 << opposite(entry);
        // The open edges, and those of them that go straight on.
        let mut open = 0_i32;
        let mut parallel = 0_i32;
        for turn in 0..4 {
            let arm = (entry + turn) % 4;
            let list = lists[arm];
            // This maps clockwise places to slots, and slots to clockwise places.
            let clockwise = |place: usize| if is_listed_clockwise(arm) { place } else { list.len() - place };
            let first = if arm == entry { clockwise(entry_slot) } else { 0 };
            for place in first..=list.len() {
                let slot = clockwise(place);
                // Routes that run side by side cannot change places without a bend.
                if arm != entry && (arm != opposite(entry) || parallel == 0) {
                    self.exits.push(Exit { arm, slot: slot as u32, crossings: open as u32 });
                }
                if place == list.len() {
                    break;
                }
                let passed = list[if is_listed_clockwise(arm) { slot } else { slot - 1 }];
                let mark = &mut self.marks[tracks.segments[passed as usize].edge as usize];
                if mark.arms.count_ones() >= 2 {
                    let change = if mark.is_open { -1 } else { 1 };
                    mark.is_open = !mark.is_open;
                    open += change;
                    if mark.arms == straight_on {
                        parallel += change;
                    }
                }
            }
        }
    }

    /// Begins a walk round the vertex whose arms have these lists.
    #[inline]
    fn mark_arms(&mut self, tracks: &Tracks, lists: [&[u32]; 4]) {
        self.walk += 1;
        for (arm, list) in lists.into_iter().enumerate() {
            for &segment in list {
                let mark = &mut self.marks[tracks.segments[segment as usize].edge as usize];
                if mark.walk != self.walk {
                    *mark = EdgeMark { walk: self.walk, arms: 0, is_open: false };
                }
                mark.arms |= 1 << arm;
            }
        }
    }
}
