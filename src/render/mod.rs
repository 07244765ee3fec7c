//! Drawings as files: JSON, SVG and PNG from the public drawing alone, ELK, and the tree's integer program.

mod branches;
#[cfg(feature = "server")]
pub mod elk;
#[cfg(feature = "server")]
pub mod json;
#[cfg(feature = "server")]
pub mod lp;
#[cfg(feature = "server")]
pub mod png;
mod svg;
