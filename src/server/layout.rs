//! The one handler of all five layout routes.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use axum::body::{Body, HttpBody};
use axum::extract::{Query, Request};
use axum::http::{HeaderMap, Uri, header};
use axum::response::{AppendHeaders, IntoResponse, Response};
use http_body_util::BodyExt;
use serde_json::json;

use super::Service;
use super::failure::Failure;
use crate::input::options::Overrides;
use crate::model::error::quoted;
use crate::pipeline::{Format, Job, Output};
use crate::problem::Endpoint;
use crate::{Error, ErrorCode};

pub const WARNINGS_HEADER: &str = "haichi-warnings";

pub async fn handle(service: Arc<Service>, endpoint: &'static Endpoint, request: Request) -> Response {
    let arrival = Instant::now();
    let response =
        lay_out(&service, endpoint, request, arrival).await.unwrap_or_else(|error| Failure(error).into_response());
    service.metrics.record(endpoint.name, response.status(), arrival.elapsed());
    response
}

async fn lay_out(
    service: &Service,
    endpoint: &'static Endpoint,
    request: Request,
    arrival: Instant,
) -> Result<Response, Error> {
    let (head, body) = request.into_parts();
    let body = read_body(&head.headers, body, service.config.max_body_bytes).await?;
    let (format, overrides) = read_query(&head.uri, endpoint)?;
    let format = format.unwrap_or_else(|| accepted_format(&head.headers));

    // When the client hangs up, this future is dropped, and the guard with it.
    let guard = CancelOnDrop(Arc::default());
    let max_time = service.config.max_time();
    let job = Job { body, overrides, format, arrival, max_time, cancelled: guard.0.clone() };
    let output = service.pool.run(max_time.saturating_sub(arrival.elapsed()), move || endpoint.run(&job)).await??;
    Ok(respond(output, format))
}

struct CancelOnDrop(Arc<AtomicBool>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

async fn read_body(headers: &HeaderMap, mut body: Body, limit: usize) -> Result<Vec<u8>, Error> {
    if headers.get(header::CONTENT_ENCODING).is_some_and(|encoding| encoding != "identity") {
        return Err(Error::new(
            ErrorCode::UnsupportedEncoding,
            "compressed bodies are not read; send the body as it is",
        ));
    }
    let mut bytes = Vec::new();
    loop {
        // The hint is what an announced length still owes, so such a body is refused before it is sent.
        if body.size_hint().lower().saturating_add(bytes.len() as u64) > limit as u64 {
            let detail = format!("the body is over {limit} bytes; send less, or raise the service's --max-body-bytes");
            return Err(Error::new(ErrorCode::BodyTooLarge, detail));
        }
        let Some(frame) = body.frame().await else { return Ok(bytes) };
        let frame = frame.map_err(|_| Error::new(ErrorCode::Syntax, "the body broke off; send it again"))?;
        bytes.extend_from_slice(frame.data_ref().map_or(&[], |data| data));
    }
}

fn read_query(uri: &Uri, endpoint: &Endpoint) -> Result<(Option<Format>, Overrides), Error> {
    let invalid = |detail: String| Error::new(ErrorCode::InvalidValue, detail);
    let Query(mut pairs) =
        Query::<Vec<(String, String)>>::try_from_uri(uri).map_err(|error| invalid(error.body_text()))?;
    pairs.sort_by(|a, b| a.0.cmp(&b.0));
    if let Some(twice) = pairs.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err(invalid(format!("the query has {} twice; give it once, a list with commas", quoted(&twice[0].0))));
    }
    let (mut format, mut overrides) = (None, Overrides::default());
    for (name, value) in pairs {
        match name.as_str() {
            "format" => format = Some(Format::named(&value, endpoint)?),
            "from" if value == "json" => {}
            "from" => return Err(invalid(format!("{} is not a format that can be read; send JSON", quoted(&value)))),
            "options" => overrides.json = Some(value),
            _ => overrides.named.push((name, value)),
        }
    }
    Ok((format, overrides))
}

/// SVG if `Accept` names it and does not rank JSON as high.
fn accepted_format(headers: &HeaderMap) -> Format {
    let quality = |format: Format| {
        let ranges = headers
            .get_all(header::ACCEPT)
            .iter()
            .filter_map(|value| value.to_str().ok())
            .flat_map(|value| value.split(','));
        let qualities = ranges.filter_map(|range| {
            let mut parts = range.split(';').map(str::trim);
            parts.next().filter(|name| name.eq_ignore_ascii_case(format.media_type()))?;
            Some(parts.find_map(|part| part.strip_prefix("q=")?.parse().ok()).unwrap_or(1.0))
        });
        qualities.fold(0.0, f32::max)
    };
    if quality(Format::Svg) > quality(Format::Json) { Format::Svg } else { Format::Json }
}

fn respond(output: Output, format: Format) -> Response {
    let [read, layout, render] = output.timings.map(|time| time.as_secs_f64() * 1000.0);
    let timing = format!("read;dur={read:.2}, layout;dur={layout:.2}, render;dur={render:.2}");
    let codes = output.warnings.iter().filter_map(|warning| Some(json!(warning.code).as_str()?.to_owned()));
    let warnings = codes.reduce(|all, code| format!("{all}, {code}")).map(|codes| (WARNINGS_HEADER, codes));
    let fixed = [
        (header::CONTENT_TYPE, format.media_type()),
        (header::VARY, "accept"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ];
    (fixed, [("server-timing", timing)], AppendHeaders(warnings), output.bytes).into_response()
}
