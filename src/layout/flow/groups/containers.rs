//! Cuts a grouped graph into one graph for each *container*: the inside of a group, or what is outside all groups.
//!
//! There a group is one node, and an edge is cut into *pieces* at the borders that it crosses.

use std::collections::BTreeMap;

use foldhash::HashMap;

use crate::geometry::axes::UpOrDown;
use crate::geometry::direction::Direction;
use crate::graph::nesting::Nesting;
use crate::graph::ports::{Anchor, NodePort, Position, facing};
use crate::layout::flow::components;
use crate::layout::flow::graph::{EdgeConstraints, FlowEdge, FlowGraph, FlowNode, Level};
use crate::layout::flow::update::pieces::RouteCutter;
use crate::model::extras::Extras;
use crate::support::budget::Budget;
use crate::support::error::Error;
use crate::support::lists::Lists;
use crate::support::lists::NONE;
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
    /// Its edges that start or end at a port of its own group, with that port's number.
    pub named_ports: BTreeMap<usize, usize>,
}

pub struct Containers {
    /// The outermost first, and each after the one around it.
    pub list: Vec<Container>,
    /// The container of each group's inside.
    pub of_group: HashMap<usize, usize>,
    /// Each edge's pieces from its source, as a container and an edge in that.
    pub pieces: Lists<(usize, usize)>,
    /// Which of them has the edge's labels and constraints.
    pub middles: Vec<(usize, usize)>,
}

/// Stands for a border until it is known which one.
const BORDER: usize = NONE;

impl Container {
    /// The container within a member that is a group.
    pub fn inside(&self, containers: &Containers, member: usize) -> Option<usize> {
        containers.of_group.get(self.members.get(member)?).copied()
    }

    /// Leads the end of one of its edges to a border.
    fn lead_to_border(&mut self, edge: usize, way: UpOrDown, position: Position) {
        let known = (self.members.len()..self.graph.nodes.len())
            .find(|&node| self.graph.nodes[node].level == Level::Border(way));
        let border = known.unwrap_or(self.graph.nodes.len());
        self.graph.nodes.extend(known.is_none().then(|| FlowNode { level: Level::Border(way), ..FlowNode::default() }));
        let (ports, edge) = (&mut self.graph.nodes[border].ports, &mut self.graph.edges[edge]);
        let end = usize::from(edge.target == BORDER);
        edge.constraints.ports[end] = Some(ports.len());
        ports.push(NodePort::on(facing(way.opposite()).mapped(|point| self.direction.turn(point)), position));
        *[&mut edge.source, &mut edge.target][end] = border;
    }
}

impl Containers {
    /// `lanes` are groups that stay open: their members are those of the outermost container. `direction` gives a group's own.
    pub fn new(
        whole: &FlowGraph,
        nesting: &Nesting,
        lanes: &[usize],
        direction: impl Fn(usize) -> Option<Direction>,
        budget: &Budget,
    ) -> Result<Self, Error> {
        memory::claim(Use::Groups, nesting.groups.len())?;
        let empty = |group: usize, direction: Direction| Container {
            group,
            direction,
            graph: FlowGraph::default(),
            members: Vec::new(),
            inner_pieces: Vec::new(),
            named_ports: BTreeMap::new(),
        };
        let list = vec![empty(NONE, direction(NONE).unwrap_or(Direction::Down))];
        let mut containers = Self { list, of_group: HashMap::default(), pieces: Lists::new(), middles: Vec::new() };
        let lanes: HashMap<usize, usize> = lanes.iter().copied().zip(0..).collect();
        for &group in nesting.groups.iter().filter(|group| !lanes.contains_key(group)) {
            let around = containers.list[containers.number(nesting.parents[group])].direction;
            containers.of_group.insert(group, containers.list.len());
            containers.list.push(empty(group, direction(group).unwrap_or(around)));
        }

        // A swimlane is a member, as a point, only if an edge names it.
        let mut is_member: Vec<bool> = (0..whole.nodes.len()).map(|node| !lanes.contains_key(&node)).collect();
        whole.edges.iter().flat_map(FlowEdge::ends).for_each(|end| is_member[end] = true);
        let mut places = vec![NONE; whole.nodes.len()];
        for (index, node) in whole.nodes.iter().enumerate().filter(|&(index, _)| is_member[index]) {
            let number = containers.number(nesting.parents[index]);
            let lane = lanes.get(&index).or(lanes.get(&nesting.parents[index])).copied().unwrap_or(if number == 0 {
                lanes.len()
            } else {
                0
            });
            let container = &mut containers.list[number];
            places[index] = container.members.len();
            container.members.push(index);
            container.graph.nodes.push(FlowNode {
                column: lane,
                stands_for_column: lanes.contains_key(&index),
                previous: node.previous.filter(|_| !lanes.contains_key(&index)),
                outer_label: node.outer_label.filter(|_| !nesting.is_group[index]),
                ..node.clone()
            });
        }
        for edge in &whole.edges {
            containers.cut(edge, whole, nesting, &places);
            let borders_crossed = containers.pieces.items().len() - containers.middles.len();
            check::count(borders_crossed, limits::BORDERS_CROSSED, "borders of groups crossed by edges", "/edges")?;
            memory::claim(Use::Pieces, borders_crossed)?;
        }
        containers.follow_main_path(whole);
        containers.choose_borders(whole, budget);
        Ok(containers)
    }

