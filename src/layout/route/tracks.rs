//! The routes that have been laid, and their order on each arm of the mesh.
//!
//! An arm lists its segments from the top or the left. A *slot* is a place in that list: before each, and after the
//! last. At a vertex, two routes cross exactly if their slots alternate on the way round it.

use super::mesh::{Mesh, NO_VERTEX, RIGHT, UP, axis_of, opposite};
use super::roles::SOURCE;
use crate::geometry::Side;

/// Whether the order of an arm's list is that of a clockwise walk round its vertex.
pub fn is_listed_clockwise(arm: usize) -> bool {
    arm == UP || arm == RIGHT
}

/// A straight piece of a route.
#[derive(Debug, Clone, Copy)]
pub struct LaidSegment {
    pub edge: u32,
    pub axis: usize,
    /// Its y if it is horizontal, and its x if not.
    pub at: f64,
    /// Nudging cannot move it: it meets a port, or was kept from an earlier drawing.
    pub is_rigid: bool,
    /// Whether it meets its edge's source, and its target.
    pub is_end: [bool; 2],
}

/// A route's use of an arm.
#[derive(Debug, Clone, Copy)]
pub struct Step {
    pub vertex: u32,
    pub arm: usize,
    pub slot: usize,
}

/// A route through the mesh. Its first step is on the arm towards its source, and each other on the arm by which it
/// leaves a vertex.
#[derive(Debug, Clone)]
pub struct MeshPath {
    pub steps: Vec<Step>,
    /// Of its source and its target.
    pub sides: [Side; 2],
    /// Without its crossings.
    pub cost: u32,
}

impl MeshPath {
    /// The vertex on the ring of its source, or of its target.
    pub fn end_vertex(&self, role: usize) -> u32 {
        self.steps[if role == SOURCE { 0 } else { self.steps.len() - 1 }].vertex
    }

    pub fn takes_same_slots(&self, other: &Self) -> bool {
        let slot = |step: &Step| (step.vertex, step.slot);
        self.steps.iter().map(slot).eq(other.steps.iter().map(slot))
    }
}

pub struct Laid {
    pub path: MeshPath,
    pub segments: std::ops::Range<usize>,
    pub is_kept: bool,
}

pub struct Tracks {
    /// For each vertex and arm. List 0 is always empty.
    list_of: Vec<[u32; 4]>,
    pub lists: Vec<Vec<u32>>,
    pub segments: Vec<LaidSegment>,
    /// For each edge.
    pub routes: Vec<Option<Laid>>,
}

impl Tracks {
    pub fn new(mesh: &Mesh, edges: usize) -> Self {
        let routes = std::iter::repeat_with(|| None).take(edges).collect();
        Self { list_of: vec![[0; 4]; mesh.vertices.len()], lists: vec![Vec::new()], segments: Vec::new(), routes }
    }

    #[inline]
    pub fn is_unused(&self, vertex: u32) -> bool {
        self.list_of[vertex as usize] == [0; 4]
    }

    #[inline]
    pub fn on(&self, vertex: u32, arm: usize) -> &[u32] {
        &self.lists[self.list_of[vertex as usize][arm] as usize]
    }

    fn on_mut(&mut self, mesh: &Mesh, vertex: u32, arm: usize) -> &mut Vec<u32> {
        if self.list_of[vertex as usize][arm] == 0 {
            let number = self.lists.len() as u32;
            let next = mesh.vertices[vertex as usize].next[arm];
            self.lists.push(Vec::new());
            self.list_of[vertex as usize][arm] = number;
            if next != NO_VERTEX {
                self.list_of[next as usize][opposite(arm)] = number;
            }
        }
        &mut self.lists[self.list_of[vertex as usize][arm] as usize]
    }

    /// `is_fixed` tells which of its ends cannot slide.
    pub fn lay(&mut self, mesh: &Mesh, edge: usize, path: MeshPath, is_fixed: [bool; 2], is_kept: bool) {
        let first = self.segments.len();
        for &Step { vertex, arm, slot } in &path.steps {
            let axis = axis_of(arm);
            if self.segments[first..].last().is_none_or(|last| last.axis != axis) {
                let at = mesh.vertices[vertex as usize].point[1 - axis];
                self.segments.push(LaidSegment { edge: edge as u32, axis, at, is_rigid: is_kept, is_end: [false; 2] });
            }
            let segment = self.segments.len() as u32 - 1;
            let list = self.on_mut(mesh, vertex, arm);
            list.insert(slot.min(list.len()), segment);
        }
        for (role, segment) in [first, self.segments.len() - 1].into_iter().enumerate() {
            let segment = &mut self.segments[segment];
            segment.is_end[role] = true;
            segment.is_rigid |= is_fixed[role];
        }
        self.routes[edge] = Some(Laid { path, segments: first..self.segments.len(), is_kept });
    }

    /// The routes that have been laid, each with its edge.
    pub fn laid(&self) -> impl Iterator<Item = (usize, &Laid)> {
        self.routes.iter().enumerate().filter_map(|(edge, laid)| Some((edge, laid.as_ref()?)))
    }

    pub fn is_kept(&self, edge: usize) -> bool {
        self.routes[edge].as_ref().is_some_and(|laid| laid.is_kept)
    }

    /// Takes a route out. Its path then has the slots that would put it back.
    pub fn lift(&mut self, edge: usize) -> Option<MeshPath> {
        let Laid { mut path, segments, .. } = self.routes[edge].take()?;
        for step in path.steps.iter_mut().rev() {
            let list = &mut self.lists[self.list_of[step.vertex as usize][step.arm] as usize];
            step.slot = list.iter().position(|&segment| segments.contains(&(segment as usize))).unwrap_or(0);
            list.remove(step.slot);
        }
        Some(path)
    }

    /// The segments round a vertex, clockwise from the top, each with its arm.
    fn around(&self, vertex: u32) -> impl Iterator<Item = (usize, u32)> + Clone {
        (0..4).flat_map(move |arm| {
            let list = self.on(vertex, arm);
            (0..list.len())
                .map(move |place| (arm, list[if is_listed_clockwise(arm) { place } else { list.len() - 1 - place }]))
        })
    }

    /// How many others a laid route crosses.
    pub fn crossings_of(&self, edge: usize) -> u32 {
        let mut count = 0;
        // At one vertex: the edges met on the way round between the two arms of the route, and the others.
        let mut between = Vec::new();
        let mut outside = Vec::new();
        for step in self.routes[edge].iter().flat_map(|laid| &laid.path.steps[1..]) {
            let mut is_between = false;
            between.clear();
            outside.clear();
            for other in self.around(step.vertex).map(|(_, segment)| self.segments[segment as usize].edge) {
                if other as usize == edge {
                    is_between = !is_between;
                } else if is_between {
                    between.push(other);
                } else {
                    outside.push(other);
                }
            }
            outside.sort_unstable();
            count += between.iter().filter(|other| outside.binary_search(other).is_ok()).count() as u32;
        }
        count
    }
}
