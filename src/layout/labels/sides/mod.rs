//! Shares the sites among the sides on offer. Splits are compared by an estimate that ignores crossings, and the most
//! promising are then drawn.

mod compose;
mod plan;
mod split;

use std::collections::BTreeMap;

pub use compose::LabelledSide;
use compose::compose;
pub use plan::Plan;
use split::{SLOPES, Split, Splitter};

use super::leaders::{self, Leaders, OtherSides};
use super::problem::{FAR, SideProblem, SideSite};
use super::stack::Stack;
use crate::model::options::{LabelsOptions, Leader, Objective};
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// The work for comparing splits, for drawing them, and for one side of one.
const SURVEY: u64 = 30_000_000;
const TRIALS: u64 = 6_000_000;
const WING: u64 = 30_000_000;
/// The rest of the budget is for parting leaders.
const SEARCH_SHARE: f64 = 0.9;

/// Smaller is better: the overflow, then the objective, then the other one.
type SplitScore = [i64; 3];

/// Open runs are not counted. Otherwise one far island would push nearly all labels of a map to the opposite side.
fn score(plan: &Plan, labelled_sides: &[LabelledSide], objective: Objective) -> SplitScore {
    let mut longest: f64 = 0.0;
    let mut total = 0.0;
    for labelled in labelled_sides {
        let open_run = plan.open_run(labelled.side) as f64;
        for length in labelled.lengths() {
            longest = longest.max(length - open_run);
            total += length - open_run;
        }
    }
    let [first, second] = objective.rank(longest as i64, total as i64);
    [labelled_sides.iter().map(LabelledSide::overflow).sum(), first, second]
}

/// Once labels overflow, short leaders count for more than by how much they do.
fn merit([overflow, first, second]: SplitScore) -> SplitScore {
    [overflow.min(1), first, second]
}

pub fn label(plan: &Plan, options: &LabelsOptions, budget: &Budget) -> Vec<LabelledSide> {
    let splitter = Splitter::new(plan, &options.sides);
    let mut search = SplitSearch { plan, splitter: &splitter, options, estimates: BTreeMap::new() };
    if splitter.main.len() + splitter.cross.len() == 1 {
        let drawn = budget.sharing(SEARCH_SHARE, |budget| search.draw(splitter.first(), u64::MAX, budget));
        return search.separate(splitter.first(), drawn.unwrap_or_default(), budget);
    }
    // The main sides go first, so that offering more never makes a drawing worse.
    let mut best = None;
    let share = if splitter.cross.is_empty() { SEARCH_SHARE } else { 0.55 };
    budget.sharing(share, |budget| search.improve(&mut best, 0, budget));
    if !splitter.cross.is_empty() {
        budget.sharing(SEARCH_SHARE, |budget| search.improve(&mut best, splitter.cross.len(), budget));
    }
    // The main sides alone always have a drawing.
    let first = || (splitter.first(), search.draw(splitter.first(), WING, budget).unwrap_or_default());
    let (split, drawn) = best.map_or_else(first, |(_, drawn)| drawn);
    search.separate(split, drawn, budget)
}

struct SplitSearch<'a> {
    plan: &'a Plan,
    splitter: &'a Splitter<'a>,
    options: &'a LabelsOptions,
    estimates: BTreeMap<Split, Option<SplitScore>>,
}

