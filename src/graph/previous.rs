//! An earlier drawing's nodes and edges, matched with those of the request.

use foldhash::{HashMap, HashSet};

use super::ResolvedGraph;
use crate::geometry::{Point, Rect, round2};
use crate::model::drawing::Drawing;
use crate::model::id::Id;
use crate::model::previous::{Previous, PreviousEdge, PreviousNode};
use crate::support::limits::MAGNITUDE;

/// A node that was hidden, or out of all range, had no place.
pub fn is_usable(node: &PreviousNode) -> bool {
    let mut numbers = [node.x, node.y].into_iter().chain(node.width).chain(node.height);
    !node.hidden && numbers.all(|number| number.abs() <= MAGNITUDE)
}

/// Each node's previous self, if that had a place.
pub fn nodes<'a>(previous: &'a Previous, graph: &ResolvedGraph) -> Vec<Option<&'a PreviousNode>> {
    let mut nodes = vec![None; graph.nodes.len()];
    for node in previous.groups.iter().chain(&previous.nodes).filter(|node| is_usable(node)) {
        graph.position(&node.id).into_iter().for_each(|index| nodes[index] = Some(node));
    }
    nodes
}

/// Each edge's previous self, if that has a route. Parallel edges are matched in their order.
pub fn edges<'a>(previous: &'a Previous, graph: &ResolvedGraph) -> Vec<Option<&'a PreviousEdge>> {
    let mut waiting: HashMap<[usize; 2], Vec<&PreviousEdge>> = HashMap::default();
    for edge in previous.edges.iter().rev().filter(|edge| !edge.hidden && edge.points.len() >= 2) {
        if let Some((source, target)) = graph.position(&edge.source).zip(graph.position(&edge.target)) {
            waiting.entry([source, target]).or_default().push(edge);
        }
    }
    graph.edges.iter().map(|edge| waiting.get_mut(&[edge.source, edge.target])?.pop()).collect()
}

/// Whether a route begins and ends at these boxes. It does not once one of them has been dragged away.
pub fn joins(points: &[Point], [source, target]: [Rect; 2]) -> bool {
    let is_at = |rect: Rect, point: Option<&Point>| point.is_some_and(|&point| rect.padded(1.0, 1.0).contains(point));
    is_at(source, points.first()) && is_at(target, points.last())
}

/// Fills in `changed` and `removed`.
pub fn compare<Stats>(previous: &Previous, drawing: &mut Drawing<Stats>) {
    /// Positions went through a centre and back, and may have been rounded the other way.
    const ROUNDING: f64 = 0.011;
    let shown = || previous.nodes.iter().filter(|node| !node.hidden);
    let corners: HashMap<&Id, Point> = shown().map(|node| (&node.id, [node.x, node.y])).collect();
    let (mut changed, mut seen) = (Vec::new(), HashSet::default());
    for node in drawing.nodes.iter_mut().filter(|node| !node.hidden) {
        match corners.get_key_value(&node.id) {
            Some((&id, &[x, y])) => {
                seen.insert(id);
                if (x - node.x).abs().max((y - node.y).abs()) > ROUNDING {
                    changed.push(node.id.clone());
                } else if [x, y].iter().all(|&value| round2(value) == value) {
                    (node.x, node.y) = (x, y);
                }
            }
            None => changed.push(node.id.clone()),
        }
    }
    drawing.removed = Some(shown().filter(|node| seen.insert(&node.id)).map(|node| node.id.clone()).collect());
    drawing.changed = Some(changed);
}
