//! DOT's tokens.

use std::borrow::Cow;

use crate::formats::reading::scanner::Scanner;
use crate::support::error::Error;

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];
const MARKS: [&str; 10] = ["->", "--", "{", "}", "[", "]", ";", ",", ":", "="];

/// A name or a value.
#[derive(Debug, Clone, PartialEq)]
pub struct Word<'a> {
    pub text: Cow<'a, str>,
    pub is_html: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub enum DotToken<'a> {
    Word(Word<'a>),
    /// A keyword in lower case, or punctuation.
    Mark(&'static str),
    End,
}

pub struct Lexer<'a> {
    scanner: Scanner<'a>,
    pub token: DotToken<'a>,
    /// Where the token begins.
    pub at: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Result<Self, Error> {
        let mut lexer = Self { scanner: Scanner::new(text), token: DotToken::End, at: 0 };
        lexer.advance()?;
        Ok(lexer)
    }

    /// Moves on, and returns the token that it has passed.
    pub fn advance(&mut self) -> Result<DotToken<'a>, Error> {
        self.skip()?;
        self.at = self.scanner.at;
        let word = |text: Cow<'a, str>| DotToken::Word(Word { text, is_html: false });
        let next = match self.scanner.peek() {
            None => DotToken::End,
            Some('"') => word(self.strings()?),
            Some('<') => DotToken::Word(Word { text: self.html()?.into(), is_html: true }),
            Some(first) if first.is_ascii_alphabetic() || first == '_' || !first.is_ascii() => self.name_or_keyword(),
            Some(_) => match MARKS.into_iter().find(|mark| self.scanner.eat(mark)) {
                Some(mark) => DotToken::Mark(mark),
                None => word(self.numeral()?.into()),
            },
        };
        Ok(std::mem::replace(&mut self.token, next))
    }

    pub fn eat(&mut self, mark: &'static str) -> Result<bool, Error> {
        if self.token == DotToken::Mark(mark) { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub fn pass(&mut self, mark: &'static str) -> Result<(), Error> {
        if self.eat(mark)? { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    pub fn word_if_any(&mut self) -> Result<Option<Word<'a>>, Error> {
        if !matches!(self.token, DotToken::Word(_)) {
            return Ok(None);
        }
        self.advance().map(|token| if let DotToken::Word(word) = token { Some(word) } else { None })
    }

    pub fn word(&mut self, what: &str) -> Result<Word<'a>, Error> {
        self.word_if_any()?.ok_or_else(|| self.expected(what))
    }

    pub fn expected(&self, what: &str) -> Error {
        Scanner { at: self.at, ..self.scanner }.expected(what)
    }

    fn skip(&mut self) -> Result<(), Error> {
        self.scanner.skip_comments(&["//", "#"])
    }

    fn name_or_keyword(&mut self) -> DotToken<'a> {
        let name = self.scanner.take_while(|letter| {
            letter.is_ascii_alphanumeric() || letter == '_' || (!letter.is_ascii() && !letter.is_whitespace())
        });
        match KEYWORDS.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(name)) {
            Some(keyword) => DotToken::Mark(keyword),
            None => DotToken::Word(Word { text: name.into(), is_html: false }),
        }
    }

    /// Graphviz reads `2a` as two names, with a warning. That is never what was meant.
    fn numeral(&mut self) -> Result<&'a str, Error> {
        let mut scanner = self.scanner;
        scanner.eat("-");
        let mut digits = scanner.take_while(|letter| letter.is_ascii_digit()).len();
        if scanner.eat(".") {
            digits += scanner.take_while(|letter| letter.is_ascii_digit()).len();
        }
        if digits == 0 || scanner.peek().is_some_and(|next| next.is_alphabetic() || next == '_' || next == '.') {
            return Err(self.scanner.expected("a name or a number, and put any other text in double quotes"));
        }
        Ok(self.scanner.take(scanner.at - self.scanner.at))
    }

    /// Quoted strings joined by `+`. Only a quote and a line end are escaped here; labels have more escapes.
    fn strings(&mut self) -> Result<Cow<'a, str>, Error> {
        let mut text = Cow::Borrowed("");
        loop {
            let opened = self.scanner.at;
            if !self.scanner.eat("\"") {
                return Err(self.scanner.expected("a quoted string after `+`"));
            }
            loop {
                text += self.scanner.take_while(|letter| letter != '"' && letter != '\\');
                match ["\"", "\\\"", "\\\n", "\\\\", "\\"].into_iter().find(|mark| self.scanner.eat(mark)) {
                    Some("\"") => break,
                    Some("\\\"") => text += "\"",
                    Some("\\\n") => {}
                    Some(kept) => text += kept,
                    None => return Err(self.scanner.unclosed("\"", opened)),
                }
            }
            self.skip()?;
            if !self.scanner.eat("+") {
                return Ok(text);
            }
            self.skip()?;
        }
    }

    fn html(&mut self) -> Result<&'a str, Error> {
        let opened = self.scanner.at;
        let mut depth = 0;
        let html = self.scanner.take_while(|letter| {
            match letter {
                '<' => depth += 1,
                '>' => depth -= 1,
                _ => {}
            }
            depth > 0
        });
        if self.scanner.eat(">") { Ok(&html[1..]) } else { Err(self.scanner.unclosed(">", opened)) }
    }
}
