//! Fields that most nodes and edges lack. They are kept out of line, so that a plain request pays one pointer for them.

use std::fmt;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use serde::de::value::MapAccessDeserializer;
use serde::de::{DeserializeSeed, Deserializer, IgnoredAny, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Serialize, Serializer};

use super::deserialize::lenient::Key;
use super::deserialize::remarks::Remark;

/// Rare fields. Use it as if it were the `T` itself: it allocates on the first write. In JSON the fields stand beside
/// the others.
#[derive(Debug, Clone, PartialEq)]
pub struct Extras<T>(Option<Box<T>>);

/// A set of rare fields.
pub trait Fields: Default + 'static {
    fn empty() -> &'static Self;
}

/// A set of rare fields in a request.
pub trait Readable: Fields {
    fn remarks(&mut self) -> &mut Vec<Remark>;
    fn knows(key: &str) -> bool;
    /// An unusable value leaves a remark, even if this fails.
    fn read<'de, D: Deserializer<'de>>(extras: &mut Extras<Self>, key: &str, value: D) -> Result<(), D::Error>;
}

impl<T> Extras<T> {
    pub(crate) fn is_set(&self) -> bool {
        self.0.is_some()
    }
}

#[cfg(feature = "formats")]
impl<T: Readable> Extras<T> {
    pub(crate) fn take_remarks(&mut self) -> Vec<Remark> {
        self.0.as_mut().map(|fields| std::mem::take(fields.remarks())).unwrap_or_default()
    }
}

impl<T> Default for Extras<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Fields + PartialEq> Extras<T> {
    pub(crate) fn unless_empty(fields: T) -> Self {
        Self((fields != *T::empty()).then(|| Box::new(fields)))
    }
}

impl<T> From<T> for Extras<T> {
    fn from(fields: T) -> Self {
        Self(Some(Box::new(fields)))
    }
}

impl<T: Fields> Deref for Extras<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_deref().unwrap_or_else(|| T::empty())
    }
}

impl<T: Fields> DerefMut for Extras<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.0.get_or_insert_default()
    }
}

impl<T: Serialize> Serialize for Extras<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de, T: Readable> Deserialize<'de> for Extras<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(WithExtras::<IgnoredAny, T>::deserialize(deserializer)?.extras)
    }
}

/// An object's usual fields and its rare ones. Unlike `serde(flatten)`, reading it buffers nothing.
pub struct WithExtras<Usual, T> {
    #[cfg_attr(not(feature = "formats"), expect(dead_code, reason = "only readers have usual fields"))]
    pub usual: Usual,
    pub extras: Extras<T>,
}

/// The usual fields of an object.
pub trait UsualFields {
    /// Rare fields that it reads itself.
    const TAKEN: &[&str] = &[];

    /// Takes the value of a rare field from the object.
    fn read_rare<'de, A: MapAccess<'de>, T: Readable>(map: &mut A, field: RareField<T>) -> Result<(), A::Error> {
        map.next_value_seed(field)
    }
}

/// Reads the value under `key` into `extras`.
pub struct RareField<'a, T> {
    extras: &'a mut Extras<T>,
    key: &'a str,
}

impl<'de, T: Readable> DeserializeSeed<'de> for RareField<'_, T> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        T::read(self.extras, self.key, deserializer)
    }
}

impl UsualFields for IgnoredAny {}

impl<'de, Usual: Deserialize<'de> + UsualFields, T: Readable> Deserialize<'de> for WithExtras<Usual, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct ObjectVisitor<Usual, T>(PhantomData<(Usual, T)>);

        impl<'de, Usual: Deserialize<'de> + UsualFields, T: Readable> Visitor<'de> for ObjectVisitor<Usual, T> {
            type Value = WithExtras<Usual, T>;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("an object")
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
                let mut extras = Extras::default();
                let entries = UsualEntries { map, extras: &mut extras, usual: PhantomData::<Usual> };
                let usual = Usual::deserialize(MapAccessDeserializer::new(entries))?;
                Ok(WithExtras { usual, extras })
            }
        }

        deserializer.deserialize_map(ObjectVisitor(PhantomData))
    }
}

/// Passes a map's entries on, but for the rare ones.
struct UsualEntries<'a, A, Usual, T> {
    map: A,
    extras: &'a mut Extras<T>,
    usual: PhantomData<Usual>,
}

impl<'de, A: MapAccess<'de>, Usual: UsualFields, T: Readable> MapAccess<'de> for UsualEntries<'_, A, Usual, T> {
    type Error = A::Error;

    #[inline]
    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, A::Error> {
        while let Some(Key(key)) = self.map.next_key()? {
            if !T::knows(&key) || Usual::TAKEN.contains(&&*key) {
                return seed.deserialize(key.as_ref().into_deserializer()).map(Some);
            }
            Usual::read_rare(&mut self.map, RareField { extras: self.extras, key: &key })?;
        }
        Ok(None)
    }

    #[inline]
    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        self.map.next_value_seed(seed)
    }
}

/// Implements `Fields` for a struct with a default.
macro_rules! fields {
    ($name:ident) => {
        impl $crate::model::extras::Fields for $name {
            fn empty() -> &'static Self {
                static EMPTY: std::sync::LazyLock<$name> = std::sync::LazyLock::new(Default::default);
                &EMPTY
            }
        }
    };
}

/// Declares the rare fields of a part of a request. Each public one has its key, what to send in it, and perhaps a test
/// of its value. The private ones come from the readers of other formats.
macro_rules! request_fields {
    (
        $(#[$meta:meta])* $name:ident {
            $($(#[$field_meta:meta])* $field:ident: $type:ty = $key:literal, $remedy:literal $(if $is_valid:expr)?;)*
        }
        private { $($(#[$private_meta:meta])* $private:ident: $private_type:ty,)* }
    ) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Default, PartialEq, utoipa::ToSchema)]
        #[schema(rename_all = "camelCase")]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$field_meta])* pub $field: Option<$type>,)*
            $($(#[$private_meta])* #[schema(ignore, value_type = bool)] pub(crate) $private: $private_type,)*
            #[schema(ignore, value_type = bool)]
            pub(crate) remarks: Vec<$crate::model::deserialize::remarks::Remark>,
        }

        $crate::model::extras::fields!($name);

        impl $crate::model::extras::Readable for $name {
            fn remarks(&mut self) -> &mut Vec<$crate::model::deserialize::remarks::Remark> {
                &mut self.remarks
            }

            #[inline]
            fn knows(key: &str) -> bool {
                matches!(key, $($key)|*)
            }

            fn read<'de, D: serde::Deserializer<'de>>(
                extras: &mut $crate::model::extras::Extras<Self>,
                key: &str,
                value: D,
            ) -> Result<(), D::Error> {
                use serde::de::DeserializeSeed;
                let mut remarks = Vec::new();
                let outcome = match key {
                    $($key => {
                        let field = $crate::model::deserialize::lenient::LenientField::<$type>::new($key, $remedy, &mut remarks);
                        $(let field = $crate::model::deserialize::lenient::LenientField { is_valid: |value: &$type| ($is_valid)(value), ..field };)?
                        field.deserialize(value).map(|usable| {
                            if usable.is_some() {
                                extras.$field = usable;
                            }
                        })
                    })*
                    _ => value.deserialize_ignored_any(serde::de::IgnoredAny).map(drop),
                };
                for remark in remarks {
                    remark.add_to(&mut extras.remarks);
                }
                outcome
            }
        }
    };
}

pub(crate) use {fields, request_fields};
