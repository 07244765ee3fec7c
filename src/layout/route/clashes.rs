//! Finds what nudging could not part: ends on one side that are too near, and unrelated routes on one track.

use super::ends::Place;
use super::roles::{BodySide, EndId, SOURCE, TARGET};
use super::scene::Scene;
use super::tracks::Tracks;
use crate::geometry::{Point, hundredths};

/// Arrow tips that are nearer than this fuse, in hundredths.
const FUSED: i64 = 700;

/// Pairs of ends, of which one should take another way.
pub fn find(scene: &Scene, tracks: &Tracks, lines: &[Vec<Point>]) -> Vec<[EndId; 2]> {
    let mut clashes = fused_ends(scene, tracks, lines);
    clashes.extend(shared_tracks(scene, tracks, lines));
    clashes
}

/// These sort along the sides. `along` is in hundredths.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct EndOnSide {
    side: BodySide,
    along: i64,
    id: EndId,
    is_at_port: bool,
}

fn fused_ends(scene: &Scene, tracks: &Tracks, lines: &[Vec<Point>]) -> Vec<[EndId; 2]> {
    let mut ends = Vec::new();
    for (edge, laid) in tracks.laid() {
        let line = &lines[edge];
        for (role, point) in [(SOURCE, line[0]), (TARGET, line[line.len() - 1])] {
            let id = EndId { edge, role };
            let side = laid.path.sides[role];
            ends.push(EndOnSide {
                side: BodySide::of(scene.end(id), side),
                along: hundredths(point[side.axis()]),
                id,
                is_at_port: matches!(scene.end(id).place(side), Some(Place::At(_))),
            });
        }
    }
    ends.sort_unstable();
    let mut clashes = Vec::new();
    for (a, b) in ends.iter().zip(ends.iter().skip(1)) {
        let are_near = a.side == b.side && b.along - a.along < FUSED;
        let are_merged = a.along == b.along && scene.end(a.id).may_join(scene.end(b.id));
        let are_ports = a.is_at_port && b.is_at_port;
        if are_near && !are_merged && !are_ports {
            clashes.push([a.id, b.id]);
        }
    }
    clashes
}

/// These sort along the tracks. Coordinates are in hundredths.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SegmentOnTrack {
    axis: usize,
    at: i64,
    from: i64,
    to: i64,
    nearer_end: EndId,
}

fn shared_tracks(scene: &Scene, tracks: &Tracks, lines: &[Vec<Point>]) -> Vec<[EndId; 2]> {
    let mut segments = Vec::new();
    for (edge, laid) in tracks.laid() {
        for (place, pair) in lines[edge].windows(2).enumerate() {
            let axis = tracks.segments[laid.segments.start + place].axis;
            let (start, end) = (hundredths(pair[0][axis]), hundredths(pair[1][axis]));
            let role = if 2 * place < laid.segments.len() { SOURCE } else { TARGET };
            segments.push(SegmentOnTrack {
                axis,
                at: hundredths(pair[0][1 - axis]),
                from: start.min(end),
                to: start.max(end),
                nearer_end: EndId { edge, role },
            });
        }
    }
    segments.sort_unstable();
    let mut clashes = Vec::new();
    for track in segments.chunk_by(|a, b| a.axis == b.axis && a.at == b.at) {
        // To stay linear, each is compared only with the one before it and with the one that reaches furthest.
        let mut furthest = &track[0];
        for (before, segment) in track.iter().zip(&track[1..]) {
            let clashes_with = |other: &&SegmentOnTrack| {
                other.to > segment.from && !scene.are_related(segment.nearer_end.edge, other.nearer_end.edge)
            };
            if let Some(other) = [furthest, before].into_iter().find(clashes_with) {
                clashes.push([other.nearer_end, segment.nearer_end]);
            }
            if segment.to > furthest.to {
                furthest = segment;
            }
        }
    }
    clashes
}