    /// Whether the drawing of one container has a say in that of another.
    pub fn are_linked(&self) -> bool {
        self.pieces.items().len() > self.middles.len() || self.list.iter().any(|own| !own.named_ports.is_empty())
    }

    /// The container of a group's members.
    fn number(&self, group: usize) -> usize {
        self.of_group.get(&group).copied().unwrap_or(0)
    }

    fn cut(&mut self, edge: &FlowEdge, whole: &FlowGraph, nesting: &Nesting, places: &[usize]) {
        // From each end outwards, the nodes or groups that it leaves, until both are in one container.
        let (mut ends, mut left) = (edge.ends(), [Vec::new(), Vec::new()]);
        let holder = |node: usize| self.number(nesting.parents[node]);
        let is_inside = |[node, group]: [usize; 2]| self.of_group.get(&group) == Some(&holder(node));
        while holder(ends[0]) != holder(ends[1])
            && !(left[1].is_empty() && is_inside(ends))
            && !(left[0].is_empty() && is_inside([ends[1], ends[0]]))
        {
            let deeper = usize::from(
                holder(ends[0]) == 0 || holder(ends[1]) != 0 && nesting.depths[ends[1]] > nesting.depths[ends[0]],
            );
            left[deeper].push(ends[deeper]);
            ends[deeper] = nesting.parents[ends[deeper]];
        }
        let holders = ends.map(holder);
        let middle = holders[0].max(holders[1]);
        let left = left.map(|nodes| nodes.into_iter().map(|node| (holder(node), places[node])).collect::<Vec<_>>());

        let mut chains = [Vec::new(), Vec::new()];
        let mut previous_route = RouteCutter::new(edge.previous.clone());
        for (end, left) in left.into_iter().enumerate() {
            for (number, member) in left {
                let (mut ports, mut inner, is_first) = ([None; 2], [None; 2], chains[end].is_empty());
                (ports[end], inner[end]) =
                    (edge.constraints.ports[end].filter(|_| is_first), chains[end].last().map(|&(_, piece)| piece));
                let [source, target] = if end == 0 { [member, BORDER] } else { [BORDER, member] };
                // Only the piece that leaves the source decides among the source's edges.
                let order = edge.order.filter(|_| end == 0 && is_first);
                let previous_box = whole.nodes[self.list[number].group].previous.map(|previous| previous.rect);
                chains[end].push(self.add(
                    number,
                    FlowEdge {
                        source,
                        target,
                        order,
                        main: edge.main,
                        looks: edge.looks,
                        previous: previous_route.take(end, previous_box),
                        constraints: Extras::unless_empty(EdgeConstraints { ports, ..EdgeConstraints::default() }),
                    },
                    inner,
                ));
            }
        }
        let [source, target] = [0, 1].map(|end| if holders[end] == middle { places[ends[end]] } else { BORDER });
        let mut piece = FlowEdge { order: edge.order.filter(|_| chains[0].is_empty()), ..edge.between(source, target) };
        piece.previous = previous_route.into_middle();
        for end in (0..2)
            .filter(|&end| edge.constraints.ports[end].is_some() && (!chains[end].is_empty() || holders[end] != middle))
        {
            piece.constraints.ports[end] = None;
        }
        let middle = self.add(middle, piece, [0, 1].map(|end| chains[end].last().map(|&(_, piece)| piece)));
        let named = (0..2).filter(|&end| holders[end] != middle.0).find_map(|end| edge.constraints.ports[end]);
        self.list[middle.0].named_ports.extend(named.map(|port| (middle.1, port)));
        self.middles.push(middle);
        self.pieces.push(chains[0].iter().copied().chain([middle]).chain(chains[1].iter().rev().copied()));
    }

