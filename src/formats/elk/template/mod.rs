//! An ELK request: its ports, labels and options, and where in its text the coordinates go. Its reader notes all that,
//! and its answer's writer uses it.

pub mod ignored;
pub mod labels;
pub mod object;
pub mod ports;
pub mod settings;
pub mod sizes;

use ignored::Ignored;
use labels::ElkLabel;
use object::SentObject;
use ports::ElkPort;
use settings::{EdgeLabelPlace, ElkSettings, NodeScope};

use crate::geometry::{Point, Size};
use crate::model::extras::Extras;
use crate::model::id::Id;

/// The number of the root among a template's nodes. It is its own parent.
pub const ROOT: usize = 0;

#[derive(Default)]
pub struct ElkNode {
    pub id: Option<Id>,
    pub parent: usize,
    pub is_group: bool,
    /// Its place among the graph's nodes. The root has none, and nor has a group that is not drawn.
    pub place: Option<usize>,
    /// As sent, with 0 for what was not.
    pub position: Point,
    pub size: Size,
    /// Its algorithm is `fixed`, and the answer honours that: its children stay where they were sent.
    pub keeps_children: bool,
    pub object: SentObject,
    pub settings: Extras<ElkSettings>,
    pub labels: Vec<ElkLabel>,
    pub ports: Vec<ElkPort>,
}

#[derive(Clone, Copy)]
pub struct PortRef {
    pub node: usize,
    /// Its place among the node's ports.
    pub port: usize,
}

pub struct ElkEdgeEnd {
    /// Once the edge is linked, this is a node's id, even if the request named a port.
    pub node: Id,
    pub port: Option<PortRef>,
}

pub struct ElkEdge {
    pub source: ElkEdgeEnd,
    pub target: ElkEdgeEnd,
    /// The node in whose `edges` it stands.
    pub holder: usize,
    /// The innermost node that it runs within.
    pub container: usize,
    pub object: SentObject,
    pub settings: Extras<ElkSettings>,
    pub labels: Vec<ElkLabel>,
}

/// Nodes are in preorder, from the root.
#[derive(Default)]
pub struct Template {
    pub nodes: Vec<ElkNode>,
    pub edges: Vec<ElkEdge>,
    /// Whether the layout knows groups and ports.
    pub has_structure: bool,
    /// Whether the nodes stay where the request has them.
    pub keeps_positions: bool,
    pub ignored: Ignored,
}

impl Template {
    pub fn scope(&self, number: usize) -> NodeScope<'_> {
        let node = &self.nodes[number];
        NodeScope { node: &node.settings, parent: &self.nodes[node.parent].settings }
    }
}

impl ElkEdge {
    pub fn labels_at(&self, place: EdgeLabelPlace) -> Vec<&ElkLabel> {
        let usual = self.settings.edge_label_place.unwrap_or(EdgeLabelPlace::Center);
        self.labels.iter().filter(|label| label.settings.edge_label_place.unwrap_or(usual) == place).collect()
    }
}

impl ElkNode {
    /// Makes the positions of its ports and labels count from their owners. They were sent in coordinates in which the
    /// node's corner is at `corner`.
    pub fn make_positions_relative(&mut self, corner: Point) {
        let relative = |position: Option<Point>, [left, top]: Point| position.map(|[x, y]| [x - left, y - top]);
        for label in &mut self.labels {
            label.position = relative(label.position, corner);
        }
        for port in &mut self.ports {
            for label in &mut port.labels {
                label.position = relative(label.position, port.position.unwrap_or(corner));
            }
            port.position = relative(port.position, corner);
        }
    }
}
