//! Places points on a line, under least distances between pairs, at the least weighted length. Ranking and placement
//! are both this problem (Gansner and others, 1993, sections 2.3 and 4.2). It is the dual of a minimum-cost flow,
//! which the network simplex method solves; the spanning tree is kept strongly feasible, so that it cannot cycle.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::budget::Budget;
use super::lists::Lists;
use super::lists::NONE;
use crate::geometry::axes::{LeftRight, UpDown, UpOrDown};

const UNBOUNDED: i64 = i64::MAX / 4;

/// While it can take more flow, its head is at least `length` after its tail; while it can take less, at most.
#[derive(Clone, Copy)]
struct SimplexArc {
    tail: u32,
    head: u32,
    length: i64,
    /// How much less, and how much more, flow it can take.
    less: i64,
    more: i64,
}

pub struct NetworkSimplex {
    arcs: Vec<SimplexArc>,
    supplies: Vec<i64>,
}

impl NetworkSimplex {
    pub fn new(points: usize) -> Self {
        Self { arcs: Vec::new(), supplies: vec![0; points] }
    }

    /// Demands that `after` is at least `length` beyond `before`. The demands must have no cycle.
    pub fn separate(&mut self, before: usize, after: usize, length: i64) {
        self.arcs.push(SimplexArc { tail: before as u32, head: after as u32, length, less: 0, more: UNBOUNDED });
    }

    /// Charges `weight` for each unit between two points that `separate` keeps in this order.
    pub fn shorten(&mut self, before: usize, after: usize, weight: i64) {
        self.supplies[before] += weight;
        self.supplies[after] -= weight;
    }

    /// Charges for each unit by which `b` falls short of `offset` beyond `a` (`left`), or exceeds it (`right`).
    pub fn align(&mut self, a: usize, b: usize, offset: i64, weight: LeftRight<i64>) {
        self.arcs.push(SimplexArc {
            tail: a as u32,
            head: b as u32,
            length: offset,
            less: weight.right,
            more: weight.left,
        });
    }

    /// An optimum, unless the budget ends first.
    pub fn solve(self, budget: &Budget) -> Option<Optimum> {
        budget.spend(4 * (self.arcs.len() + self.supplies.len())).ok()?;
        let real = self.arcs.len();
        let mut simplex = Simplex::new(self);
        while let Some((arc, looked_at)) = simplex.entering(real) {
            let work = simplex.pivot(arc);
            budget.spend(looked_at + work).ok()?;
        }
        simplex.arcs.truncate(real);
        simplex.positions.pop();
        Some(Optimum { arcs: simplex.arcs, positions: simplex.positions })
    }
}

pub struct Optimum {
    arcs: Vec<SimplexArc>,
    pub positions: Vec<i64>,
}

impl Optimum {
    /// Midway between the optimum with every point nearest to `first` and that with every point nearest to `last`. The
    /// simplex ends in a corner, where a parent sits over one of two children; this puts it between them.
    /// The positions are doubled, so that they are exact.
    pub fn twice_centred(&self, first: usize, last: usize) -> Vec<i64> {
        let limits = self.arcs.iter().flat_map(|arc| {
            let (tail, head) = (arc.tail as usize, arc.head as usize);
            let slack = (self.positions[head] - self.positions[tail] - arc.length).abs();
            [(arc.more > 0).then_some((tail, head, slack)), (arc.less > 0).then_some((head, tail, slack))]
        });
        let (count, limits) = (self.positions.len(), limits.flatten());
        let back =
            freedom(&Lists::group(count, limits.clone().map(|(before, after, slack)| (before, (after, slack)))), first);
        let forth = freedom(&Lists::group(count, limits.map(|(before, after, slack)| (after, (before, slack)))), last);
        (0..count).map(|point| 2 * self.positions[point] + forth[point] - back[point]).collect()
    }
}

/// How far each point can move towards `wall`, by Dijkstra's algorithm over the slacks.
fn freedom(limits: &Lists<(usize, i64)>, wall: usize) -> Vec<i64> {
    let mut moves = vec![UNBOUNDED; limits.len()];
    let (mut heap, mut tight) = (BinaryHeap::from([Reverse((0, wall))]), Vec::new());
    while let Some(Reverse((distance, start))) = heap.pop() {
        tight.push(start);
        while let Some(point) = tight.pop() {
            if moves[point] != UNBOUNDED {
                continue;
            }
            moves[point] = distance;
            for &(next, slack) in limits[point].iter().filter(|&&(next, _)| moves[next] == UNBOUNDED) {
                if slack == 0 { tight.push(next) } else { heap.push(Reverse((distance + slack, next))) }
            }
        }
    }
    moves
}

/// A point in the spanning tree of tight arcs.
#[derive(Clone, Copy)]
struct TreeNode {
    parent: usize,
    arc: usize,
    size: usize,
    first_child: usize,
    previous_sibling: usize,
    next_sibling: usize,
}

