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
use windows::{Seated, squared_movement};

use super::lattice::Cell;
use super::points::Points;
use crate::geometry::Point;
use crate::support::budget::Budget;
use crate::support::lists::Lists;
use crate::support::random::Random;

const ROUNDS: usize = 16;
/// What the exact search gets, for each node, before an answer is made ready. Spread points need far less.
const FIRST_WORK: u64 = 2000;
const LEAST_FIRST_WORK: u64 = 10_000_000;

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
    let search = |market: &mut Market, waiting: &[usize], budget: &Budget| {
        waiting.iter().take_while(|&&point| market.augment(point, budget).is_ok()).count()
    };
    let seated = |market: &Market| -> Vec<Seated> {
        market
            .seats
            .iter()
            .map(|seat| Seated { point: seat.owner, at: in_cells[seat.owner], cell: seat.cell })
            .collect()
    };

    let work = (FIRST_WORK * in_cells.len() as u64).max(LEAST_FIRST_WORK);
    let mut done = budget.sharing(0.5, |budget| budget.allowing(work, |budget| search(&mut market, &waiting, budget)));
    let mut nodes = seated(&market);
    if done < waiting.len() {
        spill::seat_all(&mut nodes, market.board.clone(), &in_cells, &waiting[done..]);
        let sorted = windows::sorted(&nodes);
        if squared_movement(&sorted, row_weight) < squared_movement(&nodes, row_weight) {
            nodes = sorted;
        }
        _ = windows::improve(&mut nodes, &market.board, row_weight, budget);
        done += search(&mut market, &waiting[done..], budget);
        if done == waiting.len() {
            nodes = seated(&market);
        }
    }

    let mut cells: Lists<Cell> = Lists::group(in_cells.len(), nodes.iter().map(|node| (node.point, node.cell)));
    (0..cells.len()).for_each(|point| cells[point].sort_unstable_by_key(|&[column, row]| (row, column)));
    (points.for_each_node(|point, place| cells[point][place]), done == waiting.len())
}
