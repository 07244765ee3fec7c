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

/// How many levels a vertex may move at once. More finds better places, and makes each move slower.
const FURTHEST: usize = 4;
/// The distances that fit a vector register.
const BATCH: usize = 8;

/// The distances from several neighbours at once, in one vector register.
#[derive(Clone, Copy)]
struct Distances([i16; BATCH]);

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

impl PackedPath {
    fn position(self) -> usize {
        (self.0 & ((1 << POSITION_BITS) - 1)) as usize
    }

    fn through(self, position: usize, straying: usize) -> Self {
        Self(((self.0 >> POSITION_BITS) + straying.min(1023) as u64) << POSITION_BITS | position as u64)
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
    /// On its own level, and near this position.
    Near(usize),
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
    /// The rays that pass the row at hand, from the left: twice their position, and their key.
    passing: Vec<(usize, u32)>,
}

impl Inserter {
    pub fn insert(
        &mut self,
        arrangement: &mut Arrangement,
        vertex: usize,
        ties: Ties,
        random: &mut Random,
    ) -> Result<(), Stop> {
        let range @ UpDown { up: top, down: bottom } = self.survey(arrangement, vertex);
        self.costs.resize(self.costs.len().max(bottom + 1 - top), Vec::new());
        for (level, costs) in (top..=bottom).zip(&mut self.costs) {
            costs.clear();
            costs.resize(arrangement.order.rows[level].len() + 1, 0);
        }
        self.add_costs(arrangement, UpOrDown::Up, range)?;
        self.add_costs(arrangement, UpOrDown::Down, range)?;

        let best @ (level, position) = self.choose(arrangement, vertex, top..=bottom, ties, random);
        self.trace(arrangement, best, None, UpOrDown::Up)?;
        self.trace(arrangement, best, None, UpOrDown::Down)?;
        arrangement.row_mut(level).insert(position, vertex as u32);
        arrangement.set_level(vertex, level);
        arrangement.has_vertex[vertex] = true;
        self.all_rays().for_each(|ray| arrangement.is_drawn[ray.arc as usize] = true);
        arrangement.budget.spend(100 + 20 * (self.rays.up.len() + self.rays.down.len()))
    }

    /// Puts one arc on its best way between its ends, which stay where they are.
    pub fn reroute(&mut self, arrangement: &mut Arrangement, arc: u32) -> Result<(), Stop> {
        let (graph, ends) = (arrangement.graph, arrangement.graph.ends[arc as usize]);
        let levels = ends.map(|end| arrangement.order.levels[end]);
        if levels.down == levels.up + 1 {
            return Ok(());
        }
        arrangement.lift_arc(arc);
        let (places, beside) = (
            ends.map(|end| arrangement.place_of(end)),
            UpDown::from_fn(|end| graph.beside_port(arc, end, &arrangement.is_drawn)),
        );
        self.rays.down.clear();
        self.rays.down.push(Ray { arc, level: levels.down, place: places.down, beside: beside.down, position: 0 });
        self.trace(arrangement, (levels.up, places.up), Some(beside.up), UpOrDown::Down)?;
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
    ) -> (usize, usize) {
        let (graph, rows) = (arrangement.graph, &arrangement.order.rows);
        let pull = graph.arcs.up[vertex].len() as i64 - graph.arcs.down[vertex].len() as i64;
        let own_level = arrangement.order.levels[vertex];
        // Places count from the middle of their row, in halves.
        let places = self.all_rays().map(|ray| 2 * ray.place as i64 + 1 - rows[ray.level].len() as i64);
        let tidy = (ties == Ties::Tidy).then(|| {
            let widest = levels
                .clone()
                .map(|level| graph.width(&rows[level]) + if level == own_level { graph.widths[vertex] } else { 0 })
                .max();
            (places.clone().sum::<i64>() / places.count().max(1) as i64, widest.unwrap_or(0))
        });
        let (mut best, mut least, mut equals) = ((own_level, 0), (i64::MAX, false, 0, 0), 0);
        for (level, costs) in levels.zip(&self.costs) {
            let widens = tidy.is_some_and(|(_, widest)| graph.width(&rows[level]) + graph.widths[vertex] > widest);
            let allowed = graph.constraints.positions(vertex, &rows[level]);
            for (position, &crossings) in allowed.clone().zip(&costs[allowed]) {
                let cost = i64::from(crossings) * CROSSING_COST + pull * level as i64;
                if cost > least.0 {
                    continue;
                }
                let near = if let Ties::Near(own) = ties {
                    (level.abs_diff(own_level), own.abs_diff(position))
                } else {
                    (0, 0)
                };
                let rank = tidy.map_or((cost, false, near.0, near.1 as u64), |(aim, _)| {
                    (cost, widens, level, aim.abs_diff(2 * position as i64 - rows[level].len() as i64))
                });
                if rank <= least {
                    (least, equals) = (rank, if rank < least { 1 } else { equals + 1 });
                    best = if equals == 1 || random.one_in(equals) { (level, position) } else { best };
                }
            }
        }
        best
    }

