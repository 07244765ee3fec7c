//! The CSS of `style`, `classDef` and `linkStyle`, as far as it is honoured.

use super::text::FONT_SIZE;
use crate::formats::reading::html::{css_length, is_bold};
use crate::formats::reading::notes::{Note, Notes};
use crate::geometry::round2;
use crate::model::colors::{Color, Colors};
use crate::model::look::{LONGEST_DASH, WIDEST_STROKE};
use crate::model::markup::{Align, Markup};
use crate::support::limits::FONT_SIZES;

const TRANSPARENT: Color = Color::new([0; 4]);
/// As many as the field `dashes` takes.
const MOST_DASHES: usize = 8;

/// Properties that tune Mermaid's page, and say nothing about the diagram.
const WITHOUT_MEANING: [&str; 17] = [
    "animation",
    "border-radius",
    "cursor",
    "font-family",
    "height",
    "line-height",
    "margin",
    "max-width",
    "min-width",
    "padding",
    "rx",
    "ry",
    "stroke-dashoffset",
    "stroke-linecap",
    "stroke-linejoin",
    "white-space",
    "width",
];

#[derive(Clone, Default, PartialEq)]
pub struct Css {
    fill: Option<Color>,
    stroke: Option<Color>,
    text_color: Option<Color>,
    opacity: Option<f64>,
    fill_opacity: Option<f64>,
    stroke_opacity: Option<f64>,
    is_hidden: Option<bool>,
    pub stroke_width: Option<f64>,
    pub dashes: Option<Vec<f64>>,
    /// As a multiple of the usual size.
    font_scale: Option<f64>,
    is_bold: Option<bool>,
    is_italic: Option<bool>,
    pub align: Option<Align>,
}

struct Declaration<'a> {
    property: &'a str,
    value: String,
}

impl Css {
    pub fn parse(text: &str, notes: &mut Notes) -> Self {
        // Commas part the declarations, but also stand in `rgb(…)` and between dashes.
        let mut declarations: Vec<Declaration> = Vec::new();
        for piece in text.split([',', ';']).filter(|piece| !piece.trim().is_empty()) {
            if let Some((property, value)) = piece.split_once(':') {
                declarations.push(Declaration { property: property.trim(), value: value.to_owned() });
            } else if let Some(last) = declarations.last_mut() {
                last.value.extend([",", piece]);
            } else {
                notes.add(Note::Styles, piece.trim());
            }
        }
        let mut css = Self::default();
        for Declaration { property, value } in declarations {
            let value = value.replace('\\', "").replace("!important", "");
            let value = value.trim();
            if css.set(&property.to_ascii_lowercase(), &value.to_ascii_lowercase()).is_none() {
                notes.add(Note::Styles, &format!("{property}:{value}"));
            }
        }
        css
    }

    /// `None` if the property or its value is not understood.
    fn set(&mut self, property: &str, value: &str) -> Option<()> {
        let color = || if value == "none" { Some(TRANSPARENT) } else { value.parse().ok() };
        let fraction = || css_length(value, 1.0).map(|fraction| fraction.min(1.0));
        match property {
            "fill" => self.fill = Some(color()?),
            "stroke" => self.stroke = Some(color()?),
            "color" => self.text_color = Some(color()?),
            "opacity" => self.opacity = Some(fraction()?),
            "fill-opacity" => self.fill_opacity = Some(fraction()?),
            "stroke-opacity" => self.stroke_opacity = Some(fraction()?),
            "display" | "visibility" => self.is_hidden = Some(value == "none" || value == "hidden"),
            "stroke-width" => self.stroke_width = Some(css_length(value, FONT_SIZE)?.min(WIDEST_STROKE)),
            "stroke-dasharray" => self.dashes = Some(dashes(value)?),
            "font-size" => self.font_scale = Some(css_length(value, FONT_SIZE)? / FONT_SIZE),
            "font-weight" => self.is_bold = Some(is_bold(value)),
            "font-style" => self.is_italic = Some(value != "normal"),
            "text-align" => {
                self.align = Some(match value {
                    "left" => Align::Left,
                    "right" => Align::Right,
                    _ => Align::Center,
                });
            }
            _ if WITHOUT_MEANING.contains(&property) => {}
            _ => return None,
        }
        Some(())
    }

    /// Where both say something, `later` wins.
    pub fn merge(&mut self, later: &Self) {
        *self = Self {
            fill: later.fill.or(self.fill),
            stroke: later.stroke.or(self.stroke),
            text_color: later.text_color.or(self.text_color),
            opacity: later.opacity.or(self.opacity),
            fill_opacity: later.fill_opacity.or(self.fill_opacity),
            stroke_opacity: later.stroke_opacity.or(self.stroke_opacity),
            is_hidden: later.is_hidden.or(self.is_hidden),
            stroke_width: later.stroke_width.or(self.stroke_width),
            dashes: later.dashes.clone().or(self.dashes.take()),
            font_scale: later.font_scale.or(self.font_scale),
            is_bold: later.is_bold.or(self.is_bold),
            is_italic: later.is_italic.or(self.is_italic),
            align: later.align.or(self.align),
        };
    }

    /// Of the fill and the stroke alike.
    fn opacity(&self) -> f64 {
        if self.is_hidden == Some(true) { 0.0 } else { self.opacity.unwrap_or(1.0) }
    }

    pub fn is_invisible(&self) -> bool {
        self.opacity() == 0.0
    }

    /// Its colours, with their opacity in them. Where it has an opacity but no colour, the theme's is faded.
    pub fn colors(&self, theme: Colors) -> Colors {
        let faded = |color: Option<Color>, usual: Option<Color>, opacity: Option<f64>| {
            let opacity = self.opacity() * opacity.unwrap_or(1.0);
            if opacity < 1.0 { color.or(usual).map(|color| color.faded(opacity)) } else { color }
        };
        Colors {
            fill: faded(self.fill, theme.fill, self.fill_opacity),
            stroke: faded(self.stroke, theme.stroke, self.stroke_opacity),
            text: self.text_color,
        }
    }

    /// Whether it sets anything that a node or an edge keeps among its rare fields.
    pub fn needs_extras(&self) -> bool {
        self.stroke_width.is_some()
            || self.dashes.is_some()
            || self.font_scale.is_some()
            || self.is_bold == Some(true)
            || self.is_italic == Some(true)
            || self.align.is_some()
    }

    pub fn font_size(&self, usual: f64) -> Option<f64> {
        let [least, greatest] = FONT_SIZES;
        self.font_scale.map(|scale| round2(scale * usual).clamp(least, greatest))
    }

    pub fn restyle(&self, markup: &mut Markup) {
        if self.is_bold == Some(true) {
            markup.restyle(|style| style.bold = true);
        }
        if self.is_italic == Some(true) {
            markup.restyle(|style| style.italic = true);
        }
    }
}

/// A word such as `none` is a length of 0, which makes the line solid.
fn dashes(value: &str) -> Option<Vec<f64>> {
    let words = value.split([' ', ',']).filter(|word| !word.is_empty()).take(MOST_DASHES);
    let lengths: Vec<f64> = words.map(|word| css_length(word, FONT_SIZE).unwrap_or(0.0).min(LONGEST_DASH)).collect();
    (!lengths.is_empty()).then_some(lengths)
}
