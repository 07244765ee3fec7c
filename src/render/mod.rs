//! Drawings as text: JSON and SVG from the public drawing alone, and the tree's integer program.

#[cfg(feature = "server")]
pub mod elk;
#[cfg(feature = "server")]
pub mod json;
#[cfg(feature = "server")]
pub mod lp;
mod svg;
