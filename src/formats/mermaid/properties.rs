//! The `@{ key: value, … }` after the name of a node, a link or a subgraph.

use super::yaml::{self, YamlEntry};
use super::{entities, space};
use crate::formats::reading::scanner::Scanner;
use crate::support::error::{Error, ErrorCode};

/// Stands for the `#` of an entity, which YAML would take for a comment. It is for private use, so no text needs it.
const ENTITY_MARK: char = '\u{10fffd}';
/// Mermaid knows about a dozen keys.
const MOST_PAIRS: usize = 100;

/// Reads the block, if one comes next.
///
/// It is YAML. But people also write `shape:circle` or `label: Step 1: sign in`, whose meaning is plain, so what fails
/// as YAML is read as simple pairs.
pub fn take(scanner: &mut Scanner) -> Result<Option<Vec<YamlEntry>>, Error> {
    let opened = scanner.at;
    if !scanner.eat("@{") {
        return Ok(None);
    }
    let start = scanner.at;
    let pairs = take_simple_pairs(scanner);
    if pairs.is_none() {
        scanner.at = start;
        skip_block(scanner, opened)?;
    }
    let content = &scanner.text[start..scanner.at - "}".len()];
    match (read_yaml(content), pairs) {
        (Ok(entries), Some(pairs)) if entries.iter().any(is_misread) => Ok(Some(pairs)),
        (Ok(entries), _) => Ok(Some(entries)),
        (Err(_), Some(pairs)) => Ok(Some(pairs)),
        (Err(reason), None) => {
            let detail = format!("this is not YAML ({reason}); write `@{{ key: value, key: \"some text\" }}`");
            Err(scanner.error_at(opened, ErrorCode::Syntax, detail))
        }
    }
}

/// Whether YAML has found something else than its author meant: a key in `shape:circle`, a list in `label: [draft]`,
/// or part of the name in `shape: circle,` at the end of a line.
fn is_misread(entry: &YamlEntry) -> bool {
    let YamlEntry { path, value } = entry;
    path.is_empty() || path.contains(':') || path.starts_with("label.") || (path != "label" && value.ends_with(','))
}

/// As in Mermaid, the block ends at the first `}` outside double quotes.
fn skip_block(scanner: &mut Scanner, opened: usize) -> Result<(), Error> {
    loop {
        match scanner.next_char() {
            Some('}') => return Ok(()),
            Some('"') => {
                scanner.take_through("\"", scanner.at - 1)?;
            }
            Some(_) => {}
            None => return Err(scanner.unclosed("}", opened)),
        }
    }
}

fn read_yaml(content: &str) -> Result<Vec<YamlEntry>, String> {
    let content = space::without_comment_lines(content);
    let mut text = String::with_capacity(content.len());
    let mut scanner = Scanner::new(&content);
    let mut is_quoted = false;
    loop {
        let is_entity = entities::mermaid_entity(scanner.rest()).is_some();
        let Some(letter) = scanner.next_char() else { break };
        if letter == '"' {
            is_quoted = !is_quoted;
        }
        if is_entity {
            text.push(ENTITY_MARK);
        } else if is_quoted && letter == '\n' {
            // YAML would join the lines.
            scanner.take_while(char::is_whitespace);
            text.push_str("<br/>");
        } else {
            text.push(letter);
        }
    }
    // One line has commas between its pairs. Several lines have a pair each.
    let text = if text.contains('\n') { text + "\n" } else { format!("{{{text}\n}}") };
    let mut entries = yaml::read(&text)?;
    for entry in &mut entries {
        entry.value = entry.value.replace(ENTITY_MARK, "#");
    }
    Ok(entries)
}

/// Pairs with commas or line ends between them, and the closing brace.
fn take_simple_pairs(scanner: &mut Scanner) -> Option<Vec<YamlEntry>> {
    let mut pairs = Vec::new();
    loop {
        scanner.take_while(|letter| letter.is_whitespace() || letter == ',');
        if scanner.eat("}") {
            return Some(pairs);
        }
        let key = scanner.take_while(char::is_alphanumeric);
        space::skip_blanks(scanner);
        if !scanner.eat(":") || pairs.len() > MOST_PAIRS {
            return None;
        }
        space::skip_blanks(scanner);
        let value = if let Some(quote @ ('"' | '\'')) = scanner.peek() {
            scanner.next_char();
            let quoted = scanner.take_while(|letter| letter != quote);
            scanner.next_char()?;
            quoted
        } else {
            scanner.take_while(|letter| !matches!(letter, ',' | '}' | '\n')).trim()
        };
        pairs.push(YamlEntry { path: key.to_owned(), value: value.to_owned() });
    }
}
