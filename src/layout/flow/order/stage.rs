//! The stages of a search, and how much work each may do.

use super::arrangement::{Arrangement, Order};
use super::ordering_graph::OrderingGraph;
use crate::model::options::Effort;
use crate::support::budget::{Budget, Stop};

/// A two-layer arrangement takes time in proportion to its crossings, so beyond this many only sweeps are used.
pub const MOST_CROSSINGS: u64 = 2_000_000;

/// The work that each stage may do. More gives fewer crossings, with quickly falling returns, and takes longer.
pub struct Allowances {
    pub starts: u64,
    pub search: u64,
    pub finish: u64,
}

impl Allowances {
    /// Each is so many steps for every arc and every item in the rows, up to a cap that keeps large graphs quick.
    pub fn new(effort: Effort, graph: &OrderingGraph, order: &Order) -> Self {
        let size = (order.item_count() + graph.ends.len()) as u64;
        let capped = |each: u64, most: u64| (each * size).min(most);
        // However large the graph is, it gets a few sweeps.
        let least_starts = 90 * size;
        match effort {
            Effort::Fast => {
                Self { starts: least_starts, search: capped(150, 8_000_000), finish: capped(60, 2_000_000) }
            }
            Effort::Normal => Self {
                starts: capped(250, 10_000_000).max(least_starts),
                search: capped(1800, 30_000_000),
                finish: capped(400, 6_000_000),
            },
            Effort::Best => {
                Self { starts: capped(2000, 10_000_000).max(least_starts), search: u64::MAX, finish: 1000 * size }
            }
        }
    }
}

/// A step of the search, with its share of the budget and its allowance of work.
pub struct Stage<'a> {
    pub graph: &'a OrderingGraph<'a>,
    pub budget: &'a Budget,
    pub share: f64,
    pub work: u64,
}

impl Stage<'_> {
    pub fn run(self, order: &mut Order, improve: impl FnOnce(&mut Arrangement) -> Result<(), Stop>) {
        self.budget.sharing(self.share, |budget| {
            budget.allowing(self.work, |budget| {
                let mut arrangement = Arrangement::new(self.graph, order.clone(), budget);
                if arrangement.load(order).is_ok() {
                    // Wherever it is stopped, the order is valid.
                    let _stopped = improve(&mut arrangement);
                }
                *order = arrangement.order;
            });
        });
    }
}
