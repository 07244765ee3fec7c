//! Places a component's nodes as points, so that their stress is low.
//!
//! Needs: a connected graph of at least two nodes.
//! Guarantees: with no budget at all, the places are those of classical scaling; with any, they have no more stress.

use super::distances::ShortestPaths;
use super::pivots::Pivots;
use super::stress::{PassRules, Stress, schedule};
use crate::geometry::Point;
use crate::support::budget::{Budget, Stop};
use crate::support::error::Error;
use crate::support::memory::{self, Use};
use crate::support::random::Random;

/// More pivots hardly change the first drawing, and its time grows with their square.
const PIVOTS_OF_FIRST_DRAWING: usize = 16;
/// The sparse form has as many pivots as make the usual number of terms. With fewer than `PIVOTS`, branches collapse,
/// so a large graph gets that many while they make no more than the most terms.
const USUAL_PIVOT_TERMS: usize = 2_000_000;
const PIVOTS: usize = 100;
const MOST_PIVOT_TERMS: usize = 5_000_000;
/// All pairs are used while the whole graph has no more than about this many, which take a quarter of a second.
const MOST_PAIRS: usize = 2_000_000;
/// Descent can end in a poor local minimum, so it is run several times while all runs have this few pairs together.
const PAIRS_OF_ALL_RUNS: usize = 16_000;
const MOST_RUNS: usize = 12;
/// A run has 17 passes. With few pairs it has 65, since symmetry shows in a small drawing, and settles slowly.
const HALVINGS: u32 = 4;
const HALVINGS_WITH_FEW_PAIRS: u32 = 6;
const FEW_PAIRS: usize = 1000;
/// The last step of a run, as a share of the natural one.
const LAST_STEP: f64 = 0.04;
/// How far nodes are scattered before a run, in edge lengths, which parts those that share a place or a line.
const SCATTER: f64 = 0.5;
/// A drawing with less stress is perfect. That of a path is, and descent would only bend it.
const NO_STRESS: f64 = 1e-9;

pub struct Embedding {
    /// In edge lengths.
    pub places: Vec<Point>,
    /// `None` if the budget ended before it was known.
    pub stress: Option<Stress>,
}

/// `all_nodes` counts those of all components, which share the work that a graph is worth.
pub fn embed(
    paths: &mut ShortestPaths,
    all_nodes: usize,
    random: &mut Random,
    budget: &Budget,
) -> Result<Embedding, Error> {
    let count = paths.node_count();
    let mut pivots = Pivots::new(count);
    for _ in 0..count.min(PIVOTS_OF_FIRST_DRAWING) {
        pivots.add(paths, random);
    }
    let first = pivots.classical_scaling(random);

    // As many pairs as the graph would have if all its components were of this size.
    let pairs = count.saturating_mul(all_nodes) / 2;
    let stress = if pairs <= MOST_PAIRS || count <= 2 * PIVOTS {
        memory::claim(Use::Terms, count * count)?;
        Stress::full(paths, budget)
    } else {
        let pivot_count = (MOST_PIVOT_TERMS / all_nodes).clamp(PIVOTS_OF_FIRST_DRAWING, PIVOTS);
        let pivot_count = pivot_count.max(USUAL_PIVOT_TERMS / all_nodes).min(count / 2);
        memory::claim(Use::Terms, pivot_count * count)?;
        sparse_stress(paths, pivots, pivot_count, random, budget)
    };
    let Ok(mut stress) = stress else { return Ok(Embedding { places: scattered(&first, random), stress: None }) };
    if stress.measure(&first) < NO_STRESS {
        return Ok(Embedding { places: first, stress: Some(stress) });
    }

    let mut best = scattered(&first, random);
    let mut least = stress.measure(&best);
    let halvings = if pairs <= FEW_PAIRS { HALVINGS_WITH_FEW_PAIRS } else { HALVINGS };
    for _ in 0..(PAIRS_OF_ALL_RUNS / pairs).clamp(1, MOST_RUNS) {
        let mut places = scattered(&first, random);
        let outcome = descend(&mut stress, &mut places, halvings, random, budget);
        let measured = stress.measure(&places);
        if measured < least {
            least = measured;
            best = places;
        }
        if outcome.is_err() {
            break;
        }
    }
    Ok(Embedding { places: best, stress: Some(stress) })
}

fn sparse_stress(
    paths: &mut ShortestPaths,
    mut pivots: Pivots,
    pivot_count: usize,
    random: &mut Random,
    budget: &Budget,
) -> Result<Stress, Stop> {
    while pivots.chosen.len() < pivot_count {
        budget.spend(paths.work())?;
        pivots.add(paths, random);
    }
    budget.spend(paths.work())?;
    Ok(Stress::sparse(paths, pivots, random))
}

fn scattered(places: &[Point], random: &mut Random) -> Vec<Point> {
    places.iter().map(|place| place.map(|at| at + SCATTER * (random.fraction() - 0.5))).collect()
}

/// One run of descent, with steps that shrink.
fn descend(
    stress: &mut Stress,
    places: &mut [Point],
    halvings: u32,
    random: &mut Random,
    budget: &Budget,
) -> Result<(), Stop> {
    let rules = PassRules { scale: 1.0, mobility: &vec![1.0; places.len()] };
    for step in schedule(stress.largest_step, LAST_STEP * stress.natural_step, halvings) {
        if budget.spend(stress.work()).is_err() {
            // Large steps leave the drawing shaken, and one small one calms it.
            stress.pass(places, step.min(stress.natural_step), rules, random);
            return Err(Stop);
        }
        stress.pass(places, step, rules, random);
    }
    Ok(())
}
