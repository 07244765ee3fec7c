//! Cuts a grouped graph into one graph for each *container*: the inside of a group, or what is outside all groups.
//!
//! There a group is one node, and an edge is cut into *pieces* at the borders that it crosses.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use crate::geometry::axes::UpOrDown;
use crate::geometry::direction::Direction;
use crate::geometry::{Side, Size};
use crate::graph::nesting::Nesting;
use crate::graph::ports::{NodePort, Position, facing};
use crate::layout::flow::components;
use crate::layout::flow::graph::{EdgeConstraints, FlowEdge, FlowGraph, FlowNode, Level};
use crate::layout::flow::update::pieces::RouteCutter;
use crate::layout::pin_pitch::PIN_PITCH;
use crate::model::extras::Extras;
use crate::support::budget::Budget;
use crate::support::error::Error;
use crate::support::lists::{Lists, NONE};
use crate::support::memory::{self, Use};
use crate::support::{check, limits};

pub struct Container {
    /// `NONE` for the outermost.
    pub group: usize,
    pub direction: Direction,
    /// In the picture's frame. Its nodes are its members, and then the borders that its edges meet.
    pub graph: FlowGraph,
    /// Each member's number in the whole graph.
    pub members: Vec<usize>,
    /// For each of its edges and each end: the piece that goes on inside that member, in the member's container.
    pub inner_pieces: Vec<[Option<usize>; 2]>,
    /// Its edges that start or end at a port of its group, with that port's number.
    pub named_ports: BTreeMap<usize, usize>,
}

/// A piece of an edge: an edge of one container's graph.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct PieceId {
    pub container: usize,
    pub piece: usize,
}

pub struct Containers {
    /// The outermost first, and each after the one around it.
    pub list: Vec<Container>,
    /// The container of each group's inside.
    pub of_group: HashMap<usize, usize>,
    /// Each edge's pieces from its source.
    pub pieces: Lists<PieceId>,
    /// Which of them has the edge's labels and constraints.
    pub middles: Vec<PieceId>,
}

/// Stands for a border until it is known which one.
const BORDER: usize = NONE;

/// A piece's end on a border of its container.
pub struct BorderEnd {
    /// 0 for its source, 1 for its target.
    pub end: usize,
    /// The node that stands for the border.
    pub node: usize,
    pub way: UpOrDown,
    /// Among that node's.
    pub port: usize,
}

impl BorderEnd {
    pub fn of(graph: &FlowGraph, piece: usize) -> Option<Self> {
        let edge = &graph.edges[piece];
        let end = usize::from(graph.is_border(edge.target));
        let node = edge.ends()[end];
        let Level::Border(way) = graph.nodes[node].level else { return None };
        Some(Self { end, node, way, port: edge.constraints.ports[end]? })
    }
}

impl Container {
    fn empty(group: usize, direction: Direction) -> Self {
        Self {
            group,
            direction,
            graph: FlowGraph::default(),
            members: Vec::new(),
            inner_pieces: Vec::new(),
            named_ports: BTreeMap::new(),
        }
    }

    /// The container within a member that is a group.
    pub fn inside(&self, containers: &Containers, member: usize) -> Option<usize> {
        containers.of_group.get(self.members.get(member)?).copied()
    }

    /// Whether any edge meets its border from within.
    pub fn is_crossed(&self) -> bool {
        self.graph.nodes.len() > self.members.len()
    }

    /// The side in the picture that is its top or bottom as it is laid out.
    pub fn side_facing(&self, way: UpOrDown) -> Side {
        facing(way).mapped(|point| self.direction.turn(point))
    }

    /// Leads the open end of one of its pieces to a border.
    fn lead_to_border(&mut self, piece: usize, way: UpOrDown, position: Position) {
        let port = NodePort::on(self.side_facing(way.opposite()), position);
        let nodes = &mut self.graph.nodes;
        let known = (self.members.len()..nodes.len()).find(|&node| nodes[node].level == Level::Border(way));
        let border = known.unwrap_or(nodes.len());
        if known.is_none() {
            nodes.push(FlowNode { level: Level::Border(way), ..FlowNode::default() });
        }
        let edge = &mut self.graph.edges[piece];
        edge.constraints.ports[usize::from(edge.target == BORDER)] = Some(nodes[border].ports.len());
        nodes[border].ports.push(port);
        if edge.target == BORDER {
            edge.target = border;
        } else {
            edge.source = border;
        }
    }

