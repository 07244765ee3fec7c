//! Places points on a line, under least distances between pairs, at the least weighted length. Ranking and placement
//! are both this problem. It is the dual of a minimum-cost flow, which the network simplex method solves.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::layout::NONE;
use crate::model::budget::Budget;
use crate::model::lists::Lists;

const UNBOUNDED: i64 = i64::MAX / 4;

/// While it can take more flow, its head is at least `length` after its tail; while it can take less, at most.
#[derive(Clone, Copy)]
struct Arc {
    tail: u32,
    head: u32,
    length: i64,
    /// How much less, and how much more, flow it can take.
    room: [i64; 2],
}

pub struct NetworkSimplex {
    arcs: Vec<Arc>,
    supplies: Vec<i64>,
}

impl NetworkSimplex {
    pub fn new(points: usize) -> Self {
        Self { arcs: Vec::new(), supplies: vec![0; points] }
    }

    /// Demands that `after` is at least `length` beyond `before`. The demands must have no cycle.
    pub fn separate(&mut self, before: usize, after: usize, length: i64) {
        self.arcs.push(Arc { tail: before as u32, head: after as u32, length, room: [0, UNBOUNDED] });
    }

    /// Charges `weight` for each unit between two points that `separate` keeps in this order.
    pub fn shorten(&mut self, before: usize, after: usize, weight: i64) {
        self.supplies[before] += weight;
        self.supplies[after] -= weight;
    }

    /// Charges `weight` for each unit by which `b` is not `offset` beyond `a`, either way.
    pub fn align(&mut self, a: usize, b: usize, offset: i64, weight: i64) {
        self.arcs.push(Arc { tail: a as u32, head: b as u32, length: offset, room: [weight; 2] });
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
    arcs: Vec<Arc>,
    pub positions: Vec<i64>,
}

impl Optimum {
    /// Midway between the optimum with every point nearest to `first` and that with every point nearest to `last`. The
    /// simplex ends in a corner, where a parent sits over one of two children; this puts it between them.
    pub fn centred(&self, first: usize, last: usize) -> Vec<i64> {
        let limits = self.arcs.iter().flat_map(|arc| {
            let (tail, head) = (arc.tail as usize, arc.head as usize);
            let slack = (self.positions[head] - self.positions[tail] - arc.length).abs();
            [(arc.room[1] > 0).then_some((tail, head, slack)), (arc.room[0] > 0).then_some((head, tail, slack))]
        });
        let (count, limits) = (self.positions.len(), limits.flatten());
        let back =
            freedom(&Lists::group(count, limits.clone().map(|(before, after, slack)| (before, (after, slack)))), first);
        let forth = freedom(&Lists::group(count, limits.map(|(before, after, slack)| (after, (before, slack)))), last);
        (0..count).map(|point| self.positions[point] + (forth[point] - back[point]).div_euclid(2)).collect()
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
struct Branch {
    parent: usize,
    arc: usize,
    size: usize,
    first_child: usize,
    siblings: [usize; 2],
}

struct Simplex {
    arcs: Vec<Arc>,
    tree: Vec<Branch>,
    positions: Vec<i64>,
    next_arc: usize,
    stack: Vec<usize>,
}

impl Simplex {
    /// Starts from a star of artificial arcs around an extra root.
    fn new(NetworkSimplex { mut arcs, supplies }: NetworkSimplex) -> Self {
        let root = supplies.len();
        let costly = arcs.iter().map(|arc| arc.length.abs()).sum::<i64>() + 1;
        let alone = Branch { parent: NONE, arc: NONE, size: 1, first_child: NONE, siblings: [NONE; 2] };
        let (mut tree, mut positions) = (vec![alone; root + 1], vec![0; root + 1]);
        for (point, supply) in supplies.into_iter().enumerate() {
            let (tail, head, length) = if supply >= 0 { (point, root, 0) } else { (root, point, -costly) };
            (tree[point].arc, positions[point]) = (arcs.len(), length);
            arcs.push(Arc { tail: tail as u32, head: head as u32, length, room: [supply.abs(), UNBOUNDED] });
        }
        tree[root].size += root;
        let mut simplex = Self { arcs, tree, positions, next_arc: 0, stack: Vec::new() };
        (0..root).for_each(|point| simplex.attach(point, root));
        simplex
    }

    fn shortfall(&self, arc: &Arc) -> i64 {
        arc.length - (self.positions[arc.head as usize] - self.positions[arc.tail as usize])
    }

    /// The most violated arc in the next block that has one, and how many were looked at.
    fn entering(&mut self, real: usize) -> Option<(usize, usize)> {
        let block = (real.isqrt() / 2).max(8);
        let (mut best, mut worst, mut looked_at) = (NONE, 0, 0);
        while looked_at < real && best == NONE {
            let end = real.min(self.next_arc + block);
            for (index, arc) in (self.next_arc..).zip(&self.arcs[self.next_arc..end]) {
                let shortfall = self.shortfall(arc);
                let violation = if arc.room[usize::from(shortfall > 0)] > 0 { shortfall.abs() } else { 0 };
                if violation > worst {
                    (best, worst) = (index, violation);
                }
            }
            looked_at += end - self.next_arc;
            self.next_arc = end % real;
        }
        (best != NONE).then_some((best, looked_at))
    }

    /// Which room of the arc above `point` is used by flow that goes up (`side` 1) or down (0).
    fn way(&self, point: usize, side: usize) -> usize {
        usize::from((self.arcs[self.tree[point].arc].tail as usize == point) == (side == 1))
    }

    /// Sends flow round the arc's cycle and exchanges it for the arc that blocks. Returns the work done.
    fn pivot(&mut self, entering: usize) -> usize {
        let (arc, shortfall) = (self.arcs[entering], self.shortfall(&self.arcs[entering]));
        let forward = usize::from(shortfall > 0);
        // Flow goes down the tree to ends[0], along the arc, and up from ends[1].
        let ends = if shortfall > 0 { [arc.tail, arc.head] } else { [arc.head, arc.tail] }.map(|end| end as usize);
        let (mut tips, mut work) = (ends, 20);
        // On each side, the blocking arc that is last along the flow. That keeps the tree strongly feasible.
        let mut blocks = [(UNBOUNDED, NONE); 2];
        while tips[0] != tips[1] {
            let side = usize::from(self.tree[tips[1]].size < self.tree[tips[0]].size);
            let room = self.arcs[self.tree[tips[side]].arc].room[self.way(tips[side], side)];
            if room < blocks[side].0 + side as i64 {
                blocks[side] = (room, tips[side]);
            }
            tips[side] = self.tree[tips[side]].parent;
            work += 4;
        }
        let (apex, amount) = (tips[0], arc.room[forward].min(blocks[0].0).min(blocks[1].0));
        let leaves_side = if blocks[1].0 == amount { Some(1) } else { (arc.room[forward] > amount).then_some(0) };

        self.arcs[entering].send(forward, amount);
        let moved = leaves_side.map_or(0, |side| self.tree[blocks[side].1].size);
        for side in [0, 1] {
            let (mut point, mut is_cut_off) = (ends[side], leaves_side == Some(side));
            while point != apex {
                let way = self.way(point, side);
                self.arcs[self.tree[point].arc].send(way, amount);
                match leaves_side {
                    Some(_) if is_cut_off => is_cut_off = point != blocks[side].1,
                    Some(losing) if losing == side => self.tree[point].size -= moved,
                    _ => self.tree[point].size += moved,
                }
                point = self.tree[point].parent;
            }
        }
        let Some(side) = leaves_side else { return work };
        self.rehang(blocks[side].1, ends[side], ends[1 - side], entering);
        work + self.shift(ends[side], if ends[side] == arc.head as usize { shortfall } else { -shortfall })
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
                child = self.tree[child].siblings[1];
            }
        }
        2 * if others { root + 1 - size } else { size }
    }

