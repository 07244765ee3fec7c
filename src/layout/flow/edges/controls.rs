//! Keeps the controls beside ports in order with those of the routes that they must not cross.

use std::cmp::Ordering;

use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown, UpOrDown};
use crate::support::fenwick::FenwickTree;
use crate::support::sort::SharedSort;

/// Fenwick trees hold integers, so an x counts in steps of one over this.
const UNITS: f64 = 1e4;
/// An x is cut off here, which keeps it and its negative well within an `i64`.
const LARGEST_X: f64 = 1e13;
/// Less than any x in units.
const BELOW_ALL: i64 = i64::MIN / 4;

/// A route's two controls in one gap.
pub struct Controls {
    /// In the rows above and below.
    pub places: UpDown<PlaceInRow>,
    pub xs: UpDown<f64>,
    /// Where each may be. Those of dummy vertices cannot move, and are in order already.
    pub ranges: UpDown<LeftRight<f64>>,
}

#[derive(Clone, Copy)]
pub struct PlaceInRow {
    pub entry: usize,
    /// It orders the routes at one node, and is 0 at a dummy vertex.
    pub port_x: f64,
}

impl PlaceInRow {
    fn compare(self, other: Self) -> Ordering {
        self.entry.cmp(&other.entry).then(self.port_x.total_cmp(&other.port_x))
    }
}

/// Moves the controls on one line until each is right of those of all routes that are left of it in both rows.
pub fn keep_order(routes: &mut [Controls], line: UpOrDown) {
    if routes.len() < 2 || routes.iter().all(|route| route.ranges[line].left == route.ranges[line].right) {
        return;
    }
    let order = OrderInGap::new(routes);
    let least = order.pushed(LeftOrRight::Right, |route| in_units(routes[route].ranges[line].left));
    let most = order.pushed(LeftOrRight::Left, |route| in_units(routes[route].ranges[line].right));
    let within = |route: usize| in_units(routes[route].xs[line]).max(least[route]).min(most[route]);
    // Pushing either way puts all in order, and so does the mean of the two, which favours neither side.
    let pushed = LeftRight::from_fn(|towards| order.pushed(towards, within));
    for (index, route) in routes.iter_mut().enumerate() {
        let x = pushed.right[index].midpoint(pushed.left[index]);
        if x != in_units(route.xs[line]) {
            let range = route.ranges[line];
            route.xs[line] = (x as f64 / UNITS).max(range.left).min(range.right);
        }
    }
}

fn in_units(x: f64) -> i64 {
    (x.clamp(-LARGEST_X, LARGEST_X) * UNITS) as i64
}

struct OrderInGap {
    /// The routes from the left, in the upper row.
    above: Vec<usize>,
    /// Each route's place in the lower row.
    places_below: Vec<usize>,
}

impl OrderInGap {
    fn new(routes: &[Controls]) -> Self {
        let compare = |a: usize, b: usize, row: UpOrDown| routes[a].places[row].compare(routes[b].places[row]);
        let sorted = UpDown::from_fn(|row| {
            let mut sorted: Vec<usize> = (0..routes.len()).collect();
            sorted.shared_sort_by(|&a, &b| compare(a, b, row).then_with(|| compare(a, b, row.opposite())));
            sorted
        });
        let mut places_below = vec![0; routes.len()];
        for (place, &route) in sorted.down.iter().enumerate() {
            places_below[route] = place;
        }
        Self { above: sorted.up, places_below }
    }

    /// Each route's x, once the routes that are on its other side in both rows have pushed it `towards` one side.
    fn pushed(&self, towards: LeftOrRight, x_of: impl Fn(usize) -> i64) -> Vec<i64> {
        let count = self.above.len();
        // Pushing to the left is the mirror image of pushing to the right.
        let sign = if towards == LeftOrRight::Right { 1 } else { -1 };
        let mirrored = |place: usize| if towards == LeftOrRight::Right { place } else { count - 1 - place };
        let mut seen = FenwickTree::maxima(count, BELOW_ALL);
        let mut pushed = vec![0; count];
        for place in 0..count {
            let route = self.above[mirrored(place)];
            let place_below = mirrored(self.places_below[route]);
            seen.add(place_below, sign * x_of(route));
            pushed[route] = sign * seen.before(place_below + 1);
        }
        pushed
    }
}
