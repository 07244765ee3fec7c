//! Nodes, edges and sites in all their JSON spellings. A field of another program may hold anything in a caller's own
//! data, so it is kept raw and counts only if it has the expected shape.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, IgnoredAny, Visitor};
use serde_json::value::RawValue;

use crate::model::colors::Colors;
use crate::model::id::Id;
use crate::model::request::{Edge, Node, Shape, Site};
use crate::model::strict;

type Raw<'a> = Option<&'a RawValue>;

pub fn loosely<'a, T: Deserialize<'a>>(raw: Raw<'a>) -> Option<T> {
    serde_json::from_str(raw?.get()).ok()
}

/// A number, which may come as a string such as `"80"` or `"80px"`.
#[derive(Clone, Copy)]
pub struct Number(pub f64);

/// A string, which may come as a number.
pub struct Text(pub String);

macro_rules! scalar {
    ($name:ident, $expected:literal, $from_number:expr, $from_text:expr) => {
        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                struct Scalar;

                impl Visitor<'_> for Scalar {
                    type Value = $name;

                    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                        f.write_str($expected)
                    }

                    fn visit_f64<E>(self, number: f64) -> Result<$name, E> {
                        Ok($name($from_number(number, &number)))
                    }

                    fn visit_i64<E>(self, number: i64) -> Result<$name, E> {
                        Ok($name($from_number(number as f64, &number)))
                    }

                    fn visit_u64<E>(self, number: u64) -> Result<$name, E> {
                        Ok($name($from_number(number as f64, &number)))
                    }

                    fn visit_str<E: de::Error>(self, text: &str) -> Result<$name, E> {
                        $from_text(text).map($name).ok_or_else(|| E::invalid_type(de::Unexpected::Str(text), &self))
                    }
                }

                deserializer.deserialize_any(Scalar)
            }
        }
    };
}

scalar!(Number, "a number", |number, _| number, |text: &str| text.trim().trim_end_matches("px").parse().ok());
scalar!(Text, "a string", |_, number: &dyn fmt::Display| number.to_string(), |text: &str| Some(text.to_owned()));

/// The parts of React Flow's `data`, `measured`, `position` and `style`, and of a d3 node's `data`.
#[derive(Default, serde::Deserialize)]
#[serde(default)]
pub struct Inner<'a> {
    #[serde(borrow)]
    pub id: Raw<'a>,
    pub name: Raw<'a>,
    label: Raw<'a>,
    width: Raw<'a>,
    height: Raw<'a>,
    x: Raw<'a>,
    y: Raw<'a>,
}

impl<'a> Inner<'a> {
    pub fn of(raw: Raw<'a>) -> Self {
        loosely(raw.filter(|raw| raw.get().starts_with('{'))).unwrap_or_default()
    }
}

#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct WireNode<'a> {
    id: Option<Id>,
    label: Option<Text>,
    width: Option<Number>,
    height: Option<Number>,
    shape: Option<Shape>,
    x: Option<Number>,
    y: Option<Number>,
    colors: Option<Colors>,
    #[serde(borrow)]
    class: Raw<'a>,
    class_name: Raw<'a>,
    name: Raw<'a>,
    data: Raw<'a>,
    depth: Raw<'a>,
    measured: Raw<'a>,
    position: Raw<'a>,
    style: Raw<'a>,
    parent_id: Raw<'a>,
    parent_node: Raw<'a>,
    parent: Raw<'a>,
}

/// A node, with the fields whose meaning depends on the rest of the document.
#[derive(serde::Deserialize)]
#[serde(from = "WireNode<'a>", bound(deserialize = "'de: 'a"))]
pub struct Draft<'a> {
    pub node: Node,
    pub has_id: bool,
    pub name: Raw<'a>,
    /// A group in React Flow, and a tree parent in d3.
    pub parent: Raw<'a>,
    /// Its `x` and `y` count from its group's.
    pub is_relative: bool,
}

