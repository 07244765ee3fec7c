//! Which vertices every path from the top to a vertex, or from the bottom, has to pass. A branch of a flowchart is
//! what its first vertex dominates.
//!
//! In a graph without cycles one pass in order of level is enough (Cooper, Harvey and Kennedy, 2001).

use std::cmp::Reverse;
use std::ops::Range;

use super::layered_graph::LayeredGraph;
use crate::geometry::axes::{UpDown, UpOrDown};
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;
use crate::support::sort::SharedSort;

pub struct Dominators {
    /// Each vertex's immediate dominator, or the number of vertices if it has none.
    pub parents: Vec<usize>,
    /// Where each vertex and all that it dominates stand in `preorder`.
    regions: Vec<Range<usize>>,
    /// Of the dominator tree.
    preorder: Vec<usize>,
}

impl Dominators {
    /// For paths that go up, and for those that go down.
    pub fn both_ways(layered: &LayeredGraph, budget: &Budget) -> Result<UpDown<Self>, Stop> {
        Ok(UpDown::new(Self::new(layered, UpOrDown::Up, budget)?, Self::new(layered, UpOrDown::Down, budget)?))
    }

    fn new(layered: &LayeredGraph, way: UpOrDown, budget: &Budget) -> Result<Self, Stop> {
        let count = layered.levels.len();
        let before = Lists::group(count, layered.arcs.iter().map(|arc| (arc.ends[way], arc.ends[way.opposite()])));
        let mut order: Vec<usize> = (0..count).collect();
        match way {
            UpOrDown::Down => order.shared_sort_by_key(|&vertex| layered.levels[vertex]),
            UpOrDown::Up => order.shared_sort_by_key(|&vertex| Reverse(layered.levels[vertex])),
        }
        // One more vertex is the root, which dominates all.
        let mut parents = vec![count; count + 1];
        let mut depths = vec![0; count + 1];
        for &vertex in &order {
            let mut common = before[vertex].first().copied().unwrap_or(count);
            for mut other in before[vertex].iter().copied() {
                while common != other {
                    budget.spend(2)?;
                    let deeper = if depths[common] > depths[other] { &mut common } else { &mut other };
                    *deeper = parents[*deeper];
                }
            }
            parents[vertex] = common;
            depths[vertex] = depths[common] + 1;
        }

        let mut sizes = vec![1; count + 1];
        for &vertex in order.iter().rev() {
            sizes[parents[vertex]] += sizes[vertex];
        }
        // A region begins as its vertex alone, and grows as each child is given its part.
        let mut regions = vec![0..0; count + 1];
        let mut preorder = vec![0; count];
        for &vertex in &order {
            let place = regions[parents[vertex]].end;
            regions[parents[vertex]].end += sizes[vertex];
            regions[vertex] = place..place + 1;
            preorder[place] = vertex;
        }
        Ok(Self { parents, regions, preorder })
    }

    /// A vertex and all that it dominates.
    pub fn region(&self, vertex: usize) -> &[usize] {
        &self.preorder[self.regions[vertex].clone()]
    }
}
