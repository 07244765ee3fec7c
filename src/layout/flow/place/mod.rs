//! Gives each slot its x: edges as short and upright as the order allows, in little width.
//!
//! Guarantees: slots keep their separation, and the main path is one vertical line. A long edge is vertical between
//! its first and last gap, except where it crosses the main path or another long edge.

pub mod auxiliary;

use auxiliary::{AuxiliaryEdge, HOP};

use super::layered_graph::{Item, LayeredGraph};
use super::network_simplex::NetworkSimplex;
use super::proper::ProperLayering;
use crate::layout::NONE;
use crate::model::budget::Budget;
use crate::model::lists::Lists;

/// Slots that share one x, and what binds them.
struct Blocks {
    of_slot: Vec<usize>,
    count: usize,
    /// Left block, right block, least distance. The walls are blocks `count` and `count + 1`.
    separations: Vec<(usize, usize, i64)>,
    pulls: Vec<AuxiliaryEdge>,
}

pub fn place(
    strands: &LayeredGraph,
    ladder: &ProperLayering,
    pulls: &[AuxiliaryEdge],
    narrow: bool,
    budget: &Budget,
) -> Vec<f64> {
    let blocks = Blocks::new(strands, ladder, pulls);
    let [left, right] = [blocks.count, blocks.count + 1];
    let mut tension = NetworkSimplex::new(blocks.count + 2);
    blocks.separations.iter().for_each(|&(before, after, length)| tension.separate(before, after, length));
    blocks.pulls.iter().for_each(|pull| tension.align(pull.upper, pull.lower, pull.offset, pull.weight));
    let width_cost = HOP * if narrow { 4 * blocks.pulls.len() as i64 + 1 } else { 1 + ladder.rows.len() as i64 / 4 };
    tension.shorten(left, right, width_cost);
    let mut xs = match tension.solve(budget) {
        Some(optimum) => optimum.centred(left, right),
        None => blocks.packed(),
    };
    blocks.settle(&mut xs);
    blocks.of_slot.iter().map(|&block| (xs[block] - xs[left]) as f64).collect()
}

impl Blocks {
    fn new(strands: &LayeredGraph, ladder: &ProperLayering, pulls: &[AuxiliaryEdge]) -> Self {
        let slots = ladder.slots();
        let above = upright_hops(strands, ladder);
        let (mut of_slot, mut count) = (Vec::with_capacity(slots.len()), 0);
        for &upper in &above {
            of_slot.push(if upper == NONE { count } else { of_slot[upper] });
            count += usize::from(upper == NONE);
        }

        let mut separations = Vec::new();
        // The last separation after each block. Neighbouring blocks mostly stay neighbours for many rows.
        let mut latest = vec![NONE; count + 1];
        for (index, slot) in slots.iter().enumerate() {
            let from_wall = ladder.beside(index, 0).is_none().then_some((count, of_slot[index], slot.reach[0]));
            let onwards = ladder
                .beside(index, 1)
                .map_or((count + 1, slot.reach[1]), |next| (of_slot[next], ladder.separation(index)));
            for (before, after, length) in from_wall.into_iter().chain([(of_slot[index], onwards.0, onwards.1)]) {
                match separations.get_mut(latest[before]) {
                    Some((_, known, least)) if *known == after => *least = (length.ceil() as i64).max(*least),
                    _ => {
                        latest[before] = separations.len();
                        separations.push((before, after, length.ceil() as i64));
                    }
                }
            }
        }

        let between_blocks =
            pulls.iter().map(|pull| AuxiliaryEdge { upper: of_slot[pull.upper], lower: of_slot[pull.lower], ..*pull });
        let pulls = between_blocks.filter(|pull| pull.upper != pull.lower).collect();
        Self { of_slot, count, separations, pulls }
    }

    /// For each block, those on its right and their least distance.
    fn on_right(&self) -> Lists<(usize, i64)> {
        Lists::group(self.count + 2, self.separations.iter().map(|&(before, after, length)| (before, (after, length))))
    }

