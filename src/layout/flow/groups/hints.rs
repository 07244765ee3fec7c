//! The order in which edges should cross a group's border, as the drawing around the group would have it.
//!
//! It goes to the group's inside as the order of its border's ports. There it is no rule, but each pair that is drawn
//! the other way round counts as the crossing that it will cause outside.

use super::containers::Containers;
use super::frame::Frame;
use crate::geometry::Rect;
use crate::geometry::axes::UpOrDown;
use crate::geometry::direction::Direction;
use crate::geometry::hundredths;
use crate::graph::ports::Position;
use crate::layout::flow::graph::{FlowGraph, Level};
use crate::layout::flow::update::rows::Course;

/// The place of one of a container's pieces among those at its border.
#[derive(Clone, Copy, Default)]
struct Hint {
    /// Pieces with the same number lead to the same node, and may change places.
    run: usize,
    /// If that is a group: its container, and the piece in that.
    beyond: Option<(usize, usize)>,
}

/// For each container and piece.
#[derive(Default)]
pub struct Hints(Vec<Vec<Hint>>);

/// In an update, edges cross the border of a group in the order in which they crossed its `previous` box.
pub fn follow_previous_routes(graph: &mut FlowGraph, previous: Rect, direction: Direction) {
    let previous = previous.mapped(|point| direction.unturn(point));
    for edge in &graph.edges {
        let end = usize::from(graph.is_border(edge.target));
        let border = &mut graph.nodes[edge.ends()[end]];
        let (Level::Border(way), Some(port)) = (border.level, edge.constraints.ports[end]) else { continue };
        let y = if way == UpOrDown::Up { previous.y + 0.5 } else { previous.bottom() - 0.5 };
        if let Some((x, _)) = Course::of(edge, direction).and_then(|mut course| course.at(y)) {
            border.ports[port].anchors[0].position = Position::At(x - previous.centre()[0]);
        }
    }
}

impl Hints {
    pub fn new(containers: &Containers, frames: &[Frame]) -> Self {
        let mut hints: Vec<Vec<Hint>> =
            containers.list.iter().map(|container| vec![Hint::default(); container.inner_pieces.len()]).collect();
        // The first piece at each of a group's free ports stands for all that are there.
        let mut first_at_port = foldhash::HashMap::default();
        for (number, container) in containers.list.iter().enumerate() {
            for (&piece, &port) in &container.named_ports {
                let edge = &container.graph.edges[piece];
                let at_border = container.graph.port(edge, usize::from(container.graph.is_border(edge.target)));
                if at_border.is_some_and(|port| port.anchors[0].position == Position::Free) {
                    first_at_port.entry((number, port)).or_insert(piece);
                }
            }
        }
        for (number, (container, frame)) in containers.list.iter().zip(frames).enumerate() {
            for (&piece, &port) in &container.named_ports {
                first_at_port
                    .get(&(number, port))
                    .into_iter()
                    .for_each(|&first| hints[number][piece] = hints[number][first]);
            }
            let inside = |piece: usize, end: usize| {
                let edge = &container.graph.edges[piece];
                let inner = container.inside(containers, edge.ends()[end]);
                let inner = inner.filter(|&inner| containers.list[inner].direction == container.direction)?;
                let at_port = || first_at_port.get(&(inner, edge.constraints.ports[end]?)).copied();
                Some((inner, container.inner_pieces[piece][end].or_else(at_port)?))
            };
            let mut ends = Vec::new();
            for (piece, end) in (0..frame.drawing.headings.len()).flat_map(|piece| [(piece, 0), (piece, 1)]) {
                let Some((inner, inner_piece)) = inside(piece, end) else { continue };
                let (edge, side) =
                    (&container.graph.edges[piece], frames[inner].exits[inner_piece].map(|(side, _)| side as u8));
                let (other, beyond) = (edge.ends()[1 - end], inside(piece, 1 - end));
                // At the container's own border, the order is again that of the drawing around it.
                let is_border = container.graph.is_border(other);
                let port = if is_border { Some(hints[number][piece].run) } else { edge.constraints.ports[1 - end] };
                let heading = hundredths(frame.drawing.headings[piece][end]);
                ends.push(((inner, side), (heading, is_border), (other, port), inner_piece, beyond));
            }
            ends.sort_unstable();
            for run in ends.chunk_by_mut(|a, b| a.0 == b.0 && a.1.1 && b.1.1) {
                run.sort_by_key(|end| end.2);
            }
            for (run, ends) in (1..).zip(ends.chunk_by(|a, b| (a.0, a.2) == (b.0, b.2))) {
                ends.iter().for_each(|&((inner, _), .., piece, beyond)| hints[inner][piece] = Hint { run, beyond });
            }
        }
        Self(hints)
    }

    /// Orders the ports of a container's borders, in its `graph` once that is turned. Edges that lead to a group that
    /// has been drawn again already follow its order.
    pub fn apply(&self, number: usize, graph: &mut FlowGraph, direction: Direction, redrawn: &[Option<Frame>]) {
        let Some(hints) = self.0.get(number) else { return };
        let mut ports = Vec::new();
        for (edge, hint) in graph.edges.iter().zip(hints).filter(|(_, hint)| hint.run > 0) {
            let exit = hint.beyond.and_then(|(other, piece)| redrawn[other].as_ref()?.exits[piece]);
            let across = exit.map_or(0, |(_, along)| hundredths(direction.unturn([along; 2])[0]));
            let end = usize::from(graph.is_border(edge.target));
            ports.extend(edge.constraints.ports[end].map(|port| ((hint.run, across), edge.ends()[end], port)));
        }
        ports.sort_unstable();
        for (place, ties) in (0..).zip(ports.chunk_by(|a, b| a.0 == b.0)) {
            ties.iter().for_each(|&(_, border, port)| {
                graph.nodes[border].ports[port].anchors[0].position = Position::Ordered(place)
            });
        }
    }
}
