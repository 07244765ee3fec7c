//! A table whose rows are edges.

use super::items;
use super::role::ColumnRole;
use super::rows::{CsvRow, CsvTable};
use super::totals::is_total_word;
use crate::formats::reading::builder::Builder;
use crate::formats::reading::notes::Note;
use crate::formats::reading::placeholders;
use crate::model::id::Id;
use crate::model::request::Edge;
use crate::support::error::Error;

pub fn read(table: &CsvTable, builder: &mut Builder) -> Result<(), Error> {
    let mut assistants = Vec::new();
    table.for_each_row(|row| add_edge(row, &mut assistants, builder))?;
    builder.add_missing_ends()?;
    builder.spend_extras(assistants.len())?;
    for id in &assistants {
        if let Some(node) = builder.find(id) {
            builder.nodes[node].extras.assistant = Some(true);
        }
    }
    Ok(())
}

fn add_edge(row: &CsvRow, assistants: &mut Vec<Id>, builder: &mut Builder) -> Result<(), Error> {
    let lacks_an_end = row.cell(ColumnRole::Source).is_none() || row.cell(ColumnRole::Target).is_none();
    if lacks_an_end
        && let Some(word) = row.first_cell()
        && is_total_word(word)
    {
        builder.notes.add(Note::Skipped, &format!("the row {word}"));
        return Ok(());
    }
    let edge = items::edge(row, row.required(ColumnRole::Source)?, row.required(ColumnRole::Target)?, builder)?;
    for end in [&edge.source, &edge.target] {
        if placeholders::is_written_by_a_program(end.as_str()) {
            builder.notes.add(Note::Placeholders, end.as_str());
        }
    }
    // Such a row says that its target is its source's assistant.
    if row.is_ticked(ColumnRole::Assistant, &mut builder.notes) {
        assistants.push(edge.target.clone());
    }
    let id = row.cell(ColumnRole::Id).map(Id::from);
    let label = row.label();
    let class = row.text(ColumnRole::Class);
    builder.push_edge(Edge { id, label, class, ..edge }, row.at)?;
    Ok(())
}
