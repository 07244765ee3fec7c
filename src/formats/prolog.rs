//! The tree paper's facts: `cell(Id, Width, Depth).` and `edge(Parent, Child).`

use super::reading::builder::Builder;
use super::reading::document::Document;
use super::reading::notes::Note;
use super::reading::scanner::Scanner;
use crate::model::request::{Edge, Node};
use crate::support::error::{Error, ErrorCode, quoted};

pub fn is_likely(text: &str) -> bool {
    let mut scanner = Scanner::new(text);
    scanner.skip_comments(&["%"]).is_ok()
        && (scanner.eat(":-")
            || (scanner.eat("cell") || scanner.eat("edge")) && scanner.rest().trim_start().starts_with('('))
}

pub fn read(text: &str) -> Result<Document, Error> {
    let mut scanner = Scanner::new(text);
    let mut builder = Builder::new(text);
    builder.document.has_turned_sizes = true;
    loop {
        scanner.skip_comments(&["%"])?;
        let start = scanner.at;
        match scanner.take_while(is_word) {
            "cell" => {
                let [id, width, height] = arguments(&mut scanner)?;
                let size = |text: &str| {
                    let detail = || format!("{} is no size; write a number", quoted(text));
                    text.parse().map(Some).map_err(|_| scanner.error_at(start, ErrorCode::InvalidValue, detail()))
                };
                builder.push(Node { width: size(&width)?, height: size(&height)?, ..Node::new(id) }, start)?;
            }
            "edge" => {
                let [parent, child] = arguments(&mut scanner)?;
                builder.push_edge(Edge::new(parent, child), start)?;
            }
            "" if scanner.rest().is_empty() => break,
            "" if !scanner.rest().starts_with(":-") => return Err(scanner.expected("`cell(…).` or `edge(…).`")),
            name => {
                builder.notes.add(Note::Skipped, if name.is_empty() { ":-" } else { name });
                skip_clause(&mut scanner, start)?;
            }
        }
    }
    builder.add_missing_ends()?;
    Ok(builder.finish())
}

fn is_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn arguments<const COUNT: usize>(scanner: &mut Scanner) -> Result<[String; COUNT], Error> {
    let pass = |scanner: &mut Scanner, mark: &str| {
        scanner.skip_comments(&["%"])?;
        if scanner.eat(mark) {
            scanner.skip_comments(&["%"])
        } else {
            Err(scanner.expected(&format!("`{mark}`; this fact has {COUNT} arguments")))
        }
    };
    let mut arguments = [const { String::new() }; COUNT];
    for (place, argument) in arguments.iter_mut().enumerate() {
        pass(scanner, if place == 0 { "(" } else { "," })?;
        *argument = match scanner.peek() {
            Some(quote @ ('\'' | '"')) => quoted_atom(scanner, quote)?,
            Some(first) if is_word(first) || first == '-' => {
                scanner.take_while(|letter| is_word(letter) || "-+.".contains(letter)).to_owned()
            }
            _ => return Err(scanner.expected("a name or a number")),
        };
    }
    pass(scanner, ")")?;
    pass(scanner, ".")?;
    Ok(arguments)
}

fn quoted_atom(scanner: &mut Scanner, quote: char) -> Result<String, Error> {
    let opened = scanner.at;
    let mut atom = String::new();
    scanner.next_char();
    loop {
        let letter = match scanner.next_char() {
            Some(letter) if letter == quote && scanner.peek() != Some(quote) => return Ok(atom),
            Some(letter) if letter == quote => scanner.next_char(),
            Some('\\') => scanner.next_char().map(|escaped| if escaped == 'n' { '\n' } else { escaped }),
            other => other,
        };
        atom.push(letter.ok_or_else(|| scanner.unclosed(&quote.to_string(), opened))?);
    }
}

fn skip_clause(scanner: &mut Scanner, start: usize) -> Result<(), Error> {
    loop {
        scanner.skip_comments(&["%"])?;
        match scanner.peek() {
            Some(quote @ ('\'' | '"')) => {
                quoted_atom(scanner, quote)?;
            }
            None => return Err(scanner.unclosed(".", start)),
            _ if scanner.next_char() == Some('.')
                && scanner.peek().is_none_or(|next| next.is_whitespace() || next == '%') =>
            {
                return Ok(());
            }
            _ => {}
        }
    }
}
