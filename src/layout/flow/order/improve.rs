//! Local search. A move reinserts one vertex, or a few neighbours, or turns a branch; it is kept unless it does harm.

use super::arrangement::{Arrangement, Order};
use super::branches::Brancher;
use super::insertion::{Inserter, Ties};
use super::ordering_graph::OrderingGraph;
use crate::geometry::axes::{LeftRight, UpDown, UpOrDown};
use crate::layout::flow::dominators::Dominators;
use crate::support::budget::Stop;
use crate::support::random::Random;
use crate::support::sort::SharedSort;

/// The most vertices that are lifted at once. More escapes deeper local optima, but succeeds less often.
const MOST_LIFTED: usize = 6;
/// A descent ends with a round that leaves this many per cent of the crossings. Wandering does better from there.
const STALLED_PERCENT: u64 = 97;
/// How long wandering goes on without a gain, in moves for each vertex.
const PATIENCE: usize = 2;
/// One move in so many starts at any vertex, since what causes a crossing may be far from it.
const UNAIMED_MOVES: usize = 5;

pub struct Improver<'a> {
    pub brancher: Brancher<'a>,
    dominators: &'a UpDown<Dominators>,
    inserter: Inserter,
    random: Random,
    vertices: Vec<usize>,
    lifted: Vec<usize>,
}

impl<'a> Improver<'a> {
    pub fn new(graph: &OrderingGraph, dominators: &'a UpDown<Dominators>, random: Random) -> Self {
        let brancher = Brancher::new(dominators, graph.keys());
        let vertices = (0..graph.vertices).collect();
        Self { brancher, dominators, inserter: Inserter::default(), random, vertices, lifted: Vec::new() }
    }

