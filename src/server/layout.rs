//! The one handler of all five layout routes.

use std::sync::Arc;
use std::time::Instant;

use axum::body::Bytes;
use axum::extract::{Query, Request};
use axum::http::{HeaderMap, HeaderName, Uri, header};
use axum::response::{AppendHeaders, IntoResponse, Response};
use serde::Serialize;
use serde_json::json;

use super::failure::{self, Failure};
use super::jobs::Answer;
use super::metrics::Outcome;
use super::{Service, access, body};
use crate::input::Source;
use crate::input::options::Overrides;
use crate::input::syntax::Syntax;
use crate::model::error::quoted;
use crate::pipeline::{Format, Job};
use crate::problem::Endpoint;
use crate::{Error, ErrorCode};

pub const WARNINGS_HEADER: &str = "haichi-warnings";
/// A picture needs its own styles and nothing else.
const PICTURE_POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; sandbox";
/// The status that proxies log for a client that has hung up.
const CLIENT_LEFT: u16 = 499;

/// Counts and logs a request when it ends, also if that is because the client has left.
struct Record<'a> {
    service: &'a Service,
    arrival: Instant,
    outcome: Outcome,
    code: Option<ErrorCode>,
}

impl Drop for Record<'_> {
    fn drop(&mut self) {
        let (Outcome { problem, method, status }, duration) = (&self.outcome, self.arrival.elapsed());
        self.service.metrics.record(&self.outcome, duration);
        self.code.into_iter().for_each(|code| self.service.metrics.record_failure(code));
        tracing::info!(
            problem,
            method,
            status,
            code = self.code.map(name_of),
            ms = duration.as_micros() as f64 / 1000.0,
            "layout"
        );
    }
}

/// A code as it is sent.
pub fn name_of(code: impl Serialize) -> String {
    json!(code).as_str().unwrap_or_default().to_owned()
}

pub async fn handle(service: Arc<Service>, endpoint: &'static Endpoint, request: Request) -> Response {
    let outcome = Outcome { problem: endpoint.name, method: "none".to_owned(), status: CLIENT_LEFT };
    let mut record = Record { service: &service, arrival: Instant::now(), outcome, code: None };
    match lay_out(&service, endpoint, request, record.arrival).await {
        Ok((mut answer, format)) => {
            record.outcome.status = 200;
            if let Some((method, is_exhausted)) = answer.output.outcome.take() {
                record.outcome.method = method;
                service.metrics.record_job(endpoint.name, answer.waited, is_exhausted);
            }
            respond(answer, format)
        }
        Err(error) => {
            (record.outcome.status, record.code) = (failure::status(error.code).as_u16(), Some(error.code));
            Failure(error).into_response()
        }
    }
}

async fn lay_out(
    service: &Service,
    endpoint: &'static Endpoint,
    request: Request,
    arrival: Instant,
) -> Result<(Answer, Format), Error> {
    let (head, body) = request.into_parts();
    access::authorize(service.config.tokens(), &head.headers)?;
    let _ticket = service.jobs.admit()?;
    let (body, _holding) = body::read(service, &head.headers, body).await?;
    let mut source = source(&head.headers, service.config.max_body_bytes);
    let (format, overrides) = read_query(&head.uri, endpoint, &mut source)?;
    let format = format.unwrap_or_else(|| accepted_format(&head.headers));
    let job = Job {
        body,
        source,
        overrides,
        format,
        arrival,
        max_time: service.config.max_time(),
        cancelled: Arc::default(),
    };
    let gzip = quality(&head.headers, header::ACCEPT_ENCODING, "gzip") > 0.0;
    Ok((service.jobs.run(endpoint, job, gzip).await?, format))
}

/// What the content type says. The query may overrule it.
fn source(headers: &HeaderMap, most_bytes: usize) -> Source {
    let mut parts = headers
        .get(header::CONTENT_TYPE)
        .and_then(|value| value.to_str().ok())
        .unwrap_or_default()
        .split(';')
        .map(str::trim);
    let syntax = parts.next().and_then(Syntax::of_media_type);
    let charset = parts.filter_map(|part| part.split_once('=')).find(|(name, _)| name.eq_ignore_ascii_case("charset"));
    Source { syntax, charset: charset.map(|(_, label)| label.trim_matches('"').to_owned()), most_bytes }
}

fn read_query(uri: &Uri, endpoint: &Endpoint, source: &mut Source) -> Result<(Option<Format>, Overrides), Error> {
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
            "from" => source.syntax = Some(Syntax::named(&value)?),
            "charset" => source.charset = Some(value),
            "options" => overrides.json = Some(value),
            _ => overrides.named.push((name, value)),
        }
    }
    Ok((format, overrides))
}

/// How much a header such as `Accept` likes `wanted`, if it names it.
fn quality(headers: &HeaderMap, name: HeaderName, wanted: &str) -> f32 {
    let choices =
        headers.get_all(name).into_iter().filter_map(|value| value.to_str().ok()).flat_map(|value| value.split(','));
    let qualities = choices.filter_map(|choice| {
        let mut parts = choice.split(';').map(str::trim);
        parts.next().filter(|name| name.eq_ignore_ascii_case(wanted))?;
        Some(parts.find_map(|part| part.strip_prefix("q=")?.parse().ok()).unwrap_or(1.0))
    });
    qualities.fold(0.0, f32::max)
}

/// SVG if `Accept` names it and does not rank JSON as high.
fn accepted_format(headers: &HeaderMap) -> Format {
    let [svg, json] = [Format::Svg, Format::Json].map(|format| quality(headers, header::ACCEPT, format.media_type()));
    if svg > json { Format::Svg } else { Format::Json }
}

impl AsRef<[u8]> for Answer {
    fn as_ref(&self) -> &[u8] {
        &self.output.bytes
    }
}

fn respond(answer: Answer, format: Format) -> Response {
    let [read, layout, render] = answer.output.timings.map(|time| time.as_secs_f64() * 1000.0);
    let timing = format!(
        "queue;dur={:.2}, read;dur={read:.2}, layout;dur={layout:.2}, render;dur={render:.2}",
        answer.waited.as_secs_f64() * 1000.0
    );
    let codes = answer.output.warnings.iter().map(|warning| name_of(warning.code));
    let warnings = codes.reduce(|all, code| format!("{all}, {code}")).map(|codes| (WARNINGS_HEADER, codes));
    let fixed = [
        (header::CONTENT_TYPE, format.media_type()),
        (header::VARY, "accept, accept-encoding"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ];
    let policy = (format == Format::Svg).then_some((header::CONTENT_SECURITY_POLICY, PICTURE_POLICY));
    let optional =
        AppendHeaders(policy.into_iter().chain(answer.is_gzipped.then_some((header::CONTENT_ENCODING, "gzip"))));
    // The answer keeps its memory until the last byte is sent.
    (fixed, [("server-timing", timing)], AppendHeaders(warnings), optional, Bytes::from_owner(answer)).into_response()
}
