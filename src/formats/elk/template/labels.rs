//! Where the labels of an ELK node stand.

use super::object::SentObject;
use super::settings::{ElkSettings, LabelPlacement, LabelPosition, NodeScope, Third};
use super::sizes::{extent_across, larger};
use crate::geometry::{Point, Rect, Side, Size};
use crate::model::extras::Extras;
use crate::model::framing::Insets;

pub struct ElkLabel {
    pub text: Option<String>,
    /// An extent may be negative: reaflow sends such heights to get the baseline of its text.
    pub size: Size,
    /// As sent.
    pub position: Option<Point>,
    pub object: SentObject,
    pub settings: Extras<ElkSettings>,
}

impl ElkLabel {
    pub fn rect_as_sent(&self) -> Rect {
        let [x, y] = self.position.unwrap_or_default();
        Rect::new(x, y, self.size.width, self.size.height)
    }

    /// Its placement as a label of a node with these settings, unless it stays where it was sent.
    pub fn placement(&self, node: &ElkSettings) -> Option<LabelPosition> {
        match self.settings.placement.or(node.placement)? {
            LabelPlacement::AsSent => None,
            LabelPlacement::At(placement) => Some(placement),
        }
    }
}

/// The size of labels one below the other.
pub fn stack_size<'a>(labels: impl IntoIterator<Item = &'a ElkLabel>) -> Size {
    let mut stack = Size::default();
    for label in labels {
        stack.width = stack.width.max(label.size.width);
        stack.height += label.size.height;
    }
    stack
}

/// The boxes of labels one below the other in `room`, each with this share of the spare width to its left.
pub fn stacked<'a>(labels: impl IntoIterator<Item = &'a ElkLabel>, room: Rect, share: f64) -> Vec<Rect> {
    let mut boxes = Vec::new();
    let mut top = room.y;
    for label in labels {
        let Size { width, height } = label.size;
        boxes.push(Rect::new(room.x + share * (room.width - width), top, width, height));
        top += height;
    }
    boxes
}

/// The labels that share a position, one below the other.
struct LabelStack {
    position: LabelPosition,
    /// Their places among the node's labels.
    numbers: Vec<usize>,
    size: Size,
}

pub struct NodeLabels<'a> {
    labels: &'a [ElkLabel],
    scope: NodeScope<'a>,
    /// A node has nine positions inside and twelve outside, so this is short.
    stacks: Vec<LabelStack>,
}

impl<'a> NodeLabels<'a> {
    pub fn new(labels: &'a [ElkLabel], scope: NodeScope<'a>) -> Self {
        let mut stacks: Vec<LabelStack> = Vec::new();
        for (number, label) in labels.iter().enumerate() {
            let Some(position) = label.placement(scope.node) else { continue };
            match stacks.iter_mut().find(|stack| stack.position == position) {
                Some(stack) => stack.numbers.push(number),
                None => stacks.push(LabelStack { position, numbers: vec![number], size: Size::default() }),
            }
        }
        for stack in &mut stacks {
            stack.size = stack_size(stack.numbers.iter().map(|&number| &labels[number]));
        }
        Self { labels, scope, stacks }
    }

    fn inner_stacks(&self) -> impl Iterator<Item = &LabelStack> {
        self.stacks.iter().filter(|stack| stack.position.beyond.is_none())
    }

    /// Each column of the node's inside is as wide as its widest stack, and each row as high as its highest.
    fn inner_size(&self) -> Size {
        let mut size = Size::default();
        for third in Third::ALL {
            let mut column_width = 0.0_f64;
            let mut row_height = 0.0_f64;
            for stack in self.inner_stacks() {
                if stack.position.column == third {
                    column_width = column_width.max(stack.size.width);
                }
                if stack.position.row == third {
                    row_height = row_height.max(stack.size.height);
                }
            }
            size.width += column_width;
            size.height += row_height;
        }
        size
    }

    /// The least size of a node that holds its inner labels and is as long as the outer ones beside it.
    pub fn needed_size(&self) -> Size {
        let mut size = self.inner_size();
        if size != Size::default() {
            let padding = self.scope.label_padding().around(Rect::default());
            size.width += padding.width;
            size.height += padding.height;
        }
        for stack in &self.stacks {
            match stack.position.beyond {
                Some(Side::Top | Side::Bottom) => size.width = size.width.max(stack.size.width),
                Some(Side::Left | Side::Right) => size.height = size.height.max(stack.size.height),
                None => {}
            }
        }
        size
    }

    /// The least size of a node that holds the labels that stay where they were sent.
    pub fn unplaced_size(&self) -> Size {
        let mut size = Size::default();
        for label in self.labels.iter().filter(|label| label.placement(self.scope.node).is_none()) {
            let rect = label.rect_as_sent();
            size = larger(size, Size::new(rect.right(), rect.bottom()));
        }
        size
    }

    /// What the labels along the inside of a group's border keep its members away from.
    pub fn inner_room(&self) -> Insets {
        Insets::from_fn(|side| {
            let mut taken = 0.0_f64;
            for stack in self.inner_stacks() {
                if stack.position.nearest_side() == Some(side) {
                    taken = taken.max(extent_across(stack.size, side));
                }
            }
            if taken > 0.0 { taken + self.scope.label_padding()[side] } else { 0.0 }
        })
    }

    /// Each label's box, from the corner of a node whose ports stick out by `ports`.
    pub fn boxes(&self, node: Size, ports: Insets) -> Vec<Rect> {
        let mut boxes: Vec<Rect> = self.labels.iter().map(ElkLabel::rect_as_sent).collect();
        let whole = Rect::new(0.0, 0.0, node.width, node.height);
        for LabelStack { position, numbers, size } in &self.stacks {
            // A stack outside is aligned within the node's box, grown on that side to hold it.
            let frame = match position.beyond {
                None => self.scope.label_padding().within(whole),
                Some(side) => {
                    let reach = ports[side] + self.scope.label_gap() + extent_across(*size, side);
                    Insets::from_fn(|other| if other == side { reach } else { 0.0 }).around(whole)
                }
            };
            let x = frame.x + position.column.share() * (frame.width - size.width);
            let y = frame.y + position.row.share() * (frame.height - size.height);
            let room = Rect::new(x, y, size.width, size.height);

            // Labels beside the node are flush on the side that faces it.
            let is_beside = matches!(position.beyond, Some(Side::Left | Side::Right));
            let share = if is_beside { 1.0 - position.column.share() } else { position.column.share() };
            let labels = numbers.iter().map(|&number| &self.labels[number]);
            for (&number, rect) in numbers.iter().zip(stacked(labels, room, share)) {
                boxes[number] = rect;
            }
        }
        boxes
    }
}
