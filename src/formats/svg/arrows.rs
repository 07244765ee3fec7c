//! Arrowheads. Each is a path of its own: markers are found by id across a whole page, so when two pictures are
//! inlined and the first is hidden, the second would lose its arrowheads.

use super::paint::Paint;
use super::writer::{SvgWriter, path_data};
use crate::geometry::path::Path;
use crate::geometry::shape::{Arrow, Shape};
use crate::geometry::{Point, Size, between, distance};
use crate::model::colors::Color;

pub const ARROW_LENGTH: f64 = 9.5;
const HALF_WIDTH: f64 = 3.8;
/// The tip reaches just into the outline's stroke, which hides the line's blunt end.
const OVERSHOOT: f64 = 0.5;

/// The unit vector from the tip, which is the first of `points`, back along the line to where the arrowhead begins.
fn backwards(tip: Point, points: impl Iterator<Item = Point>) -> Option<Point> {
    let mut last = tip;
    let mut is_first = true;
    for point in points.filter(|&point| point != tip) {
        let near = distance(tip, last);
        let far = distance(tip, point);
        // A corner within the arrowhead's length must not tilt it.
        let is_upright = is_first && (point[0] == tip[0] || point[1] == tip[1]) && far > HALF_WIDTH;
        last = if far > ARROW_LENGTH && !is_first {
            between(last, point, (ARROW_LENGTH - near) / (far - near))
        } else {
            point
        };
        if far >= ARROW_LENGTH || is_upright {
            break;
        }
        is_first = false;
    }
    if last == tip {
        return None;
    }
    let length = distance(tip, last);
    Some([(last[0] - tip[0]) / length, (last[1] - tip[1]) / length])
}

/// How an edge's arrowheads are drawn.
#[derive(Clone, Copy)]
pub struct ArrowStyle<'a> {
    pub class: &'a str,
    pub callers_class: Option<&'a str>,
    pub color: Option<Color>,
    /// They grow with a wide line.
    pub scale: f64,
}

/// How far a wide line stops short of its end, so that its corners stay hidden within the arrowhead.
pub fn hidden_length(arrow: Arrow, scale: f64) -> f64 {
    /// At this share of its length, an arrowhead is wider than the line.
    const WIDE_ENOUGH: f64 = 0.7;
    if matches!(arrow, Arrow::Arrow | Arrow::Hollow | Arrow::Diamond | Arrow::HollowDiamond) {
        WIDE_ENOUGH * ARROW_LENGTH * scale
    } else {
        0.0
    }
}

/// The lines of an arrowhead. The first coordinate runs back from the tip, and the second across the edge.
fn lines(arrow: Arrow) -> Vec<Path> {
    let closed = |corners: &[Point]| Path::through(corners.iter().chain(&corners[..1]).copied());
    let open = |ends: &[Point]| Path::through(ends.iter().copied());
    match arrow {
        Arrow::None => Vec::new(),
        Arrow::Arrow => vec![open(&[[ARROW_LENGTH, -HALF_WIDTH], [-OVERSHOOT, 0.0], [ARROW_LENGTH, HALF_WIDTH]])],
        Arrow::Hollow => vec![closed(&[[11.5, -5.5], [0.8, 0.0], [11.5, 5.5]])],
        Arrow::Vee => vec![open(&[[9.0, -4.5], [0.8, 0.0], [9.0, 4.5]])],
        Arrow::Inverted => vec![closed(&[[0.0, -HALF_WIDTH], [ARROW_LENGTH, 0.0], [0.0, HALF_WIDTH]])],
        Arrow::Diamond | Arrow::HollowDiamond => vec![closed(&[[0.0, 0.0], [7.0, -4.2], [14.0, 0.0], [7.0, 4.2]])],
        Arrow::Dot | Arrow::HollowDot => {
            vec![Shape::Circle.contour(Size::new(8.0, 8.0)).outline.mapped(|[x, y]| [x + 0.5, y - 4.0])]
        }
        Arrow::Box | Arrow::HollowBox => vec![closed(&[[0.5, -3.5], [7.5, -3.5], [7.5, 3.5], [0.5, 3.5]])],
        Arrow::Cross => vec![open(&[[3.0, -4.0], [11.0, 4.0]]), open(&[[3.0, 4.0], [11.0, -4.0]])],
        Arrow::Bar => vec![open(&[[5.0, -5.5], [5.0, 5.5]])],
        Arrow::Crow => vec![open(&[[0.0, -5.0], [10.0, 0.0], [0.0, 5.0]])],
    }
}

impl SvgWriter {
    /// `points` are the route's, from the tip on.
    pub fn arrowhead(&mut self, arrow: Arrow, mut points: impl Iterator<Item = Point>, style: ArrowStyle) {
        if arrow == Arrow::None {
            return;
        }
        let Some(tip) = points.next() else { return };
        let Some(way) = backwards(tip, points) else { return };
        let [x, y] = way.map(|share| share * style.scale);
        let at = |[back, aside]: Point| [tip[0] + back * x - aside * y, tip[1] + back * y + aside * x];
        let mut path: String = lines(arrow).into_iter().map(|line| path_data(line.mapped(at))).collect();
        let (kind, paint) = match arrow {
            Arrow::Hollow | Arrow::HollowDiamond | Arrow::HollowDot | Arrow::HollowBox => {
                (" hollow", Paint { fill: self.patch_color(), stroke: style.color, ..Paint::default() })
            }
            Arrow::Vee | Arrow::Cross | Arrow::Bar | Arrow::Crow => {
                (" stroked", Paint { stroke: style.color, ..Paint::default() })
            }
            _ => ("", Paint::fill(self.line_color(style.color))),
        };
        if kind != " stroked" {
            path.push('Z');
        }
        self.open_as("path", &(style.class.to_owned() + kind), style.callers_class).attribute("d", &path);
        self.paint(paint).raw("/>\n");
    }
}
