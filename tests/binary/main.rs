//! The real binary, as a service on a loopback port and as a command.

mod command;
mod errors;
mod generated;
mod lifecycle;
mod routes;
mod support;
