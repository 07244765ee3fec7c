//! Gives the ports of an ELK node their sides, and turns them into the graph's ports.

use crate::formats::elk::template::ElkNode;
use crate::formats::elk::template::ports::{self, ElkPort};
use crate::formats::elk::template::settings::{Alignment, NodeScope, PortConstraints, Sizing};
use crate::geometry::direction::Direction;
use crate::geometry::{Side, Size};
use crate::model::port::Port;
use crate::support::limits::MAGNITUDE;

/// The directions of the flow at a node.
#[derive(Clone, Copy)]
pub struct FlowAtNode {
    pub outside: Direction,
    pub inside: Direction,
}

/// `is_sized` if the node was sent with both a width and a height.
pub fn choose_sides(node: &mut ElkNode, is_sized: bool, flow: FlowAtNode, keeps_positions: bool) {
    let constraints = node.settings.port_constraints;
    let has_points = constraints == PortConstraints::FixedPosition;
    let keeps_size = is_sized && !node.is_group && node.settings.sizing == Sizing::default();
    for port in &mut node.ports {
        let stays = keeps_positions && port.position.is_some();
        let is_free = constraints == PortConstraints::Free;
        // A free port's side follows its edges, if it has any.
        let has_edges = port.has_edges();
        let named_side = if is_free && has_edges { None } else { port.settings.side };
        // ELK takes a missing position as the top left corner, from where edges would have to go round the node.
        let does_position_count = stays || has_points || (!is_free && (port.position.is_some() || !has_edges));
        let is_side_from_position = named_side.is_none() && does_position_count && node.size != Size::default();
        port.side = match named_side {
            Some(side) => side,
            None if is_side_from_position => side_at_position(port, node.size, flow.outside),
            None => side_in_flow(port, flow),
        };
        // As in ELK, a position says how far the port is off the border only if nothing else says where it is.
        let has_position = port.position.is_some_and(|position| position != [0.0; 2]);
        if is_side_from_position && has_position && port.settings.border_offset.is_none() && !node.is_group {
            port.border_offset = offset_at_position(port, node.size);
        } else if has_points && (keeps_size || (stays && is_sized)) {
            let on_border = port.rect(node.size, port.position.unwrap_or_default()[port.side.axis()]);
            port.position = Some([on_border.x, on_border.y]);
        }
        port.is_fixed = (has_points && keeps_size) || stays;
    }
}

fn side_in_flow(port: &ElkPort, flow: FlowAtNode) -> Side {
    let direction = if port.leads_inside { flow.inside } else { flow.outside };
    let ahead = Side::Bottom.mapped(|point| direction.turn(point));
    if port.leaving > port.arriving { ahead } else { ahead.opposite() }
}

/// The side ahead or behind that a port sticks out of, or else the one in whose quarter of the node it is.
fn side_at_position(port: &ElkPort, node: Size, direction: Direction) -> Side {
    let rect = port.rect_as_sent();
    match direction {
        Direction::Right | Direction::Left if rect.x < 0.0 => return Side::Left,
        Direction::Right | Direction::Left if rect.right() > node.width => return Side::Right,
        Direction::Down | Direction::Up if rect.y < 0.0 => return Side::Top,
        Direction::Down | Direction::Up if rect.bottom() > node.height => return Side::Bottom,
        _ => {}
    }
    // From the node's centre, as shares of its size. A node may have no width or no height.
    let [x, y] = rect.centre();
    let right = (x - node.width / 2.0) / node.width.max(f64::EPSILON);
    let down = (y - node.height / 2.0) / node.height.max(f64::EPSILON);
    if right.abs() >= down.abs() {
        if right <= 0.0 { Side::Left } else { Side::Right }
    } else if down < 0.0 {
        Side::Top
    } else {
        Side::Bottom
    }
}

fn offset_at_position(port: &ElkPort, node: Size) -> f64 {
    let rect = port.rect_as_sent();
    match port.side {
        Side::Top => -rect.bottom(),
        Side::Right => rect.x - node.width,
        Side::Bottom => rect.y - node.height,
        Side::Left => -rect.right(),
    }
}

/// Whether the ports of a side have their places before the layout does anything.
pub fn are_settled(scope: NodeScope, side: Side) -> bool {
    scope.node.port_constraints >= PortConstraints::FixedOrder || scope.alignment(side) != Alignment::Distributed
}

/// With `distributes`, ports in a fixed order get their points here, as ELK would give them.
pub fn for_graph(node: &ElkNode, scope: NodeScope, size: Size, distributes: bool) -> Vec<Port> {
    let mut graph_ports: Vec<Port> = node.ports.iter().map(|port| Port::new(port.id.clone(), port.side)).collect();
    let rects = ports::distribute(&node.ports, scope, size);
    let has_points = scope.node.port_constraints == PortConstraints::FixedPosition;
    for side in Side::ALL {
        let along = side.axis();
        let across = 1 - side.axis();
        let is_distributed = distributes && !has_points && are_settled(scope, side);
        for (order, number) in (0..).zip(ports::in_order(&node.ports, side)) {
            let port = &node.ports[number];
            let graph_port = &mut graph_ports[number];
            let anchor = port.anchor();
            if (port.is_fixed && !node.is_group) || is_distributed {
                graph_port.x = Some(rects[number].x + anchor[0]);
                graph_port.y = Some(rects[number].y + anchor[1]);
            } else if has_points || port.is_fixed {
                // It stays on its side, however large its node gets.
                let mut point = [0.0; 2];
                point[along] = port.position.unwrap_or_default()[along] + anchor[along];
                point[across] = if matches!(side, Side::Right | Side::Bottom) { MAGNITUDE } else { 0.0 };
                graph_port.x = Some(point[0]);
                graph_port.y = Some(point[1]);
            } else if scope.node.port_constraints == PortConstraints::FixedOrder {
                graph_port.order = Some(order);
            }
        }
    }
    graph_ports
}
