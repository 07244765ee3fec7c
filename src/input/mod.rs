//! From bytes and named options to the model.

pub mod catalog;
pub mod json;
pub mod options;
mod serde_errors;
