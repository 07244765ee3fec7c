//! A legal drawing in O(n log n), for any input: choose where labels should stand, then side them out from the top.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::problem::{FAR, SideProblem};
use super::stack::Stack;
use crate::support::fenwick::FenwickTree;
use crate::support::lists::NONE;
use crate::support::sort::SharedSort;

/// Each site's port. The sweep only pushes labels down, so it runs from both ends.
pub fn first_drawing(problem: &SideProblem) -> Vec<i64> {
    let upwards = downwards(&problem.mirrored()).into_iter().rev().map(|port| -port).collect();
    std::cmp::min_by_key(downwards(problem), upwards, |ports| problem.score(ports))
}

fn downwards(problem: &SideProblem) -> Vec<i64> {
    const TRIES: usize = 6;
    let ideal = Stack::relaxed(problem, problem.sites.iter()).drifts(FAR);
    let attempt = |least: i64, most: i64| {
        let drifts: Vec<i64> = ideal.iter().map(|&drift| drift.min(most).max(least)).collect();
        side_out(problem, &uncrossed_order(problem, &drifts), &drifts)
    };
    let Some([top, bottom]) = problem.span else { return attempt(i64::MIN, i64::MAX) };
    let mut most = bottom - problem.height(&problem.sites);
    let mut best = attempt(top, most);
    for round in 1..=TRIES {
        let (overflow, ..) = problem.score(&best);
        if overflow == 0 {
            break;
        }
        most = if round == TRIES { top } else { most - (overflow << (round - 1)) };
        best = std::cmp::min_by_key(best, attempt(top, most), |ports| problem.score(ports));
    }
    best
}

/// The sites in y order, except that in each run of leaders going up, a port takes the nearest site below it.
/// `side_out` does the same for those going down.
fn uncrossed_order(problem: &SideProblem, drifts: &[i64]) -> Vec<usize> {
    let sites = &problem.sites;
    let mut order: Vec<usize> = (0..sites.len()).collect();
    let mut above = problem.height(sites) + problem.gap;
    let mut waiting = BinaryHeap::new();
    let mut unseen = sites.len();
    for slot in (0..sites.len()).rev() {
        above -= problem.pitch(&sites[slot]);
        let port = drifts[slot] + above + sites[slot].half;
        // A site that the leader would pass too closely is better served by this port itself.
        while unseen > slot || unseen > 0 && sites[slot].y > port && sites[unseen - 1].y > port - problem.clearance {
            unseen -= 1;
            waiting.push((Reverse(sites[unseen].column), unseen));
        }
        order[slot] = waiting.pop().map_or(slot, |(_, site)| site);
    }
    order
}

/// Labels the sites in `order`, except that a site goes first if another's leader would pass over or too near it.
fn side_out(problem: &SideProblem, order: &[usize], drifts: &[i64]) -> Vec<i64> {
    let sites = &problem.sites;
    let mut unlabelled = Unlabelled::new(problem);
    let mut lowest_labelled = FenwickTree::maxima(sites.len(), i64::MIN / 2);
    let mut ports = vec![None; sites.len()];
    let mut slot = 0;
    let mut above = 0;
    let mut drift = i64::MIN;
    let mut pending: Vec<usize> = order.iter().rev().copied().collect();
    while let Some(&next) = pending.last() {
        if ports[next].is_some() {
            pending.pop();
            continue;
        }
        let site = sites[next];
        let wanted = drift.max(drifts[slot]) + above + site.half;
        let port = wanted.max(lowest_labelled.before(site.column) + problem.clearance);
        let mate = unlabelled.topmost(site.column..site.column + 1);
        let nearer = unlabelled.topmost(0..site.column);
        if mate != next {
            pending.push(mate);
        } else if nearer != NONE && sites[nearer].y < port + problem.clearance {
            pending.push(nearer);
        } else {
            ports[next] = Some(port);
            unlabelled.remove(next);
            lowest_labelled.add(site.column, site.y);
            (slot, drift) = (slot + 1, port - site.half - above);
            above += problem.pitch(&site);
        }
    }
    ports.into_iter().flatten().collect()
}

/// A segment tree of the sites without a label, in the order of their columns.
struct Unlabelled {
    minima: Vec<usize>,
    leaves: Vec<usize>,
    column_starts: Vec<usize>,
}

impl Unlabelled {
    fn new(problem: &SideProblem) -> Self {
        let count = problem.sites.len();
        let mut by_column: Vec<usize> = (0..count).collect();
        by_column.shared_sort_by_key(|&site| problem.sites[site].column);
        let mut minima = vec![NONE; 2 * count];
        let mut leaves = vec![0; count];
        let mut column_starts = Vec::new();
        for (leaf, &site) in (count..).zip(&by_column) {
            (minima[leaf], leaves[site]) = (site, leaf);
            column_starts.resize(problem.sites[site].column + 1, leaf);
        }
        column_starts.push(2 * count);
        for node in (1..count).rev() {
            minima[node] = minima[2 * node].min(minima[2 * node + 1]);
        }
        Self { minima, leaves, column_starts }
    }

    fn topmost(&self, columns: std::ops::Range<usize>) -> usize {
        let mut start = self.column_starts[columns.start];
        let mut end = self.column_starts[columns.end];
        let mut least = NONE;
        while start < end {
            least = least.min(self.minima[start]).min(self.minima[end - 1]);
            (start, end) = (start.div_ceil(2), end / 2);
        }
        least
    }

    fn remove(&mut self, site: usize) {
        let mut node = self.leaves[site];
        self.minima[node] = NONE;
        while node > 1 {
            node /= 2;
            self.minima[node] = self.minima[2 * node].min(self.minima[2 * node + 1]);
        }
    }
}
