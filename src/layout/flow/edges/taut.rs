//! Pulls each long edge taut between its neighbours, and then spreads its bends.
//!
//! A dummy vertex has a control on a line above its row and on one below, and its route runs straight between them.
//! Guarantees: the dummy vertices of a row keep their order on both lines, and clear its nodes and labels.

use std::ops::Range;

use super::bands::Bands;
use super::funnel::{Gate, pull_taut, smooth};
use crate::geometry::Point;
use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown, UpOrDown};
use crate::layout::flow::layered_graph::Item;
use crate::layout::flow::ports::{Freedom, PortPositions};
use crate::layout::flow::proper::ProperLayering;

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
        for row in (1..lines.len()).filter(|_| is_curved) {
            let share = CONTROL_SHARE * (bands.extents[row].up - bands.extents[row - 1].down);
            lines[row - 1].down += share;
            lines[row].up -= share;
        }
        let is_loose = layering.entries().iter().map(|entry| match entry.item {
            Item::Dummy(arc) => !layering.layered.arcs[arc].main && !entry.is_label && !bands.has_strips[entry.row],
            Item::Vertex(_) => false,
        });
        let mut is_loose: Vec<bool> = is_loose.collect();
        let mut is_passable: Vec<bool> = layering.entries().iter().map(|entry| is_curved && entry.is_node).collect();
        for (arc, end) in (0..layering.paths.len()).flat_map(|arc| UpOrDown::BOTH.map(|end| (arc, end))) {
            // An edge crosses its group's border at a right angle.
            is_loose[layering.next_to_end(arc, end)] &= !layering.is_border(layering.ends_of(arc)[end]);
            is_passable[layering.ends_of(arc)[end]] &= freedoms[arc][end] != Freedom::Upright;
        }
        Self {
            layering,
            bands,
            lines,
            spans: ports.spans().into_iter().map(UpDown::both).collect(),
            is_loose,
            is_passable,
        }
    }

    /// `turns` are the points at which each arc begins and ends. Rounds after `TIGHTENING_ROUNDS` smooth.
    pub fn tighten(&mut self, turns: &[UpDown<Point>], rounds: Range<usize>) {
        let layering = self.layering;
        let mut long: Vec<usize> =
            (0..layering.paths.len()).filter(|&arc| !layering.dummies_of(arc).is_empty()).collect();
        // The rounds go from either side in turn.
        let first_x = |arc: usize| self.x(layering.dummies_of(arc)[0], UpOrDown::Up);
        long.sort_by(|&a, &b| first_x(a).total_cmp(&first_x(b)));
        let (mut gates, mut taut) = (Vec::new(), Vec::new());
        for round in rounds {
            for &arc in &long {
                let (dummies, turns) = (layering.dummies_of(arc), turns[arc]);
                let end_gate = |end: UpOrDown| Gate { y: turns[end][1], range: LeftRight::both(turns[end][0]) };
                gates.clear();
                gates.push(end_gate(UpOrDown::Up));
                gates.extend(dummies.iter().flat_map(|&entry| UpOrDown::BOTH.map(|line| self.gate(arc, entry, line))));
                gates.push(end_gate(UpOrDown::Down));
                if round < TIGHTENING_ROUNDS {
                    pull_taut(&gates, &mut taut);
                } else {
                    taut.clear();
                    taut.push(turns.up[0]);
                    taut.extend(dummies.iter().flat_map(|&entry| UpOrDown::BOTH.map(|line| self.x(entry, line))));
                    taut.push(turns.down[0]);
                    (0..SMOOTHING_STEPS).for_each(|_| smooth(&gates, &mut taut));
                }
                let share = self.safe_share(dummies, &taut[1..]);
                for (&entry, xs) in dummies.iter().zip(taut[1..].chunks(2)).filter(|&(&entry, _)| self.is_loose[entry])
                {
                    let (from, to) = (UpDown::from_fn(|line| self.x(entry, line)), UpDown::new(xs[0], xs[1]));
                    self.spans[entry] =
                        UpDown::from_fn(|line| LeftRight::both(from[line] + share * (to[line] - from[line])));
                }
            }
            long.reverse();
        }
    }

    pub fn x(&self, entry: usize, line: UpOrDown) -> f64 {
        let (span, reach) = (self.spans[entry][line], self.layering.entries()[entry].reach);
        span.left.midpoint(span.right) + (reach.left - reach.right) / 2.0
    }

    /// Where a dummy vertex may be on one of its lines. Only the first arc of a trunk moves it.
    fn gate(&self, arc: usize, entry: usize, line: UpOrDown) -> Gate {
        let (layering, x) = (self.layering, self.x(entry, line));
        let mut range = LeftRight::both(x);
        if self.is_loose[entry] && layering.entries()[entry].item == Item::Dummy(arc) {
            let LeftRight { left, right } = LeftRight::from_fn(|side| self.limit(entry, line, side));
            range = LeftRight::new(left.min(x), right.max(x));
        }
        Gate { y: self.lines[layering.row_of(entry)][line], range }
    }

    /// How far a dummy vertex's control may go on one side.
    fn limit(&self, entry: usize, line: UpOrDown, side: LeftOrRight) -> f64 {
        let (layering, sign) = (self.layering, side.sign());
        let Some(other) = layering.beside(entry, side) else { return sign * f64::MAX };
        let (span, beside) = (self.spans[other][line], &layering.entries()[other]);
        let clearance = if beside.is_node { NODE_CLEARANCE } else { EDGE_CLEARANCE };
        let limit = span[side.opposite()] - sign * layering.gap_after(entry.min(other)).min(clearance);
        if !self.is_passable[other] {
            return limit;
        }
        // A slanted route can pass a node's corner with its control above or below the node.
        let (band, lines) = (self.bands.extents[beside.row], self.lines[beside.row]);
        let lever = (lines[line] - band[line]).abs() / (band[line] - lines[line.opposite()]).abs().max(1e-9);
        let spare = (sign * (limit - self.x(entry, line.opposite()))).max(0.0);
        limit + sign * (lever * spare).min((span.right - span.left) / 2.0)
    }

    /// The share of a move to `xs` that an arc can make and still clear the nodes beside it. Both controls of a row
    /// move at once, so the limit that each had from the other may have changed.
    fn safe_share(&self, dummies: &[usize], xs: &[f64]) -> f64 {
        let (layering, mut share) = (self.layering, 1.0_f64);
        for (&entry, xs) in dummies.iter().zip(xs.chunks(2)) {
            for left_or_right in LeftOrRight::BOTH {
                let Some(other) = layering.beside(entry, left_or_right).filter(|&other| self.is_passable[other]) else {
                    continue;
                };
                let (band, lines) = (self.bands.extents[layering.row_of(entry)], self.lines[layering.row_of(entry)]);
                let side = self.spans[other].up[left_or_right.opposite()];
                let least = layering.gap_after(entry.min(other)).min(NODE_CLEARANCE) * LEAST_CLEARANCE_SHARE;
                for y in [band.up, band.down] {
                    let along = (y - lines.up) / (lines.down - lines.up).max(1e-9);
                    let spare = |up: f64, down: f64| left_or_right.sign() * (side - up - along * (down - up)) - least;
                    let (before, after) =
                        (spare(self.x(entry, UpOrDown::Up), self.x(entry, UpOrDown::Down)), spare(xs[0], xs[1]));
                    if after < before.min(0.0) {
                        share = share.min(before.max(0.0) / (before - after));
                    }
                }
            }
        }
        share
    }
}
