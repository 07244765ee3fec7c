//! A table's rows, and their cells as text, numbers and shapes.

use csv::StringRecord;
use serde::Deserialize;
use serde::de::value::{self, StrDeserializer};

use super::header::{Header, reader};
use super::numbers;
use super::role::ColumnRole;
use crate::formats::reading::degrees::GeoAxis;
use crate::formats::reading::notes::{Note, Notes};
use crate::formats::reading::placeholders::is_placeholder;
use crate::formats::reading::scanner::located;
use crate::geometry::shape::Shape;
use crate::model::id::Id;
use crate::support::error::{Error, ErrorCode, quoted};

pub const NUMERIC: [ColumnRole; 7] = [
    ColumnRole::X,
    ColumnRole::Y,
    ColumnRole::Latitude,
    ColumnRole::Longitude,
    ColumnRole::Width,
    ColumnRole::Height,
    ColumnRole::Order,
];

pub struct CsvTable<'a> {
    text: &'a str,
    pub header: Header,
    /// The decimal mark, if some number tells.
    mark: Option<char>,
    /// The same for the optional columns, which have no say in how the others are read.
    optional_mark: Option<char>,
}

pub struct CsvRow<'a> {
    table: &'a CsvTable<'a>,
    record: &'a StringRecord,
    /// Where it begins in the text.
    pub at: usize,
}

/// A row may fill only one of its two columns.
#[derive(Clone, Copy)]
pub struct RowPosition {
    pub x: Option<f64>,
    pub y: Option<f64>,
}

impl<'a> CsvTable<'a> {
    pub fn new(text: &'a str, header: Header) -> Result<Self, Error> {
        let mut table = Self { text, header, mark: None, optional_mark: None };
        table.mark = table.decimal_mark(&NUMERIC)?;
        table.optional_mark = table.decimal_mark(&[ColumnRole::Length, ColumnRole::Value])?.or(table.mark);
        Ok(table)
    }

    /// That of the first number in these columns that tells.
    fn decimal_mark(&self, roles: &[ColumnRole]) -> Result<Option<char>, Error> {
        let mut mark = None;
        if roles.iter().any(|&role| self.header.columns.place(role).is_some()) {
            self.for_each_row(|row| {
                for &role in roles {
                    if mark.is_none()
                        && let Some(cell) = row.cell(role)
                    {
                        mark = numbers::telling_mark(&numbers::normalised(cell));
                    }
                }
                Ok(())
            })?;
        }
        Ok(mark)
    }

    /// Leaves out empty rows, and the header wherever it is repeated.
    pub fn for_each_row(&self, mut visit: impl FnMut(&CsvRow) -> Result<(), Error>) -> Result<(), Error> {
        let body = &self.text[self.header.start..];
        let mut record = StringRecord::new();
        let mut reader = reader(body, self.header.delimiter);
        while reader.read_record(&mut record).map_err(|error| Error::new(ErrorCode::Syntax, error.to_string()))? {
            let start = record.position().map_or(0, |start| start.byte() as usize);
            let end = reader.position().byte() as usize;
            let written = body.get(start..end).unwrap_or_default();
            // The reader counts the blank lines above a row as part of it.
            let at = self.header.start + end - written.trim_start_matches('\n').len();
            if self.header.is_filler(&record) {
                continue;
            }
            // A sheet's text has a carriage return for a line break within a cell.
            if written.contains('\r') {
                record = record.iter().map(|cell| cell.replace("\r\n", "\n").replace('\r', "\n")).collect();
            }
            let row = CsvRow { table: self, record: &record, at };
            row.check(written)?;
            visit(&row)?;
        }
        Ok(())
    }
}

