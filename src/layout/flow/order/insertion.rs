//! Puts a lifted vertex back where its edges cross the fewest others: on any level that it may take, with every edge
//! on its best path through the levels between. This is star insertion, as in planarization (Chimani, Gutwenger,
//! Mutzel and Wolf, 2009), kept within levels.
//!
//! An *insertion position* lies before each item of a row, and after the last.

use std::ops::RangeInclusive;

use super::arrangement::{Arrangement, CROSSING_COST};
use super::two_layer::Distance;
use crate::geometry::axes::{LeftRight, UpDown, UpOrDown};
use crate::support::budget::Stop;
use crate::support::random::Random;
use crate::support::sort::SharedSort;

/// How many levels a vertex may move at once. More finds better places, and makes each move slower.
const FURTHEST: usize = 4;
/// The distances that fit a vector register.
const BATCH: usize = 8;

/// The distances from several neighbours at once, in one vector register.
#[derive(Clone, Copy)]
struct Distances([i16; BATCH]);

impl Distances {
    /// Of the first `used`. The others are all `FAR`, and adding them too is quicker than leaving them out.
    #[inline]
    fn sum(&self, used: usize) -> i32 {
        let all: i32 = self.0.iter().map(|&distance| i32::from(distance)).sum();
        all - (BATCH - used) as i32 * i32::from(i16::MAX)
    }
}

impl Distance for Distances {
    const FAR: Self = Self([i16::MAX; BATCH]);

    #[inline]
    fn nearer(self, other: Self) -> Self {
        Self(std::array::from_fn(|slot| self.0[slot].min(other.0[slot])))
    }

    #[inline]
    fn crossed(self) -> Self {
        Self(self.0.map(|distance| distance.saturating_add(1)))
    }
}

/// Crossings, then how far the way strays from a straight one, then the position that it came through.
#[derive(Clone, Copy)]
struct PackedPath(u64);

const POSITION_BITS: u32 = 21;
const STRAYING_BITS: u32 = 22;
/// What one row adds to the straying at most, so that the sum stays within its bits.
const MOST_STRAYING: usize = 1023;

impl PackedPath {
    fn position(self) -> usize {
        (self.0 & ((1 << POSITION_BITS) - 1)) as usize
    }

    fn through(self, position: usize, straying: usize) -> Self {
        Self(((self.0 >> POSITION_BITS) + straying.min(MOST_STRAYING) as u64) << POSITION_BITS | position as u64)
    }
}

impl Distance for PackedPath {
    const FAR: Self = Self(1 << 63);

    #[inline]
    fn nearer(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    #[inline]
    fn crossed(self) -> Self {
        Self(self.0 + (1 << (POSITION_BITS + STRAYING_BITS)))
    }
}

/// A ray of the star: an arc from the vertex to one that is in the rows.
#[derive(Clone, Copy)]
struct Ray {
    arc: u32,
    level: usize,
    place: usize,
    /// The arcs that must be on either side of it at its end.
    beside: LeftRight<usize>,
    /// The position by which its best way leaves the row before its end.
    position: usize,
}

/// How to choose among equally good places.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Ties {
    Random,
    /// High up unless that widens the drawing, and near the neighbours.
    Tidy,
    /// On its present level, and near this position.
    Near(usize),
}

/// An insertion position on a level.
#[derive(Clone, Copy)]
struct Spot {
    level: usize,
    position: usize,
}

/// How bad a spot is. It is compared in the order of its fields, and all but the first only break ties.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Badness {
    cost: i64,
    widens: bool,
    vertical: usize,
    horizontal: u64,
}

/// What `Ties::Tidy` aims at.
#[derive(Clone, Copy)]
struct TidyAim {
    /// The mean place of the neighbours, counted from the middle of their rows, in halves.
    barycentre: i64,
    /// The width of the widest row on offer.
    widest: i64,
}

/// A ray on its way back from its end to the vertex.
#[derive(Clone, Copy)]
struct PassingRay {
    key: u32,
    /// In the row at hand.
    position: usize,
    /// Where it is in the row before that: twice an insertion position, or one more for the item after it.
    came_from: usize,
}

