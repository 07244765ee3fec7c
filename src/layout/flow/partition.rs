//! The method of Tayama and Miura, "Best-suited Arrangement of Graphs by Plane Partition": levels by the longest path
//! to the end, the order of a depth-first search, and each level shared out evenly. It follows the author's constraints
//! and does not reduce crossings.

use std::collections::VecDeque;

use super::drawing::ComponentDrawing;
use super::edges::{self, Spacing};
use super::graph::FlowGraph;
use super::layered_graph::{LayeredGraph, Rows};
use super::order::{Constraints, OrderingGraph};
use super::orient::{self, Orientation, Skeleton};
use super::outer::OuterRoutes;
use super::proper::ProperLayering;
use super::rank::{HeldLevels, Ranking};
use super::settings::Settings;
use super::{bundles, flat, ports, rank};
use crate::geometry::axes::{LeftOrRight, LeftRight, UpOrDown};
use crate::support::budget::Budget;
use crate::support::error::Error;
use crate::support::lists::Lists;
use crate::support::sort::SharedSort;

/// This much of the canvas is held back, so that rounding cannot make the drawing overflow it.
const ROUNDING_ROOM: f64 = 1.0;

pub fn draw(graph: &FlowGraph, settings: &Settings, budget: &Budget) -> Result<ComponentDrawing, Error> {
    let Ranking { orientation, ranks } = orient_and_rank(graph, budget);
    let bundles = bundles::find(graph, &orientation, &ranks, settings, budget);
    let mut layered = LayeredGraph::new(graph, &orientation, &ranks, &bundles, settings)?;
    let constraints = Constraints::on_fixed_levels(graph, &layered, budget);
    let mut rows = visit_order(graph, &layered, &constraints);
    if !layered.arches.is_empty() {
        flat::find_bridges(graph, &mut layered, &mut rows);
    }
    let by_shares = |layering: &ProperLayering| {
        let shares = shares(layering);
        OuterRoutes::new(layering, |entry| shares[entry] - 0.5)
    };
    let straight = vec![false; layered.arcs.len()];
    let mut grown = None;
    let levels = ports::OrderedLevels { graph, layered: &layered, rows: &rows, is_straight: &straight };
    let assigned = ports::assign(levels, &mut grown, by_shares, settings);
    let layering = &assigned.layering;
    let offered =
        settings.canvas.map_or(0.0, |canvas| canvas.width - 2.0 * assigned.outer_routes.widest() - ROUNDING_ROOM);
    let width = least_width(layering).max(offered);
    let mut xs: Vec<f64> = shares(layering).iter().map(|share| share * width).collect();
    straighten(layering, &mut xs, width);

    let spacing = Spacing::Even(settings.canvas.map_or(0.0, |canvas| canvas.height - ROUNDING_ROOM));
    let drawing = edges::draw(&assigned, &xs, settings, spacing);
    Ok(ComponentDrawing { overruled: constraints.precedence.overruled, ..drawing })
}

/// The paper knows no constraints about levels, so a graph with any is ranked as in the default method.
fn orient_and_rank(graph: &FlowGraph, budget: &Budget) -> Ranking {
    let skeleton = Skeleton::of(graph);
    let orientation = orient::break_cycles(&skeleton, None);
    if skeleton.contraction.is_some() {
        return rank::shortest_edges(&skeleton, orientation, &HeldLevels::default(), budget);
    }
    Ranking { ranks: ranks_from_the_end(graph, &orientation), orientation }
}

fn ranks_from_the_end(graph: &FlowGraph, orientation: &Orientation) -> Vec<usize> {
    let below =
        Lists::group(graph.nodes.len(), orientation.demands(graph).into_iter().map(|ends| (ends.up, ends.down)));
    let mut to_end = vec![0; graph.nodes.len()];
    for node in below.topological_order().into_iter().rev() {
        to_end[node] = below[node].iter().map(|&next| to_end[next] + 1).max().unwrap_or(0);
    }
    let longest = to_end.iter().copied().max().unwrap_or(0);
    to_end.into_iter().map(|length| longest - length).collect()
}

/// The order of a depth-first search that takes every vertex's arcs from the left.
fn visit_order(graph: &FlowGraph, layered: &LayeredGraph, constraints: &Constraints) -> Rows {
    let mut ordering = OrderingGraph::new(graph, layered, constraints, 0.0);
    let mut next_side = LeftOrRight::Right;
    for vertex in 0..ordering.vertices {
        let is_node = vertex < graph.nodes.len();
        let order = |arc: u32| if is_node { graph.edges[layered.arcs[arc as usize].edge].order } else { None };
        arrange(&mut ordering.arcs.down[vertex], &mut next_side, order, |arc| layered.arcs[arc as usize].main);
    }
    ordering.sort_by_ports();
    let mut starts = ordering.starts(UpOrDown::Down);
    arrange(&mut starts, &mut next_side, |_| None, |start| graph.main_path.first() == Some(&(start as usize)));
    ordering.depth_first_rows(&layered.levels, UpOrDown::Down, starts, None)
}

