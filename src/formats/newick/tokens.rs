//! The names and comments that Newick and NEXUS share.

use crate::formats::reading::scanner::Scanner;
use crate::support::error::Error;

#[derive(Clone, Default)]
pub struct TaxonName {
    /// Without its quotes.
    pub written: String,
    pub is_quoted: bool,
}

impl TaxonName {
    /// Outside quotes, an underscore stands for a space.
    pub fn shown(&self) -> String {
        if self.is_quoted { self.written.clone() } else { self.written.replace('_', " ") }
    }
}

/// Passes white space, and one comment if that comes next. Returns what is within its brackets, which may nest.
pub fn comment<'a>(scanner: &mut Scanner<'a>) -> Result<Option<&'a str>, Error> {
    scanner.take_while(char::is_whitespace);
    let opened = scanner.at;
    if !scanner.eat("[") {
        return Ok(None);
    }
    let mut depth = 1;
    while depth > 0 {
        match scanner.next_char() {
            Some('[') => depth += 1,
            Some(']') => depth -= 1,
            Some(_) => {}
            None => return Err(scanner.unclosed("]", opened)),
        }
    }
    Ok(Some(&scanner.text[opened + 1..scanner.at - 1]))
}

pub fn skip_blanks(scanner: &mut Scanner) -> Result<(), Error> {
    while comment(scanner)?.is_some() {}
    Ok(())
}

/// A name, which is empty if there is none. Outside quotes it goes on until `ends_it`.
pub fn name(scanner: &mut Scanner, ends_it: fn(char) -> bool) -> Result<TaxonName, Error> {
    let mut name = TaxonName::default();
    if let Some(quote @ ('\'' | '"')) = scanner.peek() {
        name = TaxonName { written: within_quotes(scanner, quote)?, is_quoted: true };
    }
    // Some programs break long lines anywhere, even within a name.
    for part in scanner.take_while(|letter| !ends_it(letter)).trim_end().split(['\r', '\n']) {
        name.written.push_str(part);
    }
    Ok(name)
}

/// A quote within them is written twice.
fn within_quotes(scanner: &mut Scanner, quote: char) -> Result<String, Error> {
    let opened = scanner.at;
    let mark = scanner.take(1);
    let mut text = String::new();
    loop {
        text.push_str(scanner.take_through(mark, opened)?);
        if !scanner.eat(mark) {
            return Ok(text);
        }
        text.push(quote);
    }
}
