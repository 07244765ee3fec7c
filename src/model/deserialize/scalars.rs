//! Numbers that may come as text, and text that may come as a number. Any other value is refused.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, Unexpected, Visitor};

use super::lenient::{Scalar, number_in};

/// A number, which may come as a string such as `"80"` or `"80px"`.
#[derive(Clone, Copy)]
pub struct Number(pub f64);

impl From<Number> for f64 {
    fn from(Number(number): Number) -> Self {
        number
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ScalarVisitor { expected: "a number", convert: as_number }).map(Self)
    }
}

/// A `Number` in a field that wants an integer. A fraction is left for the object that has the field to refuse.
#[derive(Clone, Copy)]
pub enum MaybeInteger {
    Integer(i64),
    Fraction,
}

impl<'de> Deserialize<'de> for MaybeInteger {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ScalarVisitor { expected: "a number", convert: as_maybe_integer })
    }
}

/// A string, which may come as a number.
#[cfg(feature = "formats")]
pub struct TextOrNumber(String);

#[cfg(feature = "formats")]
impl From<TextOrNumber> for String {
    fn from(TextOrNumber(text): TextOrNumber) -> Self {
        text
    }
}

#[cfg(feature = "formats")]
impl<'de> Deserialize<'de> for TextOrNumber {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let convert = |scalar: Scalar| if let Scalar::Bool(_) = scalar { None } else { Some(as_text(scalar)) };
        deserializer.deserialize_any(ScalarVisitor { expected: "a string", convert }).map(Self)
    }
}

fn as_number(scalar: Scalar) -> Option<f64> {
    match scalar {
        Scalar::Bool(_) => None,
        Scalar::Signed(number) => Some(number as f64),
        Scalar::Unsigned(number) => Some(number as f64),
        Scalar::Float(number) => Some(number),
        Scalar::Text(text) => number_in(text),
    }
}

fn as_maybe_integer(scalar: Scalar) -> Option<MaybeInteger> {
    let integer = match scalar {
        // A float would lose the last digits of a large integer.
        Scalar::Signed(number) => number,
        Scalar::Unsigned(number) => i64::try_from(number).unwrap_or(i64::MAX),
        _ => match as_number(scalar)? {
            number if number.fract() == 0.0 => number as i64,
            _ => return Some(MaybeInteger::Fraction),
        },
    };
    Some(MaybeInteger::Integer(integer))
}

#[cfg(feature = "formats")]
fn as_text(scalar: Scalar) -> String {
    match scalar {
        Scalar::Bool(value) => value.to_string(),
        Scalar::Signed(number) => number.to_string(),
        Scalar::Unsigned(number) => number.to_string(),
        Scalar::Float(number) => number.to_string(),
        Scalar::Text(text) => text.to_owned(),
    }
}

struct ScalarVisitor<Convert> {
    /// Describes a usable value.
    expected: &'static str,
    /// Returns `None` for a value that is refused.
    convert: Convert,
}

impl<T, Convert: Fn(Scalar) -> Option<T>> ScalarVisitor<Convert> {
    fn visit<E: de::Error>(self, scalar: Scalar, found: Unexpected) -> Result<T, E> {
        match (self.convert)(scalar) {
            Some(value) => Ok(value),
            None => Err(E::invalid_type(found, &self.expected)),
        }
    }
}

impl<T, Convert: Fn(Scalar) -> Option<T>> Visitor<'_> for ScalarVisitor<Convert> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.expected)
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<T, E> {
        self.visit(Scalar::Bool(value), Unexpected::Bool(value))
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<T, E> {
        self.visit(Scalar::Signed(number), Unexpected::Signed(number))
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<T, E> {
        self.visit(Scalar::Unsigned(number), Unexpected::Unsigned(number))
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<T, E> {
        self.visit(Scalar::Float(number), Unexpected::Float(number))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        self.visit(Scalar::Text(text), Unexpected::Str(text))
    }
}
