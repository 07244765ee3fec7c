//! Places labels once the routes are known. Each takes the first of some places that is clear of nodes, titles, borders,
//! other labels and other edges; or else the one that meets fewest.

use super::keep::Kept;
use super::scene::{LOOKED_AT, Scene};
use crate::geometry::direction::Direction;
use crate::geometry::spatial::{BoxIndex, cuts};
use crate::geometry::{Point, Rect, Size, between, distance};
use crate::graph::ResolvedGraph;
use crate::layout::sketch::{OUTER_LABEL_GAP, Sketch};
use crate::support::lists::NONE;

/// Between a label and the line that it stands beside.
const GAP: f64 = 3.5;
/// A label on its line keeps this far from either end, which may have an arrowhead.
const END_ROOM: f64 = 11.0;
/// Places along a route are at least this far apart, and at most this many.
const STEP: f64 = 5.0;
const MOST_STEPS: f64 = 60.0;

enum Item {
    Line(usize, [Point; 2]),
    Label(Rect),
}

struct Placer<'a> {
    scene: &'a Scene,
    index: BoxIndex<Item>,
}

/// Returns the edges with a label that found no free place.
pub fn place(scene: &Scene, graph: &ResolvedGraph, kept: &[Option<Kept>], sketch: &mut Sketch) -> Vec<usize> {
    let outer = graph.nodes.iter().enumerate().filter(|&(node, _)| !scene.bodies[node].is_group);
    let outer: Vec<(usize, Size)> = outer.filter_map(|(node, own)| Some((node, own.outer_label_size()?))).collect();
    let mut labelled: Vec<usize> = (0..graph.edges.len()).filter(|&edge| graph.edges[edge].labels.is_some()).collect();
    if outer.is_empty() && labelled.is_empty() {
        return Vec::new();
    }
    let lines: Vec<Vec<Point>> = sketch.edges.iter().map(|edge| edge.route.sampled()).collect();
    let segments =
        lines.iter().enumerate().flat_map(|(edge, line)| line.windows(2).map(move |pair| (edge, [pair[0], pair[1]])));
    let mut placer = Placer {
        scene,
        index: BoxIndex::new(segments.map(|(edge, pair)| (Rect::around(pair), Item::Line(edge, pair)))),
    };

    // Labels that can stay come first, and then those of short routes, which have little choice.
    let previous = |edge: usize| kept.get(edge)?.as_ref()?.label;
    let lengths: Vec<f64> =
        lines.iter().map(|line| line.windows(2).map(|pair| distance(pair[0], pair[1])).sum()).collect();
    labelled
        .sort_by(|&a, &b| previous(b).is_some().cmp(&previous(a).is_some()).then(lengths[a].total_cmp(&lengths[b])));
    let mut crowded = Vec::new();
    for edge in labelled {
        let ([at_source, middle, at_target], line, length) =
            (graph.edges[edge].label_sizes(Direction::Down), &lines[edge], lengths[edge]);
        let mut is_clear = true;
        let mut put = |size: Size, wanted: f64, first: Option<Point>, may_cover: bool| {
            let first = first.map(|centre| Rect::centred(centre, size));
            let (rect, clashes) = placer.put(
                first.into_iter().chain(along(line, length, size, wanted, may_cover)),
                if may_cover { edge } else { NONE },
            );
            is_clear &= clashes == 0;
            rect
        };
        let ends = [(at_source, 0.0), (at_target, length)]
            .map(|(size, wanted)| size.map(|size| put(size, wanted, None, false)));
        sketch.edges[edge].end_labels = ends[0].or(ends[1]).map(|_| Box::new(ends));
        sketch.edges[edge].label_centre = middle.map(|size| put(size, length / 2.0, previous(edge), true).centre());
        crowded.extend((!is_clear).then_some(edge));
    }
    for (node, size) in outer {
        let rect = scene.bodies[node].rect;
        let reach =
            [rect.width.midpoint(size.width) + OUTER_LABEL_GAP, rect.height.midpoint(size.height) + OUTER_LABEL_GAP];
        // Beside a line that leaves the middle of a side.
        let aside = (size.width / 2.0 + GAP) / reach[0];
        let ways = [
            [0.0, 1.0],
            [0.0, -1.0],
            [1.0, 0.0],
            [-1.0, 0.0],
            [aside, 1.0],
            [-aside, 1.0],
            [aside, -1.0],
            [-aside, -1.0],
        ];
        let places =
            ways.map(|way| Rect::centred([0, 1].map(|axis| rect.centre()[axis] + way[axis] * reach[axis]), size));
        sketch.outer_labels.push((node, placer.put(places.into_iter(), NONE).0));
    }
    crowded.sort_unstable();
    crowded
}