impl SplitSearch<'_> {
    fn compose(
        &self,
        split: Split,
        budget: &Budget,
        draw: impl FnMut(&SideProblem) -> Option<Leaders>,
    ) -> Result<Option<Vec<LabelledSide>>, Stop> {
        compose(
            self.plan,
            &self.splitter.apply(split),
            (self.splitter.main[0].leader_axis(), self.options.leader),
            budget,
            draw,
        )
    }

    fn draw(&self, split: Split, allowance: u64, budget: &Budget) -> Option<Vec<LabelledSide>> {
        let LabelsOptions { leader, method, .. } = *self.options;
        let mut unlabelled = self.plan.points.len();
        let draw = |problem: &SideProblem| {
            let share = problem.sites.len() as f64 / unlabelled as f64;
            unlabelled -= problem.sites.len();
            _ = budget.spend(200 * problem.sites.len() * usize::from(allowance < u64::MAX));
            budget.sharing(share, |budget| {
                budget.allowing(allowance, |budget| leaders::draw(problem, leader, method, budget))
            })
        };
        self.compose(split, budget, draw).ok().flatten()
    }

    /// Parts the leaders of one side after another. If that leaves a later side no way, the cross sides stay as they are.
    fn separate(&self, split: Split, drawn: Vec<LabelledSide>, budget: &Budget) -> Vec<LabelledSide> {
        let leader = self.options.leader;
        let longest = drawn.iter().flat_map(LabelledSide::lengths).fold(0.0, f64::max);
        let others = OtherSides {
            longest,
            are_across: drawn.iter().any(|labelled| self.splitter.cross.contains(&labelled.side)),
        };
        let attempt = |with_cross: bool| {
            let mut earlier = drawn.iter();
            let separate = |problem: &SideProblem| {
                let labelled =
                    earlier.next().filter(|labelled| leaders::keeps_to_openings(problem, leader, &labelled.leaders))?;
                let stays = !with_cross && self.splitter.cross.contains(&labelled.side);
                let leaders = labelled.leaders.clone();
                Some(if stays {
                    leaders
                } else {
                    leaders::separate(problem, leader, self.options.method, leaders, others, budget)
                })
            };
            self.compose(split, &Budget::work(u64::MAX), separate).ok().flatten()
        };
        attempt(true).or_else(|| attempt(false)).unwrap_or(drawn)
    }

    /// Tries splits with up to this many tents.
    fn improve(&mut self, best: &mut Option<(SplitScore, (Split, Vec<LabelledSide>))>, tents: usize, budget: &Budget) {
        // Less overflow leads to a split that fits, if there is one.
        let survey = |budget: &Budget| match self.descend(|score| score, tents, budget)? {
            [0, ..] => Ok(()),
            _ => self.descend(merit, tents, budget).map(drop),
        };
        _ = budget.sharing(0.3, |budget| budget.allowing(SURVEY, survey));
        let is_new = |split: &Split| tents == 0 || split.tents != [(0, 0); 2];
        let estimates = self.estimates.iter().filter(|(split, _)| is_new(split));
        let mut ranked: Vec<(SplitScore, Split)> =
            estimates.filter_map(|(&split, &score)| Some((merit(score?), split))).collect();
        ranked.sort_unstable();

        let before = budget.spent();
        for (estimate, split) in ranked {
            let spent = budget.spent() - before;
            let is_done =
                |&(score, _): &(SplitScore, _)| score <= estimate || score[0] <= estimate[0] && spent > TRIALS;
            if best.as_ref().is_some_and(is_done) || spent > 10 * WING || budget.spend(0).is_err() {
                break;
            }
            let drawn = self.draw(split, WING, budget).map(|labelled_sides| {
                (merit(score(self.plan, &labelled_sides, self.options.objective)), (split, labelled_sides))
            });
            *best = best.take().into_iter().chain(drawn).min_by_key(|&(score, _)| score);
        }
    }

    /// Moves the line or changes one tent at a time, while that helps.
    fn descend(
        &mut self,
        key: fn(SplitScore) -> SplitScore,
        tents: usize,
        budget: &Budget,
    ) -> Result<SplitScore, Stop> {
        let splitter = self.splitter;
        let count = self.plan.points.len();
        let mut best = (self.estimate(splitter.first(), budget)?.map_or([FAR; 3], key), splitter.first());
        // Every step when they are small, and fewer further out.
        let steps = |most: usize| {
            std::iter::successors(Some(1), |step| Some(step + 1 + step / 6)).take_while(move |&step| step <= most)
        };
        let around = |centre: usize, most: usize| {
            steps(centre)
                .map(move |step| centre - step)
                .chain([centre])
                .chain(steps(most - centre).map(move |step| centre + step))
        };
        let capacities: Vec<usize> = splitter.cross.iter().map(|&side| splitter.capacity(side)).collect();
        loop {
            let before = best.1;
            for part in 0..=tents {
                let mut splits = Vec::new();
                match part.checked_sub(1) {
                    None if splitter.main.len() == 2 => {
                        splits.extend(around(best.1.line, count).map(|line| Split { line, ..best.1 }))
                    }
                    None => {}
                    Some(tent) => {
                        for (count, slope) in around(best.1.tents[tent].0, capacities[tent])
                            .flat_map(|count| SLOPES.map(|slope| (count, slope)))
                        {
                            let mut split = best.1;
                            split.tents[tent] = (count, if count == 0 { 0 } else { slope });
                            splits.push(split);
                        }
                    }
                }
                for split in splits {
                    best = self
                        .estimate(split, budget)?
                        .map(key)
                        .filter(|&score| score < best.0)
                        .map_or(best, |score| (score, split));
                }
            }
            if best.1 == before {
                return Ok(best.0);
            }
        }
    }

    fn estimate(&mut self, split: Split, budget: &Budget) -> Result<Option<SplitScore>, Stop> {
        if let Some(&known) = self.estimates.get(&split) {
            return Ok(known);
        }
        budget.spend(200 + 100 * self.plan.points.len())?;
        let leader = self.options.leader;
        let labelled_sides = self.compose(split, budget, |problem| sketch(problem, leader))?;
        let mut longest = 0;
        for labelled in labelled_sides.iter().flatten() {
            longest = longest.max(labelled.leaders.lower_bound - self.plan.open_run(labelled.side));
        }
        let mut estimate =
            labelled_sides.map(|labelled_sides| score(self.plan, &labelled_sides, self.options.objective));
        // In y order a far site may get a far label that a drawing would not give it.
        if let (Some(estimate), Leader::Po, Objective::Longest) = (&mut estimate, leader, self.options.objective) {
            estimate[1] = longest;
        }
        self.estimates.insert(split, estimate);
        Ok(estimate)
    }
}

/// Leaders to labels in y order, which may cross.
fn sketch(problem: &SideProblem, leader: Leader) -> Option<Leaders> {
    let sites: Vec<_> = problem
        .sites
        .iter()
        .map(|&site| if leader == Leader::Opo { SideSite { opening: [-FAR, FAR], ..site } } else { site })
        .collect();
    let attempt = |problem: &SideProblem| {
        let stack = if leader == Leader::Opo {
            Stack::plain(problem, sites.iter())
        } else {
            Stack::relaxed(problem, sites.iter())
        };
        stack
            .least_longest()
            .map(|longest| (longest, stack.ports(if problem.objective == Objective::Longest { longest } else { FAR })))
    };
    let (longest, ports) =
        attempt(problem).or_else(|| attempt(&SideProblem { sites: Vec::new(), span: None, ..*problem }))?;
    let mut lines = Lists::new();
    for (site, port) in sites.iter().zip(ports) {
        let bend = match leader {
            Leader::Po => [site.run, port],
            Leader::Opo => [-1, site.y],
            Leader::Straight => [site.run, site.y],
        };
        lines.push([[site.run, site.y], bend, [bend[0].min(0), port]]);
    }
    Some(Leaders::new(lines, longest))
}