    /// Leads the edges between its group and a member to a border: the one with their port, or else with the flow.
    fn close_open_ends(&mut self, whole: &FlowGraph) {
        for piece in 0..self.graph.edges.len() {
            let edge = &self.graph.edges[piece];
            if !edge.ends().contains(&BORDER) {
                continue;
            }
            let mut way = if edge.source == BORDER { UpOrDown::Up } else { UpOrDown::Down };
            let mut position = Position::Free;
            if let Some(&port) = self.named_ports.get(&piece) {
                let anchor = whole.nodes[self.group].ports[port].anchors[0];
                if let Some(to_port) = UpOrDown::BOTH.into_iter().find(|&way| self.side_facing(way) == anchor.side) {
                    way = to_port;
                    if matches!(anchor.position, Position::Ordered(_)) {
                        position = anchor.position;
                    }
                }
            }
            self.lead_to_border(piece, way, position);
        }
    }
}

/// The way from one end of an edge outwards, to the container of its middle piece.
struct WayOut {
    /// The node, and then the groups around it, whose containers the edge leaves.
    left: Vec<usize>,
    /// The node or group at which the middle piece ends.
    last: usize,
}

/// What cutting edges needs to know of the whole graph.
struct UncutGraph<'a> {
    graph: &'a FlowGraph,
    nesting: &'a Nesting,
    /// Each node's number in its container.
    places: Vec<usize>,
}

/// What stands for a lane has room for each end, so that an edge into the lane does not end where another starts.
fn size_for_ends(count: usize) -> Size {
    Size::new(2.0 * PIN_PITCH * (count - 1) as f64, 0.0)
}

impl Containers {
    /// `lanes` are groups that stay open: their members are those of the outermost container. A group for which
    /// `direction_of` has none takes the direction around it.
    pub fn new(
        whole: &FlowGraph,
        nesting: &Nesting,
        lanes: &[usize],
        outermost_direction: Direction,
        direction_of: impl Fn(usize) -> Option<Direction>,
        budget: &Budget,
    ) -> Result<Self, Error> {
        memory::claim(Use::Groups, nesting.groups.len())?;
        let list = vec![Container::empty(NONE, outermost_direction)];
        let mut containers = Self { list, of_group: HashMap::default(), pieces: Lists::new(), middles: Vec::new() };
        let lane_numbers: HashMap<usize, usize> = lanes.iter().copied().zip(0..).collect();
        for &group in &nesting.groups {
            if !lane_numbers.contains_key(&group) {
                let around = containers.list[containers.holder(nesting, group)].direction;
                containers.of_group.insert(group, containers.list.len());
                containers.list.push(Container::empty(group, direction_of(group).unwrap_or(around)));
            }
        }
        let places = containers.add_members(whole, nesting, &lane_numbers);
        let uncut = UncutGraph { graph: whole, nesting, places };
        for edge in &whole.edges {
            containers.cut(edge, &uncut);
            let borders_crossed = containers.piece_count() - containers.middles.len();
            check::count(borders_crossed, limits::BORDERS_CROSSED, "borders of groups crossed by edges", "/edges")?;
            memory::claim(Use::Pieces, borders_crossed)?;
        }
        containers.follow_main_path(whole);
        for number in 0..containers.list.len() {
            containers.list[number].close_open_ends(whole);
            containers.choose_inner_borders(number, budget);
        }
        Ok(containers)
    }

    pub fn piece_count(&self) -> usize {
        self.pieces.items().len()
    }

    /// Whether the drawing of one container has a say in that of another.
    pub fn are_linked(&self) -> bool {
        self.piece_count() > self.middles.len() || self.list.iter().any(|container| !container.named_ports.is_empty())
    }

    /// The piece that goes on inside the group at one end of a container's piece.
    pub fn inner_piece(&self, container: &Container, piece: usize, end: usize) -> Option<PieceId> {
        let inner_piece = container.inner_pieces[piece][end]?;
        let inner = container.inside(self, container.graph.edges[piece].ends()[end])?;
        Some(PieceId { container: inner, piece: inner_piece })
    }