#[derive(Default)]
pub struct Inserter {
    /// For each way, the nearest first.
    rays: UpDown<Vec<Ray>>,
    /// For each level on offer, the crossings at each position.
    costs: Vec<Vec<i32>>,
    position_distances: Vec<Distances>,
    face_distances: Vec<Distances>,
    faces: Vec<PackedPath>,
    /// For each level from the vertex's, the best way to each position.
    paths: Vec<Vec<PackedPath>>,
    /// The rays that pass the row at hand, from the left.
    passing: Vec<PassingRay>,
}

impl Inserter {
    pub fn insert(
        &mut self,
        arrangement: &mut Arrangement,
        vertex: usize,
        ties: Ties,
        random: &mut Random,
    ) -> Result<(), Stop> {
        let range = self.survey(arrangement, vertex);
        let UpDown { up: top, down: bottom } = range;
        self.costs.resize(self.costs.len().max(bottom + 1 - top), Vec::new());
        for (level, costs) in (top..=bottom).zip(&mut self.costs) {
            costs.clear();
            costs.resize(arrangement.order.rows[level].len() + 1, 0);
        }
        self.add_costs(arrangement, UpOrDown::Up, range)?;
        self.add_costs(arrangement, UpOrDown::Down, range)?;

        let best = self.choose(arrangement, vertex, top..=bottom, ties, random);
        self.trace(arrangement, best, None, UpOrDown::Up)?;
        self.trace(arrangement, best, None, UpOrDown::Down)?;
        arrangement.row_mut(best.level).insert(best.position, vertex as u32);
        arrangement.set_level(vertex, best.level);
        arrangement.has_vertex[vertex] = true;
        for ray in self.all_rays() {
            arrangement.is_drawn[ray.arc as usize] = true;
        }
        arrangement.budget.spend(100 + 20 * (self.rays.up.len() + self.rays.down.len()))
    }

    /// Puts one arc on its best way between its ends, which stay where they are.
    pub fn reroute(&mut self, arrangement: &mut Arrangement, arc: u32) -> Result<(), Stop> {
        let graph = arrangement.graph;
        let levels = arrangement.levels_of(arc);
        if levels.down == levels.up + 1 {
            return Ok(());
        }
        arrangement.lift_arc(arc);
        let places = graph.ends[arc as usize].map(|end| arrangement.place_of(end));
        let beside = UpDown::from_fn(|end| graph.beside_port(arc, end, &arrangement.is_drawn));
        self.rays.down.clear();
        self.rays.down.push(Ray { arc, level: levels.down, place: places.down, beside: beside.down, position: 0 });
        self.trace(arrangement, Spot { level: levels.up, position: places.up }, Some(beside.up), UpOrDown::Down)?;
        arrangement.is_drawn[arc as usize] = true;
        arrangement.budget.spend(100)
    }

    fn all_rays(&self) -> impl Iterator<Item = &Ray> + Clone {
        self.rays.up.iter().chain(&self.rays.down)
    }

    /// The cheapest level and position.
    fn choose(
        &self,
        arrangement: &Arrangement,
        vertex: usize,
        levels: RangeInclusive<usize>,
        ties: Ties,
        random: &mut Random,
    ) -> Spot {
        let graph = arrangement.graph;
        // How much longer its arcs get for each level that it goes down.
        let pull = graph.arcs.up[vertex].len() as i64 - graph.arcs.down[vertex].len() as i64;
        let present_level = arrangement.order.levels[vertex];
        let tidy = (ties == Ties::Tidy).then(|| self.tidy_aim(arrangement, vertex, levels.clone()));
        let mut best = Spot { level: present_level, position: 0 };
        let mut least = Badness { cost: i64::MAX, ..Badness::default() };
        let mut equals = 0;
        for (level, costs) in levels.zip(&self.costs) {
            let row = &arrangement.order.rows[level];
            let widens = tidy.is_some_and(|aim| graph.width(row) + graph.widths[vertex] > aim.widest);
            let allowed = graph.constraints.positions(vertex, row);
            for (position, &crossings) in allowed.clone().zip(&costs[allowed]) {
                let cost = i64::from(crossings) * CROSSING_COST + pull * level as i64;
                if cost > least.cost {
                    continue;
                }
                let mut badness = Badness { cost, widens, vertical: 0, horizontal: 0 };
                if let Some(aim) = tidy {
                    badness.vertical = level;
                    badness.horizontal = aim.barycentre.abs_diff(2 * position as i64 - row.len() as i64);
                } else if let Ties::Near(wanted) = ties {
                    badness.vertical = level.abs_diff(present_level);
                    badness.horizontal = wanted.abs_diff(position) as u64;
                }
                if badness <= least {
                    equals = if badness < least { 1 } else { equals + 1 };
                    least = badness;
                    // Each of the equally good spots so far has the same chance.
                    if equals == 1 || random.one_in(equals) {
                        best = Spot { level, position };
                    }
                }
            }
        }
        best
    }

