//! Which vertices every way from the top to a vertex, or from the bottom, has to pass. A branch of a flowchart is what
//! its first vertex dominates.

use super::layered_graph::{DOWN, LayeredGraph};
use crate::model::budget::{Budget, Stop};
use crate::model::lists::Lists;

pub struct Dominators {
    /// Each vertex's nearest dominator, or the number of vertices if it has none.
    pub parents: Vec<usize>,
    /// A preorder of the dominator tree: each vertex's place, and the place after all that it dominates.
    pub spans: Vec<[usize; 2]>,
    pub preorder: Vec<usize>,
}

impl Dominators {
    /// For ways that go in direction `way`.
    pub fn new(strands: &LayeredGraph, way: usize, budget: &Budget) -> Result<Self, Stop> {
        let count = strands.levels.len();
        let before = Lists::group(count, strands.strands.iter().map(|strand| (strand.end(way), strand.end(1 - way))));
        let mut order: Vec<usize> = (0..count).collect();
        order.sort_by_key(|&vertex| if way == DOWN { strands.levels[vertex] } else { !strands.levels[vertex] });
        let (mut parents, mut depths) = (vec![count; count + 1], vec![0; count + 1]);
        for &vertex in &order {
            let mut common = before[vertex].first().copied().unwrap_or(count);
            for &(mut other) in &before[vertex] {
                while common != other {
                    budget.spend(2)?;
                    let deeper = if depths[common] > depths[other] { &mut common } else { &mut other };
                    *deeper = parents[*deeper];
                }
            }
            (parents[vertex], depths[vertex]) = (common, depths[common] + 1);
        }

        let mut sizes = vec![1; count + 1];
        order.iter().rev().for_each(|&vertex| sizes[parents[vertex]] += sizes[vertex]);
        let (mut spans, mut preorder) = (vec![[0; 2]; count + 1], vec![0; count]);
        for &vertex in &order {
            let place = spans[parents[vertex]][1];
            spans[parents[vertex]][1] += sizes[vertex];
            (spans[vertex], preorder[place]) = ([place, place + 1], vertex);
        }
        Ok(Self { parents, spans, preorder })
    }

    /// A vertex and all that it dominates.
    pub fn region(&self, vertex: usize) -> &[usize] {
        &self.preorder[self.spans[vertex][0]..self.spans[vertex][1]]
    }
}
