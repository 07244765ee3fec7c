//! The real binary, as a service on a loopback port and as a command.

mod access;
mod command;
mod errors;
mod formats;
mod generated;
mod lifecycle;
mod look;
mod monitoring;
mod overload;
mod positions;
mod releases;
mod routes;
mod structure;
mod support;
mod updates;
mod uploads;
