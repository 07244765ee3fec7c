//! What follows the word `subgraph`: `id [Title]`, or a title alone.

use super::{entities, space, text};
use crate::formats::reading::scanner::Scanner;

pub struct SubgraphHeading<'a> {
    /// `None` for a title of several words alone.
    pub id: Option<&'a str>,
    /// As HTML.
    pub title: String,
}

pub fn take<'a>(scanner: &mut Scanner<'a>) -> SubgraphHeading<'a> {
    space::skip_blanks(scanner);
    let mut ahead = *scanner;
    if let Some(heading) = take_enclosed(&mut ahead)
        && space::is_at_statement_end(&ahead)
    {
        *scanner = ahead;
        return heading;
    }
    // Brackets and quotes that Mermaid would refuse, as in `id [List [1]]`, are text.
    let line = take_statement(scanner);
    match line.strip_suffix(']').and_then(|line| line.split_once('[')) {
        Some((id, title)) if !line.starts_with('"') => SubgraphHeading { id: Some(id.trim()), title: to_html(title) },
        _ => SubgraphHeading { id: id_of_title(without_quotes(line).unwrap_or(line)), title: to_html(line) },
    }
}

/// A title in brackets or quotes, within which semicolons and line ends are text.
fn take_enclosed<'a>(scanner: &mut Scanner<'a>) -> Option<SubgraphHeading<'a>> {
    let is_quoted = scanner.peek() == Some('"');
    let first = if is_quoted {
        take_quoted(scanner)?
    } else {
        scanner.take_while(|letter| !matches!(letter, '[' | '"' | ';' | '%' | '\n')).trim()
    };
    space::skip_blanks(scanner);
    if !scanner.eat("[") {
        if !is_quoted {
            return None;
        }
        return Some(SubgraphHeading { id: id_of_title(first), title: text::to_html(first, "") });
    }
    scanner.take_while(char::is_whitespace);
    let quoted = if scanner.peek() == Some('"') { take_quoted(scanner)? } else { "" };
    let unquoted = scanner.take_while(|letter| letter != '[' && letter != ']');
    // A stray quote must not swallow the statements up to the next one.
    let has_stray_quote = quoted.contains('\n') && unquoted.contains('"');
    if has_stray_quote || !scanner.eat("]") {
        return None;
    }
    Some(SubgraphHeading { id: Some(first), title: text::to_html(quoted, unquoted) })
}

fn take_quoted<'a>(scanner: &mut Scanner<'a>) -> Option<&'a str> {
    scanner.eat("\"");
    let quoted = scanner.take_while(|letter| letter != '"');
    if scanner.eat("\"") { Some(quoted) } else { None }
}

/// The rest of the statement, which the semicolon of an entity does not end.
fn take_statement<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    let start = scanner.at;
    loop {
        let piece = space::rest_of_statement(scanner);
        let ends_in_entity =
            piece.rfind('#').is_some_and(|at| entities::mermaid_entity(&format!("{};", &piece[at..])).is_some());
        if !(ends_in_entity && scanner.eat(";")) {
            return scanner.text[start..scanner.at].trim();
        }
    }
}

fn id_of_title(title: &str) -> Option<&str> {
    let id = title.trim_matches('`');
    (!id.is_empty() && !id.contains(char::is_whitespace)).then_some(id)
}

fn without_quotes(title: &str) -> Option<&str> {
    title.trim().strip_prefix('"')?.strip_suffix('"')
}

fn to_html(title: &str) -> String {
    match without_quotes(title) {
        Some(quoted) => text::to_html(quoted, ""),
        None => title.to_owned(),
    }
}
