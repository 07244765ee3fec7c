//! An edge as React Flow, d3 and vis.js spell it, on top of our own fields.

use std::fmt;

use serde::de::value::{F64Deserializer, MapAccessDeserializer, U64Deserializer};
use serde::de::{self, Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::handles::NamedHandles;
use super::raw::{Raw, RawField, loosely, pick_rare};
use super::react::{ReactLabel, unless_textless};
use crate::model::deserialize::fields::EdgeFields;
use crate::model::deserialize::remarks::Remark;
use crate::model::deserialize::split::{PickedFields, SplitObject};
use crate::model::extras::Extras;
use crate::model::id::Id;
use crate::model::look::EdgeExtras;
use crate::model::request::Edge;

type OurEdgeFields<'a> = EdgeFields<EndOrNode, ReactLabel, &'a RawValue>;

/// An edge, with the handles that are yet to be found among those of its nodes.
pub struct EdgeDraft {
    pub edge: Edge,
    pub handles: Option<Box<NamedHandles>>,
    pub remarks: Box<[Remark]>,
}

impl<'de> Deserialize<'de> for EdgeDraft {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let SplitObject { main, picked } = SplitObject::deserialize(deserializer)?;
        Self::new(main, picked).map_err(de::Error::custom)
    }
}

impl EdgeDraft {
    /// Fills in our fields from the foreign ones.
    fn new<'a>(mut ours: OurEdgeFields<'a>, mut foreign: ForeignEdgeFields<'a>) -> Result<Self, &'static str> {
        let mut remarks = foreign.extras.take_remarks();
        ours.source = ours.source.or_else(|| loosely(foreign.from.get()));
        ours.target = ours.target.or_else(|| loosely(foreign.to.get()));
        ours.label = unless_textless(ours.label, "label", &mut remarks);
        ours.class = ours.class.or(foreign.class_name.get());
        ours.source_handle = unless_empty(ours.source_handle);
        ours.target_handle = unless_empty(ours.target_handle);

        let mut handles = None;
        if ours.source_handle.is_some() || ours.target_handle.is_some() {
            let named = NamedHandles { source: loosely(ours.source_handle), target: loosely(ours.target_handle) };
            handles = Some(Box::new(named));
        }
        let edge = Edge::from_fields(ours, foreign.extras, &mut remarks)?;
        Ok(Self { edge, handles, remarks: remarks.into() })
    }
}

/// To React Flow, an empty id names no handle.
fn unless_empty(handle: Raw) -> Raw {
    handle.filter(|id| id.get() != "\"\"")
}

#[derive(Default)]
struct ForeignEdgeFields<'a> {
    /// These are ours, but are read from their text.
    extras: Extras<EdgeExtras>,
    class_name: RawField<'a>,
    from: RawField<'a>,
    to: RawField<'a>,
}

impl<'de> PickedFields<'de> for ForeignEdgeFields<'de> {
    #[inline]
    fn pick<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<bool, A::Error> {
        let field = match key {
            "className" => &mut self.class_name,
            "from" => &mut self.from,
            "to" => &mut self.to,
            _ => return pick_rare(&mut self.extras, key, map),
        };
        field.fill(key, map)?;
        Ok(true)
    }
}

/// An id, or the node itself, which d3's force layout puts in its place.
pub struct EndOrNode(Id);

impl From<EndOrNode> for Id {
    fn from(EndOrNode(id): EndOrNode) -> Self {
        id
    }
}

impl<'de> Deserialize<'de> for EndOrNode {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(EndVisitor).map(Self)
    }
}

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
        Id::deserialize(U64Deserializer::new(number))
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Id, E> {
        Id::deserialize(F64Deserializer::new(number))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Id, A::Error> {
        #[derive(serde::Deserialize)]
        struct ForceNode {
            id: Option<Id>,
            index: Option<Id>,
        }

        let node = ForceNode::deserialize(MapAccessDeserializer::new(map))?;
        node.id.or(node.index).ok_or_else(|| de::Error::missing_field("id"))
    }
}
