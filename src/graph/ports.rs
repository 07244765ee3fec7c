//! A node's ports as layouts see them: the places on its sides that each allows.

use crate::geometry::axes::{LeftOrRight, UpOrDown};
use crate::geometry::direction::Direction;
use crate::geometry::{Point, Side, Size};
use crate::model::port::Port;

/// The ranks of ports on different sides differ by this much. Twice this, and a side's share, still fit an `i32`.
const RANKS_PER_SIDE: f64 = 3e8;
/// Offsets are ranked in hundredths, which is as exact as drawings are.
const RANKS_PER_UNIT: f64 = 100.0;

/// Where on its side a port is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Position {
    Free,
    /// After those with a smaller number, counted from the middle of the side. Equal ones may change places.
    Ordered(i32),
    /// This far from the middle of the side.
    At(f64),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Anchor {
    pub side: Side,
    pub position: Position,
}

#[derive(Debug, Clone, PartialEq)]
pub struct NodePort {
    /// Only the cell of a table has several, and each of its edges takes the one that suits it.
    pub anchors: Vec<Anchor>,
    /// How far it is from the node's centre, towards its side. Otherwise it is on the outline.
    pub depth: Option<f64>,
    /// Whether crossing reduction must take its position as given.
    pub is_binding: bool,
    /// It is in its node's `ports`, so the answer has its point.
    pub is_sent: bool,
}

/// The side that a route leaves by when it goes this way.
pub fn facing(way: UpOrDown) -> Side {
    if way == UpOrDown::Up { Side::Top } else { Side::Bottom }
}

pub fn on_side(side: LeftOrRight) -> Side {
    if side == LeftOrRight::Left { Side::Left } else { Side::Right }
}

impl Position {
    /// Grows along the side.
    pub fn offset(self) -> f64 {
        match self {
            Self::Free => 0.0,
            Self::Ordered(number) => f64::from(number),
            Self::At(offset) => offset,
        }
    }
}

impl NodePort {
    pub fn on(side: Side, position: Position) -> Self {
        Self { anchors: vec![Anchor { side, position }], depth: None, is_binding: true, is_sent: false }
    }

    /// From the picture's frame to that of a layout that points in `direction`.
    pub fn turn(&mut self, direction: Direction) {
        for Anchor { side, position } in &mut self.anchors {
            let along_side = if side.axis() == 0 { [1.0, 0.0] } else { [0.0, 1.0] };
            let is_mirrored = direction.unturn(along_side).contains(&-1.0);
            *side = side.mapped(|point| direction.unturn(point));
            *position = match *position {
                Position::Ordered(number) if is_mirrored => Position::Ordered(-number),
                Position::At(offset) if is_mirrored => Position::At(-offset),
                other => other,
            };
        }
    }

    pub fn anchor_on(&self, side: Side) -> Option<Anchor> {
        self.anchors.iter().copied().find(|anchor| anchor.side == side)
    }

    /// The best anchor for a route that goes `way`, and would like to have `passing` as the side on which it passes its node.
    pub fn anchor(&self, way: UpOrDown, passing: LeftOrRight) -> Anchor {
        [facing(way), on_side(passing), on_side(passing.opposite())]
            .into_iter()
            .find_map(|side| self.anchor_on(side))
            .unwrap_or(self.anchors[0])
    }

    /// The place of such a route among all that leave the node that way. Routes of equal rank may change places.
    ///
    /// From the inside come those that face the right way, then those from the left or right side, then those that must
    /// go round the node, on the side `passing`.
    pub fn rank(&self, way: UpOrDown, passing: LeftOrRight) -> i32 {
        let Anchor { side, position } = self.anchor(way, passing);
        if !self.is_binding || side != self.anchor(way, passing.opposite()).side {
            return 0;
        }
        let offset = (RANKS_PER_UNIT * position.offset()).clamp(-RANKS_PER_SIDE / 3.0, RANKS_PER_SIDE / 3.0);
        let rank = match side {
            Side::Left | Side::Right => side.outwards()[0] * (RANKS_PER_SIDE - way.sign() * offset),
            _ if side == facing(way) => offset,
            _ => passing.sign() * 2.0 * RANKS_PER_SIDE - offset,
        };
        rank as i32
    }
}

/// The ports that were sent for a node of this size. `usual_side` is for those with neither a side nor a point.
pub fn declared(sent: &[Port], size: Size, usual_side: impl Fn(&Port) -> Side) -> Vec<NodePort> {
    let orders = Side::ALL.map(|side| sorted_orders(sent, side));
    let mut ports = Vec::with_capacity(sent.len());
    for port in sent {
        let resolved = match (port.x, port.y) {
            (Some(x), Some(y)) if x.is_finite() && y.is_finite() => port_at_point([x, y], port.side, size),
            _ => {
                let side = port.side.unwrap_or_else(|| usual_side(port));
                let position = port.order.map_or(Position::Free, |order| position_among(order, &orders[side.number()]));
                NodePort::on(side, position)
            }
        };
        ports.push(NodePort { is_sent: true, ..resolved });
    }
    ports
}

/// The `order` of each port that is on this side, or may be.
fn sorted_orders(sent: &[Port], side: Side) -> Vec<i64> {
    let on_side = sent.iter().filter(|port| port.side.is_none() || port.side == Some(side));
    let mut orders: Vec<i64> = on_side.filter_map(|port| port.order).collect();
    orders.sort_unstable();
    orders
}

/// The numbers go up in twos, so that they can be symmetric about the middle of the side.
fn position_among(order: i64, sorted_orders: &[i64]) -> Position {
    let earlier = sorted_orders.partition_point(|&other| other < order);
    Position::Ordered(2 * earlier as i32 + 1 - sorted_orders.len() as i32)
}

/// The point is counted from the node's corner. One outside the node's box counts as the nearest one in it. Without a
/// `side`, the port is on the nearest.
fn port_at_point([x, y]: Point, side: Option<Side>, size: Size) -> NodePort {
    let halves @ [half_width, half_height] = [size.width / 2.0, size.height / 2.0];
    let from_centre =
        [(x - half_width).clamp(-half_width, half_width), (y - half_height).clamp(-half_height, half_height)];
    let depth = |side: Side| side.outwards()[0] * from_centre[0] + side.outwards()[1] * from_centre[1];
    let distance_to = |side: Side| halves[1 - side.axis()] - depth(side);
    let nearest = Side::ALL.into_iter().min_by(|&a, &b| distance_to(a).total_cmp(&distance_to(b)));
    let side = side.or(nearest).unwrap_or(Side::Top);
    NodePort { depth: Some(depth(side)), ..NodePort::on(side, Position::At(from_centre[side.axis()])) }
}
