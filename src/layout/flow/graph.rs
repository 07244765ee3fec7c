//! A flow's graph as the phases see it: turned downwards, with the author's constraints on its nodes and edges.

use std::rc::Rc;

use crate::geometry::axes::{LeftOrRight, UpOrDown};
use crate::geometry::direction::Direction;
use crate::geometry::outline::{CORNER_ROOM, Outline};
use crate::geometry::{Point, Rect, Side, Size};
pub use crate::graph::looks::Look;
use crate::graph::ports::NodePort;
use crate::layout::loops::NeededSize;
use crate::layout::sketch::stack_size;
use crate::model::extras::{Extras, fields};
use crate::model::framing::{Framing, Insets};
use crate::support::lists::Lists;

#[derive(Default, Clone)]
pub struct FlowGraph {
    pub nodes: Vec<FlowNode>,
    pub edges: Vec<FlowEdge>,
    pub main_path: Vec<usize>,
    /// The least width of each column, from the left. If there are any, every node stays between the walls of its column.
    pub columns: Vec<f64>,
    /// Where the wall before each column should be, if placement has goals.
    pub wall_goals: Vec<Option<f64>>,
}

#[derive(Debug, Clone, Default)]
pub struct FlowNode {
    pub size: Size,
    pub outline: Outline,
    pub outer_label: Option<Size>,
    /// Those that were sent come first.
    pub ports: Vec<NodePort>,
    pub level: Level,
    pub column: usize,
    /// It has no height, and the edges end at it that name its column. They are later cut off at the column's wall.
    pub stands_for_column: bool,
    /// Whether its width and its height were measured, so that they may be raised to hold its edges.
    pub may_grow: [bool; 2],
    pub previous: Option<PreviousPlace>,
    /// It must be at the goal of its `previous` place, and the others give way. So must a group around such a node.
    pub is_pinned: bool,
    pub framing: Extras<Framing>,
}

/// A node in the earlier drawing.
#[derive(Debug, Clone, Copy)]
pub struct PreviousPlace {
    pub rect: Rect,
    /// Where its centre should be. For a group that has grown on one side, that is not the previous centre.
    pub goal: Point,
    /// Where its centre was when the edges got their directions. A pinned node has been dragged from there.
    pub oriented_at: Point,
}

impl PreviousPlace {
    pub fn at(rect: Rect) -> Self {
        Self { rect, goal: rect.centre(), oriented_at: rect.centre() }
    }

    /// That of a node which is pinned at `rect`, and had a place `before` or not.
    pub fn dragged(before: Option<Self>, rect: Rect) -> Self {
        Self { oriented_at: before.map_or(rect.centre(), |before| before.oriented_at), ..Self::at(rect) }
    }
}

/// An edge in the earlier drawing. Its pieces share it, so it stays in the picture's frame.
#[derive(Debug)]
pub struct PreviousRoute {
    /// None if they no longer lead from node to node.
    pub points: Vec<Point>,
    pub label: Option<Point>,
}

/// A constraint about a node's level.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Level {
    #[default]
    Any,
    /// That of all others with this number.
    Shared(u32),
    First,
    Last,
    /// It stands for the top or bottom of the group that is being drawn, and is beyond all other nodes.
    Border(UpOrDown),
}

impl FlowNode {
    pub fn is_border(&self) -> bool {
        matches!(self.level, Level::Border(_))
    }

    /// Whether `ports/fixed_ports.rs` decides where its edges meet it.
    pub fn has_ports(&self) -> bool {
        !self.ports.is_empty() && !self.is_border()
    }

    /// Where its centre must be, if it is pinned.
    pub fn pinned_centre(&self) -> Option<Point> {
        if self.is_pinned { Some(self.previous?.goal) } else { None }
    }

    pub fn has_margin(&self) -> bool {
        self.framing.is_set() && self.framing.margin != Insets::default()
    }

    /// Once its size holds its margin: the box without that, from its centre.
    pub fn box_within_margin(&self) -> Rect {
        self.framing.margin.within(Rect::centred([0.0; 2], self.size))
    }

