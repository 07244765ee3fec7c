//! Local search. A move reinserts one vertex, or a few neighbours, or turns a branch; it is kept unless it does harm.

use super::arrangement::{Arrangement, Order};
use super::branches::Brancher;
use super::insertion::{Inserter, Ties};
use super::ordering_graph::OrderingGraph;
use crate::geometry::axes::{LeftRight, UpDown, UpOrDown};
use crate::layout::flow::dominators::Dominators;
use crate::support::budget::Stop;
use crate::support::random::Random;

/// The most vertices that are lifted at once. More escapes deeper local optima, but succeeds less often.
const MOST_LIFTED: usize = 6;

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
        let (brancher, vertices) = (Brancher::new(dominators, graph.keys()), (0..graph.vertices).collect());
        Self { brancher, dominators, inserter: Inserter::default(), random, vertices, lifted: Vec::new() }
    }

    /// Improves each start in turn, beginning with the one that is loaded, and leaves the best order in `arrangement`.
    /// With `persist`, it gets more patient in each lap, and returns to the best order in between.
    pub fn explore(&mut self, arrangement: &mut Arrangement, starts: &[Order], persist: bool) -> Result<(), Stop> {
        let (mut best, mut returns_to_best, mut starts_used) = (arrangement.order.clone(), false, 0);
        for run in 1.. {
            let patience = if persist { 2 + run } else { 2 };
            let outcome = self.descend(arrangement).and_then(|()| self.wander(arrangement, patience));
            if arrangement.order.crossings <= best.crossings {
                best.clone_from(&arrangement.order);
            }
            returns_to_best = persist && !returns_to_best;
            starts_used += usize::from(!returns_to_best);
            let next = if returns_to_best { &best } else { &starts[starts_used % starts.len()] };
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
        self.vertices.sort_by_key(|&vertex| arrangement.order.levels[vertex]);
        (0..self.vertices.len()).try_for_each(|place| self.reinsert(arrangement, self.vertices[place], 1, Ties::Tidy))
    }

    fn crossed_vertex(&mut self, arrangement: &mut Arrangement) -> Result<Option<usize>, Stop> {
        arrangement.budget.spend(arrangement.gap_crossings.len() / 4)?;
        let picked = self.random.below(arrangement.order.crossings as usize) as u64;
        let (mut gap, mut before) = (0, 0);
        while before + arrangement.gap_crossings[gap] <= picked {
            before += arrangement.gap_crossings[gap];
            gap += 1;
        }
        let arc = arrangement.refresh(gap)?.crossed_arc(|count| self.random.below(count));
        Ok(arc.map(|arc| arrangement.graph.ends[arc as usize][self.random.way()]))
    }

    /// Lifts up to `size` connected vertices and puts them back one by one.
    fn reinsert(&mut self, arrangement: &mut Arrangement, vertex: usize, size: usize, ties: Ties) -> Result<(), Stop> {
        let (graph, Self { inserter, random, lifted, .. }) = (arrangement.graph, self);
        let neighbours = |vertex: usize, way: UpOrDown| {
            graph.arcs[way][vertex].iter().map(move |&arc| graph.ends[arc as usize][way])
        };
        arrangement.improve(|arrangement| {
            lifted.clear();
            lifted.push(vertex);
            arrangement.lift(vertex);
            for _ in 0..2 * (size - 1) {
                let mut around = neighbours(lifted[random.below(lifted.len())], random.way());
                let next = around.nth(random.below(around.len()));
                if let Some(next) = next.filter(|&next| arrangement.has_vertex[next] && lifted.len() < size) {
                    arrangement.lift(next);
                    lifted.push(next);
                }
            }
            while !lifted.is_empty() {
                random.shuffle(lifted);
                // One with no neighbour in place would land anywhere.
                let is_anchored = |&vertex: &usize| {
                    neighbours(vertex, UpOrDown::Up)
                        .chain(neighbours(vertex, UpOrDown::Down))
                        .any(|other| arrangement.has_vertex[other])
                };
                let next = lifted.swap_remove(lifted.iter().position(is_anchored).unwrap_or(0));
                inserter.insert(arrangement, next, ties, random)?;
            }
            Ok(())
        })
    }

    /// Exchanges or mirrors branches at a fork that leads to `vertex`.
    fn turn_branch(&mut self, arrangement: &mut Arrangement, mut vertex: usize) -> Result<(), Stop> {
        let (graph, way) = (arrangement.graph, self.random.way());
        let parents = &self.dominators[way].parents;
        while parents[vertex] < graph.vertices && (graph.arcs[way][vertex].len() < 2 || self.random.one_in(2)) {
            arrangement.budget.spend(2)?;
            vertex = parents[vertex];
        }
        let LeftRight { left: Some(left), right: Some(right) } =
            LeftRight::from_fn(|_| self.random.pick(&graph.arcs[way][vertex]))
        else {
            return Ok(());
        };
        let mirrored = LeftRight::from_fn(|_| self.random.one_in(2));
        arrangement.improve(|arrangement| match left == right {
            true => self.brancher.mirror(arrangement, way, vertex),
            false => self.brancher.exchange(arrangement, way, LeftRight { left, right }, mirrored),
        })
    }
}
