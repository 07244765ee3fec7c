//! The quick forms of placement, for when the budget ends. Each gives the x of every block and of both walls.

use super::blocks::{BlockGoal, Blocks};
use crate::geometry::axes::LeftOrRight;

/// Midway between all blocks packed to the left and all packed to the right.
pub fn packed(blocks: &Blocks) -> Vec<i64> {
    let order = blocks.left_to_right();
    let after = blocks.neighbours(LeftOrRight::Right);
    let mut from_left = vec![0; blocks.points()];
    for &block in &order {
        for next in &after[block] {
            from_left[next.block] = from_left[next.block].max(from_left[block] + next.distance);
        }
    }
    let mut from_right = vec![0; blocks.points()];
    for &block in order.iter().rev() {
        from_right[block] = after[block].iter().map(|next| from_right[next.block] + next.distance).max().unwrap_or(0);
    }
    from_left.into_iter().zip(from_right).map(|(left, right)| (left - right).div_euclid(2)).collect()
}

/// Each block at its last goal, or as little right of it as those before it demand.
pub fn pushed(blocks: &Blocks, goals: &[BlockGoal]) -> Vec<i64> {
    let order = blocks.left_to_right();
    let mut xs: Vec<Option<i64>> = vec![None; blocks.points()];
    for goal in goals {
        xs[goal.block] = Some(goal.x);
    }
    let before = blocks.neighbours(LeftOrRight::Left);
    for &block in &order {
        for other in &before[block] {
            xs[block] = xs[block].max(xs[other.block].map(|x| x + other.distance));
        }
    }
    // What has no goal on its left goes next to what is on its right.
    let after = blocks.neighbours(LeftOrRight::Right);
    let rightmost = xs.iter().flatten().copied().max().unwrap_or(0);
    for &block in order.iter().rev() {
        if xs[block].is_none() {
            let limits = after[block].iter().filter_map(|other| Some(xs[other.block]? - other.distance));
            xs[block] = Some(limits.min().unwrap_or(rightmost));
        }
    }
    xs.into_iter().flatten().collect()
}
