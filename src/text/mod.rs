//! Measuring and wrapping labels.

mod breaks;
mod metrics;
mod scripts;
mod wrap;

use std::f64::consts::SQRT_2;

use wrap::wrap;

use crate::model::geometry::Size;
use crate::model::shape::Shape;

pub use metrics::Font;

const NODE_FONT: Font = Font { size: 14.0 };
const EDGE_FONT: Font = Font { size: 12.0 };
/// No node is measured narrower, so that a short label still leaves room for its edges.
const LEAST_NODE_WIDTH: f64 = 40.0;
/// Where no width is given, a word is cut only beyond this many ems, so that identifiers stay whole.
const LONGEST_WORD: f64 = 30.0;

/// What a label is written in.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Holder {
    Node(Shape),
    Edge,
    Site,
}

/// A label's lines, and the size of its holder.
#[derive(Debug, Clone, PartialEq)]
pub struct Text {
    pub lines: Vec<String>,
    pub size: Size,
}

impl Holder {
    pub fn font(self) -> Font {
        if self == Self::Edge { EDGE_FONT } else { NODE_FONT }
    }

    /// The space around the text, over both sides.
    pub fn padding(self) -> Size {
        match self {
            Self::Node(Shape::Box | Shape::Rounded) => Size::new(24.0, 18.0),
            Self::Node(Shape::Ellipse) => Size::new(12.0, 10.0),
            Self::Node(Shape::Diamond) => Size::new(8.0, 8.0),
            Self::Edge => Size::new(8.0, 2.0),
            Self::Site => Size::new(8.0, 0.0),
        }
    }

    /// The zoom at which a block of text just fits inside an outline of this size.
    pub fn fit(self, block: Size, outline: Size) -> f64 {
        // Lines have more height than their letters, and a site's text starts after its padding.
        let inked = (block.height - 0.2 * self.font().line_height()) / outline.height;
        let across = (block.width + if self == Self::Site { self.padding().width / 2.0 } else { 0.0 }) / outline.width;
        1.0 / match self {
            Self::Node(Shape::Ellipse) => across.hypot(inked),
            Self::Node(Shape::Diamond) => across + inked,
            _ => across.max(inked),
        }
    }

    /// How much larger the outline is than the largest rectangle of the same proportions inside it.
    fn inflation(self) -> f64 {
        match self {
            Self::Node(Shape::Ellipse) => SQRT_2,
            Self::Node(Shape::Diamond) => 2.0,
            _ => 1.0,
        }
    }

    /// Where lines break when no width is given, in ems.
    fn measure(self) -> f64 {
        match self {
            Self::Node(Shape::Diamond) => 7.5,
            Self::Node(Shape::Ellipse) | Self::Edge => 11.0,
            Self::Node(_) => 14.0,
            Self::Site => 18.0,
        }
    }
}

/// Like `set`, for a font that is `zoom` times the usual size.
pub fn set_zoomed(
    label: &str,
    holder: Holder,
    [width, height]: [Option<f64>; 2],
    zoom: f64,
    most_lines: usize,
) -> Text {
    let Text { lines, size } =
        set(label, holder, width.map(|width| width / zoom), height.map(|height| height / zoom), most_lines);
    let even = |extent: f64| (extent * zoom / 2.0).ceil() * 2.0;
    Text {
        lines,
        size: Size::new(width.unwrap_or_else(|| even(size.width)), height.unwrap_or_else(|| even(size.height))),
    }
}

/// Wraps `label` into at most `most_lines` lines and measures the extents that are not given.
pub fn set(label: &str, holder: Holder, width: Option<f64>, height: Option<f64>, most_lines: usize) -> Text {
    let (font, padding, inflation) = (holder.font(), holder.padding(), holder.inflation());
    let fitting_lines = height.map(|height| (height / inflation / font.line_height()) as usize);
    // A given width may eat into the padding before the text wraps.
    let room = width.map(|width| width / inflation - padding.width / 2.0);
    let wrap_at = |line: f64, word: f64| wrap(label, font, line, word, most_lines);
    let lines = match (room, fitting_lines) {
        (_, Some(0 | 1)) => wrap_at(f64::INFINITY, f64::INFINITY),
        (Some(room), Some(_)) => wrap_at(room, f64::INFINITY),
        (Some(room), None) => wrap_at(room, room),
        (None, None) => wrap_at(holder.measure() * font.size, LONGEST_WORD * font.size),
        (None, Some(fitting)) => {
            let share = font.width(label) / (fitting - 1) as f64;
            Some(wrap_at(holder.measure() * font.size, f64::INFINITY))
                .filter(|lines| lines.len() <= fitting)
                .unwrap_or_else(|| wrap_at(share, f64::INFINITY))
        }
    };
    let lines = match width.zip(height) {
        Some((width, height)) => refit(label, holder, Size::new(width, height), lines, most_lines),
        None => lines,
    };
    // Even sizes put centres on whole coordinates.
    let outer = |inner: f64| (inner * inflation / 2.0).ceil() * 2.0;
    let least_width = if matches!(holder, Holder::Node(_)) { LEAST_NODE_WIDTH } else { 0.0 };
    let width = width.unwrap_or_else(|| outer(font.block(&lines).width + padding.width).max(least_width));
    let height = height.unwrap_or_else(|| outer(lines.len() as f64 * font.line_height() + padding.height));
    Text { lines, size: Size::new(width, height) }
}

