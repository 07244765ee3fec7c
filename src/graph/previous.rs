//! An earlier drawing's nodes and edges, matched with those of the request.

use foldhash::{HashMap, HashSet};

use super::resolved::ResolvedGraph;
use crate::geometry::{Point, Rect, round2};
use crate::model::drawing::Drawing;
use crate::model::id::Id;
use crate::model::previous::{Previous, PreviousEdge, PreviousNode};
use crate::support::limits::MAGNITUDE;

/// Positions went through a centre and back, and may have been rounded the other way. This is just over one step.
pub const ROUNDING: f64 = 0.011;
/// How far outside its node's box a route may begin and still belong to it.
const END_TOLERANCE: f64 = 1.0;

/// A node that was hidden, or out of all range, had no place.
pub fn is_usable(node: &PreviousNode) -> bool {
    let mut numbers = [node.x, node.y].into_iter().chain(node.width).chain(node.height);
    !node.hidden && numbers.all(|number| number.abs() <= MAGNITUDE)
}

/// Each node as it was in the earlier drawing, if it had a place there.
pub fn nodes<'a>(previous: &'a Previous, graph: &ResolvedGraph) -> Vec<Option<&'a PreviousNode>> {
    let mut nodes = vec![None; graph.nodes.len()];
    for node in previous.groups.iter().chain(&previous.nodes).filter(|node| is_usable(node)) {
        if let Some(index) = graph.position(&node.id) {
            nodes[index] = Some(node);
        }
    }
    nodes
}

/// An edge of the earlier drawing whose nodes are both still there.
pub struct MatchedEdge<'a> {
    pub source: usize,
    pub target: usize,
    pub was: &'a PreviousEdge,
}

/// The edges that the earlier drawing showed between the graph's nodes, whether the graph still has them or not.
pub fn shown_edges<'a>(previous: &'a Previous, graph: &ResolvedGraph) -> Vec<MatchedEdge<'a>> {
    let mut edges = Vec::new();
    for was in previous.edges.iter().filter(|edge| !edge.hidden) {
        if let Some(source) = graph.position(&was.source)
            && let Some(target) = graph.position(&was.target)
        {
            edges.push(MatchedEdge { source, target, was });
        }
    }
    edges
}

/// Each edge as it was in the earlier drawing, if it had a route there. Parallel edges are matched in their order.
pub fn edges<'a>(previous: &'a Previous, graph: &ResolvedGraph) -> Vec<Option<&'a PreviousEdge>> {
    let mut waiting: HashMap<[usize; 2], Vec<&PreviousEdge>> = HashMap::default();
    for MatchedEdge { source, target, was } in shown_edges(previous, graph).into_iter().rev() {
        if was.points.len() >= 2 {
            waiting.entry([source, target]).or_default().push(was);
        }
    }
    graph.edges.iter().map(|edge| waiting.get_mut(&[edge.source, edge.target])?.pop()).collect()
}

/// Whether a route begins and ends at these boxes. It does not once one of them has been dragged away.
pub fn joins(points: &[Point], [source, target]: [Rect; 2]) -> bool {
    let is_at = |rect: Rect, point: Option<&Point>| {
        point.is_some_and(|&point| rect.padded(END_TOLERANCE, END_TOLERANCE).contains(point))
    };
    is_at(source, points.first()) && is_at(target, points.last())
}

/// Fills in `changed` and `removed`. A node that has moved only by rounding gets its previous position back.
pub fn compare<Stats>(previous: &Previous, drawing: &mut Drawing<Stats>) {
    let shown = previous.nodes.iter().filter(|node| !node.hidden);
    let corners: HashMap<&Id, Point> = shown.clone().map(|node| (&node.id, [node.x, node.y])).collect();
    let mut changed = Vec::new();
    let mut seen = HashSet::default();
    for node in drawing.nodes.iter_mut().filter(|node| !node.hidden) {
        let Some((&id, &[x, y])) = corners.get_key_value(&node.id) else {
            changed.push(node.id.clone());
            continue;
        };
        seen.insert(id);
        if (x - node.x).abs().max((y - node.y).abs()) > ROUNDING {
            changed.push(node.id.clone());
        } else if round2(x) == x && round2(y) == y {
            node.x = x;
            node.y = y;
        }
    }
    let mut removed = Vec::new();
    for node in shown {
        if seen.insert(&node.id) {
            removed.push(node.id.clone());
        }
    }
    drawing.changed = Some(changed);
    drawing.removed = Some(removed);
}
