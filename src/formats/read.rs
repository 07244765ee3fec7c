//! From bytes to the model: unpack, decode, tell the format, and hand the text to that format's reader.

use super::json::carrier::Carried;
use super::reading::document::{Content, Document};
use super::syntax::Syntax;

use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode};
use crate::support::memory::{self, Use};

/// What is known of a body besides its bytes.
#[derive(Debug, Clone, Default)]
pub struct Source {
    pub syntax: Option<Syntax>,
    pub charset: Option<String>,
    /// What a table's columns mean, such as `id:Staff No,parent:Boss`.
    pub columns: Option<String>,
    /// The language of the labels that are taken from RDF, such as `ja`.
    pub language: Option<String>,
    /// The further relations of RDF or OBO that are drawn, such as `part_of,regulates`.
    pub relations: Option<String>,
    /// It has the content type of `curl -d`, which strips a file's line breaks.
    pub may_have_lost_lines: bool,
    /// An earlier answer, as JSON. It wins over one in the body.
    pub previous: Option<Vec<u8>>,
    /// For `labels`: an image or GeoJSON to draw behind the sites. It wins over one in the body.
    pub figure: Option<Vec<u8>>,
    /// How large it may be once unpacked.
    pub most_bytes: usize,
}

pub fn read(body: Vec<u8>, source: &Source, content: Content) -> Result<Document, Error> {
    memory::claim(Use::Body, body.len())?;
    let bytes = crate::formats::reading::encoding::unpack(body, source.most_bytes)?;
    // No text begins as a workbook does, so this holds whatever the caller has said.
    let mut document = if crate::formats::xlsx::is_workbook(&bytes) {
        let mut document = crate::formats::xlsx::read(&bytes, source.columns.as_deref(), source.most_bytes, content)?;
        warn_of_unused_parameters(source, Syntax::Xlsx, &mut document);
        document
    } else {
        read_encoded_text(bytes, source, content)?
    };
    crate::formats::backdrop::read(&mut document, source.figure.as_deref(), source.most_bytes)?;
    if let Some(previous) = &source.previous {
        let text = crate::formats::reading::encoding::decode(previous.clone(), None)?.text;
        let in_previous = |error: Error| Error { detail: format!("in the earlier answer: {}", error.detail), ..error };
        document.graph.previous =
            Some(crate::formats::reading::serde_errors::parse(&text, "/previous").map_err(in_previous)?);
    }
    Ok(document)
}

fn read_encoded_text(bytes: Vec<u8>, source: &Source, content: Content) -> Result<Document, Error> {
    if let Some(format) = crate::formats::foreign::of_bytes(&bytes) {
        return Err(format.refusal());
    }
    let is_binary = crate::formats::reading::encoding::is_binary(&bytes);
    let explain = |error: Error| match error.code {
        ErrorCode::Syntax if is_binary => {
            Error::new(ErrorCode::Syntax, "this is binary data; send text, such as JSON, DOT, Mermaid or CSV")
        }
        _ => error,
    };
    let decoded = crate::formats::reading::encoding::decode(bytes, source.charset.as_deref()).map_err(explain)?;
    let mut document = read_text(decoded.text, source, content, true).map_err(explain)?;
    document.warnings.splice(..0, decoded.warning);
    Ok(document)
}

/// With `may_carry`, the text may be JSON that carries another.
fn read_text(mut text: String, source: &Source, content: Content, may_carry: bool) -> Result<Document, Error> {
    let fence = crate::formats::reading::fence::strip(&mut text);
    let declared = source.syntax.or(fence.syntax);
    let syntax = match declared {
        // GeoJSON is often saved and sent as plain JSON.
        Some(Syntax::Json) if crate::formats::geojson::is_likely(&text) => Ok(Syntax::GeoJson),
        Some(Syntax::Edges) if crate::formats::table::has_understood_header(&text) => Ok(Syntax::Csv),
        // Some exports are called workbooks, but are CSV or HTML.
        Some(Syntax::Xlsx) | None => Syntax::of_text(&text, source.columns.is_some()),
        Some(syntax) => Ok(syntax),
    };
    let mut outcome = syntax.clone().and_then(|syntax| match syntax {
        Syntax::Json => crate::formats::json::read(&text, content),
        Syntax::Elk => crate::formats::elk::read::read(&text, content),
        Syntax::Dot => crate::formats::dot::read(&text, content),
        Syntax::Mermaid => crate::formats::mermaid::read(&text, content),
        Syntax::Csv | Syntax::Xlsx => crate::formats::table::read(&text, source.columns.as_deref(), content),
        Syntax::GeoJson => crate::formats::geojson::read(&text, source.columns.as_deref(), content),
        Syntax::Rdf => {
            crate::formats::rdf::read(&text, source.language.as_deref(), source.relations.as_deref(), content)
        }
        Syntax::Obo => crate::formats::obo::read(&text, source.relations.as_deref(), content),
        Syntax::Newick => crate::formats::newick::read(&text, content),
        Syntax::GraphMl => crate::formats::graphml::read(&text, source.columns.as_deref(), content),
        Syntax::Gml => crate::formats::gml::read(&text, source.columns.as_deref(), content),
        Syntax::Edges => crate::formats::edges::read(&text, content),
        Syntax::Prolog => crate::formats::prolog::read(&text),
        Syntax::Paths => crate::formats::outline::read_paths(&text),
        Syntax::Outline => crate::formats::outline::read_outline(&text),
    });
    if source.may_have_lost_lines && !text.contains('\n') {
        outcome = crate::formats::lost_lines::explain(outcome, syntax.clone().ok(), &text);
    }
    if let Err(error) = &outcome
        && let Some(refusal) = refusal_of_wrong_format(error, &text, declared)
    {
        return Err(refusal);
    }
    let mut document = name_foreign_format(outcome, &text, declared, syntax.clone().ok())?;
    if declared.is_none() && syntax == Ok(Syntax::Outline) && crate::formats::edges::is_likely(&text) {
        let message = "this was read as an outline; if its lines are edges, pass `from=edges`";
        document.warnings.insert(0, Warning::new(WarningCode::InputGuessed, message));
    }
    if may_carry
        && syntax == Ok(Syntax::Json)
        && let Some(carried) = Carried::of(&text, &document)
    {
        let is_meant = carried.from.is_some() || document.graph.previous.is_some();
        let source = Source { syntax: carried.syntax()?, may_have_lost_lines: false, previous: None, ..source.clone() };
        match read_text(carried.text, &source, content, false) {
            Ok(inner) => return Ok(crate::formats::json::carrier::unite(document, inner)),
            Err(error) if is_meant => return Err(error),
            // It is some other JSON with a field of that name.
            Err(_) => {}
        }
    }
    document.warnings.splice(..0, fence.warning);
    warn_of_unused_parameters(source, syntax?, &mut document);
    document.places.keep(text);
    Ok(document)
}

