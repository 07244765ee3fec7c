//! One side's labels and leaders, in each style of leader.

mod lines;
mod opo;
mod po;
mod straight;

pub use lines::{Leaders, SidePoint};

use super::problem::SideProblem;
use crate::model::budget::Budget;
use crate::model::options::{LabelsMethod, Leader};

/// `straight` takes quadratic time.
pub const MOST_STRAIGHT: usize = 5000;

/// Labels that cannot fit the span overflow it. Fails only if the sites' openings leave no way.
pub fn draw(problem: &SideProblem, leader: Leader, method: LabelsMethod, budget: &Budget) -> Option<Leaders> {
    let attempt = |problem: &SideProblem| match leader {
        Leader::Po => po::draw(problem, method, budget),
        Leader::Opo => opo::draw(problem),
        Leader::Straight => Some(straight::draw(problem, budget)),
    };
    let has_room = problem.span.is_some_and(|[top, bottom]| problem.height(&problem.sites) <= bottom - top);
    let leaders = has_room
        .then(|| attempt(problem))
        .flatten()
        .or_else(|| attempt(&SideProblem { span: None, ..problem.clone() }))?;
    let keeps_to_openings = problem.sites.iter().zip(leaders.lines.iter()).all(|(site, line)| {
        let mut inside = line.iter().filter(|spot| leader != Leader::Opo || spot[0] >= 0);
        inside.all(|spot| (site.opening[0]..=site.opening[1]).contains(&spot[1]))
    });
    keeps_to_openings.then_some(leaders)
}
