//! Where each node of an ELK request stands, with its ports and labels, in the drawing's coordinates.

use foldhash::HashMap;

use crate::formats::elk::template::labels::{ElkLabel, NodeLabels};
use crate::formats::elk::template::sizes::larger;
use crate::formats::elk::template::{ElkNode, ROOT, Template, ports};
use crate::geometry::{Point, Rect, Side};
use crate::model::drawing::{Drawing, PlacedNode};
use crate::model::framing::Insets;
use crate::model::id::Id;

/// A node with all that belongs to it.
pub struct Placed {
    pub rect: Rect,
    pub labels: Vec<Rect>,
    pub ports: Vec<PortInAnswer>,
    /// How far the edges within it are from where the drawing has them.
    pub shift: Point,
}

pub struct PortInAnswer {
    pub rect: Rect,
    pub labels: Vec<Rect>,
}

impl Placed {
    /// A node in `rect` whose ports and labels stay where they were sent.
    pub fn as_sent(node: &ElkNode, rect: Rect) -> Self {
        let labels_of = |labels: &[ElkLabel], owner: Rect| -> Vec<Rect> {
            labels.iter().map(|label| label.rect_as_sent().moved([owner.x, owner.y])).collect()
        };
        let mut ports = Vec::new();
        for port in &node.ports {
            let port_rect = port.rect_as_sent().moved([rect.x, rect.y]);
            ports.push(PortInAnswer { rect: port_rect, labels: labels_of(&port.labels, port_rect) });
        }
        Self { rect, labels: labels_of(&node.labels, rect), ports, shift: [0.0; 2] }
    }

    pub fn corner(&self) -> Point {
        [self.rect.x, self.rect.y]
    }

    pub fn move_by(&mut self, shift: Point) {
        self.rect = self.rect.moved(shift);
        for label in &mut self.labels {
            *label = label.moved(shift);
        }
        for port in &mut self.ports {
            port.rect = port.rect.moved(shift);
            for label in &mut port.labels {
                *label = label.moved(shift);
            }
        }
        self.shift = shift;
    }

    /// The box around it, its labels and its ports.
    fn extent(&self) -> Rect {
        let mut extent = self.rect;
        for label in &self.labels {
            extent = extent.union(label);
        }
        for port in &self.ports {
            for label in &port.labels {
                extent = extent.union(label);
            }
            extent = extent.union(&port.rect);
        }
        extent
    }
}

/// One for each of the template's nodes, but for those that a view leaves out.
pub fn place_all<Stats>(template: &Template, drawing: &Drawing<Stats>) -> Vec<Option<Placed>> {
    let drawn_by_id: HashMap<&Id, &PlacedNode> = drawing.nodes.iter().map(|node| (&node.id, node)).collect();
    let mut placed: Vec<Option<Placed>> = template.nodes.iter().map(|_| None).collect();
    // A group that is not drawn is the box around its members.
    let mut around_members: Vec<Option<Rect>> = vec![None; template.nodes.len()];
    let mut content = drawing.bounds;
    // Children come first.
    for (number, node) in template.nodes.iter().enumerate().skip(1).rev() {
        let drawn = node.id.as_ref().and_then(|id| drawn_by_id.get(id).copied());
        let Some(rect) = drawn.map(PlacedNode::rect).or(around_members[number]) else { continue };
        let siblings = &mut around_members[node.parent];
        *siblings = Some(siblings.map_or(rect, |siblings| siblings.union(&rect).rounded()));
        let node = place_node(template, number, rect, drawn);
        content = content.union(&node.extent());
        placed[number] = Some(node);
    }
    let mut root = place_node(template, ROOT, root_rect(template, content).rounded(), None);
    // ELK keeps room for the root's labels, but does not move them.
    root.labels = Placed::as_sent(&template.nodes[ROOT], root.rect).labels;
    placed[ROOT] = Some(root);
    placed
}

fn root_rect(template: &Template, content: Rect) -> Rect {
    let root = &template.nodes[ROOT];
    let for_labels = NodeLabels::new(&root.labels, template.scope(ROOT)).inner_room();
    let mut needed = Insets::from_fn(|side| root.settings.padding()[side] + for_labels[side]).around(content);
    if template.nodes.len() == 1 {
        needed = Rect::default();
    } else if template.keeps_positions {
        needed = Rect::new(0.0, 0.0, needed.right().max(0.0), needed.bottom().max(0.0));
    }
    let size = if root.settings.has_fixed_size { root.size } else { larger(needed.size(), root.settings.least_size()) };
    let [before, above] = if template.keeps_positions { [0.0; 2] } else { root.settings.content_alignment };
    let x = needed.x - before * (size.width - needed.width).max(0.0);
    let y = needed.y - above * (size.height - needed.height).max(0.0);
    Rect::new(x, y, size.width, size.height)
}

fn place_node(template: &Template, number: usize, rect: Rect, drawn: Option<&PlacedNode>) -> Placed {
    let node = &template.nodes[number];
    let scope = template.scope(number);
    let corner = [rect.x, rect.y];
    let mut port_rects = ports::distribute(&node.ports, scope, rect.size());
    let drawn_ports = drawn.map_or(&[][..], |drawn| &drawn.extras.ports);
    // A port that the layout has placed gets its anchor there.
    for (number, (port, drawn_port)) in node.ports.iter().zip(drawn_ports).enumerate() {
        let [anchor_x, anchor_y] = port.anchor();
        let along = match port.side {
            Side::Top | Side::Bottom => drawn_port.x - rect.x - anchor_x,
            Side::Left | Side::Right => drawn_port.y - rect.y - anchor_y,
        };
        port_rects[number] = port.rect(rect.size(), along);
    }
    let overhang = ports::overhang(rect.size(), &port_rects);
    let labels = NodeLabels::new(&node.labels, scope).boxes(rect.size(), overhang);

    let mut ports = Vec::new();
    for (port_rect, port) in port_rects.into_iter().zip(&node.ports) {
        let rect = port_rect.moved(corner);
        let labels = port.label_boxes(scope.node.port_labels);
        ports.push(PortInAnswer { rect, labels: labels.iter().map(|label| label.moved([rect.x, rect.y])).collect() });
    }
    Placed { rect, labels: labels.iter().map(|label| label.moved(corner)).collect(), ports, shift: [0.0; 2] }
}
