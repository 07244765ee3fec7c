//! Requests, drawings, errors and the budget.

pub mod appearance;
pub mod budget;
pub mod check;
pub mod colors;
pub mod contour;
pub mod details;
pub mod direction;
pub mod drawing;
#[cfg(feature = "server")]
pub mod elk;
pub mod error;
pub mod extras;
pub mod framing;
pub mod geometry;
pub mod group;
pub mod id;
pub mod lenient;
mod lenient_parts;
pub mod limits;
pub mod lists;
pub mod look;
mod loose;
pub mod markup;
pub mod memory;
pub mod number;
pub mod options;
pub mod outline;
pub mod port;
pub mod previous;
pub mod remarks;
pub mod request;
pub mod route;
pub mod shape;
pub mod stats;
pub mod strict;
pub mod table;
pub mod warning;
