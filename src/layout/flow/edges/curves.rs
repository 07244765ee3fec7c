//! Straight and curved routes. `taut.rs` finds the way of each long edge; this file joins it to its ports.
//!
//! In a row, a route is one straight piece. In a gap it is a cubic whose controls lie on two lines across the gap.
//! Routes that do not change places keep their order on those lines, and a cubic changes sides no more often than its
//! controls do. So routes cross only where the order of the rows makes them. A route leaves its port in the direction
//! in which it goes on, so one with nothing in its way is a straight line.

use super::bands::Bands;
use super::controls::{self, Controls, PlaceInRow};
use super::funnel::LEAST_RISE;
use super::taut::{TIGHTENING_ROUNDS, Taut};
use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown, UpOrDown};
use crate::geometry::path::Path;
use crate::geometry::{Point, between};
use crate::layout::flow::ports::{Freedom, PortPositions};
use crate::layout::flow::proper::ProperLayering;
use crate::model::options::EdgeStyle;
use crate::support::lists::Lists;

/// Rounds over all long edges that spread their bends, once they are taut. More are smoother, and take longer.
const SMOOTHING_ROUNDS: usize = 3;
/// How much of the room between two nodes the routes of either may take.
const SHARE_OF_ROOM: f64 = 0.4;
/// How much of its way to that limit a route may go. Those that are held back by the same limit then stay apart.
const USED_SHARE: f64 = 0.85;
/// The room beside the outermost entry of a row. It is finite, so that it can be multiplied.
const OPEN_ROOM: f64 = 1e12;
/// Controls that are this near to the line between a curve's ends make no curve that anyone could see.
const IN_LINE: f64 = 0.02;

/// The part of an arc between its entries number `step` and `step + 1`.
#[derive(Clone, Copy, Default)]
struct ArcStep {
    arc: usize,
    step: usize,
}

/// Where a route meets the top or the bottom of a band, and its control there.
struct Knot {
    point: Point,
    control: Point,
}

