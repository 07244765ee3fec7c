//! Nodes, edges and sites in all their JSON spellings. A field of another program may hold anything in a caller's own
//! data, so it is kept raw and counts only if it has the expected shape.

use std::fmt;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::handles::{Handle, NamedHandles, NodeHandles, SIDES};
use super::react::ReactLabel;
use crate::formats::reading::document::Content;
use crate::geometry::Rect;
use crate::geometry::shape::Shape;
use crate::model::colors::Colors;
use crate::model::deserialize::lenient::{Lenient, LenientField, number_in};
use crate::model::deserialize::remarks::Remark;
use crate::model::deserialize::strict;
use crate::model::extras::{Extras, RareField, Readable, UsualFields, WithExtras, fields};
use crate::model::id::Id;
use crate::model::look::{EdgeExtras, NodeExtras};
use crate::model::request::{Edge, Node, Site};

type Raw<'a> = Option<&'a RawValue>;

pub fn loosely<'a, T: Deserialize<'a>>(raw: Raw<'a>) -> Option<T> {
    serde_json::from_str(raw?.get()).ok()
}

/// A number, which may come as a string such as `"80"` or `"80px"`.
#[derive(Clone, Copy)]
pub struct Number(pub f64);

/// A string, which may come as a number.
pub struct TextOrNumber(pub String);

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

scalar!(Number, "a number", |number, _| number, number_in);
scalar!(TextOrNumber, "a string", |_, number: &dyn fmt::Display| number.to_string(), |text: &str| Some(
    text.to_owned()
));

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
    pub x: Raw<'a>,
    pub y: Raw<'a>,
}

impl<'a> Inner<'a> {
    pub fn of(raw: Raw<'a>) -> Self {
        loosely(raw.filter(|raw| raw.get().starts_with('{'))).unwrap_or_default()
    }
}

/// A field that an earlier release ignored must not fail a request, so an unusable value is only remarked on.
pub fn usable<T: Lenient>(raw: Raw, key: &'static str, send: &'static str, remarks: &mut Vec<Remark>) -> Option<T> {
    LenientField::new(key, send, remarks).deserialize(raw?).ok()?
}

/// Reads a rare field from its text. serde_json can pass over a value that it cannot read, such as `1e999` or half of
/// a surrogate pair, and release 0.1 did so.
fn read_rare_from_text<'de, A: MapAccess<'de>, T: Readable>(map: &mut A, field: RareField<T>) -> Result<(), A::Error> {
    let text: &RawValue = map.next_value()?;
    // A failure has left its remark.
    _ = field.deserialize(text);
    Ok(())
}

fn is_hidden(raw: Raw, remarks: &mut Vec<Remark>) -> bool {
    usable(raw, "hidden", "true or false", remarks).unwrap_or(false)
}

fn text_of(label: Option<ReactLabel>, field: &'static str, remarks: &mut Vec<Remark>) -> Option<String> {
    let label = label?;
    if label.is_element && label.text.is_empty() {
        remarks.push(Remark::new(field, "is an element with no text in it, and was skipped; send a string"));
        return None;
    }
    Some(label.text)
}

#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct WireNode<'a> {
    id: Option<Id>,
    label: Option<ReactLabel>,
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
    hidden: Raw<'a>,
    origin: Raw<'a>,
    initial_width: Raw<'a>,
    initial_height: Raw<'a>,
    handles: Raw<'a>,
    source_position: Raw<'a>,
    target_position: Raw<'a>,
}

impl UsualFields for WireNode<'_> {
    const TAKEN: &'static [&'static str] = &["parentId"];

    fn read_rare<'de, A: MapAccess<'de>, T: Readable>(map: &mut A, field: RareField<T>) -> Result<(), A::Error> {
        read_rare_from_text(map, field)
    }
}

/// A node, with the fields whose meaning depends on the rest of the document.
#[derive(serde::Deserialize)]
#[serde(from = "WithExtras<WireNode<'a>, NodeExtras>", bound(deserialize = "'de: 'a"))]
pub struct Draft<'a> {
    pub node: Node,
    pub has_id: bool,
    pub name: Raw<'a>,
    /// A group in React Flow, and a tree parent in d3.
    pub parent: Raw<'a>,
    pub has_react_flow_position: bool,
    /// Its `x` and `y` count from its group's.
    pub is_relative: bool,
    /// The key of `parent`, if that is a group. In a list of d3's rows it is none even then.
    #[serde(skip)]
    pub group_key: Option<&'static str>,
    pub handles: Option<Box<NodeHandles>>,
    /// React Flow's `position` is another point of it than its top-left corner.
    has_origin: bool,
    pub remarks: Box<[Remark]>,
}

