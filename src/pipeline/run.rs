//! Runs one job: read, lay out, render.

use std::time::{Duration, Instant};

use serde::Serialize;

use super::job::{Format, Job, Output, SearchOutcome, Timings, Wanted};
use super::prepare::Prepared;
use super::problem::Problem;
use crate::formats::elk::template::Template;
use crate::formats::lp::Lp;
use crate::formats::reading::document::{Content, Document};
use crate::formats::syntax::Syntax;
use crate::formats::{json, png, read};
use crate::layout::tree::Program;
use crate::model::warning::{Warning, WarningCode};
use crate::support::budget::Budget;
use crate::support::error::{Error, ErrorCode};
use crate::support::memory::{self, Use};

/// An answer in JSON is about this many times as long as its request. It only sizes a buffer.
const ANSWER_GROWTH: usize = 4;

/// A problem whose drawings can be written in each format of the service and the command.
pub trait Renderable: Problem<Drawing: Serialize> {
    /// Generates the problem's integer program, if it has one.
    const PROGRAM: Option<ProgramGenerator<Self>> = None;
    /// Fills in an ELK request, if its drawings can.
    const ELK: Option<ElkWriter<Self>> = None;

    fn svg(drawing: &Self::Drawing) -> String;
    fn outcome(drawing: &Self::Drawing) -> SearchOutcome;
}

pub type ProgramGenerator<P> = fn(&<P as Problem>::Input, &<P as Problem>::Options) -> Result<Program, Error>;

pub type ElkWriter<P> = fn(&Template, &str, &<P as Problem>::Drawing) -> Vec<u8>;

pub fn run<P: Renderable>(mut job: Job) -> Result<Output, Error> {
    let started = Instant::now();
    let sent_bytes = job.body.len();
    memory::claim(Use::Body, job.sent_bytes())?;
    let mut document = read_body(&mut job, P::CONTENT)?;
    let format = choose_format(&job, &mut document)?;
    let prepared = Prepared::<P>::new(&mut document, &job.overrides, format == Format::Elk)?;
    let budget = budget(&job, prepared.budget_ms, &mut document.warnings);
    let read = Instant::now();

    if format == Format::Lp
        && let Some(generate) = P::PROGRAM
    {
        let program = generate(&prepared.input, &prepared.options).map_err(|error| document.places.translate(error))?;
        let laid_out = Instant::now();
        let bytes = Lp(&program).to_string().into_bytes();
        let timings = Timings::ending_now(started, read, laid_out);
        return Ok(Output { bytes, format, warnings: document.warnings, outcome: None, timings });
    }
    let mut drawing = prepared.draw(&mut document, &budget)?;
    let laid_out = Instant::now();

    let mut warnings = P::warnings(&mut drawing).clone();
    let bytes = match (format, P::ELK, &document.elk) {
        (Format::Svg, ..) => P::svg(&drawing).into_bytes(),
        (Format::Png, ..) => png::draw(&P::svg(&drawing), job.scale, &job.fonts, &mut warnings)?,
        (Format::Elk, Some(fill), Some(template)) => fill(template, document.places.text(), &drawing),
        _ => json::write::to_bytes(&drawing, ANSWER_GROWTH * sent_bytes),
    };
    let timings = Timings::ending_now(started, read, laid_out);
    Ok(Output { bytes, format, warnings, outcome: Some(P::outcome(&drawing)), timings })
}

fn read_body(job: &mut Job, content: Content) -> Result<Document, Error> {
    let may_be_elk = job.source.syntax.is_none_or(|syntax| syntax == Syntax::Json);
    if job.wanted == Wanted::Only(Format::Elk) && may_be_elk {
        job.source.syntax = Some(Syntax::Elk);
    }
    read::read(std::mem::take(&mut job.body), &job.source, content)
}

fn choose_format(job: &Job, document: &mut Document) -> Result<Format, Error> {
    let format = match job.wanted {
        Wanted::ElkOr(_) if document.elk.is_some() => Format::Elk,
        Wanted::Only(format) | Wanted::ElkOr(format) => format,
    };
    if format == Format::Elk && document.elk.is_none() {
        let detail = "`format=elk` fills in an ELK request; send one, or ask for `json`";
        return Err(Error::new(ErrorCode::InvalidValue, detail));
    }
    if job.scale.is_some() && format != Format::Png {
        let message = "`scale` is for PNG, and the answer is none; ask for `format=png`, or leave it out";
        document.warnings.push(Warning::new(WarningCode::OptionIgnored, message));
    }
    Ok(format)
}

fn budget(job: &Job, asked_ms: Option<f64>, warnings: &mut Vec<Warning>) -> Budget {
    let asked_ms = asked_ms.unwrap_or(Budget::DEFAULT_MS as f64);
    let asked = Duration::try_from_secs_f64(asked_ms / 1000.0).unwrap_or(Duration::MAX);
    if asked > job.max_time {
        let message = format!("`timeBudgetMs` was lowered to this service's limit of {}", job.max_time.as_millis());
        warnings.push(Warning::new(WarningCode::BudgetClamped, message));
    }
    Budget::time(asked.min(job.max_time).saturating_sub(job.arrival.elapsed())).cancelled_by(job.cancelled.clone())
}
