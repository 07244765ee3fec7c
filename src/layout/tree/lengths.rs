//! Branch lengths: how far each node is from its root, and the scale at which that is drawn.

use super::cell_forest::CellForest;
use super::junction_labels::branch_for;
use super::sizes::CellSizes;
use crate::geometry::Size;
use crate::graph::ResolvedGraph;
use crate::model::look::is_edge_length;
use crate::model::warning::WarningCode;
use crate::support::error::and_more;
use crate::support::limits::MAGNITUDE;
use crate::support::lists::NONE;

/// Without a canvas, the longest path is this long times the root of the number of tips. So a small tree is wider than
/// high, and a large one fits the width of a page or screen.
const DEPTH_PER_ROOT_OF_TIPS: f64 = 90.0;
const LEAST_USUAL_DEPTH: f64 = 300.0;
const MOST_USUAL_DEPTH: f64 = 1400.0;
/// On a canvas too small even for the names, the branches still get this much.
const LEAST_DEPTH: f64 = 80.0;
/// To keep a short branch below a box to scale, the drawing may be this many times as deep as it would be otherwise.
const MOST_STRETCH: f64 = 4.0;
/// The same, so that the labels of junctions fit on their branches. They have other places too.
const MOST_STRETCH_FOR_LABELS: f64 = 1.6;
/// Any less would make the scale overflow.
const LEAST_TOTAL: f64 = 1e-200;

pub struct BranchLengths {
    /// For each cell, the sum of the lengths from its root.
    distances: Vec<f64>,
    /// The longest distance on the near side, plus that on the far side.
    pub total: f64,
    /// Units of the drawing for a length of 1.
    pub scale: f64,
}

impl BranchLengths {
    /// `None` if there are no lengths to draw. The scale is yet to be chosen.
    pub fn new(graph: &mut ResolvedGraph, plan: &CellForest) -> Option<Self> {
        let first = (0..graph.edges.len()).find(|&edge| length_of(graph, edge).is_some())?;
        let mut distances = vec![0.0; plan.count() + 1];
        let mut longest = [0.0_f64; 2];
        let mut lacking = Vec::new();
        let mut of_staff = None;
        for cell in 0..plan.count() {
            let edge = plan.edges[cell];
            distances[cell] = distances[plan.forest.parent[cell]];
            if edge == NONE {
                continue;
            }
            match (length_of(graph, edge), plan.roles[cell].is_staff) {
                (Some(length), false) => distances[cell] += length,
                (None, false) => lacking.push(edge),
                (Some(_), true) => of_staff = of_staff.or(Some(edge)),
                (None, true) => {}
            }
            longest[plan.side(cell)] = distances[cell].max(longest[plan.side(cell)]);
        }

        if let Some(edge) = of_staff {
            let message = "an assistant and its staff are not drawn to scale, so their `length` has no effect";
            graph.warn_at(graph.edge_pointer(edge) + "/length", WarningCode::ConstraintsIgnored, message);
        }
        let total = longest[0] + longest[1];
        if total < LEAST_TOTAL {
            if of_staff.is_none() {
                let message = "no branch has a `length` above 0, so the tree is not drawn to scale";
                graph.warn_at(graph.edge_pointer(first) + "/length", WarningCode::ConstraintsIgnored, message);
            }
            return None;
        }
        if let Some(&edge) = lacking.first() {
            let others = and_more(lacking.len());
            let message = format!("{}{others} has no length, which was taken as 0; give it one", graph.edge_name(edge));
            graph.warn_at(graph.edge_pointer(edge), WarningCode::InputGuessed, message);
        }
        Some(Self { distances, total, scale: 1.0 })
    }

    /// Where a node's top belongs.
    pub fn depth(&self, cell: usize) -> i64 {
        (self.scale * self.distances[cell]).round() as i64
    }

    /// How deep the branches should reach without a canvas.
    pub fn usual_depth(&self, graph: &ResolvedGraph, plan: &CellForest) -> f64 {
        let tips = (0..plan.count()).filter(|&cell| plan.is_tip(cell)).count() as f64;
        let unzoomed = (DEPTH_PER_ROOT_OF_TIPS * tips.sqrt()).clamp(LEAST_USUAL_DEPTH, MOST_USUAL_DEPTH);
        let usual = graph.appearance.zoom() * unzoomed;
        let mut deepest = usual;
        for cell in (0..plan.count()).filter(|&cell| plan.is_junction(cell)) {
            let length = self.distances[cell] - self.distances[plan.forest.parent[cell]];
            if length > 0.0 {
                deepest = deepest.max(branch_for(graph, plan.nodes[cell]) as f64 * self.total / length);
            }
        }
        deepest.min(MOST_STRETCH_FOR_LABELS * usual).ceil()
    }

    /// `least_depths` has the top of each cell if all were as near their parents as they can be.
    pub fn choose_scale(&mut self, plan: &CellForest, wished_depth: f64, least_depths: &[i64]) {
        let least_depth = least_depths.iter().copied().max().unwrap_or(0) as f64;
        let most = MOST_STRETCH * wished_depth.max(least_depth) / self.total;
        self.scale = wished_depth / self.total;
        // For a stem, that of the node from which it hangs.
        let mut parent_depths = vec![0; plan.count() + 1];
        for cell in (0..plan.count()).filter(|&cell| !plan.roles[cell].is_staff) {
            let parent = plan.forest.parent[cell];
            parent_depths[cell] = if plan.forest.is_stem(cell) { parent_depths[parent] } else { least_depths[cell] };
            let length = self.distances[cell] - self.distances[parent];
            if length > 0.0 {
                let needed = (least_depths[cell] - parent_depths[parent]) as f64 / length;
                if needed <= most {
                    self.scale = self.scale.max(needed);
                }
            }
        }
    }
}

/// The tips decide the zoom on a canvas. This is how deep the branches can reach at that zoom.
pub fn depth_on(canvas: Size, graph: &ResolvedGraph, plan: &CellForest, sizes: &CellSizes, gap: i64) -> f64 {
    let mut breadths = [0; 2];
    let mut tallest = [0; 2];
    for cell in (0..plan.count()).filter(|&cell| plan.is_tip(cell)) {
        let side = plan.side(cell);
        breadths[side] += sizes.widths[cell] + gap;
        tallest[side] = sizes.heights[cell].max(tallest[side]);
    }
    // The label of a root stands before it.
    let roots = plan.roots_and_copies().0.iter().filter(|&&root| plan.is_junction(root));
    let root_label = roots.map(|&root| branch_for(graph, plan.nodes[root])).max().unwrap_or(0);
    let shrinking = (breadths[0].max(breadths[1]) as f64 / canvas.width).max(1.0);
    let depth = canvas.height * shrinking - (tallest[0] + tallest[1] + root_label) as f64;
    depth.floor().clamp(LEAST_DEPTH, MAGNITUDE)
}

/// A value that a Rust caller has set has not been checked yet.
fn length_of(graph: &ResolvedGraph, edge: usize) -> Option<f64> {
    graph.edges[edge].sent.extras.length.filter(is_edge_length)
}
