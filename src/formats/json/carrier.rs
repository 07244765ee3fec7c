//! JSON that carries a diagram as text. DOT and Mermaid have no place for `previous`, so it goes beside them:
//! `{ "text": "digraph { a -> b }", "from": "dot", "previous": { … }, "options": { … } }`.

use serde::Deserialize;

use crate::formats::reading::document::Document;
use crate::formats::syntax::Syntax;
use crate::support::error::Error;

#[derive(Deserialize)]
pub struct Carried {
    pub text: String,
    pub from: Option<String>,
}

impl Carried {
    /// `outer` is what `json` gave as an ordinary request. It carries nothing if it has something to draw itself.
    pub fn of(json: &str, outer: &Document) -> Option<Self> {
        let is_empty = outer.graph.nodes.is_none() && outer.graph.edges.is_empty() && outer.figure.is_none();
        if !is_empty || !json.trim_start().starts_with('{') {
            return None;
        }
        serde_json::from_str(json).ok()
    }

    pub fn syntax(&self) -> Result<Option<Syntax>, Error> {
        self.from.as_deref().map(Syntax::named).transpose().map_err(|error| error.at("/from"))
    }
}

/// The options and `previous` beside the text win over any in it.
pub fn unite(outer: Document, mut inner: Document) -> Document {
    inner.options.extend(outer.options);
    inner.graph.previous = outer.graph.previous.or(inner.graph.previous);
    inner
}
