//! A path of straight and cubic segments.

use super::number::push_command;
use super::{Point, between, distance, distance_to_segment, round2};

/// How far `points` may stray from a curve; the contract allows 1.
const FLATNESS: f64 = 0.9;
/// Control points at this share of a corner's legs make it a quarter circle.
pub const ARC_CONTROL: f64 = 0.5523;
/// Points that are nearer differ only by the rounding of floats.
const SAME_POINT: f64 = 1e-9;
/// A shorter step, or a smaller kink, does not show in a drawing's two decimals.
const UNSEEN_STEP: f64 = 0.004;
const UNSEEN_KINK: f64 = 0.002;
/// No drawing has larger coordinates, and sums of these stay far from overflow.
const LARGEST_COORDINATE: f64 = 1e15;

#[derive(Debug, Clone, Default)]
pub struct Path {
    points: Vec<Point>,
    /// The segments that are curves, in order.
    curves: Vec<CurvedSegment>,
}

#[derive(Debug, Clone, Copy)]
struct CurvedSegment {
    /// The index of its end among the points.
    end: usize,
    controls: [Point; 2],
}

impl Path {
    pub fn through(points: impl IntoIterator<Item = Point>) -> Self {
        let mut route = Self { points: Vec::with_capacity(4), curves: Vec::new() };
        for point in points {
            route.line_to(point);
        }
        route
    }

    /// Adds a straight segment, joining it to the last one if both run the same way along an axis.
    pub fn line_to(&mut self, point: Point) {
        let after_curve = self.ends_in_curve();
        match &mut self.points[..] {
            [.., last] if (last[0] - point[0]).abs() + (last[1] - point[1]).abs() < SAME_POINT => {}
            [.., before, last] if !after_curve && continues(*before, *last, point) => *last = point,
            _ => self.points.push(point),
        }
    }

    /// Like `line_to`, but also joins slanted segments that are in line.
    pub fn line_on_to(&mut self, point: Point) {
        let after_curve = self.ends_in_curve();
        match &mut self.points[..] {
            [.., last] if distance(*last, point) < UNSEEN_STEP => {}
            [.., before, last] if !after_curve && distance_to_segment(*last, *before, point) < UNSEEN_KINK => {
                *last = point
            }
            _ => self.points.push(point),
        }
    }

    fn ends_in_curve(&self) -> bool {
        self.curves.last().is_some_and(|curve| curve.end + 1 == self.points.len())
    }

    pub fn curve_to(&mut self, controls: [Point; 2], end: Point) {
        self.curves.push(CurvedSegment { end: self.points.len(), controls });
        self.points.push(end);
    }

    pub fn append(&mut self, other: &Self) {
        for (point, controls) in other.steps() {
            self.step_to(point, controls);
        }
    }

    pub fn step_to(&mut self, point: Point, controls: Option<[Point; 2]>) {
        match controls {
            Some(controls) => self.curve_to(controls, point),
            None => self.line_to(point),
        }
    }

    pub fn start(&self) -> Point {
        self.points.first().copied().unwrap_or_default()
    }

    pub fn end(&self) -> Point {
        self.points.last().copied().unwrap_or_default()
    }

    pub fn reversed(mut self) -> Self {
        self.points.reverse();
        self.curves.reverse();
        for curve in &mut self.curves {
            curve.end = self.points.len() - curve.end;
            curve.controls.reverse();
        }
        self
    }

    /// Each point, with the controls of the curve that ends there, if one does.
    pub fn steps(&self) -> impl Iterator<Item = (Point, Option<[Point; 2]>)> {
        let mut curves = self.curves.iter().peekable();
        self.points.iter().enumerate().map(move |(index, &point)| {
            let curve = curves.next_if(|curve| curve.end == index);
            (point, curve.map(|curve| curve.controls))
        })
    }

    /// The straight segments.
    pub fn lines(&self) -> impl Iterator<Item = [Point; 2]> {
        let segments = self.points.iter().zip(self.steps().skip(1));
        segments.filter_map(|(&from, (to, controls))| controls.is_none().then_some([from, to]))
    }

    /// Points whose convex hull holds the route.
    pub fn hull(&self) -> impl Iterator<Item = Point> {
        self.points.iter().copied().chain(self.curves.iter().flat_map(|curve| curve.controls))
    }

    pub fn mapped(mut self, map: impl Fn(Point) -> Point) -> Self {
        for point in &mut self.points {
            *point = map(*point);
        }
        for curve in &mut self.curves {
            curve.controls = [map(curve.controls[0]), map(curve.controls[1])];
        }
        self
    }

