//! Hidden nodes and edges take no room: they are taken out before a layout, and put back into its drawing.

use std::iter::Peekable;

use foldhash::{HashMap, HashSet};

use crate::geometry::path::Path;
use crate::geometry::{Point, round2};
use crate::model::drawing::{Drawing, GridDrawing, GridNode, PlacedNode, RoutedEdge};
use crate::model::group::Group;
use crate::model::id::Id;
use crate::model::request::{Edge, Graph, Node};
use crate::model::warning::Warning;
use crate::support::error::Error;
use crate::support::memory::{self, Use};
use crate::support::{check, limits};

/// A request that has something hidden, without it.
pub struct Visible<'a> {
    pub graph: Graph,
    sent: &'a Graph,
    hidden_ids: HashSet<&'a Id>,
    /// The places in the request of the visible nodes and edges.
    node_places: Vec<usize>,
    edge_places: Vec<usize>,
}

impl<'a> Visible<'a> {
    /// `None` if nothing is hidden. An edge is hidden with either of its nodes.
    pub fn of(sent: &'a Graph) -> Result<Option<Self>, Error> {
        let nodes = sent.nodes.as_deref().unwrap_or_default();
        if !nodes.iter().any(|node| node.hidden) && !sent.edges.iter().any(|edge| edge.hidden) {
            return Ok(None);
        }
        check::count(nodes.len(), limits::NODES, "nodes", "/nodes")?;
        check::count(sent.edges.len(), limits::EDGES, "edges", "/edges")?;
        // The visible part is copied.
        memory::claim(Use::Nodes, nodes.len() * 5 / 4)?;
        memory::claim(Use::Edges, sent.edges.len() * 5 / 4)?;
        for (place, node) in nodes.iter().enumerate().filter(|(_, node)| node.hidden) {
            for (name, extent) in [("width", node.width), ("height", node.height)] {
                check::length(extent.unwrap_or(0.0), format_args!("/nodes/{place}/{name}"))?;
            }
        }
        let hidden_ids = hidden_with_members(nodes, sent.extras.groups.as_deref().unwrap_or_default());
        let is_visible =
            |edge: &Edge| !edge.hidden && !hidden_ids.contains(&edge.source) && !hidden_ids.contains(&edge.target);
        let node_places: Vec<usize> =
            (0..nodes.len()).filter(|&place| !hidden_ids.contains(&nodes[place].id)).collect();
        let edge_places: Vec<usize> = (0..sent.edges.len()).filter(|&place| is_visible(&sent.edges[place])).collect();
        let visible_nodes = if sent.nodes.is_some() {
            node_places.iter().map(|&place| nodes[place].clone()).collect()
        } else {
            let mut seen = HashSet::default();
            let ends = sent.edges.iter().flat_map(|edge| [&edge.source, &edge.target]);
            ends.filter(|&id| seen.insert(id)).cloned().map(Node::new).collect()
        };
        let mut graph = Graph::new(visible_nodes, edge_places.iter().map(|&place| sent.edges[place].clone()).collect());
        (graph.previous, graph.extras) = (sent.previous.clone(), sent.extras.clone());
        if let Some(groups) = &mut graph.extras.groups {
            for (place, group) in groups.iter_mut().enumerate() {
                group.sent_at.get_or_insert(place);
            }
            groups.retain(|group| !hidden_ids.contains(&group.id));
        }
        Ok(Some(Self { graph, sent, hidden_ids, node_places, edge_places }))
    }

    pub fn hides(&self, id: &Id) -> bool {
        self.hidden_ids.contains(id)
    }

