//! Breaking a label into lines.

use std::ops::Range;

use unicode_linebreak::BreakOpportunity;
use unicode_segmentation::UnicodeSegmentation;

use super::breaks::breaks;

/// Fills lines up to `line_width`, and cuts only words wider than `word_width`. `width` measures some of the label's
/// bytes. Gives at least one line and stops at `most_lines`.
pub fn wrap(
    label: &str,
    width: impl Fn(Range<usize>) -> f64,
    line_width: f64,
    word_width: f64,
    most_lines: usize,
) -> Vec<Range<usize>> {
    let mut filler = LineFiller { label, width, lines: Vec::new(), line: 0..0, filled: 0.0 };
    for (end, opportunity) in breaks(label) {
        let word = filler.line.end..end;
        if word_width.is_finite() && (filler.width)(filler.inked(word.clone())) > word_width {
            for grapheme in label[word].graphemes(true) {
                filler.add(grapheme.len(), word_width);
                if filler.lines.len() >= most_lines {
                    break;
                }
            }
        } else {
            filler.add(word.len(), line_width);
        }
        if opportunity == BreakOpportunity::Mandatory {
            filler.end_line();
        }
        if filler.lines.len() >= most_lines {
            break;
        }
    }
    if filler.lines.is_empty() {
        filler.end_line();
    }
    filler.lines
}

struct LineFiller<'a, Width> {
    label: &'a str,
    width: Width,
    lines: Vec<Range<usize>>,
    /// The open line, and its width.
    line: Range<usize>,
    filled: f64,
}

impl<Width: Fn(Range<usize>) -> f64> LineFiller<'_, Width> {
    /// Without the spaces at its end.
    fn inked(&self, range: Range<usize>) -> Range<usize> {
        range.start..range.start + self.label[range].trim_end().len()
    }

    /// Adds the next `length` bytes.
    fn add(&mut self, length: usize, limit: f64) {
        let piece = self.line.end..self.line.end + length;
        let inked = self.inked(piece.clone());
        if !self.line.is_empty() && !inked.is_empty() && self.filled + (self.width)(inked) > limit {
            self.end_line();
        }
        self.line.end = piece.end;
        self.filled += (self.width)(piece);
    }

    fn end_line(&mut self) {
        self.lines.push(self.inked(self.line.clone()));
        self.line.start = self.line.end;
        self.filled = 0.0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(label: &str, line_width: f64, word_width: f64) -> Vec<String> {
        lines_up_to(label, line_width, word_width, 100)
    }

    fn lines_up_to(label: &str, line_width: f64, word_width: f64, most: usize) -> Vec<String> {
        let width = |range| crate::text::Font::regular(10.0).width(&label[range]);
        wrap(label, width, line_width, word_width, most).into_iter().map(|range| label[range].to_owned()).collect()
    }

    #[test]
    fn breaks_at_spaces_and_newlines() {
        assert_eq!(lines("one two three", 40.0, 400.0), ["one two", "three"]);
        assert_eq!(lines("a\r\n\nb", 40.0, 400.0), ["a", "", "b"]);
    }

    #[test]
    fn japanese_breaks_between_characters_but_not_before_a_full_stop() {
        assert_eq!(lines("注文を受。付", 40.0, 400.0), ["注文を", "受。付"]);
    }

    #[test]
    fn thai_breaks_between_words() {
        assert_eq!(lines("ส่งสินค้าให้ลูกค้า", 1.0, 400.0), ["ส่ง", "สินค้า", "ให้", "ลูกค้า"]);
        let long = lines_up_to(&"ส่งสินค้า".repeat(100), 1.0, 400.0, 1000);
        assert_eq!(long, ["ส่ง", "สินค้า"].repeat(100));
    }

    #[test]
    fn only_overlong_words_are_cut() {
        assert_eq!(lines("mmmmmm", 20.0, 400.0), ["mmmmmm"]);
        assert_eq!(lines("mmmmmm", 26.0, 26.0), ["mmm", "mmm"]);
    }

    #[test]
    fn stops_at_the_line_limit() {
        assert_eq!(lines(&"a\n".repeat(1000), 40.0, 40.0).len(), 100);
        assert_eq!(lines(&"m".repeat(1000), 1.0, 1.0).len(), 101);
    }
}