/// The tree's arc with the least room for flow, by the point below it.
#[derive(Clone, Copy)]
struct SimplexBlock {
    room: i64,
    below: usize,
}

struct Simplex {
    arcs: Vec<SimplexArc>,
    tree: Vec<TreeNode>,
    positions: Vec<i64>,
    next_arc: usize,
    stack: Vec<usize>,
}

impl Simplex {
    /// Starts from a star of artificial arcs around an extra root.
    fn new(NetworkSimplex { mut arcs, supplies }: NetworkSimplex) -> Self {
        let root = supplies.len();
        let costly = arcs.iter().map(|arc| arc.length.abs()).sum::<i64>() + 1;
        let alone = TreeNode {
            parent: NONE,
            arc: NONE,
            size: 1,
            first_child: NONE,
            previous_sibling: NONE,
            next_sibling: NONE,
        };
        let (mut tree, mut positions) = (vec![alone; root + 1], vec![0; root + 1]);
        for (point, supply) in supplies.into_iter().enumerate() {
            let (tail, head, length) = if supply >= 0 { (point, root, 0) } else { (root, point, -costly) };
            (tree[point].arc, positions[point]) = (arcs.len(), length);
            arcs.push(SimplexArc { tail: tail as u32, head: head as u32, length, less: supply.abs(), more: UNBOUNDED });
        }
        tree[root].size += root;
        let mut simplex = Self { arcs, tree, positions, next_arc: 0, stack: Vec::new() };
        (0..root).for_each(|point| simplex.attach(point, root));
        simplex
    }

    fn shortfall(&self, arc: &SimplexArc) -> i64 {
        arc.length - (self.positions[arc.head as usize] - self.positions[arc.tail as usize])
    }

    /// The most violated arc in the next block that has one, and how many were looked at.
    fn entering(&mut self, real: usize) -> Option<(usize, usize)> {
        // A larger block finds better pivots, and takes longer over each.
        let block = (real.isqrt() / 2).max(8);
        let (mut best, mut worst, mut looked_at) = (NONE, 0, 0);
        while looked_at < real && best == NONE {
            let end = real.min(self.next_arc + block);
            for (index, arc) in (self.next_arc..).zip(&self.arcs[self.next_arc..end]) {
                let shortfall = self.shortfall(arc);
                let violation = if arc.room(shortfall > 0) > 0 { shortfall.abs() } else { 0 };
                if violation > worst {
                    (best, worst) = (index, violation);
                }
            }
            looked_at += end - self.next_arc;
            self.next_arc = end % real;
        }
        (best != NONE).then_some((best, looked_at))
    }

    /// Whether flow that goes `way` through the tree runs along the arc above `point`, and not against it.
    fn runs_along(&self, point: usize, way: UpOrDown) -> bool {
        (self.arcs[self.tree[point].arc].tail as usize == point) == (way == UpOrDown::Up)
    }

    /// Sends flow round the arc's cycle and exchanges it for the arc that blocks. Returns the work done.
    fn pivot(&mut self, entering: usize) -> usize {
        let (arc, shortfall) = (self.arcs[entering], self.shortfall(&self.arcs[entering]));
        let is_along = shortfall > 0;
        // The cycle has two paths in the tree. Flow goes down the one to `ends.down`, through the entering arc, and
        // up the other from `ends.up`.
        let (from, to) = if is_along { (arc.tail, arc.head) } else { (arc.head, arc.tail) };
        let ends = UpDown { down: from as usize, up: to as usize };
        let (mut tips, mut work) = (ends, 20);
        // On each path, the blocking arc that is last along the flow. That keeps the tree strongly feasible.
        let mut blocks = UpDown::both(SimplexBlock { room: UNBOUNDED, below: NONE });
        while tips.down != tips.up {
            let way = if self.tree[tips.up].size < self.tree[tips.down].size { UpOrDown::Up } else { UpOrDown::Down };
            let room = self.arcs[self.tree[tips[way]].arc].room(self.runs_along(tips[way], way));
            if room < blocks[way].room + i64::from(way == UpOrDown::Up) {
                blocks[way] = SimplexBlock { room, below: tips[way] };
            }
            tips[way] = self.tree[tips[way]].parent;
            work += 4;
        }
        let (apex, amount) = (tips.down, arc.room(is_along).min(blocks.down.room).min(blocks.up.room));
        let leaving = if blocks.up.room == amount {
            Some(UpOrDown::Up)
        } else {
            (arc.room(is_along) > amount).then_some(UpOrDown::Down)
        };

        self.arcs[entering].send(is_along, amount);
        let moved = leaving.map_or(0, |way| self.tree[blocks[way].below].size);
        for way in [UpOrDown::Down, UpOrDown::Up] {
            let (mut point, mut is_cut_off) = (ends[way], leaving == Some(way));
            while point != apex {
                let is_along = self.runs_along(point, way);
                self.arcs[self.tree[point].arc].send(is_along, amount);
                match leaving {
                    Some(_) if is_cut_off => is_cut_off = point != blocks[way].below,
                    Some(losing) if losing == way => self.tree[point].size -= moved,
                    _ => self.tree[point].size += moved,
                }
                point = self.tree[point].parent;
            }
        }
        let Some(way) = leaving else { return work };
        self.rehang(blocks[way].below, ends[way], ends[way.opposite()], entering);
        work + self.shift(ends[way], if ends[way] == arc.head as usize { shortfall } else { -shortfall })
    }