    /// Midway between all blocks packed to the left and to the right.
    fn packed(&self) -> Vec<i64> {
        let after = self.on_right();
        let order = Lists::group(self.count + 2, self.separations.iter().map(|&(before, after, _)| (before, after)))
            .topological_order();
        let (mut from_left, mut from_right) = (vec![0; self.count + 2], vec![0; self.count + 2]);
        for &block in &order {
            after[block]
                .iter()
                .for_each(|&(next, length)| from_left[next] = (from_left[block] + length).max(from_left[next]));
        }
        for &block in order.iter().rev() {
            from_right[block] = after[block].iter().map(|&(next, length)| from_right[next] + length).max().unwrap_or(0);
        }
        from_left.into_iter().zip(from_right).map(|(left, right)| (left - right).div_euclid(2)).collect()
    }

    /// Moves single blocks to where their pulls cost least. One between just two others lines up with one of them,
    /// which saves two bends.
    fn settle(&self, xs: &mut [i64]) {
        const PASSES: usize = 4;
        let on_left = Lists::group(
            self.count + 2,
            self.separations.iter().map(|&(before, after, length)| (after, (before, length))),
        );
        let on_right = self.on_right();
        let ends = self.pulls.iter().flat_map(|pull| {
            [
                (pull.upper, (pull.lower, -pull.offset, pull.weight)),
                (pull.lower, (pull.upper, pull.offset, pull.weight)),
            ]
        });
        let (pulls, mut goals) = (Lists::group(self.count, ends), Vec::new());
        for pass in 0..PASSES {
            let mut any_moved = false;
            for step in 0..self.count {
                let block = if pass % 2 == 0 { step } else { self.count - 1 - step };
                goals.clear();
                goals.extend(pulls[block].iter().map(|&(other, offset, weight)| (xs[other] + offset, weight)));
                let Some([low, high]) = weighted_medians(&mut goals) else { continue };
                let least = on_left[block].iter().map(|&(other, length)| xs[other] + length).fold(i64::MIN, i64::max);
                let most = on_right[block].iter().map(|&(other, length)| xs[other] - length).fold(i64::MAX, i64::min);
                // Blocks are numbered from the top.
                let is_link = matches!(pulls[block], [(a, ..), (b, ..)] if (a < block) != (b < block));
                let in_line = [low, high]
                    .into_iter()
                    .filter(|x| is_link && (least..=most).contains(x))
                    .min_by_key(|x| x.abs_diff(xs[block]));
                let x = in_line.unwrap_or(xs[block]).clamp(low, high).clamp(least, most);
                any_moved |= std::mem::replace(&mut xs[block], x) != x;
            }
            if !any_moved {
                break;
            }
        }
    }
}

fn is_pass(ladder: &ProperLayering, slot: usize) -> bool {
    matches!(ladder.slots()[slot].item, Item::Arc(_))
}

/// For each slot, the one above that it must be in line with. No two such hops cross, so the blocks have an order.
fn upright_hops(strands: &LayeredGraph, ladder: &ProperLayering) -> Vec<usize> {
    let mut above = vec![NONE; ladder.slots().len()];
    let mut main_hops = vec![None; ladder.rows.len()];
    for (strand, path) in strands.strands.iter().zip(ladder.paths.iter()) {
        for hop in path.windows(2).filter(|hop| strand.main || hop.iter().all(|&slot| is_pass(ladder, slot))) {
            above[hop[1]] = hop[0];
            if strand.main {
                main_hops[ladder.slots()[hop[1]].row] = Some([hop[0], hop[1]]);
            }
        }
    }
    for (row, main) in main_hops.into_iter().enumerate() {
        let mut reached = 0;
        for slot in ladder.rows.range(row) {
            let crosses_main = main.is_some_and(|[upper, lower]| (above[slot] < upper) != (slot < lower));
            if crosses_main || above[slot] < reached {
                above[slot] = NONE;
            } else if above[slot] != NONE {
                reached = above[slot];
            }
        }
    }
    above
}

/// The ends of the range in which the weighted distance to all `(x, weight)` is least.
fn weighted_medians(goals: &mut [(i64, i64)]) -> Option<[i64; 2]> {
    goals.sort_unstable();
    let mut balance: i64 = -goals.iter().map(|&(_, weight)| weight).sum::<i64>();
    let place = goals.iter().position(|&(_, weight)| {
        balance += 2 * weight;
        balance >= 0
    })?;
    Some([goals[place].0, goals[place + usize::from(balance == 0)].0])
}
