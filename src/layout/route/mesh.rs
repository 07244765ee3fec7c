//! The orthogonal visibility graph: a vertex wherever two lines meet.
//!
//! A vertex has four *arms*, numbered like `Side::ALL`. An arm leads to the next vertex, or ends at a ring.
//!
//! Guarantees: an arm leads straight along its axis to a vertex that leads back, and never through a node. Among nodes
//! that keep apart, each can be reached from every other.

use std::collections::BTreeSet;

use super::lines::{self, MeshLine};
use super::scene::Scene;
use crate::geometry::Point;
use crate::geometry::spatial::BoxIndex;
use crate::support::check;
use crate::support::error::Error;
use crate::support::limits;
use crate::support::lists::NONE;
use crate::support::memory::{self, Use};
use crate::support::sort::SharedSort;

pub const NO_VERTEX: u32 = u32::MAX;

pub const UP: usize = 0;
pub const RIGHT: usize = 1;
pub const DOWN: usize = 2;
pub const LEFT: usize = 3;

/// A drawing of up to this many nodes is one tile. Beyond that, a tile has about `NODES_PER_TILE`: more make routes a
/// little simpler, and the graph larger.
const UNTILED_NODES: usize = 150;
const NODES_PER_TILE: usize = 6;

pub fn opposite(arm: usize) -> usize {
    arm ^ 2
}

/// The axis along which an arm runs.
pub fn axis_of(arm: usize) -> usize {
    1 - arm % 2
}

/// The arm along an axis towards larger coordinates, or smaller ones.
pub fn arm_along(axis: usize, is_forwards: bool) -> usize {
    [[LEFT, RIGHT], [UP, DOWN]][axis][usize::from(is_forwards)]
}

/// Whether an arm leads towards larger coordinates.
pub fn is_forwards(arm: usize) -> bool {
    arm == RIGHT || arm == DOWN
}

#[derive(Clone, Copy)]
pub struct Vertex {
    pub point: Point,
    pub next: [u32; 4],
}

pub struct Mesh {
    pub vertices: Vec<Vertex>,
    lines: [Vec<MeshLine>; 2],
    /// The first vertex of each line.
    firsts: [Vec<u32>; 2],
    /// If there are groups: the innermost that holds each vertex, or `NONE`.
    pub regions: Vec<usize>,
    /// For each vertex, a number that it shares with all that it can reach.
    pub components: Vec<u32>,
}

