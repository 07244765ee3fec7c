//! Where the ports of an ELK node stand, and their labels. A port is a box on the outside of its node's border.

use super::labels::{ElkLabel, stack_size, stacked};
use super::object::SentObject;
use super::settings::{Alignment, ElkSettings, NodeScope, PortLabels};
use crate::geometry::{Point, Rect, Side, Size};
use crate::model::extras::Extras;
use crate::model::framing::Insets;
use crate::model::id::Id;

const LABEL_GAP: f64 = 1.0;

pub struct ElkPort {
    pub id: Id,
    pub size: Size,
    /// As sent.
    pub position: Option<Point>,
    pub object: SentObject,
    pub settings: Extras<ElkSettings>,
    pub labels: Vec<ElkLabel>,
    /// Its edges that go on with the flow, and those that arrive with it.
    pub leaving: usize,
    pub arriving: usize,
    /// Whether any of them runs inside its node.
    pub leads_inside: bool,
    /// Known once the direction is.
    pub side: Side,
    /// How far outside its node's border it stands.
    pub border_offset: f64,
    /// Whether it stays at its `position`, even if that is off the border.
    pub is_fixed: bool,
}

impl ElkPort {
    /// Its extent along its side.
    pub fn breadth(&self) -> f64 {
        [self.size.width, self.size.height][self.side.axis()]
    }

    /// Where edges from outside its node meet it, from its corner.
    pub fn anchor(&self) -> Point {
        self.settings.anchor.unwrap_or(self.middle_of(self.side))
    }

    /// Where edges from inside its node meet it.
    pub fn inner_anchor(&self) -> Point {
        let mut point = self.middle_of(self.side.opposite());
        point[self.side.axis()] = self.anchor()[self.side.axis()];
        point
    }

    fn middle_of(&self, side: Side) -> Point {
        let [x, y] = side.outwards();
        [self.size.width * (1.0 + x) / 2.0, self.size.height * (1.0 + y) / 2.0]
    }

    /// Its box from its node's corner, if that begins so far `along` its side.
    pub fn rect(&self, node: Size, along: f64) -> Rect {
        let Size { width, height } = self.size;
        let offset = self.border_offset;
        let [x, y] = match self.side {
            _ if self.is_fixed => self.position.unwrap_or_default(),
            Side::Top => [along, -height - offset],
            Side::Bottom => [along, node.height + offset],
            Side::Left => [-width - offset, along],
            Side::Right => [node.width + offset, along],
        };
        Rect::new(x, y, width, height)
    }

    pub fn rect_as_sent(&self) -> Rect {
        let [x, y] = self.position.unwrap_or_default();
        Rect::new(x, y, self.size.width, self.size.height)
    }

    /// The boxes of its labels, from its corner.
    pub fn label_boxes(&self, placement: PortLabels) -> Vec<Rect> {
        let port = Rect::new(0.0, 0.0, self.size.width, self.size.height);
        let stack = stack_size(&self.labels);
        let has_edges = self.leaving + self.arriving > 0;
        let (side, is_ahead) = match placement {
            PortLabels::Fixed => return self.labels.iter().map(ElkLabel::rect_as_sent).collect(),
            PortLabels::Inside => (self.side.opposite(), !self.leads_inside),
            PortLabels::Outside => (self.side, false),
            PortLabels::OutsideAndNear => (self.side, !has_edges),
        };
        // From the port's centre, in steps that clear it: out by that side, and past its edges to the right or below.
        let mut steps = side.outwards();
        steps[side.axis()] = if is_ahead { 0.0 } else { 1.0 };
        let reach = [port.width.midpoint(stack.width), port.height.midpoint(stack.height)];
        let centre = [0, 1].map(|axis| port.centre()[axis] + steps[axis] * (reach[axis] + LABEL_GAP));
        stacked(&self.labels, Rect::centred(centre, stack), (1.0 - steps[0]) / 2.0).collect()
    }
}

/// The numbers of the ports on one side, from the left or the top. ELK counts them clockwise.
pub fn in_order(ports: &[ElkPort], side: Side) -> Vec<usize> {
    let mut numbers: Vec<usize> = (0..ports.len()).filter(|&number| ports[number].side == side).collect();
    numbers.sort_by_key(|&number| ports[number].settings.index.unwrap_or(0));
    if matches!(side, Side::Bottom | Side::Left) {
        numbers.reverse();
    }
    numbers
}

/// Each port's box from its node's corner, if all are in their order and share their sides.
pub fn distribute(ports: &[ElkPort], scope: NodeScope, node: Size) -> Vec<Rect> {
    let mut rects = vec![Rect::default(); ports.len()];
    if ports.is_empty() {
        return rects;
    }
    for side in Side::ALL {
        let numbers = in_order(ports, side);
        let length = [node.width, node.height][side.axis()];
        let spare = length - numbers.iter().map(|&number| ports[number].breadth()).sum::<f64>();
        let between = numbers.len().saturating_sub(1) as f64;
        let (gap, share) = match scope.alignment(side) {
            Alignment::Distributed => (spare / (between + 2.0), 0.5),
            Alignment::Justified => (spare / between.max(1.0), 0.5),
            Alignment::Packed(share) => (scope.port_gap().min(spare / between.max(1.0)), share),
        };
        // Ports that do not fit overlap rather than leave their side.
        let gap = if spare < 0.0 { spare / between.max(1.0) } else { gap };
        let mut along = share * (spare - gap * between);
        for number in numbers {
            // Whole distances from the middle can line up with those of other nodes.
            let from_middle = along + ports[number].anchor()[side.axis()] - length / 2.0;
            let rounding = if gap >= 2.0 { from_middle.round() - from_middle } else { 0.0 };
            rects[number] = ports[number].rect(node, along + rounding);
            along += ports[number].breadth() + gap;
        }
    }
    rects
}

/// The least size of a node that holds its ports, and perhaps their labels.
pub fn needed_size(ports: &[ElkPort], scope: NodeScope, with_labels: bool) -> Size {
    let mut lengths = [0.0; 4];
    let mut depths = [0.0_f64; 4];
    for port in ports {
        let label = if with_labels { stack_size(&port.labels) } else { Size::default() };
        let [along, across] = [port.side.axis(), 1 - port.side.axis()].map(|axis| [label.width, label.height][axis]);
        lengths[port.side.number()] += port.breadth().max(along) + scope.port_gap();
        if scope.node.port_labels == PortLabels::Inside {
            depths[port.side.number()] = depths[port.side.number()].max(across + LABEL_GAP);
        }
    }
    let [top, right, bottom, left] = lengths.map(|length| if length > 0.0 { length + scope.port_gap() } else { 0.0 });
    Size::new(top.max(bottom).max(depths[1] + depths[3]), left.max(right).max(depths[0] + depths[2]))
}

/// How far `rects` stick out of a node of this size.
pub fn overhang(node: Size, rects: impl IntoIterator<Item = Rect>) -> Insets {
    let all = rects.into_iter().fold(Rect::new(0.0, 0.0, node.width, node.height), |all, rect| all.union(&rect));
    let lengths = [-all.y, all.right() - node.width, all.bottom() - node.height, -all.x];
    Insets::from_fn(|side| lengths[side.number()].max(0.0))
}
