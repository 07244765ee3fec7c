//! The route of an edge that has no way round the nodes.

use super::ends::Place;
use super::roles::{SOURCE, TARGET};
use super::scene::{Scene, level_of};
use crate::geometry::{Point, Side, round2};

/// The plainest route between the sides that face each other best, through whatever is in the way.
pub fn route(scene: &Scene, edge: usize) -> Vec<Point> {
    let [start, from] = stub(scene, edge, SOURCE);
    let [end, to] = stub(scene, edge, TARGET);
    let corner = if start[0] == from[0] { [to[0], from[1]] } else { [from[0], to[1]] };
    vec![start, from, corner, to, end]
}

/// The point at which an end meets its node, and the point at the clearance from there.
fn stub(scene: &Scene, edge: usize, role: usize) -> [Point; 2] {
    let end = &scene.ends[edge][role];
    let body = &scene.bodies[end.body];
    let [x, y] = body.rect.centre();
    let [other_x, other_y] = scene.bodies[scene.ends[edge][1 - role].body].rect.centre();
    let facing =
        |side: Side| [side.outwards()[0] * (other_x - x), side.outwards()[1] * (other_y - y)].iter().sum::<f64>();
    // Where sides tie, as for a loop, the two ends take different ones.
    let turned = |side: Side| (side.number() + role) % 4;
    let best = end.sides().max_by(|&(a, _), &(b, _)| facing(a).total_cmp(&facing(b)).then(turned(b).cmp(&turned(a))));
    let (side, place) = best.unwrap_or((Side::Right, Place::Middle));
    let [from, to] = body.span(side, place);
    let point = body.point(side, place, round2(from.midpoint(to)));
    let across = 1 - side.axis();
    let mut outside = point;
    outside[across] = round2(level_of(&body.rect, side) + scene.clearance * side.outwards()[across]);
    [point, outside]
}
