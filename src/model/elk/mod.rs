//! An ELK request: its ports, labels and options, and where in its text the coordinates go. Its reader notes all that,
//! and its answer's writer uses it.

pub mod labels;
pub mod object;
pub mod ports;
pub mod settings;

use labels::Label;
use object::Object;
use ports::ElkPort;
use settings::Settings;

use super::extras::Extras;
use super::geometry::Point;
use super::id::Id;

#[derive(Default)]
pub struct ElkNode {
    pub id: Option<Id>,
    pub parent: usize,
    pub is_group: bool,
    /// Its place among the graph's nodes. The root has none, and nor has a group that is not drawn.
    pub place: Option<usize>,
    pub object: Object,
    pub settings: Extras<Settings>,
    pub labels: Vec<Label>,
    pub ports: Vec<ElkPort>,
}

pub struct ElkEdge {
    pub ends: [Id; 2],
    /// At its source and its target: the node, and the port's place among the node's.
    pub ports: [Option<[usize; 2]>; 2],
    /// The node in whose `edges` it stands.
    pub holder: usize,
    /// The innermost node that it runs within.
    pub container: usize,
    pub object: Object,
    pub settings: Extras<Settings>,
    pub labels: Vec<Label>,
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
}

impl ElkEdge {
    /// Whether one of its labels is at its source (0), in its middle (1), or at its target (2).
    pub fn slot_of(&self, label: &Label) -> usize {
        label.settings.slot.or(self.settings.slot).unwrap_or(1)
    }
}

impl ElkNode {
    /// Makes the positions of its ports and labels, which were sent from the root's corner, count from their owners'.
    pub fn count_from(&mut self, corner: Point) {
        let from =
            |position: &mut Option<Point>, [left, top]: Point| *position = position.map(|[x, y]| [x - left, y - top]);
        self.labels.iter_mut().for_each(|label| from(&mut label.position, corner));
        for port in &mut self.ports {
            port.labels.iter_mut().for_each(|label| from(&mut label.position, port.position.unwrap_or(corner)));
            from(&mut port.position, corner);
        }
    }
}
