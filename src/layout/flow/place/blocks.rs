//! Blocks: entries that share one x, such as a long edge's dummy vertices or the main path.

use super::auxiliary::AuxiliaryEdge;
use crate::layout::NONE;
use crate::layout::axes::{Hand, LeftRight, UpDown, Way};
use crate::layout::flow::proper::ProperLayering;
use crate::model::lists::Lists;

/// The least distance between two blocks.
#[derive(Clone, Copy)]
pub struct Separation {
    pub left: usize,
    pub right: usize,
    pub length: i64,
}

pub struct Blocks {
    /// Blocks are numbered from the top.
    pub of_entry: Vec<usize>,
    /// Without the two walls, which bound the drawing.
    pub count: usize,
    pub separations: Vec<Separation>,
    /// Between blocks.
    pub edges: Vec<AuxiliaryEdge>,
}

impl Blocks {
    /// `edges` are between entries.
    pub fn new(layering: &ProperLayering, edges: &[AuxiliaryEdge]) -> Self {
        let (mut of_entry, mut count) = (Vec::with_capacity(layering.entries().len()), 0);
        for above in vertical_segments(layering) {
            of_entry.push(above.map_or(count, |upper| of_entry[upper]));
            count += usize::from(above.is_none());
        }
        let edges = edges.iter().map(|edge| AuxiliaryEdge {
            upper: of_entry[edge.upper],
            lower: of_entry[edge.lower],
            ..*edge
        });
        let edges = edges.filter(|edge| edge.upper != edge.lower).collect();
        let mut blocks = Self { of_entry, count, separations: Vec::new(), edges };
        blocks.separate(layering);
        blocks
    }

    pub fn walls(&self) -> LeftRight<usize> {
        LeftRight::new(self.count, self.count + 1)
    }

    fn separate(&mut self, layering: &ProperLayering) {
        let (walls, separations) = (self.walls(), &mut self.separations);
        // The last separation after each block. Neighbouring blocks mostly stay neighbours for many rows.
        let mut latest = vec![NONE; self.count + 1];
        let mut add = |left: usize, right: usize, length: f64| match separations.get_mut(latest[left]) {
            Some(known) if known.right == right => known.length = known.length.max(length.ceil() as i64),
            _ => {
                latest[left] = separations.len();
                separations.push(Separation { left, right, length: length.ceil() as i64 });
            }
        };
        for (index, (entry, &block)) in layering.entries().iter().zip(&self.of_entry).enumerate() {
            if layering.beside(index, Hand::Left).is_none() {
                add(walls.left, block, entry.reach.left);
            }
            match layering.beside(index, Hand::Right) {
                Some(next) => add(block, self.of_entry[next], layering.separation(index)),
                None => add(block, walls.right, entry.reach.right),
            }
        }
    }

    /// For each block, its neighbours on one side and their least distance.
    fn neighbours(&self, hand: Hand) -> Lists<(usize, i64)> {
        let pairs = self.separations.iter().map(|apart| (LeftRight::new(apart.left, apart.right), apart.length));
        Lists::group(self.count + 2, pairs.map(|(blocks, length)| (blocks[hand.opposite()], (blocks[hand], length))))
    }

    /// The quick form of placement: midway between all blocks packed to the left and to the right.
    pub fn packed(&self) -> Vec<i64> {
        let after = self.neighbours(Hand::Right);
        let order = Lists::group(self.count + 2, self.separations.iter().map(|apart| (apart.left, apart.right)))
            .topological_order();
        let (mut from_left, mut from_right) = (vec![0; self.count + 2], vec![0; self.count + 2]);
        for &block in &order {
            for &(next, length) in &after[block] {
                from_left[next] = (from_left[block] + length).max(from_left[next]);
            }
        }
        for &block in order.iter().rev() {
            from_right[block] = after[block].iter().map(|&(next, length)| from_right[next] + length).max().unwrap_or(0);
        }
        from_left.into_iter().zip(from_right).map(|(left, right)| (left - right).div_euclid(2)).collect()
    }