impl Placer<'_> {
    /// The best of `places`, and how badly it clashes. It may cover the line of the edge that is its `own`.
    fn put(&mut self, places: impl Iterator<Item = Rect>, own: usize) -> (Rect, usize) {
        let mut best = (Rect::default(), usize::MAX);
        for place in places {
            best = std::cmp::min_by_key(best, (place, self.clashes(&place, own)), |&(_, clashes)| clashes);
            if best.1 == 0 {
                break;
            }
        }
        self.index.insert(best.0, Item::Label(best.0));
        best
    }

    /// Covering text is worse than covering a line.
    fn clashes(&self, place: &Rect, own: usize) -> usize {
        let room = place.padded(1.0, 1.0);
        let fixed = self.scene.near(room.corners()).take(LOOKED_AT).filter(|obstacle| obstacle.rect.overlaps(&room));
        let items = self.index.meeting(room.corners()).take(4 * LOOKED_AT).map(|item| match item {
            Item::Line(edge, segment) => 2 * usize::from(*edge != own && cuts(*segment, &room)),
            Item::Label(rect) => 8 * usize::from(rect.overlaps(place)),
        });
        fixed.map(|obstacle| if obstacle.border.is_some() { 1 } else { 8 }).chain(items).sum()
    }
}

/// Places for a label along a line, the nearest to `wanted` first: on it if it `may_cover` it, and then beside it.
fn along(line: &[Point], length: f64, size: Size, wanted: f64, may_cover: bool) -> impl Iterator<Item = Rect> {
    let (steps, mut stations, mut passed) = ((length / STEP).clamp(2.0, MOST_STEPS).ceil(), Vec::new(), 0.0);
    let mut wanted_at = (0..=steps as usize).map(|step| length * step as f64 / steps).peekable();
    for pair in line.windows(2).filter(|pair| pair[0] != pair[1]) {
        let own = distance(pair[0], pair[1]);
        let way = [0, 1].map(|axis| (pair[1][axis] - pair[0][axis]) / own);
        let half = (way[0].abs() * size.width).midpoint(way[1].abs() * size.height);
        let regular = std::iter::from_fn(|| wanted_at.next_if(|&at| at <= passed + own)).map(|at| at - passed);
        for at in regular.chain([own / 2.0]).collect::<Vec<_>>() {
            // A label at a bend is harder to tell from the edges near it.
            let at_bend = if at.min(own - at) < half { length / 2.0 } else { 0.0 };
            let has_room = (passed + at).min(length - passed - at) >= half + END_ROOM;
            stations.push((
                (passed + at - wanted).abs() + if may_cover { at_bend } else { 0.0 },
                between(pair[0], pair[1], at / own),
                way,
                has_room,
            ));
        }
        passed += own;
    }
    stations.extend(stations.is_empty().then(|| (0.0, line[0], [1.0, 0.0], false)));
    stations.sort_by(|a, b| a.0.total_cmp(&b.0));
    let on_line: Vec<Rect> = stations
        .iter()
        .filter(|station| may_cover && station.3)
        .map(|station| Rect::centred(station.1, size))
        .collect();
    let beside = stations.into_iter().flat_map(move |(_, [x, y], way, _)| {
        // Above a line first, or right of it. A slanted line has the label's corner at it.
        let sign = if way[0] + way[1] > 0.0 { 1.0 } else { -1.0 };
        let [right, down] = [(way[1], size.width), (-way[0], size.height)]
            .map(|(share, extent)| if share.abs() < 0.05 { 0.0 } else { (extent / 2.0 + GAP).copysign(share) });
        [sign, -sign].map(|sign| Rect::centred([x + sign * right, y + sign * down], size))
    });
    on_line.into_iter().chain(beside)
}
