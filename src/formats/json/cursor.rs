//! Walks through JSON with no recursion, so that documents may nest as deeply as they like.

use std::ops::Range;

use compact_str::CompactString;
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use super::members::{Members, RawMember};
use crate::formats::reading::scanner::Scanner;
use crate::formats::reading::serde_errors;
use crate::support::error::{Error, ErrorCode};

/// More members than any real object has.
const MOST_MEMBERS: usize = 10_000;

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub scanner: Scanner<'a>,
}

impl<'a> Cursor<'a> {
    /// Checks the syntax, after which only the content can be wrong.
    pub fn new(text: &'a str) -> Result<Self, Error> {
        serde_json::from_str::<IgnoredAny>(text).map_err(|error| serde_errors::syntax(&error))?;
        Ok(Self { scanner: Scanner::new(text) })
    }

    /// The syntax has been checked, so commas and colons tell nothing.
    fn skip_separators(&mut self) {
        self.scanner.take_while(|letter| letter.is_ascii_whitespace() || letter == ',' || letter == ':');
    }

    /// Passes `mark` if it comes next.
    pub fn eat(&mut self, mark: &str) -> bool {
        self.skip_separators();
        self.scanner.eat(mark)
    }

    pub fn is_at_array(mut self) -> bool {
        self.eat("[")
    }

    pub fn open_object(&mut self) -> Result<Members<'a>, Error> {
        if !self.eat("{") {
            return Err(self.refusal("this is not allowed here; send an object"));
        }
        Ok(Members { at: self.scanner.at - 1, list: Vec::new() })
    }

    pub fn open_array(&mut self) -> Result<(), Error> {
        if self.eat("[") { Ok(()) } else { Err(self.refusal("this is not allowed here; send an array")) }
    }

    fn refusal(&self, detail: &str) -> Error {
        self.scanner.error_at(self.scanner.at, ErrorCode::InvalidValue, detail)
    }

    /// Calls `visit` with each object in `list`, an array of this text that may be missing.
    pub fn each(
        &self,
        list: Option<&RawValue>,
        mut visit: impl FnMut(Members<'a>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Some(list) = list.filter(|list| list.get() != "null") else { return Ok(()) };
        let mut cursor = self.at(list);
        cursor.open_array()?;
        while !cursor.eat("]") {
            visit(cursor.object()?)?;
        }
        Ok(())
    }

    /// The first object in the array at this cursor, or an empty one.
    pub fn first_item(mut self) -> Members<'a> {
        self.open_array().and_then(|()| self.object()).unwrap_or_default()
    }

    /// The next value, if it is an object that reads as a `T`.
    pub fn take_object<T: Deserialize<'a>>(&mut self) -> Option<T> {
        self.skip_separators();
        if self.scanner.peek() == Some('{') { self.take().ok() } else { None }
    }

    /// The next value.
    pub fn take<T: Deserialize<'a>>(&mut self) -> Result<T, Error> {
        self.skip_separators();
        let mut values = serde_json::Deserializer::from_str(self.scanner.rest()).into_iter();
        let value = values.next().and_then(Result::ok).ok_or_else(|| self.scanner.expected("valid JSON"))?;
        self.scanner.take(values.byte_offset());
        Ok(value)
    }

    fn take_key(&mut self) -> Result<CompactString, Error> {
        // A key without escapes is copied as it stands, which is far quicker.
        if let Some(rest) = self.scanner.rest().strip_prefix('"')
            && let Some(length) = rest.bytes().position(|byte| byte == b'"')
            && !rest[..length].contains('\\')
        {
            self.scanner.take(length + 2);
            return Ok(rest[..length].into());
        }
        self.take::<String>().map(Into::into)
    }

    /// Gathers members until the object ends, or until the array of its `children` opens. Says whether that has opened.
    pub fn gather_until_children(&mut self, members: &mut Members<'a>) -> Result<bool, Error> {
        while !self.eat("}") {
            let key = self.take_key()?;
            if key == "children" && self.eat("[") {
                return Ok(true);
            }
            self.take_member(key, members)?;
        }
        Ok(false)
    }

    /// The next object, whole.
    pub fn object(&mut self) -> Result<Members<'a>, Error> {
        let mut members = self.open_object()?;
        while !self.eat("}") {
            let key = self.take_key()?;
            self.take_member(key, &mut members)?;
        }
        Ok(members)
    }

    /// The next value, if it is an object. The cursor stays where it is.
    pub fn peek_object(mut self) -> Option<Members<'a>> {
        self.object().ok()
    }

    fn take_member(&mut self, key: CompactString, members: &mut Members<'a>) -> Result<(), Error> {
        if members.list.len() == MOST_MEMBERS {
            let detail = format!("this object has more than {MOST_MEMBERS} fields; leave some out");
            return Err(self.scanner.error_at(members.at, ErrorCode::TooLarge, detail));
        }
        members.list.push(RawMember { key, value: self.take()? });
        Ok(())
    }

    /// Reads an object's members as a `T`. An error has the object's line, and names the field.
    pub fn read<T: Deserialize<'a>>(&self, members: &Members<'a>) -> Result<T, Error> {
        members.read().map_err(|Error { code, detail, pointer, .. }| {
            let detail = match pointer.as_deref().and_then(|pointer| pointer.strip_prefix('/')) {
                Some(field) => format!("in `{field}`, {detail}"),
                None => detail,
            };
            self.scanner.error_at(members.at, code, detail)
        })
    }

    /// Where a value of this text stands.
    pub fn range(&self, value: &RawValue) -> Range<usize> {
        let start = value.get().as_ptr().addr() - self.scanner.text.as_ptr().addr();
        start..start + value.get().len()
    }

    /// A cursor at a value of this text.
    pub fn at(&self, value: &RawValue) -> Self {
        Self { scanner: Scanner { at: self.range(value).start, ..self.scanner } }
    }
}
