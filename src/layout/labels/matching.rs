//! The best legal matching of sites to a fixed block of touching labels, after Benkert, Haverkort, Kroll and
//! Nöllenburg, "Algorithms for Multi-Criteria Boundary Labeling".
//!
//! The farthest site's outward run passes all the others, so it splits them by y into two smaller problems.

use std::rc::Rc;

use foldhash::{HashMap, HashMapExt};

use super::problem::SideProblem;
use crate::support::budget::{Budget, Stop};

/// Past this many remembered sites, parts are no longer tried. Only mixed heights in a large block get there.
const MOST_REMEMBERED: usize = 4_000_000;

/// The longest leader, then all leaders.
pub type LeaderCost = (i64, i64);

/// Sites in y order, whose labels start at `top`.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Subproblem {
    sites: Rc<[u32]>,
    top: i64,
}

/// The site at `pivot` takes `port`, with `before` of the others above it.
#[derive(Clone, Copy)]
struct PartSplit {
    pivot: usize,
    before: usize,
    port: i64,
}

struct OpenPart {
    part: Subproblem,
    untried: Vec<PartSplit>,
    best: Option<(LeaderCost, PartSplit)>,
}

pub struct Matcher<'a> {
    problem: &'a SideProblem,
    budget: &'a Budget,
    solved: HashMap<Subproblem, Option<(LeaderCost, PartSplit)>>,
}

impl<'a> Matcher<'a> {
    pub fn new(problem: &'a SideProblem, budget: &'a Budget) -> Self {
        Self { problem, budget, solved: HashMap::new() }
    }

    /// The ports of `sites` in a block from `top`, if a matching with no leader longer than `cap` is legal.
    pub fn best(&mut self, sites: &Rc<[u32]>, top: i64, cap: i64) -> Result<Option<(LeaderCost, Vec<i64>)>, Stop> {
        self.solved.clear();
        let whole = Subproblem { sites: sites.clone(), top };
        let mut stack = vec![self.frame(whole.clone(), cap)?];
        let mut remembered = 0;
        'frames: while let Some(frame) = stack.last_mut() {
            'splits: while let Some(&split) = frame.untried.last() {
                self.budget.spend(30 + frame.part.sites.len())?;
                let length = self.problem.sites[frame.part.sites[split.pivot] as usize].length(split.port);
                let mut cost = (length, length);
                for half in self.halves(&frame.part, split) {
                    match self.solved.get(&half) {
                        Some(Some(((longest, total), _))) => {
                            cost = (cost.0.max(*longest), cost.1.saturating_add(*total))
                        }
                        None if remembered < MOST_REMEMBERED => {
                            remembered += 10 + half.sites.len();
                            stack.push(self.frame(half, cap)?);
                            continue 'frames;
                        }
                        _ => {
                            frame.untried.pop();
                            continue 'splits;
                        }
                    }
                }
                frame.untried.pop();
                if frame.best.is_none_or(|(best, _)| cost < best) {
                    frame.best = Some((cost, split));
                }
            }
            self.solved.insert(frame.part.clone(), frame.best);
            stack.pop();
        }
        Ok(self.solved[&whole].map(|(cost, _)| (cost, self.ports(whole))))
    }

    fn frame(&self, part: Subproblem, cap: i64) -> Result<OpenPart, Stop> {
        self.budget.spend(30 + 3 * part.sites.len())?;
        let problem = self.problem;
        let count = part.sites.len();
        let site = |place: usize| &problem.sites[part.sites[place] as usize];
        let farthest = (0..count).map(|place| site(place).column).max().unwrap_or(0);
        let mut untried = Vec::new();
        // In a column the order is kept, so a pivot's port lies between its neighbours in the column.
        let mut start = 0;
        let mut start_top = part.top;
        for pivot in (0..count).filter(|&place| site(place).column == farthest) {
            let other = |rank: usize| Some(rank + usize::from(rank >= pivot)).filter(|&place| place < count).map(site);
            let mut top = start_top;
            for before in start..count {
                let port = top + site(pivot).half;
                let clear_above =
                    before.checked_sub(1).and_then(other).is_none_or(|above| above.y + problem.clearance <= port);
                let clear_below = other(before).is_none_or(|below| port + problem.clearance <= below.y);
                if clear_above && clear_below && site(pivot).length(port) <= cap {
                    untried.push(PartSplit { pivot, before, port });
                }
                if before == pivot {
                    start_top = top + problem.pitch(site(pivot));
                }
                match other(before).filter(|below| below.column != farthest) {
                    Some(below) => top += problem.pitch(below),
                    None => break,
                }
            }
            start = pivot + 1;
        }
        Ok(OpenPart { part, untried, best: None })
    }

    /// The parts above and below a split that are not empty.
    fn halves(&self, part: &Subproblem, split: PartSplit) -> impl Iterator<Item = Subproblem> + use<> {
        let pivot = &self.problem.sites[part.sites[split.pivot] as usize];
        let other = |rank: usize| part.sites[rank + usize::from(rank >= split.pivot)];
        let above = Subproblem { sites: (0..split.before).map(other).collect(), top: part.top };
        let below = Subproblem {
            sites: (split.before..part.sites.len() - 1).map(other).collect(),
            top: split.port + pivot.half + self.problem.gap,
        };
        [above, below].into_iter().filter(|half| !half.sites.is_empty())
    }

    fn ports(&self, whole: Subproblem) -> Vec<i64> {
        let first = whole.sites[0];
        let mut ports = vec![0; whole.sites.len()];
        let mut pending = vec![whole];
        while let Some(part) = pending.pop() {
            if let Some((_, split)) = self.solved[&part] {
                ports[(part.sites[split.pivot] - first) as usize] = split.port;
                pending.extend(self.halves(&part, split));
            }
        }
        ports
    }
}
