//! Which nodes, groups and edges are hidden. They take no room, so no layout sees them.

use foldhash::{HashMap, HashSet};

use crate::model::group::Group;
use crate::model::id::Id;
use crate::model::request::{Edge, Graph, Node};
use crate::support::error::Error;
use crate::support::memory::{self, Use};
use crate::support::{check, limits};

pub struct Hidden<'a> {
    /// Of the hidden nodes, and of all nodes and groups within them.
    ids: HashSet<&'a Id>,
}

impl<'a> Hidden<'a> {
    /// `None` if nothing is hidden.
    pub fn find(request: &'a Graph) -> Result<Option<Self>, Error> {
        let nodes = request.nodes.as_deref().unwrap_or_default();
        if !nodes.iter().any(|node| node.hidden) && !request.edges.iter().any(|edge| edge.hidden) {
            return Ok(None);
        }
        // Hidden items are never resolved, but they are answered. So they are counted and checked here.
        check::count(nodes.len(), limits::NODES, "nodes", "/nodes")?;
        check::count(request.edges.len(), limits::EDGES, "edges", "/edges")?;
        // The quarter on top is for the answer's lists, which are made a second time when hidden items go back in.
        memory::claim(Use::Nodes, nodes.len() * 5 / 4)?;
        memory::claim(Use::Edges, request.edges.len() * 5 / 4)?;
        for (place, node) in nodes.iter().enumerate() {
            if node.hidden {
                check::length(node.width.unwrap_or(0.0), format_args!("/nodes/{place}/width"))?;
                check::length(node.height.unwrap_or(0.0), format_args!("/nodes/{place}/height"))?;
            }
        }
        let groups = request.extras.groups.as_deref().unwrap_or_default();
        Ok(Some(Self { ids: hidden_with_members(nodes, groups) }))
    }

    pub fn has_id(&self, id: &Id) -> bool {
        self.ids.contains(id)
    }

    /// An edge is hidden with either of its nodes.
    pub fn has_edge(&self, edge: &Edge) -> bool {
        edge.hidden || self.has_id(&edge.source) || self.has_id(&edge.target)
    }

    /// How many of a path's nodes come before its first hidden node or edge. `edges` are all that were sent.
    pub fn visible_length(&self, path: &[Id], edges: &[Edge]) -> usize {
        if path.is_empty() {
            return 0;
        }
        // Of parallel edges, one that is visible is enough.
        let mut is_step_visible: HashMap<[&Id; 2], bool> = HashMap::default();
        for edge in edges {
            *is_step_visible.entry([&edge.source, &edge.target]).or_default() |= !self.has_edge(edge);
        }
        for (place, id) in path.iter().enumerate() {
            let is_step_hidden = place > 0 && is_step_visible.get(&[&path[place - 1], id]) == Some(&false);
            if is_step_hidden || self.has_id(id) {
                return place;
            }
        }
        path.len()
    }
}

fn hidden_with_members<'a>(nodes: &'a [Node], groups: &'a [Group]) -> HashSet<&'a Id> {
    // Where a node is also in `groups`, the parent that it has there counts. Of two groups with one id, the first does.
    let mut parents: HashMap<&Id, &Id> = HashMap::default();
    for node in nodes {
        if let Some(parent) = &node.extras.parent_id {
            parents.insert(&node.id, parent);
        }
    }
    for group in groups.iter().rev() {
        if let Some(parent) = &group.parent_id {
            parents.insert(&group.id, parent);
        }
    }
    let mut members: HashMap<&Id, Vec<&Id>> = HashMap::default();
    for (member, parent) in parents {
        members.entry(parent).or_default().push(member);
    }

    let mut hidden = HashSet::default();
    let mut stack: Vec<&Id> = nodes.iter().filter(|node| node.hidden).map(|node| &node.id).collect();
    while let Some(id) = stack.pop() {
        hidden.insert(id);
        stack.extend(members.remove(id).unwrap_or_default());
    }
    hidden
}
