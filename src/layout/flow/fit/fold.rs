//! Folds a tall drawing into columns. It is cut at seams, and each cut edge runs from the foot of one column to the
//! head of the next. These detours nest, so they add no crossing.

use crate::geometry::axes::LeftRight;
use crate::geometry::hundredths;
use crate::geometry::path::Path;
use crate::geometry::{Point, Rect, Size, between};
use crate::layout::flow::drawing::ComponentDrawing;
use crate::layout::flow::graph::FlowGraph;
use crate::layout::sketch::SketchedEdge;
use crate::model::drawing::EdgeKind;

/// From a column to the nearest detour, and between detours. More is easier to follow, and costs zoom.
const MARGIN: f64 = 16.0;
const PITCH: f64 = 8.0;
/// A cut may be this much further from its ideal height for each edge less that it severs.
const WORTH_OF_AN_EDGE: f64 = 25.0;
/// Folding breaks the reading order, so it has to gain this much zoom unless it makes the drawing fit.
const LEAST_GAIN: f64 = 1.15;
/// A point on a seam belongs above it, whatever its rounding error.
const ON_SEAM: f64 = 1e-4;

/// The drawing in the number of columns that suits `canvas` best, unless that is one.
pub fn to_fit(graph: &FlowGraph, drawing: &ComponentDrawing, canvas: Size, node_gap: f64) -> Option<ComponentDrawing> {
    let (size, zoom) = (drawing.extent.size(), |drawing: &ComponentDrawing| drawing.zoom_on(canvas));
    if size.height <= canvas.height || 1.5 * size.width * canvas.height > size.height * canvas.width {
        return None;
    }
    let even = (size.height / (size.width + node_gap.max(2.0 * MARGIN)) * canvas.width / canvas.height).sqrt();
    let likely = even.min(size.height / canvas.height).ceil() as usize;
    let severed = severed_edges(drawing);
    let counts = (likely.saturating_sub(1).max(2)..=likely + 2).rev();
    let folded = counts.map(|columns| fold(graph, drawing, &cuts(drawing, &severed, columns), node_gap));
    let best = folded.max_by(|a, b| zoom(a).total_cmp(&zoom(b)));
    best.filter(|best| zoom(best) >= (LEAST_GAIN * zoom(drawing)).min(1.0))
}

/// How many of `seams` lie above `y`.
fn section(seams: &[f64], y: f64) -> usize {
    seams.partition_point(|&seam| seam + ON_SEAM < y)
}

fn severed_edges(drawing: &ComponentDrawing) -> Vec<i64> {
    let mut counts = vec![0; drawing.seams.len() + 1];
    for edge in &drawing.sketch.edges {
        let extent = Rect::around(edge.route.hull());
        counts[section(&drawing.seams, extent.y)] += 1;
        counts[section(&drawing.seams, extent.bottom())] -= 1;
    }
    (1..counts.len()).for_each(|seam| counts[seam] += counts[seam - 1]);
    counts
}

fn cuts(drawing: &ComponentDrawing, severed: &[i64], columns: usize) -> Vec<f64> {
    let (mut cuts, mut top) = (Vec::new(), drawing.extent.y);
    for left in (2..=columns).rev() {
        let height = (drawing.extent.bottom() - top) / left as f64;
        let near = section(&drawing.seams, top + 0.5 * height)..section(&drawing.seams, top + 1.5 * height);
        let cost = |seam: usize| (drawing.seams[seam] - top - height).abs() + WORTH_OF_AN_EDGE * severed[seam] as f64;
        if let Some(seam) = near.min_by(|&a, &b| cost(a).total_cmp(&cost(b))) {
            top = drawing.seams[seam];
            cuts.push(top);
        }
    }
    cuts
}

/// An edge's route from the top down, as one part for each column from the first that it is in.
fn sever(edge: &SketchedEdge, cuts: &[f64]) -> (usize, Vec<Path>) {
    let route = if edge.kind == Some(EdgeKind::Back) { edge.route.clone().reversed() } else { edge.route.clone() };
    let mut steps = route.steps();
    let mut last = steps.next().map_or([0.0; 2], |(start, _)| start);
    let (first, mut parts, mut part) = (section(cuts, last[1]), Vec::new(), Path::through([last]));
    for (point, controls) in steps {
        for &cut in cuts.iter().take(section(cuts, point[1])).skip(first + parts.len()) {
            let at = if cut - last[1] < ON_SEAM {
                last
            } else {
                [between(last, point, (cut - last[1]) / (point[1] - last[1]))[0], cut]
            };
            part.line_to(at);
            parts.push(std::mem::replace(&mut part, Path::through([at])));
        }
        part.step_to(point, controls);
        last = point;
    }
    parts.push(part);
    (first, parts)
}

