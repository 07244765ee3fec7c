//! Brings the main path near the middle. First, whatever hangs on it changes sides where that is free. If one side
//! still outweighs the other, the main path is threaded through the rest, at the price of a few crossings.

use super::arrangement::{Arrangement, Order};
use super::improve::Improver;
use super::ordering_graph::OrderingGraph;
use super::two_layer::Distance;
use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown, UpOrDown};
use crate::support::budget::Stop;
use crate::support::lists::NONE;

/// The share of the widest row that may lie on one side, in per cent. Less centres better, and costs crossings.
const FAIR_SHARE: i64 = 60;
/// A side of up to this many ordinary nodes is never worth a crossing.
const TOLERATED_NODES: f64 = 2.2;
/// Sides that differ by no more than one part in so many of the widest row are left as they are.
const BALANCE_PARTS: i64 = 4;
/// Each round threads the main path and then repairs the rest. Only the first may add crossings.
const ROUNDS: usize = 3;

pub fn centre(improver: &mut Improver, arrangement: &mut Arrangement) -> Result<(), Stop> {
    let graph = arrangement.graph;
    change_sides(arrangement)?;

    let ordinary = graph.widths[..graph.vertices].iter().sum::<i64>() as f64 / graph.vertices as f64;
    let widest = arrangement.order.rows.iter().map(|row| graph.width(row)).max().unwrap_or(0);
    let limit = (widest * FAIR_SHARE / 100).max((TOLERATED_NODES * ordinary) as i64);
    if imbalance(graph, &arrangement.order) <= widest / BALANCE_PARTS
        || arrangement.order.rows.iter().all(|row| graph.excess(row, limit) == 0)
    {
        return Ok(());
    }
    arrangement.attempt(|arrangement| shift_vertices(arrangement, limit), |_, _| true)?;
    for round in 0..ROUNDS {
        for &arc in &graph.main_arcs {
            arrangement.attempt(
                |arrangement| thread(arrangement, arc, limit),
                |_, change| round == 0 || change.crossings <= 0,
            )?;
        }
        arrangement.side_limit = Some(limit);
        improver.descend(arrangement)?;
        improver.wander(arrangement, 1)?;
    }
    Ok(())
}

/// How much further the drawing reaches on one side of the main path than on the other.
fn imbalance(graph: &OrderingGraph, order: &Order) -> i64 {
    let reach =
        |side: LeftOrRight| order.rows.iter().filter_map(|row| Some(graph.sides(row)?[side])).max().unwrap_or(0);
    (reach(LeftOrRight::Left) - reach(LeftOrRight::Right)).abs()
}

/// Tries each part that is connected without the main path on the other side: next to the path, and outermost.
fn change_sides(arrangement: &mut Arrangement) -> Result<(), Stop> {
    let graph = arrangement.graph;
    let parts = Parts::of(graph);
    let size = arrangement.order.item_count();
    for part in 0..parts.count {
        for is_outermost in [false, true] {
            arrangement.budget.spend(2 * size)?;
            let before = imbalance(graph, &arrangement.order);
            let flip_part = |arrangement: &mut Arrangement| {
                flip(arrangement, |key| parts.of_key[key as usize] == part, is_outermost);
                Ok(())
            };
            arrangement
                .attempt(flip_part, |order, change| change.crossings <= 0 && imbalance(graph, order) < before)?;
        }
    }
    Ok(())
}

/// Mirrors the items that `moves` names to the other side of the main path.
fn flip(arrangement: &mut Arrangement, moves: impl Fn(u32) -> bool, is_outermost: bool) {
    let new_side = |this_side: &[u32], other_side: &[u32], arrivals_come_first: bool| -> Vec<u32> {
        let staying = this_side.iter().copied().filter(|&key| !moves(key));
        let arriving = other_side.iter().rev().copied().filter(|&key| moves(key));
        if arrivals_come_first { arriving.chain(staying).collect() } else { staying.chain(arriving).collect() }
    };
    for level in 0..arrangement.order.rows.len() {
        let row = &arrangement.order.rows[level];
        let Some(main) = arrangement.graph.main_place(row) else { continue };
        if row.iter().any(|&key| moves(key)) {
            let (left, right) = (&row[..main], &row[main + 1..]);
            let mut flipped = new_side(left, right, is_outermost);
            flipped.push(row[main]);
            flipped.extend(new_side(right, left, !is_outermost));
            *arrangement.row_mut(level) = flipped;
        }
    }
}

/// What is connected without the main path.
struct Parts {
    /// `NONE` on the main path.
    of_key: Vec<usize>,
    count: usize,
}

