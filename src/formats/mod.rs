//! One module for each format. Readers make a request of a text, and writers a file of a drawing.
//!
//! `read` tells the format and calls its reader. `reading` holds what the readers share.

#[cfg(feature = "formats")]
mod backdrop;
#[cfg(feature = "formats")]
mod dot;
#[cfg(feature = "formats")]
mod edges;
#[cfg(feature = "formats")]
pub mod elk;
#[cfg(feature = "formats")]
mod foreign;
#[cfg(feature = "formats")]
mod geojson;
#[cfg(feature = "formats")]
mod gml;
#[cfg(feature = "formats")]
mod graphml;
#[cfg(feature = "formats")]
pub mod json;
#[cfg(feature = "formats")]
mod lost_lines;
#[cfg(feature = "server")]
pub mod lp;
#[cfg(feature = "formats")]
mod mermaid;
#[cfg(feature = "formats")]
mod newick;
#[cfg(feature = "formats")]
mod obo;
#[cfg(feature = "formats")]
mod outline;
#[cfg(feature = "png")]
pub mod png;
#[cfg(feature = "formats")]
mod prolog;
#[cfg(feature = "formats")]
mod property_graph;
#[cfg(feature = "formats")]
mod rdf;
#[cfg(feature = "formats")]
pub mod read;
#[cfg(feature = "formats")]
pub mod reading;
mod svg;
#[cfg(feature = "formats")]
pub mod syntax;
#[cfg(feature = "formats")]
mod table;
#[cfg(feature = "formats")]
mod vocabulary;
#[cfg(feature = "formats")]
mod xlsx;
