//! Graphviz's shapes and arrowheads, as ours.

use crate::geometry::shape::{Arrow, Shape};

pub struct NodeShape {
    pub shape: Shape,
    /// Ours says the same as Graphviz's.
    pub is_exact: bool,
    /// It has two outlines.
    pub is_double: bool,
}

/// `number` gives a polygon's attributes.
pub fn node(name: &str, number: impl FnMut(&str) -> Option<f64>) -> NodeShape {
    let shape = match name {
        "box" | "rect" | "rectangle" | "square" | "record" => Shape::Box,
        "mrecord" => Shape::Rounded,
        "ellipse" | "oval" | "egg" | "" => Shape::Ellipse,
        "circle" => Shape::Circle,
        "doublecircle" => Shape::DoubleCircle,
        "point" => Shape::Point,
        "plain" | "plaintext" | "none" => Shape::Plain,
        "underline" => Shape::Underline,
        "diamond" => Shape::Diamond,
        "triangle" => Shape::Triangle,
        "invtriangle" => Shape::InvertedTriangle,
        "trapezium" => Shape::Trapezoid,
        "invtrapezium" => Shape::InvertedTrapezoid,
        "parallelogram" => Shape::Parallelogram,
        "house" => Shape::House,
        "invhouse" => Shape::InvertedHouse,
        "pentagon" => Shape::Pentagon,
        "hexagon" => Shape::Hexagon,
        "octagon" => Shape::Octagon,
        "star" => Shape::Star,
        "cylinder" => Shape::Cylinder,
        "note" => Shape::Note,
        "tab" | "folder" => Shape::Folder,
        "box3d" => Shape::Box3d,
        "component" => Shape::Component,
        "rarrow" | "cds" => Shape::RightArrow,
        "larrow" => Shape::LeftArrow,
        "doubleoctagon" => return NodeShape { is_double: true, ..exact(Shape::Octagon) },
        "tripleoctagon" => return NodeShape { is_double: true, ..nearest(Shape::Octagon) },
        // These mark a start or an end, as a second outline does.
        "mdiamond" => return NodeShape { is_double: true, ..exact(Shape::Diamond) },
        "msquare" => return NodeShape { is_double: true, ..exact(Shape::Box) },
        "mcircle" => Shape::DoubleCircle,
        "septagon" => return nearest(Shape::Octagon),
        "polygon" => return polygon(number),
        _ => return nearest(Shape::Box),
    };
    exact(shape)
}

fn exact(shape: Shape) -> NodeShape {
    NodeShape { shape, is_exact: true, is_double: false }
}

fn nearest(shape: Shape) -> NodeShape {
    NodeShape { shape, is_exact: false, is_double: false }
}

fn polygon(mut number: impl FnMut(&str) -> Option<f64>) -> NodeShape {
    let skew = number("skew").unwrap_or(0.0);
    let distortion = number("distortion").unwrap_or(0.0);
    let shape = match number("sides").unwrap_or(4.0) as u32 {
        3 => Shape::Triangle,
        4 if skew > 0.0 => Shape::Parallelogram,
        4 if skew < 0.0 => Shape::LeftParallelogram,
        4 if distortion > 0.0 => Shape::InvertedTrapezoid,
        4 if distortion < 0.0 => Shape::Trapezoid,
        4 => Shape::Box,
        5 => Shape::Pentagon,
        6 => Shape::Hexagon,
        8 => Shape::Octagon,
        _ => return nearest(Shape::Ellipse),
    };
    exact(shape)
}

pub struct DotArrow {
    pub arrow: Arrow,
    /// Ours says the same as Graphviz's.
    pub is_exact: bool,
}

/// One of the arrowheads that Graphviz makes the others from.
struct PrimitiveArrow {
    name: &'static str,
    filled: Arrow,
    hollow: Arrow,
}

const PRIMITIVE_ARROWS: [PrimitiveArrow; 10] = [
    PrimitiveArrow { name: "normal", filled: Arrow::Arrow, hollow: Arrow::Hollow },
    PrimitiveArrow { name: "empty", filled: Arrow::Hollow, hollow: Arrow::Hollow },
    PrimitiveArrow { name: "vee", filled: Arrow::Vee, hollow: Arrow::Vee },
    PrimitiveArrow { name: "inv", filled: Arrow::Inverted, hollow: Arrow::Inverted },
    PrimitiveArrow { name: "diamond", filled: Arrow::Diamond, hollow: Arrow::HollowDiamond },
    PrimitiveArrow { name: "ediamond", filled: Arrow::HollowDiamond, hollow: Arrow::HollowDiamond },
    PrimitiveArrow { name: "dot", filled: Arrow::Dot, hollow: Arrow::HollowDot },
    PrimitiveArrow { name: "box", filled: Arrow::Box, hollow: Arrow::HollowBox },
    PrimitiveArrow { name: "tee", filled: Arrow::Bar, hollow: Arrow::Bar },
    PrimitiveArrow { name: "crow", filled: Arrow::Crow, hollow: Arrow::Crow },
];

/// Graphviz strings up to four arrowheads together; that at the tip is taken. An `o` before a name makes it hollow, and
/// an `l` or `r` leaves half of it.
pub fn arrow(name: &str) -> DotArrow {
    let arrow = match name.trim_start_matches("none") {
        "" if name.is_empty() => Arrow::Arrow,
        "" => Arrow::None,
        "open" => Arrow::Vee,
        name => return modified_arrow(name),
    };
    DotArrow { arrow, is_exact: true }
}

fn modified_arrow(name: &str) -> DotArrow {
    let without_fill = name.strip_prefix('o').unwrap_or(name);
    let without_half = without_fill.strip_prefix(['l', 'r']).unwrap_or(without_fill);
    let Some(primitive) = PRIMITIVE_ARROWS.iter().find(|primitive| without_half.starts_with(primitive.name)) else {
        return DotArrow { arrow: Arrow::Arrow, is_exact: false };
    };
    let arrow = if name.starts_with('o') { primitive.hollow } else { primitive.filled };
    DotArrow { arrow, is_exact: without_fill == primitive.name && name != "oinv" }
}
