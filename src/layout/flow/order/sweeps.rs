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
/// The first start, and then one each way, follow the request.
const UNSHUFFLED_STARTS: usize = 3;
/// Barycentres are fixed-point numbers with this many bits after the point.
const FRACTION_BITS: u32 = 8;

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
        for number in 0.. {
            if starts[0].crossings == 0 {
                break;
            }
            // The first start only sweeps down from the request's order, so it keeps the upper forks as they were
            // sent. The others search down and up in turn, and first sweep against their search.
            let way = if number == 0 || number % 2 == 1 { UpOrDown::Down } else { UpOrDown::Up };
            let first_sweep = if number == 0 { UpOrDown::Down } else { way.opposite() };
            let random = if number < UNSHUFFLED_STARTS { None } else { Some(&mut *random) };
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
        let arcs_back = &self.graph.arcs[way.opposite()];
        for step in 1..rows.len() {
            let fixed = if way == UpOrDown::Down { step - 1 } else { rows.len() - step };
            let free = way.beyond(fixed, 1);
            self.graph.locate(&rows[fixed], way, &mut self.places);
            self.sorted.clear();
            // An item with no neighbour there stays beside the one on its left.
            let mut barycentre = 0;
            let mut work = 20;
            for (&key, place) in rows[free].iter().zip(0..) {
                let arcs = &arcs_back[key as usize];
                let sum: u64 = arcs.iter().map(|&arc| u64::from(self.places[arc as usize]) << FRACTION_BITS).sum();
                barycentre = match arcs.len() {
                    0 => barycentre,
                    // Most items are dummy vertices, and this spares them a division.
                    1 => sum,
                    count => sum / count as u64,
                };
                // One integer sorts much faster than a pair.
                self.sorted.push(barycentre << 32 | place);
                work += 6 + 2 * arcs.len();
            }
            self.sorted.sort_unstable();
            for entry in &mut self.sorted {
                let old_place = *entry as u32;
                *entry = rows[free][old_place as usize].into();
            }
            for (key, &sorted_key) in rows[free].iter_mut().zip(&self.sorted) {
                *key = sorted_key as u32;
            }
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
            let mut rightmost = 0;
            let mut work = 20;
            for run in upper.iter().flat_map(|&key| self.graph.runs(key, UpOrDown::Down)) {
                let ends = run.iter().map(|&arc| self.places[arc as usize] as usize);
                for end in ends.clone().filter(|&end| end < rightmost) {
                    crossings += self.lower_ends.before(places - 1 - end) as u64;
                }
                for end in ends {
                    self.lower_ends.add(places - 1 - end, 1);
                    rightmost = rightmost.max(end);
                    work += 8;
                }
            }
            budget.spend(work)?;
        }
        Ok(crossings)
    }
}
