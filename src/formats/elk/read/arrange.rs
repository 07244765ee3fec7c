//! Puts what ELK's options say into the graph. It waits for the direction, on which the sides of free ports depend.
//!
//! If the answer is ELK again, the caller draws every label and port, so they only get room. For any other answer,
//! labels are text that is measured and drawn here.

use super::interiors::{self, Inside};
use super::ports::{FlowAtNode, are_settled, choose_sides, for_graph};
use crate::formats::elk::template::labels::{ElkLabel, NodeLabels, stack_size};
use crate::formats::elk::template::ports;
use crate::formats::elk::template::settings::{EdgeLabelPlace, LayerConstraint, NodeScope, PortConstraints, Sizing};
use crate::formats::elk::template::sizes::{extent_along, larger};
use crate::formats::elk::template::{ElkEdge, ElkNode, ROOT, Template};
use crate::formats::reading::document::Document;
use crate::geometry::direction::Direction;
use crate::geometry::{Side, Size};
use crate::model::extras::Extras;
use crate::model::framing::{Framing, Insets};
use crate::model::group::Group;
use crate::model::request::{Edge, Node};
use crate::support::limits::MAGNITUDE;

/// A label with a negative height still needs its width kept free, so it gets this height.
const LEAST_LABEL_HEIGHT: f64 = 1.0;

pub fn arrange(document: &mut Document, direction: Direction, is_elk_answer: bool) {
    let Document { elk: Some(template), graph, warnings, .. } = document else { return };
    interiors::check_places(template, is_elk_answer);
    warnings.extend(template.ignored.warning());
    let insides = interiors::resolve(template, direction);
    let root = &template.nodes[ROOT];
    graph.extras.interior = interiors::of_root(&root.settings, insides[ROOT]);
    if !is_elk_answer {
        graph.extras.title = text_of(&root.labels);
    }

    let nodes = graph.nodes.as_deref_mut().unwrap_or_default();
    for number in 1..template.nodes.len() {
        let elk_node = &mut template.nodes[number];
        let Some(place) = elk_node.place else { continue };
        let node = &mut nodes[place];
        let flow = FlowAtNode { outside: insides[elk_node.parent].direction, inside: insides[number].direction };
        choose_sides(elk_node, is_sized(node), flow, template.keeps_positions);

        let arranger = NodeArranger::new(template, number, is_elk_answer);
        arranger.arrange(node, template, insides[number]);
        if arranger.is_group && flow.inside != flow.outside {
            let group = Group { direction: Some(flow.inside), ..Group::new(node.id.clone()) };
            graph.extras.groups.get_or_insert_default().push(group);
        }
    }

    for (elk_edge, edge) in template.edges.iter().zip(&mut graph.edges) {
        if !elk_edge.labels.is_empty() {
            let arranger = EdgeArranger {
                elk_edge,
                direction: insides[elk_edge.container].direction,
                label_gap: template.nodes[elk_edge.container].settings.edge_label_gap(),
                is_elk_answer,
            };
            arranger.set_labels(edge);
        }
    }
}

fn is_sized(node: &Node) -> bool {
    node.width.is_some() && node.height.is_some()
}

fn text_of<'a>(labels: impl IntoIterator<Item = &'a ElkLabel>) -> Option<String> {
    let texts: Vec<&str> = labels.into_iter().filter_map(|label| label.text.as_deref()).collect();
    (!texts.is_empty()).then(|| texts.join("\n"))
}

struct NodeArranger<'a> {
    elk_node: &'a ElkNode,
    scope: NodeScope<'a>,
    labels: NodeLabels<'a>,
    /// Whether it is drawn as a group.
    is_group: bool,
    is_elk_answer: bool,
}

impl<'a> NodeArranger<'a> {
    fn new(template: &'a Template, number: usize, is_elk_answer: bool) -> Self {
        let elk_node = &template.nodes[number];
        let scope = template.scope(number);
        let labels = NodeLabels::new(&elk_node.labels, scope);
        Self { elk_node, scope, labels, is_group: elk_node.is_group && template.has_structure, is_elk_answer }
    }

