//! The two-layer arrangement: the segments in one gap as a planar diagram, through which distances spread in time linear in its size.
//!
//! The segments divide the gap into faces. A new edge pays one crossing for each segment between the faces that it joins.
//! At the gap's top, face `i` lies left of segment `i`. Where two segments cross, the face between them ends and a new one
//! with the same number begins.

use std::ops::RangeInclusive;

use super::ordering_graph::OrderingGraph;
use crate::geometry::axes::{LeftRight, UpDown, UpOrDown};

/// The cost of reaching a face.
pub trait Distance: Copy {
    const FAR: Self;
    fn nearer(self, other: Self) -> Self;
    /// The cost after one more crossing.
    fn crossed(self) -> Self;

    fn nearest(distances: &[Self]) -> Self {
        distances.iter().copied().fold(Self::FAR, Self::nearer)
    }
}

/// A segment crosses all between these two places, going left.
#[derive(Clone, Copy)]
struct Move {
    to: u32,
    from: u32,
}

#[derive(Default)]
pub struct TwoLayerArrangement {
    /// For the upper and the lower row: the face beside each of its positions, which lie before each item and after the
    /// last. So an item's faces are those from its position to the next.
    pub faces: UpDown<Vec<u32>>,
    /// From the top.
    moves: Vec<Move>,
    /// The segments at the bottom: their place in the lower row, then their arc.
    segments: Vec<u64>,
    pub crossings: u64,
}

impl TwoLayerArrangement {
    /// `places` is scratch space for each arc; `is_drawn` tells which exist.
    pub fn build(
        &mut self,
        graph: &OrderingGraph,
        upper: &[u32],
        lower: &[u32],
        is_drawn: &[bool],
        places: &mut [u32],
    ) {
        let lower_faces = &mut self.faces.down;
        let mut count = 0;
        lower_faces.clear();
        lower_faces.push(0);
        // Extending checks the capacity once, which matters in this, the hottest loop.
        lower_faces.extend(lower.iter().zip(0..).map(|(&key, place)| {
            for &arc in &graph.arcs.up[key as usize] {
                places[arc as usize] = place;
                count += u32::from(is_drawn[arc as usize]);
            }
            count
        }));
        if graph.has_ports() {
            graph.locate(lower, UpOrDown::Up, places);
        }

        self.faces.up.clear();
        self.faces.up.push(0);
        self.segments.clear();
        self.moves.clear();
        self.crossings = 0;
        for &key in upper {
            let first = self.segments.len();
            if graph.has_ports() {
                for run in graph.runs(key, UpOrDown::Down) {
                    self.add_segments(run, is_drawn, places);
                }
            } else {
                self.add_segments(&graph.arcs.down[key as usize], is_drawn, places);
            }
            for segment in first..self.segments.len() {
                self.move_left(segment);
            }
            self.faces.up.push(self.segments.len() as u32);
        }
    }

    /// Adds arcs that leave the upper row at one place, so that they do not cross each other.
    #[inline]
    fn add_segments(&mut self, arcs: &[u32], is_drawn: &[bool], lower_places: &[u32]) {
        let first = self.segments.len();
        for &arc in arcs {
            if is_drawn[arc as usize] {
                self.segments.push(u64::from(lower_places[arc as usize]) << 32 | u64::from(arc));
            }
        }
        if self.segments.len() > first + 1 {
            self.segments[first..].sort_unstable();
        }
    }

    /// A step of an insertion sort by the place in the lower row. Each segment that is passed is a crossing.
    #[inline]
    fn move_left(&mut self, from: usize) {
        let segment = self.segments[from];
        let mut to = from;
        while to > 0 && self.segments[to - 1] >> 32 > segment >> 32 {
            self.segments[to] = self.segments[to - 1];
            to -= 1;
        }
        if to < from {
            self.segments[to] = segment;
            self.moves.push(Move { to: to as u32, from: from as u32 });
            self.crossings += (from - to) as u64;
        }
    }

    /// The faces of the item at `place` in the upper or lower row, but for those that its `other` ports cut off.
    pub fn faces_of(&self, row: UpOrDown, place: usize, other: LeftRight<usize>) -> RangeInclusive<usize> {
        self.faces[row][place] as usize + other.left..=self.faces[row][place + 1] as usize - other.right
    }

    /// What building it, or spreading through it, costs.
    pub fn work(&self) -> usize {
        10 + self.faces.up.len() + self.faces.down.len() + self.segments.len() + self.crossings as usize / 2
    }

    /// Fills `faces` with the distances at the side from which direction `way` enters, given those of its positions.
    #[inline]
    pub fn enter<D: Distance>(&self, way: UpOrDown, positions: impl Iterator<Item = D>, faces: &mut Vec<D>) {
        faces.clear();
        faces.resize(self.segments.len() + 1, D::FAR);
        for (&face, distance) in self.faces[way.opposite()].iter().zip(positions) {
            faces[face as usize] = faces[face as usize].nearer(distance);
        }
    }

    /// Turns the distances at one side of the gap into those at the other.
    #[inline]
    pub fn spread<D: Distance>(&self, way: UpOrDown, faces: &mut [D]) {
        let mut last = D::FAR;
        for face in faces.iter_mut() {
            last = face.nearer(last.crossed());
            *face = last;
        }
        last = D::FAR;
        for face in faces.iter_mut().rev() {
            last = face.nearer(last.crossed());
            *face = last;
        }
        // A face that begins at a crossing is reached from the one on its left or the one on its right.
        if way == UpOrDown::Down {
            for &Move { to, from } in &self.moves {
                let run = &mut faces[to as usize..=from as usize + 1];
                let mut right = run[run.len() - 1];
                for face in (1..run.len() - 1).rev() {
                    right = right.nearer(run[face - 1]).crossed();
                    run[face] = right;
                }
            }
        } else {
            for &Move { to, from } in self.moves.iter().rev() {
                let run = &mut faces[to as usize..=from as usize + 1];
                let mut left = run[0];
                for face in 1..run.len() - 1 {
                    left = left.nearer(run[face + 1]).crossed();
                    run[face] = left;
                }
            }
        }
    }

    /// One of the arcs at a crossing, chosen by `pick` from the given number.
    pub fn crossed_arc(&self, mut pick: impl FnMut(usize) -> usize) -> Option<u32> {
        let &Move { to, from } = self.moves.get(pick(self.moves.len()))?;
        Some(self.segments[to as usize + pick((from - to) as usize + 1)] as u32)
    }
}
