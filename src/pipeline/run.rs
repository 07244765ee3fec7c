//! Runs one job: read, lay out, render.

use std::time::{Duration, Instant};

use serde::Deserialize;

use super::catalog::Catalog;
use super::job::{Format, Job, Output, Wanted};
use super::problem::Problem;
use super::{options, projection};
use crate::formats;
use crate::formats::elk::template;
use crate::formats::lp::Lp;
use crate::formats::read;
use crate::formats::reading::document::{Content, Document, FromDocument};
use crate::formats::syntax::Syntax;
use crate::geometry::direction::Direction;
use crate::model::warning::{Warning, WarningCode};
use crate::support::budget::Budget;
use crate::support::error::{Error, ErrorCode};

/// `owner` tells which problem has an option, for the error when this one does not.
pub fn run<P: Problem>(catalog: &Catalog, owner: OptionOwner, mut job: Job) -> Result<Output, Error> {
    let (started, sent_bytes) = (Instant::now(), job.body.len());
    if job.wanted == Wanted::Only(Format::Elk) && job.source.syntax.is_none_or(|syntax| syntax == Syntax::Json) {
        job.source.syntax = Some(Syntax::Elk);
    }
    let mut document = read::read(std::mem::take(&mut job.body), &job.source, P::CONTENT)?;
    answer::<P>(catalog, owner, &job, &mut document, (started, sent_bytes))
        .map_err(|error| document.places.translate(error))
}

pub type OptionOwner = fn(&str) -> Option<&'static str>;

fn answer<P: Problem>(
    catalog: &Catalog,
    owner: OptionOwner,
    job: &Job,
    document: &mut Document,
    (started, sent_bytes): (Instant, usize),
) -> Result<Output, Error> {
    let format = match job.wanted {
        Wanted::ElkOr(_) if document.elk.is_some() => Format::Elk,
        Wanted::Only(format) | Wanted::ElkOr(format) => format,
    };
    if format == Format::Elk && document.elk.is_none() {
        return Err(Error::new(
            ErrorCode::InvalidValue,
            "`format=elk` fills in an ELK request; send one, or ask for `json`",
        ));
    }
    if job.scale.is_some() && format != Format::Png {
        let message = "`scale` is for PNG, and the answer is none; ask for `format=png`, or leave it out";
        document.warnings.push(Warning::new(WarningCode::OptionIgnored, message));
    }
    // The defaults of ELK's layered algorithm. Its gap is too short for the arrowheads that are drawn here.
    if document.elk.is_some() && P::NAME == "flow" {
        let gap = (format == Format::Elk).then(|| ("levelGap", template::settings::GAP.into()));
        document.format_options.splice(..0, [("direction", "right".into())].into_iter().chain(gap));
    }

    if document.degrees.is_some() && P::CONTENT == Content::Points {
        document.format_options.extend(projection::tile_options(document));
    }

    let merged = options::merge(document, &job.overrides, catalog, owner)?;
    projection::project(document, &merged);
    let direction =
        merged.get("direction").and_then(|value| Direction::deserialize(value).ok()).unwrap_or(Direction::Down);
    let (options, budget_ms) = options::resolve::<P::Options>(merged)?;
    read::arrange_elk(document, direction, format == Format::Elk);
    let input = P::Input::take(document, matches!(direction, Direction::Right | Direction::Left))?;
    let (budget, read) = (budget(job, budget_ms, &mut document.warnings), Instant::now());

    let (mut warnings, timings) = (std::mem::take(&mut document.warnings), |laid_out: Instant| {
        [read - started, laid_out - read, laid_out.elapsed()]
    });
    if let Some(generate) = P::PROGRAM.filter(|_| format == Format::Lp) {
        let (program, laid_out) = (generate(&input, &options)?, Instant::now());
        return Ok(Output {
            bytes: Lp(&program).to_string().into_bytes(),
            format,
            warnings,
            outcome: None,
            timings: timings(laid_out),
        });
    }
    let mut drawing = P::layout(&input, &options, &budget)?;
    drop(input);
    let laid_out = Instant::now();
    P::warnings(&mut drawing).iter_mut().for_each(|warning| document.places.translate_warning(warning));
    warnings.append(P::warnings(&mut drawing));
    P::warnings(&mut drawing).clone_from(&warnings);
    let bytes = match (format, P::ELK.zip(document.elk.as_ref())) {
        (Format::Svg, _) => P::svg(&drawing).into_bytes(),
        (Format::Png, _) => formats::png::draw(&P::svg(&drawing), job.scale, &job.fonts, &mut warnings)?,
        (Format::Elk, Some((fill, template))) => fill(template, document.places.text(), &drawing),
        _ => formats::json::write::to_bytes(&drawing, 4 * sent_bytes),
    };
    Ok(Output { bytes, format, warnings, outcome: Some(P::outcome(&drawing)), timings: timings(laid_out) })
}

fn budget(job: &Job, asked_ms: f64, warnings: &mut Vec<Warning>) -> Budget {
    let asked = Duration::try_from_secs_f64(asked_ms / 1000.0).unwrap_or(Duration::MAX);
    if asked > job.max_time {
        let message = format!("`timeBudgetMs` was lowered to this service's limit of {}", job.max_time.as_millis());
        warnings.push(Warning::new(WarningCode::BudgetClamped, message));
    }
    Budget::time(asked.min(job.max_time).saturating_sub(job.arrival.elapsed())).cancelled_by(job.cancelled.clone())
}
