//! CSV and TSV, whose rows are edges, nodes with a parent, or points.

mod header;
mod numbers;

use csv::{ReaderBuilder, StringRecord};
use foldhash::HashMap;
use header::{Column, Header};
use serde::Deserialize;
use serde::de::value::{self, StrDeserializer};
use unicode_normalization::UnicodeNormalization;

use super::builder::{Builder, Note};
use super::document::Document;
use super::lost_lines;
use super::scanner::located;
use crate::model::error::{Error, ErrorCode, quoted};
use crate::model::id::Id;
use crate::model::request::{Edge, Node, Shape};
use crate::model::warning::{Warning, WarningCode};

const NUMERIC: [Column; 5] = [Column::X, Column::Y, Column::Width, Column::Height, Column::Order];

pub fn is_likely(text: &str) -> bool {
    Header::find(text).is_some()
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes())
}

pub fn read(text: &str) -> Result<Document, Error> {
    let missing = "no header was found; begin with the columns `source,target`, `id,parent` or `id,x,y`";
    let header = Header::find(text).ok_or_else(|| located(Error::new(ErrorCode::Syntax, missing), text, 0))?;
    let mut builder = Builder::new(text);
    let titles = text[..header.start].lines().map(|line| {
        line.trim_matches(|letter: char| {
            letter.is_whitespace() || letter == '"' || letter == char::from(header.delimiter)
        })
    });
    titles
        .filter(|title| !title.is_empty() && !title.starts_with("sep="))
        .for_each(|title| builder.notes.add(Note::Skipped, title));
    let unused = header.names.iter().zip(&header.columns).filter(|(name, column)| !name.is_empty() && column.is_none());
    unused.for_each(|(name, _)| builder.notes.add(Note::Skipped, &format!("the column {name}")));

    let mut table = Table { text, header, mark: None };
    if NUMERIC.iter().any(|&column| table.header.place(column).is_some()) {
        let mut mark = None;
        table.for_each_row(|row| {
            mark = mark.or_else(|| {
                NUMERIC.iter().find_map(|&column| numbers::telling_mark(&numbers::normalised(row.cell(column)?)))
            });
            Ok(())
        })?;
        table.mark = mark;
    }
    let mut count = 0;
    table.for_each_row(|row| {
        count += 1;
        if table.header.has_edges() { row.add_edge(&mut builder) } else { row.add_node(&mut builder, count) }
    })?;
    if count == 0 {
        let message =
            format!("the table has a header but no rows, so there is nothing to draw; {}", lost_lines::REMEDY);
        builder.document.warnings.push(Warning::new(WarningCode::NothingToDraw, message));
    }
    builder.add_missing_ends()?;
    note_lookalikes(&mut builder);
    Ok(builder.finish())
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

struct Table<'a> {
    text: &'a str,
    header: Header,
    /// The decimal mark, if some number tells.
    mark: Option<char>,
}

struct Row<'a> {
    table: &'a Table<'a>,
    record: &'a StringRecord,
    at: usize,
}

impl Table<'_> {
    /// Leaves out empty rows, and the header wherever it is repeated.
    fn for_each_row(&self, mut visit: impl FnMut(&Row) -> Result<(), Error>) -> Result<(), Error> {
        let (body, mut record) = (&self.text[self.header.start..], StringRecord::new());
        let mut reader = reader(body, self.header.delimiter);
        while reader.read_record(&mut record).map_err(|error| Error::new(ErrorCode::Syntax, error.to_string()))? {
            let raw = body
                .get(record.position().map_or(0, |start| start.byte() as usize)..reader.position().byte() as usize)
                .unwrap_or_default();
            let row = Row {
                table: self,
                record: &record,
                at: self.header.start + reader.position().byte() as usize - raw.trim_start_matches('\n').len(),
            };
            let cells = || record.iter().map(str::trim);
            if cells().all(str::is_empty) || cells().eq(&self.header.names) {
                continue;
            } else if raw.matches('"').count() % 2 == 1 && record.iter().any(|cell| cell.contains('\n')) {
                return Err(row.refusal(
                    ErrorCode::Syntax,
                    "a quote in this row is never closed; close it, and write a quote within quotes twice".to_owned(),
                ));
            } else if cells().skip(self.header.names.len()).any(|cell| !cell.is_empty()) {
                let detail = format!(
                    "this row has more cells than the header's {}; put text and numbers with {:?} in double quotes",
                    self.header.names.len(),
                    char::from(self.header.delimiter)
                );
                return Err(row.refusal(ErrorCode::Syntax, detail));
            }
            visit(&row)?;
        }
        Ok(())
    }
}

