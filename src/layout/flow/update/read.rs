//! Gives a flow's nodes and edges their previous places, unless the earlier drawing is of no use.

use std::rc::Rc;

use crate::geometry::{Point, Rect};
use crate::graph::ResolvedGraph;
use crate::graph::nesting::Nesting;
use crate::graph::previous;
use crate::layout::flow::graph::{FlowGraph, PreviousPlace, PreviousRoute};
use crate::layout::flow::settings::Update;
use crate::model::previous::{Previous, PreviousEdge, PreviousKind, PreviousNode};
use crate::support::lists::NONE;
use crate::support::memory::{self, Use};

/// Without routes, the edges vote on whether the earlier drawing pointed the same way. Any drawing has back edges, so
/// one that points down outweighs two that do not.
const VOTE_FOR: i64 = 2;
const VOTE_AGAINST: i64 = -1;
/// A few edges say too little, so this many more votes against are tolerated.
const LOWEST_VOTE: i64 = -2;
/// A route that goes up by less than this has only been rounded.
const LEAST_RISE: f64 = 1.0;
/// Sizes in an answer are rounded to hundredths.
const SIZE_TOLERANCE: f64 = 0.01;

/// Fails with the reason why nothing can be kept.
pub fn read(previous: &Previous, resolved: &ResolvedGraph, graph: &mut FlowGraph) -> Result<Update, &'static str> {
    let nodes = previous::nodes(previous, resolved);
    let edges = previous::edges(previous, resolved);
    let is_answer = edges.iter().any(Option::is_some);
    let mut rects: Vec<Option<Rect>> =
        (0..nodes.len()).map(|node| previous_rect(resolved, node, nodes[node]?, is_answer)).collect();
    if rects.iter().all(Option::is_none) {
        return if graph.nodes.is_empty() { Ok(Update::default()) } else { Err("has none of these nodes") };
    }
    if let Some(nesting) = resolved.nesting() {
        surround_members(&mut rects, nesting);
    }
    let routes: Vec<Option<&PreviousEdge>> =
        (0..edges.len()).map(|edge| edges[edge].filter(|before| still_joins(resolved, edge, before, &rects))).collect();
    if !points_the_same_way(resolved, graph, &rects, &routes, is_answer) {
        return Err("was folded into columns, or points another way");
    }
    let points = routes.iter().flatten().map(|route| route.points.len()).sum();
    memory::claim(Use::Points, points).map_err(|_| "is too large")?;

    for (node, rect) in graph.nodes.iter_mut().zip(&rects) {
        node.previous = rect.map(PreviousPlace::at);
    }
    for (index, edge) in graph.edges.iter_mut().enumerate() {
        let Some(before) = edges[index] else { continue };
        let points = if routes[index].is_some() { before.points.clone() } else { Vec::new() };
        edge.previous = Some(Rc::new(PreviousRoute { points, label: before.label_box.map(|rect| rect.centre()) }));
    }

    let kept = (0..nodes.len()).filter(|&node| nodes[node].is_some() && !resolved.is_group(node)).count();
    let is_group = |node: &PreviousNode| resolved.position(&node.id).is_some_and(|index| resolved.is_group(index));
    let shown = previous.nodes.iter().filter(|node| !node.hidden && !is_group(node)).count();
    let keeps_gaps = is_answer && shown == kept;
    let fits = |node: usize| {
        let size = resolved.nodes[node].size;
        rects[node].is_some_and(|rect| {
            size.width <= rect.width + SIZE_TOLERANCE && size.height <= rect.height + SIZE_TOLERANCE
        })
    };
    let is_unchanged = keeps_gaps && routes.iter().all(Option::is_some) && (0..rects.len()).all(fits);
    Ok(Update { is_answer, keeps_gaps, is_unchanged })
}

