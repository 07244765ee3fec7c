//! What a shape means to a layout: where routes meet it, and how much of a side they may use.

use super::contour::TextFit;
use super::direction::Direction;
use super::shape::Shape;
use super::{Point, Rect, Side, Size, between};

/// Nearer to its corner, a rounded box is more than a unit inside its box.
const ROUND_CORNER: f64 = 7.5;

/// What a side leaves free of its usable part, for the edges on the next.
pub const CORNER_ROOM: f64 = 5.0;

/// A line through a corner must not slip between the two segments that meet there.
const CORNER_TOLERANCE: f64 = 1e-9;

/// A node's outline, as a layout that points down sees it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Outline {
    shape: Shape,
    direction: Direction,
    /// On each side, between the room that the layout gives the node and its own box.
    margin: Size,
}

impl Default for Outline {
    fn default() -> Self {
        Self::new(Shape::Box, Direction::Down)
    }
}

impl Outline {
    pub fn new(shape: Shape, direction: Direction) -> Self {
        Self { shape, direction, margin: Size::default() }
    }

    pub fn pointing(self, direction: Direction) -> Self {
        Self { direction, ..self }
    }

    pub fn within_margin(self, margin: Size) -> Self {
        Self { margin, ..self }
    }

    /// The part of its room's width from which an upright line is sure to meet it.
    pub fn span(self, [left, right]: [f64; 2]) -> [f64; 2] {
        let spans_its_box =
            self.within_margin(Size::default()).fills_its_box() || self.shape.text_fit() != TextFit::Upright;
        let inset =
            if spans_its_box { self.margin.width } else { (right - left) / 2.0 - self.usable_half(right - left) };
        [left + inset, (right - inset).max(left + inset)]
    }

    /// Whether its sides are those of its room, but for the corners.
    pub fn fills_its_box(self) -> bool {
        use Shape::*;
        let is_boxy = matches!(
            self.shape,
            Box | Rounded | Subroutine | LinedBox | DividedBox | Bar | Plain | DataStore | Underline | Braces
        );
        is_boxy && self.margin == Size::default()
    }

    /// Whether edges meet it at the middles of its box's sides, and are not spread along them.
    pub fn has_corner_ports(self) -> bool {
        matches!(self.shape, Shape::Diamond | Shape::Point | Shape::Bullseye | Shape::CrossedCircle)
    }

    /// How far from the middle of a side that is `length` long edges may meet it. More keeps arrowheads apart; less
    /// keeps them off the corners, and off the steep part of a round outline.
    pub fn usable_half(self, length: f64) -> f64 {
        /// On a short side, keeping off the round corners must not take all the room.
        const LEAST_KEPT: f64 = 0.6;
        let half = (length - 2.0 * self.margin.width) * self.usable_share();
        if self.shape != Shape::Rounded {
            return half;
        }
        half.min(length / 2.0 - ROUND_CORNER).max(LEAST_KEPT * half)
    }

    /// The same for a node's left and right side, so that edges there stay apart from those on its top and bottom.
    pub fn usable_beside(self, size: Size) -> f64 {
        let mut half = self.usable_half(size.height);
        if !self.fills_its_box() {
            let rect = Rect::centred([0.0; 2], size);
            let reach = self.usable_half(size.width);
            for x in [-reach, reach] {
                half = half.min(-self.top_at(&rect, x)[1]).min(self.bottom_at(&rect, x)[1]);
            }
        }
        half - CORNER_ROOM
    }

    /// The share of a side's length that edges may use on either side of its middle.
    fn usable_share(self) -> f64 {
        const OF_BOX: f64 = 0.42;
        /// Each slanted side is both a top and a left or right side.
        const OF_DIAMOND: f64 = 0.22;
        const OF_OTHERS: f64 = 0.33;
        if self.fills_its_box() {
            OF_BOX
        } else if self.shape.text_fit() == TextFit::Pointed {
            OF_DIAMOND
        } else {
            OF_OTHERS
        }
    }

    /// The least even length of a side whose `usable_half` is `half`.
    pub fn length_for(self, half: f64) -> f64 {
        let corners = if self.shape == Shape::Rounded { half + ROUND_CORNER } else { 0.0 };
        2.0 * (half / self.usable_share() / 2.0 + self.margin.width).max(corners).floor() + 2.0
    }

    /// Whether it must be as high as it is wide.
    pub fn is_round(self) -> bool {
        self.shape.text_fit() == TextFit::Round
    }

    /// The x at which an edge from x = `other` enters a node: its centre, unless a small step aside saves two bends.
    pub fn aligned(self, centre: f64, width: f64, other: f64, is_labelled: bool) -> f64 {
        /// On a straight side, an edge this far from the middle still looks centred.
        const LONGEST_STEP: f64 = 10.0;
        /// A tip or a label shows where the middle is, so there the step must be too small to see.
        const UNSEEN_STEP: f64 = 1.5;
        let furthest = if self.fills_its_box() && !is_labelled { LONGEST_STEP } else { UNSEEN_STEP };
        if (other - centre).abs() <= ((width - 2.0 * self.margin.width) / 4.0).min(furthest) { other } else { centre }
    }

    pub fn own_box(self, room: &Rect) -> Rect {
        room.padded(-self.margin.width, -self.margin.height)
    }

