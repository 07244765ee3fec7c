//! The strands in one gap as a wiring diagram, through which distances spread in time linear in its size.
//!
//! The wires divide the gap into faces. A new edge pays one crossing for each wire between the faces that it joins.
//! At the gap's top, face `i` lies left of wire `i`. Where two wires cross, the face between them ends and a new one
//! with the same number begins.

use std::ops::RangeInclusive;

use super::graph::OrderingGraph;
use crate::layout::flow::layered_graph::{DOWN, UP};

/// The cost of reaching a face.
pub trait Distance: Copy {
    const FAR: Self;
    fn nearer(self, other: Self) -> Self;
    fn crossed(self) -> Self;
}

#[derive(Default)]
pub struct TwoLayerArrangement {
    /// For the upper and the lower row: the face beside each of its openings, which lie before each item and after the
    /// last. So an item's own faces are those from its opening to the next.
    pub faces: [Vec<u32>; 2],
    /// From the top: a wire moves left from the second place to the first.
    moves: Vec<[u32; 2]>,
    /// The wires at the bottom: their place in the lower row, then their strand.
    wires: Vec<u64>,
    pub crossings: u64,
}

impl TwoLayerArrangement {
    /// `places` is scratch space for each strand; `is_drawn` tells which exist.
    pub fn build(&mut self, net: &OrderingGraph, [upper, lower]: [&[u32]; 2], is_drawn: &[bool], places: &mut [u32]) {
        let [upper_faces, lower_faces] = &mut self.faces;
        let mut count = 0;
        lower_faces.clear();
        lower_faces.push(0);
        lower_faces.extend(lower.iter().zip(0..).map(|(&key, place)| {
            for &strand in &net.strands[UP][key as usize] {
                places[strand as usize] = place;
                count += u32::from(is_drawn[strand as usize]);
            }
            count
        }));

        upper_faces.clear();
        upper_faces.push(0);
        self.wires.clear();
        self.moves.clear();
        self.crossings = 0;
        for &key in upper {
            let first = self.wires.len();
            let drawn = net.strands[DOWN][key as usize].iter().filter(|&&strand| is_drawn[strand as usize]);
            self.wires.extend(drawn.map(|&strand| u64::from(places[strand as usize]) << 32 | u64::from(strand)));
            if self.wires.len() > first + 1 {
                self.wires[first..].sort_unstable();
            }
            for from in first..self.wires.len() {
                let (wire, mut to) = (self.wires[from], from);
                while to > 0 && self.wires[to - 1] >> 32 > wire >> 32 {
                    self.wires[to] = self.wires[to - 1];
                    to -= 1;
                }
                if to < from {
                    self.wires[to] = wire;
                    self.moves.push([to as u32, from as u32]);
                    self.crossings += (from - to) as u64;
                }
            }
            upper_faces.push(self.wires.len() as u32);
        }
    }

    /// The faces of the item at `place` in the upper or lower row.
    pub fn faces_of(&self, row: usize, place: usize) -> RangeInclusive<usize> {
        self.faces[row][place] as usize..=self.faces[row][place + 1] as usize
    }

    /// What building it, or spreading through it, costs.
    pub fn work(&self) -> usize {
        10 + self.faces[0].len() + self.faces[1].len() + self.wires.len() + self.crossings as usize / 2
    }

    /// Fills `faces` with the distances at the side from which direction `way` enters, given those of its openings.
    #[inline]
    pub fn enter<D: Distance>(&self, way: usize, openings: impl Iterator<Item = D>, faces: &mut Vec<D>) {
        faces.clear();
        faces.resize(self.wires.len() + 1, D::FAR);
        for (&face, distance) in self.faces[1 - way].iter().zip(openings) {
            faces[face as usize] = faces[face as usize].nearer(distance);
        }
    }

    /// Turns the distances at one side of the gap into those at the other.
    #[inline]
    pub fn spread<D: Distance>(&self, way: usize, faces: &mut [D]) {
        let relax = |before: D, face: &mut D| {
            *face = face.nearer(before.crossed());
            *face
        };
        faces.iter_mut().fold(D::FAR, relax);
        faces.iter_mut().rfold(D::FAR, relax);
        if way == DOWN {
            for &[to, from] in &self.moves {
                let run = &mut faces[to as usize..=from as usize + 1];
                (1..run.len() - 1).rfold(run[run.len() - 1], |right, face| {
                    run[face] = right.nearer(run[face - 1]).crossed();
                    run[face]
                });
            }
        } else {
            for &[to, from] in self.moves.iter().rev() {
                let run = &mut faces[to as usize..=from as usize + 1];
                (1..run.len() - 1).fold(run[0], |left, face| {
                    run[face] = left.nearer(run[face + 1]).crossed();
                    run[face]
                });
            }
        }
    }

    /// One of the strands at a crossing, chosen by `pick` from the given number.
    pub fn crossed_strand(&self, mut pick: impl FnMut(usize) -> usize) -> Option<u32> {
        let &[to, from] = self.moves.get(pick(self.moves.len()))?;
        Some(self.wires[to as usize + pick((from - to) as usize + 1)] as u32)
    }
}
