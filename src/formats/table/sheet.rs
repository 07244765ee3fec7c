//! A sheet of a workbook. It is read as the CSV text that has one line for each of its rows.

use std::rc::Rc;

use foldhash::HashMap;

use super::candidates::HeaderCandidates;
use super::header::Header;
use super::role::ColumnRole;
use super::rows::NUMERIC;
use crate::support::error::Error;
use crate::support::memory::{self, Use};
use crate::support::sort::SharedSort;
use crate::support::{check, limits};

const DELIMITER: u8 = b',';

/// A cell that is not empty. Its row and its column count from 0.
#[derive(Clone)]
pub struct SheetCell {
    pub row: usize,
    pub column: usize,
    /// As a spreadsheet program shows it.
    pub shown: Rc<str>,
    /// With all its digits. `None` for a text.
    pub number: Option<f64>,
}

#[derive(Default)]
pub struct Sheet {
    cells: Vec<SheetCell>,
    /// A workbook keeps a text once, however many cells show it.
    shown_bytes: usize,
}

impl Sheet {
    /// Of two cells in one place, the first counts.
    pub fn push(&mut self, cell: SheetCell) -> Result<(), Error> {
        /// What a cell takes besides its text, in the units of `Use::RepeatedText`.
        const BYTES_PER_CELL: usize = 8;
        self.shown_bytes += cell.shown.len() + BYTES_PER_CELL;
        check::count(self.shown_bytes, limits::REPEATED_TEXT, "bytes in the cells of a sheet", "")?;
        memory::claim(Use::RepeatedText, self.shown_bytes)?;
        self.cells.push(cell);
        Ok(())
    }

    /// By rows, and within a row by columns.
    pub fn sorted_cells(&mut self) -> &[SheetCell] {
        if !self.cells.is_sorted_by_key(|cell| (cell.row, cell.column)) {
            self.cells.shared_sort_by_key(|cell| (cell.row, cell.column));
        }
        self.cells.dedup_by_key(|cell| (cell.row, cell.column));
        &self.cells
    }

    /// Numbers are written as they are shown, but below `header` their columns' meanings may call for another form.
    pub(super) fn text(&mut self, header: Option<&Header>) -> Result<String, Error> {
        let cells = self.sorted_cells();
        // Empty columns are left out, so that a note far to the right costs nothing.
        let mut is_used = vec![false; cells.iter().map(|cell| cell.column + 1).max().unwrap_or(0)];
        for cell in cells {
            is_used[cell.column] = true;
        }
        let columns: Vec<usize> = (0..is_used.len()).filter(|&column| is_used[column]).collect();
        let rows = || cells.chunk_by(|first, second| first.row == second.row);
        let range = rows().count().saturating_mul(columns.len());
        check::count(range, limits::SHEET_CELLS, "cells in the used rows and columns of a sheet", "")?;
        memory::claim(Use::RepeatedText, range)?;

        let id_column = header
            .and_then(|header| header.columns.place(ColumnRole::Id))
            .and_then(|place| columns.get(place).copied());
        let shown_ids = shown_ids(cells, id_column);

        let mut text = String::new();
        let mut line = 0;
        for mut rest in rows() {
            text.extend(std::iter::repeat_n('\n', rest[0].row - line));
            line = rest[0].row;
            let header_above = header.filter(|header| text.len() > header.start);
            for (place, &column) in columns.iter().enumerate() {
                if place > 0 {
                    text.push(char::from(DELIMITER));
                }
                if let [cell, others @ ..] = rest
                    && cell.column == column
                {
                    match header_above {
                        Some(header) => {
                            write_cell(cell, header.columns.roles.get(place).copied().flatten(), &shown_ids, &mut text);
                        }
                        None => write_text(without_padding(cell), &mut text),
                    }
                    rest = others;
                }
            }
        }
        Ok(text)
    }
}

pub fn candidates(text: &str) -> HeaderCandidates<'_> {
    HeaderCandidates::new(text, &[DELIMITER])
}

/// How each number in the column of ids is shown, by the number's bits.
fn shown_ids(cells: &[SheetCell], id_column: Option<usize>) -> HashMap<u64, &str> {
    /// A longer one is no staff number, and must not be copied to each of its children.
    const LONGEST: usize = 32;
    let mut ids = HashMap::default();
    for cell in cells {
        if Some(cell.column) == id_column
            && cell.shown.len() <= LONGEST
            && let Some(number) = cell.number
        {
            ids.insert(number.to_bits(), &*cell.shown);
        }
    }
    ids
}

/// The column of ids may be told by the parents that are found in it, so 0042 and 42 must look alike until then.
fn without_padding(cell: &SheetCell) -> &str {
    let is_whole =
        cell.number.is_some_and(|number| number >= 1.0) && cell.shown.bytes().all(|byte| byte.is_ascii_digit());
    if is_whole { cell.shown.trim_start_matches('0') } else { &cell.shown }
}

fn write_cell(cell: &SheetCell, role: Option<ColumnRole>, shown_ids: &HashMap<u64, &str>, text: &mut String) {
    let (Some(number), Some(role)) = (cell.number, role) else { return write_text(&cell.shown, text) };
    if NUMERIC.contains(&role) || matches!(role, ColumnRole::Length | ColumnRole::Value) {
        // It must not be rounded, or have a currency's sign. With an exponent it is short whatever its size, and its
        // point cannot be taken for a mark of thousands.
        text.push_str(&format!("{number:e}"));
    } else if role == ColumnRole::Parent {
        // The parent 42 is the row 0042, if only one of the two columns has a format.
        write_text(shown_ids.get(&number.to_bits()).copied().unwrap_or(&cell.shown), text);
    } else {
        write_text(&cell.shown, text);
    }
}

/// A line break within a cell becomes a carriage return, so that the row stays one line.
fn write_text(cell: &str, text: &mut String) {
    if cell.contains([char::from(DELIMITER), '"', '\n', '\r']) {
        text.push('"');
        text.push_str(&cell.replace('"', "\"\"").replace("\r\n", "\r").replace('\n', "\r"));
        text.push('"');
    } else {
        text.push_str(cell);
    }
}
