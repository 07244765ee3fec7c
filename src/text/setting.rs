//! Wraps a label for its holder, and measures the extents of the holder that are not given.

use super::holder::Holder;
use super::label::{Label, Lines};
use crate::geometry::Size;
use crate::geometry::contour::TextFit;
use crate::model::markup::StyledLine;

/// No node is measured narrower, so that a short label still leaves room for its edges.
const LEAST_NODE_WIDTH: f64 = 40.0;
/// Where no width is given, a word is cut only beyond this many ems, so that identifiers stay whole.
const LONGEST_WORD: f64 = 30.0;

/// Stands in for an extent that is not given, to guess at the room that a shape's features take.
const USUAL_SIZE: Size = Size::new(200.0, 60.0);

/// A label's lines, and the size of its holder.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Text {
    pub lines: Vec<String>,
    /// Empty unless the label has styles.
    pub styled: Vec<StyledLine>,
    pub size: Size,
}

/// The font is `zoom` times the holder's usual one. There are at most `most_lines` lines.
pub fn set(label: Label, holder: Holder, given: [Option<f64>; 2], zoom: f64, most_lines: usize) -> Text {
    let unzoomed = given.map(|extent| extent.map(|extent| extent / zoom));
    let lines = lines_for(label, holder, unzoomed, most_lines);
    let size = match given {
        [Some(width), Some(height)] => Size::new(width, height),
        _ => holder_size(holder, lines.block(holder.font()), given, zoom),
    };
    Text { lines: lines.plain, styled: lines.styled, size }
}

/// `block` is at the usual size.
pub fn holder_size(holder: Holder, block: Size, given @ [width, height]: [Option<f64>; 2], zoom: f64) -> Size {
    let padded = Size::new(block.width + holder.padding().width, block.height + holder.padding().height);
    let size = holder.size_around(padded, given.map(|extent| extent.map(|extent| extent / zoom)));
    // Even sizes put centres on whole coordinates.
    let even = |extent: f64| (extent / 2.0).ceil() * 2.0;
    let least_width = if matches!(holder, Holder::Node(_)) { LEAST_NODE_WIDTH } else { 0.0 };
    let measured = Size::new(even(even(size.width).max(least_width) * zoom), even(even(size.height) * zoom));
    if holder.text_fit() == TextFit::Round {
        let diameter = width.or(height).unwrap_or(measured.width);
        return Size::new(width.unwrap_or(diameter), height.unwrap_or(diameter));
    }
    Size::new(width.unwrap_or(measured.width), height.unwrap_or(measured.height))
}

fn lines_for(label: Label, holder: Holder, [width, height]: [Option<f64>; 2], most_lines: usize) -> Lines {
    let font = holder.font();
    let inflation = holder.inflation();
    let wrap_at = |line: f64, word: f64| label.wrapped(font, line, word, most_lines);
    if label.keeps_lines() {
        return wrap_at(f64::INFINITY, f64::INFINITY);
    }
    // A circle is as high as it is wide.
    let (width, height) =
        if holder.text_fit() == TextFit::Round { (width.or(height), height.or(width)) } else { (width, height) };
    let area =
        holder.text_area(Size::new(width.unwrap_or(USUAL_SIZE.width), height.unwrap_or(USUAL_SIZE.height))).size();
    let fitting_lines = height.map(|_| (area.height / inflation / font.line_height()) as usize);
    // A given width may eat into the padding before the text wraps.
    let room = width.map(|_| area.width / inflation - holder.padding().width / 2.0);
    let usual = holder.line_length() * font.size;
    let lines = match (room, fitting_lines) {
        (_, Some(0 | 1)) => wrap_at(f64::INFINITY, f64::INFINITY),
        (Some(room), Some(_)) => wrap_at(room, f64::INFINITY),
        (Some(room), None) => wrap_at(room, room),
        (None, None) => wrap_at(usual, LONGEST_WORD * font.size),
        (None, Some(fitting)) => {
            let lines = wrap_at(usual, f64::INFINITY);
            if lines.plain.len() <= fitting {
                lines
            } else {
                // One line is spare, for the room that is lost at the ends of the others.
                wrap_at(label.width(font, 0..label.text.len()) / (fitting - 1) as f64, f64::INFINITY)
            }
        }
    };
    if width.is_some() && height.is_some() { refit(label, holder, area, lines, most_lines) } else { lines }
}

