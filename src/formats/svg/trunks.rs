//! A parent's edges share trunks and a bar. Drawn once for each edge they would be darker and bolder, so each edge is
//! drawn from where it parts from its neighbour. Such a corner is sharp, or the line would fray.

use foldhash::{HashMap, HashSet};

use super::branches::{self, ExactPoint, RouteEnd};
use crate::geometry::{Point, hundredths};
use crate::model::drawing::{EdgeKind, RoutedEdge};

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

impl Trunks {
    pub fn new(edges: &[RoutedEdge]) -> Self {
        let mut sources = Vec::new();
        for (number, edge) in edges.iter().enumerate() {
            if matches!(edge.kind, None | Some(EdgeKind::Tree)) && !edge.hidden {
                sources.push(RouteEnd { edge: number, is_target: false });
            }
        }
        // An edge with a look of its own is drawn whole.
        let is_plain =
            |edge: usize| edges[edge].class.is_none() && edges[edge].colors.is_none() && !edges[edge].extras.is_set();
        let mut trunks = Self::default();
        for parting in branches::partings(&sources, |edge| &edges[edge].points) {
            trunks.forks.insert(parting.point.map(hundredths));
            if is_plain(parting.left.edge) && is_plain(parting.right.edge) {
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
