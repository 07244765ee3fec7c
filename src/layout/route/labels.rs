//! Places labels once the routes are known. Each takes the first of some places that is clear of nodes, titles, borders,
//! other labels and other edges; or else the one that meets fewest.
//!
//! Guarantees: an edge is reported exactly if one of its labels had to take such a place.

use foldhash::HashSet;

use super::scene::{LOOKED_AT, Scene};
use crate::geometry::direction::Direction;
use crate::geometry::spatial::{BoxIndex, cuts};
use crate::geometry::{Point, Rect, Size, between, distance};
use crate::graph::ResolvedGraph;
use crate::layout::sketch::{OUTER_LABEL_GAP, Sketch, SketchedLabel};
use crate::support::lists::NONE;
use crate::support::sort::SharedSort;

/// Between a label and the line that it stands beside.
const GAP: f64 = 3.5;
/// A label on its line keeps this far from either end, which may have an arrowhead.
const END_ROOM: f64 = 11.0;
/// Places along a route are at least this far apart, and at most this many.
const STEP: f64 = 5.0;
const MOST_STEPS: f64 = 60.0;
/// A label keeps this far from nodes and lines.
const MARGIN: f64 = 1.0;
/// A line that moves less than this along an axis, for each unit of its length, counts as square to that axis.
const SQUARE: f64 = 0.05;

// How bad it is for a label to cover each.
const COVERS_BORDER: usize = 1;
const COVERS_LINE: usize = 2;
const COVERS_TEXT: usize = 8;

/// An edge's label that has a place in the sketch already keeps it if that is free, and a node's does in any case.
/// Returns the edges with a label that found no free place.
pub fn place(scene: &Scene, graph: &ResolvedGraph, sketch: &mut Sketch) -> Vec<usize> {
    let placed: HashSet<usize> = sketch.outer_labels.iter().map(|label| label.node).collect();
    let outer_label = |node: usize| if placed.contains(&node) { None } else { graph.nodes[node].outer_label_size() };
    let mut labelled: Vec<usize> = (0..graph.edges.len()).filter(|&edge| graph.edges[edge].labels.is_some()).collect();
    if labelled.is_empty() && (0..scene.bodies.len()).all(|node| outer_label(node).is_none()) {
        return Vec::new();
    }
    let lines: Vec<Polyline> = sketch.edges.iter().map(|edge| Polyline::new(edge.route.sampled())).collect();
    let mut placer = LabelPlacer::new(scene, &lines);
    for label in sketch.outer_labels.iter().filter(|label| !scene.bodies[label.node].is_group) {
        placer.put([label.rect].into_iter(), NONE);
    }

    // Labels that can stay come first, and then those of short routes, which have little choice.
    let has_place = |edge: usize| sketch.edges[edge].label_centre.is_some() || sketch.edges[edge].end_labels.is_some();
    labelled.shared_sort_by(|&a, &b| has_place(b).cmp(&has_place(a)).then(lines[a].length.total_cmp(&lines[b].length)));
    let mut crowded = Vec::new();
    for edge in labelled {
        let [at_source, middle, at_target] = graph.edges[edge].label_sizes(Direction::Down);
        let line = &lines[edge];
        let [source_before, target_before] = sketch.edges[edge].end_labels.as_deref().copied().unwrap_or_default();
        let mut put_at_end = |size: Size, before: Option<Rect>, wanted: f64| {
            placer.put(before.into_iter().chain(line.places(size, wanted, false)), NONE)
        };
        let source_label = at_source.map(|size| put_at_end(size, source_before, 0.0));
        let target_label = at_target.map(|size| put_at_end(size, target_before, line.length));
        let middle_label = middle.map(|size| {
            let as_before = sketch.edges[edge].label_centre.map(|centre| Rect::centred(centre, size));
            placer.put(as_before.into_iter().chain(line.places(size, line.length / 2.0, true)), edge)
        });
        if source_label.is_some() || target_label.is_some() {
            let boxes = [source_label.map(|label| label.rect), target_label.map(|label| label.rect)];
            sketch.edges[edge].end_labels = Some(Box::new(boxes));
        }
        sketch.edges[edge].label_centre = middle_label.map(|label| label.rect.centre());
        if [source_label, middle_label, target_label].iter().flatten().any(|label| label.clashes > 0) {
            crowded.push(edge);
        }
    }
    for (node, body) in scene.bodies.iter().enumerate() {
        let Some(size) = outer_label(node) else { continue };
        let rect = placer.put(places_round(&body.rect, size).into_iter(), NONE).rect;
        sketch.outer_labels.push(SketchedLabel { node, rect });
    }
    crowded.sort_unstable();
    crowded
}

