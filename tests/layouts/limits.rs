//! A limit holds for the whole request, however it falls into components and groups.

use haichi::{Budget, Edge, ErrorCode, FlowOptions, Graph, Group, Node, Port, Side};
use serde_json::json;

use crate::support::*;

/// Adds two nodes that are 1,000 levels apart, and `edges` edges between them, each of which passes 999 levels.
fn add_long_edges(graph: &mut Graph, name: &str, edges: usize, group: Option<&str>) {
    let [top, bottom] = [format!("{name} top"), format!("{name} bottom")];
    for id in [&top, &bottom] {
        let mut node = Node::new(id.as_str());
        node.extras.parent_id = group.map(Into::into);
        graph.nodes.get_or_insert_default().push(node);
    }
    let mut edge = Edge::new(top, bottom);
    graph.edges.extend(vec![edge.clone(); edges - 1]);
    edge.extras.min_length = Some(1000);
    graph.edges.push(edge);
}

#[track_caller]
fn assert_too_large(graph: &Graph, options: &FlowOptions, what: &str) {
    let Err(error) = haichi::flow(graph, options, Budget::work(0)) else { panic!("it was drawn") };
    assert!(error.code == ErrorCode::TooLarge && error.detail.contains(what), "{error}");
}

#[test]
fn levels_passed_add_up_over_components_and_groups() {
    // Each part is within the limit of 2,000,000, and the large one with either small one is beyond it. Whichever end
    // the drawing starts from, it is refused before the large part is built.
    let parts = [("first", 3), ("large", 2000), ("last", 3)];
    let arrangements = [
        ("layered", [None, None, None]),
        ("layered", [Some("f"), Some("g"), Some("h")]),
        ("layered", [Some("f"), None, Some("h")]),
        ("layered", [Some("g"), Some("g"), Some("g")]),
        ("partition", [Some("f"), Some("g"), Some("h")]),
    ];
    for (method, groups) in arrangements {
        let mut graph = Graph::default();
        for ((name, edges), group) in parts.into_iter().zip(groups) {
            add_long_edges(&mut graph, name, edges, group);
        }
        let mut ids: Vec<&str> = groups.into_iter().flatten().collect();
        ids.dedup();
        graph.extras.groups = Some(ids.into_iter().map(Group::new).collect());
        assert_too_large(&graph, &from_json(json!({ "method": method, "bundle": false })), "levels passed");
    }
}

#[test]
fn borders_crossed_add_up_over_edges() {
    let mut request = graph(&"a>b ".repeat(401));
    let groups = (0..1000).map(|number: i64| json!({ "id": number, "parentId": (number > 0).then_some(number - 1) }));
    request.extras.groups = Some(from_json(groups.collect()));
    request.nodes.as_mut().unwrap()[0].extras.parent_id = Some(999.into());
    assert_too_large(&request, &FlowOptions::default(), "borders of groups");
}

#[test]
fn ports_add_up_over_nodes_even_if_their_ids_repeat() {
    let mut request = graph("a>b");
    for node in request.nodes.iter_mut().flatten() {
        node.extras.ports = Some(vec![Port::new("p", Side::Top); 500_001]);
    }
    assert_too_large(&request, &FlowOptions::default(), "ports");
}
