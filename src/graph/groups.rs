//! Makes a request's groups into nodes, so that they are resolved and measured like any other.
//!
//! A group may be sent in `groups`, as a node that others name as their parent, or as both.

use foldhash::HashMap;

use super::nesting::{GroupDirection, Nesting, on_cycles};
use super::selected::{SelectedEdge, SelectedGroup, SelectedNode, implied_nodes};
use super::sent_at::RequestPart;
use crate::model::group::Group;
use crate::model::id::Id;
use crate::model::request::{Edge, Node};
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, quoted};
use crate::support::lists::NONE;
use crate::support::memory::{self, Use};
use crate::support::{check, limits};

/// A layout with groups holds each node and edge this many times: in the whole graph, and in its group's.
const COPIES_OF_NODES: usize = 3;
const COPIES_OF_EDGES: usize = 2;

pub struct NodesWithGroups<'a> {
    /// The nodes that were given, and then the groups that are none of them.
    pub nodes: Vec<SelectedNode<'a>>,
    pub nesting: Nesting,
    /// About the first group or parent that is unusable.
    pub warning: Option<Warning>,
}

/// Whether any of these is a group or names one.
pub fn are_used(nodes: &[SelectedNode], edges: &[SelectedEdge], groups: &[SelectedGroup]) -> bool {
    let has_parent = |node: &Node| node.extras.is_set() && node.extras.parent_id.is_some();
    let names_group = |edge: &Edge| {
        edge.extras.is_set() && (edge.extras.source_group.is_some() || edge.extras.target_group.is_some())
    };
    !groups.is_empty()
        || edges.iter().any(|selected| names_group(selected.edge))
        || nodes.iter().any(|selected| has_parent(selected.node()))
}

/// Without `nodes`, they are those that the edges name.
pub fn add_to_nodes<'a>(
    nodes: Option<Vec<SelectedNode<'a>>>,
    edges: &[SelectedEdge<'a>],
    groups: &[SelectedGroup<'a>],
) -> Result<NodesWithGroups<'a>, Error> {
    check::count(groups.len(), limits::GROUPS, "groups", "/groups")?;
    memory::claim(Use::Nodes, COPIES_OF_NODES * (nodes.as_ref().map_or(0, Vec::len) + groups.len()))?;
    memory::claim(Use::Edges, COPIES_OF_EDGES * edges.len())?;
    let nodes = nodes.unwrap_or_else(|| {
        let group_ids = groups.iter().map(|selected| &selected.group.id).collect();
        implied_nodes(edges.iter().map(|selected| selected.edge), group_ids)
    });
    let index = nodes.iter().map(|selected| selected.node().id.clone()).zip(0..).collect();
    let mut builder = NestingBuilder { nodes, index, warning: None };

    let mut directions = HashMap::default();
    for &selected in groups {
        if let Some(node) = builder.add_group(selected)
            && let Some(direction) = selected.group.direction
        {
            directions.insert(node, GroupDirection { direction, is_tentative: selected.group.is_direction_tentative });
        }
    }
    let parents = builder.parents();
    for &parent in &parents {
        if parent != NONE && !builder.is_group(parent) {
            builder.make_group(parent, None);
        }
    }
    let is_group = (0..parents.len()).map(|node| builder.is_group(node)).collect();
    let nesting = Nesting::new(parents, is_group, directions);
    Ok(NodesWithGroups { nodes: builder.nodes, nesting, warning: builder.warning })
}

struct NestingBuilder<'a> {
    nodes: Vec<SelectedNode<'a>>,
    index: HashMap<Id, usize>,
    warning: Option<Warning>,
}

impl NestingBuilder<'_> {
    fn is_group(&self, node: usize) -> bool {
        self.nodes[node].node().extras.is_group
    }

    /// Returns its node, unless it was skipped.
    fn add_group(&mut self, SelectedGroup { group, place }: SelectedGroup) -> Option<usize> {
        let sent_at = RequestPart::Groups.at(place);
        let node = *self.index.entry(group.id.clone()).or_insert(self.nodes.len());
        if node == self.nodes.len() {
            self.nodes.push(SelectedNode::made(Node::new(group.id.clone()), sent_at));
        } else if self.is_group(node) {
            let message = format!("two groups have the id {}, and the later was skipped", quoted(group.id.as_str()));
            self.warn(format!("{sent_at}/id"), message);
            return None;
        }
        self.make_group(node, Some(group));
        Some(node)
    }

    /// `listed` is the node's entry in `groups`, if it has one.
    fn make_group(&mut self, index: usize, listed: Option<&Group>) {
        let mut node = self.nodes[index].node().clone();
        if let Some(group) = listed {
            take_fields(&mut node, group.clone());
        }
        // Its label is its title, and its size is found by the layout.
        let extras = &mut *node.extras;
        extras.is_group = true;
        extras.outer_label = node.label.clone();
        extras.outer_markup = std::mem::take(&mut extras.markup);
        extras.rows = None;
        extras.table = None;
        node.width = Some(0.0);
        node.height = Some(0.0);
        node.shape = None;
        self.nodes[index] = SelectedNode::made(node, self.nodes[index].sent_at);
    }

    /// Each node's parent. One that does not exist, or that would put the node within itself, counts as none.
    fn parents(&mut self) -> Vec<usize> {
        let mut parents = vec![NONE; self.nodes.len()];
        for (node, parent) in parents.iter_mut().enumerate() {
            let Some(id) = &self.nodes[node].node().extras.parent_id else { continue };
            if let Some(&group) = self.index.get(id) {
                *parent = group;
            } else {
                let id = quoted(id.as_str());
                let message = format!("no group has the id {id}, so its members are in none; add it to `groups`");
                self.warn_of_parent(node, message);
            }
        }
        for node in on_cycles(&parents) {
            let id = quoted(self.nodes[node].node().id.as_str());
            let message = format!("{id} is within itself, so it is drawn in no group; correct its `parentId`");
            self.warn_of_parent(node, message);
            parents[node] = NONE;
        }
        parents
    }

    fn warn_of_parent(&mut self, node: usize, message: String) {
        self.warn(format!("{}/parentId", self.nodes[node].sent_at), message);
    }

    fn warn(&mut self, pointer: String, message: String) {
        if self.warning.is_none() {
            self.warning =
                Some(Warning { pointer: Some(pointer), ..Warning::new(WarningCode::GroupsFlattened, message) });
        }
    }
}

/// What `groups` says of a group comes before what `nodes` says.
fn take_fields(node: &mut Node, group: Group) {
    node.label = group.label.or(node.label.take());
    node.class = group.class.or(node.class.take());
    node.colors = group.colors.or(node.colors);
    let extras = &mut *node.extras;
    extras.parent_id = group.parent_id.or(extras.parent_id.take());
    extras.ports = group.ports.or(extras.ports.take());
    extras.stroke_width = group.stroke_width.or(extras.stroke_width);
    extras.dashes = group.dashes.or(extras.dashes.take());
    extras.font_size = group.font_size;
    extras.tooltip = group.tooltip;
    extras.href = group.href;
    extras.markup = group.markup;
}
