//! The edges' `order`, as pairs of items in one level of which the first must be further left.
//!
//! Guarantees: the pairs have no cycle. Where constraints contradict each other, the later edge gives way.

use foldhash::{HashSet, HashSetExt};

use crate::geometry::axes::UpDown;
use crate::layout::flow::graph::FlowGraph;
use crate::layout::flow::layered_graph::{EdgeArcs, LayeredGraph};
use crate::support::budget::Budget;
use crate::support::lists::Lists;
use crate::support::lists::NONE;

/// Items go by their keys. An arc is bound only on the first level that it passes.
pub struct Precedence {
    /// For each key, those that must be left of it.
    left_of: Lists,
    /// The level on which each key is bound.
    levels: Vec<usize>,
    /// Whether any pair is on a level.
    is_bound: Vec<bool>,
    /// An edge for each constraint that was dropped.
    pub overruled: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Wish {
    /// The later of the two edges.
    edge: usize,
    left: usize,
    right: usize,
}

impl Precedence {
    pub fn new(graph: &FlowGraph, layered: &LayeredGraph, budget: &Budget) -> Self {
        let vertices = layered.levels.len();
        let first_dummy_levels = (0..layered.arcs.len()).map(|arc| layered.dummy_levels(arc).start);
        let levels: Vec<usize> = layered.levels.iter().copied().chain(first_dummy_levels).collect();

        // For each source and level: what its ordered edges lead to there.
        let mut entries = Vec::new();
        for (index, (edge, edge_arcs)) in graph.edges.iter().zip(&layered.edge_arcs).enumerate() {
            let (Some(order), &(EdgeArcs::Forward(first) | EdgeArcs::Bundled(UpDown { up: first, .. }))) =
                (edge.order, edge_arcs)
            else {
                continue;
            };
            let next =
                if layered.dummy_levels(first).is_empty() { layered.arcs[first].ends.down } else { vertices + first };
            let keys = [Some(next), Some(edge.target).filter(|&target| target != next)];
            entries.extend(keys.into_iter().flatten().map(|key| (edge.source, levels[key], order, index, key)));
        }
        entries.sort_unstable();
        let mut constraints = Vec::new();
        for row in entries.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let row: Vec<_> = row.iter().map(|&(.., order, edge, key)| (order, edge, key)).collect();
            constraint_in_order(&row, &mut constraints);
        }
        // A flat edge would like to point right, but gives way to every other constraint, and nobody is told.
        let flat = layered
            .arches
            .iter()
            .map(|&edge| (edge, &graph.edges[edge]))
            .filter(|(_, edge)| edge.constraints.is_constraint);
        constraints.extend(flat.map(|(index, edge)| Wish {
            edge: graph.edges.len() + index,
            left: edge.source,
            right: edge.target,
        }));
        constraints.sort_unstable();
        let lanes = |constraint: &Wish| {
            graph
                .nodes
                .get(constraint.left)
                .zip(graph.nodes.get(constraint.right))
                .map(|(left, right)| (left.column, right.column))
        };
        let (constraints, against_lanes): (Vec<Wish>, Vec<Wish>) =
            constraints.into_iter().partition(|constraint| lanes(constraint).is_none_or(|(left, right)| left <= right));

        let (kept, mut overruled) = without_cycles(constraints, levels.len(), budget);
        overruled.extend(against_lanes.iter().map(|constraint| constraint.edge));
        overruled.retain(|&edge| edge < graph.edges.len());
        let left_of = Lists::group(levels.len(), kept.iter().map(|constraint| (constraint.right, constraint.left)));
        let mut is_bound = vec![false; layered.level_count()];
        kept.iter().for_each(|constraint| is_bound[levels[constraint.left]] = true);
        Self { left_of, levels, is_bound, overruled }
    }

    /// Moves items left of those that they must precede, and otherwise keeps the row's order.
    #[inline]
    pub fn enforce(&self, level: usize, row: &mut Vec<u32>) {
        if self.is_bound.get(level) == Some(&true) {
            self.reorder(level, row);
        }
    }

    fn reorder(&self, level: usize, row: &mut Vec<u32>) {
        let mut placed = HashSet::with_capacity(row.len());
        let mut stack = Vec::new();
        for key in std::mem::replace(row, Vec::with_capacity(row.len())).into_iter().map(|key| key as usize) {
            stack.push((key, if self.levels[key] == level { &self.left_of[key] } else { &[] }.iter()));
            while let Some((key, lefts)) = stack.last_mut() {
                if let Some(&left) = lefts.find(|&left| !placed.contains(left)) {
                    stack.push((left, self.left_of[left].iter()));
                    continue;
                }
                if placed.insert(*key) {
                    row.push(*key as u32);
                }
                stack.pop();
            }
        }
    }
}

/// Adds constraints between neighbouring orders of `(order, edge, key)`, which is sorted.
fn constraint_in_order(row: &[(i64, usize, usize)], constraints: &mut Vec<Wish>) {
    const LARGEST_FREE_TIE: usize = 8;
    let mut before: &[(i64, usize, usize)] = &[];
    let ties = row.chunk_by(|a, b| a.0 == b.0);
    // A large tie would need too many pairs, so it keeps the request's order.
    for tie in ties.flat_map(|tie| tie.chunks(if tie.len() > LARGEST_FREE_TIE { 1 } else { tie.len() })) {
        for &(_, left_edge, left) in before {
            let others = tie.iter().filter(|&&(.., right)| right != left);
            constraints.extend(others.map(|&(_, edge, right)| Wish { edge: edge.max(left_edge), left, right }));
        }
        before = tie;
    }
}

/// Keeps each constraint that closes no cycle with those kept before it. Returns them, and the edges of the others.
fn without_cycles(constraints: Vec<Wish>, keys: usize, budget: &Budget) -> (Vec<Wish>, Vec<usize>) {
    let order_of = |constraints: &[Wish]| {
        Lists::group(keys, constraints.iter().map(|constraint| (constraint.left, constraint.right))).topological_order()
    };
    if constraints.is_empty() || order_of(&constraints).len() == keys {
        return (constraints, Vec::new());
    }
    let (mut kept, mut overruled) = (Vec::new(), Vec::new());
    let mut right_of = vec![Vec::new(); keys];
    let mut visits = vec![NONE; keys];
    // Once the budget has ended, a constraint is kept only if it agrees with one fixed order.
    let mut places: Option<Vec<usize>> = None;
    for (turn, constraint) in constraints.into_iter().enumerate() {
        let mut stack = vec![constraint.right];
        while let Some(key) = stack.pop().filter(|_| places.is_none()) {
            if budget.spend(4 + right_of[key].len()).is_err() {
                let places = places.insert(vec![0; keys]);
                order_of(&kept).into_iter().enumerate().for_each(|(place, key)| places[key] = place);
            } else if visits[key] != turn {
                visits[key] = turn;
                stack.extend(&right_of[key]);
            }
        }
        if places
            .as_ref()
            .map_or(visits[constraint.left] != turn, |places| places[constraint.left] < places[constraint.right])
        {
            right_of[constraint.left].push(constraint.right);
            kept.push(constraint);
        } else {
            overruled.push(constraint.edge);
        }
    }
    (kept, overruled)
}
