//! The order in which edges should cross a group's border, as the drawing around the group would have it.
//!
//! It goes to the group's inside as the order of its border's ports. There it is no rule, but each pair that is drawn
//! the other way round counts as the crossing that it will cause outside.

use foldhash::HashMap;

use super::containers::{BorderEnd, Containers, PieceId};
use super::frame::GroupFrame;
use crate::geometry::axes::UpOrDown;
use crate::geometry::direction::Direction;
use crate::geometry::{Rect, hundredths};
use crate::graph::ports::Position;
use crate::layout::flow::graph::FlowGraph;
use crate::layout::flow::update::rows::Course;
use crate::support::sort::SharedSort;

/// In an update, edges cross the border of a group in the order in which they crossed its `previous` box.
pub fn follow_previous_routes(graph: &mut FlowGraph, previous: Rect, direction: Direction) {
    /// The previous pieces end on the border, so they are read this far inside it.
    const INSET: f64 = 0.5;
    let previous = previous.mapped(|point| direction.unturn(point));
    for piece in 0..graph.edges.len() {
        let Some(border) = BorderEnd::of(graph, piece) else { continue };
        let y = if border.way == UpOrDown::Up { previous.y + INSET } else { previous.bottom() - INSET };
        if let Some(point) = Course::of(&graph.edges[piece], direction).and_then(|mut course| course.at(y)) {
            graph.nodes[border.node].ports[border.port].anchors[0].position =
                Position::At(point.x - previous.centre()[0]);
        }
    }
}

/// The place of one of a container's pieces among those at its border.
#[derive(Clone, Copy, Default)]
struct BorderHint {
    /// It counts from 1, and is 0 if nothing is known. Pieces with the same rank lead to the same node, and may change
    /// places.
    rank: usize,
    /// The piece that goes on inside that node, if it is a group.
    beyond: Option<PieceId>,
}

#[derive(Default)]
pub struct BorderHints {
    /// For each container and piece.
    hints: Vec<Vec<BorderHint>>,
}

/// An edge that meets a group, as the drawing around that group sees it. They are sorted by these fields in turn.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Approach {
    side: SideOfGroup,
    /// The x that it heads for, in hundredths.
    heading: i64,
    /// Its far end is on the border of the container around the group.
    leaves_container: bool,
    far_end: FarEnd,
    /// The piece that goes on inside the group.
    inner_piece: usize,
    beyond: Option<PieceId>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SideOfGroup {
    /// The group's inside.
    container: usize,
    /// A `Side`, as a number that can be sorted.
    side: Option<u8>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct FarEnd {
    node: usize,
    /// On a border, it is the piece's rank there.
    port: Option<usize>,
}

impl BorderHints {
    pub fn new(containers: &Containers, frames: &[GroupFrame]) -> Self {
        let mut hints = Vec::with_capacity(containers.list.len());
        for container in &containers.list {
            hints.push(vec![BorderHint::default(); container.graph.edges.len()]);
        }
        let finder = ApproachFinder::new(containers, frames);
        // Each container has its hints from the one around it before it gives any.
        for (number, container) in containers.list.iter().enumerate() {
            for (&piece, port) in &container.named_ports {
                if let Some(&first) = finder.first_at_port[number].get(port) {
                    hints[number][piece] = hints[number][first];
                }
            }
            let approaches = finder.sorted_approaches(number, &hints[number]);
            let ties = approaches.chunk_by(|a, b| a.side == b.side && a.far_end == b.far_end);
            for (rank, tied) in (1..).zip(ties) {
                for approach in tied {
                    hints[approach.side.container][approach.inner_piece] = BorderHint { rank, beyond: approach.beyond };
                }
            }
        }
        Self { hints }
    }

    /// Orders the ports of a container's borders, in its `graph` once that is turned. Edges that lead to a group that
    /// has been drawn again already follow its order.
    pub fn apply(&self, number: usize, graph: &mut FlowGraph, direction: Direction, redrawn: &[Option<GroupFrame>]) {
        #[derive(PartialEq, Eq, PartialOrd, Ord)]
        struct RankedPort {
            rank: usize,
            /// Where its edge enters the group beyond, in hundredths.
            far_x: i64,
            border: usize,
            port: usize,
        }
        let Some(hints) = self.hints.get(number) else { return };
        let mut ports = Vec::new();
        for (piece, hint) in hints.iter().enumerate() {
            if hint.rank > 0
                && let Some(border) = BorderEnd::of(graph, piece)
            {
                let exit = hint.beyond.and_then(|beyond| redrawn[beyond.container].as_ref()?.exits[beyond.piece]);
                let far_x = exit.map_or(0, |exit| hundredths(direction.unturn([exit.along; 2])[0]));
                ports.push(RankedPort { rank: hint.rank, far_x, border: border.node, port: border.port });
            }
        }
        ports.sort_unstable();
        for (place, tied) in (0..).zip(ports.chunk_by(|a, b| a.rank == b.rank && a.far_x == b.far_x)) {
            for &RankedPort { border, port, .. } in tied {
                graph.nodes[border].ports[port].anchors[0].position = Position::Ordered(place);
            }
        }
    }
}

struct ApproachFinder<'a> {
    containers: &'a Containers,
    frames: &'a [GroupFrame],
    /// For each container and each of its group's free ports, the first piece inside that ends there. It stands for all.
    first_at_port: Vec<HashMap<usize, usize>>,
}

