//! Tracks for the orthogonal routes in one gap between levels: channel routing with doglegs.
//!
//! Needs: segments whose pins differ on each side, unless their edges have a node in common.
//! Guarantees: segments of different nets run along each other only where they share a pin. Without a dogleg, two
//! segments cross only if their pins change order.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use super::gap::Turn;
use crate::geometry::axes::UpOrDown;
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
        // Many channels are like this, and planning allocates a lot.
        if segments.iter().all(|segment| segment.upper == segment.lower && segment.bus.is_none()) {
            return Self { turns: vec![Turn::MIDDLE; segments.len()], tracks: 0 };
        }
        let nets = Nets::new(segments);
        let runs = Sequencer::new(&nets).run();
        let (shares, tracks) = stack(&runs);
        let mut turns = vec![Turn::MIDDLE; segments.len()];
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
    /// Each segment's upper and lower pin.
    pins: Vec<[i64; 2]>,
}

impl Nets {
    fn new(segments: &[Segment]) -> Self {
        let pins: Vec<_> =
            segments.iter().map(|segment| [hundredths(segment.upper), hundredths(segment.lower)]).collect();
        let mut order: Vec<usize> = (0..segments.len()).collect();
        let undivided = undivided_buses(segments, &pins);
        let bus_of = |segment: usize| match segments[segment].bus? {
            bus if matches!(bus, Bus::Whole(_)) || undivided.contains_key(&bus) => Some((bus, Ordering::Equal)),
            bus => Some((bus, pins[segment][1].cmp(&pins[segment][0]))),
        };
        // Of two segments that go the same way, the one ahead must turn first.
        let own_turn = |segment: usize| match (segments[segment].bus, pins[segment]) {
            (Some(Bus::Early(_)), [upper, lower]) => (-1, if lower < upper { upper } else { -upper }, 0, segment),
            (Some(Bus::Whole(bus)), _) => (0, bus as i64, 0, 0),
            // A fork turns after the segments beside it, and a merge before them.
            (Some(bus @ Bus::EachWay(number)), _) if undivided.contains_key(&bus) => {
                (if undivided[&bus] == UpOrDown::Up { 3 } else { 0 }, number as i64, 1, 0)
            }
            (_, [upper, lower]) if lower < upper => (1, upper, lower, segment),
            (_, [upper, lower]) => (2, -upper, -lower, segment),
        };
        let mut turns = HashMap::default();
        for (segment, bus) in (0..segments.len()).filter_map(|segment| Some((segment, bus_of(segment)?))) {
            let first = turns.entry(bus).or_insert(own_turn(segment));
            *first = own_turn(segment).min(*first);
        }
        order.sort_unstable_by_key(|&segment| {
            (bus_of(segment).map_or_else(|| own_turn(segment), |bus| turns[&bus]), segment)
        });
        let mut nets = Lists::new();
        for net in order.chunk_by(|&a, &b| segments[a].bus.is_some() && bus_of(a) == bus_of(b)) {
            if net.iter().any(|&segment| pins[segment] != [pins[net[0]][0]; 2]) {
                nets.push(net.iter().copied());
            }
        }
        Self { segments: nets, pins }
    }

    fn side(&self, net: usize, side: usize) -> impl Iterator<Item = i64> {
        self.segments[net].iter().map(move |&segment| self.pins[segment][side])
    }
}

/// The buses that go both ways from a pin that no other segment passes, each with the side of the gap where that is.
fn undivided_buses(segments: &[Segment], pins: &[[i64; 2]]) -> HashMap<Bus, UpOrDown> {
    let mut spans: HashMap<Bus, [(i64, i64); 2]> = HashMap::default();
    for (segment, pins) in segments.iter().zip(pins) {
        if let Some(bus @ Bus::EachWay(_)) = segment.bus {
            let spans = spans.entry(bus).or_insert(pins.map(|x| (x, x)));
            *spans = [0, 1].map(|side| (spans[side].0.min(pins[side]), spans[side].1.max(pins[side])));
        }
    }
    if spans.is_empty() {
        return HashMap::default();
    }
    let [lefts, rights] = [i64::min, i64::max].map(|end: fn(i64, i64) -> i64| {
        let mut ends: Vec<i64> = pins.iter().filter(|[a, b]| a != b).map(|&[a, b]| end(a, b)).collect();
        ends.sort_unstable();
        ends
    });
    let undivided = spans.into_iter().filter_map(|(bus, [upper, lower])| {
        let (way, (x, _), others) =
            if upper.0 == upper.1 { (UpOrDown::Up, upper, lower) } else { (UpOrDown::Down, lower, upper) };
        let is_passed = lefts.partition_point(|&left| left < x) > rights.partition_point(|&right| right <= x);
        (others.0 < x && x < others.1 && !is_passed).then_some((bus, way))
    });
    undivided.collect()
}

