//! Local search. A move reinserts one vertex, or a few neighbours, or turns a branch; it is kept unless it does harm.

use super::arrangement::{Arrangement, Order};
use super::branches::Brancher;
use super::graph::OrderingGraph;
use super::insertion::{Inserter, Ties};
use crate::layout::flow::dominators::Dominators;
use crate::layout::flow::layered_graph::{DOWN, UP};
use crate::layout::random::Random;
use crate::model::budget::Stop;

/// The most vertices that are lifted at once.
const LARGEST_GROUP: usize = 6;

pub struct Improver<'a> {
    pub brancher: Brancher<'a>,
    dominators: &'a [Dominators; 2],
    inserter: Inserter,
    random: Random,
    vertices: Vec<usize>,
    group: Vec<usize>,
}

impl<'a> Improver<'a> {
    pub fn new(net: &OrderingGraph, dominators: &'a [Dominators; 2], random: Random) -> Self {
        let (brancher, vertices) = (Brancher::new(dominators, net.keys()), (0..net.vertices).collect());
        Self { brancher, dominators, inserter: Inserter::default(), random, vertices, group: Vec::new() }
    }

    /// Improves each start in turn, beginning with the one that is loaded, and leaves the best order in `arrangement`.
    /// With `persist`, it gets more patient in each lap, and returns to the best order in between.
    pub fn explore(&mut self, arrangement: &mut Arrangement, starts: &[Order], persist: bool) -> Result<(), Stop> {
        let mut best = arrangement.order.clone();
        for run in 1.. {
            let patience = if persist { 2 + run } else { 2 };
            let outcome = self.descend(arrangement).and_then(|()| self.wander(arrangement, patience));
            if arrangement.order.crossings <= best.crossings {
                best.clone_from(&arrangement.order);
            }
            let next = if persist && run % 2 == 1 {
                &best
            } else {
                &starts[if persist { run / 2 } else { run } % starts.len()]
            };
            if best.crossings == 0 || outcome.and_then(|()| arrangement.load(next)).is_err() {
                break;
            }
        }
        arrangement.order = best;
        Ok(())
    }

    /// Reinserts every vertex, for as long as a round gains a few per cent.
    pub fn descend(&mut self, arrangement: &mut Arrangement) -> Result<(), Stop> {
        loop {
            let before = arrangement.order.crossings;
            self.random.shuffle(&mut self.vertices);
            // Vertices beside a gap with crossings come first, in case the allowance ends within the round.
            self.vertices.sort_by_cached_key(|&vertex| !arrangement.is_near_crossing(vertex));
            for place in 0..self.vertices.len() {
                if arrangement.order.crossings == 0 {
                    return Ok(());
                }
                self.reinsert(arrangement, self.vertices[place], 1, Ties::Random)?;
            }
            if arrangement.order.crossings * 100 >= before * 97 {
                return Ok(());
            }
        }
    }

    /// Makes random moves, mostly near crossings, until `patience` times as many as there are vertices gain nothing.
    pub fn wander(&mut self, arrangement: &mut Arrangement, patience: usize) -> Result<(), Stop> {
        let mut fruitless = 0;
        while arrangement.order.crossings > 0 && fruitless < patience * self.vertices.len() {
            let before = arrangement.order.crossings;
            let crossed = if self.random.one_in(5) { None } else { self.crossed_vertex(arrangement)? };
            let vertex = crossed.unwrap_or_else(|| self.random.below(self.vertices.len()));
            match self.random.below(5) {
                0 => self.turn_branch(arrangement, vertex)?,
                1 | 2 => self.reinsert(arrangement, vertex, 1, Ties::Random)?,
                _ => {
                    let size = 2 + self.random.below(LARGEST_GROUP - 1);
                    self.reinsert(arrangement, vertex, size, Ties::Random)?;
                }
            }
            fruitless = if arrangement.order.crossings < before { 0 } else { fruitless + 1 };
        }
        Ok(())
    }

    /// Undoes the random drift among equally good places: each vertex goes near its neighbours, and high up.
    pub fn settle(&mut self, arrangement: &mut Arrangement) -> Result<(), Stop> {
        self.vertices.sort_by_key(|&vertex| arrangement.order.levels[vertex]);
        (0..self.vertices.len()).try_for_each(|place| self.reinsert(arrangement, self.vertices[place], 1, Ties::Tidy))
    }

    fn crossed_vertex(&mut self, arrangement: &mut Arrangement) -> Result<Option<usize>, Stop> {
        arrangement.budget.spend(arrangement.gap_crossings.len() / 4)?;
        let mut skipped = self.random.below(arrangement.order.crossings as usize) as u64;
        let is_picked = |&crossings: &u64| skipped.checked_sub(crossings).map(|rest| skipped = rest).is_none();
        let Some(gap) = arrangement.gap_crossings.iter().position(is_picked) else { return Ok(None) };
        let strand = arrangement.refresh(gap)?.crossed_strand(|count| self.random.below(count));
        Ok(strand.map(|strand| arrangement.net.ends[strand as usize][self.random.below(2)]))
    }

    /// Lifts up to `size` connected vertices and puts them back one by one.
    fn reinsert(&mut self, arrangement: &mut Arrangement, vertex: usize, size: usize, ties: Ties) -> Result<(), Stop> {
        let (net, Self { inserter, random, group, .. }) = (arrangement.net, self);
        let neighbours = |vertex: usize, way: usize| {
            net.strands[way][vertex].iter().map(move |&strand| net.ends[strand as usize][way])
        };
        arrangement.improve(|arrangement| {
            group.clear();
            group.push(vertex);
            arrangement.lift(vertex);
            for _ in 0..2 * (size - 1) {
                let mut around = neighbours(group[random.below(group.len())], random.below(2));
                let next = around.nth(random.below(around.len()));
                if let Some(next) = next.filter(|&next| arrangement.has_vertex[next] && group.len() < size) {
                    arrangement.lift(next);
                    group.push(next);
                }
            }
            while !group.is_empty() {
                random.shuffle(group);
                // One with no neighbour in place would land anywhere.
                let is_anchored = |&vertex: &usize| {
                    neighbours(vertex, UP).chain(neighbours(vertex, DOWN)).any(|other| arrangement.has_vertex[other])
                };
                let next = group.swap_remove(group.iter().position(is_anchored).unwrap_or(0));
                inserter.insert(arrangement, next, ties, random)?;
            }
            Ok(())
        })
    }

    /// Exchanges or mirrors branches at a fork that leads to `vertex`.
    fn turn_branch(&mut self, arrangement: &mut Arrangement, mut vertex: usize) -> Result<(), Stop> {
        let (net, way) = (arrangement.net, self.random.below(2));
        let parents = &self.dominators[way].parents;
        while parents[vertex] < net.vertices && (net.strands[way][vertex].len() < 2 || self.random.one_in(2)) {
            arrangement.budget.spend(2)?;
            vertex = parents[vertex];
        }
        let [Some(left), Some(right)] = [(); 2].map(|()| self.random.pick(&net.strands[way][vertex])) else {
            return Ok(());
        };
        let mirrored = [(); 2].map(|()| self.random.one_in(2));
        arrangement.improve(|arrangement| match left == right {
            true => self.brancher.mirror(arrangement, way, vertex),
            false => self.brancher.exchange(arrangement, way, [left, right], mirrored),
        })
    }
}
