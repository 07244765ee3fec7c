//! Straight and curved routes. `taut.rs` finds the way of each long edge; this file joins it to its ports.
//!
//! In a row, a route is one straight piece. In a gap it is a cubic whose controls lie on two lines across the gap.
//! Routes that do not change places keep their order on those lines, and a cubic changes sides no more often than its
//! controls do. So routes cross only where the order of the rows makes them. A route leaves its port in the direction
//! in which it goes on, so one with nothing in its way is a straight line.

use super::bands::Bands;
use super::leads::{self, Controls};
use super::taut::{TIGHTENING_ROUNDS, Taut};
use crate::geometry::axes::{LeftRight, UpDown, UpOrDown};
use crate::geometry::path::Path;
use crate::geometry::{Point, between};
use crate::layout::flow::ports::{Freedom, PortPositions};
use crate::layout::flow::proper::ProperLayering;
use crate::model::options::EdgeStyle;
use crate::support::lists::Lists;

const SMOOTHING_ROUNDS: usize = 3;
/// How much of the room between two nodes the routes of either may take.
const OWN_SHARE: f64 = 0.4;

/// How much of its way to that limit a route may go. Those that are held back by the same limit then stay apart.
const USED_SHARE: f64 = 0.85;

pub struct Curves<'a> {
    layering: &'a ProperLayering<'a>,
    bands: &'a Bands,
    is_curved: bool,
    taut: Taut<'a>,
    /// For each end of each arc: how it may leave its port, the point where it does, and the x of its control.
    freedoms: Vec<UpDown<Freedom>>,
    turns: Vec<UpDown<Point>>,
    leads: Vec<UpDown<f64>>,
}

impl<'a> Curves<'a> {
    /// `turn` gives the point from which an arc's end runs through its row.
    pub fn new(
        layering: &'a ProperLayering,
        bands: &'a Bands,
        ports: &mut PortPositions,
        turn: impl Fn(&PortPositions, usize, UpOrDown) -> Point,
        style: EdgeStyle,
    ) -> Self {
        let ends = |ports: &PortPositions| {
            let freedoms = ports.freedoms(&bands.has_strips);
            let turn = |arc: usize, end: UpOrDown| {
                let ([x, y], row) = (turn(ports, arc, end), layering.row_of(layering.ends_of(arc)[end]));
                [x, if freedoms[arc][end] == Freedom::SharedTip { bands.extents[row][end.opposite()] } else { y }]
            };
            let turns: Vec<_> = (0..freedoms.len()).map(|arc| UpDown::from_fn(|end| turn(arc, end))).collect();
            (freedoms, turns)
        };
        let ((freedoms, turns), is_curved) = (ends(ports), style == EdgeStyle::Curved);
        let taut = Taut::new(layering, bands, ports, &freedoms, is_curved);
        let mut curves = Self { layering, bands, is_curved, taut, freedoms, turns, leads: Vec::new() };
        curves.taut.tighten(&curves.turns, 0..TIGHTENING_ROUNDS / 2);
        ports.aim(|arc, end| curves.slope(arc, end));
        (curves.freedoms, curves.turns) = ends(ports);
        let rounds = TIGHTENING_ROUNDS + if is_curved { SMOOTHING_ROUNDS } else { 0 };
        curves.taut.tighten(&curves.turns, TIGHTENING_ROUNDS / 2..rounds);
        curves.lead();
        curves
    }

    /// How far an arc goes sideways from the centre of one of its nodes, for each unit that it goes on.
    fn slope(&self, arc: usize, end: UpOrDown) -> f64 {
        let layering = self.layering;
        let centre = |end: UpOrDown| {
            let entry = layering.ends_of(arc)[end];
            [self.taut.x(entry, end), self.bands.middles[layering.row_of(entry)]]
        };
        let is_direct = layering.dummies_of(arc).is_empty() && self.freedoms[arc][end.opposite()] != Freedom::Upright;
        let ([x, y], from) = (if is_direct { centre(end.opposite()) } else { self.heading(arc, end) }, centre(end));
        (x - from[0]) / (y - from[1]).abs().max(1.0)
    }

    /// The point that an arc heads for from one of its ends: the next control, or its other end.
    fn heading(&self, arc: usize, end: UpOrDown) -> Point {
        let next = self.layering.next_to_end(arc, end);
        if self.layering.dummies_of(arc).is_empty() {
            return self.turns[arc][end.opposite()];
        }
        [self.taut.x(next, end), self.taut.lines[self.layering.row_of(next)][end]]
    }

    /// Where the control of an arc's end may be. Within its row, a route stays nearer to its own node than to the next,
    /// and off what is beside that node.
    fn range(&self, arc: usize, end: UpOrDown) -> LeftRight<f64> {
        let (layering, [x, y]) = (self.layering, self.turns[arc][end]);
        if self.freedoms[arc][end] == Freedom::Upright {
            return LeftRight::both(x);
        }
        let (node, entry, line) = (layering.layered.arcs[arc].ends[end], layering.ends_of(arc)[end], end.opposite());
        let (row, span) = (layering.row_of(entry), self.taut.spans[entry][line]);
        let lever = (self.taut.lines[row][line] - y).abs() / (self.bands.extents[row][line] - y).abs().max(1e-9);
        LeftRight::from_fn(|side| {
            let spare = layering.beside(entry, side).map_or(1e12, |other| {
                let beyond = UpOrDown::BOTH
                    .map(|line| side.sign() * (self.taut.spans[other][line][side.opposite()] - span[side]));
                OWN_SHARE * beyond[0].min(beyond[1]).max(0.0)
            });
            let limit = match layering.is_busy(node, side) {
                true => self.taut.x(entry, line) + side.sign() * layering.size_of(node).width / 2.0,
                false => span[side] + side.sign() * spare,
            };
            x + side.sign() * (side.sign() * (limit - x)).max(0.0) * USED_SHARE * lever
        })
    }

