//! Errors as RFC 9457 problem responses.

use axum::http::{HeaderValue, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use serde_json::json;

use crate::formats;
use crate::pipeline::endpoint::ENDPOINTS;
use crate::support::error::{Error, ErrorCode, quoted};

pub const MEDIA_TYPE: &str = "application/problem+json";

/// Keeps axum out of the public error type.
pub struct Failure(pub Error);

#[derive(Serialize)]
struct ProblemDetails<'a> {
    status: u16,
    title: &'a str,
    #[serde(flatten)]
    error: &'a Error,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

pub fn status(code: ErrorCode) -> StatusCode {
    use ErrorCode::*;
    match code {
        Syntax => StatusCode::BAD_REQUEST,
        Unauthorized => StatusCode::UNAUTHORIZED,
        RequestTimeout => StatusCode::REQUEST_TIMEOUT,
        NotFound => StatusCode::NOT_FOUND,
        MethodNotAllowed => StatusCode::METHOD_NOT_ALLOWED,
        BodyTooLarge => StatusCode::PAYLOAD_TOO_LARGE,
        UnsupportedEncoding => StatusCode::UNSUPPORTED_MEDIA_TYPE,
        InvalidValue | UnknownOption | UnknownId | DuplicateId | SeveralParents | Cycle | BrokenMainPath
        | SiteOutsideFrame | TooLarge => StatusCode::UNPROCESSABLE_ENTITY,
        Internal => StatusCode::INTERNAL_SERVER_ERROR,
        QueueFull | MemoryFull | Draining | TimeLimit => StatusCode::SERVICE_UNAVAILABLE,
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        let status = status(self.0.code);
        let body = ProblemDetails {
            status: status.as_u16(),
            title: status.canonical_reason().unwrap_or_default(),
            error: &self.0,
        };
        let mut response =
            (status, [(header::CONTENT_TYPE, MEDIA_TYPE)], formats::json::write::to_bytes(&body, 0)).into_response();
        if status == StatusCode::SERVICE_UNAVAILABLE {
            response.headers_mut().insert(header::RETRY_AFTER, HeaderValue::from_static("1"));
        }
        if status == StatusCode::UNAUTHORIZED {
            response.headers_mut().insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
        }
        response
    }
}

pub fn not_found(uri: &Uri) -> Failure {
    let problems: Vec<_> = ENDPOINTS.iter().map(|endpoint| endpoint.name).collect();
    let detail = format!(
        "there is no route {}; post to /v1/layout/{{{}}}, or see /docs",
        quoted(uri.path()),
        problems.join(",")
    );
    Error::new(ErrorCode::NotFound, detail).into()
}

/// A code as it is sent.
pub fn name_of(code: impl Serialize) -> String {
    json!(code).as_str().unwrap_or_default().to_owned()
}
