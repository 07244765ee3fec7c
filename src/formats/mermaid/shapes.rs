//! Mermaid's shapes, as ours.

use crate::geometry::shape::Shape;

/// What opens a shape, and what may close it.
pub struct Bracket {
    pub opener: &'static str,
    pub endings: &'static [BracketEnding],
}

pub struct BracketEnding {
    pub closer: &'static str,
    pub shape: Shape,
}

const fn ending(closer: &'static str, shape: Shape) -> BracketEnding {
    BracketEnding { closer, shape }
}

/// Longer openers come first, as the shorter ones begin them.
pub const BRACKETS: [Bracket; 12] = [
    Bracket { opener: "(((", endings: &[ending(")))", Shape::DoubleCircle)] },
    Bracket { opener: "((", endings: &[ending("))", Shape::Circle)] },
    Bracket { opener: "([", endings: &[ending("])", Shape::Stadium)] },
    Bracket { opener: "[[", endings: &[ending("]]", Shape::Subroutine)] },
    Bracket { opener: "[(", endings: &[ending(")]", Shape::Cylinder)] },
    Bracket {
        opener: "[/",
        endings: &[ending("/]", Shape::Parallelogram), ending("\\]", Shape::Trapezoid), ending("]", Shape::Box)],
    },
    Bracket {
        opener: "[\\",
        endings: &[
            ending("\\]", Shape::LeftParallelogram),
            ending("/]", Shape::InvertedTrapezoid),
            ending("]", Shape::Box),
        ],
    },
    Bracket { opener: "{{", endings: &[ending("}}", Shape::Hexagon)] },
    Bracket { opener: "[", endings: &[ending("]", Shape::Box)] },
    Bracket { opener: "(", endings: &[ending(")", Shape::Rounded)] },
    Bracket { opener: "{", endings: &[ending("}", Shape::Diamond)] },
    Bracket { opener: ">", endings: &[ending("]", Shape::Flag)] },
];

/// The names of `@{ shape: … }`.
const NAMES: [(Shape, &str); 42] = [
    (Shape::Box, "rect proc process rectangle squareRect"),
    (Shape::Rounded, "rounded event roundedRect"),
    (Shape::Stadium, "stadium terminal pill"),
    (Shape::Subroutine, "fr-rect subprocess subproc framed-rectangle subroutine"),
    (Shape::Cylinder, "cyl db database cylinder"),
    (Shape::HorizontalCylinder, "h-cyl das horizontal-cylinder"),
    (Shape::DataStore, "datastore data-store"),
    (Shape::Folder, "folder directory"),
    (Shape::Circle, "circle circ"),
    (Shape::DoubleCircle, "dbl-circ double-circle doublecircle"),
    (Shape::Cloud, "cloud"),
    (Shape::Diamond, "diam decision diamond question"),
    (Shape::Hexagon, "hex hexagon prepare"),
    (Shape::Parallelogram, "lean-r lean-right in-out"),
    (Shape::LeftParallelogram, "lean-l lean-left out-in"),
    (Shape::Trapezoid, "trap-b priority trapezoid-bottom trapezoid"),
    (Shape::InvertedTrapezoid, "trap-t manual trapezoid-top inv-trapezoid"),
    (Shape::Plain, "text"),
    (Shape::Card, "notch-rect card notched-rectangle"),
    (Shape::LinedBox, "lin-rect lined-rectangle lined-process lin-proc shaded-process"),
    (Shape::Point, "sm-circ start small-circle f-circ junction filled-circle"),
    (Shape::Bullseye, "fr-circ stop framed-circle"),
    (Shape::Bar, "fork join"),
    (Shape::Hourglass, "hourglass collate"),
    (Shape::Braces, "brace comment brace-l brace-r braces"),
    (Shape::Bolt, "bolt com-link lightning-bolt"),
    (Shape::Document, "doc document"),
    (Shape::Documents, "docs documents st-doc stacked-document"),
    (Shape::Delay, "delay half-rounded-rectangle"),
    (Shape::Display, "curv-trap curved-trapezoid display"),
    (Shape::DividedBox, "div-rect div-proc divided-rectangle divided-process"),
    (Shape::Triangle, "tri extract triangle"),
    (Shape::InvertedTriangle, "flip-tri manual-file flipped-triangle"),
    (Shape::LoopLimit, "notch-pent loop-limit notched-pentagon"),
    (Shape::ManualInput, "sl-rect manual-input sloped-rectangle"),
    (Shape::StackedBox, "st-rect procs processes stacked-rectangle"),
    (Shape::StoredData, "bow-rect stored-data bow-tie-rectangle"),
    (Shape::CrossedCircle, "cross-circ summary crossed-circle"),
    (Shape::Tape, "flag paper-tape"),
    (Shape::Flag, "odd"),
    (Shape::Note, "note"),
    (Shape::Ellipse, "ellipse"),
];

/// Those that we have only something like.
const NEAREST: [(Shape, &str); 5] = [
    (Shape::Cylinder, "lin-cyl disk lined-cylinder bucket"),
    (Shape::Document, "tag-doc tagged-document lin-doc lined-document"),
    (Shape::Note, "tag-rect tagged-rectangle tag-proc tagged-process"),
    (Shape::DividedBox, "win-pane internal-storage window-pane console browser"),
    (Shape::Cloud, "bang"),
];

pub struct MermaidShape {
    pub shape: Shape,
    /// Ours says the same as Mermaid's.
    pub is_exact: bool,
}

pub fn named(name: &str) -> MermaidShape {
    match find(name, &NAMES) {
        Some(shape) => MermaidShape { shape, is_exact: true },
        None => MermaidShape { shape: find(name, &NEAREST).unwrap_or_default(), is_exact: false },
    }
}

fn find(name: &str, table: &[(Shape, &str)]) -> Option<Shape> {
    for &(shape, names) in table {
        if names.split(' ').any(|known| known == name) {
            return Some(shape);
        }
    }
    None
}
