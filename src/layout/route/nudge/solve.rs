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
/// Ends that are nearer than this have not been kept apart. It allows for rounding.
const CROWDED_PITCH: f64 = PIN_PITCH - 0.5;
/// Merging some ends makes room for others, so few are left after the first round.
const MERGING_ROUNDS: usize = 3;

#[derive(Clone, Copy)]
pub struct Limit {
    pub at: f64,
    /// How far a segment keeps from it if there is room.
    pub clearance: f64,
}

impl Limit {
    pub fn at(at: f64) -> Self {
        Self { at, clearance: 0.0 }
    }
}

/// The position of a segment.
#[derive(Clone, Copy)]
pub struct Variable {
    pub wanted: f64,
    pub low: Limit,
    pub high: Limit,
    /// It meets a node. Such segments are placed first.
    pub is_end: bool,
}

impl Variable {
    pub fn keep_within(&mut self, low: f64, high: f64) {
        self.low.at = self.low.at.max(low);
        self.high.at = self.high.at.min(high);
    }
}

#[derive(Clone, Copy, Default)]
pub struct SegmentPair {
    pub before: usize,
    pub after: usize,
    /// They are ends on one side of a node.
    pub is_on_side: bool,
}

/// Two neighbours on one side that may merge.
pub struct Join {
    pub before: usize,
    pub after: usize,
    /// A number that all joins on that side share.
    pub side: usize,
    pub is_made: bool,
}

/// `variables` are in their order. A join that is not made yet is made if its ends cannot be kept apart.
pub fn positions(variables: &[Variable], constraints: &[SegmentPair], mut joins: Vec<Join>, gap: f64) -> Vec<f64> {
    let unmerged: Vec<usize> = (0..variables.len()).collect();
    let solve = |joins: &[Join]| {
        let leaders = leaders(variables, constraints, joins);
        let spacer = Spacer::new(variables, constraints, &leaders, gap)
            .or_else(|| Spacer::new(variables, constraints, &unmerged, gap));
        match spacer {
            Some(spacer) => spacer.solve(),
            None => variables.iter().map(|variable| variable.wanted).collect(),
        }
    };
    let mut positions = solve(&joins);
    for _ in 0..MERGING_ROUNDS {
        let mut has_joined = false;
        for join in &mut joins {
            if !join.is_made && positions[join.after] - positions[join.before] < CROWDED_PITCH {
                join.is_made = true;
                has_joined = true;
            }
        }
        if !has_joined {
            break;
        }
        positions = solve(&joins);
    }
    positions
}

/// For each variable, the first that it merges with. Two merge only if they can meet, and nothing lies between them.
fn leaders(variables: &[Variable], constraints: &[SegmentPair], joins: &[Join]) -> Vec<usize> {
    let mut first_after = vec![usize::MAX; variables.len()];
    let mut last_before = vec![0; variables.len()];
    for &SegmentPair { before, after, .. } in constraints {
        first_after[before] = first_after[before].min(after);
        last_before[after] = last_before[after].max(before);
    }
    let mut leaders: Vec<usize> = (0..variables.len()).collect();
    let mut merged = variables.to_vec();
    // A segment that merged at both its ends would join the trunks of two nodes.
    let mut merged_on: Vec<Option<usize>> = vec![None; variables.len()];
    for &Join { before, after, side, .. } in joins.iter().filter(|join| join.is_made) {
        let leader = leaders[before];
        let mut both = merged[leader];
        both.keep_within(merged[after].low.at, merged[after].high.at);
        let are_free = merged_on[before].is_none_or(|other| other == side) && merged_on[after].is_none();
        let are_neighbours = first_after[before] == after || last_before[after] == before;
        if are_free && are_neighbours && both.low.at <= both.high.at {
            leaders[after] = leader;
            merged[leader] = both;
            merged_on[before] = Some(side);
            merged_on[after] = Some(side);
        }
    }
    leaders
}

struct Spacer<'a> {
    variables: Vec<Variable>,
    leaders: &'a [usize],
    /// For each variable, its constraints with those before it, and with those after it.
    behind: Lists<SegmentPair>,
    ahead: Lists<SegmentPair>,
    /// A topological order of the variables.
    order: Vec<usize>,
    gap: f64,
    /// For each variable, its place in `SHARES`.
    tightness: Vec<usize>,
}

