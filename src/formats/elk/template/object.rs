//! Where an object stands in the text of a request, and which of the answer's fields it has already.

use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub enum Field {
    X,
    Y,
    Width,
    Height,
    Sections,
    Container,
    JunctionPoints,
    Warnings,
}

impl Field {
    pub fn name(self) -> &'static str {
        match self {
            Self::X => "x",
            Self::Y => "y",
            Self::Width => "width",
            Self::Height => "height",
            Self::Sections => "sections",
            Self::Container => "container",
            Self::JunctionPoints => "junctionPoints",
            Self::Warnings => "haichiWarnings",
        }
    }
}

#[derive(Default)]
pub struct Object {
    /// Where its brace is.
    pub at: usize,
    pub is_empty: bool,
    /// Where the values stand.
    pub present: Vec<(Field, Range<usize>)>,
}

impl Object {
    pub fn range_of(&self, field: Field) -> Option<Range<usize>> {
        self.present.iter().find(|(own, _)| *own == field).map(|(_, range)| range.clone())
    }
}
