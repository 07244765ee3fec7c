//! Brings branches back into the request's order wherever that costs no crossing.

use super::arrangement::{Arrangement, Change, Order};
use super::branches::Brancher;
use crate::geometry::axes::{LeftRight, UpOrDown};
use crate::support::budget::Stop;
use crate::support::sort::SharedSort;

pub fn restore(arrangement: &mut Arrangement, brancher: &mut Brancher) -> Result<(), Stop> {
    let graph = arrangement.graph;
    let mut forks: Vec<usize> = (0..graph.vertices).filter(|&vertex| graph.arcs.down[vertex].len() > 1).collect();
    forks.shared_sort_by_key(|&vertex| arrangement.order.levels[vertex]);

    mirror_if_backwards(arrangement, &forks)?;
    for fork in forks {
        sort_branches(arrangement, brancher, fork)?;
    }
    Ok(())
}

/// Mirrors the whole order if most forks are against the request. In a tie, the topmost that is not even decides.
fn mirror_if_backwards(arrangement: &mut Arrangement, forks: &[usize]) -> Result<(), Stop> {
    let mut total = 0;
    let mut topmost = 0;
    for &fork in forks {
        let at_fork = agreement(&from_the_left(arrangement, fork)?);
        total += at_fork;
        if topmost == 0 {
            topmost = at_fork;
        }
    }
    if total < 0 || total == 0 && topmost < 0 {
        arrangement.improve(|arrangement| {
            for level in 0..arrangement.order.rows.len() {
                arrangement.row_mut(level).reverse();
            }
            Ok(())
        })?;
    }
    Ok(())
}

/// An insertion sort, in which a branch stops where it cannot pass the next for free.
fn sort_branches(arrangement: &mut Arrangement, brancher: &mut Brancher, fork: usize) -> Result<(), Stop> {
    let mut arcs = from_the_left(arrangement, fork)?;
    // Branches that meet again can often change sides only with all that lies between them.
    if agreement(&arcs) < 0 && arrangement.attempt(|order| brancher.mirror(order, UpOrDown::Down, fork), is_harmless)? {
        arcs = from_the_left(arrangement, fork)?;
    }
    for sorted in 1..arcs.len() {
        for place in (0..sorted).rev() {
            let pair = LeftRight::new(arcs[place + 1], arcs[place]);
            let exchange = |arrangement: &mut Arrangement| {
                brancher.exchange(arrangement, UpOrDown::Down, pair, LeftRight::both(false))
            };
            if pair.left > pair.right || !arrangement.attempt(exchange, is_harmless)? {
                break;
            }
            arcs.swap(place, place + 1);
        }
    }
    Ok(())
}

fn is_harmless(_: &Order, change: Change) -> bool {
    change.crossings <= 0
}

/// How many more neighbouring arcs are in the request's order than against it.
fn agreement(arcs: &[u32]) -> i64 {
    arcs.windows(2).map(|pair| if pair[0] < pair[1] { 1 } else { -1 }).sum()
}

/// The arcs below a vertex, in their order in the next row. Their numbers are in the request's order.
fn from_the_left(arrangement: &Arrangement, vertex: usize) -> Result<Vec<u32>, Stop> {
    let Arrangement { graph, order, .. } = arrangement;
    let row = &order.rows[order.levels[vertex] + 1];
    let mut arcs = graph.arcs.down[vertex].to_vec();
    arrangement.budget.spend(arcs.len() * (4 + row.len() / 8))?;
    arcs.sort_by_cached_key(|&arc| {
        let keys = [graph.key_of_arc(arc), graph.ends[arc as usize].down as u32];
        row.iter().position(|key| keys.contains(key))
    });
    Ok(arcs)
}
