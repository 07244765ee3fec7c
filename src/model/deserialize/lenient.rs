//! Reads fields that an earlier release ignored. A caller's own data may hold anything in them, and must not fail a
//! request. So an unusable value is skipped with a remark, and takes nothing around it along.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use serde::Deserialize;
use serde::de::value::{Error as ValueError, F64Deserializer, I64Deserializer, StrDeserializer, U64Deserializer};
use serde::de::{DeserializeOwned, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::remarks::Remark;
use crate::model::id::Id;

/// A type that makes what it can of any value. Each method returns `None` if the value is unusable.
pub trait Lenient: Sized {
    fn from_scalar(_: Scalar) -> Option<Self> {
        None
    }

    fn from_list<'de, A: SeqAccess<'de>>(list: A, _: &mut Vec<Remark>) -> Result<Option<Self>, A::Error> {
        IgnoredAny.visit_seq(list).map(|_| None)
    }

    fn from_object<'de, A: MapAccess<'de>>(object: LenientObject<A>) -> Result<Option<Self>, A::Error> {
        IgnoredAny.visit_map(object.map).map(|_| None)
    }
}

/// A type whose lists lose only their unusable items.
pub trait LenientItem: Lenient {
    /// Describes a usable item.
    const SEND: &'static str;
    /// Items after so many are passed over. It must be more than the limit at which the list is refused.
    const MOST_KEPT: usize = usize::MAX;

    /// Tells it its place in the list as that was sent.
    fn set_place(&mut self, _: usize) {}
}

#[derive(Clone, Copy)]
pub enum Scalar<'a> {
    Bool(bool),
    Signed(i64),
    Unsigned(u64),
    Float(f64),
    Text(&'a str),
}

impl Scalar<'_> {
    /// By the type's own, strict rules.
    pub fn parse<T: DeserializeOwned>(self) -> Option<T> {
        let parsed: Result<T, ValueError> = match self {
            Self::Bool(_) => return None,
            Self::Signed(number) => T::deserialize(I64Deserializer::new(number)),
            Self::Unsigned(number) => T::deserialize(U64Deserializer::new(number)),
            Self::Float(number) => T::deserialize(F64Deserializer::new(number)),
            Self::Text(text) => T::deserialize(StrDeserializer::new(text)),
        };
        parsed.ok()
    }
}

/// A number that came as a string, such as `"80"` or `"80px"`.
pub fn number_in(text: &str) -> Option<f64> {
    text.trim().trim_end_matches("px").parse().ok()
}

pub enum Verdict<T> {
    Usable(T),
    Unusable,
    /// As if the field were absent.
    Null,
}

/// Reads any value as a `T`. The remarks are about its parts.
pub struct LenientVisitor<'a, T> {
    remarks: &'a mut Vec<Remark>,
    wanted: PhantomData<T>,
}

impl<'a, T: Lenient> LenientVisitor<'a, T> {
    pub fn new(remarks: &'a mut Vec<Remark>) -> Self {
        Self { remarks, wanted: PhantomData }
    }

    fn outcome(value: Option<T>) -> Verdict<T> {
        value.map_or(Verdict::Unusable, Verdict::Usable)
    }
}

impl<'de, T: Lenient> DeserializeSeed<'de> for LenientVisitor<'_, T> {
    type Value = Verdict<T>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Verdict<T>, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de, T: Lenient> Visitor<'de> for LenientVisitor<'_, T> {
    type Value = Verdict<T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("any value")
    }

    fn visit_unit<E>(self) -> Result<Verdict<T>, E> {
        Ok(Verdict::Null)
    }

    fn visit_none<E>(self) -> Result<Verdict<T>, E> {
        Ok(Verdict::Null)
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Verdict<T>, D::Error> {
        deserializer.deserialize_any(self)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Verdict<T>, E> {
        Ok(Self::outcome(T::from_scalar(Scalar::Bool(value))))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Verdict<T>, E> {
        Ok(Self::outcome(T::from_scalar(Scalar::Signed(number))))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Verdict<T>, E> {
        Ok(Self::outcome(T::from_scalar(Scalar::Unsigned(number))))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Verdict<T>, E> {
        Ok(Self::outcome(T::from_scalar(Scalar::Float(number))))
    }

    fn visit_str<E>(self, text: &str) -> Result<Verdict<T>, E> {
        Ok(Self::outcome(T::from_scalar(Scalar::Text(text))))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Verdict<T>, A::Error> {
        T::from_list(list, self.remarks).map(Self::outcome)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Verdict<T>, A::Error> {
        T::from_object(LenientObject { map, remarks: self.remarks }).map(Self::outcome)
    }
}

/// Reads the value of one field, and remarks on what it skips.
pub struct LenientField<'a, T> {
    pub key: &'static str,
    /// Describes a usable value.
    pub send: &'static str,
    pub is_valid: fn(&T) -> bool,
    pub remarks: &'a mut Vec<Remark>,
}

impl<'a, T> LenientField<'a, T> {
    /// One for which any `T` will do.
    pub fn new(key: &'static str, send: &'static str, remarks: &'a mut Vec<Remark>) -> Self {
        Self { key, send, is_valid: |_| true, remarks }
    }
}

impl<'de, T: Lenient> DeserializeSeed<'de> for LenientField<'_, T> {
    type Value = Option<T>;

    /// Fails only where the deserializer cannot go on, as at the number `1e999`. The remark is made even then.
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Option<T>, D::Error> {
        let mut on_parts = Vec::new();
        match LenientVisitor::new(&mut on_parts).deserialize(deserializer) {
            Ok(Verdict::Null) => Ok(None),
            Ok(Verdict::Usable(value)) if (self.is_valid)(&value) => {
                for remark in on_parts {
                    remark.under(self.key).add_to(self.remarks);
                }
                Ok(Some(value))
            }
            unusable => {
                Remark::skipped(self.key, self.send).add_to(self.remarks);
                unusable.map(|_| None)
            }
        }
    }
}

/// An object's key, which is copied only if it has escapes.
#[derive(Deserialize)]
#[serde(transparent)]
pub struct Key<'a>(#[serde(borrow)] pub Cow<'a, str>);

/// An object that is being read. Each `next_key` must be followed by one of the methods that take its value.
pub struct LenientObject<'a, A> {
    map: A,
    remarks: &'a mut Vec<Remark>,
}

impl<'de, A: MapAccess<'de>> LenientObject<'_, A> {
    pub fn next_key(&mut self) -> Result<Option<Cow<'de, str>>, A::Error> {
        Ok(self.map.next_key()?.map(|Key(key)| key))
    }

    pub fn value<T: Lenient>(&mut self, key: &'static str, send: &'static str) -> Result<Option<T>, A::Error> {
        self.map.next_value_seed(LenientField::new(key, send, self.remarks))
    }

    /// For a value whose faults a later check reports.
    pub fn value_or_default<T: Lenient + Default>(&mut self) -> Result<T, A::Error> {
        Ok(self.map.next_value_seed(LenientField::new("", "", &mut Vec::new()))?.unwrap_or_default())
    }

    pub fn valid_value<T: Lenient>(
        &mut self,
        key: &'static str,
        send: &'static str,
        is_valid: fn(&T) -> bool,
    ) -> Result<Option<T>, A::Error> {
        self.map.next_value_seed(LenientField { key, send, is_valid, remarks: self.remarks })
    }

    pub fn ignore_value(&mut self) -> Result<(), A::Error> {
        self.map.next_value::<IgnoredAny>().map(drop)
    }

    pub fn remark(&mut self, remark: Remark) {
        remark.add_to(self.remarks);
    }
}

