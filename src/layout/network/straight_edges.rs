//! Edges that take no notice of other nodes: a line from outline to outline, a fan of arcs where several edges join the
//! same two nodes, and loops.

use crate::geometry::direction::Direction;
use crate::geometry::outline::Outline;
use crate::geometry::path::Path;
use crate::geometry::spatial::point_at;
use crate::geometry::{Point, Rect, between, distance};
use crate::graph::{AttachedEdge, Attachments, ResolvedGraph};
use crate::layout::loops::Loops;
use crate::layout::sketch::SketchedEdge;
use crate::model::drawing::EdgeKind;
use crate::support::lists::Lists;
use crate::support::sort::SharedSort;

/// Between the middles of neighbouring arcs, which keeps their arrowheads apart.
const ARC_PITCH: f64 = 14.0;
/// Between the labels of neighbouring arcs.
const LABEL_GAP: f64 = 4.0;
/// A fan is no wider than this many times the distance between its nodes' centres.
const WIDEST_FAN: f64 = 0.8;
/// An end that is nearer than this to an outline is on it.
const UNSEEN: f64 = 0.1;

/// `boxes` are those of nodes and groups. Only loops have places for their labels.
pub fn draw(graph: &ResolvedGraph, attachments: &Attachments, loops: &Loops, boxes: &[Rect]) -> Vec<SketchedEdge> {
    let kind = |edge: &AttachedEdge| if edge.is_loop() { EdgeKind::Loop } else { EdgeKind::Forward };
    let mut edges: Vec<SketchedEdge> = attachments
        .edges
        .iter()
        .map(|edge| SketchedEdge { kind: Some(kind(edge)), ..SketchedEdge::default() })
        .collect();

    let first_end = |edge: usize| attachments.edges[edge].source.node.min(attachments.edges[edge].target.node);
    let last_end = |edge: usize| attachments.edges[edge].source.node.max(attachments.edges[edge].target.node);
    let proper = (0..edges.len()).filter(|&edge| !attachments.edges[edge].is_loop());
    let mut by_first_end = Lists::group(boxes.len(), proper.map(|edge| (first_end(edge), edge)));
    let end =
        |node: usize| JoinedBox { rect: boxes[node], outline: Outline::new(graph.nodes[node].shape, Direction::Down) };
    for first in 0..boxes.len() {
        by_first_end[first].shared_sort_by_key(|&edge| last_end(edge));
        for fan in by_first_end[first].chunk_by(|&a, &b| last_end(a) == last_end(b)) {
            let (from, to) = (end(first), end(last_end(fan[0])));
            for (&edge, aside) in fan.iter().zip(offsets(graph, fan, &from, &to)) {
                let route = join(&from, &to, aside);
                edges[edge].route = if attachments.edges[edge].source.node == first { route } else { route.reversed() };
            }
        }
    }

    loops.draw(graph, boxes, |_| None, &mut edges);
    turn_loops_from_edges(graph, attachments, loops, boxes, &mut edges);
    edges
}

struct JoinedBox {
    rect: Rect,
    outline: Outline,
}

impl JoinedBox {
    /// Where the ray from the centre through a point meets the outline. The point may be inside.
    fn exit_towards(&self, point: Point) -> Point {
        let centre = self.rect.centre();
        let reach = self.rect.width + self.rect.height;
        let length = distance(centre, point);
        let beyond = if length > 0.0 && length < reach { between(centre, point, reach / length) } else { point };
        self.outline.towards(&self.rect, beyond)
    }
}

/// How far the middle of each edge of a fan is beside the straight line.
fn offsets(graph: &ResolvedGraph, fan: &[usize], from: &JoinedBox, to: &JoinedBox) -> Vec<f64> {
    let (from, to) = (from.rect.centre(), to.rect.centre());
    let [normal_x, normal_y] = normal(from, to);
    let mut pitch = ARC_PITCH;
    for &edge in fan {
        if let [_, Some(label), _] = graph.edges[edge].label_sizes(Direction::Down) {
            pitch = pitch.max((normal_x.abs() * label.width + normal_y.abs() * label.height) / 2.0 + LABEL_GAP);
        }
    }
    let pitch = pitch.min(WIDEST_FAN * distance(from, to) / fan.len() as f64);
    (0..fan.len()).map(|place| pitch * (place as f64 - (fan.len() - 1) as f64 / 2.0)).collect()
}

