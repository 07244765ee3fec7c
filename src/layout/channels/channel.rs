//! Tracks for the orthogonal routes in one gap between levels: channel routing with doglegs.
//!
//! Needs: segments whose pins differ on each side, unless their edges have a node in common.
//! Guarantees: segments of different nets run along each other only where they share a pin. Without a dogleg, two
//! segments cross only if their pins change order.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use super::gap::Turn;
use crate::geometry::axes::{UpDown, UpOrDown};
use crate::geometry::hundredths;
use crate::support::lists::Lists;
use crate::support::lists::NONE;

/// Vertical runs nearer than this, in hundredths, read as one line.
const NEAR: i64 = 300;

/// An edge's way from a pin on the gap's top to one on its bottom.
#[derive(Debug, Clone, Copy)]
pub struct Segment {
    pub upper: f64,
    pub lower: f64,
    pub bus: Option<Bus>,
}

/// What segments that share a track have in common.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Bus {
    /// One track for all, above the others.
    Whole(usize),
    /// They share one pin. Those that go left and those that go right each have their turn among the other segments,
    /// and the same track if no other segment passes the pin.
    EachWay(usize),
    /// A segment alone, which turns even before those of a whole bus.
    Early(usize),
}

pub struct Channel {
    /// One for each segment.
    pub turns: Vec<Turn>,
    pub tracks: usize,
}

impl Channel {
    pub fn plan(segments: &[Segment]) -> Self {
        let mut turns = vec![Turn::MIDDLE; segments.len()];
        let Some(nets) = Nets::new(segments) else { return Self { turns, tracks: 0 } };
        let runs = Sequencer::new(&nets).run();
        let (shares, tracks) = stack(&runs);
        for (run, share) in runs.iter().zip(shares) {
            for &segment in &nets.segments[run.net] {
                match run.after_dogleg {
                    None => turns[segment].at = share,
                    Some(x) => turns[segment].dogleg = Some((x as f64 / 100.0, share)),
                }
            }
        }
        Self { turns, tracks }
    }
}

/// The segments that need a track, grouped by bus, in the order from the top that avoids needless crossings.
struct Nets {
    segments: Lists,
    /// For each segment.
    pins: Vec<Pins>,
}

/// The xs of a segment's ends, in hundredths.
#[derive(Clone, Copy, PartialEq)]
struct Pins {
    upper: i64,
    lower: i64,
}

/// The kinds of segments, in the order in which they turn from the top of the gap.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum TurnStage {
    Early,
    /// Whole buses, and those that merge from both sides into one pin.
    Bus,
    Leftwards,
    Rightwards,
    /// Buses that go both ways from one pin.
    Fork,
}

/// Sorts segments by when they turn.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct TurnOrder {
    stage: TurnStage,
    major: i64,
    minor: i64,
    segment: usize,
}

impl TurnOrder {
    /// Of two segments that go the same way, the one ahead must turn first. Those of an undivided bus are equal.
    fn of(segment: usize, bus: Option<Bus>, Pins { upper, lower }: Pins, undivided: &HashMap<Bus, UpOrDown>) -> Self {
        match bus {
            Some(Bus::Early(_)) => {
                let major = if lower < upper { upper } else { -upper };
                Self { stage: TurnStage::Early, major, minor: 0, segment }
            }
            Some(Bus::Whole(number)) => Self { stage: TurnStage::Bus, major: number as i64, minor: 0, segment: 0 },
            Some(bus @ Bus::EachWay(number)) if undivided.contains_key(&bus) => {
                let stage = if undivided[&bus] == UpOrDown::Up { TurnStage::Fork } else { TurnStage::Bus };
                Self { stage, major: number as i64, minor: 1, segment: 0 }
            }
            _ if lower < upper => Self { stage: TurnStage::Leftwards, major: upper, minor: lower, segment },
            _ => Self { stage: TurnStage::Rightwards, major: -upper, minor: -lower, segment },
        }
    }
}

