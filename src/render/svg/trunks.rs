//! A parent's edges share a trunk and a bar. Rounding every bend would fray them, so only the bar's ends are round.

use foldhash::{HashMap, HashMapExt};

use crate::model::drawing::{EdgeKind, RoutedEdge};
use crate::model::geometry::Point;
use crate::model::id::Id;

/// The ends of each parent's bar.
pub struct Buses<'a>(HashMap<&'a Id, [Point; 2]>);

/// An edge's first two bends, if it is a tree edge that steps sideways.
fn bends(edge: &RoutedEdge) -> Option<&[Point]> {
    let is_upright = |pair: &[Point]| pair[0][0] == pair[1][0] || pair[0][1] == pair[1][1];
    let is_bar = matches!(edge.kind, None | Some(EdgeKind::Tree)) && edge.points.len() >= 4;
    (is_bar && edge.points.windows(2).all(is_upright)).then(|| &edge.points[1..3])
}

impl<'a> Buses<'a> {
    pub fn new(edges: &'a [RoutedEdge]) -> Self {
        let mut bars = HashMap::new();
        for (edge, bends) in edges.iter().filter_map(|edge| Some((edge, bends(edge)?))) {
            let ends = bars.entry(&edge.source).or_insert([bends[0]; 2]);
            if bends[1] < ends[0] {
                ends[0] = bends[1];
            } else if bends[1] > ends[1] {
                ends[1] = bends[1];
            }
        }
        Self(bars)
    }

    /// Whether other edges run on past this corner.
    pub fn is_branch(&self, edge: &RoutedEdge, corner: Point) -> bool {
        let bar = bends(edge).filter(|bends| bends.contains(&corner)).and(self.0.get(&edge.source));
        bar.is_some_and(|ends| !ends.contains(&corner))
    }
}
