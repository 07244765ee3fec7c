//! Straight and curved routes. Each long edge is pulled taut between its neighbours, and curves round its bends.
//!
//! In a row, a route is one straight piece. In a gap it is a cubic whose controls lie on two lines across the gap.
//! Routes keep their order on those lines, and a cubic changes sides no more often than its controls do. So routes
//! cross exactly where the order of the rows makes them.

use super::bands::Bands;
use super::funnel::{Gate, pull_taut, smooth};
use crate::layout::axes::{Hand, LeftRight, UpDown, Way};
use crate::layout::flow::layered_graph::Item;
use crate::layout::flow::ports::Ports;
use crate::layout::flow::proper::{Entry, ProperLayering};
use crate::model::geometry::{Point, between};
use crate::model::options::EdgeStyle;
use crate::model::route::Route;

/// Rounds over all long edges. Edges side by side make room for each other one at a time, so more rounds give
/// straighter bundles, and take longer.
const TIGHTENING_ROUNDS: usize = 6;
const SMOOTHING_ROUNDS: usize = 3;
/// Steps on one edge in each smoothing round. More spread a bend further.
const SMOOTHING_STEPS: usize = 10;
/// How far a curve leans from its port towards where it is going, as a share of the way. More is straighter, but
/// meets the outline at a flatter angle.
const LEAN: f64 = 0.28;
/// The most that it goes sideways there for each unit down. A flatter end would lay its arrowhead along the outline.
const FLATTEST: f64 = 1.3;
/// How much of the room between two nodes the controls of either may take.
const OWN_SHARE: f64 = 0.45;

pub struct Curves<'a> {
    layering: &'a ProperLayering<'a>,
    bands: &'a Bands,
    is_curved: bool,
    /// For each row, the y of the control lines above and below it.
    lines: Vec<UpDown<f64>>,
    /// For each entry and each of those lines, what it occupies.
    spans: Vec<UpDown<LeftRight<f64>>>,
    /// Whether an entry is a dummy vertex that may move.
    is_loose: Vec<bool>,
    /// Whether an entry is a box that fills its row, so that curves can leave it at a slant.
    can_lean: Vec<bool>,
}

impl<'a> Curves<'a> {
    pub fn new(layering: &'a ProperLayering, bands: &'a Bands, ports: &Ports, xs: &[f64], style: EdgeStyle) -> Self {
        let is_curved = style == EdgeStyle::Curved;
        let mut lines = bands.extents.clone();
        for row in (1..lines.len()).filter(|_| is_curved) {
            let third = (bands.extents[row].up - bands.extents[row - 1].down) / 3.0;
            lines[row - 1].down += third;
            lines[row].up -= third;
        }
        let entries = layering.entries();
        let span =
            |(entry, x): (&Entry, &f64)| UpDown::both(LeftRight::new(x - entry.reach.left, x + entry.reach.right));
        let mut spans: Vec<_> = entries.iter().zip(xs).map(span).collect();
        for (arc, end) in (0..layering.paths.len()).flat_map(|arc| Way::BOTH.map(|end| (arc, end))) {
            let (entry, x) = (layering.ends_of(arc)[end], ports.of_arc(arc)[end].x);
            spans[entry] = spans[entry].map(|span| LeftRight::new(span.left.min(x), span.right.max(x)));
        }
        let is_loose = entries.iter().map(|entry| match entry.item {
            Item::Dummy(arc) => !layering.layered.arcs[arc].main && !entry.is_label && !bands.has_strips[entry.row],
            Item::Vertex(_) => false,
        });
        let mut is_loose: Vec<bool> = is_loose.collect();
        // An edge crosses its group's border at a right angle.
        for (arc, end) in (0..layering.paths.len()).flat_map(|arc| Way::BOTH.map(|end| (arc, end))) {
            is_loose[layering.next_to_end(arc, end)] &= !layering.is_border(layering.ends_of(arc)[end]);
        }
        let can_lean = entries.iter().map(|entry| {
            let node = if let Item::Vertex(vertex) = entry.item { layering.graph.nodes.get(vertex) } else { None };
            let band = bands.extents[entry.row];
            node.is_some_and(|node| {
                node.outline.fills_its_box() && node.ports.is_empty() && band.down - band.up - node.size.height < 0.1
            })
        });
        let mut curves = Self { layering, bands, is_curved, lines, spans, is_loose, can_lean: can_lean.collect() };
        curves.tighten(ports, xs);
        curves
    }

