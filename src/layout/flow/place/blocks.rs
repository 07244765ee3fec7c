//! Blocks: entries that share one x, such as a long edge's dummy vertices or the main path.

use super::auxiliary::AuxiliaryEdge;
use crate::geometry::axes::{LeftOrRight, LeftRight, UpOrDown};
use crate::geometry::round2;
use crate::layout::flow::ports::PortSides;
use crate::layout::flow::proper::ProperLayering;
use crate::layout::flow::settings::Aim;
use crate::support::lists::Lists;
use crate::support::lists::NONE;
use crate::support::network_simplex::NetworkSimplex;

/// The least distance between two blocks.
#[derive(Clone, Copy)]
pub struct Separation {
    pub left: usize,
    pub right: usize,
    pub length: i64,
}

pub struct Blocks {
    /// Blocks are numbered from the top.
    pub of_entry: Vec<usize>,
    /// How far each entry is from its block's x, if any is. It lines up ports.
    shifts: Vec<f64>,
    /// The blocks that are the sides of swimlanes, from the left.
    pub column_walls: Vec<usize>,
    /// Without the two walls, which bound the drawing.
    pub count: usize,
    pub separations: Vec<Separation>,
    /// Between blocks.
    pub edges: Vec<AuxiliaryEdge>,
}

impl Blocks {
    /// `edges` are between entries. `may_join` tells whether an entry and one below it may be in one block.
    pub fn new(
        layering: &ProperLayering,
        sides: &PortSides,
        edges: &[AuxiliaryEdge],
        aim: Aim,
        may_join: impl Fn(usize, usize) -> bool,
    ) -> Self {
        let (mut of_entry, mut count) = (Vec::with_capacity(layering.entries().len()), 0);
        let above = vertical_segments(layering, sides, aim, may_join);
        for &above in &above {
            of_entry.push(above.map_or(count, |upper| of_entry[upper]));
            count += usize::from(above.is_none());
        }
        let inner = count..count + layering.graph.columns.len().saturating_sub(1);
        let column_walls = [inner.end]
            .into_iter()
            .chain(inner.clone())
            .chain([inner.end + 1])
            .filter(|_| !layering.columns.is_empty());
        let (shifts, separations) = (shifts(layering, sides, &above), Vec::new());
        let mut blocks = Self {
            of_entry,
            shifts,
            column_walls: column_walls.collect(),
            count: inner.end,
            separations,
            edges: Vec::new(),
        };
        let edges = edges.iter().map(|edge| AuxiliaryEdge {
            upper: blocks.of_entry[edge.upper],
            lower: blocks.of_entry[edge.lower],
            offset: (edge.offset + blocks.shift(edge.upper) - blocks.shift(edge.lower)).round(),
            ..*edge
        });
        blocks.edges = edges.filter(|edge| edge.upper != edge.lower).collect();
        blocks.separations = blocks.separate(layering);
        blocks
    }

    #[inline]
    pub fn shift(&self, entry: usize) -> f64 {
        self.shifts.get(entry).copied().unwrap_or(0.0)
    }

    pub fn walls(&self) -> LeftRight<usize> {
        LeftRight::new(self.count, self.count + 1)
    }

    /// Its points are the blocks, the walls, and then some `more`.
    pub fn problem(&self, more: usize, width_cost: i64) -> NetworkSimplex {
        let (mut simplex, walls) = (NetworkSimplex::new(self.count + 2 + more), self.walls());
        self.separations.iter().for_each(|apart| simplex.separate(apart.left, apart.right, apart.length));
        self.edges.iter().for_each(|edge| simplex.align(edge.upper, edge.lower, edge.offset as i64, edge.weight));
        simplex.shorten(walls.left, walls.right, width_cost);
        simplex
    }

    fn separate(&self, layering: &ProperLayering) -> Vec<Separation> {
        /// Between a swimlane's side and what is in it.
        const LANE_PADDING: f64 = 12.0;
        let (walls, mut separations) = (self.walls(), Vec::<Separation>::new());
        // The last separation after each block. Neighbouring blocks mostly stay neighbours for many rows.
        let mut latest = vec![NONE; self.count + 1];
        let mut add = |left: usize, right: usize, length: f64| match separations.get_mut(latest[left]) {
            Some(known) if known.right == right => known.length = known.length.max(length.ceil() as i64),
            _ => {
                latest[left] = separations.len();
                separations.push(Separation { left, right, length: length.ceil() as i64 });
            }
        };
        for (index, (entry, &block)) in layering.entries().iter().zip(&self.of_entry).enumerate() {
            let reach = LeftRight::new(entry.reach.left - self.shift(index), entry.reach.right + self.shift(index));
            if layering.beside(index, LeftOrRight::Left).is_none() {
                add(walls.left, block, reach.left);
            }
            match layering.beside(index, LeftOrRight::Right) {
                Some(next) => {
                    add(block, self.of_entry[next], layering.separation(index) + self.shift(index) - self.shift(next))
                }
                None => add(block, walls.right, reach.right),
            }
            if let Some(&lane) = layering.columns.get(index) {
                add(self.column_walls[lane], block, LANE_PADDING + reach.left);
                add(block, self.column_walls[lane + 1], reach.right + LANE_PADDING);
            }
        }
        self.column_walls
            .windows(2)
            .zip(&layering.graph.columns)
            .for_each(|(sides, &width)| add(sides[0], sides[1], width));
        separations
    }

