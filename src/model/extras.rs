//! Fields that most nodes and edges lack. They are kept out of line, so that a plain request pays one pointer for them.

use std::ops::{Deref, DerefMut};

use serde::de::{DeserializeSeed, Deserializer, IgnoredAny, MapAccess};
use serde::{Deserialize, Serialize, Serializer};

use super::deserialize::remarks::Remark;
use super::deserialize::split::{PickedFields, SplitObject};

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

impl<T: Readable> Extras<T> {
    pub(crate) fn add_remarks(&mut self, remarks: Vec<Remark>) {
        for remark in remarks {
            remark.add_to(self.remarks());
        }
    }

    #[cfg(feature = "formats")]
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
        Ok(SplitObject::<IgnoredAny, Self>::deserialize(deserializer)?.picked)
    }
}

impl<'de, T: Readable> PickedFields<'de> for Extras<T> {
    #[inline]
    fn pick<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<bool, A::Error> {
        if !T::knows(key) {
            return Ok(false);
        }
        map.next_value_seed(RareField { extras: self, key })?;
        Ok(true)
    }
}

/// Reads the value under `key` into `extras`.
struct RareField<'a, T> {
    extras: &'a mut Extras<T>,
    key: &'a str,
}

impl<'de, T: Readable> DeserializeSeed<'de> for RareField<'_, T> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        T::read(self.extras, self.key, deserializer)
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
                extras.add_remarks(remarks);
                outcome
            }
        }
    };
}

pub(crate) use {fields, request_fields};
