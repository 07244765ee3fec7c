//! Values that are kept as their text. A caller's own data may hold anything under the name of another tool's field,
//! so such a value counts only if it has the expected shape.
//!
//! serde_json can pass over a value that it cannot read, such as `1e999` or half of a surrogate pair. Release 0.1 did
//! so in every field that it did not know, so the fields that were added since are read from their text too.

use serde::de::{self, Deserialize, DeserializeSeed, MapAccess};
use serde_json::value::RawValue;

use crate::model::deserialize::fields::AnyValue;
use crate::model::deserialize::lenient::{Lenient, LenientField};
use crate::model::deserialize::remarks::Remark;
use crate::model::deserialize::scalars::{Number, TextOrNumber};
use crate::model::extras::{Extras, Readable};

/// `None` if the field is missing.
pub type Raw<'a> = Option<&'a RawValue>;

/// `None` unless the value is there and reads as a `T`.
pub fn loosely<'a, T: Deserialize<'a>>(raw: Raw<'a>) -> Option<T> {
    serde_json::from_str(raw?.get()).ok()
}

pub fn loose_number(raw: Raw) -> Option<f64> {
    loosely::<Number>(raw).map(f64::from)
}

pub fn loose_text(raw: Raw) -> Option<String> {
    loosely::<TextOrNumber>(raw).map(String::from)
}

/// Like `loosely`, but an unusable value gets a remark. `send` describes a usable one.
pub fn usable<T: Lenient>(raw: Raw, key: &'static str, send: &'static str, remarks: &mut Vec<Remark>) -> Option<T> {
    LenientField::new(key, send, remarks).deserialize(raw?).ok()?
}

impl AnyValue for &RawValue {
    type Text = Self;

    fn is_null(&self) -> bool {
        self.get() == "null"
    }

    fn into_string(text: Self) -> Option<String> {
        loosely(Some(text))
    }

    fn into_bool(self) -> Option<bool> {
        loosely(Some(self))
    }
}

/// A field that is picked out of an object, and read later.
#[derive(Clone, Copy, Default)]
pub struct RawField<'a>(Raw<'a>);

impl<'a> RawField<'a> {
    /// Takes the next value of `map`. Like serde's derived code, it refuses a second value under the same `key`.
    pub fn fill<A: MapAccess<'a>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        if self.0.is_some() {
            return Err(de::Error::custom(format_args!("duplicate field `{key}`")));
        }
        self.0 = Some(map.next_value()?);
        Ok(())
    }

    /// `null` counts as missing.
    pub fn get(self) -> Raw<'a> {
        self.0.filter(|value| !value.is_null())
    }
}

/// Takes the next value of `map` if `key` is one of the rare fields, and says whether it did.
pub fn pick_rare<'a, A: MapAccess<'a>, T: Readable>(
    extras: &mut Extras<T>,
    key: &str,
    map: &mut A,
) -> Result<bool, A::Error> {
    if !T::knows(key) {
        return Ok(false);
    }
    read_rare(extras, key, map.next_value()?);
    Ok(true)
}

pub fn read_rare<T: Readable>(extras: &mut Extras<T>, key: &str, value: &RawValue) {
    // A failure has left its remark.
    _ = T::read(extras, key, value);
}
