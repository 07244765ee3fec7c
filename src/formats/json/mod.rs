//! JSON in its several dialects.

mod adjacency;
pub mod carrier;
pub mod cursor;
mod cytoscape;
mod graphlib;
mod handles;
mod react;
mod records;
mod request;
mod unused;
pub mod wire;
pub mod write;

use std::fmt;
use std::marker::PhantomData;

use cursor::{Cursor, Members};
use cytoscape::List;
use request::{FigureRequest, GraphRequest, Request};
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, Deserialize, DeserializeSeed, IntoDeserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::reading::builder::orient;
use super::reading::document::{Content, Document};
use super::reading::{option_map, serde_errors};
use crate::model::deserialize::remarks::{Remark, Remarks};
use crate::model::request::Graph;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode, quoted};

pub fn read(text: &str, content: Content) -> Result<Document, Error> {
    match content {
        Content::Graph | Content::Placed | Content::Descent => {
            read_as::<GraphRequest>(text, content, &["nodes", "edges", "links"])
        }
        Content::Points => read_as::<GraphRequest>(text, content, &["nodes"]),
        Content::Sites => read_as::<FigureRequest>(text, content, &["sites"]),
    }
}

/// A request is expected to have one of `fields`.
fn read_as<'a, R: Request<'a>>(text: &'a str, content: Content, fields: &[&str]) -> Result<Document, Error> {
    // The usual request is read in one pass. Only if that fails is the text looked at more closely.
    let is_usual = |Envelope { input, extras }: &Envelope<R>| {
        let may_be_nested = !extras.has("nodes") && (extras.has("children") || extras.has("elements"));
        input.has_ids() && !may_be_nested && !extras.options.is_some_and(graphlib::are_its_options)
    };
    let Envelope { input, extras } = match serde_json::from_str(text).ok().filter(is_usual) {
        Some(envelope) => envelope,
        None => match read_other_dialect(text, content)? {
            Some(document) => return Ok(document),
            None => serde_errors::parse(text, "")?,
        },
    };
    let mut document = input.into_document(content)?;
    if let Some(key) = extras.first_keys.first().filter(|_| !fields.iter().any(|field| extras.has(field))) {
        let message =
            format!("the request has {} but no `{}`, so there is nothing to draw", quoted(key), fields.join("` or `"));
        document.warnings.push(Warning::new(WarningCode::NothingToDraw, message));
    } else {
        if content.is_graph() {
            document.warnings.extend(unused_content(text, &extras, &document.graph));
        }
        document.warnings.extend(fields_of_other_problems(&extras, content));
    }
    document.options = extras.options.map(|raw| option_map::from_json(raw.get())).transpose()?.unwrap_or_default();
    Ok(document)
}