    fn tighten(&mut self, ports: &Ports, xs: &[f64]) {
        let layering = self.layering;
        let mut long: Vec<usize> =
            (0..layering.paths.len()).filter(|&arc| !layering.dummies_of(arc).is_empty()).collect();
        // The rounds go from either side in turn.
        long.sort_by(|&a, &b| xs[layering.dummies_of(a)[0]].total_cmp(&xs[layering.dummies_of(b)[0]]));
        let (mut gates, mut taut) = (Vec::new(), Vec::new());
        for round in 0..TIGHTENING_ROUNDS + if self.is_curved { SMOOTHING_ROUNDS } else { 0 } {
            for &arc in &long {
                let (dummies, ports) = (layering.dummies_of(arc), ports.of_arc(arc));
                let end_gate = |end: Way| Gate {
                    y: self.bands.extents[layering.row_of(layering.ends_of(arc)[end])][end.opposite()],
                    range: LeftRight::both(ports[end].x),
                };
                gates.clear();
                gates.push(end_gate(Way::Up));
                gates.extend(dummies.iter().flat_map(|&entry| Way::BOTH.map(|line| self.gate(entry, line))));
                gates.push(end_gate(Way::Down));
                if round < TIGHTENING_ROUNDS {
                    pull_taut(&gates, &mut taut);
                } else {
                    taut.clear();
                    taut.push(ports.up.x);
                    taut.extend(dummies.iter().flat_map(|&entry| Way::BOTH.map(|line| self.x(entry, line))));
                    taut.push(ports.down.x);
                    (0..SMOOTHING_STEPS).for_each(|_| smooth(&gates, &mut taut));
                }
                for (&entry, xs) in dummies.iter().zip(taut[1..].chunks(2)).filter(|&(&entry, _)| self.is_loose[entry])
                {
                    self.spans[entry] = UpDown::new(xs[0], xs[1]).map(LeftRight::both);
                }
            }
            long.reverse();
        }
    }

    fn x(&self, entry: usize, line: Way) -> f64 {
        let (span, reach) = (self.spans[entry][line], self.layering.entries()[entry].reach);
        span.left.midpoint(span.right) + (reach.left - reach.right) / 2.0
    }

    /// Where a dummy vertex may be on one of its lines.
    fn gate(&self, entry: usize, line: Way) -> Gate {
        let (layering, x) = (self.layering, self.x(entry, line));
        let mut range = LeftRight::both(x);
        if self.is_loose[entry] {
            let beside = |hand: Hand| layering.beside(entry, hand);
            let left =
                beside(Hand::Left).map_or(f64::MIN, |other| self.spans[other][line].right + layering.gap_after(other));
            let right =
                beside(Hand::Right).map_or(f64::MAX, |other| self.spans[other][line].left - layering.gap_after(entry));
            range = LeftRight::new(left.min(x), right.max(x));
        }
        Gate { y: self.lines[layering.row_of(entry)][line], range }
    }

    /// The x of the control beside a port, on its way to `heading`. It stays on its own side of its neighbours' controls.
    fn lean(&self, entry: usize, line: Way, port: f64, heading: f64) -> f64 {
        if !self.can_lean[entry] {
            return port;
        }
        let limit = LeftRight::from_fn(|hand| {
            let own = self.spans[entry][line][hand];
            let shared = |other: usize| own + OWN_SHARE * (self.spans[other][line][hand.opposite()] - own);
            self.layering.beside(entry, hand).map_or(hand.sign() * f64::MAX, shared)
        });
        let row = self.layering.row_of(entry);
        let flattest = FLATTEST * (self.lines[row][line] - self.bands.extents[row][line]).abs();
        (port + (LEAN * (heading - port)).clamp(-flattest, flattest)).max(limit.left).min(limit.right)
    }

    /// An arc's route from `start`, whose last point is at its upper port's x, to `end`.
    pub fn route(&self, arc: usize, start: &[Point; 3], end: Point) -> Route {
        let (path, ends) = (&self.layering.paths[arc], self.layering.ends_of(arc));
        let port_x =
            |entry: usize| (entry == ends.up).then_some(start[2][0]).or((entry == ends.down).then_some(end[0]));
        // Where the route meets a row's top or bottom, and its control there.
        let knot = |entry: usize, line: Way, heading: f64| {
            let row = self.layering.row_of(entry);
            let (y, lines) = (self.bands.extents[row][line], self.lines[row]);
            if let Some(port) = port_x(entry) {
                return ([port, y], [self.lean(entry, line, port, heading), lines[line]]);
            }
            let controls = UpDown::from_fn(|line| [self.x(entry, line), lines[line]]);
            let share = (y - lines.up) / (lines.down - lines.up).max(f64::MIN_POSITIVE);
            ([between(controls.up, controls.down, share)[0], y], controls[line])
        };
        let mut route = Route::through(*start);
        for (&upper, &lower) in path.iter().zip(&path[1..]) {
            let above = port_x(upper).unwrap_or_else(|| self.x(upper, Way::Down));
            let below = port_x(lower).unwrap_or_else(|| self.x(lower, Way::Up));
            let ((from, leaving), (to, arriving)) = (knot(upper, Way::Down, below), knot(lower, Way::Up, above));
            route.line_on_to(from);
            let is_in_line =
                |control: Point, thirds: f64| (between(from, to, thirds / 3.0)[0] - control[0]).abs() < 0.02;
            if self.is_curved && !(is_in_line(leaving, 1.0) && is_in_line(arriving, 2.0)) {
                route.curve_to([leaving, arriving], to);
            } else {
                route.line_on_to(to);
            }
        }
        route.line_on_to(end);
        route
    }
}