    /// Cuts off the subtree of `top` and hangs it from `parent` by its point `bottom`, along `arc`.
    fn rehang(&mut self, top: usize, bottom: usize, mut parent: usize, mut arc: usize) {
        let (whole, mut point, mut above) = (self.tree[top].size, bottom, 0);
        loop {
            let old = self.tree[point];
            self.detach(point);
            self.attach(point, parent);
            (self.tree[point].arc, self.tree[point].size) = (arc, whole - above);
            if point == top {
                return;
            }
            (parent, arc, above, point) = (point, old.arc, old.size, old.parent);
        }
    }

    /// Moves a subtree, or if that is less work, everything else the other way. Returns the work done.
    fn shift(&mut self, top: usize, by: i64) -> usize {
        let (root, size) = (self.tree.len() - 1, self.tree[top].size);
        // The root must not wander off so far that positions overflow.
        let others = 2 * size > root && self.positions[root].abs() < UNBOUNDED / 2;
        let (start, spared, by) = if others { (root, top, -by) } else { (top, NONE, by) };
        self.stack.push(start);
        while let Some(point) = self.stack.pop() {
            self.positions[point] += by;
            let mut child = self.tree[point].first_child;
            while child != NONE {
                self.stack.extend((child != spared).then_some(child));
                child = self.tree[child].next_sibling;
            }
        }
        2 * if others { root + 1 - size } else { size }
    }

    fn attach(&mut self, point: usize, parent: usize) {
        let next = std::mem::replace(&mut self.tree[parent].first_child, point);
        self.tree[point] = TreeNode { parent, previous_sibling: NONE, next_sibling: next, ..self.tree[point] };
        if next != NONE {
            self.tree[next].previous_sibling = point;
        }
    }

    fn detach(&mut self, point: usize) {
        let TreeNode { parent, previous_sibling: before, next_sibling: next, .. } = self.tree[point];
        if before == NONE {
            self.tree[parent].first_child = next;
        } else {
            self.tree[before].next_sibling = next;
        }
        if next != NONE {
            self.tree[next].previous_sibling = before;
        }
    }
}

impl SimplexArc {
    /// For flow along it, or against it.
    #[inline]
    fn room(&self, is_along: bool) -> i64 {
        if is_along { self.more } else { self.less }
    }

    fn send(&mut self, is_along: bool, amount: i64) {
        let change = if is_along { amount } else { -amount };
        self.more -= change;
        self.less += change;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::random::Random;

    #[test]
    fn agrees_with_brute_force() {
        const POINTS: usize = 5;
        let mut random = Random::new(7);
        for _ in 0..200 {
            let pairs = (0..POINTS).flat_map(|after| (0..after).map(move |before| (before, after)));
            let terms: Vec<_> = pairs
                .map(|(a, b)| (a, b, random.below(4), random.below(3) as i64, 1 + random.below(4) as i64))
                .collect();
            let mut simplex = NetworkSimplex::new(POINTS);
            let is_separated = |a: usize, b: usize, kind: usize| kind < 2 || a == 0 || b == POINTS - 1;
            for &(a, b, kind, length, weight) in &terms {
                if is_separated(a, b, kind) {
                    simplex.separate(a, b, length);
                    simplex.shorten(a, b, weight * (kind as i64 % 2));
                } else {
                    simplex.align(a, b, length - 1, LeftRight::new(weight, 2 * weight));
                }
            }
            let cost = |xs: &[i64]| -> Option<i64> {
                let each = terms.iter().map(|&(a, b, kind, length, weight)| match is_separated(a, b, kind) {
                    true => (xs[b] - xs[a] >= length).then_some((xs[b] - xs[a]) * weight * (kind as i64 % 2)),
                    false => Some((2 * (xs[b] - xs[a] - length + 1)).max(length - 1 - xs[b] + xs[a]) * weight),
                });
                each.sum()
            };
            let least =
                (0..9i64.pow(4)).filter_map(|code| cost(&[0, code % 9, code / 9 % 9, code / 81 % 9, code / 729])).min();
            let optimum = simplex.solve(&Budget::work(1 << 20)).unwrap();
            let centred: Vec<i64> = optimum.twice_centred(0, POINTS - 1).iter().map(|x| x.div_euclid(2)).collect();
            assert_eq!((cost(&optimum.positions), cost(&centred)), (least, least));
        }
    }
}
