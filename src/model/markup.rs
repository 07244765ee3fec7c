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
    pub styles: Vec<StyleChange>,
    /// The lines that do not stand as the rest of the label does, in order.
    pub aligns: Vec<AlignedLine>,
    /// The author has broken the lines, so they are not wrapped again.
    pub keeps_lines: bool,
    pub icon: Option<Icon>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct StyleChange {
    pub start: usize,
    pub style: TextStyle,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct AlignedLine {
    pub end: usize,
    pub align: Align,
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
            && self.styles.iter().all(|change| change.style == TextStyle::default())
    }

    /// The pieces of a range that have one style each.
    pub fn runs(&self, range: Range<usize>) -> impl Iterator<Item = (Range<usize>, TextStyle)> {
        let mut start = range.start;
        let mut next_change = self.styles.partition_point(|change| change.start <= start);
        std::iter::from_fn(move || {
            if start >= range.end {
                return None;
            }
            let style = if next_change == 0 { TextStyle::default() } else { self.styles[next_change - 1].style };
            let end = self.styles.get(next_change).map_or(range.end, |change| change.start.min(range.end));
            let run = start..end;
            start = end;
            next_change += 1;
            Some((run, style))
        })
    }

    /// Changes the style of all its text.
    pub fn restyle(&mut self, change: impl Fn(&mut TextStyle)) {
        if self.styles.first().is_none_or(|first| first.start > 0) {
            self.styles.insert(0, StyleChange { start: 0, style: TextStyle::default() });
        }
        for StyleChange { style, .. } in &mut self.styles {
            change(style);
        }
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
        if self.markup.styles.last().map(|last| last.style).unwrap_or_default() != style {
            self.markup.styles.push(StyleChange { start: self.text.len(), style });
        }
        self.text.push_str(text);
    }

    /// `align` is the side of the line that ends.
    pub fn end_line(&mut self, align: Option<Align>) {
        if let Some(align) = align {
            self.markup.aligns.push(AlignedLine { end: self.text.len(), align });
        }
        self.text.push('\n');
    }

    pub fn truncate(&mut self, length: usize) {
        self.text.truncate(length);
        self.markup.styles.retain(|change| change.start < length);
        self.markup.aligns.retain(|line| line.end <= length);
    }
}
