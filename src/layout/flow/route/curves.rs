//! Straight and curved routes. Each long edge is pulled taut between its neighbours, and curves round its bends.
//!
//! In a row, a route is one straight piece. In a gap it is a cubic whose controls lie on two lines across the gap.
//! Routes keep their order on those lines, and a cubic changes sides no more often than its controls do. So routes
//! cross exactly where the order of the rows makes them.

use super::bands::Bands;
use crate::layout::flow::graph::FlowGraph;
use crate::layout::flow::layered_graph::{DOWN, Item, LayeredGraph, UP};
use crate::layout::flow::ports::Ports;
use crate::layout::flow::proper::ProperLayering;
use crate::model::geometry::{Point, between};
use crate::model::options::EdgeStyle;
use crate::model::route::Route;
use crate::model::shape::Shape;

const TIGHTENINGS: usize = 6;
/// How far a curve leans from its port towards where it is going, as a share of the way.
const LEAN: f64 = 0.28;

/// The most that it goes sideways there for each unit down.
const FLATTEST: f64 = 1.3;
const SMOOTHINGS: usize = 10;

pub struct Curves<'a> {
    ladder: &'a ProperLayering,
    bands: &'a Bands,
    is_curved: bool,
    /// For each row, the y of the control lines above and below it.
    lines: Vec<[f64; 2]>,
    /// For each slot and each of those lines, the left and right end of what it occupies.
    spans: Vec<[[f64; 2]; 2]>,
    is_loose: Vec<bool>,
    /// Whether a slot is a box that fills its row, so that curves can leave it at a slant.
    can_lean: Vec<bool>,
}

impl<'a> Curves<'a> {
    pub fn new(
        chart: &FlowGraph,
        strands: &LayeredGraph,
        ladder: &'a ProperLayering,
        bands: &'a Bands,
        ports: &Ports,
        xs: &[f64],
        style: EdgeStyle,
    ) -> Self {
        let is_curved = style == EdgeStyle::Curved;
        let mut lines = bands.extents.clone();
        for row in (1..lines.len()).filter(|_| is_curved) {
            let third = (bands.extents[row][UP] - bands.extents[row - 1][DOWN]) / 3.0;
            (lines[row - 1][DOWN], lines[row][UP]) = (lines[row - 1][DOWN] + third, lines[row][UP] - third);
        }
        let slots = ladder.slots();
        let mut spans: Vec<_> =
            slots.iter().zip(xs).map(|(slot, x)| [[x - slot.reach[0], x + slot.reach[1]]; 2]).collect();
        for (strand, path) in ladder.paths.iter().enumerate() {
            for (slot, port) in [path[0], path[path.len() - 1]].into_iter().zip(ports.of_strand(strand)) {
                spans[slot] = spans[slot].map(|[left, right]| [left.min(port.x), right.max(port.x)]);
            }
        }
        let is_loose = slots.iter().enumerate().map(|(index, slot)| match slot.item {
            Item::Arc(strand) => {
                !strands.strands[strand].main && ladder.label_slots[strand] != index && !bands.has_strips[slot.row]
            }
            Item::Vertex(_) => false,
        });
        let can_lean = slots.iter().map(|slot| {
            let node = if let Item::Vertex(vertex) = slot.item { chart.nodes.get(vertex) } else { None };
            let [top, bottom] = bands.extents[slot.row];
            node.is_some_and(|node| {
                matches!(node.shape, Shape::Box | Shape::Rounded) && bottom - top - node.size.height < 0.1
            })
        });
        let mut curves =
            Self { ladder, bands, is_curved, lines, spans, is_loose: is_loose.collect(), can_lean: can_lean.collect() };
        curves.tighten(ports, xs);
        curves
    }

    fn tighten(&mut self, ports: &Ports, xs: &[f64]) {
        let ladder = self.ladder;
        let mut long: Vec<usize> = (0..ladder.paths.len()).filter(|&strand| ladder.paths[strand].len() > 2).collect();
        // Edges side by side make room for each other one at a time, so the passes go from either side in turn.
        long.sort_by(|&a, &b| xs[ladder.paths[a][1]].total_cmp(&xs[ladder.paths[b][1]]));
        let (mut gates, mut taut) = (Vec::new(), Vec::new());
        for round in 0..TIGHTENINGS + if self.is_curved { 3 } else { 0 } {
            for &strand in &long {
                let (path, [start, end]) = (&ladder.paths[strand], ports.of_strand(strand));
                let (passes, row) = (&path[1..path.len() - 1], |slot: usize| ladder.slots()[slot].row);
                gates.clear();
                gates.push(Gate { y: self.bands.extents[row(path[0])][DOWN], range: [start.x; 2] });
                gates.extend(passes.iter().flat_map(|&slot| [UP, DOWN].map(|line| self.gate(slot, line))));
                gates.push(Gate { y: self.bands.extents[row(path[path.len() - 1])][UP], range: [end.x; 2] });
                if round < TIGHTENINGS {
                    pull_taut(&gates, &mut taut);
                } else {
                    taut.clear();
                    taut.extend(
                        [start.x]
                            .into_iter()
                            .chain(passes.iter().flat_map(|&slot| [UP, DOWN].map(|line| self.x(slot, line))))
                            .chain([end.x]),
                    );
                    (0..SMOOTHINGS).for_each(|_| smooth(&gates, &mut taut));
                }
                for (&slot, xs) in passes.iter().zip(taut[1..].chunks(2)).filter(|&(&slot, _)| self.is_loose[slot]) {
                    self.spans[slot] = [[xs[UP]; 2], [xs[DOWN]; 2]];
                }
            }
            long.reverse();
        }
    }

