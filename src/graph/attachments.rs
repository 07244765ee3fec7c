//! Where each edge is attached: at which node or group, at which port, and whether it may merge with others there.

use foldhash::HashSet;

use super::edge_ports::ResolvedPorts;
use super::items::WhichEnd;
use super::looks::{Look, LookNumbers};
use super::nesting::Nesting;
use super::ports::NodePort;
use super::resolved::ResolvedGraph;
use crate::geometry::shape::Arrow;
use crate::model::options::Merge;
use crate::model::warning::WarningCode;
use crate::support::check;
use crate::support::error::{Error, quoted};
use crate::support::lists::{Lists, NONE};

/// One end of an edge.
#[derive(Debug, Clone, Copy)]
pub struct AttachedEnd {
    /// The edge's node, or the group around it that the edge names.
    pub node: usize,
    /// Among the ports of that node.
    pub port: Option<usize>,
    /// An end without one merges with no other.
    pub look: Option<Look>,
}

#[derive(Debug, Clone, Copy)]
pub struct AttachedEdge {
    pub source: AttachedEnd,
    pub target: AttachedEnd,
}

impl AttachedEdge {
    pub fn at(&self, end: WhichEnd) -> AttachedEnd {
        end.choose(self.source, self.target)
    }

    fn at_mut(&mut self, end: WhichEnd) -> &mut AttachedEnd {
        end.choose(&mut self.source, &mut self.target)
    }

    pub fn is_loop(&self) -> bool {
        self.source.node == self.target.node
    }
}

pub struct Attachments {
    /// For each node, in the picture's frame. Those that were sent come first.
    pub ports: Vec<Vec<NodePort>>,
    pub edges: Vec<AttachedEdge>,
}

impl Attachments {
    /// `may_grow` tells whether the layout can enlarge a node both ways, to give each of its edges room.
    pub fn new(
        graph: &mut ResolvedGraph,
        ports: ResolvedPorts,
        merge: Merge,
        may_grow: impl Fn(usize) -> bool,
    ) -> Result<Self, Error> {
        let edges = graph.edges.iter().zip(ports.of_edges).map(|(edge, ports)| AttachedEdge {
            source: AttachedEnd { node: edge.source, port: ports.source, look: None },
            target: AttachedEnd { node: edge.target, port: ports.target, look: None },
        });
        let mut attachments = Self { ports: ports.of_nodes, edges: edges.collect() };
        if let Some(nesting) = graph.nesting() {
            attachments.lead_to_named_groups(graph, nesting)?;
        }
        if merge != Merge::Never {
            attachments.give_looks(graph, |node| merge == Merge::Auto && may_grow(node));
            attachments.keep_parallel_edges_apart();
        }
        Ok(attachments)
    }

    /// Honours `sourceGroup` and `targetGroup`, and warns of the first that is unusable.
    fn lead_to_named_groups(&mut self, graph: &mut ResolvedGraph, nesting: &Nesting) -> Result<(), Error> {
        let mut steps = 0;
        let mut first_unusable = None;
        for (attached, edge) in self.edges.iter_mut().zip(&graph.edges) {
            if !edge.sent.extras.is_set() {
                continue;
            }
            for end in WhichEnd::BOTH {
                let extras = &*edge.sent.extras;
                let Some(id) = end.choose(&extras.source_group, &extras.target_group) else { continue };
                steps += nesting.depths[edge.source] + nesting.depths[edge.target];
                check::passes(steps)?;
                let is_around_this_end_alone = |&group: &usize| {
                    nesting.holds(group, edge.node(end)) && !nesting.holds(group, edge.node(end.other()))
                };
                if let Some(group) = graph.position(id).filter(is_around_this_end_alone) {
                    *attached.at_mut(end) = AttachedEnd { node: group, port: None, look: None };
                } else if first_unusable.is_none() {
                    let pointer = format!("{}/{}", edge.sent_at(), end.choose("sourceGroup", "targetGroup"));
                    first_unusable = Some((pointer, quoted(id.as_str())));
                }
            }
        }
        if let Some((pointer, id)) = first_unusable {
            let message =
                format!("{id} is not a group around just one end of its edge, which therefore ends at its node");
            graph.warn_at(pointer, WarningCode::GroupsFlattened, message);
        }
        Ok(())
    }

    /// An end with a label gets no look. `can_part` tells whether a node will make room for ends that stay apart.
    fn give_looks(&mut self, graph: &ResolvedGraph, can_part: impl Fn(usize) -> bool) {
        let mut numbers = LookNumbers::default();
        for (attached, edge) in self.edges.iter_mut().zip(&graph.edges) {
            let look = numbers.look_of(edge);
            // On a trunk without a direction, a reader could get from one branch to another.
            let [at_source, at_target] = edge.arrows();
            let is_undirected = (at_source == Arrow::None) == (at_target == Arrow::None);
            for end in WhichEnd::BOTH {
                let attachment = attached.at_mut(end);
                let stays_apart = edge.has_label_at(end) || is_undirected && can_part(attachment.node);
                if !stays_apart {
                    attachment.look = Some(look);
                }
            }
        }
    }

    /// Edges that shared both ends would hide each other.
    fn keep_parallel_edges_apart(&mut self) {
        let proper_edges = self.edges.iter().enumerate().filter(|(_, edge)| !edge.is_loop());
        let outgoing = Lists::group(self.ports.len(), proper_edges.map(|(index, edge)| (edge.source.node, index)));
        // The edges come source by source, so it is enough to know the last source that led to each node.
        let mut last_source = vec![NONE; self.ports.len()];
        let mut joined_ports = HashSet::default();
        for &index in outgoing.items() {
            let AttachedEdge { source, target } = &mut self.edges[index];
            let is_parallel = last_source[target.node] == source.node;
            last_source[target.node] = source.node;
            let is_alone_between_ports = source.port.is_some()
                && target.port.is_some()
                && joined_ports.insert([(source.node, source.port), (target.node, target.port)]);
            if is_parallel && !is_alone_between_ports {
                source.look = None;
                // A port holds the sources together, so the targets must part.
                if source.port.is_some() {
                    target.look = None;
                }
            }
        }
    }
}
