//! `curl -d @file` strips the file's line breaks. This explains what comes of that.

use super::reading::document::Document;
use super::reading::scanner::located;
use super::syntax::Syntax;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode};

const REMEDY: &str = "`curl -d @FILE` strips line breaks, so send a file with `curl --data-binary @FILE`";

/// For a text of one line that may have come that way. One line is also what people type after `-d`, so it is no
/// fault by itself.
pub fn explain(outcome: Result<Document, Error>, syntax: Option<Syntax>, text: &str) -> Result<Document, Error> {
    let comment_mark = match syntax {
        Some(Syntax::Json | Syntax::Elk) => return outcome,
        Some(Syntax::Mermaid) => Some("%%"),
        Some(Syntax::Prolog) => Some("%"),
        // IRIs have a `#` too, but no space.
        Some(Syntax::Rdf) => Some("# "),
        _ => None,
    };
    let mut document = outcome.map_err(|error| match error.code {
        ErrorCode::Syntax => Error { detail: format!("{}. The body is one line: {REMEDY}", error.detail), ..error },
        _ => error,
    })?;
    let has_unknown_columns = document.warnings.iter().any(|warning| warning.code == WarningCode::InputSkipped);
    if syntax == Some(Syntax::Csv) && has_unknown_columns {
        let detail = format!("the table is one line, so its rows read as column names; {REMEDY}");
        return Err(located(Error::new(ErrorCode::Syntax, detail), text, 0));
    }
    if syntax == Some(Syntax::Obo) && text.contains("[Term]") {
        let detail = format!("the ontology is one line, so it has no terms; {REMEDY}");
        return Err(located(Error::new(ErrorCode::Syntax, detail), text, 0));
    }
    if comment_mark.is_some_and(|mark| text.contains(mark)) {
        let message = format!("the body is one line, so a comment in it hides all that follows; {REMEDY}");
        document.warnings.push(Warning::new(WarningCode::InputSkipped, message));
    }
    Ok(document)
}
