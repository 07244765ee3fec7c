//! What the phases make of a graph.

use super::graph::FlowNode;
use crate::geometry::axes::LeftOrRight;
use crate::geometry::{Point, Rect, Size};
use crate::layout::sketch::{Sketch, SketchedEdge, SketchedLabel, SketchedPort, beside};

/// The drawing of one component, or of several once they are packed.
#[derive(Default, Clone)]
pub struct ComponentDrawing {
    pub sketch: Sketch,
    /// Holds all of the sketch.
    pub extent: Rect,
    /// The heights at which it may be cut to be folded: the bottom of each row above a level of nodes. No curve goes
    /// across one.
    pub seams: Vec<f64>,
    pub folds_main_path: bool,
    /// Constraints about levels have made it flat or turned it back.
    pub bends_main_path: bool,
    /// With ports: the x that each edge heads for from its source and from its target.
    pub headings: Vec<[f64; 2]>,
    /// The x of each column's walls, from the left.
    pub column_walls: Vec<f64>,
    pub dummy_count: usize,
    pub crossings: u64,
    /// Edges whose `order` was not kept.
    pub overruled: Vec<usize>,
}

/// A component's drawing with no regard to the canvas, and the one that fits it, if that is another.
pub struct Alternatives {
    pub plain: ComponentDrawing,
    pub fitted: Option<ComponentDrawing>,
}

impl Alternatives {
    pub fn best_fitting(&self) -> &ComponentDrawing {
        self.fitted.as_ref().unwrap_or(&self.plain)
    }
}

impl ComponentDrawing {
    /// A node without edges or ports. Unless a centre is given, its corner is at the origin.
    pub fn of_node(node: &FlowNode, centre: Option<Point>) -> Self {
        let rect = match centre {
            Some(centre) => Rect::centred(centre, node.size),
            None => Rect::new(0.0, 0.0, node.size.width, node.size.height),
        };
        let mut sketch = Sketch { boxes: vec![rect], ..Sketch::default() };
        if let Some(label) = node.outer_label {
            sketch.outer_labels.push(SketchedLabel { node: 0, rect: beside(&rect, LeftOrRight::Right, label) });
        }
        Self { extent: sketch.extent(|_| [None; 3]), sketch, ..Self::default() }
    }

    pub fn zoom_on(&self, canvas: Size) -> f64 {
        self.extent.size().zoom_to_fit(canvas)
    }

    /// The last step of the curved style.
    pub fn round_corners(&mut self) {
        /// Larger is softer, but cuts further into the room beside a corner.
        const RADIUS: f64 = 16.0;
        for edge in &mut self.sketch.edges {
            edge.route = edge.route.with_round_corners(|_| RADIUS);
        }
    }
}

/// Makes one drawing of those of a graph's parts: of its components, or of the insides of its groups.
pub struct DrawingJoiner {
    pub whole: ComponentDrawing,
    bundle_count: usize,
}

impl DrawingJoiner {
    pub fn new(node_count: usize, edge_count: usize) -> Self {
        let sketch = Sketch {
            boxes: vec![Rect::default(); node_count],
            edges: vec![SketchedEdge::default(); edge_count],
            ..Sketch::default()
        };
        Self { whole: ComponentDrawing { sketch, ..ComponentDrawing::default() }, bundle_count: 0 }
    }

    /// Adds a part that has been moved to its place. `nodes` and `edges` are their numbers in the whole graph. The
    /// part's edges are returned for the caller to enter, since they may be only pieces.
    pub fn add(&mut self, part: ComponentDrawing, nodes: &[usize], edges: &[usize]) -> Vec<SketchedEdge> {
        let whole = &mut self.whole;
        for (&node, rect) in nodes.iter().zip(part.sketch.boxes) {
            whole.sketch.boxes[node] = rect;
        }
        for label in part.sketch.outer_labels {
            whole.sketch.outer_labels.push(SketchedLabel { node: nodes[label.node], ..label });
        }
        for port in part.sketch.ports {
            whole.sketch.ports.push(SketchedPort { node: nodes[port.node], ..port });
        }
        for edge in part.overruled {
            whole.overruled.push(edges[edge]);
        }
        whole.crossings += part.crossings;
        whole.dummy_count += part.dummy_count;
        whole.folds_main_path |= part.folds_main_path;
        whole.bends_main_path |= part.bends_main_path;

        let first_bundle = self.bundle_count;
        let mut drawn_edges = part.sketch.edges;
        for edge in &mut drawn_edges {
            if let Some(bundle) = &mut edge.bundle {
                bundle.number += first_bundle;
                self.bundle_count = self.bundle_count.max(bundle.number + 1);
            }
        }
        drawn_edges
    }
}