    /// The size at which pins could be this far from the middle of its top and of its sides, if it may grow to that.
    pub fn size_for(&self, [on_top, on_side]: [f64; 2]) -> Option<Size> {
        let half_height = if on_side > 0.0 { on_side + CORNER_ROOM } else { 0.0 };
        let longer = |may_grow: bool, length: f64, half: f64| {
            (may_grow && self.outline.usable_half(length) < half).then(|| self.outline.length_for(half))
        };
        let wider = longer(self.may_grow[0], self.size.width, on_top);
        let higher = longer(self.may_grow[1], self.size.height, half_height);
        if wider.is_none() && higher.is_none() {
            return None;
        }
        let size = Size::new(wider.unwrap_or(self.size.width), higher.unwrap_or(self.size.height));
        let diameter = size.width.max(size.height);
        Some(if self.outline.is_round() { Size::new(diameter, diameter) } else { size })
    }

    /// The right side, unless loops or ports are there.
    pub fn outer_label_side(&self, has_loops: bool) -> LeftOrRight {
        if has_loops || self.ports.iter().any(|port| port.anchor_on(Side::Right).is_some()) {
            LeftOrRight::Left
        } else {
            LeftOrRight::Right
        }
    }

    /// From the picture's frame to that of a layout that points in `direction`.
    pub fn turned(mut self, direction: Direction) -> Self {
        for port in &mut self.ports {
            port.turn(direction);
        }
        if matches!(direction, Direction::Right | Direction::Left) {
            self.may_grow.reverse();
            if self.framing.is_set()
                && let Some(extents) = &mut self.framing.port_extents
            {
                extents.reverse();
            }
        }
        if self.has_margin() {
            let margin = self.framing.margin;
            self.framing.margin = Insets::from_fn(|side| margin[side.mapped(|point| direction.turn(point))]);
        }
        self.previous = self.previous.map(|PreviousPlace { rect, goal, oriented_at }| PreviousPlace {
            rect: rect.mapped(|point| direction.unturn(point)),
            goal: direction.unturn(goal),
            oriented_at: direction.unturn(oriented_at),
        });
        let outer_label = self.outer_label.map(|size| direction.turn_size(size));
        Self { size: direction.turn_size(self.size), outline: self.outline.pointing(direction), outer_label, ..self }
    }
}

#[derive(Debug, Clone)]
pub struct FlowEdge {
    pub source: usize,
    pub target: usize,
    pub order: Option<i64>,
    pub main: bool,
    /// At its source and its target. An end without one merges with no other.
    pub looks: [Option<Look>; 2],
    pub previous: Option<Rc<PreviousRoute>>,
    pub constraints: Extras<EdgeConstraints>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct EdgeConstraints {
    /// The sizes of the labels at its source, on it, and at its target.
    pub labels: [Option<Size>; 3],
    /// At its source and its target, among that node's.
    pub ports: [Option<usize>; 2],
    pub min_length: usize,
    pub weight: f64,
    pub is_constraint: bool,
}

impl Default for EdgeConstraints {
    fn default() -> Self {
        Self { labels: [None; 3], ports: [None; 2], min_length: 1, weight: 1.0, is_constraint: true }
    }
}

fields!(EdgeConstraints);

impl FlowEdge {
    pub fn between(&self, source: usize, target: usize) -> Self {
        Self { source, target, ..self.clone() }
    }

    pub fn ends(&self) -> [usize; 2] {
        [self.source, self.target]
    }

    pub fn turned(mut self, direction: Direction) -> Self {
        if self.has_labels() {
            self.constraints.labels = self.labels().map(|size| size.map(|size| direction.turn_size(size)));
        }
        self
    }

    pub fn has_labels(&self) -> bool {
        self.constraints.is_set() && self.constraints.labels != [None; 3]
    }

    pub fn labels(&self) -> [Option<Size>; 3] {
        self.constraints.labels
    }

