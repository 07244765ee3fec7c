//! Excel's workbooks, as ECMA-376 defines them: a zip archive of XML files. One sheet is read, as a table.

mod dates;
mod format_code;
mod package;
mod shown_number;
mod strings;
mod workbook;
mod worksheet;

use package::Package;
use workbook::{SheetEntry, Workbook};

use super::reading::document::{Content, Document};
use super::reading::notes::Notes;
use super::reading::places::name_the_row;
use super::table::{self, Mapping};
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode, quoted};

/// The table may follow a cover, instructions and lists of choices, but not this many.
const MOST_SHEETS_TRIED: usize = 20;
/// More would drown the remedy in a message.
const MOST_SHEETS_NAMED: usize = 8;

/// A zip archive has the names of its files in plain.
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") && memchr::memmem::find(bytes, workbook::MAIN_PART.as_bytes()).is_some()
}

/// Reads the first sheet that has a table which is understood. All that is unpacked may take `most_bytes`.
pub fn read(bytes: &[u8], columns: Option<&str>, most_bytes: usize, content: Content) -> Result<Document, Error> {
    let mapping = Mapping::parse(columns.unwrap_or_default())?;
    let mut package = Package::open(bytes, most_bytes)?;
    let workbook = Workbook::read(&mut package)?;
    let wanted_key = mapping.sheet.as_deref().map(table::key);
    let is_wanted = |entry: &&SheetEntry| match &wanted_key {
        Some(wanted) => table::key(&entry.name) == *wanted,
        None => !entry.is_hidden,
    };

    let mut first_refusal = None;
    for entry in workbook.sheets.iter().filter(is_wanted).take(MOST_SHEETS_TRIED) {
        let mut notes = Notes::default();
        let mut sheet = package.read_xml(&entry.part, |xml| worksheet::read(xml, &workbook, &mut notes))?;
        if sheet.sorted_cells().is_empty() {
            continue;
        }
        match table::read_sheet(&mut sheet, &mapping, content) {
            Ok(mut document) => {
                document.places.sheet = Some(entry.name.clone());
                document.warnings.extend(notes.into_warnings());
                if mapping.sheet.is_none() {
                    document.warnings.splice(..0, other_sheets_warning(&workbook, entry));
                }
                return Ok(document);
            }
            Err(error) if error.code == ErrorCode::Syntax => {
                first_refusal.get_or_insert(name_the_row(error, &entry.name));
            }
            Err(error) => return Err(name_the_row(error, &entry.name)),
        }
    }
    Err(first_refusal.unwrap_or_else(|| no_sheet(&workbook, &mapping)))
}

fn other_sheets_warning(workbook: &Workbook, chosen: &SheetEntry) -> Option<Warning> {
    let others: Vec<&SheetEntry> =
        workbook.sheets.iter().filter(|entry| !entry.is_hidden && entry.name != chosen.name).collect();
    if others.is_empty() {
        return None;
    }
    let message = format!(
        "only the sheet {} was read, and not {}; to draw another, pass `columns=sheet:NAME`",
        quoted(&chosen.name),
        list_of_names(&others)
    );
    Some(Warning::new(WarningCode::InputSkipped, message))
}

fn no_sheet(workbook: &Workbook, mapping: &Mapping) -> Error {
    let names = list_of_names(&workbook.sheets.iter().collect::<Vec<_>>());
    let detail = match &mapping.sheet {
        Some(wanted) => format!("no sheet called {} has any cells; name one of {names}", quoted(wanted)),
        None => "no sheet of the workbook shows any cells; fill one with a header and rows".to_owned(),
    };
    Error::new(ErrorCode::InvalidValue, detail)
}

fn list_of_names(sheets: &[&SheetEntry]) -> String {
    let mut names: Vec<String> = sheets.iter().take(MOST_SHEETS_NAMED).map(|entry| quoted(&entry.name)).collect();
    if sheets.len() > MOST_SHEETS_NAMED {
        names.push("and more".to_owned());
    }
    names.join(", ")
}
