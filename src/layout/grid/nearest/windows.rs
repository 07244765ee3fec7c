//! Improves any assignment, a few cells at a time: the nodes in a *window* of cells are given the best of those cells.
//!
//! A window has eight cells along each axis, a stride apart. Wide strides undo twists of the whole map and narrow
//! ones its local faults, as in a multigrid method. Guarantees: the movement never grows, so it may stop at any time.

use super::board::Board;
use super::dense::Assigner;
use crate::geometry::Point;
use crate::layout::grid::lattice::GridCell;
use crate::support::budget::{Budget, Stop};
use crate::support::random::Random;
use crate::support::sort::SharedSort;

/// The cells along each axis of a window.
const SIDE: i64 = 8;
/// It ends with a cycle over all strides that gains less than this share.
const LEAST_GAIN: f64 = 2e-5;

/// A node's point, in cells, and its cell.
#[derive(Clone, Copy)]
pub struct NodeInCell {
    pub point: usize,
    pub at: Point,
    pub cell: GridCell,
}

pub fn squared_movement(nodes: &[NodeInCell], row_weight: f64) -> f64 {
    let moved = |node: &NodeInCell, axis: usize| (node.at[axis] - node.cell[axis] as f64).powi(2);
    nodes.iter().map(|node| moved(node, 0) + row_weight * moved(node, 1)).sum()
}

/// Fills the same cells by sorting: the nodes by x into the columns, and each column by y.
pub fn sorted(nodes: &[NodeInCell]) -> Vec<NodeInCell> {
    let mut nodes = nodes.to_vec();
    let mut cells: Vec<GridCell> = nodes.iter().map(|node| node.cell).collect();
    cells.sort_unstable();
    // Points are numbered in the order of x.
    nodes.sort_unstable_by_key(|node| node.point);
    let mut rest = &mut nodes[..];
    for column in cells.chunk_by(|a, b| a[0] == b[0]) {
        let in_column;
        (in_column, rest) = rest.split_at_mut(column.len());
        in_column.shared_sort_by(|a, b| a.at[1].total_cmp(&b.at[1]));
        for (node, &cell) in in_column.iter_mut().zip(column) {
            node.cell = cell;
        }
    }
    nodes
}

pub fn improve(nodes: &mut [NodeInCell], board: &Board, row_weight: f64, budget: &Budget) -> Result<(), Stop> {
    let mut random = Random::new(1);
    let mut assigner = Assigner::default();
    let mut cost = squared_movement(nodes, row_weight);
    loop {
        let mut stride = widest_stride(nodes, board);
        loop {
            budget.spend(30 * nodes.len())?;
            let windows = Windows::new(stride, board, &mut random);
            nodes.sort_by_cached_key(|node| windows.first_cell(node));
            for window in nodes.chunk_by_mut(|a, b| windows.first_cell(a) == windows.first_cell(b)) {
                if window.iter().any(|node| displacement(node, board) > 0) {
                    let cells = windows.cells(&window[0], board);
                    reassign(window, &cells, row_weight.sqrt(), &mut assigner, budget)?;
                }
            }
            if stride == 1 {
                break;
            }
            stride = (stride + 1) / 2;
        }
        let earlier = std::mem::replace(&mut cost, squared_movement(nodes, row_weight));
        if earlier - cost <= LEAST_GAIN * cost {
            return Ok(());
        }
    }
}

/// How many columns or rows a node is from the cell that is nearest to its point.
fn displacement(node: &NodeInCell, board: &Board) -> i64 {
    let favourite = board.nearest(node.at.map(|at| at.round() as i64));
    (favourite[0] - node.cell[0]).abs().max((favourite[1] - node.cell[1]).abs())
}

/// The stride at which a window spans a few times the largest displacement, or else all nodes.
fn widest_stride(nodes: &[NodeInCell], board: &Board) -> i64 {
    let extent = |axis: usize| {
        let lines = nodes.iter().map(|node| node.cell[axis]);
        lines.clone().max().zip(lines.min()).map_or(0, |(last, first)| last - first + 1)
    };
    let reach = 4 * nodes.iter().map(|node| displacement(node, board)).max().unwrap_or(0);
    let span = reach.min(extent(0).max(extent(1)));
    ((span + SIDE - 1) / SIDE).max(1)
}

/// A division of all cells into windows.
struct Windows {
    stride: i64,
    shift: [i64; 2],
}

impl Windows {
    /// Windows lie elsewhere each time, unless one holds the whole board.
    fn new(stride: i64, board: &Board, random: &mut Random) -> Self {
        let shift = [0, 1].map(|axis| {
            if board.holds_at_most(axis, SIDE * stride) { 0 } else { stride * random.below(SIDE as usize) as i64 }
        });
        Self { stride, shift }
    }

    /// The top-left cell of the window that a node is in.
    fn first_cell(&self, node: &NodeInCell) -> GridCell {
        [0, 1].map(|axis| {
            let line = node.cell[axis];
            line - (line + self.shift[axis]).rem_euclid(SIDE * self.stride) + line.rem_euclid(self.stride)
        })
    }

    /// The cells on the board of the window that a node is in.
    fn cells(&self, node: &NodeInCell, board: &Board) -> Vec<GridCell> {
        let [left, top] = self.first_cell(node);
        let cells = (0..SIDE * SIDE).map(|place| [left + place / SIDE * self.stride, top + place % SIDE * self.stride]);
        cells.filter(|&cell| board.nearest(cell) == cell).collect()
    }
}

fn reassign(
    nodes: &mut [NodeInCell],
    cells: &[GridCell],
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
        let (centre, spread) = centre_and_spread(&points);
        let (goal, goal_spread) = centre_and_spread(&targets);
        let zoom = goal_spread / spread.max(1e-9);
        for point in points.iter_mut() {
            *point = [0, 1].map(|axis| goal[axis] + zoom * (point[axis] - centre[axis]));
        }
    }
    let work = assigner.assign(&points, &targets);
    for (node, &target) in nodes.iter_mut().zip(&assigner.targets) {
        node.cell = cells[target];
    }
    budget.spend(work)
}

fn centre_and_spread(points: &[Point]) -> (Point, f64) {
    let centre = [0, 1].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64);
    let squares = points.iter().map(|point| (point[0] - centre[0]).powi(2) + (point[1] - centre[1]).powi(2));
    (centre, squares.sum::<f64>().sqrt())
}
