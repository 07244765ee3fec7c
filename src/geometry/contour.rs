//! The lines of each shape, and the room that they leave for text. Both are in the coordinates of its box, from the
//! top-left corner.
//!
//! The formulas call the box's extents `w` and `h`. Their factors were chosen by eye.

use std::f64::consts::{PI, SQRT_2};

use super::path::Path;
use super::pen::Pen;
use super::shape::Shape;
use super::{Point, Rect, Size};

const LARGEST_SLANT: f64 = 24.0;
const LARGEST_NOTCH: f64 = 9.0;
/// Between the two rings of a double circle.
const LARGEST_RING_GAP: f64 = 4.0;
/// The middles of a component's tabs, as shares of its height.
const UPPER_TAB: f64 = 0.28;
const LOWER_TAB: f64 = 0.72;

/// A shape at one size.
pub struct Contour {
    /// Closed. Edges end on it.
    pub outline: Path,
    /// Further lines, such as a cylinder's rim.
    pub details: Vec<Path>,
}

/// The sizes of a shape's features. They stay small on a large node, and shrink with a small one.
#[derive(Clone, Copy)]
struct ShapeFeatures {
    /// How far a slanted side leans.
    slant: f64,
    /// A cut corner, a tab, a rim or a wave.
    notch: f64,
    /// Half a notch: the offset of a sheet behind another, or the height of a wave.
    step: f64,
    end_radius: f64,
}

