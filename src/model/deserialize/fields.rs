//! The fields of a request and the values that they take, for the library and the service alike. The rare ones are in
//! `model/look.rs`.
//!
//! `model/request.rs` makes the public types of these. The service first fills in what a request has under another
//! tool's names, and chooses type parameters that take that tool's values too:
//!
//! - `Label` is read for a label, and becomes a `String`.
//! - `End` is read for an edge's source and target, and becomes an `Id`.
//! - `Any` holds a field that must not fail a request, since a caller's own data may have anything under its name.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::loose::Loose;
use super::scalars::{MaybeInteger, Number};
use super::strict;
use crate::geometry::shape::Shape;
use crate::model::colors::Colors;
use crate::model::id::Id;
use crate::model::previous::Previous;
use crate::support::limits;

/// A value of any type, which counts only if it has the expected one.
pub trait AnyValue {
    /// What is read where text is expected.
    type Text;

    fn is_null(&self) -> bool;
    fn into_string(text: Self::Text) -> Option<String>;
    fn into_bool(self) -> Option<bool>;
}

impl AnyValue for Loose {
    /// The library must ask for a string: YAML and CSV would take `007` for a number, and drop its zeros.
    type Text = String;

    fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    fn into_string(text: String) -> Option<String> {
        Some(text)
    }

    fn into_bool(self) -> Option<bool> {
        if let Self::Bool(value) = self { Some(value) } else { None }
    }
}

#[derive(Deserialize)]
#[serde(bound(deserialize = "Node: Deserialize<'de>, Edge: Deserialize<'de>"))]
pub struct GraphFields<Node, Edge> {
    #[serde(default, deserialize_with = "strict::optional_objects::<_, _, { limits::NODES }>")]
    pub nodes: Option<Vec<Node>>,
    #[serde(default, deserialize_with = "strict::optional_objects::<_, _, { limits::EDGES }>")]
    pub edges: Option<Vec<Edge>>,
    #[serde(default, deserialize_with = "strict::optional_object")]
    pub previous: Option<Previous>,
}

#[derive(Deserialize)]
#[serde(bound(deserialize = "Label: Deserialize<'de>, Any: Deserialize<'de>, Any::Text: Deserialize<'de>"))]
pub struct NodeFields<Label, Any: AnyValue> {
    /// It is required, but another tool may name its nodes in another way.
    #[serde(default, deserialize_with = "id_unless_null")]
    pub id: Option<Id>,
    pub label: Option<Label>,
    pub width: Option<Number>,
    pub height: Option<Number>,
    pub shape: Option<Shape>,
    pub x: Option<Number>,
    pub y: Option<Number>,
    pub class: Option<Any::Text>,
    pub colors: Option<Colors>,
    #[serde(default, deserialize_with = "any_unless_null")]
    pub hidden: Option<Any>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
#[serde(bound(
    deserialize = "End: Deserialize<'de>, Label: Deserialize<'de>, Any: Deserialize<'de>, Any::Text: Deserialize<'de>"
))]
pub struct EdgeFields<End, Label, Any: AnyValue> {
    /// Both ends are required, but another tool may have other keys for them.
    #[serde(default, deserialize_with = "id_unless_null")]
    pub source: Option<End>,
    #[serde(default, deserialize_with = "id_unless_null")]
    pub target: Option<End>,
    pub id: Option<Id>,
    pub label: Option<Label>,
    pub order: Option<MaybeInteger>,
    #[serde(default, rename = "kind", deserialize_with = "strict::is_link")]
    pub is_link: bool,
    pub class: Option<Any::Text>,
    pub colors: Option<Colors>,
    #[serde(default, deserialize_with = "any_unless_null")]
    pub hidden: Option<Any>,
    /// These two are React Flow's. Even the library looks for them, to warn that it does not honour them.
    pub source_handle: Option<Any>,
    pub target_handle: Option<Any>,
}

#[derive(Deserialize)]
#[serde(
    rename = "Figure",
    expecting = "an object",
    bound(deserialize = "Site: Deserialize<'de>, Frame: Deserialize<'de>")
)]
pub struct FigureFields<Site, Frame> {
    #[serde(default, deserialize_with = "strict::optional_object")]
    pub frame: Option<Frame>,
    #[serde(default, deserialize_with = "strict::objects::<_, _, { limits::SITES }>")]
    pub sites: Vec<Site>,
    #[serde(default, rename = "previous", deserialize_with = "strict::is_set")]
    pub has_previous: bool,
}

#[derive(Deserialize)]
pub struct FrameFields {
    pub x: Number,
    pub y: Number,
    pub width: Number,
    pub height: Number,
}

#[derive(Deserialize)]
#[serde(rename = "Site", expecting = "an object")]
pub struct SiteFields<Label> {
    pub id: Id,
    pub x: Number,
    pub y: Number,
    pub label: Option<Label>,
    pub width: Option<Number>,
    pub height: Option<Number>,
}

/// For a field that is no `Option` in the public type. Reading it as one would fail in formats that mark options, as
/// RON does with `Some(…)`.
fn any_unless_null<'de, D: Deserializer<'de>, Any: Deserialize<'de> + AnyValue>(
    deserializer: D,
) -> Result<Option<Any>, D::Error> {
    let value = Any::deserialize(deserializer)?;
    Ok(if value.is_null() { None } else { Some(value) })
}

/// The same for an id, or for what stands in its place.
fn id_unless_null<'de, D: Deserializer<'de>, T: Deserialize<'de>>(deserializer: D) -> Result<Option<T>, D::Error> {
    deserializer.deserialize_any(NullableIdVisitor(PhantomData))
}

struct NullableIdVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for NullableIdVisitor<T> {
    type Value = Option<T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an id, which is a string or an integer")
    }

    fn visit_unit<E>(self) -> Result<Option<T>, E> {
        Ok(None)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Option<T>, E> {
        T::deserialize(text.into_deserializer()).map(Some)
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Option<T>, E> {
        T::deserialize(number.into_deserializer()).map(Some)
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Option<T>, E> {
        T::deserialize(number.into_deserializer()).map(Some)
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Option<T>, E> {
        T::deserialize(number.into_deserializer()).map(Some)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Option<T>, A::Error> {
        T::deserialize(MapAccessDeserializer::new(map)).map(Some)
    }
}
