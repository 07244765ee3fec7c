//! The ends of all arcs and outer routes, and their order at each vertex.

use std::cmp::Reverse;

use crate::geometry::axes::{LeftOrRight, UpDown, UpOrDown};
use crate::geometry::hundredths;
use crate::layout::flow::graph::Look;
use crate::layout::flow::outer::{OuterRoute, OuterRoutes};
use crate::layout::flow::proper::ProperLayering;
use crate::support::lists::{Lists, NONE};
use crate::support::sort::SharedSort;

#[derive(Clone, Copy)]
pub struct FlowEnd {
    pub vertex: usize,
    /// The way in which its route leaves the vertex's row.
    pub way: UpOrDown,
    pub heading: EndHeading,
    order: OrderAtHeading,
    pub look: Option<Look>,
    /// Its number among the ports of its node.
    pub port: Option<usize>,
    /// The side on which it goes round its node if it must.
    pub side: LeftOrRight,
    pub is_incoming: bool,
    /// Nothing else meets that side of its other node. A line that is in two trunks is harder to follow.
    pub is_alone_at_other_end: bool,
    /// How many levels its route spans.
    pub length: usize,
    pub straightness: Straightness,
    /// The same route's other end.
    pub other: usize,
}

/// What orders ends with the same heading. An earlier field counts first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct OrderAtHeading {
    /// The rank of the port at the route's other end.
    far_port: i32,
    /// See `ProperLayering::side_of_pair`.
    side_of_pair: i8,
    /// The edge's `order` in the request.
    requested: Option<i64>,
}

/// Ends of one kind may share a pin, if they have a look.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct EndKind {
    is_incoming: bool,
    look: Option<Look>,
}

/// Where a route goes from an end. They compare from left to right.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum EndHeading {
    /// An outer track, by its distance in hundredths. The innermost is outermost here, so that the turns nest.
    LeftTrack(i64),
    Entry(usize),
    RightTrack(Reverse<i64>),
}

/// How much it matters that a route runs straight through its node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Straightness {
    Any,
    LikelyMain,
    Main,
}

impl FlowEnd {
    fn of_arc(layering: &ProperLayering, index: usize, end: UpOrDown, is_straight: bool) -> Self {
        let arc = &layering.layered.arcs[index];
        let edge = layering.edge_of(index);
        let edge_end = layering.layered.edge_end(index, end);
        let straightness = if arc.main {
            Straightness::Main
        } else if is_straight {
            Straightness::LikelyMain
        } else {
            Straightness::Any
        };
        Self {
            vertex: arc.ends[end],
            way: end.opposite(),
            heading: EndHeading::Entry(layering.next_to_end(index, end)),
            order: OrderAtHeading {
                far_port: arc.ranks[end.opposite()],
                side_of_pair: layering.side_of_pair(index),
                requested: edge.order,
            },
            look: edge.looks[edge_end],
            port: edge.constraints.ports[edge_end],
            side: arc.side,
            length: layering.layered.dummy_levels(index).len() + 1,
            is_incoming: edge_end == 1,
            straightness,
            is_alone_at_other_end: false,
            other: NONE,
        }
    }

    fn of_outer_route(layering: &ProperLayering, route: &OuterRoute, end: UpOrDown) -> Self {
        let is_incoming = end == UpOrDown::Up;
        Self {
            vertex: route.ends[end],
            way: end,
            heading: match route.side {
                LeftOrRight::Left => EndHeading::LeftTrack(hundredths(route.distance)),
                LeftOrRight::Right => EndHeading::RightTrack(Reverse(hundredths(route.distance))),
            },
            order: OrderAtHeading::default(),
            look: layering.graph.edges[route.edge].looks[usize::from(is_incoming)],
            port: None,
            side: route.side,
            length: usize::MAX,
            is_incoming,
            straightness: Straightness::Any,
            is_alone_at_other_end: false,
            other: NONE,
        }
    }

