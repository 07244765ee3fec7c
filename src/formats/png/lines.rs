//! The lines of text in one of our pictures. Users' text has its `<`, `>` and `"` escaped, so these are always markup.

use std::borrow::Cow;
use std::ops::Range;

/// A `text` element.
pub struct TextElement<'a> {
    /// Where it stands in the SVG.
    pub range: Range<usize>,
    /// As they are written, each after a space.
    pub attributes: &'a str,
    pub spans: Vec<Span<'a>>,
}

/// A `tspan`, or text between them.
pub struct Span<'a> {
    pub attributes: &'a str,
    pub text: Cow<'a, str>,
}

impl<'a> TextElement<'a> {
    pub fn letters(&self) -> impl Iterator<Item = char> {
        self.spans.iter().flat_map(|span| span.text.chars())
    }

    pub fn attribute(&self, name: &str) -> Option<&'a str> {
        let (_, rest) = self.attributes.split_once(&format!(" {name}=\""))?;
        Some(rest.split_once('"')?.0)
    }

    pub fn is_right_to_left(&self) -> bool {
        self.attributes.contains(" direction=\"rtl\"")
    }
}

/// In the order of the SVG.
pub fn find(svg: &str) -> Vec<TextElement<'_>> {
    const OPENING: &str = "<text";
    const CLOSING: &str = "</text>";
    let mut lines = Vec::new();
    for (start, _) in svg.match_indices(OPENING) {
        if let Some((element, _)) = svg[start + OPENING.len()..].split_once(CLOSING)
            && let Some((attributes, content)) = element.split_once('>')
        {
            let end = start + OPENING.len() + element.len() + CLOSING.len();
            lines.push(TextElement { range: start..end, attributes, spans: spans(content) });
        }
    }
    lines
}

fn spans(content: &str) -> Vec<Span<'_>> {
    let mut spans = Vec::new();
    for part in content.split('<') {
        // Only the text before the first tag has no `>`.
        let (tag, text) = part.split_once('>').unwrap_or(("", part));
        if !text.is_empty() {
            let attributes = tag.strip_prefix("tspan").unwrap_or_default();
            spans.push(Span { attributes, text: html_escape::decode_html_entities(text) });
        }
    }
    spans
}