impl<'a> From<WireNode<'a>> for Draft<'a> {
    fn from(wire: WireNode<'a>) -> Self {
        let [data, measured, position, style] = [wire.data, wire.measured, wire.position, wire.style].map(Inner::of);
        // On a node that d3 has computed, `height` counts levels, and the caller's fields are in `data`.
        let is_computed = wire.depth.is_some() && wire.data.is_some();
        let [width, height] =
            if is_computed { [data.width, data.height].map(loosely) } else { [wire.width, wire.height] };
        let first = |choices: [Option<Number>; 3]| choices.into_iter().flatten().next().map(|number| number.0);
        let id = wire.id.or_else(|| loosely(data.id.filter(|_| is_computed)));
        let has_id = id.is_some();
        let node = Node {
            label: wire.label.or_else(|| loosely(data.label)).map(|text| text.0),
            width: first([loosely(measured.width), width, loosely(style.width)]),
            height: first([loosely(measured.height), height, loosely(style.height)]),
            x: first([wire.x, loosely(position.x), None]),
            y: first([wire.y, loosely(position.y), None]),
            shape: wire.shape,
            class: loosely(wire.class.or(wire.class_name)),
            colors: wire.colors,
            in_group: wire.parent_id.or(wire.parent_node).is_some(),
            ..Node::new(id.unwrap_or_else(|| "".into()))
        };
        let (name, parent) = (wire.name.or(data.name), wire.parent_id.or(wire.parent_node).or(wire.parent));
        Self { is_relative: node.in_group && wire.x.is_none() && node.x.is_some(), node, has_id, name, parent }
    }
}

/// An id, or the node itself, which d3's force layout puts in its place.
pub struct End(pub Id);

impl<'de> Deserialize<'de> for End {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct EndVisitor;

        impl<'de> Visitor<'de> for EndVisitor {
            type Value = Id;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("an id, which is a string or an integer")
            }

            fn visit_str<E>(self, text: &str) -> Result<Id, E> {
                Ok(text.into())
            }

            fn visit_i64<E>(self, number: i64) -> Result<Id, E> {
                Ok(number.into())
            }

            fn visit_u64<E: de::Error>(self, number: u64) -> Result<Id, E> {
                Id::deserialize(de::value::U64Deserializer::new(number))
            }

            fn visit_f64<E: de::Error>(self, number: f64) -> Result<Id, E> {
                Id::deserialize(de::value::F64Deserializer::new(number))
            }

            fn visit_map<A: de::MapAccess<'de>>(self, map: A) -> Result<Id, A::Error> {
                #[derive(serde::Deserialize)]
                struct Named {
                    id: Option<Id>,
                    index: Option<Id>,
                }

                let node = Named::deserialize(de::value::MapAccessDeserializer::new(map))?;
                node.id.or(node.index).ok_or_else(|| de::Error::missing_field("id"))
            }
        }

        deserializer.deserialize_any(EndVisitor).map(Self)
    }
}

#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
struct Fields<'a> {
    source: Option<End>,
    target: Option<End>,
    id: Option<Id>,
    label: Option<Text>,
    order: Option<Number>,
    #[serde(default, deserialize_with = "strict::is_link")]
    kind: bool,
    colors: Option<Colors>,
    #[serde(borrow)]
    class: Raw<'a>,
    class_name: Raw<'a>,
    from: Raw<'a>,
    to: Raw<'a>,
    source_handle: Option<IgnoredAny>,
    target_handle: Option<IgnoredAny>,
}

pub struct WireEdge(pub Edge);

impl<'de> Deserialize<'de> for WireEdge {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let wire = Fields::deserialize(deserializer)?;
        let end = |own: Option<End>, other, name| {
            own.or_else(|| loosely(other)).map(|end| end.0).ok_or_else(|| de::Error::missing_field(name))
        };
        if wire.order.is_some_and(|order| order.0.fract() != 0.0) {
            return Err(de::Error::custom("`order` must be an integer"));
        }
        Ok(Self(Edge {
            id: wire.id,
            label: wire.label.map(|text| text.0),
            order: wire.order.map(|order| order.0 as i64),
            is_link: wire.kind,
            class: loosely(wire.class.or(wire.class_name)),
            colors: wire.colors,
            leaves_port: wire.source_handle.is_some(),
            enters_port: wire.target_handle.is_some(),
            ..Edge::new(end(wire.source, wire.from, "source")?, end(wire.target, wire.to, "target")?)
        }))
    }
}

#[derive(serde::Deserialize)]
pub struct WireSite {
    id: Id,
    x: Number,
    y: Number,
    label: Option<Text>,
    width: Option<Number>,
    height: Option<Number>,
}

impl From<WireSite> for Site {
    fn from(wire: WireSite) -> Self {
        let [width, height] = [wire.width, wire.height].map(|extent| extent.map(|number| number.0));
        Self { label: wire.label.map(|text| text.0), width, height, ..Self::new(wire.id, wire.x.0, wire.y.0) }
    }
}