impl<'a> ApproachFinder<'a> {
    fn new(containers: &'a Containers, frames: &'a [GroupFrame]) -> Self {
        let mut first_at_port = vec![HashMap::default(); containers.list.len()];
        for (container, firsts) in containers.list.iter().zip(&mut first_at_port) {
            for (&piece, &port) in &container.named_ports {
                let Some(border) = BorderEnd::of(&container.graph, piece) else { continue };
                if container.graph.nodes[border.node].ports[border.port].anchors[0].position == Position::Free {
                    firsts.entry(port).or_insert(piece);
                }
            }
        }
        Self { containers, frames, first_at_port }
    }

    /// The piece that goes on inside the group at one end of a piece, unless that group has another direction.
    fn continuation(&self, number: usize, piece: usize, end: usize) -> Option<PieceId> {
        let container = &self.containers.list[number];
        let edge = &container.graph.edges[piece];
        let inner = container.inside(self.containers, edge.ends()[end])?;
        if self.containers.list[inner].direction != container.direction {
            return None;
        }
        let piece = match container.inner_pieces[piece][end] {
            Some(inner_piece) => inner_piece,
            None => *self.first_at_port[inner].get(&edge.constraints.ports[end]?)?,
        };
        Some(PieceId { container: inner, piece })
    }

    /// The approaches to the groups in a container, each side's from the left. `hints` are those of that container.
    fn sorted_approaches(&self, number: usize, hints: &[BorderHint]) -> Vec<Approach> {
        let graph = &self.containers.list[number].graph;
        let mut approaches = Vec::new();
        for (piece, headings) in self.frames[number].drawing.headings.iter().enumerate() {
            let edge = &graph.edges[piece];
            for (end, &heading) in headings.iter().enumerate() {
                let Some(inner) = self.continuation(number, piece, end) else { continue };
                let exit = self.frames[inner.container].exits[inner.piece];
                let far_node = edge.ends()[1 - end];
                let leaves_container = graph.is_border(far_node);
                let far_port = if leaves_container { Some(hints[piece].rank) } else { edge.constraints.ports[1 - end] };
                approaches.push(Approach {
                    side: SideOfGroup { container: inner.container, side: exit.map(|exit| exit.side as u8) },
                    heading: hundredths(heading),
                    leaves_container,
                    far_end: FarEnd { node: far_node, port: far_port },
                    inner_piece: inner.piece,
                    beyond: self.continuation(number, piece, 1 - end),
                });
            }
        }
        approaches.sort_unstable();
        // Neighbours that leave the container take their order from the drawing around it.
        for leaving in approaches.chunk_by_mut(|a, b| a.side == b.side && a.leaves_container && b.leaves_container) {
            leaving.shared_sort_by_key(|approach| approach.far_end);
        }
        approaches
    }
}