/// Text that overflows a given size will be shrunk, and may then fit in other lines. Returns those that shrink least.
fn refit(label: Label, holder: Holder, area: Size, lines: Lines, most_lines: usize) -> Lines {
    /// Line widths to try, as shares of the one that gives the block the area's proportions.
    const SHARES: [f64; 7] = [2.0, 1.6, 1.35, 1.15, 1.0, 0.85, 0.7];
    /// Other lines are not worth it for less.
    const LEAST_GAIN: f64 = 1.05;
    /// No shrinking makes a longer text readable.
    const LONGEST_LABEL: usize = 2000;
    let is_one_word = label.text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if is_one_word || area.width * area.height <= 0.0 || label.text.len() > LONGEST_LABEL {
        return lines;
    }
    let font = holder.font();
    let fit = |lines: &Lines| holder.fit(lines.block(font), area).min(1.0);
    let mut fit_to_beat = fit(&lines) * LEAST_GAIN;
    if fit_to_beat >= 1.0 {
        return lines;
    }
    let mut best = lines;
    let even = (label.width(font, 0..label.text.len()) * font.line_height() * area.width / area.height).sqrt();
    for share in SHARES {
        let lines = label.wrapped(font, share * even, f64::INFINITY, most_lines);
        if fit(&lines) > fit_to_beat {
            fit_to_beat = fit(&lines);
            best = lines;
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::shape::Shape;

    fn set_plain(label: &str, holder: Holder, width: Option<f64>, height: Option<f64>, most_lines: usize) -> Text {
        set(Label::plain(label), holder, [width, height], 1.0, most_lines)
    }

    const BOX: Holder = Holder::Node(Shape::Box);
    const SENTENCE: &str = "Check whether the customer has already paid for the order";

    #[test]
    fn a_short_label_is_one_padded_line() {
        let text = set_plain("Start", BOX, None, None, 9);
        assert_eq!(text, Text { lines: vec!["Start".into()], styled: Vec::new(), size: Size::new(54.0, 36.0) });
        assert_eq!(set_plain("", BOX, None, None, 9).size, Size::new(40.0, 36.0));
    }

    #[test]
    fn given_extents_are_kept_and_the_other_follows() {
        let narrow = set_plain(SENTENCE, BOX, Some(100.5), None, 99);
        assert_eq!(narrow.size, Size::new(100.5, 18.0 * narrow.lines.len() as f64 + 18.0));
        assert!(BOX.font().block(&narrow.lines).width < 100.0);
        let flat = set_plain(SENTENCE, BOX, None, Some(30.0), 99);
        assert_eq!(flat.lines, [SENTENCE]);
        assert!(flat.size.width > BOX.font().width(SENTENCE));
    }

    #[test]
    fn text_is_wrapped_again_before_it_shrinks() {
        for (shape, height, least_zoom) in
            [(Shape::Diamond, 60.0, 0.5), (Shape::Ellipse, 40.0, 0.6), (Shape::Box, 30.0, 0.7)]
        {
            let holder = Holder::Node(shape);
            let outline = Size::new(100.0, height);
            let lines = set_plain("Has the customer paid the invoice?", holder, Some(100.0), Some(height), 99).lines;
            assert!(lines.len() > 1 && holder.fit(BOX.font().block(&lines), outline) > least_zoom, "{lines:?}");
        }
        assert_eq!(set_plain("a b", BOX, Some(100.0), Some(30.0), 99).lines, ["a b"]);
    }

    #[test]
    fn text_fits_inside_round_and_pointed_outlines() {
        for (shape, power) in [(Shape::Ellipse, 2), (Shape::Diamond, 1)] {
            let text = set_plain(SENTENCE, Holder::Node(shape), None, None, 99);
            let block = BOX.font().block(&text.lines);
            let corner = (block.width / text.size.width).powi(power) + (block.height / text.size.height).powi(power);
            assert!(corner < 1.0, "{shape:?}");
        }
    }
}
