//! One request from bytes to bytes, for the service and the command alike. It blocks, and knows nothing of HTTP.

pub mod catalog;
pub mod endpoint;
#[cfg(fuzzing)]
pub mod fuzz;
pub mod job;
pub mod options;
pub mod problem;
pub mod projection;
mod run;
