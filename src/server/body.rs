//! Reads a request's body within the limits on its size, on its pace, and on the memory of all bodies.

use std::time::Duration;

use axum::body::{Body, HttpBody};
use axum::http::{HeaderMap, header};
use http_body_util::BodyExt;
use tokio::time::{Instant, timeout_at};

use super::jobs::SMALL_BODY;
use super::memory::Holding;
use super::service::Service;
use crate::support::error::{Error, ErrorCode};

/// A client that sends a byte now and then must not hold memory for ever.
const LEAST_BYTES_PER_SECOND: f64 = 50_000.0;

pub async fn read(service: &Service, headers: &HeaderMap, mut body: Body) -> Result<(Vec<u8>, Holding), Error> {
    let is_known = |encoding: &[u8]| {
        ["identity", "gzip", "x-gzip"].iter().any(|known| encoding.eq_ignore_ascii_case(known.as_bytes()))
    };
    if headers.get(header::CONTENT_ENCODING).is_some_and(|encoding| !is_known(encoding.as_bytes())) {
        return Err(Error::new(
            ErrorCode::UnsupportedEncoding,
            "this compression is not read; send the body as it is, or with gzip",
        ));
    }
    let (limit, patience, begun) = (service.config.max_body_bytes, service.config.client_timeout(), Instant::now());
    let (mut bytes, mut holding) = (Vec::new(), service.bodies.holding());
    loop {
        let received = bytes.len();
        // The hint is what an announced length still owes, so such a body is refused before it is sent.
        let expected = usize::try_from(body.size_hint().lower()).unwrap_or(usize::MAX).saturating_add(received);
        if expected > limit {
            let detail = format!("the body is over {limit} bytes; send less, or raise the service's --max-body-bytes");
            return Err(Error::new(ErrorCode::BodyTooLarge, detail));
        }
        holding.grow_to(expected.max(bytes.capacity().min(limit)).saturating_sub(SMALL_BODY))?;
        bytes.reserve_exact(expected - received);
        let by_pace = begun + Duration::from_secs_f64(received as f64 / LEAST_BYTES_PER_SECOND);
        let Ok(frame) = timeout_at(by_pace.min(Instant::now()) + patience, body.frame()).await else {
            return Err(Error::new(ErrorCode::RequestTimeout, "the body came too slowly; send it again"));
        };
        let Some(frame) = frame else { return Ok((bytes, holding)) };
        let data = frame
            .map_err(|_| Error::new(ErrorCode::Syntax, "the body broke off; send it again"))?
            .into_data()
            .unwrap_or_default();
        bytes.extend_from_slice(&data);
    }
}
