//! The one handler of all layout routes.

use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::body::Bytes;
use axum::extract::Request;
use axum::http::header;
use axum::response::{IntoResponse, Response};

use super::failure::{self, Failure, name_of};
use super::headers::WARNINGS_HEADER;
use super::jobs::FinishedJob;
use super::metrics::RequestLabels;
use super::parameters::{self, Parameters};
use super::service::Service;
use super::{accept, access, body};
use crate::pipeline::endpoint::Endpoint;
use crate::pipeline::job::{Format, Job, Timings};
use crate::support::error::{Error, ErrorCode};

/// A picture needs its own styles and the image within it, and nothing else.
const PICTURE_POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox";
/// The status that proxies log for a client that has hung up.
const CLIENT_LEFT: u16 = 499;

/// Counts and logs a request when it ends, also if that is because the client has left.
struct RequestRecord<'a> {
    service: &'a Service,
    arrival: Instant,
    outcome: RequestLabels,
    code: Option<ErrorCode>,
}

impl Drop for RequestRecord<'_> {
    fn drop(&mut self) {
        let (RequestLabels { problem, method, status }, duration) = (&self.outcome, self.arrival.elapsed());
        self.service.metrics.record(&self.outcome, duration);
        if let Some(code) = self.code {
            self.service.metrics.record_failure(code);
        }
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

pub async fn handle(service: Arc<Service>, endpoint: &'static Endpoint, request: Request) -> Response {
    let outcome = RequestLabels { problem: endpoint.name, method: "none".to_owned(), status: CLIENT_LEFT };
    let mut record = RequestRecord { service: &service, arrival: Instant::now(), outcome, code: None };
    match lay_out(&service, endpoint, request, record.arrival).await {
        Ok(mut answer) => {
            record.outcome.status = 200;
            if let Some(search) = answer.output.outcome.take() {
                record.outcome.method = search.method;
                service.metrics.record_job(endpoint.name, answer.waited, search.is_budget_exhausted);
            }
            respond(answer)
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
) -> Result<FinishedJob, Error> {
    let (head, body) = request.into_parts();
    access::authorize(service.config.tokens(), &head.headers)?;
    let _ticket = service.jobs.admit()?;
    let (mut body, _holding) = body::read(service, &head.headers, body).await?;
    let Parameters { source, overrides, wanted, scale } =
        parameters::read(&head, &mut body, endpoint, service.config.max_body_bytes)?;
    let job = Job {
        body,
        source,
        overrides,
        wanted,
        scale,
        fonts: service.fonts.clone(),
        arrival,
        max_time: service.config.max_time(),
        cancelled: Arc::default(),
    };
    service.jobs.run(endpoint, job, accept::takes_gzip(&head.headers)).await
}

impl AsRef<[u8]> for FinishedJob {
    fn as_ref(&self) -> &[u8] {
        &self.output.bytes
    }
}

fn respond(answer: FinishedJob) -> Response {
    let format = answer.output.format;
    let fixed = [
        (header::CONTENT_TYPE, format.media_type()),
        (header::VARY, "accept, accept-encoding"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ];
    let timing = [("server-timing", server_timing(answer.waited, &answer.output.timings))];
    let codes: Vec<_> = answer.output.warnings.iter().map(|warning| name_of(warning.code)).collect();
    let warnings = (!codes.is_empty()).then(|| [(WARNINGS_HEADER, codes.join(", "))]);
    let policy = (format == Format::Svg).then_some([(header::CONTENT_SECURITY_POLICY, PICTURE_POLICY)]);
    let encoding = answer.is_gzipped.then_some([(header::CONTENT_ENCODING, "gzip")]);
    // The answer keeps its memory until the last byte is sent.
    (fixed, timing, warnings, policy, encoding, Bytes::from_owner(answer)).into_response()
}

fn server_timing(waited: Duration, timings: &Timings) -> String {
    let ms = |time: Duration| time.as_secs_f64() * 1000.0;
    format!(
        "queue;dur={:.2}, read;dur={:.2}, layout;dur={:.2}, render;dur={:.2}",
        ms(waited),
        ms(timings.read),
        ms(timings.layout),
        ms(timings.render)
    )
}
