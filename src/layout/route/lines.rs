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

/// Beside the centre of a side on which a loop both begins and ends.
const LOOP_OFFSET: f64 = 6.0;

#[derive(Debug, Clone, Copy)]
pub struct Line {
    /// Its y if it is horizontal, and its x if not.
    pub at: f64,
    pub span: [f64; 2],
}

struct Caster<'a> {
    scene: &'a Scene,
    /// For each axis: where tiles end, the ends of the whole included.
    tile_sides: [Vec<f64>; 2],
    lines: [Vec<Line>; 2],
    blockers: Vec<[f64; 2]>,
    work: usize,
}

/// The horizontal and the vertical lines, sorted, and apart from each other. `kept` routes are lines as they are.
pub fn cast<'a>(scene: &Scene, kept: impl Iterator<Item = &'a [Point]>, tiles: usize) -> Result<[Vec<Line>; 2], Error> {
    let whole = Rect::around(scene.bodies.iter().flat_map(|body| body.ring.corners())).corners();
    let tile_sides = [0, 1].map(|axis| {
        let mut sides: Vec<f64> = scene.bodies.iter().map(|body| round2(body.ring.corners()[0][axis])).collect();
        sides.sort_by(f64::total_cmp);
        let inner = (1..tiles).filter_map(|tile| sides.get(tile * sides.len() / tiles).copied());
        let mut sides: Vec<f64> =
            [whole[0][axis]].into_iter().chain(inner).chain([whole[1][axis]]).map(round2).collect();
        sides.dedup();
        sides
    });
    let mut caster = Caster { scene, tile_sides, lines: Default::default(), blockers: Vec::new(), work: 0 };
    for axis in (0..2).filter(|_| tiles > 1) {
        for at in caster.tile_sides[1 - axis].clone() {
            caster.add(axis, at, [whole[0][axis], whole[1][axis]], false)?;
        }
    }
    for body in &scene.bodies {
        caster.add_ring(&body.ring)?;
        if body.is_group && body.rect.width.min(body.rect.height) > 2.0 * INSET {
            caster.add_ring(&body.rect.padded(-INSET, -INSET))?;
        }
    }
    for title in
        scene.obstacles.iter().filter(|obstacle| obstacle.border.is_none() && scene.bodies[obstacle.body].is_group)
    {
        caster.add_ring(&title.ring)?;
    }
    // Each line that leads to a side, as its body, its axis and its place.
    let mut leads = Vec::new();
    for ends in &scene.ends {
        let bodies = ends.each_ref().map(|end| &scene.bodies[end.body]);
        for (end, body, (side, place)) in
            ends.iter().zip(bodies).flat_map(|(end, body)| end.sides().map(move |side| (end, body, side)))
        {
            let [from, to] = body.span(side, place);
            let is_loop = ends[0].body == ends[1].body && place == Place::Anywhere;
            let offset = if is_loop { LOOP_OFFSET.min((to - from) / 2.0) } else { 0.0 };
            leads.extend(
                [-offset, 0.0, offset].map(|offset| (end.body, 1 - side.axis(), round2(from.midpoint(to) + offset))),
            );
        }
        for axis in 0..2 {
            caster.add_between(bodies.map(|body| body.ring), facing(scene, ends, axis), axis)?;
        }
    }
    leads.sort_by(|a, b| (a.0, a.1).cmp(&(b.0, b.1)).then(a.2.total_cmp(&b.2)));
    leads.dedup();
    for (body, axis, at) in leads {
        caster.add(axis, at, scene.bodies[body].ring.corners().map(|corner| corner[axis]), true)?;
    }
    for pair in kept.flat_map(|points| points.windows(2)) {
        let axis = usize::from(pair[0][0] == pair[1][0]);
        let span = [pair[0][axis].min(pair[1][axis]), pair[0][axis].max(pair[1][axis])];
        caster.lines[axis].push(Line { at: pair[0][1 - axis], span });
    }
    Ok(caster.lines.map(united))
}

/// The place of a straight line along `axis` that could join an edge's ends, if they face each other.
fn facing(scene: &Scene, ends: &[End; 2], axis: usize) -> Option<f64> {
    let [a, b] = ends.each_ref().map(|end| {
        let (side, place) = end.sides().find(|(side, _)| side.axis() != axis)?;
        Some(scene.bodies[end.body].span(side, place))
    });
    let ([a, b], is_loop) = ([a?, b?], ends[0].body == ends[1].body);
    let (from, to) = (a[0].max(b[0]), a[1].min(b[1]));
    let has_centre = [a, b].iter().any(|span| (from..=to).contains(&round2(span[0].midpoint(span[1]))));
    (from <= to && !has_centre && !is_loop).then(|| round2(from.midpoint(to)))
}

impl Caster<'_> {
    fn add_ring(&mut self, ring: &Rect) -> Result<(), Error> {
        let corners = ring.corners();
        for (axis, corner) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            self.add(axis, corners[corner][1 - axis], corners.map(|corner| corner[axis]), true)?;
        }
        Ok(())
    }

    fn add_between(&mut self, rings: [Rect; 2], at: Option<f64>, axis: usize) -> Result<(), Error> {
        let [a, b] = rings.map(|ring| ring.corners().map(|corner| corner[axis]));
        let span = [a[1].min(b[1]), a[0].max(b[0])];
        at.filter(|_| span[0] <= span[1]).map_or(Ok(()), |at| self.add(axis, at, span, false))
    }

    /// Adds the free parts of a line that touch `seed`. If it `goes_on`, they reach beyond that.
    fn add(&mut self, axis: usize, at: f64, seed: [f64; 2], goes_on: bool) -> Result<(), Error> {
        let (sides, at, seed) = (&self.tile_sides[axis], round2(at), seed.map(round2));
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
        self.blockers.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let mut start = from;
        for &[end, next] in self.blockers.iter().chain([&[to, to]]) {
            if start <= end && start <= seed[1] && end >= seed[0] {
                self.lines[axis].push(Line { at, span: [start, end.min(to)] });
            }
            start = start.max(next);
        }
        Ok(())
    }
}

fn united(mut lines: Vec<Line>) -> Vec<Line> {
    lines.sort_by(|a, b| a.at.total_cmp(&b.at).then(a.span[0].total_cmp(&b.span[0])));
    lines.dedup_by(|next, last| {
        let joins = next.at == last.at && next.span[0] <= last.span[1];
        last.span[1] = if joins { last.span[1].max(next.span[1]) } else { last.span[1] };
        joins
    });
    lines
}
