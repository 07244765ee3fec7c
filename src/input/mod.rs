//! From bytes to the model: unpack, decode, tell the format, and hand the text to that format's reader.

mod builder;
pub mod catalog;
pub mod document;
mod dot;
mod encoding;
mod fence;
mod html;
mod json;
mod lost_lines;
mod mermaid;
pub mod options;
mod placeholders;
mod prolog;
mod scanner;
mod serde_errors;
pub mod syntax;
mod table;

use document::{Content, Document};
use syntax::Syntax;

use crate::model::error::Error;
use crate::model::memory::{self, Use};
use crate::model::warning::{Warning, WarningCode};

/// What is known of a body besides its bytes.
#[derive(Debug, Clone, Default)]
pub struct Source {
    pub syntax: Option<Syntax>,
    pub charset: Option<String>,
    /// What a table's columns mean, such as `id:Staff No,parent:Boss`.
    pub columns: Option<String>,
    /// It has the content type of `curl -d`, which strips a file's line breaks.
    pub may_have_lost_lines: bool,
    /// How large it may be once unpacked.
    pub most_bytes: usize,
}

pub fn read(body: Vec<u8>, source: &Source, content: Content) -> Result<Document, Error> {
    memory::claim(Use::Body, body.len())?;
    let (mut text, guess) = encoding::decode(encoding::unpack(body, source.most_bytes)?, source.charset.as_deref())?;
    let fence = fence::strip(&mut text);
    let syntax = source.syntax.or(fence.syntax).map_or_else(|| Syntax::of_text(&text, source.columns.is_some()), Ok);
    let mut outcome = syntax.clone().and_then(|syntax| match syntax {
        Syntax::Json => json::read(&text, content),
        Syntax::Elk => json::elk::read(&text, content),
        Syntax::Dot => dot::read(&text, content),
        Syntax::Mermaid => mermaid::read(&text, content),
        Syntax::Csv => table::read(&text, source.columns.as_deref()),
        Syntax::Prolog => prolog::read(&text),
    });
    if source.may_have_lost_lines && !text.contains('\n') {
        outcome = lost_lines::explain(outcome, syntax.clone().ok(), &text);
    }
    let mut document = outcome?;
    document.warnings.splice(..0, guess.into_iter().chain(fence.warning));
    if source.columns.is_some() && syntax != Ok(Syntax::Csv) {
        let message = "`columns` is for tables, and the body was not read as one; pass `from=csv` if it is";
        document.warnings.push(Warning::new(WarningCode::OptionIgnored, message));
    }
    document.places.keep(text);
    Ok(document)
}
