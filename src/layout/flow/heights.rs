//! Heights that rows should keep: a constraint on the phase that gives each row its y.

use crate::geometry::round2;

/// Heights are rounded to hundredths, so a distance may fall short by this much and still be enough.
const ROUNDING: f64 = 0.011;

#[derive(Debug, Clone, Copy)]
pub struct KeptRow {
    pub y: f64,
    /// Only rows whose levels follow each other keep their distance.
    pub level: usize,
}

#[derive(Debug)]
pub struct KeptHeights {
    /// For each row.
    pub rows: Vec<Option<KeptRow>>,
    /// The row of each node that should not move.
    pub anchors: Vec<usize>,
    /// A gap that is higher than its edges need by more than this is closed.
    pub slack: f64,
    /// The gaps are known to have room for their tracks.
    pub holds_all_tracks: bool,
}

impl KeptHeights {
    /// Changes `steps`, the distances from each row to the next, so that kept rows keep their distance where they can.
    pub fn keep_distances(&self, steps: &mut [f64], least_steps: &[f64]) {
        let mut last_kept: Option<(usize, KeptRow)> = None;
        for (lower, row) in self.rows.iter().enumerate() {
            let Some(bottom) = *row else { continue };
            if let Some((upper, top)) = last_kept
                && bottom.level == top.level + 1
            {
                self.keep_distance(round2(bottom.y - top.y), &mut steps[upper..lower], &least_steps[upper..lower]);
            }
            last_kept = Some((lower, bottom));
        }
    }

    /// Makes `steps` add up to `distance`. They grow equally, or shrink in proportion to what each can spare.
    fn keep_distance(&self, distance: f64, steps: &mut [f64], least_steps: &[f64]) {
        let wanted: f64 = steps.iter().sum();
        let least: f64 = least_steps.iter().sum();
        if distance < least - ROUNDING || distance - wanted > self.slack {
            return;
        }
        let count = steps.len();
        let mut passed = 0.0;
        for (row, step) in steps.iter_mut().enumerate() {
            let share = if distance >= wanted {
                1.0 / count as f64
            } else {
                (*step - least_steps[row]) / (wanted - least).max(1e-9)
            };
            *step = round2(if row + 1 == count { distance - passed } else { *step + share * (distance - wanted) });
            passed += *step;
        }
    }

    /// What to add to the rows' `middles` so that most anchors are at their height.
    pub fn shift(&self, middles: &[f64]) -> f64 {
        let mut shifts: Vec<f64> =
            self.anchors.iter().filter_map(|&row| Some(self.rows[row]?.y - middles[row])).collect();
        shifts.sort_by(f64::total_cmp);
        // Of two halves, the upper one stays.
        shifts.get(shifts.len() / 2).copied().unwrap_or(0.0)
    }
}
