//! What graphlib's `json.write` makes of a dagre graph: nodes with `v`, edges with `v` and `w`, each with a `value`.

use serde_json::value::RawValue;

use super::cursor::Cursor;
use super::envelope::read_options;
use super::members::Members;
use super::raw::{loose_number, loose_text, loosely};
use crate::formats::reading::builder::Builder;
use crate::formats::reading::document::{Content, Document, FormatOption};
use crate::formats::reading::undirected;
use crate::geometry::Size;
use crate::model::extras::Extras;
use crate::model::id::Id;
use crate::model::look::{EdgeExtras, LONGEST_MIN_LENGTH, NodeExtras};
use crate::model::request::{Edge, Node};
use crate::support::error::{Error, ErrorCode};

/// The keys of `options` that describe the graph. Any others are ours.
const KINDS_OF_GRAPH: [&str; 3] = ["directed", "multigraph", "compound"];

pub fn is_item(item: &Members) -> bool {
    item.has("v") && !item.has_any(&["id", "name", "source", "from"])
}

/// Whether a request's `options` are those of graphlib. Nothing else tells a graph without nodes from ours.
pub fn are_its_options(options: &RawValue) -> bool {
    let members = Cursor::new(options.get()).and_then(|mut cursor| cursor.object()).unwrap_or_default();
    members.has_any(&KINDS_OF_GRAPH)
}

pub fn read<'a>(cursor: &Cursor<'a>, top: &Members<'a>, content: Content) -> Result<Document, Error> {
    let mut builder = Builder::new(cursor.scanner.text);
    cursor.each(top.get("nodes"), |item| builder.push(read_node(cursor, &item)?, item.at).map(drop))?;
    cursor.each(top.get("edges"), |item| builder.push_edge(read_edge(cursor, &item)?, item.at).map(drop))?;
    builder.add_missing_ends()?;

    let mut document = builder.finish();
    add_format_options(&DagreValue::of(cursor, top), &mut document);
    document.options = read_options(top.get("options"))?;
    if document.options.get("directed").is_some_and(|is_directed| is_directed == false) {
        undirected::orient(&mut document, content);
    }
    document.options.retain(|name, _| !KINDS_OF_GRAPH.contains(&name.as_str()));
    Ok(document)
}

fn read_node<'a>(cursor: &Cursor<'a>, item: &Members<'a>) -> Result<Node, Error> {
    let value = DagreValue::of(cursor, item);
    Ok(Node {
        label: value.label(),
        width: value.number("width"),
        height: value.number("height"),
        x: value.corner("x", "width"),
        y: value.corner("y", "height"),
        class: loosely(value.fields.get("class")),
        extras: Extras::unless_empty(NodeExtras { parent_id: loosely(item.get("parent")), ..NodeExtras::default() }),
        ..Node::new(id(cursor, item, "v")?)
    })
}

fn read_edge<'a>(cursor: &Cursor<'a>, item: &Members<'a>) -> Result<Edge, Error> {
    let value = DagreValue::of(cursor, item);
    // dagre writes its default of 1 into every edge, and that asks for nothing.
    let unless_default = |key: &str| value.number(key).filter(|&number| number != 1.0).map(|number| number.max(0.0));
    let min_length = unless_default("minlen").map(|length| (length as u32).min(LONGEST_MIN_LENGTH));
    let weight = unless_default("weight");
    let label_size = match (value.number("width"), value.number("height")) {
        (Some(width), Some(height)) if width > 0.0 && height > 0.0 => Some(Size::new(width, height)),
        _ => None,
    };
    Ok(Edge {
        id: loosely(item.get("name")),
        label: value.label(),
        extras: Extras::unless_empty(EdgeExtras { label_size, min_length, weight, ..EdgeExtras::default() }),
        class: loosely(value.fields.get("class")),
        ..Edge::new(id(cursor, item, "v")?, id(cursor, item, "w")?)
    })
}

fn add_format_options(settings: &DagreValue, document: &mut Document) {
    let rankdir: String = loosely(settings.fields.get("rankdir")).unwrap_or_default();
    for (theirs, ours) in [("tb", "down"), ("bt", "up"), ("lr", "right"), ("rl", "left")] {
        if rankdir.eq_ignore_ascii_case(theirs) {
            document.format_options.push(FormatOption::new("direction", ours));
        }
    }
    for (theirs, ours) in [("nodesep", "nodeGap"), ("ranksep", "levelGap")] {
        if let Some(gap) = settings.number(theirs) {
            document.format_options.push(FormatOption::new(ours, gap));
        }
    }
}

fn id(cursor: &Cursor, item: &Members, key: &str) -> Result<Id, Error> {
    loosely(item.get(key)).ok_or_else(|| {
        cursor.scanner.error_at(item.at, ErrorCode::InvalidValue, format!("this has no id in `{key}`; add one"))
    })
}

/// A `value` is an object of dagre's fields, or just a label.
struct DagreValue<'a> {
    raw: Option<&'a RawValue>,
    fields: Members<'a>,
}

impl<'a> DagreValue<'a> {
    fn of(cursor: &Cursor<'a>, item: &Members<'a>) -> Self {
        let raw = item.get("value");
        Self { raw, fields: raw.and_then(|raw| cursor.at(raw).peek_object()).unwrap_or_default() }
    }

    fn label(&self) -> Option<String> {
        loose_text(self.fields.get("label").or(self.raw))
    }

    fn number(&self, key: &str) -> Option<f64> {
        loose_number(self.fields.get(key)).filter(|number| number.is_finite())
    }

    /// dagre gives a node's centre.
    fn corner(&self, centre: &str, extent: &str) -> Option<f64> {
        Some(self.number(centre)? - self.number(extent).unwrap_or(0.0) / 2.0)
    }
}
