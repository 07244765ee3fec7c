//! The layouts, and what they share. Nothing here knows of HTTP or JSON text.

mod axes;
mod fenwick;
pub mod flow;
mod former;
pub mod grid;
mod hidden;
pub mod hierarchy;
pub mod labels;
mod network_simplex;
mod packing;
mod random;
pub mod route;
mod routing;
mod sketch;
mod spatial;
pub mod tree;
