//! Walks through JSON with no recursion, so that documents may nest as deeply as they like.

use std::ops::Range;

use compact_str::CompactString;
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde::de::value::MapDeserializer;
use serde_json::value::RawValue;

use crate::formats::reading::scanner::Scanner;
use crate::formats::reading::serde_errors;
use crate::support::error::{Error, ErrorCode};

/// More members than any real object has.
const MOST_MEMBERS: usize = 10_000;

/// An object's members, unread.
#[derive(Default)]
pub struct Members<'a> {
    /// Where its brace is.
    pub at: usize,
    pub pairs: Vec<(CompactString, &'a RawValue)>,
}

impl<'a> Members<'a> {
    pub fn get(&self, key: &str) -> Option<&'a RawValue> {
        self.pairs.iter().find(|(own, _)| own == key).map(|&(_, value)| value)
    }
}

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

    /// Passes `mark` if it comes next.
    pub fn eat(&mut self, mark: &str) -> bool {
        self.scanner.take_while(|letter| letter.is_ascii_whitespace() || letter == ',' || letter == ':');
        self.scanner.eat(mark)
    }

    pub fn open_object(&mut self) -> Result<Members<'a>, Error> {
        match self.eat("{") {
            true => Ok(Members { at: self.scanner.at - 1, pairs: Vec::new() }),
            false => Err(self.scanner.error_at(
                self.scanner.at,
                ErrorCode::InvalidValue,
                "this is not allowed here; send an object",
            )),
        }
    }

    pub fn open_array(&mut self) -> Result<(), Error> {
        let detail = "this is not allowed here; send an array";
        if self.eat("[") {
            Ok(())
        } else {
            Err(self.scanner.error_at(self.scanner.at, ErrorCode::InvalidValue, detail))
        }
    }

    /// Calls `visit` with each object in `list`, an array of this text that may be missing.
    pub fn each(
        &self,
        list: Option<&RawValue>,
        mut visit: impl FnMut(Members<'a>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Some(mut cursor) = list.filter(|list| list.get() != "null").map(|list| self.at(list)) else {
            return Ok(());
        };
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
        self.eat("");
        self.scanner.rest().starts_with('{').then(|| self.take().ok()).flatten()
    }

    fn take<T: Deserialize<'a>>(&mut self) -> Result<T, Error> {
        self.eat("");
        let mut values = serde_json::Deserializer::from_str(self.scanner.rest()).into_iter();
        let value = values.next().and_then(Result::ok).ok_or_else(|| self.scanner.expected("valid JSON"))?;
        self.scanner.take(values.byte_offset());
        Ok(value)
    }

    fn take_key(&mut self) -> Result<CompactString, Error> {
        let plain = self
            .scanner
            .rest()
            .strip_prefix('"')
            .and_then(|rest| Some(&rest[..rest.bytes().position(|byte| byte == b'"')?]));
        let Some(key) = plain.filter(|key| !key.contains('\\')) else { return self.take::<String>().map(Into::into) };
        self.scanner.take(key.len() + 2);
        Ok(key.into())
    }

    /// Gathers members until the object ends (`None`) or the array under one of `lists` opens, whose key it returns.
    pub fn gather(&mut self, members: &mut Members<'a>, lists: &[&'static str]) -> Result<Option<&'static str>, Error> {
        while !self.eat("}") {
            let key = self.take_key()?;
            if let Some(list) = lists.iter().find(|&&list| list == key).filter(|_| self.eat("[")) {
                return Ok(Some(list));
            } else if members.pairs.len() == MOST_MEMBERS {
                return Err(self.scanner.error_at(
                    members.at,
                    ErrorCode::TooLarge,
                    format!("this object has more than {MOST_MEMBERS} fields; leave some out"),
                ));
            }
            members.pairs.push((key, self.take()?));
        }
        Ok(None)
    }

    /// The next object, whole.
    pub fn object(&mut self) -> Result<Members<'a>, Error> {
        let mut members = self.open_object()?;
        self.gather(&mut members, &[]).map(|_| members)
    }

    /// Like `read`, for a `T` that has only these fields. Passing over the others would take as long as reading them.
    pub fn read_only<T: Deserialize<'a>>(&self, members: &Members<'a>, fields: &[&str]) -> Result<T, Error> {
        let pairs = members.pairs.iter().filter(|(key, _)| fields.contains(&key.as_str())).cloned().collect();
        self.read(&Members { at: members.at, pairs })
    }

    /// Reads an object's members as a `T`.
    pub fn read<T: Deserialize<'a>>(&self, members: &Members<'a>) -> Result<T, Error> {
        let pairs = || {
            MapDeserializer::<_, serde_json::Error>::new(
                members.pairs.iter().map(|(key, value)| (key.as_str(), *value)),
            )
        };
        T::deserialize(pairs()).or_else(|_| serde_path_to_error::deserialize(pairs())).map_err(|error| {
            let Error { code, detail, pointer, .. } = serde_errors::invalid(&error, "");
            let field = pointer
                .filter(|field| !field.is_empty())
                .map_or(String::new(), |field| format!("in `{}`, ", &field[1..]));
            self.scanner.error_at(members.at, code, field + &detail)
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
