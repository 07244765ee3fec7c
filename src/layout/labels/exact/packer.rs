//! Decides whether every leader can be within a cap, by packing labels towards the top.
//!
//! f(S, start) is the least end of the labels of S when none begins before `start`. It is the least, over the passages
//! of S's pivot, of f(after, the pivot's end), with the pivot as high as f(before, start) lets it be. Packing upwards
//! loses nothing, because f never decreases with `start`. Nor does it decrease when sites are added, and both facts
//! turn what is remembered into bounds.

use std::ops::Range;

use foldhash::{HashMap, HashMapExt};

use super::part::{Passage, Pivot};
use crate::layout::labels::problem::{FAR, SideProblem};
use crate::support::budget::{Budget, Stop};

/// Bounds the memory of a search to about 100 MB.
const MOST_REMEMBERED: usize = 1_000_000;
const NEVER: i64 = 8 * FAR;
const EMPTY: u32 = u32::MAX;

/// Asks for labels from `start` on that end by `enough`, or else as early as they can, if that is by `limit`.
#[derive(Clone, Copy)]
pub struct PackQuery {
    pub start: i64,
    pub enough: i64,
    pub limit: i64,
}

/// Legal labels for a set. A label ends after its gap.
#[derive(Clone, Copy)]
pub struct LabelPacking {
    start: i64,
    pub end: i64,
    tree: u32,
}

#[derive(Clone, Copy)]
enum PackAnswer {
    Packed(LabelPacking),
    /// A value above the limit that f is known to reach.
    AtLeast(i64),
}

/// What is known of a set.
struct Known {
    pivot: Pivot,
    room: i64,
    /// From the windows alone.
    earliest_end: i64,
    latest_start: i64,
    /// From each start on, f is at least this.
    floors: Vec<[i64; 2]>,
    packings: Vec<LabelPacking>,
}

struct OpenQuery {
    set: usize,
    members: Range<usize>,
    /// Where its passages begin on their stack, on which the one being tried is last.
    passages: usize,
    query: PackQuery,
    floor: i64,
    /// The least end of the labels before the pivot, through this or any later passage.
    floor_before: i64,
    best: Option<LabelPacking>,
    /// Once the labels before the pivot are packed: they, and the pivot's top.
    before: Option<(LabelPacking, i64)>,
}

pub struct LabelPacker<'a> {
    problem: &'a SideProblem,
    cap: i64,
    /// A set is fixed by its pivot, that column's last site, and its first and last nearer site.
    numbers: HashMap<[u32; 4], usize>,
    sets: Vec<Known>,
    /// The pivot, and the trees before and after it.
    trees: Vec<[u32; 3]>,
    members: Vec<u32>,
    passages: Vec<Passage>,
    frames: Vec<OpenQuery>,
    sorted: Vec<(i64, i64)>,
    remembered: usize,
}

impl<'a> LabelPacker<'a> {
    pub fn new(problem: &'a SideProblem, cap: i64) -> Self {
        let (sets, trees, members, passages, frames, sorted) = Default::default();
        Self { problem, cap, numbers: HashMap::new(), sets, trees, members, passages, frames, sorted, remembered: 0 }
    }

    pub fn is_full(&self) -> bool {
        self.remembered > MOST_REMEMBERED
    }

    /// A legal order of all sites, if there is one.
    pub fn order(&mut self, budget: &Budget) -> Result<Option<Vec<usize>>, Stop> {
        let query = PackQuery { start: -2 * FAR, enough: 2 * FAR, limit: 2 * FAR };
        let Some(packing) = self.pack(0..self.problem.sites.len() as u32, query, budget)? else { return Ok(None) };
        let mut order = Vec::new();
        let mut pending = Vec::new();
        let mut tree = packing.tree;
        loop {
            while tree != EMPTY {
                pending.push(self.trees[tree as usize]);
                tree = self.trees[tree as usize][1];
            }
            let Some([site, _, after]) = pending.pop() else { return Ok(Some(order)) };
            order.push(site as usize);
            tree = after;
        }
    }

    /// `members` must be all sites, or a half of a set that is.
    pub fn pack(
        &mut self,
        members: impl Iterator<Item = u32>,
        query: PackQuery,
        budget: &Budget,
    ) -> Result<Option<LabelPacking>, Stop> {
        self.members.clear();
        self.passages.clear();
        self.frames.clear();
        self.members.extend(members);
        let mut answer = self.ask(0, query, budget)?;
        while let Some(mut frame) = self.frames.pop() {
            self.members.truncate(frame.members.end);
            if let Some(answer) = answer {
                self.hear(&mut frame, answer);
            }
            let Some((half, query)) = self.next_query(&frame) else {
                answer = Some(self.conclude(frame));
                continue;
            };
            let pivot = self.sets[frame.set].pivot;
            let passage = self.passages[self.passages.len() - 1];
            let first = self.members.len();
            for (place, index) in frame.members.clone().enumerate() {
                let site = self.members[index];
                if pivot.is_in_half(self.problem, &passage, half, (place, site)) {
                    self.members.push(site);
                }
            }
            budget.spend(20 + 2 * frame.members.len())?;
            self.frames.push(frame);
            answer = self.ask(first, query, budget)?;
        }
        match answer {
            Some(PackAnswer::Packed(packing)) => Ok(Some(packing)),
            _ => Ok(None),
        }
    }