    pub fn kind(&self) -> EndKind {
        EndKind { is_incoming: self.is_incoming, look: self.look }
    }

    /// Whether it arrives from above or leaves downwards.
    pub fn is_with_the_flow(&self) -> bool {
        self.is_incoming == (self.way == UpOrDown::Up)
    }

    /// Whether its place among its node's edges was asked for.
    pub fn is_ordered(&self) -> bool {
        self.order.requested.is_some() && !self.is_incoming && self.way == UpOrDown::Down
    }

    pub fn may_join(&self, other: &Self) -> bool {
        self.look.is_some() && self.kind() == other.kind()
    }

    /// The side of its outer route, if it has one.
    pub fn outer(&self) -> Option<LeftOrRight> {
        match self.heading {
            EndHeading::LeftTrack(_) => Some(LeftOrRight::Left),
            EndHeading::Entry(_) => None,
            EndHeading::RightTrack(_) => Some(LeftOrRight::Right),
        }
    }
}

pub struct FlowEnds {
    pub all: Vec<FlowEnd>,
    pub of_arcs: Vec<UpDown<usize>>,
    pub of_outer_routes: Vec<UpDown<usize>>,
    /// For each way and vertex, the ends that leave it that way, from the left.
    by_vertex: UpDown<Lists>,
}

/// Some ends whose order may be changed, and all ends to look them up in.
pub struct EndsToArrange<'a> {
    pub all: &'a [FlowEnd],
    pub at_vertex: &'a mut [usize],
}

impl FlowEnds {
    pub fn new(layering: &ProperLayering, outer: &OuterRoutes, is_straight: &[bool]) -> Self {
        let mut all = Vec::with_capacity(2 * (layering.paths.len() + outer.routes.len()));
        let mut add = |pair: UpDown<FlowEnd>| {
            let numbers = UpDown::new(all.len(), all.len() + 1);
            all.extend([FlowEnd { other: numbers.down, ..pair.up }, FlowEnd { other: numbers.up, ..pair.down }]);
            numbers
        };
        let mut of_arcs = Vec::with_capacity(layering.paths.len());
        for (arc, &is_straight) in is_straight.iter().enumerate() {
            of_arcs.push(add(UpDown::from_fn(|end| FlowEnd::of_arc(layering, arc, end, is_straight))));
        }
        let mut of_outer_routes = Vec::with_capacity(outer.routes.len());
        for route in &outer.routes {
            of_outer_routes.push(add(UpDown::from_fn(|end| FlowEnd::of_outer_route(layering, route, end))));
        }
        let by_vertex = UpDown::from_fn(|way| {
            let leaving = all.iter().enumerate().filter(|(_, end)| end.way == way);
            let mut lists =
                Lists::group(layering.vertex_entries.len(), leaving.map(|(index, end)| (end.vertex, index)));
            for vertex in 0..lists.len() {
                lists[vertex].shared_sort_by_key(|&end| (all[end].heading, all[end].order));
            }
            lists
        });
        for end in 0..all.len() {
            let other = all[all[end].other];
            all[end].is_alone_at_other_end = by_vertex[other.way][other.vertex].len() == 1;
        }
        Self { all, of_arcs, of_outer_routes, by_vertex }
    }

    /// The ends that leave a vertex going `way`.
    pub fn at_mut(&mut self, vertex: usize, way: UpOrDown) -> EndsToArrange<'_> {
        EndsToArrange { all: &self.all, at_vertex: &mut self.by_vertex[way][vertex] }
    }

    /// Follows the entries to their new `numbers`.
    pub fn renumber_headings(&mut self, numbers: &[usize]) {
        for end in &mut self.all {
            if let EndHeading::Entry(entry) = &mut end.heading {
                *entry = numbers[*entry];
            }
        }
    }

    /// The ends that leave a vertex going each way, from the left.
    pub fn at(&self, vertex: usize) -> UpDown<&[usize]> {
        UpDown::from_fn(|way| &self.by_vertex[way][vertex])
    }
}
