//! Draws the lines of a shape from straight segments and quarter ellipses.

use super::path::{ARC_CONTROL, Path};
use super::{Point, between};

pub struct Pen {
    path: Path,
    position: Point,
}

impl Pen {
    pub fn at(start: Point) -> Self {
        Self { path: Path::through([start]), position: start }
    }

    pub fn lines(mut self, points: &[Point]) -> Self {
        for &point in points {
            self.path.line_to(point);
            self.position = point;
        }
        self
    }

    pub fn curve(mut self, controls: [Point; 2], end: Point) -> Self {
        self.path.curve_to(controls, end);
        self.position = end;
        self
    }

    /// Rounds the `corner` on the way to `end`.
    pub fn arc(self, corner: Point, end: Point) -> Self {
        let controls = [between(self.position, corner, ARC_CONTROL), between(end, corner, ARC_CONTROL)];
        self.curve(controls, end)
    }

    /// Half an ellipse to `end`, which bulges so far to the `right` and `down`.
    pub fn bow(self, [right, down]: Point, end: Point) -> Self {
        let first_corner = [self.position[0] + right, self.position[1] + down];
        let second_corner = [end[0] + right, end[1] + down];
        self.arc(first_corner, between(first_corner, second_corner, 0.5)).arc(second_corner, end)
    }

    /// One period of a level wave to `end`, within `height` of its line.
    pub fn wave(self, height: f64, end: Point) -> Self {
        /// A cubic reaches about this share of the way to controls on opposite sides of it.
        const REACHED: f64 = 0.29;
        let start = self.position;
        let reach = height / REACHED;
        let control = |share: f64, down: f64| [between(start, end, share)[0], start[1] + down];
        let sign = (end[0] - start[0]).signum();
        self.curve([control(0.4, sign * reach), control(0.6, -sign * reach)], end)
    }

    pub fn closed(self) -> Path {
        let start = self.path.start();
        self.lines(&[start]).path
    }

    pub fn into_path(self) -> Path {
        self.path
    }
}