    /// The same route with an arc of up to `radius(corner)` at each corner between straight segments.
    pub fn with_round_corners(&self, radius: impl Fn(Point) -> f64) -> Self {
        let steps: Vec<_> = self.steps().collect();
        let mut round = Self::default();
        for (index, &(corner, controls)) in steps.iter().enumerate() {
            if let Some(controls) = controls {
                round.curve_to(controls, corner);
            } else if index > 0
                && let Some(&(to, None)) = steps.get(index + 1)
            {
                round.round_corner(self.points[index - 1], corner, to, radius(corner));
            } else {
                round.line_to(corner);
            }
        }
        round
    }

    /// Goes on past a `corner` whose legs lead to `from` and `to`. The arc takes at most half of each leg.
    fn round_corner(&mut self, from: Point, corner: Point, to: Point, radius: f64) {
        if radius > 0.0 && from != corner && to != corner {
            let before = distance(from, corner);
            let after = distance(corner, to);
            let reach = radius.min(before / 2.0).min(after / 2.0);
            let start = between(corner, from, reach / before);
            let end = between(corner, to, reach / after);
            self.line_to(start);
            self.curve_to([between(start, corner, ARC_CONTROL), between(end, corner, ARC_CONTROL)], end);
        } else {
            self.line_to(corner);
        }
    }

    /// The orthogonal route whose corners were rounded to give this SVG path data, as far as it is one.
    pub fn with_sharp_corners(path: &str) -> Option<Self> {
        let mut route = Self::default();
        for (letter, numbers) in path.matches(char::is_alphabetic).zip(path.split(char::is_alphabetic).skip(1)) {
            let numbers: Vec<f64> = numbers
                .split(' ')
                .map(|number| number.parse().ok().filter(|number: &f64| number.abs() < LARGEST_COORDINATE))
                .collect::<Option<_>>()?;
            let [x, y] = route.end();
            match (letter, &numbers[..]) {
                ("M" | "L", &[x, y]) => route.line_to([x, y]),
                ("H", &[x]) => route.line_to([x, y]),
                ("V", &[y]) => route.line_to([x, y]),
                ("C", &[control_x, _, _, _, end_x, end_y]) => {
                    route.line_to(if control_x == x { [x, end_y] } else { [end_x, y] });
                    route.line_to([end_x, end_y]);
                }
                _ => return None,
            }
        }
        Some(route)
    }

    /// At least two points along the route, and its SVG path data. Flattening gives up soon after `most_points`.
    pub fn into_points_and_path(mut self, most_points: usize) -> (Vec<Point>, String) {
        if let [only] = self.points[..] {
            self.points.push(only);
        }
        let path = self.path();
        if self.curves.is_empty() {
            return (self.points, path);
        }
        let mut flat: Vec<Point> = Vec::with_capacity(self.points.len() + 8 * self.curves.len());
        for (point, controls) in self.steps() {
            if let (Some(&start), Some(controls)) = (flat.last(), controls)
                && flat.len() <= most_points
            {
                Cubic { start, controls, end: point }.flatten(&mut flat);
            }
            flat.push(point);
        }
        (flat, path)
    }

    /// A polyline that follows a small route closely.
    pub fn sampled(&self) -> Vec<Point> {
        const SAMPLES: u32 = 16;
        let mut points: Vec<Point> = Vec::new();
        for (end, controls) in self.steps() {
            if let (Some(&start), Some(controls)) = (points.last(), controls) {
                for step in 1..SAMPLES {
                    let (before, _) = Cubic { start, controls, end }.split(f64::from(step) / f64::from(SAMPLES));
                    points.push(before.end);
                }
            }
            points.push(end);
        }
        points
    }

    /// SVG path data.
    pub fn path(&self) -> String {
        let mut path = String::with_capacity(10 * self.points.len() + 32 * self.curves.len());
        let mut last: Option<Point> = None;
        for (point @ [x, y], controls) in self.steps() {
            match (last.replace(point), controls) {
                (None, _) => push_command(&mut path, 'M', &point),
                (_, Some([first, second])) => push_command(&mut path, 'C', [first, second, point].as_flattened()),
                (Some([from_x, _]), None) if from_x == x => push_command(&mut path, 'V', &[y]),
                (Some([_, from_y]), None) if from_y == y => push_command(&mut path, 'H', &[x]),
                (Some(_), None) => push_command(&mut path, 'L', &point),
            }
        }
        path
    }
}

/// Whether the way from `b` to `c` goes on along the axis, and in the direction, of that from `a` to `b`.
fn continues(a: Point, b: Point, c: Point) -> bool {
    (0..2).any(|axis| {
        a[axis] == b[axis] && b[axis] == c[axis] && (a[1 - axis] < b[1 - axis]) == (b[1 - axis] < c[1 - axis])
    })
}

