//! A parent's edges share trunks and a bar. Drawn once for each edge they would be darker and bolder, so each edge is
//! drawn from where it parts from its neighbour. Such a corner is sharp, or the line would fray.

use foldhash::{HashMap, HashSet};

use super::branches::{self, ExactPoint, RouteEnd};
use crate::geometry::{Point, hundredths};
use crate::model::details::EdgeDetails;
use crate::model::drawing::{EdgeKind, RoutedEdge};
use crate::model::extras::Extras;

#[derive(Default)]
pub struct Trunks {
    forks: HashSet<ExactPoint>,
    /// By the edge's number.
    late_starts: HashMap<usize, LateStart>,
}

/// Where an edge begins to be drawn.
struct LateStart {
    point: Point,
    /// How many of the edge's points that takes the place of.
    passed: usize,
}

/// Whether one edge's line can stand for both. An edge with a look of its own is drawn whole, but the look of a relation
/// is not its own, and its dashes would fill each other's gaps.
fn can_draw_for(left: &RoutedEdge, right: &RoutedEdge) -> bool {
    if left.extras.relation.is_some() {
        return left.class == right.class && left.colors == right.colors && left.extras == right.extras;
    }
    let is_plain = |edge: &RoutedEdge| edge.class.is_none() && edge.colors.is_none() && has_only_lengths(&edge.extras);
    is_plain(left) && is_plain(right)
}

/// Lengths move an edge's target, and do not show in its line.
fn has_only_lengths(details: &Extras<EdgeDetails>) -> bool {
    if !details.is_set() {
        return true;
    }
    let EdgeDetails { length, min_length, branch_end, .. } = **details;
    **details == EdgeDetails { length, min_length, branch_end, ..EdgeDetails::default() }
}

impl Trunks {
    pub fn new(edges: &[RoutedEdge]) -> Self {
        let mut sources = Vec::new();
        for (number, edge) in edges.iter().enumerate() {
            let has_relation = edge.kind == Some(EdgeKind::Link) && edge.extras.relation.is_some();
            if (has_relation || matches!(edge.kind, None | Some(EdgeKind::Tree))) && !edge.hidden {
                sources.push(RouteEnd { edge: number, is_target: false });
            }
        }
        let mut trunks = Self::default();
        for parting in branches::partings(&sources, |edge| &edges[edge].points) {
            trunks.forks.insert(parting.point.map(hundredths));
            if can_draw_for(&edges[parting.left.edge], &edges[parting.right.edge]) {
                trunks
                    .late_starts
                    .insert(parting.right.edge, LateStart { point: parting.point, passed: parting.passed });
            }
        }
        trunks
    }

    pub fn is_fork(&self, corner: Point) -> bool {
        self.forks.contains(&corner.map(hundredths))
    }

    /// The part of an edge that no other draws.
    pub fn unshared_points(&self, number: usize, edge: &RoutedEdge) -> Vec<Point> {
        match self.late_starts.get(&number) {
            Some(start) => [&[start.point], &edge.points[start.passed..]].concat(),
            None => edge.points.clone(),
        }
    }
}
