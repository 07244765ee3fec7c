//! Names a file whose format is not read, so that its user gets a remedy in place of a puzzling error or a blank picture.

mod json_object;
mod marks;
mod signatures;

use json_object::JsonObject;
use marks::Telltale;
use signatures::{SIGNATURES, Signature};

use super::reading::document::Document;
use super::reading::xml;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode};

/// The word `RIFF` and a length.
const RIFF_HEADER_BYTES: usize = 8;

/// Binary formats are told before the bytes are decoded.
pub fn of_bytes(bytes: &[u8]) -> Option<&'static Signature> {
    SIGNATURES.iter().find(|signature| match signature.mark {
        Telltale::Bytes(start) => bytes.starts_with(start),
        Telltale::Riff(kind) => bytes.get(RIFF_HEADER_BYTES..).is_some_and(|rest| rest.starts_with(kind)),
        Telltale::ZipWith(name) => {
            bytes.starts_with(b"PK\x03\x04") && memchr::memmem::find(bytes, name.as_bytes()).is_some()
        }
        _ => false,
    })
}

pub fn of_text(text: &str) -> Option<&'static Signature> {
    let root = xml::root_tag(text);
    let object = JsonObject::first_in(text);
    SIGNATURES.iter().find(|signature| match signature.mark {
        Telltale::XmlRoot(names) => {
            root.as_ref().is_some_and(|root| names.iter().any(|name| name.eq_ignore_ascii_case(root.name)))
        }
        Telltale::XmlNamespace(namespace) => root.as_ref().is_some_and(|root| root.tag.contains(namespace)),
        Telltale::JsonType(types) => object.as_ref().is_some_and(|object| types.contains(&object.kind.as_str())),
        Telltale::JsonKeys(keys) => {
            object.as_ref().is_some_and(|object| keys.iter().all(|key| object.has(key)) && !object.has_a_key_of_ours())
        }
        Telltale::FirstWords(words) => object.is_none() && marks::begins_with_one_of(text, words),
        Telltale::Text(fits) => object.is_none() && fits(text),
        Telltale::Bytes(_) | Telltale::Riff(_) | Telltale::ZipWith(_) => false,
    })
}

impl Signature {
    pub fn refusal(&self) -> Error {
        Error::new(ErrorCode::Syntax, format!("this is {}, which haichi does not read; {}", self.name, self.remedy))
    }

    /// For a file that some reader made something of, and that therefore gets an answer.
    pub fn warn(&self, document: &mut Document) {
        // The reader could only say which fields it missed.
        document.warnings.retain(|warning| warning.code != WarningCode::NothingToDraw);
        let opening = format!("this is {}, which haichi does not read", self.name);
        let warning = if document.is_empty() {
            Warning::new(WarningCode::NothingToDraw, format!("{opening}, so there is nothing to draw; {}", self.remedy))
        } else {
            Warning::new(WarningCode::InputGuessed, format!("{opening}, so the picture may be wrong; {}", self.remedy))
        };
        document.warnings.insert(0, warning);
    }
}
