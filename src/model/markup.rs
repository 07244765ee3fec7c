//! Styles within a label: as readers mark them in its text, and as an answer gives them for each line.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::colors::Color;
use crate::geometry::Size;

/// Where lines stand within their room.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Align {
    /// In the middle.
    #[default]
    Center,
    /// From its left side.
    Left,
    /// To its right side.
    Right,
}

/// How some text differs from the rest of its label.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct TextStyle {
    /// In bold.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub bold: bool,
    /// In italics.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub italic: bool,
    /// With a line below it.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub underline: bool,
    /// With a line above it.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub overline: bool,
    /// With a line through it.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub strike: bool,
    /// Its own colour.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub color: Option<Color>,
    /// Its size, as a multiple of the label's.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub scale: Option<f64>,
}

/// Text in one style.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Run {
    /// Part of a line.
    pub text: String,
    /// How it looks.
    #[serde(flatten)]
    pub style: TextStyle,
}

/// A line of a label that has styles.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct StyledLine {
    /// Where it stands.
    pub align: Align,
    /// The room for an icon or image before its text. It is never fetched.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub icon: Option<Size>,
    /// Its text.
    pub runs: Vec<Run>,
}

/// The styles of a label, by bytes of its text.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Markup {
    /// Each style holds from its byte to the next one's.
    pub styles: Vec<(usize, TextStyle)>,
    /// Each line that has a side of its own, by its end.
    pub aligns: Vec<(usize, Align)>,
    /// The author has broken the lines, so they are not wrapped again.
    pub keeps_lines: bool,
    pub icon: Option<Icon>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Icon {
    pub size: Size,
    /// It has a line of its own.
    pub is_above: bool,
}

impl Markup {
    pub fn is_plain(&self) -> bool {
        self.aligns.is_empty()
            && self.icon.is_none()
            && self.styles.iter().all(|(_, style)| *style == TextStyle::default())
    }

    /// The pieces of a range that have one style each.
    pub fn runs(&self, range: Range<usize>) -> impl Iterator<Item = (Range<usize>, TextStyle)> {
        let (mut next, mut start) = (self.styles.partition_point(|&(start, _)| start <= range.start), range.start);
        std::iter::from_fn(move || {
            let style = next.checked_sub(1).and_then(|own| self.styles.get(own)).map(|&(_, style)| style);
            let run = start..self.styles.get(next).map_or(range.end, |&(end, _)| end.min(range.end));
            (start, next) = (run.end, next + 1);
            (run.start < range.end).then(|| (run, style.unwrap_or_default()))
        })
    }

    /// Changes the style of all its text.
    pub fn restyle(&mut self, change: impl Fn(&mut TextStyle)) {
        if self.styles.first().is_none_or(|&(start, _)| start > 0) {
            self.styles.insert(0, (0, TextStyle::default()));
        }
        self.styles.iter_mut().for_each(|(_, style)| change(style));
    }
}

/// A label with its styles.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct StyledText {
    pub text: String,
    pub markup: Markup,
}

#[cfg(feature = "formats")]
impl StyledText {
    pub fn push(&mut self, text: &str, style: TextStyle) {
        if self.markup.styles.last().map(|&(_, last)| last).unwrap_or_default() != style {
            self.markup.styles.push((self.text.len(), style));
        }
        self.text.push_str(text);
    }

    /// `align` is the side of the line that ends.
    pub fn end_line(&mut self, align: Option<Align>) {
        self.markup.aligns.extend(align.map(|align| (self.text.len(), align)));
        self.text.push('\n');
    }

    pub fn truncate(&mut self, length: usize) {
        self.text.truncate(length);
        self.markup.styles.retain(|&(start, _)| start < length);
        self.markup.aligns.retain(|&(end, _)| end <= length);
    }
}
