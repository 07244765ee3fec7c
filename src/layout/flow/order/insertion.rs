//! Puts a lifted vertex back where its edges cross the fewest others: on any level that it may take, with every edge
//! on its best way through the levels between. This is star insertion, as in planarization, kept within levels.

use std::ops::RangeInclusive;

use super::arrangement::{Arrangement, CROSSING_COST};
use super::two_layer::Distance;
use crate::layout::flow::layered_graph::{DOWN, UP};
use crate::layout::random::Random;
use crate::model::budget::Stop;

/// How many levels a vertex may move at once.
const FURTHEST: usize = 4;
const LANES: usize = 8;

/// The distances from several neighbours at once, in one vector register.
#[derive(Clone, Copy)]
struct Lanes([i16; LANES]);

impl Distance for Lanes {
    const FAR: Self = Self([i16::MAX; LANES]);

    #[inline]
    fn nearer(self, other: Self) -> Self {
        Self(std::array::from_fn(|lane| self.0[lane].min(other.0[lane])))
    }

    #[inline]
    fn crossed(self) -> Self {
        Self(self.0.map(|distance| distance.saturating_add(1)))
    }
}

/// Crossings, then how far the way strays from a straight one, then the opening that it came through.
#[derive(Clone, Copy)]
struct Trail(u64);

const OPENING_BITS: u32 = 21;
const STRAYING_BITS: u32 = 22;

impl Trail {
    fn opening(self) -> usize {
        (self.0 & ((1 << OPENING_BITS) - 1)) as usize
    }

    fn through(self, opening: usize, straying: usize) -> Self {
        Self(((self.0 >> OPENING_BITS) + straying.min(1023) as u64) << OPENING_BITS | opening as u64)
    }
}

impl Distance for Trail {
    const FAR: Self = Self(1 << 63);

    #[inline]
    fn nearer(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    #[inline]
    fn crossed(self) -> Self {
        Self(self.0 + (1 << (OPENING_BITS + STRAYING_BITS)))
    }
}

/// A strand from the vertex to one that is in the rows.
#[derive(Clone, Copy)]
struct Spoke {
    strand: u32,
    level: usize,
    place: usize,
    /// The opening by which its best way leaves the row before its end.
    opening: usize,
}

/// How to choose among equally good places.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Ties {
    Random,
    /// High up unless that widens the drawing, and near the neighbours.
    Tidy,
}

#[derive(Default)]
pub struct Inserter {
    /// For each way, the nearest first.
    spokes: [Vec<Spoke>; 2],
    /// For each level on offer, the crossings at each opening.
    costs: Vec<Vec<i32>>,
    lanes: [Vec<Lanes>; 2],
    faces: Vec<Trail>,
    /// For each level from the vertex's, the best way to each opening.
    trails: Vec<Vec<Trail>>,
    /// The spokes that pass the row at hand, from the left: twice their opening, and their key.
    passing: Vec<(usize, u32)>,
}

/// The level `steps` away in direction `way`.
fn beyond(level: usize, way: usize, steps: usize) -> usize {
    if way == DOWN { level + steps } else { level - steps }
}

/// The gap that direction `way` enters from a level.
fn gap_from(level: usize, way: usize) -> usize {
    level + way - 1
}

impl Inserter {
    pub fn insert(
        &mut self,
        arrangement: &mut Arrangement,
        vertex: usize,
        ties: Ties,
        random: &mut Random,
    ) -> Result<(), Stop> {
        let [top, bottom] = self.survey(arrangement, vertex);
        self.costs.resize(self.costs.len().max(bottom + 1 - top), Vec::new());
        for (level, costs) in (top..=bottom).zip(&mut self.costs) {
            costs.clear();
            costs.resize(arrangement.order.rows[level].len() + 1, 0);
        }
        self.add_costs(arrangement, UP, [top, bottom])?;
        self.add_costs(arrangement, DOWN, [top, bottom])?;

        let best @ (level, opening) = self.choose(arrangement, vertex, top..=bottom, ties, random);
        self.trace(arrangement, best, UP)?;
        self.trace(arrangement, best, DOWN)?;
        arrangement.row_mut(level).insert(opening, vertex as u32);
        arrangement.set_level(vertex, level);
        arrangement.has_vertex[vertex] = true;
        self.spokes.iter().flatten().for_each(|spoke| arrangement.is_drawn[spoke.strand as usize] = true);
        arrangement.budget.spend(100 + 20 * (self.spokes[UP].len() + self.spokes[DOWN].len()))
    }