    /// Gives the graph's node its size, its text, its ports, and the room in and around it.
    fn arrange(&self, node: &mut Node, template: &Template, inside: Inside) {
        let may_resize = self.is_elk_answer && !template.keeps_positions;
        let size = if may_resize { self.fit_size(node) } else { self.elk_node.size };
        self.set_text(node);
        if !template.has_structure {
            return;
        }
        if !self.elk_node.ports.is_empty() {
            let distributes = self.is_elk_answer && !self.is_group && is_sized(node);
            node.extras.ports = Some(for_graph(self.elk_node, self.scope, size, distributes));
        }
        let mut framing = self.framing(node, size);
        if self.is_group {
            framing.interior = interiors::of_group(self.scope.node, inside, &template.nodes[ROOT].settings);
        }
        if framing != Framing::default() {
            node.extras.framing = Extras::from(framing);
        }
    }

    /// Applies `nodeSize.constraints`. Returns the node's size, or the least that it can get.
    fn fit_size(&self, node: &mut Node) -> Size {
        let sizing = self.scope.node.sizing;
        let has_constraints = sizing != Sizing::default();
        let is_measured = self.is_group || !is_sized(node);
        if !has_constraints && !is_measured {
            return self.elk_node.size;
        }
        let mut size = self.scope.node.least_size();
        if sizing.labels || is_measured {
            size = larger(size, self.labels.needed_size());
        }
        if sizing.labels || (is_measured && !self.is_group) {
            size = larger(size, self.labels.unplaced_size());
        }
        if sizing.ports || is_measured {
            size = larger(size, self.size_for_ports());
        }
        let size = Size::new(size.width.min(MAGNITUDE), size.height.min(MAGNITUDE));
        if has_constraints && !self.is_group {
            node.width = Some(size.width);
            node.height = Some(size.height);
        } else if size != Size::default() {
            node.extras.least_size = size;
        }
        if self.is_group {
            return size;
        }
        Size::new(node.width.unwrap_or(size.width), node.height.unwrap_or(size.height))
    }

    fn size_for_ports(&self) -> Size {
        if self.scope.node.port_constraints != PortConstraints::FixedPosition {
            return ports::needed_size(&self.elk_node.ports, self.scope, self.scope.node.sizing.port_labels);
        }
        let mut size = Size::default();
        for port in &self.elk_node.ports {
            match port.side {
                Side::Top | Side::Bottom => size.width = size.width.max(port.rect_as_sent().right()),
                Side::Left | Side::Right => size.height = size.height.max(port.rect_as_sent().bottom()),
            }
        }
        size
    }

    fn set_text(&self, node: &mut Node) {
        if self.is_elk_answer && self.is_group {
            return;
        }
        // Without a label, the id would be measured.
        if self.is_elk_answer && is_sized(node) {
            node.label = Some(String::new());
            return;
        }
        let mut inner = Vec::new();
        let mut outer = Vec::new();
        for label in &self.elk_node.labels {
            let is_outside = label.placement(self.scope.node).is_some_and(|placement| placement.beyond.is_some());
            // A group's labels are all its title.
            if is_outside && !self.is_group {
                outer.push(label);
            } else {
                inner.push(label);
            }
        }
        node.label = text_of(inner);
        if let Some(text) = text_of(outer) {
            node.label.get_or_insert_default();
            if !self.is_elk_answer {
                node.extras.outer_label = Some(text);
            }
        }
    }

    fn framing(&self, node: &Node, size: Size) -> Framing {
        let settings = self.scope.node;
        let mut framing = Framing {
            is_first: settings.layer_constraint == Some(LayerConstraint::First),
            is_last: settings.layer_constraint == Some(LayerConstraint::Last),
            node_gap: settings.individual.node_gap.unwrap_or(0.0),
            ..Framing::default()
        };
        if self.is_elk_answer {
            framing.margin = self.margin(size, !self.is_group && is_sized(node));
            let largest_port = self.elk_node.ports.iter().map(|port| port.size).reduce(larger);
            framing.port_extents = largest_port.map(|size| [size.width, size.height]);
        }
        if self.is_group {
            let for_labels = if self.is_elk_answer { self.labels.inner_room() } else { Insets::default() };
            framing.padding = Some(Insets::from_fn(|side| settings.padding()[side] + for_labels[side]));
            if settings.sizing.minimum {
                framing.content_alignment = Some(settings.content_alignment);
            }
        }
        framing
    }

