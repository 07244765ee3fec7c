//! Flat edges. Each is ordered as an arch: a vertex above its level, with an arc to either end. Those whose ends have
//! become neighbours then lose their arches, and run straight from side to side.

use foldhash::{HashMap, HashMapExt};

use super::graph::{FlowEdge, FlowGraph};
use super::layered_graph::{Bridge, EdgeArcs, LayeredGraph, Rows};
use crate::geometry::axes::{LeftOrRight, LeftRight, UpOrDown};
use crate::geometry::path::Path;
use crate::geometry::{Rect, Size, round2};
use crate::graph::ports::{Position, facing, on_side};
use crate::layout::sketch::SketchedEdge;

/// The height that a line takes between two nodes, and the length that it needs on either side of its label.
const PITCH: f64 = 10.0;
const STUB: f64 = 14.0;

fn size_of_line(edge: &FlowEdge) -> Size {
    let label = edge.label_stack().unwrap_or_default();
    Size::new(label.width + 2.0 * STUB, label.height.max(PITCH))
}

/// Takes the arches that are not needed out of the graph and the rows.
pub fn find_bridges(graph: &FlowGraph, layered: &mut LayeredGraph, rows: &mut Rows) {
    let mut places = vec![0; layered.levels.len()];
    for (place, &key) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        places.get_mut(key as usize).into_iter().for_each(|own| *own = place);
    }
    let is_busy = busy_sides(graph, layered);
    let (mut bridges, mut numbers) = (Vec::<Bridge>::new(), HashMap::new());
    for (index, edge) in
        graph.edges.iter().enumerate().filter(|&(index, _)| matches!(layered.edge_arcs[index], EdgeArcs::Arch(_)))
    {
        let left_end = usize::from(places[edge.source] > places[edge.target]);
        let (ends, line) = (LeftRight::new(left_end, 1 - left_end), size_of_line(edge));
        let nodes = ends.map(|end| edge.ends()[end]);
        let is_clear = |side: LeftOrRight| {
            !is_busy[nodes[side]][side.opposite()] && offset(graph, edge, ends[side], side.opposite()).is_some()
        };
        if places[nodes.left] + 1 != places[nodes.right] || !LeftOrRight::BOTH.into_iter().all(is_clear) {
            continue;
        }
        let number = *numbers.entry(nodes.left).or_insert(bridges.len());
        let room = graph.nodes[nodes.left].size.height.min(graph.nodes[nodes.right].size.height);
        match bridges.get_mut(number) {
            None => bridges.push(Bridge { nodes, edges: vec![index], size: line }),
            // Lines at fixed heights could meet each other's labels.
            Some(bridge)
                if bridge.size.height + line.height <= room
                    && [index, bridge.edges[0]]
                        .iter()
                        .all(|&edge| graph.edges[edge].constraints.ports == [None; 2]) =>
            {
                bridge.edges.push(index);
                bridge.size = Size::new(bridge.size.width.max(line.width), bridge.size.height + line.height);
            }
            Some(_) => {}
        }
    }
    layered.replace_arches(graph, bridges, rows);
}

/// The sides of nodes along which something else runs or stands.
fn busy_sides(graph: &FlowGraph, layered: &LayeredGraph) -> Vec<LeftRight<bool>> {
    let mut is_busy = vec![LeftRight::both(false); graph.nodes.len()];
    let mut has_loop = vec![false; graph.nodes.len()];
    for (edge, edge_arcs) in graph.edges.iter().zip(&layered.edge_arcs) {
        for (end, node) in edge.ends().into_iter().enumerate() {
            let way =
                if (end == 0) == matches!(edge_arcs, EdgeArcs::Reversed(_)) { UpOrDown::Up } else { UpOrDown::Down };
            let detours =
                graph.port(edge, end).is_some_and(|port| edge.is_loop() || port.anchor_on(facing(way)).is_none());
            has_loop[node] |= edge.is_loop();
            is_busy[node].right |= edge.is_loop();
            if detours && !matches!(edge_arcs, EdgeArcs::Arch(_)) {
                is_busy[node] = LeftRight::both(true);
            }
        }
    }
    for (index, node) in graph.nodes.iter().enumerate() {
        // A label on a bridge to a lane's point could be on the part that is cut off.
        if node.has_margin() || node.is_lane {
            is_busy[index] = LeftRight::both(true);
        } else if node.outer_label.is_some() {
            is_busy[index][node.outer_label_side(has_loop[index])] = true;
        }
    }
    is_busy
}

/// Whether an edge's end may be on this side of its node, and how far below the middle if that is fixed.
fn offset(graph: &FlowGraph, edge: &FlowEdge, end: usize, side: LeftOrRight) -> Option<Option<f64>> {
    let Some(port) = graph.port(edge, end) else { return Some(None) };
    match port.anchor_on(on_side(side))?.position {
        Position::At(offset) if port.depth.is_none() => Some(Some(offset)),
        // A port that was sent gets its place with the others on its side.
        _ => (!port.is_sent).then_some(None),
    }
}

impl Bridge {
    pub fn draw(&self, graph: &FlowGraph, boxes: &[Rect], edges: &mut [SketchedEdge]) {
        let (middle, centre) = (
            boxes[self.nodes.left].centre()[1],
            round2(boxes[self.nodes.left].right().midpoint(boxes[self.nodes.right].x)),
        );
        let mut top = -self.size.height / 2.0;
        for &index in &self.edges {
            let (edge, height) = (&graph.edges[index], size_of_line(&graph.edges[index]).height);
            let side =
                |end: usize| if edge.ends()[end] == self.nodes.left { LeftOrRight::Right } else { LeftOrRight::Left };
            let offsets = [0, 1].map(|end| offset(graph, edge, end, side(end)).flatten());
            let [start, end] = [0, 1].map(|end| {
                let node = edge.ends()[end];
                let half = 0.4 * boxes[node].height;
                let y =
                    middle + offsets[end].unwrap_or(offsets[1 - end].unwrap_or(top + height / 2.0).clamp(-half, half));
                graph.nodes[node].outline.side_at(&boxes[node], side(end).sign(), round2(y))
            });
            let corners = [[centre, start[1]], [centre, end[1]]].into_iter().filter(|_| start[1] != end[1]);
            edges[index].route = Path::through([start].into_iter().chain(corners).chain([end]));
            // A label stays within the height that its level has for it.
            let spare = (boxes[edge.source].height.max(boxes[edge.target].height) - height).max(0.0) / 2.0;
            edges[index].label_centre =
                edge.label_stack().map(|_| [centre, start[1].midpoint(end[1]).clamp(middle - spare, middle + spare)]);
            top += height;
        }
    }
}
