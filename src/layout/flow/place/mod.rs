//! Phase 5, place: gives each entry its x, with edges as short and upright as the order allows, in little width.
//!
//! Source: network simplex on an auxiliary graph (Gansner and others, 1993, section 4.2), here over vertical blocks
//! as in Brandes and Köpf (2001).
//! Needs: a proper layering, and the sides of the ports.
//! Guarantees: entries keep their order and their separation, and the main path is one vertical line. So is a plain
//! step, unless it crosses the main path or another. A long edge is vertical between its first and last gap, except
//! where it crosses one of those or another long edge. A format may ask for centred levels in place of those lines.

mod auxiliary;
mod blocks;
mod goals;

use auxiliary::SEGMENT;
use blocks::Blocks;

use super::dominators::Dominators;
use super::ports::{Assigned, PortSides};
use super::proper::ProperLayering;
use super::settings::{Aim, Settings, Update};
use crate::geometry::axes::{UpDown, UpOrDown};
use crate::model::options::{EdgeStyle, Effort};
use crate::support::budget::Budget;
use crate::support::network_simplex::Optimum;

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
    pub column_walls: Vec<f64>,
}

pub fn assign_x(
    Assigned { layering, sides, .. }: &Assigned,
    is_straight: &[bool],
    dominators: Option<&UpDown<Dominators>>,
    (aim, settings): (Aim, &Settings),
    budget: &Budget,
) -> Placement {
    let update = settings.update.filter(|_| layering.graph.is_update());
    if settings.interior.centres_levels && update.is_none() && layering.columns.is_empty() {
        return Placement { xs: centred_rows(layering), column_walls: Vec::new() };
    }
    let previous = update.map_or(Vec::new(), |_| goals::previous_xs(layering, settings.style.direction));
    // An earlier answer shows what was in line. Making more so would move known nodes.
    let may_join = |upper: usize, lower: usize| match update {
        Some(Update { is_answer: true, .. }) => {
            previous[upper].zip(previous[lower]).is_some_and(|(a, b)| (a - b).abs() < 0.02)
        }
        Some(_) => !layering.entries()[upper].is_dummy() && !layering.entries()[lower].is_dummy(),
        None => true,
    };
    let mut blocks =
        Blocks::new(layering, sides, &auxiliary::edges(layering, is_straight, sides, dominators), aim, may_join);
    // A unit of width costs as much as bending a segment in every fourth row, or, in a narrow drawing, as all of them.
    let segments = if aim.is_narrow { 4 * blocks.edges.len() as i64 + 1 } else { 1 + layering.rows.len() as i64 / 4 };
    let (xs, origin) = match update {
        Some(_) => goals::near_previous_xs(&blocks, layering, &previous, budget),
        None => {
            let xs = afresh(&mut blocks, (layering, sides), segments, (aim, settings.style.edges), budget);
            let origin = -xs[blocks.walls().left] as f64;
            (xs, origin)
        }
    };
    let x = |block: usize| xs[block] as f64 + origin;
    let mut xs: Vec<f64> =
        blocks.of_entry.iter().enumerate().map(|(entry, &block)| x(block) + blocks.shift(entry)).collect();
    if !sides.fixed.ends.is_empty() {
        meet_ports(layering, sides, &mut xs);
    }
    Placement { xs, column_walls: blocks.column_walls.iter().map(|&block| x(block)).collect() }
}

/// Each entry's x, with every row as narrow as it can be, and its middle at 0.
fn centred_rows(layering: &ProperLayering) -> Vec<f64> {
    let mut xs = vec![0.0; layering.entries().len()];
    for row in (0..layering.rows.len()).map(|row| layering.rows.range(row)).filter(|row| !row.is_empty()) {
        let (first, last) = (row.start, row.end - 1);
        for entry in first..last {
            xs[entry + 1] = xs[entry] + layering.separation(entry).ceil();
        }
        let (left, right) = (-layering.entries()[first].reach.left, xs[last] + layering.entries()[last].reach.right);
        let middle = left.midpoint(right).round();
        xs[row].iter_mut().for_each(|x| *x -= middle);
    }
    xs
}

/// Each block's x. A unit of width costs as much as bending so many `segments`.
fn afresh(
    blocks: &mut Blocks,
    (layering, sides): (&ProperLayering, &PortSides),
    segments: i64,
    (aim, style): (Aim, EdgeStyle),
    budget: &Budget,
) -> Vec<i64> {
    let (walls, is_fast) = (blocks.walls(), aim.effort == Effort::Fast);
    let centred = |optimum: Optimum| optimum.twice_centred(walls.left, walls.right);
    let twice = match blocks.problem(0, SEGMENT * segments).solve(budget) {
        Some(optimum) if !sides.fixed.ends.is_empty() || !layering.columns.is_empty() => {
            // A circuit or a process reads by its straight lines. The ports on groups' borders are worth less width.
            let is_circuit = !layering.columns.is_empty()
                || layering.graph.nodes.iter().flat_map(|node| &node.ports).any(|port| port.is_sent);
            let gain = if aim.is_narrow { NARROW_GAIN } else { USUAL_GAIN };
            let width_cost = if is_circuit && !aim.is_narrow { 1 } else { gain * segments };
            let doubled = |optimum: Optimum| optimum.positions.iter().map(|x| 2 * x).collect();
            line_up(blocks, doubled(optimum), (width_cost, if is_fast { 1 } else { 4 }), doubled, budget)
        }
        Some(optimum) if style == EdgeStyle::Orthogonal && !is_fast && !aim.is_narrow && blocks.count <= FEW_BLOCKS => {
            line_up(blocks, centred(optimum), (USUAL_GAIN * segments, 1), centred, budget)
        }
        Some(optimum) => centred(optimum),
        None => blocks.packed().iter().map(|x| 2 * x).collect(),
    };
    let mut xs: Vec<i64> = twice.into_iter().map(|x| x.div_euclid(2)).collect();
    blocks.move_to_medians(&mut xs, |_| false);
    xs
}

/// A segment that is nearly upright has as many bends as any other. Solving again with
/// more weight on such segments makes more of them upright (reweighting, as in Candès, Wakin and Boyd, 2008).
/// The positions are doubled, so that branches that mirror each other get the same weight.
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
            let missed = (xs[edge.lower] - xs[edge.upper] - 2 * edge.offset as i64).abs() / 2;
            edge.weight = weight.map(|weight| weight * (1 + GAIN / (1 + missed)));
        }
        match blocks.problem(0, width_cost).solve(budget).map(&choose) {
            Some(positions) if positions != xs => xs = positions,
            _ => break,
        }
    }
    xs
}

/// Blocks are at whole xs, and ports need not be. A long edge that misses its port by less than a unit moves over.
fn meet_ports(layering: &ProperLayering, sides: &PortSides, xs: &mut [f64]) {
    for (arc, end) in (0..layering.paths.len()).flat_map(|arc| [(arc, UpOrDown::Down), (arc, UpOrDown::Up)]) {
        let Some(port) = sides.fixed_end(arc, end).map(|fixed| xs[layering.ends_of(arc)[end]] + fixed.x) else {
            continue;
        };
        let (dummies, next) = (layering.dummies_of(arc), xs[layering.next_to_end(arc, end)]);
        for step in (0..dummies.len()).take_while(|_| (next - port).abs() < 1.0) {
            let dummy = dummies[if end == UpOrDown::Up { step } else { dummies.len() - 1 - step }];
            if xs[dummy] != next {
                break;
            }
            xs[dummy] = port;
        }
    }
}
