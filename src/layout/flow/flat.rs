//! Flat edges. Each is ordered as an arch: a vertex above its level, with an arc to either end. Those whose ends have
//! become neighbours then lose their arches, and run straight from side to side.

use foldhash::{HashMap, HashMapExt};

use super::graph::{FlowEdge, FlowGraph};
use super::layered_graph::{Bridge, EdgeArcs, Item, LayeredGraph, Rows};
use crate::geometry::axes::{LeftOrRight, LeftRight, UpOrDown};
use crate::geometry::path::Path;
use crate::geometry::{Point, Rect, Size, round2};
use crate::graph::ports::{Position, facing, on_side};
use crate::graph::previous::ROUNDING;
use crate::layout::sketch::SketchedEdge;

/// The height that a line takes between two nodes, and the length that it needs on either side of its label.
const PITCH: f64 = 10.0;
const STUB: f64 = 14.0;
/// How far from a node's middle a line may meet its side, as a share of its height. That keeps lines off the corners.
const USABLE_SHARE: f64 = 0.4;

fn size_of_line(edge: &FlowEdge) -> Size {
    let label = edge.label_stack().unwrap_or_default();
    Size::new(label.width + 2.0 * STUB, label.height.max(PITCH))
}

/// Takes the arches that are not needed out of the graph and the rows.
pub fn find_bridges(graph: &FlowGraph, layered: &mut LayeredGraph, rows: &mut Rows) {
    let mut places = vec![0; layered.levels.len()];
    for row in rows.iter() {
        for (place, &key) in row.iter().enumerate() {
            if let Item::Vertex(vertex) = layered.item(key) {
                places[vertex] = place;
            }
        }
    }
    let is_busy = busy_sides(graph, layered);
    let mut bridges: Vec<Bridge> = Vec::new();
    let mut bridge_right_of = HashMap::new();
    for (index, edge) in graph.edges.iter().enumerate() {
        if !matches!(layered.edge_arcs[index], EdgeArcs::Arch(_)) {
            continue;
        }
        let left_end = usize::from(places[edge.source] > places[edge.target]);
        let ends = LeftRight::new(left_end, 1 - left_end);
        let nodes = ends.map(|end| edge.ends()[end]);
        let is_clear = |side: LeftOrRight| {
            let inner_side = side.opposite();
            !is_busy[nodes[side]][inner_side] && landing(graph, edge, ends[side], inner_side) != Landing::Nowhere
        };
        let are_neighbours = places[nodes.left] + 1 == places[nodes.right];
        if !are_neighbours || !is_clear(LeftOrRight::Left) || !is_clear(LeftOrRight::Right) {
            continue;
        }
        let number = *bridge_right_of.entry(nodes.left).or_insert(bridges.len());
        match bridges.get_mut(number) {
            None => bridges.push(Bridge { nodes, edges: vec![index], size: size_of_line(edge) }),
            Some(bridge) => bridge.add_if_it_fits(graph, index),
        }
    }
    layered.replace_arches(graph, bridges, rows);
}

/// The sides of nodes along which something else runs or stands.
fn busy_sides(graph: &FlowGraph, layered: &LayeredGraph) -> Vec<LeftRight<bool>> {
    let mut is_busy = vec![LeftRight::both(false); graph.nodes.len()];
    let mut has_loop = vec![false; graph.nodes.len()];
    for (edge, edge_arcs) in graph.edges.iter().zip(&layered.edge_arcs) {
        if edge.is_loop() {
            has_loop[edge.source] = true;
            is_busy[edge.source].right = true;
        }
        let from_source = match edge_arcs {
            EdgeArcs::Arch(_) => continue,
            EdgeArcs::Reversed(_) => UpOrDown::Up,
            _ => UpOrDown::Down,
        };
        for (end, way) in [from_source, from_source.opposite()].into_iter().enumerate() {
            let Some(port) = graph.port(edge, end) else { continue };
            let makes_detour = edge.is_loop() || port.anchor_on(facing(way)).is_none();
            if makes_detour {
                is_busy[edge.ends()[end]] = LeftRight::both(true);
            }
        }
    }
    for (index, node) in graph.nodes.iter().enumerate() {
        // A label on a bridge to a column's point could be on the part that is cut off.
        if node.has_margin() || node.stands_for_column {
            is_busy[index] = LeftRight::both(true);
        } else if node.outer_label.is_some() {
            is_busy[index][node.outer_label_side(has_loop[index])] = true;
        }
    }
    is_busy
}

