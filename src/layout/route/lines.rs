//! The lines on which routes may run: along the ring of each node, through its centre and its ports, and between nodes
//! that face each other. Each goes on until it meets a ring.
//!
//! Lines that crossed a large drawing would meet a quadratic number of others. So it is cut into tiles, whose sides are
//! lines too, and any other line ends at the second such side.

use super::ends::{End, Place};
use super::scene::{INSET, Scene};
use crate::geometry::spatial::point_at;
use crate::geometry::{Point, Rect, round2};
use crate::support::check;
use crate::support::error::Error;
use crate::support::limits;
use crate::support::sort::SharedSort;

/// Beside the centre of a side on which a loop both begins and ends.
const LOOP_OFFSET: f64 = 6.0;

#[derive(Debug, Clone, Copy)]
pub struct MeshLine {
    /// Its y if it is horizontal, and its x if not.
    pub at: f64,
    pub span: [f64; 2],
}

struct Caster<'a> {
    scene: &'a Scene,
    /// For each axis: where tiles end, the ends of the whole included.
    tile_sides: [Vec<f64>; 2],
    lines: [Vec<MeshLine>; 2],
    /// The spans of the rings that cut the line which is being added.
    blockers: Vec<[f64; 2]>,
    work: usize,
}

/// A line that leads to a side of a body.
#[derive(PartialEq)]
struct LeadLine {
    body: usize,
    axis: usize,
    at: f64,
}

/// The horizontal and the vertical lines, sorted, and apart from each other. `kept` routes are lines as they are.
pub fn cast<'a>(
    scene: &Scene,
    kept: impl Iterator<Item = &'a [Point]>,
    tiles: usize,
) -> Result<[Vec<MeshLine>; 2], Error> {
    let whole = Rect::around(scene.bodies.iter().flat_map(|body| body.ring.corners()));
    let tile_sides = [tile_sides(scene, &whole, 0, tiles), tile_sides(scene, &whole, 1, tiles)];
    let mut caster = Caster { scene, tile_sides, lines: Default::default(), blockers: Vec::new(), work: 0 };
    if tiles > 1 {
        for axis in 0..2 {
            for at in caster.tile_sides[1 - axis].clone() {
                caster.add(axis, at, extent(&whole, axis), false)?;
            }
        }
    }
    caster.add_rings()?;
    for ends in &scene.ends {
        for axis in 0..2 {
            caster.add_between(ends, axis)?;
        }
    }
    for LeadLine { body, axis, at } in leads(scene) {
        caster.add(axis, at, extent(&scene.bodies[body].ring, axis), true)?;
    }
    for pair in kept.flat_map(|points| points.windows(2)) {
        let axis = usize::from(pair[0][0] == pair[1][0]);
        let span = [pair[0][axis].min(pair[1][axis]), pair[0][axis].max(pair[1][axis])];
        caster.lines[axis].push(MeshLine { at: pair[0][1 - axis], span });
    }
    Ok(caster.lines.map(united))
}

/// Where a box begins and ends along an axis.
fn extent(rect: &Rect, axis: usize) -> [f64; 2] {
    rect.corners().map(|corner| corner[axis])
}

/// Cuts an axis so that equally many bodies begin in each part.
fn tile_sides(scene: &Scene, whole: &Rect, axis: usize, tiles: usize) -> Vec<f64> {
    let mut starts: Vec<f64> = scene.bodies.iter().map(|body| round2(extent(&body.ring, axis)[0])).collect();
    starts.sort_by(f64::total_cmp);
    let [first, last] = extent(whole, axis);
    let mut sides = vec![round2(first)];
    for tile in 1..tiles {
        sides.push(round2(starts[tile * starts.len() / tiles]));
    }
    sides.push(round2(last));
    sides.dedup();
    sides
}

/// The lines through the middle of each place where an end may be, each once.
fn leads(scene: &Scene) -> Vec<LeadLine> {
    let mut leads = Vec::new();
    for (edge, ends) in scene.ends.iter().enumerate() {
        for end in ends {
            for (side, place) in end.sides() {
                let [from, to] = scene.bodies[end.body].span(side, place);
                let may_hold_both_ends = scene.is_loop(edge) && place == Place::Anywhere;
                let aside = if may_hold_both_ends { LOOP_OFFSET.min((to - from) / 2.0) } else { 0.0 };
                for offset in [-aside, 0.0, aside] {
                    leads.push(LeadLine {
                        body: end.body,
                        axis: 1 - side.axis(),
                        at: round2(from.midpoint(to) + offset),
                    });
                }
            }
        }
    }
    leads.shared_sort_by(|a, b| (a.body, a.axis).cmp(&(b.body, b.axis)).then(a.at.total_cmp(&b.at)));
    leads.dedup();
    leads
}

