//! The bars from which each parent's children hang, and how many of them a link would cross.

use super::placement::Placement;
use crate::layout::hierarchy::spanning::SpanningForest;
use crate::support::lists::Lists;

#[derive(Clone, Copy, Default)]
struct Bar {
    /// Where it leaves its parent, and where its first and last child hang.
    outlet: i64,
    span: [i64; 2],
}

pub struct Bars {
    of_node: Vec<Option<Bar>>,
    /// Those below each row, from the left. They do not cross, so all their xs are in that order.
    by_row: Lists<Bar>,
}

impl Bars {
    pub fn new(
        spanning: &SpanningForest,
        placement: &Placement,
        centre: &impl Fn(usize) -> f64,
        outlet: &impl Fn(usize) -> f64,
    ) -> Self {
        let drop = |&child: &usize| placement.trunks[child].unwrap_or(centre(child) as i64);
        let bar = |node: usize| {
            let children = &spanning.forest.children[node];
            Some(Bar { outlet: outlet(node) as i64, span: [drop(children.first()?), drop(children.last()?)] })
        };
        let of_node: Vec<Option<Bar>> = (0..placement.rows.len()).map(bar).collect();
        let rows = placement.rows.iter().max().map_or(0, |last| last + 1);
        let mut by_row =
            Lists::group(rows, placement.rows.iter().zip(&of_node).filter_map(|(&row, &bar)| Some((row, bar?))));
        for row in 0..rows {
            by_row[row].sort_unstable_by_key(|bar: &Bar| bar.outlet);
        }
        Self { of_node, by_row }
    }

    /// Whether a link from a node's `port` to `next` passes an end of the node's own bar, on the side of that port.
    pub fn is_beyond(&self, node: usize, port: f64, next: f64) -> bool {
        self.of_node[node].is_some_and(|Bar { outlet, span }| {
            if port < outlet as f64 { next < (span[0] as f64).min(port) } else { next > (span[1] as f64).max(port) }
        })
    }

    /// The bars below `row` that a line from `upper` to `lower` has to cross.
    pub fn crossed(&self, row: usize, upper: i64, lower: i64) -> usize {
        let bars = &self.by_row[row];
        let on_left =
            bars.partition_point(|bar| bar.outlet <= upper).min(bars.partition_point(|bar| bar.span[1] <= lower));
        let not_on_right =
            bars.partition_point(|bar| bar.outlet < upper).max(bars.partition_point(|bar| bar.span[0] < lower));
        not_on_right.saturating_sub(on_left)
    }

    /// The ends of the bars below `row` that are nearest to a line that comes down at `upper`.
    pub fn ends_near(&self, row: usize, upper: i64) -> impl Iterator<Item = i64> {
        let bars = &self.by_row[row];
        let next = self.by_row[row].partition_point(|bar| bar.outlet < upper);
        bars[next.saturating_sub(1)..(next + 1).min(bars.len())].iter().flat_map(|bar| bar.span)
    }
}
