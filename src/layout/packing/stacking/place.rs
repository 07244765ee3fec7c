//! Gives stacked nodes their x, in preorder, each as far left as the contour of all before it allows.

use std::collections::BTreeMap;

use super::fronts::StackColumns;
use super::room::{STUB, StackRoom};
use crate::geometry::Size;
use crate::support::budget::{Budget, Stop};

/// Each pass lets children reach as far left of their parent as centred it in the one before.
const PASSES: usize = 3;

pub struct Stacked {
    pub lefts: Vec<i64>,
    pub tops: Vec<i64>,
    /// For a stacked child, the x of its trunk. For a stacked root, its left side.
    pub trunks: Vec<Option<i64>>,
    /// For a child that is not the first in its row, the x of the trunk from which the row's bar comes. The top row hangs from
    /// the parent's bar.
    pub row_trunks: Vec<Option<i64>>,
    /// For a parent whose edges leave straight down to its first column, their x.
    pub outlets: Vec<Option<i64>>,
    pub size: Size,
}

impl Stacked {
    pub fn move_right(&mut self, by: i64) {
        let lines = self.trunks.iter_mut().chain(&mut self.row_trunks).chain(&mut self.outlets).flatten();
        for x in lines.chain(&mut self.lefts) {
            *x += by;
        }
    }
}

/// From each y to the next, the least x that is free.
struct FreeEdge(BTreeMap<i64, i64>);

impl FreeEdge {
    fn at(&self, y: i64) -> i64 {
        self.0.range(..=y).next_back().map_or(0, |(_, &free)| free)
    }

    fn free(&self, [top, bottom]: [i64; 2]) -> i64 {
        self.0.range(top..bottom).map(|(_, &free)| free).fold(self.at(top), i64::max)
    }

    fn take(&mut self, [top, bottom]: [i64; 2], up_to: i64) {
        let up_to = up_to.max(self.free([top, bottom]));
        let below = self.at(bottom);
        while let Some((&y, _)) = self.0.range(top..bottom).next() {
            self.0.remove(&y);
        }
        self.0.extend([(top, up_to), (bottom, below)]);
    }
}

/// A node whose children are being placed.
struct OpenFamily {
    node: usize,
    next_child: usize,
    /// Nothing of its subtree may be further left.
    floor: i64,
    trunk: Option<i64>,
}

struct StackPlacer<'a> {
    room: &'a StackRoom<'a>,
    columns: &'a StackColumns,
    contour: FreeEdge,
    stacked: Stacked,
    /// How far right of each parent its first column should begin.
    indents: Vec<i64>,
}

pub fn place(room: &StackRoom, columns: &StackColumns, budget: &Budget) -> Result<Stacked, Stop> {
    let count = columns.tops.len();
    let size = Size::default();
    let stacked = Stacked {
        lefts: vec![0; count],
        tops: columns.tops.clone(),
        trunks: vec![None; count],
        row_trunks: vec![None; count],
        outlets: vec![None; count],
        size,
    };
    let mut placer =
        StackPlacer { room, columns, contour: FreeEdge(BTreeMap::new()), stacked, indents: vec![0; count] };
    for _ in 0..PASSES {
        placer.contour.0.clear();
        let mut visits = vec![OpenFamily { node: room.forest.root(), next_child: 0, floor: 0, trunk: None }];
        while let Some(visit) = visits.last_mut() {
            budget.spend(40)?;
            if visit.next_child < room.forest.children[visit.node].len() {
                let next = placer.enter_next_child(visit);
                visits.push(next);
            } else if let Some(visit) = visits.pop().filter(|visit| visit.node != room.forest.root()) {
                placer.leave(visit.node);
            }
        }
    }
    let mut stacked = placer.stacked;
    let extent = |starts: &[i64], sizes: &[i64]| {
        room.forest.nodes().iter().map(|&node| starts[node] + sizes[node]).max().unwrap_or(0) as f64
    };
    stacked.size = Size::new(extent(&stacked.lefts, room.widths), extent(&stacked.tops, room.heights));
    Ok(stacked)
}

