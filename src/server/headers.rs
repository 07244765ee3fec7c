//! The names of our own HTTP headers.

pub const WARNINGS_HEADER: &str = "haichi-warnings";

pub const REQUEST_ID_HEADER: &str = "x-request-id";
