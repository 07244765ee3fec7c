//! Brings the main path near the middle. First, whatever hangs on it changes sides where that is free. If one side
//! still outweighs the other, the main path is threaded through the rest, at the price of a few crossings.

use super::arrangement::{Arrangement, Order};
use super::improve::Improver;
use super::ordering_graph::OrderingGraph;
use super::two_layer::Distance;
use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown, UpOrDown};
use crate::support::budget::Stop;

/// The share of the widest row that may lie on one side, in per cent. Less centres better, and costs crossings.
const FAIR_SHARE: i64 = 60;
/// A side of up to this many ordinary nodes is never worth a crossing.
const TOLERATED_NODES: f64 = 2.2;

pub fn centre(improver: &mut Improver, arrangement: &mut Arrangement) -> Result<(), Stop> {
    let graph = arrangement.graph;
    change_sides(arrangement)?;

    let ordinary = graph.widths[..graph.vertices].iter().sum::<i64>() as f64 / graph.vertices as f64;
    let widest = arrangement.order.rows.iter().map(|row| graph.width(row)).max().unwrap_or(0);
    let limit = (widest * FAIR_SHARE / 100).max((TOLERATED_NODES * ordinary) as i64);
    if imbalance(graph, &arrangement.order) <= widest / 4
        || arrangement.order.rows.iter().all(|row| graph.excess(row, limit) == 0)
    {
        return Ok(());
    }
    arrangement.attempt(|arrangement| shift_vertices(arrangement, limit), |_, _| true)?;
    for round in 0..3 {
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
    let (parts, count) = parts(graph);
    let size: usize = arrangement.order.rows.iter().map(Vec::len).sum();
    for (part, outermost) in (0..count).flat_map(|part| [(part, false), (part, true)]) {
        arrangement.budget.spend(2 * size)?;
        let before = imbalance(graph, &arrangement.order);
        let flip = |arrangement: &mut Arrangement| {
            for level in 0..arrangement.order.rows.len() {
                let (row, moves) = (&arrangement.order.rows[level], |key: &u32| parts[*key as usize] == part);
                let Some(main) = graph.main_place(row).filter(|_| row.iter().any(moves)) else { continue };
                let side = |staying: &[u32], arriving: &[u32], arriving_first: bool| {
                    let staying: Vec<u32> = staying.iter().copied().filter(|key| !moves(key)).collect();
                    let arriving: Vec<u32> = arriving.iter().rev().copied().filter(moves).collect();
                    if arriving_first { [arriving, staying] } else { [staying, arriving] }.concat()
                };
                let (left, right) = (&row[..main], &row[main + 1..]);
                *arrangement.row_mut(level) =
                    [side(left, right, outermost), vec![row[main]], side(right, left, !outermost)].concat();
            }
            Ok(())
        };
        arrangement.attempt(flip, |order, change| change.crossings <= 0 && imbalance(graph, order) < before)?;
    }
    Ok(())
}

/// Each key's part, or `usize::MAX` on the main path, and the number of parts.
fn parts(graph: &OrderingGraph) -> (Vec<usize>, usize) {
    let (mut parts, mut count) = (vec![usize::MAX; graph.keys()], 0);
    for first in 0..graph.keys() {
        let is_new = !graph.is_main[first] && parts[first] == usize::MAX;
        let mut stack: Vec<usize> = is_new.then_some(first).into_iter().collect();
        while let Some(key) = stack.pop() {
            if !graph.is_main[key] && parts[key] != count {
                parts[key] = count;
                let arcs =
                    UpOrDown::BOTH.into_iter().flat_map(|way| graph.arcs[way][key].iter().map(move |&arc| (way, arc)));
                stack.extend(
                    arcs.flat_map(|(way, arc)| [graph.key_of_arc(arc) as usize, graph.ends[arc as usize][way]]),
                );
            }
        }
        count += usize::from(is_new);
    }
    (parts, count)
}

/// For each position of a row without its main item, by how much a side would be over the limit.
fn excesses(graph: &OrderingGraph, row: &[u32], limit: i64) -> Vec<i64> {
    let total = graph.width(row);
    let lefts = row.iter().scan(0, |left, &key| {
        *left += graph.widths[key as usize];
        Some(*left)
    });
    [0].into_iter().chain(lefts).map(|left| (left.max(total - left) - limit).max(0)).collect()
}

/// Moves each of the main path's vertices as little as gives both sides of its row their share.
fn shift_vertices(arrangement: &mut Arrangement, limit: i64) -> Result<(), Stop> {
    let graph = arrangement.graph;
    for level in 0..arrangement.order.rows.len() {
        let row = &arrangement.order.rows[level];
        if let Some(place) = graph
            .main_place(row)
            .filter(|&place| (row[place] as usize) < graph.vertices && graph.excess(row, limit) > 0)
        {
            let row = arrangement.row_mut(level);
            let vertex = row.remove(place);
            let fairest = excesses(graph, row, limit)
                .into_iter()
                .enumerate()
                .min_by_key(|&(position, excess)| (excess, position.abs_diff(place)));
            row.insert(fairest.map_or(place, |(position, _)| position), vertex);
        }
    }
    Ok(())
}

/// Compared in the order of its fields.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    excess: i64,
    crossings: u32,
    /// The position in the row above through which it came.
    position: u32,
}

impl Distance for Cost {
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
    let (graph, key) = (arrangement.graph, arrangement.graph.key_of_arc(arc));
    let ends = graph.ends[arc as usize];
    let UpDown { up: top, down: bottom } = ends.map(|end| arrangement.order.levels[end]);
    if bottom == top + 1 {
        return Ok(());
    }
    arrangement.is_drawn[arc as usize] = false;
    (top + 1..bottom).for_each(|level| arrangement.row_mut(level).retain(|&other| other != key));
    let UpDown { up: start, down: end } = ends.map(|end| arrangement.place_of(end));

    let mut costs: Vec<Vec<Cost>> = Vec::new();
    let (mut faces, mut last) = (Vec::new(), Cost::FAR);
    for level in top..bottom {
        let excesses = excesses(graph, &arrangement.order.rows[level], limit);
        let two_layer = arrangement.refresh(level)?;
        let entering = costs.last().into_iter().flatten().zip(excesses).zip(0..);
        two_layer.enter(
            UpOrDown::Down,
            entering.map(|((cost, excess), position)| Cost { excess: cost.excess + excess, position, ..*cost }),
            &mut faces,
        );
        if level == top {
            faces[two_layer.faces_of(UpOrDown::Up, start, LeftRight::both(0))].fill(Cost {
                excess: 0,
                crossings: 0,
                position: 0,
            });
        }
        two_layer.spread(UpOrDown::Down, &mut faces);
        costs.push(two_layer.faces.down.iter().map(|&face| faces[face as usize]).collect());
        if level + 1 == bottom {
            last = faces[two_layer.faces_of(UpOrDown::Down, end, LeftRight::both(0))]
                .iter()
                .copied()
                .fold(last, Cost::nearer);
        }
    }
    for level in (top + 1..bottom).rev() {
        arrangement.row_mut(level).insert(last.position as usize, key);
        last = costs[level - top - 1][last.position as usize];
    }
    arrangement.is_drawn[arc as usize] = true;
    Ok(())
}
