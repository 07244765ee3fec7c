//! Where the components were in the earlier drawing, as places for packing to keep.

use crate::geometry::{Point, Rect};
use crate::layout::flow::components::split::{Component, split};
use crate::layout::flow::graph::{FlowGraph, FlowNode};
use crate::layout::flow::pack::room_around;
use crate::layout::flow::settings::Settings;
use crate::layout::sketch::beside;
use crate::model::options::Style;
use crate::support::budget::Budget;

/// Keeping components in their places compares all pairs of them, which would take too long for more.
const MOST_COMPONENTS: usize = 2000;
/// So few cost less to compare than to draw.
const FEW_COMPONENTS: usize = 200;

/// For each component, whether it is to stay where it gets drawn. `None` if none is. Components that reached into each
/// other are first made one, since only then can they keep their places.
pub fn places_to_keep(
    graph: &FlowGraph,
    components: &mut Vec<Component>,
    settings: &Settings,
    budget: &Budget,
) -> Option<Vec<bool>> {
    /// A component that has grown by joining may reach into yet another. Any that are left make way for each other.
    const ROUNDS: usize = 3;
    let count = components.len();
    if settings.update.is_none() || count > MOST_COMPONENTS {
        return None;
    }
    // The limit is for one container, but a request may have many groups, so large ones also draw on the budget.
    if settings.is_group && count > FEW_COMPONENTS && budget.spend(count * count).is_err() {
        return None;
    }
    for _ in 0..ROUNDS {
        let mut joined = interleaved(components, settings.style);
        joined.extend(pinned_beside_border(components));
        if joined.is_empty() {
            break;
        }
        for component in components.iter() {
            joined.extend(component.nodes.windows(2).map(|pair| [pair[0], pair[1]]));
        }
        *components = split(graph, &joined);
    }
    graph.is_update().then(|| components.iter().map(|component| component.graph.is_update()).collect())
}

/// Where the centre of a node without edges should be.
pub fn goal_of(node: &FlowNode) -> Option<Point> {
    node.previous.map(|previous| previous.goal)
}

/// Packing keeps all other components beside the one that meets its group's border, so pinned ones are joined with that.
fn pinned_beside_border(components: &[Component]) -> Vec<[usize; 2]> {
    let mut pairs = Vec::new();
    let meets_border = |component: &&Component| component.graph.nodes.iter().any(FlowNode::is_border);
    if let Some(anchored) = components.iter().find(meets_border) {
        for component in components {
            if component.graph.has_pinned_nodes() && !meets_border(&component) {
                pairs.push([component.nodes[0], anchored.nodes[0]]);
            }
        }
    }
    pairs
}

/// A node of each of two components that were less than a gap apart, for all such pairs.
fn interleaved(components: &[Component], style: Style) -> Vec<[usize; 2]> {
    let mut pairs = Vec::new();
    if components.len() < 2 {
        return pairs;
    }
    let mut earlier: Vec<(usize, Rect)> = Vec::new();
    for component in components {
        let Some(extent) = previous_extent(&component.graph, style) else { continue };
        let room = room_around(extent, style);
        for (other_node, other_extent) in &earlier {
            if room.overlaps(other_extent) {
                pairs.push([component.nodes[0], *other_node]);
            }
        }
        earlier.push((component.nodes[0], extent));
    }
    pairs
}

/// The box round what a component was, if anything.
pub fn previous_extent(graph: &FlowGraph, style: Style) -> Option<Rect> {
    if !graph.is_update() {
        return None;
    }
    let members = graph.nodes.iter().filter(|node| !node.is_border());
    let mut extent =
        Rect::around(members.filter_map(|node| node.previous).flat_map(|previous| previous.rect.corners()));
    let mut has_loop = vec![false; graph.nodes.len()];
    for edge in &graph.edges {
        has_loop[edge.source] |= edge.is_loop();
        let Some(route) = edge.previous.as_ref().filter(|route| !route.points.is_empty()) else { continue };
        extent = extent.union(&Rect::around(route.points.iter().map(|&point| style.direction.unturn(point))));
        if let Some((centre, size)) = route.label.zip(edge.labels()[1]) {
            extent = extent.union(&Rect::centred(style.direction.unturn(centre), size));
        }
    }
    for (node, has_loop) in graph.nodes.iter().zip(has_loop) {
        if let Some((previous, label)) = node.previous.zip(node.outer_label) {
            extent = extent.union(&beside(&previous.rect, node.outer_label_side(has_loop), label));
        }
    }
    Some(extent)
}
