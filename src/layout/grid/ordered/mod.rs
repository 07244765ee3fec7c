//! Parts all nodes with few columns and rows, so that no pair changes sides. That is NP-hard, but with one axis's
//! lines fixed the other's fewest are easy to find, and choosing at random among those lets the first axis lose more.
//!
//! Guarantees: where rounding leaves no collision, that is the answer. No gap shrinks by more than a cell.

mod axis;
pub mod boxes;

use axis::{Choice, OrderedAxis};
use foldhash::{HashSet, HashSetExt};

use super::lattice::GridCell;
use super::points::Points;
use crate::support::budget::Budget;
use crate::support::random::Random;

/// The shape is padded until it is within this factor of the input's, or a line short of that.
const ASPECT_TOLERANCE: f64 = 1.2;
const MOST_ROUNDS: usize = 400;
/// Rounds times nodes.
const MOST_VISITS: usize = 4_000_000;
/// A drawing that keeps every line of plain rounding moves less, and may be this much larger for it.
const GENTLENESS: f64 = 1.05;

type Steps = [Vec<i64>; 2];

pub fn snap(points: &Points, budget: &Budget) -> Vec<GridCell> {
    let rounded = points.for_each_node(|point, _| points.at[point].map(|at| points.round(at)));
    let mut taken = HashSet::with_capacity(rounded.len());
    if rounded.iter().all(|&cell| taken.insert(cell)) {
        return rounded;
    }
    let axes = [0, 1].map(|axis| OrderedAxis::new(points, axis));
    let mut cutter = Cutter {
        extents: axes.each_ref().map(OrderedAxis::extent),
        axes: &axes,
        lines: vec![0; rounded.len()],
        random: Random::new(1),
        budget,
    };
    let mut steps = cutter.search(axes.each_ref().map(|axis| &axis.least[..]));
    let allowed = GENTLENESS * cutter.span(&steps) as f64 + 2.0;
    if cutter.span(&axes.each_ref().map(|axis| axis.rounded.clone())) as f64 <= allowed {
        let gentle = cutter.search(axes.each_ref().map(|axis| &axis.rounded[..]));
        steps = if cutter.span(&gentle) as f64 <= allowed { gentle } else { steps };
    }

    let totals = cutter.padded(&steps);
    let [columns, rows] = [0, 1].map(|axis| {
        let mut lines = vec![0; rounded.len()];
        axes[axis].stretch(&mut steps[axis], totals[axis]);
        axes[axis].locate(&steps[axis], |step| step, &mut lines);
        // The median shift leaves the most nodes where rounding would put them.
        let mut shifts: Vec<i64> = rounded.iter().zip(&lines).map(|(cell, line)| cell[axis] - line).collect();
        let shift = *shifts.select_nth_unstable(lines.len() / 2).1;
        lines.into_iter().map(move |line| line + shift)
    });
    columns.zip(rows).map(Into::into).collect()
}

struct Cutter<'a> {
    axes: &'a [OrderedAxis; 2],
    extents: [f64; 2],
    lines: Vec<u32>,
    random: Random,
    budget: &'a Budget,
}

impl Cutter<'_> {
    /// Each axis's steps in all, once it is no smaller than the input and has about the input's shape.
    fn padded(&self, steps: &Steps) -> [i64; 2] {
        let totals = [0, 1].map(|axis| steps[axis].iter().sum::<i64>().max(self.extents[axis] as i64));
        [0, 1].map(|axis| {
            let wanted = totals[1 - axis] as f64 * self.extents[axis] / self.extents[1 - axis] / ASPECT_TOLERANCE;
            // Points that are nearly in line have no shape to keep.
            let is_sensible =
                self.extents.iter().all(|&extent| extent > 0.0) && wanted <= 2.0 * (totals[0] + totals[1]) as f64;
            if is_sensible { totals[axis].max(wanted as i64) } else { totals[axis] }
        })
    }

    fn span(&self, steps: &Steps) -> i64 {
        self.padded(steps).iter().sum()
    }

    /// The axis that is further ahead of the input's shape, and by what factor.
    fn lead(&self, steps: &Steps) -> (usize, f64) {
        let is_flat = self.extents.contains(&0.0);
        let [x, y] = [0, 1].map(|axis| {
            (steps[axis].iter().sum::<i64>() + 1) as f64
                / if is_flat { self.extents[axis] + 1.0 } else { self.extents[axis] }
        });
        if x > y { (0, x / y) } else { (1, y / x) }
    }

    /// Makes one axis's steps the fewest that go with the other's.
    fn recut(&mut self, axis: usize, floors: [&[i64]; 2], steps: &mut Steps, is_final: bool) {
        self.axes[1 - axis].locate(&steps[1 - axis], |step| u32::from(step > 0), &mut self.lines);
        let choice = if is_final { Choice::WidestGap } else { Choice::Any(&mut self.random) };
        self.axes[axis].cut(floors[axis], &self.lines, choice, &mut steps[axis]);
    }

    /// Rows of equal counts, as many as give the input's shape.
    fn start(&mut self, floors: [&[i64]; 2]) -> Steps {
        let classes = floors[1].len();
        let mut steps = Steps::default();
        let mut too_few = 1.0;
        let mut too_many = classes as f64;
        loop {
            let rows = f64::sqrt(too_few * too_many);
            let row = |class: usize| (class as f64 * rows / classes as f64) as i64;
            steps[1] = floors[1]
                .iter()
                .enumerate()
                .map(|(class, &floor)| floor.max(row(class) - row(class.saturating_sub(1))))
                .collect();
            self.recut(0, floors, &mut steps, false);
            *(if self.lead(&steps).0 == 0 { &mut too_few } else { &mut too_many }) = rows;
            if too_many <= 1.1 * too_few {
                // No column can part nodes of equal x; the rows now do.
                self.recut(1, floors, &mut steps, false);
                return steps;
            }
        }
    }

    fn search(&mut self, floors: [&[i64]; 2]) -> Steps {
        let mut steps = self.start(floors);
        let mut best = (self.span(&steps), steps.clone());
        for _ in 0..(MOST_VISITS / self.lines.len()).clamp(20, MOST_ROUNDS) {
            if self.budget.spend(20 * self.lines.len()).is_err() {
                break;
            }
            // The axis that is behind gets more lines, of which the other may be able to make use.
            let (ahead, factor) = self.lead(&steps);
            let behind = &mut steps[1 - ahead];
            let cuts = behind.iter().filter(|&&step| step > 0).count();
            let extra = if factor > 1.1 { 1 + cuts / 16 } else { self.random.below(2 + cuts / 64) };
            for _ in 0..extra.min(behind.len() - 1) {
                let class = 1 + self.random.below(behind.len() - 1);
                behind[class] = behind[class].max(1);
            }
            for axis in [ahead, 1 - ahead] {
                self.recut(axis, floors, &mut steps, false);
            }
            if self.span(&steps) < best.0 {
                best = (self.span(&steps), steps.clone());
            }
        }
        for axis in [0, 1] {
            self.recut(axis, floors, &mut best.1, true);
        }
        best.1
    }
}
