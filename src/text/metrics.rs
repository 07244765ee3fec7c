//! Text widths in Liberation Sans, which has Arial's and Helvetica's, without kerning.

use std::sync::LazyLock;

use ttf_parser::Face;
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::scripts;
use crate::geometry::Size;
use crate::model::markup::TextStyle;

// In ems, for what the font lacks and a viewer takes from another.
const WIDE_ADVANCE: f64 = 1.0;
const EMOJI_ADVANCE: f64 = 1.3;
const OTHER_ADVANCE: f64 = 0.75;

/// The regular or the bold weight. Italics have the same widths.
struct Weight {
    face: Face<'static>,
    ascii_advances: [f64; 128],
}

/// Regular and bold.
pub static FONT_FILES: [&[u8]; 2] =
    [include_bytes!("../../assets/LiberationSans-Regular.ttf"), include_bytes!("../../assets/LiberationSans-Bold.ttf")];
static REGULAR: LazyLock<Weight> = LazyLock::new(|| Weight::new(FONT_FILES[0]));
static BOLD: LazyLock<Weight> = LazyLock::new(|| Weight::new(FONT_FILES[1]));
/// About how much wider other scripts are in bold.
const BOLD_WIDENING: f64 = 1.08;

#[cfg(feature = "png")]
pub fn has_glyph(letter: char) -> bool {
    [&REGULAR, &BOLD].into_iter().all(|weight| weight.face.glyph_index(letter).is_some())
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Font {
    pub size: f64,
    pub is_bold: bool,
}

impl Font {
    pub const fn regular(size: f64) -> Self {
        Self { size, is_bold: false }
    }

    pub fn styled(self, style: TextStyle) -> Self {
        Self { size: self.size * style.scale.unwrap_or(1.0), is_bold: self.is_bold || style.bold }
    }

    pub fn line_height(self) -> f64 {
        self.size * 9.0 / 7.0
    }

    pub fn width(self, line: &str) -> f64 {
        let (weight, widening) = if self.is_bold { (&*BOLD, BOLD_WIDENING) } else { (&*REGULAR, 1.0) };
        let ems: f64 = if line.is_ascii() {
            line.bytes().map(|code| weight.ascii_advances[usize::from(code & 127)]).sum()
        } else {
            // A viewer draws a letter and its accent as the one letter that they make.
            let composed = (!unicode_normalization::is_nfc(line)).then(|| line.nfc().collect::<String>());
            let line = composed.as_deref().unwrap_or(line);
            let advance = |(start, grapheme): (usize, &str)| {
                scripts::advance(line, start, start + grapheme.len())
                    .map_or_else(|| weight.grapheme_advance(grapheme), |ems| ems * widening)
            };
            line.grapheme_indices(true).map(advance).sum()
        };
        ems * self.size
    }

    /// The size of `lines` set one below the other.
    pub fn block(self, lines: &[String]) -> Size {
        let width = lines.iter().map(|line| self.width(line)).fold(0.0, f64::max);
        Size::new(width, lines.len() as f64 * self.line_height())
    }
}

impl Weight {
    fn new(file: &'static [u8]) -> Self {
        let mut weight =
            Self { face: Face::parse(file, 0).expect("the embedded font is valid"), ascii_advances: [0.0; 128] };
        // Tabs and other control characters are drawn as a space or a replacement mark.
        weight.ascii_advances = std::array::from_fn(|code| {
            weight.advance(if code == 9 { ' ' } else { code as u8 as char }).unwrap_or(WIDE_ADVANCE)
        });
        weight
    }

    fn advance(&self, character: char) -> Option<f64> {
        let units = self.face.glyph_hor_advance(self.face.glyph_index(character)?)?;
        Some(f64::from(units) / f64::from(self.face.units_per_em()))
    }

    fn grapheme_advance(&self, grapheme: &str) -> f64 {
        let base = grapheme.chars().next().unwrap_or(' ');
        let pictorial = matches!(base, '\u{2300}'..='\u{2BFF}' | '\u{1F000}'..='\u{1FAFF}');
        match (grapheme.width(), self.advance(base)) {
            (0, _) => 0.0,
            (2.., _) if pictorial || grapheme.contains('\u{FE0F}') => EMOJI_ADVANCE,
            _ if grapheme.len() == 1 => self.ascii_advances[base as usize],
            (_, Some(known)) => known,
            (_, None) if pictorial => EMOJI_ADVANCE,
            (1, None) => OTHER_ADVANCE,
            (columns, None) => WIDE_ADVANCE.max(columns as f64 / 2.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const UNITS: Font = Font::regular(2048.0);

    #[test]
    fn latin_and_cyrillic_come_from_the_font() {
        assert_eq!((UNITS.width("i"), Font { is_bold: true, ..UNITS }.width("i")), (455.0, 569.0));
        assert_eq!(UNITS.width("Wi"), 1933.0 + 455.0);
        assert_eq!(UNITS.width("О"), UNITS.width("O"));
        assert_eq!(UNITS.width("e\u{301}"), UNITS.width("e"));
    }

    #[test]
    fn decomposed_letters_measure_as_composed_ones() {
        for text in ["Aíï ơ ŀ", "Việt Nam", "й ё ΐ", "한글", "がぎ", "آ", "கொ"] {
            assert_eq!(UNITS.width(&text.nfd().collect::<String>()), UNITS.width(text), "{text}");
        }
        assert_eq!(UNITS.width("i\u{301}"), 569.0);
    }

    #[test]
    fn cjk_is_square_and_an_emoji_sequence_is_one_picture() {
        assert_eq!(UNITS.width("配置"), 4096.0);
        for emoji in ["🚀", "👨‍👩‍👧", "🇯🇵", "❤️", "👍🏽"] {
            assert_eq!(UNITS.width(emoji), EMOJI_ADVANCE * 2048.0, "{emoji}");
        }
    }
}
