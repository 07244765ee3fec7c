//! Counters and histograms in OpenMetrics text.

use std::time::Duration;

use axum::http::StatusCode;
use prometheus_client::encoding::{EncodeLabelSet, text};
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::metrics::info::Info;
use prometheus_client::registry::{Registry, Unit};

pub const MEDIA_TYPE: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

#[derive(Debug, Clone, PartialEq, Eq, Hash, EncodeLabelSet)]
struct Outcome {
    problem: &'static str,
    status: u16,
}

pub struct Metrics {
    registry: Registry,
    requests: Family<Outcome, Counter>,
    durations: Family<Outcome, Histogram, fn() -> Histogram>,
}

impl Metrics {
    pub fn new() -> Self {
        let histogram: fn() -> Histogram = || Histogram::new(exponential_buckets(0.00025, 4.0, 10));
        let (requests, durations) = (Family::default(), Family::new_with_constructor(histogram));
        let mut registry = Registry::with_prefix("haichi");
        registry.register("build", "The running release", Info::new([("version", env!("CARGO_PKG_VERSION"))]));
        registry.register("requests", "Layout requests answered", requests.clone());
        registry.register_with_unit(
            "request_duration",
            "From a layout request's arrival to its answer",
            Unit::Seconds,
            durations.clone(),
        );
        Self { registry, requests, durations }
    }

    pub fn record(&self, problem: &'static str, status: StatusCode, duration: Duration) {
        let outcome = Outcome { problem, status: status.as_u16() };
        self.requests.get_or_create(&outcome).inc();
        self.durations.get_or_create(&outcome).observe(duration.as_secs_f64());
    }

    pub fn encode(&self) -> String {
        let mut page = String::new();
        text::encode(&mut page, &self.registry).expect("a string takes any text");
        page
    }
}
