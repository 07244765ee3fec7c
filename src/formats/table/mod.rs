//! Tables, from CSV, TSV or a workbook's sheet. Their rows are edges, nodes with a parent, points, or paths through
//! levels.
//!
//! `candidates` finds the header, and `meaning` and `nesting` settle what its columns mean. One of `edge_rows`,
//! `node_rows` and `level_rows` then reads the rows.

mod candidates;
mod columns;
mod edge_rows;
mod header;
mod items;
mod level_rows;
mod mapping;
mod meaning;
mod names;
mod nesting;
mod node_rows;
mod numbers;
mod references;
mod role;
mod rows;
mod sheet;
mod totals;

use candidates::HeaderCandidates;
use foldhash::HashMap;
use header::Header;
use rows::CsvTable;
use unicode_normalization::UnicodeNormalization;

pub use mapping::Mapping;
pub use names::key;
pub use role::ColumnRole;
pub use sheet::{Sheet, SheetCell};

use super::reading::builder::Builder;
use super::reading::document::{Content, Degrees, Document};
use super::reading::notes::Note;
use crate::model::figure::AxisNames;
use crate::model::group::Group;
use crate::model::id::Id;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode};

const DELIMITERS: &[u8] = b",;\t|";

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
    let candidates = HeaderCandidates::new(text, DELIMITERS);
    match candidates.by_names(&Mapping::default()) {
        Some(header) if header.is_followed_by_a_row(text) => Likeness::HeaderAndRows,
        Some(_) => Likeness::HeaderAlone,
        None if candidates.has_even_rows() => Likeness::Shape,
        None => Likeness::None,
    }
}

/// Whether a line says what its columns mean, by their names or their values.
pub fn has_understood_header(text: &str) -> bool {
    meaning::find_header(&HeaderCandidates::new(text, DELIMITERS), &Mapping::default()).is_some()
}

/// Whether a line heads even rows, whatever its names.
pub fn has_any_header(text: &str) -> bool {
    HeaderCandidates::new(text, DELIMITERS).has_even_rows()
}

/// `columns` is the caller's word on what the columns mean.
pub fn read(text: &str, columns: Option<&str>, content: Content) -> Result<Document, Error> {
    let mapping = Mapping::parse(columns.unwrap_or_default())?;
    let candidates = HeaderCandidates::new(text, DELIMITERS);
    let mut document = read_with(&candidates, &mapping, content, &mut |header| read_rows(text, header, content))?;
    if mapping.sheet.is_some() {
        let message = "`sheet` in `columns` is for workbooks, and the body is none; leave it out";
        document.warnings.push(Warning::new(WarningCode::OptionIgnored, message));
    }
    Ok(document)
}

/// An error's line is its row. Its code is `Syntax` only if the sheet has no header that is understood.
pub fn read_sheet(sheet: &mut Sheet, mapping: &Mapping, content: Content) -> Result<Document, Error> {
    let as_shown = sheet.text(None)?;
    read_with(&sheet::candidates(&as_shown), mapping, content, &mut |header| {
        let text = sheet.text(Some(&header))?;
        let mut document = read_rows(&text, header, content)?;
        document.places.keep(text);
        Ok(document)
    })
}

/// Settles the header, and has `read_below` read its rows.
fn read_with(
    candidates: &HeaderCandidates,
    mapping: &Mapping,
    content: Content,
    read_below: &mut dyn FnMut(Header) -> Result<Document, Error>,
) -> Result<Document, Error> {
    if let Some(mut header) = meaning::find_header(candidates, mapping) {
        meaning::drop_misleading_columns(&mut header, mapping, content.needs_positions());
        meaning::add_optional_columns(&mut header, content);
        let is_doubtful = candidates.is_guess_in_a_row(&header);
        match read_below(header) {
            // The error would speak of a row's cells as if they were the columns' names.
            Err(error) if is_doubtful && matches!(error.code, ErrorCode::Syntax | ErrorCode::InvalidValue) => {}
            outcome => return outcome,
        }
    }
    if !content.needs_positions()
        && let Some(header) = nesting::header_with_levels(candidates, mapping)
    {
        return read_below(header);
    }
    Err(candidates.refusal(mapping))
}

fn read_rows(text: &str, header: Header, content: Content) -> Result<Document, Error> {
    let mut builder = Builder::new(text);
    builder.document.is_table = true;
    builder.document.warnings.extend(header.guess_warning());
    note_skipped(text, &header, &mut builder);

    let columns = &header.columns;
    if columns.has_degrees() {
        builder.document.degrees = Some(Degrees { have_names: columns.has_names() });
    } else if columns.has_positions() {
        let [x, y] = [ColumnRole::X, ColumnRole::Y].map(|role| header.name_of(role).replace('\r', " "));
        builder.document.axis_names = Some(AxisNames { x, y });
    }
    if columns.place(ColumnRole::Value).is_some() {
        builder.document.graph.extras.value_title = Some(header.name_of(ColumnRole::Value).replace('\r', " "));
    }
    if header.rows(text).next().is_none() {
        let message = "the table has a header but no rows, so there is nothing to draw; if curl sent it, use \
            `--data-binary`, as `-d` strips line breaks";
        builder.document.warnings.push(Warning::new(WarningCode::NothingToDraw, message));
    }
    let table = CsvTable::new(text, header)?;
    if table.header.columns.has_levels() {
        level_rows::read(&table, &mut builder)?;
    } else if table.header.columns.has_edges() {
        edge_rows::read(&table, &mut builder)?;
    } else {
        node_rows::read(&table, content, &mut builder)?;
    }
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
    for (place, name) in header.names.iter().enumerate() {
        if !name.is_empty() && !header.columns.is_used(place) {
            builder.notes.add(Note::Skipped, &format!("the column {}", name.replace('\r', " ")));
        }
    }
}

/// A table's ids are typed again in every row, and a slip makes a second node with no error.
fn note_lookalikes(builder: &mut Builder) {
    let mut seen = HashMap::default();
    for id in builder.nodes.iter().map(|node| node.id.as_str()) {
        let key: String = id.trim_end_matches('.').nfkc().flat_map(char::to_lowercase).collect();
        if let Some(other) = seen.insert(key, id)
            && other != id
        {
            builder.notes.add(Note::Lookalikes, other);
            builder.notes.add(Note::Lookalikes, id);
        }
    }
}

/// A group's name is its id and its title. A row with that id stays a node, so its group gets another.
fn add_groups(builder: &mut Builder) {
    let mut ids_by_name: HashMap<Id, Id> = HashMap::default();
    let mut groups = Vec::new();
    for node in 0..builder.nodes.len() {
        let Some(name) = builder.nodes[node].extras.parent_id.clone() else { continue };
        if !ids_by_name.contains_key(&name) {
            let id: Id = if builder.find(&name).is_some() { format!("{name} (group)").into() } else { name.clone() };
            groups.push(Group { label: Some(name.to_string()), ..Group::new(id.clone()) });
            ids_by_name.insert(name.clone(), id);
        }
        builder.nodes[node].extras.parent_id = ids_by_name.get(&name).cloned();
    }
    builder.document.graph.extras.groups = Some(groups);
}
