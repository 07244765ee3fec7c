//! Every route of the service.

use std::sync::Arc;

use axum::Router;
use axum::body::Bytes;
use axum::extract::{Request, State};
use axum::http::{Method, Uri, header};
use axum::response::{IntoResponse, Redirect};
use axum::routing::{get, post};
use tower_http::trace::TraceLayer;

use super::failure::Failure;
use super::{Service, docs, layout, metrics, openapi};
use crate::model::error::quoted;
use crate::problem::ENDPOINTS;
use crate::{Error, ErrorCode};

pub fn router(service: Arc<Service>) -> Router {
    let document = Bytes::from(openapi::document());
    let mut router = Router::new()
        .route("/", get(async || Redirect::temporary("docs")))
        .route("/healthz", get(async || "ok\n"))
        .route("/readyz", get(readiness))
        .route("/metrics", get(scrape))
        .route("/openapi.json", get(async move || ([(header::CONTENT_TYPE, "application/json")], document.clone())))
        .route("/docs", get(docs::page))
        .route("/docs/", get(async || Redirect::permanent("../docs")))
        .route("/docs/{*file}", get(docs::file));
    for endpoint in ENDPOINTS.iter() {
        let handler = move |State(service), request: Request| layout::handle(service, endpoint, request);
        router = router.route(&openapi::route(endpoint), post(handler));
    }
    // The query is left out of the log, since options can hold a user's text.
    let trace = TraceLayer::new_for_http().make_span_with(
        |request: &Request| tracing::info_span!("request", method = %request.method(), path = request.uri().path()),
    );
    router
        .fallback(async |uri: Uri| not_found(&uri))
        .method_not_allowed_fallback(wrong_method)
        .layer(trace)
        .with_state(service)
}

async fn readiness(State(service): State<Arc<Service>>) -> Result<&'static str, Failure> {
    service.pool.ready()?;
    Ok("ready\n")
}

async fn scrape(State(service): State<Arc<Service>>) -> impl IntoResponse {
    ([(header::CONTENT_TYPE, metrics::MEDIA_TYPE)], service.metrics.encode())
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

async fn wrong_method(method: Method) -> Failure {
    let detail = format!("this route does not take {}; use a method in the `Allow` header", quoted(method.as_str()));
    Error::new(ErrorCode::MethodNotAllowed, detail).into()
}
