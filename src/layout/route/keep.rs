//! The routes of an earlier drawing that a change does not touch. One that went round a node which is no longer there
//! gives way to a better one.
//!
//! Guarantees: a route is kept only if both its nodes have stayed and it is clear of all others. With no change, all are.

use super::ends::{End, Place};
use super::mesh::{Mesh, arm_along, opposite};
use super::roles::{SOURCE, TARGET};
use super::scene::Scene;
use super::tracks::{MeshPath, Step};
use crate::geometry::path::Path;
use crate::geometry::spatial::{BoxIndex, cuts};
use crate::geometry::{Point, Rect, Side, distance, round2};
use crate::graph::ResolvedGraph;
use crate::graph::previous;
use crate::model::options::EdgeStyle;
use crate::model::previous::{Previous, PreviousEdge};
use crate::support::lists::NONE;

/// A node that has come nearer to a route than this displaces it.
const LEAST_CLEARANCE: f64 = 1.5;

/// The vacated boxes that are remembered for one route. More would take quadratic time when many nodes move.
const MOST_VACATED: usize = 32;

/// Points that are nearer than this differ only by rounding.
const SAME_POINT: f64 = 0.02;
/// An end that is nearer than this to its node's outline is on it.
const ON_OUTLINE: f64 = 0.5;
/// The slot after all segments of an arm.
const LAST_SLOT: usize = usize::MAX;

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
        let Some(node) = nodes[body] else { return false };
        let rect = scene.bodies[body].rect;
        let size = [node.width.unwrap_or(rect.width), node.height.unwrap_or(rect.height)];
        distance([node.x, node.y], [rect.x, rect.y]) < SAME_POINT
            && distance(size, [rect.width, rect.height]) < SAME_POINT
    };
    let rooms = vacated_rooms(previous, resolved, scene, has_stayed);
    let mut kept = Vec::with_capacity(scene.ends.len());
    for (edge, before) in previous::edges(previous, resolved).into_iter().enumerate() {
        kept.push(match before {
            Some(before) if scene.ends[edge].iter().all(|end| has_stayed(end.body)) => {
                route(scene, edge, before, &rooms)
            }
            _ => None,
        });
    }
    kept
}

/// The previous boxes of the nodes and groups that have moved or gone, with the clearance round them.
fn vacated_rooms(
    previous: &Previous,
    resolved: &ResolvedGraph,
    scene: &Scene,
    has_stayed: impl Fn(usize) -> bool,
) -> BoxIndex<Rect> {
    let mut rooms = Vec::new();
    for before in previous.nodes.iter().chain(&previous.groups).filter(|node| previous::is_usable(node)) {
        let body = resolved.position(&before.id);
        if !body.is_some_and(&has_stayed) {
            let size = body.map(|body| scene.bodies[body].rect.size()).unwrap_or_default();
            let rect =
                Rect::new(before.x, before.y, before.width.unwrap_or(size.width), before.height.unwrap_or(size.height));
            rooms.push(rect.padded(scene.clearance, scene.clearance));
        }
    }
    BoxIndex::new(rooms.into_iter().map(|room| (room, room)))
}

/// The previous route of an edge whose nodes have stayed, if it is still sound.
fn route(scene: &Scene, edge: usize, before: &PreviousEdge, rooms: &BoxIndex<Rect>) -> Option<Kept> {
    let [source, target] = &scene.ends[edge];
    let points = corners(before, scene.style)?;
    let sides = sides(scene, edge, &points)?;
    if !is_clear(scene, edge, &points) || trespasses(scene, edge, &points) {
        return None;
    }
    let mut vacated = Vec::new();
    if points.len() > 2 {
        let span = Rect::around(points.iter().copied())
            .union(&scene.bodies[source.body].rect)
            .union(&scene.bodies[target.body].rect);
        vacated.extend(rooms.meeting(span.corners()).take(MOST_VACATED));
    }
    Some(Kept { points, sides, label: before.label_box.map(|rect| rect.centre()), vacated })
}

/// The sides on which a route of two points or more meets its source and its target, if it may end there.
pub fn sides(scene: &Scene, edge: usize, points: &[Point]) -> Option<[Side; 2]> {
    let [source, target] = &scene.ends[edge];
    let last = points.len() - 1;
    Some([side(scene, source, points[0], points[1])?, side(scene, target, points[last], points[last - 1])?])
}

/// Whether a route keeps away from all nodes, but for its first and last segment from the nodes that they meet.
fn is_clear(scene: &Scene, edge: usize, points: &[Point]) -> bool {
    let margin = LEAST_CLEARANCE.min(scene.clearance / 2.0);
    points.windows(2).enumerate().all(|(place, pair)| {
        let source = if place == 0 { scene.ends[edge][SOURCE].body } else { NONE };
        let target = if place + 2 == points.len() { scene.ends[edge][TARGET].body } else { NONE };
        scene.is_clear([pair[0], pair[1]], margin, [source, target])
    })
}

/// Whether a route crosses more borders than it must.
pub fn trespasses(scene: &Scene, edge: usize, points: &[Point]) -> bool {
    let ends_on_borders = scene.ends[edge].iter().filter(|end| scene.bodies[end.body].is_closed).count();
    scene.border_crossings(points) > scene.regions(edge).len() - 1 + ends_on_borders
}

/// A previous route's corners, if it can be drawn in this style.
fn corners(edge: &PreviousEdge, style: EdgeStyle) -> Option<Vec<Point>> {
    let route = match &edge.path {
        Some(path) => Path::with_sharp_corners(path)?,
        None => Path::through(edge.points.iter().map(|point| point.map(round2))),
    };
    let points: Vec<Point> = route.steps().map(|(point, _)| point).collect();
    (points.len() >= 2 && (is_orthogonal(&points) || style == EdgeStyle::Straight)).then_some(points)
}