    /// Moves single blocks to where their edges cost least. One between just two others lines up with one of them,
    /// which saves two bends.
    pub fn move_to_medians(&self, xs: &mut [i64]) {
        /// More sweeps help only the quick form, and little.
        const SWEEPS: [Way; 4] = [Way::Down, Way::Up, Way::Down, Way::Up];
        let neighbours = LeftRight::from_fn(|hand| self.neighbours(hand));
        let ends = self.edges.iter().flat_map(|edge| {
            [
                (edge.upper, (edge.lower, -edge.offset, LeftRight::new(edge.weight.right, edge.weight.left))),
                (edge.lower, (edge.upper, edge.offset, edge.weight)),
            ]
        });
        let (edges, mut goals) = (Lists::group(self.count, ends), Vec::new());
        for way in SWEEPS {
            let mut any_moved = false;
            for step in 0..self.count {
                let block = if way == Way::Down { step } else { self.count - 1 - step };
                goals.clear();
                goals.extend(edges[block].iter().map(|&(other, offset, weight)| (xs[other] + offset, weight)));
                let Some(LeftRight { left: low, right: high }) = weighted_medians(&mut goals) else { continue };
                let least =
                    neighbours.left[block].iter().map(|&(other, length)| xs[other] + length).fold(i64::MIN, i64::max);
                let most =
                    neighbours.right[block].iter().map(|&(other, length)| xs[other] - length).fold(i64::MAX, i64::min);
                let is_in_chain = matches!(edges[block], [(a, ..), (b, ..)] if (a < block) != (b < block));
                let in_line = [low, high].into_iter().filter(|x| is_in_chain && (least..=most).contains(x));
                let x = in_line
                    .min_by_key(|x| x.abs_diff(xs[block]))
                    .unwrap_or(xs[block])
                    .clamp(low, high)
                    .clamp(least, most);
                any_moved |= xs[block] != x;
                xs[block] = x;
            }
            if !any_moved {
                break;
            }
        }
    }
}

/// For each entry, the one above that it must be in line with. No two such segments cross, so the blocks have an order.
fn vertical_segments(layering: &ProperLayering) -> Vec<Option<usize>> {
    let entries = layering.entries();
    let (mut above, mut main_segments) = (vec![None; entries.len()], vec![None; layering.rows.len()]);
    for (arc, path) in layering.layered.arcs.iter().zip(layering.paths.iter()) {
        for (&upper, &lower) in path.iter().zip(&path[1..]) {
            if arc.main || entries[upper].is_dummy() && entries[lower].is_dummy() {
                above[lower] = Some(upper);
            }
            if arc.main {
                main_segments[entries[lower].row] = Some(UpDown::new(upper, lower));
            }
        }
    }
    for (row, main) in main_segments.into_iter().enumerate() {
        let mut reached = 0;
        for lower in layering.rows.range(row) {
            let Some(upper) = above[lower] else { continue };
            let crosses_main = main.is_some_and(|main| (upper < main.up) != (lower < main.down));
            if crosses_main || upper < reached {
                above[lower] = None;
            } else {
                reached = upper;
            }
        }
    }
    above
}

/// The ends of the range in which the cost of missing all `(x, weight)` is least.
fn weighted_medians(goals: &mut [(i64, LeftRight<i64>)]) -> Option<LeftRight<i64>> {
    goals.sort_unstable_by_key(|&(x, _)| x);
    // What a step to the right costs.
    let mut balance: i64 = -goals.iter().map(|&(_, weight)| weight.left).sum::<i64>();
    for (place, &(x, weight)) in goals.iter().enumerate() {
        balance += weight.left + weight.right;
        if balance >= 0 {
            return Some(LeftRight::new(x, if balance == 0 { goals[place + 1].0 } else { x }));
        }
    }
    None
}
