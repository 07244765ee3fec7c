//! Where links pass the levels between their ends.
//!
//! Guarantees: a pass keeps clear of every node and every other pass on its level, but links that leave from one port may
//! stay together until they part. The flanks always have room.

use std::collections::BTreeMap;
use std::ops::Range;

use foldhash::HashMap;

use super::bars::Bars;
use crate::support::sort::SharedSort;

const CLEARANCE: i64 = 4;
/// Where there is room, a pass keeps this much further from what it goes round.
const COMFORT: i64 = 6;
/// What a bend and a crossing with a tree edge are worth, in length.
const BEND: i64 = 60;
const CROSSING: i64 = 240;
const LOOKAHEAD: usize = 6;
/// What it is worth to stay with a link from the same port: one line is easier to follow than two side by side.
const COMPANY: i64 = 120;
/// Of the ways that such links have taken from one point, only the latest are tried, or time would be quadratic.
const WAYS_TRIED: usize = 6;

/// The blocked stretches of one level, as open intervals from key to value that do not overlap.
#[derive(Default, Clone)]
struct BlockedRow(BTreeMap<i64, i64>);

impl BlockedRow {
    fn block(&mut self, left: i64, right: i64) {
        let mut start = left - CLEARANCE;
        let mut end = right + CLEARANCE;
        while let Some((&other_start, &other_end)) = self.0.range(..end).next_back().filter(|&(_, &stop)| stop > start)
        {
            self.0.remove(&other_start);
            (start, end) = (start.min(other_start), end.max(other_end));
        }
        self.0.insert(start, end);
    }

    fn blocker(&self, x: i64) -> Option<(i64, i64)> {
        self.0.range(..x).next_back().map(|(&start, &end)| (start, end)).filter(|&(_, end)| x < end)
    }

    /// The free places nearest to `x` on its left and right.
    fn around(&self, x: i64) -> [i64; 2] {
        let Some((start, end)) = self.blocker(x) else { return [x, x] };
        let room_left = self.0.range(..start).next_back().map_or(i64::MAX, |(_, &before)| start - before);
        let room_right = self.0.range(end..).next().map_or(i64::MAX, |(&after, _)| after - end);
        [start - COMFORT.min(room_left / 2), end + COMFORT.min(room_right / 2)]
    }
}

/// The rows that a link passes, and the x from which it comes and to which it goes.
pub struct LongLink {
    pub rows: Range<usize>,
    pub xs: [i64; 2],
    /// A number that it has in common with the links that share its upper port.
    pub port: Option<usize>,
}

/// A point that links from one port have come to, on their way to a level.
#[derive(PartialEq, Eq, Hash)]
struct SharedPass {
    port: usize,
    x: i64,
    next_level: usize,
}

/// The rows that some link passes.
pub struct Passes(Vec<Option<BlockedRow>>);

impl Passes {
    pub fn new(long_links: &[LongLink]) -> Self {
        let mut levels = vec![None; long_links.iter().map(|long_link| long_link.rows.end).max().unwrap_or(0)];
        for row in long_links.iter().flat_map(|long_link| long_link.rows.clone()) {
            levels[row] = Some(BlockedRow::default());
        }
        Self(levels)
    }

    pub fn block(&mut self, row: usize, [left, right]: [i64; 2]) {
        for level in self.0.get_mut(row).into_iter().flatten() {
            level.block(left, right);
        }
    }

    /// For each long link, its x on each of its rows.
    pub fn find(self, long_links: &[LongLink], bars: &Bars) -> Vec<Vec<i64>> {
        let mut levels: Vec<BlockedRow> = self.0.into_iter().map(Option::unwrap_or_default).collect();
        let mut passes = vec![Vec::new(); long_links.len()];
        let mut order: Vec<usize> = (0..long_links.len()).collect();
        // A link that goes nearly straight down has the least choice.
        order.shared_sort_by_key(|&link| long_links[link].xs[0].abs_diff(long_links[link].xs[1]));
        let mut ways_on: HashMap<SharedPass, Vec<i64>> = HashMap::default();
        for link in order {
            let [mut x, goal] = long_links[link].xs;
            let end = long_links[link].rows.end;
            for level in long_links[link].rows.clone() {
                let ahead = &levels[level..end.min(level + LOOKAHEAD)];
                let pass = long_links[link].port.map(|port| SharedPass { port, x, next_level: level });
                let ways = pass.as_ref().and_then(|pass| ways_on.get(pass)).map_or(&[][..], Vec::as_slice);
                let ways = &ways[ways.len().saturating_sub(WAYS_TRIED)..];
                let cost = |&candidate: &i64| {
                    let free_for = ahead.iter().take_while(|level| level.blocker(candidate).is_none()).count();
                    let prospect =
                        if ways.contains(&candidate) { -COMPANY } else { BEND * (ahead.len() - free_for) as i64 / 2 };
                    let bend = if candidate == x && !passes[link].is_empty() { 0 } else { BEND };
                    let detour = (candidate - x).abs() + (goal - candidate).abs();
                    let at_end = if level + 1 == end { bars.crossed(level, candidate, goal) } else { 0 };
                    let crossings = CROSSING * (bars.crossed(level - 1, x, candidate) + at_end) as i64;
                    (detour + bend + crossings + prospect, (goal - candidate).abs())
                };
                let near_goal = ahead.iter().flat_map(|level| level.around(goal));
                let free = near_goal.filter(|&candidate| ahead[0].blocker(candidate).is_none());
                let past_bars = bars.ends_near(level - 1, x).flat_map(|end| ahead[0].around(end));
                let candidates =
                    ahead[0].around(x).into_iter().chain(free).chain(past_bars).chain(ways.iter().copied());
                x = candidates.min_by_key(cost).unwrap_or(x);
                if let Some(pass) = pass
                    && !ways.contains(&x)
                {
                    ways_on.entry(pass).or_default().push(x);
                }
                levels[level].block(x, x);
                passes[link].push(x);
            }
        }
        passes
    }
}