/// Whether the segments of a line are horizontal and vertical in turn.
pub fn is_orthogonal(points: &[Point]) -> bool {
    let is_vertical = |pair: &[Point]| pair[0][0] == pair[1][0];
    points.windows(2).all(|pair| is_vertical(pair) || pair[0][1] == pair[1][1])
        && points.windows(3).all(|three| is_vertical(&three[..2]) != is_vertical(&three[1..]))
}

/// The side on which a route meets its node, if it may end at `point` and go on to `next`.
fn side(scene: &Scene, end: &End, point: Point, next: Point) -> Option<Side> {
    let body = &scene.bodies[end.body];
    if !body.rect.padded(ON_OUTLINE, ON_OUTLINE).contains(point) {
        return None;
    }
    // The straight style lets a line cut a corner by a hair, so that it leaves its side inwards.
    let is_free = !body.is_group && !end.places.contains(&None);
    let is_clean_slant = scene.style == EdgeStyle::Straight && is_free && body.is_left_cleanly(point, next);
    for (side, place) in end.sides() {
        let outwards: f64 = (0..2).map(|axis| side.outwards()[axis] * (next[axis] - point[axis])).sum();
        let leaves_side = if end.is_inside { outwards < 0.0 } else { outwards > 0.0 };
        let misses_port = matches!(place, Place::At(port) if distance(port, point) > SAME_POINT);
        if (leaves_side || is_clean_slant)
            && !misses_port
            && distance(body.point(side, place, point[side.axis()]), point) < ON_OUTLINE
        {
            return Some(side);
        }
    }
    None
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
            steps.push(Step { vertex: *vertices.first()?, arm: opposite(arm), slot: LAST_SLOT });
        }
        // The vertex at a corner belongs to the next segment.
        if place + 2 < kept.points.len() {
            vertices.pop();
        }
        if vertices.is_empty() && place > 0 {
            return None;
        }
        steps.extend(vertices.into_iter().map(|vertex| Step { vertex, arm, slot: LAST_SLOT }));
    }
    Some(MeshPath { steps, sides: kept.sides, cost: 0 })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::route::fixtures::{SEEDS, enters, random_request, with_scene};
    use crate::layout::route::layout;
    use crate::model::request::Graph;
    use crate::support::budget::Budget;

    /// A random request with its answer as `previous`, and the routes in that.
    fn drawn_before(seed: u64) -> (Graph, Vec<Vec<Point>>) {
        let mut request = random_request(seed);
        let drawing = layout(&request, &Default::default(), &Budget::work(0)).unwrap();
        request.previous = Some(Previous::from(&drawing));
        (request, drawing.edges.into_iter().map(|edge| edge.points).collect())
    }

    #[test]
    fn with_no_change_all_routes_are_kept_and_lie_in_the_mesh() {
        for seed in SEEDS {
            let (request, lines) = drawn_before(seed);
            with_scene(&request, |graph, scene| {
                let kept: Vec<Kept> = routes(graph.previous().unwrap(), graph, scene).into_iter().flatten().collect();
                assert!(kept.iter().map(|route| &route.points).eq(&lines), "seed {seed}");
                let mesh = Mesh::new(scene, lines.iter().map(Vec::as_slice)).unwrap();
                assert!(kept.iter().all(|route| path(&mesh, route).is_some()), "seed {seed}");
            });
        }
    }

    #[test]
    fn a_node_that_moves_displaces_its_routes_and_those_that_it_covers() {
        const MOVED: usize = 0;
        let mut covered = 0;
        for seed in SEEDS {
            let (mut request, lines) = drawn_before(seed);
            let node = &mut request.nodes.as_mut().unwrap()[MOVED];
            node.x = node.x.map(|x| x + 37.0);
            with_scene(&request, |graph, scene| {
                let moved = scene.bodies[MOVED].rect;
                for (edge, kept) in routes(graph.previous().unwrap(), graph, scene).iter().enumerate() {
                    if scene.ends[edge].iter().any(|end| end.body == MOVED) {
                        assert!(kept.is_none(), "seed {seed}, edge {edge}");
                    } else if enters(&lines[edge], &moved) {
                        assert!(kept.is_none(), "seed {seed}, edge {edge}");
                        covered += 1;
                    } else if !enters(&lines[edge], &moved.padded(2.0, 2.0)) {
                        assert!(kept.is_some(), "seed {seed}, edge {edge}");
                    }
                }
            });
        }
        assert!(covered > 0);
    }

    #[test]
    fn a_route_through_a_group_that_it_has_no_end_in_is_not_kept() {
        for (group_y, is_kept) in [(-20, false), (100, true)] {
            let request: Graph = serde_json::from_value(serde_json::json!({
                "nodes": [
                    { "id": "a", "x": 0, "y": 0, "width": 60, "height": 30 },
                    { "id": "b", "x": 400, "y": 0, "width": 60, "height": 30 },
                    { "id": "group", "x": 150, "y": group_y, "width": 160, "height": 200, "label": "" },
                    { "id": "member", "x": 200, "y": 120, "width": 60, "height": 30, "parentId": "group" },
                ],
                "edges": [{ "source": "a", "target": "b" }],
                "previous": {
                    "nodes": [{ "id": "a", "x": 0, "y": 0 }, { "id": "b", "x": 400, "y": 0 }],
                    "edges": [{ "source": "a", "target": "b", "points": [[60, 15], [400, 15]] }],
                },
            }))
            .unwrap();
            with_scene(&request, |graph, scene| {
                assert_eq!(routes(graph.previous().unwrap(), graph, scene)[0].is_some(), is_kept);
            });
        }
    }
}
