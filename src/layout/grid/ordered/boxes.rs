//! Keeps boxes apart that were apart. Each pair that has come to overlap gets a separation on one axis; with those and
//! the order, the least movement along an axis is a problem for network simplex. That repeats until no pair is left.
//!
//! Guarantees: all that `ordered` gives about order, gaps and distinct points still holds.

use foldhash::{HashMap, HashMapExt};

use crate::geometry::axes::LeftRight;
use crate::geometry::spatial::BoxIndex;
use crate::geometry::{Point, Rect, Size};
use crate::layout::grid::lattice::{Cell, Lattice};
use crate::support::budget::Budget;
use crate::support::network_simplex::NetworkSimplex;

const MOST_ROUNDS: usize = 40;
/// How many meeting boxes are looked at for each node, in one round. A heap has far more.
const LOOKS_PER_NODE: usize = 60;
/// In cells. It covers the rounding of floats.
const SLACK: f64 = 1e-6;
/// What it costs to move one node by one cell.
const UNIT_COST: f64 = 100.0;

/// One axis, in cells. Nodes that stay on one line form a class.
struct Axis {
    starts: Vec<f64>,
    extents: Vec<f64>,
    /// Each node's class. They are numbered along the axis.
    classes: Vec<usize>,
    /// For each class, one of its nodes.
    members: Vec<usize>,
    /// A class, a later one, and how many lines later it has to be.
    separations: Vec<(usize, usize, i64)>,
}

impl Axis {
    fn new(starts: Vec<f64>, extents: Vec<f64>, lines: &[i64]) -> Self {
        let mut nodes: Vec<usize> = (0..starts.len()).collect();
        nodes.sort_by(|&a, &b| starts[a].total_cmp(&starts[b]).then(lines[a].cmp(&lines[b])));
        let (mut classes, mut members) = (vec![0; nodes.len()], Vec::new());
        for class in nodes.chunk_by(|&a, &b| (starts[a], lines[a]) == (starts[b], lines[b])) {
            class.iter().for_each(|&node| classes[node] = members.len());
            members.push(class[0]);
        }
        // No gap shrinks by more than a cell, and identical points stay a block.
        let steps = members.windows(2).zip(0..).map(|(pair, class)| {
            let gap = starts[pair[1]] - starts[pair[0]];
            (class, class + 1, if gap == 0.0 { 1 } else { (gap - 1.0 - SLACK).ceil().max(0.0) as i64 })
        });
        Self { separations: steps.collect(), starts, extents, classes, members }
    }

    fn lines_for(&self, node: usize) -> i64 {
        ((self.extents[node] - SLACK).ceil() as i64).max(1)
    }

    /// The first of two nodes along this axis, and the other.
    fn in_order(&self, mut pair: [usize; 2]) -> [usize; 2] {
        pair.sort_unstable_by_key(|&node| self.classes[node]);
        pair
    }

    fn were_apart(&self, pair: [usize; 2]) -> bool {
        let [first, second] = self.in_order(pair);
        self.starts[first] + self.extents[first] <= self.starts[second] + SLACK
    }

    /// Each node's line, as near to where it was as the separations allow.
    fn solve(&self, budget: &Budget) -> Option<Vec<i64>> {
        let (origin, mut simplex) = (self.members.len(), NetworkSimplex::new(self.members.len() + 1));
        self.separations.iter().for_each(|&(first, second, lines)| simplex.separate(first, second, lines));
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
        let mut least = vec![i64::MIN; self.members.len() + 1];
        let mut nodes: Vec<usize> = (0..lines.len()).collect();
        nodes.sort_unstable_by_key(|&node| self.classes[node]);
        let (mut shift, mut widened) = (0, lines.to_vec());
        for node in nodes {
            shift = shift.max(least[self.classes[node]].saturating_sub(lines[node]));
            widened[node] += shift;
            if self.extents[node] > 0.0 {
                let end = self.starts[node] + self.extents[node] - SLACK;
                let clear = self.members.partition_point(|&other| self.starts[other] < end).max(self.classes[node] + 1);
                least[clear] = least[clear].max(widened[node] + self.lines_for(node));
            }
        }
        widened.iter().map(|line| line - shift / 2).collect()
    }
}

