//! Finds the port at each end of each edge: one that its node declares, a cell of its node's table, or a side.

use foldhash::HashMap;

use super::items::{ResolvedEdge, ResolvedNode, WhichEnd};
use super::ports::{Anchor, NodePort, Position, declared};
use super::resolved::ResolvedGraph;
use crate::geometry::{Rect, Side};
use crate::model::id::Id;
use crate::model::port::{PlacedPort, Port};
use crate::model::warning::WarningCode;
use crate::support::error::{Error, quoted};
use crate::support::memory::{self, Use};
use crate::support::{check, limits};

/// A cell this near to a side of its table touches it. That allows for the frame and the spacing of an HTML table.
const TOUCHING: f64 = 8.0;

pub struct ResolvedPorts {
    /// Those that were sent come first.
    pub(super) of_nodes: Vec<Vec<NodePort>>,
    pub(super) of_edges: Vec<PortsOfEdge>,
}

/// Each is a number among the ports of its node.
#[derive(Clone, Copy, Default)]
pub(super) struct PortsOfEdge {
    pub source: Option<usize>,
    pub target: Option<usize>,
}

impl ResolvedPorts {
    /// For a layout that does not honour ports.
    pub fn none(graph: &ResolvedGraph) -> Self {
        Self {
            of_nodes: vec![Vec::new(); graph.nodes.len()],
            of_edges: vec![PortsOfEdge::default(); graph.edges.len()],
        }
    }

    /// Also gives the graph's nodes the ports that are answered, and warns of the first port that does not exist.
    pub fn new(graph: &mut ResolvedGraph) -> Result<Self, Error> {
        let count = graph.nodes.iter().map(|node| node.sent_ports().len()).sum();
        check::count(count, limits::EDGES, "ports", "/nodes")?;
        memory::claim(Use::Ports, count)?;

        let mut finder = PortFinder::new(graph);
        let mut of_edges = vec![PortsOfEdge::default(); graph.edges.len()];
        for (index, edge) in graph.edges.iter().enumerate() {
            if edge.sent.extras.is_set() {
                of_edges[index].source = finder.port_at(graph, index, WhichEnd::Source);
                of_edges[index].target = finder.port_at(graph, index, WhichEnd::Target);
            }
        }
        if let Some(UnknownPort { name, pointer }) = finder.unknown {
            let message = format!(
                "an edge names {name}, which its node does not have, and perhaps others do; add it to the node's `ports` or `handles`"
            );
            graph.warn_at(pointer, WarningCode::PortsIgnored, message);
        }
        for (node, ports) in graph.nodes.iter_mut().zip(&finder.ports) {
            if !node.sent_ports().is_empty() {
                node.details.ports = node.sent_ports().iter().zip(ports).map(unplaced).collect();
            }
        }
        Ok(Self { of_nodes: finder.ports, of_edges })
    }
}

/// The layout fills in its point.
fn unplaced((sent, port): (&Port, &NodePort)) -> PlacedPort {
    PlacedPort { id: sent.id.clone(), side: port.anchors[0].side, x: 0.0, y: 0.0 }
}

/// A port's or a cell's id is unique only within its node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct PortName<'a> {
    node: usize,
    id: &'a Id,
}

impl<'a> PortName<'a> {
    fn at(edge: &ResolvedEdge<'a>, end: WhichEnd) -> Option<Self> {
        let extras = &*edge.sent.extras;
        Some(Self { node: edge.node(end), id: end.choose(&extras.source_port, &extras.target_port).as_ref()? })
    }
}

/// A port that no node declares. Ends that ask for equal ones share it.
#[derive(PartialEq, Eq, Hash)]
enum ImpliedPort<'a> {
    Cell {
        name: PortName<'a>,
        side: Option<Side>,
    },
    /// `edge` is `None` if the edges on that side may share the port.
    Side {
        node: usize,
        side: Side,
        end: WhichEnd,
        edge: Option<usize>,
    },
}

struct UnknownPort {
    /// As a message calls it.
    name: String,
    pointer: String,
}

struct PortFinder<'a> {
    ports: Vec<Vec<NodePort>>,
    declared: HashMap<PortName<'a>, usize>,
    /// For each node that has cells with ids, the box round all cells with one id.
    cells: HashMap<usize, HashMap<Id, Rect>>,
    implied: HashMap<ImpliedPort<'a>, usize>,
    unknown: Option<UnknownPort>,
}

impl<'a> PortFinder<'a> {
    fn new(graph: &ResolvedGraph<'a>) -> Self {
        let mut finder = Self {
            ports: vec![Vec::new(); graph.nodes.len()],
            declared: HashMap::default(),
            cells: HashMap::default(),
            implied: HashMap::default(),
            unknown: graph.edges.iter().find_map(unknown_handle),
        };
        let first_ends = first_ends(graph);
        for (index, node) in graph.nodes.iter().enumerate() {
            if node.extras().is_none() {
                continue;
            }
            // A port with no side takes the one by which its first edge would leave or arrive.
            let usual_side = |port: &Port| {
                let first_end = first_ends.get(&PortName { node: index, id: &port.id });
                let side = if first_end == Some(&WhichEnd::Target) { Side::Top } else { Side::Bottom };
                side.mapped(|point| graph.direction.turn(point))
            };
            finder.ports[index] = declared(node.sent_ports(), node.size, usual_side);
            for (number, port) in node.sent_ports().iter().enumerate() {
                finder.declared.entry(PortName { node: index, id: &port.id }).or_insert(number);
            }
            for cell in &node.details.cells {
                let Some(id) = &cell.id else { continue };
                let around = finder.cells.entry(index).or_default().entry(id.clone()).or_insert(cell.rect());
                *around = Rect::around(around.corners().into_iter().chain(cell.rect().corners()));
            }
        }
        finder
    }

