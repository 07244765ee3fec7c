//! Tells the dialects that are no list of nodes with ids, and hands each to its reader.

use serde_json::value::RawValue;

use super::cursor::Cursor;
use super::cytoscape::{self, ElementList};
use super::envelope::read_options;
use super::members::Members;
use super::raw::loosely;
use super::{graphlib, records, unused};
use crate::formats::elk;
use crate::formats::reading::document::{Content, Document};
use crate::formats::reading::undirected;
use crate::support::error::{Error, ErrorCode};

/// `None` if the text is none of them, and so is our own.
pub fn read(text: &str, content: Content) -> Result<Option<Document>, Error> {
    let cursor = Cursor::new(text)?;
    if cursor.is_at_array() {
        return read_array(cursor, content).map(Some);
    }
    let Some(top) = cursor.peek_object() else { return Ok(None) };
    if !top.has("nodes")
        && let Some(children) = top.get("children")
    {
        return read_children(cursor, &top, children, content).map(Some);
    }

    let lists = element_lists(cursor, &top);
    let first_item = lists.iter().map(|list| list.start.first_item()).find(|item| !item.is_empty()).unwrap_or_default();
    if cytoscape::is_element(&cursor, &first_item) {
        let mut document = cytoscape::read(text, lists)?;
        document.drop_unused_positions(content);
        document.options = read_options(top.get("options"))?;
        if loosely(top.get("directed")) == Some(false) {
            undirected::orient(&mut document, content);
        }
        return Ok(Some(document));
    }

    let is_empty = top.has("nodes") && first_item.is_empty();
    let is_graphlib =
        graphlib::is_item(&first_item) || (is_empty && top.get("options").is_some_and(graphlib::are_its_options));
    if is_graphlib && !top.has("links") {
        let mut document = graphlib::read(&cursor, &top, content)?;
        document.drop_unused_positions(content);
        return Ok(Some(document));
    }
    Ok(None)
}

fn read_array(cursor: Cursor, content: Content) -> Result<Document, Error> {
    if cytoscape::is_element(&cursor, &cursor.first_item()) {
        let mut document =
            cytoscape::read(cursor.scanner.text, vec![ElementList { start: cursor, holds_nodes: false }])?;
        document.drop_unused_positions(content);
        return Ok(document);
    }
    let mut document = records::read(cursor)?;
    if content.is_graph() {
        document.warnings.extend(unused::in_nodes(cursor, &document.graph));
    }
    Ok(document)
}

/// `children` are the members of a group in ELK, and a node's children in d3.
fn read_children<'a>(
    cursor: Cursor<'a>,
    top: &Members<'a>,
    children: &RawValue,
    content: Content,
) -> Result<Document, Error> {
    const ELK_KEYS: &[&str] = &["edges", "layoutOptions"];
    let first_child = cursor.at(children).first_item();
    if top.has_any(ELK_KEYS) || first_child.has_any(ELK_KEYS) {
        elk::read::read(cursor.scanner.text, content)
    } else if first_child.has("width") && !top.has_any(&["width", "name", "label", "data"]) {
        let detail =
            "these `children` may be an ELK graph's nodes or a tree's; pass `from=elk`, or give the root a `name`";
        Err(cursor.scanner.error_at(cursor.range(children).start, ErrorCode::Syntax, detail))
    } else {
        records::read(cursor)
    }
}

/// Where Cytoscape would have its elements: in `nodes` and `edges`, or in `elements`, which holds those two or is one
/// array.
fn element_lists<'a>(cursor: Cursor<'a>, top: &Members<'a>) -> Vec<ElementList<'a>> {
    let (None, Some(elements)) = (top.get("nodes"), top.get("elements")) else { return nodes_and_edges(cursor, top) };
    match cursor.at(elements).peek_object() {
        Some(by_group) => nodes_and_edges(cursor, &by_group),
        None => vec![ElementList { start: cursor.at(elements), holds_nodes: false }],
    }
}

fn nodes_and_edges<'a>(cursor: Cursor<'a>, object: &Members<'a>) -> Vec<ElementList<'a>> {
    let mut lists = Vec::new();
    for key in ["nodes", "edges"] {
        if let Some(list) = object.get(key) {
            lists.push(ElementList { start: cursor.at(list), holds_nodes: key == "nodes" });
        }
    }
    lists
}
