//! CSV and TSV, whose rows are edges, nodes with a parent, or points.

mod columns;
mod header;
mod numbers;
mod rows;
mod totals;

use columns::{Column, Mapping};
use foldhash::HashMap;
use header::Header;
use rows::{Row, Table};
use totals::{Sums, is_total_word};
use unicode_normalization::UnicodeNormalization;

use super::builder::{Builder, Note};
use super::document::{Degrees, Document};
use super::placeholders;
use crate::model::error::Error;
use crate::model::extras::Extras;
use crate::model::group::Group;
use crate::model::id::Id;
use crate::model::look::NodeExtras;
use crate::model::request::{Edge, Node};
use crate::model::warning::{Warning, WarningCode};

pub fn has_known_header(text: &str) -> bool {
    Header::find(text, &Mapping::default()).is_some()
}

pub fn has_any_header(text: &str) -> bool {
    Header::unknown(text).is_some()
}

/// `columns` is the caller's word on what the columns mean.
pub fn read(text: &str, columns: Option<&str>) -> Result<Document, Error> {
    let mapping = columns.map(Mapping::parse).transpose()?.unwrap_or_default();
    let header = Header::find(text, &mapping).ok_or_else(|| Header::refusal(text, &mapping))?;
    let mut builder = Builder::new(text);
    builder.document.warnings.extend(header.guess_warning());
    note_skipped(text, &header, &mut builder);

    let have_names = header.columns.place(Column::Id).or(header.columns.place(Column::Label)).is_some();
    builder.document.degrees = header.columns.has_degrees().then_some(Degrees { have_names });

    let table = Table::new(text, header)?;
    let (mut count, mut sums) = (0, Sums::default());
    table.for_each_row(|row| {
        count += 1;
        if table.header.columns.has_edges() {
            add_edge(row, &mut builder)
        } else {
            add_node(row, count, &mut sums, &mut builder)
        }
    })?;
    if count == 0 {
        let message = "the table has a header but no rows, so there is nothing to draw; if curl sent it, use \
            `--data-binary`, as `-d` strips line breaks";
        builder.document.warnings.push(Warning::new(WarningCode::NothingToDraw, message));
    }
    if !table.header.columns.has_edges() {
        builder.resolve_parents();
        note_a_last_row_of_totals(&mut builder);
    }
    builder.add_missing_ends()?;
    note_lookalikes(&mut builder);
    add_groups(&mut builder);
    Ok(builder.finish())
}

/// Notes the lines above the header, and the columns that mean nothing here.
fn note_skipped(text: &str, header: &Header, builder: &mut Builder) {
    let is_filler = |letter: char| letter.is_whitespace() || letter == '"' || letter == char::from(header.delimiter);
    for title in text[..header.start].lines().map(|line| line.trim_matches(is_filler)) {
        if !title.is_empty() && !title.starts_with("sep=") {
            builder.notes.add(Note::Skipped, title);
        }
    }
    for (name, column) in header.names.iter().zip(&header.columns.0) {
        let is_unused = |column: Column| match column {
            Column::Group => header.columns.has_edges(),
            Column::Latitude | Column::Longitude => !header.columns.has_degrees(),
            _ => false,
        };
        if !name.is_empty() && column.is_none_or(is_unused) {
            builder.notes.add(Note::Skipped, &format!("the column {name}"));
        }
    }
}

fn add_edge(row: &Row, builder: &mut Builder) -> Result<(), Error> {
    let has_both_ends = row.cell(Column::Source).and(row.cell(Column::Target)).is_some();
    if let Some(word) = row.first_cell().filter(|cell| !has_both_ends && is_total_word(cell)) {
        builder.notes.add(Note::Skipped, &format!("the row {word}"));
        return Ok(());
    }
    let edge = row.edge(row.required(Column::Source)?, row.required(Column::Target)?)?;
    for end in [&edge.source, &edge.target] {
        if placeholders::is_written_by_a_program(end.as_str()) {
            builder.notes.add(Note::Placeholders, end.as_str());
        }
    }
    let (id, label, class) = (row.cell(Column::Id).map(Id::from), row.text(Column::Label), row.text(Column::Class));
    builder.push_edge(Edge { id, label, class, ..edge }, row.at).map(drop)
}

