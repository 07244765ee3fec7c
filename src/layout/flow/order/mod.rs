//! Phase 3, order: orders each level to reduce crossings, and moves vertices between levels where that helps.
//!
//! Source: barycentre sweeps (Sugiyama and others, 1981) give the starts. Where Gansner and others (1993) then
//! transpose neighbours, a local search here reinserts whole vertices; see `insertion.rs` and `branches.rs`.
//! Needs: a layered graph.
//! Guarantees: the constraints hold, every arc still points down, and no level is empty. The request's own order is
//! returned unless another has fewer crossings or a more central main path.

mod arrangement;
mod branches;
mod centring;
mod constraints;
mod improve;
mod insertion;
mod ordering_graph;
mod precedence;
mod request_order;
mod seed;
mod sweeps;
mod two_layer;

pub use constraints::Constraints;
pub use ordering_graph::OrderingGraph;

use arrangement::{Arrangement, Order};
use improve::Improver;
use seed::Seed;
use sweeps::Sweeper;

use super::dominators::Dominators;
use super::flat;
use super::graph::FlowGraph;
use super::layered_graph::{LayeredGraph, Rows};
use super::orient::Orientation;
use super::settings::{Aim, Settings};
use crate::geometry::axes::{UpDown, UpOrDown};
use crate::model::options::Effort;
use crate::support::budget::{Budget, Stop};
use crate::support::random::Random;

/// A two-layer arrangement takes time in proportion to its crossings, so beyond this many only sweeps are used.
const MOST_CROSSINGS: u64 = 2_000_000;

pub struct Ordered {
    /// With the levels that the search chose.
    pub layered: LayeredGraph,
    pub rows: Rows,
    /// `None` if there was no budget for them.
    pub dominators: Option<UpDown<Dominators>>,
    /// Edges whose `order` was not kept.
    pub overruled: Vec<usize>,
    /// For an update, only those that were counted in placing what is new.
    pub crossings: u64,
    /// For an update in which known edges had to make way: the graph without their previous routes.
    pub rearranged: Option<FlowGraph>,
}

pub fn reduce_crossings(
    graph: &FlowGraph,
    orientation: &Orientation,
    mut layered: LayeredGraph,
    aim: Aim,
    settings: &Settings,
    budget: &Budget,
) -> Ordered {
    let constraints = Constraints::new(graph, orientation, &layered, aim, budget);
    let mut dominators = Dominators::both_ways(&layered, budget).ok();
    let mut ordering = OrderingGraph::new(graph, &layered, &constraints, settings.style.node_gap);
    if aim.is_narrow {
        ordering.nest_arcs(&layered.levels);
    }
    let mut rearranged = None;
    let Order { mut rows, levels, crossings } = budget.sharing(ordering.search_share(), |budget| {
        if graph.is_update() {
            let mut seed = Seed::new(graph, &layered, &ordering, settings);
            let order = update(&ordering, &layered.levels, &mut seed, budget);
            rearranged = seed.rearranged(graph, &layered);
            return order;
        }
        search(&ordering, &layered.levels, dominators.as_ref(), (aim.effort, settings.seed), budget)
    });
    layered.levels = levels;
    layered.remove_empty_rows(graph, &mut rows);
    if !layered.arches.is_empty() {
        flat::find_bridges(graph, &mut layered, &mut rows);
        dominators = dominators.and_then(|_| Dominators::both_ways(&layered, budget).ok());
    }
    Ordered { layered, rows, dominators, overruled: constraints.precedence.overruled, crossings, rearranged }
}

fn update(graph: &OrderingGraph, levels: &[usize], seed: &mut Seed, budget: &Budget) -> Order {
    let mut order = Order { rows: std::mem::take(&mut seed.rows), levels: levels.to_vec(), crossings: 0 };
    order.crossings =
        if seed.is_settled() { 0 } else { Sweeper::new(graph, levels).crossings(&order.rows, budget).unwrap_or(0) };
    if (1..=MOST_CROSSINGS).contains(&order.crossings) {
        let size = order.rows.iter().map(Vec::len).sum::<usize>() + graph.ends.len();
        let work = Allowances::new(Effort::Normal, size as u64).search;
        Stage { graph, budget, share: 1.0, work }.run(&mut order, |arrangement| seed.improve(arrangement));
    }
    order
}

/// The work that each stage may do. More gives fewer crossings, with quickly falling returns, and takes longer.
struct Allowances {
    starts: u64,
    search: u64,
    finish: u64,
}

impl Allowances {
    /// `size` counts the items in all rows and the arcs.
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
fn search(
    graph: &OrderingGraph,
    levels: &[usize],
    dominators: Option<&UpDown<Dominators>>,
    (effort, seed): (Effort, u64),
    budget: &Budget,
) -> Order {
    let mut sweeper = Sweeper::new(graph, levels);
    let rows = graph.depth_first_rows(levels, UpOrDown::Down, graph.starts(UpOrDown::Down), None);
    let mut requested = Order { rows, levels: levels.to_vec(), crossings: 0 };
    let Some((dominators, crossings)) = dominators.zip(sweeper.crossings(&requested.rows, budget).ok()) else {
        return requested;
    };
    requested.crossings = crossings;
    if crossings == 0 && graph.main_arcs.is_empty() {
        return requested;
    }
    let size = requested.rows.iter().map(Vec::len).sum::<usize>() + graph.ends.len();
    let (allowances, mut random) = (Allowances::new(effort, size as u64), Random::new(seed));

    // Each stage has a share of the budget that is left, so that a short one still reaches the later stages.
    let mut starts = vec![requested.clone()];
    _ = budget.sharing(0.6, |budget| {
        budget.allowing(allowances.starts, |budget| sweeper.add_starts(&mut starts, &mut random, budget))
    });
    let mut best = starts[0].clone();
    if best.crossings > MOST_CROSSINGS {
        return best;
    }
    let mut improver = Improver::new(graph, dominators, random);
    let stage = |share: f64, work: u64| Stage { graph, budget, share, work };
    if best.crossings > 0 {
        let persists = effort == Effort::Best;
        stage(graph.search_share(), allowances.search)
            .run(&mut best, |order| improver.explore(order, &starts, persists));
    }
    if best.crossings >= requested.crossings {
        best = requested;
    } else {
        if effort != Effort::Fast {
            stage(0.3, allowances.finish).run(&mut best, |order| improver.gather_near_neighbours(order));
        }
        stage(0.5, allowances.finish).run(&mut best, |order| request_order::restore(order, &mut improver.brancher));
    }
    if !graph.main_arcs.is_empty() {
        stage(0.8, 4 * allowances.finish).run(&mut best, |order| centring::centre(&mut improver, order));
    }
    best
}

/// A step of the search, with its share of the budget and its allowance of work.
struct Stage<'a> {
    graph: &'a OrderingGraph<'a>,
    budget: &'a Budget,
    share: f64,
    work: u64,
}

impl Stage<'_> {
    /// Wherever `improve` is stopped, `order` is valid.
    fn run(self, order: &mut Order, improve: impl FnOnce(&mut Arrangement) -> Result<(), Stop>) {
        self.budget.sharing(self.share, |budget| {
            budget.allowing(self.work, |budget| {
                let mut arrangement = Arrangement::new(self.graph, order.clone(), budget);
                _ = arrangement.load(order).and_then(|()| improve(&mut arrangement));
                *order = arrangement.order;
            });
        });
    }
}
