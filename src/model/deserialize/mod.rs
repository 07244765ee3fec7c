//! How the public types are read with serde: strictly, leniently, or only for hints.

pub mod fields;
pub mod lenient;
pub mod loose;
pub mod parts;
pub mod remarks;
pub mod scalars;
pub mod split;
pub mod strict;