/// Text that overflows a given size will be shrunk, and may then fit in other lines. Returns those that shrink least.
fn refit(label: &str, holder: Holder, outline: Size, lines: Vec<String>, most_lines: usize) -> Vec<String> {
    /// Line widths to try, as shares of the one that gives the block the outline's proportions.
    const SHARES: [f64; 7] = [2.0, 1.6, 1.35, 1.15, 1.0, 0.85, 0.7];
    /// Other lines are not worth it for less.
    const LEAST_GAIN: f64 = 1.05;
    /// No shrinking makes a longer text readable.
    const LONGEST_LABEL: usize = 2000;
    let font = holder.font();
    let fit = |lines: &[String]| holder.fit(font.block(lines), outline).min(1.0);
    let mut best = (fit(&lines) * LEAST_GAIN, lines);
    let is_one_word = || label.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if best.0 >= 1.0 || outline.width * outline.height == 0.0 || label.len() > LONGEST_LABEL || is_one_word() {
        return best.1;
    }
    let even = (font.width(label) * font.line_height() * outline.width / outline.height).sqrt();
    for share in SHARES {
        let lines = wrap(label, font, share * even, f64::INFINITY, most_lines);
        if fit(&lines) > best.0 {
            best = (fit(&lines), lines);
        }
    }
    best.1
}

#[cfg(test)]
mod tests {
    use super::*;

    const BOX: Holder = Holder::Node(Shape::Box);
    const SENTENCE: &str = "Check whether the customer has already paid for the order";

    #[test]
    fn a_short_label_is_one_padded_line() {
        let text = set("Start", BOX, None, None, 9);
        assert_eq!(text, Text { lines: vec!["Start".into()], size: Size::new(54.0, 36.0) });
        assert_eq!(set("", BOX, None, None, 9).size, Size::new(40.0, 36.0));
    }

    #[test]
    fn given_extents_are_kept_and_the_other_follows() {
        let narrow = set(SENTENCE, BOX, Some(100.5), None, 99);
        assert_eq!(narrow.size, Size::new(100.5, 18.0 * narrow.lines.len() as f64 + 18.0));
        assert!(NODE_FONT.block(&narrow.lines).width < 100.0);
        let flat = set(SENTENCE, BOX, None, Some(30.0), 99);
        assert_eq!(flat.lines, [SENTENCE]);
        assert!(flat.size.width > NODE_FONT.width(SENTENCE));
    }

    #[test]
    fn text_is_wrapped_again_before_it_shrinks() {
        for (shape, height, least_zoom) in
            [(Shape::Diamond, 60.0, 0.5), (Shape::Ellipse, 40.0, 0.6), (Shape::Box, 30.0, 0.7)]
        {
            let (holder, outline) = (Holder::Node(shape), Size::new(100.0, height));
            let lines = set("Has the customer paid the invoice?", holder, Some(100.0), Some(height), 99).lines;
            assert!(lines.len() > 1 && holder.fit(NODE_FONT.block(&lines), outline) > least_zoom, "{lines:?}");
        }
        assert_eq!(set("a b", BOX, Some(100.0), Some(30.0), 99).lines, ["a b"]);
    }

    #[test]
    fn text_fits_inside_round_and_pointed_outlines() {
        for (shape, power) in [(Shape::Ellipse, 2), (Shape::Diamond, 1)] {
            let text = set(SENTENCE, Holder::Node(shape), None, None, 99);
            let block = NODE_FONT.block(&text.lines);
            let corner = (block.width / text.size.width).powi(power) + (block.height / text.size.height).powi(power);
            assert!(corner < 1.0, "{shape:?}");
        }
    }
}
