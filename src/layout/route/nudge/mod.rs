//! Nudging: moves the segments that share a line apart, into the middle of their channels and of their nodes' sides.
//!
//! The horizontal segments move first, and then the vertical ones. Guarantees: segments that overlap keep their order,
//! so no crossing is added; none enters a node or crosses a border; ends on one side are apart, or merged.

mod order;
mod ranges;
mod solve;

use order::Extent;
use ranges::Piece;
use solve::{Constraint, Join, Variable};

use super::ends::Place;
use super::scene::{Scene, level_of};
use super::tracks::Tracks;
use crate::geometry::spatial::point_at;
use crate::geometry::{Point, Side, round2};
use crate::layout::pin_pitch::PIN_PITCH;

/// Each edge's points. One that was not laid has none.
pub fn apart(scene: &Scene, tracks: &Tracks) -> Vec<Vec<Point>> {
    let ranks = order::ranks(tracks);
    let mut ats: Vec<f64> = tracks.segments.iter().map(|segment| segment.at).collect();
    for axis in 0..2 {
        let (pieces, extents) = pieces(scene, tracks, &ats, &ranks, axis);
        let mut variables: Vec<Variable> =
            pieces.iter().map(|piece| ranges::variable(scene, tracks, &ats, piece)).collect();
        let sides = ends_by_side(scene, tracks, &pieces);
        let mut constraints: Vec<Constraint> = order::neighbours(&extents)
            .into_iter()
            .map(|[before, after]| Constraint { before, after, is_on_side: false })
            .collect();
        let mut joinable = Vec::new();
        for (side, (ends, room)) in sides.iter().enumerate() {
            let end = |&(piece, role): &(usize, usize)| {
                &scene.ends[tracks.segments[pieces[piece].segment].edge as usize][role]
            };
            let before = joinable.len();
            let is_full = (ends.len() - 1) as f64 * PIN_PITCH > *room;
            for pair in ends.windows(2).filter(|pair| pair[0].0 != pair[1].0) {
                constraints.push(Constraint { before: pair[0].0, after: pair[1].0, is_on_side: true });
                // Two edges of one segment each would hide each other.
                let is_direct = |piece: usize| !pieces[piece].sides.contains(&None);
                if end(&pair[0]).may_join(end(&pair[1])) && !pair.iter().all(|&(piece, _)| is_direct(piece)) {
                    joinable.push(Join { pair: [pair[0].0, pair[1].0], side, is_made: is_full });
                }
            }
            // Ends that may not share a diamond's corner are spread out beside it.
            if joinable.len() - before + 1 < ends.len() {
                ends.iter().for_each(|&(piece, role)| {
                    ranges::loosen(scene, tracks, &pieces[piece], role, &mut variables[piece])
                });
            }
        }
        let positions = solve::positions(&variables, &constraints, &joinable, scene.edge_gap);
        pieces.iter().zip(positions).for_each(|(piece, at)| ats[piece.segment] = round2(at));
    }
    (0..scene.ends.len()).map(|edge| points(scene, tracks, &ats, edge)).collect()
}

/// The segments along an axis in their order, with how far each reaches.
fn pieces(scene: &Scene, tracks: &Tracks, ats: &[f64], ranks: &[u32], axis: usize) -> (Vec<Piece>, Vec<Extent>) {
    let mut pieces = Vec::new();
    for (edge, laid) in tracks.routes.iter().enumerate().filter_map(|(edge, laid)| Some((edge, laid.as_ref()?))) {
        for segment in laid.segments.clone().filter(|&segment| tracks.segments[segment].axis == axis) {
            let sides = [0, 1].map(|end| tracks.segments[segment].is_end[end].then_some(laid.path.sides[end]));
            let limits = [0, 1].map(|end| {
                let next = if end == 0 { segment.wrapping_sub(1) } else { segment + 1 };
                sides[end].map_or_else(
                    || (ats[next], ranks[next]),
                    |side| (level_of(&scene.bodies[scene.ends[edge][end].body].rect, side), 0),
                )
            });
            pieces.push((Piece { segment, span: limits.map(|(at, _)| at), sides }, Extent::new(limits, axis == 1)));
        }
    }
    pieces.sort_by(|(a, _), (b, _)| {
        ats[a.segment].total_cmp(&ats[b.segment]).then(ranks[a.segment].cmp(&ranks[b.segment]))
    });
    pieces.into_iter().unzip()
}

/// The pieces at each side of a node, in order and each with the end of its edge, and the length that they may use.
fn ends_by_side(scene: &Scene, tracks: &Tracks, pieces: &[Piece]) -> Vec<(Vec<(usize, usize)>, f64)> {
    let mut ends = Vec::new();
    for (number, piece) in pieces.iter().enumerate() {
        for (role, side) in (0..2).filter_map(|role| Some((role, piece.sides[role]?))) {
            let end = &scene.ends[tracks.segments[piece.segment].edge as usize][role];
            ends.push(((end.body, side.number(), end.is_inside), number, role));
        }
    }
    ends.sort_unstable();
    let side = |ends: &[((usize, usize, bool), usize, usize)]| {
        let (body, side) = (&scene.bodies[ends[0].0.0], Side::ALL[ends[0].0.1]);
        let [from, to] = body.span(side, if body.outline.has_corner_ports() { Place::Middle } else { Place::Anywhere });
        (ends.iter().map(|&(_, piece, role)| (piece, role)).collect(), to - from)
    };
    ends.chunk_by(|a, b| a.0 == b.0).filter(|ends| ends.len() > 1).map(side).collect()
}

fn points(scene: &Scene, tracks: &Tracks, ats: &[f64], edge: usize) -> Vec<Point> {
    let Some(laid) = &tracks.routes[edge] else { return Vec::new() };
    let (first, last) = (laid.segments.start, laid.segments.end - 1);
    let [start, end] = [(0, first), (1, last)].map(|(role, segment)| {
        let (end, side) = (&scene.ends[edge][role], laid.path.sides[role]);
        scene.bodies[end.body].point(side, end.place(side).unwrap_or(Place::Anywhere), ats[segment])
    });
    let corners = (first..last).map(|segment| point_at(tracks.segments[segment].axis, ats[segment + 1], ats[segment]));
    [start].into_iter().chain(corners).chain([end]).collect()
}
