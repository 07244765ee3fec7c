//! Where the coordinates go in the text of an ELK request. Its reader notes that, and its answer's writer uses it.

use std::ops::Range;

use super::geometry::Size;
use super::id::Id;

#[derive(Clone, Copy, PartialEq)]
pub enum Field {
    X,
    Y,
    Width,
    Height,
    Sections,
}

impl Field {
    pub fn name(self) -> &'static str {
        ["x", "y", "width", "height", "sections"][self as usize]
    }
}

/// An object in the text.
#[derive(Default)]
pub struct Object {
    /// Where its brace is.
    pub at: usize,
    pub is_empty: bool,
    /// The values that it has already.
    pub present: Vec<(Field, Range<usize>)>,
}

pub struct Label {
    pub size: Size,
    pub object: Object,
}

pub struct ElkNode {
    /// The root has none.
    pub id: Option<Id>,
    pub parent: usize,
    pub object: Object,
    pub labels: Vec<Label>,
}

pub struct ElkEdge {
    pub ends: [Id; 2],
    /// The node in whose `edges` it stands, and from whose corner its coordinates count.
    pub holder: usize,
    pub object: Object,
    pub labels: Vec<Label>,
}

/// Nodes are in preorder, from the root.
#[derive(Default)]
pub struct Template {
    pub nodes: Vec<ElkNode>,
    pub edges: Vec<ElkEdge>,
}