/// A cubic Bézier curve.
#[derive(Clone, Copy)]
struct Cubic {
    start: Point,
    controls: [Point; 2],
    end: Point,
}

/// A part of a curve that is being flattened.
#[derive(Clone, Copy)]
struct CubicPart {
    curve: Cubic,
    halvings: usize,
}

impl Cubic {
    /// Its parts before and after the parameter `share`, by de Casteljau's construction.
    #[inline]
    fn split(self, share: f64) -> (Self, Self) {
        let Self { start, controls: [first, second], end } = self;
        let near_start = between(start, first, share);
        let between_controls = between(first, second, share);
        let near_end = between(second, end, share);
        let before = between(near_start, between_controls, share);
        let after = between(between_controls, near_end, share);
        let cut = between(before, after, share);
        (
            Self { start, controls: [near_start, before], end: cut },
            Self { start: cut, controls: [after, near_end], end },
        )
    }

    fn is_flat(self) -> bool {
        let from_chord = |control: Point| distance_to_segment(control, self.start, self.end);
        // A cubic stays within three quarters of its controls' distance from the chord.
        0.75 * from_chord(self.controls[0]).max(from_chord(self.controls[1])) <= FLATNESS
    }

    /// Adds the inner points of a polyline that follows it.
    fn flatten(self, points: &mut Vec<Point>) {
        /// This bounds a huge curve at 4096 segments.
        const MOST_HALVINGS: usize = 12;
        /// Longer curves side by side are sampled at the same parameters, or their polylines could cross where they
        /// do not.
        const LONG_CURVE: f64 = 120.0;
        let least_halvings = if distance(self.start, self.end) > LONG_CURVE { 3 } else { 0 };
        // A stack of `count` parts, with the earliest on top.
        let mut pending = [CubicPart { curve: self, halvings: 0 }; MOST_HALVINGS + 1];
        let mut count = 1;
        while count > 0 {
            let CubicPart { curve, halvings } = pending[count - 1];
            if halvings == MOST_HALVINGS || (halvings >= least_halvings && curve.is_flat()) {
                count -= 1;
                if count > 0 {
                    points.push(curve.end.map(round2));
                }
            } else {
                let (earlier, later) = curve.split(0.5);
                pending[count - 1] = CubicPart { curve: later, halvings: halvings + 1 };
                pending[count] = CubicPart { curve: earlier, halvings: halvings + 1 };
                count += 1;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn straight_runs_are_joined() {
        let route = Path::through([[0.0, 0.0], [0.0, 5.0], [0.0, 5.0], [0.0, 9.5], [4.0, 9.5], [6.0, 12.0]]);
        let (points, path) = route.into_points_and_path(usize::MAX);
        assert_eq!(points, [[0.0, 0.0], [0.0, 9.5], [4.0, 9.5], [6.0, 12.0]]);
        assert_eq!(path, "M0 0V9.5H4L6 12");
    }

    #[test]
    fn a_corner_with_a_leg_of_no_length_stays_as_it_is() {
        let route = Path::through([[0.0, 0.0], [0.001, 0.0], [0.001, 5.0]]).mapped(|point| point.map(round2));
        assert_eq!(route.with_round_corners(|_| 7.0).path(), "M0 0V5");
    }

    #[test]
    fn huge_curves_cannot_fill_the_memory() {
        let mut route = Path::through([[0.0, 0.0]]);
        for step in 1..=1000 {
            let end = f64::from(step) * 1e9;
            route.curve_to([[end - 1e9, end], [end, end - 1e9]], [end, end]);
        }
        assert!((5001..11_000).contains(&route.into_points_and_path(5000).0.len()));
    }

    #[test]
    fn points_follow_a_curve_within_one_unit() {
        for width in [3.0, 80.0, 5000.0, 1e7] {
            let mut route = Path::through([[0.0, 0.0]]);
            route.curve_to([[0.0, 150.0], [width, 150.0]], [width, 300.0]);
            let (points, _) = route.into_points_and_path(usize::MAX);
            for t in (0..=1000).map(|step| f64::from(step) / 1000.0) {
                let on_curve = [width * t * t * (3.0 - 2.0 * t), 450.0 * t * (1.0 - t) + 300.0 * t.powi(3)];
                let distances = points.windows(2).map(|pair| distance_to_segment(on_curve, pair[0], pair[1]));
                assert!(distances.fold(f64::MAX, f64::min) <= 1.0, "width {width} at {t}");
            }
        }
    }
}
