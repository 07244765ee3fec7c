//! The least squared movement of a few points to at least as many targets: the Hungarian method, by shortest augmenting
//! paths as in Jonker and Volgenant (1987).

use crate::geometry::Point;
use crate::support::lists::NONE;

/// It keeps its tables from one problem to the next.
#[derive(Default)]
pub struct Assigner {
    /// The answer: each point's target.
    pub targets: Vec<usize>,
    owners: Vec<usize>,
    /// The dual values, of points and of targets.
    bids: Vec<f64>,
    prices: Vec<f64>,
    /// For each target, in the current search.
    reached: Vec<Reached>,
    open: Vec<usize>,
    closed: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Reached {
    distance: f64,
    /// The point that the shortest path comes from.
    from: usize,
}

fn refill<T: Clone>(list: &mut Vec<T>, count: usize, value: T) {
    list.clear();
    list.resize(count, value);
}

impl Assigner {
    /// Returns the work done.
    pub fn assign(&mut self, points: &[Point], targets: &[Point]) -> usize {
        let Self { targets: chosen, owners, bids, prices, reached, open, closed } = self;
        refill(chosen, points.len(), NONE);
        refill(bids, points.len(), 0.0);
        refill(owners, targets.len(), NONE);
        refill(prices, targets.len(), 0.0);
        let mut work = 0;
        for source in 0..points.len() {
            refill(reached, targets.len(), Reached { distance: f64::INFINITY, from: source });
            open.clear();
            open.extend(0..targets.len());
            let mut point = source;
            let mut distance = 0.0;
            let mut target = loop {
                let [x, y] = points[point];
                let base = distance - bids[point];
                let mut nearest = 0;
                distance = f64::INFINITY;
                for (place, &target) in open.iter().enumerate() {
                    let through =
                        base + (x - targets[target][0]).powi(2) + (y - targets[target][1]).powi(2) + prices[target];
                    if through < reached[target].distance {
                        reached[target] = Reached { distance: through, from: point };
                    }
                    if reached[target].distance < distance {
                        distance = reached[target].distance;
                        nearest = place;
                    }
                }
                work += open.len();
                let target = open.swap_remove(nearest);
                point = owners[target];
                if point == NONE {
                    break target;
                }
                closed.push(target);
            };
            bids[source] += distance;
            for passed in closed.drain(..) {
                bids[owners[passed]] += distance - reached[passed].distance;
                prices[passed] += distance - reached[passed].distance;
            }
            while target != NONE {
                owners[target] = reached[target].from;
                target = std::mem::replace(&mut chosen[owners[target]], target);
            }
        }
        work
    }
}
