//! The native JSON request: a problem's input, with `options` beside its fields.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{
    self, Deserialize, DeserializeOwned, DeserializeSeed, IgnoredAny, IntoDeserializer, MapAccess, Visitor,
};
use serde_json::value::RawValue;

use super::options::{self, OptionMap};
use super::serde_errors;
use crate::model::error::{Error, ErrorCode, quoted};
use crate::model::warning::{Warning, WarningCode};

pub struct Request<Input> {
    pub input: Input,
    pub options: OptionMap,
    pub warnings: Vec<Warning>,
}

/// `content` names the fields of which a request is expected to have at least one.
pub fn read<Input: DeserializeOwned>(body: &[u8], content: &[&str]) -> Result<Request<Input>, Error> {
    let text = std::str::from_utf8(body).map_err(|error| not_utf8(&body[..error.valid_up_to()]))?;
    // Tracking the path costs time, so it is done only in a second reading, to explain a failure.
    let envelope: Envelope<Input> = serde_json::from_str(text).map_err(|error| explain::<Input>(text, &error))?;
    let keys = &envelope.extras.first_keys;
    let mut warnings = Vec::new();
    if let Some(key) = keys.first().filter(|_| !keys.iter().any(|key| content.contains(&key.as_str()))) {
        let message =
            format!("the request has {} but no `{}`, so there is nothing to draw", quoted(key), content.join("` or `"));
        warnings.push(Warning::new(WarningCode::NothingToDraw, message));
    }
    let options = envelope.extras.options.map(|raw| options::from_json(raw.get())).transpose()?.unwrap_or_default();
    Ok(Request { input: envelope.input, options, warnings })
}

fn not_utf8(readable: &[u8]) -> Error {
    let mut lines = readable.split(|&byte| byte == b'\n');
    let (line, column) = (lines.clone().count(), lines.next_back().map_or(0, <[u8]>::len) + 1);
    Error {
        line: Some(line),
        column: Some(column),
        ..Error::new(ErrorCode::Syntax, "this is not UTF-8; save the text as UTF-8")
    }
}

fn explain<Input: DeserializeOwned>(text: &str, first: &serde_json::Error) -> Error {
    // A syntax error comes first even if it stands after a wrong value.
    if let Err(error) = serde_json::from_str::<IgnoredAny>(text) {
        return serde_errors::syntax(&error);
    }
    match serde_path_to_error::deserialize::<_, Envelope<Input>>(&mut serde_json::Deserializer::from_str(text)) {
        Err(error) => serde_errors::invalid(&error, ""),
        Ok(_) => serde_errors::syntax(first),
    }
}

struct Envelope<'a, Input> {
    input: Input,
    extras: Extras<'a>,
}

#[derive(Default)]
struct Extras<'a> {
    options: Option<&'a RawValue>,
    /// Some of the other keys.
    first_keys: Vec<String>,
}

impl<'de, Input: Deserialize<'de>> Deserialize<'de> for Envelope<'de, Input> {
    fn deserialize<D: de::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(EnvelopeVisitor(PhantomData))
    }
}

struct EnvelopeVisitor<Input>(PhantomData<Input>);

impl<'de, Input: Deserialize<'de>> Visitor<'de> for EnvelopeVisitor<Input> {
    type Value = Envelope<'de, Input>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
        let mut extras = Extras::default();
        let input = Input::deserialize(MapAccessDeserializer::new(Sieve { map, extras: &mut extras }))?;
        Ok(Envelope { input, extras })
    }
}

/// Passes a map's entries on, but for those of the envelope. Unlike `serde(flatten)`, it buffers nothing.
struct Sieve<'a, 'de, A> {
    map: A,
    extras: &'a mut Extras<'de>,
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Sieve<'_, 'de, A> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, A::Error> {
        const KEYS_KEPT: usize = 1000;
        while let Some(key) = self.map.next_key::<String>()? {
            match key.as_str() {
                "options" if self.extras.options.is_some() => return Err(de::Error::duplicate_field("options")),
                "options" => self.extras.options = self.map.next_value()?,
                _ => {
                    let field = seed.deserialize(key.as_str().into_deserializer());
                    self.extras.first_keys.extend((self.extras.first_keys.len() < KEYS_KEPT).then_some(key));
                    return field.map(Some);
                }
            }
        }
        Ok(None)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        self.map.next_value_seed(seed)
    }
}
