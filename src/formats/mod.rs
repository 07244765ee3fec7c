//! One module for each format. Readers make a request of a text, and writers a file of a drawing.
//!
//! `read` tells the format and calls its reader. `reading` holds what the readers share.

#[cfg(feature = "server")]
mod dot;
#[cfg(feature = "server")]
pub mod elk;
#[cfg(feature = "server")]
mod foreign;
#[cfg(feature = "server")]
pub mod json;
#[cfg(feature = "server")]
mod lost_lines;
#[cfg(feature = "server")]
pub mod lp;
#[cfg(feature = "server")]
mod mermaid;
#[cfg(feature = "server")]
mod outline;
#[cfg(feature = "server")]
pub mod png;
#[cfg(feature = "server")]
mod prolog;
#[cfg(feature = "server")]
pub mod read;
#[cfg(feature = "server")]
pub mod reading;
mod svg;
#[cfg(feature = "server")]
pub mod syntax;
#[cfg(feature = "server")]
mod table;
