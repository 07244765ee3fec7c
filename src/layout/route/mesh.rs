//! The orthogonal visibility graph: a vertex wherever two lines meet.
//!
//! A vertex has four *arms*, numbered like `Side::ALL`. An arm leads to the next vertex, or ends at a ring.

use super::lines::{self, Line};
use super::scene::Scene;
use crate::geometry::Point;
use crate::geometry::spatial::BoxIndex;
use crate::support::check;
use crate::support::error::Error;
use crate::support::limits;
use crate::support::lists::NONE;
use crate::support::memory::{self, Use};

pub const NO_VERTEX: u32 = u32::MAX;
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
    [[3, 1], [0, 2]][axis][usize::from(is_forwards)]
}

#[derive(Clone, Copy)]
pub struct Vertex {
    pub point: Point,
    pub next: [u32; 4],
}

pub struct Mesh {
    pub vertices: Vec<Vertex>,
    lines: [Vec<Line>; 2],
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
        let groups = scene.bodies.iter().enumerate().filter(|(_, body)| body.is_closed);
        if groups.clone().next().is_some() {
            let (index, mut work) = (BoxIndex::new(groups.map(|(number, body)| (body.rect, number))), 0);
            for vertex in &mesh.vertices {
                let around = index.meeting([vertex.point; 2]).inspect(|_| work += 1);
                mesh.regions.push(around.copied().max_by_key(|&group| scene.bodies[group].depth).unwrap_or(NONE));
                check::count(work, limits::ROUTING_STEPS, "steps among its nested groups", "/groups")?;
            }
        }
        Ok(mesh)
    }

    /// Sweeps from the left. The horizontal lines are sorted by y, so those that are open are in order too.
    fn intersect(&mut self) -> Result<(), Error> {
        let [horizontals, verticals] = &self.lines;
        let by_end = |end: usize| {
            let mut order: Vec<usize> = (0..horizontals.len()).collect();
            order.sort_by(|&a, &b| horizontals[a].span[end].total_cmp(&horizontals[b].span[end]));
            order.into_iter().peekable()
        };
        let (mut opening, mut closing, mut open) = (by_end(0), by_end(1), std::collections::BTreeSet::new());
        let mut lasts = vec![NO_VERTEX; horizontals.len()];
        for (first, vertical) in verticals.iter().enumerate() {
            open.extend(std::iter::from_fn(|| opening.next_if(|&line| horizontals[line].span[0] <= vertical.at)));
            while let Some(line) = closing.next_if(|&line| horizontals[line].span[1] < vertical.at) {
                open.remove(&line);
            }
            let from = horizontals.partition_point(|line| line.at < vertical.span[0]);
            let mut above = NO_VERTEX;
            for &line in open.range(from..).take_while(|&&line| horizontals[line].at <= vertical.span[1]) {
                let (number, left) = (self.vertices.len() as u32, lasts[line]);
                self.vertices.push(Vertex {
                    point: [vertical.at, horizontals[line].at],
                    next: [above, NO_VERTEX, NO_VERTEX, left],
                });
                let [on_horizontal, on_vertical] = &mut self.firsts;
                for (before, arm, start) in [(above, 2, &mut on_vertical[first]), (left, 1, &mut on_horizontal[line])] {
                    match self.vertices.get_mut(before as usize) {
                        Some(before) => before.next[arm] = number,
                        None => *start = number,
                    }
                }
                (above, lasts[line]) = (number, number);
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