    fn port_at(&mut self, graph: &ResolvedGraph<'a>, index: usize, end: WhichEnd) -> Option<usize> {
        let edge = &graph.edges[index];
        let node = edge.node(end);
        let side = end.choose(edge.sent.extras.source_side, edge.sent.extras.target_side);
        if let Some(name) = PortName::at(edge, end) {
            if let Some(&number) = self.declared.get(&name) {
                return Some(number);
            }
            if let Some(&cell) = self.cells.get(&node).and_then(|cells| cells.get(name.id)) {
                let table = &graph.nodes[node];
                // A port that is the whole table says nothing.
                if side.is_none() && Side::ALL.into_iter().all(|side| touches(&cell, table, side)) {
                    return None;
                }
                return Some(self.imply(node, ImpliedPort::Cell { name, side }, || port_of_cell(&cell, table, side)));
            }
            self.unknown.get_or_insert_with(|| UnknownPort {
                name: format!("the port {}", quoted(name.id.as_str())),
                pointer: format!("{}/{}", edge.sent_at(), end.choose("sourcePort", "targetPort")),
            });
        }
        let side = side?;
        let edge = if edge.sent.extras.shares_sides { None } else { Some(index) };
        Some(self.imply(node, ImpliedPort::Side { node, side, end, edge }, || NodePort::on(side, Position::Free)))
    }

    /// The port's number at `node`. It is made when it is first asked for.
    fn imply(&mut self, node: usize, key: ImpliedPort<'a>, make: impl FnOnce() -> NodePort) -> usize {
        let ports = &mut self.ports[node];
        *self.implied.entry(key).or_insert_with(|| {
            ports.push(make());
            ports.len() - 1
        })
    }
}

/// For each port that an edge names, which end of the first such edge it is.
fn first_ends<'a>(graph: &ResolvedGraph<'a>) -> HashMap<PortName<'a>, WhichEnd> {
    let mut first_ends = HashMap::default();
    for edge in graph.edges.iter().filter(|edge| edge.sent.extras.is_set()) {
        for end in WhichEnd::BOTH {
            if let Some(name) = PortName::at(edge, end) {
                first_ends.entry(name).or_insert(end);
            }
        }
    }
    first_ends
}

/// A handle of React Flow that its node has was turned into a port when it was read. Any other is left on its edge.
fn unknown_handle(edge: &ResolvedEdge) -> Option<UnknownPort> {
    let key = if edge.sent.leaves_port {
        "sourceHandle"
    } else if edge.sent.enters_port {
        "targetHandle"
    } else {
        return None;
    };
    Some(UnknownPort { name: "a handle".to_owned(), pointer: format!("{}/{key}", edge.sent_at()) })
}

/// Whether a cell touches this side of its node's table.
fn touches(cell: &Rect, node: &ResolvedNode, side: Side) -> bool {
    // The first and the last cell are in opposite corners, or the first is the whole table.
    let cells = &node.details.cells;
    let table = Rect::around(cells.first().into_iter().chain(cells.last()).flat_map(|cell| cell.rect().corners()));
    let gap = match side {
        Side::Top => cell.y - table.y,
        Side::Right => table.right() - cell.right(),
        Side::Bottom => table.bottom() - cell.bottom(),
        Side::Left => cell.x - table.x,
    };
    gap <= TOUCHING
}

/// A cell is met on the side that is `wanted`, or else on those that it touches. A whole row is met only at its ends,
/// and so is a cell that touches no side.
fn port_of_cell(cell: &Rect, node: &ResolvedNode, wanted: Option<Side>) -> NodePort {
    let touched = |side: Side| touches(cell, node, side);
    let spans_width = touched(Side::Left) && touched(Side::Right);
    let spans_height = touched(Side::Top) && touched(Side::Bottom);
    let is_met_at_ends = spans_width && !spans_height || !Side::ALL.into_iter().any(touched);
    let [x, y] = cell.centre();
    let from_centre = [(x - node.size.width / 2.0).round(), (y - node.size.height / 2.0).round()];

    let mut anchors = Vec::new();
    for side in Side::ALL {
        let is_allowed = match wanted {
            Some(wanted) => side == wanted,
            None if is_met_at_ends => matches!(side, Side::Left | Side::Right),
            None => touched(side),
        };
        if is_allowed {
            anchors.push(Anchor { side, position: Position::At(from_centre[side.axis()]) });
        }
    }
    NodePort { anchors, depth: None, is_binding: true, is_sent: false }
}
