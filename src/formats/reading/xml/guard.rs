//! A pass over RDF/XML before its parser sees it, as that parser has no limits of its own.

use super::reader::{XmlElement, XmlReader};
use crate::formats::reading::scanner::located;
use crate::support::check;
use crate::support::error::Error;

/// The parser searches the namespaces in scope for each name, and copies one into it. Large ontologies have 10 kB.
const MOST_INHERITED_BYTES: usize = 32 << 10;
/// Of one namespace, base or language. Real ones have some tens of bytes.
const LONGEST_INHERITED_VALUE: usize = 1000;
/// The parser looks through all open elements for each one's base and language. Real files are some five levels deep.
const MOST_LEVELS_SEARCHED: usize = 100_000_000;

/// What an open element hands down to those within it.
#[derive(Clone, Copy, Default)]
struct Inheritance {
    bytes: usize,
    /// Its content is kept as text, and each child is given a copy of all namespaces.
    is_literal: bool,
}

/// Refuses a text that is not well-formed, or that a parser could not read within our limits.
pub fn check_rdf(text: &str) -> Result<(), Error> {
    let mut reader = XmlReader::new(text);
    let mut ancestors: Vec<Inheritance> = Vec::new();
    let mut levels = 0;
    while let Some(element) = reader.next_element()? {
        ancestors.truncate(element.depth - 1);
        let parent = ancestors.last().copied().unwrap_or_default();
        let at_element = |error| located(error, text, element.at);
        levels += element.depth;
        check::count(levels, MOST_LEVELS_SEARCHED, "levels of nesting, summed over its elements", "")
            .map_err(at_element)?;
        let inheritance = inherit(parent, &element).map_err(at_element)?;
        if parent.is_literal {
            reader.entities.spend(inheritance.bytes).map_err(at_element)?;
        }
        ancestors.push(inheritance);
    }
    Ok(())
}

fn inherit(parent: Inheritance, element: &XmlElement) -> Result<Inheritance, Error> {
    let mut inheritance = Inheritance { bytes: parent.bytes, is_literal: false };
    for attribute in &element.attributes {
        if attribute.name.starts_with("xml") {
            check::count(attribute.value.len(), LONGEST_INHERITED_VALUE, "bytes in one XML namespace or base", "")?;
            inheritance.bytes += attribute.name.len() + attribute.value.len();
        } else if attribute.name.ends_with("parseType") {
            inheritance.is_literal |= !["Resource", "Collection"].contains(&&*attribute.value);
        }
    }
    check::count(inheritance.bytes, MOST_INHERITED_BYTES, "bytes of XML namespaces in one scope", "")?;
    Ok(inheritance)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::error::ErrorCode;

    #[test]
    fn namespaces_that_a_literal_would_repeat_are_counted() {
        let namespaces: String = (0..30).map(|number| format!(" xmlns:n{number}='{}'", "x".repeat(900))).collect();
        let with_type = |kind| format!("<r{namespaces}><p rdf:parseType='{kind}'>{}</p></r>", "<a/>".repeat(3000));
        assert_eq!(check_rdf(&with_type("Collection")), Ok(()));
        assert_eq!(check_rdf(&with_type("Literal")).unwrap_err().code, ErrorCode::TooLarge);
    }
}
