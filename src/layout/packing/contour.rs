//! Tidy packing in linear time, after Reingold and Tilford, Walker, and van der Ploeg's extension to mixed heights.
//!
//! Guarantees: nodes that share a horizontal band keep their preorder, `gap` apart; a parent is centred over its
//! children, rounding down; equal subtrees are packed equally.

use super::forest::Forest;
use crate::support::lists::NONE;

/// The room that each node of a forest takes, the hidden root's included.
pub struct Cells {
    pub widths: Vec<i64>,
    /// A node's band reaches from its parent's bottom to its own, which is greater. It may be equal if all leaves
    /// have one bottom, and the node is no wider than any below it.
    pub bottoms: Vec<i64>,
    pub gap: i64,
}

impl Cells {
    /// How far a parent's left side is from its first child's, when its last child's is `span` from there.
    pub fn centred(&self, parent: usize, last_child: usize, span: i64) -> i64 {
        (span + self.widths[last_child]).div_euclid(2) - self.widths[parent] / 2
    }
}

pub struct Packing {
    /// Each node's left side; the least is 0.
    pub lefts: Vec<i64>,
    pub breadth: i64,
    /// The nodes that are leftmost, and rightmost, in some band.
    pub contours: [Vec<usize>; 2],
}

/// A node, and its left side relative to some other's.
#[derive(Clone, Copy)]
struct At {
    node: usize,
    x: i64,
}

impl At {
    fn moved(self, by: i64) -> Self {
        Self { node: self.node, x: self.x + by }
    }
}

/// The left or right contours of all subtrees, as threaded lists.
struct Contours {
    next: Vec<At>,
    /// The end of each subtree's contour, relative to its root.
    end: Vec<At>,
}

impl Contours {
    fn new(count: usize) -> Self {
        Self { next: vec![At { node: NONE, x: 0 }; count], end: (0..count).map(|node| At { node, x: 0 }).collect() }
    }

    fn below(&self, at: At) -> At {
        self.next[at.node].moved(at.x)
    }

    fn thread(&mut self, from: At, to: At) {
        self.next[from.node] = to.moved(-from.x);
    }

    fn nodes_below(&self, root: usize) -> Vec<usize> {
        let below = |node: &usize| Some(self.next[*node].node).filter(|&next| next != NONE);
        std::iter::successors(below(&root), below).collect()
    }
}

impl Packing {
    pub fn tidy(forest: &Forest, cells: &Cells) -> Self {
        Self::new(forest, cells, |_, _| 0, |_, _| {})
    }

    /// Packs with each child at least `least_span(first_sibling, child)` from its first sibling, where that bears on
    /// the parent's contours. `on_neighbours` hears, bottom up, of each pair that is adjacent in some band.
    pub fn new(
        forest: &Forest,
        cells: &Cells,
        least_span: impl Fn(usize, usize) -> i64,
        mut on_neighbours: impl FnMut(usize, usize),
    ) -> Self {
        let count = forest.parent.len();
        let mut packer = ContourPacker {
            cells,
            left: Contours::new(count),
            right: Contours::new(count),
            offsets: vec![0; count],
            exposed: Vec::new(),
            deepest_after: Vec::new(),
            spread: Vec::new(),
        };
        for &parent in forest.preorder.iter().rev().filter(|&&node| !forest.children[node].is_empty()) {
            packer.pack_row(parent, forest, &least_span, &mut on_neighbours);
        }
        let mut lefts = packer.offsets;
        for &node in forest.nodes().iter() {
            lefts[node] += lefts[forest.parent[node]];
        }
        lefts.pop();
        let least = lefts.iter().copied().min().unwrap_or(0);
        for left in lefts.iter_mut() {
            *left -= least;
        }
        let breadth = lefts.iter().zip(&cells.widths).map(|(left, width)| left + width).max().unwrap_or(0);
        Self { lefts, breadth, contours: [&packer.left, &packer.right].map(|side| side.nodes_below(forest.root())) }
    }
}

struct ContourPacker<'a> {
    cells: &'a Cells,
    left: Contours,
    right: Contours,
    /// Each node's left side relative to its parent's; in the row at hand, to its first sibling's.
    offsets: Vec<i64>,
    /// The places in the row whose subtrees show on its right contour, deepest first.
    exposed: Vec<usize>,
    deepest_after: Vec<i64>,
    /// For each place in the row, the change in the shift's slope and in the shift itself, in fixed point.
    spread: Vec<(i128, i128)>,
}

