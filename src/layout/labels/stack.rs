//! The best ports for labels whose order is fixed.
//!
//! A label's *drift* is its top less the room taken by the labels above it. Labels keep their gap exactly when drifts
//! never decrease, so this is isotonic regression with bounds.

use std::collections::BinaryHeap;

use super::problem::{FAR, SideProblem, SideSite};
use crate::model::options::Objective;
use crate::support::fenwick::FenwickTree;

/// One place in the order, in drifts.
#[derive(Clone, Copy)]
struct StackSlot {
    /// From its drift to its port.
    offset: i64,
    /// Level with its site.
    level: i64,
    /// Its leader is at least as long as its drift is below the first, or above the second.
    anchors: [i64; 2],
    range: [i64; 2],
}

pub struct Stack {
    slots: Vec<StackSlot>,
    longest_run: i64,
}

impl Stack {
    /// Labels from the top, with no regard to other leaders.
    pub fn plain<'a>(problem: &SideProblem, sites: impl Iterator<Item = &'a SideSite>) -> Self {
        let mut above = 0;
        let mut longest_run = 0;
        let slots = sites.map(|site| {
            let offset = above + site.half;
            (above, longest_run) = (above + problem.pitch(site), longest_run.max(site.run));
            let level = site.y - offset;
            let range = problem.window(site, FAR).map(|port| port - offset);
            StackSlot { offset, level, anchors: [level + site.run, level - site.run], range }
        });
        Self { slots: slots.collect(), longest_run }
    }

    /// The sites at these places, with each port clear of the nearer sites before and after it: a legal drawing.
    pub fn legal(problem: &SideProblem, order: &[usize]) -> Self {
        let mut stack = Self::plain(problem, order.iter().map(|&place| &problem.sites[place]));
        let [mut above, mut below] = [(); 2].map(|()| FenwickTree::maxima(order.len(), -FAR));
        for (slot, site) in stack.slots.iter_mut().zip(order.iter().map(|&place| &problem.sites[place])) {
            slot.range[0] = slot.range[0].max(above.before(site.column) + problem.clearance - slot.offset);
            above.add(site.column, site.y);
        }
        for (slot, site) in stack.slots.iter_mut().zip(order.iter().map(|&place| &problem.sites[place])).rev() {
            slot.range[1] = slot.range[1].min(-below.before(site.column) - problem.clearance - slot.offset);
            below.add(site.column, -site.y);
        }
        stack
    }

    /// What any order of `sites`, which are in y order, has to meet: the k-th port lies between the k-th smallest of
    /// their limits. With equal heights its lengths are lower bounds, and otherwise estimates.
    pub fn relaxed<'a>(problem: &SideProblem, sites: impl Iterator<Item = &'a SideSite>) -> Self {
        let mut stack = Self::plain(problem, sites);
        let limits: [fn(&mut StackSlot) -> &mut i64; 4] = [
            |slot| &mut slot.anchors[0],
            |slot| &mut slot.anchors[1],
            |slot| &mut slot.range[0],
            |slot| &mut slot.range[1],
        ];
        let mut ports = Vec::with_capacity(stack.slots.len());
        for limit in limits {
            ports.clear();
            ports.extend(stack.slots.iter_mut().map(|slot| slot.offset + *limit(slot)));
            ports.sort_unstable();
            for (slot, port) in stack.slots.iter_mut().zip(&ports) {
                *limit(slot) = port - slot.offset;
            }
        }
        stack
    }

    /// Keeps every drift within `range`.
    pub fn confined(mut self, [least, most]: [i64; 2]) -> Self {
        for slot in self.slots.iter_mut() {
            slot.range = [slot.range[0].max(least), slot.range[1].min(most)];
        }
        self
    }

    /// The least longest leader, if the labels fit at all.
    pub fn least_longest(&self) -> Option<i64> {
        let mut longest = self.longest_run;
        let mut anchor = -2 * FAR;
        let mut least = -2 * FAR;
        for slot in &self.slots {
            (anchor, least) = (anchor.max(slot.anchors[0]), least.max(slot.range[0]));
            if least > slot.range[1] {
                return None;
            }
            let shared = (anchor - slot.anchors[1] + 1).div_euclid(2);
            longest = longest.max(shared).max(anchor - slot.range[1]).max(least - slot.anchors[1]);
        }
        Some(longest)
    }

    /// The drifts of least total length with no leader over `cap`. If there are none, they still never decrease.
    pub fn drifts(&self, cap: i64) -> Vec<i64> {
        let mut drifts: Vec<i64> = self.slots.iter().map(|slot| slot.range[1].min(slot.anchors[1] + cap)).collect();
        for next in (1..drifts.len()).rev() {
            drifts[next - 1] = drifts[next - 1].min(drifts[next]);
        }
        // With each goal moved within its bounds, the unbounded optimum keeps them. The heap holds the points at
        // which the slope of the best cost so far changes.
        let mut kinks = BinaryHeap::with_capacity(drifts.len() + 1);
        let mut least = i64::MIN;
        for (drift, slot) in drifts.iter_mut().zip(&self.slots) {
            least = least.max(slot.range[0]).max(slot.anchors[0] - cap);
            let goal = slot.level.min(*drift).max(least);
            kinks.push(goal);
            if let Some(mut largest) = kinks.peek_mut() {
                *largest = goal;
            }
            *drift = kinks.peek().copied().unwrap_or(goal);
        }
        for next in (1..drifts.len()).rev() {
            drifts[next - 1] = drifts[next - 1].min(drifts[next]);
        }
        drifts
    }

    /// The ports of those drifts.
    pub fn ports(&self, cap: i64) -> Vec<i64> {
        self.drifts(cap).into_iter().zip(&self.slots).map(|(drift, slot)| drift + slot.offset).collect()
    }
}

impl SideProblem {
    /// No drawing within the span does better in the objective, whatever its leaders cross.
    pub fn lower_bound(&self) -> i64 {
        let half = self.sites.iter().map(|site| site.half).min().unwrap_or(0);
        let shrunk: Vec<SideSite> =
            self.sites.iter().map(|site| SideSite { half, opening: self.window(site, FAR), ..*site }).collect();
        let stack = Stack::relaxed(self, shrunk.iter());
        match self.objective {
            Objective::Longest => stack.least_longest().unwrap_or(0),
            Objective::Total => self.score(&stack.ports(FAR)).1,
        }
    }
}