/// Places for a node's outer label, the best first.
fn places_round(node: &Rect, size: Size) -> [Rect; 8] {
    let [x, y] = node.centre();
    let reach_x = node.width.midpoint(size.width) + OUTER_LABEL_GAP;
    let reach_y = node.height.midpoint(size.height) + OUTER_LABEL_GAP;
    // Beside a line that leaves the middle of a side.
    let aside = (size.width / 2.0 + GAP) / reach_x;
    let ways =
        [[0.0, 1.0], [0.0, -1.0], [1.0, 0.0], [-1.0, 0.0], [aside, 1.0], [-aside, 1.0], [aside, -1.0], [-aside, -1.0]];
    ways.map(|[right, down]| Rect::centred([x + right * reach_x, y + down * reach_y], size))
}

/// What labels avoid, besides the scene's obstacles.
enum Drawn {
    Line { edge: usize, segment: [Point; 2] },
    Label(Rect),
}

#[derive(Clone, Copy)]
struct LabelSpot {
    rect: Rect,
    /// The sum of what it covers.
    clashes: usize,
}

struct LabelPlacer<'a> {
    scene: &'a Scene,
    drawn: BoxIndex<Drawn>,
}

impl<'a> LabelPlacer<'a> {
    fn new(scene: &'a Scene, lines: &[Polyline]) -> Self {
        let mut drawn = Vec::new();
        for (edge, line) in lines.iter().enumerate() {
            for pair in line.points.windows(2) {
                let segment = [pair[0], pair[1]];
                drawn.push((Rect::around(segment), Drawn::Line { edge, segment }));
            }
        }
        Self { scene, drawn: BoxIndex::new(drawn.into_iter()) }
    }

    /// Takes the first free one of `places`, or else the best. It may cover the line of the edge `on_edge`.
    fn put(&mut self, places: impl Iterator<Item = Rect>, on_edge: usize) -> LabelSpot {
        let mut best = LabelSpot { rect: Rect::default(), clashes: usize::MAX };
        for rect in places {
            let clashes = self.clashes(&rect, on_edge);
            if clashes < best.clashes {
                best = LabelSpot { rect, clashes };
            }
            if clashes == 0 {
                break;
            }
        }
        self.drawn.insert(best.rect, Drawn::Label(best.rect));
        best
    }

    fn clashes(&self, place: &Rect, on_edge: usize) -> usize {
        let room = place.padded(MARGIN, MARGIN);
        let mut clashes = 0;
        for obstacle in self.scene.near(room.corners()).take(LOOKED_AT) {
            if obstacle.rect.overlaps(&room) {
                clashes += if obstacle.border.is_some() { COVERS_BORDER } else { COVERS_TEXT };
            }
        }
        for drawn in self.drawn.meeting(room.corners()).take(4 * LOOKED_AT) {
            match drawn {
                Drawn::Line { edge, segment } if *edge != on_edge && cuts(*segment, &room) => clashes += COVERS_LINE,
                Drawn::Label(rect) if rect.overlaps(place) => clashes += COVERS_TEXT,
                _ => {}
            }
        }
        clashes
    }
}

struct Polyline {
    points: Vec<Point>,
    length: f64,
}

/// A point of a line that a label could stand at.
struct Station {
    point: Point,
    /// The way of the line there, of length 1.
    heading: Point,
    /// How far it is from where the label is wanted.
    cost: f64,
    /// A label on the line would keep clear of the line's ends.
    has_room: bool,
}

impl Polyline {
    fn new(points: Vec<Point>) -> Self {
        Self { length: points.windows(2).map(|pair| distance(pair[0], pair[1])).sum(), points }
    }

    /// Places for a label, the nearest to the distance `wanted` from the start first: on the line if it `may_cover` it, and
    /// then beside it.
    fn places(&self, size: Size, wanted: f64, may_cover: bool) -> impl Iterator<Item = Rect> {
        let mut stations = self.stations(size, wanted, may_cover);
        stations.shared_sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let mut on_line = Vec::new();
        if may_cover {
            on_line.extend(
                stations.iter().filter(|station| station.has_room).map(|station| Rect::centred(station.point, size)),
            );
        }
        on_line.into_iter().chain(stations.into_iter().flat_map(move |station| station.places_beside(size)))
    }

