//! The way into a layout: which of a request's nodes, edges and groups it draws. They are borrowed from the request.

use foldhash::HashSet;

use super::groups;
use super::hidden::Hidden;
use super::nesting::Nesting;
use super::selected::{SelectedEdge, SelectedGroup, SelectedNode, implied_nodes};
use super::sent_at::{RequestPart, SentAt};
use crate::model::id::Id;
use crate::model::previous::Previous;
use crate::model::request::{Graph, Node};
use crate::model::warning::Warning;
use crate::support::error::Error;

pub struct Selection<'a> {
    pub request: &'a Graph,
    /// The request's, unless a layout puts another earlier drawing in its place.
    pub previous: Option<&'a Previous>,
    /// In request order, and then the groups that are no nodes. `None` if the edges alone say which nodes there are.
    pub(super) nodes: Option<Vec<SelectedNode<'a>>>,
    pub(super) edges: Vec<SelectedEdge<'a>>,
    pub(super) groups: Vec<SelectedGroup<'a>>,
    pub(super) hidden: Option<Hidden<'a>>,
    /// `None` unless there are groups and the layout draws them.
    pub(super) nesting: Option<Nesting>,
    pub(super) nesting_warning: Option<Warning>,
}

impl<'a> Selection<'a> {
    /// For a layout that draws no groups: all that is not hidden.
    pub fn flat(request: &'a Graph) -> Result<Self, Error> {
        let hidden = Hidden::find(request)?;
        let is_hidden = |id: &Id| hidden.as_ref().is_some_and(|hidden| hidden.has_id(id));

        let nodes = match &request.nodes {
            Some(sent) => {
                let mut nodes = Vec::with_capacity(sent.len());
                for (place, node) in sent.iter().enumerate() {
                    if !is_hidden(&node.id) {
                        nodes.push(SelectedNode::sent(node, place));
                    }
                }
                Some(nodes)
            }
            // A node stays even if all the edges that name it are hidden.
            None if hidden.is_some() => Some(implied_nodes(request.edges.iter(), HashSet::default())),
            None => None,
        };
        let mut edges = Vec::with_capacity(request.edges.len());
        for (place, edge) in request.edges.iter().enumerate() {
            if !hidden.as_ref().is_some_and(|hidden| hidden.has_edge(edge)) {
                edges.push(SelectedEdge { edge, place });
            }
        }
        let mut groups = Vec::new();
        for (place, group) in request.extras.groups.iter().flatten().enumerate() {
            if !is_hidden(&group.id) {
                groups.push(SelectedGroup { group, place: group.sent_at.unwrap_or(place) });
            }
        }
        Ok(Self {
            request,
            previous: request.previous.as_ref(),
            nodes,
            edges,
            groups,
            hidden,
            nesting: None,
            nesting_warning: None,
        })
    }

    /// For a layout that draws groups: the same, with each group as a node.
    pub fn with_groups(request: &'a Graph) -> Result<Self, Error> {
        let flat = Self::flat(request)?;
        if !groups::are_used(flat.nodes.as_deref().unwrap_or_default(), &flat.edges, &flat.groups) {
            return Ok(flat);
        }
        let nested = groups::add_to_nodes(flat.nodes, &flat.edges, &flat.groups)?;
        Ok(Self { nodes: Some(nested.nodes), nesting: Some(nested.nesting), nesting_warning: nested.warning, ..flat })
    }

    /// The places of the selected nodes in the request's `nodes`.
    pub fn node_places(&self) -> impl Iterator<Item = usize> {
        let sent_at = self.nodes.iter().flatten().map(|selected| selected.sent_at);
        sent_at.filter(|sent_at| sent_at.part == RequestPart::Nodes).map(|sent_at| sent_at.place)
    }

    /// A node before it was made into a group. `None` if it is not in the request's `nodes`.
    pub fn node_as_sent(&self, sent_at: SentAt) -> Option<&'a Node> {
        if sent_at.part == RequestPart::Nodes { self.request.nodes.as_ref()?.get(sent_at.place) } else { None }
    }

    /// Whether only edges name the nodes, so that none has a position.
    pub fn lacks_nodes(&self) -> bool {
        if self.request.nodes.is_some() {
            return false;
        }
        match &self.nodes {
            Some(implied) => implied.iter().any(|selected| !selected.node().extras.is_group),
            None => !self.edges.is_empty(),
        }
    }

    pub fn hides_anything(&self) -> bool {
        self.hidden.is_some()
    }

    /// Whether the id is that of a hidden node or group. Options may name those, so that hiding one needs no other
    /// change.
    pub fn is_hidden(&self, id: &Id) -> bool {
        self.hidden.as_ref().is_some_and(|hidden| hidden.has_id(id))
    }

    /// How many of a path's nodes come before its first hidden node or edge.
    pub fn visible_length(&self, path: &[Id]) -> usize {
        self.hidden.as_ref().map_or(path.len(), |hidden| hidden.visible_length(path, &self.request.edges))
    }
}
