//! Points, sizes and rectangles. y grows downwards.

pub mod axes;
pub mod contour;
pub mod direction;
pub mod number;
pub mod outline;
pub mod path;
mod pen;
pub mod shape;
pub mod spatial;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// `[x, y]`.
pub type Point = [f64; 2];

/// A width and a height.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields, expecting = "an object with `width` and `height`")]
#[non_exhaustive]
pub struct Size {
    /// Extent along x.
    pub width: f64,
    /// Extent along y.
    pub height: f64,
}

impl Size {
    /// A size from its two extents.
    pub const fn new(width: f64, height: f64) -> Self {
        Self { width, height }
    }

    /// The zoom, at most 1, at which this fits `canvas`.
    pub(crate) fn zoom_to_fit(self, canvas: Self) -> f64 {
        (canvas.width / self.width).min(canvas.height / self.height).min(1.0)
    }
}

/// An upright rectangle.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Rect {
    /// The left side.
    pub x: f64,
    /// The top side.
    pub y: f64,
    /// Extent along x.
    pub width: f64,
    /// Extent along y.
    pub height: f64,
}

impl Rect {
    /// A rectangle from its top-left corner and extents.
    pub const fn new(x: f64, y: f64, width: f64, height: f64) -> Self {
        Self { x, y, width, height }
    }

    pub(crate) fn centred([x, y]: Point, size: Size) -> Self {
        Self::new(x - size.width / 2.0, y - size.height / 2.0, size.width, size.height)
    }

    /// The least rectangle holding all `points`; empty at the origin if there are none.
    pub(crate) fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let mut low = [f64::INFINITY; 2];
        let mut high = [f64::NEG_INFINITY; 2];
        for [x, y] in points {
            low = [low[0].min(x), low[1].min(y)];
            high = [high[0].max(x), high[1].max(y)];
        }
        if low[0] > high[0] { Self::default() } else { Self::new(low[0], low[1], high[0] - low[0], high[1] - low[1]) }
    }

    pub(crate) fn right(&self) -> f64 {
        self.x + self.width
    }

    pub(crate) fn bottom(&self) -> f64 {
        self.y + self.height
    }

    pub(crate) fn centre(&self) -> Point {
        [self.x + self.width / 2.0, self.y + self.height / 2.0]
    }

    pub(crate) fn size(&self) -> Size {
        Size::new(self.width, self.height)
    }

    pub(crate) fn corners(&self) -> [Point; 2] {
        [[self.x, self.y], [self.right(), self.bottom()]]
    }

    pub(crate) fn contains(&self, [x, y]: Point) -> bool {
        (self.x..=self.right()).contains(&x) && (self.y..=self.bottom()).contains(&y)
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        Self::around(self.corners().into_iter().chain(other.corners()))
    }

    /// Whether the two have an area in common.
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        self.x < other.right() && other.x < self.right() && self.y < other.bottom() && other.y < self.bottom()
    }

    pub(crate) fn mapped(&self, map: impl Fn(Point) -> Point) -> Self {
        Self::around(self.corners().map(map))
    }

    pub(crate) fn moved(&self, [right, down]: Point) -> Self {
        Self { x: self.x + right, y: self.y + down, ..*self }
    }

    pub(crate) fn padded(&self, x: f64, y: f64) -> Self {
        Self::new(self.x - x, self.y - y, self.width + 2.0 * x, self.height + 2.0 * y)
    }

    pub(crate) fn rounded(&self) -> Self {
        Self::new(round2(self.x), round2(self.y), round2(self.width), round2(self.height))
    }
}

/// Rounds to the two decimals that drawings carry.
pub fn round2(value: f64) -> f64 {
    // Adding zero turns -0 into 0.
    (value * 100.0).round() / 100.0 + 0.0
}

pub fn distance(a: Point, b: Point) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

/// The point a `fraction` of the way from `a` to `b`.
pub fn between(a: Point, b: Point, fraction: f64) -> Point {
    [a[0] + (b[0] - a[0]) * fraction, a[1] + (b[1] - a[1]) * fraction]
}

/// A side of a frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Side {
    /// Towards larger x.
    Right,
    /// Towards smaller x.
    Left,
    /// Towards smaller y.
    Top,
    /// Towards larger y.
    Bottom,
}

impl Side {
    /// Clockwise.
    pub(crate) const ALL: [Self; 4] = [Self::Top, Self::Right, Self::Bottom, Self::Left];

    /// Its place in `ALL`.
    pub(crate) fn number(self) -> usize {
        match self {
            Self::Top => 0,
            Self::Right => 1,
            Self::Bottom => 2,
            Self::Left => 3,
        }
    }

    /// The unit vector that leaves a box through it.
    pub(crate) fn outwards(self) -> Point {
        match self {
            Self::Top => [0.0, -1.0],
            Self::Right => [1.0, 0.0],
            Self::Bottom => [0.0, 1.0],
            Self::Left => [-1.0, 0.0],
        }
    }

    #[cfg(feature = "formats")]
    pub(crate) fn opposite(self) -> Self {
        Self::ALL[(self.number() + 2) % 4]
    }

    /// The axis along which it runs.
    pub(crate) fn axis(self) -> usize {
        usize::from(matches!(self, Self::Left | Self::Right))
    }

    /// What it becomes when points are turned or mirrored.
    pub(crate) fn mapped(self, map: impl Fn(Point) -> Point) -> Self {
        let outwards = map(self.outwards());
        Self::ALL.into_iter().find(|side| side.outwards() == outwards).unwrap_or(self)
    }
}

pub fn distance_to_segment(point: Point, from: Point, to: Point) -> f64 {
    let chord = [to[0] - from[0], to[1] - from[1]];
    let along = (point[0] - from[0]) * chord[0] + (point[1] - from[1]) * chord[1];
    let fraction = along / (chord[0].powi(2) + chord[1].powi(2)).max(f64::MIN_POSITIVE);
    distance(point, between(from, to, fraction.clamp(0.0, 1.0)))
}

/// A length in the unit that a drawing's two decimals can show, for exact comparison.
pub fn hundredths(length: f64) -> i64 {
    (length * 100.0).round() as i64
}
