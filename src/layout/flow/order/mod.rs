//! Orders each level to reduce crossings, moving vertices between levels where that helps.
//!
//! Guarantees: wishes about order hold, every vertex stays on a level that it may take, and the request's own order
//! is returned unless another has fewer crossings or a more central main path.

mod arrangement;
mod branches;
mod centring;
mod graph;
mod improve;
mod insertion;
pub mod precedence;
mod sweeps;
mod tidy;
mod two_layer;

use arrangement::Arrangement;
use improve::Improver;
use sweeps::Sweeper;

use super::dominators::Dominators;
use super::layered_graph::{DOWN, UP};
use crate::layout::random::Random;
use crate::model::budget::{Budget, Stop};
use crate::model::options::Effort;

pub use arrangement::Order;
pub use graph::OrderingGraph;

/// TwoLayerArrangement diagrams take time in proportion to the crossings, so beyond this many only sweeps are used.
const MOST_CROSSINGS: u64 = 2_000_000;

/// The work that each stage may do.
struct Allowances {
    starts: u64,
    search: u64,
    finish: u64,
}

impl Allowances {
    /// `size` counts the items in all rows and the strands.
    fn new(effort: Effort, size: u64) -> Self {
        let scaled = |each: u64, most: u64| (each * size).min(most);
        match effort {
            Effort::Fast => Self { starts: 90 * size, search: scaled(150, 8_000_000), finish: scaled(60, 2_000_000) },
            Effort::Normal => Self {
                starts: scaled(250, 10_000_000).max(90 * size),
                search: scaled(1800, 30_000_000),
                finish: scaled(400, 6_000_000),
            },
            Effort::Best => {
                Self { starts: scaled(2000, 10_000_000).max(90 * size), search: u64::MAX, finish: 1000 * size }
            }
        }
    }
}

/// Without `dominators` there was no budget, and the request's order is returned.
pub fn search(
    net: &OrderingGraph,
    levels: &[usize],
    dominators: Option<&[Dominators; 2]>,
    effort: Effort,
    budget: &Budget,
) -> Order {
    let mut sweeper = Sweeper::new(net, levels);
    let mut requested = Order { rows: sweeper.search(DOWN, None), levels: levels.to_vec(), crossings: 0 };
    let Some((dominators, crossings)) = dominators.zip(sweeper.crossings(&requested.rows, budget).ok()) else {
        return requested;
    };
    requested.crossings = crossings;
    if crossings == 0 && net.main_strands.is_empty() {
        return requested;
    }
    let allowances =
        Allowances::new(effort, (requested.rows.iter().map(Vec::len).sum::<usize>() + net.ends.len()) as u64);
    let mut random = Random::new(1);

    let mut starts = vec![requested.clone()];
    _ = budget.sharing(0.6, |budget| {
        budget.allowing(allowances.starts, |budget| find_starts(&mut sweeper, &mut starts, &mut random, budget))
    });
    let mut best = starts[0].clone();
    if best.crossings > MOST_CROSSINGS {
        return best;
    }
    let mut improver = Improver::new(net, dominators, random);
    let mut stage = |order: &mut Order,
                     share: f64,
                     work: u64,
                     run: &mut dyn FnMut(&mut Improver, &mut Arrangement) -> Result<(), Stop>| {
        budget.sharing(share, |budget| {
            budget.allowing(work, |budget| {
                let mut arrangement = Arrangement::new(net, order.clone(), budget);
                _ = arrangement.load(order).and_then(|()| run(&mut improver, &mut arrangement));
                *order = arrangement.order;
            });
        });
    };

    if best.crossings > 0 {
        stage(&mut best, net.search_share(), allowances.search, &mut |improver, arrangement| {
            improver.explore(arrangement, &starts, effort == Effort::Best)
        });
    }
    if best.crossings >= requested.crossings {
        best = requested;
    } else {
        if effort != Effort::Fast {
            stage(&mut best, 0.3, allowances.finish, &mut |improver, arrangement| improver.settle(arrangement));
        }
        stage(&mut best, 0.5, allowances.finish, &mut |improver, arrangement| {
            tidy::restore_request(arrangement, &mut improver.brancher)
        });
    }
    if !net.main_strands.is_empty() {
        stage(&mut best, 0.8, 4 * allowances.finish, &mut centring::centre);
    }
    best
}

/// Adds orders from depth-first searches and sweeps, and keeps the best few, the best first.
fn find_starts(
    sweeper: &mut Sweeper,
    starts: &mut Vec<Order>,
    random: &mut Random,
    budget: &Budget,
) -> Result<(), Stop> {
    const KEPT: usize = 8;
    const FRUITLESS_SWEEPS: usize = 2;
    for number in 0.. {
        if starts[0].crossings == 0 {
            break;
        }
        let mut way = [DOWN, UP][number % 2];
        let mut rows = sweeper.search(way, (number > 1).then_some(random));
        budget.spend(4 * rows.iter().map(Vec::len).sum::<usize>())?;
        let mut own = Order { rows: Vec::new(), levels: sweeper.levels.to_vec(), crossings: u64::MAX };
        let mut fruitless = 0;
        let outcome = loop {
            way = 1 - way;
            match sweeper.sweep(&mut rows, way, budget).and_then(|()| sweeper.crossings(&rows, budget)) {
                Ok(crossings) if crossings < own.crossings => {
                    (own.crossings, _) = (crossings, own.rows.clone_from(&rows))
                }
                Ok(_) => fruitless += 1,
                Err(stop) => break Err(stop),
            }
            if own.crossings == 0 || fruitless == FRUITLESS_SWEEPS {
                break Ok(());
            }
        };
        if !own.rows.is_empty() {
            starts.insert(starts.partition_point(|start| start.crossings <= own.crossings), own);
            starts.truncate(KEPT);
        }
        outcome?;
    }
    Ok(())
}