impl Nets {
    /// `None` if all segments go straight down by themselves. That is common, and planning allocates a lot.
    fn new(segments: &[Segment]) -> Option<Self> {
        if segments.iter().all(|segment| segment.upper == segment.lower && segment.bus.is_none()) {
            return None;
        }
        let pins: Vec<Pins> = segments
            .iter()
            .map(|segment| Pins { upper: hundredths(segment.upper), lower: hundredths(segment.lower) })
            .collect();
        let undivided = undivided_buses(segments, &pins);
        // A bus that is divided makes one net for each way.
        let shared_net = |segment: usize| match segments[segment].bus? {
            bus if matches!(bus, Bus::Whole(_)) || undivided.contains_key(&bus) => Some((bus, Ordering::Equal)),
            bus => Some((bus, pins[segment].lower.cmp(&pins[segment].upper))),
        };
        let turn_alone = |segment: usize| TurnOrder::of(segment, segments[segment].bus, pins[segment], &undivided);

        // A net turns when the first of its segments would.
        let mut net_turns = HashMap::default();
        for segment in 0..segments.len() {
            if let Some(net) = shared_net(segment) {
                let turn = turn_alone(segment);
                let first = net_turns.entry(net).or_insert(turn);
                *first = turn.min(*first);
            }
        }
        let mut order: Vec<usize> = (0..segments.len()).collect();
        order.sort_unstable_by_key(|&segment| match shared_net(segment) {
            Some(net) => (net_turns[&net], segment),
            None => (turn_alone(segment), segment),
        });

        let mut nets = Lists::new();
        for net in order.chunk_by(|&a, &b| segments[a].bus.is_some() && shared_net(a) == shared_net(b)) {
            let x = pins[net[0]].upper;
            if net.iter().any(|&segment| pins[segment] != Pins { upper: x, lower: x }) {
                nets.push(net.iter().copied());
            }
        }
        Some(Self { segments: nets, pins })
    }

    fn uppers(&self, net: usize) -> impl Iterator<Item = i64> {
        self.segments[net].iter().map(|&segment| self.pins[segment].upper)
    }

    fn lowers(&self, net: usize) -> impl Iterator<Item = i64> {
        self.segments[net].iter().map(|&segment| self.pins[segment].lower)
    }

    fn goes_rightwards(&self, net: usize) -> bool {
        self.segments[net].iter().all(|&segment| self.pins[segment].upper < self.pins[segment].lower)
    }
}

/// The buses that go both ways from a pin that no other segment passes, each with the side of the gap where that is.
fn undivided_buses(segments: &[Segment], pins: &[Pins]) -> HashMap<Bus, UpOrDown> {
    let mut spans: HashMap<Bus, UpDown<XRange>> = HashMap::default();
    for (segment, pins) in segments.iter().zip(pins) {
        if let Some(bus @ Bus::EachWay(_)) = segment.bus {
            let spans = spans.entry(bus).or_insert(UpDown { up: XRange::EMPTY, down: XRange::EMPTY });
            spans.up = spans.up.including(pins.upper);
            spans.down = spans.down.including(pins.lower);
        }
    }
    let mut undivided = HashMap::default();
    if spans.is_empty() {
        return undivided;
    }
    let sideways = pins.iter().filter(|pins| pins.upper != pins.lower);
    let mut lefts: Vec<i64> = sideways.clone().map(|pins| pins.upper.min(pins.lower)).collect();
    let mut rights: Vec<i64> = sideways.map(|pins| pins.upper.max(pins.lower)).collect();
    lefts.sort_unstable();
    rights.sort_unstable();
    for (bus, UpDown { up, down }) in spans {
        let (side, x, others) =
            if up.left == up.right { (UpOrDown::Up, up.left, down) } else { (UpOrDown::Down, down.left, up) };
        let is_passed = lefts.partition_point(|&left| left < x) > rights.partition_point(|&right| right <= x);
        if others.left < x && x < others.right && !is_passed {
            undivided.insert(bus, side);
        }
    }
    undivided
}

/// A horizontal piece on one track.
struct TrackRun {
    net: usize,
    span: XRange,
    after_dogleg: Option<i64>,
}

/// In hundredths, with both its ends.
#[derive(Clone, Copy)]
struct XRange {
    left: i64,
    right: i64,
}

impl XRange {
    const EMPTY: Self = Self { left: i64::MAX, right: i64::MIN };

    fn including(self, x: i64) -> Self {
        Self { left: self.left.min(x), right: self.right.max(x) }
    }

    fn meets(self, other: Self) -> bool {
        self.left <= other.right && other.left <= self.right
    }
}

fn span_of(xs: impl Iterator<Item = i64>) -> XRange {
    xs.fold(XRange::EMPTY, XRange::including)
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Untouched,
    Waiting,
    /// Its upper pins have been led to a dogleg at this x.
    Split(i64),
    Done,
}

