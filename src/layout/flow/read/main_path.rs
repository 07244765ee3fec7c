//! Finds the nodes and edges of the option `mainPath`.

use crate::graph::ResolvedGraph;
use crate::model::id::Id;
use crate::support::error::{Error, ErrorCode};

#[derive(Default)]
pub struct MainPath {
    pub nodes: Vec<usize>,
    /// Empty if there is no main path.
    is_main_edge: Vec<bool>,
}

impl MainPath {
    /// Of parallel edges, the first is on the path.
    pub fn find(graph: &ResolvedGraph, ids: &[Id]) -> Result<Self, Error> {
        if ids.is_empty() {
            return Ok(Self::default());
        }
        let outgoing = graph.outgoing();
        let mut path = Self { nodes: Vec::new(), is_main_edge: vec![false; graph.edges.len()] };
        let mut is_on_path = vec![false; graph.nodes.len()];
        for (place, id) in ids.iter().enumerate() {
            let pointer = format!("/options/mainPath/{place}");
            let broken = |detail: String| Err(Error::new(ErrorCode::BrokenMainPath, detail).at(&pointer));
            let node = graph.find(id, &pointer)?;
            if is_on_path[node] {
                let name = graph.name(node);
                return broken(format!("the main path visits {name} twice; end it before it comes round"));
            }
            if let Some(&before) = path.nodes.last() {
                let Some(&edge) = outgoing[before].iter().find(|&&edge| graph.edges[edge].target == node) else {
                    return broken(format!(
                        "no edge leads from {} to {}; list every node of the main path, along edges",
                        graph.name(before),
                        graph.name(node)
                    ));
                };
                path.is_main_edge[edge] = true;
            }
            is_on_path[node] = true;
            path.nodes.push(node);
        }
        Ok(path)
    }

    pub fn has_edge(&self, edge: usize) -> bool {
        self.is_main_edge.get(edge) == Some(&true)
    }
}