    /// Where the control of an arc's end would best be, on the way to `heading`.
    fn wanted_lead(&self, arc: usize, end: UpOrDown, heading: Point) -> f64 {
        let (range, [x, y]) = (self.range(arc, end), self.turns[arc][end]);
        let mut slope = (heading[0] - x) / (heading[1] - y).abs().max(1e-9);
        if let Freedom::Slanted(flattest) = self.freedoms[arc][end] {
            slope = slope.clamp(-flattest.left, flattest.right);
        }
        let line = self.taut.lines[self.layering.row_of(self.layering.ends_of(arc)[end])][end.opposite()];
        (x + slope * (line - y).abs()).clamp(range.left, range.right)
    }

    fn lead(&mut self) {
        let layering = self.layering;
        for arc in 0..layering.paths.len() {
            let mut leads = UpDown::from_fn(|end| self.wanted_lead(arc, end, self.heading(arc, end)));
            // If one end of a short edge is held back, the other heads for its control.
            for end in UpOrDown::BOTH.into_iter().filter(|_| layering.dummies_of(arc).is_empty()) {
                let y = self.taut.lines[layering.row_of(layering.next_to_end(arc, end))][end];
                leads[end] = self.wanted_lead(arc, end, [leads[end.opposite()], y]);
            }
            self.leads.push(leads);
        }
        let steps =
            layering.paths.iter().enumerate().flat_map(|(arc, path)| {
                (0..path.len() - 1).map(move |step| (layering.row_of(path[step]), (arc, step)))
            });
        let mut controls = Vec::new();
        for gap in Lists::group(layering.rows.len(), steps).iter() {
            controls.clear();
            controls.extend(gap.iter().map(|&(arc, step)| {
                let path = &layering.paths[arc];
                let (entries, is_end) =
                    (UpDown::new(path[step], path[step + 1]), UpDown::new(step == 0, step + 2 == path.len()));
                let xs = UpDown::from_fn(|end| self.control(arc, entries[end], end.opposite())[0]);
                Controls {
                    order: UpDown::from_fn(|end| {
                        (entries[end], if is_end[end] { self.turns[arc][end][0] } else { 0.0 })
                    }),
                    xs,
                    ranges: UpDown::from_fn(
                        |end| if is_end[end] { self.range(arc, end) } else { LeftRight::both(xs[end]) },
                    ),
                }
            }));
            for line in UpOrDown::BOTH {
                leads::keep_order(&mut controls, line);
                for (&(arc, _), controls) in gap.iter().zip(&controls) {
                    if controls.order[line].0 == layering.ends_of(arc)[line] {
                        self.leads[arc][line] = controls.xs[line];
                    }
                }
            }
        }
    }

    /// An arc's control above or below one of its entries.
    fn control(&self, arc: usize, entry: usize, line: UpOrDown) -> Point {
        let is_end = self.layering.ends_of(arc)[line.opposite()] == entry;
        let x = if is_end { self.leads[arc][line.opposite()] } else { self.taut.x(entry, line) };
        [x, self.taut.lines[self.layering.row_of(entry)][line]]
    }

    /// An arc's route from `start`, whose last point is its upper turn, to its lower turn.
    pub fn route(&self, arc: usize, start: &[Point; 3]) -> Path {
        let (path, ends) = (&self.layering.paths[arc], self.layering.ends_of(arc));
        // Where the route meets a row's top or bottom, and its control there.
        let knot = |entry: usize, line: UpOrDown| {
            let (y, control, other) = (
                self.bands.extents[self.layering.row_of(entry)][line],
                self.control(arc, entry, line),
                line.opposite(),
            );
            let from = if ends[other] == entry { self.turns[arc][other] } else { self.control(arc, entry, other) };
            let share = (y - from[1]).abs() / (control[1] - from[1]).abs().max(f64::MIN_POSITIVE);
            ([between(from, control, share.min(1.0))[0], y], control)
        };
        let mut route = Path::through(start.iter().copied().chain([self.turns[arc].up]));
        for (&upper, &lower) in path.iter().zip(&path[1..]) {
            let ((from, leaving), (to, arriving)) = (knot(upper, UpOrDown::Down), knot(lower, UpOrDown::Up));
            route.line_on_to(from);
            let is_in_line =
                |[x, y]: Point| (between(from, to, (y - from[1]) / (to[1] - from[1]).max(1e-9))[0] - x).abs() < 0.02;
            // Only corners between lines are rounded later. Round ones at a shared tip would cross each other.
            let is_at_tip =
                |end: UpOrDown, entry: usize| ends[end] == entry && self.freedoms[arc][end] == Freedom::SharedTip;
            let is_line = is_in_line(leaving) && is_in_line(arriving);
            if self.is_curved
                && (!is_line
                    || from[0] != to[0] && (is_at_tip(UpOrDown::Up, upper) || is_at_tip(UpOrDown::Down, lower)))
            {
                route.curve_to([leaving, arriving], to);
            } else {
                route.line_on_to(to);
            }
        }
        route.line_on_to(self.turns[arc].down);
        route
    }
}