    /// The cheapest level and opening.
    fn choose(
        &self,
        arrangement: &Arrangement,
        vertex: usize,
        levels: RangeInclusive<usize>,
        ties: Ties,
        random: &mut Random,
    ) -> (usize, usize) {
        let (net, rows) = (arrangement.net, &arrangement.order.rows);
        let pull = net.strands[UP][vertex].len() as i64 - net.strands[DOWN][vertex].len() as i64;
        let own_level = arrangement.order.levels[vertex];
        // Places count from the middle of their row, in halves.
        let places =
            self.spokes.iter().flatten().map(|spoke| 2 * spoke.place as i64 + 1 - rows[spoke.level].len() as i64);
        let tidy = (ties == Ties::Tidy).then(|| {
            let widest = levels
                .clone()
                .map(|level| net.width(&rows[level]) + if level == own_level { net.widths[vertex] } else { 0 })
                .max();
            (places.clone().sum::<i64>() / places.count().max(1) as i64, widest.unwrap_or(0))
        });
        let (mut best, mut least, mut equals) = ((own_level, 0), (i64::MAX, false, 0, 0), 0);
        for (level, costs) in levels.zip(&self.costs) {
            let widens = tidy.is_some_and(|(_, widest)| net.width(&rows[level]) + net.widths[vertex] > widest);
            for (opening, &crossings) in costs.iter().enumerate() {
                let cost = i64::from(crossings) * CROSSING_COST + pull * level as i64;
                if cost > least.0 {
                    continue;
                }
                let rank = tidy.map_or((cost, false, 0, 0), |(aim, _)| {
                    (cost, widens, level, aim.abs_diff(2 * opening as i64 - rows[level].len() as i64))
                });
                if rank <= least {
                    (least, equals) = (rank, if rank < least { 1 } else { equals + 1 });
                    best = if equals == 1 || random.one_in(equals) { (level, opening) } else { best };
                }
            }
        }
        best
    }

    /// Finds the spokes, and the first and last level on offer.
    fn survey(&mut self, arrangement: &Arrangement, vertex: usize) -> [usize; 2] {
        let (net, order) = (arrangement.net, &arrangement.order);
        let (level, allowed) = (order.levels[vertex], net.allowed[vertex]);
        let mut range = [allowed[0].max(level.saturating_sub(FURTHEST)), allowed[1].min(level + FURTHEST)];
        for (way, spokes) in self.spokes.iter_mut().enumerate() {
            spokes.clear();
            for &strand in &net.strands[way][vertex] {
                let end = net.ends[strand as usize][way];
                let level = order.levels[end];
                range[way] = if way == UP { range[UP].max(level + 1) } else { range[DOWN].min(level - 1) };
                if arrangement.has_vertex[end] {
                    let place = arrangement.place_of(end);
                    spokes.push(Spoke { strand, level, place, opening: 0 });
                }
            }
            spokes.sort_unstable_by_key(|spoke| (spoke.level.abs_diff(level), spoke.strand));
        }
        range
    }

