//! Where the labels of an ELK node stand.

use foldhash::HashMap;

use super::object::SentObject;
use super::settings::{ElkSettings, LabelPlacement, LabelPosition, NodeScope};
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
    let add = |all: Size, label: &ElkLabel| Size::new(all.width.max(label.size.width), all.height + label.size.height);
    labels.into_iter().fold(Size::default(), add)
}

/// The boxes of labels one below the other in `room`, each with this share of the spare width to its left.
pub fn stacked<'a>(
    labels: impl IntoIterator<Item = &'a ElkLabel>,
    room: Rect,
    share: f64,
) -> impl Iterator<Item = Rect> {
    labels.into_iter().scan(room.y, move |top, &ElkLabel { size: Size { width, height }, .. }| {
        Some(Rect::new(room.x + share * (room.width - width), std::mem::replace(top, *top + height), width, height))
    })
}

/// The least size that holds either.
pub fn larger(first: Size, second: Size) -> Size {
    Size::new(first.width.max(second.width), first.height.max(second.height))
}

pub struct NodeLabels<'a> {
    labels: &'a [ElkLabel],
    scope: NodeScope<'a>,
    /// The labels that share each place, by their numbers.
    stacks: HashMap<LabelPosition, Vec<usize>>,
}

impl<'a> NodeLabels<'a> {
    pub fn new(labels: &'a [ElkLabel], scope: NodeScope<'a>) -> Self {
        let mut stacks = HashMap::default();
        for (number, label) in labels.iter().enumerate() {
            if let Some(placement) = label.placement(scope.node) {
                stacks.entry(placement).or_insert_with(Vec::new).push(number);
            }
        }
        Self { labels, scope, stacks }
    }

    fn sizes(&self) -> impl Iterator<Item = (LabelPosition, Size)> {
        let size = |numbers: &[usize]| stack_size(numbers.iter().map(|&number| &self.labels[number]));
        self.stacks.iter().map(move |(&placement, numbers)| (placement, size(numbers)))
    }

    /// The widest label in each column of the node's inside, and the highest in each row.
    fn cells(&self) -> [[f64; 3]; 2] {
        let mut cells = [[0.0_f64; 3]; 2];
        for (LabelPosition { cell, .. }, size) in self.sizes().filter(|(placement, _)| placement.beyond.is_none()) {
            for (axis, extent) in [size.width, size.height].into_iter().enumerate() {
                cells[axis][usize::from(cell[axis])] = cells[axis][usize::from(cell[axis])].max(extent);
            }
        }
        cells
    }

    /// The least size of a node that holds its inner labels and is as long as the outer ones beside it.
    pub fn needed_size(&self) -> Size {
        let padding = self.scope.label_padding().around(Rect::default());
        let [columns, rows] = self.cells().map(|cells| cells.iter().sum::<f64>());
        let inner = if columns + rows > 0.0 {
            Size::new(columns + padding.width, rows + padding.height)
        } else {
            Size::default()
        };
        self.sizes().fold(inner, |all, (placement, size)| match placement.beyond.map(Side::axis) {
            Some(0) => Size::new(all.width.max(size.width), all.height),
            Some(_) => Size::new(all.width, all.height.max(size.height)),
            None => all,
        })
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
            let taken = self.sizes().filter_map(|(placement, size)| {
                let nearest = match placement.cell {
                    [_, 0] => Side::Top,
                    [_, 2] => Side::Bottom,
                    [0, _] => Side::Left,
                    [2, _] => Side::Right,
                    _ => return None,
                };
                (nearest == side && placement.beyond.is_none()).then_some([size.height, size.width][side.axis()])
            });
            let taken = taken.fold(0.0, f64::max);
            if taken > 0.0 { taken + self.scope.label_padding()[side] } else { 0.0 }
        })
    }

    /// Each label's box, from the corner of a node whose ports stick out by `ports`.
    pub fn boxes(&self, node: Size, ports: Insets) -> Vec<Rect> {
        let mut boxes: Vec<Rect> = self.labels.iter().map(ElkLabel::rect_as_sent).collect();
        let whole = Rect::new(0.0, 0.0, node.width, node.height);
        for (placement, numbers) in &self.stacks {
            let labels = numbers.iter().map(|&number| &self.labels[number]);
            let Size { width, height } = stack_size(labels.clone());
            let mut shares = placement.cell.map(|cell| f64::from(cell) / 2.0);
            let frame = match placement.beyond {
                None => self.scope.label_padding().within(whole),
                Some(side) => {
                    let reach = ports[side] + self.scope.label_gap() + [height, width][side.axis()];
                    Insets::from_fn(|other| if other == side { reach } else { 0.0 }).around(whole)
                }
            };
            let corner = [frame.x + shares[0] * (frame.width - width), frame.y + shares[1] * (frame.height - height)];
            if placement.beyond.is_some_and(|side| side.axis() == 1) {
                shares[0] = 1.0 - shares[0];
            }
            let room = Rect::new(corner[0], corner[1], width, height);
            for (&number, rect) in numbers.iter().zip(stacked(labels, room, shares[0])) {
                boxes[number] = rect;
            }
        }
        boxes
    }
}