/// The place of a straight line along `axis` that could join an edge's ends, if they face each other and no lead does.
fn facing(scene: &Scene, [source, target]: &[End; 2], axis: usize) -> Option<f64> {
    let span = |end: &End| {
        let (side, place) = end.sides().find(|(side, _)| side.axis() != axis)?;
        Some(scene.bodies[end.body].span(side, place))
    };
    let (a, b) = (span(source)?, span(target)?);
    let (from, to) = (a[0].max(b[0]), a[1].min(b[1]));
    let has_lead = [a, b].iter().any(|span| (from..=to).contains(&round2(span[0].midpoint(span[1]))));
    (from <= to && !has_lead && source.body != target.body).then(|| round2(from.midpoint(to)))
}

impl Caster<'_> {
    /// Round each body and each title, and inside each group.
    fn add_rings(&mut self) -> Result<(), Error> {
        let scene = self.scene;
        for body in &scene.bodies {
            self.add_ring(&body.ring)?;
            if body.is_group && body.rect.width.min(body.rect.height) > 2.0 * INSET {
                self.add_ring(&body.rect.padded(-INSET, -INSET))?;
            }
        }
        for obstacle in &scene.obstacles {
            let is_title = obstacle.border.is_none() && scene.bodies[obstacle.body].is_group;
            if is_title {
                self.add_ring(&obstacle.ring)?;
            }
        }
        Ok(())
    }

    fn add_ring(&mut self, ring: &Rect) -> Result<(), Error> {
        for axis in 0..2 {
            for at in extent(ring, 1 - axis) {
                self.add(axis, at, extent(ring, axis), true)?;
            }
        }
        Ok(())
    }

    /// From the ring of one end to that of the other, if they face each other along `axis`.
    fn add_between(&mut self, ends: &[End; 2], axis: usize) -> Result<(), Error> {
        let Some(at) = facing(self.scene, ends, axis) else { return Ok(()) };
        let [a, b] = ends.each_ref().map(|end| extent(&self.scene.bodies[end.body].ring, axis));
        let (from, to) = (a[1].min(b[1]), a[0].max(b[0]));
        if from <= to {
            self.add(axis, at, [from, to], false)?;
        }
        Ok(())
    }

    /// Adds the free parts of a line that touch `seed`. If it `goes_on`, they reach beyond that.
    fn add(&mut self, axis: usize, at: f64, seed: [f64; 2], goes_on: bool) -> Result<(), Error> {
        let sides = &self.tile_sides[axis];
        let at = round2(at);
        let seed = seed.map(round2);
        let first = sides.partition_point(|&side| side <= seed[0]).saturating_sub(2);
        let last = (sides.partition_point(|&side| side < seed[1]) + 1).min(sides.len() - 1);
        let [from, to] = if goes_on { [sides[first].min(seed[0]), sides[last].max(seed[1])] } else { seed };
        self.blockers.clear();
        for obstacle in self.scene.near([point_at(axis, from, at), point_at(axis, to, at)]) {
            let [low, high] = obstacle.ring.corners().map(|corner| corner.map(round2));
            self.work += 1;
            if obstacle.border != Some(1 - axis) && low[1 - axis] < at && at < high[1 - axis] {
                self.blockers.push([low[axis], high[axis]]);
            }
        }
        check::count(self.work, limits::ROUTING_STEPS, "steps among its overlapping nodes", "/nodes")?;
        self.blockers.shared_sort_by(|a, b| a[0].total_cmp(&b[0]));
        let mut start = from;
        for &[end, next] in self.blockers.iter().chain([&[to, to]]) {
            if start <= end && start <= seed[1] && end >= seed[0] {
                self.lines[axis].push(MeshLine { at, span: [start, end.min(to)] });
            }
            start = start.max(next);
        }
        Ok(())
    }
}

/// Sorts lines, and makes one of those that touch.
fn united(mut lines: Vec<MeshLine>) -> Vec<MeshLine> {
    lines.shared_sort_by(|a, b| a.at.total_cmp(&b.at).then(a.span[0].total_cmp(&b.span[0])));
    lines.dedup_by(|next, last| {
        let joins = next.at == last.at && next.span[0] <= last.span[1];
        if joins {
            last.span[1] = last.span[1].max(next.span[1]);
        }
        joins
    });
    lines
}
