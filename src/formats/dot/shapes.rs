//! Graphviz's shapes and arrowheads, as ours.

use crate::geometry::shape::{Arrow, Shape};

/// Whether ours says the same, and whether it has two outlines.
pub struct NodeShape {
    pub shape: Shape,
    pub is_exact: bool,
    pub is_double: bool,
}

/// `number` gives a polygon's attributes.
pub fn node(name: &str, mut number: impl FnMut(&str) -> Option<f64>) -> NodeShape {
    let exact = |shape| NodeShape { shape, is_exact: true, is_double: false };
    let nearest = |shape| NodeShape { is_exact: false, ..exact(shape) };
    exact(match name {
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
        "polygon" => {
            let [skew, distortion] = ["skew", "distortion"].map(|name| number(name).unwrap_or(0.0));
            match number("sides").unwrap_or(4.0) as u32 {
                4 if skew > 0.0 => Shape::Parallelogram,
                4 if skew < 0.0 => Shape::LeftParallelogram,
                4 if distortion > 0.0 => Shape::InvertedTrapezoid,
                4 if distortion < 0.0 => Shape::Trapezoid,
                3 => Shape::Triangle,
                4 => Shape::Box,
                5 => Shape::Pentagon,
                6 => Shape::Hexagon,
                8 => Shape::Octagon,
                _ => return nearest(Shape::Ellipse),
            }
        }
        _ => return nearest(Shape::Box),
    })
}

/// The arrowhead, and whether it says the same. Graphviz strings up to four together; that at the tip is taken.
pub fn arrow(name: &str) -> (Arrow, bool) {
    const KINDS: [(&str, Arrow, Arrow); 10] = [
        ("normal", Arrow::Arrow, Arrow::Hollow),
        ("empty", Arrow::Hollow, Arrow::Hollow),
        ("vee", Arrow::Vee, Arrow::Vee),
        ("inv", Arrow::Inverted, Arrow::Inverted),
        ("diamond", Arrow::Diamond, Arrow::HollowDiamond),
        ("ediamond", Arrow::HollowDiamond, Arrow::HollowDiamond),
        ("dot", Arrow::Dot, Arrow::HollowDot),
        ("box", Arrow::Box, Arrow::HollowBox),
        ("tee", Arrow::Bar, Arrow::Bar),
        ("crow", Arrow::Crow, Arrow::Crow),
    ];
    match name.trim_start_matches("none") {
        "" if name.is_empty() => (Arrow::Arrow, true),
        "" => (Arrow::None, true),
        "open" => (Arrow::Vee, true),
        name => {
            let whole = name.strip_prefix('o').unwrap_or(name);
            let half = whole.strip_prefix(['l', 'r']).unwrap_or(whole);
            KINDS
                .into_iter()
                .find(|(kind, ..)| half.starts_with(kind))
                .map_or((Arrow::Arrow, false), |(kind, filled, hollow)| {
                    (if whole == name { filled } else { hollow }, whole == kind && name != "oinv")
                })
        }
    }
}
