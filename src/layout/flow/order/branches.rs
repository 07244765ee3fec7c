//! Moves of whole branches: exchanging two, or mirroring one. No sequence of single vertices' moves does that without
//! first making things worse.

use super::arrangement::Arrangement;
use crate::layout::flow::dominators::Dominators;
use crate::layout::flow::layered_graph::DOWN;
use crate::model::budget::Stop;

pub struct Brancher<'a> {
    dominators: &'a [Dominators; 2],
    /// For each key, which of the branches at hand it is in, or 0.
    marks: Vec<u8>,
    marked: Vec<u32>,
    /// The first and last level with a mark.
    levels: [usize; 2],
    moved: Vec<u32>,
}

impl<'a> Brancher<'a> {
    pub fn new(dominators: &'a [Dominators; 2], keys: usize) -> Self {
        Self { dominators, marks: vec![0; keys], marked: Vec::new(), levels: [usize::MAX, 0], moved: Vec::new() }
    }

    /// Puts the branch of `left` before that of `right` in every row, and mirrors the ones that `mirrored` names.
    pub fn exchange(
        &mut self,
        arrangement: &mut Arrangement,
        way: usize,
        [left, right]: [u32; 2],
        mirrored: [bool; 2],
    ) -> Result<(), Stop> {
        self.mark_strand(arrangement, way, left, 1);
        let first = std::mem::replace(&mut self.levels, [usize::MAX, 0]);
        self.mark_strand(arrangement, way, right, 2);
        // Beyond the shorter branch there is nothing to exchange.
        let lengths = [first, self.levels];
        let reach = |pick: fn(usize, usize) -> usize, end: usize| pick(lengths[0][end], lengths[1][end]);
        self.levels = [reach(usize::max, 0), reach(usize::min, 1)];
        for (levels, _) in lengths.into_iter().zip(mirrored).filter(|&(_, mirrored)| mirrored) {
            self.levels = [self.levels[0].min(levels[0]), self.levels[1].max(levels[1])];
        }
        self.rearrange(arrangement, mirrored)
    }

    /// Mirrors all that a vertex dominates going `way`.
    pub fn mirror(&mut self, arrangement: &mut Arrangement, way: usize, vertex: usize) -> Result<(), Stop> {
        self.mark_region(arrangement, way, vertex, 1);
        self.rearrange(arrangement, [true, false])
    }

    /// A strand's branch is the strand and, if it is the only way to its end, all that the end dominates.
    fn mark_strand(&mut self, arrangement: &Arrangement, way: usize, strand: u32, mark: u8) {
        self.mark_passes(arrangement, strand, mark);
        let end = arrangement.net.ends[strand as usize][way];
        if arrangement.net.strands[1 - way][end].len() == 1 {
            self.mark_region(arrangement, way, end, mark);
        }
    }

    fn mark_region(&mut self, arrangement: &Arrangement, way: usize, top: usize, mark: u8) {
        for &vertex in self.dominators[way].region(top) {
            let level = arrangement.order.levels[vertex];
            self.mark(vertex as u32, [level, level], mark);
            arrangement.net.strands[way][vertex].iter().for_each(|&strand| self.mark_passes(arrangement, strand, mark));
        }
    }

    fn mark_passes(&mut self, arrangement: &Arrangement, strand: u32, mark: u8) {
        let levels = arrangement.net.ends[strand as usize].map(|end| arrangement.order.levels[end]);
        if levels[DOWN] > levels[0] + 1 {
            self.mark(arrangement.net.key_of_strand(strand), [levels[0] + 1, levels[DOWN] - 1], mark);
        }
    }

    fn mark(&mut self, key: u32, [top, bottom]: [usize; 2], mark: u8) {
        self.marks[key as usize] = mark;
        self.marked.push(key);
        self.levels = [self.levels[0].min(top), self.levels[1].max(bottom)];
    }

    /// In each row, refills the places of the marked items with the first branch and then the second.
    fn rearrange(&mut self, arrangement: &mut Arrangement, mirrored: [bool; 2]) -> Result<(), Stop> {
        let [top, bottom] = std::mem::replace(&mut self.levels, [usize::MAX, 0]);
        let mut work = 30 + 4 * self.marked.len();
        for level in top..=bottom {
            self.moved.clear();
            for (mark, mirrored) in [1, 2].into_iter().zip(mirrored) {
                let first = self.moved.len();
                self.moved
                    .extend(arrangement.order.rows[level].iter().filter(|&&key| self.marks[key as usize] == mark));
                if mirrored {
                    self.moved[first..].reverse();
                }
            }
            work += 10 + arrangement.order.rows[level].len();
            if self.moved.len() > 1 {
                let places = arrangement.row_mut(level).iter_mut().filter(|key| self.marks[**key as usize] != 0);
                places.zip(&self.moved).for_each(|(place, &key)| *place = key);
            }
        }
        self.marked.drain(..).for_each(|key| self.marks[key as usize] = 0);
        arrangement.budget.spend(work)
    }
}
