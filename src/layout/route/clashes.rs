//! Finds what nudging could not part: ends on one side that are too near, and unrelated routes on one track.

use super::ends::Place;
use super::scene::Scene;
use super::tracks::Tracks;
use crate::geometry::Point;
use crate::geometry::hundredths;

/// Arrow tips that are nearer than this fuse, in hundredths.
const FUSED: i64 = 700;

/// An edge, and 0 for its source or 1 for its target.
pub type EdgeEnd = (usize, usize);

/// Pairs of ends, of which one should take another way.
pub fn find(scene: &Scene, tracks: &Tracks, lines: &[Vec<Point>]) -> Vec<[EdgeEnd; 2]> {
    let (mut ends, mut segments) = (Vec::new(), Vec::new());
    for (edge, laid) in tracks.routes.iter().enumerate().filter_map(|(edge, laid)| Some((edge, laid.as_ref()?))) {
        let (line, last) = (&lines[edge], lines[edge].len() - 1);
        for (role, side) in laid.path.sides.into_iter().enumerate() {
            let (end, along) = (&scene.ends[edge][role], hundredths(line[role * last][side.axis()]));
            ends.push((
                (end.body, side.number(), end.is_inside),
                along,
                (edge, role),
                matches!(end.place(side), Some(Place::At(_))),
            ));
        }
        for (place, (pair, segment)) in line.windows(2).zip(&tracks.segments[laid.segments.clone()]).enumerate() {
            let [from, to] = [0, 1].map(|end| hundredths(pair[end][segment.axis]));
            let track = (segment.axis, hundredths(pair[0][1 - segment.axis]));
            segments.push((track, [from.min(to), from.max(to)], (edge, usize::from(2 * place >= last))));
        }
    }
    ends.sort_unstable();
    let end = |(edge, role): EdgeEnd| &scene.ends[edge][role];
    let is_fused = |a: &(_, i64, EdgeEnd, bool), b: &(_, i64, EdgeEnd, bool)| {
        a.0 == b.0 && !(a.3 && b.3) && b.1 - a.1 < FUSED && (a.1 != b.1 || !end(a.2).may_join(end(b.2)))
    };
    let mut clashes: Vec<_> =
        ends.windows(2).filter(|pair| is_fused(&pair[0], &pair[1])).map(|pair| [pair[0].2, pair[1].2]).collect();

    segments.sort_unstable();
    let are_related = |a: usize, b: usize| scene.ends[a].iter().any(|a| scene.ends[b].iter().any(|b| a.body == b.body));
    for track in segments.chunk_by(|a, b| a.0 == b.0) {
        let mut furthest = 0;
        for (place, &(_, [from, to], own)) in track.iter().enumerate().skip(1) {
            let mut earlier = [furthest, place - 1].into_iter().map(|other| track[other]);
            clashes.extend(
                earlier.find(|other| other.1[1] > from && !are_related(own.0, other.2.0)).map(|other| [other.2, own]),
            );
            furthest = if to > track[furthest].1[1] { place } else { furthest };
        }
    }
    clashes
}
