//! The routes of an earlier drawing that a change does not touch. One that went round a node which is no longer there
//! gives way to a better one.

use super::ends::{End, Place};
use super::mesh::{Mesh, arm_along, opposite};
use super::scene::Scene;
use super::tracks::{MeshPath, Step};
use crate::geometry::path::Path;
use crate::geometry::spatial::{BoxIndex, cuts};
use crate::geometry::{Point, Rect, Side, distance, round2};
use crate::graph::ResolvedGraph;
use crate::graph::previous;
use crate::model::options::EdgeStyle;
use crate::model::previous::{Previous, PreviousEdge};

/// A node that has come nearer to a route than this displaces it.
const LEAST_CLEARANCE: f64 = 1.5;

/// The vacated boxes that are remembered for one route. More would take quadratic time when many nodes move.
const MOST_VACATED: usize = 32;

pub struct Kept {
    /// Its corners, before any rounding.
    pub points: Vec<Point>,
    pub sides: [Side; 2],
    pub label: Option<Point>,
    /// The previous boxes of nodes and groups that have moved or gone, and that it may have bent round.
    pub vacated: Vec<Rect>,
}

impl Kept {
    /// Whether another route for its edge is clearly better, because it leads through room that has been vacated.
    pub fn is_outdone_by(&self, other: &[Point]) -> bool {
        /// In units of length: what a bend counts for, and what must be saved. Less is not worth a jump in the picture.
        const BEND: f64 = 45.0;
        const LEAST_SAVING: f64 = 40.0;
        let cost = |points: &[Point]| {
            let length: f64 = points.windows(2).map(|pair| distance(pair[0], pair[1])).sum();
            length + BEND * points.len().saturating_sub(2) as f64
        };
        let uses_room = other.windows(2).any(|pair| self.vacated.iter().any(|room| cuts([pair[0], pair[1]], room)));
        uses_room && cost(other) + LEAST_SAVING <= cost(&self.points)
    }
}

/// For each edge.
pub fn routes(previous: &Previous, resolved: &ResolvedGraph, scene: &Scene) -> Vec<Option<Kept>> {
    let nodes = previous::nodes(previous, resolved);
    let has_stayed = |body: usize| {
        let rect = scene.bodies[body].rect;
        nodes[body].is_some_and(|node| {
            let size = [node.width.unwrap_or(rect.width), node.height.unwrap_or(rect.height)];
            distance([node.x, node.y], [rect.x, rect.y]) < 0.02 && distance(size, [rect.width, rect.height]) < 0.02
        })
    };
    let mut rooms = Vec::new();
    for before in previous.nodes.iter().chain(&previous.groups).filter(|node| previous::is_usable(node)) {
        let body = resolved.position(&before.id);
        if !body.is_some_and(has_stayed) {
            let size = body.map(|body| scene.bodies[body].rect.size()).unwrap_or_default();
            let [width, height] = [before.width.unwrap_or(size.width), before.height.unwrap_or(size.height)];
            rooms.push(Rect::new(before.x, before.y, width, height).padded(scene.clearance, scene.clearance));
        }
    }
    let rooms = BoxIndex::new(rooms.into_iter().map(|room| (room, room)));
    let kept = previous::edges(previous, resolved).into_iter().enumerate().map(|(edge, before)| {
        let (before, ends) = (before?, &scene.ends[edge]);
        let points = corners(before, scene.style).filter(|_| ends.iter().all(|end| has_stayed(end.body)))?;
        let last = points.len() - 1;
        let sides =
            [side(scene, &ends[0], [points[0], points[1]])?, side(scene, &ends[1], [points[last], points[last - 1]])?];
        let is_clear = |(place, pair): (usize, &[Point])| {
            let own = [0, 1].map(|end| if place == [0, last - 1][end] { ends[end].body } else { usize::MAX });
            scene.is_clear([pair[0], pair[1]], LEAST_CLEARANCE.min(scene.clearance / 2.0), own)
        };
        let borders =
            scene.regions(edge).len() - 1 + ends.iter().filter(|end| scene.bodies[end.body].is_closed).count();
        let is_sound = points.windows(2).enumerate().all(is_clear) && scene.border_crossings(&points) <= borders;
        if !is_sound {
            return None;
        }
        let mut vacated = Vec::new();
        if points.len() > 2 {
            let [source, target] = ends.each_ref().map(|end| scene.bodies[end.body].rect);
            let span = Rect::around(points.iter().copied()).union(&source).union(&target);
            vacated.extend(rooms.meeting(span.corners()).take(MOST_VACATED));
        }
        Some(Kept { points, sides, label: before.label_box.map(|rect| rect.centre()), vacated })
    });
    kept.collect()
}

/// A previous route's corners, if it can be drawn in this style.
fn corners(edge: &PreviousEdge, style: EdgeStyle) -> Option<Vec<Point>> {
    let route = edge.path.as_deref().map(Path::with_sharp_corners);
    let route = route.unwrap_or_else(|| Some(Path::through(edge.points.iter().map(|point| point.map(round2)))))?;
    let points: Vec<Point> = route.steps().map(|(point, _)| point).collect();
    let is_vertical = |pair: &[Point]| pair[0][0] == pair[1][0];
    let is_orthogonal = points.windows(2).all(|pair| is_vertical(pair) || pair[0][1] == pair[1][1])
        && points.windows(3).all(|three| is_vertical(&three[..2]) != is_vertical(&three[1..]));
    (points.len() >= 2 && (is_orthogonal || style == EdgeStyle::Straight)).then_some(points)
}

/// The side on which a route that begins like this meets its node, if it may.
fn side(scene: &Scene, end: &End, [point, next]: [Point; 2]) -> Option<Side> {
    let body = &scene.bodies[end.body];
    let meets = |&(side, place): &(Side, Place)| {
        let leaves = (0..2).map(|axis| side.outwards()[axis] * (next[axis] - point[axis])).sum::<f64>();
        let is_in_place = !matches!(place, Place::At(port) if distance(port, point) > 0.02);
        is_in_place
            && leaves != 0.0
            && (leaves < 0.0) == end.is_inside
            && distance(body.point(side, place, point[side.axis()]), point) < 0.5
    };
    end.sides().find(meets).map(|(side, _)| side).filter(|_| body.rect.padded(0.5, 0.5).contains(point))
}

/// A kept route as a path through a mesh that has its lines. `None` if it meets no vertex.
pub fn path(mesh: &Mesh, kept: &Kept) -> Option<MeshPath> {
    let mut steps: Vec<Step> = Vec::new();
    for (place, pair) in kept.points.windows(2).enumerate() {
        let axis = usize::from(pair[0][0] == pair[1][0]);
        let (from, to) = (pair[0][axis], pair[1][axis]);
        let mut vertices: Vec<u32> = mesh.on_line(axis, pair[0][1 - axis], [from.min(to), from.max(to)]).collect();
        if from > to {
            vertices.reverse();
        }
        let arm = arm_along(axis, from < to);
        if place == 0 {
            steps.push(Step { vertex: *vertices.first()?, arm: opposite(arm), slot: usize::MAX });
        }
        // The vertex at a corner belongs to the next segment.
        vertices.truncate(vertices.len().saturating_sub(usize::from(place + 2 < kept.points.len())));
        if vertices.is_empty() && place > 0 {
            return None;
        }
        steps.extend(vertices.into_iter().map(|vertex| Step { vertex, arm, slot: usize::MAX }));
    }
    Some(MeshPath { steps, sides: kept.sides, cost: 0 })
}
