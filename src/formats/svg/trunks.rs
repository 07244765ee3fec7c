//! A parent's edges share trunks and a bar. Drawn once for each edge they would be darker and bolder, so each edge is
//! drawn from where it parts from its neighbour. Such a corner is sharp, or the line would fray.

use foldhash::{HashMap, HashSet};

use super::branches::{self, in_hundredths};
use crate::geometry::Point;
use crate::model::drawing::{EdgeKind, RoutedEdge};

#[derive(Default)]
pub struct Trunks {
    forks: HashSet<[i64; 2]>,
    /// For each edge that begins later: where, and how many of its points that takes the place of.
    starts: HashMap<usize, (Point, usize)>,
}

impl Trunks {
    pub fn new(edges: &[RoutedEdge]) -> Self {
        let is_of_tree = |&edge: &usize| matches!(edges[edge].kind, None | Some(EdgeKind::Tree)) && !edges[edge].hidden;
        // An edge with a look of its own is drawn whole.
        let is_plain =
            |edge: usize| edges[edge].class.is_none() && edges[edge].colors.is_none() && !edges[edge].extras.is_set();
        let mut trunks = Self::default();
        let sources = (0..edges.len()).filter(is_of_tree).map(|edge| (edge, false));
        for parting in branches::partings(sources, |edge| &edges[edge].points) {
            trunks.forks.insert(in_hundredths(parting.point));
            if parting.edges.into_iter().all(is_plain) {
                trunks.starts.insert(parting.edges[1], (parting.point, parting.passed));
            }
        }
        trunks
    }

    pub fn is_fork(&self, corner: Point) -> bool {
        self.forks.contains(&in_hundredths(corner))
    }

    /// The part of an edge that no other draws.
    pub fn own_points(&self, number: usize, edge: &RoutedEdge) -> Vec<Point> {
        let Some(&(start, passed)) = self.starts.get(&number) else { return edge.points.clone() };
        [start].into_iter().chain(edge.points[passed..].iter().copied()).collect()
    }
}
