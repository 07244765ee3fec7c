//! Graphviz's DOT language. Nothing that a document names, such as an image or a font, is ever opened.

mod attributes;
mod colors;
mod edges;
mod graph;
mod labels;
mod lexer;
mod look;
mod nodes;
mod parsed;
mod parser;
mod ports;
mod positions;
mod records;
mod shapes;
mod subgraphs;
mod tables;
mod values;

use graph::Root;
use lexer::{DotToken, Lexer};
use ports::DotPorts;

use super::reading::document::{Content, Document};
use super::reading::undirected::turn_from_first_node;
use crate::support::error::Error;

pub fn read(text: &str, content: Content) -> Result<Document, Error> {
    let (parsed, mut builder) = parser::parse(text)?;
    let root = Root {
        name: &parsed.name,
        attributes: &parsed.attributes,
        content,
        is_directed: parsed.is_directed,
        has_shapes: parsed.nodes.iter().any(|node| node.attributes.get("shape").is_some()),
    };
    root.add_options(&mut builder);
    root.add_title(&mut builder)?;
    subgraphs::add_ranks(&parsed, &root, &mut builder)?;
    for (index, node) in parsed.nodes.iter().enumerate() {
        nodes::describe(index, node, &root, &mut builder)?;
    }
    positions::add(&parsed.nodes, &root, &mut builder);
    let mut ports = DotPorts::new(root.is_sideways());
    for (index, edge) in parsed.edges.iter().enumerate() {
        edges::describe(index, edge, &root, &mut ports, &mut builder)?;
    }
    subgraphs::add_clusters(&parsed, &root, &mut builder)?;
    let mut document = builder.finish();
    // A flow takes each edge as it was written, as Graphviz does.
    if !root.is_directed && content == Content::Descent {
        turn_from_first_node(&mut document);
    }
    Ok(document)
}

pub fn is_likely(text: &str) -> bool {
    let Ok(mut lexer) = Lexer::new(text) else { return false };
    match lexer.token {
        DotToken::Mark("strict" | "digraph") => true,
        // Mermaid begins with `graph` too, but has no brace after it.
        DotToken::Mark("graph") => {
            lexer.advance().is_ok() && lexer.word_if_any().is_ok() && lexer.token == DotToken::Mark("{")
        }
        _ => false,
    }
}

/// The `charset` attribute of a text that is DOT, whatever became of its other letters.
pub fn declared_charset(text: &str) -> Option<String> {
    if !is_likely(text) {
        return None;
    }
    let mut lexer = Lexer::new(text).ok()?;
    loop {
        match lexer.advance().ok()? {
            DotToken::End => return None,
            DotToken::Word(word) if word.text == "charset" && lexer.eat("=").ok()? => {
                return Some(lexer.word("").ok()?.text.into_owned());
            }
            _ => {}
        }
    }
}