    /// Improves each start in turn, beginning with the one that is loaded, and leaves the best order in `arrangement`.
    /// With `persist`, it gets more patient in each lap, and returns to the best order in between.
    pub fn explore(&mut self, arrangement: &mut Arrangement, starts: &[Order], persist: bool) -> Result<(), Stop> {
        let mut best = arrangement.order.clone();
        let mut returns_to_best = false;
        let mut starts_used = 0;
        for run in 1.. {
            let patience = if persist { PATIENCE + run } else { PATIENCE };
            let outcome = self.descend(arrangement).and_then(|()| self.wander(arrangement, patience));
            if arrangement.order.crossings <= best.crossings {
                best.clone_from(&arrangement.order);
            }
            returns_to_best = persist && !returns_to_best;
            starts_used += usize::from(!returns_to_best);
            let next = if returns_to_best { &best } else { &starts[starts_used % starts.len()] };
            if best.crossings == 0 || outcome.is_err() || arrangement.load(next).is_err() {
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
            if arrangement.order.crossings * 100 >= before * STALLED_PERCENT {
                return Ok(());
            }
        }
    }

    /// Makes random moves, mostly near crossings, until `patience` times as many as there are vertices gain nothing.
    pub fn wander(&mut self, arrangement: &mut Arrangement, patience: usize) -> Result<(), Stop> {
        let mut fruitless = 0;
        while arrangement.order.crossings > 0 && fruitless < patience * self.vertices.len() {
            let before = arrangement.order.crossings;
            let crossed = if self.random.one_in(UNAIMED_MOVES) { None } else { self.crossed_vertex(arrangement)? };
            let vertex = crossed.unwrap_or_else(|| self.random.below(self.vertices.len()));
            // Of five moves, one turns a branch, two lift one vertex, and two lift several.
            match self.random.below(5) {
                0 => self.turn_branch(arrangement, vertex)?,
                1 | 2 => self.reinsert(arrangement, vertex, 1, Ties::Random)?,
                _ => {
                    let size = 2 + self.random.below(MOST_LIFTED - 1);
                    self.reinsert(arrangement, vertex, size, Ties::Random)?;
                }
            }
            fruitless = if arrangement.order.crossings < before { 0 } else { fruitless + 1 };
        }
        Ok(())
    }

    /// Undoes the random drift among equally good places: each vertex goes near its neighbours, and high up.
    pub fn gather_near_neighbours(&mut self, arrangement: &mut Arrangement) -> Result<(), Stop> {
        self.vertices.shared_sort_by_key(|&vertex| arrangement.order.levels[vertex]);
        for place in 0..self.vertices.len() {
            self.reinsert(arrangement, self.vertices[place], 1, Ties::Tidy)?;
        }
        Ok(())
    }

    /// An end of an arc at a random crossing.
    fn crossed_vertex(&mut self, arrangement: &mut Arrangement) -> Result<Option<usize>, Stop> {
        arrangement.budget.spend(arrangement.gap_crossings.len() / 4)?;
        let picked = self.random.below(arrangement.order.crossings as usize) as u64;
        let mut gap = 0;
        let mut before = 0;
        while before + arrangement.gap_crossings[gap] <= picked {
            before += arrangement.gap_crossings[gap];
            gap += 1;
        }
        let arc = arrangement.refresh(gap)?.crossed_arc(|count| self.random.below(count));
        Ok(arc.map(|arc| arrangement.graph.ends[arc as usize][self.random.way()]))
    }

    /// Lifts up to `size` connected vertices and puts them back one by one.
    fn reinsert(&mut self, arrangement: &mut Arrangement, vertex: usize, size: usize, ties: Ties) -> Result<(), Stop> {
        arrangement.improve(|arrangement| {
            self.lift_around(arrangement, vertex, size);
            self.insert_lifted(arrangement, ties)
        })
    }

    fn lift_around(&mut self, arrangement: &mut Arrangement, vertex: usize, size: usize) {
        let graph = arrangement.graph;
        self.lifted.clear();
        self.lifted.push(vertex);
        arrangement.lift(vertex);
        // About half of the tries find no neighbour that is still in the rows.
        for _ in 0..2 * (size - 1) {
            let from = self.lifted[self.random.below(self.lifted.len())];
            let mut neighbours = graph.neighbours(from, self.random.way());
            if let Some(next) = neighbours.nth(self.random.below(neighbours.len()))
                && arrangement.has_vertex[next]
                && self.lifted.len() < size
            {
                arrangement.lift(next);
                self.lifted.push(next);
            }
        }
    }

    fn insert_lifted(&mut self, arrangement: &mut Arrangement, ties: Ties) -> Result<(), Stop> {
        let graph = arrangement.graph;
        while !self.lifted.is_empty() {
            self.random.shuffle(&mut self.lifted);
            // One with no neighbour in place would land anywhere.
            let is_anchored = |&vertex: &usize| {
                let mut neighbours =
                    graph.neighbours(vertex, UpOrDown::Up).chain(graph.neighbours(vertex, UpOrDown::Down));
                neighbours.any(|other| arrangement.has_vertex[other])
            };
            let anchored = self.lifted.iter().position(is_anchored);
            let next = self.lifted.swap_remove(anchored.unwrap_or(0));
            self.inserter.insert(arrangement, next, ties, &mut self.random)?;
        }
        Ok(())
    }

    /// Exchanges or mirrors branches at a fork that leads to `vertex`.
    fn turn_branch(&mut self, arrangement: &mut Arrangement, mut vertex: usize) -> Result<(), Stop> {
        let graph = arrangement.graph;
        let way = self.random.way();
        let parents = &self.dominators[way].parents;
        while parents[vertex] < graph.vertices && (graph.arcs[way][vertex].len() < 2 || self.random.one_in(2)) {
            arrangement.budget.spend(2)?;
            vertex = parents[vertex];
        }
        let arcs = LeftRight::from_fn(|_| self.random.pick(&graph.arcs[way][vertex]));
        let (Some(left), Some(right)) = (arcs.left, arcs.right) else { return Ok(()) };
        let mirrored = LeftRight::from_fn(|_| self.random.one_in(2));
        if left == right {
            arrangement.improve(|arrangement| self.brancher.mirror(arrangement, way, vertex))
        } else {
            arrangement
                .improve(|arrangement| self.brancher.exchange(arrangement, way, LeftRight { left, right }, mirrored))
        }
    }
}
