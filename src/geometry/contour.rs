//! The lines of each shape, and the room that they leave for text. Both are in the coordinates of its box, from the
//! top-left corner.

use std::f64::consts::{PI, SQRT_2};

use super::path::Path;
use super::shape::Shape;
use super::{Point, Rect, Size, between};

/// Control points at this share of a corner's legs make it a quarter ellipse.
const ARC: f64 = 0.5523;

/// A shape at one size.
pub struct Contour {
    /// Closed. Edges end on it.
    pub outline: Path,
    /// Further lines, such as a cylinder's rim.
    pub details: Vec<Path>,
}

/// The sizes of a shape's features. They stay small on a large node, and shrink with a small one.
#[derive(Clone, Copy)]
struct Features {
    /// How far a slanted side leans.
    slant: f64,
    /// A cut corner, a tab, a rim or a wave.
    notch: f64,
    /// The radius of a round end.
    end: f64,
}

impl Features {
    fn of(Size { width, height }: Size) -> Self {
        Self {
            slant: (0.35 * height).min(24.0).min(width / 4.0),
            notch: (height.min(width) / 4.0).min(9.0),
            end: height.min(width) / 2.0,
        }
    }
}

/// Builds a route from lines and quarter ellipses.
struct Pen(Path, Point);

impl Pen {
    fn at(start: Point) -> Self {
        Self(Path::through([start]), start)
    }

    fn lines(mut self, points: &[Point]) -> Self {
        points.iter().for_each(|&point| self.0.line_to(point));
        Self(self.0, points.last().copied().unwrap_or(self.1))
    }

    fn curve(mut self, controls: [Point; 2], end: Point) -> Self {
        self.0.curve_to(controls, end);
        Self(self.0, end)
    }

    /// Rounds the `corner` on the way to `end`.
    fn arc(self, corner: Point, end: Point) -> Self {
        let start = self.1;
        self.curve([between(start, corner, ARC), between(end, corner, ARC)], end)
    }

    /// Half an ellipse to `end`, which bulges by `bulge`.
    fn bow(self, [right, down]: Point, end: Point) -> Self {
        let [first, second] = [self.1, end].map(|[x, y]| [x + right, y + down]);
        self.arc(first, between(first, second, 0.5)).arc(second, end)
    }

    /// One period of a wave to `end`, within `height` of its line.
    fn wave(self, height: f64, end: Point) -> Self {
        // A cubic reaches about 0.29 of the way to such controls.
        let (start, reach) = (self.1, height / 0.29);
        let control = |share: f64, down: f64| [between(start, end, share)[0], start[1] + down];
        let sign = (end[0] - start[0]).signum();
        self.curve([control(0.4, sign * reach), control(0.6, -sign * reach)], end)
    }

    fn closed(self) -> Path {
        let start = self.0.start();
        self.lines(&[start]).0
    }
}

fn polygon(corners: &[Point]) -> Path {
    Pen::at(corners[0]).lines(corners).closed()
}

fn line(points: &[Point]) -> Path {
    Path::through(points.iter().copied())
}

fn rounded(rect: Rect, [x_radius, y_radius]: [f64; 2]) -> Path {
    let [[left, top], [right, bottom]] = rect.corners();
    (Pen::at([left + x_radius, top]).lines(&[[right - x_radius, top]]).arc([right, top], [right, top + y_radius]))
        .lines(&[[right, bottom - y_radius]])
        .arc([right, bottom], [right - x_radius, bottom])
        .lines(&[[left + x_radius, bottom]])
        .arc([left, bottom], [left, bottom - y_radius])
        .lines(&[[left, top + y_radius]])
        .arc([left, top], [left + x_radius, top])
        .0
}

fn ellipse(rect: Rect) -> Path {
    rounded(rect, [rect.width / 2.0, rect.height / 2.0])
}

/// Corners in units of the box.
fn scaled(size: Size, corners: impl IntoIterator<Item = Point>) -> Path {
    polygon(&corners.into_iter().map(|[x, y]| [x * size.width, y * size.height]).collect::<Vec<_>>())
}

impl Shape {
    pub(crate) fn contour(self, size: Size) -> Contour {
        Contour { outline: self.outline(size), details: self.details(size) }
    }

