//! Where an object stands in the text of a request, and which of the answer's fields it has already.

use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub enum AnswerField {
    X,
    Y,
    Width,
    Height,
    Sections,
    Container,
    JunctionPoints,
    Warnings,
}

impl AnswerField {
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
pub struct SentObject {
    /// Where its brace is.
    pub at: usize,
    pub is_empty: bool,
    /// Where the values stand.
    pub present: Vec<SentField>,
}

pub struct SentField {
    pub field: AnswerField,
    pub range: Range<usize>,
}

impl SentObject {
    pub fn range_of(&self, field: AnswerField) -> Option<Range<usize>> {
        self.present.iter().find(|sent| sent.field == field).map(|sent| sent.range.clone())
    }
}
