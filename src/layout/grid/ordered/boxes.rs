//! Keeps boxes apart that were apart. Each pair that has come to overlap gets a separation on one axis; with those and
//! the order, the least movement along an axis is a problem for network simplex. That repeats until no pair is left.
//!
//! Guarantees: all that `ordered` gives about order, gaps and distinct points still holds.

use foldhash::{HashMap, HashMapExt};

use crate::geometry::axes::LeftRight;
use crate::geometry::spatial::BoxIndex;
use crate::geometry::{Rect, Size};
use crate::layout::grid::lattice::{GridCell, Lattice};
use crate::layout::grid::start::StartingDrawing;
use crate::support::budget::Budget;
use crate::support::network_simplex::NetworkSimplex;
use crate::support::sort::SharedSort;

/// Drawings that need more rounds are widened instead, which takes no search.
const MOST_ROUNDS: usize = 40;
/// How many meeting boxes are looked at for each node, in one round. A heap has far more.
const LOOKS_PER_NODE: usize = 60;
/// In cells. It covers the rounding of floats.
const SLACK: f64 = 1e-6;
/// What it costs to move one node by one cell.
const UNIT_COST: f64 = 100.0;

/// One axis, in cells. Nodes that stay on one line form a class.
struct BoxAxis {
    /// Where each node's anchor was.
    starts: Vec<f64>,
    extents: Vec<f64>,
    /// The share of a box that lies before its anchor.
    anchor_share: f64,
    /// Each node's class. They are numbered along the axis.
    classes: Vec<usize>,
    /// For each class, one of its nodes.
    members: Vec<usize>,
    separations: Vec<ClassGap>,
}

/// The class `second` has to be at least so many lines after the class `first`.
struct ClassGap {
    first: usize,
    second: usize,
    lines: i64,
}

impl BoxAxis {
    fn new(starts: Vec<f64>, extents: Vec<f64>, anchor_share: f64, lines: &[i64]) -> Self {
        let mut nodes: Vec<usize> = (0..starts.len()).collect();
        nodes.shared_sort_by(|&a, &b| starts[a].total_cmp(&starts[b]).then(lines[a].cmp(&lines[b])));
        let mut classes = vec![0; nodes.len()];
        let mut members = Vec::new();
        for class in nodes.chunk_by(|&a, &b| (starts[a], lines[a]) == (starts[b], lines[b])) {
            for &node in class.iter() {
                classes[node] = members.len();
            }
            members.push(class[0]);
        }
        // No gap shrinks by more than a cell, and identical points stay a block.
        let mut separations = Vec::new();
        for (class, pair) in members.windows(2).enumerate() {
            let gap = starts[pair[1]] - starts[pair[0]];
            let lines = if gap == 0.0 { 1 } else { (gap - 1.0 - SLACK).ceil().max(0.0) as i64 };
            separations.push(ClassGap { first: class, second: class + 1, lines });
        }
        Self { starts, extents, anchor_share, classes, members, separations }
    }

    /// How far a node's box reaches back from its anchor.
    fn before(&self, node: usize) -> f64 {
        self.anchor_share * self.extents[node]
    }

    /// How far it reaches on from there.
    fn after(&self, node: usize) -> f64 {
        self.extents[node] - self.before(node)
    }

    /// The first of two nodes along this axis, and the other.
    fn in_order(&self, mut pair: [usize; 2]) -> [usize; 2] {
        pair.sort_unstable_by_key(|&node| self.classes[node]);
        pair
    }

    fn were_apart(&self, pair: [usize; 2]) -> bool {
        let [first, second] = self.in_order(pair);
        self.starts[first] + self.after(first) <= self.starts[second] - self.before(second) + SLACK
    }

    /// Each node's line, as near to where it was as the separations allow.
    fn solve(&self, budget: &Budget) -> Option<Vec<i64>> {
        let origin = self.members.len();
        let mut simplex = NetworkSimplex::new(self.members.len() + 1);
        for separation in &self.separations {
            simplex.separate(separation.first, separation.second, separation.lines);
        }
        for (&start, &class) in self.starts.iter().zip(&self.classes) {
            // On whole numbers, the distance to a point is a blend of those to the lines beside it.
            let upper = (UNIT_COST * (start - start.floor())).round() as i64;
            for (line, weight) in [(start.floor(), UNIT_COST as i64 - upper), (start.floor() + 1.0, upper)] {
                simplex.align(origin, class, line as i64, LeftRight::both(weight));
            }
        }
        let positions = simplex.solve(budget)?.positions;
        Some(self.classes.iter().map(|&class| positions[class] - positions[origin]).collect())
    }

