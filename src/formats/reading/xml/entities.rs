//! The entities that a document declares for itself, and a count of the text that they are made to stand for.

use std::borrow::Cow;

use foldhash::HashMap;
use quick_xml::escape::{EscapeError, resolve_xml_entity, unescape_with};

use crate::support::error::{Error, ErrorCode, quoted};
use crate::support::memory::{self, Use};
use crate::support::{check, limits};

/// Ontologies declare one for each namespace, and HTML has some two thousand.
const MOST_ENTITIES: usize = 10_000;

/// Its errors have no place yet.
#[derive(Default)]
pub struct Entities {
    /// Entities within these values are already replaced. One that stands for another file has no value.
    values: HashMap<String, Option<String>>,
    expanded_bytes: usize,
}

impl Entities {
    /// Takes every `<!ENTITY` in a document type, even in a comment, and lets a later one replace an earlier one. The
    /// RDF parser does so too, and must not come to a longer text than was counted here.
    pub fn declare(&mut self, document_type: &str) -> Result<(), Error> {
        for declaration in document_type.split('<').filter_map(|markup| markup.strip_prefix("!ENTITY")) {
            let declaration = declaration.trim_start();
            let declaration = declaration.strip_prefix('%').unwrap_or(declaration).trim_start();
            let Some((name, definition)) = declaration.split_once(|letter: char| letter.is_ascii_whitespace()) else {
                continue;
            };
            let value = match between_quotes(definition.trim_start()) {
                Some(written) => Some(self.expand(written)?.into_owned()),
                None => None,
            };
            self.values.insert(name.to_owned(), value);
            check::count(self.values.len(), MOST_ENTITIES, "XML entities", "")?;
        }
        Ok(())
    }

    /// `written` with its entities and character references replaced. They are measured before anything is copied.
    pub fn expand<'a>(&mut self, written: &'a str) -> Result<Cow<'a, str>, Error> {
        if !self.values.is_empty() {
            let mut bytes: usize = 0;
            for reference in written.split('&').skip(1) {
                let name = reference.split(';').next().unwrap_or(reference);
                bytes = bytes.saturating_add(self.value(name).map_or(0, str::len));
            }
            self.spend(bytes)?;
        }
        unescape_with(written, |name| resolve_xml_entity(name).or_else(|| self.value(name)))
            .map_err(|error| self.explain(error))
    }

    /// Counts text that the document repeats without spelling it out.
    pub fn spend(&mut self, bytes: usize) -> Result<(), Error> {
        self.expanded_bytes = self.expanded_bytes.saturating_add(bytes);
        let what = "bytes of XML entities and namespaces once they are spelt out";
        check::count(self.expanded_bytes, limits::REPEATED_TEXT, what, "")?;
        memory::claim(Use::RepeatedText, self.expanded_bytes)
    }

    fn value(&self, name: &str) -> Option<&str> {
        self.values.get(name)?.as_deref()
    }

    fn explain(&self, error: EscapeError) -> Error {
        let detail = match error {
            EscapeError::UnrecognizedEntity(_, name) if self.values.contains_key(&name) => format!(
                "the entity {} stands for another file or for markup, which is never read; write its text in its place",
                quoted(&name)
            ),
            EscapeError::UnrecognizedEntity(_, name) => {
                format!("the entity {} is not declared above; write its text in its place", quoted(&name))
            }
            EscapeError::UnterminatedEntity(_) => "an `&` here begins no entity; write it as `&amp;`".to_owned(),
            EscapeError::InvalidCharRef(_) => "a `&#…;` here is no character; correct its number".to_owned(),
        };
        Error::new(ErrorCode::Syntax, detail)
    }
}

/// What stands within the quotes with which `text` begins.
fn between_quotes(text: &str) -> Option<&str> {
    let quote = text.chars().next().filter(|letter| ['"', '\''].contains(letter))?;
    text[1..].split_once(quote).map(|(value, _)| value)
}
