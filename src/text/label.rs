//! A label's text with its styles, and its lines once it is wrapped.

use std::ops::Range;

use super::metrics::Font;
use super::wrap::wrap;
use crate::geometry::Size;
use crate::model::markup::{Align, Markup, Run, StyledLine};

/// Between an icon and the text after it.
pub const ICON_GAP: f64 = 4.0;

#[derive(Clone, Copy)]
pub struct Label<'a> {
    pub text: &'a str,
    pub markup: Option<&'a Markup>,
    /// For the lines that have no side of their own.
    pub align: Align,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Lines {
    pub plain: Vec<String>,
    /// Empty unless the label has styles.
    pub styled: Vec<StyledLine>,
}

impl<'a> Label<'a> {
    pub fn plain(text: &'a str) -> Self {
        Self { text, markup: None, align: Align::Center }
    }

    pub fn styled(text: &'a str, markup: &'a Markup) -> Self {
        Self { markup: Some(markup), ..Self::plain(text) }
    }

    pub fn keeps_lines(self) -> bool {
        self.markup.is_some_and(|markup| markup.keeps_lines)
    }

    pub fn width(self, font: Font, range: Range<usize>) -> f64 {
        match self.markup {
            Some(markup) => markup.runs(range).map(|(run, style)| font.styled(style).width(&self.text[run])).sum(),
            None => font.width(&self.text[range]),
        }
    }

    /// Fills lines up to `line_width`, and cuts only words wider than `word_width`. Gives at least one line, and stops
    /// at `most_lines`.
    pub fn wrapped(self, font: Font, line_width: f64, word_width: f64, most_lines: usize) -> Lines {
        let text = self.text;
        let has_styles = self.align != Align::Center || self.markup.is_some_and(|markup| !markup.is_plain());
        let is_printable = || text.bytes().all(|byte| (b' '..=b'~').contains(&byte));
        if !has_styles && is_printable() && (line_width.is_infinite() || font.width(text) <= line_width) {
            return Lines { plain: vec![text.to_owned()], styled: Vec::new() };
        }
        let ranges = wrap(text, |range| self.width(font, range), line_width, word_width, most_lines);
        let plain = ranges.iter().map(|range| text[range.clone()].to_owned()).collect();
        Lines { plain, styled: if has_styles { self.styled_lines(&ranges) } else { Vec::new() } }
    }

    fn styled_lines(self, ranges: &[Range<usize>]) -> Vec<StyledLine> {
        let none = Markup::default();
        let markup = self.markup.unwrap_or(&none);
        let mut lines = Vec::with_capacity(ranges.len());
        for range in ranges {
            let mut runs = Vec::new();
            for (run, style) in markup.runs(range.clone()) {
                if !run.is_empty() {
                    runs.push(Run { text: self.text[run].to_owned(), style });
                }
            }
            lines.push(StyledLine { align: self.align_of_line(markup, range.end), icon: None, runs });
        }
        if let Some(icon) = markup.icon {
            if icon.is_above && !self.text.is_empty() {
                lines.insert(0, StyledLine { align: Align::Center, icon: None, runs: Vec::new() });
            }
            lines[0].icon = Some(icon.size);
        }
        lines
    }

    /// The alignment of a written line holds for all the lines that it was wrapped into.
    fn align_of_line(self, markup: &Markup, end: usize) -> Align {
        match markup.aligns.get(markup.aligns.partition_point(|line| line.end < end)) {
            Some(written) if !self.text[end..written.end].contains('\n') => written.align,
            _ => self.align,
        }
    }
}

impl Lines {
    pub fn block(&self, font: Font) -> Size {
        font.block_of(&self.plain, &self.styled)
    }
}

/// With its icon.
pub fn line_size(line: &StyledLine, font: Font) -> Size {
    let fonts = line.runs.iter().map(|run| font.styled(run.style));
    let width: f64 = fonts.clone().zip(&line.runs).map(|(font, run)| font.width(&run.text)).sum();
    let height = fonts.map(Font::line_height).reduce(f64::max).unwrap_or(font.line_height());
    match line.icon {
        Some(icon) => {
            Size::new(icon.width + if width > 0.0 { ICON_GAP + width } else { 0.0 }, height.max(icon.height + ICON_GAP))
        }
        None => Size::new(width, height),
    }
}

impl Font {
    /// The size of a label's lines one below the other: the styled ones, if there are any.
    pub fn block_of(self, plain: &[String], styled: &[StyledLine]) -> Size {
        if styled.is_empty() {
            return self.block(plain);
        }
        let sizes = styled.iter().map(|line| line_size(line, self));
        sizes.fold(Size::default(), |block, line| Size::new(block.width.max(line.width), block.height + line.height))
    }
}
