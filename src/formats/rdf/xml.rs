//! RDF/XML, read by oxrdfxml once `reading::xml` has checked its nesting and its entities.

use oxrdfxml::RdfXmlParser;

use super::facts::Facts;
use crate::formats::reading::scanner::located;
use crate::formats::reading::xml;
use crate::support::error::{Error, ErrorCode};

/// The parser's messages quote what they are about, however long that is.
const LONGEST_MESSAGE: usize = 200;

/// A file about one resource may have that as its root, in place of `rdf:RDF`.
pub fn is_likely(text: &str) -> bool {
    xml::root_tag(text).is_some_and(|root| root.name == "RDF" || root.tag.contains("rdf:about"))
}

/// Turtle may begin with `<` too, but then with an IRI, which has no attributes.
pub fn is_xml(text: &str) -> bool {
    let text = text.trim_start();
    let first_tag = text.split('>').next().unwrap_or_default();
    text.starts_with("<?") || text.starts_with("<!") || text.starts_with('<') && first_tag.contains("xmlns")
}

pub fn parse(text: &str, facts: &mut Facts) -> Result<(), Error> {
    xml::check_rdf(text)?;
    // The text is decoded already, and the parser would refuse a declaration that names any encoding but UTF-8.
    let start = if text.trim_start().starts_with("<?xml ") { text.find("?>").map_or(0, |end| end + 2) } else { 0 };
    // Real files have IRIs with spaces, relative ones with no base, and language tags such as `en_US`.
    let mut parser = RdfXmlParser::new().lenient().for_slice(&text[start..]);
    while let Some(outcome) = parser.next() {
        let at = start + parser.buffer_position() as usize;
        match outcome {
            Ok(triple) => facts.add(triple, at)?,
            Err(error) => {
                let reason: String = error.to_string().chars().take(LONGEST_MESSAGE).collect();
                let detail = format!("this is not valid RDF/XML: {reason}; correct the element");
                return Err(located(Error::new(ErrorCode::Syntax, detail), text, at));
            }
        }
    }
    Ok(())
}
