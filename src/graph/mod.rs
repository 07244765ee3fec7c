//! Requests validated once: ids resolved to indices, numbers in range, every size known.

mod figure;
mod graph;
pub mod hidden;
mod ids;
mod items;
pub mod lanes;
pub mod looks;
pub mod nesting;
pub mod ports;
pub mod previous;
mod typesetter;
pub mod unused;

pub use figure::ResolvedFigure;
pub use graph::ResolvedGraph;
pub use items::{ResolvedEdge, ResolvedNode};
