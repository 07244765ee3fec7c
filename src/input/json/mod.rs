//! JSON in its several dialects.

mod cursor;
pub mod elk;
mod records;
mod request;
mod wire;

use std::fmt;
use std::marker::PhantomData;

use cursor::Cursor;
use request::{FigureRequest, GraphRequest, Request};
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, Deserialize, DeserializeSeed, IntoDeserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::document::{Content, Document};
use super::{options, serde_errors};
use crate::model::error::{Error, ErrorCode, quoted};
use crate::model::warning::{Warning, WarningCode};

pub fn read(text: &str, content: Content) -> Result<Document, Error> {
    match content {
        Content::Graph => read_as::<GraphRequest>(text, &["nodes", "edges", "links"]),
        Content::Points => read_as::<GraphRequest>(text, &["nodes"]),
        Content::Sites => read_as::<FigureRequest>(text, &["sites"]),
    }
}

/// A request is expected to have one of `fields`.
fn read_as<'a, R: Request<'a>>(text: &'a str, fields: &[&str]) -> Result<Document, Error> {
    // The usual request is read in one pass. Only if that fails is the text looked at more closely.
    let is_usual = |envelope: &Envelope<R>| !envelope.extras.has("children") || envelope.extras.has("nodes");
    let Some(Envelope { input, extras }) = serde_json::from_str(text).ok().filter(is_usual) else {
        return read_unusual::<R>(text);
    };
    let mut document = input.into_document()?;
    if let Some(key) = extras.first_keys.first().filter(|_| !fields.iter().any(|field| extras.has(field))) {
        let message =
            format!("the request has {} but no `{}`, so there is nothing to draw", quoted(key), fields.join("` or `"));
        document.warnings.push(Warning::new(WarningCode::NothingToDraw, message));
    }
    document.options = extras.options.map(|raw| options::from_json(raw.get())).transpose()?.unwrap_or_default();
    Ok(document)
}

fn read_unusual<'a, R: Request<'a>>(text: &'a str) -> Result<Document, Error> {
    let cursor = Cursor::new(text)?;
    let mut probe = Cursor { scanner: cursor.scanner };
    if probe.eat("[") {
        return records::read(cursor);
    }
    let top = probe.object().ok().filter(|top| top.get("nodes").is_none());
    let Some((top, children)) = top.and_then(|top| top.get("children").map(|children| (top, children))) else {
        return parse::<Envelope<R>>(text, "").and_then(|envelope| envelope.input.into_document());
    };
    // `children` are the members of a group in ELK, and a node's children in d3.
    let mut first = cursor.at(children);
    let first = first.eat("[").then(|| first.object().ok()).flatten().unwrap_or_default();
    let has = |members: &cursor::Members, keys: &[&str]| keys.iter().any(|key| members.get(key).is_some());
    if has(&top, &["edges", "layoutOptions"]) || has(&first, &["edges", "layoutOptions"]) {
        elk::read(text)
    } else if has(&first, &["width"]) && !has(&top, &["width", "name", "label", "data"]) {
        let detail =
            "these `children` may be an ELK graph's nodes or a tree's; pass `from=elk`, or give the root a `name`";
        Err(cursor.scanner.error_at(cursor.range(children).start, ErrorCode::Syntax, detail))
    } else {
        records::read(cursor)
    }
}

/// For valid JSON that stands at `pointer`. Tracking the path costs time, so it is done only to explain a failure.
fn parse<'a, T: Deserialize<'a>>(text: &'a str, pointer: &str) -> Result<T, Error> {
    let explained = |_| serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_str(text));
    serde_json::from_str(text).or_else(explained).map_err(|error| serde_errors::invalid(&error, pointer))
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

impl Extras<'_> {
    fn has(&self, key: &str) -> bool {
        self.first_keys.iter().any(|own| own == key)
    }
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
