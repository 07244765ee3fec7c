//! Leaders of one segment. A ray that turns about each port in turn picks its site (Bekos, Kaufmann, Symvonis and
//! Wolff, 2007), so none crosses. Exchanges and slides that cross nothing then shorten them.

use super::lines::{Leaders, SidePoint};
use crate::geometry::{distance, distance_to_segment};
use crate::layout::labels::problem::{FAR, SideProblem, SideSite, order_of};
use crate::layout::labels::stack::Stack;
use crate::model::options::Objective;
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// Labels stand off the frame, so that a site on its edge has a way to every port.
const GUTTER: i64 = 1200;
const PASSES: usize = 12;
/// How many labels apart two may be to change places.
const FURTHEST_EXCHANGE: usize = 30;

/// The same with distances from the labels, not from the frame.
pub fn with_gutter(problem: &SideProblem) -> SideProblem {
    SideProblem {
        sites: problem.sites.iter().map(|site| SideSite { run: site.run + GUTTER, ..*site }).collect(),
        ..*problem
    }
}

/// `problem` has its gutter.
pub fn trace(problem: &SideProblem, ports: &[i64]) -> Lists<SidePoint> {
    let mut lines = Lists::new();
    for (site, &port) in problem.sites.iter().zip(ports) {
        lines.push([[site.run - GUTTER, site.y], [-GUTTER, port]]);
    }
    lines
}

/// Whether a leader passes another site nearer than `clearance`, though its own is not that near.
pub fn lacks_clearance(problem: &SideProblem, ports: &[i64], clearance: i64) -> bool {
    let point = |site: &SideSite| [site.run as f64, site.y as f64];
    let least = clearance as f64 - 1.0;
    problem.sites.iter().zip(ports).any(|(site, &port)| {
        let passed = problem.sites.iter().map(point).filter(|&other| distance(other, point(site)) >= least);
        { passed }.any(|other| distance_to_segment(other, point(site), [0.0, port as f64]) < least)
    })
}

pub fn draw(problem: &SideProblem, budget: &Budget) -> Leaders {
    let problem = &with_gutter(problem);
    let upwards = turn_rays(&problem.mirrored()).into_iter().rev().map(|port| -port).collect();
    let fans = [turn_rays(problem), upwards].map(|ports| {
        let mut fan = Fan { problem, order: order_of(&ports), ports, budget };
        for _ in 0..PASSES {
            if fan.improve() != Ok(true) {
                break;
            }
        }
        fan
    });
    let [first, second] = fans;
    let best =
        std::cmp::min_by(first, second, |a, b| a.score().partial_cmp(&b.score()).unwrap_or(std::cmp::Ordering::Equal));

    let lines = trace(problem, &best.ports);
    let runs = problem.sites.iter().map(|site| site.run);
    let [lower_bound, _] = problem.objective.rank(runs.clone().max().unwrap_or(0), runs.sum());
    Leaders { is_settled: problem.score(&best.ports).0 == 0, ..Leaders::new(lines, lower_bound) }
}

/// From the top, each port takes the site that has all the others below its line.
fn turn_rays(problem: &SideProblem) -> Vec<i64> {
    let sites = &problem.sites;
    let ideal = Stack::relaxed(problem, problem.sites.iter()).drifts(FAR);
    let smallest = sites.iter().map(|site| site.half).min().unwrap_or(0);
    let mut waiting = Vec::from_iter(sites.iter().map(|site| [site.run, site.y]).zip(0..));
    let mut ports = vec![0; sites.len()];
    let mut drift = i64::MIN;
    let mut above = 0;
    for ideal in ideal {
        let top = ideal.max(drift) + above;
        let mut half = smallest;
        let chosen = loop {
            let rise = |a: [i64; 2], b: [i64; 2]| i128::from(a[1] - top - half) * i128::from(b[0]);
            let steepest = waiting
                .iter()
                .enumerate()
                .min_by(|(_, (a, _)), (_, (b, _))| rise(*a, *b).cmp(&rise(*b, *a)).then(a.cmp(b)));
            let Some((place, &(_, site))): Option<(_, &(_, usize))> = steepest else { return ports };
            // A taller label has its port lower, from where another site may be the steepest.
            if sites[site].half <= half {
                break waiting.swap_remove(place).1;
            }
            half = sites[site].half;
        };
        ports[chosen] = top + half;
        (drift, above) = (top + half - sites[chosen].half - above, above + problem.pitch(&sites[chosen]));
    }
    ports
}

