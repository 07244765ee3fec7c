//! Breaking a label into lines.

use unicode_linebreak::BreakOpportunity;
use unicode_segmentation::UnicodeSegmentation;

use super::breaks::breaks;
use super::metrics::Font;

/// Fills lines up to `line_width`, and cuts only words wider than `word_width`. Gives at least one line and stops at
/// `most_lines`.
pub fn wrap(label: &str, font: Font, line_width: f64, word_width: f64, most_lines: usize) -> Vec<String> {
    let plain = label.bytes().all(|byte| (b' '..=b'~').contains(&byte));
    if label.is_empty() || plain && (line_width.is_infinite() || font.width(label) <= line_width) {
        return vec![label.to_owned()];
    }
    let mut filler = Filler { label, font, lines: Vec::new(), start: 0, end: 0, filled: 0.0 };
    for (end, opportunity) in breaks(label) {
        let word = &label[filler.end..end];
        if font.width(word.trim_end()) > word_width {
            for grapheme in word.graphemes(true) {
                filler.add(grapheme, word_width);
                if filler.lines.len() >= most_lines {
                    break;
                }
            }
        } else {
            filler.add(word, line_width);
        }
        if opportunity == BreakOpportunity::Mandatory {
            filler.end_line();
        }
        if filler.lines.len() >= most_lines {
            break;
        }
    }
    filler.lines
}

struct Filler<'a> {
    label: &'a str,
    font: Font,
    lines: Vec<String>,
    /// The open line is `label[start..end]`, and `filled` wide.
    start: usize,
    end: usize,
    filled: f64,
}

impl Filler<'_> {
    fn add(&mut self, piece: &str, limit: f64) {
        let inked = piece.trim_end();
        if self.end > self.start && !inked.is_empty() && self.filled + self.font.width(inked) > limit {
            self.end_line();
        }
        self.end += piece.len();
        self.filled += self.font.width(piece);
    }

    fn end_line(&mut self) {
        self.lines.push(self.label[self.start..self.end].trim_end().to_owned());
        (self.start, self.filled) = (self.end, 0.0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(label: &str, line_width: f64, word_width: f64) -> Vec<String> {
        wrap(label, Font { size: 10.0 }, line_width, word_width, 100)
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
        let long = wrap(&"ส่งสินค้า".repeat(100), Font { size: 10.0 }, 1.0, 400.0, 1000);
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
