//! Where an item stands in the request. Its index in a layout differs once items are hidden or groups are added.

use std::fmt;

/// One of the lists of a request, or its title.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum RequestPart {
    Nodes,
    Edges,
    Groups,
    Sites,
    Title,
}

impl RequestPart {
    pub fn pointer(self) -> &'static str {
        match self {
            Self::Nodes => "/nodes",
            Self::Edges => "/edges",
            Self::Groups => "/groups",
            Self::Sites => "/sites",
            Self::Title => "/title",
        }
    }

    pub fn at(self, place: usize) -> SentAt {
        SentAt { part: self, place }
    }
}

/// It displays as a JSON pointer, such as `/nodes/3`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SentAt {
    pub part: RequestPart,
    pub place: usize,
}

impl fmt::Display for SentAt {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}/{}", self.part.pointer(), self.place)
    }
}