/// Orders the runs from the top. A net whose upper pin is above another's lower pin must turn first, or their
/// vertical pieces would overlap; where such demands form a cycle, a dogleg breaks it.
struct Sequencer<'a> {
    nets: &'a Nets,
    spans: Vec<XRange>,
    /// The nets at each distinct upper pin, and how many of them have left it.
    leaving: Lists,
    left: Vec<usize>,
    /// For each net, the upper pins above its lower pins, and how many of them are clear.
    blockers: Lists,
    clear: Vec<usize>,
    progress: Vec<Progress>,
    /// Every x with a vertical piece; built at the first dogleg.
    taken: Option<BTreeSet<i64>>,
    runs: Vec<TrackRun>,
}

impl<'a> Sequencer<'a> {
    fn new(nets: &'a Nets) -> Self {
        let count = nets.segments.len();
        let mut uppers: Vec<_> = (0..count).flat_map(|net| nets.uppers(net).map(move |x| (x, net))).collect();
        uppers.sort_unstable();
        uppers.dedup();
        let mut xs = Vec::new();
        let mut leaving = Lists::new();
        for pin in uppers.chunk_by(|a, b| a.0 == b.0) {
            xs.push(pin[0].0);
            leaving.push(pin.iter().map(|&(_, net)| net));
        }
        let mut blockers = Lists::new();
        for net in 0..count {
            let xs = &xs;
            blockers.push(nets.lowers(net).flat_map(|lower| {
                let after = xs.partition_point(|&x| x < lower);
                let nearest = after.saturating_sub(1)..(after + 1).min(xs.len());
                nearest.filter(move |&pin| (xs[pin] - lower).abs() < NEAR)
            }));
        }
        Self {
            nets,
            spans: (0..count).map(|net| span_of(nets.uppers(net).chain(nets.lowers(net)))).collect(),
            left: vec![0; leaving.len()],
            leaving,
            blockers,
            clear: vec![0; count],
            progress: vec![Progress::Untouched; count],
            taken: None,
            runs: Vec::with_capacity(count),
        }
    }

    fn run(mut self) -> Vec<TrackRun> {
        let mut stack = Vec::new();
        for first in 0..self.spans.len() {
            let mut next = if self.progress[first] == Progress::Untouched { first } else { NONE };
            loop {
                if next != NONE {
                    self.progress[next] = Progress::Waiting;
                    stack.push(next);
                }
                let Some(&net) = stack.last() else { break };
                next = self.needed_before(net);
                if next == NONE {
                    self.finish(net);
                    stack.pop();
                }
            }
        }
        self.runs
    }

    /// An untouched net that has to turn before `net`.
    fn needed_before(&mut self, net: usize) -> usize {
        while let Some(&pin) = self.blockers[net].get(self.clear[net]) {
            while let Some(&blocker) = self.leaving[pin].get(self.left[pin]) {
                let waiting = &mut self.leaving[pin][self.left[pin]..];
                match self.progress[blocker] {
                    // It arrives below its own pin, so it is the last to leave there.
                    _ if blocker == net && waiting.len() == 1 => break,
                    _ if blocker == net => waiting.swap(0, waiting.len() - 1),
                    Progress::Untouched => return blocker,
                    Progress::Waiting => self.split(blocker),
                    Progress::Split(_) | Progress::Done => self.left[pin] += 1,
                }
            }
            self.clear[net] += 1;
        }
        // The net before it in the order is ahead of it, if they overlap and go the same way.
        let Some(ahead) = net.checked_sub(1) else { return NONE };
        let is_in_the_way = self.progress[ahead] == Progress::Untouched
            && self.spans[ahead].meets(self.spans[net])
            && self.nets.goes_rightwards(ahead) == self.nets.goes_rightwards(net);
        if is_in_the_way { ahead } else { NONE }
    }

    fn finish(&mut self, net: usize) {
        self.runs.push(match self.progress[net] {
            Progress::Split(x) => {
                TrackRun { net, span: span_of(self.nets.lowers(net).chain([x])), after_dogleg: Some(x) }
            }
            _ => TrackRun { net, span: self.spans[net], after_dogleg: None },
        });
        self.progress[net] = Progress::Done;
    }

    fn split(&mut self, net: usize) {
        let taken =
            self.taken.get_or_insert_with(|| self.nets.pins.iter().flat_map(|pins| [pins.upper, pins.lower]).collect());
        let x = free_near(self.spans[net].left.midpoint(self.spans[net].right), taken);
        taken.insert(x);
        self.runs.push(TrackRun { net, span: span_of(self.nets.uppers(net).chain([x])), after_dogleg: None });
        self.progress[net] = Progress::Split(x);
    }
}

