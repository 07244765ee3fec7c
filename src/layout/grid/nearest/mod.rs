//! The least total squared movement: an assignment of points to cells, which are made as they are needed.
//!
//! `paths.rs` finds it exactly, but has no answer until it is done, which in a large crowd is late. For that case
//! `spill.rs` or sorting gives a first answer, and `windows.rs` brings it close to the best.

mod board;
mod dense;
mod paths;
mod spill;
mod windows;

use board::Board;
use paths::Market;
use windows::{NodeInCell, squared_movement};

use super::lattice::GridCell;
use super::points::Points;
use crate::geometry::Point;
use crate::support::budget::Budget;
use crate::support::lists::Lists;
use crate::support::random::Random;

/// The waiting nodes are served in so many batches, each in the order of its points.
const ROUNDS: usize = 16;
/// What the exact search gets, for each node, before an answer is made ready. Spread points need far less.
const FIRST_WORK: u64 = 2000;
const LEAST_FIRST_WORK: u64 = 10_000_000;

/// Each node's cell, and whether that is proved optimal. A board must have a cell for every node.
pub fn snap(points: &Points, row_weight: f64, board: Option<[i64; 2]>, budget: &Budget) -> (Vec<GridCell>, bool) {
    let in_cells: Vec<Point> = points.at.iter().map(|at| at.map(|at| at / points.cell)).collect();
    let mut market = Market::new(&in_cells, row_weight, Board::new(board));
    let mut waiting = Vec::new();
    for (point, &at) in in_cells.iter().enumerate() {
        let has_cell = market.take(point, market.favourite(at));
        waiting.extend(std::iter::repeat_n(point, points.nodes[point].len() - usize::from(has_cell)));
    }
    // Crowds then grow evenly, which keeps paths short and a search that is cut off unbiased.
    Random::new(1).shuffle(&mut waiting);
    // Within a round, neighbours follow each other, so that what they look at is still in the cache.
    let round = waiting.len().div_ceil(ROUNDS).max(1);
    for batch in waiting.chunks_mut(round) {
        batch.sort_unstable();
    }

    let work = (FIRST_WORK * in_cells.len() as u64).max(LEAST_FIRST_WORK);
    let mut done = budget.sharing(0.5, |budget| budget.allowing(work, |budget| search(&mut market, &waiting, budget)));
    let mut nodes = assignment(&market, &in_cells);
    if done < waiting.len() {
        spill::assign_all(&mut nodes, market.board.clone(), &in_cells, &waiting[done..]);
        let sorted = windows::sorted(&nodes);
        if squared_movement(&sorted, row_weight) < squared_movement(&nodes, row_weight) {
            nodes = sorted;
        }
        // The nodes have a valid assignment wherever the budget stops this.
        _ = windows::improve(&mut nodes, &market.board, row_weight, budget);
        done += search(&mut market, &waiting[done..], budget);
        if done == waiting.len() {
            nodes = assignment(&market, &in_cells);
        }
    }

    let mut cells: Lists<GridCell> = Lists::group(in_cells.len(), nodes.iter().map(|node| (node.point, node.cell)));
    for point in 0..cells.len() {
        cells[point].sort_unstable_by_key(|&[column, row]| (row, column));
    }
    (points.for_each_node(|point, place| cells[point][place]), done == waiting.len())
}

/// Finds a cell for each of the `waiting` in turn. Returns how many got one before the budget ran out.
fn search(market: &mut Market, waiting: &[usize], budget: &Budget) -> usize {
    for (done, &point) in waiting.iter().enumerate() {
        if market.augment(point, budget).is_err() {
            return done;
        }
    }
    waiting.len()
}

fn assignment(market: &Market, points: &[Point]) -> Vec<NodeInCell> {
    market.lots.iter().map(|lot| NodeInCell { point: lot.owner, at: points[lot.owner], cell: lot.cell }).collect()
}
