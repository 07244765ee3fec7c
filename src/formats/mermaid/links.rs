//! Mermaid's links: `-->`, `---`, `-.->`, `==>`, `~~~`, with ends, any length, and text inside or after them.

use super::{names, space, text};
use crate::formats::reading::scanner::Scanner;
use crate::geometry::shape::Arrow;
use crate::support::error::Error;

/// Mermaid counts no further either.
const LONGEST: usize = 10;

#[derive(Clone, Copy, PartialEq)]
pub enum Stroke {
    Normal,
    Dotted,
    Thick,
    Invisible,
}

pub struct MermaidLink<'a> {
    pub id: Option<&'a str>,
    /// As HTML. It is empty if there is none.
    pub label: String,
    pub stroke: Stroke,
    /// The mark at its target: `>`, `o` or `x`.
    head: Option<char>,
    /// Its source has the same mark.
    is_two_way: bool,
    /// The levels that it asks to span.
    pub length: u32,
}

impl MermaidLink<'_> {
    /// The classes by which our SVG draws it as it was written.
    pub fn class(&self) -> Option<String> {
        let mut classes = match self.stroke {
            Stroke::Normal => vec![],
            Stroke::Dotted => vec!["dotted"],
            Stroke::Thick => vec!["thick"],
            Stroke::Invisible => vec!["invisible"],
        };
        if self.head.is_none() {
            classes.push("open");
        } else if self.is_two_way {
            classes.push("both");
        }
        (!classes.is_empty()).then(|| classes.join(" "))
    }

    /// `None` where the class says all.
    pub fn target_arrow(&self) -> Option<Arrow> {
        match self.head {
            Some('o') => Some(Arrow::Dot),
            Some('x') => Some(Arrow::Cross),
            _ => None,
        }
    }

    pub fn source_arrow(&self) -> Option<Arrow> {
        if self.is_two_way { self.target_arrow() } else { None }
    }
}

/// A whole line such as `--->`, or the part of one that follows its text.
struct LinkLine {
    bytes: usize,
    head: Option<char>,
    length: usize,
}

/// The text within a link, and the line after it.
struct LabelledLine {
    /// As HTML.
    label: String,
    line: LinkLine,
}

/// Reads the link that comes next. If none does, the scanner stays where it is.
pub fn take<'a>(scanner: &mut Scanner<'a>) -> Result<Option<MermaidLink<'a>>, Error> {
    let mut ahead = *scanner;
    let id = take_id(&mut ahead);
    let tail = take_tail(&mut ahead);
    if !names::begins_with_link(ahead.rest()) {
        return Ok(None);
    }
    *scanner = ahead;

    let stroke = match scanner.rest().as_bytes() {
        [b'.', ..] | [b'-', b'.', ..] => Stroke::Dotted,
        [b'=', ..] => Stroke::Thick,
        [b'~', ..] => Stroke::Invisible,
        _ => Stroke::Normal,
    };
    let LabelledLine { mut label, line } = match line(scanner.rest(), stroke) {
        Some(line) => LabelledLine { label: String::new(), line },
        None => take_inner_text(scanner, stroke)?,
    };
    scanner.take(line.bytes);
    space::skip_space(scanner);
    if scanner.eat("|") {
        label = text::take_through(scanner, &["|"], scanner.at - 1)?.html;
    }
    // A start that does not match the end is not drawn.
    let is_two_way =
        matches!((tail, line.head), (Some('<'), Some('>')) | (Some('o'), Some('o')) | (Some('x'), Some('x')));
    Ok(Some(MermaidLink { id, label, stroke, head: line.head, is_two_way, length: line.length.min(LONGEST) as u32 }))
}

/// Whether a link comes next.
pub fn begins(mut scanner: Scanner) -> bool {
    take_id(&mut scanner);
    take_tail(&mut scanner);
    names::begins_with_link(scanner.rest())
}

/// The mark at a link's source.
fn take_tail(scanner: &mut Scanner) -> Option<char> {
    if matches!(scanner.peek(), Some('<' | 'o' | 'x')) { scanner.next_char() } else { None }
}

/// The `name@` before a link.
fn take_id<'a>(scanner: &mut Scanner<'a>) -> Option<&'a str> {
    let mut ahead = *scanner;
    let id = names::take(&mut ahead);
    if !ahead.eat("@") {
        return None;
    }
    space::skip_blanks(&mut ahead);
    *scanner = ahead;
    (!id.is_empty()).then_some(id)
}

/// The line of this stroke at the start of the text. A bare `--`, `==` or `-.` is none: it opens a label.
fn line(text: &str, stroke: Stroke) -> Option<LinkLine> {
    let mut scanner = Scanner::new(text);
    let mark = match stroke {
        Stroke::Normal => '-',
        Stroke::Dotted => '.',
        Stroke::Thick => '=',
        Stroke::Invisible => '~',
    };
    if stroke == Stroke::Dotted {
        scanner.eat("-");
    }
    let marks = scanner.take_while(|letter| letter == mark).len();
    if stroke == Stroke::Dotted && !scanner.eat("-") {
        return None;
    }
    let head = match scanner.peek() {
        Some(letter @ ('>' | 'o' | 'x')) if stroke != Stroke::Invisible => Some(letter),
        _ => None,
    };
    let head_bytes = usize::from(head.is_some());
    // The shortest lines are `-.-`, `-->` and `---`.
    let length = if stroke == Stroke::Dotted { marks } else { (marks + head_bytes).saturating_sub(2) };
    (length > 0).then_some(LinkLine { bytes: scanner.at + head_bytes, head, length })
}

/// Reads the `-- text` of `-- text -->`, which may span lines. It stops before the rest of the link.
fn take_inner_text(scanner: &mut Scanner, stroke: Stroke) -> Result<LabelledLine, Error> {
    let opened = scanner.at;
    scanner.take("--".len());
    scanner.take_while(char::is_whitespace);
    let quoted = text::take_quoted(scanner)?;
    let start = scanner.at;
    loop {
        if let Some(line) = line(scanner.rest(), stroke) {
            return Ok(LabelledLine { label: text::to_html(quoted, &scanner.text[start..scanner.at]), line });
        }
        match scanner.next_char() {
            // A run of dots that closed nothing does not at its later ones either.
            Some('.') => {
                scanner.take_while(|letter| letter == '.');
            }
            Some('\n') => skip_comment_line(scanner),
            Some(_) => {}
            None => break,
        }
    }
    let closer = match stroke {
        Stroke::Dotted => ".->",
        Stroke::Thick => "==>",
        Stroke::Normal | Stroke::Invisible => "-->",
    };
    Err(scanner.unclosed(closer, opened))
}

/// A link that is commented out closes no text.
fn skip_comment_line(scanner: &mut Scanner) {
    space::skip_blanks(scanner);
    if scanner.eat("%%") {
        scanner.take_line();
    }
}
