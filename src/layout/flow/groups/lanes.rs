//! Swimlanes: groups that stand side by side and span the whole drawing. The phases keep each node between its lane's
//! sides; this file makes boxes of those.

use foldhash::HashSet;

use super::frame::{PADDING, TITLE_MARGIN};
use crate::geometry::direction::Direction;
use crate::geometry::path::Path;
use crate::geometry::{Rect, Size, round2};
use crate::graph::nesting::Nesting;
use crate::graph::{AttachedEdge, WhichEnd};
use crate::layout::flow::drawing::ComponentDrawing;
use crate::layout::flow::graph::{FlowGraph, Level};
use crate::layout::sketch::{Sketch, SketchedLabel};
use crate::support::lists::NONE;

/// The least width of a lane.
const NARROWEST: f64 = 40.0;

/// The width that each lane needs for its title, and then that of what is in no lane.
pub fn least_widths(whole: &FlowGraph, lanes: &[usize], direction: Direction) -> Vec<f64> {
    let mut widths = Vec::new();
    for &lane in lanes {
        let for_title = title_of(whole, lane, direction).map_or(0.0, |title| title.width + PADDING);
        widths.push(for_title.max(NARROWEST));
    }
    if !lanes.is_empty() {
        widths.push(0.0);
    }
    widths
}

/// The size of a lane's title in a drawing that points down.
fn title_of(whole: &FlowGraph, lane: usize, direction: Direction) -> Option<Size> {
    whole.nodes[lane].outer_label.map(|title| direction.turn_size(title))
}

/// An edge between a lane and its own member runs to the lane's end, so the point that stands for the lane goes there.
pub fn put_last(levels: &mut [Level], edges: &[AttachedEdge], lanes: &HashSet<usize>, nesting: &Nesting) {
    // For each group, the outermost one around it, or itself.
    let mut outermost = vec![NONE; levels.len()];
    for &group in &nesting.groups {
        let parent = nesting.parents[group];
        outermost[group] = if parent == NONE { group } else { outermost[parent] };
    }
    for edge in edges {
        for end in WhichEnd::BOTH {
            let lane = edge.at(end).node;
            let other_parent = nesting.parents[edge.at(end.other()).node];
            if lanes.contains(&lane) && other_parent != NONE && outermost[other_parent] == lane {
                levels[lane] = Level::Last;
            }
        }
    }
}

/// Where the side before each lane was in an earlier drawing, and then the side after the last.
pub fn previous_sides(whole: &FlowGraph, lanes: &[usize], direction: Direction) -> Vec<Option<f64>> {
    let previous_box = |lane: usize| Some(whole.nodes[lane].previous?.rect.mapped(|point| direction.unturn(point)));
    let mut sides = Vec::new();
    for &lane in lanes {
        sides.push(previous_box(lane).map(|rect| rect.x));
    }
    if let Some(&last) = lanes.last() {
        sides.push(previous_box(last).map(|rect| rect.right()));
    }
    sides
}

/// Adds the lanes and their titles to a drawing that points down, and ends edges to a lane on its border.
pub fn draw(drawing: &mut ComponentDrawing, whole: &FlowGraph, lanes: &[usize], direction: Direction) {
    let mut head = 0.0_f64;
    for &lane in lanes {
        if let Some(title) = title_of(whole, lane, direction) {
            head = head.max(title.height + 2.0 * TITLE_MARGIN);
        }
    }
    let top = (drawing.extent.y - PADDING - head).floor();
    let bottom = (drawing.extent.bottom() + PADDING).ceil();
    for (&lane, sides) in lanes.iter().zip(drawing.column_walls.windows(2)) {
        drawing.sketch.boxes[lane] = Rect::new(sides[0], top, sides[1] - sides[0], bottom - top);
        if let Some(title) = title_of(whole, lane, direction) {
            let centre = [sides[0].midpoint(sides[1]), top + head / 2.0];
            drawing.sketch.outer_labels.push(SketchedLabel { node: lane, rect: Rect::centred(centre, title) });
        }
    }
    redraw_edges_to_lanes(&mut drawing.sketch, whole, lanes, direction, bottom);
}

/// An edge that names a lane was drawn to a point inside it. `bottom` is that of all lanes.
fn redraw_edges_to_lanes(sketch: &mut Sketch, whole: &FlowGraph, lanes: &[usize], direction: Direction, bottom: f64) {
    let lanes: HashSet<usize> = lanes.iter().copied().collect();
    let mut filled_to = bottom;
    for (edge, drawn) in whole.edges.iter().zip(&mut sketch.edges) {
        let source = &sketch.boxes[edge.source];
        let target = &sketch.boxes[edge.target];
        match (lanes.contains(&edge.source), lanes.contains(&edge.target)) {
            (false, false) => {}
            (true, false) => {
                let towards_lane = std::mem::take(&mut drawn.route).reversed();
                drawn.route = end_on(towards_lane, source, edge.has_labels()).reversed();
            }
            (false, true) => drawn.route = end_on(std::mem::take(&mut drawn.route), target, edge.has_labels()),
            // Lanes may touch, so an edge between two runs below them.
            (true, true) => {
                let from = round2(source.centre()[0] - PADDING);
                let to = round2(target.centre()[0] + PADDING);
                let label = edge.clone().turned(direction).label_stack();
                let label_height = label.map_or(0.0, |label| label.height);
                filled_to += 2.0 * PADDING + label_height;
                let y = filled_to - label_height / 2.0;
                drawn.route = Path::through([[from, bottom], [from, y], [to, y], [to, bottom]]);
                drawn.label_centre = label.is_some().then_some([from.midpoint(to), y]);
                drawn.end_labels = None;
            }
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
    let [x, y] = points[inside - 1];
    let after = points[inside];
    let side = x.clamp(lane.x, lane.right());
    let on_border = [side, y + (after[1] - y) * (side - x) / (after[0] - x)];
    Path::through(points[..inside].iter().copied().chain([on_border]))
}