    fn add(&mut self, number: usize, piece: FlowEdge, inner: [Option<usize>; 2]) -> (usize, usize) {
        let container = &mut self.list[number];
        container.graph.edges.push(piece);
        container.inner_pieces.push(inner);
        (number, container.inner_pieces.len() - 1)
    }

    /// In each container the main path is its first unbroken part there.
    fn follow_main_path(&mut self, whole: &FlowGraph) {
        let leaving: HashMap<usize, usize> = whole
            .edges
            .iter()
            .enumerate()
            .filter(|(_, edge)| edge.main)
            .map(|(index, edge)| (edge.source, index))
            .collect();
        let (mut is_over, mut is_visited) = (vec![false; self.list.len()], foldhash::HashSet::default());
        for &(number, piece) in
            whole.main_path.iter().filter_map(|node| leaving.get(node)).flat_map(|&edge| &self.pieces[edge])
        {
            let graph = &mut self.list[number].graph;
            let [source, target] = graph.edges[piece].ends();
            if graph.main_path.is_empty() && source != BORDER {
                graph.main_path.push(source);
                is_visited.insert((number, source));
            }
            is_over[number] |=
                graph.main_path.last().is_some_and(|&last| last != source) || !is_visited.insert((number, target));
            graph.edges[piece].main = !is_over[number];
            graph.main_path.extend(Some(target).filter(|&target| target != BORDER && !is_over[number]));
            is_over[number] |= target == BORDER;
        }
    }

    /// From the outside in: an edge crosses the border that faces the way in which it goes on.
    fn choose_borders(&mut self, whole: &FlowGraph, budget: &Budget) {
        for number in 0..self.list.len() {
            // What is still open is an edge between a group and its own member.
            for piece in 0..self.list[number].graph.edges.len() {
                let container = &mut self.list[number];
                let ends = container.graph.edges[piece].ends();
                if !ends.contains(&BORDER) {
                    continue;
                }
                let named = container.named_ports.get(&piece).and_then(|&port| {
                    let Anchor { side, position } = whole.nodes[container.group].ports[port].anchors[0];
                    let faces = |&way: &UpOrDown| facing(way).mapped(|point| container.direction.turn(point)) == side;
                    let order = if matches!(position, Position::Ordered(_)) { position } else { Position::Free };
                    Some((UpOrDown::BOTH.into_iter().find(faces)?, order))
                });
                let (way, position) =
                    named.unwrap_or((if ends[0] == BORDER { UpOrDown::Up } else { UpOrDown::Down }, Position::Free));
                container.lead_to_border(piece, way, position);
            }
            if self.list[number].inner_pieces.iter().all(|inner| *inner == [None; 2]) {
                continue;
            }
            let is_back =
                components::back_edges(&self.list[number].graph.clone().turned(self.list[number].direction), budget);
            for (piece, end) in (0..is_back.len()).flat_map(|piece| [(piece, 0), (piece, 1)]) {
                let container = &self.list[number];
                let inner = container.inner_pieces[piece][end]
                    .zip(container.inside(self, container.graph.edges[piece].ends()[end]));
                let Some((inner_piece, inner)) = inner else { continue };
                let turns_back = is_back[piece] && self.list[inner].direction == container.direction;
                let way = if (end == 0) != turns_back { UpOrDown::Down } else { UpOrDown::Up };
                self.list[inner].lead_to_border(inner_piece, way, Position::Free);
            }
        }
    }
}
