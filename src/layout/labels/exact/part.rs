//! A set of sites, and how its farthest site splits it. That site's outward run passes all the others, so those with
//! smaller y take labels before its own and the rest after it.

use crate::layout::labels::problem::{FAR, SideProblem};

/// The split of `members`, which are places in the problem from the top.
#[derive(Clone, Copy)]
pub struct Pivot {
    /// The topmost site of the farthest column. Its mates there all come after it.
    pub site: u32,
    column: usize,
}

/// A gap between nearer sites through which the pivot's leader may leave.
#[derive(Clone, Copy)]
pub struct Passage {
    /// The nearer members before this place are above it.
    pub place: usize,
    /// The room that their labels take.
    pub above: i64,
    /// The first and last top of the pivot's label.
    pub tops: [i64; 2],
}

impl Pivot {
    pub fn of(problem: &SideProblem, members: &[u32]) -> Self {
        let column = |site: u32| problem.sites[site as usize].column;
        let site = members.iter().rev().copied().max_by_key(|&site| column(site)).unwrap_or(0);
        Self { site, column: column(site) }
    }

    pub fn is_nearer(self, problem: &SideProblem, site: u32) -> bool {
        problem.sites[site as usize].column < self.column
    }

    /// Whether the member at `place` is before (half 0) or after (1) the pivot.
    #[inline]
    pub fn is_in_half(
        self,
        problem: &SideProblem,
        passage: &Passage,
        half: usize,
        (place, site): (usize, u32),
    ) -> bool {
        site != self.site && (place < passage.place && self.is_nearer(problem, site)) == (half == 0)
    }

    pub fn half(
        self,
        problem: &SideProblem,
        members: &[u32],
        passage: &Passage,
        half: usize,
    ) -> impl Iterator<Item = u32> {
        members
            .iter()
            .copied()
            .enumerate()
            .filter(move |&member| self.is_in_half(problem, passage, half, member))
            .map(|(_, site)| site)
    }

    /// Adds the passages, from the top, that leave room for the others if the first label's drift is at least
    /// `drifts[0]` and the last one's at most `drifts[1]`.
    pub fn passages(
        self,
        problem: &SideProblem,
        members: &[u32],
        cap: i64,
        drifts: [i64; 2],
        passages: &mut Vec<Passage>,
    ) {
        let pivot = &problem.sites[self.site as usize];
        let [first, last] = problem.window(pivot, cap).map(|port| port - pivot.half);
        let mut above = 0;
        let mut from = first;
        let nearer = members.iter().enumerate().filter(|&(_, &site)| self.is_nearer(problem, site));
        let limits = nearer.map(|(place, &site)| {
            (place, problem.sites[site as usize].y, problem.pitch(&problem.sites[site as usize]))
        });
        for (place, y, pitch) in limits.chain([(members.len(), 4 * FAR, 0)]) {
            let tops =
                [from.max(drifts[0] + above), (y - problem.clearance - pivot.half).min(last).min(drifts[1] + above)];
            if tops[0] > last {
                break;
            }
            if tops[0] <= tops[1] {
                passages.push(Passage { place, above, tops });
            }
            (above, from) = (above + pitch, first.max(y + problem.clearance - pivot.half));
        }
    }
}