/// A horizontal piece on one track.
struct Run {
    net: usize,
    span: (i64, i64),
    after_dogleg: Option<i64>,
}

fn span_of(xs: impl Iterator<Item = i64>) -> (i64, i64) {
    xs.fold((i64::MAX, i64::MIN), |(low, high), x| (low.min(x), high.max(x)))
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
    spans: Vec<(i64, i64)>,
    /// The nets at each distinct upper pin, and how many of them have left it.
    leaving: Lists,
    left: Vec<usize>,
    /// For each net, the upper pins above its lower pins, and how many of them are clear.
    blockers: Lists,
    clear: Vec<usize>,
    progress: Vec<Progress>,
    /// Every x with a vertical piece; built at the first dogleg.
    taken: Option<BTreeSet<i64>>,
    runs: Vec<Run>,
}

impl<'a> Sequencer<'a> {
    fn new(nets: &'a Nets) -> Self {
        let count = nets.segments.len();
        let mut uppers: Vec<_> = (0..count).flat_map(|net| nets.side(net, 0).map(move |x| (x, net))).collect();
        uppers.sort_unstable();
        uppers.dedup();
        let (mut xs, mut leaving) = (Vec::new(), Lists::new());
        for pin in uppers.chunk_by(|a, b| a.0 == b.0) {
            xs.push(pin[0].0);
            leaving.push(pin.iter().map(|&(_, net)| net));
        }
        let mut blockers = Lists::new();
        for net in 0..count {
            let xs = &xs;
            blockers.push(nets.side(net, 1).flat_map(|lower| {
                let after = xs.partition_point(|&x| x < lower);
                let nearest = after.saturating_sub(1)..(after + 1).min(xs.len());
                nearest.filter(move |&pin| (xs[pin] - lower).abs() < NEAR)
            }));
        }
        Self {
            nets,
            spans: (0..count).map(|net| span_of(nets.side(net, 0).chain(nets.side(net, 1)))).collect(),
            left: vec![0; leaving.len()],
            leaving,
            blockers,
            clear: vec![0; count],
            progress: vec![Progress::Untouched; count],
            taken: None,
            runs: Vec::with_capacity(count),
        }
    }

    fn run(mut self) -> Vec<Run> {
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
        let rightwards = |net: usize| {
            self.nets.segments[net].iter().all(|&segment| self.nets.pins[segment][0] < self.nets.pins[segment][1])
        };
        let is_ahead = |&ahead: &usize| {
            let (a, b) = (self.spans[ahead], self.spans[net]);
            self.progress[ahead] == Progress::Untouched
                && a.0 <= b.1
                && b.0 <= a.1
                && rightwards(ahead) == rightwards(net)
        };
        net.checked_sub(1).filter(is_ahead).unwrap_or(NONE)
    }

    fn finish(&mut self, net: usize) {
        self.runs.push(match self.progress[net] {
            Progress::Split(x) => Run { net, span: span_of(self.nets.side(net, 1).chain([x])), after_dogleg: Some(x) },
            _ => Run { net, span: self.spans[net], after_dogleg: None },
        });
        self.progress[net] = Progress::Done;
    }

    fn split(&mut self, net: usize) {
        let taken = self.taken.get_or_insert_with(|| self.nets.pins.iter().flatten().copied().collect());
        let x = free_near(self.spans[net].0.midpoint(self.spans[net].1), taken);
        taken.insert(x);
        self.runs.push(Run { net, span: span_of(self.nets.side(net, 0).chain([x])), after_dogleg: None });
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
fn stack(runs: &[Run]) -> (Vec<f64>, usize) {
    // How many tracks are in use from each x to the next.
    let mut skyline = BTreeMap::from([(i64::MIN, 0)]);
    let mut tracks = Vec::with_capacity(runs.len());
    for run in runs {
        let (start, end) = (run.span.0 - NEAR, run.span.1 + NEAR);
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
    let share = |(run, track): (&Run, usize)| {
        let (_, most) = groups[groups.partition_point(|&(start, _)| start <= run.span.0) - 1];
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
