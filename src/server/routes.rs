//! Every route of the service.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use axum::body::Bytes;
use axum::extract::{Request, State};
use axum::http::{Method, Uri, header};
use axum::response::{IntoResponse, Redirect};
use axum::routing::{get, post};
use axum::{Router, middleware};

use super::failure::{Failure, not_found};
use super::service::Service;
use super::{access, docs, jobs, layout, log, metrics, openapi, playground};
use crate::pipeline::endpoint::ENDPOINTS;
use crate::support::error::{Error, ErrorCode, quoted};

pub fn router(service: Arc<Service>) -> Router {
    let document = Bytes::from(openapi::document());
    let mut router = Router::new()
        .route("/", get(playground::file))
        .route("/playground/{*file}", get(playground::file))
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
    router = router.fallback(async |uri: Uri| not_found(&uri)).method_not_allowed_fallback(wrong_method);
    if !service.config.cors_origin.is_empty() {
        router = router.layer(access::cors(&service.config.cors_origin));
    }
    router.layer(middleware::from_fn(log::identify)).with_state(service)
}

async fn readiness(State(service): State<Arc<Service>>) -> Result<&'static str, Failure> {
    if service.is_ready.load(Ordering::Relaxed) { Ok("ready\n") } else { Err(jobs::draining().into()) }
}

async fn scrape(State(service): State<Arc<Service>>) -> impl IntoResponse {
    ([(header::CONTENT_TYPE, metrics::MEDIA_TYPE)], service.metrics.encode(&service.jobs, &service.bodies))
}

async fn wrong_method(method: Method) -> Failure {
    let detail = format!("this route does not take {}; use a method in the `Allow` header", quoted(method.as_str()));
    Error::new(ErrorCode::MethodNotAllowed, detail).into()
}
