//! Ids of nodes, edges and sites.

use std::fmt;
use std::hash::{Hash, Hasher};

use compact_str::{CompactString, ToCompactString};
use serde::de::{self, Deserialize, Deserializer, Visitor};
use serde::{Serialize, Serializer};
use utoipa::openapi::schema::{ObjectBuilder, OneOfBuilder, Type};
use utoipa::openapi::{RefOr, Schema};

/// A string or an integer. It comes back as it was sent, yet `1` and `"1"` are equal.
#[derive(Debug, Clone)]
pub struct Id {
    text: CompactString,
    is_integer: bool,
}

impl Id {
    /// The id as text; an integer is in decimal.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Its value, if it was sent as an integer.
    pub fn as_integer(&self) -> Option<i64> {
        if self.is_integer { self.text.parse().ok() } else { None }
    }
}

impl From<&str> for Id {
    fn from(text: &str) -> Self {
        Self { text: text.into(), is_integer: false }
    }
}

impl From<String> for Id {
    fn from(text: String) -> Self {
        Self { text: text.into(), is_integer: false }
    }
}

impl From<i64> for Id {
    fn from(number: i64) -> Self {
        Self { text: number.to_compact_string(), is_integer: true }
    }
}

impl PartialEq for Id {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Eq for Id {}

impl Hash for Id {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Serialize for Id {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.is_integer {
            if let Ok(number) = self.text.parse() {
                return serializer.serialize_i64(number);
            }
            if let Ok(number) = self.text.parse() {
                return serializer.serialize_u64(number);
            }
        }
        serializer.serialize_str(&self.text)
    }
}

impl<'de> Deserialize<'de> for Id {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(IdVisitor)
    }
}

struct IdVisitor;

impl Visitor<'_> for IdVisitor {
    type Value = Id;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an id, which is a string or an integer")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Id, E> {
        Ok(text.into())
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Id, E> {
        Ok(number.into())
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Id, E> {
        Ok(Id { text: number.to_compact_string(), is_integer: true })
    }

    /// Data frames export integer columns with gaps as `1.0`.
    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Id, E> {
        const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
        if number.fract() == 0.0 && number.abs() < EXACT {
            return Ok((number as i64).into());
        }
        Err(E::invalid_type(de::Unexpected::Float(number), &self))
    }
}

impl utoipa::PartialSchema for Id {
    fn schema() -> RefOr<Schema> {
        OneOfBuilder::new()
            .item(ObjectBuilder::new().schema_type(Type::String))
            .item(ObjectBuilder::new().schema_type(Type::Integer))
            .description(Some("A string or an integer. It comes back as sent; `1` and `\"1\"` name the same thing."))
            .into()
    }
}

impl utoipa::ToSchema for Id {}
