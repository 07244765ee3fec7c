//! Makes a `Network` of a resolved graph.

use foldhash::{HashMap, HashMapExt};

use super::model::{Hold, LONGEST_LINK, Network, NetworkLink, NetworkNode, SHORTEST_LINK};
use crate::geometry::direction::Direction;
use crate::geometry::{Rect, Side, Size};
use crate::graph::{ResolvedEdge, ResolvedGraph, ResolvedNode, previous};
use crate::layout::group_box;
use crate::layout::loops::Loops;
use crate::layout::sketch::OUTER_LABEL_GAP;
use crate::model::look::NodeExtras;
use crate::model::previous::Previous;
use crate::support::lists::NONE;

/// With every node free.
pub fn nodes(graph: &ResolvedGraph, loops: &Loops) -> Vec<NetworkNode> {
    let mut nodes = Vec::with_capacity(graph.nodes.len());
    for (index, node) in graph.nodes.iter().enumerate() {
        let nesting = graph.nesting();
        let size = if graph.is_group(index) { size_of_empty_group(title_room(node)) } else { node.size };
        // Loops and an outer label have their room on both sides, so that they can take the better one.
        let loops = loops.room(index);
        let mut room = Size::new(size.width + 2.0 * loops.width, size.height.max(loops.height));
        if !graph.is_group(index)
            && let Some(label) = node.outer_label_size()
        {
            room = Size::new(room.width.max(label.width), room.height + 2.0 * (label.height + OUTER_LABEL_GAP));
        }
        if let Some(margin) = node.extras().map(|extras| extras.framing.margin) {
            room.width += 2.0 * margin[Side::Left].max(margin[Side::Right]);
            room.height += 2.0 * margin[Side::Top].max(margin[Side::Bottom]);
        }
        nodes.push(NetworkNode {
            size,
            room,
            parent: nesting.map_or(NONE, |nesting| nesting.parents[index]),
            depth: nesting.map_or(0, |nesting| nesting.depths[index]),
            is_group: false,
            hold: Hold::Free,
            anchor: [0.0; 2],
        });
    }
    for &parent in graph.nesting().iter().flat_map(|nesting| &nesting.parents).filter(|&&parent| parent != NONE) {
        nodes[parent].is_group = true;
        nodes[parent].size = title_room(&graph.nodes[parent]);
    }
    nodes
}

/// A caller that draws a group's title itself asks for its room as padding at the top.
fn title_room(group: &ResolvedNode) -> Size {
    let asked = |extras: &NodeExtras| {
        let top = extras.framing.padding.map_or(0.0, |padding| padding[Side::Top]);
        let width = if top > group_box::PADDING { extras.least_size.width } else { 0.0 };
        Size::new(width, (top - group_box::PADDING).max(0.0))
    };
    group.outer_label_size().or(group.extras().map(asked)).unwrap_or_default()
}

fn size_of_empty_group(title: Size) -> Size {
    group_box::around(Rect::centred([0.0; 2], group_box::stand_in(title)), title).size()
}

/// Edges between the same two nodes make one link, with the least of their lengths.
pub fn links(graph: &ResolvedGraph) -> Vec<NetworkLink> {
    let mut links: Vec<NetworkLink> = Vec::with_capacity(graph.edges.len());
    let mut numbers = HashMap::with_capacity(graph.edges.len());
    for edge in graph.edges.iter().filter(|edge| edge.source != edge.target) {
        let (from, to) = (edge.source.min(edge.target), edge.source.max(edge.target));
        let length = edge.sent.extras.length.unwrap_or(1.0).clamp(SHORTEST_LINK, LONGEST_LINK);
        let labels = labels_in_line(edge);
        let number = *numbers.entry([from, to]).or_insert(links.len());
        match links.get_mut(number) {
            Some(link) => {
                link.length = link.length.min(length);
                link.labels = Size::new(link.labels.width.max(labels.width), link.labels.height.max(labels.height));
            }
            None => links.push(NetworkLink { from, to, length, labels }),
        }
    }
    links
}

/// The width of an edge's labels if they stand side by side, and their height if they stand one above the other.
fn labels_in_line(edge: &ResolvedEdge) -> Size {
    let mut all = Size::default();
    for label in edge.label_sizes(Direction::Down).into_iter().flatten() {
        all = Size::new(all.width + label.width, all.height + label.height);
    }
    all
}

/// Holds the nodes of the earlier drawing where they were. Returns whether there are any.
///
/// A node is let go if its reason to be there has gone: if it is in another group, or has only new neighbours.
pub fn keep_earlier(previous: &Previous, graph: &ResolvedGraph, nodes: &mut [NetworkNode]) -> bool {
    let mut has_new_edge = vec![false; nodes.len()];
    let mut has_earlier_edge = vec![false; nodes.len()];
    let earlier_nodes = previous::nodes(previous, graph);
    // Without its edges, the earlier drawing cannot tell which are new.
    if !previous.edges.is_empty() {
        for (edge, earlier) in graph.edges.iter().zip(previous::edges(previous, graph)) {
            let joins_earlier_nodes = earlier_nodes[edge.source].is_some() && earlier_nodes[edge.target].is_some();
            if edge.source != edge.target && joins_earlier_nodes {
                let marks = if earlier.is_some() { &mut has_earlier_edge } else { &mut has_new_edge };
                marks[edge.source] = true;
                marks[edge.target] = true;
            }
        }
    }

    for (index, (node, earlier)) in nodes.iter_mut().zip(&earlier_nodes).enumerate() {
        let Some(earlier) = earlier else { continue };
        if node.is_group {
            continue;
        }
        let earlier_parent = earlier.parent_id.as_ref().and_then(|id| graph.position(id));
        let has_changed_group = earlier_parent.is_some_and(|parent| parent != node.parent && graph.is_group(parent));
        if has_changed_group || has_new_edge[index] && !has_earlier_edge[index] {
            continue;
        }
        let Size { width, height } = node.size;
        node.hold = Hold::Kept;
        node.anchor =
            Rect::new(earlier.x, earlier.y, earlier.width.unwrap_or(width), earlier.height.unwrap_or(height)).centre();
    }
    earlier_nodes.iter().any(Option::is_some)
}

pub fn pin(graph: &ResolvedGraph, nodes: &mut [NetworkNode]) {
    for (node, resolved) in nodes.iter_mut().zip(&graph.nodes) {
        if let Some(rect) = resolved.pinned_box() {
            node.hold = Hold::Pinned;
            node.anchor = rect.centre();
        }
    }
}

/// The graph with every node free.
pub fn free_network(graph: &ResolvedGraph) -> Network {
    Network::new(nodes(graph, &Loops::new(graph)), links(graph))
}
