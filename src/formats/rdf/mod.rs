//! SKOS, RDFS and OWL, as Turtle, N-Triples or RDF/XML. The nodes are the SKOS concepts, or else the named classes.
//!
//! `turtle` and `xml` hand each triple to `facts`, which keeps the few that bear on a picture. `concepts` makes terms of
//! those, and `labels` chooses their names.

mod concepts;
mod facts;
mod labels;
mod predicates;
mod turtle;
mod xml;

use super::reading::builder::Builder;
use super::reading::document::{Content, Document};
use crate::support::error::Error;
use facts::Facts;

pub fn is_likely(text: &str) -> bool {
    xml::is_likely(text) || turtle::is_likely(text)
}

/// `language` is a tag such as `ja`, and `relations` names those that are drawn beside `broader` or `subClassOf`.
pub fn read(text: &str, language: Option<&str>, relations: Option<&str>, content: Content) -> Result<Document, Error> {
    let mut facts = Facts::new(Builder::new(text), text.len(), relations.is_some());
    if xml::is_xml(text) {
        xml::parse(text, &mut facts)?;
    } else {
        turtle::parse(text, &mut facts)?;
    }
    facts.finish()?;
    let vocabulary = concepts::vocabulary(&mut facts, language, relations);
    vocabulary.into_document(facts.builder, content, "`skos:Concept`, `rdfs:Class` or `owl:Class`")
}