impl Row<'_> {
    fn refusal(&self, code: ErrorCode, detail: String) -> Error {
        located(Error::new(code, detail), self.table.text, self.at)
    }

    /// `None` if it is empty.
    fn cell(&self, column: Column) -> Option<&str> {
        let cell = self.record.get(self.table.header.place(column)?)?;
        let trimmed =
            cell.trim_matches(|letter: char| letter.is_whitespace() || letter == '\u{200b}' || letter == '\u{feff}');
        // A quote counts only at the very start of a cell, but people put a space after the comma.
        let unquoted =
            trimmed.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')).filter(|_| cell.starts_with(' '));
        Some(unquoted.unwrap_or(trimmed)).filter(|cell| !cell.is_empty())
    }

    fn text(&self, column: Column) -> Option<String> {
        self.cell(column).map(str::to_owned)
    }

    fn required(&self, column: Column) -> Result<Id, Error> {
        let name = self.table.header.place(column).map_or("", |place| &self.table.header.names[place]);
        self.cell(column).map(Id::from).ok_or_else(|| {
            self.refusal(
                ErrorCode::InvalidValue,
                format!("this row has no {}; fill it in, or remove the row", quoted(name)),
            )
        })
    }

    fn number(&self, column: Column) -> Result<Option<f64>, Error> {
        let Some(cell) = self.cell(column) else { return Ok(None) };
        let number = numbers::normalised(cell);
        // Only where commas are decimal marks do semicolons part the cells.
        let usual = Some('.')
            .filter(|_| !number.contains(',') && (self.table.header.delimiter != b';' || !number.contains('.')));
        let detail = match self.table.mark.or(usual).map(|mark| numbers::parse(&number, mark)) {
            Some(Some(value)) => return Ok(Some(value)),
            None if numbers::parse(&number, '.').is_some() => {
                "may have decimals or thousands; write it with no separator, or with more or fewer decimals"
            }
            Some(None) if numbers::telling_mark(&number).is_some() => {
                "has another decimal mark than earlier numbers; use one throughout"
            }
            _ => "is not a number; write one such as 12.5",
        };
        Err(self.refusal(ErrorCode::InvalidValue, format!("{} {detail}", quoted(cell))))
    }

    fn edge(&self, source: Id, target: Id) -> Result<Edge, Error> {
        let order = self.number(Column::Order)?;
        if order.is_some_and(|order| order.fract() != 0.0) {
            return Err(self.refusal(ErrorCode::InvalidValue, "this order is not whole; write an integer".to_owned()));
        }
        let is_link = self.cell(Column::Kind).is_some_and(|kind| kind.eq_ignore_ascii_case("link"));
        Ok(Edge { order: order.map(|order| order as i64), is_link, ..Edge::new(source, target) })
    }

    fn add_edge(&self, builder: &mut Builder) -> Result<(), Error> {
        let edge = self.edge(self.required(Column::Source)?, self.required(Column::Target)?)?;
        let (id, label, class) =
            (self.cell(Column::Id).map(Id::from), self.text(Column::Label), self.text(Column::Class));
        builder.push_edge(Edge { id, label, class, ..edge }, self.at).map(drop)
    }

    fn add_node(&self, builder: &mut Builder, count: i64) -> Result<(), Error> {
        let id = if self.table.header.place(Column::Id).is_some() { self.required(Column::Id)? } else { count.into() };
        if let Some(parent) = self.cell(Column::Parent) {
            builder.push_edge(self.edge(parent.into(), id.clone())?, self.at)?;
            // A node has a row for each of its parents.
            if builder.find(&id).is_some_and(|node| {
                self.cell(Column::Label).is_none_or(|label| builder.nodes[node].label.as_deref() == Some(label))
            }) {
                return Ok(());
            }
        }
        let shape = self.cell(Column::Shape).map(|name| {
            let shape = Shape::deserialize(StrDeserializer::<value::Error>::new(&name.to_lowercase()));
            shape.map_err(|_| {
                self.refusal(
                    ErrorCode::InvalidValue,
                    format!("{} is no shape; write box, rounded, ellipse or diamond", quoted(name)),
                )
            })
        });
        let (x, y, width, height) = (
            self.number(Column::X)?,
            self.number(Column::Y)?,
            self.number(Column::Width)?,
            self.number(Column::Height)?,
        );
        let (label, class, shape) = (self.text(Column::Label), self.text(Column::Class), shape.transpose()?);
        builder.push(Node { label, x, y, width, height, shape, class, ..Node::new(id) }, self.at).map(drop)
    }
}
