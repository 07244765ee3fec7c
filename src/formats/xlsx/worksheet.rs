//! The cells of one sheet.

use std::rc::Rc;

use super::workbook::Workbook;
use super::{shown_number, strings};
use crate::formats::reading::notes::{Note, Notes};
use crate::formats::reading::xml::{XmlElement, XmlReader};
use crate::formats::table::{Sheet, SheetCell};
use crate::support::error::{Error, ErrorCode, quoted};

/// Excel's own limits.
const MOST_ROWS: usize = 1 << 20;
const MOST_COLUMNS: usize = 1 << 14;

/// Both count from 0.
#[derive(Clone, Copy)]
struct Address {
    row: usize,
    column: usize,
}

/// Only the first cell of a merged range has its value.
struct MergedRange {
    first: Address,
    last: Address,
}

struct MergedCell {
    cell: SheetCell,
    last_row: usize,
}

pub fn read(xml: &mut XmlReader, workbook: &Workbook, notes: &mut Notes) -> Result<Sheet, Error> {
    let root = xml.root()?;
    let mut sheet = Sheet::default();
    let mut merged = Vec::new();
    while let Some(list) = xml.next_child(&root)? {
        match list.name {
            "sheetData" => read_rows(xml, &list, workbook, &mut sheet, notes)?,
            "mergeCells" => {
                while let Some(range) = xml.next_child(&list)? {
                    if let Some((first, last)) = range.attribute("ref").and_then(|range| range.split_once(':')) {
                        merged.push(MergedRange { first: Address::parse(first)?, last: Address::parse(last)? });
                    }
                }
            }
            _ => {}
        }
    }
    fill_merged_rows(&mut sheet, &merged)?;
    Ok(sheet)
}

/// A row or a cell that does not say where it is follows the one before.
fn read_rows(
    xml: &mut XmlReader,
    data: &XmlElement,
    workbook: &Workbook,
    sheet: &mut Sheet,
    notes: &mut Notes,
) -> Result<(), Error> {
    let mut next_row = 0;
    while let Some(row) = xml.next_child(data)? {
        let mut address = match row.attribute("r") {
            Some(number) => Address::parse(&format!("A{number}"))?,
            None => Address { row: next_row, column: 0 },
        };
        next_row = address.row + 1;
        while let Some(element) = xml.next_child(&row)? {
            if let Some(reference) = element.attribute("r") {
                address = Address::parse(reference)?;
            }
            if let Some(cell) = read_cell(xml, &element, address, workbook, notes)? {
                sheet.push(cell)?;
            }
            address.column += 1;
        }
    }
    Ok(())
}

/// `None` if it is empty.
fn read_cell(
    xml: &mut XmlReader,
    cell: &XmlElement,
    Address { row, column }: Address,
    workbook: &Workbook,
    notes: &mut Notes,
) -> Result<Option<SheetCell>, Error> {
    let mut value = String::new();
    let mut has_formula = false;
    while let Some(child) = xml.next_child(cell)? {
        match child.name {
            "v" => value = strings::unescape(&xml.text_of(&child)?),
            "is" => value = strings::read_item(xml, &child)?,
            "f" => has_formula = true,
            _ => {}
        }
    }
    let kind = cell.attribute("t").unwrap_or("n");
    if value.is_empty() {
        // A result that is an empty text is saved as such.
        if has_formula && kind != "str" {
            notes.add(Note::UnsavedResults, cell.attribute("r").unwrap_or("a cell"));
        }
        return Ok(None);
    }

    let mut number = None;
    let shown: Rc<str> = match kind {
        "s" => {
            let text = value.trim().parse().ok().and_then(|index: usize| workbook.strings.get(index));
            text.ok_or_else(|| Error::new(ErrorCode::Syntax, "a cell's text is missing"))?.clone()
        }
        "b" => if matches!(value.trim(), "1" | "true") { "TRUE" } else { "FALSE" }.into(),
        "d" => value.trim_end_matches("T00:00:00").into(),
        "n" => match value.trim().parse::<f64>() {
            Ok(exact) if exact.is_finite() => {
                let style: usize = cell.attribute("s").and_then(|style| style.parse().ok()).unwrap_or(0);
                let code = workbook.format_codes.get(style).map_or("", |code| code);
                number = Some(exact);
                shown_number::show(exact, code, workbook.epoch).into()
            }
            _ => value.into(),
        },
        _ => value.into(),
    };
    Ok(if shown.is_empty() { None } else { Some(SheetCell { row, column, shown, number }) })
}

/// A department that is merged down beside its teams belongs to each of their rows. A range is not filled sideways: a
/// title would become a header, and a unit that spans several levels a chain of units.
fn fill_merged_rows(sheet: &mut Sheet, merged: &[MergedRange]) -> Result<(), Error> {
    let cells = sheet.sorted_cells();
    let mut used_rows: Vec<usize> = cells.iter().map(|cell| cell.row).collect();
    used_rows.dedup();
    let mut originals = Vec::new();
    for MergedRange { first, last } in merged {
        if let Ok(place) = cells.binary_search_by_key(&(first.row, first.column), |cell| (cell.row, cell.column)) {
            originals.push(MergedCell { cell: cells[place].clone(), last_row: last.row });
        }
    }
    for MergedCell { cell: original, last_row } in originals {
        let below = &used_rows[used_rows.partition_point(|&row| row <= original.row)..];
        for &row in below.iter().take_while(|&&row| row <= last_row) {
            sheet.push(SheetCell { row, ..original.clone() })?;
        }
    }
    Ok(())
}

impl Address {
    /// Such as `B12`.
    fn parse(reference: &str) -> Result<Self, Error> {
        let digits = reference.trim_start_matches(|letter: char| letter.is_ascii_uppercase());
        let mut column: usize = 0;
        for letter in reference[..reference.len() - digits.len()].bytes() {
            column = column.saturating_mul(26).saturating_add(usize::from(letter - b'A') + 1);
        }
        let row = digits.parse().unwrap_or(0);
        if !(1..=MOST_ROWS).contains(&row) || !(1..=MOST_COLUMNS).contains(&column) {
            return Err(Error::new(ErrorCode::Syntax, format!("{} is no cell of a sheet", quoted(reference))));
        }
        Ok(Self { row: row - 1, column: column - 1 })
    }
}
