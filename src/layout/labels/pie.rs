//! Labels round an ellipse: in a column on each side, in the order of their sites.
//!
//! A leader runs straight out from the centre to a *ring*, which is a larger ellipse around all sites. From there it
//! runs straight to its label, and stays beyond the ring's tangent. That bounds a label of the upper half only from
//! below, and one of the lower half only from above, so there is always room. The rest is a `Stack`.
//!
//! Guarantees: no leader enters the ring again. Leaders do not cross, as their ends on the ring and at the column are in
//! the same order.

use super::labelling::{Labelling, SiteLeader};
use super::problem::{FAR, SideSite};
use super::sides::Plan;
use super::stack::Stack;
use crate::geometry::{Point, Rect, Side, distance, hundredths, round2};
use crate::graph::ResolvedFigure;
use crate::model::options::{LabelsOptions, Leader};
use crate::model::stats::LabelsStats;
use crate::model::warning::{Warning, WarningCode};
use crate::support::sort::SharedSort;

/// From the frame to the ring, from the ring to where leaders turn level, and from there to the labels. All are for the
/// usual font size.
const TO_RING: f64 = 12.0;
const TO_TURN: f64 = 14.0;
const STUB: f64 = 8.0;
/// The columns move out by this share of the farthest that a label is pushed, so that steep leaders stay apart.
const SPREAD: f64 = 0.4;
/// In radians. A steeper leader would take its label far above the pie.
const MOST_LIFT: f64 = 0.6;

pub fn label(figure: &ResolvedFigure, options: &LabelsOptions) -> Labelling {
    let zoom = figure.appearance.zoom();
    let points = &figure.stage.points;
    let ring = PieRing::around(figure.stage.frame, points, zoom * TO_RING);
    let plan = Plan::new(figure, options);
    let halves = [Side::Left, Side::Right].map(|side| PieHalf::new(side, &ring, points));

    let nearest_turn = ring.radii[0] + zoom * TO_TURN;
    let pushed = halves.iter().map(|half| half.farthest_push(&plan, nearest_turn)).fold(0.0, f64::max);
    let turn = nearest_turn.max(ring.radii[0] + SPREAD * pushed);

    let mut leaders = vec![SiteLeader { side: Side::Right, points: Vec::new() }; points.len()];
    for half in &halves {
        let x = |reach: f64| round2(ring.centre[0] + half.side.sign() as f64 * reach);
        for (exit, port) in half.exits.iter().zip(half.ports(&plan, turn)) {
            let corners = [points[exit.site], exit.point, [x(turn), port], [x(turn + zoom * STUB), port]];
            leaders[exit.site] = SiteLeader { side: half.side, points: corners.map(|at| at.map(round2)).to_vec() };
        }
    }
    Labelling { stats: stats(&leaders, &plan, options), leaders, warnings: ignored_options(options) }
}

struct PieRing {
    centre: Point,
    /// Along x and along y.
    radii: [f64; 2],
}

impl PieRing {
    /// `gap` beyond the frame's ellipse, or beyond a site in one of the frame's corners.
    fn around(frame: Rect, sites: &[Point], gap: f64) -> Self {
        // A frame may have no width, and a ring must have some.
        let inner =
            Self { centre: frame.centre(), radii: [frame.width, frame.height].map(|extent| (extent / 2.0).max(gap)) };
        let growth = sites.iter().map(|&site| inner.share(site)).fold(1.0, f64::max);
        let farther = 1.0 + gap / inner.radii[0].min(inner.radii[1]);
        Self { radii: inner.radii.map(|radius| radius * (growth + farther - 1.0)), ..inner }
    }

    /// A point as it would lie if the ring were the unit circle.
    fn on_unit_circle(&self, point: Point) -> Point {
        [0, 1].map(|axis| (point[axis] - self.centre[axis]) / self.radii[axis])
    }

    /// How far along the way from the centre to the ring a point is.
    fn share(&self, point: Point) -> f64 {
        distance([0.0; 2], self.on_unit_circle(point))
    }

    /// Where the ray from the centre through `site` meets the ring. A site at the very centre goes to the right.
    fn exit(&self, site: Point) -> Point {
        let share = self.share(site);
        let direction = if share > 0.0 { self.on_unit_circle(site).map(|along| along / share) } else { [1.0, 0.0] };
        [0, 1].map(|axis| self.centre[axis] + direction[axis] * self.radii[axis])
    }

    /// The first and last y, in hundredths, at which a straight line from `exit` may arrive `reach` from the centre. It
    /// keeps at least the angle `lift` from the ring's tangent.
    fn opening(&self, exit: Point, reach: f64, lift: f64) -> [i64; 2] {
        let [across, down] = self.on_unit_circle(exit);
        // It is worked out as for the upper right quarter, where angles count downwards from the level.
        let tangent = (across.abs() / self.radii[0]).atan2(down.abs() / self.radii[1]);
        let drop = (reach - across.abs() * self.radii[0]) * (tangent - lift).tan();
        if down < 0.0 {
            [-FAR, hundredths(exit[1] + drop).min(FAR)]
        } else {
            [hundredths(exit[1] - drop).max(-FAR), FAR]
        }
    }
}

