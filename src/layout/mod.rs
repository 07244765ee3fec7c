//! The layouts, and what they share. Nothing here knows of HTTP or JSON text.

pub mod flow;
mod former;
pub mod grid;
mod hidden;
pub mod hierarchy;
pub mod labels;
mod packing;
pub mod route;
mod routing;
mod sketch;
pub mod tree;
