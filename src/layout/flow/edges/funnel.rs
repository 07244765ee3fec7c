//! The shortest and the smoothest way through a series of gates.

use crate::geometry::axes::LeftRight;

/// A horizontal opening that a route has to pass.
pub struct Gate {
    pub y: f64,
    pub range: LeftRight<f64>,
}

/// Fills `xs` with the shortest way through the gates, of which the first and last are points: the funnel algorithm.
pub fn pull_taut(gates: &[Gate], xs: &mut Vec<f64>) {
    /// Looking ahead from one bend stops here, which keeps the time linear.
    const LONGEST_SIGHT: usize = 200;
    xs.clear();
    xs.push(gates[0].range.left);
    while xs.len() < gates.len() {
        let apex = xs.len() - 1;
        let slope = |gate: usize, x: f64| (x - xs[apex]) / (gates[gate].y - gates[apex].y).max(1e-9);
        // The steepest slope that clears all left ends so far, and the gate that sets it; likewise on the right.
        let mut funnel = LeftRight::new((f64::NEG_INFINITY, apex), (f64::INFINITY, apex));
        let sight = apex + 1..gates.len().min(apex + LONGEST_SIGHT);
        let mut blocked = None;
        for gate in sight.clone() {
            let LeftRight { left, right } = gates[gate].range.map(|x| slope(gate, x));
            if left > funnel.right.0 || right < funnel.left.0 {
                blocked = Some(if left > funnel.right.0 { funnel.right } else { funnel.left });
                break;
            }
            if left >= funnel.left.0 {
                funnel.left = (left, gate);
            }
            if right <= funnel.right.0 {
                funnel.right = (right, gate);
            }
        }
        let direct = slope(gates.len() - 1, gates[gates.len() - 1].range.left);
        let (slope, bend) = blocked.unwrap_or((direct.max(funnel.left.0).min(funnel.right.0), sight.end - 1));
        let from = [xs[apex], gates[apex].y];
        xs.extend(
            gates[apex + 1..=bend]
                .iter()
                .map(|gate| (from[0] + slope * (gate.y - from[1])).clamp(gate.range.left, gate.range.right)),
        );
    }
}

/// Moves each point to where the bends at it and its neighbours are least, as in a springy rod.
pub fn smooth(gates: &[Gate], xs: &mut [f64]) {
    let rise = |after: usize| 1.0 / (gates[after].y - gates[after - 1].y).max(1e-9);
    for point in 1..gates.len() - 1 {
        let (mut force, mut stiffness) = (0.0, 0.0);
        for joint in (point - 1).max(1)..(point + 2).min(gates.len() - 1) {
            let (above, below) = (rise(joint), rise(joint + 1));
            let slopes = [(xs[joint] - xs[joint - 1]) * above, (xs[joint + 1] - xs[joint]) * below];
            let lever = if joint < point {
                below
            } else if joint > point {
                above
            } else {
                -above - below
            };
            // A change of slope is a smaller angle where the route is flat.
            let weight = 1.0 / ((1.0 + slopes[0].powi(2)) * (1.0 + slopes[1].powi(2)));
            force += weight * lever * (slopes[1] - slopes[0]);
            stiffness += weight * lever * lever;
        }
        xs[point] = (xs[point] - force / stiffness.max(f64::MIN_POSITIVE))
            .clamp(gates[point].range.left, gates[point].range.right);
    }
}
