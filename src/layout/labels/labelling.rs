//! What each way of labelling hands over.

use crate::geometry::{Point, Side};
use crate::model::stats::LabelsStats;
use crate::model::warning::Warning;

pub struct Labelling {
    /// One for each site, in the request's order.
    pub leaders: Vec<SiteLeader>,
    pub stats: LabelsStats,
    pub warnings: Vec<Warning>,
}

#[derive(Clone)]
pub struct SiteLeader {
    pub side: Side,
    /// From the site to the middle of its label's inner edge.
    pub points: Vec<Point>,
}
