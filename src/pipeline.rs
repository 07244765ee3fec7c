//! One request from bytes to bytes: read, lay out, render. It blocks, and knows nothing of HTTP.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use crate::input::options::Overrides;
use crate::model::error::quoted;
use crate::problem::{ENDPOINTS, Endpoint, Problem};
use crate::render::lp::Lp;
use crate::{Budget, Error, ErrorCode, Warning, WarningCode, input, render};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Format {
    Json,
    Svg,
    Lp,
}

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Svg => "svg",
            Self::Lp => "lp",
        }
    }

    pub fn media_type(self) -> &'static str {
        match self {
            Self::Json => "application/json",
            Self::Svg => "image/svg+xml",
            Self::Lp => "text/plain",
        }
    }

    /// The format of this name, if the endpoint has it.
    pub fn named(name: &str, endpoint: &Endpoint) -> Result<Self, Error> {
        endpoint.formats.iter().copied().find(|format| format.name() == name).ok_or_else(|| {
            let known: Vec<_> = endpoint.formats.iter().map(|format| format.name()).collect();
            let detail =
                format!("`{}` has no format {}; ask for one of: {}", endpoint.name, quoted(name), known.join(", "));
            Error::new(ErrorCode::InvalidValue, detail)
        })
    }
}

pub struct Job {
    pub body: Vec<u8>,
    pub overrides: Overrides,
    pub format: Format,
    /// The time budget counts from here.
    pub arrival: Instant,
    /// A larger time budget is clamped.
    pub max_time: Duration,
    pub cancelled: Arc<AtomicBool>,
}

pub struct Output {
    pub bytes: Vec<u8>,
    pub warnings: Vec<Warning>,
    /// Reading, layout and rendering.
    pub timings: [Duration; 3],
}

pub fn run<P: Problem>(endpoint: &Endpoint, job: &Job) -> Result<Output, Error> {
    let started = Instant::now();
    let request = input::json::read::<P::Input>(&job.body, P::CONTENT)?;
    let owner =
        |option: &str| ENDPOINTS.iter().find(|other| other.catalog.get(option).is_some()).map(|other| other.name);
    let (options, budget_ms) =
        input::options::resolve::<P::Options>(request.options, &job.overrides, &endpoint.catalog, owner)?;
    let mut warnings = request.warnings;
    let budget = budget(job, budget_ms, &mut warnings);
    let read = Instant::now();

    let laid_out;
    let bytes = if let Some(generate) = P::PROGRAM.filter(|_| job.format == Format::Lp) {
        let program = generate(&request.input, &options)?;
        laid_out = Instant::now();
        Lp(&program).to_string().into_bytes()
    } else {
        let mut drawing = P::layout(&request.input, &options, &budget)?;
        drop(request.input);
        laid_out = Instant::now();
        warnings.append(P::warnings(&mut drawing));
        P::warnings(&mut drawing).clone_from(&warnings);
        if job.format == Format::Svg {
            P::svg(&drawing).into_bytes()
        } else {
            render::json::to_bytes(&drawing, 4 * job.body.len())
        }
    };
    Ok(Output { bytes, warnings, timings: [read - started, laid_out - read, laid_out.elapsed()] })
}

fn budget(job: &Job, asked_ms: f64, warnings: &mut Vec<Warning>) -> Budget {
    let asked = Duration::try_from_secs_f64(asked_ms / 1000.0).unwrap_or(Duration::MAX);
    if asked > job.max_time {
        let message = format!("`timeBudgetMs` was lowered to this service's limit of {}", job.max_time.as_millis());
        warnings.push(Warning::new(WarningCode::BudgetClamped, message));
    }
    Budget::time(asked.min(job.max_time).saturating_sub(job.arrival.elapsed())).cancelled_by(job.cancelled.clone())
}
