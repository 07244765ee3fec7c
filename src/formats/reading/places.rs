//! Where the nodes and edges stand in what was sent, so that errors and warnings can point there.

use super::scanner::located;
use crate::model::warning::Warning;
use crate::support::error::{Error, ErrorCode, quoted};

/// The byte at which each node, and each edge, begins.
#[derive(Default)]
pub struct Offsets {
    pub nodes: Vec<usize>,
    pub edges: Vec<usize>,
}

/// The key under which a JSON request has its edges.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum EdgeList {
    #[default]
    Edges,
    Links,
    Adjacency,
}

#[derive(Default)]
pub struct Places {
    /// Without them, the request has the shape of the model, and JSON pointers hold.
    offsets: Option<Offsets>,
    pub edge_list: EdgeList,
    /// The name of the workbook's sheet whose rows are the lines of the text.
    pub sheet: Option<String>,
    text: String,
}

impl Places {
    pub fn at(offsets: Offsets) -> Self {
        Self { offsets: Some(offsets), ..Self::default() }
    }

    /// Holds on to the text if it will be needed.
    pub fn keep(&mut self, text: String) {
        if self.offsets.is_some() {
            self.text = text;
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Makes a layout's warning point into what was sent, or name its line.
    pub fn translate_warning(&self, warning: &mut Warning) {
        let error = Error { pointer: warning.pointer.take(), ..Error::new(ErrorCode::InvalidValue, "") };
        let Error { pointer, line, .. } = self.translate(error);
        warning.pointer = pointer;
        if let Some(line) = line {
            let unit = if self.sheet.is_some() { "row" } else { "line" };
            warning.message += &format!(" ({unit} {line})");
        }
    }

    /// An error that points into the model, made to point into what was sent.
    pub fn translate(&self, error: Error) -> Error {
        let Some(pointer) = error.pointer.clone() else { return error };
        let mut parts = pointer.split('/').skip(1);
        let is_about_edge = match parts.next() {
            Some("nodes" | "sites") => false,
            Some("edges") => true,
            _ => return error,
        };
        let Some(offsets) = &self.offsets else {
            return match self.edge_list {
                EdgeList::Links => error.at(pointer.replacen("/edges", "/links", 1)),
                EdgeList::Adjacency if is_about_edge => error.at("/adjacency"),
                _ => error,
            };
        };
        let offsets = if is_about_edge { &offsets.edges } else { &offsets.nodes };
        let place: Option<usize> = parts.next().and_then(|place| place.parse().ok());
        match place.and_then(|place| offsets.get(place)) {
            Some(&offset) => {
                let error = located(error, &self.text, offset);
                match &self.sheet {
                    Some(sheet) => name_the_row(error, sheet),
                    None => error,
                }
            }
            None => Error { pointer: None, ..error },
        }
    }
}

/// For an error whose line is a row of this sheet.
pub fn name_the_row(error: Error, sheet: &str) -> Error {
    let row = error.line.map(|row| format!(", row {row}")).unwrap_or_default();
    Error {
        detail: format!("in the sheet {}{row}: {}", quoted(sheet), error.detail),
        column: None,
        pointer: None,
        ..error
    }
}
