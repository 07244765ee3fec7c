//! Swimlanes: groups that stand side by side and span the whole drawing. The phases keep each node between its lane's
//! sides; this file makes boxes of those.

use super::frame::{PADDING, TITLE_MARGIN};
use crate::geometry::direction::Direction;
use crate::geometry::path::Path;
use crate::geometry::{Rect, round2};
use crate::layout::flow::drawing::ComponentDrawing;
use crate::layout::flow::graph::FlowGraph;

/// The least width of a lane.
const NARROWEST: f64 = 40.0;

/// The width that each lane needs for its title, and then that of what is in no lane.
pub fn least_widths(whole: &FlowGraph, lanes: &[usize], direction: Direction) -> Vec<f64> {
    let width = |&lane: &usize| {
        whole.nodes[lane].outer_label.map_or(0.0, |title| direction.turn_size(title).width + PADDING).max(NARROWEST)
    };
    lanes.iter().map(width).chain((!lanes.is_empty()).then_some(0.0)).collect()
}

/// Where the side before each lane was in an earlier drawing, and then the side after the last.
pub fn previous_sides(whole: &FlowGraph, lanes: &[usize], direction: Direction) -> Vec<Option<f64>> {
    let rect = |&lane: &usize| {
        whole.nodes[lane].previous.map(|previous| previous.rect.mapped(|point| direction.unturn(point)))
    };
    let lefts = lanes.iter().map(|lane| rect(lane).map(|rect| rect.x));
    lefts.chain(lanes.last().map(|lane| rect(lane).map(|rect| rect.right()))).collect()
}

/// Adds the lanes and their titles to a drawing that points down, and ends edges to a lane on its border.
pub fn draw(drawing: &mut ComponentDrawing, whole: &FlowGraph, lanes: &[usize], direction: Direction) {
    let title_of = |lane: usize| whole.nodes[lane].outer_label.map(|title| direction.turn_size(title));
    let head = lanes
        .iter()
        .filter_map(|&lane| title_of(lane))
        .map(|title| title.height + 2.0 * TITLE_MARGIN)
        .fold(0.0, f64::max);
    let (top, bottom) = ((drawing.extent.y - PADDING - head).floor(), (drawing.extent.bottom() + PADDING).ceil());
    for (&lane, sides) in lanes.iter().zip(drawing.column_walls.windows(2)) {
        drawing.sketch.boxes[lane] = Rect::new(sides[0], top, sides[1] - sides[0], bottom - top);
        let centre = [sides[0].midpoint(sides[1]), top + head / 2.0];
        drawing.sketch.outer_labels.extend(title_of(lane).map(|title| (lane, Rect::centred(centre, title))));
    }
    let (lanes, mut below) = (foldhash::HashSet::from_iter(lanes.iter().copied()), bottom);
    for (edge, drawn) in whole.edges.iter().zip(&mut drawing.sketch.edges) {
        // Lanes may touch, so an edge between two runs below them.
        if edge.ends().iter().all(|end| lanes.contains(end)) {
            let [from, to] = [(edge.source, -PADDING), (edge.target, PADDING)]
                .map(|(lane, offset)| round2(drawing.sketch.boxes[lane].centre()[0] + offset));
            let label = edge.clone().turned(direction).label_stack().unwrap_or_default();
            below += 2.0 * PADDING + label.height;
            let y = below - label.height / 2.0;
            let (route, label) = (
                Path::through([[from, bottom], [from, y], [to, y], [to, bottom]]),
                edge.label_stack().map(|_| [from.midpoint(to), y]),
            );
            (drawn.route, drawn.label_centre, drawn.end_labels) = (route, label, None);
            continue;
        }
        for lane in edge.ends().into_iter().filter(|end| lanes.contains(end)) {
            let route = std::mem::take(&mut drawn.route);
            let towards_lane = if lane == edge.source { route.reversed() } else { route };
            let route = end_on(towards_lane, &drawing.sketch.boxes[lane], edge.has_labels());
            drawn.route = if lane == edge.source { route.reversed() } else { route };
        }
    }
}

/// Cuts a route where it enters the lane. One that starts in it runs on to the lane's end.
fn end_on(mut route: Path, lane: &Rect, has_labels: bool) -> Path {
    let points = route.sampled();
    if lane.contains(points[0]) {
        route.line_to([route.end()[0], lane.bottom()]);
        return route;
    }
    // Labels are outside the lane, but the route may have been in it on its way to them.
    let mut entries = (1..points.len()).filter(|&at| lane.contains(points[at]) && !lane.contains(points[at - 1]));
    let Some(inside) = (if has_labels { entries.next_back() } else { entries.next() }) else { return route };
    let ([x, y], after) = (points[inside - 1], points[inside]);
    let side = x.clamp(lane.x, lane.right());
    let on_border = [side, y + (after[1] - y) * (side - x) / (after[0] - x)];
    Path::through(points[..inside].iter().copied().chain([on_border]))
}
