//! Moves of whole branches: exchanging two, or mirroring one. No sequence of single vertices' moves does that without
//! first making things worse.

use super::arrangement::Arrangement;
use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown, UpOrDown};
use crate::layout::flow::dominators::Dominators;
use crate::support::budget::Stop;

/// An empty range, which `covering` leaves out.
const NO_LEVELS: UpDown<usize> = UpDown { up: usize::MAX, down: 0 };

pub struct Brancher<'a> {
    dominators: &'a UpDown<Dominators>,
    /// For each key, which of the branches at hand it is in.
    marks: Vec<Option<LeftOrRight>>,
    marked: Vec<u32>,
    /// The first and last level of each of those branches.
    levels: LeftRight<UpDown<usize>>,
    moved: Vec<u32>,
}

fn covering(a: UpDown<usize>, b: UpDown<usize>) -> UpDown<usize> {
    UpDown::new(a.up.min(b.up), a.down.max(b.down))
}

impl<'a> Brancher<'a> {
    pub fn new(dominators: &'a UpDown<Dominators>, keys: usize) -> Self {
        Self {
            dominators,
            marks: vec![None; keys],
            marked: Vec::new(),
            levels: LeftRight::both(NO_LEVELS),
            moved: Vec::new(),
        }
    }

    /// Puts the branch of the left arc before that of the right one in every row, and mirrors those that `mirrored`
    /// names.
    pub fn exchange(
        &mut self,
        arrangement: &mut Arrangement,
        way: UpOrDown,
        arcs: LeftRight<u32>,
        mirrored: LeftRight<bool>,
    ) -> Result<(), Stop> {
        for side in LeftOrRight::BOTH {
            self.mark_branch(arrangement, way, arcs[side], side);
        }
        // Beyond the shorter branch there is nothing to exchange.
        let LeftRight { left, right } = self.levels;
        let mut levels = UpDown::new(left.up.max(right.up), left.down.min(right.down));
        for side in LeftOrRight::BOTH {
            if mirrored[side] {
                levels = covering(levels, self.levels[side]);
            }
        }
        self.rearrange(arrangement, levels, mirrored)
    }

    /// Mirrors all that a vertex dominates going `way`.
    pub fn mirror(&mut self, arrangement: &mut Arrangement, way: UpOrDown, vertex: usize) -> Result<(), Stop> {
        self.mark_region(arrangement, way, vertex, LeftOrRight::Left);
        self.rearrange(arrangement, self.levels.left, LeftRight::new(true, false))
    }

    /// An arc's branch is the arc and, if it is the only way to its end, all that the end dominates.
    fn mark_branch(&mut self, arrangement: &Arrangement, way: UpOrDown, arc: u32, side: LeftOrRight) {
        self.mark_dummies(arrangement, arc, side);
        let end = arrangement.graph.ends[arc as usize][way];
        if arrangement.graph.arcs[way.opposite()][end].len() == 1 {
            self.mark_region(arrangement, way, end, side);
        }
    }

    fn mark_region(&mut self, arrangement: &Arrangement, way: UpOrDown, top: usize, side: LeftOrRight) {
        for &vertex in self.dominators[way].region(top) {
            self.mark(vertex as u32, UpDown::both(arrangement.order.levels[vertex]), side);
            for &arc in &arrangement.graph.arcs[way][vertex] {
                self.mark_dummies(arrangement, arc, side);
            }
        }
    }

    fn mark_dummies(&mut self, arrangement: &Arrangement, arc: u32, side: LeftOrRight) {
        let levels = arrangement.levels_of(arc);
        if levels.down > levels.up + 1 {
            self.mark(arrangement.graph.key_of_arc(arc), UpDown::new(levels.up + 1, levels.down - 1), side);
        }
    }

    fn mark(&mut self, key: u32, levels: UpDown<usize>, side: LeftOrRight) {
        self.marks[key as usize] = Some(side);
        self.marked.push(key);
        self.levels[side] = covering(self.levels[side], levels);
    }

    /// In each row, refills the places of the marked items with the left branch and then the right one.
    fn rearrange(
        &mut self,
        arrangement: &mut Arrangement,
        levels: UpDown<usize>,
        mirrored: LeftRight<bool>,
    ) -> Result<(), Stop> {
        let mut work = 30 + 4 * self.marked.len();
        for level in levels.up..=levels.down {
            self.moved.clear();
            for side in LeftOrRight::BOTH {
                let first = self.moved.len();
                self.moved.extend(
                    arrangement.order.rows[level].iter().filter(|&&key| self.marks[key as usize] == Some(side)),
                );
                if mirrored[side] {
                    self.moved[first..].reverse();
                }
            }
            work += 10 + arrangement.order.rows[level].len();
            if self.moved.len() > 1 {
                let places = arrangement.row_mut(level).iter_mut().filter(|key| self.marks[**key as usize].is_some());
                for (place, &key) in places.zip(&self.moved) {
                    *place = key;
                }
            }
        }
        for key in self.marked.drain(..) {
            self.marks[key as usize] = None;
        }
        self.levels = LeftRight::both(NO_LEVELS);
        arrangement.budget.spend(work)
    }
}
