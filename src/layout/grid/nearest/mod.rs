//! The least total squared movement: an assignment of points to cells, which are made as they are needed.

mod board;
mod paths;
mod spill;

use board::Board;
use paths::Market;

use super::lattice::Cell;
use super::points::Points;
use crate::layout::random::Random;
use crate::model::budget::Budget;
use crate::model::geometry::Point;
use crate::model::lists::Lists;

const ROUNDS: usize = 16;

/// Each node's cell, and whether that is proved optimal. A board must have a cell for every node.
pub fn snap(points: &Points, row_weight: f64, board: Option<[i64; 2]>, budget: &Budget) -> (Vec<Cell>, bool) {
    let in_cells: Vec<Point> = points.at.iter().map(|at| at.map(|at| at / points.cell)).collect();
    let mut market = Market::new(&in_cells, row_weight, Board::new(board));
    let mut waiting = Vec::new();
    for (point, &at) in in_cells.iter().enumerate() {
        let is_seated = market.seat(point, market.favourite(at));
        waiting.extend(std::iter::repeat_n(point, points.nodes[point].len() - usize::from(is_seated)));
    }
    // Crowds then grow evenly, which keeps paths short and a search that is cut off unbiased.
    Random::new(1).shuffle(&mut waiting);
    // Within a round, neighbours follow each other, so that what they look at is still in the cache.
    let round = waiting.len().div_ceil(ROUNDS).max(1);
    waiting.chunks_mut(round).for_each(<[usize]>::sort_unstable);
    let done = waiting.iter().take_while(|&&point| market.augment(point, budget).is_ok()).count();
    spill::seat_all(&mut market, &in_cells, &waiting[done..]);

    let mut cells: Lists<Cell> = Lists::group(in_cells.len(), market.seats.iter().map(|seat| (seat.owner, seat.cell)));
    (0..cells.len()).for_each(|point| cells[point].sort_unstable_by_key(|&[column, row]| (row, column)));
    (points.for_each_node(|point, place| cells[point][place]), done == waiting.len())
}
