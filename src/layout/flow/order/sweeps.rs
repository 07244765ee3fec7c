//! Quick orders to start from: a depth-first search, improved by sorting each level by its neighbours' mean place.

use super::graph::OrderingGraph;
use crate::layout::flow::layered_graph::{DOWN, Rows, UP};
use crate::layout::random::Random;
use crate::model::budget::{Budget, Stop};

pub struct Sweeper<'a> {
    net: &'a OrderingGraph<'a>,
    pub levels: &'a [usize],
    level_count: usize,
    places: Vec<u32>,
    sorted: Vec<u64>,
    counts: Vec<u32>,
}

impl<'a> Sweeper<'a> {
    pub fn new(net: &'a OrderingGraph, levels: &'a [usize]) -> Self {
        let level_count = levels.iter().max().map_or(0, |lowest| lowest + 1);
        Self { net, levels, level_count, places: vec![0; net.ends.len()], sorted: Vec::new(), counts: Vec::new() }
    }

    /// The order of a depth-first search that goes `way`. Without `random`, it follows the request.
    pub fn search(&self, way: usize, mut random: Option<&mut Random>) -> Rows {
        let net = self.net;
        let mut rows = vec![Vec::new(); self.level_count];
        let mut seen = vec![false; net.vertices];
        let mut stack: Vec<u32> =
            (0..net.vertices as u32).rev().filter(|&vertex| net.strands[1 - way][vertex as usize].is_empty()).collect();
        let mut shuffled = 0;
        loop {
            if let Some(random) = &mut random {
                random.shuffle(&mut stack[shuffled..]);
            }
            let Some(key) = stack.pop() else { break };
            shuffled = stack.len();
            let mut vertex = key as usize;
            if let Some(strand) = vertex.checked_sub(net.vertices) {
                let [upper, lower] = net.ends[strand];
                rows[self.levels[upper] + 1..self.levels[lower]].iter_mut().for_each(|row| row.push(key));
                vertex = net.ends[strand][way];
            }
            if !std::mem::replace(&mut seen[vertex], true) {
                rows[self.levels[vertex]].push(vertex as u32);
                stack.extend(net.strands[way][vertex].iter().rev().map(|&strand| net.key_of_strand(strand)));
            }
        }
        rows.iter_mut().enumerate().for_each(|(level, row)| net.precedence.enforce(level, row));
        rows
    }

    /// Sorts each level by the one before it, going `way`.
    pub fn sweep(&mut self, rows: &mut Rows, way: usize, budget: &Budget) -> Result<(), Stop> {
        const FRACTION_BITS: u32 = 8;
        for step in 1..rows.len() {
            let (fixed, free) = if way == DOWN { (step - 1, step) } else { (rows.len() - step, rows.len() - step - 1) };
            self.net.locate(&rows[fixed], way, &mut self.places);
            self.sorted.clear();
            // An item with no neighbour there stays beside the one on its left.
            let (mut mean, mut work) = (0, 20);
            for (&key, place) in rows[free].iter().zip(0..) {
                let strands = &self.net.strands[1 - way][key as usize];
                let sum: u64 =
                    strands.iter().map(|&strand| u64::from(self.places[strand as usize]) << FRACTION_BITS).sum();
                mean = if strands.len() == 1 { sum } else { sum.checked_div(strands.len() as u64).unwrap_or(mean) };
                self.sorted.push(mean << 32 | place);
                work += 6 + 2 * strands.len();
            }
            self.sorted.sort_unstable();
            self.sorted.iter_mut().for_each(|entry| *entry = rows[free][*entry as u32 as usize].into());
            rows[free].iter_mut().zip(&self.sorted).for_each(|(key, &entry)| *key = entry as u32);
            self.net.precedence.enforce(free, &mut rows[free]);
            budget.spend(work)?;
        }
        Ok(())
    }

    pub fn crossings(&mut self, rows: &Rows, budget: &Budget) -> Result<u64, Stop> {
        let mut crossings = 0;
        for pair in rows.windows(2) {
            self.net.locate(&pair[1], UP, &mut self.places);
            // A Fenwick tree of the lower ends so far, from the right.
            self.counts.clear();
            self.counts.resize(pair[1].len(), 0);
            let (mut rightmost, mut work) = (0, 20);
            for &key in &pair[0] {
                let lowers =
                    self.net.strands[DOWN][key as usize].iter().map(|&strand| self.places[strand as usize] as usize);
                for lower in lowers.clone().filter(|&lower| lower < rightmost) {
                    let mut end = pair[1].len() - 1 - lower;
                    while end > 0 {
                        crossings += u64::from(self.counts[end - 1]);
                        end &= end - 1;
                    }
                }
                for lower in lowers {
                    let mut cell = pair[1].len() - 1 - lower;
                    while let Some(count) = self.counts.get_mut(cell) {
                        *count += 1;
                        cell |= cell + 1;
                    }
                    (rightmost, work) = (rightmost.max(lower), work + 8);
                }
            }
            budget.spend(work)?;
        }
        Ok(crossings)
    }
}
