//! Routes through a stack of levels: straight down through each level, sideways only in the gaps.
//!
//! Needs: on every level that a wire passes, an x that is free of nodes and of other wires.

use super::channel::{Bus, Channel, Segment};
use super::gap::{Gap, Turn};
use crate::geometry::axes::UpDown;
use crate::geometry::hundredths;
use crate::geometry::path::Path;
use crate::geometry::{Point, round2};
use crate::model::options::EdgeStyle;
use crate::support::lists::Lists;

pub struct Wires {
    /// Each wire's segments, top down.
    segments: Lists<Segment>,
    first_levels: Vec<usize>,
}

impl Wires {
    pub fn new() -> Self {
        Self { segments: Lists::new(), first_levels: Vec::new() }
    }

    /// Adds a wire with an x on each level from `first_level` on, at least two, and buses for its first and last segment.
    /// Returns its number.
    pub fn add(
        &mut self,
        first_level: usize,
        xs: impl IntoIterator<Item = f64>,
        [first_bus, last_bus]: [Option<Bus>; 2],
    ) -> usize {
        let mut xs = xs.into_iter().map(round2);
        let mut upper = xs.next().unwrap_or(0.0);
        self.segments.push(xs.map(|lower| Segment { upper: std::mem::replace(&mut upper, lower), lower, bus: None }));
        let segments = &mut self.segments[self.first_levels.len()];
        segments[segments.len() - 1].bus = last_bus;
        segments[0].bus = first_bus.or(segments[0].bus);
        self.first_levels.push(first_level);
        self.first_levels.len() - 1
    }

    /// Puts one of a wire's segments on a bus.
    pub fn set_bus(&mut self, wire: usize, segment: usize, bus: Bus) {
        self.segments[wire][segment].bus = Some(bus);
    }

    /// Adds a wire between two xs on one level, through the gap above it. To the channel it is a bus with two segments.
    pub fn add_arch(&mut self, level: usize, xs: [f64; 2]) -> usize {
        let [from, to] = xs.map(round2);
        // The number is far from those that callers give their buses.
        let bus = Some(Bus::Whole(usize::MAX / 2 - self.first_levels.len()));
        self.add(level - 1, [from, from], [bus, None]);
        self.add(level - 1, [from, to], [bus, None])
    }

    pub fn plan(self, levels: usize, style: EdgeStyle) -> PlannedWires {
        let placed =
            self.first_levels.iter().enumerate().flat_map(|(wire, &first)| (first..).zip(self.segments.range(wire)));
        let by_gap = Lists::group(levels.saturating_sub(1), placed);
        let mut turns = vec![Turn::MIDDLE; self.segments.items().len()];
        let mut tracks = vec![0; by_gap.len()];
        let mut segments = Vec::new();
        for (gap, indices) in by_gap.iter().enumerate() {
            segments.clear();
            segments.extend(indices.iter().map(|&segment| self.segments.items()[segment]));
            if style != EdgeStyle::Orthogonal {
                tracks[gap] = density(&segments).div_ceil(2);
                continue;
            }
            let channel = Channel::plan(&segments);
            for (&segment, turn) in indices.iter().zip(channel.turns) {
                turns[segment] = turn;
            }
            tracks[gap] = channel.tracks;
        }
        PlannedWires { wires: self, by_gap, turns, tracks, style }
    }
}

/// The most segments that pass any one x. Slanted segments need no tracks, but many flat ones need room to be told apart.
fn density(segments: &[Segment]) -> usize {
    let sideways = segments
        .iter()
        .filter(|segment| segment.upper != segment.lower)
        .map(|segment| [segment.upper, segment.lower].map(hundredths));
    let mut changes: Vec<(i64, isize)> = sideways.flat_map(|[a, b]| [(a.min(b), 1), (a.max(b), -1)]).collect();
    changes.sort_unstable();
    let mut open = 0;
    let mut most = 0;
    for (_, change) in changes {
        open += change;
        most = most.max(open);
    }
    most as usize
}

pub struct PlannedWires {
    wires: Wires,
    by_gap: Lists,
    turns: Vec<Turn>,
    tracks: Vec<usize>,
    style: EdgeStyle,
}

impl PlannedWires {
    /// The least height of the gap below `level`, with tracks `pitch` apart.
    pub fn gap_height(&self, level: usize, pitch: f64) -> f64 {
        Gap::height_for(self.tracks[level], pitch)
    }

    /// The tracks on which routes run sideways in the gap below `level`. Slanted routes have none.
    pub fn orthogonal_tracks(&self, level: usize) -> usize {
        if self.style == EdgeStyle::Orthogonal { self.tracks[level] } else { 0 }
    }

    /// How far the widest segment in the gap below `level` goes sideways.
    pub fn widest_run(&self, level: usize) -> f64 {
        let segments = self.by_gap[level].iter().map(|&segment| self.wires.segments.items()[segment]);
        segments.map(|segment| (segment.upper - segment.lower).abs()).fold(0.0, f64::max)
    }

    /// The segments in each gap.
    pub fn gaps(&self) -> impl Iterator<Item = impl Iterator<Item = Segment>> {
        self.by_gap.iter().map(|segments| segments.iter().map(|&segment| self.wires.segments.items()[segment]))
    }

    /// A wire's x on its first and last level.
    pub fn ends(&self, wire: usize) -> [f64; 2] {
        let segments = &self.wires.segments[wire];
        [segments[0].upper, segments[segments.len() - 1].lower]
    }

    pub fn arch(&self, wire: usize, bands: &[UpDown<f64>], start: Point, end: Point) -> Path {
        let level = self.wires.first_levels[wire];
        let mut route = Path::through([start]);
        let gap = Gap { top: bands[level].down, bottom: bands[level + 1].up };
        gap.arch(&mut route, self.ends(wire), self.style, self.turns[self.wires.segments.range(wire).start]);
        route.line_to(end);
        route
    }

    /// The route of a wire of one segment, from the top of its `gap`.
    pub fn across(&self, wire: usize, gap: Gap, end: Point) -> Path {
        let [upper, lower] = self.ends(wire);
        let mut route = Path::through([[upper, gap.top]]);
        gap.cross(&mut route, upper, lower, self.style, self.turns[self.wires.segments.range(wire).start]);
        route.line_to(end);
        route
    }

    /// A wire's route from `start`, given each level's top and bottom.
    pub fn route(&self, wire: usize, bands: &[UpDown<f64>], start: &[Point], end: Point) -> Path {
        let mut route = Path::through(start.iter().copied());
        for (level, index) in (self.wires.first_levels[wire]..).zip(self.wires.segments.range(wire)) {
            let segment = self.wires.segments.items()[index];
            let gap = Gap { top: bands[level].down, bottom: bands[level + 1].up };
            gap.cross(&mut route, segment.upper, segment.lower, self.style, self.turns[index]);
        }
        route.line_to(end);
        route
    }
}
