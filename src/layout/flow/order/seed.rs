//! A seed: an order to start from and to keep, given as an x for some of the nodes and arcs.

use super::ordering_graph::OrderingGraph;
use crate::geometry::axes::UpOrDown;
use crate::layout::flow::layered_graph::{LayeredGraph, Rows};
use crate::support::lists::Lists;
use crate::support::sort::SharedSort;

/// The x of a vertex about which nothing is known. It is right of all others, and sums of it are still finite.
const FAR_RIGHT: f64 = f64::MAX / 4.0;
/// A guessed x is this far right of the one that it is taken from, so that it sorts after that.
const NUDGE: f64 = 0.001;

pub struct Seed {
    /// The nodes that have an x keep their levels and their sequence.
    pub node_xs: Vec<Option<f64>>,
    /// Each arc's course: an item for each level that it passes, or no items if it may go anywhere. Where an item is
    /// `None`, the arc goes on as it came.
    pub arc_xs: Lists<Option<f64>>,
    /// The arcs for which others may leave their course.
    pub added: Vec<u32>,
}

/// An item of a row.
#[derive(Clone, Copy)]
struct KeyAt {
    key: u32,
    x: f64,
}

impl Seed {
    pub fn placed_nodes(&self) -> impl Iterator<Item = usize> {
        (0..self.node_xs.len()).filter(|&node| self.is_placed(node))
    }

    pub fn is_placed(&self, vertex: usize) -> bool {
        self.node_xs.get(vertex).is_some_and(Option::is_some)
    }

    /// The seed's order, with a first guess for what it leaves open.
    pub fn rows(&self, layered: &LayeredGraph, ordering: &OrderingGraph) -> Rows {
        let mut xs = self.node_xs.clone();
        xs.resize(ordering.vertices, None);
        guess_from_neighbours(&mut xs, &layered.levels, ordering);
        let x_of = |vertex: usize| xs[vertex].unwrap_or(FAR_RIGHT);

        let mut rows = vec![Vec::new(); layered.level_count()];
        for (vertex, &level) in layered.levels.iter().enumerate() {
            rows[level].push(KeyAt { key: vertex as u32, x: x_of(vertex) });
        }
        for (index, arc) in layered.arcs.iter().enumerate() {
            let ends = arc.ends.map(x_of);
            let passed = layered.dummy_levels(index);
            let mut x = ends.up;
            for (step, level) in passed.clone().enumerate() {
                x = match self.arc_xs[index].get(step) {
                    Some(on_course) => on_course.unwrap_or(x),
                    None => ends.up + (ends.down - ends.up) * (step + 1) as f64 / (passed.len() + 1) as f64,
                };
                rows[level].push(KeyAt { key: ordering.key_of_arc(index as u32), x });
            }
        }
        sorted(rows, ordering)
    }
}

/// A vertex without an x goes between its neighbours. One that only follows a node goes right of that node's other
/// branches.
fn guess_from_neighbours(xs: &mut [Option<f64>], levels: &[usize], ordering: &OrderingGraph) {
    let mut rightmost_child = vec![f64::MIN; xs.len()];
    for ends in &ordering.ends {
        if let Some(x) = xs[ends.down]
            && levels[ends.down] == levels[ends.up] + 1
        {
            rightmost_child[ends.up] = rightmost_child[ends.up].max(x);
        }
    }
    let mut open: Vec<usize> = (0..xs.len()).filter(|&vertex| xs[vertex].is_none()).collect();
    open.shared_sort_by_key(|&vertex| levels[vertex]);
    // Guesses spread down, up, and down again.
    for &vertex in open.iter().chain(open.iter().rev()).chain(&open) {
        if xs[vertex].is_some() {
            continue;
        }
        let mut sum = 0.0;
        let mut count = 0;
        let mut parent = None;
        for way in UpOrDown::BOTH {
            for neighbour in ordering.neighbours(vertex, way) {
                let Some(x) = xs[neighbour] else { continue };
                sum += x;
                count += 1;
                if way == UpOrDown::Up {
                    parent = Some(neighbour);
                }
            }
        }
        xs[vertex] = match (count, parent) {
            (0, _) => None,
            (1, Some(parent)) => {
                rightmost_child[parent] = rightmost_child[parent].max(sum) + NUDGE;
                Some(rightmost_child[parent])
            }
            _ => Some(sum / f64::from(count) + NUDGE),
        };
    }
}

/// Sorts each row by x. Edges that share a trunk have the same x, so they take the order in which they come to it, or
/// else that in which they leave it.
fn sorted(mut rows: Vec<Vec<KeyAt>>, ordering: &OrderingGraph) -> Rows {
    let mut places = vec![0; ordering.ends.len()];
    let mut keys: Rows = vec![Vec::new(); rows.len()];
    for way in [UpOrDown::Up, UpOrDown::Down] {
        for step in 0..rows.len() {
            let level = if way == UpOrDown::Down { step } else { rows.len() - 1 - step };
            let place_before = |item: &KeyAt| ordering.arc_of_key(item.key).map_or(u32::MAX, |arc| places[arc]);
            rows[level].shared_sort_by(|a, b| a.x.total_cmp(&b.x).then(place_before(a).cmp(&place_before(b))));
            keys[level].clear();
            keys[level].extend(rows[level].iter().map(|item| item.key));
            ordering.locate(&keys[level], way, &mut places);
        }
    }
    ordering.constraints.enforce_all(&mut keys);
    keys
}
