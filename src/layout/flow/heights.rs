//! Heights that rows should keep: a constraint on the phase that gives each row its y.

use crate::geometry::round2;

/// Heights are rounded to hundredths, so a distance may fall short by this much and still be enough.
const ROUNDING: f64 = 0.011;

#[derive(Debug, Clone, Copy)]
pub struct KeptRow {
    pub y: f64,
    /// Only rows whose levels follow each other keep their distance, unless there are pinned nodes.
    pub level: usize,
}

/// A node that must be at a given height, which may be off the middle of its row.
#[derive(Debug, Clone, Copy)]
pub struct PinnedHeight {
    pub entry: usize,
    pub row: usize,
    /// Where the row's middle must be, and how far below that the node's centre is.
    pub row_y: f64,
    pub offset: f64,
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
    /// From the top. Their rows come before all others.
    pub pinned: Vec<PinnedHeight>,
}

impl KeptHeights {
    /// Whether the gap below a row is next to a pinned node, or between two. It gives way before rows are pushed.
    pub fn may_squeeze(&self, upper: usize) -> bool {
        let (Some(first), Some(last)) = (self.pinned.first(), self.pinned.last()) else { return false };
        first.row <= upper + 1 && upper <= last.row
    }

    /// Changes `steps`, the distances from each row to the next, so that kept rows keep their distance where they can.
    pub fn keep_distances(&self, steps: &mut [f64], least_steps: &[f64]) {
        let mut last_kept: Option<(usize, KeptRow)> = None;
        for (lower, row) in self.rows.iter().enumerate() {
            let Some(bottom) = *row else { continue };
            if let Some((upper, top)) = last_kept
                && (bottom.level == top.level + 1 || bottom.level > top.level && !self.pinned.is_empty())
            {
                self.keep_distance(round2(bottom.y - top.y), &mut steps[upper..lower], &least_steps[upper..lower]);
            }
            last_kept = Some((lower, bottom));
        }
        // A pinned row that cannot be reached comes as near as it can, and the next makes up for it.
        let mut reached = self.pinned.first().map_or(0.0, |first| first.row_y);
        for pair in self.pinned.windows(2).filter(|pair| pair[0].row != pair[1].row) {
            let between = pair[0].row..pair[1].row;
            let distance = round2(pair[1].row_y - reached).max(least_steps[between.clone()].iter().sum());
            self.keep_distance(distance, &mut steps[between.clone()], &least_steps[between]);
            reached += distance;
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

    /// What to add to the rows' `middles` so that the pinned nodes, or else most anchors, are at their height.
    pub fn shift(&self, middles: &[f64]) -> f64 {
        if let Some(first) = self.pinned.first() {
            return first.row_y - middles[first.row];
        }
        let mut shifts: Vec<f64> =
            self.anchors.iter().filter_map(|&row| Some(self.rows[row]?.y - middles[row])).collect();
        shifts.sort_by(f64::total_cmp);
        // Of two halves, the upper one stays.
        shifts.get(shifts.len() / 2).copied().unwrap_or(0.0)
    }
}