    /// For each block, its neighbours on one side and their least distance.
    fn neighbours(&self, side: LeftOrRight) -> Lists<(usize, i64)> {
        let pairs = self.separations.iter().map(|apart| (LeftRight::new(apart.left, apart.right), apart.length));
        Lists::group(self.count + 2, pairs.map(|(blocks, length)| (blocks[side.opposite()], (blocks[side], length))))
    }

    /// The quick form of placement: midway between all blocks packed to the left and to the right.
    pub fn packed(&self) -> Vec<i64> {
        let after = self.neighbours(LeftOrRight::Right);
        let order = Lists::group(self.count + 2, self.separations.iter().map(|apart| (apart.left, apart.right)))
            .topological_order();
        let (mut from_left, mut from_right) = (vec![0; self.count + 2], vec![0; self.count + 2]);
        for &block in &order {
            for &(next, length) in &after[block] {
                from_left[next] = (from_left[block] + length).max(from_left[next]);
            }
        }
        for &block in order.iter().rev() {
            from_right[block] = after[block].iter().map(|&(next, length)| from_right[next] + length).max().unwrap_or(0);
        }
        from_left.into_iter().zip(from_right).map(|(left, right)| (left - right).div_euclid(2)).collect()
    }

    /// The quick form of an update: each block at its goal, or as little right of it as those before it demand.
    pub fn pushed(&self, goals: &[(usize, i64, i64)]) -> Vec<i64> {
        let order = Lists::group(self.count + 2, self.separations.iter().map(|apart| (apart.left, apart.right)))
            .topological_order();
        let (before, after) = (self.neighbours(LeftOrRight::Left), self.neighbours(LeftOrRight::Right));
        let mut xs: Vec<Option<i64>> = vec![None; self.count + 2];
        goals.iter().for_each(|&(block, x, _)| xs[block] = Some(x));
        for &block in &order {
            xs[block] =
                before[block].iter().map(|&(other, length)| Some(xs[other]? + length)).fold(xs[block], Option::max);
        }
        // What has nothing known on its left goes next to what is on its right.
        let last = xs.iter().flatten().copied().max().unwrap_or(0);
        for &block in order.iter().rev() {
            let next = after[block].iter().filter_map(|&(other, length)| Some(xs[other]? - length)).min();
            xs[block] = xs[block].or(next).or(Some(last));
        }
        xs.into_iter().flatten().collect()
    }

    /// Moves single blocks to where their edges cost least. One between just two others lines up with one of them,
    /// which saves two bends.
    pub fn move_to_medians(&self, xs: &mut [i64], stays: impl Fn(usize) -> bool) {
        /// More sweeps help only the quick form, and little.
        const SWEEPS: [UpOrDown; 4] = [UpOrDown::Down, UpOrDown::Up, UpOrDown::Down, UpOrDown::Up];
        let neighbours = LeftRight::from_fn(|side| self.neighbours(side));
        let ends = self.edges.iter().flat_map(|edge| {
            [
                (edge.upper, (edge.lower, -edge.offset as i64, LeftRight::new(edge.weight.right, edge.weight.left))),
                (edge.lower, (edge.upper, edge.offset as i64, edge.weight)),
            ]
        });
        let (edges, mut goals) = (Lists::group(self.count, ends), Vec::new());
        for way in SWEEPS {
            let mut any_moved = false;
            for step in 0..self.count {
                let block = if way == UpOrDown::Down { step } else { self.count - 1 - step };
                if stays(block) {
                    continue;
                }
                goals.clear();
                goals.extend(edges[block].iter().map(|&(other, offset, weight)| (xs[other] + offset, weight)));
                let Some(LeftRight { left: low, right: high }) = weighted_medians(&mut goals) else { continue };
                let least =
                    neighbours.left[block].iter().map(|&(other, length)| xs[other] + length).fold(i64::MIN, i64::max);
                let most =
                    neighbours.right[block].iter().map(|&(other, length)| xs[other] - length).fold(i64::MAX, i64::min);
                let is_in_chain = matches!(edges[block], [(a, ..), (b, ..)] if (a < block) != (b < block));
                let in_line = [low, high].into_iter().filter(|x| is_in_chain && (least..=most).contains(x));
                let x = in_line
                    .min_by_key(|x| x.abs_diff(xs[block]))
                    .unwrap_or(xs[block])
                    .clamp(low, high)
                    .clamp(least, most);
                any_moved |= xs[block] != x;
                xs[block] = x;
            }
            if !any_moved {
                break;
            }
        }
    }
}

