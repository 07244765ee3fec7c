//! Parts `po` leaders that still run side by side, because their sites are almost in one column: they first take a small
//! step to the side. Towards the labels, that adds no length.

use super::lines::SidePoint;
use super::separate::{MOST_SITES, confusion};
use crate::geometry::{Point, Rect};
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// The steps that a pair of leaders tries, in hundredths. Negative ones are towards the labels.
const STEPS: [f64; 14] =
    [0.0, -100.0, -200.0, -300.0, -400.0, -500.0, -600.0, -800.0, -1200.0, 100.0, 200.0, 300.0, 390.0, 600.0];
const MOST_IN_GROUP: usize = 8;
const PASSES: usize = 4;
/// A leader's last run is at least this long.
const STUB: f64 = 400.0;

/// The site, the start and the end of the run along the side, and the port.
type Line = [Point; 4];

struct Stepper<'a> {
    lines: Vec<Line>,
    wanted: f64,
    cap: f64,
    /// How far a leader may step back behind its site, and from the side in all.
    most_back: f64,
    farthest: f64,
    budget: &'a Budget,
}

/// No leader gets longer than `cap`. With `are_across`, those of other sides may pass `wanted` behind a site.
pub fn step_aside(lines: &mut Lists<SidePoint>, wanted: i64, (cap, are_across): (f64, bool), budget: &Budget) {
    if lines.len() > MOST_SITES {
        return;
    }
    let mut stepper = Stepper {
        lines: lines.iter().map(|line| [0, 1, 2, 3].map(|place| line[place].map(|at| at as f64))).collect(),
        wanted: wanted as f64,
        cap,
        most_back: if are_across { wanted as f64 - 10.0 } else { f64::MAX },
        farthest: lines.iter().map(|line| line[1][0]).max().unwrap_or(0) as f64,
        budget,
    };
    _ = (0..PASSES).flat_map(|_| 0..lines.len()).try_for_each(|site| stepper.part_from_neighbours(site));
    for (site, line) in stepper.lines.iter().enumerate() {
        lines[site][1..3].iter_mut().for_each(|point| point[0] = line[1][0] as i64);
    }
}

impl Stepper<'_> {
    fn confusions(&self, site: usize) -> impl Iterator<Item = (usize, f64)> {
        let others = (0..self.lines.len()).filter(move |&other| other != site);
        others
            .map(move |other| (other, confusion(&self.lines[site], &self.lines[other], self.wanted)))
            .filter(|&(_, cost)| cost > 0.0)
    }

    fn part_from_neighbours(&mut self, site: usize) -> Result<(), Stop> {
        self.budget.spend(4 * self.lines.len())?;
        let mut group: Vec<usize> =
            [site].into_iter().chain(self.confusions(site).map(|(other, _)| other)).take(MOST_IN_GROUP).collect();
        let [_, other, ..] = group[..] else { return Ok(()) };
        // All spread out evenly, and then two step on their own, since one may need the room that the other makes.
        group.sort_by(|&a, &b| self.lines[a][1][0].total_cmp(&self.lines[b][1][0]));
        let (nearest, pitch, count) = (self.lines[group[0]][1][0], self.wanted, group.len() as i32);
        let spread = |shift: i32| {
            (0..count).map(|place| nearest + pitch * (f64::from(place) + f64::from(shift) / 4.0)).collect()
        };
        self.choose(&group, (-4 * (count + 1)..=4).map(spread))?;
        let runs = [site, other].map(|own| self.lines[own][1][0]);
        self.choose(
            &[site, other],
            STEPS.into_iter().flat_map(|first| STEPS.map(|second| vec![runs[0] + first, runs[1] + second])),
        )
    }

    /// Gives the leaders of `group` the best of `choices` for their distances from the side, if that beats what they have.
    fn choose(&mut self, group: &[usize], choices: impl Iterator<Item = Vec<f64>>) -> Result<(), Stop> {
        let mut best = (self.cost(group), group.iter().map(|&site| self.lines[site][1][0]).collect::<Vec<f64>>());
        let first = best.1.clone();
        let outcome = { choices }.try_for_each(|runs| {
            self.budget.spend(10 * group.len() * self.lines.len())?;
            self.set(group, &runs);
            if self.cost(group) < best.0
                && (0..group.len()).all(|own| runs[own] == first[own] || self.is_legal(group[own]))
            {
                best = (self.cost(group), runs);
            }
            Ok(())
        });
        self.set(group, &best.1);
        outcome
    }

    fn set(&mut self, group: &[usize], runs: &[f64]) {
        group.iter().zip(runs).for_each(|(&site, &run)| (self.lines[site][1][0], self.lines[site][2][0]) = (run, run));
    }

    /// Confusion first, and then the length of the steps.
    fn cost(&self, group: &[usize]) -> f64 {
        let confused = group.iter().flat_map(|&site| self.confusions(site));
        let steps = group.iter().map(|&site| self.lines[site][1][0] - self.lines[site][0][0]);
        confused.map(|(other, cost)| if group.contains(&other) { cost / 2.0 } else { cost }).sum::<f64>()
            + 1e-6 * steps.map(|step| step.abs() + 2.0 * step.max(0.0)).sum::<f64>()
    }

    fn is_legal(&self, site: usize) -> bool {
        let line @ [[start, y], [run, _], _, [end, port]] = self.lines[site];
        let segments =
            |line: Line| (0..3).map(move |place| Rect::around([line[place], line[place + 1]]).padded(0.25, 0.25));
        // Leaders from one point share their first step.
        let meets = |other: &Line| {
            let shared = usize::from(other[0] == line[0]);
            segments(line).skip(shared).any(|own| segments(*other).skip(shared).any(|other| own.overlaps(&other)))
        };
        (run == start || (end + STUB..=self.farthest.min(start + self.most_back)).contains(&run))
            && (start - run).abs() + (y - port).abs() + run - end <= self.cap
            && self.lines.iter().enumerate().all(|(other, own)| other == site || !meets(own))
    }
}
