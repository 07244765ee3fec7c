//! Which edges may merge: those that are drawn alike, so that a trunk loses nothing of any.

/// The same for edges that are drawn alike.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Look(pub u32);