struct Column {
    /// The left and right end of what it holds.
    reach: LeftRight<f64>,
    /// The top of its highest box.
    head: f64,
    /// Where edges leave at its foot, in hundredths, from the right.
    exits: Vec<i64>,
    offset: Point,
}

fn fold(graph: &FlowGraph, drawing: &ComponentDrawing, cuts: &[f64], node_gap: f64) -> ComponentDrawing {
    let severed: Vec<_> = drawing.sketch.edges.iter().map(|edge| sever(edge, cuts)).collect();
    let columns = columns(graph, drawing, cuts, &severed, node_gap);
    let moved = |point: Point, column: usize| [0, 1].map(|axis| point[axis] + columns[column].offset[axis]);
    let in_place = |point: Point| moved(point, section(cuts, point[1]));

    let mut folded = ComponentDrawing {
        crossings: drawing.crossings,
        overruled: drawing.overruled.clone(),
        dummy_count: drawing.dummy_count,
        bends_main_path: drawing.bends_main_path,
        headings: drawing.headings.clone(),
        ..ComponentDrawing::default()
    };
    folded.sketch.ports.clone_from(&drawing.sketch.ports);
    folded.sketch.boxes =
        drawing.sketch.boxes.iter().map(|rect| rect.moved(columns[section(cuts, rect.centre()[1])].offset)).collect();
    for (edge, (first, parts)) in drawing.sketch.edges.iter().zip(severed) {
        folded.folds_main_path |= edge.main && parts.len() > 1;
        let mut route = Path::default();
        for (column, part) in (first..).zip(parts) {
            if column > first {
                let (before, [x, _]) = (&columns[column - 1], part.start());
                let rank = before.exits.partition_point(|&exit| exit > hundredths(x));
                let [inner, outer] = [rank, before.exits.len() - 1 - rank].map(|rank| PITCH * rank as f64);
                let ([from, foot], [to, head]) =
                    (moved([x, cuts[column - 1]], column - 1), moved([x, cuts[column - 1]], column));
                let track = before.reach.right + before.offset[0] + MARGIN + inner;
                let (below, above) = (foot + MARGIN + inner, head - outer - PITCH);
                [[from, below], [track, below], [track, above], [to, above]]
                    .into_iter()
                    .for_each(|corner| route.line_to(corner));
            }
            route.append(&part.mapped(|point| moved(point, column)));
        }
        let route = if edge.kind == Some(EdgeKind::Back) { route.reversed() } else { route };
        folded
            .sketch
            .edges
            .push(SketchedEdge { route, end_labels: edge.end_labels.clone(), ..*edge }.with_marks_moved(in_place));
    }
    let outer_labels = drawing.sketch.outer_labels.iter();
    folded.sketch.outer_labels =
        outer_labels.map(|&(node, rect)| (node, Rect::centred(in_place(rect.centre()), rect.size()))).collect();
    folded.extent = folded.sketch.extent(|edge| graph.edges[edge].labels());
    folded
}

fn columns(
    graph: &FlowGraph,
    drawing: &ComponentDrawing,
    cuts: &[f64],
    severed: &[(usize, Vec<Path>)],
    node_gap: f64,
) -> Vec<Column> {
    let empty =
        || Column { reach: LeftRight::new(f64::MAX, f64::MIN), head: f64::MAX, exits: Vec::new(), offset: [0.0; 2] };
    let mut columns: Vec<Column> = std::iter::repeat_with(empty).take(cuts.len() + 1).collect();
    let widen = |column: &mut Column, rect: Rect| {
        column.reach = LeftRight::new(column.reach.left.min(rect.x), column.reach.right.max(rect.right()))
    };
    for &rect in drawing.sketch.boxes.iter().chain(drawing.sketch.outer_labels.iter().map(|(_, rect)| rect)) {
        let column = &mut columns[section(cuts, rect.centre()[1])];
        column.head = column.head.min(rect.y);
        widen(column, rect);
    }
    for ((edge, sent), (first, parts)) in drawing.sketch.edges.iter().zip(&graph.edges).zip(severed) {
        for rect in edge.label_boxes(sent.labels()).into_iter().flatten() {
            widen(&mut columns[section(cuts, rect.centre()[1])], rect);
        }
        (*first..).zip(parts).for_each(|(column, part)| widen(&mut columns[column], Rect::around(part.hull())));
        (*first..).zip(&parts[1..]).for_each(|(column, next)| columns[column].exits.push(hundredths(next.start()[0])));
    }
    let mut left = 0.0;
    for column in &mut columns {
        column.exits.sort_unstable_by(|a, b| b.cmp(a));
        column.exits.dedup();
        column.offset = [(left - column.reach.left).ceil(), -column.head.round()];
        let detours = 2.0 * MARGIN + PITCH * column.exits.len().saturating_sub(1) as f64;
        left = column.offset[0] + column.reach.right + detours.max(node_gap);
    }
    columns
}