pub fn length(site: &SideSite, port: i64) -> f64 {
    ((site.run as f64).powi(2) + ((port - site.y) as f64).powi(2)).sqrt()
}

struct Fan<'a> {
    problem: &'a SideProblem,
    order: Vec<usize>,
    ports: Vec<i64>,
    budget: &'a Budget,
}

impl Fan<'_> {
    fn lengths(&self) -> impl Iterator<Item = f64> {
        self.problem.sites.iter().zip(&self.ports).map(|(site, &port)| length(site, port))
    }

    fn score(&self) -> (i64, f64, f64) {
        let longest = self.lengths().fold(0.0, f64::max);
        let total = self.lengths().sum();
        let overflow = self.problem.score(&self.ports).0;
        if self.problem.objective == Objective::Longest {
            (overflow, longest, total)
        } else {
            (overflow, total, longest)
        }
    }

    /// One pass of all moves. Returns whether any was made.
    fn improve(&mut self) -> Result<bool, Stop> {
        let problem = self.problem;
        let count = self.order.len();
        let mut gained = false;
        let longest =
            if problem.objective == Objective::Longest { self.lengths().fold(0.0, f64::max) } else { f64::MAX };
        for slot in 0..count {
            self.budget.spend(10 * FURTHEST_EXCHANGE)?;
            for other in slot + 1..count.min(slot + FURTHEST_EXCHANGE) {
                let a = self.order[slot];
                let b = self.order[other];
                let growth = problem.sites[b].half - problem.sites[a].half;
                if (growth == 0 || other == slot + 1)
                    && self.attempt(&[(a, self.ports[b] + growth), (b, self.ports[a] + growth)], longest)?
                {
                    self.order.swap(slot, other);
                    gained = true;
                }
            }
            let site = &problem.sites[self.order[slot]];
            let beside = |slot: usize, sign: i64| {
                self.order.get(slot).map_or(sign * FAR, |&other| {
                    self.ports[other] - sign * (problem.sites[other].half + problem.gap + site.half)
                })
            };
            let level = site.y.max(beside(slot.wrapping_sub(1), -1)).min(beside(slot + 1, 1));
            gained |= self.attempt(&[(self.order[slot], level)], longest)?;
        }
        Ok(gained)
    }

    /// Gives sites new ports if that is legal, and shortens either the `longest` leader or the total within it.
    fn attempt(&mut self, moves: &[(usize, i64)], longest: f64) -> Result<bool, Stop> {
        let sites = &self.problem.sites;
        let measure = |port: &dyn Fn(&(usize, i64)) -> i64| {
            moves
                .iter()
                .map(|change| length(&sites[change.0], port(change)))
                .fold((0.0f64, 0.0), |(most, sum), length| (most.max(length), sum + length))
        };
        let old = measure(&|&(site, _)| self.ports[site]);
        let new = measure(&|&(_, port)| port);
        let is_shorter = if old.0 >= longest { new.0 < old.0 } else { new.0 < longest && new.1 < old.1 - 0.01 };
        let fits = |&(site, port): &(usize, i64)| {
            let [first, last] = self.problem.window(&sites[site], FAR);
            (first..=last).contains(&port)
        };
        if !is_shorter || !moves.iter().all(fits) {
            return Ok(false);
        }
        self.budget.spend(8 * sites.len())?;
        let before: Vec<i64> =
            moves.iter().map(|&(site, port)| std::mem::replace(&mut self.ports[site], port)).collect();
        let is_legal = moves.iter().all(|&(site, _)| {
            (0..sites.len()).all(|other| other == site || are_apart(self.problem, [site, other], &self.ports))
        });
        if !is_legal {
            for (&(site, _), port) in moves.iter().zip(before) {
                self.ports[site] = port;
            }
        }
        Ok(is_legal)
    }
}

/// Whether the nearer site is clear of the other's leader, on the side of its own port.
pub fn are_apart(problem: &SideProblem, [a, b]: [usize; 2], ports: &[i64]) -> bool {
    let [(near, near_port), (far, far_port)] = std::cmp::min_by_key([a, b], [b, a], |pair| problem.sites[pair[0]].run)
        .map(|site| (&problem.sites[site], ports[site]));
    let passing = far_port as f64 + (far.y - far_port) as f64 * near.run as f64 / far.run as f64;
    let margin = problem.clearance.min(((far.run - near.run).abs() + (far.y - near.y).abs() + 1) / 2);
    (passing - near.y as f64) * (far_port - near_port).signum() as f64 >= margin as f64
}
