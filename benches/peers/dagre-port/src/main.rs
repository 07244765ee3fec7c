//! Lays out each graph on standard input with the `dagre` crate, and answers as `peers.js` does.

use std::time::Instant;

use dagre::graph::{Graph, GraphOptions};
use dagre::{EdgeLabel, LayoutOptions, NodeLabel};
use serde_json::{Value, json};

fn lay_out(request: &Value) -> Option<Value> {
    let (nodes, edges) = (request["nodes"].as_array()?, request["edges"].as_array()?);
    let ends = |edge: &Value| ["source", "target"].map(|end| edge[end].to_string());
    let mut graph = Graph::with_options(GraphOptions { directed: true, multigraph: true, compound: true });
    for node in nodes {
        let label =
            NodeLabel { width: node["width"].as_f64()?, height: node["height"].as_f64()?, ..Default::default() };
        graph.set_node(node["id"].to_string(), Some(label));
    }
    for [source, target] in edges.iter().map(ends) {
        graph.set_edge(&source, &target, Some(EdgeLabel::default()), None);
    }
    let start = Instant::now();
    dagre::layout(&mut graph, Some(LayoutOptions { nodesep: 20.0, ranksep: 40.0, ..Default::default() }));
    let seconds = start.elapsed().as_secs_f64();
    let boxes = nodes.iter().map(|node| {
        let node = graph.node(&node["id"].to_string())?;
        Some([node.x? - node.width / 2.0, node.y? - node.height / 2.0, node.width, node.height])
    });
    let routes = edges.iter().map(ends).map(|[source, target]| {
        Some(graph.edge(&source, &target, None)?.points.iter().map(|point| [point.x, point.y]).collect::<Vec<_>>())
    });
    let (boxes, routes) = (boxes.collect::<Option<Vec<_>>>()?, routes.collect::<Option<Vec<_>>>()?);
    Some(json!({ "seconds": seconds, "boxes": boxes, "routes": routes }))
}

fn main() -> serde_json::Result<()> {
    for request in serde_json::Deserializer::from_reader(std::io::stdin().lock()).into_iter::<Value>() {
        println!("{}", lay_out(&request?).expect("the crate places every node and edge"));
    }
    Ok(())
}