    /// Adds the crossings of the spokes that lie in direction `side`, by spreading distances from their far ends.
    fn add_costs(&mut self, arrangement: &mut Arrangement, side: usize, range: [usize; 2]) -> Result<(), Stop> {
        let (way, [openings, faces]) = (1 - side, &mut self.lanes);
        for spokes in self.spokes[side].chunks(LANES) {
            let mut level = spokes[spokes.len() - 1].level;
            openings.clear();
            while level != range[way] {
                let wiring = arrangement.refresh(gap_from(level, way))?;
                wiring.enter(way, openings.iter().copied(), faces);
                for (lane, spoke) in spokes.iter().enumerate().filter(|(_, spoke)| spoke.level == level) {
                    faces[wiring.faces_of(side, spoke.place)].iter_mut().for_each(|face| face.0[lane] = 0);
                }
                wiring.spread(way, faces);
                openings.clear();
                openings.extend(wiring.faces[way].iter().map(|&face| faces[face as usize]));
                level = beyond(level, way, 1);
                if (range[UP]..=range[DOWN]).contains(&level) {
                    // The unused lanes are as far from every opening, so they do no harm.
                    let sum = |lanes: &Lanes| {
                        lanes.0.iter().map(|&distance| i32::from(distance)).sum::<i32>()
                            - (LANES - spokes.len()) as i32 * i32::from(i16::MAX)
                    };
                    self.costs[level - range[UP]]
                        .iter_mut()
                        .zip(&*openings)
                        .for_each(|(cost, lanes)| *cost = cost.saturating_add(sum(lanes)));
                }
            }
        }
        Ok(())
    }

    /// Threads the spokes that go `way` through the rows. They follow one tree of best ways from the vertex, so they
    /// do not cross each other.
    fn trace(
        &mut self,
        arrangement: &mut Arrangement,
        (start, opening): (usize, usize),
        way: usize,
    ) -> Result<(), Stop> {
        let spokes = &mut self.spokes[way];
        let steps = spokes.last().map_or(0, |spoke| spoke.level.abs_diff(start));
        if steps <= 1 {
            return Ok(());
        }
        self.trails.resize(self.trails.len().max(steps + 1), Vec::new());
        let width = arrangement.order.rows[start].len();
        self.trails[0].clear();
        self.trails[0].extend((0..=width).map(|other| if other == opening { Trail(0) } else { Trail::FAR }));
        let mut unreached = spokes.iter_mut().peekable();
        for step in 1..=steps {
            let wiring = arrangement.refresh(gap_from(beyond(start, way, step - 1), way))?;
            // Openings are compared by their distance from the middle of their row.
            let row = self.trails[step - 1].len() - 1;
            let straying = |other: usize| (2 * other + width).abs_diff(2 * opening + row) / 2;
            let entering =
                self.trails[step - 1].iter().enumerate().map(|(other, trail)| trail.through(other, straying(other)));
            wiring.enter(way, entering, &mut self.faces);
            wiring.spread(way, &mut self.faces);
            self.trails[step].clear();
            self.trails[step].extend(wiring.faces[way].iter().map(|&face| self.faces[face as usize]));
            while let Some(spoke) = unreached.next_if(|spoke| spoke.level.abs_diff(start) == step) {
                spoke.opening = self.faces[wiring.faces_of(way, spoke.place)]
                    .iter()
                    .copied()
                    .fold(Trail::FAR, Trail::nearer)
                    .opening();
            }
        }

        self.passing.clear();
        let mut unstarted = spokes.iter().rev().peekable();
        for step in (2..=steps).rev() {
            // Each with where it is in this row, where it goes in the next, and its key.
            let mut leaving: Vec<_> = self
                .passing
                .iter()
                .map(|&(opening, key)| (2 * opening, self.trails[step][opening].opening(), key))
                .collect();
            while let Some(spoke) = unstarted.next_if(|spoke| spoke.level.abs_diff(start) == step) {
                leaving.push((2 * spoke.place + 1, spoke.opening, arrangement.net.key_of_strand(spoke.strand)));
            }
            leaving.sort_by_key(|&(here, next, _)| (next, here));
            self.passing.clear();
            self.passing.extend(leaving.into_iter().map(|(_, next, key)| (next, key)));
            let row = arrangement.row_mut(beyond(start, way, step - 1));
            let mut end = row.len();
            row.resize(end + self.passing.len(), 0);
            for (before, &(opening, key)) in self.passing.iter().enumerate().rev() {
                row.copy_within(opening..end, opening + before + 1);
                (row[opening + before], end) = (key, opening);
            }
        }
        Ok(())
    }
}
