//! The service's flags.

use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use axum::http::HeaderValue;
use clap::{Arg, Args, Command, value_parser};

use super::cgroup;

#[derive(Clone, Args)]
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
    /// Memory for all requests in flight [default: half the container's limit, or 4096]
    #[arg(long, env = "HAICHI_MAX_MEMORY_MIB", value_parser = value_parser!(u32).range(1..))]
    max_memory_mib: Option<u32>,
    /// Open connections; any more take the place of an idle one, or wait
    #[arg(long, env = "HAICHI_MAX_CONNECTIONS", default_value_t = 1000, value_parser = value_parser!(u32).range(1..=1_000_000))]
    pub max_connections: u32,
    /// How long a client may be idle, or stall while it sends or reads
    #[arg(long, env = "HAICHI_CLIENT_TIMEOUT_MS", default_value_t = 30_000)]
    client_timeout_ms: u32,
    /// How long to go on taking requests after SIGTERM, while /readyz is already 503
    #[arg(long, env = "HAICHI_DRAIN_DELAY_MS", default_value_t = 0)]
    drain_delay_ms: u32,
    /// Origins whose pages may call the service, such as https://example.com, or *
    #[arg(long, env = "HAICHI_CORS_ORIGIN", value_delimiter = ',', value_parser = origin)]
    pub cors_origin: Vec<HeaderValue>,
    /// Bearer tokens, of which a layout request then needs one. Other users can see flags, so prefer the variable
    #[arg(long, env = "HAICHI_TOKEN", hide_env_values = true, value_parser = tokens)]
    token: Vec<Tokens>,
    /// A folder of fonts for PNG, which are tried before the system's
    #[arg(long, env = "HAICHI_FONTS", value_name = "FOLDER", value_parser = folder)]
    pub fonts: Option<PathBuf>,
    /// What to log, as a tracing filter; `warn` leaves out the line for each request
    #[arg(long, env = "HAICHI_LOG", default_value = "info")]
    pub log: String,
    /// How to log
    #[arg(long, env = "HAICHI_LOG_FORMAT", default_value = "text", value_parser = ["text", "json"])]
    pub log_format: String,
}

/// Those of one flag. clap would take a nested `Vec` for a group of values.
type Tokens = Vec<String>;

/// Commas or line ends part them. A blank value is refused, since taking it as none would open the service.
fn tokens(text: &str) -> Result<Vec<String>, &'static str> {
    let trimmed = text.trim_start_matches('\u{feff}').split([',', '\n']).map(str::trim);
    let tokens: Vec<String> = trimmed.filter(|token| !token.is_empty()).map(str::to_owned).collect();
    if tokens.is_empty() { Err("it is blank; give a token, or leave the setting out") } else { Ok(tokens) }
}

fn folder(text: &str) -> Result<PathBuf, String> {
    std::fs::read_dir(text).map(|_| text.into()).map_err(|error| format!("cannot read this folder: {error}"))
}

/// As a browser sends it: in lower case, and without its scheme's default port.
fn origin(text: &str) -> Result<HeaderValue, &'static str> {
    let lower = text.trim().trim_end_matches('/').to_ascii_lowercase();
    let mut origin = lower.as_str();
    if origin.starts_with("https://") {
        origin = origin.strip_suffix(":443").unwrap_or(origin);
    } else if origin.starts_with("http://") {
        origin = origin.strip_suffix(":80").unwrap_or(origin);
    }
    let is_origin = origin == "*"
        || origin.split_once("://").is_some_and(|(_, host)| !host.is_empty() && !host.contains(['/', '*']));
    match HeaderValue::from_str(origin) {
        Ok(origin) if is_origin => Ok(origin),
        _ => Err("write a scheme and a host, such as https://example.com, or *"),
    }
}

impl Config {
    /// One of the flags, for another command that has it too.
    pub fn flag(id: &str) -> Option<Arg> {
        Self::augment_args(Command::new("")).get_arguments().find(|flag| flag.get_id() == id).cloned()
    }

    pub fn tokens(&self) -> impl Iterator<Item = &str> {
        self.token.iter().flatten().map(String::as_str)
    }

    pub fn workers(&self) -> usize {
        self.workers.map_or_else(|| std::thread::available_parallelism().map_or(1, NonZero::get), usize::from)
    }

    pub fn max_memory(&self) -> usize {
        let half_the_limit = || cgroup::memory_limit().map(|bytes| ((bytes / 2) >> 20) as usize);
        let mib = self.max_memory_mib.map(|mib| mib as usize).or_else(half_the_limit);
        mib.unwrap_or(4096).saturating_mul(1 << 20)
    }

    pub fn client_timeout(&self) -> Duration {
        Duration::from_millis(self.client_timeout_ms.into())
    }

    pub fn drain_delay(&self) -> Duration {
        Duration::from_millis(self.drain_delay_ms.into())
    }

    pub fn max_time(&self) -> Duration {
        Duration::from_millis(self.max_time_ms.into())
    }
}
