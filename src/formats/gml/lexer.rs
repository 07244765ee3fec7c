//! GML's syntax: pairs of a key and a value, which is a number, a string, or a list of more pairs in brackets.

use std::borrow::Cow;

use crate::formats::reading::scanner::Scanner;
use crate::support::error::Error;

pub enum GmlEvent<'a> {
    /// A key with a number or a string.
    Pair {
        key: &'a str,
        value: Cow<'a, str>,
    },
    /// A key and the bracket after it.
    Open {
        key: &'a str,
    },
    Close,
    End,
}

pub struct GmlLexer<'a> {
    pub scanner: Scanner<'a>,
    /// The byte at which the last event begins.
    pub at: usize,
}

impl<'a> GmlLexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { scanner: Scanner::new(text), at: 0 }
    }

    pub fn next_event(&mut self) -> Result<GmlEvent<'a>, Error> {
        let scanner = &mut self.scanner;
        scanner.skip_comments(&["#"])?;
        self.at = scanner.at;
        if scanner.rest().is_empty() {
            return Ok(GmlEvent::End);
        } else if scanner.eat("]") {
            return Ok(GmlEvent::Close);
        } else if !scanner.rest().starts_with(|letter: char| letter.is_alphabetic() || letter == '_') {
            return Err(scanner.expected("a key such as `node` or `label`, or `]`"));
        }
        let key = scanner.take_while(is_in_word);
        scanner.skip_comments(&["#"])?;
        if scanner.eat("[") {
            return Ok(GmlEvent::Open { key });
        }
        let value = if scanner.eat("\"") {
            // Quotes and all that is not ASCII are written as HTML's entities.
            html_escape::decode_html_entities(scanner.take_through("\"", scanner.at - 1)?)
        } else {
            match scanner.take_while(is_in_word) {
                "" => return Err(scanner.expected("a number, a string in double quotes, or `[`")),
                word => word.into(),
            }
        };
        Ok(GmlEvent::Pair { key, value })
    }
}

fn is_in_word(letter: char) -> bool {
    !letter.is_whitespace() && !matches!(letter, '[' | ']' | '"')
}
