//! Nudging: moves the segments that share a line apart, into the middle of their channels and of their nodes' sides.
//!
//! The horizontal segments move first, and then the vertical ones. Guarantees: segments that overlap keep their order,
//! so no crossing is added; none enters a node or crosses a border; ends on one side are apart, or merged. Where ports or
//! narrow sides leave no room for that, `clashes.rs` finds them.

mod order;
mod ranges;
mod solve;

use order::{Extent, SegmentEnd};
use ranges::{MovingSegment, RangeFinder};
use solve::{Join, SegmentPair, Variable};

use super::ends::Place;
use super::roles::{BodySide, EndId, SOURCE, TARGET};
use super::scene::{Scene, level_of};
use super::tracks::Tracks;
use crate::geometry::spatial::point_at;
use crate::geometry::{Point, Side, round2};
use crate::layout::pin_pitch::PIN_PITCH;
use crate::support::sort::SharedSort;

/// Each edge's points. One that was not laid has none.
pub fn apart(scene: &Scene, tracks: &Tracks) -> Vec<Vec<Point>> {
    let mut nudger = Nudger {
        scene,
        tracks,
        ranks: order::ranks(tracks),
        positions: tracks.segments.iter().map(|segment| segment.at).collect(),
    };
    for axis in 0..2 {
        nudger.move_segments(axis);
    }
    (0..scene.ends.len()).map(|edge| nudger.points(edge)).collect()
}

struct Nudger<'a> {
    scene: &'a Scene,
    tracks: &'a Tracks,
    /// For each segment: its place among those on its line.
    ranks: Vec<u32>,
    /// For each segment: its y if it is horizontal, and its x if not.
    positions: Vec<f64>,
}

/// Where a piece meets a node. These sort along the sides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct MovingEnd {
    side: BodySide,
    piece: usize,
    id: EndId,
}

