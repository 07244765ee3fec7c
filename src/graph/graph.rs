//! A graph with nodes and edges numbered in request order.

use foldhash::{HashMap, HashMapExt};

use super::ids::index_ids;
use super::items::{EdgeLabels, ResolvedEdge, ResolvedNode};
use super::typesetter::Typesetter;
use crate::geometry::direction::Direction;
use crate::model::appearance::Appearance;
use crate::model::deserialize::remarks::{Remark, Remarks};
use crate::model::details::Caption;
use crate::model::id::Id;
use crate::model::look::is_safe_link;
use crate::model::request::{Edge, Graph, Node};
use crate::model::warning::Warning;
use crate::support::error::{Error, ErrorCode, quoted};
use crate::support::lists::{Lists, renumbering};
use crate::support::memory::{self, Use};
use crate::support::{check, limits};
use crate::text::Holder;

pub struct ResolvedGraph<'a> {
    pub nodes: Vec<ResolvedNode<'a>>,
    pub edges: Vec<ResolvedEdge<'a>>,
    pub warnings: Vec<Warning>,
    pub appearance: Appearance,
    pub direction: Direction,
    pub title: Option<Caption>,
    index: HashMap<&'a Id, usize>,
}

impl<'a> ResolvedGraph<'a> {
    pub fn new(graph: &'a Graph, appearance: Appearance, direction: Direction) -> Result<Self, Error> {
        check::no_previous(graph.previous.is_some())?;
        Self::with_previous(graph, appearance, direction)
    }

    /// For a layout that honours `previous`.
    pub fn with_previous(graph: &'a Graph, appearance: Appearance, direction: Direction) -> Result<Self, Error> {
        if let Some(previous) = &graph.previous {
            check::count(previous.nodes.len(), limits::NODES, "nodes", "/previous/nodes")?;
            check::count(previous.edges.len(), limits::EDGES, "edges", "/previous/edges")?;
        }
        check::count(graph.edges.len(), limits::EDGES, "edges", "/edges")?;
        memory::claim(Use::Edges, graph.edges.len())?;
        let mut typesetter = Typesetter::new(appearance);
        let mut resolved = Self {
            nodes: Vec::new(),
            edges: Vec::new(),
            warnings: unhonoured(graph, appearance),
            appearance: Appearance { uniform_edges: graph.extras.has_own_line_styles, ..appearance },
            direction,
            title: typesetter.caption(
                graph.extras.title.as_deref(),
                &graph.extras.title_markup,
                Holder::Title,
                None,
                ("/title", 0),
            )?,
            index: HashMap::new(),
        };
        match &graph.nodes {
            Some(nodes) => resolved.add_nodes(nodes, &mut typesetter)?,
            None => resolved.add_ends(&graph.edges, &mut typesetter)?,
        }
        resolved.edges.reserve_exact(graph.edges.len());
        // A tight loop lets the cache misses of several look-ups overlap.
        let sources: Vec<Option<usize>> = graph.edges.iter().map(|sent| resolved.position(&sent.source)).collect();
        for ((place, sent), source) in graph.edges.iter().enumerate().zip(sources) {
            let source =
                source.map_or_else(|| resolved.find(&sent.source, format_args!("/edges/{place}/source")), Ok)?;
            // Targets mostly come in the order of the nodes.
            let next = resolved.edges.last().map_or(1, |edge| edge.target + 1);
            let target = match resolved.nodes.get(next) {
                Some(node) if *node.id == sent.target => next,
                _ => resolved.find(&sent.target, format_args!("/edges/{place}/target"))?,
            };
            let labels = EdgeLabels::of(sent, &mut typesetter, ("/edges", place))?;
            resolved.edges.push(ResolvedEdge { source, target, sent, labels });
        }
        Ok(resolved)
    }

    fn add_nodes(&mut self, sent: &'a [Node], typesetter: &mut Typesetter) -> Result<(), Error> {
        check::count(sent.len(), limits::NODES, "nodes", "/nodes")?;
        memory::claim(Use::Nodes, sent.len())?;
        self.index = index_ids(sent.iter().map(|node| &node.id), "/nodes")?;
        self.nodes.reserve_exact(sent.len());
        for (place, node) in sent.iter().enumerate() {
            self.nodes.push(ResolvedNode::of(node, self.direction, typesetter, ("/nodes", place))?);
        }
        Ok(())
    }

    fn add_ends(&mut self, edges: &'a [Edge], typesetter: &mut Typesetter) -> Result<(), Error> {
        self.index.reserve(edges.len());
        for id in edges.iter().flat_map(|edge| [&edge.source, &edge.target]) {
            if *self.index.entry(id).or_insert(self.nodes.len()) == self.nodes.len() {
                check::count(self.index.len(), limits::NODES, "nodes", "/edges")?;
                memory::claim(Use::Nodes, self.index.len())?;
                self.nodes.push(ResolvedNode::bare(id, typesetter)?);
            }
        }
        Ok(())
    }

