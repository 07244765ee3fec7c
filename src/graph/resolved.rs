//! The selected nodes and edges, numbered in request order, with every id found and every size known.

use std::fmt::Display;

use foldhash::{HashMap, HashMapExt};

use super::ids::index_ids;
use super::items::{EdgeLabels, ResolvedEdge, ResolvedNode};
use super::nesting::Nesting;
use super::selected::{SelectedEdge, SelectedNode};
use super::selection::Selection;
use super::sent_at::RequestPart;
use super::skipped;
use super::typesetter::Typesetter;
use crate::geometry::direction::Direction;
use crate::model::appearance::Appearance;
use crate::model::details::Caption;
use crate::model::id::Id;
use crate::model::look::LONGEST_MIN_LENGTH;
use crate::model::previous::Previous;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode, quoted};
use crate::support::lists::{Lists, renumbering};
use crate::support::memory::{self, Use};
use crate::support::{check, limits};
use crate::text::Holder;

pub struct ResolvedGraph<'a> {
    pub selection: &'a Selection<'a>,
    pub nodes: Vec<ResolvedNode<'a>>,
    pub edges: Vec<ResolvedEdge<'a>>,
    pub warnings: Vec<Warning>,
    pub appearance: Appearance,
    pub direction: Direction,
    pub title: Option<Caption>,
    index: HashMap<&'a Id, usize>,
}

impl<'a> ResolvedGraph<'a> {
    /// For a layout that refuses `previous`.
    pub fn new(selection: &'a Selection, appearance: Appearance, direction: Direction) -> Result<Self, Error> {
        check::no_previous(selection.previous.is_some())?;
        Self::with_previous(selection, appearance, direction)
    }

    /// For a layout that honours `previous`.
    pub fn with_previous(
        selection: &'a Selection,
        appearance: Appearance,
        direction: Direction,
    ) -> Result<Self, Error> {
        if let Some(previous) = selection.previous {
            check::count(previous.nodes.len(), limits::NODES, "nodes", "/previous/nodes")?;
            check::count(previous.edges.len(), limits::EDGES, "edges", "/previous/edges")?;
        }
        check::count(selection.edges.len(), limits::EDGES, "edges", "/edges")?;
        memory::claim(Use::Edges, selection.edges.len())?;

        let mut warnings = Vec::from_iter(selection.nesting_warning.clone());
        warnings.extend(skipped::warnings(selection, appearance));
        let mut typesetter = Typesetter::new(appearance);
        let extras = &*selection.request.extras;
        let title = typesetter.caption(
            extras.title.as_deref(),
            &extras.title_markup,
            Holder::Title,
            None,
            RequestPart::Title,
        )?;
        let mut resolved = Self {
            selection,
            nodes: Vec::new(),
            edges: Vec::new(),
            warnings,
            appearance: Appearance { uniform_edges: extras.has_own_line_styles, ..appearance },
            direction,
            title,
            index: HashMap::new(),
        };
        match &selection.nodes {
            Some(nodes) => resolved.add_nodes(nodes, &mut typesetter)?,
            None => resolved.add_nodes_of_edges(&selection.edges, &mut typesetter)?,
        }
        resolved.add_edges(&selection.edges, &mut typesetter)?;
        Ok(resolved)
    }

    fn add_nodes(&mut self, nodes: &'a [SelectedNode], typesetter: &mut Typesetter) -> Result<(), Error> {
        check::count(nodes.len(), limits::NODES, "nodes", "/nodes")?;
        memory::claim(Use::Nodes, nodes.len())?;
        self.index = index_ids(nodes.iter().map(|selected| &selected.node().id), |index| nodes[index].sent_at)?;
        self.nodes.reserve_exact(nodes.len());
        for selected in nodes {
            self.nodes.push(ResolvedNode::of(selected.node(), selected.sent_at, self.direction, typesetter)?);
        }
        Ok(())
    }

