//! Plain quadratic geometry, independent of the library's.

use haichi::{Direction, Drawing, Id, PlacedNode, Point, Rect};

/// Drawings are rounded to two decimals.
pub const TOLERANCE: f64 = 0.021;

pub fn rect(node: &PlacedNode) -> Rect {
    Rect::new(node.x, node.y, node.width, node.height)
}

pub fn centre(rect: Rect) -> Point {
    [rect.x + rect.width / 2.0, rect.y + rect.height / 2.0]
}

pub fn index<S>(drawing: &Drawing<S>, id: &Id) -> usize {
    drawing.nodes.iter().position(|node| node.id == *id).unwrap()
}

pub fn x_of<S>(drawing: &Drawing<S>, id: &str) -> f64 {
    centre(rect(&drawing.nodes[index(drawing, &id.into())]))[0]
}

/// How far a point lies along the levels, and across them.
pub fn pointing_down([x, y]: Point, direction: Direction) -> Point {
    match direction {
        Direction::Down => [x, y],
        Direction::Up => [x, -y],
        Direction::Right => [y, x],
        _ => [y, -x],
    }
}

/// The nodes' boxes as if the direction were down.
pub fn boxes_pointing_down<S>(drawing: &Drawing<S>, direction: Direction) -> Vec<Rect> {
    let turn = |node: &PlacedNode| match direction {
        Direction::Down => rect(node),
        Direction::Up => Rect::new(node.x, -node.y - node.height, node.width, node.height),
        Direction::Right => Rect::new(node.y, node.x, node.height, node.width),
        _ => Rect::new(node.y, -node.x - node.width, node.height, node.width),
    };
    drawing.nodes.iter().map(turn).collect()
}

/// Whether two boxes are nearer than `gaps` along both axes.
pub fn overlap(a: Rect, b: Rect, gaps: [f64; 2]) -> bool {
    let (reach_x, reach_y) = (gaps[0] - TOLERANCE, gaps[1] - TOLERANCE);
    a.x < b.x + b.width + reach_x
        && b.x < a.x + a.width + reach_x
        && a.y < b.y + b.height + reach_y
        && b.y < a.y + a.height + reach_y
}

pub fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items.iter().enumerate().flat_map(|(place, a)| items[place + 1..].iter().map(move |b| (a, b)))
}

pub fn length(points: &[Point]) -> f64 {
    points.windows(2).map(|pair| (pair[0][0] - pair[1][0]).hypot(pair[0][1] - pair[1][1])).sum()
}

/// A polyline along SVG path data, much closer to its curves than an edge's `points` are.
pub fn trace(path: &str) -> Vec<Point> {
    const SAMPLES: u32 = 32;
    let mut points: Vec<Point> = Vec::new();
    let letters = path.matches(char::is_alphabetic);
    for (letter, numbers) in letters.zip(path.split(char::is_alphabetic).skip(1)) {
        let numbers: Vec<f64> = numbers.split(' ').map(|number| number.parse().unwrap()).collect();
        let last = points.last().copied().unwrap_or_default();
        match letter {
            "H" => points.push([numbers[0], last[1]]),
            "V" => points.push([last[0], numbers[0]]),
            "C" => points.extend((1..=SAMPLES).map(|step| {
                let (t, u) = (f64::from(step) / f64::from(SAMPLES), f64::from(SAMPLES - step) / f64::from(SAMPLES));
                [0, 1].map(|axis| {
                    u * u * u * last[axis]
                        + 3.0 * u * t * (u * numbers[axis] + t * numbers[2 + axis])
                        + t * t * t * numbers[4 + axis]
                })
            })),
            _ => points.push([numbers[0], numbers[1]]),
        }
    }
    points
}

fn segments(points: &[Point]) -> impl Iterator<Item = &[Point]> + Clone {
    points.windows(2).filter(|pair| pair[0] != pair[1])
}

/// A point's distance along a segment's line and to its side.
fn project(segment: &[Point], point: Point) -> [f64; 2] {
    let (way, to) = (
        [0, 1].map(|axis| (segment[1][axis] - segment[0][axis]) / length(segment)),
        [0, 1].map(|axis| point[axis] - segment[0][axis]),
    );
    [way[0] * to[0] + way[1] * to[1], way[0] * to[1] - way[1] * to[0]]
}

/// How often two polylines cross, at bends too. Where they only touch, they do not.
pub fn crossings(a: &[Point], b: &[Point]) -> usize {
    // Routes that share a trunk may be a rounding error apart along it.
    if a[0] == b[0] || a.last() == b.last() {
        return clean_crossings(a, b, 0.011);
    }
    // A slight shift in any direction turns a crossing at a bend into a clean one, but one direction parts a touch.
    let shifted = |[right, down]: Point| b.iter().map(|[x, y]| [x + right, y + down]).collect::<Vec<_>>();
    let shifts = [[1e-4, 1.7e-4], [-1e-4, 1.7e-4], [1e-4, -1.7e-4], [-1e-4, -1.7e-4]];
    shifts.into_iter().map(|shift| clean_crossings(a, &shifted(shift), 0.0)).min().unwrap()
}

#[test]
fn a_crossing_at_a_bend_counts_and_a_touch_does_not() {
    let line = [[0.0, 0.0], [10.0, 0.0]];
    assert_eq!([-5.0, 5.0].map(|y| crossings(&line, &[[5.0, -5.0], [5.0, 0.0], [8.0, y]])), [0, 1]);
}

fn clean_crossings(a: &[Point], b: &[Point], margin: f64) -> usize {
    let straddles = |line: &[Point], other: &[Point]| {
        let [from, to] = [0, 1].map(|end| project(line, other[end])[1]);
        from.min(to) < -margin && from.max(to) > margin
    };
    segments(a).map(|p| segments(b).filter(|q| straddles(p, q) && straddles(q, p)).count()).sum()
}

/// Whether two polylines run on top of each other for more than `longest`.
pub fn run_together(a: &[Point], b: &[Point], longest: f64) -> bool {
    segments(a).any(|p| {
        segments(b).any(|q| {
            let [from, to] = [project(p, q[0]), project(p, q[1])];
            from[1].abs().max(to[1].abs()) < 0.004
                && from[0].max(to[0]).min(length(p)) - from[0].min(to[0]).max(0.0) > longest
        })
    })
}

/// Whether a polyline enters a box by more than a unit.
pub fn pierces(points: &[Point], rect: Rect) -> bool {
    let (low, high) = ([rect.x + 1.0, rect.y + 1.0], [rect.x + rect.width - 1.0, rect.y + rect.height - 1.0]);
    segments(points).any(|segment| {
        let near = (0..2).all(|axis| {
            low[axis] < high[axis]
                && segment[0][axis].max(segment[1][axis]) > low[axis]
                && segment[0][axis].min(segment[1][axis]) < high[axis]
        });
        let sides = [low, high, [low[0], high[1]], [high[0], low[1]]].map(|corner| project(segment, corner)[1]);
        near && sides.iter().any(|&side| side < 0.0) && sides.iter().any(|&side| side > 0.0)
    })
}

/// From a point to the nearest point of a line.
pub fn distance_to(point: Point, line: &[Point]) -> f64 {
    let distances = line.windows(2).map(|pair| {
        let [along, towards] = [pair[1], point].map(|end| [end[0] - pair[0][0], end[1] - pair[0][1]]);
        let share = ((along[0] * towards[0] + along[1] * towards[1]) / length(pair).powi(2).max(1e-12)).clamp(0.0, 1.0);
        length(&[towards, along.map(|step| step * share)])
    });
    distances.fold(f64::MAX, f64::min)
}