    /// The room for all that stands outside the node. A port that the layout may move counts at both ends of its side.
    fn margin(&self, size: Size, is_size_final: bool) -> Insets {
        let all_ports = &self.elk_node.ports;
        let rects = ports::distribute(all_ports, self.scope, size);
        let mut ports_on_side = [0; 4];
        for port in all_ports {
            ports_on_side[port.side.number()] += 1;
        }
        let mut boxes = self.labels.boxes(size, ports::overhang(size, &rects));
        boxes.retain(|label| label.size() != Size::default());
        for (port, rect) in all_ports.iter().zip(rects) {
            let places = if port.is_fixed || (is_size_final && are_settled(self.scope, port.side)) {
                vec![rect]
            } else {
                let spare = (extent_along(size, port.side) - port.breadth()).max(0.0);
                // On a side of known length, `flow` spreads its ports evenly, so none comes nearer to a corner.
                let first = if is_size_final { spare / f64::from(ports_on_side[port.side.number()] + 2) } else { 0.0 };
                vec![port.rect(size, first), port.rect(size, spare - first)]
            };
            let labels = port.label_boxes(self.scope.node.port_labels);
            for place in places {
                boxes.push(place);
                boxes.extend(labels.iter().map(|label| label.moved([place.x, place.y])));
            }
        }
        rounded_up_evenly(ports::overhang(size, &boxes))
    }
}

/// Makes each side whole, and the sum of opposite sides even. The node's centre then stays a whole distance from that
/// of its room, so that its ports can line up with others.
fn rounded_up_evenly(margin: Insets) -> Insets {
    let whole = |side: Side| margin[side].ceil().min(MAGNITUDE);
    Insets::from_fn(|side| match side {
        Side::Top | Side::Left => whole(side),
        Side::Bottom | Side::Right => whole(side) + (whole(side) + whole(side.opposite())) % 2.0,
    })
}

struct EdgeArranger<'a> {
    elk_edge: &'a ElkEdge,
    direction: Direction,
    /// Between the edge and a label beside it.
    label_gap: f64,
    is_elk_answer: bool,
}

/// What the layout knows of all the labels at one place of an edge.
struct EdgeLabel {
    text: Option<String>,
    /// Without it, the text is measured.
    room: Option<Size>,
}

impl EdgeArranger<'_> {
    fn set_labels(&self, edge: &mut Edge) {
        let tail = self.label_at(EdgeLabelPlace::Tail);
        let center = self.label_at(EdgeLabelPlace::Center);
        let head = self.label_at(EdgeLabelPlace::Head);
        edge.label = center.text;
        edge.extras.label_size = center.room;
        edge.extras.source_label = tail.text;
        edge.extras.target_label = head.text;
        edge.extras.end_label_sizes = [tail.room, head.room];
        edge.extras.has_blank_labels = self.is_elk_answer;
    }

    fn label_at(&self, place: EdgeLabelPlace) -> EdgeLabel {
        let labels = self.elk_edge.labels_at(place);
        let size = stack_size(labels.iter().copied());
        let has_area = size.width > 0.0 && size.height > 0.0;
        if !self.is_elk_answer {
            return EdgeLabel { text: text_of(labels), room: has_area.then_some(size) };
        }
        if size.width <= 0.0 || size.height == 0.0 {
            return EdgeLabel { text: text_of(labels), room: None };
        }
        let mut room = Size::new(size.width, size.height.max(LEAST_LABEL_HEIGHT));
        let is_inline = |label: &&ElkLabel| label.settings.is_inline.or(self.elk_edge.settings.is_inline) == Some(true);
        if place == EdgeLabelPlace::Center && !labels.iter().all(is_inline) {
            // The edge runs through the middle of the room, and the label stands in one half.
            let Size { width, height } = self.direction.turn_size(room);
            room = self.direction.turn_size(Size::new((2.0 * (width + self.label_gap)).min(MAGNITUDE), height));
        }
        EdgeLabel { text: None, room: Some(room) }
    }
}