impl Mesh {
    pub fn new<'a>(scene: &Scene, kept: impl Iterator<Item = &'a [Point]>) -> Result<Self, Error> {
        let count = scene.bodies.len();
        let tiles = if count <= UNTILED_NODES { 1 } else { (count / NODES_PER_TILE).isqrt() };
        let lines = lines::cast(scene, kept, tiles)?;
        let firsts = lines.each_ref().map(|lines| vec![NO_VERTEX; lines.len()]);
        let mut mesh = Self { vertices: Vec::new(), lines, firsts, regions: Vec::new(), components: Vec::new() };
        mesh.intersect()?;
        mesh.find_components();
        mesh.find_regions(scene)?;
        Ok(mesh)
    }

    fn find_regions(&mut self, scene: &Scene) -> Result<(), Error> {
        if !scene.bodies.iter().any(|body| body.is_closed) {
            return Ok(());
        }
        let groups = scene.bodies.iter().enumerate().filter(|(_, body)| body.is_closed);
        let index = BoxIndex::new(groups.map(|(number, body)| (body.rect, number)));
        let mut work = 0;
        for vertex in &self.vertices {
            let mut innermost = NONE;
            for &group in index.meeting([vertex.point; 2]) {
                work += 1;
                if innermost == NONE || scene.bodies[group].depth >= scene.bodies[innermost].depth {
                    innermost = group;
                }
            }
            self.regions.push(innermost);
            check::count(work, limits::ROUTING_STEPS, "steps among its nested groups", "/groups")?;
        }
        Ok(())
    }

    /// Sweeps from the left. The horizontal lines are sorted by y, so those that are open are in order too.
    fn intersect(&mut self) -> Result<(), Error> {
        let [horizontals, verticals] = &self.lines;
        let [firsts_of_horizontals, firsts_of_verticals] = &mut self.firsts;
        let by_end = |end: usize| {
            let mut order: Vec<usize> = (0..horizontals.len()).collect();
            order.shared_sort_by(|&a, &b| horizontals[a].span[end].total_cmp(&horizontals[b].span[end]));
            order.into_iter().peekable()
        };
        let mut opening = by_end(0);
        let mut closing = by_end(1);
        let mut open = BTreeSet::new();
        // The latest vertex on each horizontal line.
        let mut lasts = vec![NO_VERTEX; horizontals.len()];
        for (vertical, first_of_vertical) in verticals.iter().zip(firsts_of_verticals) {
            while let Some(line) = opening.next_if(|&line| horizontals[line].span[0] <= vertical.at) {
                open.insert(line);
            }
            while let Some(line) = closing.next_if(|&line| horizontals[line].span[1] < vertical.at) {
                open.remove(&line);
            }
            let from = horizontals.partition_point(|line| line.at < vertical.span[0]);
            let mut above = NO_VERTEX;
            for &line in open.range(from..).take_while(|&&line| horizontals[line].at <= vertical.span[1]) {
                let number = self.vertices.len() as u32;
                let left = lasts[line];
                self.vertices.push(Vertex {
                    point: [vertical.at, horizontals[line].at],
                    next: [above, NO_VERTEX, NO_VERTEX, left],
                });
                match above {
                    NO_VERTEX => *first_of_vertical = number,
                    _ => self.vertices[above as usize].next[DOWN] = number,
                }
                match left {
                    NO_VERTEX => firsts_of_horizontals[line] = number,
                    _ => self.vertices[left as usize].next[RIGHT] = number,
                }
                above = number;
                lasts[line] = number;
            }
            check::count(self.vertices.len(), limits::JUNCTIONS, "points at which routes could turn", "/nodes")?;
            memory::claim(Use::Junctions, self.vertices.len())?;
        }
        Ok(())
    }

    fn find_components(&mut self) {
        self.components = vec![NO_VERTEX; self.vertices.len()];
        let mut stack = Vec::new();
        for start in 0..self.vertices.len() as u32 {
            stack.push(start);
            while let Some(vertex) = stack.pop() {
                if self.components.get(vertex as usize) == Some(&NO_VERTEX) {
                    self.components[vertex as usize] = start;
                    stack.extend(self.vertices[vertex as usize].next);
                }
            }
        }
    }

    pub fn point(&self, vertex: u32) -> Point {
        self.vertices[vertex as usize].point
    }

    /// The vertices on the lines along `axis` at this place, within `span` and in order.
    pub fn on_line(&self, axis: usize, at: f64, [from, to]: [f64; 2]) -> impl Iterator<Item = u32> {
        let lines = &self.lines[axis];
        let first = lines.partition_point(|line| line.at < at || line.at == at && line.span[1] < from);
        let meeting = (first..lines.len()).take_while(move |&line| lines[line].at == at && lines[line].span[0] <= to);
        let along = move |vertex: u32| self.vertices[vertex as usize].point[axis];
        let exists = |vertex: u32| Some(vertex).filter(|&vertex| vertex != NO_VERTEX);
        meeting.flat_map(move |line| {
            let next = move |&vertex: &u32| exists(self.vertices[vertex as usize].next[arm_along(axis, true)]);
            let all = std::iter::successors(exists(self.firsts[axis][line]), next);
            all.skip_while(move |&vertex| along(vertex) < from).take_while(move |&vertex| along(vertex) <= to)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::route::fixtures::{enters_a_node, for_random_scenes};

    #[test]
    fn arms_lead_straight_there_and_back_and_round_the_nodes() {
        for_random_scenes(|seed, scene| {
            let mesh = Mesh::new(scene, std::iter::empty()).unwrap();
            for (number, vertex) in mesh.vertices.iter().enumerate() {
                for arm in (0..4).filter(|&arm| vertex.next[arm] != NO_VERTEX) {
                    let next = mesh.vertices[vertex.next[arm] as usize];
                    let axis = axis_of(arm);
                    assert_eq!(next.next[opposite(arm)], number as u32, "seed {seed}");
                    assert_eq!(next.point[1 - axis], vertex.point[1 - axis], "seed {seed}");
                    assert_eq!(next.point[axis] > vertex.point[axis], is_forwards(arm), "seed {seed}");
                    assert!(!enters_a_node(&[vertex.point, next.point], scene), "seed {seed}");
                }
            }
        });
    }

    #[test]
    fn nodes_that_keep_apart_can_all_be_reached() {
        for_random_scenes(|seed, scene| {
            let mesh = Mesh::new(scene, std::iter::empty()).unwrap();
            let mut components = BTreeSet::new();
            for ring in scene.bodies.iter().map(|body| body.ring) {
                let on_top = mesh.on_line(0, ring.y, [ring.x, ring.right()]).next().unwrap();
                components.insert(mesh.components[on_top as usize]);
            }
            assert_eq!(components.len(), 1, "seed {seed}");
        });
    }
}
