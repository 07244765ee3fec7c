//! The last step: brings the labels of edges' ends near to those ends.
//!
//! The phases keep room for such a label in a row of its own. That is far from the end if the edge bends first, leaves
//! by a side, or starts at a node that is lower than its neighbours.
//! Needs: a finished sketch. Guarantees: a label moves only to a place beside its edge that is nearer to its end, and
//! clear of nodes, borders, edges, arrowheads and other labels. Nothing else moves, and the drawing does not grow.

use super::proper::END_LABEL_GAP;
use crate::geometry::spatial::{BoxIndex, cuts};
use crate::geometry::{Point, Rect, Size, between, distance};
use crate::graph::ResolvedGraph;
use crate::graph::nesting::Nesting;
use crate::layout::sketch::Sketch;
use crate::support::budget::Budget;
use crate::support::error::Error;
use crate::support::memory::{self, Use};

/// A label this near to its end stays. In its row, that of a straight edge is half the usual `levelGap` away.
const NEAR_ENOUGH: f64 = 24.0;
/// Places are tried at these steps along an edge, and no further from its end than this.
const STEP: f64 = 3.0;
const LONGEST_WALK: f64 = 60.0;
/// Another edge keeps further away than the label's own, so that it is clear whose label it is.
const OTHER_EDGE_GAP: f64 = 3.0 * END_LABEL_GAP;
/// Between a label and a box. It is less than `END_LABEL_GAP`, so that the label's own edge keeps it too.
const CLEARANCE: f64 = 1.5;
/// The room for the largest usual arrowhead: along its edge, and to each side.
const ARROW_LENGTH: f64 = 12.0;
const ARROW_HALF_WIDTH: f64 = 5.0;
/// A place with more things around it counts as taken, which bounds the work for each.
const MOST_OBSTACLES: usize = 64;

/// A label that is far from its end.
struct FarLabel {
    edge: usize,
    /// 0 at the source, 1 at the target.
    end: usize,
    rect: Rect,
    end_point: Point,
}

enum LabelObstacle {
    Box(Rect),
    Line {
        edge: usize,
        segment: [Point; 2],
    },
    /// The room that the phases kept for a label, which only that label may reach into.
    Room {
        edge: usize,
        end: usize,
        rect: Rect,
    },
}

pub fn move_to_ends(
    sketch: &mut Sketch,
    graph: &ResolvedGraph,
    nesting: Option<&Nesting>,
    budget: &Budget,
) -> Result<(), Error> {
    if !graph.edges.iter().any(|edge| edge.labels.as_ref().is_some_and(|labels| labels.ends.is_some())) {
        return Ok(());
    }
    let sizes = |edge: usize| graph.edges[edge].label_sizes(graph.direction);
    *sketch = std::mem::take(sketch).with_labels_apart(sizes);
    let far_labels = far_labels(sketch);
    if far_labels.is_empty() {
        return Ok(());
    }
    let extent = sketch.extent(sizes);
    let mut obstacles = obstacles(sketch, graph, nesting, &far_labels)?;
    for label in &far_labels {
        let mut line = sketch.edges[label.edge].route.sampled();
        if label.end == 1 {
            line.reverse();
        }
        let places = places_beside(&line, label.rect.size());
        if budget.spend(line.len() + places.len() * MOST_OBSTACLES).is_err() {
            break;
        }
        let is_better = |place: &Rect| {
            gap_to(place, label.end_point) + STEP < gap_to(&label.rect, label.end_point)
                && place.corners().into_iter().all(|corner| extent.contains(corner))
                && is_free(place, label, &obstacles)
        };
        if let Some(place) = places.into_iter().find(is_better)
            && let Some(end_labels) = &mut sketch.edges[label.edge].end_labels
        {
            end_labels[label.end] = Some(place);
            obstacles.insert(place, LabelObstacle::Box(place));
        }
    }
    Ok(())
}

fn far_labels(sketch: &Sketch) -> Vec<FarLabel> {
    let mut labels = Vec::new();
    for (edge, drawn) in sketch.edges.iter().enumerate() {
        let Some(rects) = &drawn.end_labels else { continue };
        for (end, end_point) in [drawn.route.start(), drawn.route.end()].into_iter().enumerate() {
            if let Some(rect) = rects[end]
                && gap_to(&rect, end_point) > NEAR_ENOUGH
            {
                labels.push(FarLabel { edge, end, rect, end_point });
            }
        }
    }
    labels
}

fn gap_to(rect: &Rect, [x, y]: Point) -> f64 {
    distance([x, y], [x.max(rect.x).min(rect.right()), y.max(rect.y).min(rect.bottom())])
}

