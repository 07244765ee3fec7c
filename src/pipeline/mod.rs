//! One request from bytes to bytes, for the service and the command alike. It blocks, and knows nothing of HTTP.

pub mod endpoint;
#[cfg(fuzzing)]
pub mod fuzz;
pub mod job;
pub mod problem;
mod run;
