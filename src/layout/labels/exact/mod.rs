//! The least longest leader, by bisection over a decision procedure; then, under that cap, a short total.

mod dive;
mod packer;
mod part;

use dive::DepthFirstSearch;
use packer::LabelPacker;

use super::problem::{FAR, SideProblem, by_site, order_of};
use super::stack::Stack;
use crate::model::options::Objective;
use crate::support::budget::{Budget, Stop};

/// Beyond this many sites on one side there is no search. Its memory would grow with their square.
pub const MOST_SITES: usize = 3000;
const FIRST_ALLOWANCE: u64 = 2_000_000;

pub struct Solution {
    pub ports: Vec<i64>,
    /// No legal drawing does better in the objective.
    pub lower_bound: i64,
    pub is_at_limit: bool,
}

/// The best order so far, and its least longest leader.
struct OrderSearch<'a> {
    problem: &'a SideProblem,
    order: Vec<usize>,
    longest: i64,
    lower_bound: i64,
    is_at_limit: bool,
}

/// Improves on the drawing `first`, which may overflow. `None` means that no drawing fits.
pub fn solve(problem: &SideProblem, first: Vec<i64>, budget: &Budget) -> Option<Solution> {
    let by_longest = SideProblem { objective: Objective::Longest, ..problem.clone() };
    let order = order_of(&first);
    let longest = Stack::legal(problem, &order).least_longest().unwrap_or(FAR);
    let mut search = OrderSearch {
        problem,
        order,
        longest,
        lower_bound: by_longest.lower_bound(),
        is_at_limit: problem.sites.len() > MOST_SITES,
    };
    // The search for the longest leader may use up the budget, and yet find the shorter total.
    let by_total = (problem.objective == Objective::Total).then(|| search.shorten(FAR, budget));
    if !search.is_at_limit {
        _ = budget.sharing(0.85, |budget| search.bisect(budget));
    }
    let mut ports = search.shorten(search.longest, budget);
    if let Some(by_total) = by_total {
        let uncapped = ports.and_then(|ports| search.place(&order_of(&ports), FAR));
        ports = by_total.into_iter().chain(uncapped).min_by_key(|ports| problem.score(ports));
    }
    let Some(ports) = ports else {
        let is_unknown = search.lower_bound < FAR;
        return is_unknown.then_some(Solution { ports: first, lower_bound: 0, is_at_limit: search.is_at_limit });
    };
    let is_proof = problem.objective == Objective::Longest && problem.has_harmless_ties();
    let lower_bound = if is_proof { search.lower_bound } else { problem.lower_bound() };
    Some(Solution { ports, lower_bound, is_at_limit: search.is_at_limit })
}

impl OrderSearch<'_> {
    fn bisect(&mut self, budget: &Budget) -> Result<(), Stop> {
        // Caps near the optimum are the slowest to decide. One that outlasts its allowance is put off, so that the
        // drawing improves meanwhile.
        let mut allowance = FIRST_ALLOWANCE.max(30 * self.order.len().pow(2) as u64);
        let mut undecided = self.lower_bound;
        let mut cap = self.lower_bound;
        while self.lower_bound < self.longest {
            budget.spend(20 * self.order.len())?;
            if self.longest == FAR {
                cap = FAR - 1;
            }
            let mut packer = LabelPacker::new(self.problem, cap);
            match budget.allowing(allowance, |budget| packer.order(budget)) {
                Ok(Some(order)) => {
                    self.longest = Stack::legal(self.problem, &order).least_longest().unwrap_or(cap);
                    self.order = order;
                }
                Ok(None) => (self.lower_bound, undecided) = (cap + 1, undecided.max(cap + 1)),
                Err(Stop) => (undecided, self.is_at_limit) = (cap + 1, self.is_at_limit || packer.is_full()),
            }
            let is_close =
                self.longest - undecided <= self.problem.clearance.max((self.longest - self.lower_bound) / 16);
            if undecided > self.lower_bound && is_close {
                if self.is_at_limit {
                    return Err(Stop);
                }
                (allowance, undecided) = (allowance.saturating_mul(4), self.lower_bound);
            }
            // The last order found is often the best, and one refusal proves it.
            cap = if is_close { self.longest - 1 } else { undecided.midpoint(self.longest - 1) };
        }
        self.is_at_limit = false;
        Ok(())
    }

    /// The ports of least total length within `cap`, if the order allows any.
    fn place(&self, order: &[usize], cap: i64) -> Option<Vec<i64>> {
        let stack = Stack::legal(self.problem, order);
        stack.least_longest().map(|_| by_site(order, stack.ports(cap)))
    }

    /// The same in the best order known, or that of a dive from either end.
    fn shorten(&self, cap: i64, budget: &Budget) -> Option<Vec<i64>> {
        let (problem, mirrored) = (self.problem, self.problem.mirrored());
        let by_total = SideProblem { objective: Objective::Total, ..problem.clone() };
        let mut best = self.place(&self.order, cap);
        let least = by_total.lower_bound();
        for (searched, other, is_mirrored) in [(problem, &mirrored, false), (&mirrored, problem, true)] {
            if problem.sites.len() > MOST_SITES || best.as_ref().is_some_and(|best| by_total.score(best).1 <= least) {
                break;
            }
            let Ok(mut order) = DepthFirstSearch::new(searched, other, cap, budget).order() else { break };
            if is_mirrored {
                order = order.iter().rev().map(|site| order.len() - 1 - site).collect();
            }
            best = best.into_iter().chain(self.place(&order, cap)).min_by_key(|ports| by_total.score(ports));
        }
        best
    }
}
