//! Trees with one node in each line: paths, an outline that a person indented, or one that a program printed.

mod indented;
mod item;
mod paths;
mod printed;

use super::reading::document::Document;
use crate::support::error::Error;

pub use indented::has_code;
pub use paths::{is_likely as are_likely_paths, read as read_paths};
pub use printed::is_likely as is_likely_printed;

pub fn is_likely_outline(text: &str) -> bool {
    printed::is_likely(text) || indented::is_likely(text)
}

/// A node's id is its number, from 1.
pub fn read_outline(text: &str) -> Result<Document, Error> {
    if printed::is_likely(text) { printed::read(text) } else { indented::read(text) }
}