    /// Keeps only these nodes, and the edges among them.
    pub fn retain(&mut self, is_kept: &[bool]) {
        let numbers: Vec<usize> = renumbering(is_kept);
        self.edges.retain(|edge| is_kept[edge.source] && is_kept[edge.target]);
        self.edges
            .iter_mut()
            .for_each(|edge| (edge.source, edge.target) = (numbers[edge.source], numbers[edge.target]));
        let mut kept = is_kept.iter();
        self.nodes.retain(|_| kept.next() == Some(&true));
        self.index = self.nodes.iter().map(|node| node.id).zip(0..).collect();
    }

    pub fn position(&self, id: &Id) -> Option<usize> {
        self.index.get(id).copied()
    }

    /// The node with this id, which was sent at `pointer`.
    pub fn find(&self, id: &Id, pointer: impl std::fmt::Display) -> Result<usize, Error> {
        self.position(id).ok_or_else(|| {
            let detail = format!("no node has the id {}; add it to `nodes` or correct the id", quoted(id.as_str()));
            Error::new(ErrorCode::UnknownId, detail).at(pointer)
        })
    }

    /// Where an edge is in the request.
    pub fn edge_pointer(&self, edge: usize) -> String {
        format!("/edges/{edge}")
    }

    /// A node's id for use in a message.
    pub fn name(&self, node: usize) -> String {
        quoted(self.nodes[node].id.as_str())
    }

    /// Each node's outgoing edges, in request order.
    pub fn outgoing(&self) -> Lists {
        Lists::group(self.nodes.len(), self.edges.iter().enumerate().map(|(index, edge)| (edge.source, index)))
    }

    /// Fails with an error that names a cycle, if there is one.
    pub fn refuse_cycles(&self) -> Result<(), Error> {
        let children = Lists::group(self.nodes.len(), self.edges.iter().map(|edge| (edge.source, edge.target)));
        let mut stuck = vec![true; self.nodes.len()];
        children.topological_order().into_iter().for_each(|node| stuck[node] = false);
        if stuck.contains(&true) { Err(self.cycle(&stuck, |_| true)) } else { Ok(()) }
    }

    /// Every stuck node must have a stuck parent along an edge that `counts`, so that climbing from one comes round.
    pub fn cycle(&self, stuck: &[bool], counts: impl Fn(usize) -> bool) -> Error {
        const NAMED: usize = 20;
        let mut way_in = vec![0; stuck.len()];
        for (index, edge) in self.edges.iter().enumerate().filter(|&(index, edge)| stuck[edge.source] && counts(index))
        {
            way_in[edge.target] = index;
        }
        let climb = |node: usize| self.edges[way_in[node]].source;
        let first = stuck.iter().position(|&is_stuck| is_stuck).unwrap_or(0);
        let on_cycle = (0..stuck.len()).fold(first, |node, _| climb(node));
        let next = |&node: &usize| Some(climb(node)).filter(|&parent| parent != on_cycle);
        let mut cycle: Vec<usize> = std::iter::successors(Some(on_cycle), next).collect();
        cycle.reverse();
        // The cycle's last edge in the request is the likeliest mistake, so it is the one that closes it.
        let closed_at = (0..cycle.len()).max_by_key(|&place| way_in[cycle[place]]).unwrap_or(0);
        cycle.rotate_left(closed_at);

        let mut names: Vec<String> = cycle.iter().take(NAMED).map(|&node| self.name(node)).collect();
        if cycle.len() > NAMED {
            names.push(format!("({} more)", cycle.len() - NAMED));
        }
        names.push(self.name(cycle[0]));
        let detail = format!("{} is a cycle; remove one of its edges, or send the graph to `flow`", names.join(" → "));
        Error::new(ErrorCode::Cycle, detail).at(format_args!("/edges/{}", way_in[cycle[0]]))
    }
}

/// Warnings of values that no layout can use.
fn unhonoured(graph: &Graph, appearance: Appearance) -> Vec<Warning> {
    let unsafe_link = |href: &Option<String>| {
        let is_unsafe = appearance.links && href.as_deref().is_some_and(|href| !is_safe_link(href));
        is_unsafe.then(|| Remark::new("href", "is no link in SVG; send an http, https or relative address"))
    };
    let mut remarks = Remarks::default();
    remarks.add(&graph.extras.remarks, || Some(String::new()));
    for (place, node) in graph.nodes.iter().flatten().enumerate().filter(|(_, node)| node.extras.is_set()) {
        let pointer = || Some(format!("/nodes/{place}"));
        remarks.add(&node.extras.remarks, pointer);
        remarks.add(unsafe_link(&node.extras.href).as_slice(), pointer);
    }
    for (place, edge) in graph.edges.iter().enumerate().filter(|(_, edge)| edge.extras.is_set()) {
        let pointer = || Some(format!("/edges/{place}"));
        remarks.add(&edge.extras.remarks, pointer);
        remarks.add(unsafe_link(&edge.extras.href).as_slice(), pointer);
    }
    if let Some(previous) = &graph.previous {
        for (place, node) in previous.nodes.iter().enumerate() {
            remarks.add(&node.remarks, || Some(format!("/previous/nodes/{place}")));
        }
        for (place, edge) in previous.edges.iter().enumerate() {
            remarks.add(&edge.remarks, || Some(format!("/previous/edges/{place}")));
        }
    }
    remarks.into_warnings().collect()
}