/// `cells` are in order and distinct. `sizes` has none for a bare point.
pub fn keep_apart(positions: &[Point], sizes: &[Size], lattice: Lattice, cells: &mut [Cell], budget: &Budget) {
    let first = [0, 1].map(|axis| cells.iter().map(|cell| cell[axis]).collect::<Vec<_>>());
    let mut axes = [0, 1].map(|axis| {
        let cell = [lattice.cell.width, lattice.cell.height][axis];
        let starts = positions.iter().map(|position| (position[axis] - lattice.origin[axis]) / cell);
        let extents = sizes.iter().map(|size| [size.width, size.height][axis] / cell);
        Axis::new(starts.collect(), extents.collect(), &first[axis])
    });
    let mut lines = first.clone();
    let is_solved = (0..MOST_ROUNDS).map_while(|_| {
        let clashes = clashes(&axes, &lines)?;
        for &pair in &clashes {
            separate(&mut axes, pair);
        }
        if !clashes.is_empty() {
            lines = [axes[0].solve(budget)?, axes[1].solve(budget)?];
        }
        Some(clashes.is_empty())
    });
    if !{ is_solved }.any(|is_solved| is_solved) {
        lines = [0, 1].map(|axis| axes[axis].widened(&first[axis]));
    }
    cells.iter_mut().enumerate().for_each(|(node, cell)| *cell = [lines[0][node], lines[1][node]]);
}

/// The pairs on one point, and those that overlap but did not. `None` if too many boxes meet to tell.
fn clashes(axes: &[Axis; 2], lines: &[Vec<i64>; 2]) -> Option<Vec<[usize; 2]>> {
    let count = lines[0].len();
    let rect = |node: usize| {
        Rect::new(
            lines[0][node] as f64,
            lines[1][node] as f64,
            axes[0].extents[node] - SLACK,
            axes[1].extents[node] - SLACK,
        )
    };
    let boxes = || (0..count).filter(|&node| rect(node).width > 0.0 && rect(node).height > 0.0);
    let (index, mut taken) = (BoxIndex::new(boxes().map(|node| (rect(node), node))), HashMap::with_capacity(count));
    let on_one_point =
        (0..count).filter_map(|node| Some([taken.insert([lines[0][node], lines[1][node]], node)?, node]));
    let (mut clashes, mut looks): (Vec<[usize; 2]>, _) = (on_one_point.collect(), LOOKS_PER_NODE * count);
    for node in boxes() {
        for &other in index.meeting(rect(node).corners()) {
            looks = looks.checked_sub(1)?;
            let is_new = other < node && axes.iter().any(|axis| axis.were_apart([other, node]));
            clashes.extend(is_new.then_some([other, node]));
        }
    }
    Some(clashes)
}

/// On the axis where the two have least to move.
fn separate(axes: &mut [Axis; 2], pair: [usize; 2]) {
    let are_boxes = axes.iter().all(|axis| pair.iter().all(|&node| axis.extents[node] > SLACK));
    let stay_apart = are_boxes && axes.iter().any(|axis| axis.were_apart(pair));
    let constraints = axes.iter_mut().filter(|axis| !stay_apart || axis.were_apart(pair)).filter_map(|axis| {
        let [first, second] = axis.in_order(pair);
        let lines = if stay_apart { axis.lines_for(first) } else { 1 };
        let lacking = lines as f64 - (axis.starts[second] - axis.starts[first]);
        let separation = (axis.classes[first], axis.classes[second], lines);
        (separation.0 < separation.1).then_some((lacking, separation, axis))
    });
    if let Some((_, separation, axis)) = constraints.min_by(|a, b| a.0.total_cmp(&b.0)) {
        axis.separations.push(separation);
    }
}
