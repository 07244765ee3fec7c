//! One side's labels and leaders, in each style of leader.

mod jogs;
mod lines;
mod opo;
mod po;
mod separate;
mod straight;

pub use lines::{Leaders, SidePoint};
use separate::Separator;

use super::problem::{FAR, LEAST_CLEARANCE, SideProblem};
use crate::model::options::{LabelsMethod, Leader, Objective};
use crate::support::budget::Budget;

/// `straight` takes quadratic time.
pub const MOST_STRAIGHT: usize = 5000;
/// How much longer the longest leader may get so that leaders can be told apart.
const TOLERATED_GROWTH: f64 = 1.05;

/// Labels that cannot fit the span overflow it. Fails only if the sites' openings leave no way.
pub fn draw(problem: &SideProblem, leader: Leader, method: LabelsMethod, budget: &Budget) -> Option<Leaders> {
    let attempt = |problem: &SideProblem| match leader {
        Leader::Po => draw_po(problem, method, budget),
        Leader::Opo => opo::draw(problem, budget),
        Leader::Straight => Some(straight::draw(problem, budget)),
    };
    let has_room = problem.span.is_some_and(|[top, bottom]| problem.height(&problem.sites) <= bottom - top);
    let within_span = if has_room { attempt(problem) } else { None };
    let leaders = within_span.or_else(|| attempt(&SideProblem { span: None, ..problem.clone() }))?;
    keeps_to_openings(problem, leader, &leaders).then_some(leaders)
}

pub fn keeps_to_openings(problem: &SideProblem, leader: Leader, leaders: &Leaders) -> bool {
    problem.sites.iter().zip(leaders.lines.iter()).all(|(site, line)| {
        let mut inside = line.iter().filter(|spot| leader != Leader::Opo || spot[0] >= 0);
        inside.all(|spot| (site.opening[0]..=site.opening[1]).contains(&spot[1]))
    })
}

/// A clearance that was not asked for gives way where the labels would not fit, or the longest leader would grow too much.
fn draw_po(problem: &SideProblem, method: LabelsMethod, budget: &Budget) -> Option<Leaders> {
    if !problem.is_lenient {
        return po::draw(problem, method, budget);
    }
    let reached = |leaders: &Leaders| (!leaders.is_settled, problem.score(&leaders.ports()).1 as f64);
    let is_near = |wide: &Leaders, least: f64| wide.is_settled && reached(wide).1 <= TOLERATED_GROWTH * least;
    let wide = budget.sharing(0.5, |budget| po::draw(problem, method, budget));
    if wide.as_ref().is_some_and(|wide| is_near(wide, problem.lower_bound() as f64)) {
        return wide;
    }
    let Some(tight) = po::draw(&SideProblem { clearance: LEAST_CLEARANCE, ..problem.clone() }, method, budget) else {
        return wide;
    };
    Some(wide.filter(|wide| is_near(wide, reached(&tight).1) || reached(wide) <= reached(&tight)).unwrap_or(tight))
}

/// What one side has to know of the whole drawing.
#[derive(Clone, Copy)]
pub struct OtherSides {
    /// The longest leader of all.
    pub longest: f64,
    /// Whether some side's leaders run across this one's, so that they may pass behind its sites.
    pub are_across: bool,
}

/// Parts leaders that a reader could confuse.
pub fn separate(
    problem: &SideProblem,
    leader: Leader,
    method: LabelsMethod,
    leaders: Leaders,
    others: OtherSides,
    budget: &Budget,
) -> Leaders {
    let is_wanted = leader == Leader::Straight || leader == Leader::Po && problem.is_lenient;
    if !is_wanted {
        return leaders;
    }
    let ports = leaders.ports();
    let wanted = problem.clearance;
    let fits_span = problem.score(&ports).0 == 0;
    let as_drawn = SideProblem {
        span: if fits_span { problem.span } else { None },
        clearance: if leader == Leader::Po { leaders.clearance } else { wanted.min(LEAST_CLEARANCE) },
        ..if leader == Leader::Straight { straight::with_gutter(problem) } else { problem.clone() }
    };
    let mut separator = Separator::new(&as_drawn, leader, wanted, ports, budget);
    let is_capped = problem.is_lenient && problem.objective == Objective::Longest;
    // The clearance may have taken the other half.
    let cap = if is_capped { TOLERATED_GROWTH.sqrt() * others.longest } else { FAR as f64 };
    separator.run(cap);
    if leader == Leader::Po {
        let Leaders { mut lines, may_touch, .. } = po::trace(&as_drawn, &separator.ports);
        if is_capped && method == LabelsMethod::Exact {
            jogs::step_aside(&mut lines, wanted, cap, others.are_across, budget);
        }
        return Leaders { lines, may_touch, ..leaders };
    }
    let lacks_clearance = !problem.is_lenient && straight::lacks_clearance(&as_drawn, &separator.ports, wanted);
    Leaders { lines: straight::trace(&as_drawn, &separator.ports), lacks_clearance, ..leaders }
}
