//! Pulls each long edge taut between its neighbours, and then spreads its bends.
//!
//! A dummy vertex has a control on a line above its row and on one below, and its route runs straight between them.
//! Guarantees: the dummy vertices of a row keep their order on both lines, and clear its nodes and labels.

use std::ops::Range;

use super::bands::Bands;
use super::funnel::{Gate, LEAST_RISE, pull_taut, smooth};
use crate::geometry::Point;
use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown, UpOrDown};
use crate::layout::flow::layered_graph::Item;
use crate::layout::flow::ports::{Freedom, PortPositions};
use crate::layout::flow::proper::ProperLayering;
use crate::support::sort::SharedSort;

/// Rounds over all long edges. Edges side by side make room for each other one at a time, so more rounds give
/// straighter bundles, and take longer.
pub const TIGHTENING_ROUNDS: usize = 6;
/// Steps on one edge in each later round. More spread a bend further.
const SMOOTHING_STEPS: usize = 10;
/// The share of a gap between its row and each control line. More makes wider bends, and more of them.
const CONTROL_SHARE: f64 = 0.3;
/// How near a route comes to a node, and to anything else. More looks airier, and bends routes more.
const NODE_CLEARANCE: f64 = 8.0;
const EDGE_CLEARANCE: f64 = 7.0;
/// A slanted route that passes a node's corner keeps this share of its clearance.
const LEAST_CLEARANCE_SHARE: f64 = 0.6;

pub struct Taut<'a> {
    layering: &'a ProperLayering<'a>,
    bands: &'a Bands,
    /// For each row, the y of the control lines above and below it.
    pub lines: Vec<UpDown<f64>>,
    /// For each entry and each of those lines, what it occupies.
    pub spans: Vec<UpDown<LeftRight<f64>>>,
    /// Whether an entry is a dummy vertex that may move.
    is_loose: Vec<bool>,
    /// Whether an entry is a node whose edges can all lean, and so make way for the control of another.
    is_passable: Vec<bool>,
}

impl<'a> Taut<'a> {
    pub fn new(
        layering: &'a ProperLayering,
        bands: &'a Bands,
        ports: &PortPositions,
        freedoms: &[UpDown<Freedom>],
        is_curved: bool,
    ) -> Self {
        let mut lines = bands.extents.clone();
        if is_curved {
            for row in 1..lines.len() {
                let share = CONTROL_SHARE * (bands.extents[row].up - bands.extents[row - 1].down);
                lines[row - 1].down += share;
                lines[row].up -= share;
            }
        }
        let mut is_loose = Vec::with_capacity(layering.entries().len());
        let mut is_passable = Vec::with_capacity(layering.entries().len());
        for entry in layering.entries() {
            is_loose.push(match entry.item {
                Item::Dummy(arc) => !layering.layered.arcs[arc].main && !entry.is_label && !bands.has_strips[entry.row],
                Item::Vertex(_) => false,
            });
            is_passable.push(is_curved && entry.is_node);
        }
        for (arc, freedoms) in freedoms.iter().enumerate() {
            for end in UpOrDown::BOTH {
                let entry = layering.ends_of(arc)[end];
                // An edge crosses its group's border at a right angle.
                is_loose[layering.next_to_end(arc, end)] &= !layering.is_border(entry);
                is_passable[entry] &= freedoms[end] != Freedom::Upright;
            }
        }
        let spans = ports.spans().into_iter().map(UpDown::both).collect();
        Self { layering, bands, lines, spans, is_loose, is_passable }
    }

    /// `turns` are the points at which each arc begins and ends. Rounds after `TIGHTENING_ROUNDS` smooth.
    pub fn tighten(&mut self, turns: &[UpDown<Point>], rounds: Range<usize>) {
        let layering = self.layering;
        let mut long: Vec<usize> =
            (0..layering.paths.len()).filter(|&arc| !layering.dummies_of(arc).is_empty()).collect();
        let first_x = |arc: usize| self.x(layering.dummies_of(arc)[0], UpOrDown::Up);
        long.shared_sort_by(|&a, &b| first_x(a).total_cmp(&first_x(b)));
        let mut gates = Vec::new();
        let mut xs = Vec::new();
        for round in rounds {
            for &arc in &long {
                self.find_gates(arc, turns[arc], &mut gates);
                if round < TIGHTENING_ROUNDS {
                    pull_taut(&gates, &mut xs);
                } else {
                    self.find_xs(arc, turns[arc], &mut xs);
                    for _ in 0..SMOOTHING_STEPS {
                        smooth(&gates, &mut xs);
                    }
                }
                self.move_towards(layering.dummies_of(arc), &xs[1..]);
            }
            // The rounds go from either side in turn.
            long.reverse();
        }
    }

