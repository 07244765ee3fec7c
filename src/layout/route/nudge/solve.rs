//! Places segments near where they want to be, in their order and apart. Gaps and clearances shrink along each chain of
//! segments that has too little room for them.

use crate::layout::pin_pitch::PIN_PITCH;
use crate::support::lists::Lists;

/// The shares of the full gaps and clearances that are tried in turn.
const SHARES: [f64; 10] = [1.0, 0.8, 0.65, 0.5, 0.38, 0.27, 0.18, 0.1, 0.04, 0.005];
/// Below this share, the ends on one side give way too.
const LEAST_SHARE_FOR_ENDS: f64 = 0.15;
/// Between the ends on a side that has room.
const ROOMY_PITCH: f64 = 12.0;
/// Closer lines would be one after rounding.
const LEAST_GAP: f64 = 0.03;

#[derive(Clone, Copy)]
pub struct Variable {
    pub wanted: f64,
    pub limits: [f64; 2],
    /// How far it would keep from each limit.
    pub clearances: [f64; 2],
    /// It meets a node. Such segments are placed first.
    pub is_end: bool,
}

#[derive(Clone, Copy, Default)]
pub struct Constraint {
    pub before: usize,
    pub after: usize,
    /// They are ends on one side of a node.
    pub is_on_side: bool,
}

/// Two neighbours on one side that may merge.
#[derive(Clone, Copy)]
pub struct Join {
    pub pair: [usize; 2],
    pub side: usize,
    pub is_made: bool,
}

/// `variables` are in their order. A join that is not made yet is made if its ends cannot be kept apart.
pub fn positions(variables: &[Variable], constraints: &[Constraint], joinable: &[Join], gap: f64) -> Vec<f64> {
    /// Merging some ends makes room for others, so few are left after the first round.
    const ROUNDS: usize = 3;
    let (mut joinable, mut round, unmerged) = (joinable.to_vec(), 0, Vec::from_iter(0..variables.len()));
    loop {
        let leaders = leaders(variables, constraints, &joinable);
        let positions = Problem::new(variables, constraints, &leaders, gap)
            .or_else(|| Problem::new(variables, constraints, &unmerged, gap))
            .map_or_else(|| variables.iter().map(|variable| variable.wanted).collect(), Problem::solve);
        let is_near = |[a, b]: [usize; 2]| positions[b] - positions[a] < PIN_PITCH - 0.5;
        let crowded = joinable.iter_mut().filter(|join| !join.is_made && is_near(join.pair));
        round += 1;
        if crowded.map(|join| join.is_made = true).count() == 0 || round > ROUNDS {
            return positions;
        }
    }
}

/// For each variable, the first that it merges with. Two merge only if they can meet, and nothing lies between them.
fn leaders(variables: &[Variable], constraints: &[Constraint], joinable: &[Join]) -> Vec<usize> {
    let (mut first_after, mut last_before) = (vec![usize::MAX; variables.len()], vec![0; variables.len()]);
    for &Constraint { before, after, .. } in constraints {
        (first_after[before], last_before[after]) = (first_after[before].min(after), last_before[after].max(before));
    }
    let mut leaders: Vec<usize> = (0..variables.len()).collect();
    let mut limits: Vec<[f64; 2]> = variables.iter().map(|variable| variable.limits).collect();
    // A segment that merged at both its ends would join the trunks of two nodes.
    let mut sides: Vec<Option<usize>> = vec![None; variables.len()];
    for &Join { pair: [a, b], side, .. } in joinable.iter().filter(|join| join.is_made) {
        let common = [limits[leaders[a]][0].max(limits[b][0]), limits[leaders[a]][1].min(limits[b][1])];
        let is_free = sides[a].is_none_or(|own| own == side) && sides[b].is_none();
        if is_free && common[0] <= common[1] && (first_after[a] == b || last_before[b] == a) {
            (leaders[b], sides[a], sides[b]) = (leaders[a], Some(side), Some(side));
            limits[leaders[a]] = common;
        }
    }
    leaders
}

