//! The names of clades and their support values, which are the outer labels of junctions.
//!
//! They take no room in the packing, which would space the tips unevenly. Each goes to the first of a few places round
//! its junction that is clear, or else to the one that fewest lines cross. One that would cover text everywhere is left out.

use super::cell_forest::CellForest;
use crate::geometry::direction::Direction;
use crate::geometry::spatial::{BoxIndex, cuts};
use crate::geometry::{Point, Rect, Size};
use crate::graph::ResolvedGraph;
use crate::layout::sketch::{Sketch, SketchedLabel};
use crate::model::warning::WarningCode;
use crate::support::error::{Error, and_more};
use crate::support::memory::{self, Use};

/// What a label's box has around its letters, over both sides, at the usual font size. Branches are too close for that.
const SPARE: Size = Size::new(6.0, 4.0);
/// Between a label and the lines at its junction.
const CLEARANCE: f64 = 1.5;
/// A line along a label strikes it through, while one across it hides a letter at most.
const COST_OF_STRIKING: usize = 4;
/// A place that is near this many lines or texts is taken to be bad, so that a large fork takes no quadratic time.
const MOST_LOOKED_AT: usize = 24;

/// A label's place: -1, 0 or 1 for before the junction, level with it, or after it.
#[derive(Clone, Copy)]
struct Quadrant {
    across: f64,
    along: f64,
}

/// Best first: above the branch that ends at the junction, within the fork, below the branch, and beside the fork.
const QUADRANTS: [Quadrant; 5] = [
    Quadrant { across: -1.0, along: -1.0 },
    Quadrant { across: 0.0, along: 1.0 },
    Quadrant { across: 1.0, along: -1.0 },
    Quadrant { across: -1.0, along: 1.0 },
    Quadrant { across: 1.0, along: 1.0 },
];
/// A root has no branch there.
const BEFORE_ROOT: Quadrant = Quadrant { across: 0.0, along: -1.0 };

/// Makes the boxes of these labels as small as their text.
pub fn trim(graph: &mut ResolvedGraph, plan: &CellForest) {
    let zoom = graph.appearance.zoom();
    for cell in labelled_junctions(graph, plan) {
        if let Some(label) = &mut graph.nodes[plan.nodes[cell]].details.outer_label_box {
            label.width = (label.width - zoom * SPARE.width).ceil().max(1.0);
            label.height = (label.height - zoom * SPARE.height).ceil().max(1.0);
        }
    }
}

/// How long a branch must be for the label of its junction to stand on it.
pub fn branch_for(graph: &ResolvedGraph, node: usize) -> i64 {
    graph.turned_outer_label(&graph.nodes[node]).map_or(0, |label| (label.height + 4.0 * CLEARANCE).ceil() as i64)
}

fn labelled_junctions(graph: &ResolvedGraph, plan: &CellForest) -> Vec<usize> {
    let is_labelled = |cell: usize| graph.nodes[plan.nodes[cell]].outer_label_size().is_some();
    (0..plan.count()).filter(|&cell| plan.is_junction(cell) && plan.holds_its_node(cell) && is_labelled(cell)).collect()
}

pub fn place(graph: &mut ResolvedGraph, plan: &CellForest, sketch: &mut Sketch) -> Result<(), Error> {
    let junctions = labelled_junctions(graph, plan);
    if junctions.is_empty() {
        return Ok(());
    }
    let mut is_moved = vec![false; graph.nodes.len()];
    for &cell in &junctions {
        is_moved[plan.nodes[cell]] = true;
    }
    sketch.outer_labels.retain(|label| !is_moved[label.node]);
    let mut taken = LabelObstacles::of(graph, sketch)?;

    let mut crossed = Vec::new();
    let mut left_out = Vec::new();
    for cell in junctions {
        let node = plan.nodes[cell];
        let size = graph.turned_outer_label(&graph.nodes[node]).unwrap_or_default();
        let [x, y] = sketch.boxes[node].centre();
        let onwards = if plan.is_mirrored(cell) { -1.0 } else { 1.0 };
        let mut best = None;
        let mut least_cost = usize::MAX;
        for quadrant in plan.is_root(cell).then_some(BEFORE_ROOT).into_iter().chain(QUADRANTS) {
            let across = quadrant.across * (size.width / 2.0 + CLEARANCE);
            let along = quadrant.along * onwards * (size.height / 2.0 + CLEARANCE);
            let rect = Rect::centred([x + across, y + along], size);
            if let Some(cost) = taken.cost_of(&rect).filter(|&cost| cost < least_cost) {
                best = Some(rect);
                least_cost = cost;
            }
            if least_cost == 0 {
                break;
            }
        }
        let Some(rect) = best else {
            graph.nodes[node].details.outer_label_box = None;
            left_out.push(node);
            continue;
        };
        if least_cost > 0 {
            crossed.push(node);
        }
        taken.texts.insert(rect, rect);
        sketch.outer_labels.push(SketchedLabel { node, rect });
    }
    warn(graph, &crossed, "is crossed by a branch");
    warn(graph, &left_out, "would cover other text, and is not drawn");
    Ok(())
}

fn warn(graph: &mut ResolvedGraph, nodes: &[usize], flaw: &str) {
    let Some(&node) = nodes.first() else { return };
    let message = format!(
        "the label of {}{} {flaw}; raise `nodeGap`, or lengthen the branches with a larger `canvas`",
        graph.name(node),
        and_more(nodes.len())
    );
    graph.warn_at(graph.nodes[node].sent_at.to_string(), WarningCode::LabelsOverlap, message);
}

/// What a label should keep clear of.
struct LabelObstacles {
    texts: BoxIndex<Rect>,
    lines: BoxIndex<[Point; 2]>,
    direction: Direction,
}

impl LabelObstacles {
    fn of(graph: &ResolvedGraph, sketch: &Sketch) -> Result<Self, Error> {
        let mut texts: Vec<Rect> = sketch.boxes.iter().copied().filter(|rect| rect.width > 0.0).collect();
        texts.extend(sketch.outer_labels.iter().map(|label| label.rect));
        let mut lines = Vec::new();
        for (edge, sketched) in graph.edges.iter().zip(&sketch.edges) {
            texts.extend(sketched.label_boxes(edge.label_sizes(graph.direction)).into_iter().flatten());
            lines.extend(sketched.route.sampled().windows(2).map(|pair| [pair[0], pair[1]]));
            // An entry of the index takes about as much as a level that an edge passes.
            memory::claim(Use::Passes, texts.len() + lines.len())?;
        }
        Ok(Self {
            texts: BoxIndex::new(texts.into_iter().map(|rect| (rect, rect))),
            lines: BoxIndex::new(lines.into_iter().map(|line| (Rect::around(line), line))),
            direction: graph.direction,
        })
    }

    /// 0 if the place is clear, and `None` if it has text.
    fn cost_of(&self, rect: &Rect) -> Option<usize> {
        for (count, text) in (1..).zip(self.texts.meeting(rect.corners())) {
            if text.overlaps(rect) || count == MOST_LOOKED_AT {
                return None;
            }
        }
        let mut cost = 0;
        for (count, &line) in (1..=MOST_LOOKED_AT).zip(self.lines.meeting(rect.corners())) {
            if cuts(line, rect) || count == MOST_LOOKED_AT {
                let [from, to] = line.map(|point| self.direction.turn(point));
                cost += if from[1] == to[1] { COST_OF_STRIKING } else { 1 };
            }
        }
        Some(cost)
    }
}
