//! A JSON value that is read only for hints, and so may be anything. What no hint needs is skipped, in bounded memory.

use std::fmt;

use serde::de::{Deserialize, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use crate::model::id::Id;
use crate::support::limits;

/// No drawing has larger coordinates, and sums of these stay far from overflow.
pub const LARGEST_NUMBER: f64 = 1e15;
/// The fields of objects that are kept.
const KEYS: [&str; 5] = ["id", "x", "y", "width", "height"];
/// How many items are kept of a list, and of a list within that. Deeper ones are skipped.
const MOST_ITEMS: [usize; 2] = [limits::GROUPS, 2];

pub enum Loose {
    Number(f64),
    Text(String),
    List(Vec<Loose>),
    Object(Vec<LooseField>),
    Bool(bool),
    Null,
}

pub struct LooseField {
    key: &'static str,
    value: Loose,
}

impl Loose {
    /// One that could be a coordinate.
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Number(number) if number.abs() <= LARGEST_NUMBER => Some(number),
            _ => None,
        }
    }

    pub fn id(&self) -> Option<Id> {
        match self {
            Self::Text(text) => Some(text.as_str().into()),
            _ => self.number().filter(|number| number.fract() == 0.0).map(|number| (number as i64).into()),
        }
    }

    pub fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[] }
    }

    pub fn field(&self, key: &str) -> &Self {
        let Self::Object(fields) = self else { return &Self::Null };
        fields.iter().find(|field| field.key == key).map_or(&Self::Null, |field| &field.value)
    }
}

impl<'de> Deserialize<'de> for Loose {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        LooseVisitor { depth: 0 }.deserialize(deserializer)
    }
}

#[derive(Clone, Copy)]
struct LooseVisitor {
    /// How many lists are around the value.
    depth: usize,
}

impl<'de> DeserializeSeed<'de> for LooseVisitor {
    type Value = Loose;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Loose, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for LooseVisitor {
    type Value = Loose;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("any value")
    }

    fn visit_unit<E>(self) -> Result<Loose, E> {
        Ok(Loose::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Loose, E> {
        Ok(Loose::Bool(value))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Loose, E> {
        Ok(Loose::Number(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Loose, E> {
        Ok(Loose::Number(number as f64))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Loose, E> {
        Ok(Loose::Number(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Loose, E> {
        Ok(Loose::Text(text.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Loose, A::Error> {
        let mut items = Vec::new();
        while items.len() < MOST_ITEMS.get(self.depth).copied().unwrap_or(0) {
            let Some(item) = seq.next_element_seed(Self { depth: self.depth + 1 })? else {
                return Ok(Loose::List(items));
            };
            items.push(item);
        }
        IgnoredAny.visit_seq(seq).map(|_| Loose::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Loose, A::Error> {
        let mut fields = Vec::new();
        while let Some(key) = map.next_key::<String>()? {
            let has_room = self.depth < MOST_ITEMS.len() && fields.len() < KEYS.len();
            if has_room && let Some(key) = KEYS.into_iter().find(|&kept| kept == key) {
                // At this depth, nothing is kept of a list or an object.
                let value = map.next_value_seed(Self { depth: MOST_ITEMS.len() })?;
                fields.push(LooseField { key, value });
            } else {
                map.next_value::<IgnoredAny>()?;
            }
        }
        Ok(Loose::Object(fields))
    }
}
