//! Walks a document's elements in order, with no tree and no recursion.

use std::borrow::Cow;

use quick_xml::errors::{Error as XmlError, IllFormedError};
use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes;

use super::entities::Entities;
use crate::formats::reading::scanner::located;
use crate::support::error::{Error, ErrorCode, quoted};
use crate::support::{check, limits};

/// The search for an attribute that is given twice takes quadratic time. Roots with the most namespaces have some 200.
const MOST_ATTRIBUTES: usize = 500;

/// An opening tag.
pub struct XmlElement<'a> {
    /// Without its prefix. The formats that are read here can do without namespaces.
    pub name: &'a str,
    /// The byte at which it begins.
    pub at: usize,
    /// 1 for the root.
    pub depth: usize,
    pub attributes: Vec<XmlAttribute<'a>>,
}

pub struct XmlAttribute<'a> {
    /// With its prefix.
    pub name: &'a str,
    pub value: Cow<'a, str>,
}

impl XmlElement<'_> {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|attribute| attribute.name == name).map(|attribute| &*attribute.value)
    }
}

enum XmlEvent<'a> {
    Open(XmlElement<'a>),
    Text(Cow<'a, str>),
    Close,
    /// A comment, a declaration or the like.
    Other,
    End,
}

/// A caller asks for what it wants within an element, and whatever it does not ask for is checked and passed.
pub struct XmlReader<'a> {
    text: &'a str,
    /// The length of the byte order marks, which quick-xml is not shown, as it would not count them.
    start: usize,
    events: quick_xml::Reader<&'a [u8]>,
    pub(super) entities: Entities,
    /// Where each open element begins.
    open: Vec<usize>,
}

impl<'a> XmlReader<'a> {
    pub fn new(text: &'a str) -> Self {
        let body = text.trim_start_matches('\u{feff}');
        let mut events = quick_xml::Reader::from_str(body);
        events.config_mut().expand_empty_elements = true;
        Self { text, start: text.len() - body.len(), events, entities: Entities::default(), open: Vec::new() }
    }

    pub fn root(&mut self) -> Result<XmlElement<'a>, Error> {
        self.next_element()?.ok_or_else(|| self.syntax_error(0, "this is not XML, as it has no element"))
    }

    /// The next element at any depth.
    pub fn next_element(&mut self) -> Result<Option<XmlElement<'a>>, Error> {
        loop {
            match self.next_event()? {
                XmlEvent::Open(element) => return Ok(Some(element)),
                XmlEvent::End => return Ok(None),
                _ => {}
            }
        }
    }

    /// The next element at any depth within `ancestor`, or `None` at its closing tag.
    pub fn next_within(&mut self, ancestor: &XmlElement) -> Result<Option<XmlElement<'a>>, Error> {
        while self.is_within(ancestor) {
            if let XmlEvent::Open(element) = self.next_event()? {
                return Ok(Some(element));
            }
        }
        Ok(None)
    }

    /// The next element directly within `parent`, or `None` at its closing tag.
    pub fn next_child(&mut self, parent: &XmlElement) -> Result<Option<XmlElement<'a>>, Error> {
        while let Some(element) = self.next_within(parent)? {
            if element.depth == parent.depth + 1 {
                return Ok(Some(element));
            }
        }
        Ok(None)
    }

    /// Reads on to the closing tag of `element`, and returns the text that stands directly within it.
    pub fn text_of(&mut self, element: &XmlElement) -> Result<String, Error> {
        let mut text = String::new();
        while self.is_within(element) {
            if let XmlEvent::Text(part) = self.next_event()?
                && self.open.len() == element.depth
            {
                text.push_str(&part);
            }
        }
        Ok(text)
    }

    fn is_within(&self, element: &XmlElement) -> bool {
        self.open.get(element.depth - 1) == Some(&element.at)
    }

    fn next_event(&mut self) -> Result<XmlEvent<'a>, Error> {
        let at = self.start + self.events.buffer_position() as usize;
        let event = match self.events.read_event() {
            Ok(event) => event,
            Err(error) => return Err(self.syntax_error(at, &explain(&error))),
        };
        let text = self.text;
        // An event lends its bytes only for a moment, so they are taken from the text, after the markup that opens it.
        let content = |opening: &str, length: usize| text.get(at + opening.len()..at + opening.len() + length);
        let outcome = match event {
            Event::Start(tag) => {
                let name_length = tag.name().as_ref().len();
                self.open_element(content("<", tag.len()).unwrap_or_default(), name_length, at).map(XmlEvent::Open)
            }
            Event::End(_) => {
                self.open.pop();
                Ok(XmlEvent::Close)
            }
            Event::Text(part) => self.entities.expand(content("", part.len()).unwrap_or_default()).map(XmlEvent::Text),
            Event::CData(part) => Ok(XmlEvent::Text(content("<![CDATA[", part.len()).unwrap_or_default().into())),
            Event::DocType(part) => self.entities.declare(&String::from_utf8_lossy(&part)).map(|()| XmlEvent::Other),
            Event::Eof => match self.open.last() {
                Some(&opened) => {
                    return Err(self.syntax_error(opened, "this element is never closed; see if the file is cut short"));
                }
                None => Ok(XmlEvent::End),
            },
            _ => Ok(XmlEvent::Other),
        };
        outcome.map_err(|error| located(error, text, at))
    }

    /// `tag` is what stands between the angle brackets.
    fn open_element(&mut self, tag: &'a str, name_length: usize, at: usize) -> Result<XmlElement<'a>, Error> {
        self.open.push(at);
        check::count(self.open.len(), limits::NESTING, "XML elements within one another", "")?;
        let malformed = || {
            let detail = "this tag's attributes cannot be read; write each once, as name=\"value\"";
            Error::new(ErrorCode::Syntax, detail)
        };
        let mut attributes = Vec::new();
        for attribute in Attributes::new(tag, name_length) {
            let attribute = attribute.map_err(|_| malformed())?;
            let Cow::Borrowed(written) = attribute.value else { return Err(malformed()) };
            let name = std::str::from_utf8(attribute.key.into_inner()).map_err(|_| malformed())?;
            let value = self.entities.expand(std::str::from_utf8(written).map_err(|_| malformed())?)?;
            attributes.push(XmlAttribute { name, value });
            check::count(attributes.len(), MOST_ATTRIBUTES, "attributes on one XML element", "")?;
        }
        let qualified_name = tag.get(..name_length).unwrap_or_default();
        let name = qualified_name.rsplit(':').next().unwrap_or(qualified_name);
        Ok(XmlElement { name, at, depth: self.open.len(), attributes })
    }

    fn syntax_error(&self, at: usize, detail: &str) -> Error {
        located(Error::new(ErrorCode::Syntax, detail), self.text, at)
    }
}

