//! The state of a running service.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::config::Config;
use super::jobs::Jobs;
use super::memory::Memory;
use super::metrics::Metrics;
use crate::formats::png::Fonts;

/// What all requests share.
pub struct Service {
    pub config: Config,
    pub jobs: Jobs,
    /// For bodies that are being read or wait for a worker.
    pub bodies: Arc<Memory>,
    pub metrics: Metrics,
    pub fonts: Arc<Fonts>,
    pub is_ready: AtomicBool,
}
