//! The text in a node or on a link.

use pulldown_cmark::{Event, Parser, Tag};

use crate::input::builder::{Note, Notes};
use crate::input::html::{self, Dialect, TextWriter};
use crate::input::scanner::Scanner;
use crate::model::error::Error;
use crate::model::markup::{Icon, StyledText};

/// Mermaid's own text is this large.
pub const FONT_SIZE: f64 = 16.0;

/// The source of the text up to the first of `ends`, which is passed, and which of them it was. Within quotes anything
/// is text.
pub fn take_through<'e>(
    scanner: &mut Scanner,
    ends: impl Iterator<Item = &'e str> + Clone,
    opened: usize,
) -> Result<(String, usize), Error> {
    scanner.take_while(char::is_whitespace);
    let quoted = take_quoted(scanner)?;
    let (start, closer, mut is_later_line) = (scanner.at, ends.clone().next().unwrap_or_default(), false);
    loop {
        let length = scanner.at - start;
        if let Some(end) = ends.clone().position(|end| scanner.eat(end)) {
            return Ok((joined(quoted, &scanner.text[start..start + length]), end));
        }
        // A missing bracket must not swallow the statements after it.
        let is_statement =
            is_later_line && (scanner.rest().starts_with(['(', '{', '[']) || scanner.rest().starts_with("-->"));
        match scanner.next_char() {
            Some('\n') => is_later_line = true,
            Some(letter) if !(is_statement || letter == '[' && closer.ends_with(']')) => {}
            _ => return Err(scanner.unclosed(closer, opened)),
        }
    }
}

pub fn take_quoted<'a>(scanner: &mut Scanner<'a>) -> Result<&'a str, Error> {
    if scanner.eat("\"") { scanner.take_through("\"", scanner.at - 1) } else { Ok("") }
}

/// Text that began in quotes, as HTML. Backticks just inside the quotes make it Markdown.
pub fn joined(quoted: &str, rest: &str) -> String {
    quoted.strip_prefix('`').and_then(|inner| inner.strip_suffix('`')).map_or_else(|| quoted.to_owned(), from_markdown)
        + rest
}

/// Mermaid knows only bold and italics. Lists, headings and code stay as they were typed.
pub fn from_markdown(markdown: &str) -> String {
    /// Nothing so long is a label, and some nestings take quadratic time.
    const LONGEST: usize = 10_000;
    let source = markdown.lines().map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n");
    if source.len() > LONGEST {
        return source;
    }
    let mut edits = Vec::new();
    for (event, range) in Parser::new(&source).into_offset_iter() {
        let (length, tags) = match event {
            Event::Start(Tag::Strong) => (2, ["<b>", "</b>"]),
            Event::Start(Tag::Emphasis) => (1, ["<i>", "</i>"]),
            Event::Text(_)
                if source[..range.start].ends_with('\\') && source[range.start..].starts_with(['*', '_', '`']) =>
            {
                edits.push((range.start - 1..range.start, ""));
                continue;
            }
            _ => continue,
        };
        edits.extend([(range.start..range.start + length, tags[0]), (range.end - length..range.end, tags[1])]);
    }
    edits.sort_by_key(|(range, _)| range.start);
    let (mut html, mut done) = (String::new(), 0);
    for (range, tag) in edits {
        html.extend([source.get(done..range.start).unwrap_or_default(), tag]);
        done = done.max(range.end);
    }
    html + source.get(done..).unwrap_or_default()
}

/// Reads the HTML, Mermaid's own entities such as `#35;` and `#quot;`, and its icons such as `fa:fa-user`.
pub fn styled(source: &str, notes: &mut Notes) -> StyledText {
    let (source, has_icon) = without_icons(source.trim());
    let mut parts = source.split('#');
    let mut html = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let name = part
            .split_once(';')
            .map(|(name, _)| name)
            .filter(|name| !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric()));
        let is_color = html.ends_with("color:") || html.ends_with("color: ");
        html += match name.filter(|_| !html.ends_with('&') && !is_color) {
            Some(name) if name.bytes().all(|byte| byte.is_ascii_digit()) => "&#",
            Some(_) => "&",
            None => "#",
        };
        html += part;
    }
    let dialect = Dialect {
        decode: |text| html_escape::decode_html_entities(text),
        color: &|value| value.parse().ok(),
        font_size: FONT_SIZE,
    };
    let mut writer = TextWriter::new(dialect);
    html::tokens(&html.replace("\\n", "<br>").replace('\n', "<br>")).for_each(|token| writer.write(token));
    writer.lost.into_iter().for_each(|lost| notes.add(Note::Styles, lost));
    let mut text = writer.take();
    text.markup.icon = text.markup.icon.or(has_icon.then_some(Icon { size: html::ICON_SIZE, is_above: false }));
    text
}

fn without_icons(text: &str) -> (String, bool) {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once(":fa-") {
        let set = ["fa", "fab", "fak", "fal", "far", "fas"].into_iter().find_map(|set| before.strip_suffix(set));
        plain.extend(set.map_or([before, ":fa-"], |before| [before, ""]));
        rest = if set.is_some() {
            after.trim_start_matches(|letter: char| letter.is_ascii_alphanumeric() || "-_".contains(letter))
        } else {
            after
        };
    }
    plain += rest;
    let has_icon = plain.len() < text.len();
    (plain, has_icon)
}
