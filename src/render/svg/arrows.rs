//! Arrowheads. Each is a path of its own: markers are found by id across a whole page, so when two pictures are
//! inlined and the first is hidden, the second would lose its arrowheads.

use super::document::Document;
use super::graph::path_data;
use crate::model::colors::Color;
use crate::model::geometry::{Point, between, distance};
use crate::model::route::Route;

const LENGTH: f64 = 9.5;
const HALF_WIDTH: f64 = 3.8;
/// The tip reaches just into the outline's stroke, which hides the line's blunt end.
const OVERSHOOT: f64 = 0.5;

/// The unit vector from the tip, which is the first of `points`, back along the line to where the arrowhead begins.
fn backwards(tip: Point, points: impl Iterator<Item = Point>) -> Option<Point> {
    let (mut last, mut is_first) = (tip, true);
    for point in points.filter(|&point| point != tip) {
        let (near, far) = (distance(tip, last), distance(tip, point));
        // A corner within the arrowhead's length must not tilt it.
        let is_upright = is_first && (point[0] == tip[0] || point[1] == tip[1]) && far > HALF_WIDTH;
        last = if far > LENGTH && !is_first { between(last, point, (LENGTH - near) / (far - near)) } else { point };
        if far >= LENGTH || is_upright {
            break;
        }
        is_first = false;
    }
    (last != tip).then(|| [0, 1].map(|axis| (last[axis] - tip[axis]) / distance(tip, last)))
}

impl Document {
    /// `points` are the route's, from the tip on.
    pub fn arrowhead(
        &mut self,
        mut points: impl Iterator<Item = Point>,
        classes: (&str, Option<&str>),
        color: Option<Color>,
    ) {
        let Some((tip, [x, y])) = points.next().and_then(|tip| Some((tip, backwards(tip, points)?))) else { return };
        let at = |back: f64, aside: f64| [tip[0] + back * x - aside * y, tip[1] + back * y + aside * x];
        let corners = Route::through([at(LENGTH, -HALF_WIDTH), at(-OVERSHOOT, 0.0), at(LENGTH, HALF_WIDTH)]);
        self.open_as("path", classes.0, classes.1).attribute("d", &(path_data(corners) + "Z"));
        self.paint(color, None).raw("/>\n");
    }
}
