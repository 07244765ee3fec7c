//! Where links pass the levels between their ends.
//!
//! Guarantees: a pass keeps clear of every node and every other pass on its level. The flanks always have room.

use std::collections::BTreeMap;

use super::Spine;

const CLEARANCE: i64 = 4;
/// Where there is room, a pass keeps this much further from what it goes round.
const COMFORT: i64 = 6;
/// What a bend is worth, in length.
const BEND: i64 = 60;
const LOOKAHEAD: usize = 6;

/// The blocked stretches of one level, as open intervals from key to value that do not overlap.
#[derive(Default, Clone)]
struct Level(BTreeMap<i64, i64>);

impl Level {
    fn block(&mut self, left: i64, right: i64) {
        let (mut start, mut end) = (left - CLEARANCE, right + CLEARANCE);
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

/// For each link, its x on each level that it passes. `extents` are the nodes' left and right sides.
pub fn find(spine: &Spine, extents: &[[i64; 2]]) -> Vec<Vec<i64>> {
    let passed = |link: usize| spine.levels[spine.links[link].source] + 1..spine.levels[spine.links[link].target];
    let mut passes = vec![Vec::new(); spine.links.len()];
    let mut long: Vec<usize> = (0..passes.len()).filter(|&link| !passed(link).is_empty()).collect();
    let mut levels = vec![Level::default(); long.iter().map(|&link| passed(link).end).max().unwrap_or(0)];
    for &node in spine.forest.nodes() {
        if let Some(level) = levels.get_mut(spine.levels[node]) {
            level.block(extents[node][0], extents[node][1]);
        }
    }

    let centre = |node: usize| extents[node][0].midpoint(extents[node][1]);
    // A link that goes nearly straight down has the least choice.
    long.sort_by_key(|&link| (centre(spine.links[link].source) - centre(spine.links[link].target)).abs());
    for link in long {
        let (mut x, goal, end) = (centre(spine.links[link].source), centre(spine.links[link].target), passed(link).end);
        for level in passed(link) {
            let ahead = &levels[level..end.min(level + LOOKAHEAD)];
            let cost = |&candidate: &i64| {
                let free_for = ahead.iter().take_while(|level| level.blocker(candidate).is_none()).count();
                let bend = if candidate == x && !passes[link].is_empty() { 0 } else { BEND };
                let detour = (candidate - x).abs() + (goal - candidate).abs();
                (detour + bend + BEND * (ahead.len() - free_for) as i64 / 2, (goal - candidate).abs())
            };
            let near_goal = ahead.iter().flat_map(|level| level.around(goal));
            let free = near_goal.filter(|&candidate| ahead[0].blocker(candidate).is_none());
            x = ahead[0].around(x).into_iter().chain(free).min_by_key(cost).unwrap_or(x);
            levels[level].block(x, x);
            passes[link].push(x);
        }
    }
    passes
}
