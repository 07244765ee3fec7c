//! The text in a node, on a link or over a subgraph.

use super::{entities, markdown, space};
use crate::formats::reading::html::{self, Dialect, HtmlToken, TextWriter};
use crate::formats::reading::notes::{Note, Notes};
use crate::formats::reading::scanner::Scanner;
use crate::model::markup::{Icon, Markup};
use crate::support::error::Error;

/// Mermaid's own text is this large.
pub const FONT_SIZE: f64 = 16.0;

/// Font Awesome's sets of icons.
const ICON_SETS: [&str; 6] = ["fa", "fab", "fak", "fal", "far", "fas"];

#[derive(Clone, Default)]
pub struct MermaidLabel {
    pub text: String,
    pub markup: Markup,
    /// The address of an `<a>` in it.
    pub href: Option<String>,
}

/// Text that was read up to a closing mark.
pub struct Enclosed {
    pub html: String,
    /// Which of the marks it was.
    pub closer: usize,
}

/// Reads up to the first of `closers`, and passes it. Within quotes anything is text.
pub fn take_through(scanner: &mut Scanner, closers: &[&str], opened: usize) -> Result<Enclosed, Error> {
    scanner.take_while(char::is_whitespace);
    let quoted = take_quoted(scanner)?;
    let start = scanner.at;
    let mut is_later_line = false;
    loop {
        let unquoted = &scanner.text[start..scanner.at];
        if let Some(closer) = closers.iter().position(|closer| scanner.rest().starts_with(closer)) {
            scanner.take(closers[closer].len());
            return Ok(Enclosed { html: to_html(quoted, unquoted), closer });
        }
        // A missing bracket must not swallow the statements after it.
        let is_unclosed = match scanner.next_char() {
            None => true,
            Some('[') => is_later_line || closers[0].ends_with(']'),
            Some('(' | '{') => is_later_line,
            Some(letter) => {
                is_later_line |= letter == '\n';
                false
            }
        };
        if is_unclosed {
            return Err(scanner.unclosed(closers[0], opened));
        }
    }
}

/// What stands within the double quotes that come next, if any do.
pub fn take_quoted<'a>(scanner: &mut Scanner<'a>) -> Result<&'a str, Error> {
    if scanner.eat("\"") { scanner.take_through("\"", scanner.at - 1) } else { Ok("") }
}

/// A label may begin in quotes and go on after them. Backticks just inside the quotes make that part Markdown.
pub fn to_html(quoted: &str, unquoted: &str) -> String {
    let quoted = space::without_comment_lines(quoted);
    let start = match without_backticks(&quoted) {
        Some(source) => markdown::to_html(source),
        None => quoted,
    };
    start + &space::without_comment_lines(unquoted)
}

pub fn without_backticks(text: &str) -> Option<&str> {
    text.strip_prefix('`')?.strip_suffix('`')
}

/// Reads the HTML, Mermaid's own entities, and its icons such as `fa:fa-user`.
pub fn label(source: &str, notes: &mut Notes) -> MermaidLabel {
    let source = source.trim();
    if source.lines().any(|line| line.matches("$$").count() >= 2) {
        notes.add(Note::Styles, "formulas in $$ … $$");
    }
    let plain = without_icons(source);
    let has_icon = plain.len() < source.len();
    let html = entities::to_html(&plain).replace("\\n", "<br>").replace('\n', "<br>");

    let dialect = Dialect { decode: entities::decode, color: &|value| value.parse().ok(), font_size: FONT_SIZE };
    let mut writer = TextWriter::new(dialect);
    let mut href = None;
    for token in html::tokens(&html) {
        if let Some(address) = address_of(&token) {
            if href.is_none() {
                href = Some(address);
            } else if href != Some(address) {
                notes.add(Note::Styles, "a second link in one label");
            }
        }
        writer.write(token);
    }
    if let Some(lost) = writer.lost {
        notes.add(Note::Styles, lost);
    }
    let mut styled = writer.take();
    if has_icon && styled.markup.icon.is_none() {
        styled.markup.icon = Some(Icon { size: html::ICON_SIZE, is_above: false });
    }
    MermaidLabel { text: styled.text, markup: styled.markup, href }
}

/// Where the token leads, if it opens a link.
fn address_of(token: &HtmlToken) -> Option<String> {
    let HtmlToken::Open(tag) = token else { return None };
    if tag.name != "a" {
        return None;
    }
    // In an attribute `&copy=1` is no entity, so the semicolon is needed here.
    Some(html_escape::decode_html_entities(tag.get("href")?.trim()).into_owned())
}

fn without_icons(text: &str) -> String {
    let mut plain = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once(":fa-") {
        if let Some(before_icon) = ICON_SETS.into_iter().find_map(|set| before.strip_suffix(set)) {
            plain.push_str(before_icon);
            rest = after.trim_start_matches(|letter: char| letter.is_ascii_alphanumeric() || "-_".contains(letter));
        } else {
            plain.extend([before, ":fa-"]);
            rest = after;
        }
    }
    plain + rest
}
