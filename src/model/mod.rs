//! Requests, drawings, errors and the budget, and the indexed form that layouts work on.

pub mod budget;
pub mod check;
pub mod colors;
pub mod drawing;
pub mod error;
pub mod geometry;
pub mod id;
pub mod indexed;
pub mod limits;
pub mod lists;
pub mod memory;
pub mod number;
pub mod options;
pub mod previous;
pub mod request;
pub mod route;
pub mod stats;
pub mod strict;
pub mod warning;
