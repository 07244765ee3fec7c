//! The edges' `order`, as pairs of items in one level of which the first must be further left.
//!
//! Guarantees: the pairs have no cycle. Where constraints contradict each other, the later edge gives way.

use foldhash::{HashSet, HashSetExt};

use crate::layout::flow::graph::FlowGraph;
use crate::layout::flow::layered_graph::{EdgeArcs, LayeredGraph};
use crate::support::budget::{Budget, Stop};
use crate::support::lists::{Lists, NONE};

/// Items go by their keys. An arc is bound only on the first level that it passes.
pub struct ItemPrecedence {
    /// For each key, those that must be left of it.
    left_of: Lists,
    /// The level on which each key is bound.
    levels: Vec<usize>,
    /// Whether any pair is on a level.
    is_bound: Vec<bool>,
    /// An edge for each constraint that was dropped.
    pub overruled: Vec<usize>,
}

/// The item `left` must be left of `right`. Pairs sort by their edges, and earlier ones win.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Pair {
    /// The later of the two edges.
    edge: usize,
    left: usize,
    right: usize,
}

/// An item that an edge with an `order` leads to. These sort by their fields.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct OrderedItem {
    source: usize,
    level: usize,
    order: i64,
    edge: usize,
    key: usize,
}

impl ItemPrecedence {
    pub fn new(graph: &FlowGraph, layered: &LayeredGraph, budget: &Budget) -> Self {
        let first_dummy_levels = (0..layered.arcs.len()).map(|arc| layered.dummy_levels(arc).start);
        let levels: Vec<usize> = layered.levels.iter().copied().chain(first_dummy_levels).collect();

        let mut pairs = Vec::new();
        for siblings in
            ordered_items(graph, layered, &levels).chunk_by(|a, b| a.source == b.source && a.level == b.level)
        {
            add_pairs(siblings, &mut pairs);
        }
        // A flat edge would like to point right. Its pair is numbered after all edges, so it gives way to every other,
        // and nobody is told.
        for &index in &layered.arches {
            let edge = &graph.edges[index];
            if edge.constraints.is_constraint {
                pairs.push(Pair { edge: graph.edges.len() + index, left: edge.source, right: edge.target });
            }
        }
        pairs.sort_unstable();
        let (pairs, against_columns): (Vec<Pair>, Vec<Pair>) =
            pairs.into_iter().partition(|pair| pair.agrees_with_columns(graph));

        let mut overruled = Vec::new();
        let kept = without_cycles(pairs, levels.len(), &mut overruled, budget);
        overruled.extend(against_columns.iter().map(|pair| pair.edge));
        overruled.retain(|&edge| edge < graph.edges.len());
        let left_of = Lists::group(levels.len(), kept.iter().map(|pair| (pair.right, pair.left)));
        let mut is_bound = vec![false; layered.level_count()];
        for pair in &kept {
            is_bound[levels[pair.left]] = true;
        }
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
        let unordered = std::mem::replace(row, Vec::with_capacity(row.len()));
        for key in unordered {
            let key = key as usize;
            let lefts = if self.levels[key] == level { &self.left_of[key] } else { &[] };
            stack.push((key, lefts.iter()));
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

impl Pair {
    fn agrees_with_columns(&self, graph: &FlowGraph) -> bool {
        match (graph.nodes.get(self.left), graph.nodes.get(self.right)) {
            (Some(left), Some(right)) => left.column <= right.column,
            _ => true,
        }
    }
}

/// For each forward edge with an `order`: the item that follows its source, and its target. They are sorted.
fn ordered_items(graph: &FlowGraph, layered: &LayeredGraph, levels: &[usize]) -> Vec<OrderedItem> {
    let mut items = Vec::new();
    for (index, edge) in graph.edges.iter().enumerate() {
        let Some(order) = edge.order else { continue };
        let first_arc = match layered.edge_arcs[index] {
            EdgeArcs::Forward(arc) => arc,
            EdgeArcs::Bundled(arcs) => arcs.up,
            _ => continue,
        };
        let next = if layered.dummy_levels(first_arc).is_empty() {
            layered.arcs[first_arc].ends.down
        } else {
            layered.levels.len() + first_arc
        };
        let item = |key: usize| OrderedItem { source: edge.source, level: levels[key], order, edge: index, key };
        items.push(item(next));
        if edge.target != next {
            items.push(item(edge.target));
        }
    }
    items.sort_unstable();
    items
}

/// Puts the items of each `order` before those of the next.
fn add_pairs(siblings: &[OrderedItem], pairs: &mut Vec<Pair>) {
    /// A larger tie would need too many pairs, so it keeps the request's order.
    const LARGEST_FREE_TIE: usize = 8;
    let mut lefts: &[OrderedItem] = &[];
    for tie in siblings.chunk_by(|a, b| a.order == b.order) {
        let free_run = if tie.len() > LARGEST_FREE_TIE { 1 } else { tie.len() };
        for rights in tie.chunks(free_run) {
            for left in lefts {
                for right in rights.iter().filter(|right| right.key != left.key) {
                    pairs.push(Pair { edge: right.edge.max(left.edge), left: left.key, right: right.key });
                }
            }
            lefts = rights;
        }
    }
}

/// The keys in an order that agrees with all pairs. Those on a cycle are left out.
fn topological_order(pairs: &[Pair], keys: usize) -> Vec<usize> {
    Lists::group(keys, pairs.iter().map(|pair| (pair.left, pair.right))).topological_order()
}

/// Keeps each pair that closes no cycle with those kept before it, and adds the edges of the others to `overruled`.
fn without_cycles(pairs: Vec<Pair>, keys: usize, overruled: &mut Vec<usize>, budget: &Budget) -> Vec<Pair> {
    if pairs.is_empty() || topological_order(&pairs, keys).len() == keys {
        return pairs;
    }
    let mut kept = Vec::new();
    let mut right_of = vec![Vec::new(); keys];
    let mut last_visits = vec![NONE; keys];
    let mut turn = 0;
    while turn < pairs.len() && visit(pairs[turn].right, &right_of, &mut last_visits, turn, budget).is_ok() {
        let pair = pairs[turn];
        if last_visits[pair.left] == turn {
            overruled.push(pair.edge);
        } else {
            right_of[pair.left].push(pair.right);
            kept.push(pair);
        }
        turn += 1;
    }
    if turn == pairs.len() {
        return kept;
    }

    // The budget has ended, so a pair is kept only if it agrees with one fixed order.
    let mut places = vec![0; keys];
    for (place, key) in topological_order(&kept, keys).into_iter().enumerate() {
        places[key] = place;
    }
    for &pair in &pairs[turn..] {
        if places[pair.left] < places[pair.right] {
            kept.push(pair);
        } else {
            overruled.push(pair.edge);
        }
    }
    kept
}

/// Sets the last visit of `start`, and of all that must be right of it, to `turn`.
fn visit(
    start: usize,
    right_of: &[Vec<usize>],
    last_visits: &mut [usize],
    turn: usize,
    budget: &Budget,
) -> Result<(), Stop> {
    let mut stack = vec![start];
    while let Some(key) = stack.pop() {
        budget.spend(4 + right_of[key].len())?;
        if last_visits[key] != turn {
            last_visits[key] = turn;
            stack.extend(&right_of[key]);
        }
    }
    Ok(())
}
