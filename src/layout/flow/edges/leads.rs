//! Keeps the controls beside ports in order with those of the routes that they must not cross.

use crate::geometry::axes::{LeftRight, UpDown, UpOrDown};
use crate::support::fenwick::FenwickTree;

/// A route's two controls in one gap.
pub struct Controls {
    /// Its place in the rows above and below: the entry, and the x of its port there.
    pub order: UpDown<(usize, f64)>,
    pub xs: UpDown<f64>,
    /// Where each may be. Those of dummy vertices cannot move, and are in order already.
    pub ranges: UpDown<LeftRight<f64>>,
}

/// Fenwick trees hold integers.
const UNITS: f64 = 1e4;

/// Moves the controls on one line until each is right of those of all routes that are left of it in both rows.
pub fn keep_order(routes: &mut [Controls], line: UpOrDown) {
    if routes.len() < 2 || routes.iter().all(|route| route.ranges[line].left == route.ranges[line].right) {
        return;
    }
    let compare = |a: usize, b: usize, row: UpOrDown| {
        let [a, b] = [a, b].map(|route| routes[route].order[row]);
        a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))
    };
    let sorted = UpDown::from_fn(|row| {
        let mut sorted: Vec<usize> = (0..routes.len()).collect();
        sorted.sort_by(|&a, &b| compare(a, b, row).then_with(|| compare(a, b, row.opposite())));
        sorted
    });
    let mut lower_places = vec![0; routes.len()];
    sorted.down.iter().enumerate().for_each(|(place, &route)| lower_places[route] = place);

    // For each route, the extreme of `xs` among itself and those on one side of it in both rows.
    let extremes = |xs: &dyn Fn(usize) -> i64, sign: i64| {
        let (mut seen, mut extremes) = (FenwickTree::maxima(routes.len(), i64::MIN / 4), vec![0; routes.len()]);
        let counted = |place: usize| if sign > 0 { place } else { routes.len() - 1 - place };
        for route in (0..routes.len()).map(|place| sorted.up[counted(place)]) {
            seen.add(counted(lower_places[route]), sign * xs(route));
            extremes[route] = sign * seen.before(counted(lower_places[route]) + 1);
        }
        extremes
    };
    let whole = |x: f64| (x.clamp(-1e13, 1e13) * UNITS) as i64;
    let own = |route: usize| whole(routes[route].xs[line]);
    let least = extremes(&|route| whole(routes[route].ranges[line].left), 1);
    let most = extremes(&|route| whole(routes[route].ranges[line].right), -1);
    let within = |route: usize| own(route).max(least[route]).min(most[route]);
    let [pushed_right, pushed_left] = [1, -1].map(|sign| extremes(&within, sign));
    let moved: Vec<(usize, i64)> = (0..routes.len())
        .map(|route| (route, pushed_right[route].midpoint(pushed_left[route])))
        .filter(|&(route, x)| x != own(route))
        .collect();
    for (route, x) in moved {
        let range = routes[route].ranges[line];
        routes[route].xs[line] = (x as f64 / UNITS).max(range.left).min(range.right);
    }
}
