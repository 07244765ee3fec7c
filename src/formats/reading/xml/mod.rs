//! Reads XML within bounds, on top of quick-xml.
//!
//! Nesting, attributes and the text that entities stand for are limited. No file that a document names is opened.

mod entities;
mod guard;
mod opening;
mod reader;

pub use guard::check_rdf;
pub use opening::{declared_charset, root_tag};
pub use reader::{XmlElement, XmlReader};
