//! What a workbook's sheets share: their names, their texts, and the formats of their numbers.

use std::rc::Rc;

use foldhash::HashMap;

use super::dates::Epoch;
use super::format_code;
use super::package::Package;
use super::strings;
use crate::formats::reading::xml::XmlReader;
use crate::support::error::Error;

pub const MAIN_PART: &str = "xl/workbook.xml";
const RELATIONSHIPS: &str = "xl/_rels/workbook.xml.rels";

#[derive(Default)]
pub struct Workbook {
    /// In the order of their tabs. Charts are left out.
    pub sheets: Vec<SheetEntry>,
    pub strings: Vec<Rc<str>>,
    /// For each style of cells, the code of its number format.
    pub format_codes: Vec<Rc<str>>,
    pub epoch: Epoch,
}

pub struct SheetEntry {
    pub name: String,
    /// The name of its file in the archive.
    pub part: Rc<str>,
    pub is_hidden: bool,
}

/// The names of a workbook's other files in the archive.
#[derive(Default)]
struct PartNames {
    /// By the ids that the list of sheets has for them.
    sheets: HashMap<String, Rc<str>>,
    strings: Option<String>,
    styles: Option<String>,
}

impl Workbook {
    pub fn read(package: &mut Package) -> Result<Self, Error> {
        let parts = package.read_xml(RELATIONSHIPS, read_parts)?;
        let mut workbook = package.read_xml(MAIN_PART, |xml| read_sheet_list(xml, &parts))?;
        if let Some(part) = &parts.strings {
            workbook.strings = package.read_xml(part, strings::read_shared)?;
        }
        if let Some(part) = &parts.styles {
            workbook.format_codes = package.read_xml(part, read_format_codes)?;
        }
        Ok(workbook)
    }
}

fn read_parts(xml: &mut XmlReader) -> Result<PartNames, Error> {
    let root = xml.root()?;
    let mut parts = PartNames::default();
    while let Some(relationship) = xml.next_child(&root)? {
        let target = relationship.attribute("Target").unwrap_or_default();
        let part = match target.strip_prefix('/') {
            Some(from_the_top) => from_the_top.to_owned(),
            None => format!("xl/{target}"),
        };
        match relationship.attribute("Type").unwrap_or_default().rsplit('/').next() {
            Some("worksheet") => {
                parts.sheets.insert(relationship.attribute("Id").unwrap_or_default().to_owned(), part.into());
            }
            Some("sharedStrings") => parts.strings = Some(part),
            Some("styles") => parts.styles = Some(part),
            _ => {}
        }
    }
    Ok(parts)
}

fn read_sheet_list(xml: &mut XmlReader, parts: &PartNames) -> Result<Workbook, Error> {
    let mut workbook = Workbook::default();
    while let Some(element) = xml.next_element()? {
        if element.name == "workbookPr" && matches!(element.attribute("date1904"), Some("1" | "true")) {
            workbook.epoch = Epoch::Of1904;
        }
        if element.name == "sheet"
            && let Some(id) = element.attributes.iter().find(|attribute| attribute.name.ends_with(":id"))
            && let Some(part) = parts.sheets.get(&*id.value)
        {
            workbook.sheets.push(SheetEntry {
                name: strings::unescape(element.attribute("name").unwrap_or_default()),
                part: part.clone(),
                is_hidden: element.attribute("state").is_some_and(|state| state != "visible"),
            });
        }
    }
    Ok(workbook)
}

fn read_format_codes(xml: &mut XmlReader) -> Result<Vec<Rc<str>>, Error> {
    let root = xml.root()?;
    let mut codes_by_id: HashMap<u32, Rc<str>> = HashMap::default();
    let mut codes = Vec::new();
    while let Some(list) = xml.next_child(&root)? {
        while let Some(item) = xml.next_child(&list)? {
            let id = item.attribute("numFmtId").and_then(|id| id.parse().ok()).unwrap_or(0);
            match list.name {
                "numFmts" => {
                    codes_by_id.insert(id, item.attribute("formatCode").unwrap_or_default().into());
                }
                "cellXfs" => {
                    let code = codes_by_id.entry(id).or_insert_with(|| format_code::built_in(id).into());
                    codes.push(code.clone());
                }
                _ => {}
            }
        }
    }
    Ok(codes)
}
