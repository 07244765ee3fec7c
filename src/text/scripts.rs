//! Widths of Arabic, the scripts of South and Southeast Asia, and others that Liberation Sans lacks.
//!
//! A viewer takes them from another font and shapes them. Each character has a measured width alone and one when
//! joined, which comes within a few per cent of that without a font or a shaper.

use std::sync::LazyLock;

use unicode_normalization::char::canonical_combining_class;

/// The combining class of the mark that joins two consonants.
const VIRAMA: u8 = 9;
/// A Burmese mark of that class which joins nothing.
const ASAT: char = '\u{103a}';

/// In ems.
#[derive(Clone, Copy)]
struct Widths {
    usual: f32,
    joined: f32,
}

/// By code point.
static TABLE: LazyLock<Vec<Option<Widths>>> = LazyLock::new(|| {
    let mut table = Vec::new();
    for line in include_str!("../../assets/script-widths.txt").lines().filter(|line| !line.starts_with('#')) {
        let mut entries = line.split(' ');
        let first = entries.next().and_then(|code| usize::from_str_radix(code, 16).ok());
        table.resize(first.expect("a line begins with a code point"), None);
        table.extend(entries.map(|entry| {
            let (usual, joined) = entry.split_once('/')?;
            Some(Widths { usual: usual.parse::<f32>().ok()? / 100.0, joined: joined.parse::<f32>().ok()? / 100.0 })
        }));
    }
    table
});

fn is_arabic_letter(character: char) -> bool {
    ('\u{620}'..='\u{6d5}').contains(&character) && character.is_alphabetic()
}

/// The width in ems of the grapheme cluster at `line[start..end]`, if it is of one of these scripts.
pub fn advance(line: &str, start: usize, end: usize) -> Option<f64> {
    const FIRST_SCRIPT: char = '\u{530}';
    let widths = |character: char| *TABLE.get(character as usize)?;
    let base = line[start..].chars().next().filter(|&base| base >= FIRST_SCRIPT && widths(base).is_some())?;
    let joins_next = is_arabic_letter(base) && line[end..].starts_with(is_arabic_letter);
    let mut before = line[..start].chars().next_back();
    let mut ems = 0.0;
    for character in line[start..end].chars() {
        let follows_virama = before.is_some_and(|before| canonical_combining_class(before) == VIRAMA && before != ASAT);
        if let Some(widths) = widths(character) {
            ems += f64::from(if joins_next || follows_virama { widths.joined } else { widths.usual });
        }
        before = Some(character);
    }
    Some(ems)
}
