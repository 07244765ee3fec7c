//! What its attributes make of a cluster or the title, and what nodes and edges have in common with those.

use super::attributes::Attributes;
use super::labels::{self, Context};
use super::{colors, tables};
use crate::input::builder::{Builder, Note, Notes};
use crate::model::colors::{Color, Colors};
use crate::model::error::Error;
use crate::model::group::Group;
use crate::model::limits::FONT_SIZES;
use crate::model::look::WIDEST_STROKE;
use crate::model::markup::{Markup, StyledText};

pub const FONT_SIZE: f64 = 14.0;
/// Of a node that is `filled` and names no colour.
pub const LIGHT_GREY: Color = Color::opaque(0xd3d3d3);

/// What holds for the whole graph.
pub struct Whole<'a> {
    pub name: &'a str,
    pub is_directed: bool,
    /// It is for `flow`, which alone has ports, levels and groups.
    pub is_flow: bool,
    pub is_sideways: bool,
    /// Edges may end at clusters.
    pub is_compound: bool,
    /// Some node has a shape, so the others are ellipses, as in Graphviz.
    pub has_shapes: bool,
}

/// The words of `style`.
#[derive(Default)]
pub struct Styles {
    pub classes: Vec<&'static str>,
    pub is_filled: bool,
    pub is_rounded: bool,
    line_width: Option<f64>,
}

impl Attributes<'_> {
    /// Counts the text that a node or an edge is about to get.
    pub fn spend(&self, builder: &mut Builder, longest_name: usize, at: usize) -> Result<(), Error> {
        builder.spend_text(
            self.words().map(|word| labels::most_bytes(word, longest_name)).fold(0, usize::saturating_add),
            at,
        )
    }

    pub fn context<'a>(&'a self, name: &'a dyn Fn(char) -> Option<String>) -> Context<'a> {
        Context {
            name,
            scheme: self.get("colorscheme").unwrap_or_default(),
            font_size: self.font_size().unwrap_or(FONT_SIZE),
        }
    }

    pub fn lowercase(&self, name: &str) -> String {
        self.get(name).unwrap_or_default().to_ascii_lowercase()
    }

    pub fn font_size(&self) -> Option<f64> {
        self.number("fontsize").map(|size| size.clamp(FONT_SIZES[0], FONT_SIZES[1]))
    }

    pub fn stroke_width(&self, styles: &Styles) -> Option<f64> {
        self.number("penwidth")
            .or(styles.line_width)
            .filter(|&width| width != 1.0)
            .map(|width| width.clamp(0.0, WIDEST_STROKE))
    }

    pub fn color(&self, name: &str, notes: &mut Notes) -> Option<Color> {
        let (value, scheme) = (self.get(name)?, self.get("colorscheme").unwrap_or_default());
        let color = colors::parse(value, scheme);
        if color.is_none() || value.split(':').any(|other| colors::parse(other, scheme) != color) {
            notes.add(Note::Styles, &format!("{name}={value}"));
        }
        color
    }

    pub fn styles(&self, notes: &mut Notes) -> Styles {
        let mut styles = Styles::default();
        for word in self.lowercase("style").split([',', ' ']).filter(|word| !word.is_empty()) {
            let class = match word {
                "dashed" => "dashed",
                "dotted" => "dotted",
                "bold" => "thick",
                "invis" | "invisible" => "invisible",
                _ => "",
            };
            match (word, word.strip_prefix("setlinewidth(")) {
                _ if !class.is_empty() => {
                    styles.classes.extend(Some(class).filter(|class| !styles.classes.contains(class)))
                }
                ("filled" | "radial", _) => styles.is_filled = true,
                ("rounded", _) => styles.is_rounded = true,
                ("solid", _) => styles.classes.retain(|class| !["dashed", "dotted"].contains(class)),
                (_, Some(width)) => {
                    styles.line_width = width.trim_end_matches(')').parse().ok().filter(|width: &f64| width.is_finite())
                }
                _ => notes.add(Note::Styles, &format!("style={word}")),
            }
        }
        styles
    }

    pub fn class(&self, ours: &[&str]) -> Option<String> {
        let classes: Vec<&str> = self.get("class").into_iter().chain(ours.iter().copied()).collect();
        (!classes.is_empty()).then(|| classes.join(" "))
    }

    /// The first of these attributes that is set.
    pub fn plain_text(&self, names: &[&str], context: Context) -> Option<String> {
        names.iter().find_map(|name| self.get(name)).map(|text| labels::unescaped(text, context).text)
    }

    pub fn text(&self, name: &str, context: Context, notes: &mut Notes) -> (Option<String>, Markup) {
        let Some(word) = self.word(name) else { return Default::default() };
        if word.is_html && tables::has_table(&word.text) {
            notes.add(Note::Styles, "the lines and fills of a table outside a node");
        }
        let StyledText { text, markup } = labels::to_text(word, context, notes);
        (Some(text).filter(|text| !text.is_empty()), markup)
    }

    pub fn apply_to_title(&self, builder: &mut Builder, whole: &Whole) -> Result<(), Error> {
        self.spend(builder, whole.name.len(), 0)?;
        let name = |escape: char| (escape == 'G').then(|| whole.name.to_owned());
        let (title, mut markup) = self.text("label", self.context(&name), &mut builder.notes);
        if let Some(color) = self.color("fontcolor", &mut builder.notes) {
            markup.restyle(|style| style.color = style.color.or(Some(color)));
        }
        let extras = &mut *builder.document.graph.extras;
        (extras.title, extras.title_markup, extras.has_own_line_styles) = (title, markup, true);
        Ok(())
    }

    pub fn to_group(&self, builder: &mut Builder, name: &str, at: usize) -> Result<Group, Error> {
        self.spend(builder, name.len(), at)?;
        let escape = |escape: char| (escape == 'G').then(|| name.to_owned());
        let (context, notes) = (self.context(&escape), &mut builder.notes);
        let (styles, (label, markup)) = (self.styles(notes), self.text("label", context, notes));
        let mut first = |names: &[&str]| names.iter().find_map(|name| self.color(name, notes));
        let fill = if styles.is_filled {
            first(&["fillcolor", "color", "bgcolor"]).or(Some(LIGHT_GREY))
        } else {
            first(&["bgcolor"])
        };
        let has_border = self.number("peripheries") != Some(0.0) && self.stroke_width(&styles) != Some(0.0);
        let stroke = if has_border { first(&["pencolor", "color"]) } else { Some(Color::new([0; 4])) };
        Ok(Group {
            label,
            markup,
            class: self.class(&styles.classes),
            colors: Some(Colors { fill, stroke, text: first(&["fontcolor"]) })
                .filter(|colors| *colors != Colors::default()),
            font_size: self.font_size(),
            tooltip: self.plain_text(&["tooltip"], context),
            href: self.plain_text(&["href", "URL"], context),
            ..Group::new(name)
        })
    }
}
