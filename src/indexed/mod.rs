//! Requests validated once: ids resolved to indices, numbers in range, every size known.

mod figure;
mod graph;
mod ids;
mod items;
mod typesetter;
pub mod unused;

pub use figure::IndexedFigure;
pub use graph::IndexedGraph;
pub use items::{IndexedEdge, IndexedNode};
