//! The service's flags.

use std::num::NonZero;
use std::time::Duration;

use clap::{Args, value_parser};

#[derive(Debug, Clone, Args)]
pub struct Config {
    /// Address and port to serve on
    #[arg(long, env = "HAICHI_LISTEN", default_value = "127.0.0.1:8080")]
    pub listen: String,
    /// Layouts that run at once [default: the number of cores]
    #[arg(long, env = "HAICHI_WORKERS", value_parser = value_parser!(u16).range(1..=512))]
    workers: Option<u16>,
    /// Requests that may wait for a worker; any more get 503
    #[arg(long, env = "HAICHI_QUEUE", default_value_t = 128)]
    pub queue: u16,
    /// Largest request body
    #[arg(long, env = "HAICHI_MAX_BODY_BYTES", default_value_t = 32 << 20)]
    pub max_body_bytes: usize,
    /// Largest time budget, and longest wait for a worker
    #[arg(long, env = "HAICHI_MAX_TIME_MS", default_value_t = 30_000)]
    max_time_ms: u32,
    /// What to log, as a tracing filter; `debug` adds a line for each request
    #[arg(long, env = "HAICHI_LOG", default_value = "info")]
    pub log: String,
}

impl Config {
    pub fn workers(&self) -> usize {
        self.workers.map_or_else(|| std::thread::available_parallelism().map_or(1, NonZero::get), usize::from)
    }

    pub fn max_time(&self) -> Duration {
        Duration::from_millis(self.max_time_ms.into())
    }
}
