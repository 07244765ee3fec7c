//! Phase 5, place: gives each entry its x, with edges as short and upright as the order allows, in little width.
//!
//! Source: network simplex on an auxiliary graph (Gansner and others, 1993, section 4.2), here over vertical blocks
//! as in Brandes and Köpf (2001).
//! Needs: a proper layering, and the sides of the ports.
//! Guarantees: entries keep their order and their separation, and the main path is one vertical line. So is a plain
//! step, unless it crosses the main path or another. A long edge is vertical between its first and last gap, except
//! where it crosses one of those or another long edge.

mod auxiliary;
mod blocks;

use auxiliary::SEGMENT;
use blocks::Blocks;

use super::dominators::Dominators;
use super::network_simplex::{NetworkSimplex, Optimum};
use super::ports::{Assigned, PortSides};
use super::proper::ProperLayering;
use super::settings::Aim;
use crate::layout::axes::{UpDown, Way};
use crate::model::budget::Budget;
use crate::model::options::{EdgeStyle, Effort};

pub use auxiliary::arcs_to_straighten;

/// What width costs while segments are being lined up, in segments: usually, and in a narrow drawing.
const USUAL_GAIN: i64 = 10 * SEGMENT;
const NARROW_GAIN: i64 = 100 * SEGMENT;

/// In a larger drawing without ports, a single bend is not noticed, and lining up is not worth its time.
const FEW_BLOCKS: usize = 100;

pub struct Placement {
    /// For each entry.
    pub xs: Vec<f64>,
    /// The sides of the swimlanes, from the left.
    pub lane_sides: Vec<f64>,
}

pub fn assign_x(
    Assigned { layering, sides, .. }: &Assigned,
    is_straight: &[bool],
    dominators: Option<&UpDown<Dominators>>,
    (aim, style): (Aim, EdgeStyle),
    budget: &Budget,
) -> Placement {
    let mut blocks = Blocks::new(layering, sides, &auxiliary::edges(layering, is_straight, sides, dominators), aim);
    let walls = blocks.walls();
    // A unit of width costs as much as bending a segment in every fourth row, or, in a narrow drawing, as all of them.
    let segments = if aim.is_narrow { 4 * blocks.edges.len() as i64 + 1 } else { 1 + layering.rows.len() as i64 / 4 };
    let has_ports = !sides.fixed.ends.is_empty();
    let is_worth_lining_up =
        style == EdgeStyle::Orthogonal && aim.effort != Effort::Fast && !aim.is_narrow && blocks.count <= FEW_BLOCKS;
    let mut xs = match solve(&blocks, SEGMENT * segments, budget) {
        Some(optimum) if has_ports || !layering.lanes.is_empty() => {
            // A circuit or a process reads by its straight lines. The ports on groups' borders are worth less width.
            let is_circuit = !layering.lanes.is_empty()
                || layering.graph.nodes.iter().flat_map(|node| &node.ports).any(|port| port.is_sent);
            let gain = if aim.is_narrow { NARROW_GAIN } else { USUAL_GAIN };
            let width_cost = if is_circuit && !aim.is_narrow { 1 } else { gain * segments };
            let rounds = if aim.effort == Effort::Fast { 1 } else { 4 };
            line_up(&mut blocks, optimum.positions, (width_cost, rounds), |optimum| optimum.positions, budget)
        }
        Some(optimum) if is_worth_lining_up => {
            let centred = |optimum: Optimum| optimum.centred(walls.left, walls.right);
            line_up(&mut blocks, centred(optimum), (USUAL_GAIN * segments, 1), centred, budget)
        }
        Some(optimum) => optimum.centred(walls.left, walls.right),
        None => blocks.packed(),
    };
    blocks.move_to_medians(&mut xs);
    let x = |block: usize| (xs[block] - xs[walls.left]) as f64;
    let mut xs: Vec<f64> =
        blocks.of_entry.iter().enumerate().map(|(entry, &block)| x(block) + blocks.shift(entry)).collect();
    if has_ports {
        meet_ports(layering, sides, &mut xs);
    }
    Placement { xs, lane_sides: blocks.lane_sides.iter().map(|&block| x(block)).collect() }
}

fn solve(blocks: &Blocks, width_cost: i64, budget: &Budget) -> Option<Optimum> {
    let (mut simplex, walls) = (NetworkSimplex::new(blocks.count + 2), blocks.walls());
    blocks.separations.iter().for_each(|apart| simplex.separate(apart.left, apart.right, apart.length));
    blocks.edges.iter().for_each(|edge| simplex.align(edge.upper, edge.lower, edge.offset as i64, edge.weight));
    simplex.shorten(walls.left, walls.right, width_cost);
    simplex.solve(budget)
}

/// A segment that is nearly upright has as many bends as any other. Solving again with
/// more weight on such segments makes more of them upright (reweighting, as in Candès, Wakin and Boyd, 2008).
fn line_up(
    blocks: &mut Blocks,
    mut xs: Vec<i64>,
    (width_cost, rounds): (i64, usize),
    choose: impl Fn(Optimum) -> Vec<i64>,
    budget: &Budget,
) -> Vec<i64> {
    /// An upright segment weighs this many times as much as one that runs far.
    const GAIN: i64 = 300;
    let weights: Vec<_> = blocks.edges.iter().map(|edge| edge.weight).collect();
    for _ in 0..rounds {
        for (edge, weight) in blocks.edges.iter_mut().zip(&weights) {
            let missed = (xs[edge.lower] - xs[edge.upper] - edge.offset as i64).abs();
            edge.weight = weight.map(|weight| weight * (1 + GAIN / (1 + missed)));
        }
        match solve(blocks, width_cost, budget).map(&choose) {
            Some(positions) if positions != xs => xs = positions,
            _ => break,
        }
    }
    xs
}

/// Blocks are at whole xs, and ports need not be. A long edge that misses its port by less than a unit moves over.
fn meet_ports(layering: &ProperLayering, sides: &PortSides, xs: &mut [f64]) {
    for (arc, end) in (0..layering.paths.len()).flat_map(|arc| [(arc, Way::Down), (arc, Way::Up)]) {
        let Some(port) = sides.fixed_end(arc, end).map(|fixed| xs[layering.ends_of(arc)[end]] + fixed.x) else {
            continue;
        };
        let (dummies, next) = (layering.dummies_of(arc), xs[layering.next_to_end(arc, end)]);
        for step in (0..dummies.len()).take_while(|_| (next - port).abs() < 1.0) {
            let dummy = dummies[if end == Way::Up { step } else { dummies.len() - 1 - step }];
            if xs[dummy] != next {
                break;
            }
            xs[dummy] = port;
        }
    }
}
