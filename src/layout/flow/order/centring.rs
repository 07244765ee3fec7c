//! Brings the main path near the middle. First, whatever hangs on it changes sides where that is free. If one side
//! still outweighs the other, the main path is threaded through the rest, at the price of a few crossings.

use super::arrangement::{Arrangement, Order};
use super::graph::OrderingGraph;
use super::improve::Improver;
use super::two_layer::Distance;
use crate::layout::flow::layered_graph::{DOWN, UP};
use crate::model::budget::Stop;

/// The share of the widest row that may lie on one side, in per cent.
const FAIR_SHARE: i64 = 60;
/// A side of up to this many ordinary nodes is never worth a crossing.
const TOLERATED_NODES: f64 = 2.2;

pub fn centre(improver: &mut Improver, arrangement: &mut Arrangement) -> Result<(), Stop> {
    let net = arrangement.net;
    change_sides(arrangement)?;

    let ordinary = net.widths[..net.vertices].iter().sum::<i64>() as f64 / net.vertices as f64;
    let widest = arrangement.order.rows.iter().map(|row| net.width(row)).max().unwrap_or(0);
    let limit = (widest * FAIR_SHARE / 100).max((TOLERATED_NODES * ordinary) as i64);
    if imbalance(net, &arrangement.order) <= widest / 4
        || arrangement.order.rows.iter().all(|row| net.excess(row, limit) == 0)
    {
        return Ok(());
    }
    arrangement.attempt(|arrangement| shift_vertices(arrangement, limit), |_, _| true)?;
    for round in 0..3 {
        for &strand in &net.main_strands {
            arrangement.attempt(
                |arrangement| thread(arrangement, strand, limit),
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
fn imbalance(net: &OrderingGraph, order: &Order) -> i64 {
    let reach = |side: usize| order.rows.iter().filter_map(|row| Some(net.sides(row)?[side])).max().unwrap_or(0);
    (reach(0) - reach(1)).abs()
}

/// Tries each part that is connected without the main path on the other side: next to the path, and outermost.
fn change_sides(arrangement: &mut Arrangement) -> Result<(), Stop> {
    let net = arrangement.net;
    let (parts, count) = parts(net);
    let size: usize = arrangement.order.rows.iter().map(Vec::len).sum();
    for (part, outermost) in (0..count).flat_map(|part| [(part, false), (part, true)]) {
        arrangement.budget.spend(2 * size)?;
        let before = imbalance(net, &arrangement.order);
        let flip = |arrangement: &mut Arrangement| {
            for level in 0..arrangement.order.rows.len() {
                let (row, moves) = (&arrangement.order.rows[level], |key: &u32| parts[*key as usize] == part);
                let Some(main) = net.main_place(row).filter(|_| row.iter().any(moves)) else { continue };
                let side = |staying: &[u32], arriving: &[u32], arriving_first: bool| {
                    let mut halves = [
                        staying.iter().copied().filter(|key| !moves(key)).collect(),
                        arriving.iter().rev().copied().filter(moves).collect::<Vec<_>>(),
                    ];
                    halves.rotate_left(arriving_first.into());
                    halves.concat()
                };
                let (left, right) = (&row[..main], &row[main + 1..]);
                *arrangement.row_mut(level) =
                    [side(left, right, outermost), vec![row[main]], side(right, left, !outermost)].concat();
            }
            Ok(())
        };
        arrangement.attempt(flip, |order, change| change.crossings <= 0 && imbalance(net, order) < before)?;
    }
    Ok(())
}

/// Each key's part, or `usize::MAX` on the main path, and the number of parts.
fn parts(net: &OrderingGraph) -> (Vec<usize>, usize) {
    let (mut parts, mut count) = (vec![usize::MAX; net.keys()], 0);
    for first in 0..net.keys() {
        let is_new = !net.is_main[first] && parts[first] == usize::MAX;
        let mut stack: Vec<usize> = is_new.then_some(first).into_iter().collect();
        while let Some(key) = stack.pop() {
            if !net.is_main[key] && std::mem::replace(&mut parts[key], count) != count {
                let strands = [UP, DOWN]
                    .into_iter()
                    .flat_map(|way| net.strands[way][key].iter().map(move |&strand| (way, strand)));
                stack
                    .extend(strands.flat_map(|(way, strand)| {
                        [net.key_of_strand(strand) as usize, net.ends[strand as usize][way]]
                    }));
            }
        }
        count += usize::from(is_new);
    }
    (parts, count)
}

/// For each opening of a row without its main item, by how much a side would be over the limit.
fn excesses(net: &OrderingGraph, row: &[u32], limit: i64) -> Vec<i64> {
    let total = net.width(row);
    let lefts = row.iter().scan(0, |left, &key| {
        *left += net.widths[key as usize];
        Some(*left)
    });
    [0].into_iter().chain(lefts).map(|left| (left.max(total - left) - limit).max(0)).collect()
}

/// Moves each of the main path's vertices as little as gives both sides of its row their share.
fn shift_vertices(arrangement: &mut Arrangement, limit: i64) -> Result<(), Stop> {
    let net = arrangement.net;
    for level in 0..arrangement.order.rows.len() {
        let row = &arrangement.order.rows[level];
        if let Some(place) =
            net.main_place(row).filter(|&place| (row[place] as usize) < net.vertices && net.excess(row, limit) > 0)
        {
            let row = arrangement.row_mut(level);
            let vertex = row.remove(place);
            let fairest = excesses(net, row, limit)
                .into_iter()
                .enumerate()
                .min_by_key(|&(opening, excess)| (excess, opening.abs_diff(place)));
            row.insert(fairest.map_or(place, |(opening, _)| opening), vertex);
        }
    }
    Ok(())
}

/// The excess so far, then crossings, then the last opening.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Toll(i64, u32, u32);

impl Distance for Toll {
    const FAR: Self = Self(i64::MAX / 2, 0, 0);

    fn nearer(self, other: Self) -> Self {
        self.min(other)
    }

    fn crossed(self) -> Self {
        Self(self.0, self.1 + 1, self.2)
    }
}

/// Lays a strand anew, along the way with the fewest crossings among those that keep both sides within the limit.
fn thread(arrangement: &mut Arrangement, strand: u32, limit: i64) -> Result<(), Stop> {
    let (net, key) = (arrangement.net, arrangement.net.key_of_strand(strand));
    let ends = net.ends[strand as usize];
    let [top, bottom] = ends.map(|end| arrangement.order.levels[end]);
    if bottom == top + 1 {
        return Ok(());
    }
    arrangement.is_drawn[strand as usize] = false;
    (top + 1..bottom).for_each(|level| arrangement.row_mut(level).retain(|&other| other != key));
    let [start, end] = ends.map(|end| arrangement.place_of(end));

    let mut tolls: Vec<Vec<Toll>> = Vec::new();
    let (mut faces, mut last) = (Vec::new(), Toll::FAR);
    for level in top..bottom {
        let excesses = excesses(net, &arrangement.order.rows[level], limit);
        let wiring = arrangement.refresh(level)?;
        let entering = tolls.last().into_iter().flatten().zip(excesses).zip(0..);
        wiring.enter(
            DOWN,
            entering.map(|((toll, excess), opening)| Toll(toll.0 + excess, toll.1, opening)),
            &mut faces,
        );
        if level == top {
            faces[wiring.faces_of(UP, start)].fill(Toll(0, 0, 0));
        }
        wiring.spread(DOWN, &mut faces);
        tolls.push(wiring.faces[DOWN].iter().map(|&face| faces[face as usize]).collect());
        if level + 1 == bottom {
            last = faces[wiring.faces_of(DOWN, end)].iter().copied().fold(last, Toll::nearer);
        }
    }
    for level in (top + 1..bottom).rev() {
        arrangement.row_mut(level).insert(last.2 as usize, key);
        last = tolls[level - top - 1][last.2 as usize];
    }
    arrangement.is_drawn[strand as usize] = true;
    Ok(())
}
