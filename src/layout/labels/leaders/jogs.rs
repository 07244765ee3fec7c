//! Parts `po` leaders that still run side by side, because their sites are almost in one column: they first take a small
//! step to the side. Towards the labels, that adds no length.

use super::lines::SidePoint;
use super::separate::{MOST_SITES, confusion};
use crate::geometry::{Point, Rect};
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;
use crate::support::sort::SharedSort;

/// The steps that a pair of leaders tries, in hundredths. Negative ones are towards the labels.
const STEPS: [f64; 14] =
    [0.0, -100.0, -200.0, -300.0, -400.0, -500.0, -600.0, -800.0, -1200.0, 100.0, 200.0, 300.0, 390.0, 600.0];
/// So many leaders are spread out together. The work for a group grows with its size squared.
const MOST_IN_GROUP: usize = 8;
/// A step can make room for a leader that has had its turn, so each gets several.
const PASSES: usize = 4;
/// A leader's last run is at least this long.
const STUB: f64 = 400.0;
/// What a step costs for each hundredth: so little that it only decides between equally confusing drawings.
const STEP_COST: f64 = 1e-6;

/// What two leaders cost that run along one line, in pairs that could be confused.
const FUSION: f64 = 8.0;

/// A leader that steps from its site to the distance `run` from the side, runs along the side, and turns to its port.
#[derive(Clone, Copy)]
struct JoggedLeader {
    site: Point,
    run: f64,
    port: Point,
}

impl JoggedLeader {
    fn points(&self) -> [Point; 4] {
        [self.site, [self.run, self.site[1]], [self.run, self.port[1]], self.port]
    }

    /// What it costs that the two run along the side nearer than `wanted`. It grows steeply as they close in, since
    /// several that are a little too near are better than two that look like one.
    fn fusion(&self, other: &Self, wanted: f64) -> f64 {
        let top = |leader: &Self| leader.site[1].min(leader.port[1]);
        let bottom = |leader: &Self| leader.site[1].max(leader.port[1]);
        let alongside = bottom(self).min(bottom(other)) - top(self).max(top(other));
        let lacking = (1.0 - (self.run - other.run).abs() / wanted).max(0.0);
        if alongside > wanted && self.site != other.site { FUSION * lacking * lacking } else { 0.0 }
    }

    fn meets(&self, other: &Self) -> bool {
        let segment =
            |points: &[Point; 4], place: usize| Rect::around([points[place], points[place + 1]]).padded(0.25, 0.25);
        // Leaders from one point share their first step.
        let first = usize::from(self.site == other.site);
        let (points, other_points) = (self.points(), other.points());
        (first..3).any(|a| (first..3).any(|b| segment(&points, a).overlaps(&segment(&other_points, b))))
    }
}

struct Stepper<'a> {
    leaders: Vec<JoggedLeader>,
    wanted: f64,
    cap: f64,
    /// How far a leader may step back behind its site, and from the side in all.
    most_back: f64,
    farthest: f64,
    budget: &'a Budget,
}

/// No leader gets longer than `cap`. With `are_across`, those of other sides may pass `wanted` behind a site.
pub fn step_aside(lines: &mut Lists<SidePoint>, wanted: i64, cap: f64, are_across: bool, budget: &Budget) {
    if lines.len() > MOST_SITES {
        return;
    }
    let point = |point: SidePoint| point.map(|at| at as f64);
    let leaders =
        lines.iter().map(|line| JoggedLeader { site: point(line[0]), run: line[1][0] as f64, port: point(line[3]) });
    let mut stepper = Stepper {
        leaders: leaders.collect(),
        wanted: wanted as f64,
        cap,
        most_back: if are_across { wanted as f64 - 10.0 } else { f64::MAX },
        farthest: lines.iter().map(|line| line[1][0]).max().unwrap_or(0) as f64,
        budget,
    };
    // The leaders are legal wherever the budget stops this.
    _ = stepper.part_all();
    for (site, leader) in stepper.leaders.iter().enumerate() {
        for corner in &mut lines[site][1..3] {
            corner[0] = leader.run as i64;
        }
    }
}

