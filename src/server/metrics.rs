//! Counters and histograms in OpenMetrics text.

use std::time::Duration;

use axum::http::StatusCode;
use prometheus_client::encoding::{EncodeLabelSet, text};
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::metrics::info::Info;
use prometheus_client::registry::{Registry, Unit};

use super::failure;
use super::jobs::Jobs;
use super::memory::Memory;
use crate::support::error::ErrorCode;

pub const MEDIA_TYPE: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

#[derive(Debug, Clone, PartialEq, Eq, Hash, EncodeLabelSet)]
pub struct RequestLabels {
    pub problem: &'static str,
    /// `none` if there was no layout.
    pub method: String,
    pub status: u16,
}

type Counters = Family<[(&'static str, String); 1], Counter>;

pub struct Metrics {
    registry: Registry,
    requests: Family<RequestLabels, Counter>,
    durations: Family<RequestLabels, Histogram, fn() -> Histogram>,
    waits: Histogram,
    exhausted: Counters,
    shed: Counters,
    panics: Counter,
    /// In the order of `GAUGES`.
    gauges: [Gauge; 4],
}

const GAUGES: [(&str, &str); 4] = [
    ("queue_depth", "Requests that wait for a worker"),
    ("busy_workers", "Workers that run a job"),
    ("busy_quick_lanes", "Small jobs that run beside the workers"),
    ("held_memory_bytes", "Memory set aside for the requests in flight"),
];

impl Metrics {
    pub fn new(dropped_log_lines: Counter) -> Self {
        let histogram: fn() -> Histogram = || Histogram::new(exponential_buckets(0.00025, 2.0, 18));
        let (requests, exhausted, shed, panics, gauges) = Default::default();
        let (registry, durations) = (Registry::with_prefix("haichi"), Family::new_with_constructor(histogram));
        let mut metrics = Self { registry, requests, durations, waits: histogram(), exhausted, shed, panics, gauges };
        let registry = &mut metrics.registry;
        registry.register("build", "The running release", Info::new([("version", env!("CARGO_PKG_VERSION"))]));
        registry.register("requests", "Layout requests that have ended", metrics.requests.clone());
        registry.register_with_unit(
            "request_duration",
            "From a layout request's arrival to its answer",
            Unit::Seconds,
            metrics.durations.clone(),
        );
        registry.register_with_unit(
            "queue_wait",
            "How long a job waited for a worker and memory",
            Unit::Seconds,
            metrics.waits.clone(),
        );
        registry.register("exhausted_budgets", "Searches that their budget cut short", metrics.exhausted.clone());
        registry.register("shed_requests", "Requests told to try again", metrics.shed.clone());
        registry.register("panics", "Jobs that failed through a fault in haichi", metrics.panics.clone());
        registry.register("dropped_log_lines", "Lines that standard error did not take", dropped_log_lines);
        GAUGES
            .into_iter()
            .zip(&metrics.gauges)
            .for_each(|((name, help), gauge)| registry.register(name, help, gauge.clone()));
        metrics
    }

    pub fn record(&self, outcome: &RequestLabels, duration: Duration) {
        self.requests.get_or_create(outcome).inc();
        self.durations.get_or_create(outcome).observe(duration.as_secs_f64());
    }

    pub fn record_job(&self, problem: &str, waited: Duration, is_exhausted: bool) {
        self.waits.observe(waited.as_secs_f64());
        self.exhausted.get_or_create(&[("problem", problem.to_owned())]).inc_by(is_exhausted.into());
    }

    pub fn record_failure(&self, code: ErrorCode) {
        if code == ErrorCode::Internal {
            self.panics.inc();
        } else if failure::status(code) == StatusCode::SERVICE_UNAVAILABLE {
            self.shed.get_or_create(&[("code", failure::name_of(code))]).inc();
        }
    }

    pub fn encode(&self, jobs: &Jobs, bodies: &Memory) -> String {
        let values = [
            jobs.workers.waiting() + jobs.quick.waiting(),
            jobs.workers.busy(),
            jobs.quick.busy(),
            jobs.memory.held() + bodies.held(),
        ];
        self.gauges.iter().zip(values).for_each(|(gauge, value)| _ = gauge.set(value as i64));
        let mut page = String::new();
        text::encode(&mut page, &self.registry).expect("a string takes any text");
        page
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fault_is_counted_as_a_panic() {
        let metrics = Metrics::new(Counter::default());
        [ErrorCode::Internal, ErrorCode::Cycle].into_iter().for_each(|code| metrics.record_failure(code));
        assert_eq!(metrics.panics.get(), 1);
    }
}