    fn outline(self, size: Size) -> Path {
        let (Size { width: w, height: h }, Features { slant: s, notch: n, end: r }) = (size, Features::of(size));
        let whole = Rect::new(0.0, 0.0, w, h);
        let mirrored = |other: Self| other.outline(size).mapped(|[x, y]| [w - x, y]);
        let inverted = |other: Self| other.outline(size).mapped(|[x, y]| [x, h - y]);
        match self {
            Self::Box | Self::Subroutine | Self::LinedBox | Self::DividedBox | Self::Bar => {
                polygon(&[[0.0, 0.0], [w, 0.0], [w, h], [0.0, h]])
            }
            Self::Plain | Self::DataStore | Self::Underline | Self::Braces => Self::Box.outline(size),
            Self::Rounded => rounded(whole, [self.corner_radius(w, h); 2]),
            Self::Ellipse | Self::Circle | Self::DoubleCircle | Self::Point | Self::Bullseye | Self::CrossedCircle => {
                ellipse(whole)
            }
            Self::Diamond => scaled(size, [[0.5, 0.0], [1.0, 0.5], [0.5, 1.0], [0.0, 0.5]]),
            Self::Stadium => rounded(whole, [r; 2]),
            Self::Cylinder => rounded(whole, [w / 2.0, 0.75 * n]),
            Self::HorizontalCylinder => rounded(whole, [0.75 * n, h / 2.0]),
            Self::Hexagon => polygon(&[[s, 0.0], [w - s, 0.0], [w, h / 2.0], [w - s, h], [s, h], [0.0, h / 2.0]]),
            Self::Octagon => polygon(&[
                [s, 0.0],
                [w - s, 0.0],
                [w, 0.8 * s],
                [w, h - 0.8 * s],
                [w - s, h],
                [s, h],
                [0.0, h - 0.8 * s],
                [0.0, 0.8 * s],
            ]),
            Self::Pentagon => scaled(size, [[0.5, 0.0], [1.0, 0.38], [0.81, 1.0], [0.19, 1.0], [0.0, 0.38]]),
            Self::Parallelogram => polygon(&[[s, 0.0], [w, 0.0], [w - s, h], [0.0, h]]),
            Self::LeftParallelogram => mirrored(Self::Parallelogram),
            Self::Trapezoid => polygon(&[[s, 0.0], [w - s, 0.0], [w, h], [0.0, h]]),
            Self::InvertedTrapezoid => inverted(Self::Trapezoid),
            Self::Triangle => scaled(size, [[0.5, 0.0], [1.0, 1.0], [0.0, 1.0]]),
            Self::InvertedTriangle => inverted(Self::Triangle),
            Self::House => polygon(&[[w / 2.0, 0.0], [w, 1.5 * n], [w, h], [0.0, h], [0.0, 1.5 * n]]),
            Self::InvertedHouse => inverted(Self::House),
            Self::StackedBox => {
                let d = n / 2.0;
                polygon(&[[d, 0.0], [w, 0.0], [w, h - d], [w - d, h - d], [w - d, h], [0.0, h], [0.0, d], [d, d]])
            }
            Self::Box3d => {
                let d = n / 2.0;
                polygon(&[[d, 0.0], [w, 0.0], [w, h - d], [w - d, h], [0.0, h], [0.0, d]])
            }
            Self::Component => {
                let (x, tab) = (n / 2.0, |middle: f64| [middle * h + n / 3.0, middle * h - n / 3.0]);
                let tabs =
                    [tab(0.72), tab(0.28)].map(|[below, above]| [[x, below], [0.0, below], [0.0, above], [x, above]]);
                polygon(&[&[[x, 0.0], [w, 0.0], [w, h], [x, h]], tabs.as_flattened()].concat())
            }
            Self::Document => {
                Pen::at([w, 0.0]).lines(&[[0.0, 0.0], [0.0, h - n / 2.0]]).wave(n / 2.0, [w, h - n / 2.0]).closed()
            }
            Self::Documents => {
                let d = n / 2.0;
                let front =
                    Pen::at([w, 0.0]).lines(&[[d, 0.0], [d, d], [0.0, d], [0.0, h - d]]).wave(d, [w - d, h - d]);
                front.lines(&[[w - d, h - n], [w, h - n]]).closed()
            }
            Self::Tape => {
                let d = n / 2.0;
                Pen::at([0.0, d]).wave(d, [w, d]).lines(&[[w, h - d]]).wave(d, [0.0, h - d]).closed()
            }
            Self::Note => mirrored(Self::Card),
            Self::Card => polygon(&[[n, 0.0], [w, 0.0], [w, h], [0.0, h], [0.0, n]]),
            Self::Folder => {
                let tab = (0.4 * w).min(5.0 * n);
                polygon(&[[0.0, 0.0], [tab - n / 2.0, 0.0], [tab, 0.6 * n], [w, 0.6 * n], [w, h], [0.0, h]])
            }
            Self::Flag => polygon(&[[0.0, 0.0], [w, 0.0], [w, h], [0.0, h], [s, h / 2.0]]),
            Self::ManualInput => polygon(&[[0.0, n], [w, 0.0], [w, h], [0.0, h]]),
            Self::LoopLimit => polygon(&[[n, 0.0], [w - n, 0.0], [w, n], [w, h], [0.0, h], [0.0, n]]),
            Self::Delay => Pen::at([0.0, h]).lines(&[[0.0, 0.0], [w - r, 0.0]]).bow([r, 0.0], [w - r, h]).closed(),
            Self::Display => {
                Pen::at([s, h]).lines(&[[0.0, h / 2.0], [s, 0.0], [w - s, 0.0]]).bow([s, 0.0], [w - s, h]).closed()
            }
            Self::StoredData => {
                Pen::at([n, 0.0]).lines(&[[w, 0.0]]).bow([-n, 0.0], [w, h]).lines(&[[n, h]]).bow([-n, 0.0], [n, 0.0]).0
            }
            Self::RightArrow => {
                let (x, y) = (w - 1.4 * s, 0.6 * n);
                polygon(&[[0.0, y], [x, y], [x, 0.0], [w, h / 2.0], [x, h], [x, h - y], [0.0, h - y]])
            }
            Self::LeftArrow => mirrored(Self::RightArrow),
            Self::Star => scaled(
                size,
                (0..10).map(|corner| {
                    let (angle, radius) = (f64::from(corner) * PI / 5.0, if corner % 2 == 0 { 1.0 } else { 0.55 });
                    [0.5 + radius * angle.sin() / 1.9022, (1.0 - radius * angle.cos()) / 1.8091]
                }),
            ),
            Self::Cloud => cloud(size),
            Self::Hourglass => scaled(size, [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]]),
            Self::Bolt => scaled(size, [[0.9, 0.0], [0.55, 0.42], [1.0, 0.42], [0.1, 1.0], [0.45, 0.58], [0.0, 0.58]]),
        }
    }

    fn details(self, size: Size) -> Vec<Path> {
        let (Size { width: w, height: h }, n) = (size, Features::of(size).notch);
        let (d, ring) = (n / 2.0, |inset: f64| ellipse(Rect::new(inset, inset, w - 2.0 * inset, h - 2.0 * inset)));
        match self {
            Self::DoubleCircle | Self::Bullseye => vec![ring(n.min(4.0))],
            Self::CrossedCircle => {
                let [near, far] = [-1.0, 1.0].map(|sign| 0.5 + sign / SQRT_2 / 2.0);
                vec![
                    line(&[[near * w, near * h], [far * w, far * h]]),
                    line(&[[far * w, near * h], [near * w, far * h]]),
                ]
            }
            Self::Cylinder => vec![Pen::at([0.0, 0.75 * n]).bow([0.0, 0.75 * n], [w, 0.75 * n]).0],
            Self::HorizontalCylinder => vec![Pen::at([w - 0.75 * n, 0.0]).bow([-0.75 * n, 0.0], [w - 0.75 * n, h]).0],
            Self::Subroutine => vec![line(&[[n, 0.0], [n, h]]), line(&[[w - n, 0.0], [w - n, h]])],
            Self::LinedBox => vec![line(&[[n, 0.0], [n, h]])],
            Self::DividedBox => vec![line(&[[0.0, n], [w, n]])],
            Self::StackedBox => vec![line(&[[d, d], [w - d, d], [w - d, h - d]])],
            Self::Documents => vec![line(&[[d, d], [w - d, d], [w - d, h - n]])],
            Self::Box3d => vec![line(&[[0.0, d], [w - d, d], [w - d, h]]), line(&[[w - d, d], [w, 0.0]])],
            Self::Component => Vec::from(
                [0.28 * h, 0.72 * h]
                    .map(|y| line(&[[d, y - n / 3.0], [n, y - n / 3.0], [n, y + n / 3.0], [d, y + n / 3.0]])),
            ),
            Self::Note => vec![line(&[[w - n, 0.0], [w - n, n], [w, n]])],
            Self::DataStore => vec![line(&[[0.0, 0.0], [w, 0.0]]), line(&[[0.0, h], [w, h]])],
            Self::Underline => vec![line(&[[0.0, h], [w, h]])],
            Self::Braces => {
                let upper = Pen::at([n, 0.0])
                    .arc([d, 0.0], [d, d])
                    .lines(&[[d, h / 2.0 - d]])
                    .arc([d, h / 2.0], [0.0, h / 2.0]);
                let left = upper.arc([d, h / 2.0], [d, h / 2.0 + d]).lines(&[[d, h - d]]).arc([d, h], [n, h]).0;
                vec![left.clone().mapped(|[x, y]| [w - x, y]), left]
            }
            _ => Vec::new(),
        }
    }

    /// Whether its outline is drawn, and not only met by edges.
    pub(crate) fn has_stroke(self) -> bool {
        !matches!(self, Self::Plain | Self::DataStore | Self::Underline | Self::Braces)
    }

    /// The size of a shape that holds no text, in a flow that points down.
    pub(crate) fn size_without_text(self) -> Option<Size> {
        match self {
            Self::Point => Some(Size::new(12.0, 12.0)),
            Self::Bullseye => Some(Size::new(20.0, 20.0)),
            Self::CrossedCircle | Self::Hourglass => Some(Size::new(32.0, 32.0)),
            Self::Bolt => Some(Size::new(28.0, 44.0)),
            Self::Bar => Some(Size::new(80.0, 8.0)),
            _ => None,
        }
    }

    /// How its text is held.
    pub(crate) fn text_fit(self) -> TextFit {
        match self {
            Self::Ellipse => TextFit::Oval,
            Self::Circle | Self::DoubleCircle => TextFit::Round,
            Self::Diamond => TextFit::Pointed,
            _ => TextFit::Upright,
        }
    }

    /// The part of its box that the text is fitted into, as `text_fit` says.
    pub(crate) fn text_area(self, size: Size) -> Rect {
        let (Size { width: w, height: h }, Features { slant: s, notch: n, end: r }) = (size, Features::of(size));
        // Text has padding, so it may reach a little into a corner.
        let [left, top, right, bottom] = match self {
            Self::DoubleCircle => [n.min(4.0); 4],
            Self::Stadium => [0.35 * r, 0.0, 0.35 * r, 0.0],
            Self::Cylinder => [0.0, 1.2 * n, 0.0, 0.3 * n],
            Self::HorizontalCylinder => [0.3 * n, 0.0, 1.2 * n, 0.0],
            Self::Hexagon | Self::Octagon | Self::Display => [0.6 * s, 0.0, 0.6 * s, 0.0],
            Self::Parallelogram | Self::LeftParallelogram | Self::Trapezoid | Self::InvertedTrapezoid => {
                [0.7 * s, 0.0, 0.7 * s, 0.0]
            }
            Self::Pentagon => [0.14 * w, 0.2 * h, 0.14 * w, 0.0],
            Self::Triangle => [0.22 * w, 0.42 * h, 0.22 * w, 0.0],
            Self::InvertedTriangle => [0.22 * w, 0.0, 0.22 * w, 0.42 * h],
            Self::Star => [0.24 * w, 0.28 * h, 0.24 * w, 0.22 * h],
            Self::Cloud => [0.16 * w, 0.16 * h, 0.16 * w, 0.16 * h],
            Self::House => [0.0, n, 0.0, 0.0],
            Self::InvertedHouse => [0.0, 0.0, 0.0, n],
            Self::Subroutine | Self::StoredData => [n, 0.0, n, 0.0],
            Self::LinedBox | Self::Component => [n, 0.0, 0.0, 0.0],
            Self::DividedBox => [0.0, n, 0.0, 0.0],
            Self::Folder | Self::ManualInput => [0.0, 0.6 * n, 0.0, 0.0],
            Self::StackedBox | Self::Box3d => [0.0, n / 2.0, n / 2.0, 0.0],
            Self::Document => [0.0, 0.0, 0.0, 0.7 * n],
            Self::Documents => [0.0, n / 2.0, n / 2.0, 0.7 * n],
            Self::Tape => [0.0, 0.7 * n, 0.0, 0.7 * n],
            Self::Flag => [s, 0.0, 0.0, 0.0],
            Self::Delay => [0.0, 0.0, 0.35 * r, 0.0],
            Self::RightArrow => [0.0, 0.4 * n, s, 0.4 * n],
            Self::LeftArrow => [s, 0.4 * n, 0.0, 0.4 * n],
            _ => [0.0; 4],
        };
        Rect::new(left, top, w - left - right, h - top - bottom)
    }
}

/// The figure within a shape's text area that a block of text must stay in.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum TextFit {
    /// The whole area.
    Upright,
    /// The ellipse in it.
    Oval,
    /// The same, measured as a circle.
    Round,
    /// The rhombus in it.
    Pointed,
}

fn cloud(size: Size) -> Path {
    const BUMPS: u32 = 8;
    let at = |step: f64, radius: f64| {
        let (sine, cosine) = ((step + 0.5) * 2.0 * PI / f64::from(BUMPS)).sin_cos();
        [(1.0 + radius * sine) * size.width / 2.0, (1.0 - radius * cosine) * size.height / 2.0]
    };
    let bump = |pen: Pen, step: f64| pen.curve([at(step + 0.1, 1.12), at(step + 0.9, 1.12)], at(step + 1.0, 0.86));
    (0..BUMPS).map(f64::from).fold(Pen::at(at(0.0, 0.86)), bump).0
}
