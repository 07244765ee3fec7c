//! Makes the flow's graph from the resolved one, in the picture's frame. What cannot be honoured becomes a warning.

mod main_path;
mod wanted_levels;

use main_path::MainPath;

use super::graph::{EdgeConstraints, FlowEdge, FlowGraph, FlowNode};
use crate::geometry::direction::Direction;
use crate::geometry::outline::Outline;
use crate::geometry::shape::Shape;
use crate::graph::unused::{self, Feature};
use crate::graph::{AttachedEdge, Attachments, ResolvedEdge, ResolvedGraph, ResolvedNode, ResolvedPorts, lanes};
use crate::model::extras::Extras;
use crate::model::options::FlowOptions;
use crate::support::error::Error;

/// A heavier edge counts as this heavy, so that costs stay far from overflow.
const HEAVIEST: f64 = 1000.0;

pub struct FlowInput {
    pub graph: FlowGraph,
    /// The groups that are swimlanes.
    pub lanes: Vec<usize>,
}

/// `honoured` are the fields that the chosen method can use. Warnings come in the order of these steps.
pub fn read(resolved: &mut ResolvedGraph, options: &FlowOptions, honoured: &[Feature]) -> Result<FlowInput, Error> {
    resolved.check_lengths_and_weights()?;
    let main_path = MainPath::find(resolved, &options.main_path)?;
    let levels = wanted_levels::from_options(resolved, options)?;
    let ports = ResolvedPorts::new(resolved)?;
    let lanes = lanes::find(&options.lanes, resolved)?;
    unused::warn(resolved, honoured);
    let may_grow: Vec<[bool; 2]> = resolved.nodes.iter().map(may_grow).collect();
    let attachments = Attachments::new(resolved, ports, options.merge, |node| may_grow[node] == [true; 2])?;
    let levels = wanted_levels::completed(levels, resolved, &attachments.edges, &lanes);

    let mut nodes = Vec::with_capacity(resolved.nodes.len());
    for (index, (node, ports)) in resolved.nodes.iter().zip(attachments.ports).enumerate() {
        nodes.push(FlowNode {
            size: node.size,
            outline: Outline::new(node.shape, Direction::Down),
            outer_label: node.outer_label_size(),
            ports,
            level: levels[index],
            may_grow: may_grow[index],
            framing: node.extras().map(|extras| extras.framing.clone()).unwrap_or_default(),
            ..FlowNode::default()
        });
    }
    let mut edges = Vec::with_capacity(resolved.edges.len());
    for (index, (edge, attached)) in resolved.edges.iter().zip(&attachments.edges).enumerate() {
        edges.push(FlowEdge {
            source: attached.source.node,
            target: attached.target.node,
            order: edge.sent.order.or(options.keep_order.then_some(index as i64)),
            main: main_path.has_edge(index),
            looks: [attached.source.look, attached.target.look],
            previous: None,
            constraints: constraints(edge, attached),
        });
    }
    Ok(FlowInput { graph: FlowGraph { nodes, edges, main_path: main_path.nodes, ..FlowGraph::default() }, lanes })
}

fn constraints(edge: &ResolvedEdge, attached: &AttachedEdge) -> Extras<EdgeConstraints> {
    if edge.labels.is_none() && !edge.sent.extras.is_set() {
        return Extras::default();
    }
    let constraints = EdgeConstraints {
        labels: edge.label_sizes(Direction::Down),
        ports: [attached.source.port, attached.target.port],
        min_length: edge.min_length() as usize,
        weight: edge.weight().min(HEAVIEST),
        is_constraint: edge.is_constraint(),
    };
    let ends_at_group = attached.source.node != edge.source || attached.target.node != edge.target;
    if ends_at_group { constraints.into() } else { Extras::unless_empty(constraints) }
}

/// Whether a node's width and its height may be raised to hold its edges, which only measured ones may.
fn may_grow(node: &ResolvedNode) -> [bool; 2] {
    let Some(sent) = node.sent else { return [true; 2] };
    if has_fixed_proportions(node) {
        return [false; 2];
    }
    if Outline::new(node.shape, Direction::Down).is_round() {
        [sent.width.is_none() && sent.height.is_none(); 2]
    } else {
        [sent.width.is_none(), sent.height.is_none()]
    }
}

/// Cells, ports at given points and symbols have their places at the size that they were set for. A regular node must
/// stay regular, and a group gets its size from its members.
fn has_fixed_proportions(node: &ResolvedNode) -> bool {
    let is_symbol = node.shape.size_without_text().is_some() && node.shape != Shape::Bar;
    let Some(extras) = node.extras() else { return is_symbol };
    is_symbol
        || extras.is_group
        || extras.is_regular
        || !node.details.cells.is_empty()
        || node.sent_ports().iter().any(|port| port.x.is_some())
}
