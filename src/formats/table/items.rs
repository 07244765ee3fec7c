//! The node and the edge that a row describes, whatever kind of row it is.

use super::role::ColumnRole;
use super::rows::CsvRow;
use crate::formats::reading::builder::Builder;
use crate::model::extras::Extras;
use crate::model::id::Id;
use crate::model::look::{EdgeExtras, LONGEST_MIN_LENGTH, NodeExtras, is_edge_length};
use crate::model::request::{Edge, Node};
use crate::support::error::Error;

/// It has no label or position yet.
pub fn node(row: &CsvRow, id: Id, builder: &mut Builder) -> Result<Node, Error> {
    let notes = &mut builder.notes;
    let extras = Extras::unless_empty(NodeExtras {
        parent_id: row.cell(ColumnRole::Group).map(Id::from),
        assistant: row.is_ticked(ColumnRole::Assistant, notes).then_some(true),
        value: row.optional_number(ColumnRole::Value, |_| true, notes),
        ..NodeExtras::default()
    });
    builder.spend_extras(extras.is_set().into())?;
    Ok(Node {
        width: row.number(ColumnRole::Width)?,
        height: row.number(ColumnRole::Height)?,
        shape: row.shape()?,
        class: row.text(ColumnRole::Class),
        extras,
        ..Node::new(id)
    })
}

/// It has no label, id or class, as in most rows those are a node's.
pub fn edge(row: &CsvRow, source: Id, target: Id, builder: &mut Builder) -> Result<Edge, Error> {
    let is_min_length = |levels: &f64| levels.fract() == 0.0 && (0.0..=f64::from(LONGEST_MIN_LENGTH)).contains(levels);
    let notes = &mut builder.notes;
    let extras = Extras::unless_empty(EdgeExtras {
        min_length: row.optional_number(ColumnRole::MinLength, is_min_length, notes).map(|levels| levels as u32),
        length: row.optional_number(ColumnRole::Length, is_edge_length, notes),
        ..EdgeExtras::default()
    });
    builder.spend_extras(extras.is_set().into())?;
    let is_link = row.cell(ColumnRole::Kind).is_some_and(|kind| kind.eq_ignore_ascii_case("link"));
    Ok(Edge { order: row.order()?, is_link, extras, ..Edge::new(source, target) })
}
