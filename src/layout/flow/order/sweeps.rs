//! Quick orders to start from: a depth-first search, improved by sorting each level by the barycentres of its items'
//! neighbours (Sugiyama and others, 1981). Crossings are counted as by Barth, Jünger and Mutzel (2002).

use super::arrangement::Order;
use super::ordering_graph::OrderingGraph;
use crate::geometry::axes::UpOrDown;
use crate::layout::flow::layered_graph::Rows;
use crate::support::budget::{Budget, Stop};
use crate::support::fenwick::{FenwickTree, Sum};
use crate::support::random::Random;

/// The best starts are kept. More let a long search escape a poor one, and cost memory.
const STARTS_KEPT: usize = 8;
/// A start is given up after this many sweeps that gain nothing. More polish each start, and leave time for fewer.
const FRUITLESS_SWEEPS: usize = 2;

pub struct Sweeper<'a> {
    graph: &'a OrderingGraph<'a>,
    levels: &'a [usize],
    places: Vec<u32>,
    sorted: Vec<u64>,
    lower_ends: FenwickTree<Sum>,
}

impl<'a> Sweeper<'a> {
    pub fn new(graph: &'a OrderingGraph, levels: &'a [usize]) -> Self {
        Self { graph, levels, places: vec![0; graph.ends.len()], sorted: Vec::new(), lower_ends: FenwickTree::sums(0) }
    }

    /// Adds orders until the budget ends or one has no crossing, and keeps the best few, the best first.
    pub fn add_starts(&mut self, starts: &mut Vec<Order>, random: &mut Random, budget: &Budget) -> Result<(), Stop> {
        // The first start only sweeps down from the request's order, so it keeps the upper forks as they were sent.
        let first = [(UpOrDown::Down, UpOrDown::Down)];
        let others = [(UpOrDown::Down, UpOrDown::Up), (UpOrDown::Up, UpOrDown::Down)].into_iter().cycle();
        for (number, (way, first_sweep)) in first.into_iter().chain(others).enumerate() {
            if starts[0].crossings == 0 {
                break;
            }
            // The first search each way follows the request.
            let random = (number > UpOrDown::BOTH.len()).then_some(&mut *random);
            let rows = self.graph.depth_first_rows(self.levels, way, self.graph.starts(way), random);
            budget.spend(4 * rows.iter().map(Vec::len).sum::<usize>())?;
            let mut best = Order { rows: Vec::new(), levels: self.levels.to_vec(), crossings: u64::MAX };
            let outcome = self.sweep_to_and_fro(rows, first_sweep, &mut best, budget);
            if !best.rows.is_empty() {
                starts.insert(starts.partition_point(|start| start.crossings <= best.crossings), best);
                starts.truncate(STARTS_KEPT);
            }
            outcome?;
        }
        Ok(())
    }

    fn sweep_to_and_fro(
        &mut self,
        mut rows: Rows,
        mut way: UpOrDown,
        best: &mut Order,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let mut fruitless = 0;
        while best.crossings > 0 && fruitless < FRUITLESS_SWEEPS {
            self.sweep(&mut rows, way, budget)?;
            let crossings = self.crossings(&rows, budget)?;
            if crossings < best.crossings {
                best.crossings = crossings;
                best.rows.clone_from(&rows);
            } else {
                fruitless += 1;
            }
            way = way.opposite();
        }
        Ok(())
    }

    /// Sorts each level by the one before it, going `way`.
    fn sweep(&mut self, rows: &mut Rows, way: UpOrDown, budget: &Budget) -> Result<(), Stop> {
        const FRACTION_BITS: u32 = 8;
        let arcs_back = &self.graph.arcs[way.opposite()];
        for step in 1..rows.len() {
            let fixed = if way == UpOrDown::Down { step - 1 } else { rows.len() - step };
            let free = way.beyond(fixed, 1);
            self.graph.locate(&rows[fixed], way, &mut self.places);
            self.sorted.clear();
            // An item with no neighbour there stays beside the one on its left.
            let (mut barycentre, mut work) = (0, 20);
            for (&key, place) in rows[free].iter().zip(0..) {
                let arcs = &arcs_back[key as usize];
                let sum: u64 = arcs.iter().map(|&arc| u64::from(self.places[arc as usize]) << FRACTION_BITS).sum();
                barycentre =
                    if arcs.len() == 1 { sum } else { sum.checked_div(arcs.len() as u64).unwrap_or(barycentre) };
                // One integer sorts much faster than a pair.
                self.sorted.push(barycentre << 32 | place);
                work += 6 + 2 * arcs.len();
            }
            self.sorted.sort_unstable();
            self.sorted.iter_mut().for_each(|entry| *entry = rows[free][*entry as u32 as usize].into());
            rows[free].iter_mut().zip(&self.sorted).for_each(|(key, &entry)| *key = entry as u32);
            self.graph.constraints.enforce(free, &mut rows[free]);
            budget.spend(work)?;
        }
        Ok(())
    }

    pub fn crossings(&mut self, rows: &Rows, budget: &Budget) -> Result<u64, Stop> {
        let mut crossings = 0;
        for (upper, lower) in rows.iter().zip(rows.iter().skip(1)) {
            let places = self.graph.locate(lower, UpOrDown::Up, &mut self.places);
            // The lower ends so far are counted from the right.
            self.lower_ends.reset(places);
            let (mut rightmost, mut work) = (0, 20);
            for run in upper.iter().flat_map(|&key| self.graph.runs(key, UpOrDown::Down)) {
                let ends = run.iter().map(|&arc| self.places[arc as usize] as usize);
                for end in ends.clone().filter(|&end| end < rightmost) {
                    crossings += self.lower_ends.before(places - 1 - end) as u64;
                }
                for end in ends {
                    self.lower_ends.add(places - 1 - end, 1);
                    (rightmost, work) = (rightmost.max(end), work + 8);
                }
            }
            budget.spend(work)?;
        }
        Ok(crossings)
    }
}
