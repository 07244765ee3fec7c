//! The search for an order when there is no seed: sweeps, a local search, and then tidying.

use super::arrangement::Order;
use super::improve::Improver;
use super::ordering_graph::OrderingGraph;
use super::stage::{Allowances, MOST_CROSSINGS, Stage};
use super::sweeps::Sweeper;
use super::{centring, request_order};
use crate::geometry::axes::{UpDown, UpOrDown};
use crate::layout::flow::dominators::Dominators;
use crate::model::options::Effort;
use crate::support::budget::Budget;
use crate::support::random::Random;

// Each stage has a share of the budget that is left, so that a short budget still reaches the later stages.
const STARTS_SHARE: f64 = 0.6;
const GATHERING_SHARE: f64 = 0.3;
const RESTORING_SHARE: f64 = 0.5;
const CENTRING_SHARE: f64 = 0.8;
/// Centring runs local searches itself, so it may work this many times as long as another finishing stage.
const CENTRING_WORK: u64 = 4;

/// Without `dominators` there was no budget, and the request's order is returned.
pub fn afresh(
    graph: &OrderingGraph,
    levels: &[usize],
    dominators: Option<&UpDown<Dominators>>,
    effort: Effort,
    random_seed: u64,
    budget: &Budget,
) -> Order {
    let mut sweeper = Sweeper::new(graph, levels);
    let rows = graph.depth_first_rows(levels, UpOrDown::Down, graph.starts(UpOrDown::Down), None);
    let mut requested = Order { rows, levels: levels.to_vec(), crossings: 0 };
    let (Ok(crossings), Some(dominators)) = (sweeper.crossings(&requested.rows, budget), dominators) else {
        return requested;
    };
    requested.crossings = crossings;
    if crossings == 0 && graph.main_arcs.is_empty() {
        return requested;
    }
    let allowances = Allowances::new(effort, graph, &requested);
    let mut random = Random::new(random_seed);

    let mut starts = vec![requested.clone()];
    let _stopped = budget.sharing(STARTS_SHARE, |budget| {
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
            stage(GATHERING_SHARE, allowances.finish).run(&mut best, |order| improver.gather_near_neighbours(order));
        }
        stage(RESTORING_SHARE, allowances.finish)
            .run(&mut best, |order| request_order::restore(order, &mut improver.brancher));
    }
    if !graph.main_arcs.is_empty() {
        stage(CENTRING_SHARE, CENTRING_WORK * allowances.finish)
            .run(&mut best, |order| centring::centre(&mut improver, order));
    }
    best
}