    /// Answers for the members from `first` on if it can, and otherwise opens a frame.
    fn ask(&mut self, first: usize, query: PackQuery, budget: &Budget) -> Result<Option<PackAnswer>, Stop> {
        if first == self.members.len() {
            let nothing = LabelPacking { start: NEVER, end: -NEVER, tree: EMPTY };
            return Ok(Some(PackAnswer::Packed(nothing)));
        }
        let set = self.number(first, budget)?;
        let known = &self.sets[set];
        budget.spend(known.floors.len() + known.packings.len())?;
        let from_windows =
            if query.start > known.latest_start { NEVER } else { known.earliest_end.max(query.start + known.room) };
        let floor = known
            .floors
            .iter()
            .filter(|floor| floor[0] <= query.start)
            .map(|floor| floor[1])
            .fold(from_windows, i64::max);
        let usable = known.packings.iter().filter(|packing| packing.start >= query.start && packing.end <= query.limit);
        let best = usable.min_by_key(|packing| packing.end).copied();
        if floor > query.limit || best.is_some_and(|best| best.end <= floor.max(query.enough)) {
            return Ok(Some(best.map_or(PackAnswer::AtLeast(floor), PackAnswer::Packed)));
        }
        let passages = self.passages.len();
        known.pivot.passages(
            self.problem,
            &self.members[first..],
            self.cap,
            [query.start, query.limit - known.room],
            &mut self.passages,
        );
        self.passages[passages..].reverse();
        self.frames.push(OpenQuery {
            set,
            members: first..self.members.len(),
            passages,
            query,
            floor,
            floor_before: -NEVER,
            best,
            before: None,
        });
        self.remembered += 1;
        if self.is_full() { Err(Stop) } else { Ok(None) }
    }

    /// The half to pack next, if a passage is left that may improve on the best.
    fn next_query(&mut self, frame: &OpenQuery) -> Option<(usize, PackQuery)> {
        let known = &self.sets[frame.set];
        let PackQuery { start, enough, limit } = frame.query;
        let enough = enough.max(frame.floor);
        let limit = frame.best.map_or(limit, |best| best.end - 1);
        if let Some((_, top)) = frame.before {
            return Some((1, PackQuery { start: top + self.pivot_pitch(frame), enough, limit }));
        }
        while self.passages.len() > frame.passages && frame.best.is_none_or(|best| best.end > enough) {
            let passage = self.passages[self.passages.len() - 1];
            let last_top = passage.tops[1].min(limit - (known.room - passage.above));
            if passage.tops[0].max(frame.floor_before) <= last_top {
                return Some((0, PackQuery { start, enough: passage.tops[0], limit: last_top }));
            }
            self.passages.pop();
        }
        None
    }

    fn pivot_pitch(&self, frame: &OpenQuery) -> i64 {
        self.problem.pitch(&self.problem.sites[self.sets[frame.set].pivot.site as usize])
    }

    fn hear(&mut self, frame: &mut OpenQuery, answer: PackAnswer) {
        let passage = self.passages[self.passages.len() - 1];
        match (frame.before.take(), answer) {
            (None, PackAnswer::Packed(before)) => {
                return frame.before = Some((before, before.end.max(passage.tops[0])));
            }
            (None, PackAnswer::AtLeast(floor)) => frame.floor_before = floor.max(frame.floor_before),
            (Some((before, top)), PackAnswer::Packed(after)) => {
                let end = after.end.max(top + self.pivot_pitch(frame));
                frame.best = Some(LabelPacking { start: before.start.min(top), end, tree: self.trees.len() as u32 });
                self.trees.push([self.sets[frame.set].pivot.site, before.tree, after.tree]);
            }
            (Some(_), PackAnswer::AtLeast(_)) => {}
        }
        self.passages.pop();
    }

    fn conclude(&mut self, OpenQuery { set, passages, query, floor, best, .. }: OpenQuery) -> PackAnswer {
        self.passages.truncate(passages);
        let known = &mut self.sets[set];
        known.packings.extend(best);
        let proved = best.map_or(query.limit + 1, |best| if best.end > query.enough { best.end } else { floor });
        if proved > floor {
            known.floors.push([query.start, proved]);
        }
        best.map_or(PackAnswer::AtLeast(proved), PackAnswer::Packed)
    }

    fn number(&mut self, first: usize, budget: &Budget) -> Result<usize, Stop> {
        let problem = self.problem;
        let members = &self.members[first..];
        let pivot = Pivot::of(problem, members);
        let nearer = || members.iter().copied().filter(|&site| pivot.is_nearer(problem, site));
        let last_mate = members.iter().copied().rfind(|&site| !pivot.is_nearer(problem, site));
        let key =
            [Some(pivot.site), last_mate, nearer().next(), nearer().next_back()].map(|site| site.unwrap_or(EMPTY));
        if let Some(&set) = self.numbers.get(&key) {
            return Ok(set);
        }
        budget.spend(50 + 12 * members.len())?;
        // The labels whose windows open after some y take their room after it; likewise before.
        let mut furthest = |edge: fn(i64, [i64; 2], i64) -> i64| {
            let sites = members.iter().map(|&site| &problem.sites[site as usize]);
            self.sorted.clear();
            self.sorted.extend(
                sites.map(|site| (edge(site.half, problem.window(site, self.cap), problem.gap), problem.pitch(site))),
            );
            self.sorted.sort_unstable_by_key(|&(edge, _)| edge);
            self.sorted.iter().fold(-NEVER, |end, &(edge, pitch)| end.max(edge) + pitch)
        };
        let earliest_end = furthest(|half, [first, _], _| first - half);
        let latest_start = -furthest(|half, [_, last], gap| -(last + half + gap));
        let room = self.sorted.iter().map(|&(_, pitch)| pitch).sum();
        self.sets.push(Known { pivot, room, earliest_end, latest_start, floors: Vec::new(), packings: Vec::new() });
        self.numbers.insert(key, self.sets.len() - 1);
        self.remembered += 1;
        Ok(self.sets.len() - 1)
    }
}