impl Draft<'_> {
    /// An `origin` is honoured where a position is read and the size is known. Answers never follow it.
    pub fn origin_remark(&self, content: Content) -> Option<Remark> {
        let is_honoured =
            matches!(content, Content::Points | Content::Placed) && self.node.width.and(self.node.height).is_some();
        let message =
            "does not apply to the answer, whose `x` and `y` are top-left corners; add the origin's share of the size";
        (self.has_origin && !is_honoured).then_some(Remark::new("origin", message))
    }
}

impl<'a> From<WithExtras<WireNode<'a>, NodeExtras>> for Draft<'a> {
    fn from(WithExtras { usual: wire, mut extras }: WithExtras<WireNode<'a>, NodeExtras>) -> Self {
        let [data, measured, position, style] = [wire.data, wire.measured, wire.position, wire.style].map(Inner::of);
        // On a node that d3 has computed, `height` counts levels, and the caller's fields are in `data`.
        let is_computed = wire.depth.is_some() && wire.data.is_some();
        let [width, height] =
            if is_computed { [data.width, data.height].map(loosely) } else { [wire.width, wire.height] };
        let first = |choices: &[Option<Number>]| choices.iter().flatten().next().map(|number| number.0);
        let width = first(&[loosely(measured.width), width, loosely(style.width), loosely(wire.initial_width)]);
        let height = first(&[loosely(measured.height), height, loosely(style.height), loosely(wire.initial_height)]);
        let mut remarks = extras.take_remarks();
        let origin = if wire.position.is_some() { origin_of(wire.origin, &mut remarks) } else { [0.0; 2] };
        let corner = |position: Raw, share: f64, extent: Option<f64>| {
            loosely(position).map(|Number(position)| Number(position - share * extent.unwrap_or(0.0)))
        };
        let id = wire.id.or_else(|| loosely(data.id.filter(|_| is_computed)));
        let has_id = id.is_some();
        let label = text_of(wire.label, "label", &mut remarks).or_else(|| label_in_data(&data, &mut remarks));
        let mut handles = NodeHandles::default();
        handles.source_side = usable(wire.source_position, "sourcePosition", SIDES, &mut remarks);
        handles.target_side = usable(wire.target_position, "targetPosition", SIDES, &mut remarks);
        if let Some(list) =
            usable::<Vec<Handle>>(wire.handles, "handles", "a list of React Flow's handles", &mut remarks)
            && extras.ports.is_none()
        {
            extras.ports = Some(handles.make_ports(&list, width, height));
        }
        let handles = if handles.is_empty() { None } else { Some(Box::new(handles)) };
        let node = Node {
            label,
            width,
            height,
            x: first(&[wire.x, corner(position.x, origin[0], width)]),
            y: first(&[wire.y, corner(position.y, origin[1], height)]),
            hidden: is_hidden(wire.hidden, &mut remarks),
            shape: wire.shape,
            class: loosely(wire.class.or(wire.class_name)),
            colors: wire.colors,
            extras,
            ..Node::new(id.unwrap_or_else(|| "".into()))
        };
        let (name, parent) = (wire.name.or(data.name), wire.parent_id.or(wire.parent_node).or(wire.parent));
        let group_key = wire.parent_id.and(Some("parentId")).or(wire.parent_node.and(Some("parentNode")));
        let is_relative = group_key.is_some() && wire.x.is_none() && node.x.is_some();
        Self {
            node,
            has_id,
            name,
            parent,
            has_react_flow_position: wire.position.is_some(),
            is_relative,
            group_key,
            handles,
            has_origin: origin != [0.0; 2],
            remarks: remarks.into(),
        }
    }
}

fn origin_of(raw: Raw, remarks: &mut Vec<Remark>) -> [f64; 2] {
    let Some(raw) = raw else { return [0.0; 2] };
    let is_pair = |shares: &Vec<f64>| shares.len() == 2;
    let field = LenientField { key: "origin", send: "two numbers, such as [0.5, 0.5]", is_valid: is_pair, remarks };
    field.deserialize(raw).ok().flatten().map_or([0.0; 2], |shares| [shares[0], shares[1]])
}

fn label_in_data(data: &Inner, remarks: &mut Vec<Remark>) -> Option<String> {
    let label = loosely(data.label);
    if data.label.is_some() && label.is_none() {
        remarks.push(Remark::skipped("data/label", "a string"));
    }
    text_of(label, "data/label", remarks)
}

