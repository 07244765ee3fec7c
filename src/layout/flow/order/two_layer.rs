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
    fn crossed(self) -> Self;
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
    /// last. So an item's own faces are those from its position to the next.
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
        let UpDown { up: upper_faces, down: lower_faces } = &mut self.faces;
        let mut count = 0;
        lower_faces.clear();
        lower_faces.push(0);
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

        upper_faces.clear();
        upper_faces.push(0);
        self.segments.clear();
        self.moves.clear();
        self.crossings = 0;
        for &key in upper {
            let first = self.segments.len();
            let mut add = |run: &[u32]| {
                let (start, drawn) = (self.segments.len(), run.iter().filter(|&&arc| is_drawn[arc as usize]));
                self.segments.extend(drawn.map(|&arc| u64::from(places[arc as usize]) << 32 | u64::from(arc)));
                if self.segments.len() > start + 1 {
                    self.segments[start..].sort_unstable();
                }
            };
            if graph.has_ports() {
                graph.runs(key, UpOrDown::Down).for_each(add)
            } else {
                add(&graph.arcs.down[key as usize])
            }
            for from in first..self.segments.len() {
                let (segment, mut to) = (self.segments[from], from);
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
            upper_faces.push(self.segments.len() as u32);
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
        let relax = |before: D, face: &mut D| {
            *face = face.nearer(before.crossed());
            *face
        };
        faces.iter_mut().fold(D::FAR, relax);
        faces.iter_mut().rfold(D::FAR, relax);
        if way == UpOrDown::Down {
            for &Move { to, from } in &self.moves {
                let run = &mut faces[to as usize..=from as usize + 1];
                (1..run.len() - 1).rfold(run[run.len() - 1], |right, face| {
                    run[face] = right.nearer(run[face - 1]).crossed();
                    run[face]
                });
            }
        } else {
            for &Move { to, from } in self.moves.iter().rev() {
                let run = &mut faces[to as usize..=from as usize + 1];
                (1..run.len() - 1).fold(run[0], |left, face| {
                    run[face] = left.nearer(run[face + 1]).crossed();
                    run[face]
                });
            }
        }
    }

    /// One of the arcs at a crossing, chosen by `pick` from the given number.
    pub fn crossed_arc(&self, mut pick: impl FnMut(usize) -> usize) -> Option<u32> {
        let &Move { to, from } = self.moves.get(pick(self.moves.len()))?;
        Some(self.segments[to as usize + pick((from - to) as usize + 1)] as u32)
    }
}
