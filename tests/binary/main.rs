//! The real binary, as a service on a loopback port and as a command.

mod access;
mod command;
mod dialects;
mod dot;
mod elk;
mod errors;
mod foreign;
mod formats;
mod generated;
mod lifecycle;
mod lists;
mod look;
mod mermaid;
mod monitoring;
mod newer_fields;
mod overload;
mod paint;
mod png;
mod positions;
mod releases;
mod routes;
mod silence;
mod structure;
mod support;
mod updates;
mod uploads;
