//! Brings branches back into the request's order wherever that costs no crossing.

use super::arrangement::Arrangement;
use super::branches::Brancher;
use crate::layout::flow::layered_graph::DOWN;
use crate::model::budget::Stop;

pub fn restore_request(arrangement: &mut Arrangement, brancher: &mut Brancher) -> Result<(), Stop> {
    let net = arrangement.net;
    let mut forks: Vec<usize> = (0..net.vertices).filter(|&vertex| net.strands[DOWN][vertex].len() > 1).collect();
    forks.sort_by_key(|&vertex| arrangement.order.levels[vertex]);

    let mut agreement = 0;
    for &fork in &forks {
        agreement += from_the_left(arrangement, fork)?
            .windows(2)
            .map(|pair| if pair[0] < pair[1] { 1 } else { -1 })
            .sum::<i64>();
    }
    if agreement < 0 {
        arrangement.improve(|arrangement| {
            (0..arrangement.order.rows.len()).for_each(|level| arrangement.row_mut(level).reverse());
            Ok(())
        })?;
    }

    for fork in forks {
        let mut strands = from_the_left(arrangement, fork)?;
        for sorted in 1..strands.len() {
            for place in (0..sorted).rev() {
                let pair = [strands[place + 1], strands[place]];
                let exchange = |arrangement: &mut Arrangement| brancher.exchange(arrangement, DOWN, pair, [false; 2]);
                if pair[0] > pair[1] || !arrangement.attempt(exchange, |_, change| change.crossings <= 0)? {
                    break;
                }
                strands.swap(place, place + 1);
            }
        }
    }
    Ok(())
}

/// The strands below a vertex, in their order in the next row. Their numbers are in the request's order.
fn from_the_left(arrangement: &Arrangement, vertex: usize) -> Result<Vec<u32>, Stop> {
    let (net, order) = (arrangement.net, &arrangement.order);
    let row = &order.rows[order.levels[vertex] + 1];
    let mut strands = net.strands[DOWN][vertex].to_vec();
    arrangement.budget.spend(strands.len() * (4 + row.len() / 8))?;
    strands.sort_by_cached_key(|&strand| {
        let keys = [net.key_of_strand(strand), net.ends[strand as usize][DOWN] as u32];
        row.iter().position(|key| keys.contains(key))
    });
    Ok(strands)
}
