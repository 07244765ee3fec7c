//! The ordering graph: what crossing reduction knows of the layered graph, in the form that is quickest to walk.
//!
//! Vertices and dummy vertices go by *keys*: a vertex by its number, and a dummy by the number of vertices plus its arc's.

use super::constraints::Constraints;
use crate::geometry::axes::{LeftRight, UpDown, UpOrDown};
use crate::layout::flow::graph::FlowGraph;
use crate::layout::flow::layered_graph::{LayeredGraph, Rows};
use crate::support::lists::Lists;
use crate::support::random::Random;

pub struct OrderingGraph<'a> {
    pub vertices: usize,
    /// Each arc's upper and lower vertex.
    pub ends: Vec<UpDown<usize>>,
    /// For each way and key, the arcs that leave it that way.
    pub arcs: UpDown<Lists<u32>>,
    /// The ranks of each arc's ports, unless all are equal. A vertex's arcs are sorted by them.
    ranks: Vec<UpDown<i32>>,
    pub constraints: &'a Constraints,
    /// Roughly the room that each key takes in a row.
    pub widths: Vec<i64>,
    pub main_arcs: Vec<u32>,
    /// For each key.
    pub is_main: Vec<bool>,
}

impl<'a> OrderingGraph<'a> {
    pub fn new(graph: &FlowGraph, layered: &LayeredGraph, constraints: &'a Constraints, node_gap: f64) -> Self {
        let vertices = layered.levels.len();
        let ends: Vec<_> = layered.arcs.iter().map(|arc| arc.ends).collect();
        let keys = vertices + ends.len();
        let arcs = UpDown::from_fn(|way| {
            let numbered = ends.iter().zip(0u32..);
            Lists::group(
                keys,
                numbered.flat_map(|(ends, arc)| [(ends[way.opposite()], arc), (vertices + arc as usize, arc)]),
            )
        });
        let width =
            |key: usize| graph.nodes.get(key).map_or(node_gap / 2.0, |node| node.size.width + node_gap) as i64 + 1;
        let main_arcs: Vec<u32> = (0..ends.len() as u32).filter(|&arc| layered.arcs[arc as usize].main).collect();
        let mut is_main = vec![false; keys];
        for arc in main_arcs.iter().map(|&arc| arc as usize) {
            [vertices + arc, ends[arc].up, ends[arc].down].into_iter().for_each(|key| is_main[key] = true);
        }
        let has_ports = layered.arcs.iter().any(|arc| arc.ranks != UpDown::both(0));
        let ranks = layered.arcs.iter().filter(|_| has_ports).map(|arc| arc.ranks).collect();
        let mut graph = Self {
            vertices,
            arcs,
            ends,
            ranks,
            constraints,
            widths: (0..keys).map(width).collect(),
            main_arcs,
            is_main,
        };
        graph.sort_by_ports();
        graph
    }

    pub fn sort_by_ports(&mut self) {
        for way in UpOrDown::BOTH.into_iter().filter(|_| !self.ranks.is_empty()) {
            (0..self.vertices)
                .for_each(|vertex| self.arcs[way][vertex].sort_by_key(|&arc| self.ranks[arc as usize][way.opposite()]));
        }
    }

    #[inline]
    pub fn has_ports(&self) -> bool {
        !self.ranks.is_empty()
    }

    /// The arcs that leave a key going `way`, from the left, in runs whose members may change places.
    #[inline]
    pub fn runs(&self, key: u32, way: UpOrDown) -> impl Iterator<Item = &[u32]> {
        let (mut rest, rank) =
            (&self.arcs[way][key as usize], move |arc: u32| self.ranks[arc as usize][way.opposite()]);
        std::iter::from_fn(move || {
            let first = *rest.first()?;
            let run;
            (run, rest) = rest.split_at(if self.has_ports() {
                rest.iter().take_while(|&&arc| rank(arc) == rank(first)).count()
            } else {
                rest.len()
            });
            Some(run)
        })
    }

    /// How many of the drawn arcs at an arc's `end` must be left of it there, and how many right.
    pub fn beside_port(&self, arc: u32, end: UpOrDown, is_drawn: &[bool]) -> LeftRight<usize> {
        const LARGEST_DEGREE: usize = 256;
        let mut counts = LeftRight::both(0);
        // Counting at a hub would take quadratic time. Without it a move is only less well aimed.
        let is_hub = self.has_ports() && self.arcs[end.opposite()][self.ends[arc as usize][end]].len() > LARGEST_DEGREE;
        if let Some(own) = self.ranks.get(arc as usize).filter(|_| !is_hub) {
            for &other in self.arcs[end.opposite()][self.ends[arc as usize][end]]
                .iter()
                .filter(|&&other| is_drawn[other as usize])
            {
                counts.left += usize::from(self.ranks[other as usize][end] < own[end]);
                counts.right += usize::from(self.ranks[other as usize][end] > own[end]);
            }
        }
        counts
    }

