//! The error for a cycle, in a layout that can draw none.

use super::resolved::ResolvedGraph;
use crate::support::error::{Error, ErrorCode};
use crate::support::lists::Lists;

/// A message names at most this many nodes, so that it stays readable.
const MOST_NAMED: usize = 20;

impl ResolvedGraph<'_> {
    /// Fails with an error that names a cycle, if there is one.
    pub fn refuse_cycles(&self) -> Result<(), Error> {
        let children = Lists::group(self.nodes.len(), self.edges.iter().map(|edge| (edge.source, edge.target)));
        let mut is_stuck = vec![true; self.nodes.len()];
        for node in children.topological_order() {
            is_stuck[node] = false;
        }
        if is_stuck.contains(&true) { Err(self.cycle(&is_stuck, |_| true)) } else { Ok(()) }
    }

    /// Names a cycle among the nodes at which a topological sort got stuck. Each of them must have a stuck parent
    /// along an edge that `counts`, so that climbing from one comes round.
    pub fn cycle(&self, is_stuck: &[bool], counts: impl Fn(usize) -> bool) -> Error {
        let mut edge_into = vec![0; is_stuck.len()];
        for (index, edge) in self.edges.iter().enumerate() {
            if is_stuck[edge.source] && counts(index) {
                edge_into[edge.target] = index;
            }
        }
        let parent = |node: usize| self.edges[edge_into[node]].source;
        // After as many steps as there are nodes, a climb is sure to be on a cycle.
        let mut start = is_stuck.iter().position(|&is_stuck| is_stuck).unwrap_or(0);
        for _ in 0..is_stuck.len() {
            start = parent(start);
        }
        let mut cycle = vec![start];
        let mut node = parent(start);
        while node != start {
            cycle.push(node);
            node = parent(node);
        }
        cycle.reverse();
        // The cycle's last edge in the request is the likeliest mistake, so it is the one that closes it.
        let closed_at = (0..cycle.len()).max_by_key(|&place| edge_into[cycle[place]]).unwrap_or(0);
        cycle.rotate_left(closed_at);

        let mut names: Vec<String> = cycle.iter().take(MOST_NAMED).map(|&node| self.name(node)).collect();
        if cycle.len() > MOST_NAMED {
            names.push(format!("({} more)", cycle.len() - MOST_NAMED));
        }
        names.push(self.name(cycle[0]));
        let detail = format!("{} is a cycle; remove one of its edges, or send the graph to `flow`", names.join(" → "));
        Error::new(ErrorCode::Cycle, detail).at(self.edge_pointer(edge_into[cycle[0]]))
    }
}