/// quick-xml's own messages have the document's names in them, at any length.
fn explain(error: &XmlError) -> String {
    match error {
        XmlError::IllFormed(IllFormedError::MismatchedEndTag { expected, found }) => {
            format!("this closes {}, but {} is still open; close that first", quoted(found), quoted(expected))
        }
        XmlError::IllFormed(IllFormedError::UnmatchedEndTag(name)) => {
            format!("this closes {}, which is not open; remove the tag", quoted(name))
        }
        XmlError::Syntax(error) => format!("this is not well-formed XML ({error}); see if the file is cut short"),
        _ => "this is not well-formed XML; correct the markup that begins here".to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text_of_root(text: &str) -> Result<String, Error> {
        let mut reader = XmlReader::new(text);
        let root = reader.root()?;
        reader.text_of(&root)
    }

    #[test]
    fn children_are_found_past_what_is_not_asked_for() {
        let mut reader = XmlReader::new("\u{feff}<r> <p:a k='1 &lt; 2'><deep><a/></deep></p:a>é<b/></r>");
        let root = reader.root().unwrap();
        let first = reader.next_child(&root).unwrap().unwrap();
        assert_eq!((first.name, first.attribute("k"), first.at), ("a", Some("1 < 2"), 7));
        assert_eq!(reader.next_child(&root).unwrap().unwrap().name, "b");
        assert!(reader.next_child(&first).unwrap().is_none());
        assert!(reader.next_child(&root).unwrap().is_none());
    }

    #[test]
    fn text_has_its_entities_replaced() {
        let text = "<!DOCTYPE r [<!ENTITY a 'x'><!ENTITY b \"&a;&a;\">]><r>&b;&#233;<i>no</i><![CDATA[<&b;>]]></r>";
        assert_eq!(text_of_root(text).unwrap(), "xxé<&b;>");
    }

    #[test]
    fn an_entity_for_another_file_is_refused() {
        let error = text_of_root("<!DOCTYPE r [<!ENTITY a SYSTEM 'other.xml'>]>\n<r>&a;</r>").unwrap_err();
        assert!(error.detail.contains("never read") && error.line == Some(2), "{error}");
    }

    #[test]
    fn growth_is_bounded() {
        let long_entity = format!("<!ENTITY a '{}'>", "x".repeat(100_000));
        let many = "&a;".repeat(1000);
        let attributes: String = (0..=MOST_ATTRIBUTES).map(|number| format!(" a{number}=''")).collect();
        for text in [
            format!("<!DOCTYPE r [{long_entity}]><r>{many}</r>"),
            format!("<!DOCTYPE r [{long_entity}]><r k='{many}'/>"),
            format!("<!DOCTYPE r [{long_entity}<!-- <!ENTITY b '{many}'> -->]><r/>"),
            format!("<r{attributes}/>"),
            "<r>".repeat(limits::NESTING + 1),
        ] {
            assert_eq!(text_of_root(&text).unwrap_err().code, ErrorCode::TooLarge);
        }
    }

    #[test]
    fn errors_have_their_line() {
        for text in ["<r>\n<a>", "<r><a>\n</b></r>", "<r>\n<a k=1/></r>", "<r>\n<a", "<r>\n<a>R & D</a></r>"] {
            assert_eq!(text_of_root(text).unwrap_err().line, Some(2), "{text}");
        }
    }
}
