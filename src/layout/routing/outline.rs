//! Where a route meets a node's real outline.

use crate::model::geometry::{Point, Rect, between};
use crate::model::shape::Shape;

/// How far inside the box the outline lies, `offset` from the middle of a side that is `along` long.
fn inset(shape: Shape, along: f64, across: f64, offset: f64) -> f64 {
    let share = (2.0 * offset.abs() / along).min(1.0);
    match shape {
        _ if along <= 0.0 => 0.0,
        Shape::Box => 0.0,
        Shape::Rounded => {
            let radius = shape.corner_radius(along, across);
            let into_corner = (offset.abs() - along / 2.0 + radius).clamp(0.0, radius);
            radius - (radius.powi(2) - into_corner.powi(2)).sqrt()
        }
        Shape::Ellipse => across / 2.0 * (1.0 - (1.0 - share * share).sqrt()),
        Shape::Diamond => across / 2.0 * share,
    }
}

/// The x at which an edge from x = `other` enters a node: its centre, unless a small step aside saves two bends.
pub fn aligned(shape: Shape, centre: f64, width: f64, other: f64, is_labelled: bool) -> f64 {
    let furthest = if matches!(shape, Shape::Box | Shape::Rounded) && !is_labelled { 10.0 } else { 1.5 };
    if (other - centre).abs() <= (width / 4.0).min(furthest) { other } else { centre }
}

pub fn top_at(shape: Shape, rect: &Rect, x: f64) -> Point {
    [x, rect.y + inset(shape, rect.width, rect.height, x - rect.centre()[0])]
}

pub fn bottom_at(shape: Shape, rect: &Rect, x: f64) -> Point {
    [x, rect.bottom() - inset(shape, rect.width, rect.height, x - rect.centre()[0])]
}

/// On the right side for a `sign` of 1, on the left for -1.
pub fn side_at(shape: Shape, rect: &Rect, sign: f64, y: f64) -> Point {
    let [centre_x, centre_y] = rect.centre();
    [centre_x + sign * (rect.width / 2.0 - inset(shape, rect.height, rect.width, y - centre_y)), y]
}

/// Where the line from the centre to `target` leaves the outline, or `target` if that is inside.
pub fn towards(shape: Shape, rect: &Rect, target: Point) -> Point {
    let centre = rect.centre();
    if rect.width <= 0.0 || rect.height <= 0.0 {
        return centre;
    }
    let [x, y] = [2.0 * (target[0] - centre[0]).abs() / rect.width, 2.0 * (target[1] - centre[1]).abs() / rect.height];
    let gauge = match shape {
        Shape::Box | Shape::Rounded => x.max(y),
        Shape::Ellipse => x.hypot(y),
        Shape::Diamond => x + y,
    };
    let point = between(centre, target, 1.0 / gauge.max(1.0));
    match shape {
        Shape::Rounded if gauge >= 1.0 && x > y => side_at(shape, rect, (target[0] - centre[0]).signum(), point[1]),
        Shape::Rounded if gauge >= 1.0 && target[1] > centre[1] => bottom_at(shape, rect, point[0]),
        Shape::Rounded if gauge >= 1.0 => top_at(shape, rect, point[0]),
        _ => point,
    }
}
