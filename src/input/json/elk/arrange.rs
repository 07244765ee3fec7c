//! Puts what ELK's options say into the graph. It waits for the direction, on which the sides of free ports depend.
//!
//! For an answer *in kind*, which is ELK again, the caller draws every label and port, so they only get room. For any
//! other answer, labels are text that is measured and drawn here.

use crate::input::document::Document;
use crate::model::elk::labels::{Label, NodeLabels, stack_size};
use crate::model::elk::ports::{self, ElkPort};
use crate::model::elk::settings::{Alignment, GAP, PortConstraints, Scope, Settings, Sizing};
use crate::model::elk::{ElkEdge, ElkNode, Template};
use crate::model::extras::Extras;
use crate::model::framing::{Framing, Insets};
use crate::model::geometry::{Side, Size};
use crate::model::group::Group;
use crate::model::limits::MAGNITUDE;
use crate::model::options::Direction;
use crate::model::port::Port;
use crate::model::request::{Edge, Node};

/// The least size of a node whose `nodeSize.constraints` ask for one, unless it says another.
const LEAST_SIZE: Size = Size::new(20.0, 20.0);

pub fn arrange(document: &mut Document, direction: Direction, is_in_kind: bool) {
    let Document { elk: Some(template), graph, .. } = document else { return };
    let (directions, nodes) = (directions(template, direction), graph.nodes.as_deref_mut().unwrap_or_default());
    let (has_structure, keeps_positions) = (template.has_structure, template.keeps_positions);
    for number in 1..template.nodes.len() {
        let (earlier, later) = template.nodes.split_at_mut(number);
        let (own, root) = (&mut later[0], &earlier[0].settings);
        let Some(node) = own.place.map(|place| &mut nodes[place]) else { continue };
        let is_group = own.is_group && has_structure;
        choose_sides(own, node, [directions[own.parent], directions[number]], keeps_positions);
        let scope = Scope { own: &own.settings, parent: &earlier[own.parent].settings };
        let labels = NodeLabels::new(&own.labels, scope, is_group);
        let size = fit_size(own, node, scope, &labels, is_in_kind && !keeps_positions, is_group);
        set_text(own, node, is_in_kind, is_group);
        if !has_structure {
            continue;
        }
        let is_sized = !is_group && node.width.is_some() && node.height.is_some();
        if !own.ports.is_empty() {
            node.extras.ports = Some(native_ports(own, scope, size, is_sized && is_in_kind));
        }
        let mut framing = Framing { is_first: scope.own.is_first, is_last: scope.own.is_last, ..Framing::default() };
        if is_in_kind {
            framing.margin = margin(own, scope, &labels, size, is_sized);
            framing.port_extents = own
                .ports
                .iter()
                .map(|port| [port.size.width, port.size.height])
                .reduce(|a, b| [a[0].max(b[0]), a[1].max(b[1])]);
        }
        if is_group {
            let taken = if is_in_kind { labels.inner_room() } else { Insets::default() };
            framing.padding = Some(Insets::from_fn(|side| scope.own.padding()[side] + taken[side]));
            // In ELK, spacings are not handed down.
            framing.gaps = [0, 1].map(|kind| scope.own.gaps()[kind].or(root.gaps()[kind].map(|_| GAP)));
            if directions[number] != directions[own.parent] {
                let group = Group { direction: Some(directions[number]), ..Group::new(node.id.clone()) };
                graph.extras.groups.get_or_insert_default().push(group);
            }
        }
        if framing != Framing::default() {
            node.extras.framing = Extras::from(framing);
        }
    }
    for (own, edge) in template.edges.iter().zip(&mut graph.edges).filter(|(own, _)| !own.labels.is_empty()) {
        let gap = Some(template.nodes[own.container].settings.edge_label_gap()).filter(|_| is_in_kind);
        set_edge_labels(own, edge, directions[own.container], gap);
    }
}

/// The direction inside each node. Unless its parent's layout includes it, a group does not follow the direction that
/// the parent was given, but points right.
fn directions(template: &Template, of_root: Direction) -> Vec<Direction> {
    let root = &template.nodes[0].settings;
    // With each: whether an option of ELK's gave it, and whether the node's layout includes its children's.
    let mut all = vec![(of_root, root.direction == Some(of_root), root.includes_children == Some(true))];
    for ElkNode { parent, settings, .. } in &template.nodes[1..] {
        let (around, is_given, is_included) = all[*parent];
        let includes = settings.includes_children.unwrap_or(is_included);
        let usual = if is_given && !(is_included && includes) { Direction::Right } else { around };
        all.push((settings.direction.unwrap_or(usual), is_given || settings.direction.is_some(), includes));
    }
    all.into_iter().map(|(direction, ..)| direction).collect()
}

