//! The log, and the id that ties a request to its lines. No line holds a body, a query or an error's detail.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, IsTerminal};
use std::sync::Arc;

use axum::extract::Request;
use axum::http::HeaderValue;
use axum::middleware::Next;
use axum::response::Response;
use tracing::Instrument;
use tracing_subscriber::EnvFilter;

use super::config::Config;
use super::headers::REQUEST_ID_HEADER;
use super::log_queue::LogQueue;

pub fn start(config: &Config) -> io::Result<Arc<LogQueue>> {
    let filter = EnvFilter::try_new(&config.log).map_err(|error| io::Error::other(format!("--log: {error}")))?;
    let queue = Arc::new(LogQueue::start(io::stderr())?);
    let log = tracing_subscriber::fmt().with_env_filter(filter).with_writer(queue.clone()).with_target(false);
    // tracing would report its own faults straight to standard error.
    let log = log.log_internal_errors(false);
    match &*config.log_format {
        "json" => log.json().flatten_event(true).with_span_list(false).init(),
        _ => log.with_ansi(io::stderr().is_terminal()).init(),
    }
    // A panic's message may quote a user's text.
    std::panic::set_hook(Box::new(|panic| {
        tracing::error!(at = panic.location().map(tracing::field::display), "panic")
    }));
    Ok(queue)
}

/// Keeps a caller's id if it is plain, and otherwise makes one.
pub async fn identify(request: Request, next: Next) -> Response {
    let is_plain = |id: &&str| {
        (1..=128).contains(&id.len()) && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.:".contains(&byte))
    };
    let sent = request.headers().get(REQUEST_ID_HEADER).and_then(|id| id.to_str().ok()).filter(is_plain);
    let id = sent.map_or_else(|| format!("{:016x}", RandomState::new().hash_one(())), str::to_owned);
    let mut response = next.run(request).instrument(tracing::error_span!("request", id)).await;
    response
        .headers_mut()
        .extend(HeaderValue::from_str(&id).map(|id| (axum::http::HeaderName::from_static(REQUEST_ID_HEADER), id)));
    response
}
