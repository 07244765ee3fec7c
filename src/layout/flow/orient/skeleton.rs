//! The graph that is oriented and ranked. Nodes that must share a level are one node in it.

use foldhash::{HashMap, HashMapExt};

use crate::geometry::axes::UpOrDown;
use crate::layout::flow::graph::{FlowGraph, FlowNode, Level};

pub struct Skeleton<'a> {
    pub whole: &'a FlowGraph,
    /// `None` if the graph has no constraint about levels, and is its own skeleton.
    pub contraction: Option<Contraction>,
}

pub struct Contraction {
    /// Its nodes have the numbers of the whole graph's, but only leaders have edges. Edges without a say in levels are
    /// left out, and those that would have to point up are turned round.
    pub graph: FlowGraph,
    /// For each node, the first one that shares its level.
    pub leader_of: Vec<usize>,
}

impl<'a> Skeleton<'a> {
    pub fn of(whole: &'a FlowGraph) -> Self {
        Self { whole, contraction: whole.has_level_constraints().then(|| Contraction::of(whole)) }
    }

    pub fn graph(&self) -> &FlowGraph {
        self.contraction.as_ref().map_or(self.whole, |contraction| &contraction.graph)
    }
}

impl Contraction {
    fn of(whole: &FlowGraph) -> Self {
        let mut leaders = HashMap::new();
        let mut leader_of = Vec::with_capacity(whole.nodes.len());
        for (index, node) in whole.nodes.iter().enumerate() {
            leader_of.push(if node.level == Level::Any { index } else { *leaders.entry(node.level).or_insert(index) });
        }
        let mut edges = Vec::new();
        for (_, edge) in whole.proper_edges() {
            if edge.constraints.is_constraint || edge.main {
                let (source, target) = (leader_of[edge.source], leader_of[edge.target]);
                let points_up = tier(whole.nodes[source].level) > tier(whole.nodes[target].level);
                edges.push(if points_up { edge.between(target, source) } else { edge.between(source, target) });
            }
        }
        let nodes = vec![FlowNode::default(); whole.nodes.len()];
        let main_path = whole.main_path.iter().map(|&node| leader_of[node]).collect();
        Self { graph: FlowGraph { nodes, edges, main_path, ..FlowGraph::default() }, leader_of }
    }
}

/// From the top.
fn tier(level: Level) -> u8 {
    match level {
        Level::Border(UpOrDown::Up) => 0,
        Level::First => 1,
        Level::Any | Level::Shared(_) => 2,
        Level::Last => 3,
        Level::Border(UpOrDown::Down) => 4,
    }
}