impl Stepper<'_> {
    fn part_all(&mut self) -> Result<(), Stop> {
        for _ in 0..PASSES {
            for site in 0..self.leaders.len() {
                self.part_from_neighbours(site)?;
            }
        }
        Ok(())
    }

    /// The sites whose leaders could be confused with that of `site`, each with how badly.
    fn confusions(&self, site: usize) -> impl Iterator<Item = (usize, f64)> {
        let leader = self.leaders[site];
        let points = leader.points();
        let cost = move |other: &JoggedLeader| {
            confusion(&points, &other.points(), self.wanted) + leader.fusion(other, self.wanted)
        };
        let others = (0..self.leaders.len()).filter(move |&other| other != site);
        others.map(move |other| (other, cost(&self.leaders[other]))).filter(|&(_, cost)| cost > 0.0)
    }

    /// Spreads out a leader and its neighbours evenly. Then it steps together with the first of them, since one may need
    /// the room that the other makes.
    fn part_from_neighbours(&mut self, site: usize) -> Result<(), Stop> {
        self.budget.spend(4 * self.leaders.len())?;
        let mut group = vec![site];
        group.extend(self.confusions(site).map(|(other, _)| other).take(MOST_IN_GROUP - 1));
        let Some(&other) = group.get(1) else { return Ok(()) };

        group.shared_sort_by(|&a, &b| self.leaders[a].run.total_cmp(&self.leaders[b].run));
        let nearest = self.leaders[group[0]].run;
        let pitch = self.wanted;
        let count = group.len() as i32;
        let spread = |quarters: i32| {
            (0..count).map(|place| nearest + pitch * (f64::from(place) + f64::from(quarters) / 4.0)).collect()
        };
        self.choose(&group, (-4 * (count + 1)..=4).map(spread))?;

        let (run, other_run) = (self.leaders[site].run, self.leaders[other].run);
        let steps = STEPS.into_iter().flat_map(|step| STEPS.map(|other_step| vec![run + step, other_run + other_step]));
        self.choose(&[site, other], steps)
    }

    /// Gives the leaders of `group` the best of `choices` for their runs, if that beats what they have.
    fn choose(&mut self, group: &[usize], choices: impl Iterator<Item = Vec<f64>>) -> Result<(), Stop> {
        let before: Vec<f64> = group.iter().map(|&site| self.leaders[site].run).collect();
        let mut best = before.clone();
        let mut least_cost = self.cost(group);
        let mut outcome = Ok(());
        for runs in choices {
            outcome = self.budget.spend(10 * group.len() * self.leaders.len());
            if outcome.is_err() {
                break;
            }
            self.set(group, &runs);
            let cost = self.cost(group);
            let is_allowed = |member: usize| runs[member] == before[member] || self.is_legal(group[member]);
            if cost < least_cost && (0..group.len()).all(is_allowed) {
                least_cost = cost;
                best = runs;
            }
        }
        self.set(group, &best);
        outcome
    }

    fn set(&mut self, group: &[usize], runs: &[f64]) {
        for (&site, &run) in group.iter().zip(runs) {
            self.leaders[site].run = run;
        }
    }

    /// Confusion first, and then the length of the steps.
    fn cost(&self, group: &[usize]) -> f64 {
        let mut confused = 0.0;
        let mut stepped = 0.0;
        for &site in group {
            for (other, cost) in self.confusions(site) {
                // A pair within the group is met twice.
                confused += if group.contains(&other) { cost / 2.0 } else { cost };
            }
            // A step away from the labels has to be gone back too.
            let step = self.leaders[site].run - self.leaders[site].site[0];
            stepped += step.abs() + 2.0 * step.max(0.0);
        }
        confused + STEP_COST * stepped
    }

    fn is_legal(&self, site: usize) -> bool {
        let leader = &self.leaders[site];
        let JoggedLeader { site: [start, y], run, port: [end, port_y] } = *leader;
        let allowed_runs = end + STUB..=self.farthest.min(start + self.most_back);
        let length = (start - run).abs() + (y - port_y).abs() + run - end;
        (run == start || allowed_runs.contains(&run))
            && length <= self.cap
            && self.leaders.iter().enumerate().all(|(place, other)| place == site || !leader.meets(other))
    }
}
