//! A node's ports as the phases see them: the places on its sides that each allows.

use crate::geometry::axes::{LeftOrRight, UpOrDown};
use crate::geometry::direction::Direction;
use crate::geometry::{Side, Size};
use crate::model::port::Port;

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
            let is_mirrored = direction.unturn([[1.0, 0.0], [0.0, 1.0]][side.axis()]).contains(&-1.0);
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

    /// The best anchor for a route that goes `way`, and would like to pass its node on `side`.
    pub fn anchor(&self, way: UpOrDown, passing: LeftOrRight) -> Anchor {
        [facing(way), on_side(passing), on_side(passing.opposite())]
            .into_iter()
            .find_map(|side| self.anchor_on(side))
            .unwrap_or(self.anchors[0])
    }

    /// The place of such a route among all that leave the node that way. Routes of equal rank may change places.
    ///
    /// From the inside come those that face the right way, then those from the left or right side, then those that must
    /// go round the node, on `side`.
    pub fn rank(&self, way: UpOrDown, passing: LeftOrRight) -> i32 {
        const BAND: f64 = 3e8;
        let Anchor { side, position } = self.anchor(way, passing);
        if !self.is_binding || side != self.anchor(way, passing.opposite()).side {
            return 0;
        }
        let offset = (100.0 * position.offset()).clamp(-BAND / 3.0, BAND / 3.0);
        let rank = match side {
            Side::Left | Side::Right => side.outwards()[0] * (BAND - way.sign() * offset),
            _ if side == facing(way) => offset,
            _ => passing.sign() * 2.0 * BAND - offset,
        };
        rank as i32
    }
}

/// A point outside the node's box counts as the nearest one in it.
pub fn declared(sent: &[Port], size: Size, usual: impl Fn(&Port) -> Side) -> Vec<NodePort> {
    let mut orders: Vec<(Option<Side>, i64)> = sent.iter().filter_map(|port| Some((port.side, port.order?))).collect();
    orders.sort_unstable_by_key(|&(_, order)| order);
    let orders = Side::ALL.map(|side| {
        orders.iter().filter(|(own, _)| own.is_none_or(|own| own == side)).map(|&(_, order)| order).collect::<Vec<_>>()
    });
    let halves = [size.width / 2.0, size.height / 2.0];
    let port = |port: &Port| {
        let Some((x, y)) = port.x.zip(port.y).filter(|(x, y)| x.is_finite() && y.is_finite()) else {
            let side = port.side.unwrap_or_else(|| usual(port));
            let orders = &orders[Side::ALL.iter().position(|&own| own == side).unwrap_or(0)];
            let number =
                |order: i64| 2 * orders.partition_point(|&other| other < order) as i32 + 1 - orders.len() as i32;
            return NodePort::on(side, port.order.map_or(Position::Free, |order| Position::Ordered(number(order))));
        };
        let offset = [0, 1].map(|axis| ([x, y][axis] - halves[axis]).clamp(-halves[axis], halves[axis]));
        let depth = |side: Side| side.outwards()[0] * offset[0] + side.outwards()[1] * offset[1];
        let inset = |side: &Side| halves[1 - side.axis()] - depth(*side);
        let side =
            port.side.or(Side::ALL.into_iter().min_by(|a, b| inset(a).total_cmp(&inset(b)))).unwrap_or(Side::Top);
        NodePort { depth: Some(depth(side)), ..NodePort::on(side, Position::At(offset[side.axis()])) }
    };
    sent.iter().map(|sent| NodePort { is_sent: true, ..port(sent) }).collect()
}