pub struct Curves<'a> {
    layering: &'a ProperLayering<'a>,
    bands: &'a Bands,
    is_curved: bool,
    taut: Taut<'a>,
    /// For each end of each arc, how it may leave its port.
    freedoms: Vec<UpDown<Freedom>>,
    /// The point from which it may slant.
    turns: Vec<UpDown<Point>>,
    /// The x of its control.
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
        let is_curved = style == EdgeStyle::Curved;
        let freedoms = ports.freedoms(&bands.has_strips);
        let taut = Taut::new(layering, bands, ports, &freedoms, is_curved);
        let mut curves = Self { layering, bands, is_curved, taut, freedoms, turns: Vec::new(), leads: Vec::new() };

        // Halfway through, routes are taut enough to tell the ports where to aim.
        let halfway = TIGHTENING_ROUNDS / 2;
        curves.find_turns(|arc, end| turn(ports, arc, end));
        curves.taut.tighten(&curves.turns, 0..halfway);
        ports.aim(|arc, end| curves.slope(arc, end));

        let rounds = TIGHTENING_ROUNDS + if is_curved { SMOOTHING_ROUNDS } else { 0 };
        curves.freedoms = ports.freedoms(&bands.has_strips);
        curves.find_turns(|arc, end| turn(ports, arc, end));
        curves.taut.tighten(&curves.turns, halfway..rounds);
        curves.find_leads();
        curves.keep_leads_in_order();
        curves
    }

    /// Routes that share an arrowhead stay upright as far as the edge of their band.
    fn find_turns(&mut self, turn: impl Fn(usize, UpOrDown) -> Point) {
        self.turns.clear();
        for (arc, freedoms) in self.freedoms.iter().enumerate() {
            let turns = UpDown::from_fn(|end| {
                let [x, y] = turn(arc, end);
                let band = self.bands.extents[self.layering.row_of(self.layering.ends_of(arc)[end])];
                [x, if freedoms[end] == Freedom::SharedTip { band[end.opposite()] } else { y }]
            });
            self.turns.push(turns);
        }
    }

    /// How far an arc goes sideways from the centre of one of its nodes, for each unit that it goes on.
    fn slope(&self, arc: usize, end: UpOrDown) -> f64 {
        let layering = self.layering;
        let centre = |end: UpOrDown| {
            let entry = layering.ends_of(arc)[end];
            [self.taut.x(entry, end), self.bands.middles[layering.row_of(entry)]]
        };
        let is_direct = layering.dummies_of(arc).is_empty() && self.freedoms[arc][end.opposite()] != Freedom::Upright;
        let [x, y] = if is_direct { centre(end.opposite()) } else { self.heading(arc, end) };
        let from = centre(end);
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

    /// Where the control of an arc's end may be. Within its row, a route stays nearer to its node than to the next,
    /// and off what is beside that node.
    fn range(&self, arc: usize, end: UpOrDown) -> LeftRight<f64> {
        let layering = self.layering;
        let [x, y] = self.turns[arc][end];
        if self.freedoms[arc][end] == Freedom::Upright {
            return LeftRight::both(x);
        }
        let node = layering.layered.arcs[arc].ends[end];
        let entry = layering.ends_of(arc)[end];
        let row = layering.row_of(entry);
        let line = end.opposite();
        // The control lies beyond the band, so it may go further than the route may within the band.
        let lever = (self.taut.lines[row][line] - y).abs() / (self.bands.extents[row][line] - y).abs().max(LEAST_RISE);
        LeftRight::from_fn(|side| {
            let limit = if layering.is_busy(node, side) {
                self.taut.x(entry, line) + side.sign() * layering.size_of(node).width / 2.0
            } else {
                self.taut.spans[entry][line][side] + side.sign() * self.room_beside(entry, line, side)
            };
            x + side.sign() * (side.sign() * (limit - x)).max(0.0) * USED_SHARE * lever
        })
    }

    /// How far beyond a node's span its routes may go.
    fn room_beside(&self, entry: usize, line: UpOrDown, side: LeftOrRight) -> f64 {
        let Some(other) = self.layering.beside(entry, side) else { return OPEN_ROOM };
        let edge = self.taut.spans[entry][line][side];
        let gaps = self.taut.spans[other].map(|span| side.sign() * (span[side.opposite()] - edge));
        SHARE_OF_ROOM * gaps.up.min(gaps.down).max(0.0)
    }

    /// Where the control of an arc's end would best be, on the way to `heading`.
    fn wanted_lead(&self, arc: usize, end: UpOrDown, heading: Point) -> f64 {
        let [x, y] = self.turns[arc][end];
        let mut slope = (heading[0] - x) / (heading[1] - y).abs().max(LEAST_RISE);
        if let Freedom::Slanted(flattest) = self.freedoms[arc][end] {
            slope = slope.clamp(-flattest.left, flattest.right);
        }
        let line = self.taut.lines[self.layering.row_of(self.layering.ends_of(arc)[end])][end.opposite()];
        let range = self.range(arc, end);
        (x + slope * (line - y).abs()).clamp(range.left, range.right)
    }

    fn find_leads(&mut self) {
        let layering = self.layering;
        for arc in 0..layering.paths.len() {
            let mut leads = UpDown::from_fn(|end| self.wanted_lead(arc, end, self.heading(arc, end)));
            // If one end of a short edge is held back, the other heads for its control.
            if layering.dummies_of(arc).is_empty() {
                for end in UpOrDown::BOTH {
                    let y = self.taut.lines[layering.row_of(layering.next_to_end(arc, end))][end];
                    leads[end] = self.wanted_lead(arc, end, [leads[end.opposite()], y]);
                }
            }
            self.leads.push(leads);
        }
    }

    fn keep_leads_in_order(&mut self) {
        let layering = self.layering;
        let steps_by_row = layering.paths.iter().enumerate().flat_map(|(arc, path)| {
            (0..path.len() - 1).map(move |step| (layering.row_of(path[step]), ArcStep { arc, step }))
        });
        let mut controls = Vec::new();
        for gap in Lists::group(layering.rows.len(), steps_by_row).iter() {
            controls.clear();
            controls.extend(gap.iter().map(|&step| self.controls_of(step)));
            for line in UpOrDown::BOTH {
                controls::keep_order(&mut controls, line);
                for (&ArcStep { arc, .. }, controls) in gap.iter().zip(&controls) {
                    if controls.places[line].entry == layering.ends_of(arc)[line] {
                        self.leads[arc][line] = controls.xs[line];
                    }
                }
            }
        }
    }

    fn controls_of(&self, ArcStep { arc, step }: ArcStep) -> Controls {
        let path = &self.layering.paths[arc];
        let entries = UpDown::new(path[step], path[step + 1]);
        let is_port = UpDown::new(step == 0, step + 2 == path.len());
        let xs = UpDown::from_fn(|end| self.control(arc, entries[end], end.opposite())[0]);
        let places = UpDown::from_fn(|end| {
            let port_x = if is_port[end] { self.turns[arc][end][0] } else { 0.0 };
            PlaceInRow { entry: entries[end], port_x }
        });
        let ranges = UpDown::from_fn(|end| if is_port[end] { self.range(arc, end) } else { LeftRight::both(xs[end]) });
        Controls { places, xs, ranges }
    }

    /// An arc's control above or below one of its entries.
    fn control(&self, arc: usize, entry: usize, line: UpOrDown) -> Point {
        let is_end = self.layering.ends_of(arc)[line.opposite()] == entry;
        let x = if is_end { self.leads[arc][line.opposite()] } else { self.taut.x(entry, line) };
        [x, self.taut.lines[self.layering.row_of(entry)][line]]
    }

    /// An arc's knot above or below one of its entries.
    fn knot(&self, arc: usize, entry: usize, line: UpOrDown) -> Knot {
        let y = self.bands.extents[self.layering.row_of(entry)][line];
        let control = self.control(arc, entry, line);
        let behind = line.opposite();
        let is_end = self.layering.ends_of(arc)[behind] == entry;
        let from = if is_end { self.turns[arc][behind] } else { self.control(arc, entry, behind) };
        let share = (y - from[1]).abs() / (control[1] - from[1]).abs().max(f64::MIN_POSITIVE);
        Knot { point: [between(from, control, share.min(1.0))[0], y], control }
    }

    /// An arc's route from `start`, whose last point is its upper turn, to its lower turn.
    pub fn route(&self, arc: usize, start: &[Point; 3]) -> Path {
        let ends = self.layering.ends_of(arc);
        let is_shared_tip =
            |end: UpOrDown, entry: usize| ends[end] == entry && self.freedoms[arc][end] == Freedom::SharedTip;
        let mut route = Path::through(*start);
        route.line_to(self.turns[arc].up);
        for pair in self.layering.paths[arc].windows(2) {
            let from = self.knot(arc, pair[0], UpOrDown::Down);
            let to = self.knot(arc, pair[1], UpOrDown::Up);
            route.line_on_to(from.point);
            // Corners between lines are rounded later, but round ones at a shared tip would cross each other.
            let bends_at_tip = from.point[0] != to.point[0]
                && (is_shared_tip(UpOrDown::Up, pair[0]) || is_shared_tip(UpOrDown::Down, pair[1]));
            if self.is_curved && (bends_at_tip || !is_line(&from, &to)) {
                route.curve_to([from.control, to.control], to.point);
            } else {
                route.line_on_to(to.point);
            }
        }
        route.line_on_to(self.turns[arc].down);
        route
    }
}

/// Whether the curve between two knots would be straight.
fn is_line(from: &Knot, to: &Knot) -> bool {
    let is_in_line = |[x, y]: Point| {
        let share = (y - from.point[1]) / (to.point[1] - from.point[1]).max(LEAST_RISE);
        (between(from.point, to.point, share)[0] - x).abs() < IN_LINE
    };
    is_in_line(from.control) && is_in_line(to.control)
}
