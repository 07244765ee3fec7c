//! A place in a text, for our own parsers.

use crate::support::error::{Error, ErrorCode, quoted};

/// The error with the line and column of a byte of `text`.
pub fn located(error: Error, text: &str, offset: usize) -> Error {
    let before = &text.as_bytes()[..offset.min(text.len())];
    let line = before.rsplit(|&byte| byte == b'\n').next().unwrap_or(before);
    let column = 1 + line.iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
    Error {
        line: Some(1 + before.iter().filter(|&&byte| byte == b'\n').count()),
        column: Some(column),
        pointer: None,
        ..error
    }
}

#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn take(&mut self, length: usize) -> &'a str {
        self.at += length;
        &self.text[self.at - length..self.at]
    }

    pub fn next_char(&mut self) -> Option<char> {
        self.peek().inspect(|letter| self.at += letter.len_utf8())
    }

    pub fn eat(&mut self, expected: &str) -> bool {
        let is_there = self.rest().starts_with(expected);
        self.at += if is_there { expected.len() } else { 0 };
        is_there
    }

    pub fn take_while(&mut self, mut belongs: impl FnMut(char) -> bool) -> &'a str {
        self.take(self.rest().find(|letter| !belongs(letter)).unwrap_or(self.rest().len()))
    }

    pub fn take_line(&mut self) -> &'a str {
        self.take_while(|letter| letter != '\n')
    }

    /// What stands before `end`, which is passed too. `opened` is where the thing began that it closes.
    pub fn take_through(&mut self, end: &str, opened: usize) -> Result<&'a str, Error> {
        let length = self.rest().find(end).ok_or_else(|| self.unclosed(end, opened))?;
        Ok(&self.take(length + end.len())[..length])
    }

    /// Passes white space, `/* */` comments, and lines from any of `marks` on.
    pub fn skip_comments(&mut self, marks: &[&str]) -> Result<(), Error> {
        loop {
            self.take_while(char::is_whitespace);
            if self.eat("/*") {
                self.take_through("*/", self.at - 2)?;
            } else if marks.iter().any(|mark| self.rest().starts_with(mark)) {
                self.take_line();
            } else {
                return Ok(());
            }
        }
    }

    pub fn error_at(&self, offset: usize, code: ErrorCode, detail: impl Into<String>) -> Error {
        located(Error::new(code, detail), self.text, offset)
    }

    pub fn unclosed(&self, end: &str, opened: usize) -> Error {
        self.error_at(opened, ErrorCode::Syntax, format!("what opens here is never closed; add the missing `{end}`"))
    }

    /// A syntax error at the text that comes next.
    pub fn expected(&self, what: &str) -> Error {
        let found = match self.rest().split(char::is_whitespace).next() {
            _ if self.rest().is_empty() => "the text ends".to_owned(),
            None | Some("") => "the line ends".to_owned(),
            Some(word) => format!("{} is not allowed", quoted(word)),
        };
        self.error_at(self.at, ErrorCode::Syntax, format!("{found} here; write {what}"))
    }
}
