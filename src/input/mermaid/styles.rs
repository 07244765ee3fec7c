//! `style`, `classDef` and `linkStyle`. They may come in any order, so they are applied once the whole text is read.

use foldhash::HashMap;

use super::text::FONT_SIZE;
use crate::input::builder::{Builder, Note, Notes};
use crate::input::html::{css_length, is_bold};
use crate::model::colors::{Color, Colors};
use crate::model::error::Error;
use crate::model::geometry::round2;
use crate::model::limits::FONT_SIZES;
use crate::model::look::{LONGEST_DASH, WIDEST_STROKE};
use crate::model::markup::{Align, Markup};
use crate::model::memory::{self, Use};

/// The classes that mean something in our SVG. One that an author defines means only what the author says.
const STYLED_CLASSES: [&str; 7] = ["dashed", "dotted", "thick", "invisible", "double", "open", "both"];

/// The declarations of CSS that are honoured.
#[derive(Clone, Default, PartialEq)]
pub struct Css {
    colors: Colors,
    opacity: Option<f64>,
    stroke_width: Option<f64>,
    dashes: Option<Vec<f64>>,
    /// As a multiple of the usual size.
    font_scale: Option<f64>,
    is_bold: Option<bool>,
    is_italic: Option<bool>,
    align: Option<Align>,
    is_hidden: Option<bool>,
}

impl Css {
    /// Commas part the declarations, but also stand in `rgb(…)` and between dashes.
    pub fn parse(text: &str, notes: &mut Notes) -> Self {
        let (mut css, mut declarations) = (Self::default(), Vec::<(&str, String)>::new());
        for piece in text.split([',', ';']) {
            match (piece.split_once(':'), declarations.last_mut()) {
                (Some((name, value)), _) => declarations.push((name.trim(), value.to_owned())),
                (None, Some((_, value))) if !piece.trim().is_empty() => value.extend([",", piece]),
                _ => {}
            }
        }
        for (name, value) in declarations {
            let value = value.replace('\\', "").replace("!important", "");
            if css.set(name, value.trim()).is_none() {
                notes.add(Note::Styles, &format!("{name}:{}", value.trim()));
            }
        }
        css
    }

    fn set(&mut self, name: &str, value: &str) -> Option<()> {
        let color = || if value == "none" { Some(Color::new([0; 4])) } else { value.parse().ok() };
        let length = |value: &str| css_length(value, FONT_SIZE);
        match name {
            "fill" => self.colors.fill = Some(color()?),
            "stroke" => self.colors.stroke = Some(color()?),
            "color" => self.colors.text = Some(color()?),
            "opacity" | "fill-opacity" => self.opacity = Some(css_length(value, 1.0)?.min(1.0)),
            "stroke-width" => self.stroke_width = Some(length(value)?.min(WIDEST_STROKE)),
            "stroke-dasharray" => {
                let lengths = value.split([' ', ',']).filter(|word| !word.is_empty()).take(8);
                self.dashes = Some(lengths.map(|word| length(word).unwrap_or(0.0).min(LONGEST_DASH)).collect())
                    .filter(|dashes: &Vec<f64>| !dashes.is_empty());
            }
            "font-size" => self.font_scale = Some(length(value)? / FONT_SIZE),
            "font-weight" => self.is_bold = Some(is_bold(value)),
            "font-style" => self.is_italic = Some(value != "normal"),
            "text-align" => {
                self.align = Some(
                    [("left", Align::Left), ("right", Align::Right)]
                        .into_iter()
                        .find(|&(own, _)| own == value)
                        .unwrap_or_default()
                        .1,
                )
            }
            "display" | "visibility" => self.is_hidden = Some(value == "none" || value == "hidden"),
            // These tune the page, and say nothing.
            "width" | "height" | "min-width" | "max-width" | "padding" | "margin" | "rx" | "ry" | "border-radius"
            | "font-family" | "line-height" | "white-space" | "cursor" | "animation" | "stroke-dashoffset"
            | "stroke-linecap" | "stroke-linejoin" => {}
            _ => return None,
        }
        Some(())
    }

    /// Where both say something, `later` wins.
    fn then(&mut self, later: &Self) {
        let (own, colors) = (self.colors, later.colors);
        *self = Self {
            colors: Colors {
                fill: colors.fill.or(own.fill),
                stroke: colors.stroke.or(own.stroke),
                text: colors.text.or(own.text),
            },
            opacity: later.opacity.or(self.opacity),
            stroke_width: later.stroke_width.or(self.stroke_width),
            dashes: later.dashes.clone().or(self.dashes.take()),
            font_scale: later.font_scale.or(self.font_scale),
            is_bold: later.is_bold.or(self.is_bold),
            is_italic: later.is_italic.or(self.is_italic),
            align: later.align.or(self.align),
            is_hidden: later.is_hidden.or(self.is_hidden),
        };
    }