    /// Puts each vertex's longer arcs between its shorter ones, so that those to a wrapped level run down the middle.
    pub fn nest_arcs(&mut self, levels: &[usize]) {
        for vertex in 0..self.vertices {
            let (arcs, level) = (&mut self.arcs.down[vertex], |arc: u32| levels[self.ends[arc as usize].down]);
            arcs.sort_by_key(|&arc| level(arc));
            let halves = || arcs.chunk_by(|&a, &b| level(a) == level(b)).map(|row| row.split_at(row.len().div_ceil(2)));
            let lefts = halves().flat_map(|(left, _)| left);
            let nested: Vec<u32> = lefts.chain(halves().rev().flat_map(|(_, right)| right)).copied().collect();
            arcs.copy_from_slice(&nested);
        }
        self.sort_by_ports();
    }

    /// The vertices that no arc reaches going `way`.
    pub fn starts(&self, way: UpOrDown) -> Vec<u32> {
        (0..self.vertices as u32).filter(|&vertex| self.arcs[way.opposite()][vertex as usize].is_empty()).collect()
    }

    /// Each level in the order in which a depth-first search from `starts` reaches its items, so that a tree has no
    /// crossing. Without `random`, it takes each vertex's arcs in their order.
    pub fn depth_first_rows(
        &self,
        levels: &[usize],
        way: UpOrDown,
        starts: Vec<u32>,
        mut random: Option<&mut Random>,
    ) -> Rows {
        let mut rows = vec![Vec::new(); levels.iter().max().map_or(0, |lowest| lowest + 1)];
        let (mut seen, mut stack, mut shuffled) = (vec![false; self.vertices], starts, 0);
        stack.reverse();
        loop {
            if let Some(random) = &mut random {
                random.shuffle(&mut stack[shuffled..]);
            }
            let Some(key) = stack.pop() else { break };
            shuffled = stack.len();
            let mut vertex = key as usize;
            if let Some(arc) = self.arc_of_key(key) {
                let ends = self.ends[arc];
                rows[levels[ends.up] + 1..levels[ends.down]].iter_mut().for_each(|row| row.push(key));
                vertex = ends[way];
            }
            if !seen[vertex] {
                seen[vertex] = true;
                rows[levels[vertex]].push(vertex as u32);
                stack.extend(self.arcs[way][vertex].iter().rev().map(|&arc| self.key_of_arc(arc)));
            }
        }
        rows.iter_mut().enumerate().for_each(|(level, row)| self.constraints.enforce(level, row));
        rows
    }

    /// The share of the budget that a search may use. What comes after it needs more of the rest in a large graph.
    pub fn search_share(&self) -> f64 {
        1.0 - (self.ends.len() as f64 / 20_000.0).clamp(0.04, 0.25)
    }

    pub fn keys(&self) -> usize {
        self.vertices + self.ends.len()
    }

    pub fn key_of_arc(&self, arc: u32) -> u32 {
        self.vertices as u32 + arc
    }

    /// `None` for a vertex's key.
    #[inline]
    pub fn arc_of_key(&self, key: u32) -> Option<usize> {
        (key as usize).checked_sub(self.vertices)
    }

    /// Notes in `places`, for each arc that leaves `row` going `way`, where in the row it does. Each rank of port
    /// is a place of its own. Returns how many places there are.
    #[inline]
    pub fn locate(&self, row: &[u32], way: UpOrDown, places: &mut [u32]) -> usize {
        if self.has_ports() {
            let mut count = 0;
            for run in row.iter().flat_map(|&key| self.runs(key, way)) {
                run.iter().for_each(|&arc| places[arc as usize] = count);
                count += 1;
            }
            return count as usize;
        }
        let arcs = &self.arcs[way];
        for (&key, place) in row.iter().zip(0..) {
            arcs[key as usize].iter().for_each(|&arc| places[arc as usize] = place);
        }
        row.len()
    }

    pub fn width(&self, row: &[u32]) -> i64 {
        row.iter().map(|&key| self.widths[key as usize]).sum()
    }

    pub fn main_place(&self, row: &[u32]) -> Option<usize> {
        row.iter().position(|&key| self.is_main[key as usize])
    }

    /// The width on either side of the main path, if it is in this row.
    pub fn sides(&self, row: &[u32]) -> Option<LeftRight<i64>> {
        self.main_place(row).map(|main| LeftRight::new(self.width(&row[..main]), self.width(&row[main + 1..])))
    }

    /// By how much a side of the main path is wider than `limit`.
    pub fn excess(&self, row: &[u32], limit: i64) -> i64 {
        self.sides(row).map_or(0, |sides| (sides.left.max(sides.right) - limit).max(0))
    }
}
