//! The paper's method: levels by the longest path to the end, the order of a depth-first search, and each level
//! shared out evenly. It follows the author's wishes and does not reduce crossings.

use std::collections::VecDeque;

use super::graph::FlowGraph;
use super::layered_graph::{Item, LayeredGraph, Rows};
use super::order::precedence::Precedence;
use super::orient::Orientation;
use super::proper::ProperLayering;
use super::route::outer::OuterRoutes;
use super::route::{self, ComponentDrawing, Spacing};
use super::{Settings, bundles};
use crate::model::error::Error;
use crate::model::lists::Lists;

pub fn layout(chart: &FlowGraph, brief: &Settings) -> Result<ComponentDrawing, Error> {
    let orientation = Orientation::new(chart);
    let ranks = ranks_from_the_end(chart, &orientation);
    let bundles = if brief.bundle { bundles::find(chart, &orientation, brief.budget) } else { Vec::new() };
    let strands = LayeredGraph::new(chart, &orientation, &ranks, &bundles, true)?;
    let precedence = Precedence::new(chart, &strands, brief.budget);
    let mut rows = visit_order(chart, &strands);
    rows.iter_mut().enumerate().for_each(|(level, row)| precedence.enforce(level, row));
    let ladder = ProperLayering::new(chart, &strands, &rows, brief.style.node_gap);

    let shares = shares(&ladder);
    let flanks = OuterRoutes::new(chart, &strands, &ladder, |slot| shares[slot] - 0.5);
    // A unit is held back for rounding.
    let offered = brief.canvas.map_or(0.0, |canvas| canvas.width - 2.0 * flanks.widest() - 1.0);
    let width = least_width(&ladder).max(offered);
    let mut xs: Vec<f64> = shares.iter().map(|share| share * width).collect();
    straighten(&ladder, &mut xs, width);

    let spacing = Spacing::Even(brief.canvas.map_or(0.0, |canvas| canvas.height - 1.0));
    let piece = route::piece(chart, &strands, &ladder, &flanks, &xs, brief.style, spacing);
    Ok(ComponentDrawing { overruled: precedence.overruled, ..piece })
}

fn ranks_from_the_end(chart: &FlowGraph, orientation: &Orientation) -> Vec<usize> {
    let below = Lists::group(chart.nodes.len(), orientation.arcs(chart).into_iter().map(Into::into));
    let mut to_end = vec![0; chart.nodes.len()];
    for node in below.topological_order().into_iter().rev() {
        to_end[node] = below[node].iter().map(|&next| to_end[next] + 1).max().unwrap_or(0);
    }
    let longest = to_end.iter().copied().max().unwrap_or(0);
    to_end.into_iter().map(|length| longest - length).collect()
}

/// Each level's items in the order of a depth-first search that takes every vertex's strands from the left.
fn visit_order(chart: &FlowGraph, strands: &LayeredGraph) -> Rows {
    let (mut below, above) = (strands.below(), strands.above());
    let mut turn = Turn::default();
    for vertex in 0..below.len() {
        let order =
            |strand: usize| chart.edges[strands.strands[strand].edge].order.filter(|_| vertex < chart.nodes.len());
        turn.arrange(&mut below[vertex], order, |strand| strands.strands[strand].main);
    }
    let mut starts: Vec<usize> = (0..above.len()).filter(|&vertex| above[vertex].is_empty()).collect();
    turn.arrange(&mut starts, |_| None, |start| chart.main_path.first() == Some(&start));

    let mut rows = vec![Vec::new(); strands.level_count()];
    let mut seen = vec![false; below.len()];
    let mut stack: Vec<Item> = starts.into_iter().rev().map(Item::Vertex).collect();
    while let Some(item) = stack.pop() {
        match item {
            Item::Arc(strand) => {
                rows[strands.passed(strand)].iter_mut().for_each(|row| row.push(strands.key(item)));
                stack.push(Item::Vertex(strands.strands[strand].lower));
            }
            Item::Vertex(vertex) if !std::mem::replace(&mut seen[vertex], true) => {
                rows[strands.levels[vertex]].push(strands.key(item));
                stack.extend(below[vertex].iter().rev().map(|&strand| Item::Arc(strand)));
            }
            Item::Vertex(_) => {}
        }
    }
    rows
}

/// The side of the main path that the next branch without an order takes.
#[derive(Default)]
struct Turn {
    left: bool,
}

impl Turn {
    fn arrange(
        &mut self,
        branches: &mut [usize],
        order: impl Fn(usize) -> Option<i64>,
        is_main: impl Fn(usize) -> bool,
    ) {
        branches.sort_by_key(|&branch| (order(branch).is_none(), order(branch)));
        let Some(main) = branches.iter().copied().find(|&branch| is_main(branch)) else { return };
        let mut row: VecDeque<usize> = branches.iter().copied().filter(|&branch| order(branch).is_some()).collect();
        if order(main).is_none() {
            row.insert(row.len() / 2, main);
        }
        for &branch in branches.iter().filter(|&&branch| branch != main && order(branch).is_none()) {
            if self.left {
                row.push_front(branch)
            } else {
                row.push_back(branch)
            }
            self.left = !self.left;
        }
        branches.copy_from_slice(row.make_contiguous());
    }
}

/// Where each slot stands, from 0 to 1: in the middle of its share of the row.
fn shares(ladder: &ProperLayering) -> Vec<f64> {
    ladder.rows.iter().flat_map(|row| (0..row.len()).map(|place| (place as f64 + 0.5) / row.len() as f64)).collect()
}

/// The least width at which no slot collides with its neighbour or sticks out.
fn least_width(ladder: &ProperLayering) -> f64 {
    let needs = ladder.slots().iter().enumerate().map(|(index, slot)| {
        let left = if ladder.beside(index, 0).is_none() { 2.0 * slot.reach[0] } else { 0.0 };
        let right = ladder.beside(index, 1).map_or(2.0 * slot.reach[1], |_| ladder.separation(index));
        left.max(right) * ladder.rows[slot.row].len() as f64
    });
    needs.fold(0.0, f64::max)
}

/// Even shares would make a long edge zigzag. Its hidden nodes are not drawn, so they slide into line where their
/// neighbours leave room.
fn straighten(ladder: &ProperLayering, xs: &mut [f64], width: f64) {
    const PASSES: usize = 4;
    for path in (0..PASSES).flat_map(|_| ladder.paths.iter()).filter(|path| path.len() > 2) {
        let (mut hidden, mut before) = (&path[1..path.len() - 1], xs[path[0]]);
        while !hidden.is_empty() {
            let (mut least, mut most, mut count) = (f64::MIN, f64::MAX, 0);
            for &slot in hidden {
                let [left, right] = ladder.slots()[slot].reach;
                let low =
                    ladder.beside(slot, 0).map_or(left, |other| xs[other] + ladder.separation(other)).min(xs[slot]);
                let high = ladder
                    .beside(slot, 1)
                    .map_or(width - right, |other| xs[other] - ladder.separation(slot))
                    .max(xs[slot]);
                if low > most || high < least {
                    break;
                }
                (least, most, count) = (least.max(low), most.min(high), count + 1);
            }
            let goal = xs[path[path.len() - 1]];
            let straight_on =
                (least..=most).contains(&before) && !(count == hidden.len() && (least..=most).contains(&goal));
            before = if straight_on { before } else { goal.clamp(least, most) };
            hidden[..count].iter().for_each(|&slot| xs[slot] = before);
            hidden = &hidden[count..];
        }
    }
}