    /// The container of which a node or group is a member.
    fn holder(&self, nesting: &Nesting, node: usize) -> usize {
        self.of_group.get(&nesting.parents[node]).copied().unwrap_or(0)
    }

    /// Puts each node into its container. Returns their numbers there.
    fn add_members(&mut self, whole: &FlowGraph, nesting: &Nesting, lanes: &HashMap<usize, usize>) -> Vec<usize> {
        let mut end_counts = vec![0; whole.nodes.len()];
        for edge in &whole.edges {
            end_counts[edge.source] += 1;
            end_counts[edge.target] += 1;
        }
        let mut places = vec![NONE; whole.nodes.len()];
        for (index, node) in whole.nodes.iter().enumerate() {
            // A swimlane is a member only if an edge names it.
            let is_lane = lanes.contains_key(&index);
            if is_lane && end_counts[index] == 0 {
                continue;
            }
            let number = self.holder(nesting, index);
            let column = match lanes.get(&index).or(lanes.get(&nesting.parents[index])) {
                Some(&lane) => lane,
                // What is in no lane stands beyond the last.
                None if number == 0 => lanes.len(),
                None => 0,
            };
            let container = &mut self.list[number];
            places[index] = container.members.len();
            container.members.push(index);
            container.graph.nodes.push(FlowNode {
                column,
                stands_for_column: is_lane,
                size: if is_lane { size_for_ends(end_counts[index]) } else { node.size },
                previous: if is_lane { None } else { node.previous },
                outer_label: if nesting.is_group[index] { None } else { node.outer_label },
                ..node.clone()
            });
        }
        places
    }

    /// Climbs from an edge's source and target until both are in one container, or one is a group around the other.
    fn ways_out(&self, edge: &FlowEdge, nesting: &Nesting) -> [WayOut; 2] {
        let mut source = WayOut { left: Vec::new(), last: edge.source };
        let mut target = WayOut { left: Vec::new(), last: edge.target };
        let names_holder_of = |way: &WayOut, other: &WayOut| {
            way.left.is_empty() && self.of_group.get(&way.last) == Some(&self.holder(nesting, other.last))
        };
        loop {
            let source_holder = self.holder(nesting, source.last);
            let target_holder = self.holder(nesting, target.last);
            if source_holder == target_holder || names_holder_of(&source, &target) || names_holder_of(&target, &source)
            {
                return [source, target];
            }
            let is_target_deeper =
                source_holder == 0 || target_holder != 0 && nesting.depths[target.last] > nesting.depths[source.last];
            let deeper = if is_target_deeper { &mut target } else { &mut source };
            deeper.left.push(deeper.last);
            deeper.last = nesting.parents[deeper.last];
        }
    }

    fn cut(&mut self, edge: &FlowEdge, uncut: &UncutGraph) {
        let ways = self.ways_out(edge, uncut.nesting);
        let mut previous_route = RouteCutter::new(edge.previous.clone());
        let from_source = self.add_outward_pieces(edge, 0, &ways[0], uncut, &mut previous_route);
        let from_target = self.add_outward_pieces(edge, 1, &ways[1], uncut, &mut previous_route);
        let inner_pieces = [from_source.last().map(|id| id.piece), from_target.last().map(|id| id.piece)];

        // Between a group and its member, the middle piece is inside the group, and ends on the border.
        let number = self.holder(uncut.nesting, ways[0].last).max(self.holder(uncut.nesting, ways[1].last));
        let mut ends = [BORDER; 2];
        let mut piece = edge.clone();
        let mut named_port = None;
        for (end, way) in ways.iter().enumerate() {
            let is_member = self.holder(uncut.nesting, way.last) == number;
            if is_member {
                ends[end] = uncut.places[way.last];
            } else {
                named_port = edge.constraints.ports[end];
            }
            let has_lost_port = !is_member || !way.left.is_empty();
            if has_lost_port && edge.constraints.ports[end].is_some() {
                piece.constraints.ports[end] = None;
            }
        }
        [piece.source, piece.target] = ends;
        piece.previous = previous_route.into_middle();
        if !from_source.is_empty() {
            piece.order = None;
        }
        let middle = self.add(number, piece, inner_pieces);
        if let Some(port) = named_port {
            self.list[number].named_ports.insert(middle.piece, port);
        }
        self.middles.push(middle);
        self.pieces.push(from_source.into_iter().chain([middle]).chain(from_target.into_iter().rev()));
    }