/// `directions` are those outside the node and inside it.
fn choose_sides(own: &mut ElkNode, node: &Node, directions: [Direction; 2], keeps_positions: bool) {
    let (constraints, size) = (own.settings.port_constraints, node.width.zip(node.height));
    let keeps_size = !own.is_group && size.is_some() && own.settings.sizing == Sizing::default();
    for port in &mut own.ports {
        let stays = keeps_positions && port.position.is_some();
        let has_point = constraints == PortConstraints::FixedPosition || stays;
        let by_point =
            size.filter(|_| has_point).and_then(|(width, height)| nearest_side(port, Size::new(width, height)));
        let is_named = constraints != PortConstraints::Free || port.leaving + port.arriving == 0;
        let ahead = Side::Bottom.mapped(|point| directions[usize::from(port.leads_inside)].turn(point));
        let by_flow = if port.leaving > port.arriving { ahead } else { ahead.opposite() };
        port.side = port.settings.side.filter(|_| is_named).or(by_point).unwrap_or(by_flow);
        port.is_fixed = has_point && keeps_size || stays;
    }
}

/// The side that a port lies beyond, or else the one in whose quarter of the node it is.
fn nearest_side(port: &ElkPort, node: Size) -> Option<Side> {
    let [x, y] = port.position.unwrap_or_default();
    let share = |start: f64, extent: f64, whole: f64| (start + extent / 2.0 - whole / 2.0) / whole.max(1e-9);
    let shares = [share(x, port.size.width, node.width), share(y, port.size.height, node.height)];
    let lean = |side: &Side| side.outwards()[0] * shares[0] + side.outwards()[1] * shares[1];
    // Of equals the last wins, so a corner counts to the left or the right side.
    let sides = [Side::Top, Side::Bottom, Side::Right, Side::Left].into_iter();
    sides.max_by(|a, b| lean(a).total_cmp(&lean(b))).filter(|_| node != Size::default())
}

/// Applies `nodeSize.constraints`. Returns the node's size, or the least that it can get.
fn fit_size(
    own: &ElkNode,
    node: &mut Node,
    scope: Scope,
    labels: &NodeLabels,
    may_resize: bool,
    is_group: bool,
) -> Size {
    let larger = |a: Size, b: Size| Size::new(a.width.max(b.width), a.height.max(b.height));
    let (sizing, is_open) = (scope.own.sizing, is_group || node.width.is_none() || node.height.is_none());
    if !may_resize || !is_open && sizing == Sizing::default() {
        return Size::new(node.width.unwrap_or(0.0), node.height.unwrap_or(0.0));
    }
    let has_points = scope.own.port_constraints == PortConstraints::FixedPosition;
    let reach = |port: &ElkPort| {
        let end = port.position.unwrap_or_default()[port.side.axis()] + port.breadth();
        if port.side.axis() == 0 { Size::new(end, 0.0) } else { Size::new(0.0, end) }
    };
    let for_ports = match has_points {
        true => own.ports.iter().map(reach).fold(Size::default(), larger),
        false => ports::needed_size(&own.ports, scope, sizing.port_labels),
    };
    let parts = [
        (sizing.labels || is_open).then(|| labels.needed_size()),
        (sizing.ports || is_open).then_some(for_ports),
        sizing.minimum.then(|| scope.own.least_size.unwrap_or(LEAST_SIZE)),
    ];
    let size = parts.into_iter().flatten().fold(Size::default(), larger);
    let size = Size::new(size.width.min(MAGNITUDE), size.height.min(MAGNITUDE));
    if !is_group && sizing != Sizing::default() {
        (node.width, node.height) = (Some(size.width), Some(size.height));
    } else if size != Size::default() {
        node.extras.least_size = size;
    }
    if is_group { size } else { Size::new(node.width.unwrap_or(size.width), node.height.unwrap_or(size.height)) }
}

fn text_of<'a>(labels: impl Iterator<Item = &'a Label>) -> Option<String> {
    let texts: Vec<&str> = labels.filter_map(|label| label.text.as_deref()).collect();
    (!texts.is_empty()).then(|| texts.join("\n"))
}

fn set_text(own: &ElkNode, node: &mut Node, is_in_kind: bool, is_group: bool) {
    let is_outside = |label: &&Label| {
        !is_group && label.settings.placement.or(own.settings.placement).is_some_and(|own| own.beyond.is_some())
    };
    let outer = text_of(own.labels.iter().filter(is_outside));
    node.label = match is_in_kind {
        true if is_group => None,
        true if node.width.is_some() && node.height.is_some() => Some(String::new()),
        _ => text_of(own.labels.iter().filter(|label| !is_outside(label))).or(outer.as_ref().map(|_| String::new())),
    };
    if outer.is_some() && !is_in_kind {
        node.extras.outer_label = outer;
    }
}