impl Nudger<'_> {
    /// Moves the segments that run along `axis`.
    fn move_segments(&mut self, axis: usize) {
        let pieces = self.pieces(axis);
        let extents: Vec<Extent> = pieces.iter().map(|piece| piece.extent).collect();
        let ranges = RangeFinder { scene: self.scene, tracks: self.tracks, positions: &self.positions };
        let mut variables: Vec<Variable> = pieces.iter().map(|piece| ranges.variable(piece)).collect();
        let mut constraints = Vec::new();
        for [before, after] in order::neighbours(&extents) {
            constraints.push(SegmentPair { before, after, is_on_side: false });
        }
        let mut joins = Vec::new();
        for (side, ends) in self.ends(&pieces).chunk_by(|a, b| a.side == b.side).enumerate() {
            if ends.len() == 1 {
                continue;
            }
            let is_full = (ends.len() - 1) as f64 * PIN_PITCH > self.room_on(ends[0].side);
            let mut may_all_join = true;
            for (a, b) in ends.iter().zip(&ends[1..]) {
                if a.piece != b.piece {
                    constraints.push(SegmentPair { before: a.piece, after: b.piece, is_on_side: true });
                }
                // Two edges of one segment each would hide each other.
                let are_direct = pieces[a.piece].is_whole_route() && pieces[b.piece].is_whole_route();
                if a.piece != b.piece && !are_direct && self.scene.end(a.id).may_join(self.scene.end(b.id)) {
                    joins.push(Join { before: a.piece, after: b.piece, side, is_made: is_full });
                } else {
                    may_all_join = false;
                }
            }
            // Ends that may not share a diamond's corner are spread out beside it.
            if !may_all_join {
                for end in ends {
                    ranges.loosen(&pieces[end.piece], end.id.role, &mut variables[end.piece]);
                }
            }
        }
        let positions = solve::positions(&variables, &constraints, joins, self.scene.edge_gap);
        for (piece, position) in pieces.iter().zip(positions) {
            self.positions[piece.segment] = round2(position);
        }
    }

    /// The segments along an axis in their order.
    fn pieces(&self, axis: usize) -> Vec<MovingSegment> {
        let mut pieces = Vec::new();
        for (edge, laid) in self.tracks.laid() {
            for segment in laid.segments.clone().filter(|&segment| self.tracks.segments[segment].axis == axis) {
                let sides = [SOURCE, TARGET]
                    .map(|role| self.tracks.segments[segment].is_end[role].then_some(laid.path.sides[role]));
                let ends = [SOURCE, TARGET].map(|role| match sides[role] {
                    Some(side) => {
                        SegmentEnd::at_node(level_of(&self.scene.bodies[self.scene.ends[edge][role].body].rect, side))
                    }
                    None => {
                        let next = ranges::towards(role, segment);
                        SegmentEnd { at: self.positions[next], rank: self.ranks[next] }
                    }
                });
                // The vertical segments end at horizontal ones, which have moved already.
                let are_ends_final = axis == 1;
                pieces.push(MovingSegment {
                    edge,
                    segment,
                    span: ends.map(|end| end.at),
                    sides,
                    extent: Extent::new(ends, are_ends_final),
                });
            }
        }
        pieces.shared_sort_by(|a, b| {
            let by_position = self.positions[a.segment].total_cmp(&self.positions[b.segment]);
            by_position.then(self.ranks[a.segment].cmp(&self.ranks[b.segment]))
        });
        pieces
    }

    /// The ends of pieces at nodes, side by side and in their order on each.
    fn ends(&self, pieces: &[MovingSegment]) -> Vec<MovingEnd> {
        let mut ends = Vec::new();
        for (number, piece) in pieces.iter().enumerate() {
            for (id, side) in piece.ends() {
                ends.push(MovingEnd { side: BodySide::of(self.scene.end(id), side), piece: number, id });
            }
        }
        ends.sort_unstable();
        ends
    }

    /// The length that the ends on a side may use.
    fn room_on(&self, side: BodySide) -> f64 {
        let body = &self.scene.bodies[side.body];
        let place = if body.outline.has_corner_ports() { Place::Middle } else { Place::Anywhere };
        let [from, to] = body.span(Side::ALL[side.side], place);
        to - from
    }

    fn points(&self, edge: usize) -> Vec<Point> {
        let Some(laid) = &self.tracks.routes[edge] else { return Vec::new() };
        let end_point = |role: usize, segment: usize| {
            let end = &self.scene.ends[edge][role];
            let side = laid.path.sides[role];
            self.scene.bodies[end.body].point(side, end.place(side).unwrap_or(Place::Anywhere), self.positions[segment])
        };
        let (first, last) = (laid.segments.start, laid.segments.end - 1);
        let mut points = Vec::with_capacity(laid.segments.len() + 1);
        points.push(end_point(SOURCE, first));
        for segment in first..last {
            points.push(point_at(
                self.tracks.segments[segment].axis,
                self.positions[segment + 1],
                self.positions[segment],
            ));
        }
        points.push(end_point(TARGET, last));
        points
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::distance;
    use crate::layout::route::clashes;
    use crate::layout::route::fixtures::{enters_a_node, for_random_scenes};
    use crate::layout::route::mesh::Mesh;
    use crate::layout::route::search::{PathFinder, PathQuery};
    use crate::layout::route::terminals::SideUse;

    fn lay_all(scene: &Scene) -> Tracks {
        let mesh = Mesh::new(scene, std::iter::empty()).unwrap();
        let mut tracks = Tracks::new(&mesh, scene.ends.len());
        let mut finder = PathFinder::new(scene, &mesh);
        let mut sides = SideUse::new(scene);
        for edge in 0..scene.ends.len() {
            let starts = sides.terminals(&mesh, EndId { edge, role: SOURCE });
            let goals = sides.terminals(&mesh, EndId { edge, role: TARGET });
            let query = PathQuery { edge, starts: &starts, goals: &goals, bound: u32::MAX, haste: 1.0 };
            let path = finder.run(&tracks, &query).unwrap().path;
            sides.add(edge, path.sides);
            tracks.lay(&mesh, edge, path, [false; 2], false);
        }
        tracks
    }

    /// How often a horizontal segment crosses a vertical one of another line.
    fn crossings(lines: &[Vec<Point>]) -> u32 {
        let straddles = |pair: &[Point], axis: usize, at: f64| (pair[0][axis] - at) * (pair[1][axis] - at) < 0.0;
        let mut count = 0;
        for (edge, line) in lines.iter().enumerate() {
            let others = lines[..edge].iter().chain(&lines[edge + 1..]);
            for vertical in others.flat_map(|other| other.windows(2)) {
                for horizontal in line.windows(2) {
                    count +=
                        u32::from(straddles(horizontal, 0, vertical[0][0]) && straddles(vertical, 1, horizontal[0][1]));
                }
            }
        }
        count
    }

    #[test]
    fn no_crossing_is_added_and_no_node_is_entered() {
        for_random_scenes(|seed, scene| {
            let tracks = lay_all(scene);
            let lines = apart(scene, &tracks);
            let in_mesh = (0..lines.len()).map(|edge| tracks.crossings_of(edge)).sum::<u32>() / 2;
            assert!(crossings(&lines) <= in_mesh, "seed {seed}");
            assert!(!lines.iter().any(|line| enters_a_node(line, scene)), "seed {seed}");
        });
    }

    #[test]
    fn ends_are_apart_or_merged_unless_they_are_found_to_clash() {
        let mut all_ends = 0;
        let mut near_pairs = 0;
        for_random_scenes(|seed, scene| {
            let tracks = lay_all(scene);
            let lines = apart(scene, &tracks);
            let clashing = clashes::find(scene, &tracks, &lines).concat();
            let mut ends = Vec::new();
            for (edge, line) in lines.iter().enumerate() {
                ends.push((EndId { edge, role: SOURCE }, line[0]));
                ends.push((EndId { edge, role: TARGET }, line[line.len() - 1]));
            }
            for (place, &(end, point)) in ends.iter().enumerate() {
                for &(other, other_point) in &ends[..place] {
                    let is_merged = point == other_point && scene.end(end).may_join(scene.end(other));
                    if !is_merged && distance(point, other_point) < 6.9 {
                        assert!(
                            clashing.iter().any(|&found| scene.end(found).body == scene.end(end).body),
                            "seed {seed}: {point:?}"
                        );
                        near_pairs += 1;
                    }
                }
            }
            all_ends += ends.len();
        });
        assert!(near_pairs * 50 <= all_ends, "{near_pairs} pairs among {all_ends} ends are near");
    }
}