/// Where an edge's port lets it meet the left or right side of its node.
#[derive(Clone, Copy, PartialEq)]
enum Landing {
    Nowhere,
    Anywhere,
    /// This far below the middle.
    At(f64),
}

fn landing(graph: &FlowGraph, edge: &FlowEdge, end: usize, side: LeftOrRight) -> Landing {
    let Some(port) = graph.port(edge, end) else { return Landing::Anywhere };
    let Some(anchor) = port.anchor_on(on_side(side)) else { return Landing::Nowhere };
    match anchor.position {
        Position::At(offset) if port.depth.is_none() => Landing::At(offset),
        // A port that was sent gets its place with the others on its side.
        _ if port.is_sent => Landing::Nowhere,
        _ => Landing::Anywhere,
    }
}

impl Bridge {
    /// Adds a line below the others.
    fn add_if_it_fits(&mut self, graph: &FlowGraph, edge: usize) {
        let line = size_of_line(&graph.edges[edge]);
        let room = graph.nodes[self.nodes.left].size.height.min(graph.nodes[self.nodes.right].size.height);
        // Lines at fixed heights could meet each other's labels.
        let has_ports = |edge: usize| graph.edges[edge].constraints.ports != [None; 2];
        // Lines between nodes that are not in line would all step aside at one x.
        let may_step = graph.nodes[self.nodes.left].is_pinned || graph.nodes[self.nodes.right].is_pinned;
        if self.size.height + line.height <= room && !may_step && !has_ports(edge) && !has_ports(self.edges[0]) {
            self.edges.push(edge);
            self.size = Size::new(self.size.width.max(line.width), self.size.height + line.height);
        }
    }

    pub fn draw(&self, graph: &FlowGraph, boxes: &[Rect], edges: &mut [SketchedEdge]) {
        let middle_y = self.middle_of(self.nodes.left, boxes).midpoint(self.middle_of(self.nodes.right, boxes));
        let halfway_x = round2(boxes[self.nodes.left].right().midpoint(boxes[self.nodes.right].x));
        let mut top = -self.size.height / 2.0;
        for &index in &self.edges {
            let edge = &graph.edges[index];
            let height = size_of_line(edge).height;
            let start = self.end_point(graph, boxes, edge, 0, top + height / 2.0);
            let end = self.end_point(graph, boxes, edge, 1, top + height / 2.0);
            edges[index].route = if start[1] == end[1] {
                Path::through([start, end])
            } else {
                Path::through([start, [halfway_x, start[1]], [halfway_x, end[1]], end])
            };
            if edge.label_stack().is_some() {
                // A label stays within the height that its level has for it.
                let spare = (boxes[edge.source].height.max(boxes[edge.target].height) - height).max(0.0) / 2.0;
                let y = start[1].midpoint(end[1]).clamp(middle_y - spare, middle_y + spare);
                edges[index].label_centre = Some([halfway_x, y]);
            }
            top += height;
        }
    }

    /// The y of the middle of one of its nodes. Both have exactly the same, unless one is pinned off its row.
    fn middle_of(&self, node: usize, boxes: &[Rect]) -> f64 {
        let of_left = boxes[self.nodes.left].centre()[1];
        let of_node = boxes[node].centre()[1];
        if (of_node - of_left).abs() < ROUNDING { of_left } else { of_node }
    }

    /// Where an edge meets its source (0) or target (1). Without ports, that is `line_offset` below the middle.
    fn end_point(&self, graph: &FlowGraph, boxes: &[Rect], edge: &FlowEdge, end: usize, line_offset: f64) -> Point {
        let side =
            |end: usize| if edge.ends()[end] == self.nodes.left { LeftOrRight::Right } else { LeftOrRight::Left };
        let node = edge.ends()[end];
        let usable = USABLE_SHARE * boxes[node].height;
        let offset = match (landing(graph, edge, end, side(end)), landing(graph, edge, 1 - end, side(1 - end))) {
            (Landing::At(offset), _) => offset,
            (_, Landing::At(of_other_end)) => of_other_end.clamp(-usable, usable),
            _ => line_offset.clamp(-usable, usable),
        };
        let y = self.middle_of(node, boxes) + offset;
        graph.nodes[node].outline.side_at(&boxes[node], side(end).sign(), round2(y))
    }
}