impl ShapeFeatures {
    fn of(Size { width, height }: Size) -> Self {
        let notch = (height.min(width) / 4.0).min(LARGEST_NOTCH);
        Self {
            slant: (0.35 * height).min(LARGEST_SLANT).min(width / 4.0),
            notch,
            step: notch / 2.0,
            end_radius: height.min(width) / 2.0,
        }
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
    Pen::at([left + x_radius, top])
        .lines(&[[right - x_radius, top]])
        .arc([right, top], [right, top + y_radius])
        .lines(&[[right, bottom - y_radius]])
        .arc([right, bottom], [right - x_radius, bottom])
        .lines(&[[left + x_radius, bottom]])
        .arc([left, bottom], [left, bottom - y_radius])
        .lines(&[[left, top + y_radius]])
        .arc([left, top], [left + x_radius, top])
        .into_path()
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
        let Size { width: w, height: h } = size;
        let ShapeFeatures { slant, notch, step, end_radius } = ShapeFeatures::of(size);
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
            Self::Stadium => rounded(whole, [end_radius; 2]),
            Self::Cylinder => rounded(whole, [w / 2.0, 0.75 * notch]),
            Self::HorizontalCylinder => rounded(whole, [0.75 * notch, h / 2.0]),
            Self::Hexagon => {
                polygon(&[[slant, 0.0], [w - slant, 0.0], [w, h / 2.0], [w - slant, h], [slant, h], [0.0, h / 2.0]])
            }
            Self::Octagon => polygon(&[
                [slant, 0.0],
                [w - slant, 0.0],
                [w, 0.8 * slant],
                [w, h - 0.8 * slant],
                [w - slant, h],
                [slant, h],
                [0.0, h - 0.8 * slant],
                [0.0, 0.8 * slant],
            ]),
            Self::Pentagon => scaled(size, [[0.5, 0.0], [1.0, 0.38], [0.81, 1.0], [0.19, 1.0], [0.0, 0.38]]),
            Self::Parallelogram => polygon(&[[slant, 0.0], [w, 0.0], [w - slant, h], [0.0, h]]),
            Self::LeftParallelogram => mirrored(Self::Parallelogram),
            Self::Trapezoid => polygon(&[[slant, 0.0], [w - slant, 0.0], [w, h], [0.0, h]]),
            Self::InvertedTrapezoid => inverted(Self::Trapezoid),
            Self::Triangle => scaled(size, [[0.5, 0.0], [1.0, 1.0], [0.0, 1.0]]),
            Self::InvertedTriangle => inverted(Self::Triangle),
            Self::House => polygon(&[[w / 2.0, 0.0], [w, 1.5 * notch], [w, h], [0.0, h], [0.0, 1.5 * notch]]),
            Self::InvertedHouse => inverted(Self::House),
            Self::StackedBox => polygon(&[
                [step, 0.0],
                [w, 0.0],
                [w, h - step],
                [w - step, h - step],
                [w - step, h],
                [0.0, h],
                [0.0, step],
                [step, step],
            ]),
            Self::Box3d => polygon(&[[step, 0.0], [w, 0.0], [w, h - step], [w - step, h], [0.0, h], [0.0, step]]),
            Self::Component => {
                let tab = |middle: f64| {
                    let below = middle * h + notch / 3.0;
                    let above = middle * h - notch / 3.0;
                    [[step, below], [0.0, below], [0.0, above], [step, above]]
                };
                polygon(&[[[step, 0.0], [w, 0.0], [w, h], [step, h]], tab(LOWER_TAB), tab(UPPER_TAB)].concat())
            }
            Self::Document => {
                Pen::at([w, 0.0]).lines(&[[0.0, 0.0], [0.0, h - step]]).wave(step, [w, h - step]).closed()
            }
            Self::Documents => {
                let front = Pen::at([w, 0.0])
                    .lines(&[[step, 0.0], [step, step], [0.0, step], [0.0, h - step]])
                    .wave(step, [w - step, h - step]);
                front.lines(&[[w - step, h - notch], [w, h - notch]]).closed()
            }
            Self::Tape => {
                Pen::at([0.0, step]).wave(step, [w, step]).lines(&[[w, h - step]]).wave(step, [0.0, h - step]).closed()
            }
            Self::Note => mirrored(Self::Card),
            Self::Card => polygon(&[[notch, 0.0], [w, 0.0], [w, h], [0.0, h], [0.0, notch]]),
            Self::Folder => {
                let tab = (0.4 * w).min(5.0 * notch);
                polygon(&[[0.0, 0.0], [tab - step, 0.0], [tab, 0.6 * notch], [w, 0.6 * notch], [w, h], [0.0, h]])
            }
            Self::Flag => polygon(&[[0.0, 0.0], [w, 0.0], [w, h], [0.0, h], [slant, h / 2.0]]),
            Self::ManualInput => polygon(&[[0.0, notch], [w, 0.0], [w, h], [0.0, h]]),
            Self::LoopLimit => polygon(&[[notch, 0.0], [w - notch, 0.0], [w, notch], [w, h], [0.0, h], [0.0, notch]]),
            Self::Delay => Pen::at([0.0, h])
                .lines(&[[0.0, 0.0], [w - end_radius, 0.0]])
                .bow([end_radius, 0.0], [w - end_radius, h])
                .closed(),
            Self::Display => Pen::at([slant, h])
                .lines(&[[0.0, h / 2.0], [slant, 0.0], [w - slant, 0.0]])
                .bow([slant, 0.0], [w - slant, h])
                .closed(),
            Self::StoredData => Pen::at([notch, 0.0])
                .lines(&[[w, 0.0]])
                .bow([-notch, 0.0], [w, h])
                .lines(&[[notch, h]])
                .bow([-notch, 0.0], [notch, 0.0])
                .into_path(),
            Self::RightArrow => {
                let x = w - 1.4 * slant;
                let y = 0.6 * notch;
                polygon(&[[0.0, y], [x, y], [x, 0.0], [w, h / 2.0], [x, h], [x, h - y], [0.0, h - y]])
            }
            Self::LeftArrow => mirrored(Self::RightArrow),
            Self::Star => star(size),
            Self::Cloud => cloud(size),
            Self::Hourglass => scaled(size, [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]]),
            Self::Bolt => scaled(size, [[0.9, 0.0], [0.55, 0.42], [1.0, 0.42], [0.1, 1.0], [0.45, 0.58], [0.0, 0.58]]),
        }
    }

    fn details(self, size: Size) -> Vec<Path> {
        let Size { width: w, height: h } = size;
        let ShapeFeatures { notch, step, .. } = ShapeFeatures::of(size);
        let ring = |inset: f64| ellipse(Rect::new(inset, inset, w - 2.0 * inset, h - 2.0 * inset));
        match self {
            Self::DoubleCircle | Self::Bullseye => vec![ring(notch.min(LARGEST_RING_GAP))],
            Self::CrossedCircle => {
                let near = 0.5 - 1.0 / SQRT_2 / 2.0;
                let far = 0.5 + 1.0 / SQRT_2 / 2.0;
                vec![
                    line(&[[near * w, near * h], [far * w, far * h]]),
                    line(&[[far * w, near * h], [near * w, far * h]]),
                ]
            }
            Self::Cylinder => {
                vec![Pen::at([0.0, 0.75 * notch]).bow([0.0, 0.75 * notch], [w, 0.75 * notch]).into_path()]
            }
            Self::HorizontalCylinder => {
                vec![Pen::at([w - 0.75 * notch, 0.0]).bow([-0.75 * notch, 0.0], [w - 0.75 * notch, h]).into_path()]
            }
            Self::Subroutine => vec![line(&[[notch, 0.0], [notch, h]]), line(&[[w - notch, 0.0], [w - notch, h]])],
            Self::LinedBox => vec![line(&[[notch, 0.0], [notch, h]])],
            Self::DividedBox => vec![line(&[[0.0, notch], [w, notch]])],
            Self::StackedBox => vec![line(&[[step, step], [w - step, step], [w - step, h - step]])],
            Self::Documents => vec![line(&[[step, step], [w - step, step], [w - step, h - notch]])],
            Self::Box3d => {
                vec![line(&[[0.0, step], [w - step, step], [w - step, h]]), line(&[[w - step, step], [w, 0.0]])]
            }
            Self::Component => {
                let tab = |y: f64| {
                    line(&[
                        [step, y - notch / 3.0],
                        [notch, y - notch / 3.0],
                        [notch, y + notch / 3.0],
                        [step, y + notch / 3.0],
                    ])
                };
                vec![tab(UPPER_TAB * h), tab(LOWER_TAB * h)]
            }
            Self::Note => vec![line(&[[w - notch, 0.0], [w - notch, notch], [w, notch]])],
            Self::DataStore => vec![line(&[[0.0, 0.0], [w, 0.0]]), line(&[[0.0, h], [w, h]])],
            Self::Underline => vec![line(&[[0.0, h], [w, h]])],
            Self::Braces => {
                let upper = Pen::at([notch, 0.0])
                    .arc([step, 0.0], [step, step])
                    .lines(&[[step, h / 2.0 - step]])
                    .arc([step, h / 2.0], [0.0, h / 2.0]);
                let left = upper
                    .arc([step, h / 2.0], [step, h / 2.0 + step])
                    .lines(&[[step, h - step]])
                    .arc([step, h], [notch, h])
                    .into_path();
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
        let Size { width: w, height: h } = size;
        let ShapeFeatures { slant, notch, step, end_radius } = ShapeFeatures::of(size);
        // Text has padding, so it may reach a little into a corner.
        let [left, top, right, bottom] = match self {
            Self::DoubleCircle => [notch.min(LARGEST_RING_GAP); 4],
            Self::Stadium => [0.35 * end_radius, 0.0, 0.35 * end_radius, 0.0],
            Self::Cylinder => [0.0, 1.2 * notch, 0.0, 0.3 * notch],
            Self::HorizontalCylinder => [0.3 * notch, 0.0, 1.2 * notch, 0.0],
            Self::Hexagon | Self::Octagon | Self::Display => [0.6 * slant, 0.0, 0.6 * slant, 0.0],
            Self::Parallelogram | Self::LeftParallelogram | Self::Trapezoid | Self::InvertedTrapezoid => {
                [0.7 * slant, 0.0, 0.7 * slant, 0.0]
            }
            Self::Pentagon => [0.14 * w, 0.2 * h, 0.14 * w, 0.0],
            Self::Triangle => [0.22 * w, 0.42 * h, 0.22 * w, 0.0],
            Self::InvertedTriangle => [0.22 * w, 0.0, 0.22 * w, 0.42 * h],
            Self::Star => [0.24 * w, 0.28 * h, 0.24 * w, 0.22 * h],
            Self::Cloud => [0.16 * w, 0.16 * h, 0.16 * w, 0.16 * h],
            Self::House => [0.0, notch, 0.0, 0.0],
            Self::InvertedHouse => [0.0, 0.0, 0.0, notch],
            Self::Subroutine | Self::StoredData => [notch, 0.0, notch, 0.0],
            Self::LinedBox | Self::Component => [notch, 0.0, 0.0, 0.0],
            Self::DividedBox => [0.0, notch, 0.0, 0.0],
            Self::Folder | Self::ManualInput => [0.0, 0.6 * notch, 0.0, 0.0],
            Self::StackedBox | Self::Box3d => [0.0, step, step, 0.0],
            Self::Document => [0.0, 0.0, 0.0, 0.7 * notch],
            Self::Documents => [0.0, step, step, 0.7 * notch],
            Self::Tape => [0.0, 0.7 * notch, 0.0, 0.7 * notch],
            Self::Flag => [slant, 0.0, 0.0, 0.0],
            Self::Delay => [0.0, 0.0, 0.35 * end_radius, 0.0],
            Self::RightArrow => [0.0, 0.4 * notch, slant, 0.4 * notch],
            Self::LeftArrow => [slant, 0.4 * notch, 0.0, 0.4 * notch],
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

fn star(size: Size) -> Path {
    /// Of the inner corners, where the tips have 1.
    const INNER_RADIUS: f64 = 0.55;
    /// The extents of a star whose tips lie on the unit circle.
    const UNIT_WIDTH: f64 = 1.9022;
    const UNIT_HEIGHT: f64 = 1.8091;
    let corner = |number: u32| {
        let angle = f64::from(number) * PI / 5.0;
        let radius = if number.is_multiple_of(2) { 1.0 } else { INNER_RADIUS };
        [0.5 + radius * angle.sin() / UNIT_WIDTH, (1.0 - radius * angle.cos()) / UNIT_HEIGHT]
    };
    scaled(size, (0..10).map(corner))
}

fn cloud(size: Size) -> Path {
    const BUMPS: u32 = 8;
    /// Where bumps meet, and where their control points are, as multiples of the ellipse in the box.
    const DENT_RADIUS: f64 = 0.86;
    const CONTROL_RADIUS: f64 = 1.12;
    let at = |bumps: f64, radius: f64| {
        let (sine, cosine) = ((bumps + 0.5) * 2.0 * PI / f64::from(BUMPS)).sin_cos();
        [(1.0 + radius * sine) * size.width / 2.0, (1.0 - radius * cosine) * size.height / 2.0]
    };
    let mut pen = Pen::at(at(0.0, DENT_RADIUS));
    for bump in (0..BUMPS).map(f64::from) {
        pen = pen.curve([at(bump + 0.1, CONTROL_RADIUS), at(bump + 0.9, CONTROL_RADIUS)], at(bump + 1.0, DENT_RADIUS));
    }
    pen.into_path()
}
