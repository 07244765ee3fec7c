//! Where the ports of an ELK node stand, and their labels. A port is a box on the outside of its node's border.

use super::labels::{ElkLabel, stack_size, stacked};
use super::object::SentObject;
use super::settings::{Alignment, ElkSettings, NodeScope, PortLabels, Third};
use super::sizes::{extent_across, extent_along};
use crate::geometry::{Point, Rect, Side, Size};
use crate::model::extras::Extras;
use crate::model::framing::Insets;
use crate::model::id::Id;

/// Between a port and its label. It is the default of ELK's `spacing.labelPortHorizontal` and its vertical twin.
const LABEL_GAP: f64 = 1.0;
/// Rounding moves each of two neighbours by up to half a unit, so ports that are nearer than this are not rounded.
const LEAST_GAP_TO_ROUND: f64 = 2.0;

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
        extent_along(self.size, self.side)
    }

    pub fn has_edges(&self) -> bool {
        self.leaving + self.arriving > 0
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
        // Labels stand straight ahead of the port only if no edge leaves it that way.
        let is_ahead = match placement {
            PortLabels::Fixed => return self.labels.iter().map(ElkLabel::rect_as_sent).collect(),
            PortLabels::Inside => !self.leads_inside,
            PortLabels::Outside => false,
            PortLabels::OutsideAndNear => !self.has_edges(),
        };
        let side = if placement == PortLabels::Inside { self.side.opposite() } else { self.side };
        // From the port's centre, in steps that clear it: out by that side, and past its edges to the right or below.
        let mut steps = side.outwards();
        steps[side.axis()] = if is_ahead { 0.0 } else { 1.0 };
        let [steps_right, steps_down] = steps;

        let stack = stack_size(&self.labels);
        let x = self.size.width / 2.0 + steps_right * (self.size.width.midpoint(stack.width) + LABEL_GAP);
        let y = self.size.height / 2.0 + steps_down * (self.size.height.midpoint(stack.height) + LABEL_GAP);
        // They are flush on the side that faces the port.
        let share_to_the_left = (1.0 - steps_right) / 2.0;
        stacked(&self.labels, Rect::centred([x, y], stack), share_to_the_left)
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

/// How the ports of one side share it.
struct PortSpacing {
    /// From the corner to the first port.
    start: f64,
    gap: f64,
}

impl PortSpacing {
    /// `spare` is the length of the side that the ports themselves leave.
    fn new(scope: NodeScope, side: Side, port_count: usize, spare: f64) -> Self {
        let gap_count = port_count.saturating_sub(1) as f64;
        let widest_gap = spare / gap_count.max(1.0);
        let alignment = scope.alignment(side);
        let gap = match alignment {
            // Ports that do not fit overlap rather than leave their side.
            _ if spare < 0.0 => widest_gap,
            Alignment::Distributed => spare / (gap_count + 2.0),
            Alignment::Justified => widest_gap,
            Alignment::Packed(_) => scope.port_gap().min(widest_gap),
        };
        let third = if let Alignment::Packed(third) = alignment { third } else { Third::Middle };
        Self { start: third.share() * (spare - gap * gap_count), gap }
    }
}

/// Each port's box from its node's corner, if all are in their order and share their sides.
pub fn distribute(ports: &[ElkPort], scope: NodeScope, node: Size) -> Vec<Rect> {
    let mut rects = vec![Rect::default(); ports.len()];
    if ports.is_empty() {
        return rects;
    }
    for side in Side::ALL {
        let numbers = in_order(ports, side);
        let length = extent_along(node, side);
        let spare = length - numbers.iter().map(|&number| ports[number].breadth()).sum::<f64>();
        let PortSpacing { start, gap } = PortSpacing::new(scope, side, numbers.len(), spare);
        let mut along = start;
        for number in numbers {
            // Whole distances from the middle can line up with those of other nodes.
            let from_middle = along + ports[number].anchor()[side.axis()] - length / 2.0;
            let rounding = if gap >= LEAST_GAP_TO_ROUND { from_middle.round() - from_middle } else { 0.0 };
            rects[number] = ports[number].rect(node, along + rounding);
            along += ports[number].breadth() + gap;
        }
    }
    rects
}

/// The least size of a node that holds its ports, and perhaps their labels.
pub fn needed_size(ports: &[ElkPort], scope: NodeScope, with_labels: bool) -> Size {
    let label_size = |port: &ElkPort| if with_labels { stack_size(&port.labels) } else { Size::default() };
    // The length that each side needs, with a gap before, between and after its ports.
    let lengths = Insets::from_fn(|side| {
        let mut length = 0.0;
        for port in ports.iter().filter(|port| port.side == side) {
            length += port.breadth().max(extent_along(label_size(port), side)) + scope.port_gap();
        }
        if length > 0.0 { length + scope.port_gap() } else { 0.0 }
    });
    // How far labels reach into the node from each side.
    let depths = Insets::from_fn(|side| {
        let mut depth = 0.0_f64;
        if scope.node.port_labels == PortLabels::Inside {
            for port in ports.iter().filter(|port| port.side == side) {
                depth = depth.max(extent_across(label_size(port), side) + LABEL_GAP);
            }
        }
        depth
    });
    let width = lengths[Side::Top].max(lengths[Side::Bottom]).max(depths[Side::Right] + depths[Side::Left]);
    let height = lengths[Side::Left].max(lengths[Side::Right]).max(depths[Side::Top] + depths[Side::Bottom]);
    Size::new(width, height)
}

/// How far `rects` stick out of a node of this size.
pub fn overhang(node: Size, rects: &[Rect]) -> Insets {
    let mut all = Rect::new(0.0, 0.0, node.width, node.height);
    for rect in rects {
        all = all.union(rect);
    }
    Insets::from_fn(|side| {
        let length = match side {
            Side::Top => -all.y,
            Side::Right => all.right() - node.width,
            Side::Bottom => all.bottom() - node.height,
            Side::Left => -all.x,
        };
        length.max(0.0)
    })
}
