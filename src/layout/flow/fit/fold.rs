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
/// Folding is tried only if the drawing is this many times as slender as the canvas.
const LEAST_SLENDERNESS: f64 = 1.5;
/// A column is at most this share shorter or taller than an even one.
const HEIGHT_TOLERANCE: f64 = 0.5;

/// The drawing in the number of columns that suits `canvas` best, unless that is one.
pub fn to_fit(graph: &FlowGraph, drawing: &ComponentDrawing, canvas: Size, node_gap: f64) -> Option<ComponentDrawing> {
    let size = drawing.extent.size();
    let zoom = |drawing: &ComponentDrawing| drawing.zoom_on(canvas);
    if size.height <= canvas.height || LEAST_SLENDERNESS * size.width * canvas.height > size.height * canvas.width {
        return None;
    }
    // With this many columns, the drawing would have the shape of the canvas.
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

/// For each seam, how many edges cross it.
fn severed_edges(drawing: &ComponentDrawing) -> Vec<i64> {
    let mut counts = vec![0; drawing.seams.len() + 1];
    for edge in &drawing.sketch.edges {
        let extent = Rect::around(edge.route.hull());
        counts[section(&drawing.seams, extent.y)] += 1;
        counts[section(&drawing.seams, extent.bottom())] -= 1;
    }
    for seam in 1..counts.len() {
        counts[seam] += counts[seam - 1];
    }
    counts
}

/// The seams at which to cut a drawing into so many columns.
fn cuts(drawing: &ComponentDrawing, severed: &[i64], columns: usize) -> Vec<f64> {
    let mut cuts = Vec::new();
    let mut top = drawing.extent.y;
    for left in (2..=columns).rev() {
        let height = (drawing.extent.bottom() - top) / left as f64;
        let seam_at = |share: f64| section(&drawing.seams, top + share * height);
        let near = seam_at(1.0 - HEIGHT_TOLERANCE)..seam_at(1.0 + HEIGHT_TOLERANCE);
        let cost = |seam: usize| (drawing.seams[seam] - top - height).abs() + WORTH_OF_AN_EDGE * severed[seam] as f64;
        if let Some(seam) = near.min_by(|&a, &b| cost(a).total_cmp(&cost(b))) {
            top = drawing.seams[seam];
            cuts.push(top);
        }
    }
    cuts
}

/// An edge's route from the top down, as one part for each column from the first that it is in.
struct SeveredRoute {
    first_column: usize,
    parts: Vec<Path>,
}

fn sever(edge: &SketchedEdge, cuts: &[f64]) -> SeveredRoute {
    let route = if edge.kind == Some(EdgeKind::Back) { edge.route.clone().reversed() } else { edge.route.clone() };
    let mut steps = route.steps();
    let mut last = steps.next().map_or([0.0; 2], |(start, _)| start);
    let first_column = section(cuts, last[1]);
    let mut parts = Vec::new();
    let mut part = Path::through([last]);
    for (point, controls) in steps {
        for &cut in cuts.iter().take(section(cuts, point[1])).skip(first_column + parts.len()) {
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
    SeveredRoute { first_column, parts }
}

struct FoldedColumn {
    /// The left and right end of what it holds.
    reach: LeftRight<f64>,
    /// The top of its highest box.
    head: f64,
    /// Where edges leave at its foot, in hundredths, from the right.
    exits: Vec<i64>,
    offset: Point,
}

impl FoldedColumn {
    fn moved(&self, [x, y]: Point) -> Point {
        [x + self.offset[0], y + self.offset[1]]
    }

    fn widen(&mut self, rect: Rect) {
        self.reach = LeftRight::new(self.reach.left.min(rect.x), self.reach.right.max(rect.right()));
    }

    /// The corners of the way from this column's foot to the head of the `next`, for an edge that was cut at a point.
    fn detour(&self, next: &Self, cut: Point) -> [Point; 4] {
        let exits_on_right = self.exits.partition_point(|&exit| exit > hundredths(cut[0]));
        let exits_on_left = self.exits.len() - 1 - exits_on_right;
        let [from, foot] = self.moved(cut);
        let [to, head] = next.moved(cut);
        let track = self.reach.right + self.offset[0] + MARGIN + PITCH * exits_on_right as f64;
        let below = foot + MARGIN + PITCH * exits_on_right as f64;
        let above = head - PITCH * exits_on_left as f64 - PITCH;
        [[from, below], [track, below], [track, above], [to, above]]
    }
}

fn rejoin(severed: SeveredRoute, columns: &[FoldedColumn], cuts: &[f64]) -> Path {
    let mut route = Path::default();
    for (column, part) in (severed.first_column..).zip(severed.parts) {
        if column > severed.first_column {
            for corner in columns[column - 1].detour(&columns[column], [part.start()[0], cuts[column - 1]]) {
                route.line_to(corner);
            }
        }
        route.append(&part.mapped(|point| columns[column].moved(point)));
    }
    route
}

fn fold(graph: &FlowGraph, drawing: &ComponentDrawing, cuts: &[f64], node_gap: f64) -> ComponentDrawing {
    let severed: Vec<_> = drawing.sketch.edges.iter().map(|edge| sever(edge, cuts)).collect();
    let columns = columns(graph, drawing, cuts, &severed, node_gap);
    let in_place = |point: Point| columns[section(cuts, point[1])].moved(point);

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
    for (edge, severed) in drawing.sketch.edges.iter().zip(severed) {
        folded.folds_main_path |= edge.main && severed.parts.len() > 1;
        let route = rejoin(severed, &columns, cuts);
        let route = if edge.kind == Some(EdgeKind::Back) { route.reversed() } else { route };
        folded
            .sketch
            .edges
            .push(SketchedEdge { route, end_labels: edge.end_labels.clone(), ..*edge }.with_marks_moved(in_place));
    }
    folded.sketch.outer_labels.clone_from(&drawing.sketch.outer_labels);
    for label in &mut folded.sketch.outer_labels {
        label.rect = Rect::centred(in_place(label.rect.centre()), label.rect.size());
    }
    folded.extent = folded.sketch.extent(|edge| graph.edges[edge].labels());
    folded
}

fn columns(
    graph: &FlowGraph,
    drawing: &ComponentDrawing,
    cuts: &[f64],
    severed: &[SeveredRoute],
    node_gap: f64,
) -> Vec<FoldedColumn> {
    let empty = || FoldedColumn {
        reach: LeftRight::new(f64::MAX, f64::MIN),
        head: f64::MAX,
        exits: Vec::new(),
        offset: [0.0; 2],
    };
    let mut columns: Vec<FoldedColumn> = std::iter::repeat_with(empty).take(cuts.len() + 1).collect();
    for &rect in drawing.sketch.boxes.iter().chain(drawing.sketch.outer_labels.iter().map(|label| &label.rect)) {
        let column = &mut columns[section(cuts, rect.centre()[1])];
        column.head = column.head.min(rect.y);
        column.widen(rect);
    }
    for (index, SeveredRoute { first_column, parts }) in severed.iter().enumerate() {
        for rect in drawing.sketch.edges[index].label_boxes(graph.edges[index].labels()).into_iter().flatten() {
            columns[section(cuts, rect.centre()[1])].widen(rect);
        }
        for (number, part) in parts.iter().enumerate() {
            let column = &mut columns[first_column + number];
            column.widen(Rect::around(part.hull()));
            if let Some(next) = parts.get(number + 1) {
                column.exits.push(hundredths(next.start()[0]));
            }
        }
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
