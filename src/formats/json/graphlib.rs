//! What graphlib's `json.write` makes of a dagre graph: nodes with `v`, edges with `v` and `w`, each with a `value`.

use serde_json::value::RawValue;

use super::cursor::{Cursor, Members};
use super::wire::{Number, TextOrNumber, loosely};
use crate::formats::reading::builder::{Builder, orient};
use crate::formats::reading::document::Document;
use crate::formats::reading::option_map;
use crate::geometry::Size;
use crate::model::extras::Extras;
use crate::model::id::Id;
use crate::model::look::{EdgeExtras, LONGEST_MIN_LENGTH, NodeExtras};
use crate::model::request::{Edge, Node};
use crate::support::error::{Error, ErrorCode};

/// The keys of `options` that describe the graph. Any others are ours.
const KINDS_OF_GRAPH: [&str; 3] = ["directed", "multigraph", "compound"];

pub fn is_item(item: &Members) -> bool {
    item.get("v").is_some() && ["id", "name", "source", "from"].iter().all(|key| item.get(key).is_none())
}

/// Whether a request's `options` are those of graphlib. Nothing else tells a graph without nodes from ours.
pub fn are_its_options(options: &RawValue) -> bool {
    let members = Cursor::new(options.get()).and_then(|mut cursor| cursor.object()).unwrap_or_default();
    KINDS_OF_GRAPH.iter().any(|key| members.get(key).is_some())
}

pub fn read<'a>(cursor: &Cursor<'a>, top: &Members<'a>) -> Result<Document, Error> {
    let mut builder = Builder::new(cursor.scanner.text);
    cursor.each(top.get("nodes"), |item| {
        let value = Value::of(cursor, &item);
        let node = Node {
            label: value.label(),
            width: value.number("width"),
            height: value.number("height"),
            x: value.corner("x", "width"),
            y: value.corner("y", "height"),
            class: loosely(value.fields.get("class")),
            extras: Extras::unless_empty(NodeExtras {
                parent_id: loosely(item.get("parent")),
                ..NodeExtras::default()
            }),
            ..Node::new(id(cursor, &item, "v")?)
        };
        builder.push(node, item.at).map(drop)
    })?;
    cursor.each(top.get("edges"), |item| {
        let value = Value::of(cursor, &item);
        let [min_length, weight] = ["minlen", "weight"]
            .map(|wish| value.number(wish).filter(|&number| number != 1.0).map(|number| number.max(0.0)));
        let min_length = min_length.map(|length| (length as u32).min(LONGEST_MIN_LENGTH));
        let size = value.number("width").zip(value.number("height")).map(|(width, height)| Size::new(width, height));
        let label_size = size.filter(|size| size.width > 0.0 && size.height > 0.0);
        let edge = Edge {
            id: loosely(item.get("name")),
            label: value.label(),
            extras: Extras::unless_empty(EdgeExtras { label_size, min_length, weight, ..EdgeExtras::default() }),
            class: loosely(value.fields.get("class")),
            ..Edge::new(id(cursor, &item, "v")?, id(cursor, &item, "w")?)
        };
        builder.push_edge(edge, item.at).map(drop)
    })?;
    builder.add_missing_ends()?;

    let settings = Value::of(cursor, top);
    let direction = loosely::<String>(settings.fields.get("rankdir")).and_then(|name| {
        let directions = [("tb", "down"), ("bt", "up"), ("lr", "right"), ("rl", "left")];
        directions.into_iter().find(|(own, _)| name.eq_ignore_ascii_case(own))
    });
    builder.document.format_options.extend(direction.map(|(_, direction)| ("direction", direction.into())));
    for (own, ours) in [("nodesep", "nodeGap"), ("ranksep", "levelGap")] {
        builder.document.format_options.extend(settings.number(own).map(|gap| (ours, gap.into())));
    }
    let mut document = builder.finish();
    document.options = top.get("options").map(|raw| option_map::from_json(raw.get())).transpose()?.unwrap_or_default();
    if document.options.get("directed").is_some_and(|is_directed| is_directed == false) {
        orient(&mut document);
    }
    document.options.retain(|name, _| !KINDS_OF_GRAPH.contains(&name.as_str()));
    Ok(document)
}

fn id(cursor: &Cursor, item: &Members, key: &str) -> Result<Id, Error> {
    loosely(item.get(key)).ok_or_else(|| {
        cursor.scanner.error_at(item.at, ErrorCode::InvalidValue, format!("this has no id in `{key}`; add one"))
    })
}

/// A `value` is an object of dagre's fields, or just a label.
struct Value<'a> {
    raw: Option<&'a RawValue>,
    fields: Members<'a>,
}

impl<'a> Value<'a> {
    fn of(cursor: &Cursor<'a>, item: &Members<'a>) -> Self {
        let raw = item.get("value");
        Self { raw, fields: raw.and_then(|raw| cursor.at(raw).object().ok()).unwrap_or_default() }
    }

    fn label(&self) -> Option<String> {
        loosely::<TextOrNumber>(self.fields.get("label").or(self.raw)).map(|text| text.0)
    }

    fn number(&self, key: &str) -> Option<f64> {
        loosely::<Number>(self.fields.get(key)).map(|number| number.0).filter(|number| number.is_finite())
    }

    /// dagre gives a node's centre.
    fn corner(&self, centre: &str, extent: &str) -> Option<f64> {
        Some(self.number(centre)? - self.number(extent).unwrap_or(0.0) / 2.0)
    }
}
