//! Finds a table's header among the first lines of a text.

use super::columns::ColumnRoles;
use super::header::{Header, reader};
use super::mapping::Mapping;
use crate::formats::reading::scanner::located;
use crate::support::error::{Error, ErrorCode, quoted};

/// The header must be within this many lines of the first that is not blank.
const MOST_TITLE_LINES: usize = 50;
/// In bytes. A longer line is some other format without line breaks.
const LONGEST_HEADER: usize = 100_000;
/// More would drown the remedy in an error.
const MOST_NAMES_SHOWN: usize = 30;
const USUAL_COLUMNS: &str = "`source,target`, `id,parent` or `id,x,y`";

/// Each of the first lines, split at each delimiter that it has. No column has a meaning yet.
pub struct HeaderCandidates<'a> {
    pub text: &'a str,
    lines: Vec<Header>,
}

impl<'a> HeaderCandidates<'a> {
    pub fn new(text: &'a str, delimiters: &[u8]) -> Self {
        let mut lines = Vec::new();
        let body = text.trim_start_matches('\n');
        let mut start = text.len() - body.len();
        for line in body.split_inclusive('\n').take(MOST_TITLE_LINES) {
            for &delimiter in delimiters {
                if line.len() <= LONGEST_HEADER
                    && let Some(Ok(record)) = reader(line, delimiter).records().next()
                    && record.len() > 1
                {
                    let names = record.iter().map(|name| name.trim().to_owned()).collect();
                    let columns = ColumnRoles::unknown(record.len());
                    lines.push(Header { start, delimiter, names, columns, is_guessed: false });
                }
            }
            start += line.len();
        }
        Self { text, lines }
    }

    /// The first line whose names say what the rows are: by the usual names if any line has them, else by their words.
    pub fn by_names(&self, mapping: &Mapping) -> Option<Header> {
        let named: Vec<Header> = self.lines.iter().filter_map(|line| line.with_usual_names(mapping)).collect();
        match named.iter().find(|header| header.columns.suffice()) {
            Some(header) if mapping.is_empty() && header.columns.lack_the_ids(&header.names) => {
                Some(header.with_words_in_names())
            }
            Some(header) => Some(header.clone()),
            None => named.iter().map(Header::with_words_in_names).find(|header| header.columns.suffice()),
        }
    }

    /// The line that stands where a header would, whatever its names: the first of the widest block of like lines.
    pub fn by_position(&self) -> Option<&Header> {
        let mut widest: Option<&Header> = None;
        for line in &self.lines {
            let is_repeated = self.lines.iter().any(|other| other.start != line.start && other.has_the_shape_of(line));
            if is_repeated && widest.is_none_or(|widest| line.filled_cells() > widest.filled_cells()) {
                widest = Some(line);
            }
        }
        let widest = widest?;
        // A header may leave a column unnamed, as data frames do their index. A title fills few cells.
        self.lines.iter().find(|line| {
            let only_lacks_the_first = line.names[1..].iter().all(|name| !name.is_empty());
            line.has_the_shape_of(widest) && (only_lacks_the_first || 2 * line.filled_cells() > widest.filled_cells())
        })
    }

    pub fn has_even_rows(&self) -> bool {
        self.by_position().is_some_and(|header| header.heads_even_rows(self.text))
    }

    /// Whether the words from which the columns were guessed stand below the line that looks like the header.
    pub fn is_guess_in_a_row(&self, header: &Header) -> bool {
        header.is_guessed && self.by_position().is_some_and(|first| first.start < header.start)
    }

    /// Why no header was understood.
    pub fn refusal(&self, mapping: &Mapping) -> Error {
        let Some(header) = self.by_position() else {
            let detail = format!("no header was found; begin with the columns {USUAL_COLUMNS}");
            return located(Error::new(ErrorCode::Syntax, detail), self.text, 0);
        };
        let names: Vec<String> = header.names.iter().take(MOST_NAMES_SHOWN).map(|name| quoted(name)).collect();
        let names = names.join(", ");
        let detail = if mapping.is_empty() && header.looks_like_data(self.text) {
            format!(
                "the table seems to have no header, as it begins with the data {names}; add a line above that names \
                the columns, such as {USUAL_COLUMNS}. If this is no table, pass `from`"
            )
        } else {
            let cause = if header.with_usual_names(mapping).is_some() {
                "it is not known what they mean"
            } else {
                "`columns` names one that is not among them"
            };
            format!(
                "the table's columns are {names}, and {cause}; say which are {USUAL_COLUMNS} by passing `columns`, \
                such as {}, or name the `levels`, joined by `+`. If this is no table, pass `from`",
                quoted(&example_of_columns(header))
            )
        };
        located(Error::new(ErrorCode::Syntax, detail), self.text, header.start)
    }
}

fn example_of_columns(header: &Header) -> String {
    let filled: Vec<&String> = header.names.iter().filter(|name| !name.is_empty()).collect();
    match filled[..] {
        [first, second, ..] => format!("source:{first},target:{second}"),
        _ => "source:From,target:To".to_owned(),
    }
}
