//! Labels beside a figure with the longest leader short, after Kakinuma, "Dynamic Boundary Label Placement Problem".

mod cluster;
mod crowding;
mod exact;
mod labelling;
mod leaders;
mod matching;
mod pie;
mod problem;
mod sides;
mod stack;
mod sweep;
mod ticks;

use labelling::{Labelling, SiteLeader};
use sides::{LabelledSide, Plan};

use crate::geometry::path::Path;
use crate::geometry::{Rect, Side, round2};
use crate::graph::ResolvedFigure;
use crate::layout::sketch::title_box;
use crate::model::drawing::{LabelsDrawing, PlacedLabel};
use crate::model::extras::Extras;
use crate::model::figure::{FrameShape, LabelDetails, PlacedOutline};
use crate::model::options::{LabelsMethod, LabelsOptions, Leader, Objective};
use crate::model::request::{Figure, Site};
use crate::model::stats::LabelsStats;
use crate::model::warning::{Warning, WarningCode};
use crate::support::budget::Budget;
use crate::support::check;
use crate::support::error::{Error, ErrorCode, quoted};
use crate::text::Text;

pub fn layout(figure: &Figure, options: &LabelsOptions, budget: &Budget) -> Result<LabelsDrawing, Error> {
    validate(figure, options)?;
    let figure = ResolvedFigure::new(figure, options)?;
    let mut labelling = match figure.shape {
        FrameShape::Box => along_sides(&figure, options, budget),
        FrameShape::Ellipse => pie::label(&figure, options),
    };
    warn_of_crowding(&figure, &mut labelling);
    Ok(drawing(figure, labelling))
}

fn along_sides(figure: &ResolvedFigure, options: &LabelsOptions, budget: &Budget) -> Labelling {
    let plan = Plan::new(figure, options);
    let labelled_sides = sides::label(&plan, options, budget);
    let mut leaders = vec![SiteLeader { side: Side::Right, points: Vec::new() }; figure.sites.len()];
    for LabelledSide { side, problem, leaders: of_side } in &labelled_sides {
        for (site, line) in problem.sites.iter().zip(of_side.lines.iter()) {
            let place = |&spot| plan.place(*side, spot).map(|hundredths| hundredths as f64 / 100.0);
            leaders[site.index] = SiteLeader { side: *side, points: line.iter().map(place).collect() };
        }
    }
    let stats = stats(&plan, &labelled_sides, options, budget);
    Labelling { leaders, stats, warnings: warnings(&labelled_sides, options) }
}

fn warn_of_crowding(figure: &ResolvedFigure, labelling: &mut Labelling) {
    if labelling.warnings.iter().any(|warning| warning.code == WarningCode::LeadersTouch) {
        return;
    }
    let clearance = labelling.stats.clearance;
    if let Some(pair) = crowding::first_pair(&labelling.leaders, clearance) {
        let [first, second] = pair.map(|site| quoted(figure.sites[site].id.as_str()));
        let message = format!(
            "the leaders of {first} and {second}, and perhaps others, run side by side less than {clearance} apart; \
             enlarge the figure, offer more `sides`, or try another `leader`"
        );
        labelling.warnings.push(Warning::new(WarningCode::LeadersTouch, message));
    }
}

fn drawing(figure: ResolvedFigure, labelling: Labelling) -> LabelsDrawing {
    let ResolvedFigure { sites, texts, title, shape, mut stage, appearance, mut warnings } = figure;
    let mut outlines = stage.outlines.into_iter();
    let mut labels = Vec::with_capacity(sites.len());
    for ((site, text), leader) in sites.iter().zip(texts).zip(labelling.leaders) {
        labels.push(placed_label(site, text, leader, outlines.next().flatten()));
    }
    if let Some(plot) = &mut stage.plot {
        ticks::dodge_leaders(&mut plot.x, &labels, appearance.zoom());
        ticks::dodge_leaders(&mut plot.y, &labels, appearance.zoom());
    }
    let corners = labels.iter().map(PlacedLabel::rect).chain([stage.frame]).flat_map(|rect| rect.corners());
    let mut bounds = Rect::around(corners.chain(labels.iter().flat_map(|label| label.points.iter().copied())));
    let title = title.map(|title| {
        let centre = title_box(&title, &Rect { x: stage.frame.x, width: stage.frame.width, ..bounds }).centre();
        title.centred(centre)
    });
    if let Some(title) = &title {
        bounds = bounds.union(&title.rect());
    }
    warnings.extend(labelling.warnings);
    LabelsDrawing {
        bounds: bounds.rounded(),
        frame: stage.frame,
        frame_shape: shape,
        title,
        figure: stage.image,
        is_map: stage.is_map,
        base_map: stage.base_map,
        plot: stage.plot,
        labels,
        appearance,
        stats: labelling.stats,
        warnings,
    }
}

fn placed_label(site: &Site, text: Text, leader: SiteLeader, outline: Option<PlacedOutline>) -> PlacedLabel {
    let side = leader.side;
    let (points, path) = Path::through(leader.points).into_points_and_path(usize::MAX);
    let mut centre = points[points.len() - 1];
    let size = text.size;
    centre[side.leader_axis()] += side.sign() as f64 * [size.width, size.height][side.leader_axis()] / 2.0;
    let Rect { x, y, width, height } = Rect::centred(centre, size);
    let details = LabelDetails {
        class: site.extras.class.clone(),
        colors: site.extras.colors,
        tooltip: site.extras.tooltip.clone(),
        href: site.extras.href.clone(),
        outline,
    };
    PlacedLabel {
        id: site.id.clone(),
        x: round2(x),
        y: round2(y),
        width,
        height,
        side,
        label: site.label.clone().unwrap_or_else(|| site.id.to_string()),
        lines: text.lines,
        points,
        path,
        extras: Extras::unless_empty(details),
    }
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
