//! The edges of a grid that has no `edgeStyle`. They are straight, but for loops and detours.

use foldhash::HashSet;

use super::detours::{DetourFinder, NoDetour};
use super::start::StartingDrawing;
use crate::geometry::axes::LeftOrRight;
use crate::geometry::direction::Direction;
use crate::geometry::outline::Outline;
use crate::geometry::path::Path;
use crate::geometry::{Point, Rect, Size, between, distance};
use crate::graph::ResolvedGraph;
use crate::layout::route;
use crate::layout::sketch::{Sketch, SketchedEdge, SketchedLabel, beside, stack_size};
use crate::model::drawing::GridNode;
use crate::model::warning::WarningCode;
use crate::support::budget::Budget;

/// How far a self-loop stands out from its node.
const LOOP_REACH: f64 = 16.0;
/// How far a detour keeps from a box. Among bare points, which are drawn to the scale of the grid, it is a share of the cell.
const CLEARANCE: f64 = 10.0;
const CLEARANCE_AMONG_POINTS: f64 = 0.1;
/// Between a bare point and its outer label, for the dot that is drawn there.
const DOT_ROOM: f64 = 3.0;

/// A node as the end of an edge.
#[derive(Clone, Copy)]
struct EndBox {
    rect: Rect,
    outline: Outline,
}

/// Warns of the edges for which no way round the nodes was found.
pub fn sketch(
    graph: &mut ResolvedGraph,
    boxes: Vec<Rect>,
    start: &StartingDrawing,
    cell: Size,
    budget: &Budget,
) -> Sketch {
    let mut edges = Vec::with_capacity(graph.edges.len());
    let mut blocked = Vec::new();
    if !graph.edges.is_empty() {
        let obstacles = as_drawn(&boxes, start, cell);
        let clearance =
            if start.has_boxes() { CLEARANCE } else { CLEARANCE_AMONG_POINTS * cell.width.min(cell.height) };
        let mut finder = DetourFinder::new(&obstacles, clearance, budget);
        let end =
            |node: usize| EndBox { rect: boxes[node], outline: Outline::new(graph.nodes[node].shape, Direction::Down) };
        for (index, edge) in graph.edges.iter().enumerate() {
            let labels = edge.label_sizes(Direction::Down);
            if edge.source == edge.target {
                edges.push(self_loop(end(edge.source), stack_size(labels).unwrap_or_default()));
                continue;
            }
            let bends = finder.bends(edge.source, edge.target).unwrap_or_else(|NoDetour| {
                blocked.push(index);
                Vec::new()
            });
            edges.push(line(end(edge.source), &bends, end(edge.target), labels));
        }
    }
    let (fault, remedy) = ("may pass through a node", "use a larger `cell`, or have all routed with `edgeStyle`");
    route::warn_of_edges(graph, WarningCode::RouteBlocked, &blocked, fault, remedy);
    Sketch { outer_labels: outer_labels(graph, &boxes, start), boxes, edges, ports: Vec::new() }
}

/// The boxes, with a square round the dot of each bare point.
fn as_drawn(boxes: &[Rect], start: &StartingDrawing, cell: Size) -> Vec<Rect> {
    let radius = GridNode::dot_radius(cell, start.has_boxes(), true);
    boxes
        .iter()
        .zip(&start.is_box)
        .map(|(rect, &is_box)| if is_box { *rect } else { rect.padded(radius, radius) })
        .collect()
}

/// Each is on the right of its node, unless a loop is there.
fn outer_labels(graph: &ResolvedGraph, boxes: &[Rect], start: &StartingDrawing) -> Vec<SketchedLabel> {
    let loops = graph.edges.iter().filter(|edge| edge.source == edge.target);
    let has_loop: HashSet<usize> = loops.map(|edge| edge.source).collect();
    let mut labels = Vec::new();
    for (node, resolved) in graph.nodes.iter().enumerate() {
        if let Some(size) = resolved.outer_label_size() {
            let side = if has_loop.contains(&node) { LeftOrRight::Left } else { LeftOrRight::Right };
            let taken = boxes[node].padded(if start.is_box[node] { 0.0 } else { DOT_ROOM }, 0.0);
            labels.push(SketchedLabel { node, rect: beside(&taken, side, size) });
        }
    }
    labels
}

fn line(source: EndBox, bends: &[Point], target: EndBox, labels: [Option<Size>; 3]) -> SketchedEdge {
    let [at_source, _, at_target] = labels;
    let end = |this: EndBox, bend: Option<&Point>, other: EndBox| {
        this.outline.towards(&this.rect, bend.copied().unwrap_or(other.rect.centre()))
    };
    let mut points = Vec::with_capacity(bends.len() + 2);
    points.push(end(source, bends.first(), target));
    points.extend(bends);
    points.push(end(target, bends.last(), source));

    let last = points.len() - 1;
    let mut end_labels = None;
    if at_source.is_some() || at_target.is_some() {
        end_labels = Some(Box::new([
            at_source.map(|size| near_end(points[0], points[1], size)),
            at_target.map(|size| near_end(points[last], points[last - 1], size)),
        ]));
    }
    let label_centre = Some(middle_of_longest_segment(&points));
    SketchedEdge { route: Path::through(points), label_centre, end_labels, ..Default::default() }
}

/// The segments at the ends of a detour lead away from what it passes, so a label has most room on a long one.
fn middle_of_longest_segment(points: &[Point]) -> Point {
    let mut longest = &points[..2];
    for segment in points.windows(2) {
        if distance(segment[0], segment[1]) > distance(longest[0], longest[1]) {
            longest = segment;
        }
    }
    between(longest[0], longest[1], 0.5)
}

/// The box of a label beside the line from `end` to `other`, clear of the line and of an arrowhead.
fn near_end(end: Point, other: Point, label: Size) -> Rect {
    const CLEARANCE: f64 = 6.0;
    let length = distance(end, other);
    let [x, y] = if length > 0.0 { [0, 1].map(|axis| (other[axis] - end[axis]) / length) } else { [0.0, 1.0] };
    let reach = |x: f64, y: f64| (x.abs() * label.width).midpoint(y.abs() * label.height);
    let (along, aside) = (CLEARANCE + reach(x, y), CLEARANCE / 2.0 + reach(y, x));
    Rect::centred([end[0] + along * x + aside * y, end[1] + along * y - aside * x], label)
}

fn self_loop(EndBox { rect, outline }: EndBox, label: Size) -> SketchedEdge {
    let y = rect.centre()[1];
    let far = rect.right() + LOOP_REACH;
    let [start, end] = [-1.0, 1.0].map(|sign| outline.side_at(&rect, 1.0, y + sign * rect.height / 6.0));
    let half = (rect.height / 6.0).max(LOOP_REACH / 3.0);
    let route = Path::through([start, [far, y - half], [far, y + half], end]);
    SketchedEdge { route, label_centre: Some([far + label.width / 2.0, y]), ..Default::default() }
}
