//! A legal order within a cap whose leaders are short in total.
//!
//! From the whole set down, each pivot takes the passage and top that look best beside the ideal places of the others.
//! Packers from both ends say whether both halves would still fit, so no choice is ever taken back.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::packer::{LabelPacker, PackQuery};
use super::part::{Passage, Pivot};
use crate::layout::labels::problem::{FAR, SideProblem, order_of};
use crate::layout::labels::stack::Stack;
use crate::support::budget::{Budget, Stop};

/// Sites whose labels lie between a start and an end.
struct Task {
    members: Vec<u32>,
    bounds: [i64; 2],
}

pub struct DepthFirstSearch<'a> {
    problem: &'a SideProblem,
    cap: i64,
    /// From the top, and in the mirrored problem.
    packers: [LabelPacker<'a>; 2],
    budget: &'a Budget,
}

impl<'a> DepthFirstSearch<'a> {
    pub fn new(problem: &'a SideProblem, mirrored: &'a SideProblem, cap: i64, budget: &'a Budget) -> Self {
        Self { problem, cap, packers: [problem, mirrored].map(|problem| LabelPacker::new(problem, cap)), budget }
    }

    /// Needs a cap that some drawing keeps.
    pub fn order(mut self) -> Result<Vec<usize>, Stop> {
        let problem = self.problem;
        let count = self.problem.sites.len();
        let mut tops = vec![0; count];
        let mut tasks = vec![Task { members: (0..count as u32).collect(), bounds: [-2 * FAR, 2 * FAR] }];
        while let Some(task) = tasks.pop() {
            if task.members.is_empty() {
                continue;
            }
            let pivot = Pivot::of(problem, &task.members);
            let (passage, top) = self.choose(&task, pivot)?;
            tops[pivot.site as usize] = top;
            let halves =
                [[task.bounds[0], top], [top + problem.pitch(&problem.sites[pivot.site as usize]), task.bounds[1]]];
            for (half, bounds) in halves.into_iter().enumerate() {
                tasks.push(Task { members: pivot.half(problem, &task.members, &passage, half).collect(), bounds });
            }
        }
        Ok(order_of(&tops))
    }

    fn choose(&mut self, task: &Task, pivot: Pivot) -> Result<(Passage, i64), Stop> {
        let problem = self.problem;
        let members = &task.members[..];
        let sites = || members.iter().map(|&site| &problem.sites[site as usize]);
        let range = [task.bounds[0], task.bounds[1] - sites().map(|site| problem.pitch(site)).sum::<i64>()];
        let ideal = Stack::relaxed(problem, sites()).confined(range).drifts(self.cap);
        let mut passages = Vec::new();
        pivot.passages(problem, members, self.cap, range, &mut passages);
        self.budget.spend(30 * members.len())?;

        // The total with the pivot at `top`, and the others pushed aside from their ideal places.
        let total = |passage: &Passage, top: i64| {
            let [before, after] = [0, 1].map(|half| pivot.half(problem, members, passage, half));
            let drift = top - passage.above;
            let mut above = 0;
            let mut is_after = false;
            let mut total = 0;
            for (member, &ideal) in before.chain([pivot.site]).chain(after).zip(&ideal) {
                let site = &problem.sites[member as usize];
                let member_drift = if member == pivot.site {
                    drift
                } else if is_after {
                    ideal.max(drift)
                } else {
                    ideal.min(drift)
                };
                total += (member_drift + above + site.half - site.y).abs();
                (above, is_after) = (above + problem.pitch(site), is_after || member == pivot.site);
            }
            total
        };
        let candidates = passages.iter().enumerate().map(|(number, passage)| {
            self.budget.spend(3 * members.len())?;
            let slot = pivot.half(problem, members, passage, 0).count();
            let top = (ideal[slot] + passage.above).clamp(passage.tops[0], passage.tops[1]);
            Ok(Reverse((total(passage, top), true, number, top)))
        });
        let mut candidates: BinaryHeap<_> = candidates.collect::<Result<_, Stop>>()?;
        while let Some(Reverse((_, is_unchecked, number, wanted))) = candidates.pop() {
            let passage = &passages[number];
            let fitting = if is_unchecked { self.nearest_top(task, pivot, passage, wanted)? } else { Some(wanted) };
            match fitting {
                Some(top) if top == wanted => return Ok((*passage, top)),
                Some(top) => candidates.push(Reverse((total(passage, top), false, number, top))),
                None => {}
            }
        }
        Err(Stop)
    }

    /// The pivot's top nearest to `wanted` at which both halves fit.
    fn nearest_top(&mut self, task: &Task, pivot: Pivot, passage: &Passage, wanted: i64) -> Result<Option<i64>, Stop> {
        let problem = self.problem;
        let site = &self.problem.sites[pivot.site as usize];
        let [before, after] = [0, 1].map(|half| pivot.half(problem, &task.members, passage, half));
        let query = PackQuery { start: task.bounds[0], enough: wanted, limit: passage.tops[1] };
        let Some(before) = self.packers[0].pack(before, query, self.budget)? else { return Ok(None) };
        let (first, wanted) = (passage.tops[0].max(before.end), wanted.max(before.end));

        // Upside down, the labels after the pivot come before it.
        let mirrored = |top: i64| -top - 2 * site.half;
        let after: Vec<u32> = after.map(|site| problem.sites.len() as u32 - 1 - site).collect();
        let query = PackQuery {
            start: problem.gap - task.bounds[1],
            enough: mirrored(wanted),
            limit: mirrored(passage.tops[0]),
        };
        let Some(after) = self.packers[1].pack(after.into_iter().rev(), query, self.budget)? else { return Ok(None) };
        match wanted.min(mirrored(after.end)) {
            top if top >= first => Ok(Some(top)),
            // The labels before it were packed only as tightly as was then needed.
            top => self.nearest_top(task, pivot, &Passage { tops: [top; 2], ..*passage }, top),
        }
    }
}