    fn colors(&self) -> Option<Colors> {
        let [fill, stroke] = [self.colors.fill, self.colors.stroke]
            .map(|color| color.map(|color| color.faded(self.opacity.unwrap_or(1.0))));
        Some(Colors { fill, stroke, ..self.colors }).filter(|colors| *colors != Colors::default())
    }

    fn font_size(&self, usual: f64) -> Option<f64> {
        self.font_scale.map(|scale| round2(scale * usual).clamp(FONT_SIZES[0], FONT_SIZES[1]))
    }

    fn restyle(&self, markup: &mut Markup) {
        let (bold, italic) = (self.is_bold == Some(true), self.is_italic == Some(true));
        if bold || italic {
            markup.restyle(|style| (style.bold, style.italic) = (style.bold || bold, style.italic || italic));
        }
    }

    fn hide(&self, class: &mut Option<String>) {
        if self.is_hidden == Some(true) || self.opacity == Some(0.0) {
            *class = Some(class.take().map_or("invisible".to_owned(), |class| class + " invisible"));
        }
    }
}

#[derive(Default)]
pub struct Styles<'a> {
    classes: HashMap<&'a str, Css>,
    of_nodes: HashMap<&'a str, Css>,
    /// By the link's number. `None` is for all.
    of_links: HashMap<Option<usize>, Css>,
}

impl<'a> Styles<'a> {
    pub fn len(&self) -> usize {
        self.classes.len() + self.of_nodes.len() + self.of_links.len()
    }

    pub fn define_class(&mut self, name: &'a str, css: &Css) {
        self.classes.entry(name).or_default().then(css);
    }

    pub fn style_node(&mut self, id: &'a str, css: &Css) {
        self.of_nodes.entry(id).or_default().then(css);
    }

    pub fn style_link(&mut self, number: Option<usize>, css: &Css) {
        self.of_links.entry(number).or_default().then(css);
    }

    pub fn add_class_to_link(&mut self, number: usize, class: &str) {
        self.classes.get(class).cloned().into_iter().for_each(|css| self.style_link(Some(number), &css));
    }

    pub fn apply(&self, builder: &mut Builder) -> Result<(), Error> {
        if self.len() == 0 {
            return Ok(());
        }
        let mut extras = 0;
        for node in &mut builder.nodes {
            let classes = ["default"].into_iter().chain(node.class.iter().flat_map(|classes| classes.split(' ')));
            let mut css = Css::default();
            classes
                .filter_map(|class| self.classes.get(class))
                .chain(self.of_nodes.get(node.id.as_str()))
                .for_each(|later| css.then(later));
            node.class = node.class.take().and_then(|classes| {
                let kept = classes
                    .split(' ')
                    .filter(|class| !(STYLED_CLASSES.contains(class) && self.classes.contains_key(class)));
                Some(kept.collect::<Vec<_>>().join(" ")).filter(|kept| !kept.is_empty())
            });
            css.hide(&mut node.class);
            node.colors = css.colors();
            if css != (Css { colors: css.colors, ..Css::default() }) {
                extras += 1;
                memory::claim(Use::Extras, extras)?;
                let own = &mut *node.extras;
                css.restyle(&mut own.markup);
                (own.font_size, own.stroke_width, own.dashes, own.align) =
                    (css.font_size(14.0), css.stroke_width, css.dashes, css.align);
            }
        }
        for (number, edge) in builder.edges.iter_mut().enumerate() {
            let mut css = Css::default();
            [None, Some(number)].iter().filter_map(|key| self.of_links.get(key)).for_each(|later| css.then(later));
            // A link's `fill` is there to keep its path empty.
            css.colors.fill = None;
            css.hide(&mut edge.class);
            edge.colors = css.colors();
            if css != (Css { colors: css.colors, ..Css::default() }) {
                extras += 1;
                memory::claim(Use::Extras, extras)?;
                let own = &mut *edge.extras;
                css.restyle(&mut own.markup);
                (own.font_size, own.stroke_width, own.dashes) = (css.font_size(12.0), css.stroke_width, css.dashes);
            }
        }
        if self.of_links.keys().flatten().any(|&number| number >= builder.edges.len()) {
            builder.notes.add(Note::Skipped, "a linkStyle for a link that is not there");
        }
        Ok(())
    }
}