struct Problem<'a> {
    variables: Vec<Variable>,
    leaders: &'a [usize],
    /// By the later variable, and by the earlier one.
    constraints: [Lists<Constraint>; 2],
    order: Vec<usize>,
    gap: f64,
    /// For each variable, its place in `SHARES`.
    levels: Vec<usize>,
}

impl<'a> Problem<'a> {
    /// `None` if merging has made a cycle.
    fn new(variables: &[Variable], constraints: &[Constraint], leaders: &'a [usize], gap: f64) -> Option<Self> {
        let (count, mut merged) = (variables.len(), variables.to_vec());
        for (own, &leader) in variables.iter().zip(leaders) {
            let limits = &mut merged[leader].limits;
            *limits = [limits[0].max(own.limits[0]), limits[1].min(own.limits[1])];
        }
        let is_fixed = |variable: usize| merged[variable].limits[0] == merged[variable].limits[1];
        let led =
            constraints.iter().map(|own| Constraint { before: leaders[own.before], after: leaders[own.after], ..*own });
        let led = led.filter(|own| own.before != own.after && !(is_fixed(own.before) && is_fixed(own.after)));
        let order = Lists::group(count, led.clone().map(|own| (own.before, own.after))).topological_order();
        let constraints = [
            Lists::group(count, led.clone().map(|own| (own.after, own))),
            Lists::group(count, led.map(|own| (own.before, own))),
        ];
        (order.len() == count).then(|| Self {
            variables: merged,
            leaders,
            constraints,
            order,
            gap,
            levels: vec![0; count],
        })
    }

    /// Takes each variable from `start`, and pushes it on as far as those before it demand, or back as far as those after.
    fn pushed(&self, way: usize, start: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut positions = vec![0.0; self.order.len()];
        for step in 0..self.order.len() {
            let variable = self.order[if way == 0 { step } else { self.order.len() - 1 - step }];
            positions[variable] = self.constraints[way][variable].iter().fold(start(variable), |position: f64, own| {
                let share = SHARES[self.levels[own.before].max(self.levels[own.after])];
                let least = if own.is_on_side && share >= LEAST_SHARE_FOR_ENDS { PIN_PITCH } else { LEAST_GAP };
                let gap = (share * if own.is_on_side { self.gap.max(ROOMY_PITCH) } else { self.gap }).max(least);
                if way == 0 {
                    position.max(positions[own.before] + gap)
                } else {
                    position.min(positions[own.after] - gap)
                }
            });
        }
        positions
    }

    /// The earliest and the latest position of each variable.
    fn room(&self) -> [Vec<f64>; 2] {
        [0, 1].map(|way| {
            self.pushed(way, |variable| {
                let Variable { limits, clearances, .. } = self.variables[variable];
                limits[way] + [1.0, -1.0][way] * clearances[way] * SHARES[self.levels[variable]]
            })
        })
    }

    fn solve(mut self) -> Vec<f64> {
        for _ in 1..2 * SHARES.len() {
            let [earliest, latest] = self.room();
            let tight = self
                .levels
                .iter_mut()
                .enumerate()
                .filter(|(own, level)| earliest[*own] > latest[*own] + 1e-6 && **level + 1 < SHARES.len());
            if tight.map(|(_, level)| *level += 1).count() == 0 {
                break;
            }
        }
        let mut positions = Vec::new();
        for is_first in [true, false] {
            let room = self.room();
            // The mean of pushing either way centres each bundle on where it wants to be.
            let [forth, back] = [0, 1].map(|way| {
                self.pushed(way, |own| match self.variables[own] {
                    Variable { is_end: false, .. } if is_first => room[way][own],
                    Variable { wanted, .. } => wanted.max(room[0][own]).min(room[1][own]),
                })
            });
            let within = |own: usize| {
                let [low, high] = self.variables[own].limits;
                forth[own].midpoint(back[own]).max(low).min(high)
            };
            positions = (0..forth.len()).map(within).collect();
            for (variable, &position) in
                self.variables.iter_mut().zip(&positions).filter(|(variable, _)| variable.is_end)
            {
                (variable.limits, variable.clearances) = ([position; 2], [0.0; 2]);
            }
        }
        self.leaders.iter().map(|&leader| positions[leader]).collect()
    }
}
