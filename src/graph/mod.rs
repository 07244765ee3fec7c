//! Requests validated once: ids resolved to indices, numbers in range, every size known.

mod figure;
mod graph;
pub mod hidden;
mod ids;
mod items;
pub mod nesting;
pub mod ports;
pub mod previous;
mod typesetter;
pub mod unused;

pub use figure::IndexedFigure;
pub use graph::IndexedGraph;
pub use items::{IndexedEdge, IndexedNode};