    /// At even steps, and in the middle of each segment.
    fn stations(&self, size: Size, wanted: f64, may_cover: bool) -> Vec<Station> {
        let length = self.length;
        let steps = (length / STEP).clamp(2.0, MOST_STEPS).ceil();
        let mut even_steps = (0..=steps as usize).map(|step| length * step as f64 / steps).peekable();
        let mut stations = Vec::new();
        let mut passed = 0.0;
        for pair in self.points.windows(2).filter(|pair| pair[0] != pair[1]) {
            let (from, to) = (pair[0], pair[1]);
            let piece = distance(from, to);
            let heading = [(to[0] - from[0]) / piece, (to[1] - from[1]) / piece];
            let half_label = (heading[0].abs() * size.width).midpoint(heading[1].abs() * size.height);
            let station = |at: f64| {
                // A label on a bend is harder to tell from the edges near it.
                let is_on_bend = may_cover && at.min(piece - at) < half_label;
                Station {
                    point: between(from, to, at / piece),
                    heading,
                    cost: (passed + at - wanted).abs() + if is_on_bend { length / 2.0 } else { 0.0 },
                    has_room: (passed + at).min(length - passed - at) >= half_label + END_ROOM,
                }
            };
            while let Some(at) = even_steps.next_if(|&at| at <= passed + piece) {
                stations.push(station(at - passed));
            }
            stations.push(station(piece / 2.0));
            passed += piece;
        }
        if stations.is_empty() {
            stations.push(Station { point: self.points[0], heading: [1.0, 0.0], cost: 0.0, has_room: false });
        }
        stations
    }
}

impl Station {
    /// Above the line first, or right of it. A slanted line has the label's corner at it.
    fn places_beside(&self, size: Size) -> [Rect; 2] {
        let [x, y] = self.point;
        let offset =
            |share: f64, extent: f64| if share.abs() < SQUARE { 0.0 } else { (extent / 2.0 + GAP).copysign(share) };
        let sign = if self.heading[0] + self.heading[1] > 0.0 { 1.0 } else { -1.0 };
        let right = sign * offset(self.heading[1], size.width);
        let down = sign * offset(-self.heading[0], size.height);
        [Rect::centred([x + right, y + down], size), Rect::centred([x - right, y - down], size)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::path::Path;
    use crate::layout::route::fixtures::{SEEDS, enters, random_request, with_scene};
    use crate::layout::route::router::route_all;
    use crate::layout::sketch::SketchedEdge;
    use crate::support::budget::Budget;

    /// Returns how many edges are reported.
    fn check(seed: u64, graph: &ResolvedGraph, scene: &Scene) -> usize {
        let lines = route_all(scene, &mut [], &Budget::work(0)).unwrap().lines;
        let sketched =
            |line: &Vec<Point>| SketchedEdge { route: Path::through(line.iter().copied()), ..Default::default() };
        let mut sketch = Sketch { edges: lines.iter().map(sketched).collect(), ..Default::default() };
        let crowded = place(scene, graph, &mut sketch);

        let mut labels = Vec::new();
        for (edge, sketched) in sketch.edges.iter().enumerate() {
            if let [_, Some(size), _] = graph.edges[edge].label_sizes(Direction::Down) {
                labels.push((edge, Rect::centred(sketched.label_centre.unwrap(), size)));
            }
        }
        for &(edge, label) in &labels {
            let meets_node_or_line = |room: Rect| {
                scene.bodies.iter().any(|body| body.rect.overlaps(&room))
                    || (0..lines.len()).any(|other| other != edge && enters(&lines[other], &room))
            };
            let mut covered = labels.iter().filter(|(other, rect)| *other != edge && rect.overlaps(&label));
            if crowded.contains(&edge) {
                assert!(meets_node_or_line(label.padded(1.1, 1.1)) || covered.count() > 0, "seed {seed}, edge {edge}");
            } else {
                // Of two labels that overlap, the later one is reported.
                assert!(
                    !meets_node_or_line(label) && covered.all(|(other, _)| crowded.contains(other)),
                    "seed {seed}, edge {edge}"
                );
            }
        }
        crowded.len()
    }

    #[test]
    fn an_edge_is_reported_exactly_if_its_label_is_not_clear() {
        let mut reported = 0;
        for seed in SEEDS {
            reported += with_scene(&random_request(seed), |graph, scene| check(seed, graph, scene));
        }
        assert!(reported > 0);
    }
}
