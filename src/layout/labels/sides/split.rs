//! Which side each site is labelled on.
//!
//! The *main* sides are the opposite pair, or the one side, with the most room; a line parts their sites. Each *cross*
//! side takes some sites from under a tent that is pitched on that line, so that its leaders stay out of their way.

use super::plan::Plan;
use crate::geometry::Side;
use crate::support::sort::SharedSort;

/// How steeply a tent narrows, in quarters. One of slope 0 takes the sites nearest to its side.
pub const SLOPES: [i64; 4] = [0, 1, 4, 12];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Split {
    /// The number of sites before the line.
    pub line: usize,
    /// For each cross side, how many sites it takes and its tent's slope.
    pub tents: [(usize, i64); 2],
}

pub struct Splitter<'a> {
    plan: &'a Plan,
    /// The one with smaller coordinates first.
    pub main: Vec<Side>,
    pub cross: Vec<Side>,
    /// The sites along the main sides' axis.
    across: Vec<usize>,
}

impl<'a> Splitter<'a> {
    pub fn new(plan: &'a Plan, offered: &[Side]) -> Self {
        let pairs = [[Side::Left, Side::Right], [Side::Top, Side::Bottom]];
        let [mut main, mut cross] =
            pairs.map(|pair| pair.into_iter().filter(|side| offered.contains(side)).collect::<Vec<_>>());
        let capacity = |sides: &[Side]| -> f64 {
            let needed = |side: Side| (0..plan.points.len()).map(|site| plan.pitch(side, site)).sum::<i64>();
            sides.iter().map(|&side| (plan.length(side) + 1) as f64 / (needed(side) + 1) as f64).sum()
        };
        if capacity(&cross) > capacity(&main) {
            std::mem::swap(&mut main, &mut cross);
        }
        let axis = main[0].leader_axis();
        let mut across: Vec<usize> = (0..plan.points.len()).collect();
        across.shared_sort_by_key(|&site| (plan.points[site][axis], plan.points[site][1 - axis]));
        // A line through a column should leave each side sites from all along it.
        for column in
            across.chunk_by_mut(|&a, &b| plan.points[a][axis] == plan.points[b][axis]).filter(|column| column.len() > 2)
        {
            let mut ranked: Vec<(usize, usize)> =
                column.iter().enumerate().map(|(rank, &site)| (rank.reverse_bits(), site)).collect();
            ranked.sort_unstable();
            for (place, (_, site)) in column.iter_mut().zip(ranked) {
                *place = site;
            }
        }
        Self { plan, main, cross, across }
    }

    /// Each site to the nearer main side, as far as that leaves both room.
    pub fn first(&self) -> Split {
        let plan = self.plan;
        let count = self.across.len();
        let line = match self.main[..] {
            [low, high] => {
                let run = |side: Side, site: usize| plan.spot(side, plan.points[site])[0];
                let middle = self.across.partition_point(|&site| run(low, site) < run(high, site));
                let most = self.fitting(low, self.across.iter().copied());
                let least = count - self.fitting(high, self.across.iter().rev().copied());
                if least <= most { middle.clamp(least, most) } else { least.midpoint(most) }
            }
            [only] if only.sign() < 0 => count,
            _ => 0,
        };
        Split { line, tents: [(0, 0); 2] }
    }

    /// How many of `sites` have room on a side.
    fn fitting(&self, side: Side, sites: impl Iterator<Item = usize>) -> usize {
        let mut room = self.plan.length(side) + self.plan.rules.gap;
        sites
            .map(|site| self.plan.pitch(side, site))
            .take_while(|pitch| {
                room -= pitch;
                room >= 0
            })
            .count()
    }

    /// The most sites that a side could hold.
    pub fn capacity(&self, side: Side) -> usize {
        let mut sites = self.across.clone();
        sites.shared_sort_by_key(|&site| self.plan.pitch(side, site));
        self.fitting(side, sites.into_iter())
    }

    /// The sites of each side, the cross sides first.
    pub fn apply(&self, split: Split) -> Vec<(Side, Vec<usize>)> {
        let plan = self.plan;
        let axis = self.main[0].leader_axis();
        let beside =
            [split.line.saturating_sub(1), split.line].map(|place| self.across.get(place).or(self.across.last()));
        let [low, high] = beside.map(|site| site.map_or(0, |&site| plan.points[site][axis]));
        let mut is_taken = vec![false; self.across.len()];
        let mut parts = Vec::new();
        for (&side, (count, slope)) in self.cross.iter().zip(split.tents).filter(|(_, (count, _))| *count > 0) {
            let height = |site: usize| {
                4 * plan.spot(side, plan.points[site])[0] + slope * (plan.points[site][axis] - low.midpoint(high)).abs()
            };
            let mut free: Vec<usize> = (0..is_taken.len()).filter(|&site| !is_taken[site]).collect();
            if count < free.len() {
                free.select_nth_unstable_by_key(count, |&site| (height(site), site));
                free.truncate(count);
            }
            for &site in free.iter() {
                is_taken[site] = true;
            }
            parts.push((side, free));
        }
        let (before, after) = self.across.split_at(split.line);
        for &side in &self.main {
            parts.push((
                side,
                if side.sign() < 0 { before } else { after }.iter().copied().filter(|&site| !is_taken[site]).collect(),
            ));
        }
        parts.retain(|(_, sites)| !sites.is_empty());
        parts
    }
}
