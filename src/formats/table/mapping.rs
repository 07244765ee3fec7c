//! The caller's word on what the columns mean.

use super::names::key;
use super::role::ColumnRole;
use crate::support::error::{Error, ErrorCode, quoted};

/// The caller's `columns`, such as `id:Staff No,parent:Boss`.
#[derive(Default)]
pub struct Mapping {
    pub columns: Vec<MappedColumn>,
}

pub struct MappedColumn {
    pub role: ColumnRole,
    pub name: String,
}

impl Mapping {
    pub fn parse(text: &str) -> Result<Self, Error> {
        let mut mapping = Self::default();
        for part in text.split(',').filter(|part| !part.trim().is_empty()) {
            if let Some((meaning, name)) = part.split_once([':', '='])
                && let Some(role) = ColumnRole::ALL.into_iter().find(|role| role.name() == key(meaning))
            {
                mapping.columns.push(MappedColumn { role, name: name.trim().to_owned() });
                continue;
            }
            let meanings = ColumnRole::ALL.map(ColumnRole::name).join(", ");
            let detail = format!(
                "{} in `columns` is not like `id:Staff No`; write one of {meanings}, a colon, and the column's name",
                quoted(part)
            );
            return Err(Error::new(ErrorCode::InvalidValue, detail));
        }
        Ok(mapping)
    }

    pub fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    pub fn has(&self, wanted: ColumnRole) -> bool {
        self.columns.iter().any(|column| column.role == wanted)
    }
}