/// All that is within reach of `labels`.
fn obstacles(
    sketch: &Sketch,
    graph: &ResolvedGraph,
    nesting: Option<&Nesting>,
    labels: &[FarLabel],
) -> Result<BoxIndex<LabelObstacle>, Error> {
    let reaches = BoxIndex::new(labels.iter().map(|label| {
        let reach = LONGEST_WALK + END_LABEL_GAP + OTHER_EDGE_GAP;
        (Rect::around([label.end_point]).padded(reach + label.rect.width, reach + label.rect.height), ())
    }));
    let mut found = Vec::new();
    let mut add = |rect: Rect, obstacle: LabelObstacle| {
        if reaches.meeting(rect.corners()).next().is_some() {
            found.push((rect, obstacle));
        }
        // An obstacle takes about the memory of two points of an answer.
        memory::claim(Use::Points, 2 * found.len())
    };
    for (node, &rect) in sketch.boxes.iter().enumerate() {
        let is_group = nesting.is_some_and(|nesting| nesting.is_group[node]);
        for taken in taken_by_node(graph, node, rect, is_group) {
            add(taken, LabelObstacle::Box(taken))?;
        }
    }
    for label in &sketch.outer_labels {
        add(label.rect, LabelObstacle::Box(label.rect))?;
    }
    for (edge, drawn) in sketch.edges.iter().enumerate() {
        let line = drawn.route.sampled();
        for pair in line.windows(2) {
            let segment = [pair[0], pair[1]];
            add(Rect::around(segment), LabelObstacle::Line { edge, segment })?;
        }
        let has_source_arrow = graph.edges[edge].sent.extras.source_arrow.is_some();
        let at_source = if has_source_arrow { arrow_box(line.iter()) } else { None };
        let [source_label, label, target_label] = drawn.label_boxes(graph.edges[edge].label_sizes(graph.direction));
        for rect in [at_source, arrow_box(line.iter().rev()), label].into_iter().flatten() {
            add(rect, LabelObstacle::Box(rect))?;
        }
        for (end, rect) in [source_label, target_label].into_iter().enumerate() {
            if let Some(rect) = rect {
                add(rect, LabelObstacle::Room { edge, end, rect })?;
            }
        }
    }
    Ok(BoxIndex::new(found.into_iter()))
}

/// A node takes its box and its margin. A group takes only its frame, in which a caller may draw labels and ports.
fn taken_by_node(graph: &ResolvedGraph, node: usize, rect: Rect, is_group: bool) -> Vec<Rect> {
    let framing = graph.nodes[node].sent.map(|sent| &*sent.extras.framing);
    // Insets are in the picture's frame.
    let rect = rect.mapped(|point| graph.direction.turn(point));
    let outer = framing.map_or(rect, |framing| framing.margin.around(rect));
    let mut taken = vec![outer];
    if is_group {
        let inner = framing.and_then(|framing| framing.padding).unwrap_or_default().within(rect);
        taken = vec![
            Rect::around([[outer.x, outer.y], [outer.right(), inner.y]]),
            Rect::around([[inner.right(), outer.y], [outer.right(), outer.bottom()]]),
            Rect::around([[outer.x, inner.bottom()], [outer.right(), outer.bottom()]]),
            Rect::around([[outer.x, outer.y], [inner.x, outer.bottom()]]),
        ];
    }
    taken.iter().map(|rect| rect.mapped(|point| graph.direction.unturn(point))).collect()
}

/// The room for an arrowhead at the first of a line's points.
fn arrow_box<'a>(mut line: impl Iterator<Item = &'a Point>) -> Option<Rect> {
    let tip = *line.next()?;
    let behind = *line.find(|&&point| distance(point, tip) >= 1.0)?;
    let base = between(tip, behind, (ARROW_LENGTH - ARROW_HALF_WIDTH) / distance(tip, behind));
    Some(Rect::around([tip, base]).padded(ARROW_HALF_WIDTH, ARROW_HALF_WIDTH))
}

/// Places for a label on either side of a line, from the line's start on.
fn places_beside(line: &[Point], size: Size) -> Vec<Rect> {
    let mut places = Vec::new();
    let (mut walked, mut next_stop) = (0.0, 0.0);
    for pair in line.windows(2).filter(|pair| pair[0] != pair[1]) {
        let length = distance(pair[0], pair[1]);
        // At a right angle to the line, and as far as it takes for the label's nearest corner to clear it.
        let normal = [(pair[1][1] - pair[0][1]) / length, (pair[0][0] - pair[1][0]) / length];
        let reach = END_LABEL_GAP + (normal[0].abs() * size.width + normal[1].abs() * size.height) / 2.0;
        // Beside a steep slant, a label would touch the line only with a corner, and seem to belong to none.
        let reach = reach.min(END_LABEL_GAP + size.width.max(size.height) / 2.0);
        while next_stop <= (walked + length).min(LONGEST_WALK) {
            let [x, y] = between(pair[0], pair[1], (next_stop - walked) / length);
            // The right side comes first, where the labels that stay are too.
            let rightwards = if normal[0] < 0.0 { -reach } else { reach };
            for offset in [rightwards, -rightwards] {
                places.push(Rect::centred([x + offset * normal[0], y + offset * normal[1]], size));
            }
            next_stop += STEP;
        }
        walked += length;
    }
    places
}

fn is_free(place: &Rect, label: &FarLabel, obstacles: &BoxIndex<LabelObstacle>) -> bool {
    let near = place.padded(CLEARANCE, CLEARANCE);
    let wide = place.padded(OTHER_EDGE_GAP, OTHER_EDGE_GAP);
    for (count, obstacle) in obstacles.meeting(wide.corners()).enumerate() {
        let is_in_the_way = match *obstacle {
            LabelObstacle::Box(rect) => rect.overlaps(&near),
            LabelObstacle::Line { edge, segment } => cuts(segment, if edge == label.edge { &near } else { &wide }),
            LabelObstacle::Room { edge, end, rect } => (edge != label.edge || end != label.end) && rect.overlaps(&near),
        };
        if is_in_the_way || count == MOST_OBSTACLES {
            return false;
        }
    }
    true
}
