//! Counts crossings in O(n log n).

use super::channel::Segment;
use crate::geometry::hundredths;
use crate::geometry::path::Path;
use crate::support::fenwick::FenwickTree;

/// Crossings between the horizontal and the vertical segments of routes.
pub fn upright<'a>(routes: impl Iterator<Item = &'a Path>) -> u64 {
    // At equal y a vertical ends, then horizontals look, then a vertical starts: touching is not crossing.
    const ENDS: u8 = 0;
    const LOOKS: u8 = 1;
    const STARTS: u8 = 2;
    let mut horizontals = Vec::new();
    let mut verticals = Vec::new();
    for line in routes.flat_map(Path::lines) {
        let [[x, y], [other_x, other_y]] = line.map(|point| point.map(hundredths));
        match (x == other_x, y == other_y) {
            (true, false) => verticals.push((x, y.min(other_y), y.max(other_y))),
            (false, true) => horizontals.push((y, x.min(other_x), x.max(other_x))),
            _ => {}
        }
    }
    if horizontals.is_empty() {
        return 0;
    }
    verticals.sort_unstable();
    let looks = horizontals.iter().enumerate().map(|(index, &(y, ..))| (y, LOOKS, index));
    let changes = verticals
        .iter()
        .enumerate()
        .flat_map(|(index, &(_, top, bottom))| [(top, STARTS, index), (bottom, ENDS, index)]);
    let mut events: Vec<_> = looks.chain(changes).collect();
    events.sort_unstable();
    let mut open = FenwickTree::sums(verticals.len());
    let mut count = 0;
    for (_, kind, index) in events {
        if kind == LOOKS {
            let (_, left, right) = horizontals[index];
            let [from, to] = [left + 1, right].map(|x| verticals.partition_point(|vertical| vertical.0 < x));
            count += open.before(to) - open.before(from);
        } else {
            open.add(index, if kind == STARTS { 1 } else { -1 });
        }
    }
    count as u64
}

/// Crossings between the straight or curved segments of one gap: the pairs that change order.
pub fn slanted(segments: impl Iterator<Item = Segment>) -> u64 {
    let mut pins: Vec<_> = segments.map(|segment| (hundredths(segment.upper), hundredths(segment.lower))).collect();
    pins.sort_unstable();
    let mut lowers: Vec<i64> = pins.iter().map(|&(_, lower)| lower).collect();
    lowers.sort_unstable();
    let mut seen = FenwickTree::sums(lowers.len());
    let crossed = pins.iter().zip(0..).map(|(&(_, lower), earlier)| {
        let not_beyond = lowers.partition_point(|&other| other <= lower);
        let count = earlier - seen.before(not_beyond);
        seen.add(not_beyond - 1, 1);
        count
    });
    crossed.sum::<i64>() as u64
}
