//! Names a file whose format is not read, so that its user gets a remedy in place of a puzzling error or a blank picture.

mod json_object;
mod marks;
mod signatures;

use json_object::JsonObject;
use marks::Telltale;
use signatures::{SIGNATURES, Signature};

pub use marks::is_gml;

use super::reading::document::Document;
use super::reading::xml;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode};

/// Binary formats are told before the bytes are decoded.
pub fn of_bytes(bytes: &[u8]) -> Option<&'static Signature> {
    SIGNATURES.iter().find(|signature| match signature.mark {
        Telltale::Bytes(start) => bytes.starts_with(start),
        Telltale::BytesAt(offset, wanted) => bytes.get(offset..).is_some_and(|rest| rest.starts_with(wanted)),
        Telltale::ZipWith(name) => {
            bytes.starts_with(b"PK\x03\x04") && memchr::memmem::find(bytes, name.as_bytes()).is_some()
        }
        _ => false,
    })
}

pub fn of_text(text: &str) -> Option<&'static Signature> {
    let root = xml::root_tag(text);
    let object = JsonObject::first_in(text);
    SIGNATURES.iter().find(|signature| match (&signature.mark, &root, &object) {
        (Telltale::XmlRoot(names), Some(root), _) => names.iter().any(|name| name.eq_ignore_ascii_case(root.name)),
        (Telltale::XmlNamespace(namespace), Some(root), _) => root.tag.contains(namespace),
        (Telltale::JsonType(types), _, Some(object)) => types.contains(&object.kind.as_str()),
        (Telltale::JsonKeys(keys), _, Some(object)) => {
            keys.iter().all(|key| object.has(key)) && !object.has_a_key_of_ours()
        }
        (Telltale::FirstWords(words), _, None) => marks::begins_with_one_of(text, words),
        (Telltale::Text(fits), _, None) => fits(text),
        _ => false,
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
        let (code, outcome) = if document.is_empty() {
            (WarningCode::NothingToDraw, "there is nothing to draw")
        } else {
            (WarningCode::InputGuessed, "the picture may be wrong")
        };
        let message = format!("this is {}, which haichi does not read, so {outcome}; {}", self.name, self.remedy);
        document.warnings.insert(0, Warning::new(code, message));
    }
}