impl<T: LenientItem> Lenient for Vec<T> {
    fn from_list<'de, A: SeqAccess<'de>>(mut list: A, remarks: &mut Vec<Remark>) -> Result<Option<Self>, A::Error> {
        let mut items = Vec::new();
        let mut place = 0;
        while items.len() < T::MOST_KEPT {
            let mut on_item = Vec::new();
            match list.next_element_seed(LenientVisitor::<T>::new(&mut on_item))? {
                None => return Ok(Some(items)),
                Some(Verdict::Usable(mut item)) => {
                    item.set_place(place);
                    items.push(item);
                }
                Some(Verdict::Unusable | Verdict::Null) => on_item.push(Remark::skipped("", T::SEND)),
            }
            for remark in on_item {
                remark.under(place).add_to(remarks);
            }
            place += 1;
        }
        IgnoredAny.visit_seq(list).map(|_| Some(items))
    }
}

/// A short list of numbers, such as a point or dashes. Without one of them, the rest would mean something else.
impl Lenient for Vec<f64> {
    fn from_list<'de, A: SeqAccess<'de>>(mut list: A, remarks: &mut Vec<Remark>) -> Result<Option<Self>, A::Error> {
        /// More than any field takes.
        const LONGEST: usize = 16;
        let mut numbers = Vec::new();
        while let Some(outcome) = list.next_element_seed(LenientVisitor::new(remarks))? {
            match outcome {
                Verdict::Usable(number) if numbers.len() < LONGEST => numbers.push(number),
                _ => return IgnoredAny.visit_seq(list).map(|_| None),
            }
        }
        Ok(Some(numbers))
    }
}

impl Lenient for bool {
    fn from_scalar(scalar: Scalar) -> Option<Self> {
        if let Scalar::Bool(value) = scalar { Some(value) } else { None }
    }
}

impl Lenient for f64 {
    fn from_scalar(scalar: Scalar) -> Option<Self> {
        let number = if let Scalar::Text(text) = scalar { number_in(text) } else { scalar.parse() };
        number.filter(|number| number.is_finite())
    }
}

impl Lenient for i64 {
    fn from_scalar(scalar: Scalar) -> Option<Self> {
        if let Scalar::Signed(_) | Scalar::Unsigned(_) = scalar {
            return scalar.parse();
        }
        let number = f64::from_scalar(scalar)?;
        let whole = number as i64;
        (whole as f64 == number).then_some(whole)
    }
}

impl Lenient for u32 {
    fn from_scalar(scalar: Scalar) -> Option<Self> {
        i64::from_scalar(scalar)?.try_into().ok()
    }
}

/// A number is text too, as in a `label`.
impl Lenient for String {
    fn from_scalar(scalar: Scalar) -> Option<Self> {
        match scalar {
            Scalar::Bool(_) => None,
            Scalar::Signed(number) => Some(number.to_string()),
            Scalar::Unsigned(number) => Some(number.to_string()),
            // Unlike `to_string`, this does not spell out the 300 digits of `1e300`.
            Scalar::Float(number) => Some(format!("{number:?}")),
            Scalar::Text(text) => Some(text.to_owned()),
        }
    }
}

impl Lenient for Id {
    fn from_scalar(scalar: Scalar) -> Option<Self> {
        scalar.parse()
    }
}
