//! What programs write into a tree's comments. Only a clade's support is drawn.

use crate::formats::reading::notes::{Note, Notes};

/// The keys for support, in lower case: of NHX, BEAST, MrBayes, and FigTree and others.
const SUPPORT_KEYS: [&str; 6] = ["b", "posterior", "prob", "support", "bootstrap", "label"];
/// A longer number is rounded, as a figure has no room for it.
const LONGEST_NUMBER: usize = 5;

/// The text to show for a support value, if this is one. IQ-TREE writes several, such as `98.5/100`.
pub fn support(text: &str) -> Option<String> {
    let mut shown = Vec::new();
    for part in text.split('/') {
        if !part.starts_with(|letter: char| letter.is_ascii_digit() || letter == '.') {
            return None;
        }
        let value: f64 = part.parse().ok()?;
        if part.len() <= LONGEST_NUMBER || !part.contains('.') {
            shown.push(part.to_owned());
        } else if value <= 1.0 {
            // Rounding down never claims more support than there is.
            shown.push(format!("{:.2}", (value * 100.0 + 1e-9).floor() / 100.0));
        } else if value <= 100.0 {
            shown.push(((value * 10.0 + 1e-9).floor() / 10.0).to_string());
        } else {
            shown.push(part.to_owned());
        }
    }
    Some(shown.join("/"))
}

/// The support that a comment gives: `&&NHX:B=100`, `&posterior=0.98`, or a bare number as RAxML writes it. Other keys
/// are noted.
pub fn read(comment: &str, notes: &mut Notes) -> Option<String> {
    let (list, separator) = match (comment.strip_prefix("&&NHX"), comment.strip_prefix('&')) {
        (Some(list), _) => (list, ':'),
        (None, Some(list)) => (list, ','),
        (None, None) => return support(comment.trim()),
    };
    let mut found = None;
    for pair in pairs(list, separator) {
        let Some((key, value)) = pair.split_once('=') else { continue };
        let is_support = found.is_none() && SUPPORT_KEYS.iter().any(|known| known.eq_ignore_ascii_case(key.trim()));
        match support(value.trim().trim_matches('"')) {
            Some(value) if is_support => found = Some(value),
            _ => notes.add(Note::Skipped, key.trim()),
        }
    }
    found
}

/// Splits a list, but not within braces or quotes.
fn pairs(list: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut depth = 0_usize;
    let mut is_quoted = false;
    list.split(move |letter: char| {
        match letter {
            '"' => is_quoted = !is_quoted,
            '{' => depth += 1,
            '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        letter == separator && depth == 0 && !is_quoted
    })
}
