//! What the readers share: decoding, scanning, collecting nodes and edges within the limits, and their result.

pub mod builder;
pub mod degrees;
pub mod document;
pub mod encoding;
pub mod fence;
pub mod html;
pub mod lines;
pub mod namesakes;
pub mod notes;
pub mod option_map;
pub mod parents;
pub mod placeholders;
pub mod places;
pub mod scanner;
pub mod serde_errors;
pub mod undirected;
pub mod xml;