const SPREAD_BITS: u32 = 24;

impl ContourPacker<'_> {
    fn reach(&self, subtree: usize) -> i64 {
        self.cells.bottoms[self.left.end[subtree].node]
    }

    fn pack_row(
        &mut self,
        parent: usize,
        forest: &Forest,
        least_span: &impl Fn(usize, usize) -> i64,
        on_neighbours: &mut impl FnMut(usize, usize),
    ) {
        let row = &forest.children[parent];
        let stem = forest.stem_below(parent);
        let (first, last) = (row[0], row[row.len() - 1]);
        self.start_row(row);
        let mut left_end = self.left.end[first];
        let mut right_end = self.right.end[first];
        for (place, &child) in row.iter().enumerate().skip(1) {
            let mut facing = At { node: row[place - 1], x: self.offsets[row[place - 1]] };
            let mut inner = At { node: child, x: 0 };
            let mut offset = i64::MIN;
            let mut owner = self.exposed.len() - 1;
            while facing.node != NONE && inner.node != NONE {
                on_neighbours(facing.node, inner.node);
                let facing_bottom = self.cells.bottoms[facing.node];
                let inner_bottom = self.cells.bottoms[inner.node];
                while self.reach(row[self.exposed[owner]]) < facing_bottom {
                    owner -= 1;
                }
                let needed = facing.x + self.cells.widths[facing.node] + self.cells.gap - inner.x;
                self.push(&mut offset, needed, self.exposed[owner], place);
                if facing_bottom <= inner_bottom {
                    facing = self.right.below(facing);
                }
                if inner_bottom <= facing_bottom {
                    inner = self.left.below(inner);
                }
            }
            if inner.node != NONE || self.reach(child) > self.deepest_after[place] || stem == Some(child) {
                self.push(&mut offset, least_span(first, child), self.exposed[owner], place);
            }
            self.offsets[child] = offset;

            if inner.node != NONE {
                self.left.thread(left_end, inner.moved(offset));
                left_end = self.left.end[child].moved(offset);
            }
            match facing.node {
                NONE => right_end = self.right.end[child].moved(offset),
                _ => self.right.thread(self.right.end[child].moved(offset), facing),
            }
            while self.exposed.last().is_some_and(|&hidden| self.reach(row[hidden]) <= self.reach(child)) {
                self.exposed.pop();
            }
            self.exposed.push(place);
        }

        let centre = match stem {
            Some(stem) => self.cells.centred(parent, stem, 2 * self.offsets[stem]),
            None => self.cells.centred(parent, last, self.offsets[last]),
        };
        let mut slope = 0;
        let mut shift = 0;
        for (&child, &(slope_change, jump)) in row.iter().zip(&self.spread) {
            slope += slope_change;
            shift += slope + jump;
            self.offsets[child] += (shift >> SPREAD_BITS) as i64 - centre;
        }
        self.left.next[parent] = At { node: first, x: self.offsets[first] };
        self.right.next[parent] = At { node: last, x: self.offsets[last] };
        (self.left.end[parent], self.right.end[parent]) = (left_end.moved(-centre), right_end.moved(-centre));
    }

    fn start_row(&mut self, row: &[usize]) {
        self.exposed.clear();
        self.exposed.push(0);
        self.spread.clear();
        self.spread.resize(row.len(), (0, 0));
        self.deepest_after.clear();
        self.deepest_after.resize(row.len(), i64::MIN);
        for place in (1..row.len()).rev() {
            self.deepest_after[place - 1] = self.deepest_after[place].max(self.reach(row[place]));
        }
    }

    /// Moves the subtree at `place` to `needed` because of the one at `owner`. The small subtrees between them show
    /// on no contour, so they share out the new room.
    fn push(&mut self, offset: &mut i64, needed: i64, owner: usize, place: usize) {
        if needed > *offset && owner + 1 < place {
            let gaps = (place - owner) as i128;
            let step = (i128::from(needed - *offset) << SPREAD_BITS) / gaps;
            self.spread[owner + 1].0 += step;
            self.spread[place].0 -= step;
            self.spread[place].1 -= step * (gaps - 1);
        }
        *offset = needed.max(*offset);
    }
}