    /// With no search: `lines` with so many more that all boxes which were apart along this axis are so again.
    fn widened(&self, lines: &[i64]) -> Vec<i64> {
        // For each class, the line up to which those boxes reach that ended before it.
        let mut reach = vec![i64::MIN; self.members.len() + 1];
        let first_class_from = |at: f64| self.members.partition_point(|&other| self.starts[other] < at);
        let mut nodes: Vec<usize> = (0..lines.len()).collect();
        nodes.sort_unstable_by_key(|&node| self.classes[node]);
        let mut shift = 0;
        let mut widened = lines.to_vec();
        for members in nodes.chunk_by(|&a, &b| self.classes[a] == self.classes[b]) {
            let class = self.classes[members[0]];
            reach[class] = reach[class].max(reach[class.saturating_sub(1)]);
            for &node in members {
                let before = self.before(node);
                let begins = if before > SLACK { first_class_from(self.starts[node] - before) } else { class };
                shift = shift.max(reach[begins].saturating_add(whole_lines(before)).saturating_sub(lines[node]));
            }
            for &node in members {
                widened[node] += shift;
                if self.extents[node] > 0.0 {
                    let clear = first_class_from(self.starts[node] + self.after(node) - SLACK).max(class + 1);
                    reach[clear] = reach[clear].max(widened[node] + whole_lines(self.after(node)).max(1));
                }
            }
        }
        widened.iter().map(|line| line - shift / 2).collect()
    }
}

/// The lines that it takes to span a length.
fn whole_lines(length: f64) -> i64 {
    (length - SLACK).ceil() as i64
}

/// `cells` are in order and distinct. `sizes` has none for a bare point.
pub fn keep_apart(start: &StartingDrawing, sizes: &[Size], lattice: Lattice, cells: &mut [GridCell], budget: &Budget) {
    let first = [0, 1].map(|axis| cells.iter().map(|cell| cell[axis]).collect::<Vec<_>>());
    let mut axes = [0, 1].map(|axis| {
        let cell = [lattice.cell.width, lattice.cell.height][axis];
        let starts = start.positions.iter().map(|position| (position[axis] - lattice.origin[axis]) / cell);
        let extents = sizes.iter().map(|size| [size.width, size.height][axis] / cell);
        BoxAxis::new(starts.collect(), extents.collect(), start.anchor.share(), &first[axis])
    });
    let lines = match separate_in_rounds(&mut axes, first.clone(), budget) {
        Some(lines) => lines,
        None => [axes[0].widened(&first[0]), axes[1].widened(&first[1])],
    };
    for (node, cell) in cells.iter_mut().enumerate() {
        *cell = [lines[0][node], lines[1][node]];
    }
}

/// Each node's column and row once no pair clashes. `None` if the rounds or the budget run out first.
fn separate_in_rounds(axes: &mut [BoxAxis; 2], mut lines: [Vec<i64>; 2], budget: &Budget) -> Option<[Vec<i64>; 2]> {
    for _ in 0..MOST_ROUNDS {
        let clashes = clashes(axes, &lines)?;
        if clashes.is_empty() {
            return Some(lines);
        }
        for pair in clashes {
            separate(axes, pair);
        }
        lines = [axes[0].solve(budget)?, axes[1].solve(budget)?];
    }
    None
}

/// The pairs on one point, and those that overlap but did not. `None` if too many boxes meet to tell.
fn clashes(axes: &[BoxAxis; 2], lines: &[Vec<i64>; 2]) -> Option<Vec<[usize; 2]>> {
    let count = lines[0].len();
    let rect = |node: usize| {
        Rect::new(
            lines[0][node] as f64 - axes[0].before(node),
            lines[1][node] as f64 - axes[1].before(node),
            axes[0].extents[node] - SLACK,
            axes[1].extents[node] - SLACK,
        )
    };
    let boxes = || (0..count).filter(|&node| rect(node).width > 0.0 && rect(node).height > 0.0);
    let index = BoxIndex::new(boxes().map(|node| (rect(node), node)));
    let mut clashes = Vec::new();
    let mut taken = HashMap::with_capacity(count);
    for (node, cell) in lines[0].iter().zip(&lines[1]).enumerate() {
        if let Some(other) = taken.insert(cell, node) {
            clashes.push([other, node]);
        }
    }
    let mut looks = LOOKS_PER_NODE * count;
    for node in boxes() {
        for &other in index.meeting(rect(node).corners()) {
            looks = looks.checked_sub(1)?;
            if other < node && axes.iter().any(|axis| axis.were_apart([other, node])) {
                clashes.push([other, node]);
            }
        }
    }
    Some(clashes)
}

/// Adds a separation for two nodes, on the axis where they have least to move.
fn separate(axes: &mut [BoxAxis; 2], pair: [usize; 2]) {
    let are_boxes = axes.iter().all(|axis| pair.iter().all(|&node| axis.extents[node] > SLACK));
    let stay_apart = are_boxes && axes.iter().any(|axis| axis.were_apart(pair));
    let mut best = None;
    let mut least_lacking = f64::INFINITY;
    for axis in axes {
        let [first, second] = axis.in_order(pair);
        if axis.classes[first] == axis.classes[second] || stay_apart && !axis.were_apart(pair) {
            continue;
        }
        let lines = if stay_apart { whole_lines(axis.after(first) + axis.before(second)).max(1) } else { 1 };
        let lacking = lines as f64 - (axis.starts[second] - axis.starts[first]);
        if lacking < least_lacking {
            least_lacking = lacking;
            best = Some((ClassGap { first: axis.classes[first], second: axis.classes[second], lines }, axis));
        }
    }
    if let Some((separation, axis)) = best {
        axis.separations.push(separation);
    }
}
