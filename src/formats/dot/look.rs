//! The text, colours and lines that nodes, edges and clusters have in common.

use super::attributes::Attributes;
use super::labels::{self, Context, Names};
use super::{colors, values};
use crate::formats::reading::builder::Builder;
use crate::formats::reading::notes::{Note, Notes};
use crate::model::colors::Color;
use crate::model::look::WIDEST_STROKE;
use crate::model::markup::Markup;
use crate::support::error::Error;
use crate::support::limits::FONT_SIZES;

/// Graphviz's default, and ours.
pub const FONT_SIZE: f64 = 14.0;
/// Of what is `filled` and names no colour.
pub const LIGHT_GREY: Color = Color::opaque(0xd3d3d3);

/// The words of `style`.
#[derive(Default)]
pub struct DotStyles {
    pub classes: Vec<&'static str>,
    pub is_filled: bool,
    pub is_rounded: bool,
    /// From `penwidth` or `setlinewidth`. `None` for the usual one.
    pub stroke_width: Option<f64>,
}

impl DotStyles {
    pub fn add_class(&mut self, class: &'static str) {
        if !self.classes.contains(&class) {
            self.classes.push(class);
        }
    }
}

/// A label that may be absent.
#[derive(Default)]
pub struct DotLabel {
    pub text: Option<String>,
    pub markup: Markup,
}

impl Attributes<'_> {
    /// Counts the text that a node, an edge or a cluster is about to get.
    pub fn spend(&self, builder: &mut Builder, names: Names, at: usize) -> Result<(), Error> {
        let longest_name = names.longest();
        let label_bytes = self.word("label").map_or(longest_name, |label| labels::most_bytes(label, longest_name));
        let mut bytes: usize = 0;
        for word in self.words() {
            let repeated_label = word.text.matches("\\L").count().saturating_mul(label_bytes);
            bytes = bytes.saturating_add(labels::most_bytes(word, longest_name)).saturating_add(repeated_label);
        }
        builder.spend_text(bytes, at)
    }

    pub fn context<'a>(&'a self, names: Names<'a>, notes: &mut Notes) -> Context<'a> {
        Context {
            names,
            scheme: self.get("colorscheme").unwrap_or_default(),
            font_size: self.font_size("fontsize", notes).unwrap_or(FONT_SIZE),
        }
    }

    pub fn font_size(&self, name: &str, notes: &mut Notes) -> Option<f64> {
        self.number(name, notes).map(|size| size.clamp(FONT_SIZES[0], FONT_SIZES[1]))
    }

    pub fn color(&self, name: &str, notes: &mut Notes) -> Option<Color> {
        colors::parse_and_warn(name, self.get(name)?, self.get("colorscheme").unwrap_or_default(), notes)
    }

    pub fn styles(&self, notes: &mut Notes) -> DotStyles {
        let mut styles = DotStyles::default();
        let mut width = None;
        for word in self.lowercase("style").split([',', ' ']) {
            match word {
                "" => {}
                "dashed" => styles.add_class("dashed"),
                "dotted" => styles.add_class("dotted"),
                "bold" => styles.add_class("thick"),
                "invis" | "invisible" => styles.add_class("invisible"),
                "solid" => styles.classes.retain(|class| !["dashed", "dotted"].contains(class)),
                "filled" | "radial" => styles.is_filled = true,
                "rounded" => styles.is_rounded = true,
                _ => match word.strip_prefix("setlinewidth(").and_then(values::leading_number) {
                    Some(leading) => width = Some(leading.number),
                    None => notes.add(Note::Styles, &format!("style={word}")),
                },
            }
        }
        // Graphviz's usual line, of 1, becomes our usual one.
        let width = self.number("penwidth", notes).or(width).filter(|&width| width != 1.0);
        styles.stroke_width = width.map(|width| width.clamp(0.0, WIDEST_STROKE));
        self.not_honoured("layer", Note::Styles, notes);
        styles
    }

    /// The author's classes, and then those of its styles.
    pub fn class(&self, styles: &DotStyles) -> Option<String> {
        let mut classes = Vec::from_iter(self.get("class"));
        classes.extend(&styles.classes);
        (!classes.is_empty()).then(|| classes.join(" "))
    }

    /// From the first of these attributes that is set.
    pub fn tooltip(&self, attributes: &[&str], context: Context) -> Option<String> {
        Some(labels::tooltip(self.first_of(attributes)?, context.names))
    }

    /// From the first of these attributes that is set.
    pub fn href(&self, attributes: &[&str], context: Context) -> Option<String> {
        Some(labels::address(self.first_of(attributes)?, context.names))
    }

    /// A label that cannot be drawn as a table.
    pub fn text(&self, name: &str, context: Context, notes: &mut Notes) -> DotLabel {
        let Some(word) = self.word(name) else { return DotLabel::default() };
        if word.is_html && labels::has_table(&word.text) {
            notes.add(Note::Styles, "the lines and fills of a table outside a node");
        }
        let styled = labels::to_text(word, context, notes);
        DotLabel { text: Some(styled.text).filter(|text| !text.is_empty()), markup: styled.markup }
    }
}
