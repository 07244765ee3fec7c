//! What a shape means to a layout: where routes meet it, and how much of a side they may use.

use super::geometry::{Point, Rect, between};
use super::shape::Shape;

/// A node's outline within its box.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Outline {
    shape: Shape,
}

impl Outline {
    pub fn new(shape: Shape) -> Self {
        Self { shape }
    }

    /// Whether its sides are those of its box, but for the corners.
    pub fn fills_its_box(self) -> bool {
        matches!(self.shape, Shape::Box | Shape::Rounded)
    }

    /// Whether edges meet it at the middles of its box's sides, and are not spread along them.
    pub fn has_corner_ports(self) -> bool {
        self.shape == Shape::Diamond
    }

    /// How far from the middle of a side edges may meet it, as a share of the side. More keeps arrowheads apart;
    /// less keeps them off the corners, and off the steep part of a round outline.
    pub fn usable_share(self) -> f64 {
        if self.fills_its_box() { 0.42 } else { 0.33 }
    }

    /// How far inside the box the outline lies, `offset` from the middle of a side that is `along` long.
    fn inset(self, along: f64, across: f64, offset: f64) -> f64 {
        let share = (2.0 * offset.abs() / along).min(1.0);
        match self.shape {
            _ if along <= 0.0 => 0.0,
            Shape::Box => 0.0,
            Shape::Rounded => {
                let radius = self.shape.corner_radius(along, across);
                let into_corner = (offset.abs() - along / 2.0 + radius).clamp(0.0, radius);
                radius - (radius.powi(2) - into_corner.powi(2)).sqrt()
            }
            Shape::Ellipse => across / 2.0 * (1.0 - (1.0 - share * share).sqrt()),
            Shape::Diamond => across / 2.0 * share,
        }
    }

    /// The x at which an edge from x = `other` enters a node: its centre, unless a small step aside saves two bends.
    pub fn aligned(self, centre: f64, width: f64, other: f64, is_labelled: bool) -> f64 {
        let furthest = if self.fills_its_box() && !is_labelled { 10.0 } else { 1.5 };
        if (other - centre).abs() <= (width / 4.0).min(furthest) { other } else { centre }
    }

    pub fn top_at(self, rect: &Rect, x: f64) -> Point {
        [x, rect.y + self.inset(rect.width, rect.height, x - rect.centre()[0])]
    }

    pub fn bottom_at(self, rect: &Rect, x: f64) -> Point {
        [x, rect.bottom() - self.inset(rect.width, rect.height, x - rect.centre()[0])]
    }

    /// On the right side for a `sign` of 1, on the left for -1.
    pub fn side_at(self, rect: &Rect, sign: f64, y: f64) -> Point {
        let [centre_x, centre_y] = rect.centre();
        [centre_x + sign * (rect.width / 2.0 - self.inset(rect.height, rect.width, y - centre_y)), y]
    }

    /// Where the line from the centre to `target` leaves the outline, or `target` if that is inside.
    pub fn towards(self, rect: &Rect, target: Point) -> Point {
        let centre = rect.centre();
        if rect.width <= 0.0 || rect.height <= 0.0 {
            return centre;
        }
        let [x, y] =
            [2.0 * (target[0] - centre[0]).abs() / rect.width, 2.0 * (target[1] - centre[1]).abs() / rect.height];
        let gauge = match self.shape {
            Shape::Box | Shape::Rounded => x.max(y),
            Shape::Ellipse => x.hypot(y),
            Shape::Diamond => x + y,
        };
        let point = between(centre, target, 1.0 / gauge.max(1.0));
        match self.shape {
            Shape::Rounded if gauge >= 1.0 && x > y => self.side_at(rect, (target[0] - centre[0]).signum(), point[1]),
            Shape::Rounded if gauge >= 1.0 && target[1] > centre[1] => self.bottom_at(rect, point[0]),
            Shape::Rounded if gauge >= 1.0 => self.top_at(rect, point[0]),
            _ => point,
        }
    }
}
