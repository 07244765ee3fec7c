//! What Mermaid deals with before it parses: line ends, quotes in HTML tags, and front matter.

use std::borrow::Cow;

use super::space::skip_space;
use crate::formats::reading::scanner::Scanner;
use crate::support::error::Error;

/// Makes a lone carriage return a line end, and gives the attributes of HTML tags single quotes, so that they do not
/// end a label in double quotes. Every byte keeps its place.
pub fn normalized(text: &str) -> Cow<'_, str> {
    if !text.contains('\r') && !text.contains("=\"") {
        return Cow::Borrowed(text);
    }
    let mut result = String::with_capacity(text.len());
    for piece in text.split_inclusive(['>', '\n']) {
        if piece.ends_with('>')
            && let Some(start) = piece.rfind('<')
            && piece[start + 1..].starts_with(char::is_alphabetic)
        {
            result.push_str(&piece[..start]);
            push_with_single_quotes(&piece[start..], &mut result);
        } else {
            result.push_str(piece);
        }
    }
    Cow::Owned(result.replace("\r\n", " \n").replace('\r', "\n"))
}

fn push_with_single_quotes(tag: &str, result: &mut String) {
    let mut rest = tag;
    // Before a closing bracket, the quote ends a label, and opens no value.
    while let Some((name, after_name)) = rest.split_once("=\"")
        && let Some((value, after_value)) = after_name.split_once('"')
        && !value.starts_with([']', ')', '}', '|'])
    {
        result.extend([name, "='", value, "'"]);
        rest = after_value;
    }
    result.push_str(rest);
}

/// Passes all that stands before the diagram's first word, and returns the YAML of the front matter among it.
pub fn skip_preamble(scanner: &mut Scanner) -> Result<Option<String>, Error> {
    let mut front_matter = None;
    loop {
        skip_space(scanner);
        if !scanner.rest().starts_with("---") {
            return Ok(front_matter);
        }
        front_matter = Some(take_front_matter(scanner)?);
    }
}

/// The lines between two `---`, less the indentation of the first. A `---` that is indented further is part of a value.
fn take_front_matter(scanner: &mut Scanner) -> Result<String, Error> {
    let opened = scanner.at;
    let before = &scanner.text[..opened];
    let indent = &before[before.trim_end_matches([' ', '\t']).len()..];
    let mut yaml = String::new();
    scanner.take_line();
    while scanner.eat("\n") {
        scanner.eat(indent);
        if scanner.eat("---") {
            return Ok(yaml);
        }
        yaml.push_str(scanner.take_line().trim_end());
        yaml.push('\n');
    }
    Err(scanner.unclosed("---", opened))
}
