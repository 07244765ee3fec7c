//! Who may call: bearer tokens, and the origins of other sites' pages.

use std::time::Duration;

use axum::http::{HeaderMap, HeaderName, HeaderValue, Method, header};
use subtle::{Choice, ConstantTimeEq};
use tower_http::cors::{AllowOrigin, CorsLayer};

use super::headers::{REQUEST_ID_HEADER, WARNINGS_HEADER};
use crate::support::error::{Error, ErrorCode};

/// The longest that Chromium keeps the answer to a preflight request.
const PREFLIGHT_LIFETIME: Duration = Duration::from_secs(7200);

/// Without `tokens`, anyone may.
pub fn authorize<'a>(tokens: impl Iterator<Item = &'a str>, headers: &HeaderMap) -> Result<(), Error> {
    let mut tokens = tokens.peekable();
    let credentials = headers
        .get(header::AUTHORIZATION)
        .and_then(|value| std::str::from_utf8(value.as_bytes()).ok()?.split_once(' '));
    let sent =
        credentials.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer")).map_or("", |(_, token)| token.trim());
    let is_open = tokens.peek().is_none();
    let is_known = tokens.fold(Choice::from(0), |found, token| found | token.as_bytes().ct_eq(sent.as_bytes()));
    if is_open || is_known.into() {
        return Ok(());
    }
    Err(Error::new(
        ErrorCode::Unauthorized,
        "this service needs a valid token; send it as `Authorization: Bearer <token>`",
    ))
}

pub fn cors(origins: &[HeaderValue]) -> CorsLayer {
    if origins.iter().any(|origin| !origin.as_bytes().is_ascii()) {
        tracing::warn!("browsers send a host's name in ASCII; write each --cors-origin in its `xn--` form");
    }
    let request_id = HeaderName::from_static(REQUEST_ID_HEADER);
    CorsLayer::new()
        .allow_origin(if origins.iter().any(|origin| origin == "*") {
            AllowOrigin::any()
        } else {
            origins.to_vec().into()
        })
        .allow_methods([Method::GET, Method::POST])
        .allow_headers([header::AUTHORIZATION, header::CONTENT_ENCODING, header::CONTENT_TYPE, request_id.clone()])
        .expose_headers([
            header::RETRY_AFTER,
            HeaderName::from_static("server-timing"),
            HeaderName::from_static(WARNINGS_HEADER),
            request_id,
        ])
        .max_age(PREFLIGHT_LIFETIME)
}