impl CsvRow<'_> {
    fn refusal(&self, code: ErrorCode, detail: String) -> Error {
        located(Error::new(code, detail), self.table.text, self.at)
    }

    /// Refuses a row that the CSV reader has made something of, but not what its author meant.
    fn check(&self, written: &str) -> Result<(), Error> {
        let header = &self.table.header;
        if written.matches('"').count() % 2 == 1 && self.record.iter().any(|cell| cell.contains('\n')) {
            let detail = "a quote in this row is never closed; close it, and write a quote within quotes twice";
            return Err(self.refusal(ErrorCode::Syntax, detail.to_owned()));
        }
        if self.record.iter().skip(header.names.len()).any(|cell| !cell.trim().is_empty()) {
            let detail = format!(
                "this row has more cells than the header's {}; put text and numbers with {:?} in double quotes",
                header.names.len(),
                char::from(header.delimiter)
            );
            return Err(self.refusal(ErrorCode::Syntax, detail));
        }
        Ok(())
    }

    pub fn has(&self, role: ColumnRole) -> bool {
        self.table.header.columns.place(role).is_some()
    }

    /// The first that is not empty, in any column.
    pub fn first_cell(&self) -> Option<&str> {
        self.record.iter().map(str::trim).find(|cell| !cell.is_empty())
    }

    /// `None` if it is empty.
    pub fn cell(&self, role: ColumnRole) -> Option<&str> {
        self.cell_at(self.table.header.columns.place(role)?)
    }

    /// `None` if it is empty.
    pub fn cell_at(&self, place: usize) -> Option<&str> {
        let cell = self.record.get(place)?;
        let trimmed = cell.trim_matches(is_blank);
        // A quote counts only at the very start of a cell, but people put a space after the comma.
        let content = match trimmed.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')) {
            Some(unquoted) if cell.starts_with(' ') => unquoted,
            _ => trimmed,
        };
        if content.is_empty() { None } else { Some(content) }
    }

    pub fn text(&self, role: ColumnRole) -> Option<String> {
        self.cell(role).map(str::to_owned)
    }

    /// From the label's column, or with a line for each of its columns that is filled.
    pub fn label(&self) -> Option<String> {
        let places = &self.table.header.columns.label_lines;
        if places.is_empty() {
            return self.text(ColumnRole::Label);
        }
        let lines: Vec<&str> = places.iter().filter_map(|&place| self.cell_at(place)).collect();
        if lines.is_empty() { None } else { Some(lines.join("\n")) }
    }

    /// `None` also if it holds a placeholder such as `N/A`.
    fn filled_cell(&self, role: ColumnRole) -> Option<&str> {
        self.cell(role).filter(|cell| !is_placeholder(cell))
    }

    pub fn required(&self, role: ColumnRole) -> Result<Id, Error> {
        if let Some(cell) = self.cell(role) {
            return Ok(cell.into());
        }
        let detail =
            format!("this row has no {}; fill it in, or remove the row", quoted(self.table.header.name_of(role)));
        Err(self.refusal(ErrorCode::InvalidValue, detail))
    }

    pub fn number(&self, role: ColumnRole) -> Result<Option<f64>, Error> {
        let Some(cell) = self.filled_cell(role) else { return Ok(None) };
        match self.parse_number(cell, self.table.mark) {
            Ok(number) => Ok(Some(number)),
            Err(fault) => Err(self.refusal(ErrorCode::InvalidValue, format!("{} {fault}", quoted(cell)))),
        }
    }

    /// `mark` is the file's decimal mark, if that is known. An error says what is wrong with the cell.
    fn parse_number(&self, cell: &str, mark: Option<char>) -> Result<f64, &'static str> {
        const NO_NUMBER: &str = "is not a number; write one such as 12.5";
        let number = numbers::normalised(cell);
        if let Some(mark) = mark {
            return match numbers::parse(&number, mark) {
                Some(value) => Ok(value),
                None if numbers::telling_mark(&number).is_some() => {
                    Err("has another decimal mark than earlier numbers; use one throughout")
                }
                None => Err(NO_NUMBER),
            };
        }
        // Only where commas are decimal marks do semicolons part the cells.
        let may_have_thousands = number.contains(',') || self.table.header.delimiter == b';' && number.contains('.');
        match numbers::parse(&number, '.') {
            Some(_) if may_have_thousands => {
                Err("may have decimals or thousands; write it with no separator, or with more or fewer decimals")
            }
            Some(value) => Ok(value),
            None => Err(NO_NUMBER),
        }
    }

    /// Its `x` and `y`, or its degrees east and north.
    pub fn position(&self) -> Result<RowPosition, Error> {
        if !self.table.header.columns.has_degrees() {
            return Ok(RowPosition { x: self.number(ColumnRole::X)?, y: self.number(ColumnRole::Y)? });
        }
        let east = self.degrees(ColumnRole::Longitude, GeoAxis::Longitude)?;
        let north = self.degrees(ColumnRole::Latitude, GeoAxis::Latitude)?;
        if east.is_some() != north.is_some() {
            let missing = if east.is_none() { ColumnRole::Longitude } else { ColumnRole::Latitude };
            let detail = format!("the row has no `{}`; write it in degrees, or remove the row", missing.name());
            return Err(self.refusal(ErrorCode::InvalidValue, detail));
        }
        Ok(RowPosition { x: east, y: north })
    }

    fn degrees(&self, role: ColumnRole, axis: GeoAxis) -> Result<Option<f64>, Error> {
        let Some(cell) = self.filled_cell(role) else { return Ok(None) };
        axis.parse(cell).map(Some).map_err(|detail| self.refusal(ErrorCode::InvalidValue, detail))
    }

    /// From an optional column. A cell that is no number, or not `is_valid`, is skipped.
    pub fn optional_number(&self, role: ColumnRole, is_valid: fn(&f64) -> bool, notes: &mut Notes) -> Option<f64> {
        let cell = self.filled_cell(role)?;
        let number = self.parse_number(cell, self.table.optional_mark).ok().filter(is_valid);
        if number.is_none() {
            notes.add_pair(Note::Skipped, self.table.header.name_of(role), cell);
        }
        number
    }

    /// From an optional column. A cell that says neither yes nor no is skipped.
    pub fn is_ticked(&self, role: ColumnRole, notes: &mut Notes) -> bool {
        const YES: [&str; 14] = ["true", "yes", "y", "1", "1.0", "x", "✓", "✔", "○", "ja", "oui", "sí", "wahr", "vrai"];
        const NO: [&str; 9] = ["false", "no", "n", "0", "0.0", "nein", "non", "falsch", "faux"];
        let Some(cell) = self.filled_cell(role) else { return false };
        let word = cell.to_lowercase();
        let is_ticked = YES.contains(&word.as_str());
        if !is_ticked && !NO.contains(&word.as_str()) {
            notes.add_pair(Note::Skipped, self.table.header.name_of(role), cell);
        }
        is_ticked
    }

    pub fn order(&self) -> Result<Option<i64>, Error> {
        let order = self.number(ColumnRole::Order)?;
        if order.is_some_and(|order| order.fract() != 0.0) {
            return Err(self.refusal(ErrorCode::InvalidValue, "this order is not whole; write an integer".to_owned()));
        }
        Ok(order.map(|order| order as i64))
    }

    pub fn shape(&self) -> Result<Option<Shape>, Error> {
        let Some(name) = self.filled_cell(ColumnRole::Shape) else { return Ok(None) };
        Shape::deserialize(StrDeserializer::<value::Error>::new(&name.to_lowercase())).map(Some).map_err(|_| {
            let detail = format!("{} is no shape; write box, rounded, ellipse or diamond", quoted(name));
            self.refusal(ErrorCode::InvalidValue, detail)
        })
    }
}

/// Text that is pasted from the web brings spaces of no width with it.
fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || letter == '\u{200b}' || letter == '\u{feff}'
}
