//! A table whose rows are edges.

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
    table.for_each_row(|row| add_edge(row, builder))
}

fn add_edge(row: &CsvRow, builder: &mut Builder) -> Result<(), Error> {
    let lacks_an_end = row.cell(ColumnRole::Source).is_none() || row.cell(ColumnRole::Target).is_none();
    if lacks_an_end
        && let Some(word) = row.first_cell()
        && is_total_word(word)
    {
        builder.notes.add(Note::Skipped, &format!("the row {word}"));
        return Ok(());
    }
    let edge = row.edge(row.required(ColumnRole::Source)?, row.required(ColumnRole::Target)?)?;
    for end in [&edge.source, &edge.target] {
        if placeholders::is_written_by_a_program(end.as_str()) {
            builder.notes.add(Note::Placeholders, end.as_str());
        }
    }
    let id = row.cell(ColumnRole::Id).map(Id::from);
    let label = row.text(ColumnRole::Label);
    let class = row.text(ColumnRole::Class);
    builder.push_edge(Edge { id, label, class, ..edge }, row.at)?;
    Ok(())
}
