//! The formats that can be read, and how to tell them apart.

use super::{dot, mermaid, outline, prolog, table};
use crate::model::error::{Error, ErrorCode, quoted};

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
        let is_json: fn(&str) -> bool = |text| text.trim_start().starts_with(['{', '[']) || text.trim().is_empty();
        let tests = [
            (Self::Json, is_json),
            (Self::Dot, dot::is_likely),
            (Self::Mermaid, mermaid::is_likely),
            (Self::Prolog, prolog::is_likely),
        ];
        tests.into_iter().find(|(_, is_likely)| is_likely(text)).map(|(syntax, _)| syntax)
    }

    pub(super) fn of_text(text: &str, has_columns: bool) -> Result<Self, Error> {
        let is_table: fn(&str) -> bool = if has_columns { |_| true } else { |text| table::likeness(text) >= table::Likeness::HeaderAlone };
        let tests = [
            (Self::Csv, is_table),
            (Self::Paths, outline::are_likely_paths),
            (Self::Outline, outline::is_likely_outline),
            (Self::Csv, table::has_any_header),
        ];
        let by_lines = || tests.into_iter().find(|(_, is_likely)| is_likely(text)).map(|(syntax, _)| syntax);
        Self::by_first_words(text).or_else(by_lines).ok_or_else(|| {
            let detail = format!("the format cannot be told from the text, and it has no header such as `source,target`; pass `from` as one of: {}", Self::names().join(", "));
            Error { line: Some(1), column: Some(1), ..Error::new(ErrorCode::Syntax, detail) }
        })
    }
}
