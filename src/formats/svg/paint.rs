//! An author's colours and lines, kept readable in either theme.

use super::writer::SvgWriter;
use crate::geometry::{Rect, round2};
use crate::model::appearance::Theme;
use crate::model::colors::{Color, Colors};
use crate::model::details::NodeDetails;

/// Colours and lines in place of the style sheet's.
#[derive(Clone, Copy, Default)]
pub struct Paint<'a> {
    pub fill: Option<Color>,
    pub stroke: Option<Color>,
    pub width: Option<f64>,
    pub dashes: Option<&'a [f64]>,
}

impl<'a> Paint<'a> {
    /// That of a node or a group.
    pub fn of_outline(colors: Colors, details: &'a NodeDetails) -> Self {
        Self {
            fill: colors.fill,
            stroke: colors.stroke,
            width: details.stroke_width,
            dashes: details.dashes.as_deref(),
        }
    }

    pub fn fill(fill: Option<Color>) -> Self {
        Self { fill, ..Self::default() }
    }
}

/// What text is written on, and in which colour its author wants it.
#[derive(Clone, Copy, Default)]
pub struct Ink {
    /// Opaque. `None` on the theme's own.
    pub ground: Option<Color>,
    pub text: Option<Color>,
}

impl SvgWriter {
    /// The picture's ground.
    pub fn background(&mut self, view: Rect) {
        let paint = Paint::fill(self.appearance.background);
        self.rect("background", view).paint(paint).raw("/>\n");
    }

    /// The fill of what hides a line, such as the patch behind a label. `None` for the theme's.
    pub fn patch_color(&self) -> Option<Color> {
        self.appearance.background.map(|_| self.appearance.ground())
    }

    /// The ink within something that has these colours.
    pub fn ink(&self, around: Ink, colors: Colors) -> Ink {
        let ground = colors.fill.map(|fill| fill.over(around.ground.unwrap_or(self.appearance.ground())));
        Ink { ground: ground.or(around.ground), text: colors.text.or(around.text) }
    }

    /// `None` for the theme's.
    pub fn text_color(&self, ink: Ink) -> Option<Color> {
        /// An author who has seen both colours may want them faint, but not lost.
        const LEAST_CONTRAST: f64 = 1.8;
        /// What WCAG asks of text.
        const GOOD_CONTRAST: f64 = 4.5;
        let Some(text) = ink.text else { return ink.ground.map(Color::contrasting) };
        let is_as_authored = ink.ground.is_some() || self.appearance.theme == Theme::Light;
        let ground = ink.ground.unwrap_or(self.appearance.ground());
        let is_kept = text.is_transparent() || is_as_authored && text.contrast_on(ground) >= LEAST_CONTRAST;
        Some(if is_kept { text } else { text.legible_on(ground, GOOD_CONTRAST) })
    }

    /// Authors choose their lines for white paper, so dark ones are lightened in the dark theme.
    pub fn line_color(&self, stroke: Option<Color>) -> Option<Color> {
        /// What WCAG asks of graphics.
        const LEAST_CONTRAST: f64 = 3.0;
        let stroke = stroke?;
        // One that is faint on purpose is judged as if it were opaque.
        let is_kept = self.appearance.theme == Theme::Light
            || stroke.is_transparent()
            || stroke.solid().contrast_on(self.appearance.ground()) >= LEAST_CONTRAST;
        Some(if is_kept { stroke } else { stroke.legible_on(self.appearance.ground(), LEAST_CONTRAST) })
    }

    /// As a style, since the sheet would win over attributes.
    pub fn paint(&mut self, paint: Paint) -> &mut Self {
        let mut rules = String::new();
        if let Some(fill) = paint.fill {
            rules += &format!("fill:{fill};");
        }
        if let Some(stroke) = self.line_color(paint.stroke) {
            rules += &format!("stroke:{stroke};");
        }
        if let Some(width) = paint.width {
            rules += &format!("stroke-width:{};", round2(width));
        }
        if let Some(dashes) = paint.dashes {
            let lengths: Vec<String> = dashes.iter().map(|&length| round2(length).to_string()).collect();
            rules += &format!("stroke-dasharray:{};", lengths.join(" "));
        }
        if rules.is_empty() { self } else { self.attribute("style", &rules) }
    }
}
