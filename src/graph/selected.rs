//! A node, an edge or a group that is laid out, with its place in the request.

use foldhash::HashSet;

use super::sent_at::{RequestPart, SentAt};
use crate::model::group::Group;
use crate::model::id::Id;
use crate::model::request::{Edge, Node};

pub struct SelectedNode<'a> {
    source: NodeSource<'a>,
    pub sent_at: SentAt,
}

enum NodeSource<'a> {
    Sent(&'a Node),
    /// It stands for a group, or for an id that only edges name.
    Made(Box<Node>),
}

impl<'a> SelectedNode<'a> {
    pub fn sent(node: &'a Node, place: usize) -> Self {
        Self { source: NodeSource::Sent(node), sent_at: RequestPart::Nodes.at(place) }
    }

    pub fn made(node: Node, sent_at: SentAt) -> Self {
        Self { source: NodeSource::Made(Box::new(node)), sent_at }
    }

    pub fn node(&self) -> &Node {
        match &self.source {
            NodeSource::Sent(node) => node,
            NodeSource::Made(node) => node,
        }
    }
}

#[derive(Clone, Copy)]
pub struct SelectedEdge<'a> {
    pub edge: &'a Edge,
    pub place: usize,
}

#[derive(Clone, Copy)]
pub struct SelectedGroup<'a> {
    pub group: &'a Group,
    pub place: usize,
}

/// For a request without `nodes`: one for each id that these edges name, unless that is `taken`.
pub fn implied_nodes<'a>(edges: impl Iterator<Item = &'a Edge>, mut taken: HashSet<&'a Id>) -> Vec<SelectedNode<'a>> {
    let mut nodes = Vec::new();
    for edge in edges {
        for id in [&edge.source, &edge.target] {
            if taken.insert(id) {
                nodes.push(SelectedNode::made(Node::new(id.clone()), RequestPart::Nodes.at(nodes.len())));
            }
        }
    }
    nodes
}
