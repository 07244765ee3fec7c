//! Finds the nodes and ports that the edges of an ELK graph name, and each edge's container.

use foldhash::{HashMap, HashSet};

use crate::formats::elk::template::{ElkEdge, ElkEdgeEnd, ElkNode, PortRef, ROOT, Template};
use crate::formats::reading::builder::Builder;
use crate::formats::reading::notes::Note;
use crate::graph::WhichEnd;
use crate::model::id::Id;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, quoted};

/// Afterwards each edge's ends are nodes, and its ports are known.
pub fn link(template: &mut Template, builder: &mut Builder) -> Result<(), Error> {
    let Template { nodes, edges, has_structure, .. } = template;
    let index = Index::new(nodes);
    let ancestry = Ancestry::new(nodes);
    let mut guessed_port = None;
    for (place, elk_edge) in edges.iter_mut().enumerate() {
        let edge = &mut builder.edges[place];
        let source = index.find(&edge.source, edge.extras.source_port.as_ref());
        let target = index.find(&edge.target, edge.extras.target_port.as_ref());
        for end in WhichEnd::BOTH {
            let found = end.choose(source, target);
            let Some(PortRef { node, port }) = found.port else { continue };
            let port_id = &nodes[node].ports[port].id;
            if found.is_guess {
                guessed_port.get_or_insert(port_id);
            }
            if !*has_structure {
                builder.notes.add(Note::Ports, port_id.as_str());
            }
            if let Some(node_id) = &nodes[node].id {
                end.choose(&mut edge.source, &mut edge.target).clone_from(node_id);
            }
            let extras = &mut *edge.extras;
            let named_port = end.choose(&mut extras.source_port, &mut extras.target_port);
            *named_port = if *has_structure { Some(port_id.clone()) } else { None };
        }
        elk_edge.source = ElkEdgeEnd { node: edge.source.clone(), port: source.port };
        elk_edge.target = ElkEdgeEnd { node: edge.target.clone(), port: target.port };
        elk_edge.container = if source.node == target.node {
            nodes[source.node].parent
        } else {
            ancestry.lowest_common(source.node, target.node)
        };
        let id_bytes = edge.source.as_str().len() + edge.target.as_str().len();
        if edge.extras.is_set() {
            builder.spend_extras(1)?;
        }
        // The graph and the template each have a copy.
        builder.spend_text(2 * id_bytes, elk_edge.object.at)?;
    }
    if let Some(id) = guessed_port {
        let message = format!(
            "several ports have the id {}, so edges meet the last of them, as in ELK; give each port an id of its own",
            quoted(id.as_str())
        );
        builder.document.warnings.push(Warning::new(WarningCode::InputGuessed, message));
    }
    count_edges_of_ports(nodes, edges);
    Ok(())
}

fn count_edges_of_ports(nodes: &mut [ElkNode], edges: &[ElkEdge]) {
    for edge in edges {
        for end in WhichEnd::BOTH {
            let Some(PortRef { node, port }) = end.choose(edge.source.port, edge.target.port) else { continue };
            let port = &mut nodes[node].ports[port];
            // An edge from a group's port to a member goes on with the flow that arrives there.
            let is_inside = edge.container == node;
            let is_leaving = end.choose(!is_inside, is_inside);
            if is_leaving {
                port.leaving += 1;
            } else {
                port.arriving += 1;
            }
            port.leads_inside |= is_inside;
        }
    }
}

/// What one end of an edge meets.
#[derive(Clone, Copy)]
struct Found {
    /// The root if nothing has the id, which the layout then refuses.
    node: usize,
    port: Option<PortRef>,
    /// Other ports have the same id.
    is_guess: bool,
}

#[derive(Default)]
struct Index<'a> {
    nodes: HashMap<&'a Id, usize>,
    ports: HashMap<&'a Id, PortRef>,
    repeated_ports: HashSet<&'a Id>,
    /// By the node's number and the port's id.
    ports_of_nodes: HashMap<(usize, &'a Id), PortRef>,
}

impl<'a> Index<'a> {
    fn new(nodes: &'a [ElkNode]) -> Self {
        let mut index = Self::default();
        for (node, elk_node) in nodes.iter().enumerate().skip(1) {
            if let Some(id) = &elk_node.id {
                index.nodes.entry(id).or_insert(node);
            }
            for (port, elk_port) in elk_node.ports.iter().enumerate() {
                if index.ports.insert(&elk_port.id, PortRef { node, port }).is_some() {
                    index.repeated_ports.insert(&elk_port.id);
                }
                index.ports_of_nodes.insert((node, &elk_port.id), PortRef { node, port });
            }
        }
        index
    }

    /// `id` names a node, or else a port. An edge in the older form may name a node, and one of its ports beside that.
    fn find(&self, id: &Id, port_id: Option<&Id>) -> Found {
        if let Some(&node) = self.nodes.get(id) {
            let port = port_id.and_then(|port_id| self.ports_of_nodes.get(&(node, port_id)).copied());
            return Found { node, port, is_guess: false };
        }
        let port = self.ports.get(id).copied();
        Found { node: port.map_or(ROOT, |port| port.node), port, is_guess: self.repeated_ports.contains(id) }
    }
}

/// Lowest common ancestors in logarithmic time, by the jump pointers of Myers (1983).
struct Ancestry {
    parents: Vec<usize>,
    /// For each node, an ancestor to which a search may skip.
    jumps: Vec<usize>,
    /// Each node's last descendant in preorder.
    lasts: Vec<usize>,
}

impl Ancestry {
    fn new(nodes: &[ElkNode]) -> Self {
        let parents: Vec<usize> = nodes.iter().map(|node| node.parent).collect();
        let mut jumps = vec![ROOT; nodes.len()];
        let mut depths = vec![0; nodes.len()];
        for (node, &parent) in parents.iter().enumerate().skip(1) {
            let first = jumps[parent];
            let second = jumps[jumps[parent]];
            depths[node] = depths[parent] + 1;
            // Two jumps of one length are joined, with the step to the parent, into a longer one.
            let are_equally_long = depths[parent] - depths[first] == depths[first] - depths[second];
            jumps[node] = if are_equally_long { second } else { parent };
        }
        let mut lasts: Vec<usize> = (0..nodes.len()).collect();
        for node in (1..nodes.len()).rev() {
            lasts[parents[node]] = lasts[parents[node]].max(lasts[node]);
        }
        Self { parents, jumps, lasts }
    }

    fn lowest_common(&self, mut node: usize, other: usize) -> usize {
        let holds = |node: usize| (node..=self.lasts[node]).contains(&other);
        while !holds(node) {
            node = if holds(self.jumps[node]) { self.parents[node] } else { self.jumps[node] };
        }
        node
    }
}