    pub fn top_at(self, room: &Rect, x: f64) -> Point {
        self.point_on(room, Side::Top, x)
    }

    pub fn bottom_at(self, room: &Rect, x: f64) -> Point {
        self.point_on(room, Side::Bottom, x)
    }

    /// On the right side for a `sign` of 1, on the left for -1.
    pub fn side_at(self, room: &Rect, sign: f64, y: f64) -> Point {
        self.point_on(room, if sign > 0.0 { Side::Right } else { Side::Left }, y)
    }

    /// Where a line that comes at a right angle to `side`, at the x or y `along`, meets the outline.
    #[inline]
    pub fn point_on(self, room: &Rect, side: Side, along: f64) -> Point {
        /// A line along the very side of the box could miss the outline.
        const NEARLY_HALF: f64 = 0.499;
        let rect = self.own_box(room);
        let is_level = matches!(side, Side::Top | Side::Bottom);
        let (length, depth) = if is_level { (rect.width, rect.height) } else { (rect.height, rect.width) };
        let offset = along - rect.centre()[usize::from(!is_level)];
        let share = (2.0 * offset.abs() / length).min(1.0);
        let inset = match (self.shape, self.shape.text_fit()) {
            (Shape::Box, _) => 0.0,
            _ if length <= 0.0 => 0.0,
            (Shape::Rounded, _) => {
                let radius = self.shape.corner_radius(length, depth);
                let into_corner = (offset.abs() - length / 2.0 + radius).clamp(0.0, radius);
                radius - (radius.powi(2) - into_corner.powi(2)).sqrt()
            }
            (_, TextFit::Oval | TextFit::Round) => depth / 2.0 * (1.0 - (1.0 - share * share).sqrt()),
            (_, TextFit::Pointed) => depth / 2.0 * share,
            _ => self.inset_of_contour(
                rect.size(),
                side,
                offset.clamp(-NEARLY_HALF * length, NEARLY_HALF * length),
                depth,
            ),
        };
        match side {
            Side::Top => [along, rect.y + inset],
            Side::Bottom => [along, rect.bottom() - inset],
            Side::Left => [rect.centre()[0] - (rect.width / 2.0 - inset), along],
            Side::Right => [rect.centre()[0] + (rect.width / 2.0 - inset), along],
        }
    }

    #[cold]
    fn inset_of_contour(self, size: Size, side: Side, offset: f64, depth: f64) -> f64 {
        let (near, far) = match side {
            Side::Top => ([offset, -depth / 2.0], [offset, depth / 2.0]),
            Side::Bottom => ([offset, depth / 2.0], [offset, -depth / 2.0]),
            Side::Left => ([-depth / 2.0, offset], [depth / 2.0, offset]),
            Side::Right => ([depth / 2.0, offset], [-depth / 2.0, offset]),
        };
        self.first_hit(size, near, far).map_or(depth / 2.0, |share| share * depth)
    }

    /// The share of the way from `from` to `to`, both counted from the centre, at which the outline is first met.
    fn first_hit(self, size: Size, from: Point, to: Point) -> Option<f64> {
        let size = self.direction.turn_size(size);
        let from = self.direction.turn(from);
        let to = self.direction.turn(to);
        let outline = self.shape.contour(size).outline.mapped(|[x, y]| [x - size.width / 2.0, y - size.height / 2.0]);
        let points = outline.sampled();
        points.windows(2).filter_map(|pair| crossing(from, to, pair[0], pair[1])).min_by(f64::total_cmp)
    }

    /// Where the line from the centre to `target` leaves the outline, or `target` if that is inside.
    pub fn towards(self, room: &Rect, target: Point) -> Point {
        let rect = self.own_box(room);
        let centre = room.centre();
        if rect.width <= 0.0 || rect.height <= 0.0 {
            return centre;
        }
        let offset = [target[0] - centre[0], target[1] - centre[1]];
        let [x, y] = [2.0 * offset[0].abs() / rect.width, 2.0 * offset[1].abs() / rect.height];
        // How many times as far from the centre as the outline the target is.
        let gauge = match (self.shape, self.shape.text_fit()) {
            (Shape::Box, _) => x.max(y),
            (_, TextFit::Oval | TextFit::Round) => x.hypot(y),
            (_, TextFit::Pointed) => x + y,
            _ => {
                return self
                    .first_hit(rect.size(), offset, [0.0; 2])
                    .map_or(target, |share| between(target, centre, share));
            }
        };
        between(centre, target, 1.0 / gauge.max(1.0))
    }
}

/// The share of the way from `from` to `to` at which it crosses the segment from `start` to `end`.
fn crossing(from: Point, to: Point, start: Point, end: Point) -> Option<f64> {
    let cross = |u: Point, v: Point| u[0] * v[1] - u[1] * v[0];
    let way = [to[0] - from[0], to[1] - from[1]];
    let segment = [end[0] - start[0], end[1] - start[1]];
    let gap = [start[0] - from[0], start[1] - from[1]];
    let share_of_way = cross(gap, segment) / cross(way, segment);
    let share_of_segment = cross(gap, way) / cross(way, segment);
    let within = -CORNER_TOLERANCE..=1.0 + CORNER_TOLERANCE;
    (within.contains(&share_of_way) && within.contains(&share_of_segment)).then_some(share_of_way.clamp(0.0, 1.0))
}
