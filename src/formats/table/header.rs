//! A table's header: where it is, the delimiter, and what its names alone say of the columns.

use csv::{ReaderBuilder, StringRecord};

use super::columns::{ColumnRoles, Mapping};
use crate::formats::reading::lines;
use crate::formats::reading::scanner::located;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode, quoted};

/// The header must be within this many lines of the first that is not blank.
const MOST_TITLE_LINES: usize = 50;
/// In bytes. A longer line is some other format without line breaks.
const LONGEST_HEADER: usize = 100_000;
const MOST_NAMES_SHOWN: usize = 30;
const DELIMITERS: [u8; 4] = *b",;\t|";
const USUAL_COLUMNS: &str = "`source,target`, `id,parent` or `id,x,y`";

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

/// Each of the first lines, split at each delimiter that it has. No column has a meaning yet.
fn candidates(text: &str) -> Vec<Header> {
    let mut candidates = Vec::new();
    let body = text.trim_start_matches('\n');
    let mut start = text.len() - body.len();
    for line in body.split_inclusive('\n').take(MOST_TITLE_LINES) {
        for delimiter in DELIMITERS {
            if line.len() <= LONGEST_HEADER
                && let Some(Ok(record)) = reader(line, delimiter).records().next()
                && record.len() > 1
            {
                let names = record.iter().map(|name| name.trim().to_owned()).collect();
                let columns = ColumnRoles { roles: vec![None; record.len()] };
                candidates.push(Header { start, delimiter, names, columns, is_guessed: false });
            }
        }
        start += line.len();
    }
    candidates
}

impl Header {
    /// The first line whose names say what the rows are: by the usual names if any line has them, else by their words.
    pub fn by_names(text: &str, mapping: &Mapping) -> Option<Self> {
        let named: Vec<Self> = candidates(text).into_iter().filter_map(|line| line.with_usual_names(mapping)).collect();
        match named.iter().find(|header| header.columns.suffice()) {
            Some(header) if mapping.columns.is_empty() && header.columns.lack_the_ids(&header.names) => {
                Some(header.clone().with_words_in_names())
            }
            Some(header) => Some(header.clone()),
            None => named.into_iter().map(Self::with_words_in_names).find(|header| header.columns.suffice()),
        }
    }

    /// `None` if `mapping` names a column that is not there.
    pub fn with_usual_names(self, mapping: &Mapping) -> Option<Self> {
        Some(Self { columns: ColumnRoles::by_names(&self.names, mapping)?, ..self })
    }

    pub fn with_words_in_names(self) -> Self {
        let columns = self.columns.clone().by_words(&self.names);
        Self { is_guessed: columns.roles != self.columns.roles, columns, ..self }
    }

    /// The line that stands where a header would, whatever its names: the first of the widest block of like lines.
    pub fn by_position(text: &str) -> Option<Self> {
        let lines = candidates(text);
        let mut widest: Option<&Self> = None;
        for line in &lines {
            let is_repeated = lines.iter().any(|other| other.start != line.start && other.has_the_shape_of(line));
            if is_repeated && widest.is_none_or(|widest| line.filled_cells() > widest.filled_cells()) {
                widest = Some(line);
            }
        }
        let widest = widest?;
        // A header may leave a column unnamed, as data frames do their index. A title fills few cells.
        let is_header = |line: &&Self| {
            let only_lacks_the_first = line.names[1..].iter().all(|name| !name.is_empty());
            line.has_the_shape_of(widest) && (only_lacks_the_first || 2 * line.filled_cells() > widest.filled_cells())
        };
        lines.iter().find(is_header).cloned()
    }

    fn has_the_shape_of(&self, other: &Self) -> bool {
        self.delimiter == other.delimiter && self.names.len() == other.names.len()
    }

    fn filled_cells(&self) -> usize {
        self.names.iter().filter(|name| !name.is_empty()).count()
    }