/// An id, or the node itself, which d3's force layout puts in its place.
pub struct EndOrNode(pub Id);

impl<'de> Deserialize<'de> for EndOrNode {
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
struct UsualEdge<'a> {
    source: Option<EndOrNode>,
    target: Option<EndOrNode>,
    id: Option<Id>,
    label: Option<ReactLabel>,
    order: Option<Number>,
    #[serde(default, deserialize_with = "strict::is_link")]
    kind: bool,
    colors: Option<Colors>,
    #[serde(borrow)]
    class: Raw<'a>,
    class_name: Raw<'a>,
    from: Raw<'a>,
    to: Raw<'a>,
    hidden: Raw<'a>,
    source_handle: Raw<'a>,
    target_handle: Raw<'a>,
}

impl UsualFields for UsualEdge<'_> {
    fn read_rare<'de, A: MapAccess<'de>, T: Readable>(map: &mut A, field: RareField<T>) -> Result<(), A::Error> {
        read_rare_from_text(map, field)
    }
}

pub struct WireEdge {
    pub edge: Edge,
    pub handles: Option<Box<NamedHandles>>,
    pub remarks: Box<[Remark]>,
}

impl<'de> Deserialize<'de> for WireEdge {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let WithExtras { usual: wire, mut extras } = WithExtras::<UsualEdge, EdgeExtras>::deserialize(deserializer)?;
        let end = |own: Option<EndOrNode>, other, name| {
            own.or_else(|| loosely(other)).map(|end| end.0).ok_or_else(|| de::Error::missing_field(name))
        };
        if wire.order.is_some_and(|order| order.0.fract() != 0.0) {
            return Err(de::Error::custom("`order` must be an integer"));
        }
        let mut remarks = extras.take_remarks();
        // To React Flow, an empty id names no handle.
        let [source_handle, target_handle] =
            [wire.source_handle, wire.target_handle].map(|handle| handle.filter(|id| id.get() != "\"\""));
        let edge = Edge {
            id: wire.id,
            label: text_of(wire.label, "label", &mut remarks),
            hidden: is_hidden(wire.hidden, &mut remarks),
            order: wire.order.map(|order| order.0 as i64),
            is_link: wire.kind,
            class: loosely(wire.class.or(wire.class_name)),
            colors: wire.colors,
            extras,
            leaves_port: source_handle.is_some(),
            enters_port: target_handle.is_some(),
            ..Edge::new(end(wire.source, wire.from, "source")?, end(wire.target, wire.to, "target")?)
        };
        let mut handles = None;
        if edge.leaves_port || edge.enters_port {
            handles = Some(Box::new(NamedHandles { source: loosely(source_handle), target: loosely(target_handle) }));
        }
        Ok(Self { edge, handles, remarks: remarks.into() })
    }
}

#[derive(serde::Deserialize)]
pub struct WireSite {
    id: Id,
    x: Number,
    y: Number,
    label: Option<TextOrNumber>,
    width: Option<Number>,
    height: Option<Number>,
}

impl UsualFields for WireSite {}

/// A remark for each field of a site that only a node can use.
#[derive(Default)]
pub struct NodeOnlyFields(pub Vec<Remark>);

fields!(NodeOnlyFields);

impl Readable for NodeOnlyFields {
    fn remarks(&mut self) -> &mut Vec<Remark> {
        &mut self.0
    }

    fn knows(key: &str) -> bool {
        matches!(key, "shape" | "class" | "colors" | "hidden") || NodeExtras::knows(key)
    }

    fn read<'de, D: Deserializer<'de>>(extras: &mut Extras<Self>, key: &str, value: D) -> Result<(), D::Error> {
        if Option::<de::IgnoredAny>::deserialize(value)?.is_some() {
            Remark::new("", "was skipped; a site has only a position, a `label` and a size")
                .under(key)
                .add_to(&mut extras.0);
        }
        Ok(())
    }
}

impl From<WireSite> for Site {
    fn from(wire: WireSite) -> Self {
        let [width, height] = [wire.width, wire.height].map(|extent| extent.map(|number| number.0));
        Self { label: wire.label.map(|text| text.0), width, height, ..Self::new(wire.id, wire.x.0, wire.y.0) }
    }
}

#[derive(serde::Deserialize)]
pub struct WireFrame {
    x: Number,
    y: Number,
    width: Number,
    height: Number,
}

impl From<WireFrame> for Rect {
    fn from(wire: WireFrame) -> Self {
        Self::new(wire.x.0, wire.y.0, wire.width.0, wire.height.0)
    }
}
