//! Moves the labels of a legal drawing until no leader passes near another site or leader, by simulated annealing.
//!
//! Guarantees: the drawing stays legal, no leader gets longer than a cap, and none is more confusable than before in all.

use super::straight;
use crate::geometry::{Point, distance, distance_to_segment};
use crate::layout::labels::problem::{FAR, SideProblem, SideSite, order_of};
use crate::model::options::{Leader, Objective};
use crate::support::budget::{Budget, Stop};
use crate::support::random::Random;

/// Pairs are compared one by one, so more sites would get nowhere.
pub const MOST_SITES: usize = 1000;
/// For each confusable pair at the start, and in all.
const WORK_PER_PAIR: u64 = 1_000_000;
const MOST_WORK: u64 = 20_000_000;
/// How many labels apart two may be to change places, and how many crossings one move may have to undo.
const FURTHEST_EXCHANGE: usize = 6;
const MOST_REPAIRS: usize = 4;
/// The furthest that a label slides in one move is one of these, in hundredths.
const SLIDES: [usize; 4] = [100, 400, 1200, 3000];
/// What a confusable pair costs, as a length in hundredths. Sites that are close themselves are hard to part, and cost less.
const CONFUSION: f64 = 100_000.0;
const CLOSE_SHARE: f64 = 0.25;

/// From 0 for two leaders that keep `wanted` apart, to 1. Each runs one way along the side.
pub fn confusion<const COUNT: usize>(first: &[Point; COUNT], second: &[Point; COUNT], wanted: f64) -> f64 {
    let span = |line: &[Point; COUNT]| [line[0][1].min(line[COUNT - 1][1]), line[0][1].max(line[COUNT - 1][1])];
    if span(first)[0] - span(second)[1] >= wanted || span(second)[0] - span(first)[1] >= wanted {
        return 0.0;
    }
    let is_near = |points: &[Point], line: &[Point]| {
        points
            .iter()
            .any(|&point| line.windows(2).any(|pair| distance_to_segment(point, pair[0], pair[1]) < wanted - 0.5))
    };
    match distance(first[0], second[0]) / wanted {
        ..1.0 => 0.0,
        _ if !is_near(first, second) && !is_near(second, first) => 0.0,
        ..3.0 => CLOSE_SHARE,
        _ => 1.0,
    }
}

pub struct Separator<'a> {
    problem: &'a SideProblem,
    leader: Leader,
    /// How far apart things should be, in hundredths.
    wanted: f64,
    pub ports: Vec<i64>,
    order: Vec<usize>,
    random: Random,
    budget: &'a Budget,
}

impl<'a> Separator<'a> {
    pub fn new(problem: &'a SideProblem, leader: Leader, wanted: i64, ports: Vec<i64>, budget: &'a Budget) -> Self {
        Self { problem, leader, wanted: wanted as f64, order: order_of(&ports), ports, random: Random::new(1), budget }
    }

    /// Keeps to the longest leader that there is, and goes up to `cap` only for what is then left.
    pub fn run(&mut self, cap: f64) {
        if self.ports.len() > MOST_SITES {
            return;
        }
        // The drawing is legal wherever the budget stops the annealing.
        if self.problem.objective != Objective::Longest {
            _ = self.anneal(f64::MAX);
            return;
        }
        let longest = (0..self.ports.len()).map(|site| self.length(site, self.ports[site])).fold(0.0, f64::max);
        if self.anneal(longest).is_ok() {
            _ = self.anneal(cap.max(longest));
        }
    }

    fn length(&self, site: usize, port: i64) -> f64 {
        let site = &self.problem.sites[site];
        if self.leader == Leader::Straight { straight::length(site, port) } else { site.length(port) as f64 }
    }

    fn points(&self, site: &SideSite, port: i64) -> [Point; 3] {
        let bend = if self.leader == Leader::Straight { site.y } else { port };
        [[site.run, site.y], [site.run, bend], [0, port]].map(|point| point.map(|at| at as f64))
    }

    fn is_legal(&self, [a, b]: [usize; 2], ports: &[i64]) -> bool {
        let problem = self.problem;
        let sites = &problem.sites;
        if self.leader == Leader::Straight {
            return straight::are_apart(problem, [a, b], ports);
        } else if sites[a].column == sites[b].column {
            return (a < b) == (ports[a] < ports[b]);
        }
        let [near, far] = if sites[a].column < sites[b].column { [a, b] } else { [b, a] };
        (ports[far] - sites[near].y) * (ports[far] - ports[near]).signum() >= problem.clearance
    }

    fn confusion(&self, [a, b]: [usize; 2], ports: &[i64]) -> f64 {
        let [first, second] = [a, b].map(|site| self.points(&self.problem.sites[site], ports[site]));
        // Leaders of one column are parted as they are traced.
        let is_tied = self.leader != Leader::Straight && self.problem.sites[a].column == self.problem.sites[b].column;
        if is_tied { 0.0 } else { confusion(&first, &second, self.wanted) }
    }

    /// The sites of each confusable pair.
    fn confusable(&self) -> Result<Vec<usize>, Stop> {
        let count = self.ports.len();
        self.budget.spend(2 * count * count)?;
        let pairs = (0..count).flat_map(|a| (0..a).map(move |b| [a, b]));
        Ok(pairs.filter(|&pair| self.confusion(pair, &self.ports) > 0.0).flatten().collect())
    }

    /// The pairs that have a site of `moved`, which is sorted.
    fn pairs(&self, moved: &[usize]) -> impl Iterator<Item = [usize; 2]> {
        let all = moved.iter().flat_map(|&a| (0..self.ports.len()).map(move |b| [a, b]));
        all.filter(|&[a, b]| a < b || moved.binary_search(&b).is_err())
    }

