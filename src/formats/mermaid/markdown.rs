//! Markdown in a label. Mermaid knows only bold and italics; lists, headings and code stay as they were typed.

use std::ops::Range;

use pulldown_cmark::{Event, Parser, Tag};

/// Nothing so long is a label, and some nestings take quadratic time.
const LONGEST: usize = 10_000;

/// Some marks of the source, and the HTML that takes their place.
struct Edit {
    marks: Range<usize>,
    html: &'static str,
}

pub fn to_html(markdown: &str) -> String {
    let lines: Vec<&str> = markdown.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let source = lines.join("\n");
    if source.len() > LONGEST {
        return source;
    }
    let mut html = String::new();
    let mut done = 0;
    for edit in edits(&source) {
        html.push_str(source.get(done..edit.marks.start).unwrap_or_default());
        html.push_str(edit.html);
        done = done.max(edit.marks.end);
    }
    html + source.get(done..).unwrap_or_default()
}

/// In the order of the source.
fn edits(source: &str) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (event, Range { start, end }) in Parser::new(source).into_offset_iter() {
        match event {
            Event::Start(Tag::Strong) => {
                edits.push(Edit { marks: start..start + "**".len(), html: "<b>" });
                edits.push(Edit { marks: end - "**".len()..end, html: "</b>" });
            }
            Event::Start(Tag::Emphasis) => {
                edits.push(Edit { marks: start..start + "*".len(), html: "<i>" });
                edits.push(Edit { marks: end - "*".len()..end, html: "</i>" });
            }
            // The backslash before an escaped mark is dropped.
            Event::Text(_) if source[..start].ends_with('\\') && source[start..].starts_with(['*', '_', '`']) => {
                edits.push(Edit { marks: start - 1..start, html: "" });
            }
            _ => {}
        }
    }
    edits.sort_by_key(|edit| edit.marks.start);
    edits
}