    /// The rows below it that are not empty and do not repeat it, with no check of their cells.
    pub fn rows(&self, text: &str) -> impl Iterator<Item = StringRecord> {
        let records = reader(&text[self.start..], self.delimiter).into_records().map_while(Result::ok);
        records.filter(|row| {
            let cells = || row.iter().map(str::trim);
            !cells().all(str::is_empty) && !cells().eq(&self.names)
        })
    }

    /// Whether most lines below have its number of cells. Prose and code have commas too, but not so evenly.
    pub fn heads_even_rows(&self, text: &str) -> bool {
        let lengths: Vec<usize> = self.rows(text).take(MOST_TITLE_LINES).map(|row| row.len()).collect();
        let even_rows = lengths.iter().filter(|&&length| length == self.names.len()).count();
        // Statements that end in a semicolon have an empty second cell.
        self.filled_cells() > 1 && 2 * even_rows > lengths.len()
    }

    /// Whether the next line has its delimiter, or there is none.
    pub fn is_followed_by_a_row(&self, text: &str) -> bool {
        lines::all(&text[self.start..]).nth(1).is_none_or(|line| line.text.contains(char::from(self.delimiter)))
    }

    /// Names are no numbers, unless they are years, and they do not recur in the rows.
    fn looks_like_data(&self, text: &str) -> bool {
        let is_year = |name: &str| name.parse::<u16>().is_ok_and(|year| (1900..2100).contains(&year));
        let is_number = |name: &str| name.replace(',', ".").parse::<f64>().is_ok_and(f64::is_finite);
        if self.names.iter().any(|name| is_number(name) && !is_year(name)) {
            return true;
        }
        let first_names = &self.names[..self.names.len().min(MOST_NAMES_SHOWN)];
        let is_a_name = |cell: &str| !cell.is_empty() && first_names.iter().any(|name| name == cell);
        self.rows(text).take(MOST_TITLE_LINES).any(|row| row.iter().map(str::trim).any(is_a_name))
    }

    /// Why no header was understood.
    pub fn refusal(text: &str, mapping: &Mapping) -> Error {
        let Some(header) = Self::by_position(text) else {
            let detail = format!("no header was found; begin with the columns {USUAL_COLUMNS}");
            return located(Error::new(ErrorCode::Syntax, detail), text, 0);
        };
        let names: Vec<String> = header.names.iter().take(MOST_NAMES_SHOWN).map(|name| quoted(name)).collect();
        let names = names.join(", ");
        let detail = if mapping.columns.is_empty() && header.looks_like_data(text) {
            format!(
                "the table seems to have no header, as it begins with the data {names}; add a line above that names \
                the columns, such as {USUAL_COLUMNS}. If this is no table, pass `from`"
            )
        } else {
            let cause = if ColumnRoles::by_names(&header.names, mapping).is_some() {
                "it is not known what they mean"
            } else {
                "`columns` names one that is not among them"
            };
            let [source, target] = match header.names.iter().filter(|name| !name.is_empty()).collect::<Vec<_>>()[..] {
                [first, second, ..] => [first.as_str(), second.as_str()],
                _ => ["From", "To"],
            };
            let example = quoted(&format!("source:{source},target:{target}"));
            format!(
                "the table's columns are {names}, and {cause}; say which are {USUAL_COLUMNS} by passing `columns`, \
                such as {example}. If this is no table, pass `from`"
            )
        };
        located(Error::new(ErrorCode::Syntax, detail), text, header.start)
    }

    pub fn guess_warning(&self) -> Option<Warning> {
        if !self.is_guessed {
            return None;
        }
        let mut meanings = Vec::new();
        for (name, column) in self.names.iter().zip(&self.columns.roles) {
            if let Some(column) = column {
                meanings.push(format!("{} as `{}`", quoted(name), column.name()));
            }
        }
        let message = format!("the columns were guessed: {}; pass `columns` to choose", meanings.join(", "));
        Some(Warning::new(WarningCode::InputGuessed, message))
    }
}