    /// Loops, flat edges and outer routes have their labels in one stack.
    pub fn label_stack(&self) -> Option<Size> {
        stack_size(self.labels())
    }

    pub fn is_loop(&self) -> bool {
        self.source == self.target
    }

    /// A cost, times its weight.
    #[inline]
    pub fn weighted(&self, cost: i64) -> i64 {
        if self.constraints.is_set() { ((cost as f64 * self.constraints.weight).round() as i64).max(1) } else { cost }
    }
}

impl FlowGraph {
    /// From the picture's frame to that of a layout that points in `direction`.
    pub fn turned(self, direction: Direction) -> Self {
        if direction == Direction::Down {
            return self;
        }
        let nodes = self.nodes.into_iter().map(|node| node.turned(direction)).collect();
        Self { nodes, edges: self.edges.into_iter().map(|edge| edge.turned(direction)).collect(), ..self }
    }

    /// A copy in which these nodes are at least this large, and grow no more.
    pub fn grown(&self, sizes: &[NeededSize]) -> Self {
        let mut grown = self.clone();
        for &NeededSize { node, size: Size { width, height } } in sizes {
            let node = &mut grown.nodes[node];
            node.size = Size::new(node.size.width.max(width), node.size.height.max(height));
            node.may_grow = [false; 2];
        }
        grown
    }

    /// Each node's outgoing edges but for self-loops, in request order.
    pub fn outgoing(&self) -> Lists {
        Lists::group(self.nodes.len(), self.proper_edges().map(|(index, edge)| (edge.source, index)))
    }

    /// For each node, the targets of its edges but for self-loops, in request order.
    pub fn successors(&self) -> Lists {
        Lists::group(self.nodes.len(), self.proper_edges().map(|(_, edge)| (edge.source, edge.target)))
    }

    pub fn predecessors(&self) -> Lists {
        Lists::group(self.nodes.len(), self.proper_edges().map(|(_, edge)| (edge.target, edge.source)))
    }

    /// A vertex that is no node, such as a junction, has the outline of a box.
    pub fn outline(&self, vertex: usize) -> Outline {
        self.nodes.get(vertex).map(|node| node.outline).unwrap_or_default()
    }

    pub fn is_border(&self, vertex: usize) -> bool {
        self.nodes.get(vertex).is_some_and(FlowNode::is_border)
    }

    /// The port at an edge's source (0) or target (1).
    #[inline]
    pub fn port(&self, edge: &FlowEdge, end: usize) -> Option<&NodePort> {
        if !edge.constraints.is_set() {
            return None;
        }
        let port = edge.constraints.ports[end]?;
        Some(&self.nodes[edge.ends()[end]].ports[port])
    }

    /// The edges that are not self-loops, with their indices.
    pub fn proper_edges(&self) -> impl Iterator<Item = (usize, &FlowEdge)> + Clone {
        self.edges.iter().enumerate().filter(|(_, edge)| !edge.is_loop())
    }

    /// Whether any of its nodes was in an earlier drawing.
    pub fn is_update(&self) -> bool {
        self.nodes.iter().any(|node| node.previous.is_some() && !node.is_border())
    }

    pub fn has_pinned_nodes(&self) -> bool {
        self.nodes.iter().any(|node| node.is_pinned)
    }

    /// Whether anything but its edges, each of the usual length, has a say in its levels.
    pub fn has_level_constraints(&self) -> bool {
        let is_constraint = |edge: &FlowEdge| {
            edge.constraints.is_set() && (edge.constraints.min_length != 1 || !edge.constraints.is_constraint)
        };
        !self.columns.is_empty()
            || self.nodes.iter().any(|node| node.level != Level::Any)
            || self.edges.iter().any(is_constraint)
    }

    /// Whether a constraint concerns all its nodes, so that it can be neither split nor folded.
    pub fn is_one_piece(&self) -> bool {
        !self.columns.is_empty() || self.nodes.iter().any(|node| matches!(node.level, Level::First | Level::Last))
    }
}
