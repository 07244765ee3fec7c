//! Finds a table's header, and with it the delimiter and what the rows are.

use csv::ReaderBuilder;

use super::columns::{Columns, Mapping};
use crate::input::scanner::located;
use crate::model::error::{Error, ErrorCode, quoted};
use crate::model::warning::{Warning, WarningCode};

/// The header must be within this many lines of the first that is not blank.
const MOST_TITLE_LINES: usize = 50;
const LONGEST_HEADER: usize = 100_000;
const MOST_NAMES_SHOWN: usize = 30;

pub struct Header {
    /// Where its line begins.
    pub start: usize,
    pub delimiter: u8,
    /// As written.
    pub names: Vec<String>,
    pub columns: Columns,
    /// Some columns were known only by a word in their names.
    is_guessed: bool,
}

pub fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes())
}

/// Each of the first lines, split at each delimiter that it has.
fn candidates(text: &str) -> impl Iterator<Item = Header> {
    let starts =
        text.split_inclusive('\n').scan(0, |start, line| Some((std::mem::replace(start, *start + line.len()), line)));
    let lines = starts.skip_while(|(_, line)| *line == "\n").take(MOST_TITLE_LINES);
    let lines = lines.filter(|(_, line)| line.len() <= LONGEST_HEADER);
    lines.flat_map(|line| b",;\t|".map(|delimiter| (line, delimiter))).filter_map(|((start, line), delimiter)| {
        let record = reader(line, delimiter).into_records().next()?.ok().filter(|record| record.len() > 1)?;
        let names = record.iter().map(|name| name.trim().to_owned()).collect();
        Some(Header { start, delimiter, names, columns: Columns(Vec::new()), is_guessed: false })
    })
}

impl Header {
    pub fn find(text: &str, mapping: &Mapping) -> Option<Self> {
        let named = || {
            candidates(text).filter_map(|line| Some(Self { columns: Columns::by_names(&line.names, mapping)?, ..line }))
        };
        let guessed = |header: Self| {
            let columns = header.columns.clone().by_words(&header.names);
            Self { is_guessed: columns.0 != header.columns.0, columns, ..header }
        };
        match named().find(|header| header.columns.suffice()) {
            Some(header) if mapping.0.is_empty() && header.columns.lack_the_ids(&header.names) => Some(guessed(header)),
            Some(header) => Some(header),
            None => named().map(guessed).find(|header| header.columns.suffice()),
        }
    }

    /// The line that looks most like a header, whatever its names: the first of two that have the most cells.
    pub fn unknown(text: &str) -> Option<Self> {
        let mut lines: Vec<Self> = candidates(text).collect();
        let filled = |line: &Self| line.names.iter().filter(|name| !name.is_empty()).count();
        let has_rows = |line: &Self| {
            let is_row = |row: &Self| row.start > line.start && row.delimiter == line.delimiter;
            lines.iter().any(|row| is_row(row) && row.names.len() == line.names.len())
        };
        let best =
            (0..lines.len()).rev().filter(|&line| has_rows(&lines[line])).max_by_key(|&line| filled(&lines[line]))?;
        Some(lines.swap_remove(best))
    }

    /// Why `find` found none.
    pub fn refusal(text: &str, mapping: &Mapping) -> Error {
        let usual = "`source,target`, `id,parent` or `id,x,y`";
        let Some(header) = Self::unknown(text) else {
            let detail = format!("no header was found; begin with the columns {usual}");
            return located(Error::new(ErrorCode::Syntax, detail), text, 0);
        };
        let names: Vec<String> = header.names.iter().take(MOST_NAMES_SHOWN).map(|name| quoted(name)).collect();
        let cause = if Columns::by_names(&header.names, mapping).is_some() {
            "it is not known what they mean"
        } else {
            "`columns` names one that is not among them"
        };
        let example = quoted(&format!("source:{},target:{}", header.names[0], header.names[1]));
        let detail = format!(
            "the table's columns are {}, and {cause}; say which are {usual} by passing `columns`, such as {example}. \
            If this is no table, pass `from`",
            names.join(", ")
        );
        located(Error::new(ErrorCode::Syntax, detail), text, header.start)
    }

    pub fn guess_warning(&self) -> Option<Warning> {
        let known = self.names.iter().zip(&self.columns.0);
        let pairs: Vec<String> = known
            .filter_map(|(name, column)| Some(format!("{} as `{}`", quoted(name), column.as_ref()?.name())))
            .collect();
        let message = format!("the columns were read by their names: {}; pass `columns` to choose", pairs.join(", "));
        self.is_guessed.then(|| Warning::new(WarningCode::InputGuessed, message))
    }
}
