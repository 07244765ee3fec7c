//! A line that heads a table, or may: its place, its delimiter, its names and what they mean.

use csv::{ReaderBuilder, StringRecord};

use super::columns::ColumnRoles;
use super::mapping::Mapping;
use super::numbers;
use super::role::ColumnRole;
use crate::formats::reading::lines;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::quoted;

/// So many rows show whether a line heads them.
const SAMPLE_ROWS: usize = 50;
/// So many of its names are looked for in those rows.
const SAMPLE_NAMES: usize = 30;

#[derive(Clone)]
pub struct Header {
    /// Where its line begins.
    pub start: usize,
    pub delimiter: u8,
    /// As written.
    pub names: Vec<String>,
    pub columns: ColumnRoles,
    /// Some columns were known only by a word in their names, or by their values.
    pub is_guessed: bool,
}

pub fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes())
}

impl Header {
    /// `None` if `mapping` names a column that is not there.
    pub fn with_usual_names(&self, mapping: &Mapping) -> Option<Self> {
        Some(Self { columns: ColumnRoles::by_names(&self.names, mapping)?, ..self.clone() })
    }

    pub fn with_words_in_names(&self) -> Self {
        let columns = self.columns.clone().by_words(&self.names);
        Self { is_guessed: columns.roles != self.columns.roles, columns, ..self.clone() }
    }

    pub fn has_the_shape_of(&self, other: &Self) -> bool {
        self.delimiter == other.delimiter && self.names.len() == other.names.len()
    }

    /// The name of the column that has this role, or nothing.
    pub fn name_of(&self, role: ColumnRole) -> &str {
        self.columns.place(role).map_or("", |place| &self.names[place])
    }

    pub fn filled_cells(&self) -> usize {
        self.names.iter().filter(|name| !name.is_empty()).count()
    }

    /// Whether a row is empty, or repeats this header.
    pub fn is_filler(&self, row: &StringRecord) -> bool {
        row.iter().all(|cell| cell.trim().is_empty()) || row.iter().map(str::trim).eq(&self.names)
    }

    /// The rows below it, with no check of their cells.
    pub fn rows(&self, text: &str) -> impl Iterator<Item = StringRecord> {
        let records = reader(&text[self.start..], self.delimiter).into_records().map_while(Result::ok);
        records.filter(|row| !self.is_filler(row))
    }

    /// Whether most lines below have its number of cells. Prose and code have commas too, but not so evenly.
    pub fn heads_even_rows(&self, text: &str) -> bool {
        let lengths: Vec<usize> = self.rows(text).take(SAMPLE_ROWS).map(|row| row.len()).collect();
        let even_rows = lengths.iter().filter(|&&length| length == self.names.len()).count();
        // Statements that end in a semicolon have an empty second cell.
        self.filled_cells() > 1 && 2 * even_rows > lengths.len()
    }

    /// Whether the next line has its delimiter, or there is none.
    pub fn is_followed_by_a_row(&self, text: &str) -> bool {
        lines::all(&text[self.start..]).nth(1).is_none_or(|line| line.text.contains(char::from(self.delimiter)))
    }

    /// Names are no numbers, unless they are years, and they do not recur in the rows.
    pub fn looks_like_data(&self, text: &str) -> bool {
        let is_year = |name: &str| name.parse::<u16>().is_ok_and(|year| (1900..2100).contains(&year));
        if self.names.iter().any(|name| numbers::is_number(name) && !is_year(name)) {
            return true;
        }
        let first_names = &self.names[..self.names.len().min(SAMPLE_NAMES)];
        let is_a_name = |cell: &str| !cell.is_empty() && first_names.iter().any(|name| name == cell);
        self.rows(text).take(SAMPLE_ROWS).any(|row| row.iter().map(str::trim).any(is_a_name))
    }

    pub fn guess_warning(&self) -> Option<Warning> {
        if !self.is_guessed {
            return None;
        }
        let mut meanings = Vec::new();
        if self.columns.has_levels() {
            let names: Vec<String> = self.columns.levels.iter().map(|&place| quoted(&self.names[place])).collect();
            meanings.push(format!("{} as `levels`", names.join(" + ")));
        }
        for (name, role) in self.names.iter().zip(&self.columns.roles) {
            if let Some(role) = role
                && (*role != ColumnRole::Label || self.columns.label_lines.is_empty())
            {
                meanings.push(format!("{} as `{}`", quoted(name), role.name()));
            }
        }
        let message = format!("the columns were guessed: {}; pass `columns` to choose", meanings.join(", "));
        Some(Warning::new(WarningCode::InputGuessed, message))
    }
}
