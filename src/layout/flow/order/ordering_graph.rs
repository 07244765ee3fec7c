//! The ordering graph: what crossing reduction knows of the layered graph, in the form that is quickest to walk.
//!
//! Vertices and dummy vertices go by *keys*: a vertex by its number, and a dummy by the number of vertices plus its arc's.

use super::constraints::Constraints;
use crate::geometry::axes::{LeftRight, UpDown, UpOrDown};
use crate::layout::flow::graph::FlowGraph;
use crate::layout::flow::layered_graph::{LayeredGraph, Rows};
use crate::support::lists::Lists;
use crate::support::random::Random;
use crate::support::sort::SharedSort;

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
            for key in [vertices + arc, ends[arc].up, ends[arc].down] {
                is_main[key] = true;
            }
        }
        let has_ports = layered.arcs.iter().any(|arc| arc.ranks != UpDown::both(0));
        let ranks = if has_ports { layered.arcs.iter().map(|arc| arc.ranks).collect() } else { Vec::new() };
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
        if !self.has_ports() {
            return;
        }
        for way in UpOrDown::BOTH {
            for vertex in 0..self.vertices {
                self.arcs[way][vertex].shared_sort_by_key(|&arc| self.ranks[arc as usize][way.opposite()]);
            }
        }
    }

    /// The vertices at the other ends of the arcs that leave a vertex going `way`.
    #[inline]
    pub fn neighbours(&self, vertex: usize, way: UpOrDown) -> impl ExactSizeIterator<Item = usize> {
        self.arcs[way][vertex].iter().map(move |&arc| self.ends[arc as usize][way])
    }

    #[inline]
    pub fn has_ports(&self) -> bool {
        !self.ranks.is_empty()
    }

    /// The arcs that leave a key going `way`, from the left, in runs whose members may change places.
    #[inline]
    pub fn runs(&self, key: u32, way: UpOrDown) -> impl Iterator<Item = &[u32]> {
        let rank = move |arc: u32| self.ranks[arc as usize][way.opposite()];
        let mut rest = &self.arcs[way][key as usize];
        std::iter::from_fn(move || {
            let first = *rest.first()?;
            let length = if self.has_ports() {
                rest.iter().take_while(|&&arc| rank(arc) == rank(first)).count()
            } else {
                rest.len()
            };
            let (run, after) = rest.split_at(length);
            rest = after;
            Some(run)
        })
    }

    /// How many of the drawn arcs at an arc's `end` must be left of it there, and how many right.
    pub fn beside_port(&self, arc: u32, end: UpOrDown, is_drawn: &[bool]) -> LeftRight<usize> {
        /// Counting at a hub would take quadratic time. Without it a move is only less well aimed.
        const LARGEST_DEGREE: usize = 256;
        let mut counts = LeftRight::both(0);
        if !self.has_ports() {
            return counts;
        }
        let siblings = &self.arcs[end.opposite()][self.ends[arc as usize][end]];
        if siblings.len() > LARGEST_DEGREE {
            return counts;
        }
        let rank = self.ranks[arc as usize][end];
        for &other in siblings {
            if is_drawn[other as usize] {
                counts.left += usize::from(self.ranks[other as usize][end] < rank);
                counts.right += usize::from(self.ranks[other as usize][end] > rank);
            }
        }
        counts
    }

    /// Puts each vertex's longer arcs between its shorter ones, so that those to a wrapped level run down the middle.
    pub fn nest_arcs(&mut self, levels: &[usize]) {
        for vertex in 0..self.vertices {
            let level = |arc: u32| levels[self.ends[arc as usize].down];
            let arcs = &mut self.arcs.down[vertex];
            arcs.shared_sort_by_key(|&arc| level(arc));
            let to_each_level = || arcs.chunk_by(|&a, &b| level(a) == level(b));
            let mut nested = Vec::with_capacity(arcs.len());
            for to_level in to_each_level() {
                nested.extend_from_slice(&to_level[..to_level.len().div_ceil(2)]);
            }
            for to_level in to_each_level().rev() {
                nested.extend_from_slice(&to_level[to_level.len().div_ceil(2)..]);
            }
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
        let mut seen = vec![false; self.vertices];
        let mut stack = starts;
        // The keys below this height of the stack have been shuffled.
        let mut shuffled = 0;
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
                for row in &mut rows[levels[ends.up] + 1..levels[ends.down]] {
                    row.push(key);
                }
                vertex = ends[way];
            }
            if !seen[vertex] {
                seen[vertex] = true;
                rows[levels[vertex]].push(vertex as u32);
                stack.extend(self.arcs[way][vertex].iter().rev().map(|&arc| self.key_of_arc(arc)));
            }
        }
        self.constraints.enforce_all(&mut rows);
        rows
    }

    /// The share of the budget that a search may use. What comes after it needs more of the rest in a large graph.
    pub fn search_share(&self) -> f64 {
        /// The later phases are left a share in proportion to the arcs, as if so many needed the whole budget.
        const ARCS_FOR_ALL: f64 = 20_000.0;
        const LEAST_LEFT: f64 = 0.04;
        const MOST_LEFT: f64 = 0.25;
        1.0 - (self.ends.len() as f64 / ARCS_FOR_ALL).clamp(LEAST_LEFT, MOST_LEFT)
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
                for &arc in run {
                    places[arc as usize] = count;
                }
                count += 1;
            }
            return count as usize;
        }
        let arcs = &self.arcs[way];
        for (&key, place) in row.iter().zip(0..) {
            for &arc in &arcs[key as usize] {
                places[arc as usize] = place;
            }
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
