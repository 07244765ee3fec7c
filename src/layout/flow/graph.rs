//! A flow's graph as the phases see it: turned downwards, with the author's wishes on its edges.

use crate::indexed::IndexedGraph;
use crate::layout::sketch::stack_size;
use crate::model::error::{Error, ErrorCode};
use crate::model::geometry::Size;
use crate::model::lists::Lists;
use crate::model::options::FlowOptions;
use crate::model::outline::Outline;

#[derive(Default)]
pub struct FlowGraph {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub main_path: Vec<usize>,
}

#[derive(Debug, Clone, Copy)]
pub struct Node {
    pub size: Size,
    pub outline: Outline,
    pub outer_label: Option<Size>,
}

#[derive(Debug, Clone)]
pub struct Edge {
    pub source: usize,
    pub target: usize,
    /// The sizes of the labels at its source, on it, and at its target, if it has any.
    labels: Option<Box<[Option<Size>; 3]>>,
    pub order: Option<i64>,
    pub main: bool,
}

impl Edge {
    pub fn between(&self, source: usize, target: usize) -> Self {
        Self { source, target, ..self.clone() }
    }

    pub fn has_labels(&self) -> bool {
        self.labels.is_some()
    }

    pub fn labels(&self) -> [Option<Size>; 3] {
        self.labels.as_deref().copied().unwrap_or_default()
    }

    /// Loops and outer routes have their labels in one stack.
    pub fn label_stack(&self) -> Option<Size> {
        stack_size(self.labels())
    }

    pub fn is_loop(&self) -> bool {
        self.source == self.target
    }
}

impl FlowGraph {
    pub fn new(graph: &IndexedGraph, options: &FlowOptions) -> Result<Self, Error> {
        let nodes = graph.nodes.iter().map(|node| Node {
            size: graph.direction.turn_size(node.size),
            outline: Outline::new(node.shape, graph.direction),
            outer_label: graph.turned_outer_label(node),
        });
        let nodes = nodes.collect();
        let edges = graph.edges.iter().enumerate().map(|(index, edge)| Edge {
            source: edge.source,
            target: edge.target,
            labels: edge.labels.as_ref().map(|labels| Box::new(labels.sizes(graph.direction))),
            order: edge.sent.order.or(options.keep_order.then_some(index as i64)),
            main: false,
        });
        let mut flow = Self { nodes, edges: edges.collect(), main_path: Vec::new() };
        if !options.main_path.is_empty() {
            flow.mark_main_path(graph, options)?;
        }
        Ok(flow)
    }

    fn mark_main_path(&mut self, graph: &IndexedGraph, options: &FlowOptions) -> Result<(), Error> {
        let outgoing = graph.outgoing();
        let mut is_on_path = vec![false; self.nodes.len()];
        for (place, id) in options.main_path.iter().enumerate() {
            let pointer = format!("/options/mainPath/{place}");
            let node = graph.find(id, &pointer)?;
            let broken = |detail: String| Error::new(ErrorCode::BrokenMainPath, detail).at(&pointer);
            if is_on_path[node] {
                return Err(broken(format!(
                    "the main path visits {} twice; end it before it comes round",
                    graph.name(node)
                )));
            }
            if let Some(&before) = self.main_path.last() {
                let edge = outgoing[before].iter().find(|&&edge| self.edges[edge].target == node).ok_or_else(|| {
                    let (from, to) = (graph.name(before), graph.name(node));
                    broken(format!("no edge leads from {from} to {to}; list every node of the main path, along edges"))
                })?;
                self.edges[*edge].main = true;
            }
            is_on_path[node] = true;
            self.main_path.push(node);
        }
        Ok(())
    }

    /// Each node's outgoing edges but for self-loops, in request order.
    pub fn outgoing(&self) -> Lists {
        Lists::group(self.nodes.len(), self.proper_edges().map(|(index, edge)| (edge.source, index)))
    }

    /// A vertex that is no node, such as a junction, has the outline of a box.
    pub fn outline(&self, vertex: usize) -> Outline {
        self.nodes.get(vertex).map(|node| node.outline).unwrap_or_default()
    }

    /// The edges that are not self-loops, with their indices.
    pub fn proper_edges(&self) -> impl Iterator<Item = (usize, &Edge)> + Clone {
        self.edges.iter().enumerate().filter(|(_, edge)| !edge.is_loop())
    }
}