    fn tidy_aim(&self, arrangement: &Arrangement, vertex: usize, levels: RangeInclusive<usize>) -> TidyAim {
        let Arrangement { graph, order, .. } = arrangement;
        let mut widest = 0;
        for level in levels {
            let lifted = if level == order.levels[vertex] { graph.widths[vertex] } else { 0 };
            widest = widest.max(graph.width(&order.rows[level]) + lifted);
        }
        let sum: i64 = self.all_rays().map(|ray| 2 * ray.place as i64 + 1 - order.rows[ray.level].len() as i64).sum();
        TidyAim { barycentre: sum / self.all_rays().count().max(1) as i64, widest }
    }

    /// Finds the rays, and the first and last level on offer.
    fn survey(&mut self, arrangement: &Arrangement, vertex: usize) -> UpDown<usize> {
        let Arrangement { graph, order, .. } = arrangement;
        let level = order.levels[vertex];
        let allowed = graph.constraints.levels[vertex];
        let mut range = UpDown::new(allowed.up.max(level.saturating_sub(FURTHEST)), allowed.down.min(level + FURTHEST));
        for way in UpOrDown::BOTH {
            let rays = &mut self.rays[way];
            rays.clear();
            for &arc in &graph.arcs[way][vertex] {
                let end = graph.ends[arc as usize][way];
                let level = order.levels[end];
                range[way] = if way == UpOrDown::Up { range.up.max(level + 1) } else { range.down.min(level - 1) };
                if arrangement.has_vertex[end] {
                    let place = arrangement.place_of(end);
                    rays.push(Ray {
                        arc,
                        level,
                        place,
                        beside: graph.beside_port(arc, way, &arrangement.is_drawn),
                        position: 0,
                    });
                }
            }
            rays.sort_unstable_by_key(|ray| (ray.level.abs_diff(level), ray.arc));
        }
        range
    }

    /// Adds the crossings of the rays that lie in direction `side`, by spreading distances from their far ends.
    fn add_costs(&mut self, arrangement: &mut Arrangement, side: UpOrDown, range: UpDown<usize>) -> Result<(), Stop> {
        let way = side.opposite();
        let positions = &mut self.position_distances;
        let faces = &mut self.face_distances;
        for rays in self.rays[side].chunks(BATCH) {
            let mut level = rays[rays.len() - 1].level;
            positions.clear();
            while level != range[way] {
                let two_layer = arrangement.refresh(way.gap_from(level))?;
                two_layer.enter(way, positions.iter().copied(), faces);
                for (slot, ray) in rays.iter().enumerate().filter(|(_, ray)| ray.level == level) {
                    for face in &mut faces[two_layer.faces_of(side, ray.place, ray.beside)] {
                        face.0[slot] = 0;
                    }
                }
                two_layer.spread(way, faces);
                positions.clear();
                positions.extend(two_layer.faces[way].iter().map(|&face| faces[face as usize]));
                level = way.beyond(level, 1);
                if (range.up..=range.down).contains(&level) {
                    for (cost, distances) in self.costs[level - range.up].iter_mut().zip(&*positions) {
                        *cost = cost.saturating_add(distances.sum(rays.len()));
                    }
                }
            }
        }
        Ok(())
    }

