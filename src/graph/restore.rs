//! The way out of a layout: groups move from the drawing's nodes to its groups, and hidden items return to their
//! places in the lists.

use foldhash::HashMap;

use super::nesting::Nesting;
use super::selection::Selection;
use crate::geometry::direction::Direction;
use crate::geometry::path::Path;
use crate::geometry::{Point, round2};
use crate::model::drawing::{Drawing, GridDrawing, GridNode, PlacedGroup, PlacedNode, RoutedEdge};
use crate::model::id::Id;
use crate::model::request::Node;
use crate::support::limits::MAGNITUDE;

/// `drawing` has the selection's nodes and edges, and gets those of the request. A hidden node lies at its corner.
pub fn drawing<Stats>(selection: &Selection, drawing: &mut Drawing<Stats>) {
    if let Some(nesting) = &selection.nesting {
        separate_groups(nesting, drawing);
        drawing.nodes.truncate(selection.node_places().count());
    }
    if selection.hides_anything() {
        let bounds = drawing.bounds;
        let hidden = |node: &Node| PlacedNode { x: bounds.x, y: bounds.y, hidden: true, ..PlacedNode::echoing(node) };
        insert_hidden_nodes(selection, &mut drawing.nodes, hidden);
        let corners = drawing.nodes.iter().map(|node| (&node.id, [node.x, node.y])).collect();
        insert_hidden_edges(selection, &mut drawing.edges, &corners);
    }
}

/// The same for a grid. A hidden node goes to its nearest grid point, which it may share.
pub fn grid_drawing(selection: &Selection, drawing: &mut GridDrawing) {
    if !selection.hides_anything() {
        return;
    }
    let [left, top] = drawing.origin;
    let cell = drawing.cell;
    insert_hidden_nodes(selection, &mut drawing.nodes, |node| {
        let column = nearest_line(node.x, left, cell.width);
        let row = nearest_line(node.y, top, cell.height);
        let x = round2(left + column as f64 * cell.width);
        let y = round2(top + row as f64 * cell.height);
        GridNode { x, y, column, row, hidden: true, ..GridNode::echoing(node) }
    });
    let corners = drawing.nodes.iter().map(|node| (&node.id, [node.x, node.y])).collect();
    insert_hidden_edges(selection, &mut drawing.edges, &corners);
}

/// The number of the grid line that is nearest to a coordinate.
fn nearest_line(coordinate: Option<f64>, origin: f64, pitch: f64) -> i64 {
    ((coordinate.unwrap_or(origin).clamp(-MAGNITUDE, MAGNITUDE) - origin) / pitch).round() as i64
}

fn separate_groups<Stats>(nesting: &Nesting, drawing: &mut Drawing<Stats>) {
    for &group in &nesting.groups {
        let direction = nesting.directions.get(&group).map(|given| given.direction);
        drawing.groups.push(placed_group(&mut drawing.nodes[group], direction));
    }
}

/// The node's outer label becomes the group's title. The node is marked as a group, in case it stays in the answer.
fn placed_group(node: &mut PlacedNode, direction: Option<Direction>) -> PlacedGroup {
    let label = node.extras.outer_label.take();
    let title = node.extras.outer_label_box.take();
    let mut group = PlacedGroup {
        id: node.id.clone(),
        x: node.x,
        y: node.y,
        width: node.width,
        height: node.height,
        label,
        lines: Vec::new(),
        label_box: None,
        direction,
        class: node.class.clone(),
        colors: node.colors,
        extras: node.extras.clone(),
    };
    group.extras.styled_lines.clear();
    if let Some(title) = title {
        group.label_box = Some(title.rect());
        group.lines = title.lines;
        group.extras.styled_lines = title.styled_lines;
    }
    node.extras.is_group = Some(true);
    node.lines = group.lines.clone();
    group
}

fn insert_hidden_nodes<T>(selection: &Selection, drawn: &mut Vec<T>, hidden: impl Fn(&Node) -> T) {
    if let Some(sent) = &selection.request.nodes {
        fill_in(drawn, selection.node_places(), sent, hidden);
    }
}

/// A hidden edge has no length, and lies at its source's corner.
fn insert_hidden_edges(selection: &Selection, drawn: &mut Vec<RoutedEdge>, corners: &HashMap<&Id, Point>) {
    let places = selection.edges.iter().map(|selected| selected.place);
    fill_in(drawn, places, &selection.request.edges, |edge| {
        let route = Path::through([corners.get(&edge.source).copied().unwrap_or_default()]);
        let (points, path) = route.into_points_and_path(usize::MAX);
        RoutedEdge { points, path, hidden: true, ..RoutedEdge::echoing(edge) }
    });
}

/// `drawn` has an item for each of `places` in `sent`, and gets one for each of the others.
fn fill_in<S, T>(drawn: &mut Vec<T>, places: impl Iterator<Item = usize>, sent: &[S], hidden: impl Fn(&S) -> T) {
    let visible = std::mem::replace(drawn, Vec::with_capacity(sent.len()));
    for (place, item) in places.zip(visible) {
        drawn.extend(sent[drawn.len()..place].iter().map(&hidden));
        drawn.push(item);
    }
    drawn.extend(sent[drawn.len()..].iter().map(&hidden));
}