/// Each node with ports is shifted so that its first one is at a whole x. Along the main path, ports are in line.
fn shifts(layering: &ProperLayering, sides: &PortSides, above: &[Option<usize>]) -> Vec<f64> {
    if sides.fixed.ends.is_empty() {
        return Vec::new();
    }
    let (mut shifts, mut steps) = (vec![0.0; above.len()], vec![0.0; above.len()]);
    for (arc, path) in layering.paths.iter().enumerate().rev() {
        for (end, fixed) in UpOrDown::BOTH.into_iter().filter_map(|end| Some((end, sides.fixed_end(arc, end)?))) {
            shifts[layering.ends_of(arc)[end]] = round2(fixed.x.round() - fixed.x);
            if layering.layered.arcs[arc].main {
                steps[if end == UpOrDown::Up { path[1] } else { path[path.len() - 1] }] -= end.sign() * fixed.x;
            }
        }
    }
    for (entry, above) in above.iter().enumerate() {
        above.iter().for_each(|&upper| shifts[entry] = shifts[upper] + steps[entry]);
    }
    shifts
}

/// Why a segment should be vertical. A later reason wins over an earlier one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    /// From a label to a node that has no other edge there, or between two such ends.
    LoneEnd,
    LongEdge,
    Trunk,
    PlainStep,
    MainPath,
}

/// For each entry, the one above that it must be in line with. No two such segments cross, so the blocks have an order.
fn vertical_segments(
    layering: &ProperLayering,
    sides: &PortSides,
    aim: Aim,
    may_join: impl Fn(usize, usize) -> bool,
) -> Vec<Option<usize>> {
    let entries = layering.entries();
    let mut claims: Vec<Option<(Claim, usize)>> = vec![None; entries.len()];
    for (index, (arc, path)) in layering.layered.arcs.iter().zip(layering.paths.iter()).enumerate() {
        // Of several edges with labels, none is in line with the nodes.
        let is_alone = path.len() == 2 || sides.ends.at(arc.ends.up).down.len() == 1;
        let is_step = !aim.is_narrow && is_alone && sides.is_plain_step(layering, index);
        let is_lone = |entry: usize, end: UpOrDown| {
            if entries[entry].is_dummy() { entries[entry].is_label } else { sides.is_alone(index, end) }
        };
        for (&upper, &lower) in path.iter().zip(&path[1..]) {
            let claim = match [upper, lower].map(|entry| &entries[entry]) {
                _ if layering.columns.get(upper) != layering.columns.get(lower) => continue,
                _ if arc.main => Claim::MainPath,
                _ if !may_join(upper, lower) => continue,
                _ if is_step => Claim::PlainStep,
                [a, b] if a.trunk.is_some() && b.trunk.is_some() => Claim::Trunk,
                [a, b] if a.is_dummy() && b.is_dummy() => Claim::LongEdge,
                _ if !aim.is_narrow && is_lone(upper, UpOrDown::Up) && is_lone(lower, UpOrDown::Down) => Claim::LoneEnd,
                _ => continue,
            };
            claims[lower] = claims[lower].max(Some((claim, upper)));
        }
    }
    let (mut above, mut limits) = (vec![None; entries.len()], vec![NONE; entries.len()]);
    for claim in [Claim::MainPath, Claim::PlainStep, Claim::Trunk, Claim::LongEdge, Claim::LoneEnd] {
        let wanted = |lower: usize| claims[lower].filter(|own| own.0 == claim).map(|(_, upper)| upper);
        let rows = (0..layering.rows.len()).map(|row| layering.rows.range(row));
        for row in rows.filter(|row| row.clone().any(|lower| wanted(lower).is_some())) {
            row.clone().rev().fold(NONE, |limit, lower| {
                limits[lower] = limit;
                above[lower].unwrap_or(limit)
            });
            row.fold(0, |least, lower| {
                above[lower] = above[lower].or(wanted(lower).filter(|upper| (least..limits[lower]).contains(upper)));
                above[lower].map_or(least, |upper| upper + 1)
            });
        }
    }
    above
}

/// The ends of the range in which the cost of missing all `(x, weight)` is least.
fn weighted_medians(goals: &mut [(i64, LeftRight<i64>)]) -> Option<LeftRight<i64>> {
    goals.sort_unstable_by_key(|&(x, _)| x);
    // What a step to the right costs.
    let mut balance: i64 = -goals.iter().map(|&(_, weight)| weight.left).sum::<i64>();
    for (place, &(x, weight)) in goals.iter().enumerate() {
        balance += weight.left + weight.right;
        if balance >= 0 {
            return Some(LeftRight::new(x, if balance == 0 { goals[place + 1].0 } else { x }));
        }
    }
    None
}
