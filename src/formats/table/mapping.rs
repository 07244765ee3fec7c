//! The caller's word on what the columns mean.

use super::names::key;
use super::role::ColumnRole;
use crate::support::error::{Error, ErrorCode, quoted};

/// No chart has more levels, and no label more lines. It bounds the search for their columns.
pub const MOST_LISTED_COLUMNS: usize = 32;

/// The caller's `columns`, such as `id:Staff No,parent:Boss`.
#[derive(Default)]
pub struct Mapping {
    pub columns: Vec<MappedColumn>,
    /// A list of columns, as in `Division+Department+Team`.
    pub levels: Option<String>,
    /// The name of a workbook's sheet.
    pub sheet: Option<String>,
}

pub struct MappedColumn {
    pub role: ColumnRole,
    /// For the label, it may be a list.
    pub name: String,
}

impl Mapping {
    pub fn parse(text: &str) -> Result<Self, Error> {
        let mut mapping = Self::default();
        for part in text.split(',').filter(|part| !part.trim().is_empty()) {
            let (meaning, name) = part.split_once([':', '=']).ok_or_else(|| refusal(part))?;
            let name = name.trim().to_owned();
            match key(meaning).as_str() {
                "levels" => mapping.levels = Some(name),
                "sheet" => mapping.sheet = Some(name),
                meaning => {
                    let role = ColumnRole::all().find(|role| role.name().eq_ignore_ascii_case(meaning));
                    mapping.columns.push(MappedColumn { role: role.ok_or_else(|| refusal(part))?, name });
                }
            }
        }
        Ok(mapping)
    }

    /// Whether it names no column.
    pub fn is_empty(&self) -> bool {
        self.columns.is_empty() && self.levels.is_none()
    }

    pub fn has(&self, wanted: ColumnRole) -> bool {
        self.columns.iter().any(|column| column.role == wanted)
    }
}

fn refusal(part: &str) -> Error {
    let meanings: Vec<&str> = ColumnRole::all().map(ColumnRole::name).collect();
    let detail = format!(
        "{} in `columns` is not like `id:Staff No`; write one of {}, levels, a colon, and the column's name",
        quoted(part),
        meanings.join(", ")
    );
    Error::new(ErrorCode::InvalidValue, detail)
}

/// The places of the columns in a list such as `Name+Title`, given the header's `names` and their `keys`.
pub fn places_in_list(list: &str, names: &[String], keys: &[String]) -> Option<Vec<usize>> {
    // A column's own name may have a plus in it.
    if let Some(place) = names.iter().position(|name| name == list) {
        return Some(vec![place]);
    }
    places_of_parts(list, keys).or_else(|| {
        let whole = key(list);
        keys.iter().position(|key| *key == whole).map(|place| vec![place])
    })
}

/// In a URL a plus stands for a space, so a part may be several names run together. The longest that fits is taken.
fn places_of_parts(list: &str, keys: &[String]) -> Option<Vec<usize>> {
    let mut places = Vec::new();
    for part in list.split('+').map(key) {
        let mut rest = part.as_str();
        while !rest.is_empty() {
            let mut longest = None;
            let mut length = 0;
            for (place, key) in keys.iter().enumerate() {
                if key.len() > length && rest.starts_with(key) {
                    longest = Some(place);
                    length = key.len();
                }
            }
            let place = longest?;
            if places.len() == MOST_LISTED_COLUMNS || places.contains(&place) {
                return None;
            }
            places.push(place);
            rest = &rest[length..];
        }
    }
    if places.is_empty() { None } else { Some(places) }
}
