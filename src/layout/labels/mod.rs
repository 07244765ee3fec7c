//! Labels beside a figure with the longest leader short, after Kakinuma, "Dynamic Boundary Label Placement Problem".

mod cluster;
mod flank;
mod leaders;
mod matching;
mod sweep;

use flank::Flank;

use super::routing::Route;
use crate::model::budget::Budget;
use crate::model::check;
use crate::model::drawing::{LabelsDrawing, PlacedLabel, Side};
use crate::model::error::Error;
use crate::model::geometry::{Rect, distance, round2};
use crate::model::indexed::IndexedFigure;
use crate::model::options::{LabelsOptions, Span};
use crate::model::request::Figure;
use crate::model::stats::LabelsStats;
use crate::model::warning::{Warning, WarningCode};

pub fn layout(figure: &Figure, options: &LabelsOptions, budget: &Budget) -> Result<LabelsDrawing, Error> {
    let gap = check::length(options.label_gap, "/options/labelGap")?;
    let clearance = check::positive_length(options.clearance, "/options/clearance")?;
    let figure = IndexedFigure::new(figure, gap)?;
    let flank = Flank::new(&figure, gap, clearance, options.span);

    let first = sweep::first_drawing(&flank);
    let clustered = cluster::place(&flank, budget);
    let ports = clustered.into_iter().chain([first]).min_by_key(|ports| flank.score(ports)).unwrap_or_default();
    let leaders = leaders::trace(&flank, &ports);

    let sites = figure.sites.iter().zip(figure.texts).zip(leaders.lines);
    let labels = sites.map(|((site, text), line)| {
        let (points, path) = Route::through(line).into_points_and_path(usize::MAX);
        let ([x, port], size) = (points[points.len() - 1], text.size);
        let label = site.label.clone().unwrap_or_else(|| site.id.to_string());
        let (y, width, height) = (round2(port - size.height / 2.0), size.width, size.height);
        PlacedLabel {
            id: site.id.clone(),
            x,
            y,
            width,
            height,
            side: Side::Right,
            label,
            lines: text.lines,
            points,
            path,
        }
    });
    let labels: Vec<PlacedLabel> = labels.collect();

    let lengths =
        labels.iter().map(|label| label.points.windows(2).map(|pair| distance(pair[0], pair[1])).sum::<f64>());
    let (longest, total) = (round2(lengths.clone().fold(0.0, f64::max)), round2(lengths.sum()));
    let lower_bound = flank.sites.iter().map(|site| site.run).max().unwrap_or(0) as f64 / 100.0;
    let optimal = longest <= lower_bound + 0.01;
    let stats = LabelsStats {
        method: options.method,
        budget_exhausted: budget.exhausted(),
        longest,
        total,
        lower_bound,
        optimal,
    };

    let mut warnings = Vec::new();
    let frame = figure.frame;
    let overflows = |label: &PlacedLabel| label.y < frame.y - 0.011 || label.rect().bottom() > frame.bottom() + 0.011;
    if options.span == Span::Frame && labels.iter().any(overflows) {
        let message = "the labels reach beyond the frame's side; make the frame taller, or set `span` to `free`";
        warnings.push(Warning::new(WarningCode::LabelsOverflow, message));
    }
    if leaders.may_touch {
        let message = "some sites are only hundredths apart in a row, and their leaders may touch; scale the figure up";
        warnings.push(Warning::new(WarningCode::LeadersTouch, message));
    }
    let bounds =
        Rect::around(labels.iter().map(PlacedLabel::rect).chain([frame]).flat_map(|rect| rect.corners())).rounded();
    Ok(LabelsDrawing { bounds, frame, labels, stats, warnings })
}
