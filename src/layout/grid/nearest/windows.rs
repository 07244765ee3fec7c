//! Improves any assignment, a few cells at a time: the nodes in a *window* of cells are given the best of those cells.
//!
//! A window has eight cells along each axis, a stride apart. Wide strides undo twists of the whole map and narrow
//! ones its local faults, as in a multigrid method. Guarantees: the movement never grows, so it may stop at any time.

use super::board::Board;
use super::dense::Assigner;
use crate::geometry::Point;
use crate::layout::grid::lattice::Cell;
use crate::support::budget::{Budget, Stop};
use crate::support::random::Random;

const SIDE: i64 = 8;
/// It ends with a cycle over all strides that gains less than this share.
const LEAST_GAIN: f64 = 2e-5;

/// A node's point, in cells, and its cell.
#[derive(Clone, Copy)]
pub struct Seated {
    pub point: usize,
    pub at: Point,
    pub cell: Cell,
}

pub fn squared_movement(nodes: &[Seated], row_weight: f64) -> f64 {
    let moved = |node: &Seated, axis: usize| (node.at[axis] - node.cell[axis] as f64).powi(2);
    nodes.iter().map(|node| moved(node, 0) + row_weight * moved(node, 1)).sum()
}

/// Fills the same cells by sorting: the nodes by x into the columns, and each column by y.
pub fn sorted(nodes: &[Seated]) -> Vec<Seated> {
    let (mut nodes, mut cells) = (nodes.to_vec(), nodes.iter().map(|node| node.cell).collect::<Vec<_>>());
    cells.sort_unstable();
    // Points are numbered in the order of x.
    nodes.sort_unstable_by_key(|node| node.point);
    let mut rest = &mut nodes[..];
    for column in cells.chunk_by(|a, b| a[0] == b[0]) {
        let own;
        (own, rest) = rest.split_at_mut(column.len());
        own.sort_by(|a, b| a.at[1].total_cmp(&b.at[1]));
        own.iter_mut().zip(column).for_each(|(node, &cell)| node.cell = cell);
    }
    nodes
}

pub fn improve(nodes: &mut [Seated], board: &Board, row_weight: f64, budget: &Budget) -> Result<(), Stop> {
    let (mut random, mut assigner, mut cost) =
        (Random::new(1), Assigner::default(), squared_movement(nodes, row_weight));
    let from_favourite = |node: &Seated| {
        let favourite = board.nearest(node.at.map(|at| at.round() as i64));
        (favourite[0] - node.cell[0]).abs().max((favourite[1] - node.cell[1]).abs())
    };
    let extent = |nodes: &[Seated], axis: usize| {
        let lines = nodes.iter().map(|node| node.cell[axis]);
        lines.clone().max().zip(lines.min()).map_or(0, |(last, first)| last - first + 1)
    };
    loop {
        let reach = 4 * nodes.iter().map(from_favourite).max().unwrap_or(0);
        let widest = (reach.min(extent(nodes, 0).max(extent(nodes, 1))) + SIDE - 1) / SIDE;
        for stride in std::iter::successors(Some(widest.max(1)), |&stride| (stride > 1).then_some((stride + 1) / 2)) {
            budget.spend(30 * nodes.len())?;
            let span = SIDE * stride;
            // Windows lie elsewhere each time, unless one holds the whole board.
            let shift = [0, 1].map(|axis| {
                if board.holds_at_most(axis, span) { 0 } else { stride * random.below(SIDE as usize) as i64 }
            });
            let first_cell = |node: &Seated| {
                [0, 1].map(|axis| {
                    let line = node.cell[axis];
                    line - (line + shift[axis]).rem_euclid(span) + line.rem_euclid(stride)
                })
            };
            nodes.sort_by_cached_key(first_cell);
            let lengths: Vec<usize> =
                nodes.chunk_by(|a, b| first_cell(a) == first_cell(b)).map(<[Seated]>::len).collect();
            let mut rest = &mut *nodes;
            for length in lengths {
                let window;
                (window, rest) = rest.split_at_mut(length);
                if window.iter().any(|node| from_favourite(node) > 0) {
                    let [left, top] = first_cell(&window[0]);
                    let cells =
                        (0..SIDE * SIDE).map(|place| [left + place / SIDE * stride, top + place % SIDE * stride]);
                    let cells: Vec<Cell> = cells.filter(|&cell| board.nearest(cell) == cell).collect();
                    reseat(window, &cells, row_weight.sqrt(), &mut assigner, budget)?;
                }
            }
        }
        let earlier = std::mem::replace(&mut cost, squared_movement(nodes, row_weight));
        if earlier - cost <= LEAST_GAIN * cost {
            return Ok(());
        }
    }
}

fn reseat(
    nodes: &mut [Seated],
    cells: &[Cell],
    row_height: f64,
    assigner: &mut Assigner,
    budget: &Budget,
) -> Result<(), Stop> {
    let place = |[x, y]: Point| [x - cells[0][0] as f64, row_height * (y - cells[0][1] as f64)];
    let mut points: Vec<Point> = nodes.iter().map(|node| place(node.at)).collect();
    let targets: Vec<Point> = cells.iter().map(|cell| place(cell.map(|line| line as f64))).collect();
    // If all cells get a node, moving or scaling all points does not change which gets which. Near their cells they
    // are quicker to assign.
    if points.len() == targets.len() {
        let ((centre, spread), (goal, goal_spread)) = (centre_and_spread(&points), centre_and_spread(&targets));
        let zoom = goal_spread / spread.max(1e-9);
        points
            .iter_mut()
            .for_each(|point| *point = [0, 1].map(|axis| goal[axis] + zoom * (point[axis] - centre[axis])));
    }
    let work = assigner.assign(&points, &targets);
    nodes.iter_mut().zip(&assigner.targets).for_each(|(node, &target)| node.cell = cells[target]);
    budget.spend(work)
}

fn centre_and_spread(points: &[Point]) -> (Point, f64) {
    let centre = [0, 1].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64);
    let squares = points.iter().map(|point| (point[0] - centre[0]).powi(2) + (point[1] - centre[1]).powi(2));
    (centre, squares.sum::<f64>().sqrt())
}