    fn add_nodes_of_edges(&mut self, edges: &[SelectedEdge<'a>], typesetter: &mut Typesetter) -> Result<(), Error> {
        self.index.reserve(edges.len());
        for &SelectedEdge { edge, place } in edges {
            for id in [&edge.source, &edge.target] {
                let next = self.nodes.len();
                if *self.index.entry(id).or_insert(next) == next {
                    check::count(self.index.len(), limits::NODES, "nodes", "/edges")?;
                    memory::claim(Use::Nodes, self.index.len())?;
                    self.nodes.push(ResolvedNode::bare(id, RequestPart::Edges.at(place), typesetter)?);
                }
            }
        }
        Ok(())
    }

    fn add_edges(&mut self, edges: &[SelectedEdge<'a>], typesetter: &mut Typesetter) -> Result<(), Error> {
        self.edges.reserve_exact(edges.len());
        // A tight loop lets the cache misses of several look-ups overlap.
        let sources: Vec<Option<usize>> = edges.iter().map(|selected| self.position(&selected.edge.source)).collect();
        for (&SelectedEdge { edge: sent, place }, source) in edges.iter().zip(sources) {
            let sent_at = RequestPart::Edges.at(place);
            let source = source.ok_or_else(|| unknown_id(&sent.source, format_args!("{sent_at}/source")))?;
            // Targets mostly come in the order of the nodes, which saves the look-up.
            let next = self.edges.last().map_or(1, |edge| edge.target + 1);
            let target = match self.nodes.get(next) {
                Some(node) if *node.id == sent.target => next,
                _ => self.find(&sent.target, format_args!("{sent_at}/target"))?,
            };
            let labels = EdgeLabels::of(sent, sent_at, typesetter)?;
            self.edges.push(ResolvedEdge { source, target, sent, place, labels });
        }
        Ok(())
    }

    /// `None` unless there are groups and the layout draws them.
    pub fn nesting(&self) -> Option<&'a Nesting> {
        self.selection.nesting.as_ref()
    }

    pub fn is_group(&self, node: usize) -> bool {
        self.nesting().is_some_and(|nesting| nesting.is_group[node])
    }

    pub fn previous(&self) -> Option<&'a Previous> {
        self.selection.previous
    }

    /// Checks each `minLength` and `weight`. JSON's values are checked as they are read, but not those that a Rust
    /// caller sets.
    pub fn check_lengths_and_weights(&self) -> Result<(), Error> {
        let mut extra_levels = 0;
        for edge in self.edges.iter().filter(|edge| edge.sent.extras.is_set()) {
            let sent_at = edge.sent_at();
            let lengths = [0.0, LONGEST_MIN_LENGTH.into()];
            check::between(edge.min_length().into(), lengths, format_args!("{sent_at}/minLength"))?;
            check::between(edge.weight(), [0.0, f64::MAX], format_args!("{sent_at}/weight"))?;
            extra_levels += edge.min_length().saturating_sub(1) as usize;
        }
        check::passes(extra_levels)
    }

    /// Keeps only these nodes, and the edges among them. It is for graphs without groups.
    pub fn retain(&mut self, is_kept: &[bool]) {
        let numbers = renumbering(is_kept);
        self.edges.retain(|edge| is_kept[edge.source] && is_kept[edge.target]);
        for edge in &mut self.edges {
            edge.source = numbers[edge.source];
            edge.target = numbers[edge.target];
        }
        let mut kept = is_kept.iter();
        self.nodes.retain(|_| kept.next() == Some(&true));
        self.index = self.nodes.iter().map(|node| node.id).zip(0..).collect();
    }

    pub fn position(&self, id: &Id) -> Option<usize> {
        self.index.get(id).copied()
    }

    /// The node with this id, which was sent at `pointer`.
    pub fn find(&self, id: &Id, pointer: impl Display) -> Result<usize, Error> {
        self.position(id).ok_or_else(|| unknown_id(id, pointer))
    }

    /// Where an edge is in the request.
    pub fn edge_pointer(&self, edge: usize) -> String {
        self.edges[edge].sent_at().to_string()
    }

    /// A node's id for use in a message.
    pub fn name(&self, node: usize) -> String {
        quoted(self.nodes[node].id.as_str())
    }

    /// An edge for use in a message.
    pub fn edge_name(&self, edge: usize) -> String {
        format!("the edge from {} to {}", self.name(self.edges[edge].source), self.name(self.edges[edge].target))
    }

    pub fn warn(&mut self, code: WarningCode, message: impl Into<String>) {
        self.warnings.push(Warning::new(code, message));
    }

    pub fn warn_at(&mut self, pointer: impl Into<String>, code: WarningCode, message: impl Into<String>) {
        self.warnings.push(Warning { pointer: Some(pointer.into()), ..Warning::new(code, message) });
    }

    /// Each node's outgoing edges, in request order.
    pub fn outgoing(&self) -> Lists {
        Lists::group(self.nodes.len(), self.edges.iter().enumerate().map(|(index, edge)| (edge.source, index)))
    }
}

fn unknown_id(id: &Id, pointer: impl Display) -> Error {
    let detail = format!("no node has the id {}; add it to `nodes` or correct the id", quoted(id.as_str()));
    Error::new(ErrorCode::UnknownId, detail).at(pointer)
}
