//! One side's labels and leaders, in each style of leader.

mod lines;
mod opo;
mod po;
mod straight;

pub use lines::{Leaders, Spot};

use super::flank::Flank;
use crate::model::budget::Budget;
use crate::model::options::{LabelsMethod, Leader};

/// `straight` takes quadratic time.
pub const MOST_STRAIGHT: usize = 5000;

/// Labels that cannot fit the span overflow it. Fails only if the sites' openings leave no way.
pub fn draw(flank: &Flank, leader: Leader, method: LabelsMethod, budget: &Budget) -> Option<Leaders> {
    let attempt = |flank: &Flank| match leader {
        Leader::Po => po::draw(flank, method, budget),
        Leader::Opo => opo::draw(flank),
        Leader::Straight => Some(straight::draw(flank, budget)),
    };
    let has_room = flank.span.is_some_and(|[top, bottom]| flank.height(&flank.sites) <= bottom - top);
    let leaders =
        has_room.then(|| attempt(flank)).flatten().or_else(|| attempt(&Flank { span: None, ..flank.clone() }))?;
    let keeps_to_openings = flank.sites.iter().zip(leaders.lines.iter()).all(|(site, line)| {
        let mut inside = line.iter().filter(|spot| leader != Leader::Opo || spot[0] >= 0);
        inside.all(|spot| (site.opening[0]..=site.opening[1]).contains(&spot[1]))
    });
    keeps_to_openings.then_some(leaders)
}