    /// An arc's gates from the top: its upper turn, two for each dummy vertex, and its lower turn.
    fn find_gates(&self, arc: usize, turns: UpDown<Point>, gates: &mut Vec<Gate>) {
        let gate_at = |[x, y]: Point| Gate { y, range: LeftRight::both(x) };
        gates.clear();
        gates.push(gate_at(turns.up));
        for &entry in self.layering.dummies_of(arc) {
            gates.push(self.gate(arc, entry, UpOrDown::Up));
            gates.push(self.gate(arc, entry, UpOrDown::Down));
        }
        gates.push(gate_at(turns.down));
    }

    /// Where an arc passes each of its gates now.
    fn find_xs(&self, arc: usize, turns: UpDown<Point>, xs: &mut Vec<f64>) {
        xs.clear();
        xs.push(turns.up[0]);
        for &entry in self.layering.dummies_of(arc) {
            xs.push(self.x(entry, UpOrDown::Up));
            xs.push(self.x(entry, UpOrDown::Down));
        }
        xs.push(turns.down[0]);
    }

    /// Moves an arc's controls as far towards `xs` as is safe. There are two of those for each dummy vertex.
    fn move_towards(&mut self, dummies: &[usize], xs: &[f64]) {
        let mut share = 1.0_f64;
        for (&entry, goal) in dummies.iter().zip(xs.chunks(2)) {
            for side in LeftOrRight::BOTH {
                share = share.min(self.safe_share(entry, UpDown::new(goal[0], goal[1]), side));
            }
        }
        for (&entry, goal) in dummies.iter().zip(xs.chunks(2)) {
            if self.is_loose[entry] {
                let from = UpDown::from_fn(|line| self.x(entry, line));
                let to = UpDown::new(goal[0], goal[1]);
                self.spans[entry] =
                    UpDown::from_fn(|line| LeftRight::both(from[line] + share * (to[line] - from[line])));
            }
        }
    }

    pub fn x(&self, entry: usize, line: UpOrDown) -> f64 {
        let (span, reach) = (self.spans[entry][line], self.layering.entries()[entry].reach);
        span.left.midpoint(span.right) + (reach.left - reach.right) / 2.0
    }

    /// Where a dummy vertex may be on one of its lines. Only the first arc of a trunk moves it.
    fn gate(&self, arc: usize, entry: usize, line: UpOrDown) -> Gate {
        let layering = self.layering;
        let x = self.x(entry, line);
        let mut range = LeftRight::both(x);
        if self.is_loose[entry] && layering.entries()[entry].item == Item::Dummy(arc) {
            let LeftRight { left, right } = LeftRight::from_fn(|side| self.limit(entry, line, side));
            range = LeftRight::new(left.min(x), right.max(x));
        }
        Gate { y: self.lines[layering.row_of(entry)][line], range }
    }

    /// How far a dummy vertex's control may go on one side.
    fn limit(&self, entry: usize, line: UpOrDown, side: LeftOrRight) -> f64 {
        let layering = self.layering;
        let sign = side.sign();
        let Some(other) = layering.beside(entry, side) else { return sign * f64::MAX };
        let span = self.spans[other][line];
        let beside = &layering.entries()[other];
        let clearance = if beside.is_node { NODE_CLEARANCE } else { EDGE_CLEARANCE };
        let limit = span[side.opposite()] - sign * layering.gap_after(entry.min(other)).min(clearance);
        if !self.is_passable[other] {
            return limit;
        }
        // A slanted route can pass a node's corner with its control above or below the node.
        let band = self.bands.extents[beside.row];
        let lines = self.lines[beside.row];
        let lever = (lines[line] - band[line]).abs() / (band[line] - lines[line.opposite()]).abs().max(LEAST_RISE);
        let spare = (sign * (limit - self.x(entry, line.opposite()))).max(0.0);
        limit + sign * (lever * spare).min((span.right - span.left) / 2.0)
    }

    /// The share of its move to `goal` that a dummy vertex can make and still clear a node on one side. Both of its
    /// controls move at once, so the limit that each had from the other may have changed.
    fn safe_share(&self, entry: usize, goal: UpDown<f64>, side: LeftOrRight) -> f64 {
        let layering = self.layering;
        let Some(node) = layering.beside(entry, side).filter(|&other| self.is_passable[other]) else { return 1.0 };
        let band = self.bands.extents[layering.row_of(entry)];
        let lines = self.lines[layering.row_of(entry)];
        let node_side = self.spans[node].up[side.opposite()];
        let clearance = layering.gap_after(entry.min(node)).min(NODE_CLEARANCE) * LEAST_CLEARANCE_SHARE;
        let now = UpDown::from_fn(|line| self.x(entry, line));
        let mut share = 1.0_f64;
        // A straight piece is nearest to the node at the top or at the bottom of the band.
        for y in [band.up, band.down] {
            let along = (y - lines.up) / (lines.down - lines.up).max(LEAST_RISE);
            let spare = |xs: UpDown<f64>| side.sign() * (node_side - xs.up - along * (xs.down - xs.up)) - clearance;
            let (before, after) = (spare(now), spare(goal));
            if after < before.min(0.0) {
                share = share.min(before.max(0.0) / (before - after));
            }
        }
        share
    }
}