/// `None` for a group that was given no size, and for a node that has changed its group and has to move anyway.
fn previous_rect(resolved: &ResolvedGraph, node: usize, before: &PreviousNode, is_answer: bool) -> Option<Rect> {
    let as_sent = before.width.zip(before.height).map(|(width, height)| Rect::new(before.x, before.y, width, height));
    if resolved.is_group(node) {
        return as_sent;
    }
    let now = &resolved.nodes[node];
    let parent = now.sent.and_then(|sent| sent.extras.parent_id.as_ref());
    let tells_parent = is_answer || before.parent_id.is_some();
    if tells_parent && before.parent_id.as_ref() != parent {
        return None;
    }
    Some(as_sent.unwrap_or(Rect::new(before.x, before.y, now.size.width, now.size.height)))
}

/// Whether an edge's previous route leads from its source's previous box to its target's.
fn still_joins(resolved: &ResolvedGraph, edge: usize, before: &PreviousEdge, rects: &[Option<Rect>]) -> bool {
    let edge = &resolved.edges[edge];
    let (Some(source), Some(target)) = (rects[edge.source], rects[edge.target]) else { return false };
    let extras = &edge.sent.extras;
    let names_group = extras.is_set() && (extras.source_group.is_some() || extras.target_group.is_some());
    names_group || previous::joins(&before.points, [source, target])
}

/// Whether the earlier drawing had this one's direction, and was not folded.
fn points_the_same_way(
    resolved: &ResolvedGraph,
    graph: &FlowGraph,
    rects: &[Option<Rect>],
    routes: &[Option<&PreviousEdge>],
    is_answer: bool,
) -> bool {
    let follows_direction = nodes_that_follow_the_direction(resolved);
    let descent = |from: Point, to: Point| resolved.direction.unturn(to)[1] - resolved.direction.unturn(from)[1];
    let has_pinned_nodes = resolved.nodes.iter().any(|node| node.pinned_box().is_some());
    let mut votes = 0;
    for (index, edge) in resolved.edges.iter().enumerate() {
        let (Some(source), Some(target)) = (rects[edge.source], rects[edge.target]) else { continue };
        if edge.source == edge.target || !follows_direction[edge.source] || !follows_direction[edge.target] {
            continue;
        }
        let is_down = descent(source.centre(), target.centre()) > 0.0;
        match routes[index] {
            Some(route) if route.kind == PreviousKind::Forward => {
                // Only ports, pinned nodes and the way to the next column of a folded drawing make a forward edge rise.
                let rises = route.points.windows(2).any(|pair| descent(pair[0], pair[1]) < -LEAST_RISE);
                if !is_down || rises && graph.edges[index].constraints.ports == [None; 2] && !has_pinned_nodes {
                    return false;
                }
            }
            None if !is_answer && edge.sent.extras.constraint != Some(false) => {
                votes += if is_down { VOTE_FOR } else { VOTE_AGAINST };
            }
            _ => {}
        }
    }
    votes >= LOWEST_VOTE
}

/// For each node: it is no group, and is in none that sets a direction for itself.
pub fn nodes_that_follow_the_direction(resolved: &ResolvedGraph) -> Vec<bool> {
    let count = resolved.nodes.len();
    let Some(nesting) = resolved.nesting() else { return vec![true; count] };
    let mut is_turned = vec![false; count];
    let is_in_turned =
        |is_turned: &[bool], node: usize| nesting.parents[node] != NONE && is_turned[nesting.parents[node]];
    for &group in &nesting.groups {
        is_turned[group] = is_in_turned(&is_turned, group) || nesting.directions.contains_key(&group);
    }
    (0..count).map(|node| !nesting.is_group[node] && !is_in_turned(&is_turned, node)).collect()
}

/// A group without a previous box gets the one round its members.
fn surround_members(rects: &mut [Option<Rect>], nesting: &Nesting) {
    let mut around: Vec<Option<Rect>> = vec![None; rects.len()];
    let members = (0..rects.len()).filter(|&node| !nesting.is_group[node]);
    for node in members.chain(nesting.groups.iter().rev().copied()) {
        rects[node] = rects[node].or(around[node]);
        if let Some(rect) = rects[node]
            && nesting.parents[node] != NONE
        {
            let union = &mut around[nesting.parents[node]];
            *union = Some(union.map_or(rect, |union| union.union(&rect)));
        }
    }
}
