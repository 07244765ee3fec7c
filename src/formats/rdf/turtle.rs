//! Turtle, of which N-Triples is a part, read by oxttl.
//!
//! That parser has no limits, and does not tell where a triple stands. So it is given the text in pieces, each of which
//! is checked first.

use oxttl::TurtleParser;
use oxttl::turtle::LowLevelTurtleParser;

use super::facts::Facts;
use crate::formats::reading::builder::Builder;
use crate::formats::reading::lines;
use crate::formats::reading::scanner::located;
use crate::support::error::{Error, ErrorCode};
use crate::support::limits;

/// A prefix or the base is copied into each IRI that uses it. Real ones have some tens of bytes.
const LONGEST_NAMESPACE: usize = 1000;
/// The parser's messages quote what they are about, however long that is.
const LONGEST_MESSAGE: usize = 200;

pub fn is_likely(text: &str) -> bool {
    let mut statements = lines::all(text).map(|line| line.text.trim_start()).filter(|line| !line.starts_with('#'));
    let Some(first) = statements.next() else { return false };
    let mut words = first.split_whitespace();
    let (subject, second) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
    if is_directive(subject.as_bytes()) {
        // Without its `@`, the word may as well begin a list.
        return subject.starts_with('@') || first.contains('<') && (second.starts_with('<') || second.contains(':'));
    }
    // Without prefixes, it begins with a whole IRI or a blank node. A list of links has no full stops.
    let is_iri =
        subject.starts_with('<') && subject.ends_with('>') && (subject.contains(':') || second.starts_with('<'));
    let last = text.trim_end().lines().rfind(|line| !line.trim_start().starts_with('#')).unwrap_or_default();
    (is_iri || subject.starts_with("_:") && second.starts_with('<')) && last.trim_end().ends_with(['.', ';'])
}

fn is_directive(word: &[u8]) -> bool {
    let word = word.strip_prefix(b"@").unwrap_or(word);
    word.eq_ignore_ascii_case(b"prefix") || word.eq_ignore_ascii_case(b"base")
}

pub fn parse(text: &str, facts: &mut Facts) -> Result<(), Error> {
    // Real files have IRIs with spaces, and relative ones with no base.
    let mut parser = TurtleParser::new().lenient().low_level();
    let mut pieces = TurtlePieces { bytes: text.as_bytes(), at: 0, depth: 0, is_in_directive: false };
    while pieces.at < text.len() {
        let start = pieces.at;
        let ends_directive = pieces.pass_one(&facts.builder)?;
        parser.extend_from_slice(&text.as_bytes()[start..pieces.at]);
        drain(&mut parser, text, start, facts)?;
        if ends_directive {
            // A relative base or prefix is added to the base before it.
            let base_length = parser.base_iri().map_or(0, str::len);
            facts.builder.check(base_length, LONGEST_NAMESPACE, "bytes in its base IRI", start)?;
            facts.builder.spend_text(base_length, start)?;
        }
    }
    parser.end();
    drain(&mut parser, text, text.len(), facts)
}

/// Takes all triples that are complete. They end in the piece that begins `at` this byte.
fn drain(parser: &mut LowLevelTurtleParser, text: &str, at: usize, facts: &mut Facts) -> Result<(), Error> {
    while let Some(outcome) = parser.parse_next() {
        match outcome {
            Ok(triple) => facts.add(triple, at)?,
            Err(error) => {
                let reason: String = error.message().chars().take(LONGEST_MESSAGE).collect();
                let detail = format!("this is not valid Turtle or N-Triples: {reason}; correct the statement");
                return Err(located(
                    Error::new(ErrorCode::Syntax, detail),
                    text,
                    error.location().start.offset as usize,
                ));
            }
        }
    }
    Ok(())
}

/// Cuts a text after each line and each directive's IRI, but never within a string or an IRI.
struct TurtlePieces<'a> {
    bytes: &'a [u8],
    at: usize,
    /// How many brackets are open.
    depth: usize,
    is_in_directive: bool,
}

impl TurtlePieces<'_> {
    /// Moves to the end of the next piece. Returns whether that is the end of a directive's IRI.
    fn pass_one(&mut self, builder: &Builder) -> Result<bool, Error> {
        while let Some(&byte) = self.bytes.get(self.at) {
            let start = self.at;
            self.at += 1;
            match byte {
                b'\n' => break,
                b'#' => self.at += memchr::memchr2(b'\n', b'\r', self.rest()).unwrap_or(self.rest().len()),
                b'"' | b'\'' => self.pass_string(byte),
                b'\\' => self.at = self.bytes.len().min(self.at + 1),
                b'[' | b'(' => {
                    self.depth += 1;
                    builder.check(self.depth, limits::NESTING, "brackets within each other", start)?;
                }
                b']' | b')' => self.depth = self.depth.saturating_sub(1),
                b'<' => {
                    self.at += memchr::memchr(b'>', self.rest()).map_or(self.rest().len(), |end| end + 1);
                    if std::mem::take(&mut self.is_in_directive) {
                        builder.check(self.at - start, LONGEST_NAMESPACE, "bytes in one prefix or base", start)?;
                        return Ok(true);
                    }
                }
                // A name such as `:database` is taken for a directive too, which only puts a limit on the next IRI.
                b'p' | b'P' | b'b' | b'B' => {
                    let word = |length: usize| self.bytes.get(start..start + length).unwrap_or_default();
                    self.is_in_directive |= is_directive(word("base".len())) || is_directive(word("prefix".len()));
                }
                b';' | b',' => self.is_in_directive = false,
                _ => {}
            }
        }
        Ok(false)
    }

    fn rest(&self) -> &[u8] {
        &self.bytes[self.at..]
    }

    /// Passes a string whose first quote has been passed. One that is never closed takes the rest of the text.
    fn pass_string(&mut self, quote: u8) {
        let is_long = self.rest().starts_with(&[quote; 2]);
        if is_long {
            self.at += 2;
        }
        while let Some(next) = memchr::memchr2(quote, b'\\', self.rest()) {
            let is_escape = self.rest()[next] == b'\\';
            self.at += next + 1;
            if is_escape {
                self.at = self.bytes.len().min(self.at + 1);
            } else if !is_long {
                return;
            } else if self.rest().starts_with(&[quote; 2]) {
                self.at += 2;
                return;
            }
        }
        self.at = self.bytes.len();
    }
}
