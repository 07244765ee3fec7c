//! The shortest and the smoothest way through a series of gates.

use std::cmp::Ordering;

use crate::geometry::axes::LeftRight;

/// A horizontal opening that a route has to pass.
pub struct Gate {
    pub y: f64,
    pub range: LeftRight<f64>,
}

/// Stands in for a height of nothing, so that no slope is infinite.
pub const LEAST_RISE: f64 = 1e-9;

/// One side of the funnel: the steepest slope from the apex that clears all gates so far, and the gate that sets it.
#[derive(Clone, Copy)]
struct FunnelSide {
    slope: f64,
    gate: usize,
}

/// Fills `xs` with the shortest way through the gates, of which the first and last are points: the funnel algorithm.
pub fn pull_taut(gates: &[Gate], xs: &mut Vec<f64>) {
    xs.clear();
    xs.push(gates[0].range.left);
    while xs.len() < gates.len() {
        let apex = xs.len() - 1;
        let apex_x = xs[apex];
        let bend = next_bend(gates, apex, apex_x);
        for gate in &gates[apex + 1..=bend.gate] {
            let x = apex_x + bend.slope * (gate.y - gates[apex].y);
            xs.push(x.clamp(gate.range.left, gate.range.right));
        }
    }
}

/// The straight piece with which the shortest way goes on from `apex_x` in the gate `apex`.
fn next_bend(gates: &[Gate], apex: usize, apex_x: f64) -> FunnelSide {
    /// Looking ahead from one bend stops here, which keeps the time linear.
    const LONGEST_SIGHT: usize = 200;
    let slope_to = |gate: usize, x: f64| (x - apex_x) / (gates[gate].y - gates[apex].y).max(LEAST_RISE);
    let mut left = FunnelSide { slope: f64::NEG_INFINITY, gate: apex };
    let mut right = FunnelSide { slope: f64::INFINITY, gate: apex };
    let out_of_sight = gates.len().min(apex + LONGEST_SIGHT);
    for (gate, Gate { range, .. }) in (apex + 1..).zip(&gates[apex + 1..out_of_sight]) {
        let slopes = range.map(|x| slope_to(gate, x));
        if slopes.left > right.slope {
            return right;
        }
        if slopes.right < left.slope {
            return left;
        }
        if slopes.left >= left.slope {
            left = FunnelSide { slope: slopes.left, gate };
        }
        if slopes.right <= right.slope {
            right = FunnelSide { slope: slopes.right, gate };
        }
    }
    let last = gates.len() - 1;
    let direct = slope_to(last, gates[last].range.left);
    FunnelSide { slope: direct.max(left.slope).min(right.slope), gate: out_of_sight - 1 }
}

/// Moves each point to where the bends at it and its neighbours are least, as in a springy rod.
pub fn smooth(gates: &[Gate], xs: &mut [f64]) {
    let per_rise = |lower: usize| 1.0 / (gates[lower].y - gates[lower - 1].y).max(LEAST_RISE);
    for point in 1..gates.len() - 1 {
        let mut force = 0.0;
        let mut stiffness = 0.0;
        for joint in (point - 1).max(1)..(point + 2).min(gates.len() - 1) {
            let (above, below) = (per_rise(joint), per_rise(joint + 1));
            let slope_above = (xs[joint] - xs[joint - 1]) * above;
            let slope_below = (xs[joint + 1] - xs[joint]) * below;
            // This is how much the bend at the joint changes when the point moves by a unit.
            let lever = match joint.cmp(&point) {
                Ordering::Less => below,
                Ordering::Equal => -above - below,
                Ordering::Greater => above,
            };
            // A change of slope is a smaller angle where the route is flat.
            let weight = 1.0 / ((1.0 + slope_above.powi(2)) * (1.0 + slope_below.powi(2)));
            force += weight * lever * (slope_below - slope_above);
            stiffness += weight * lever * lever;
        }
        let range = gates[point].range;
        xs[point] = (xs[point] - force / stiffness.max(f64::MIN_POSITIVE)).clamp(range.left, range.right);
    }
}