    fn attach(&mut self, point: usize, parent: usize) {
        let next = std::mem::replace(&mut self.tree[parent].first_child, point);
        (self.tree[point].parent, self.tree[point].siblings) = (parent, [NONE, next]);
        if next != NONE {
            self.tree[next].siblings[0] = point;
        }
    }

    fn detach(&mut self, point: usize) {
        let Branch { parent, siblings: [before, next], .. } = self.tree[point];
        *(if before == NONE { &mut self.tree[parent].first_child } else { &mut self.tree[before].siblings[1] }) = next;
        if next != NONE {
            self.tree[next].siblings[0] = before;
        }
    }
}

impl Arc {
    fn send(&mut self, way: usize, amount: i64) {
        self.room[way] -= amount;
        self.room[1 - way] += amount;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::random::Random;

    #[test]
    fn agrees_with_brute_force() {
        const POINTS: usize = 5;
        let mut random = Random::new(7);
        for _ in 0..200 {
            let pairs = (0..POINTS).flat_map(|after| (0..after).map(move |before| (before, after)));
            let terms: Vec<_> = pairs
                .map(|(a, b)| (a, b, random.below(4), random.below(3) as i64, 1 + random.below(4) as i64))
                .collect();
            let mut tension = NetworkSimplex::new(POINTS);
            let is_separated = |a: usize, b: usize, kind: usize| kind < 2 || a == 0 || b == POINTS - 1;
            for &(a, b, kind, length, weight) in &terms {
                if is_separated(a, b, kind) {
                    tension.separate(a, b, length);
                    tension.shorten(a, b, weight * (kind as i64 % 2));
                } else {
                    tension.align(a, b, length - 1, weight);
                }
            }
            let cost = |xs: &[i64]| -> Option<i64> {
                let each = terms.iter().map(|&(a, b, kind, length, weight)| match is_separated(a, b, kind) {
                    true => (xs[b] - xs[a] >= length).then_some((xs[b] - xs[a]) * weight * (kind as i64 % 2)),
                    false => Some((xs[b] - xs[a] - length + 1).abs() * weight),
                });
                each.sum()
            };
            let least =
                (0..9i64.pow(4)).filter_map(|code| cost(&[0, code % 9, code / 9 % 9, code / 81 % 9, code / 729])).min();
            let optimum = tension.solve(&Budget::work(1 << 20)).unwrap();
            assert_eq!((cost(&optimum.positions), cost(&optimum.centred(0, POINTS - 1))), (least, least));
        }
    }
}
