//! A table's rows, and their cells as text, numbers and shapes.

use csv::StringRecord;
use serde::Deserialize;
use serde::de::value::{self, StrDeserializer};

use super::columns::ColumnRole;
use super::header::{Header, reader};
use super::numbers;
use crate::formats::reading::degrees::GeoAxis;
use crate::formats::reading::placeholders::is_placeholder;
use crate::formats::reading::scanner::located;
use crate::geometry::shape::Shape;
use crate::model::id::Id;
use crate::model::request::Edge;
use crate::support::error::{Error, ErrorCode, quoted};

const NUMERIC: [ColumnRole; 7] = [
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
}

pub struct CsvRow<'a> {
    table: &'a CsvTable<'a>,
    record: &'a StringRecord,
    /// Where it begins in the text.
    pub at: usize,
}

impl<'a> CsvTable<'a> {
    pub fn new(text: &'a str, header: Header) -> Result<Self, Error> {
        let table = Self { text, header, mark: None };
        let mut mark = None;
        if NUMERIC.iter().any(|&column| table.header.columns.place(column).is_some()) {
            table.for_each_row(|row| {
                for cell in NUMERIC.iter().filter_map(|&column| row.cell(column)) {
                    if mark.is_none() {
                        mark = numbers::telling_mark(&numbers::normalised(cell));
                    }
                }
                Ok(())
            })?;
        }
        Ok(Self { mark, ..table })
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
            let row = CsvRow { table: self, record: &record, at };
            let cells = || record.iter().map(str::trim);
            if cells().all(str::is_empty) || cells().eq(&self.header.names) {
                continue;
            }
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

    pub fn has(&self, column: ColumnRole) -> bool {
        self.table.header.columns.place(column).is_some()
    }

    /// The first that is not empty, in any column.
    pub fn first_cell(&self) -> Option<&str> {
        self.record.iter().map(str::trim).find(|cell| !cell.is_empty())
    }

    /// `None` if it is empty.
    pub fn cell(&self, column: ColumnRole) -> Option<&str> {
        let cell = self.record.get(self.table.header.columns.place(column)?)?;
        let trimmed =
            cell.trim_matches(|letter: char| letter.is_whitespace() || letter == '\u{200b}' || letter == '\u{feff}');
        // A quote counts only at the very start of a cell, but people put a space after the comma.
        let content = match trimmed.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')) {
            Some(unquoted) if cell.starts_with(' ') => unquoted,
            _ => trimmed,
        };
        if content.is_empty() { None } else { Some(content) }
    }

    pub fn text(&self, column: ColumnRole) -> Option<String> {
        self.cell(column).map(str::to_owned)
    }

    pub fn required(&self, column: ColumnRole) -> Result<Id, Error> {
        let name = self.table.header.columns.place(column).map_or("", |place| &self.table.header.names[place]);
        self.cell(column).map(Id::from).ok_or_else(|| {
            self.refusal(
                ErrorCode::InvalidValue,
                format!("this row has no {}; fill it in, or remove the row", quoted(name)),
            )
        })
    }

    pub fn number(&self, column: ColumnRole) -> Result<Option<f64>, Error> {
        let Some(cell) = self.cell(column).filter(|cell| !is_placeholder(cell)) else { return Ok(None) };
        let number = numbers::normalised(cell);
        // Only where commas are decimal marks do semicolons part the cells.
        let may_have_thousands = number.contains(',') || self.table.header.delimiter == b';' && number.contains('.');
        let usual = if may_have_thousands { None } else { Some('.') };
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

    /// Its `x` and `y`, or its degrees east and north.
    pub fn position(&self) -> Result<(Option<f64>, Option<f64>), Error> {
        if !self.table.header.columns.has_degrees() {
            return Ok((self.number(ColumnRole::X)?, self.number(ColumnRole::Y)?));
        }
        let east = self.degrees(ColumnRole::Longitude, GeoAxis::Longitude)?;
        let north = self.degrees(ColumnRole::Latitude, GeoAxis::Latitude)?;
        if east.is_some() != north.is_some() {
            let missing = if east.is_none() { ColumnRole::Longitude } else { ColumnRole::Latitude };
            let detail = format!("the row has no `{}`; write it in degrees, or remove the row", missing.name());
            return Err(self.refusal(ErrorCode::InvalidValue, detail));
        }
        Ok((east, north))
    }

    fn degrees(&self, column: ColumnRole, axis: GeoAxis) -> Result<Option<f64>, Error> {
        let Some(cell) = self.cell(column).filter(|cell| !is_placeholder(cell)) else { return Ok(None) };
        axis.parse(cell).map(Some).map_err(|detail| self.refusal(ErrorCode::InvalidValue, detail))
    }

    pub fn edge(&self, source: Id, target: Id) -> Result<Edge, Error> {
        let order = self.number(ColumnRole::Order)?;
        if order.is_some_and(|order| order.fract() != 0.0) {
            return Err(self.refusal(ErrorCode::InvalidValue, "this order is not whole; write an integer".to_owned()));
        }
        let is_link = self.cell(ColumnRole::Kind).is_some_and(|kind| kind.eq_ignore_ascii_case("link"));
        Ok(Edge { order: order.map(|order| order as i64), is_link, ..Edge::new(source, target) })
    }

    pub fn shape(&self) -> Result<Option<Shape>, Error> {
        let Some(name) = self.cell(ColumnRole::Shape).filter(|cell| !is_placeholder(cell)) else { return Ok(None) };
        Shape::deserialize(StrDeserializer::<value::Error>::new(&name.to_lowercase())).map(Some).map_err(|_| {
            let detail = format!("{} is no shape; write box, rounded, ellipse or diamond", quoted(name));
            self.refusal(ErrorCode::InvalidValue, detail)
        })
    }
}
