//! Cuts a line of text into runs that each have one style, one direction, one script and one font, as a browser does.

use std::ops::Range;

use unicode_bidi::{BidiInfo, Level, ParagraphBidiInfo};
use unicode_script::{Script, UnicodeScript};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthChar;

use super::fonts::{Fallback, PictureFonts};
use super::lines::TextElement;
use crate::text::has_glyph;

/// The variation selectors that ask for a symbol's coloured form, and for its plain one.
const AS_EMOJI: char = '\u{fe0f}';
const AS_TEXT: char = '\u{fe0e}';

#[derive(Debug, PartialEq)]
pub struct FontRun {
    /// In the order of reading.
    pub text: String,
    /// The place of the line's span that it is part of.
    pub span: usize,
    pub is_right_to_left: bool,
    /// The place of its font among the fallbacks. `None` for the built-in font.
    pub fallback: Option<usize>,
}

/// The kind of font that some text needs.
#[derive(Clone, Copy, PartialEq)]
enum Need {
    BuiltIn,
    Emoji,
    Script(Script),
}

/// Neighbouring grapheme clusters that are alike.
struct Stretch {
    range: Range<usize>,
    span: usize,
    level: Level,
    need: Need,
}

/// Joiners, selectors and marks of direction. They steer the shaping, and need no glyph.
pub fn is_invisible(letter: char) -> bool {
    is_direction_mark(letter)
        || matches!(letter,
            '\u{ad}' | '\u{34f}' | '\u{180b}'..='\u{180f}' | '\u{200b}'..='\u{200d}' | '\u{2060}'..='\u{2064}'
            | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{e0000}'..='\u{e0fff}')
}

fn is_direction_mark(letter: char) -> bool {
    matches!(letter, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

pub fn is_built_in(letter: char) -> bool {
    letter.is_ascii() || (has_glyph(letter) && letter != AS_EMOJI)
}

/// From left to right.
pub fn of_line(line: &TextElement, fonts: &PictureFonts) -> Vec<FontRun> {
    let text: String = line.letters().collect();
    let stretches = stretches(line, &text);
    let levels: Vec<Level> = stretches.iter().map(|stretch| stretch.level).collect();
    let mut runs = Vec::new();
    for place in BidiInfo::reorder_visual(&levels) {
        let stretch = &stretches[place];
        let mut letters = text[stretch.range.clone()].replace(is_direction_mark, "");
        // resvg would end the line at Unicode's next-line and paragraph separator.
        letters = letters.replace(['\u{85}', '\u{2029}'], " ");
        let mut parts = by_font(&letters, stretch, fonts);
        if stretch.level.is_rtl() {
            parts.reverse();
        }
        runs.append(&mut parts);
    }
    runs
}

/// In the order of reading. `text` is that of the whole line.
fn stretches(line: &TextElement, text: &str) -> Vec<Stretch> {
    let base = if line.is_right_to_left() { Level::rtl() } else { Level::ltr() };
    let levels = ParagraphBidiInfo::new(text, Some(base)).reordered_levels(0..text.len());
    let mut stretches: Vec<Stretch> = Vec::new();
    let mut start = 0;
    for (span, content) in line.spans.iter().enumerate() {
        for cluster in content.text.graphemes(true) {
            let level = levels[start];
            let end = start + cluster.len();
            let need = need_of(cluster, stretches.last().map(|last| last.need));
            match stretches.last_mut() {
                Some(last) if last.span == span && last.level == level && last.need == need => last.range.end = end,
                _ => stretches.push(Stretch { range: start..end, span, level, need }),
            }
            start = end;
        }
    }
    stretches
}

/// Whether it is drawn as an emoji unless a selector says otherwise.
fn is_emoji_by_default(letter: char) -> bool {
    match letter {
        // The blocks of pictographs.
        '\u{1f000}'..='\u{1faff}' => true,
        // Of the older symbols, it is the wide ones.
        '\u{2300}'..='\u{2bff}' => letter.width() == Some(2),
        _ => false,
    }
}

fn need_of(cluster: &str, before: Option<Need>) -> Need {
    let first = cluster.chars().next().unwrap_or(' ');
    if cluster.contains(AS_EMOJI) || (is_emoji_by_default(first) && !cluster.contains(AS_TEXT)) {
        return Need::Emoji;
    }
    if cluster.chars().all(|letter| is_built_in(letter) || is_invisible(letter)) {
        return Need::BuiltIn;
    }
    match (first.script(), before) {
        // Japanese mixes the three in one font.
        (Script::Hiragana | Script::Katakana, _) => Need::Script(Script::Han),
        // Punctuation belongs with the script that it follows.
        (Script::Common | Script::Inherited, Some(Need::Script(script))) => Need::Script(script),
        (script, _) => Need::Script(script),
    }
}

/// One run if a font has all of `text`, as letters join only within a font. Otherwise each cluster gets what it can.
fn by_font(text: &str, stretch: &Stretch, fonts: &PictureFonts) -> Vec<FontRun> {
    let run = |text: &str, fallback| FontRun {
        text: text.to_owned(),
        span: stretch.span,
        is_right_to_left: stretch.level.is_rtl(),
        fallback,
    };
    if text.is_empty() {
        return Vec::new();
    }
    if stretch.need == Need::BuiltIn {
        return vec![run(text, None)];
    }
    if let Some(font) = font_for(text, stretch.need, fonts) {
        return vec![run(text, Some(font))];
    }
    let mut runs: Vec<FontRun> = Vec::new();
    for cluster in text.graphemes(true) {
        // A letter without its marks is better than a box.
        let base_length = cluster.chars().next().map_or(0, char::len_utf8);
        let font =
            font_for(cluster, stretch.need, fonts).or_else(|| font_for(&cluster[..base_length], stretch.need, fonts));
        match runs.last_mut() {
            Some(last) if last.fallback == font => last.text.push_str(cluster),
            _ => runs.push(run(cluster, font)),
        }
    }
    runs
}

/// The place of the most suitable fallback that has all of `text`.
fn font_for(text: &str, need: Need, fonts: &PictureFonts) -> Option<usize> {
    let has_all = |font: &Fallback| text.chars().all(|letter| font.has(letter) || is_invisible(letter));
    // A text font may have a plain form of an emoji, and an emoji font a coloured form of a sign.
    let is_preferred = |font: &Fallback| font.is_for_emoji == (need == Need::Emoji);
    let preferred = fonts.find(|font| is_preferred(font) && has_all(font));
    preferred.or_else(|| fonts.find(has_all))
}

#[cfg(test)]
mod tests {
    use super::super::lines;
    use super::*;

    /// As `text:font`, with the fonts 0 to 3, and `-` for the built-in one.
    fn cut(attributes: &str, content: &str) -> Vec<String> {
        let font = |letters: &str, is_for_emoji| {
            let mut letters: Vec<char> = letters.chars().collect();
            letters.sort();
            Fallback { letters, is_for_emoji, has_layered_glyphs: false }
        };
        let fonts = PictureFonts::of([
            font("با⚠", false),
            font("بابٹ،", false),
            font("本のー", false),
            font("⚠1\u{20e3}👩💻", true),
        ]);
        let svg = format!("<text{attributes}>{content}</text>");
        let name = |run: &FontRun| run.fallback.map_or("-".to_owned(), |font| font.to_string());
        of_line(&lines::find(&svg)[0], &fonts).iter().map(|run| format!("{}:{}", run.text, name(run))).collect()
    }

    #[test]
    fn each_script_gets_a_font_that_has_the_whole_word() {
        assert_eq!(cut("", "a &amp; 本のー b"), ["a & :-", "本のー:2", " b:-"]);
        assert_eq!(cut("", "باب"), ["باب:0"]);
        assert_eq!(cut("", "با،ٹ"), ["با،ٹ:1"]);
    }

    #[test]
    fn a_missing_letter_spoils_only_itself() {
        assert_eq!(cut("", "本日本"), ["本:2", "日:-", "本:2"]);
        assert_eq!(cut("", "📦👩"), ["📦:-", "👩:3"]);
    }

    #[test]
    fn emoji_stay_whole_and_prefer_their_font() {
        assert_eq!(cut("", "⚠"), ["⚠:0"]);
        assert_eq!(
            cut("", "a⚠\u{fe0f}1\u{fe0f}\u{20e3}👩\u{200d}💻"),
            ["a:-", "⚠\u{fe0f}1\u{fe0f}\u{20e3}👩\u{200d}💻:3"]
        );
    }

    #[test]
    fn runs_come_from_left_to_right() {
        assert_eq!(cut(" direction=\"rtl\"", "باب ab 12!"), ["!:-", "ab 12:-", " :-", "باب:0"]);
        assert_eq!(cut("", "x <tspan>با</tspan> باب!"), ["x :-", "باب:0", " :-", "با:0", "!:-"]);
    }
}
