//! An object whose values are still text, and how serde reads a type from it.

use std::slice;

use compact_str::CompactString;
use serde::de::{DeserializeSeed, Deserializer, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, forward_to_deserialize_any};
use serde_json::value::RawValue;
use serde_path_to_error::Track;

use crate::formats::reading::serde_errors;
use crate::support::error::Error;

#[derive(Default)]
pub struct Members<'a> {
    /// Where the object's brace is.
    pub at: usize,
    pub list: Vec<RawMember<'a>>,
}

pub struct RawMember<'a> {
    pub key: CompactString,
    pub value: &'a RawValue,
}

impl<'a> Members<'a> {
    pub fn get(&self, key: &str) -> Option<&'a RawValue> {
        self.list.iter().find(|member| member.key == key).map(|member| member.value)
    }

    pub fn has(&self, key: &str) -> bool {
        self.get(key).is_some()
    }

    pub fn has_any(&self, keys: &[&str]) -> bool {
        keys.iter().any(|key| self.has(key))
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// An error's pointer counts from this object.
    pub fn read<T: Deserialize<'a>>(&self) -> Result<T, Error> {
        let mut reader = MemberReader { rest: self.list.iter(), current: None, fields: None, failure: None };
        T::deserialize(&mut reader).map_err(|error| {
            let FailedMember { pointer, track } =
                reader.failure.unwrap_or(FailedMember { pointer: String::new(), track: Track::new() });
            serde_errors::invalid(&serde_path_to_error::Error::new(track.path(), error), &pointer)
        })
    }
}

/// Hands members to serde, and remembers where it fails. Tracking the path within a single value costs next to nothing,
/// so no second pass is needed, nor a second copy of the code that reads the type.
struct MemberReader<'m, 'a> {
    rest: slice::Iter<'m, RawMember<'a>>,
    /// The one whose key was read last.
    current: Option<&'m RawMember<'a>>,
    /// The fields of a plain struct. It is not shown the others, since passing over a value takes as long as reading it.
    fields: Option<&'static [&'static str]>,
    failure: Option<FailedMember>,
}

struct FailedMember {
    pointer: String,
    /// The way from there to the value that was refused.
    track: Track,
}

impl<'a> Deserializer<'a> for &mut MemberReader<'_, 'a> {
    type Error = serde_json::Error;

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Self::Error> {
        visitor.visit_map(self)
    }

    fn deserialize_struct<V: Visitor<'a>>(
        self,
        _name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Self::Error> {
        self.fields = Some(fields);
        visitor.visit_map(self)
    }

    forward_to_deserialize_any! {
        <W: Visitor<'a>>
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

impl<'a> MapAccess<'a> for MemberReader<'_, 'a> {
    type Error = serde_json::Error;

    fn next_key_seed<K: DeserializeSeed<'a>>(&mut self, seed: K) -> Result<Option<K::Value>, Self::Error> {
        self.current = match self.fields {
            Some(fields) => self.rest.find(|member| fields.contains(&member.key.as_str())),
            None => self.rest.next(),
        };
        let Some(member) = self.current else { return Ok(None) };
        seed.deserialize(member.key.as_str().into_deserializer()).map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'a>>(&mut self, seed: V) -> Result<V::Value, Self::Error> {
        let member = self.current.expect("serde reads a key before its value");
        let mut track = Track::new();
        let value = seed.deserialize(serde_path_to_error::Deserializer::new(member.value, &mut track));
        if value.is_err() {
            let pointer = format!("/{}", serde_errors::pointer_part(&member.key));
            self.failure = Some(FailedMember { pointer, track });
        }
        value
    }
}