/// Sorts branches by their `order`. Those without one go to either side of the main path in turn.
fn arrange(
    branches: &mut [u32],
    next_side: &mut LeftOrRight,
    order: impl Fn(u32) -> Option<i64>,
    is_main: impl Fn(u32) -> bool,
) {
    branches.shared_sort_by_key(|&branch| (order(branch).is_none(), order(branch)));
    let Some(main) = branches.iter().copied().find(|&branch| is_main(branch)) else { return };
    let mut row: VecDeque<u32> = branches.iter().copied().filter(|&branch| order(branch).is_some()).collect();
    if order(main).is_none() {
        row.insert(row.len() / 2, main);
    }
    for &branch in branches.iter().filter(|&&branch| branch != main && order(branch).is_none()) {
        match next_side {
            LeftOrRight::Left => row.push_front(branch),
            LeftOrRight::Right => row.push_back(branch),
        }
        *next_side = next_side.opposite();
    }
    branches.copy_from_slice(row.make_contiguous());
}

/// Where each entry stands, from 0 to 1: in the middle of its share of the row.
fn shares(layering: &ProperLayering) -> Vec<f64> {
    layering.rows.iter().flat_map(|row| (0..row.len()).map(|place| (place as f64 + 0.5) / row.len() as f64)).collect()
}

/// The least width at which no entry collides with its neighbour or sticks out.
fn least_width(layering: &ProperLayering) -> f64 {
    let needs = layering.entries().iter().enumerate().map(|(index, entry)| {
        let left = if layering.beside(index, LeftOrRight::Left).is_none() { 2.0 * entry.reach.left } else { 0.0 };
        let right =
            layering.beside(index, LeftOrRight::Right).map_or(2.0 * entry.reach.right, |_| layering.separation(index));
        left.max(right) * layering.rows[entry.row].len() as f64
    });
    needs.fold(0.0, f64::max)
}

/// Even shares would make a long edge zigzag, so its dummy vertices slide into line where their neighbours leave room.
fn straighten(layering: &ProperLayering, xs: &mut [f64], width: f64) {
    /// Each round lets edges follow the neighbours that made room in the last. More gain little.
    const ROUNDS: usize = 4;
    for _ in 0..ROUNDS {
        for arc in 0..layering.paths.len() {
            straighten_arc(layering, arc, xs, width);
        }
    }
}

/// Lines up as many dummy vertices as can share an x, then as many of the rest, and so on.
fn straighten_arc(layering: &ProperLayering, arc: usize, xs: &mut [f64], width: f64) {
    let ends = layering.ends_of(arc);
    let goal = xs[ends.down];
    let mut x = xs[ends.up];
    let mut dummies = layering.dummies_of(arc);
    while !dummies.is_empty() {
        let mut shared = LeftRight::new(f64::MIN, f64::MAX);
        let mut count = 0;
        for &entry in dummies {
            let room = room_to_slide(layering, entry, xs, width);
            if room.left > shared.right || room.right < shared.left {
                break;
            }
            shared = LeftRight::new(shared.left.max(room.left), shared.right.min(room.right));
            count += 1;
        }
        let is_free = |x: f64| (shared.left..=shared.right).contains(&x);
        let reaches_goal = count == dummies.len() && is_free(goal);
        if reaches_goal || !is_free(x) {
            x = goal.clamp(shared.left, shared.right);
        }
        for &entry in &dummies[..count] {
            xs[entry] = x;
        }
        dummies = &dummies[count..];
    }
}

/// The least and the greatest x that an entry can take while its neighbours stay.
fn room_to_slide(layering: &ProperLayering, entry: usize, xs: &[f64], width: f64) -> LeftRight<f64> {
    let reach = layering.entries()[entry].reach;
    let least = match layering.beside(entry, LeftOrRight::Left) {
        Some(left) => xs[left] + layering.separation(left),
        None => reach.left,
    };
    let most = match layering.beside(entry, LeftOrRight::Right) {
        Some(right) => xs[right] - layering.separation(entry),
        None => width - reach.right,
    };
    LeftRight::new(least.min(xs[entry]), most.max(xs[entry]))
}
