//! The shapes of nodes, and the kinds of arrowhead.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// A node's outline. It is not turned with the `direction`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Shape {
    /// A rectangle.
    #[default]
    Box,
    /// A rectangle with round corners.
    Rounded,
    /// The ellipse inside the box.
    Ellipse,
    /// The rhombus through the middles of the box's sides.
    Diamond,
    /// An ellipse that is measured as wide as it is high.
    Circle,
    /// Two rings.
    DoubleCircle,
    /// A box whose ends are half circles.
    Stadium,
    /// A database.
    Cylinder,
    /// A cylinder on its side.
    HorizontalCylinder,
    /// A box with pointed ends.
    Hexagon,
    /// A box with its corners cut.
    Octagon,
    /// Five corners, with one at the top.
    Pentagon,
    /// Leaning right.
    Parallelogram,
    /// Leaning left.
    LeftParallelogram,
    /// Wider at the bottom.
    Trapezoid,
    /// Wider at the top.
    InvertedTrapezoid,
    /// Pointing up.
    Triangle,
    /// Pointing down.
    InvertedTriangle,
    /// A box with a roof.
    House,
    /// A box that points down.
    InvertedHouse,
    /// A box with doubled sides.
    Subroutine,
    /// A box with a second line on its left.
    LinedBox,
    /// A box with a second line at its top.
    DividedBox,
    /// Boxes behind each other.
    StackedBox,
    /// A box seen in depth.
    Box3d,
    /// A box with two tabs on its left, as in UML.
    Component,
    /// A sheet with a wavy foot.
    Document,
    /// Such sheets behind each other.
    Documents,
    /// Wavy at the top and the bottom.
    Tape,
    /// A sheet with a folded corner.
    Note,
    /// A box with its top left corner cut.
    Card,
    /// A box with a tab on top.
    Folder,
    /// A box with a notch in its left side.
    Flag,
    /// A box with a sloping top.
    ManualInput,
    /// A box with its top corners cut.
    LoopLimit,
    /// A box whose right end is round.
    Delay,
    /// Pointed on the left and round on the right.
    Display,
    /// A box whose sides both curve to the left.
    StoredData,
    /// A line above the text and one below.
    DataStore,
    /// A line below the text.
    Underline,
    /// Text between curly braces.
    Braces,
    /// A broad arrow.
    RightArrow,
    /// A broad arrow.
    LeftArrow,
    /// Five points.
    Star,
    /// A bumpy ellipse.
    Cloud,
    /// Text with no outline.
    Plain,
    /// A dot, with no text.
    Point,
    /// A dot in a ring, with no text.
    Bullseye,
    /// A circle with a cross in it, and no text.
    CrossedCircle,
    /// A fork or join across the flow, with no text.
    Bar,
    /// Two triangles, with no text.
    Hourglass,
    /// A lightning bolt, with no text.
    Bolt,
}

impl Shape {
    /// The radius of the corners of a box or rounded box of this size.
    pub(crate) fn corner_radius(self, width: f64, height: f64) -> f64 {
        if self == Self::Rounded { (width.min(height) / 2.0).min(12.0) } else { 0.0 }
    }
}

/// What is drawn at an edge's end.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Arrow {
    /// Nothing.
    None,
    /// A filled triangle.
    Arrow,
    /// An empty triangle, as for inheritance.
    Hollow,
    /// Two strokes.
    Vee,
    /// A filled triangle that points back along the edge.
    Inverted,
    /// A filled rhombus, as for composition.
    Diamond,
    /// An empty rhombus, as for aggregation.
    HollowDiamond,
    /// A filled circle.
    Dot,
    /// An empty circle.
    HollowDot,
    /// A filled square.
    Box,
    /// An empty square.
    HollowBox,
    /// An x.
    Cross,
    /// A stroke across the edge.
    Bar,
    /// A crow's foot, as for "many".
    Crow,
}
