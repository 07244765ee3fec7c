//! JSON in its several dialects. Our own fields are those of `model/deserialize/fields.rs`; what is here adds the
//! spellings of other tools.

mod adjacency;
pub mod carrier;
pub mod cursor;
mod cytoscape;
mod dialects;
mod edge;
mod envelope;
mod figure;
mod geographic;
mod graphlib;
mod handles;
pub mod members;
mod node;
mod node_link;
pub mod raw;
mod react;
mod records;
mod unused;
pub mod write;

use cursor::Cursor;
use envelope::{Envelope, RequestContent, read_options};
use figure::FigureRequest;
use node_link::GraphRequest;

use super::reading::document::{Content, Document};
use super::reading::serde_errors;
use crate::model::deserialize::remarks::{Remark, Remarks};
use crate::model::deserialize::split::SplitObject;
use crate::model::request::Graph;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, quoted};

pub fn read(text: &str, content: Content) -> Result<Document, Error> {
    let list = if content == Content::Sites { "sites" } else { "nodes" };
    if content.needs_positions()
        && let Some(copy) = geographic::with_coordinates(text, list)?
    {
        let mut document = read_request(&copy, content)?;
        geographic::mark_as_map(&mut document);
        return Ok(document);
    }
    read_request(text, content)
}

fn read_request(text: &str, content: Content) -> Result<Document, Error> {
    match content {
        Content::Graph | Content::Placed | Content::Network | Content::Descent | Content::Points => {
            read_as::<GraphRequest>(text, content, &["nodes", "edges", "links"])
        }
        Content::Sites => read_as::<FigureRequest>(text, content, &["sites"]),
    }
}

/// A request is expected to have one of `fields`.
fn read_as<'a, R: RequestContent<'a>>(text: &'a str, content: Content, fields: &[&str]) -> Result<Document, Error> {
    // The usual request is read in one pass. Only if that fails is the text looked at more closely.
    let first_pass: Option<SplitObject<R, Envelope>> = serde_json::from_str(text).ok();
    let usual = first_pass.filter(|sent| sent.main.has_ids() && !may_be_another_dialect(&sent.picked));
    let SplitObject { main: request, picked: envelope } = match usual {
        Some(sent) => sent,
        None => match dialects::read(text, content)? {
            Some(document) => return Ok(document),
            None => serde_errors::parse(text, "")?,
        },
    };
    let mut document = request.into_document(content)?;
    warn_of_unread_fields(text, &envelope, content, fields, &mut document);
    document.options = read_options(envelope.options)?;
    Ok(document)
}

fn may_be_another_dialect(envelope: &Envelope) -> bool {
    let may_be_nested = !envelope.has("nodes") && (envelope.has("children") || envelope.has("elements"));
    may_be_nested || envelope.options.is_some_and(graphlib::are_its_options)
}

fn warn_of_unread_fields(text: &str, envelope: &Envelope, content: Content, fields: &[&str], document: &mut Document) {
    if let Some(key) = envelope.keys.first()
        && !fields.iter().any(|field| envelope.has(field))
    {
        let message =
            format!("the request has {} but no `{}`, so there is nothing to draw", quoted(key), fields.join("` or `"));
        document.warnings.push(Warning::new(WarningCode::NothingToDraw, message));
        return;
    }
    if content.is_graph() {
        document.warnings.extend(unused_content(text, envelope, &document.graph));
    }
    document.warnings.extend(fields_of_other_problems(envelope, content).into_warnings());
}

/// A graph's fields in a figure, or a figure's in a graph.
fn fields_of_other_problems(envelope: &Envelope, content: Content) -> Remarks {
    let (fields, message): (&[&'static str], _) = match content {
        Content::Sites => (&["nodes", "edges", "groups"], "was skipped; `labels` draws only `sites`"),
        _ => (&["sites", "frame", "figure"], "was skipped; only `labels` draws it"),
    };
    let mut remarks = Remarks::default();
    for field in fields {
        if envelope.has(field) {
            remarks.add(&[Remark::new(field, message)], || Some(String::new()));
        }
    }
    remarks
}

/// Only a request that lacks one of its two lists is searched for it.
fn unused_content(text: &str, envelope: &Envelope, graph: &Graph) -> Option<Warning> {
    let lacks_edges = graph.edges.is_empty() && !envelope.has("edges") && !envelope.has("links");
    let has_unknown = envelope.keys.iter().any(|key| !unused::TOP_FIELDS.contains(&key.as_str()));
    let may_lack_nodes = has_unknown && graph.nodes.is_none();
    if !lacks_edges && !may_lack_nodes {
        return None;
    }
    let cursor = Cursor::new(text).ok()?;
    let top = cursor.peek_object()?;
    unused::at_the_top(&top, graph).or_else(|| unused::in_nodes(cursor.at(top.get("nodes")?), graph))
}
