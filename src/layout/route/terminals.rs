//! The ways in which an end can meet its node, and what each costs given the ends that are there already.

use std::ops::RangeInclusive;

use foldhash::HashMap;

use super::ends::Place;
use super::mesh::{Mesh, opposite};
use super::roles::{EndId, SOURCE, TARGET};
use super::scene::{INSET, LOOKED_AT, Scene, level_of};
use crate::geometry::spatial::point_at;
use crate::geometry::{Rect, Side};
use crate::layout::pin_pitch::PIN_PITCH;

// What an end costs, in units of length.
/// For each unit from the middle of a straight side, and of a round one.
const OFF_CENTRE: f32 = 0.7;
const OFF_CENTRE_IF_ROUND: f32 = 2.0;
/// For each end that its side has already, up to `MOST_SHARERS`. Beyond that, one more makes no difference.
const SHARED_SIDE: f32 = 12.0;
const MOST_SHARERS: u32 = 3;
/// For the first end on its side that points the other way.
const TWO_WAY_SIDE: f32 = 25.0;
/// For each time that it has clashed with another end on this side, and again if that was at this vertex.
const CLASHED: f32 = 1500.0;

/// A way to meet a node: a vertex on its ring, and the arm that leads from there to the node.
#[derive(Clone, Copy)]
pub struct Terminal {
    pub vertex: u32,
    pub arm: usize,
    pub side: Side,
    pub cost: f32,
    /// The end cannot slide along its side.
    pub is_fixed: bool,
    /// Its side has other ends.
    pub is_shared: bool,
    /// Its side has no room for another end.
    pub is_full: bool,
}

/// How many ends on one side have each role.
type SideLoad = [u32; 2];

/// Where an end was when nudging could not part it from another.
struct ClashSpot {
    side: Side,
    vertex: u32,
}

/// What the routes so far have done to the sides of the bodies.
pub struct SideUse<'a> {
    scene: &'a Scene,
    /// For each body and side.
    loads: Vec<[SideLoad; 4]>,
    clashes: HashMap<EndId, Vec<ClashSpot>>,
}

impl<'a> SideUse<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        Self { scene, loads: vec![[[0; 2]; 4]; scene.bodies.len()], clashes: HashMap::default() }
    }

    pub fn add(&mut self, edge: usize, sides: [Side; 2]) {
        for (role, end) in self.scene.ends[edge].iter().enumerate() {
            self.loads[end.body][sides[role].number()][role] += 1;
        }
    }

    pub fn remove(&mut self, edge: usize, sides: [Side; 2]) {
        for (role, end) in self.scene.ends[edge].iter().enumerate() {
            self.loads[end.body][sides[role].number()][role] -= 1;
        }
    }

    /// Makes an end avoid this side and this vertex from now on.
    pub fn note_clash(&mut self, end: EndId, side: Side, vertex: u32) {
        self.clashes.entry(end).or_default().push(ClashSpot { side, vertex });
    }

    pub fn clash_count(&self, end: EndId) -> usize {
        self.clashes.get(&end).map_or(0, Vec::len)
    }

    /// Whether most ends on a side of its node point the other way.
    pub fn is_outnumbered(&self, end: EndId, side: Side) -> bool {
        let load = self.loads[self.scene.end(end).body][side.number()];
        load[end.role] < load[1 - end.role]
    }

    /// Whether a body has sides enough for all its ends, and yet has two on one side.
    pub fn shares_needlessly(&self, body: usize) -> bool {
        let counts = self.loads[body].map(|load| load[SOURCE] + load[TARGET]);
        counts.iter().sum::<u32>() <= 4 && counts.iter().any(|&count| count > 1)
    }

    pub fn terminals(&self, mesh: &Mesh, id: EndId) -> Vec<Terminal> {
        let end = self.scene.end(id);
        let body = &self.scene.bodies[end.body];
        let ring = if end.is_inside { body.rect.padded(-INSET, -INSET) } else { body.ring };
        let off_centre = if body.outline.fills_its_box() { OFF_CENTRE } else { OFF_CENTRE_IF_ROUND };
        let clashes = self.clashes.get(&id).map_or(&[][..], Vec::as_slice);
        let mut terminals = Vec::new();
        for (side, place) in end.sides() {
            let [from, to] = body.span(side, place);
            let load = self.loads[end.body][side.number()];
            let sharers = load[SOURCE] + load[TARGET];
            let mut side_cost = SHARED_SIDE * sharers.min(MOST_SHARERS) as f32;
            if load[1 - id.role] > 0 {
                side_cost += TWO_WAY_SIDE;
            }
            let covered = self.covered_stretches(end.body, side, place);
            for vertex in mesh.on_line(side.axis(), level_of(&ring, side), [from, to]) {
                let along = mesh.point(vertex)[side.axis()];
                if covered.iter().any(|stretch| stretch.contains(&along)) {
                    continue;
                }
                let offset = (along - from.midpoint(to)).abs() as f32;
                let repeats: u8 =
                    clashes.iter().map(|spot| u8::from(spot.side == side) + u8::from(spot.vertex == vertex)).sum();
                terminals.push(Terminal {
                    vertex,
                    arm: if end.is_inside { side.number() } else { opposite(side.number()) },
                    side,
                    cost: side_cost + offset * off_centre + CLASHED * f32::from(repeats),
                    is_fixed: place != Place::Anywhere,
                    is_shared: sharers > 0,
                    is_full: f64::from(sharers) * PIN_PITCH > to - from && !matches!(place, Place::At(_)),
                });
            }
        }
        terminals
    }

    /// Where along a side other nodes lie between a body's box and its outline. The mesh does not reach there.
    fn covered_stretches(&self, index: usize, side: Side, place: Place) -> Vec<RangeInclusive<f64>> {
        let body = &self.scene.bodies[index];
        let mut stretches = Vec::new();
        if !body.is_overlapped {
            return stretches;
        }
        let axis = side.axis();
        let [from, to] = body.rect.corners().map(|corner| corner[axis]);
        let within =
            [point_at(axis, from, level_of(&body.rect, side)), point_at(axis, to, body.deepest_level(side, place))];
        for obstacle in self.scene.near(within).take(LOOKED_AT) {
            if obstacle.body != index && obstacle.border.is_none() && obstacle.rect.overlaps(&Rect::around(within)) {
                let [low, high] = obstacle.rect.corners();
                stretches.push(low[axis]..=high[axis]);
            }
        }
        stretches
    }
}
