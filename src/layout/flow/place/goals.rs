//! Placement with goals. Pinned nodes miss theirs as little as they can, then the other nodes, and then the edges that
//! pass their rows.

use super::auxiliary::SEGMENT;
use super::blocks::{BlockGoal, Blocks, PlacedBlocks};
use super::{medians, quick};
use crate::geometry::axes::LeftRight;
use crate::layout::flow::proper::ProperLayering;
use crate::support::budget::Budget;
use crate::support::sort::SharedSort;

/// What a unit away from a goal costs. Each outweighs all that comes after it.
const PINNED_HOLD: i64 = 1 << 40;
const NODE_HOLD: i64 = 1 << 24;
const EDGE_HOLD: i64 = 1 << 12;
/// Goals are rounded to hundredths, so those of entries that are in line may differ by up to this much.
const IN_LINE: f64 = 0.02;

pub struct Goals {
    /// For each entry.
    pub xs: Vec<Option<f64>>,
    /// They have in line all that should be, so lining up more would only move nodes.
    pub are_tidy: bool,
}

impl Goals {
    /// Whether an entry and one below it may be in one block.
    pub(super) fn may_join(&self, layering: &ProperLayering, upper: usize, lower: usize) -> bool {
        if self.are_tidy || layering.pinned_node(upper).or(layering.pinned_node(lower)).is_some() {
            self.xs[upper].zip(self.xs[lower]).is_some_and(|(a, b)| (a - b).abs() < IN_LINE)
        } else {
            !layering.entries()[upper].is_dummy() && !layering.entries()[lower].is_dummy()
        }
    }

    pub(super) fn place(&self, blocks: &Blocks, layering: &ProperLayering, budget: &Budget) -> PlacedBlocks {
        let offset = self.usual_fraction(blocks, layering);
        let goals = self.of_blocks(blocks, layering, offset);
        // One more point stands for x = 0.
        let origin = blocks.points();
        let mut simplex = blocks.problem(1, SEGMENT);
        for goal in &goals {
            simplex.align(origin, goal.block, goal.x, LeftRight::both(goal.weight));
        }
        let Some(optimum) = simplex.solve(budget) else {
            return PlacedBlocks { xs: quick::pushed(blocks, &goals), offset };
        };
        let mut xs: Vec<i64> = optimum.positions.iter().map(|x| x - optimum.positions[origin]).collect();
        let mut has_goal = vec![false; blocks.points()];
        for goal in &goals {
            has_goal[goal.block] = true;
        }
        medians::move_blocks(blocks, &mut xs, |block| has_goal[block]);
        PlacedBlocks { xs, offset }
    }

    /// A pinned node may be at any fraction. Its block moves the last part of a unit there, out of the gap beside it.
    pub(super) fn meet_fractions(&self, blocks: &Blocks, layering: &ProperLayering, xs: &mut [f64]) {
        let mut moves = vec![0.0; blocks.count];
        for (entry, &goal) in self.xs.iter().enumerate() {
            if let Some(goal) = goal
                && layering.pinned_node(entry).is_some()
                && (goal - xs[entry]).abs() < 1.0
            {
                moves[blocks.of_entry[entry]] = goal - xs[entry];
            }
        }
        for (x, &block) in xs.iter_mut().zip(&blocks.of_entry) {
            *x += moves[block];
        }
    }

    /// Blocks are whole units apart, but goals need not be whole. This is the median of the nodes' fractions.
    fn usual_fraction(&self, blocks: &Blocks, layering: &ProperLayering) -> f64 {
        /// Fractions wrap round this far below a whole number, so that neither wholes nor halves are near the cut.
        const CUT: f64 = 0.25;
        let mut fractions = Vec::new();
        for (entry, &x) in self.xs.iter().enumerate() {
            if let Some(x) = x
                && layering.entries()[entry].is_node
                && layering.pinned_node(entry).is_none()
            {
                fractions.push((x - blocks.shift(entry) + CUT).rem_euclid(1.0));
            }
        }
        fractions.sort_by(f64::total_cmp);
        fractions.get(fractions.len() / 2).map_or(0.0, |fraction| fraction - CUT)
    }

    /// The goals of the entries and of the columns' walls, less `offset`, with the heaviest last.
    fn of_blocks(&self, blocks: &Blocks, layering: &ProperLayering, offset: f64) -> Vec<BlockGoal> {
        let goal = |block: usize, x: f64, weight: i64| BlockGoal { block, x: (x - offset).round() as i64, weight };
        let mut goals = Vec::new();
        for (entry, &x) in self.xs.iter().enumerate() {
            if let Some(x) = x {
                let weight = if layering.pinned_node(entry).is_some() {
                    PINNED_HOLD
                } else if layering.entries()[entry].is_node {
                    NODE_HOLD
                } else {
                    EDGE_HOLD
                };
                goals.push(goal(blocks.of_entry[entry], x - blocks.shift(entry), weight));
            }
        }
        for (&wall, &x) in blocks.column_walls.iter().zip(&layering.graph.wall_goals) {
            if let Some(x) = x {
                goals.push(goal(wall, x, EDGE_HOLD));
            }
        }
        goals.shared_sort_by_key(|goal| goal.weight);
        goals
    }
}