/// An x near `wanted` with as much room as can be had nearby, and in any case not one of `taken`.
fn free_near(wanted: i64, taken: &BTreeSet<i64>) -> i64 {
    const LOOKED_AT: usize = 8;
    let mut nearby: Vec<i64> = taken.range(..wanted).rev().take(LOOKED_AT).copied().collect();
    nearby.reverse();
    nearby.extend(taken.range(wanted..).take(LOOKED_AT));
    let slots = nearby.windows(2).map(|pair| ((pair[1] - pair[0]).min(4 * NEAR), pair[0].midpoint(pair[1])));
    let best = slots.filter(|&(room, _)| room >= 2).max_by_key(|&(room, x)| (room, -(x - wanted).abs()));
    best.map_or_else(|| taken.last().map_or(wanted, |last| last + NEAR), |(_, x)| x)
}

/// Puts each run just below the earlier ones that it overlaps. Returns each run's share of the gap's height, spread
/// evenly within each group of overlapping runs, and the most tracks in any group.
fn stack(runs: &[TrackRun]) -> (Vec<f64>, usize) {
    // How many tracks are in use from each x to the next.
    let mut skyline = BTreeMap::from([(i64::MIN, 0)]);
    let mut tracks = Vec::with_capacity(runs.len());
    for run in runs {
        let (start, end) = (run.span.left - NEAR, run.span.right + NEAR);
        let mut after = skyline.range(..=start).next_back().map_or(0, |(_, &used)| used);
        let mut deepest = after;
        while let Some((&x, &used)) = skyline.range(start..end).next() {
            skyline.remove(&x);
            (after, deepest) = (used, deepest.max(used));
        }
        skyline.insert(start, deepest + 1);
        skyline.entry(end).or_insert(after);
        tracks.push(deepest + 1);
    }
    let mut groups: Vec<(i64, usize)> = Vec::new();
    let mut open = false;
    for (&x, &used) in &skyline {
        match groups.last_mut() {
            Some((_, most)) if open => *most = used.max(*most),
            _ => groups.push((x, used)),
        }
        open = used > 0;
    }
    let share = |(run, track): (&TrackRun, usize)| {
        let (_, most) = groups[groups.partition_point(|&(start, _)| start <= run.span.left) - 1];
        track as f64 / (most + 1) as f64
    };
    (runs.iter().zip(tracks).map(share).collect(), groups.iter().map(|&(_, most)| most).max().unwrap_or(0))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plan(pins: &[(f64, f64)]) -> Channel {
        Channel::plan(&pins.iter().map(|&(upper, lower)| Segment { upper, lower, bus: None }).collect::<Vec<_>>())
    }

    #[test]
    fn the_segment_ahead_turns_first() {
        let channel = plan(&[(0.0, 50.0), (20.0, 70.0), (200.0, 220.0), (300.0, 300.0)]);
        assert_eq!(channel.turns.iter().map(|turn| turn.at).collect::<Vec<_>>(), [2.0 / 3.0, 1.0 / 3.0, 0.5, 0.5]);
        assert_eq!(channel.tracks, 2);
    }

    #[test]
    fn a_pin_is_left_before_another_segment_arrives_below_it() {
        let turns = plan(&[(0.0, 80.0), (50.0, 0.0)]).turns;
        assert!(turns[0].at < turns[1].at && turns.iter().all(|turn| turn.dogleg.is_none()));
    }

    #[test]
    fn a_shared_pin_is_left_before_a_bus_arrives_below_it() {
        let segments = [(50.0, 50.0, Some(0)), (200.0, 50.0, Some(0)), (50.0, 0.0, None)];
        let turns =
            Channel::plan(&segments.map(|(upper, lower, bus)| Segment { upper, lower, bus: bus.map(Bus::Whole) }))
                .turns;
        assert!(turns[2].at < turns[1].at);
    }

    #[test]
    fn an_exchange_of_places_takes_a_dogleg() {
        let turns = plan(&[(0.0, 50.0), (50.0, 0.0)]).turns;
        assert_eq!(turns, [Turn { at: 0.5, dogleg: None }, Turn { at: 0.25, dogleg: Some((25.0, 0.75)) }]);
    }
}
