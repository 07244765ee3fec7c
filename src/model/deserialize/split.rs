//! Reads one object into two values. Unlike `serde(flatten)`, this buffers nothing.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{Deserialize, DeserializeSeed, Deserializer, IntoDeserializer, MapAccess, SeqAccess, Visitor};

use super::lenient::Key;

/// Fields that are picked out of an object by their keys.
pub trait PickedFields<'de>: Default {
    /// Takes the next value of `map` if `key` is one of its fields, and says whether it did.
    fn pick<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<bool, A::Error>;
}

/// An object from which `Picked` has taken its fields. `Main` is read from the others.
pub struct SplitObject<Main, Picked> {
    pub main: Main,
    pub picked: Picked,
}

impl<'de, Main: Deserialize<'de>, Picked: PickedFields<'de>> Deserialize<'de> for SplitObject<Main, Picked> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(SplitVisitor(PhantomData))
    }
}

impl<'de, Main: Deserialize<'de>, Picked: PickedFields<'de>> SplitObject<Main, Picked> {
    /// Also reads the list that compact formats write for a struct. That has only the `fields` of `Main`.
    pub fn from_struct<D: Deserializer<'de>>(
        deserializer: D,
        name: &'static str,
        fields: &'static [&'static str],
    ) -> Result<Self, D::Error> {
        deserializer.deserialize_struct(name, fields, SplitVisitor(PhantomData))
    }
}

struct SplitVisitor<Main, Picked>(PhantomData<SplitObject<Main, Picked>>);

impl<'de, Main: Deserialize<'de>, Picked: PickedFields<'de>> Visitor<'de> for SplitVisitor<Main, Picked> {
    type Value = SplitObject<Main, Picked>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
        let mut picked = Picked::default();
        let main = Main::deserialize(MapAccessDeserializer::new(UnpickedEntries { map, picked: &mut picked }))?;
        Ok(SplitObject { main, picked })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
        Ok(SplitObject { main: Main::deserialize(SeqAccessDeserializer::new(list))?, picked: Picked::default() })
    }
}

/// Offers each entry of a map to `picked`, and passes on those that it leaves.
struct UnpickedEntries<'a, A, Picked> {
    map: A,
    picked: &'a mut Picked,
}

impl<'de, A: MapAccess<'de>, Picked: PickedFields<'de>> MapAccess<'de> for UnpickedEntries<'_, A, Picked> {
    type Error = A::Error;

    #[inline]
    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, A::Error> {
        while let Some(Key(key)) = self.map.next_key()? {
            if !self.picked.pick(&key, &mut self.map)? {
                return seed.deserialize(key.as_ref().into_deserializer()).map(Some);
            }
        }
        Ok(None)
    }

    #[inline]
    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        self.map.next_value_seed(seed)
    }
}