impl Parts {
    fn of(graph: &OrderingGraph) -> Self {
        let mut parts = Self { of_key: vec![NONE; graph.keys()], count: 0 };
        let mut stack = Vec::new();
        for first in 0..graph.keys() {
            if graph.is_main[first] || parts.of_key[first] != NONE {
                continue;
            }
            stack.push(first);
            while let Some(key) = stack.pop() {
                if graph.is_main[key] || parts.of_key[key] == parts.count {
                    continue;
                }
                parts.of_key[key] = parts.count;
                for way in UpOrDown::BOTH {
                    for &arc in &graph.arcs[way][key] {
                        stack.extend([graph.key_of_arc(arc) as usize, graph.ends[arc as usize][way]]);
                    }
                }
            }
            parts.count += 1;
        }
        parts
    }
}

/// For each position of a row without its main item, by how much a side would be over the limit.
fn excesses(graph: &OrderingGraph, row: &[u32], limit: i64) -> Vec<i64> {
    let total = graph.width(row);
    let excess = |left: i64| (left.max(total - left) - limit).max(0);
    let mut excesses = Vec::with_capacity(row.len() + 1);
    let mut left = 0;
    excesses.push(excess(left));
    for &key in row {
        left += graph.widths[key as usize];
        excesses.push(excess(left));
    }
    excesses
}

/// Moves each of the main path's vertices as little as gives both sides of its row their share.
fn shift_vertices(arrangement: &mut Arrangement, limit: i64) -> Result<(), Stop> {
    let graph = arrangement.graph;
    for level in 0..arrangement.order.rows.len() {
        let row = &arrangement.order.rows[level];
        let Some(place) = graph.main_place(row) else { continue };
        if graph.arc_of_key(row[place]).is_some() || graph.excess(row, limit) == 0 {
            continue;
        }
        let row = arrangement.row_mut(level);
        let vertex = row.remove(place);
        let excesses = excesses(graph, row, limit);
        let fairest = (0..excesses.len()).min_by_key(|&position| (excesses[position], position.abs_diff(place)));
        row.insert(fairest.unwrap_or(place), vertex);
    }
    Ok(())
}

/// Compared in the order of its fields.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct ThreadCost {
    excess: i64,
    crossings: u32,
    /// The position in the row above through which it came.
    position: u32,
}

impl Distance for ThreadCost {
    const FAR: Self = Self { excess: i64::MAX / 2, crossings: 0, position: 0 };

    fn nearer(self, other: Self) -> Self {
        self.min(other)
    }

    fn crossed(self) -> Self {
        Self { crossings: self.crossings + 1, ..self }
    }
}

/// Lays an arc anew, along the way with the fewest crossings among those that keep both sides within the limit.
fn thread(arrangement: &mut Arrangement, arc: u32, limit: i64) -> Result<(), Stop> {
    let graph = arrangement.graph;
    let UpDown { up: top, down: bottom } = arrangement.levels_of(arc);
    if bottom == top + 1 {
        return Ok(());
    }
    arrangement.lift_arc(arc);
    let UpDown { up: start, down: end } = graph.ends[arc as usize].map(|end| arrangement.place_of(end));

    // For each row below the top, the cheapest way to each of its positions.
    let mut costs: Vec<Vec<ThreadCost>> = Vec::new();
    let mut faces = Vec::new();
    let mut last = ThreadCost::FAR;
    for level in top..bottom {
        let excesses = excesses(graph, &arrangement.order.rows[level], limit);
        let two_layer = arrangement.refresh(level)?;
        let above = costs.last().map_or(&[][..], Vec::as_slice);
        let entering = above.iter().enumerate().map(|(position, cost)| ThreadCost {
            excess: cost.excess + excesses[position],
            crossings: cost.crossings,
            position: position as u32,
        });
        two_layer.enter(UpOrDown::Down, entering, &mut faces);
        if level == top {
            faces[two_layer.faces_of(UpOrDown::Up, start, LeftRight::both(0))].fill(ThreadCost::default());
        }
        two_layer.spread(UpOrDown::Down, &mut faces);
        costs.push(two_layer.faces.down.iter().map(|&face| faces[face as usize]).collect());
        if level + 1 == bottom {
            last = ThreadCost::nearest(&faces[two_layer.faces_of(UpOrDown::Down, end, LeftRight::both(0))]);
        }
    }
    for level in (top + 1..bottom).rev() {
        arrangement.row_mut(level).insert(last.position as usize, graph.key_of_arc(arc));
        last = costs[level - top - 1][last.position as usize];
    }
    arrangement.is_drawn[arc as usize] = true;
    Ok(())
}