    fn cost(&self, moved: &[usize], ports: &[i64]) -> f64 {
        let lengths: f64 = moved.iter().map(|&site| self.length(site, ports[site])).sum();
        lengths + CONFUSION * self.pairs(moved).map(|pair| self.confusion(pair, ports)).sum::<f64>()
    }

    /// Ends with the best drawing that it has seen, also if the budget stops it.
    fn anneal(&mut self, cap: f64) -> Result<(), Stop> {
        let mut troubled = self.confusable()?;
        let begun = self.budget.spent();
        let work = (WORK_PER_PAIR * troubled.len() as u64 / 2).min(MOST_WORK);
        // Costs are counted from that of the first drawing.
        let mut cost = 0.0;
        let mut least_cost = 0.0;
        let mut best = self.ports.clone();
        let mut outcome = Ok(());
        while !troubled.is_empty() && self.budget.spent() - begun < work {
            let temperature = 1.0 - (self.budget.spent() - begun) as f64 / work as f64;
            let tolerated = self.tolerated_loss(temperature);
            let around = self.random.pick(&troubled).unwrap_or(0);
            let change = match self.try_move(around, cap, tolerated) {
                Ok(change) => change,
                Err(stop) => {
                    outcome = Err(stop);
                    break;
                }
            };
            cost += change;
            if cost < least_cost - 1e-6 {
                least_cost = cost;
                best.clone_from(&self.ports);
            }
            // Only a pair that has become confusable, or has ceased to be, changes the cost by so much.
            if change.abs() > CLOSE_SHARE * CONFUSION / 2.0 {
                match self.confusable() {
                    Ok(sites) => troubled = sites,
                    Err(stop) => {
                        outcome = Err(stop);
                        break;
                    }
                }
            }
        }
        self.set_ports(best);
        outcome
    }

    /// Mostly the search wanders among equally confusable drawings, and now and then through a worse one.
    fn tolerated_loss(&mut self, temperature: f64) -> f64 {
        let chance = self.random.below(1000) as f64 / 1000.0;
        let pairs = if self.random.one_in(40) { 1.2 * chance } else { 0.02 * chance };
        temperature * CONFUSION * pairs
    }

    fn set_ports(&mut self, ports: Vec<i64>) {
        self.order = order_of(&ports);
        self.ports = ports;
    }

    /// A random slot at most `reach` from this one.
    fn slot_near(&mut self, slot: usize, reach: usize) -> usize {
        (slot + self.random.below(2 * reach + 1)).saturating_sub(reach).min(self.ports.len() - 1)
    }

    /// Slides or exchanges a label near that of the site `around`. Returns the change in cost, or 0 if it is not made.
    fn try_move(&mut self, around: usize, cap: f64, tolerated: f64) -> Result<f64, Stop> {
        let problem = self.problem;
        let count = self.ports.len();
        self.budget.spend(20 + count)?;
        let mut slot = self.order.iter().position(|&site| site == around).unwrap_or(0);
        if !self.random.one_in(2) {
            slot = self.slot_near(slot, 2);
        }
        let mut ports = self.ports.clone();
        if self.random.one_in(2) {
            let reach = SLIDES[self.random.below(SLIDES.len())];
            let step = self.random.below(2 * reach + 1) as i64 - reach as i64;
            self.slide(&mut ports, slot, step);
        } else {
            let other = self.slot_near(slot, FURTHEST_EXCHANGE);
            self.exchange(&mut ports, [self.order[slot], self.order[other]]);
        }
        for _ in 0..=MOST_REPAIRS {
            let moved: Vec<usize> = (0..count).filter(|&site| ports[site] != self.ports[site]).collect();
            let fits = |&site: &usize| {
                let [first, last] = problem.window(&problem.sites[site], FAR);
                (first..=last).contains(&ports[site])
            };
            if !moved.iter().all(fits) {
                break;
            }
            self.budget.spend(count * (1 + moved.len()))?;
            if let Some(pair) = self.pairs(&moved).find(|&pair| !self.is_legal(pair, &ports)) {
                self.exchange(&mut ports, pair);
                continue;
            } else if moved.iter().any(|&site| self.length(site, ports[site]) > cap) {
                break;
            }
            self.budget.spend(6 * count * moved.len())?;
            let change = self.cost(&moved, &ports) - self.cost(&moved, &self.ports);
            if change >= tolerated {
                break;
            }
            self.set_ports(ports);
            return Ok(change);
        }
        Ok(0.0)
    }

    /// Moves the label in `slot`, which pushes others ahead of it.
    fn slide(&self, ports: &mut [i64], mut slot: usize, step: i64) {
        if step == 0 {
            return;
        }
        let sites = &self.problem.sites;
        let sign = step.signum();
        ports[self.order[slot]] += step;
        loop {
            let site = self.order[slot];
            slot = slot.wrapping_add_signed(sign as isize);
            let Some(&next) = self.order.get(slot) else { return };
            let lacking = sites[site].half + self.problem.gap + sites[next].half - sign * (ports[next] - ports[site]);
            if lacking <= 0 {
                return;
            }
            ports[next] += sign * lacking;
        }
    }

    /// Two labels change places. If they differ in height, those between them make way.
    fn exchange(&self, ports: &mut [i64], mut pair: [usize; 2]) {
        pair.sort_unstable_by_key(|&site| ports[site]);
        let [upper, lower] = pair;
        let from = ports[upper];
        let to = ports[lower];
        let growth = self.problem.sites[lower].half - self.problem.sites[upper].half;
        for port in ports.iter_mut().filter(|port| from < **port && **port < to) {
            *port += 2 * growth;
        }
        (ports[lower], ports[upper]) = (from + growth, to + growth);
    }
}
