//! Labels beside a figure with the longest leader short, after Kakinuma, "Dynamic Boundary Label Placement Problem".

mod cluster;
mod exact;
mod leaders;
mod matching;
mod problem;
mod sides;
mod stack;
mod sweep;

use sides::{LabelledSide, Plan};

use crate::geometry::path::Path;
use crate::geometry::{Rect, round2};
use crate::graph::ResolvedFigure;
use crate::model::drawing::{LabelsDrawing, PlacedLabel};
use crate::model::options::{LabelsMethod, LabelsOptions, Leader, Objective};
use crate::model::request::Figure;
use crate::model::stats::LabelsStats;
use crate::model::warning::{Warning, WarningCode};
use crate::support::budget::Budget;
use crate::support::check;
use crate::support::error::{Error, ErrorCode};

pub fn layout(figure: &Figure, options: &LabelsOptions, budget: &Budget) -> Result<LabelsDrawing, Error> {
    validate(figure, options)?;
    let appearance = options.text_appearance()?;
    let figure = ResolvedFigure::new(figure, options.label_gap, &options.sides, appearance)?;
    let plan = Plan::new(&figure, options);
    let labelled_sides = sides::label(&plan, options, budget);
    let stats = stats(&plan, &labelled_sides, options, budget);
    let warnings = warnings(&labelled_sides, options);
    let frame = figure.frame;

    let mut leaders: Vec<_> = labelled_sides
        .iter()
        .flat_map(|labelled_side| {
            labelled_side
                .problem
                .sites
                .iter()
                .zip(labelled_side.leaders.lines.iter())
                .map(|(site, line)| (site.index, labelled_side.side, line))
        })
        .collect();
    leaders.sort_unstable_by_key(|&(index, ..)| index);
    let labels = figure.sites.iter().zip(figure.texts).zip(leaders).map(|((site, text), (_, side, line))| {
        let route =
            Path::through(line.iter().map(|&spot| plan.place(side, spot).map(|hundredths| hundredths as f64 / 100.0)));
        let (points, path) = route.into_points_and_path(usize::MAX);
        let mut centre = points[points.len() - 1];
        let size = text.size;
        centre[side.leader_axis()] += side.sign() as f64 * [size.width, size.height][side.leader_axis()] / 2.0;
        let Rect { x, y, width, height } = Rect::centred(centre, size);
        let label = site.label.clone().unwrap_or_else(|| site.id.to_string());
        PlacedLabel {
            id: site.id.clone(),
            x: round2(x),
            y: round2(y),
            width,
            height,
            side,
            label,
            lines: text.lines,
            points,
            path,
        }
    });
    let labels: Vec<PlacedLabel> = labels.collect();
    let corners = labels.iter().map(PlacedLabel::rect).chain([frame]).flat_map(|rect| rect.corners());
    let bounds = Rect::around(corners.chain(labels.iter().flat_map(|label| label.points.iter().copied()))).rounded();
    Ok(LabelsDrawing { bounds, frame, labels, appearance, stats, warnings })
}

fn validate(figure: &Figure, options: &LabelsOptions) -> Result<(), Error> {
    check::length(options.label_gap, "/options/labelGap")?;
    if options.clearance != 0.0 {
        check::positive_length(options.clearance, "/options/clearance")?;
    }
    if options.sides.is_empty() {
        let detail = "no side is on offer; list at least one of `right`, `left`, `top` and `bottom`";
        return Err(Error::new(ErrorCode::InvalidValue, detail).at("/options/sides"));
    }
    if options.leader == Leader::Straight {
        check::count(figure.sites.len(), leaders::MOST_STRAIGHT, "sites with straight leaders", "/sites")?;
    }
    Ok(())
}

fn stats(plan: &Plan, labelled_sides: &[LabelledSide], options: &LabelsOptions, budget: &Budget) -> LabelsStats {
    let lengths = || labelled_sides.iter().flat_map(LabelledSide::lengths);
    let [longest, total] = [lengths().fold(0.0, f64::max), lengths().sum()].map(|length| round2(length / 100.0));
    let lower_bound = match labelled_sides {
        [only] if only.leaders.is_settled && options.sides.iter().all(|&side| side == only.side) => {
            only.leaders.lower_bound
        }
        _ => {
            let runs = plan
                .points
                .iter()
                .filter_map(|&point| options.sides.iter().map(|&side| plan.spot(side, point)[0]).min());
            options.objective.rank(runs.clone().max().unwrap_or(0), runs.sum())[0]
        }
    };
    let lower_bound = lower_bound as f64 / 100.0;
    let reached = if options.objective == Objective::Longest { longest } else { total };
    // A drawing that overflows where another might fit is not the best.
    let may_fit = |labelled_side: &LabelledSide| {
        !labelled_side.leaders.is_settled
            || options.sides.iter().any(|&side| side != labelled_side.side) && labelled_side.overflow() > 0
    };
    let optimal = reached <= lower_bound + 0.0101 && !labelled_sides.iter().any(may_fit);
    let clearance =
        labelled_sides.iter().map(|labelled| labelled.leaders.clearance).fold(plan.rules.clearance, i64::min) as f64
            / 100.0;
    let method = options.method;
    let budget_exhausted = budget.exhausted();
    LabelsStats { method, budget_exhausted, longest, total, clearance, lower_bound, optimal }
}

fn warnings(labelled_sides: &[LabelledSide], options: &LabelsOptions) -> Vec<Warning> {
    let cases = [
        (
            labelled_sides.iter().any(|labelled_side| labelled_side.overflow() > 0),
            WarningCode::LabelsOverflow,
            "the labels reach beyond the frame's side; enlarge the frame, offer more `sides`, or set `span` to `free`",
        ),
        (
            labelled_sides.iter().any(|labelled_side| labelled_side.leaders.may_touch),
            WarningCode::LeadersTouch,
            "some sites are only hundredths apart in a row, and their leaders may touch; scale the figure up",
        ),
        (
            labelled_sides.iter().any(|labelled_side| labelled_side.leaders.lacks_clearance),
            WarningCode::LeadersTouch,
            "some straight leaders pass a site nearer than `clearance`; offer more `sides`, set `span` to `free`, or use `po`",
        ),
        (
            labelled_sides.iter().any(|labelled_side| labelled_side.leaders.is_at_limit),
            WarningCode::SearchLimit,
            "there are too many sites on one side to search for the shortest leaders; offer more `sides`, or split the figure",
        ),
        (
            options.method == LabelsMethod::Cluster
                && (options.leader, options.objective) != (Leader::Po, Objective::Longest),
            WarningCode::OptionIgnored,
            "`cluster` shortens only the longest of `po` leaders; use the method `exact` with this `leader` or `objective`",
        ),
    ];
    cases.into_iter().filter(|&(holds, ..)| holds).map(|(_, code, message)| Warning::new(code, message)).collect()
}
