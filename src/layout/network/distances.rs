//! Distances in the graph: by breadth-first search where all edges are equally long, and else by Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::support::lists::Lists;

/// Two nodes, and how far apart they should be.
#[derive(Clone, Copy)]
pub struct NetworkSpring {
    pub from: usize,
    pub to: usize,
    /// More than 0.
    pub length: f64,
}

/// A node, and how far it is from another.
#[derive(Clone, Copy, Default)]
pub struct NodeAtDistance {
    pub node: usize,
    pub distance: f64,
}

pub struct ShortestPaths {
    pub neighbours: Lists<NodeAtDistance>,
    is_uniform: bool,
    /// From the last source. Nodes that it did not reach are infinitely far.
    distances: Vec<f64>,
    reached: Vec<NodeAtDistance>,
}

impl ShortestPaths {
    pub fn new(node_count: usize, springs: &[NetworkSpring]) -> Self {
        let both_ways = springs.iter().flat_map(|&NetworkSpring { from, to, length }| {
            [
                (from, NodeAtDistance { node: to, distance: length }),
                (to, NodeAtDistance { node: from, distance: length }),
            ]
        });
        Self {
            neighbours: Lists::group(node_count, both_ways),
            is_uniform: springs.iter().all(|spring| spring.length == springs[0].length),
            distances: vec![f64::INFINITY; node_count],
            reached: Vec::new(),
        }
    }

    pub fn node_count(&self) -> usize {
        self.distances.len()
    }

    /// The steps that a search of the whole graph takes.
    pub fn work(&self) -> usize {
        self.node_count() + self.neighbours.items().len()
    }

    /// The nodes of the source's component, from the nearest, which is the source itself. It takes time in proportion
    /// to that component alone.
    pub fn search(&mut self, source: usize) -> &[NodeAtDistance] {
        for earlier in self.reached.drain(..) {
            self.distances[earlier.node] = f64::INFINITY;
        }
        self.distances[source] = 0.0;
        if self.is_uniform {
            self.breadth_first(source);
        } else {
            self.dijkstra(source);
        }
        &self.reached
    }

    /// The nodes of each, in their order.
    pub fn components(mut self) -> Vec<Vec<usize>> {
        let mut is_found = vec![false; self.node_count()];
        let mut components = Vec::new();
        for first in 0..self.node_count() {
            if !is_found[first] {
                let mut members: Vec<usize> = self.search(first).iter().map(|reached| reached.node).collect();
                members.sort_unstable();
                for &node in &members {
                    is_found[node] = true;
                }
                components.push(members);
            }
        }
        components
    }

    fn breadth_first(&mut self, source: usize) {
        self.reached.push(NodeAtDistance { node: source, distance: 0.0 });
        let mut done = 0;
        while let Some(&NodeAtDistance { node, distance }) = self.reached.get(done) {
            done += 1;
            for next in &self.neighbours[node] {
                if self.distances[next.node] == f64::INFINITY {
                    self.distances[next.node] = distance + next.distance;
                    self.reached.push(NodeAtDistance { node: next.node, distance: distance + next.distance });
                }
            }
        }
    }

    fn dijkstra(&mut self, source: usize) {
        // The bits of floats that are not negative are in the order of the numbers.
        let mut queue = BinaryHeap::from([Reverse((0.0_f64.to_bits(), source))]);
        while let Some(Reverse((bits, node))) = queue.pop() {
            let distance = f64::from_bits(bits);
            if distance > self.distances[node] {
                continue;
            }
            self.reached.push(NodeAtDistance { node, distance });
            for next in &self.neighbours[node] {
                let further = distance + next.distance;
                if further < self.distances[next.node] {
                    self.distances[next.node] = further;
                    queue.push(Reverse((further.to_bits(), next.node)));
                }
            }
        }
    }
}