impl StackPlacer<'_> {
    fn bottom(&self, node: usize) -> i64 {
        self.columns.tops[node] + self.room.heights[node]
    }

    fn is_in_top_row(&self, node: usize) -> bool {
        let parent = self.room.forest.parent[node];
        self.columns.tops[node] == self.columns.tops[self.room.forest.children[parent][0]]
    }

    /// A node's y range, with the gap above it.
    fn band(&self, node: usize) -> [i64; 2] {
        let is_hung = self.is_in_top_row(node);
        [
            self.columns.tops[node]
                - if is_hung { self.room.level_gap.max(self.room.stack_gap) } else { self.room.stack_gap },
            self.bottom(node),
        ]
    }

    /// Puts the next child as far left as it may be, after its trunk if it is the first on one.
    fn enter_next_child(&mut self, visit: &mut OpenFamily) -> OpenFamily {
        let room = self.room;
        let parent = visit.node;
        let place = visit.next_child;
        let (children, is_forest) = (&room.forest.children[parent], parent == room.forest.root());
        let (node, count) = (children[place], self.columns.counts[children[place]]);
        let least = match place.checked_sub(1) {
            None => visit.floor.max(self.stacked.lefts[parent] + self.indents[parent]),
            Some(_) => visit.floor,
        };
        if count > 0 {
            visit.trunk = (count > 1).then(|| {
                let last = children[place..place + count].iter().rfind(|&&child| !self.columns.is_abreast[child]);
                let band = [self.band(node)[0], self.bottom(last.copied().unwrap_or(node))];
                let free = self.contour.free(band);
                let x = if is_forest {
                    free
                } else {
                    (free + room.trunk_lead()).max(least + STUB.min(room.widths[parent] / 2))
                };
                self.contour.take(band, if is_forest { x } else { x + STUB });
                x
            });
        }
        let floor = visit.trunk.map_or(visit.floor, |x| if is_forest { x } else { x + STUB });
        let [top, bottom] = self.band(node);
        let below = if room.forest.children[node].is_empty() { 0 } else { room.level_gap };
        self.stacked.lefts[node] =
            self.contour.free([top, bottom + below]).max(if visit.trunk.is_some() { floor } else { least });
        if !self.columns.is_abreast[node] {
            self.stacked.trunks[node] = visit.trunk;
        } else if !self.is_in_top_row(node) {
            self.stacked.row_trunks[node] = visit.trunk;
        }
        visit.next_child += 1;
        OpenFamily { node, next_child: 0, floor, trunk: None }
    }

    /// Moves a parent over its children, unless it is on a trunk, and takes its room.
    fn leave(&mut self, node: usize) {
        let room = self.room;
        let width = self.room.widths[node];
        if let [first, .., last] | [first @ last] = room.forest.children[node] {
            let stacked = &mut self.stacked;
            let drop = |child: usize| {
                stacked.trunks[child]
                    .or(stacked.row_trunks[child])
                    .unwrap_or(stacked.lefts[child] + room.widths[child] / 2)
            };
            let [left, right] = [first, last].map(drop);
            let trunk = stacked.trunks[first];
            let is_list = trunk.is_some() && left == right;
            let begins = trunk.map_or(stacked.lefts[first], |x| x - STUB.min(width / 2));
            let wanted = if is_list { begins } else { left.midpoint(right) - width / 2 };
            self.indents[node] = if stacked.trunks[node].is_none() || first == last { begins - wanted } else { 0 };
            if stacked.trunks[node].is_none() {
                stacked.lefts[node] = stacked.lefts[node].max(wanted);
            }
            let inside = stacked.lefts[node] + STUB.min(width / 2)..=stacked.lefts[node] + width - STUB.min(width / 2);
            stacked.outlets[node] =
                Some(left).filter(|x| (is_list || stacked.trunks[node].is_some()) && inside.contains(x));
            let outlet = stacked.outlets[node].unwrap_or(stacked.lefts[node] + width / 2);
            let gap = [self.bottom(node), self.bottom(node) + room.level_gap.max(1)];
            self.contour.take(gap, outlet + STUB);
        }
        self.contour.take(self.band(node), self.stacked.lefts[node] + width + room.node_gap);
    }
}