impl<'a> Spacer<'a> {
    /// `None` if merging has made a cycle.
    fn new(variables: &[Variable], constraints: &[SegmentPair], leaders: &'a [usize], gap: f64) -> Option<Self> {
        let count = variables.len();
        let mut merged = variables.to_vec();
        for (variable, &leader) in variables.iter().zip(leaders) {
            merged[leader].keep_within(variable.low.at, variable.high.at);
        }
        let is_fixed = |variable: usize| merged[variable].low.at == merged[variable].high.at;
        let between_leaders = constraints
            .iter()
            .map(|&SegmentPair { before, after, is_on_side }| SegmentPair {
                before: leaders[before],
                after: leaders[after],
                is_on_side,
            })
            .filter(|&SegmentPair { before, after, .. }| before != after && !(is_fixed(before) && is_fixed(after)));
        let order =
            Lists::group(count, between_leaders.clone().map(|pair| (pair.before, pair.after))).topological_order();
        if order.len() < count {
            return None;
        }
        let behind = Lists::group(count, between_leaders.clone().map(|pair| (pair.after, pair)));
        let ahead = Lists::group(count, between_leaders.map(|pair| (pair.before, pair)));
        Some(Self { variables: merged, leaders, behind, ahead, order, gap, tightness: vec![0; count] })
    }

    fn gap_of(&self, constraint: &SegmentPair) -> f64 {
        let share = SHARES[self.tightness[constraint.before].max(self.tightness[constraint.after])];
        let full = if constraint.is_on_side { self.gap.max(ROOMY_PITCH) } else { self.gap };
        let least = if constraint.is_on_side && share >= LEAST_SHARE_FOR_ENDS { PIN_PITCH } else { LEAST_GAP };
        (share * full).max(least)
    }

    /// Takes each variable from `start`, and pushes it on as far as those before it demand.
    fn pushed_on(&self, start: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut positions = vec![0.0_f64; self.order.len()];
        for &variable in &self.order {
            let mut position = start(variable);
            for constraint in &self.behind[variable] {
                position = position.max(positions[constraint.before] + self.gap_of(constraint));
            }
            positions[variable] = position;
        }
        positions
    }

    /// Takes each variable from `start`, and pushes it back as far as those after it demand.
    fn pushed_back(&self, start: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut positions = vec![0.0_f64; self.order.len()];
        for &variable in self.order.iter().rev() {
            let mut position = start(variable);
            for constraint in &self.ahead[variable] {
                position = position.min(positions[constraint.after] - self.gap_of(constraint));
            }
            positions[variable] = position;
        }
        positions
    }

    fn earliest(&self) -> Vec<f64> {
        self.pushed_on(|variable| {
            let limit = self.variables[variable].low;
            limit.at + limit.clearance * SHARES[self.tightness[variable]]
        })
    }

    fn latest(&self) -> Vec<f64> {
        self.pushed_back(|variable| {
            let limit = self.variables[variable].high;
            limit.at - limit.clearance * SHARES[self.tightness[variable]]
        })
    }

    fn solve(mut self) -> Vec<f64> {
        self.tighten();
        let positions = self.centred(|variable| variable.is_end);
        for (variable, position) in self.variables.iter_mut().zip(positions) {
            if variable.is_end {
                variable.low = Limit::at(position);
                variable.high = Limit::at(position);
            }
        }
        let positions = self.centred(|_| true);
        self.leaders.iter().map(|&leader| positions[leader]).collect()
    }

    /// Gives the variables that have no room the next smaller share, until all have room.
    fn tighten(&mut self) {
        for _ in 1..2 * SHARES.len() {
            let (earliest, latest) = (self.earliest(), self.latest());
            let mut has_tightened = false;
            for (variable, tightness) in self.tightness.iter_mut().enumerate() {
                if earliest[variable] > latest[variable] + 1e-6 && *tightness + 1 < SHARES.len() {
                    *tightness += 1;
                    has_tightened = true;
                }
            }
            if !has_tightened {
                break;
            }
        }
    }

    /// The mean of pushing either way, which centres each bundle on where it wants to be. Variables that have no say
    /// make way for the others.
    fn centred(&self, has_say: impl Fn(&Variable) -> bool) -> Vec<f64> {
        let (earliest, latest) = (self.earliest(), self.latest());
        let start = |number: usize, out_of_the_way: &[f64]| {
            let variable = &self.variables[number];
            if has_say(variable) {
                variable.wanted.max(earliest[number]).min(latest[number])
            } else {
                out_of_the_way[number]
            }
        };
        let on = self.pushed_on(|number| start(number, &earliest));
        let back = self.pushed_back(|number| start(number, &latest));
        let mean = |(number, variable): (usize, &Variable)| {
            on[number].midpoint(back[number]).max(variable.low.at).min(variable.high.at)
        };
        self.variables.iter().enumerate().map(mean).collect()
    }
}
