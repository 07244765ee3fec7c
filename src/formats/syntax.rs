//! The formats that can be read, and how to tell them apart.

use super::reading::scanner::located;
use super::table::{self, Likeness};
use super::{dot, foreign, mermaid, outline, prolog};
use crate::support::error::{Error, ErrorCode, quoted};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Syntax {
    Json,
    Elk,
    Dot,
    Mermaid,
    Csv,
    Prolog,
    Paths,
    Outline,
}

/// Each with its name, its media types and its files' extensions.
pub const SYNTAXES: [(Syntax, &str, &[&str], &[&str]); 8] = [
    (Syntax::Json, "json", &["application/json"], &["json"]),
    (Syntax::Elk, "elk", &[], &[]),
    (Syntax::Dot, "dot", &["text/vnd.graphviz"], &["dot", "gv", "graphviz"]),
    (Syntax::Mermaid, "mermaid", &["text/vnd.mermaid"], &["mmd", "mermaid"]),
    (Syntax::Csv, "csv", &["text/csv", "text/tab-separated-values"], &["csv", "tsv"]),
    (Syntax::Prolog, "prolog", &["text/x-prolog"], &["pl", "pro", "prolog"]),
    (Syntax::Paths, "paths", &[], &[]),
    (Syntax::Outline, "outline", &[], &[]),
];

impl Syntax {
    pub fn names() -> [&'static str; SYNTAXES.len()] {
        SYNTAXES.map(|(_, name, ..)| name)
    }

    pub fn named(name: &str) -> Result<Self, Error> {
        SYNTAXES.iter().find(|known| known.1 == name).map(|known| known.0).ok_or_else(|| {
            let detail = format!(
                "{} is not a format that can be read; set `from` to one of: {}",
                quoted(name),
                Self::names().join(", ")
            );
            Error::new(ErrorCode::InvalidValue, detail)
        })
    }

    pub fn of_media_type(media_type: &str) -> Option<Self> {
        SYNTAXES
            .iter()
            .find(|known| known.2.iter().any(|own| own.eq_ignore_ascii_case(media_type)))
            .map(|known| known.0)
    }

    pub fn of_file_name(name: &str) -> Option<Self> {
        Self::of_extension(name.trim_end_matches(".gz").rsplit_once('.')?.1)
    }

    pub fn of_extension(extension: &str) -> Option<Self> {
        SYNTAXES.iter().find(|known| known.3.iter().any(|own| own.eq_ignore_ascii_case(extension))).map(|known| known.0)
    }

    /// Any format but a table, paths and an outline, which may begin with anything.
    pub(super) fn by_first_words(text: &str) -> Option<Self> {
        if text.trim_start().starts_with(['{', '[']) || text.trim().is_empty() {
            Some(Self::Json)
        } else if dot::is_likely(text) {
            Some(Self::Dot)
        } else if mermaid::is_likely(text) {
            Some(Self::Mermaid)
        } else if prolog::is_likely(text) {
            Some(Self::Prolog)
        } else {
            None
        }
    }

    /// With `has_columns`, the caller has said what a table's columns mean.
    pub(super) fn of_text(text: &str, has_columns: bool) -> Result<Self, Error> {
        if let Some(syntax) = Self::by_first_words(text) {
            // A list may begin with any word: `[INFO]` in Maven's log, or a folder called `[id]` or `strict`.
            let may_be_list = match syntax {
                Self::Json => !opens_like_json(text),
                Self::Dot => !text.contains('{'),
                _ => false,
            };
            let list = if may_be_list { Self::of_list(text) } else { None };
            return Ok(list.unwrap_or(syntax));
        }
        let table = table::likeness(text);
        if has_columns || table == Likeness::HeaderAndRows {
            return Ok(Self::Csv);
        }
        match Self::of_list(text) {
            Some(list) => Ok(list),
            None if table != Likeness::None => Ok(Self::Csv),
            None => {
                let detail = format!(
                    "the format cannot be told from the text; pass `from` as one of: {}",
                    Self::names().join(", ")
                );
                Err(located(Error::new(ErrorCode::Syntax, detail), text, 0))
            }
        }
    }

    /// Paths or an outline.
    fn of_list(text: &str) -> Option<Self> {
        // A printed tree's labels may be paths.
        if outline::are_likely_paths(text) && !outline::is_likely_printed(text) {
            Some(Self::Paths)
        } else if outline::is_likely_outline(text) && !is_foreign_code(text) {
            Some(Self::Outline)
        } else {
            None
        }
    }
}

/// Code is indented like an outline, but is better refused by its name. GML has no arrows or braces to show for it.
fn is_foreign_code(text: &str) -> bool {
    (outline::has_code(text) || text.trim_start().starts_with("graph")) && foreign::of_text(text).is_some()
}

/// Whether the first line has a bracket or a brace as JSON does, and not as `[INFO] …`, `[id]/page.tsx` or
/// `{{name}}/setup.py` do. JSON with a slip in it should get JSON's error, so all else passes.
fn opens_like_json(text: &str) -> bool {
    let first_line = text.trim_start().lines().next().unwrap_or_default();
    let is_list = ["] ", "]/", "].", "}/"].iter().any(|marks| first_line.contains(marks));
    first_line.contains('"') || !is_list
}
