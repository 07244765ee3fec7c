//! Warns of text that could not be drawn as it should be, for want of a font.

use std::collections::BTreeSet;

use resvg::usvg::fontdb::Style;
use resvg::usvg::{FontStyle, Tree};

use super::{runs, typeset};
use crate::model::warning::{Warning, WarningCode};

/// A few examples show which script lacks a font, and keep the warning short.
const MOST_NAMED: usize = 8;
/// Every font's first glyph is the box that stands for a letter that it lacks.
const BOX_GLYPH: u32 = 0;

pub fn warning(tree: &Tree) -> Option<Warning> {
    let mut missing = BTreeSet::new();
    let mut wants_italics = false;
    let mut has_italics = false;
    for text in typeset::texts(tree) {
        for chunk in text.chunks() {
            wants_italics |= chunk.spans().iter().any(|span| span.font().style() != FontStyle::Normal);
        }
        for span in text.layouted() {
            for glyph in &span.positioned_glyphs {
                if glyph.id.0 == BOX_GLYPH {
                    missing.extend(glyph.text.chars());
                }
                has_italics |= tree.fontdb().face(glyph.font).is_some_and(|face| face.style != Style::Normal);
            }
        }
    }
    missing.retain(|&letter| !runs::is_invisible(letter));

    let what = if !missing.is_empty() {
        let codes: Vec<String> =
            missing.iter().take(MOST_NAMED).map(|&letter| format!("U+{:04X}", u32::from(letter))).collect();
        let count = missing.len();
        let codes = codes.join(", ");
        format!("no font was found for {count} of its characters ({codes}), which are drawn as boxes")
    } else if wants_italics && !has_italics {
        "Liberation Sans Italic was not found, so its italics are upright".to_owned()
    } else {
        return None;
    };
    let message =
        format!("in the PNG, {what}; install a font, name a folder of fonts with `--fonts`, or ask for `svg`");
    Some(Warning::new(WarningCode::FontMissing, message))
}
