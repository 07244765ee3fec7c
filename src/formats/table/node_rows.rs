//! A table whose rows are nodes: with a parent, with a position, or with both.

use super::items;
use super::role::ColumnRole;
use super::rows::{CsvRow, CsvTable, RowPosition};
use super::totals::{Sums, is_total_word};
use crate::formats::reading::builder::Builder;
use crate::formats::reading::document::Content;
use crate::formats::reading::namesakes::Namesakes;
use crate::formats::reading::notes::Note;
use crate::formats::reading::parents;
use crate::model::request::Node;
use crate::support::error::Error;

pub fn read(table: &CsvTable, content: Content, builder: &mut Builder) -> Result<(), Error> {
    let columns = &table.header.columns;
    let has_places = content.needs_positions() && columns.has_positions();
    let mut rows = NodeRows::default();
    if has_places && columns.has_names_for_ids(&table.header.names) {
        rows.namesakes = Some(Namesakes::default());
        builder.document.has_names_for_ids = true;
    }
    table.for_each_row(|row| rows.add(row, builder))?;
    parents::resolve(builder);
    if has_places {
        parents::skip_unknown(builder);
    }
    note_a_last_row_of_totals(builder);
    builder.add_missing_ends()
}

/// What reading rows of nodes has to remember.
#[derive(Default)]
struct NodeRows {
    /// The number of the current row, from 1. It is the id if the rows have none.
    number: i64,
    sums: Sums,
    /// `None` unless two rows may have the same id.
    namesakes: Option<Namesakes>,
}

impl NodeRows {
    fn add(&mut self, row: &CsvRow, builder: &mut Builder) -> Result<(), Error> {
        self.number += 1;
        let RowPosition { x, y } = row.position()?;
        if let (Some(x), Some(y)) = (x, y) {
            if self.sums.sum_up_to([x, y]) && may_be_totals(row) {
                builder.notes.add(Note::Skipped, &format!("the totals in row {}", self.number));
                return Ok(());
            }
            self.sums.add([x, y]);
        }
        let mut id = if row.has(ColumnRole::Id) { row.required(ColumnRole::Id)? } else { self.number.into() };
        let mut label = row.label();
        let parent = row.cell(ColumnRole::Parent);

        // A node has a row for each of its parents.
        let mut is_further_row = false;
        if let Some(earlier) = builder.find(&id).map(|node| &builder.nodes[node]) {
            let is_elsewhere = self.namesakes.is_some() && x.is_some() && (earlier.x, earlier.y) != (x, y);
            is_further_row = parent.is_some() && (label.is_none() || label == earlier.label) && !is_elsewhere;
            if !is_further_row && let Some(namesakes) = &mut self.namesakes {
                label.get_or_insert_with(|| id.to_string());
                id = namesakes.next_id(&id, builder);
            }
        }
        if let Some(parent) = parent {
            let edge = items::edge(row, parent.into(), id.clone(), builder)?;
            builder.push_edge(edge, row.at)?;
        }
        if is_further_row {
            return Ok(());
        }

        let node = Node { label, x, y, ..items::node(row, id, builder)? };
        builder.push(node, row.at)?;
        Ok(())
    }
}

/// A row of totals has no id, or says what it is.
fn may_be_totals(row: &CsvRow) -> bool {
    let names = [row.cell(ColumnRole::Id), row.cell(ColumnRole::Label), row.first_cell()];
    row.has(ColumnRole::Id) && row.cell(ColumnRole::Id).is_none() || names.into_iter().flatten().any(is_total_word)
}

/// Where the numbers do not prove it, such a row may be meant, so it stays.
fn note_a_last_row_of_totals(builder: &mut Builder) {
    let [_, .., last] = &builder.nodes[..] else { return };
    let word = match &last.label {
        _ if is_total_word(last.id.as_str()) => last.id.as_str(),
        Some(label) if is_total_word(label) => label,
        _ => return,
    };
    if builder.edges.iter().all(|edge| edge.source != last.id && edge.target != last.id) {
        builder.notes.add(Note::Totals, word);
    }
}
