//! One request from bytes to a drawing, for the library, the service and the command alike; and from there to bytes
//! again for the last two. It blocks, and knows nothing of HTTP.

pub mod catalog;
pub mod diagram;
#[cfg(feature = "server")]
pub mod endpoint;
mod figure;
#[cfg(fuzzing)]
pub mod fuzz;
#[cfg(feature = "server")]
pub mod job;
mod map;
pub mod options;
mod prepare;
mod problem;
mod projection;
#[cfg(feature = "server")]
mod run;
mod tile_map;
mod vocabulary;
