//! What DOT, ELK and undirected JSON mean to `network`.

use serde_json::{Value, json};

use crate::support::*;

fn answer(service: &Service, target: &str, body: impl ToString) -> Value {
    let reply = service.post(target, body.to_string());
    assert_eq!(reply.status, 200, "{}", reply.body);
    reply.json()
}

fn centre(node: &Value) -> [f64; 2] {
    let number = |name: &str| node[name].as_f64().unwrap();
    [number("x") + number("width") / 2.0, number("y") + number("height") / 2.0]
}

fn apart(a: &Value, b: &Value) -> f64 {
    let ([ax, ay], [bx, by]) = (centre(a), centre(b));
    (ax - bx).hypot(ay - by).round()
}

#[test]
fn len_is_a_multiple_of_the_default_of_its_engine() {
    let service = Service::start(&[]);
    for (engine, len) in [("neato", 2.5), ("fdp", 0.75)] {
        let text = format!("graph {{ layout={engine}; a -- b; b -- c [len={len}] }}");
        let drawing = answer(&service, "network?edgeLength=200", &text);
        let nodes = &drawing["nodes"];
        assert_eq!([apart(&nodes[0], &nodes[1]), apart(&nodes[1], &nodes[2])], [200.0, 500.0], "{engine}");
        assert_eq!(drawing["warnings"], json!([]));
        assert_eq!(answer(&service, "flow", &text)["warnings"][0]["code"], "constraints-ignored");
    }
}

#[test]
fn a_position_is_pinned_by_a_mark_an_attribute_or_the_engine() {
    let service = Service::start(&[]);
    for statements in [r#"a [pos="2,3!"]"#, r#"a [pos="2,3" pin=true]"#, r#"layout=nop a [pos="144,216"]"#] {
        let drawing = answer(&service, "network", format!("graph {{ {statements} a -- b }}"));
        assert_eq!((centre(&drawing["nodes"][0]), &drawing["warnings"]), ([144.0, -216.0], &json!([])), "{statements}");
    }
    for statements in [r#"a [pos="2,3"]"#, "layout=circo"] {
        let drawing = answer(&service, "network", format!("graph {{ {statements} a -- b }}"));
        assert_eq!(drawing["warnings"][0]["code"], "constraints-ignored", "{statements}");
    }
}

#[test]
fn undirected_edges_are_not_turned() {
    let request = json!({ "directed": false, "nodes": [{ "id": "a" }, { "id": "b" }], "links": [{ "source": "b", "target": "a" }] });
    let drawing = answer(&Service::start(&[]), "network", request);
    assert_eq!([&drawing["edges"][0]["source"], &drawing["edges"][0]["class"]], ["b", "open"]);
    assert_eq!(drawing["warnings"], json!([]));
}

fn elk_path(options: Value) -> Value {
    let children = ["a", "b", "c"].map(|id| json!({ "id": id, "width": 30, "height": 30 }));
    let edges = [("a", "b"), ("b", "c")].map(|(from, to)| json!({ "id": from, "sources": [from], "targets": [to] }));
    json!({ "id": "root", "layoutOptions": options, "children": children, "edges": edges })
}

#[test]
fn elk_has_its_lengths_and_fixed_nodes() {
    let service = Service::start(&[]);
    let mut graph = elk_path(json!({ "elk.algorithm": "stress", "elk.stress.desiredEdgeLength": 120 }));
    graph["edges"][1]["layoutOptions"] = json!({ "elk.stress.desiredEdgeLength": 300 });
    let filled = answer(&service, "network?format=elk", &graph);
    let children = &filled["children"];
    assert_eq!([apart(&children[0], &children[1]), apart(&children[1], &children[2])], [120.0, 300.0]);
    assert_eq!(filled["haichiWarnings"], Value::Null);

    for (place, y) in [(0, 0), (2, 77)] {
        let fixed = json!({ "id": graph["children"][place]["id"], "x": 5, "y": y, "width": 30, "height": 30, "layoutOptions": { "stress.fixed": true } });
        graph["children"][place] = fixed;
    }
    let children = &answer(&service, "network?format=elk", &graph)["children"];
    assert_eq!(apart(&children[0], &children[2]), 77.0);
}

#[test]
fn an_algorithm_on_the_wrong_endpoint_gets_a_warning_that_names_the_right_one() {
    let service = Service::start(&[]);
    for (problem, algorithm, other) in [("flow", "force", "to `network`"), ("network", "layered", "use `flow`")] {
        let filled = answer(&service, &format!("{problem}?format=elk"), elk_path(json!({ "algorithm": algorithm })));
        assert!(filled["haichiWarnings"][0]["message"].as_str().unwrap().contains(other), "{filled}");
    }
}

#[test]
fn an_elk_edge_reaches_its_port() {
    let mut graph = elk_path(json!({ "algorithm": "force" }));
    graph["children"][0]["ports"] = json!([{ "id": "p", "layoutOptions": { "port.side": "NORTH" } }]);
    graph["children"][0]["layoutOptions"] = json!({ "portConstraints": "FIXED_SIDE" });
    graph["edges"][0]["sources"] = json!(["p"]);
    let filled = answer(&Service::start(&[]), "network?format=elk", graph);
    assert_eq!(filled["edges"][0]["sections"][0]["startPoint"]["y"], filled["children"][0]["y"]);
    assert_eq!(filled["haichiWarnings"], Value::Null);
}
