//! Reads and drops the rest of a body that was answered early.
//!
//! Many clients write their whole request before they read. If the connection closed under them, they would report a
//! broken pipe and never see the refusal. The answer does not wait for this.

use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use axum::body::{Bytes, HttpBody};
use http_body_util::BodyExt;
use hyper::body::{Frame, Incoming, SizeHint};
use tokio::time::timeout;

use super::config::Config;

/// How far beyond the body limit a refused body is still read. More would spend bandwidth on hopeless requests.
const BYTES_BEYOND_LIMIT: u64 = 256 << 20;
/// A client that has seen the answer may simply stop sending.
const LONGEST_PAUSE: Duration = Duration::from_secs(5);

#[derive(Clone, Copy)]
pub struct Bounds {
    bytes: u64,
    time: Duration,
}

impl Bounds {
    pub fn new(config: &Config) -> Self {
        Self { bytes: BYTES_BEYOND_LIMIT.saturating_add(config.max_body_bytes as u64), time: config.client_timeout() }
    }
}

/// A request's body, whose unread part is discarded in the background when it is dropped.
pub struct SelfDiscarding {
    /// `None` once it has ended.
    body: Option<Incoming>,
    bounds: Bounds,
}

impl SelfDiscarding {
    pub fn new(body: Incoming, bounds: Bounds) -> Self {
        Self { body: Some(body), bounds }
    }
}

impl HttpBody for SelfDiscarding {
    type Data = Bytes;
    type Error = hyper::Error;

    fn poll_frame(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<Option<hyper::Result<Frame<Bytes>>>> {
        let Some(body) = &mut self.body else { return Poll::Ready(None) };
        let frame = ready!(Pin::new(body).poll_frame(context));
        if !matches!(frame, Some(Ok(_))) {
            self.body = None;
        }
        Poll::Ready(frame)
    }

    fn size_hint(&self) -> SizeHint {
        self.body.as_ref().map_or(SizeHint::with_exact(0), Incoming::size_hint)
    }
}

impl Drop for SelfDiscarding {
    fn drop(&mut self) {
        let Some(body) = self.body.take().filter(|body| !body.is_end_stream()) else { return };
        let bounds = self.bounds;
        // There is no runtime while the service exits.
        if let Ok(runtime) = tokio::runtime::Handle::try_current() {
            runtime.spawn(async move { timeout(bounds.time, discard(body, bounds.bytes)).await });
        }
    }
}

async fn discard(mut body: Incoming, most_bytes: u64) {
    let mut discarded: u64 = 0;
    // The hint is what an announced length still owes, so a body that could not be finished is not begun.
    while discarded.saturating_add(body.size_hint().lower()) <= most_bytes {
        let Ok(Some(Ok(frame))) = timeout(LONGEST_PAUSE, body.frame()).await else { return };
        discarded += frame.data_ref().map_or(0, |data| data.len() as u64);
    }
}
