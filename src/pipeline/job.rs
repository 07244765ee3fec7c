//! What a request asks for, and what it gets.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::options::Overrides;
use crate::formats::png::{Fonts, Scale};
use crate::formats::read::Source;
use crate::model::warning::Warning;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Format {
    Json,
    Svg,
    Png,
    Elk,
    Lp,
}

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Svg => "svg",
            Self::Png => "png",
            Self::Elk => "elk",
            Self::Lp => "lp",
        }
    }

    pub fn media_type(self) -> &'static str {
        match self {
            Self::Json => "application/json",
            // A type of its own gives it a schema of its own in the OpenAPI document.
            Self::Elk => "application/vnd.haichi.elk+json",
            Self::Svg => "image/svg+xml",
            Self::Png => "image/png",
            Self::Lp => "text/plain",
        }
    }
}

/// The format that an answer should have.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Wanted {
    Only(Format),
    /// ELK if the request is ELK.
    ElkOr(Format),
}

#[derive(Clone)]
pub struct Job {
    pub body: Vec<u8>,
    pub source: Source,
    pub overrides: Overrides,
    pub wanted: Wanted,
    /// For PNG.
    pub scale: Option<Scale>,
    pub fonts: Arc<Fonts>,
    /// The time budget counts from here.
    pub arrival: Instant,
    /// A larger time budget is clamped.
    pub max_time: Duration,
    pub cancelled: Arc<AtomicBool>,
}

impl Job {
    /// Of the body, and of the files that came beside it.
    pub fn sent_bytes(&self) -> usize {
        self.body.len() + self.source.previous.as_ref().map_or(0, Vec::len)
    }
}

pub struct Output {
    pub bytes: Vec<u8>,
    pub format: Format,
    pub warnings: Vec<Warning>,
    /// `None` if there was no layout.
    pub outcome: Option<SearchOutcome>,
    pub timings: Timings,
}

pub struct SearchOutcome {
    pub method: String,
    pub is_budget_exhausted: bool,
}

pub struct Timings {
    pub read: Duration,
    pub layout: Duration,
    pub render: Duration,
}

impl Timings {
    /// From the moments at which each stage began.
    pub fn ending_now(read: Instant, layout: Instant, render: Instant) -> Self {
        Self { read: layout - read, layout: render - layout, render: render.elapsed() }
    }
}
