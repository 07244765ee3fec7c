//! From a network to a sketch with its nodes, edges and labels.

use super::model::{Hold, Network, NetworkSettings};
use super::{arrange, settle, straight_edges};
use crate::geometry::spatial::BoxIndex;
use crate::geometry::{Point, Rect};
use crate::graph::{Attachments, ResolvedGraph, ResolvedPorts};
use crate::layout::group_box;
use crate::layout::loops::Loops;
use crate::layout::route::{self, PlacedBoxes, RoutedSketch};
use crate::layout::sketch::{Sketch, SketchedLabel};
use crate::model::options::{EdgeStyle, Merge, RouteOptions};
use crate::model::warning::WarningCode;
use crate::support::budget::Budget;
use crate::support::error::Error;

/// When edges are routed, placing the nodes gets this share of the time.
const PLACING_SHARE: f64 = 0.5;
/// A drawing in which some labels have no free place is tried this many times as large.
const ENLARGEMENTS: [f64; 4] = [1.15, 1.3, 1.5, 1.75];
/// To be worth its area, each step must free this share of the labels that had no place.
const LEAST_GAIN: f64 = 0.15;
/// The steps that it takes to place the labels of one edge, and the most edges for which that is tried several times.
const WORK_PER_EDGE: usize = 2000;
const MOST_EDGES_TO_ENLARGE: usize = 500;
/// Of a heap of pinned nodes, this many tell all that there is to know.
const LOOKED_AT: usize = 64;

/// Places the nodes, and joins them by straight edges.
pub fn straight(
    graph: &mut ResolvedGraph,
    network: &Network,
    loops: &Loops,
    settings: NetworkSettings,
    budget: &Budget,
) -> Result<Sketch, Error> {
    let centres = arrange::arrange(network, settings, budget)?;
    let ports = ResolvedPorts::none(graph);
    let attachments = Attachments::new(graph, ports, Merge::Never, |_| false)?;
    let drawing = StraightDrawing { graph, network, attachments: &attachments, loops };
    let LabelledSketch { sketch, crowded } = drawing.sketch(&centres, &settings, budget)?;
    let fault = "has no free place for a label";
    take_group_sizes(graph, &sketch.boxes);
    route::warn_of_edges(graph, WarningCode::LabelsOverlap, &crowded, fault, "send a larger `edgeLength`");
    Ok(sketch)
}

/// Places the nodes, and has `route` draw the edges round them.
pub fn routed(
    graph: &mut ResolvedGraph,
    network: &Network,
    settings: NetworkSettings,
    edge_style: EdgeStyle,
    budget: &Budget,
) -> Result<Sketch, Error> {
    let centres = budget.sharing(PLACING_SHARE, |budget| arrange::arrange(network, settings, budget))?;
    let boxes = boxes(graph, network, &centres);
    take_group_sizes(graph, &boxes.of_nodes);
    let options = RouteOptions { edge_style, ..RouteOptions::default() };
    let RoutedSketch { sketch, .. } = route::between_boxes(graph, boxes, &options, budget)?;
    Ok(sketch)
}

fn take_group_sizes(graph: &mut ResolvedGraph, boxes: &[Rect]) {
    for &group in graph.nesting().iter().flat_map(|nesting| &nesting.groups) {
        graph.nodes[group].size = boxes[group].size();
    }
}

/// The boxes of nodes and groups, and the groups' titles.
fn boxes(graph: &ResolvedGraph, network: &Network, centres: &[Point]) -> PlacedBoxes {
    let mut boxes = PlacedBoxes { of_nodes: network.rooms(centres), titles: Vec::new() };
    for (index, node) in network.nodes.iter().enumerate() {
        if !node.is_group {
            let corner = Rect::centred(centres[index], node.size).rounded();
            boxes.of_nodes[index] = Rect::new(corner.x, corner.y, node.size.width, node.size.height);
        }
        if graph.is_group(index)
            && let Some(title) = graph.nodes[index].outer_label_size()
        {
            boxes.titles.push(SketchedLabel { node: index, rect: group_box::title_of(&boxes.of_nodes[index], title) });
        }
    }
    boxes
}

/// What a drawing with straight edges is made from.
struct StraightDrawing<'a> {
    graph: &'a ResolvedGraph<'a>,
    network: &'a Network,
    attachments: &'a Attachments,
    loops: &'a Loops,
}

struct LabelledSketch {
    sketch: Sketch,
    /// The edges with a label that found no free place.
    crowded: Vec<usize>,
}

impl StraightDrawing<'_> {
    /// Where the size of the drawing is the layout's to choose, it grows if that makes room for labels.
    fn sketch(&self, centres: &[Point], settings: &NetworkSettings, budget: &Budget) -> Result<LabelledSketch, Error> {
        let mut best = self.sketch_at(centres)?;
        let is_free = self.network.nodes.iter().all(|node| node.hold == Hold::Free);
        let may_grow = is_free && settings.edge_length.is_none() && settings.canvas.is_none();
        if !may_grow || self.graph.edges.len() > MOST_EDGES_TO_ENLARGE {
            return Ok(best);
        }
        let mut steps_since_best = 0.0;
        for factor in ENLARGEMENTS {
            if best.crowded.is_empty() || budget.spend(WORK_PER_EDGE * self.graph.edges.len()).is_err() {
                break;
            }
            let mut enlarged: Vec<Point> = centres.iter().map(|centre| centre.map(|at| at * factor)).collect();
            settle::settle(self.network, &mut enlarged, settings.node_gap);
            let tried = self.sketch_at(&enlarged)?;
            steps_since_best += 1.0;
            if tried.crowded.len() as f64 <= best.crowded.len() as f64 * (1.0 - LEAST_GAIN * steps_since_best) {
                best = tried;
                steps_since_best = 0.0;
            }
        }
        Ok(best)
    }

    fn sketch_at(&self, centres: &[Point]) -> Result<LabelledSketch, Error> {
        let boxes = boxes(self.graph, self.network, centres);
        let edges = straight_edges::draw(self.graph, self.attachments, self.loops, &boxes.of_nodes);
        let mut sketch =
            Sketch { boxes: boxes.of_nodes.clone(), edges, outer_labels: boxes.titles.clone(), ports: Vec::new() };
        let crowded = route::place_labels(self.graph, self.attachments, &boxes, &mut sketch)?;
        Ok(LabelledSketch { sketch, crowded })
    }
}

/// Warns of the first two nodes or groups that pins hold on top of each other.
pub fn warn_of_overlap(graph: &mut ResolvedGraph, network: &Network, boxes: &[Rect]) {
    if network.nodes.iter().all(|node| node.hold != Hold::Pinned) {
        return;
    }
    let index = BoxIndex::new(boxes.iter().copied().zip(0_usize..));
    for (node, rect) in boxes.iter().enumerate().filter(|&(node, _)| network.nodes[node].hold == Hold::Pinned) {
        // Whatever else overlaps is within two such siblings.
        let is_overlapping_sibling = |&other: &usize| {
            other != node && network.nodes[other].parent == network.nodes[node].parent && boxes[other].overlaps(rect)
        };
        if let Some(other) = index.meeting(rect.corners()).copied().take(LOOKED_AT).filter(is_overlapping_sibling).min()
        {
            let message = format!(
                "{} and {} overlap because of pinned nodes; move those apart",
                graph.name(node),
                graph.name(other)
            );
            let field = if network.nodes[node].is_group { "" } else { "/pinned" };
            graph.warn_at(format!("{}{field}", graph.nodes[node].sent_at), WarningCode::BoxesOverlap, message);
            return;
        }
    }
}
