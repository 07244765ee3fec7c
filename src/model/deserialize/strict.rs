//! Deserialisation that is stricter than serde's derived code.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{Deserialize, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::loose::Loose;
use crate::geometry::Size;

/// A struct that must come as an object. Derived code also takes an array of fields, and would misread
/// `["a", "b"]` as a node `a` labelled `b`.
struct StrictObject<T>(T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for StrictObject<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct ObjectVisitor<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> Visitor<'de> for ObjectVisitor<T> {
            type Value = T;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("an object")
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
                T::deserialize(MapAccessDeserializer::new(map))
            }
        }

        deserializer.deserialize_map(ObjectVisitor(PhantomData)).map(StrictObject)
    }
}

/// An array of objects that keeps at most one item past `LIMIT`: enough for validation to refuse it, in bounded
/// memory.
struct Objects<T, const LIMIT: usize>(Vec<T>);

impl<'de, T: Deserialize<'de>, const LIMIT: usize> Deserialize<'de> for Objects<T, LIMIT> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self(Vec::new()))
    }
}

impl<'de, T: Deserialize<'de>, const LIMIT: usize> Visitor<'de> for Objects<T, LIMIT> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an array of objects")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut seq: A) -> Result<Self, A::Error> {
        while let Some(StrictObject(item)) = seq.next_element()? {
            self.0.push(item);
            if self.0.len() > LIMIT {
                while seq.next_element::<IgnoredAny>()?.is_some() {}
                break;
            }
        }
        Ok(self)
    }
}

pub fn optional_object<'de, D: Deserializer<'de>, T: Deserialize<'de>>(deserializer: D) -> Result<Option<T>, D::Error> {
    Ok(Option::<StrictObject<T>>::deserialize(deserializer)?.map(|object| object.0))
}

pub fn objects<'de, D, T, const LIMIT: usize>(deserializer: D) -> Result<Vec<T>, D::Error>
where
    D: Deserializer<'de>,
    T: Deserialize<'de>,
{
    Ok(optional_objects::<D, T, LIMIT>(deserializer)?.unwrap_or_default())
}

pub fn optional_objects<'de, D, T, const LIMIT: usize>(deserializer: D) -> Result<Option<Vec<T>>, D::Error>
where
    D: Deserializer<'de>,
    T: Deserialize<'de>,
{
    Ok(Option::<Objects<T, LIMIT>>::deserialize(deserializer)?.map(|objects| objects.0))
}

/// Whether a field holds anything but null.
pub fn is_set<'de, D: Deserializer<'de>>(deserializer: D) -> Result<bool, D::Error> {
    Ok(Option::<IgnoredAny>::deserialize(deserializer)?.is_some())
}

/// Whether a field is the string `link`. Callers' own data may hold anything under that field's name.
pub fn is_link<'de, D: Deserializer<'de>>(deserializer: D) -> Result<bool, D::Error> {
    Loose::deserialize(deserializer).map(|value| matches!(value, Loose::Text(text) if text == "link"))
}

/// For a field in which 0 stands for no value, so that it must not be sent.
pub fn not_zero<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    let number = f64::deserialize(deserializer)?;
    if is_zero(&number) {
        Err(serde::de::Error::custom("0 is out of range; send a positive number, or none"))
    } else {
        Ok(number)
    }
}

pub fn is_zero(number: &f64) -> bool {
    *number == 0.0
}

/// A size, or one number for both extents. Unlike an untagged enum, it says what is wrong with either.
pub fn square_or_size<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Size>, D::Error> {
    struct SizeVisitor;

    impl<'de> Visitor<'de> for SizeVisitor {
        type Value = Option<Size>;

        fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
            f.write_str("a number, or an object with `width` and `height`")
        }

        fn visit_unit<E>(self) -> Result<Self::Value, E> {
            Ok(None)
        }

        fn visit_f64<E>(self, side: f64) -> Result<Self::Value, E> {
            Ok(Some(Size::new(side, side)))
        }

        fn visit_i64<E: serde::de::Error>(self, side: i64) -> Result<Self::Value, E> {
            self.visit_f64(side as f64)
        }

        fn visit_u64<E: serde::de::Error>(self, side: u64) -> Result<Self::Value, E> {
            self.visit_f64(side as f64)
        }

        fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
            Size::deserialize(MapAccessDeserializer::new(map)).map(Some)
        }
    }

    deserializer.deserialize_any(SizeVisitor)
}