fn warn_of_unused_parameters(source: &Source, syntax: Syntax, document: &mut Document) {
    if source.columns.is_some()
        && !matches!(syntax, Syntax::Csv | Syntax::Xlsx | Syntax::GeoJson | Syntax::GraphMl | Syntax::Gml)
    {
        let message = "`columns` is for tables, and the body was not read as one; pass `from=csv` if it is";
        document.warnings.push(Warning::new(WarningCode::OptionIgnored, message));
    }
    if source.language.is_some() && syntax != Syntax::Rdf {
        let message = "`language` chooses among the labels of RDF, and the body was not read as that";
        document.warnings.push(Warning::new(WarningCode::OptionIgnored, message));
    }
    if source.relations.is_some() && !matches!(syntax, Syntax::Rdf | Syntax::Obo) {
        let message = "`relations` is for RDF and OBO, and the body was read as neither";
        document.warnings.push(Warning::new(WarningCode::OptionIgnored, message));
    }
}

/// For a text that was declared to be in one format, and plainly is in another that is read.
fn refusal_of_wrong_format(error: &Error, text: &str, declared: Option<Syntax>) -> Option<Error> {
    if error.code != ErrorCode::Syntax {
        return None;
    }
    let declared = declared.filter(|&declared| declared != Syntax::Xlsx)?;
    let told = Syntax::of_text(text, false).ok().filter(|&told| told != declared)?;
    if !matches!(told, Syntax::GraphMl | Syntax::Gml | Syntax::Edges | Syntax::Rdf | Syntax::Obo | Syntax::Newick) {
        return None;
    }
    let detail = format!("{}. The text looks like another format; if so, pass `from={}`", error.detail, told.name());
    Some(Error { detail, ..error.clone() })
}

/// If the text is in a format that is not read, says so: in place of the reader's error, or beside what it made of it.
fn name_foreign_format(
    outcome: Result<Document, Error>,
    text: &str,
    declared: Option<Syntax>,
    syntax: Option<Syntax>,
) -> Result<Document, Error> {
    let may_be_foreign = match (&outcome, syntax) {
        (Err(error), _) if !matches!(error.code, ErrorCode::Syntax | ErrorCode::InvalidValue) => false,
        // Its front matter is YAML.
        (Err(_), Some(Syntax::Mermaid)) if text.trim_start().starts_with("---") => false,
        // Anything may stand in their labels, and their own errors say more.
        (Err(_), Some(Syntax::Dot | Syntax::Mermaid | Syntax::GraphMl | Syntax::Gml)) => {
            Syntax::by_first_words(text) != syntax
        }
        (Ok(_), Some(Syntax::GraphMl | Syntax::Gml | Syntax::Edges)) => false,
        (Err(_), Some(Syntax::Rdf)) => !crate::formats::rdf::is_likely(text),
        (_, Some(Syntax::Obo)) => !crate::formats::obo::is_likely(text),
        (Err(_), _) => true,
        (Ok(document), Some(Syntax::Rdf)) => document.is_empty() && !crate::formats::rdf::is_likely(text),
        (Ok(_), Some(Syntax::GeoJson | Syntax::Dot | Syntax::Mermaid | Syntax::Newick | Syntax::Prolog)) => false,
        // This spares the usual request a second pass.
        (Ok(document), Some(Syntax::Json | Syntax::Elk)) => document.is_empty() || text.trim_start().starts_with('['),
        // Nearly any text can be read as a list. A caller who asks for that knows what it is.
        (Ok(_), _) => declared.is_none(),
    };
    let format = if may_be_foreign { crate::formats::foreign::of_text(text) } else { None };
    let Some(format) = format else { return outcome };
    let Ok(mut document) = outcome else {
        return Err(crate::formats::reading::scanner::located(format.refusal(), text, 0));
    };
    format.warn(&mut document);
    Ok(document)
}