/// Whether the ports of a side have their places before the layout does anything.
fn is_settled(scope: Scope, side: Side) -> bool {
    scope.own.port_constraints >= PortConstraints::FixedOrder || scope.alignment(side) != Alignment::Distributed
}

/// With `distributes`, ports in a fixed order get their points here, as ELK would give them.
fn native_ports(own: &ElkNode, scope: Scope, size: Size, distributes: bool) -> Vec<Port> {
    let mut native: Vec<Port> = own.ports.iter().map(|port| Port::new(port.id.clone(), port.side)).collect();
    let rects = ports::distribute(&own.ports, scope, size);
    for side in Side::ALL {
        for (number, order) in ports::in_order(&own.ports, side).into_iter().zip(0..) {
            let (port, axis) = (&own.ports[number], side.axis());
            let [x, y] = port.anchor();
            let mut point = [rects[number].x + x, rects[number].y + y];
            let has_point = scope.own.port_constraints == PortConstraints::FixedPosition;
            if port.is_fixed && !own.is_group || distributes && !has_point && is_settled(scope, side) {
                [native[number].x, native[number].y] = point.map(Some);
            } else if has_point || port.is_fixed {
                // It stays on its side, however large its node gets.
                point[axis] = port.position.unwrap_or_default()[axis] + [x, y][axis];
                point[1 - axis] = MAGNITUDE * side.outwards()[1 - axis].max(0.0);
                [native[number].x, native[number].y] = point.map(Some);
            } else if scope.own.port_constraints == PortConstraints::FixedOrder {
                native[number].order = Some(order);
            }
        }
    }
    native
}

/// The room for all that stands outside a node. A port that the layout may move counts at both ends of its side.
fn margin(own: &ElkNode, scope: Scope, labels: &NodeLabels, size: Size, is_sized: bool) -> Insets {
    let rects = ports::distribute(&own.ports, scope, size);
    let mut counts = [0; 4];
    own.ports.iter().for_each(|port| counts[port.side.number()] += 1);
    let mut all = labels.boxes(size, ports::overhang(size, rects.iter().copied()));
    all.retain(|label| label.size() != Size::default());
    for (port, rect) in own.ports.iter().zip(rects) {
        let spare = ([size.width, size.height][port.side.axis()] - port.breadth()).max(0.0);
        let first = if is_sized { spare / (counts[port.side.number()] + 2) as f64 } else { 0.0 };
        let places = match port.is_fixed || is_sized && is_settled(scope, port.side) {
            true => [rect; 2],
            false => [first, spare - first].map(|along| port.rect(size, along)),
        };
        let own_labels = port.label_boxes(scope.own.port_labels);
        for place in places {
            all.extend(own_labels.iter().map(|label| label.moved([place.x, place.y])).chain([place]));
        }
    }
    let margin = ports::overhang(size, all);
    // The node's centre stays a whole distance from that of its room, so that its ports can line up with others.
    let whole = |side: Side| margin[side].ceil().min(MAGNITUDE);
    let is_far = |side: Side| side.outwards().contains(&1.0);
    Insets::from_fn(|side| whole(side) + if is_far(side) { (whole(side) + whole(side.opposite())) % 2.0 } else { 0.0 })
}

/// With a `gap` the answer is in kind, and a label in the middle gets the room to stand that far beside its edge.
fn set_edge_labels(own: &ElkEdge, edge: &mut Edge, direction: Direction, gap: Option<f64>) {
    let [source, middle, target] = [0, 1, 2].map(|slot| {
        let labels = own.labels.iter().filter(move |label| own.slot_of(label) == slot);
        let size = Some(stack_size(labels.clone())).filter(|size| size.width > 0.0 && size.height > 0.0);
        let is_inline = |settings: &Settings| settings.is_inline.or(own.settings.is_inline) == Some(true);
        let is_beside = slot == 1 && !labels.clone().all(|label| is_inline(&label.settings));
        let room = size.map(|size| match gap.filter(|_| is_beside) {
            Some(gap) => {
                let Size { width, height } = direction.turn_size(size);
                direction.turn_size(Size::new((2.0 * (width + gap)).min(MAGNITUDE), height))
            }
            None => size,
        });
        // Room needs some text to be kept.
        (room.filter(|_| gap.is_some()).map(|_| "x".to_owned()).or_else(|| text_of(labels)), room)
    });
    edge.label = middle.0;
    let extras = &mut *edge.extras;
    (extras.source_label, extras.target_label) = (source.0, target.0);
    (extras.label_size, extras.end_label_sizes) = (middle.1, [source.1, target.1]);
}
