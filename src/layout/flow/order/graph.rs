//! What the ordering knows of the graph, and never changes.

use super::precedence::Precedence;
use crate::layout::flow::graph::FlowGraph;
use crate::layout::flow::layered_graph::{DOWN, LayeredGraph, UP};
use crate::model::lists::Lists;

pub struct OrderingGraph<'a> {
    pub vertices: usize,
    /// Each strand's upper and lower vertex, so that `ends[strand][way]` is the one that lies that way.
    pub ends: Vec<[usize; 2]>,
    /// For each way and key, the strands that leave it that way.
    pub strands: [Lists<u32>; 2],
    /// The first and last level that each vertex may take.
    pub allowed: Vec<[usize; 2]>,
    pub precedence: &'a Precedence,
    /// Roughly the room that each key takes in a row.
    pub widths: Vec<i64>,
    pub main_strands: Vec<u32>,
    /// For each key.
    pub is_main: Vec<bool>,
}

impl<'a> OrderingGraph<'a> {
    pub fn new(
        chart: &FlowGraph,
        strands: &LayeredGraph,
        allowed: Vec<[usize; 2]>,
        precedence: &'a Precedence,
        node_gap: f64,
    ) -> Self {
        let vertices = strands.levels.len();
        let ends: Vec<_> = strands.strands.iter().map(|strand| [strand.upper, strand.lower]).collect();
        let keys = vertices + ends.len();
        let leaving = |way: usize| {
            let pairs = ends
                .iter()
                .zip(0..)
                .flat_map(|(ends, strand): (_, u32)| [(ends[1 - way], strand), (vertices + strand as usize, strand)]);
            Lists::group(keys, pairs)
        };
        let widths = (0..keys)
            .map(|key| chart.nodes.get(key).map_or(node_gap / 2.0, |node| node.size.width + node_gap) as i64 + 1);
        let main_strands: Vec<u32> =
            (0..ends.len() as u32).filter(|&strand| strands.strands[strand as usize].main).collect();
        let mut is_main = vec![false; keys];
        for strand in main_strands.iter().map(|&strand| strand as usize) {
            [vertices + strand, ends[strand][UP], ends[strand][DOWN]].into_iter().for_each(|key| is_main[key] = true);
        }
        Self {
            vertices,
            strands: [UP, DOWN].map(leaving),
            ends,
            allowed,
            precedence,
            widths: widths.collect(),
            main_strands,
            is_main,
        }
    }

    /// Puts each vertex's longer strands between its shorter ones, so that those to a wrapped level run down the middle.
    pub fn nest_strands(&mut self, levels: &[usize]) {
        for vertex in 0..self.vertices {
            let (strands, level) =
                (&mut self.strands[DOWN][vertex], |strand: u32| levels[self.ends[strand as usize][DOWN]]);
            strands.sort_by_key(|&strand| level(strand));
            let halves =
                || strands.chunk_by(|&a, &b| level(a) == level(b)).map(|row| row.split_at(row.len().div_ceil(2)));
            let nested: Vec<u32> = halves()
                .map(|(left, _)| left)
                .chain(halves().rev().map(|(_, right)| right))
                .flatten()
                .copied()
                .collect();
            strands.copy_from_slice(&nested);
        }
    }

    /// The share of the budget that a search may use. What comes after it needs more of the rest in a large graph.
    pub fn search_share(&self) -> f64 {
        1.0 - (self.ends.len() as f64 / 20_000.0).clamp(0.04, 0.25)
    }

    pub fn keys(&self) -> usize {
        self.vertices + self.ends.len()
    }

    pub fn key_of_strand(&self, strand: u32) -> u32 {
        self.vertices as u32 + strand
    }

    /// Notes in `places`, for each strand that leaves `row` in direction `way`, where in the row it does.
    #[inline]
    pub fn locate(&self, row: &[u32], way: usize, places: &mut [u32]) {
        for (&key, place) in row.iter().zip(0..) {
            self.strands[way][key as usize].iter().for_each(|&strand| places[strand as usize] = place);
        }
    }

    pub fn width(&self, row: &[u32]) -> i64 {
        row.iter().map(|&key| self.widths[key as usize]).sum()
    }

    pub fn main_place(&self, row: &[u32]) -> Option<usize> {
        row.iter().position(|&key| self.is_main[key as usize])
    }

    /// The width left and right of the main path, if it is in this row.
    pub fn sides(&self, row: &[u32]) -> Option<[i64; 2]> {
        self.main_place(row).map(|main| [self.width(&row[..main]), self.width(&row[main + 1..])])
    }

    /// By how much a side of the main path is wider than `limit`.
    pub fn excess(&self, row: &[u32], limit: i64) -> i64 {
        self.sides(row).map_or(0, |[left, right]| (left.max(right) - limit).max(0))
    }
}
