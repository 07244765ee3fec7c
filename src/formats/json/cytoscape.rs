//! Cytoscape's elements: in one array, or as `nodes` and `edges`, each with its fields in `data`.

use super::cursor::Cursor;
use super::members::Members;
use super::node::NestedFields;
use super::raw::{loose_number, loose_text, loosely};
use crate::formats::reading::builder::Builder;
use crate::formats::reading::document::Document;
use crate::model::extras::Extras;
use crate::model::id::Id;
use crate::model::look::NodeExtras;
use crate::model::request::{Edge, Node};
use crate::support::error::{Error, ErrorCode};

/// React Flow and d3 have `data` too, but an id or a place in a tree beside it.
pub fn is_element(cursor: &Cursor, item: &Members) -> bool {
    let data = item.get("data").and_then(|data| cursor.at(data).peek_object()).unwrap_or_default();
    let is_of_another_tool = item.has_any(&["id", "name", "source", "from", "children", "depth"]);
    !is_of_another_tool && data.has_any(&["id", "source"])
}

/// An array of elements.
pub struct ElementList<'a> {
    pub start: Cursor<'a>,
    /// It stands under the key `nodes`.
    pub holds_nodes: bool,
}

pub fn read<'a>(text: &'a str, lists: Vec<ElementList<'a>>) -> Result<Document, Error> {
    let mut builder = Builder::new(text);
    for ElementList { start: mut cursor, holds_nodes } in lists {
        cursor.open_array()?;
        while !cursor.eat("]") {
            let element = cursor.object()?;
            add(&cursor, &element, holds_nodes, &mut builder)?;
        }
    }
    builder.add_missing_ends()?;
    Ok(builder.finish())
}

/// As in Cytoscape, the element's `group` decides, then its list, and only then its `data`, in which a node may have
/// fields of any name. But a node needs an id here, so what has only ends is an edge.
fn is_edge(element: &Members, data: &Members, is_among_nodes: bool) -> bool {
    let has = |key: &str| data.get(key).is_some_and(|value| value.get() != "null");
    let group: Option<String> = loosely(element.get("group"));
    match group.as_deref() {
        Some("edges") => true,
        Some("nodes") if has("id") => false,
        _ if is_among_nodes && has("id") => false,
        _ => has("source") && has("target"),
    }
}

fn add<'a>(
    cursor: &Cursor<'a>,
    element: &Members<'a>,
    is_among_nodes: bool,
    builder: &mut Builder,
) -> Result<(), Error> {
    let refusal = |detail: &str| cursor.scanner.error_at(element.at, ErrorCode::InvalidValue, detail);
    let data = element.get("data").ok_or_else(|| refusal("this element has no `data`; add it, with an `id`"))?;
    let data = cursor.at(data).object()?;
    let text = |key: &str| loose_text(data.get(key));
    let classes = element.get("classes");
    let class = loosely::<String>(classes).or_else(|| loosely::<Vec<String>>(classes).map(|names| names.join(" ")));
    let class = class.filter(|class| !class.is_empty());
    let id = loosely::<Id>(data.get("id"));
    if is_edge(element, &data, is_among_nodes) {
        let (Some(source), Some(target)) = (loosely::<Id>(data.get("source")), loosely::<Id>(data.get("target")))
        else {
            return Err(refusal("this edge lacks an end; give its `data` a `source` and a `target` id"));
        };
        builder.push_edge(Edge { id, label: text("label"), class, ..Edge::new(source, target) }, element.at)?;
        return Ok(());
    }
    let position = NestedFields::of(element.get("position"));
    let node = Node {
        label: text("label").or_else(|| text("name")),
        width: loose_number(data.get("width")),
        height: loose_number(data.get("height")),
        x: loose_number(position.x),
        y: loose_number(position.y),
        is_centred: true,
        class,
        extras: Extras::unless_empty(NodeExtras { parent_id: loosely(data.get("parent")), ..NodeExtras::default() }),
        ..Node::new(id.ok_or_else(|| refusal("this node has no id; add one to its `data`"))?)
    };
    builder.push(node, element.at)?;
    Ok(())
}
