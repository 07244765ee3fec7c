//! The properties that mean something for a drawing, by the names that Gephi, networkx, igraph and yEd give them.

use std::str::FromStr;

use super::yed;
use crate::formats::reading::degrees::GeoAxis;
use crate::formats::reading::notes::{Note, Notes};
use crate::geometry::shape::{Arrow, Shape};
use crate::model::colors::Color;
use crate::model::id::Id;
use crate::model::look::{is_edge_length, is_font_size, is_stroke_width};
use crate::support::limits::MAGNITUDE;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Property {
    /// The one that the caller has named as the label.
    ChosenLabel,
    /// One of the texts that an editor has drawn on a node or an edge.
    DrawnLabel,
    Label,
    Name,
    Tooltip,
    Href,
    X,
    Y,
    Latitude,
    Longitude,
    Width,
    Height,
    Shape,
    /// A node's fill, and an edge's line. Gephi gives it as the next three.
    Color,
    Red,
    Green,
    Blue,
    Fill,
    Stroke,
    TextColor,
    StrokeWidth,
    LineStyle,
    FontSize,
    SourceArrow,
    TargetArrow,
    Weight,
    Length,
    Value,
}

impl Property {
    /// For a property that an author has named.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        Some(match name.as_str() {
            "label" | "edge label" => Self::Label,
            "name" | "title" => Self::Name,
            "description" | "tooltip" => Self::Tooltip,
            "url" | "href" => Self::Href,
            "x" => Self::X,
            "y" => Self::Y,
            "width" => Self::Width,
            "height" => Self::Height,
            "shape" => Self::Shape,
            "color" | "colour" => Self::Color,
            "r" => Self::Red,
            "g" => Self::Green,
            "b" => Self::Blue,
            "weight" => Self::Weight,
            name if GeoAxis::Latitude.names().contains(&name) => Self::Latitude,
            name if GeoAxis::Longitude.names().contains(&name) => Self::Longitude,
            _ => return None,
        })
    }
}

/// What a file says of one node or edge.
#[derive(Clone, Default)]
pub struct Properties {
    /// The first of these four that is set is the text.
    pub chosen_label: Option<String>,
    pub drawn_label: Option<String>,
    pub label: Option<String>,
    pub name: Option<String>,
    pub tooltip: Option<String>,
    pub href: Option<String>,
    pub x: Option<f64>,
    pub y: Option<f64>,
    /// `x` and `y` are its top-left corner, and not its centre.
    pub is_at_corner: bool,
    pub latitude: Option<f64>,
    pub longitude: Option<f64>,
    pub width: Option<f64>,
    pub height: Option<f64>,
    pub shape: Option<Shape>,
    color: Option<Color>,
    red: Option<u8>,
    green: Option<u8>,
    blue: Option<u8>,
    pub fill: Option<Color>,
    pub stroke: Option<Color>,
    pub text_color: Option<Color>,
    pub stroke_width: Option<f64>,
    pub line_class: Option<&'static str>,
    pub font_size: Option<f64>,
    pub source_arrow: Option<Arrow>,
    pub target_arrow: Option<Arrow>,
    pub weight: Option<f64>,
    pub length: Option<f64>,
    pub value: Option<f64>,
    pub group: Option<Id>,
    /// `None` if an edge is like the others of its graph.
    pub is_directed: Option<bool>,
    /// It was drawn in an editor.
    pub has_graphics: bool,
}

impl Properties {
    /// A value that is unusable is noted, under the `name` that the file has for the property.
    pub fn set(&mut self, property: Property, name: &str, value: &str, notes: &mut Notes) {
        let value = value.trim();
        if property == Property::DrawnLabel {
            self.add_drawn_label(value, notes);
        } else if !value.is_empty() && self.try_to_set(property, value).is_none() {
            notes.add_pair(Note::Styles, name, value);
        }
    }

    /// `None` if the value is unusable.
    fn try_to_set(&mut self, property: Property, value: &str) -> Option<()> {
        let is_size = |size: &f64| (0.0..=MAGNITUDE).contains(size);
        match property {
            Property::ChosenLabel => self.chosen_label = Some(value.to_owned()),
            Property::DrawnLabel | Property::Label => self.label = Some(value.to_owned()),
            Property::Name => self.name = Some(value.to_owned()),
            Property::Tooltip => self.tooltip = Some(value.to_owned()),
            Property::Href => self.href = Some(value.to_owned()),
            Property::X => self.x = Some(number(value)?),
            Property::Y => self.y = Some(number(value)?),
            Property::Latitude => self.latitude = Some(GeoAxis::Latitude.parse(value).ok()?),
            Property::Longitude => self.longitude = Some(GeoAxis::Longitude.parse(value).ok()?),
            Property::Width => self.width = Some(number(value).filter(is_size)?),
            Property::Height => self.height = Some(number(value).filter(is_size)?),
            Property::Shape => self.shape = Some(yed::shape(value)?),
            Property::Color => self.color = Some(color(value)?),
            Property::Red => self.red = Some(value.parse().ok()?),
            Property::Green => self.green = Some(value.parse().ok()?),
            Property::Blue => self.blue = Some(value.parse().ok()?),
            Property::Fill => self.fill = Some(color(value)?),
            Property::Stroke => self.stroke = unless_usual(color(value)?, yed::INK),
            Property::TextColor => self.text_color = unless_usual(color(value)?, yed::INK),
            Property::StrokeWidth => self.stroke_width = unless_usual(number(value).filter(is_stroke_width)?, 1.0),
            Property::LineStyle if matches!(value, "line" | "solid") => self.line_class = None,
            Property::LineStyle => self.line_class = Some(yed::line_class(value)?),
            Property::FontSize => self.font_size = Some(number(value).filter(is_font_size)?),
            Property::SourceArrow => self.source_arrow = unless_usual(yed::arrow(value)?, Arrow::None),
            Property::TargetArrow => self.target_arrow = Some(yed::arrow(value)?),
            Property::Weight => self.weight = unless_usual(number(value).filter(|&weight| weight >= 0.0)?, 1.0),
            Property::Length => self.length = Some(number(value).filter(is_edge_length)?),
            Property::Value => self.value = Some(number(value)?),
        }
        Some(())
    }

    /// Each further one becomes a line. A node whose only label is empty stays blank.
    fn add_drawn_label(&mut self, written: &str, notes: &mut Notes) {
        let text = yed::label_text(written, notes);
        let label = self.drawn_label.get_or_insert_default();
        if !label.is_empty() && !text.is_empty() {
            label.push('\n');
        }
        label.push_str(&text);
    }

    pub fn color(&self) -> Option<Color> {
        self.color.or_else(|| Some(Color::new([self.red?, self.green?, self.blue?, u8::MAX])))
    }

    /// A default can give the same long text to every node.
    pub fn text_bytes(&self) -> usize {
        let texts = [&self.chosen_label, &self.drawn_label, &self.label, &self.name, &self.tooltip, &self.href];
        let group_bytes = self.group.as_ref().map_or(0, |id| id.as_str().len());
        group_bytes + texts.into_iter().flatten().map(String::len).sum::<usize>()
    }
}

fn number(value: &str) -> Option<f64> {
    value.parse().ok().filter(|number: &f64| number.is_finite())
}

/// A number such as `123` stands for a class, and is no colour in hexadecimal.
fn color(value: &str) -> Option<Color> {
    if number(value).is_some() { None } else { Color::from_str(value).ok() }
}

/// What an editor writes by default is left to the theme.
fn unless_usual<T: PartialEq>(value: T, usual: T) -> Option<T> {
    if value == usual { None } else { Some(value) }
}