fn add_node(row: &Row, count: i64, sums: &mut Sums, builder: &mut Builder) -> Result<(), Error> {
    let (x, y) = row.position()?;
    if let Some(point) = x.zip(y).map(<[f64; 2]>::from) {
        let name = || [row.cell(Column::Id), row.cell(Column::Label), row.first_cell()].into_iter().flatten();
        let has_no_id = row.has(Column::Id) && row.cell(Column::Id).is_none();
        if sums.sum_up_to(point) && (has_no_id || name().any(is_total_word)) {
            builder.notes.add(Note::Skipped, &format!("the totals in row {count}"));
            return Ok(());
        }
        sums.add(point);
    }
    let id = if row.has(Column::Id) { row.required(Column::Id)? } else { count.into() };
    if let Some(parent) = row.cell(Column::Parent) {
        builder.push_edge(row.edge(parent.into(), id.clone())?, row.at)?;
        // A node has a row for each of its parents.
        let is_same = |node: usize| {
            row.cell(Column::Label).is_none_or(|label| builder.nodes[node].label.as_deref() == Some(label))
        };
        if builder.find(&id).is_some_and(is_same) {
            return Ok(());
        }
    }
    let (width, height) = (row.number(Column::Width)?, row.number(Column::Height)?);
    let (label, class, shape) = (row.text(Column::Label), row.text(Column::Class), row.shape()?);
    let extras =
        Extras::unless_empty(NodeExtras { parent_id: row.cell(Column::Group).map(Id::from), ..NodeExtras::default() });
    builder.spend_extras(extras.is_set().into())?;
    builder.push(Node { label, x, y, width, height, shape, class, extras, ..Node::new(id) }, row.at).map(drop)
}

/// A group's name is its id and its title. A row with that id stays a node, so its group gets another.
fn add_groups(builder: &mut Builder) {
    let (mut ids, mut groups) = (HashMap::<Id, Id>::default(), Vec::new());
    for node in 0..builder.nodes.len() {
        let Some(name) = builder.nodes[node].extras.parent_id.clone() else { continue };
        let id = ids.entry(name.clone()).or_insert_with(|| {
            let id: Id = if builder.find(&name).is_some() { format!("{name} (group)").into() } else { name.clone() };
            groups.push(Group { label: Some(name.to_string()), ..Group::new(id.clone()) });
            id
        });
        builder.nodes[node].extras.parent_id = Some(id.clone());
    }
    builder.document.graph.extras.groups = Some(groups);
}

/// Where the numbers do not prove it, such a row may be meant, so it stays.
fn note_a_last_row_of_totals(builder: &mut Builder) {
    let [_, .., last] = &builder.nodes[..] else { return };
    let word = [Some(last.id.as_str()), last.label.as_deref()].into_iter().flatten().find(|name| is_total_word(name));
    if let Some(word) =
        word.filter(|_| builder.edges.iter().all(|edge| edge.source != last.id && edge.target != last.id))
    {
        builder.notes.add(Note::Totals, word);
    }
}

/// A table's ids are typed again in every row, and a slip makes a second node with no error.
fn note_lookalikes(builder: &mut Builder) {
    let mut seen = HashMap::default();
    for id in builder.nodes.iter().map(|node| node.id.as_str()) {
        let key: String = id.trim_end_matches('.').nfkc().flat_map(char::to_lowercase).collect();
        if let Some(other) = seen.insert(key, id).filter(|&other| other != id) {
            [other, id].into_iter().for_each(|id| builder.notes.add(Note::Lookalikes, id));
        }
    }
}
