//! Mermaid's links: `-->`, `---`, `-.->`, `==>`, `~~~`, with ends, any length, and text inside or after them.

use super::text;
use crate::input::scanner::Scanner;
use crate::model::error::Error;
use crate::model::shape::Arrow;

#[derive(Default)]
pub struct Link {
    pub id: Option<String>,
    /// As HTML.
    pub label: Option<String>,
    /// Classes that the SVG has a style for.
    pub classes: Vec<&'static str>,
    /// At its source and its target, if it has circles or crosses.
    pub arrows: [Option<Arrow>; 2],
    /// The levels that it asks to span.
    pub length: u32,
}

/// Whether a link begins here, so that a name before it ends.
pub fn begins(text: &str) -> bool {
    ["--", "-.", "==", "~~~"].iter().any(|start| text.starts_with(start)) || begins_with_dots(text)
}

/// A dotted link may lack its first dash.
fn begins_with_dots(text: &str) -> bool {
    const MOST_DOTS: usize = 16;
    let dots = text.bytes().take(MOST_DOTS).take_while(|&byte| byte == b'.').count();
    dots > 0 && ["->", "- ", "-o ", "-x ", "-|"].iter().any(|end| text[dots..].starts_with(end))
}

/// The length of the whole line of this kind at the start of `text`, and whether it has a head.
fn closing(text: &str, stroke: char) -> Option<(usize, bool)> {
    let rest = match stroke {
        '.' => text.strip_prefix('-').unwrap_or(text).strip_prefix('.')?.trim_start_matches('.').strip_prefix('-')?,
        _ => text.strip_prefix(stroke)?.strip_prefix(stroke)?.trim_start_matches(stroke),
    };
    let (length, has_head) = (text.len() - rest.len(), rest.starts_with(['>', 'o', 'x']) && stroke != '~');
    (has_head || length > 2 || stroke == '.').then_some((length + usize::from(has_head), has_head))
}

pub fn take(scanner: &mut Scanner) -> Result<Option<Link>, Error> {
    let (mut link, mut ahead) = (Link::default(), *scanner);
    let id = ahead.take_while(|letter| letter.is_alphanumeric() || letter == '_');
    if ahead.eat("@") {
        (link.id, *scanner) = (Some(id.to_owned()), ahead);
    }
    let tail = ["<", "o", "x"]
        .into_iter()
        .find(|tail| scanner.rest().strip_prefix(tail).is_some_and(begins) && scanner.eat(tail));
    if !begins(scanner.rest()) {
        return Ok(None);
    }
    let opened = scanner.at;
    let stroke = if scanner.rest().starts_with("-.") || begins_with_dots(scanner.rest()) {
        '.'
    } else {
        scanner.peek().unwrap_or('-')
    };
    let mut end = closing(scanner.rest(), stroke);
    if end.is_none() {
        scanner.take(2);
        link.label = Some(inner_text(scanner, stroke, opened)?);
        end = closing(scanner.rest(), stroke);
    }
    let (length, has_head) = end.unwrap_or_default();
    let line = scanner.take(length);
    // Mermaid counts no further either.
    link.length = if stroke == '.' { line.matches('.').count() } else { length.saturating_sub(2) }.clamp(1, 10) as u32;
    // A start that does not match the end is not drawn.
    let has_tail = tail.is_some_and(|tail| line.ends_with(if tail == "<" { ">" } else { tail }));
    let head = [('o', Arrow::Dot), ('x', Arrow::Cross)]
        .into_iter()
        .find(|&(own, _)| line.ends_with(own))
        .map(|(_, arrow)| arrow);
    link.arrows = [head.filter(|_| has_tail), head];
    link.classes.extend(
        [('.', "dotted"), ('=', "thick"), ('~', "invisible")]
            .into_iter()
            .find(|&(own, _)| own == stroke)
            .map(|(_, class)| class),
    );
    link.classes.extend(if !has_head { Some("open") } else { has_tail.then_some("both") });

    scanner.take_while(|letter| letter != '\n' && letter.is_whitespace());
    if scanner.eat("|") {
        link.label = Some(text::take_through(scanner, ["|"].into_iter(), scanner.at - 1)?.0);
    }
    Ok(Some(link))
}

/// The text of `-- text -->`, up to the closing line.
fn inner_text(scanner: &mut Scanner, stroke: char, opened: usize) -> Result<String, Error> {
    scanner.take_while(|letter| letter == ' ');
    let quoted = text::take_quoted(scanner)?;
    let start = scanner.at;
    while closing(scanner.rest(), stroke).is_none() {
        match scanner.next_char() {
            None | Some('\n') => {
                return Err(scanner.unclosed(
                    if stroke == '.' {
                        ".->"
                    } else if stroke == '=' {
                        "==>"
                    } else {
                        "-->"
                    },
                    opened,
                ));
            }
            // A run of dots that closed nothing does not at its later ones either.
            Some('.') => _ = scanner.take_while(|letter| letter == '.'),
            Some(_) => {}
        }
    }
    Ok(text::joined(quoted, &scanner.text[start..scanner.at]))
}