    /// Threads the rays that go `way` through the rows. They follow one tree of best ways from the vertex, so they
    /// do not cross each other. If the vertex is in its row, `beside` counts the arcs on either side of their port.
    fn trace(
        &mut self,
        arrangement: &mut Arrangement,
        from: Spot,
        beside: Option<LeftRight<usize>>,
        way: UpOrDown,
    ) -> Result<(), Stop> {
        let steps = self.rays[way].last().map_or(0, |ray| ray.level.abs_diff(from.level));
        if steps > 1 {
            self.find_paths(arrangement, from, beside, way, steps)?;
            self.insert_dummies(arrangement, from.level, way, steps);
        }
        Ok(())
    }

    /// Fills `paths` for so many `steps` from a spot, and notes in each ray where it leaves them.
    fn find_paths(
        &mut self,
        arrangement: &mut Arrangement,
        Spot { level: start, position }: Spot,
        beside: Option<LeftRight<usize>>,
        way: UpOrDown,
        steps: usize,
    ) -> Result<(), Stop> {
        self.paths.resize(self.paths.len().max(steps + 1), Vec::new());
        let width = arrangement.order.rows[start].len();
        self.paths[0].clear();
        self.paths[0].extend((0..=width).map(|other| if other == position { PackedPath(0) } else { PackedPath::FAR }));
        let mut unreached = self.rays[way].iter_mut().peekable();
        for step in 1..=steps {
            let two_layer = arrangement.refresh(way.gap_from(way.beyond(start, step - 1)))?;
            // Positions are compared by their distance from the middle of their row.
            let row = self.paths[step - 1].len() - 1;
            let straying = |other: usize| (2 * other + width).abs_diff(2 * position + row) / 2;
            let entering =
                self.paths[step - 1].iter().enumerate().map(|(other, path)| path.through(other, straying(other)));
            two_layer.enter(way, entering, &mut self.faces);
            if let Some(beside) = beside
                && step == 1
            {
                self.faces.fill(PackedPath::FAR);
                self.faces[two_layer.faces_of(way.opposite(), position, beside)].fill(PackedPath(0));
            }
            two_layer.spread(way, &mut self.faces);
            self.paths[step].clear();
            self.paths[step].extend(two_layer.faces[way].iter().map(|&face| self.faces[face as usize]));
            while let Some(ray) = unreached.next_if(|ray| ray.level.abs_diff(start) == step) {
                let at_end = &self.faces[two_layer.faces_of(way, ray.place, ray.beside)];
                ray.position = PackedPath::nearest(at_end).position();
            }
        }
        Ok(())
    }

    /// Follows `paths` back from the rays' ends to the level `start`, and puts the rays into each row on the way.
    fn insert_dummies(&mut self, arrangement: &mut Arrangement, start: usize, way: UpOrDown, steps: usize) {
        self.passing.clear();
        let mut unstarted = self.rays[way].iter().rev().peekable();
        for step in (2..=steps).rev() {
            for ray in &mut self.passing {
                ray.came_from = 2 * ray.position;
                ray.position = self.paths[step][ray.position].position();
            }
            while let Some(ray) = unstarted.next_if(|ray| ray.level.abs_diff(start) == step) {
                let key = arrangement.graph.key_of_arc(ray.arc);
                self.passing.push(PassingRay { key, position: ray.position, came_from: 2 * ray.place + 1 });
            }
            self.passing.shared_sort_by_key(|ray| (ray.position, ray.came_from));

            // Going from the right, each item of the row moves only once.
            let row = arrangement.row_mut(way.beyond(start, step - 1));
            let mut end = row.len();
            row.resize(end + self.passing.len(), 0);
            for (before, ray) in self.passing.iter().enumerate().rev() {
                row.copy_within(ray.position..end, ray.position + before + 1);
                row[ray.position + before] = ray.key;
                end = ray.position;
            }
        }
    }
}
