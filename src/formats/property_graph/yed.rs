//! yEd's names for shapes, arrowheads and lines, which it writes in both GraphML and GML.

use std::borrow::Cow;

use crate::formats::reading::html::{self, Dialect, TextWriter};
use crate::formats::reading::notes::{Note, Notes};
use crate::geometry::shape::{Arrow, Shape};
use crate::model::colors::Color;

/// The colour of all lines and text, unless an author chooses another.
pub const INK: Color = Color::opaque(0x000000);

/// The same for the ground of groups.
pub const GROUP_FILL: Color = Color::opaque(0xf5f5f5);

/// From a shape's name, or from one such as `com.yworks.flowchart.decision`.
pub fn shape(name: &str) -> Option<Shape> {
    name.to_ascii_lowercase().split('.').find_map(shape_of_word)
}

fn shape_of_word(word: &str) -> Option<Shape> {
    Some(match word {
        "rectangle" | "rect" | "box" | "square" | "process" | "small_entity" | "big_entity" => Shape::Box,
        "rectangle3d" => Shape::Box3d,
        "roundrectangle" | "activity" => Shape::Rounded,
        "ellipse" | "oval" | "start1" | "attribute" => Shape::Ellipse,
        "circle" | "start2" | "onpagereference" | "event" => Shape::Circle,
        "diamond" | "rhomb" | "decision" | "relationship" | "gateway" => Shape::Diamond,
        "hexagon" | "preparation" => Shape::Hexagon,
        "octagon" => Shape::Octagon,
        "parallelogram" | "data" => Shape::Parallelogram,
        "parallelogram2" => Shape::LeftParallelogram,
        "trapezoid" => Shape::Trapezoid,
        "trapezoid2" | "manualoperation" => Shape::InvertedTrapezoid,
        "triangle" => Shape::Triangle,
        "triangle2" => Shape::InvertedTriangle,
        "star5" | "star6" | "star8" => Shape::Star,
        "fatarrow" => Shape::RightArrow,
        "fatarrow2" => Shape::LeftArrow,
        "terminator" => Shape::Stadium,
        "predefinedprocess" => Shape::Subroutine,
        "database" => Shape::Cylinder,
        "directdata" => Shape::HorizontalCylinder,
        "internalstorage" => Shape::LinedBox,
        "storeddata" => Shape::StoredData,
        "document" => Shape::Document,
        "papertype" => Shape::Tape,
        "card" => Shape::Card,
        "manualinput" => Shape::ManualInput,
        "looplimit" => Shape::LoopLimit,
        "delay" => Shape::Delay,
        "display" => Shape::Display,
        "offpagereference" => Shape::InvertedHouse,
        "annotation" => Shape::Note,
        // These are boxes with a sheen, under several numbers.
        _ if word.starts_with("bevelnode") || word.starts_with("shinyplatenode") => Shape::Rounded,
        _ => return None,
    })
}

pub fn arrow(name: &str) -> Option<Arrow> {
    Some(match name {
        "none" => Arrow::None,
        "standard" | "delta" | "short" | "concave" | "convex" => Arrow::Arrow,
        "white_delta" => Arrow::Hollow,
        "plain" => Arrow::Vee,
        "diamond" => Arrow::Diamond,
        "white_diamond" => Arrow::HollowDiamond,
        "circle" => Arrow::Dot,
        "transparent_circle" | "crows_foot_optional" => Arrow::HollowDot,
        "dash" | "skewed_dash" | "t_shape" => Arrow::Bar,
        _ if name.starts_with("crows_foot_one") => Arrow::Bar,
        _ if name.starts_with("crows_foot_many") => Arrow::Crow,
        _ => return None,
    })
}

pub fn line_class(name: &str) -> Option<&'static str> {
    match name {
        "dashed" | "dashed_dotted" => Some("dashed"),
        "dotted" => Some("dotted"),
        _ => None,
    }
}

/// A label that begins with `<html>` is markup, of which the text and its lines are kept.
pub fn label_text<'a>(label: &'a str, notes: &mut Notes) -> Cow<'a, str> {
    if !label.get(.."<html".len()).is_some_and(|start| start.eq_ignore_ascii_case("<html")) {
        return label.into();
    }
    notes.add(Note::Styles, "HTML in labels");
    // The colours and sizes that these two are for are dropped.
    let dialect = Dialect { decode: html_escape::decode_html_entities::<str>, color: &|_| None, font_size: 1.0 };
    let mut writer = TextWriter::new(dialect);
    for token in html::tokens(label) {
        writer.write(token);
    }
    writer.take().text.into()
}
