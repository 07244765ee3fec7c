//! How the public types are read from JSON: strictly, leniently, or only for hints.

pub mod lenient;
pub mod loose;
pub mod parts;
pub mod remarks;
pub mod strict;
