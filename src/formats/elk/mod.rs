//! ELK's JSON. Reading a request keeps a template of it, which the answer fills in.

pub mod read;
pub mod template;
pub mod write;

use super::reading::document::{Document, FormatOption};

/// The defaults of ELK's layered algorithm, which `flow` stands in for. The request's own options win over them.
pub fn add_layered_defaults(document: &mut Document, is_elk_answer: bool) {
    // ELK's gap is too short for the arrowheads that our own pictures have.
    if is_elk_answer {
        document.format_options.insert(0, FormatOption::new("levelGap", template::settings::GAP));
    }
    document.format_options.insert(0, FormatOption::new("direction", "right"));
}
