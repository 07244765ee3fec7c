//! Placement without goals: the least weighted sideways distance of all segments, in little width.

use super::auxiliary::SEGMENT;
use super::blocks::{Blocks, PlacedBlocks};
use super::{medians, quick};
use crate::layout::flow::ports::Assigned;
use crate::layout::flow::settings::Aim;
use crate::model::options::{EdgeStyle, Effort};
use crate::support::budget::Budget;
use crate::support::network_simplex::Optimum;

/// A unit of width costs as much as bending a segment in one of so many rows.
const ROWS_PER_SEGMENT: i64 = 4;
/// In a narrow drawing it costs as much as bending each segment so many times, so that width comes first.
const NARROW_FACTOR: i64 = 4;
/// What width costs while segments are being lined up, in segments: usually, and in a narrow drawing.
const USUAL_GAIN: i64 = 10 * SEGMENT;
const NARROW_GAIN: i64 = 100 * SEGMENT;
/// In a larger drawing without ports, a single bend is not noticed, and lining up is not worth its time.
const FEW_BLOCKS: usize = 100;
/// Rounds of lining up where straight lines matter most. Each solves the whole problem again.
const CAREFUL_ROUNDS: usize = 4;

pub fn place(blocks: &mut Blocks, assigned: &Assigned, aim: Aim, style: EdgeStyle, budget: &Budget) -> PlacedBlocks {
    let mut xs = match doubled_optimum(blocks, assigned, aim, style, budget) {
        Some(doubled) => doubled.into_iter().map(|x| x.div_euclid(2)).collect(),
        None => quick::packed(blocks),
    };
    medians::move_blocks(blocks, &mut xs, |_| false);
    PlacedBlocks { offset: -xs[blocks.walls().left] as f64, xs }
}

/// Twice each block's x, so that the middle between two optima is exact. `None` if the budget ends first.
fn doubled_optimum(
    blocks: &mut Blocks,
    Assigned { layering, sides, .. }: &Assigned,
    aim: Aim,
    style: EdgeStyle,
    budget: &Budget,
) -> Option<Vec<i64>> {
    // A unit of width costs as much as bending so many segments.
    let segments = if aim.is_narrow {
        1 + NARROW_FACTOR * blocks.edges.len() as i64
    } else {
        1 + layering.rows.len() as i64 / ROWS_PER_SEGMENT
    };
    let optimum = blocks.problem(0, SEGMENT * segments).solve(budget)?;
    let is_fast = aim.effort == Effort::Fast;
    let has_columns = !layering.columns.is_empty();
    if has_columns || !sides.fixed.ends.is_empty() {
        // A circuit or a process reads by its straight lines. The ports on groups' borders are worth less width.
        let is_circuit =
            has_columns || layering.graph.nodes.iter().flat_map(|node| &node.ports).any(|port| port.is_sent);
        let width_cost = if aim.is_narrow {
            NARROW_GAIN * segments
        } else if is_circuit {
            1
        } else {
            USUAL_GAIN * segments
        };
        let rounds = if is_fast { 1 } else { CAREFUL_ROUNDS };
        let doubled = |optimum: Optimum| optimum.positions.iter().map(|x| 2 * x).collect();
        return Some(line_up(blocks, doubled(optimum), width_cost, rounds, doubled, budget));
    }
    let walls = blocks.walls();
    let centred = |optimum: Optimum| optimum.twice_centred(walls.left, walls.right);
    if style == EdgeStyle::Orthogonal && !is_fast && !aim.is_narrow && blocks.count <= FEW_BLOCKS {
        return Some(line_up(blocks, centred(optimum), USUAL_GAIN * segments, 1, centred, budget));
    }
    Some(centred(optimum))
}

/// A segment that is nearly upright has as many bends as any other. Solving again with more weight on such segments
/// makes more of them upright (reweighting, as in Candès, Wakin and Boyd, 2008).
/// The positions are doubled, so that branches that mirror each other get the same weight.
fn line_up(
    blocks: &mut Blocks,
    mut xs: Vec<i64>,
    width_cost: i64,
    rounds: usize,
    doubled_positions: impl Fn(Optimum) -> Vec<i64>,
    budget: &Budget,
) -> Vec<i64> {
    /// An upright segment weighs this many times as much as one that runs far.
    const GAIN: i64 = 300;
    let weights: Vec<_> = blocks.edges.iter().map(|edge| edge.weight).collect();
    for _ in 0..rounds {
        for (edge, weight) in blocks.edges.iter_mut().zip(&weights) {
            let missed = (xs[edge.lower] - xs[edge.upper] - 2 * edge.offset as i64).abs() / 2;
            edge.weight = weight.map(|weight| weight * (1 + GAIN / (1 + missed)));
        }
        match blocks.problem(0, width_cost).solve(budget).map(&doubled_positions) {
            Some(positions) if positions != xs => xs = positions,
            _ => break,
        }
    }
    xs
}