    /// How many of a path's nodes come before its first hidden node or edge.
    pub fn length_of(&self, path: &[Id]) -> usize {
        let pairs = |edges: &'_ [Edge]| -> HashSet<(Id, Id)> {
            edges.iter().map(|edge| (edge.source.clone(), edge.target.clone())).collect()
        };
        if path.is_empty() {
            return 0;
        }
        let (all, visible) = (pairs(&self.sent.edges), pairs(&self.graph.edges));
        let is_hidden = |place: usize| {
            let step = (path[place.saturating_sub(1)].clone(), path[place].clone());
            self.hides(&path[place]) || place > 0 && all.contains(&step) && !visible.contains(&step)
        };
        (0..path.len()).find(|&place| is_hidden(place)).unwrap_or(path.len())
    }

    /// A pointer into the visible graph, as one into the request.
    fn translate(&self, pointer: &mut Option<String>) {
        let translated = pointer.as_deref().and_then(|pointer| {
            let mut parts: Vec<&str> = pointer.split('/').collect();
            let places = [("nodes", &self.node_places), ("edges", &self.edge_places)];
            let (_, places) = places.into_iter().find(|(list, _)| parts.get(1) == Some(list))?;
            let place = places.get(parts.get(2)?.parse::<usize>().ok()?)?.to_string();
            parts[2] = &place;
            Some(parts.join("/"))
        });
        *pointer = translated.or(pointer.take());
    }

    /// The outcome of a layout of `graph`, with its pointers into the request.
    pub fn translated<D: Restore>(&self, outcome: Result<D, Error>) -> Result<D, Error> {
        let mut drawing = outcome.map_err(|mut error| {
            self.translate(&mut error.pointer);
            error
        })?;
        drawing.warnings().iter_mut().for_each(|warning| self.translate(&mut warning.pointer));
        Ok(drawing)
    }

    /// The same, with the hidden nodes and edges in their places in the lists.
    pub fn restored<D: Restore>(&self, outcome: Result<D, Error>) -> Result<D, Error> {
        let mut drawing = self.translated(outcome)?;
        drawing.restore(self);
        Ok(drawing)
    }

    fn restore_nodes<T>(&self, drawn: &mut Vec<T>, hidden: impl Fn(&Node) -> T) {
        if let Some(sent) = &self.sent.nodes {
            interleave(drawn, &self.node_places, sent, hidden);
        }
    }

    /// A hidden edge has no length, and lies at its source's corner.
    fn restore_edges<'b>(&self, drawn: &mut Vec<RoutedEdge>, corners: impl Iterator<Item = (&'b Id, Point)>) {
        let corners: HashMap<&Id, Point> = corners.collect();
        interleave(drawn, &self.edge_places, &self.sent.edges, |edge| {
            let route = Path::through([corners.get(&edge.source).copied().unwrap_or_default()]);
            let (points, path) = route.into_points_and_path(usize::MAX);
            RoutedEdge { points, path, hidden: true, ..RoutedEdge::echoing(edge) }
        });
    }
}

/// The ids of the hidden nodes, and of all nodes and groups within them.
fn hidden_with_members<'a>(nodes: &'a [Node], groups: &'a [Group]) -> HashSet<&'a Id> {
    // Where a node is also in `groups`, the parent that it has there counts. Of two groups with one id, the first does.
    let mut parents: HashMap<&Id, &Id> = HashMap::default();
    parents.extend(nodes.iter().filter_map(|node| Some((&node.id, node.extras.parent_id.as_ref()?))));
    parents.extend(groups.iter().rev().filter_map(|group| Some((&group.id, group.parent_id.as_ref()?))));
    let mut members: HashMap<&Id, Vec<&Id>> = HashMap::default();
    for (member, parent) in parents {
        members.entry(parent).or_default().push(member);
    }
    let mut hidden = HashSet::default();
    let mut stack: Vec<&Id> = nodes.iter().filter(|node| node.hidden).map(|node| &node.id).collect();
    while let Some(id) = stack.pop() {
        hidden.insert(id);
        stack.extend(members.remove(id).into_iter().flatten());
    }
    hidden
}

/// `drawn` has an item for each of `places` in `sent`, and gets one for each of the others.
fn interleave<S, T>(drawn: &mut Vec<T>, places: &[usize], sent: &[S], hidden: impl Fn(&S) -> T) {
    let mut visible: Peekable<_> = places.iter().copied().zip(std::mem::take(drawn)).peekable();
    for (place, item) in sent.iter().enumerate() {
        drawn.push(visible.next_if(|&(own, _)| own == place).map_or_else(|| hidden(item), |(_, drawn)| drawn));
    }
}

/// A drawing that can take hidden nodes and edges back.
pub trait Restore {
    fn restore(&mut self, visible: &Visible);
    fn warnings(&mut self) -> &mut [Warning];
}

impl<Stats> Restore for Drawing<Stats> {
    fn restore(&mut self, visible: &Visible) {
        visible.restore_nodes(&mut self.nodes, |node| PlacedNode {
            x: self.bounds.x,
            y: self.bounds.y,
            hidden: true,
            ..PlacedNode::echoing(node)
        });
        visible.restore_edges(&mut self.edges, self.nodes.iter().map(|node| (&node.id, [node.x, node.y])));
    }

    fn warnings(&mut self) -> &mut [Warning] {
        &mut self.warnings
    }
}

impl Restore for GridDrawing {
    /// A hidden node goes to its nearest grid point, which it may share.
    fn restore(&mut self, visible: &Visible) {
        let ([left, top], cell) = (self.origin, self.cell);
        let steps = |value: Option<f64>, origin: f64, cell: f64| {
            ((value.unwrap_or(origin).clamp(-limits::MAGNITUDE, limits::MAGNITUDE) - origin) / cell).round() as i64
        };
        visible.restore_nodes(&mut self.nodes, |node| {
            let (column, row) = (steps(node.x, left, cell.width), steps(node.y, top, cell.height));
            let (x, y) = (round2(left + column as f64 * cell.width), round2(top + row as f64 * cell.height));
            GridNode { x, y, column, row, hidden: true, ..GridNode::echoing(node) }
        });
        visible.restore_edges(&mut self.edges, self.nodes.iter().map(|node| (&node.id, [node.x, node.y])));
    }

    fn warnings(&mut self) -> &mut [Warning] {
        &mut self.warnings
    }
}