    /// Finds the rays, and the first and last level on offer.
    fn survey(&mut self, arrangement: &Arrangement, vertex: usize) -> UpDown<usize> {
        let (graph, order) = (arrangement.graph, &arrangement.order);
        let (level, allowed) = (order.levels[vertex], graph.constraints.levels[vertex]);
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
        let (way, positions, faces) = (side.opposite(), &mut self.position_distances, &mut self.face_distances);
        for rays in self.rays[side].chunks(BATCH) {
            let mut level = rays[rays.len() - 1].level;
            positions.clear();
            while level != range[way] {
                let two_layer = arrangement.refresh(way.gap_from(level))?;
                two_layer.enter(way, positions.iter().copied(), faces);
                for (slot, ray) in rays.iter().enumerate().filter(|(_, ray)| ray.level == level) {
                    faces[two_layer.faces_of(side, ray.place, ray.beside)].iter_mut().for_each(|face| face.0[slot] = 0);
                }
                two_layer.spread(way, faces);
                positions.clear();
                positions.extend(two_layer.faces[way].iter().map(|&face| faces[face as usize]));
                level = way.beyond(level, 1);
                if (range.up..=range.down).contains(&level) {
                    // The unused distances are as far from every position, so they do no harm.
                    let sum = |distances: &Distances| {
                        distances.0.iter().map(|&distance| i32::from(distance)).sum::<i32>()
                            - (BATCH - rays.len()) as i32 * i32::from(i16::MAX)
                    };
                    self.costs[level - range.up]
                        .iter_mut()
                        .zip(&*positions)
                        .for_each(|(cost, distances)| *cost = cost.saturating_add(sum(distances)));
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
        (start, position): (usize, usize),
        beside: Option<LeftRight<usize>>,
        way: UpOrDown,
    ) -> Result<(), Stop> {
        let rays = &mut self.rays[way];
        let steps = rays.last().map_or(0, |ray| ray.level.abs_diff(start));
        if steps <= 1 {
            return Ok(());
        }
        self.paths.resize(self.paths.len().max(steps + 1), Vec::new());
        let width = arrangement.order.rows[start].len();
        self.paths[0].clear();
        self.paths[0].extend((0..=width).map(|other| if other == position { PackedPath(0) } else { PackedPath::FAR }));
        let mut unreached = rays.iter_mut().peekable();
        for step in 1..=steps {
            let two_layer = arrangement.refresh(way.gap_from(way.beyond(start, step - 1)))?;
            // Openings are compared by their distance from the middle of their row.
            let row = self.paths[step - 1].len() - 1;
            let straying = |other: usize| (2 * other + width).abs_diff(2 * position + row) / 2;
            let entering =
                self.paths[step - 1].iter().enumerate().map(|(other, path)| path.through(other, straying(other)));
            two_layer.enter(way, entering, &mut self.faces);
            if let Some(beside) = beside.filter(|_| step == 1) {
                self.faces.fill(PackedPath::FAR);
                self.faces[two_layer.faces_of(way.opposite(), position, beside)].fill(PackedPath(0));
            }
            two_layer.spread(way, &mut self.faces);
            self.paths[step].clear();
            self.paths[step].extend(two_layer.faces[way].iter().map(|&face| self.faces[face as usize]));
            while let Some(ray) = unreached.next_if(|ray| ray.level.abs_diff(start) == step) {
                ray.position = self.faces[two_layer.faces_of(way, ray.place, ray.beside)]
                    .iter()
                    .copied()
                    .fold(PackedPath::FAR, PackedPath::nearer)
                    .position();
            }
        }

        self.passing.clear();
        let mut unstarted = rays.iter().rev().peekable();
        for step in (2..=steps).rev() {
            // Each with where it is in this row, where it goes in the next, and its key.
            let mut leaving: Vec<_> = self
                .passing
                .iter()
                .map(|&(position, key)| (2 * position, self.paths[step][position].position(), key))
                .collect();
            while let Some(ray) = unstarted.next_if(|ray| ray.level.abs_diff(start) == step) {
                leaving.push((2 * ray.place + 1, ray.position, arrangement.graph.key_of_arc(ray.arc)));
            }
            leaving.sort_by_key(|&(here, next, _)| (next, here));
            self.passing.clear();
            self.passing.extend(leaving.into_iter().map(|(_, next, key)| (next, key)));
            let row = arrangement.row_mut(way.beyond(start, step - 1));
            let mut end = row.len();
            row.resize(end + self.passing.len(), 0);
            for (before, &(position, key)) in self.passing.iter().enumerate().rev() {
                row.copy_within(position..end, position + before + 1);
                (row[position + before], end) = (key, position);
            }
        }
        Ok(())
    }
}