    fn x(&self, slot: usize, line: usize) -> f64 {
        self.spans[slot][line][0].midpoint(self.spans[slot][line][1])
    }

    /// Where a pass may be on one of its lines.
    fn gate(&self, slot: usize, line: usize) -> Gate {
        let (ladder, x) = (self.ladder, self.x(slot, line));
        let mut range = [x; 2];
        if self.is_loose[slot] {
            let left =
                ladder.beside(slot, 0).map_or(f64::MIN, |other| self.spans[other][line][1] + ladder.gap_after(other));
            let right =
                ladder.beside(slot, 1).map_or(f64::MAX, |other| self.spans[other][line][0] - ladder.gap_after(slot));
            range = [left.min(x), right.max(x)];
        }
        Gate { y: self.lines[ladder.slots()[slot].row][line], range }
    }

    /// The x of the control beside a port, on its way to `heading`. It stays on its own side of its neighbours' controls.
    fn lean(&self, slot: usize, line: usize, port: f64, heading: f64) -> f64 {
        if !self.can_lean[slot] {
            return port;
        }
        let limit = |side: usize| {
            let own = self.spans[slot][line][side];
            self.ladder
                .beside(slot, side)
                .map_or([f64::MIN, f64::MAX][side], |other| own + 0.45 * (self.spans[other][line][1 - side] - own))
        };
        // A flatter end would lay its arrowhead along the outline.
        let row = self.ladder.slots()[slot].row;
        let flattest = FLATTEST * (self.lines[row][line] - self.bands.extents[row][line]).abs();
        (port + (LEAN * (heading - port)).clamp(-flattest, flattest)).max(limit(0)).min(limit(1))
    }

    /// A strand's route from `start`, whose last point is at its upper port's x, to `end`.
    pub fn route(&self, strand: usize, start: &[Point; 2], end: Point) -> Route {
        let path = &self.ladder.paths[strand];
        let (first, last, row) = (path[0], path[path.len() - 1], |slot: usize| self.ladder.slots()[slot].row);
        // Where the route meets a row's top or bottom, and its control there.
        let knot = |slot: usize, line: usize, heading: f64| {
            let (y, lines) = (self.bands.extents[row(slot)][line], self.lines[row(slot)]);
            if slot == first || slot == last {
                let port = if slot == first { start[1][0] } else { end[0] };
                return ([port, y], [self.lean(slot, line, port, heading), lines[line]]);
            }
            let controls = [UP, DOWN].map(|line| [self.x(slot, line), lines[line]]);
            let share = (y - lines[UP]) / (lines[DOWN] - lines[UP]).max(f64::MIN_POSITIVE);
            ([between(controls[UP], controls[DOWN], share)[0], y], controls[line])
        };
        let mut route = Route::through(*start);
        for hop in path.windows(2) {
            let above = if hop[0] == first { start[1][0] } else { self.x(hop[0], DOWN) };
            let below = if hop[1] == last { end[0] } else { self.x(hop[1], UP) };
            let ((from, leaving), (to, arriving)) = (knot(hop[0], DOWN, below), knot(hop[1], UP, above));
            route.line_on_to(from);
            let is_straight = [leaving, arriving]
                .iter()
                .zip([1.0, 2.0])
                .all(|(control, thirds)| (between(from, to, thirds / 3.0)[0] - control[0]).abs() < 0.02);
            if self.is_curved && !is_straight { route.curve_to([leaving, arriving], to) } else { route.line_on_to(to) }
        }
        route.line_on_to(end);
        route
    }
}

/// A horizontal opening that a route has to pass.
struct Gate {
    y: f64,
    range: [f64; 2],
}

/// Fills `xs` with the shortest way through the gates, of which the first and last are points: the funnel algorithm.
fn pull_taut(gates: &[Gate], xs: &mut Vec<f64>) {
    /// Looking ahead from one bend stops here, which keeps the time linear.
    const LONGEST_SIGHT: usize = 200;
    xs.clear();
    xs.push(gates[0].range[0]);
    while xs.len() < gates.len() {
        let apex = xs.len() - 1;
        let slope = |gate: usize, x: f64| (x - xs[apex]) / (gates[gate].y - gates[apex].y).max(1e-9);
        // The steepest slope that clears all left ends so far, and the gate that sets it; likewise on the right.
        let mut funnel = [(f64::NEG_INFINITY, apex), (f64::INFINITY, apex)];
        let sight = apex + 1..gates.len().min(apex + LONGEST_SIGHT);
        let blocked = sight.clone().find_map(|gate| {
            let [left, right] = gates[gate].range.map(|x| slope(gate, x));
            if left > funnel[1].0 || right < funnel[0].0 {
                return Some(funnel[usize::from(left > funnel[1].0)]);
            }
            funnel[0] = if left >= funnel[0].0 { (left, gate) } else { funnel[0] };
            funnel[1] = if right <= funnel[1].0 { (right, gate) } else { funnel[1] };
            None
        });
        let direct = slope(gates.len() - 1, gates[gates.len() - 1].range[0]);
        let (slope, bend) = blocked.unwrap_or((direct.max(funnel[0].0).min(funnel[1].0), sight.end - 1));
        let from = [xs[apex], gates[apex].y];
        xs.extend(
            gates[apex + 1..=bend]
                .iter()
                .map(|gate| (from[0] + slope * (gate.y - from[1])).clamp(gate.range[0], gate.range[1])),
        );
    }
}

/// Moves each point to where the bends at it and its neighbours are least, as in a springy rod.
fn smooth(gates: &[Gate], xs: &mut [f64]) {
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
        xs[point] =
            (xs[point] - force / stiffness.max(f64::MIN_POSITIVE)).clamp(gates[point].range[0], gates[point].range[1]);
    }
}