struct RingExit {
    site: usize,
    point: Point,
}

/// The sites on one side of the centre.
struct PieHalf<'a> {
    side: Side,
    ring: &'a PieRing,
    /// From the top.
    exits: Vec<RingExit>,
}

impl<'a> PieHalf<'a> {
    fn new(side: Side, ring: &'a PieRing, sites: &[Point]) -> Self {
        let mut exits = Vec::new();
        for (site, &point) in sites.iter().enumerate() {
            if (point[0] < ring.centre[0]) == (side == Side::Left) {
                exits.push(RingExit { site, point: ring.exit(point) });
            }
        }
        // Near the top and the bottom, the angle tells sites apart where their y no longer does.
        let angle = |exit: &RingExit| (exit.point[1] - ring.centre[1]).atan2((exit.point[0] - ring.centre[0]).abs());
        exits.shared_sort_by(|a, b| angle(a).total_cmp(&angle(b)));
        Self { side, ring, exits }
    }

    /// The y of each exit's label, if leaders turn level at `turn` from the centre.
    fn ports(&self, plan: &Plan, turn: f64) -> Vec<f64> {
        let mut sites = Vec::with_capacity(self.exits.len());
        for (place, exit) in self.exits.iter().enumerate() {
            let opening = self.ring.opening(exit.point, turn, self.lift(place, plan));
            sites.push(SideSite { y: hundredths(exit.point[1]), run: 0, opening, ..plan.site(self.side, exit.site) });
        }
        let stack = Stack::plain(&plan.rules, sites.iter());
        let ports = stack.ports(stack.least_longest().unwrap_or(FAR));
        ports.into_iter().map(|port| port as f64 / 100.0).collect()
    }

    /// The angle from the tangent at which a leader keeps clear of the next exit, which it passes on its way to the middle.
    fn lift(&self, place: usize, plan: &Plan) -> f64 {
        let exit = self.exits[place].point;
        let next = if exit[1] < self.ring.centre[1] { Some(place + 1) } else { place.checked_sub(1) };
        let Some(next) = next.and_then(|next| self.exits.get(next)) else { return 0.0 };
        let clearance = plan.rules.clearance as f64 / 100.0;
        (clearance / distance(exit, next.point)).min(1.0).asin().min(MOST_LIFT)
    }

    fn farthest_push(&self, plan: &Plan, turn: f64) -> f64 {
        let pushes = self.exits.iter().zip(self.ports(plan, turn)).map(|(exit, port)| (port - exit.point[1]).abs());
        pushes.fold(0.0, f64::max)
    }
}

/// No leader is shorter than its way across to the column.
fn stats(leaders: &[SiteLeader], plan: &Plan, options: &LabelsOptions) -> LabelsStats {
    let mut longest = 0.0;
    let mut total = 0.0;
    let mut longest_run = 0;
    let mut total_run = 0i64;
    for SiteLeader { points, .. } in leaders {
        let length: f64 = points.windows(2).map(|pair| distance(pair[0], pair[1])).sum();
        longest = length.max(longest);
        total += length;
        let run = hundredths((points[points.len() - 1][0] - points[0][0]).abs());
        longest_run = run.max(longest_run);
        total_run = total_run.saturating_add(run);
    }
    let lower_bound = options.objective.rank(longest_run, total_run)[0];
    LabelsStats {
        method: options.method,
        budget_exhausted: false,
        longest: round2(longest),
        total: round2(total),
        clearance: plan.rules.clearance as f64 / 100.0,
        lower_bound: lower_bound as f64 / 100.0,
        optimal: options.objective.rank(hundredths(longest), hundredths(total))[0] <= lower_bound + 1,
    }
}

fn ignored_options(options: &LabelsOptions) -> Vec<Warning> {
    let usual = LabelsOptions::default();
    let has_both_sides = options.sides.contains(&Side::Left) && options.sides.contains(&Side::Right);
    let has_other_side = options.sides.contains(&Side::Top) || options.sides.contains(&Side::Bottom);
    let mut ignored = Vec::new();
    if has_other_side || !has_both_sides && options.sides != usual.sides {
        ignored.push("`sides`");
    }
    if options.leader == Leader::Opo {
        ignored.push("`leader`");
    }
    if options.method != usual.method {
        ignored.push("`method`");
    }
    if options.objective != usual.objective {
        ignored.push("`objective`");
    }
    if ignored.is_empty() {
        return Vec::new();
    }
    let message = format!(
        "round an ellipse, labels stand left and right in the order of their sites; leave out {}",
        ignored.join(" and ")
    );
    vec![Warning::new(WarningCode::OptionIgnored, message)]
}