    /// Adds a piece from a member to the border for each container that an edge leaves on its way from one `end`.
    fn add_outward_pieces(
        &mut self,
        edge: &FlowEdge,
        end: usize,
        way: &WayOut,
        uncut: &UncutGraph,
        previous_route: &mut RouteCutter,
    ) -> Vec<PieceId> {
        let mut pieces: Vec<PieceId> = Vec::with_capacity(way.left.len());
        for &node in &way.left {
            let number = self.holder(uncut.nesting, node);
            let mut ends = [BORDER; 2];
            ends[end] = uncut.places[node];
            let mut ports = [None; 2];
            let mut inner_pieces = [None; 2];
            match pieces.last() {
                None => ports[end] = edge.constraints.ports[end],
                Some(inner) => inner_pieces[end] = Some(inner.piece),
            }
            let previous_box = uncut.graph.nodes[self.list[number].group].previous.map(|previous| previous.rect);
            let piece = FlowEdge {
                source: ends[0],
                target: ends[1],
                // Only the piece that leaves the source decides among the source's edges.
                order: if end == 0 && pieces.is_empty() { edge.order } else { None },
                main: edge.main,
                looks: edge.looks,
                previous: previous_route.take(end, previous_box),
                constraints: Extras::unless_empty(EdgeConstraints { ports, ..EdgeConstraints::default() }),
            };
            pieces.push(self.add(number, piece, inner_pieces));
        }
        pieces
    }

    fn add(&mut self, number: usize, piece: FlowEdge, inner_pieces: [Option<usize>; 2]) -> PieceId {
        let container = &mut self.list[number];
        container.graph.edges.push(piece);
        container.inner_pieces.push(inner_pieces);
        PieceId { container: number, piece: container.inner_pieces.len() - 1 }
    }

    /// In each container the main path is its first unbroken part there.
    fn follow_main_path(&mut self, whole: &FlowGraph) {
        let mut main_edge_from = HashMap::default();
        for (index, edge) in whole.edges.iter().enumerate() {
            if edge.main {
                main_edge_from.insert(edge.source, index);
            }
        }
        let mut is_over = vec![false; self.list.len()];
        // Each is a container and one of its members.
        let mut visited = HashSet::default();
        for node in &whole.main_path {
            let Some(&edge) = main_edge_from.get(node) else { continue };
            for &PieceId { container, piece } in &self.pieces[edge] {
                let graph = &mut self.list[container].graph;
                let [source, target] = graph.edges[piece].ends();
                if graph.main_path.is_empty() && source != BORDER {
                    graph.main_path.push(source);
                    visited.insert((container, source));
                }
                let is_broken = graph.main_path.last().is_some_and(|&last| last != source);
                if is_broken || !visited.insert((container, target)) {
                    is_over[container] = true;
                }
                graph.edges[piece].main = !is_over[container];
                if target == BORDER {
                    is_over[container] = true;
                } else if !is_over[container] {
                    graph.main_path.push(target);
                }
            }
        }
    }

    /// Inside each group that is a member of this container, an edge crosses the border that faces the way in which it
    /// goes on here. So containers must have their turn from the outside in.
    fn choose_inner_borders(&mut self, number: usize, budget: &Budget) {
        let container = &self.list[number];
        if container.inner_pieces.iter().all(|inner| *inner == [None; 2]) {
            return;
        }
        let direction = container.direction;
        let back_edges = components::back_edges(&container.graph.clone().turned(direction), budget);
        for (piece, is_back) in back_edges.into_iter().enumerate() {
            for (end, forward_way) in [UpOrDown::Down, UpOrDown::Up].into_iter().enumerate() {
                let Some(id) = self.inner_piece(&self.list[number], piece, end) else { continue };
                let inner = &mut self.list[id.container];
                let way = if is_back && inner.direction == direction { forward_way.opposite() } else { forward_way };
                inner.lead_to_border(id.piece, way, Position::Free);
            }
        }
    }
}
