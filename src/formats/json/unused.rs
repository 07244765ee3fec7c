//! Finds fields that seem to hold part of a graph in a shape that no reader knows.
//!
//! Unknown fields are a caller's own and are ignored. But where a request has no edges, or no nodes, and an unknown
//! field names its nodes, the drawing would silently lack them.

use foldhash::HashSet;
use serde_json::value::RawValue;

use super::cursor::Cursor;
use super::members::{Members, RawMember};
use super::raw::loosely;
use crate::model::id::Id;
use crate::model::request::Graph;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::quoted;

/// A shape shows in its first few items, so no more of a value or a list is looked at.
const SAMPLE_BYTES: usize = 1 << 14;
const SAMPLE_ITEMS: usize = 100;

pub const TOP_FIELDS: [&str; 10] =
    ["nodes", "edges", "links", "adjacency", "options", "previous", "directed", "multigraph", "graph", "viewport"];
const NODE_FIELDS: [&str; 9] = ["id", "name", "label", "class", "className", "shape", "type", "parentId", "parentNode"];

fn ids(graph: &Graph) -> HashSet<&str> {
    let ends = graph.edges.iter().flat_map(|edge| [&edge.source, &edge.target]);
    graph.nodes.iter().flatten().map(|node| &node.id).chain(ends).map(Id::as_str).collect()
}

/// The strings near the start of a value, keys included, and its numbers if `with_numbers`.
fn scalars(value: &RawValue, with_numbers: bool) -> impl Iterator<Item = Id> {
    let mut rest = value.get();
    std::iter::from_fn(move || {
        loop {
            rest = rest.trim_start_matches(|letter: char| letter != '"' && !(with_numbers && letter.is_ascii_digit()));
            if rest.is_empty() || value.get().len() - rest.len() > SAMPLE_BYTES {
                return None;
            }
            let mut values = serde_json::Deserializer::from_str(rest).into_iter::<&RawValue>();
            let scalar = values.next()?.ok()?;
            rest = &rest[values.byte_offset()..];
            if let Some(id) = loosely(Some(scalar)) {
                return Some(id);
            }
        }
    })
}

fn warning(key: &str) -> Warning {
    let message = format!(
        "{} seems to refer to nodes, but is no field that is read; send them as `nodes` with an `id`, and `edges` with \
        `source` and `target`",
        quoted(key)
    );
    Warning::new(WarningCode::InputSkipped, message)
}

/// An unknown field of the request that names two or more of the graph's nodes.
pub fn at_the_top(top: &Members, graph: &Graph) -> Option<Warning> {
    let ids = ids(graph);
    let names_nodes = |value: &RawValue| {
        let mut named = scalars(value, true).filter(|id| ids.contains(id.as_str()));
        named.next().is_some_and(|first| named.any(|other| other != first))
    };
    for RawMember { key, value } in &top.list {
        if !TOP_FIELDS.contains(&key.as_str()) && names_nodes(value) {
            return Some(warning(key));
        }
    }
    None
}

/// For a graph without edges: an unknown field of a node that names another node. `list` is at their array.
pub fn in_nodes(mut list: Cursor, graph: &Graph) -> Option<Warning> {
    let nodes = graph.nodes.as_deref().filter(|nodes| nodes.len() > 1 && graph.edges.is_empty())?;
    let ids = ids(graph);
    list.open_array().ok()?;
    for node in nodes.iter().take(SAMPLE_ITEMS) {
        let Ok(members) = list.object() else { continue };
        for RawMember { key, value } in &members.list {
            if NODE_FIELDS.contains(&key.as_str()) {
                continue;
            }
            // A lone number is far more often a weight than a reference.
            let lowercase = key.to_lowercase();
            let with_numbers =
                value.get().starts_with('[') || lowercase.ends_with("id") || lowercase.contains("parent");
            if scalars(value, with_numbers).any(|id| id != node.id && ids.contains(id.as_str())) {
                return Some(warning(key));
            }
        }
    }
    None
}
