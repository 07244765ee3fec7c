//! Entities in labels: Mermaid's own, such as `#quot;` and `#35;`, and HTML's as a browser reads them.

use std::borrow::Cow;

/// HTML's oldest names, which need no semicolon. They are sorted, and none begins with another.
const LEGACY_NAMES: [&str; 106] = [
    "AElig", "AMP", "Aacute", "Acirc", "Agrave", "Aring", "Atilde", "Auml", "COPY", "Ccedil", "ETH", "Eacute", "Ecirc",
    "Egrave", "Euml", "GT", "Iacute", "Icirc", "Igrave", "Iuml", "LT", "Ntilde", "Oacute", "Ocirc", "Ograve", "Oslash",
    "Otilde", "Ouml", "QUOT", "REG", "THORN", "Uacute", "Ucirc", "Ugrave", "Uuml", "Yacute", "aacute", "acirc",
    "acute", "aelig", "agrave", "amp", "aring", "atilde", "auml", "brvbar", "ccedil", "cedil", "cent", "copy",
    "curren", "deg", "divide", "eacute", "ecirc", "egrave", "eth", "euml", "frac12", "frac14", "frac34", "gt",
    "iacute", "icirc", "iexcl", "igrave", "iquest", "iuml", "laquo", "lt", "macr", "micro", "middot", "nbsp", "not",
    "ntilde", "oacute", "ocirc", "ograve", "ordf", "ordm", "oslash", "otilde", "ouml", "para", "plusmn", "pound",
    "quot", "raquo", "reg", "sect", "shy", "sup1", "sup2", "sup3", "szlig", "thorn", "times", "uacute", "ucirc",
    "ugrave", "uml", "uuml", "yacute", "yen", "yuml",
];
/// The length of `Aacute` and its like.
const LONGEST_LEGACY_NAME: usize = 6;

/// The name in the `#name;` that the text begins with.
pub fn mermaid_entity(text: &str) -> Option<&str> {
    let after_mark = text.strip_prefix('#')?;
    let name = leading_word(after_mark);
    (!name.is_empty() && after_mark[name.len()..].starts_with(';')).then_some(name)
}

/// Rewrites Mermaid's entities as HTML's.
pub fn to_html(source: &str) -> String {
    let mut html = String::with_capacity(source.len());
    for (at, letter) in source.char_indices() {
        let Some(name) = mermaid_entity(&source[at..]) else {
            html.push(letter);
            continue;
        };
        // `&#35;` is HTML already, and `color:#fff;` is CSS.
        if html.ends_with('&') || html.trim_end_matches(' ').ends_with("color:") {
            html.push('#');
        } else if name.bytes().all(|byte| byte.is_ascii_digit()) {
            html.push_str("&#");
        } else {
            html.push('&');
        }
    }
    html
}

/// Decodes HTML's entities, also those whose semicolon a browser does without.
pub fn decode(text: &str) -> Cow<'_, str> {
    let Some((before, after)) = text.split_once('&') else { return Cow::Borrowed(text) };
    let mut decoded = before.to_owned();
    for piece in after.split('&') {
        match leading_entity(piece) {
            Some(LeadingEntity { letters, rest }) => decoded.extend([letters.as_str(), rest]),
            None => decoded.extend(["&", piece]),
        }
    }
    Cow::Owned(decoded)
}

struct LeadingEntity<'a> {
    /// What it stands for.
    letters: String,
    /// The text after it.
    rest: &'a str,
}

/// The entity with which the text after an `&` begins.
fn leading_entity(text: &str) -> Option<LeadingEntity<'_>> {
    let name = if text.starts_with('#') { leading_number(text) } else { leading_name(text)? };
    let rest = &text[name.len()..];
    Some(LeadingEntity { letters: letters(name)?, rest: rest.strip_prefix(';').unwrap_or(rest) })
}

/// The `#35` or `#x23` with which the text begins.
fn leading_number(text: &str) -> &str {
    let number = &text["#".len()..];
    let after_digits = match number.strip_prefix(['x', 'X']) {
        Some(digits) => digits.trim_start_matches(|digit: char| digit.is_ascii_hexdigit()),
        None => number.trim_start_matches(|digit: char| digit.is_ascii_digit()),
    };
    &text[..text.len() - after_digits.len()]
}

/// A known name before a semicolon, or else a legacy name, which may run on into a word.
fn leading_name(text: &str) -> Option<&str> {
    let word = leading_word(text);
    if text[word.len()..].starts_with(';') && letters(word).is_some() {
        return Some(word);
    }
    for length in 1..=word.len().min(LONGEST_LEGACY_NAME) {
        let start = &word[..length];
        if LEGACY_NAMES.binary_search(&start).is_ok() {
            return Some(start);
        }
    }
    None
}

fn letters(name: &str) -> Option<String> {
    let entity = format!("&{name};");
    let decoded = html_escape::decode_html_entities(&entity);
    (decoded != entity).then(|| decoded.into_owned())
}

fn leading_word(text: &str) -> &str {
    let length = text.bytes().take_while(u8::is_ascii_alphanumeric).count();
    &text[..length]
}