/// A graph's fields in a figure, or a figure's in a graph.
fn fields_of_other_problems(extras: &OwnFields, content: Content) -> impl Iterator<Item = Warning> {
    let (fields, message): (&[&'static str], _) = match content {
        Content::Sites => (&["nodes", "edges", "groups", "title"], "was skipped; `labels` draws only `sites`"),
        _ => (&["sites", "frame"], "was skipped; only `labels` draws it"),
    };
    let mut remarks = Remarks::default();
    for field in fields.iter().filter(|field| extras.has(field)) {
        remarks.add(&[Remark::new(field, message)], || Some(String::new()));
    }
    remarks.into_warnings()
}

/// Only a request that lacks one of its two lists is searched for it.
fn unused_content(text: &str, extras: &OwnFields, graph: &Graph) -> Option<Warning> {
    let lacks_edges = graph.edges.is_empty() && !extras.has("edges") && !extras.has("links");
    let has_unknown = extras.first_keys.iter().any(|key| !unused::TOP_FIELDS.contains(&key.as_str()));
    let may_lack_nodes = has_unknown && graph.nodes.is_none();
    if !lacks_edges && !may_lack_nodes {
        return None;
    }
    let cursor = Cursor::new(text).ok()?;
    let top = { cursor }.object().ok()?;
    unused::at_the_top(&top, graph).or_else(|| unused::in_nodes(cursor.at(top.get("nodes")?), graph))
}

/// `None` if the text is none of them, and so is our own.
fn read_other_dialect(text: &str, content: Content) -> Result<Option<Document>, Error> {
    let cursor = Cursor::new(text)?;
    if { cursor }.eat("[") {
        if cytoscape::is_element(&cursor, &cursor.first_item()) {
            let mut document = cytoscape::read(text, vec![List { start: cursor, holds_nodes: false }])?;
            document.drop_unused_positions(content);
            return Ok(Some(document));
        }
        let mut document = records::read(cursor)?;
        document.warnings.extend(unused::in_nodes(cursor, &document.graph).filter(|_| content.is_graph()));
        return Ok(Some(document));
    }
    let Ok(top) = { cursor }.object() else { return Ok(None) };
    if let Some(children) = top.get("children").filter(|_| top.get("nodes").is_none()) {
        return read_children(cursor, &top, children, content).map(Some);
    }
    let lists_in = |object: &Members| {
        let list = |key: &str| Some(List { start: cursor.at(object.get(key)?), holds_nodes: key == "nodes" });
        ["nodes", "edges"].into_iter().filter_map(list).collect()
    };
    let lists: Vec<List> = match (top.get("nodes"), top.get("elements")) {
        (None, Some(elements)) => match cursor.at(elements).object() {
            Ok(by_group) => lists_in(&by_group),
            Err(_) => vec![List { start: cursor.at(elements), holds_nodes: false }],
        },
        _ => lists_in(&top),
    };
    let first =
        lists.iter().map(|list| list.start.first_item()).find(|item| !item.pairs.is_empty()).unwrap_or_default();
    if cytoscape::is_element(&cursor, &first) {
        let mut document = cytoscape::read(text, lists)?;
        document.drop_unused_positions(content);
        document.options =
            top.get("options").map(|raw| option_map::from_json(raw.get())).transpose()?.unwrap_or_default();
        if wire::loosely(top.get("directed")) == Some(false) {
            orient(&mut document);
        }
        return Ok(Some(document));
    }
    let is_empty = top.get("nodes").is_some() && first.pairs.is_empty();
    let is_graphlib =
        graphlib::is_item(&first) || is_empty && top.get("options").is_some_and(graphlib::are_its_options);
    if is_graphlib && top.get("links").is_none() {
        let mut document = graphlib::read(&cursor, &top)?;
        document.drop_unused_positions(content);
        return Ok(Some(document));
    }
    Ok(None)
}

/// `children` are the members of a group in ELK, and a node's children in d3.
fn read_children<'a>(
    cursor: Cursor<'a>,
    top: &Members<'a>,
    children: &RawValue,
    content: Content,
) -> Result<Document, Error> {
    let first = cursor.at(children).first_item();
    let has = |members: &Members, keys: &[&str]| keys.iter().any(|key| members.get(key).is_some());
    if has(top, &["edges", "layoutOptions"]) || has(&first, &["edges", "layoutOptions"]) {
        crate::formats::elk::read::read(cursor.scanner.text, content)
    } else if has(&first, &["width"]) && !has(top, &["width", "name", "label", "data"]) {
        let detail =
            "these `children` may be an ELK graph's nodes or a tree's; pass `from=elk`, or give the root a `name`";
        Err(cursor.scanner.error_at(cursor.range(children).start, ErrorCode::Syntax, detail))
    } else {
        records::read(cursor)
    }
}

struct Envelope<'a, Input> {
    input: Input,
    extras: OwnFields<'a>,
}

#[derive(Default)]
struct OwnFields<'a> {
    options: Option<&'a RawValue>,
    /// Some of the other keys.
    first_keys: Vec<String>,
}

impl OwnFields<'_> {
    fn has(&self, key: &str) -> bool {
        self.first_keys.iter().any(|own| own == key)
    }
}

impl<'de, Input: Deserialize<'de>> Deserialize<'de> for Envelope<'de, Input> {
    fn deserialize<D: de::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(EnvelopeVisitor(PhantomData))
    }
}

struct EnvelopeVisitor<Input>(PhantomData<Input>);

impl<'de, Input: Deserialize<'de>> Visitor<'de> for EnvelopeVisitor<Input> {
    type Value = Envelope<'de, Input>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
        let mut extras = OwnFields::default();
        let input = Input::deserialize(MapAccessDeserializer::new(Sieve { map, extras: &mut extras }))?;
        Ok(Envelope { input, extras })
    }
}

/// Passes a map's entries on, but for those of the envelope. Unlike `serde(flatten)`, it buffers nothing.
struct Sieve<'a, 'de, A> {
    map: A,
    extras: &'a mut OwnFields<'de>,
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Sieve<'_, 'de, A> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, A::Error> {
        const KEYS_KEPT: usize = 1000;
        while let Some(key) = self.map.next_key::<String>()? {
            match key.as_str() {
                "options" if self.extras.options.is_some() => return Err(de::Error::duplicate_field("options")),
                "options" => self.extras.options = self.map.next_value()?,
                _ => {
                    let field = seed.deserialize(key.as_str().into_deserializer());
                    self.extras.first_keys.extend((self.extras.first_keys.len() < KEYS_KEPT).then_some(key));
                    return field.map(Some);
                }
            }
        }
        Ok(None)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        self.map.next_value_seed(seed)
    }
}