/// At a right angle to the line, and of length 1 unless the line has none.
fn normal(from: Point, to: Point) -> Point {
    let length = distance(from, to).max(f64::MIN_POSITIVE);
    [(from[1] - to[1]) / length, (to[0] - from[0]) / length]
}

/// A line, or an arc whose middle is `aside` from it.
fn join(from: &JoinedBox, to: &JoinedBox, aside: f64) -> Path {
    let holds =
        |outer: &JoinedBox, inner: &JoinedBox| inner.rect.corners().into_iter().all(|at| outer.rect.contains(at));
    if holds(to, from) {
        return out_to_border(from, &to.rect, aside);
    } else if holds(from, to) {
        return out_to_border(to, &from.rect, aside).reversed();
    }
    let start = from.exit_towards(to.rect.centre());
    let end = to.exit_towards(from.rect.centre());
    if aside == 0.0 {
        return Path::through([start, end]);
    }
    // A parabola passes halfway between its chord and its control point, and its ends aim at that point.
    let [x, y] = between(start, end, 0.5);
    let [normal_x, normal_y] = normal(from.rect.centre(), to.rect.centre());
    let control = [x + 1.5 * aside * normal_x, y + 1.5 * aside * normal_y];
    let start = from.exit_towards(control);
    let end = to.exit_towards(control);
    let mut arc = Path::through([start]);
    arc.curve_to([between(start, control, 2.0 / 3.0), between(end, control, 2.0 / 3.0)], end);
    arc
}

/// From a node to the nearest side of a group that it is in.
fn out_to_border(inner: &JoinedBox, group: &Rect, aside: f64) -> Path {
    let centre = inner.rect.centre();
    let (inner_corners, outer_corners) = (inner.rect.corners(), group.corners());
    let mut nearest = centre;
    let mut least = f64::INFINITY;
    for corner in 0..2 {
        for axis in 0..2 {
            let gap = (outer_corners[corner][axis] - inner_corners[corner][axis]).abs();
            if gap < least {
                least = gap;
                let across = (centre[1 - axis] + aside).clamp(outer_corners[0][1 - axis], outer_corners[1][1 - axis]);
                nearest = point_at(axis, outer_corners[corner][axis], across);
            }
        }
    }
    Path::through([inner.outline.towards(&inner.rect, nearest), nearest])
}

/// Loops are drawn on the right of their node. They go to its left if the other edges are less in the way there.
fn turn_loops_from_edges(
    graph: &ResolvedGraph,
    attachments: &Attachments,
    loops: &Loops,
    boxes: &[Rect],
    edges: &mut [SketchedEdge],
) {
    let mut pull_to_right = vec![0.0; boxes.len()];
    for edge in attachments.edges.iter().filter(|edge| !edge.is_loop()) {
        let (source, target) = (edge.source.node, edge.target.node);
        let [_, rightwards] = normal(boxes[source].centre(), boxes[target].centre());
        // The cube makes only edges that are nearly level count.
        let pull = rightwards * rightwards * rightwards;
        pull_to_right[source] += pull;
        pull_to_right[target] -= pull;
    }
    for (node, rect) in boxes.iter().enumerate() {
        if pull_to_right[node] <= 0.0 {
            continue;
        }
        let outline = Outline::new(graph.nodes[node].shape, Direction::Down);
        let mirrored = |[x, y]: Point| [2.0 * rect.centre()[0] - x, y];
        // The mirror image of a loop meets only a shape that is its own mirror image.
        let is_on_outline = |point: Point| distance(outline.side_at(rect, -1.0, point[1]), mirrored(point)) < UNSEEN;
        if loops.edges_at(node).all(|edge| is_on_outline(edges[edge].route.start())) {
            for edge in loops.edges_at(node) {
                edges[edge].route = std::mem::take(&mut edges[edge].route).mapped(mirrored);
                edges[edge].label_centre = edges[edge].label_centre.map(mirrored);
            }
        }
    }
}
