//! CSV and TSV, whose rows are edges, nodes with a parent, or points.

mod columns;
mod header;
mod meaning;
mod numbers;
mod references;
mod rows;
mod totals;

use columns::{ColumnRole, Mapping};
use foldhash::HashMap;
use header::Header;
use rows::{CsvRow, CsvTable};
use totals::{Sums, is_total_word};
use unicode_normalization::UnicodeNormalization;

use super::reading::builder::Builder;
use super::reading::document::{Content, Degrees, Document};
use super::reading::namesakes::Namesakes;
use super::reading::notes::Note;
use super::reading::{parents, placeholders};
use crate::model::extras::Extras;
use crate::model::group::Group;
use crate::model::id::Id;
use crate::model::look::NodeExtras;
use crate::model::request::{Edge, Node};
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode};

/// How much a text looks like a table, from least to most.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Likeness {
    None,
    /// It has even rows, but no header that is understood.
    Shape,
    /// One line reads as a header, but the next is no row.
    HeaderAlone,
    HeaderAndRows,
}

pub fn likeness(text: &str) -> Likeness {
    let mapping = Mapping::default();
    match Header::by_names(text, &mapping) {
        Some(header) if header.is_followed_by_a_row(text) => Likeness::HeaderAndRows,
        Some(_) => Likeness::HeaderAlone,
        None if has_any_header(text) => Likeness::Shape,
        None => Likeness::None,
    }
}

/// Whether a line heads even rows, whatever its names.
pub fn has_any_header(text: &str) -> bool {
    Header::by_position(text).is_some_and(|header| header.heads_even_rows(text))
}

/// `columns` is the caller's word on what the columns mean.
pub fn read(text: &str, columns: Option<&str>, content: Content) -> Result<Document, Error> {
    let mapping = columns.map(Mapping::parse).transpose()?.unwrap_or_default();
    let mut header = meaning::find_header(text, &mapping).ok_or_else(|| Header::refusal(text, &mapping))?;
    meaning::drop_misleading_columns(&mut header, &mapping, content.needs_positions());
    let is_doubtful = meaning::is_guess_in_a_row(text, &header);
    match read_rows(text, header, content) {
        // The error would speak of a row's cells as if they were the columns' names.
        Err(error) if is_doubtful && matches!(error.code, ErrorCode::Syntax | ErrorCode::InvalidValue) => {
            Err(Header::refusal(text, &mapping))
        }
        outcome => outcome,
    }
}

fn read_rows(text: &str, header: Header, content: Content) -> Result<Document, Error> {
    let mut builder = Builder::new(text);
    builder.document.warnings.extend(header.guess_warning());
    note_skipped(text, &header, &mut builder);

    let columns = &header.columns;
    if columns.has_degrees() {
        let have_names = columns.place(ColumnRole::Id).is_some() || columns.place(ColumnRole::Label).is_some();
        builder.document.degrees = Some(Degrees { have_names });
    }
    let has_edges = columns.has_edges();
    let has_places = content.needs_positions() && columns.has_positions();
    let mut nodes = NodeRows::default();
    if has_places && columns.has_names_for_ids(&header.names) {
        nodes.namesakes = Some(Namesakes::default());
    }

    let mut row_count = 0;
    CsvTable::new(text, header)?.for_each_row(|row| {
        row_count += 1;
        if has_edges { add_edge(row, &mut builder) } else { nodes.add(row, row_count, &mut builder) }
    })?;
    if row_count == 0 {
        let message = "the table has a header but no rows, so there is nothing to draw; if curl sent it, use \
            `--data-binary`, as `-d` strips line breaks";
        builder.document.warnings.push(Warning::new(WarningCode::NothingToDraw, message));
    }
    if !has_edges {
        parents::resolve(&mut builder);
        if has_places {
            parents::skip_unknown(&mut builder);
        }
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
    for (name, column) in header.names.iter().zip(&header.columns.roles) {
        if !name.is_empty() && column.is_none() {
            builder.notes.add(Note::Skipped, &format!("the column {name}"));
        }
    }
}

fn add_edge(row: &CsvRow, builder: &mut Builder) -> Result<(), Error> {
    let has_both_ends = row.cell(ColumnRole::Source).and(row.cell(ColumnRole::Target)).is_some();
    if let Some(word) = row.first_cell().filter(|cell| !has_both_ends && is_total_word(cell)) {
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
    builder.push_edge(Edge { id, label, class, ..edge }, row.at).map(drop)
}

/// What reading rows of nodes has to remember.
#[derive(Default)]
struct NodeRows {
    sums: Sums,
    /// `None` unless two rows may have the same id.
    namesakes: Option<Namesakes>,
}

impl NodeRows {
    /// `number` counts the rows from 1, and is the id if they have none.
    fn add(&mut self, row: &CsvRow, number: i64, builder: &mut Builder) -> Result<(), Error> {
        let (x, y) = row.position()?;
        if let (Some(x), Some(y)) = (x, y) {
            if self.sums.sum_up_to([x, y]) && may_be_totals(row) {
                builder.notes.add(Note::Skipped, &format!("the totals in row {number}"));
                return Ok(());
            }
            self.sums.add([x, y]);
        }
        let mut id = if row.has(ColumnRole::Id) { row.required(ColumnRole::Id)? } else { number.into() };
        let mut label = row.text(ColumnRole::Label);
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
            builder.push_edge(row.edge(parent.into(), id.clone())?, row.at)?;
        }
        if is_further_row {
            return Ok(());
        }

        let parent_id = row.cell(ColumnRole::Group).map(Id::from);
        let node = Node {
            label,
            x,
            y,
            width: row.number(ColumnRole::Width)?,
            height: row.number(ColumnRole::Height)?,
            shape: row.shape()?,
            class: row.text(ColumnRole::Class),
            extras: Extras::unless_empty(NodeExtras { parent_id, ..NodeExtras::default() }),
            ..Node::new(id)
        };
        builder.spend_extras(node.extras.is_set().into())?;
        builder.push(node, row.at)?;
        Ok(())
    }
}

/// A row of totals has no id, or says what it is.
fn may_be_totals(row: &CsvRow) -> bool {
    let names = [row.cell(ColumnRole::Id), row.cell(ColumnRole::Label), row.first_cell()];
    row.has(ColumnRole::Id) && row.cell(ColumnRole::Id).is_none() || names.into_iter().flatten().any(is_total_word)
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
    if let Some(word) = word
        && builder.edges.iter().all(|edge| edge.source != last.id && edge.target != last.id)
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
            builder.notes.add(Note::Lookalikes, other);
            builder.notes.add(Note::Lookalikes, id);
        }
    }
}
