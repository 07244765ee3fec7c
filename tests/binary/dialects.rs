//! The JSON of React Flow, Cytoscape, graphlib and networkx means what it means there.

use serde_json::{Value, json};

use crate::support::*;

fn flow(request: &Value) -> Value {
    let output = run(&["flow"], request.to_string());
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&output.stderr)))
}

fn column(drawing: &Value, list: &str, key: &str) -> Value {
    drawing[list].as_array().unwrap().iter().map(|item| item[key].clone()).collect()
}

/// Where the first edge starts and ends, from the corners of the first and the second node.
fn ends(drawing: &Value) -> [[f64; 2]; 2] {
    let points = drawing["edges"][0]["points"].as_array().unwrap();
    [(&points[0], &drawing["nodes"][0]), (&points[points.len() - 1], &drawing["nodes"][1])].map(|(point, node)| {
        [(0, "x"), (1, "y")].map(|(axis, key)| point[axis].as_f64().unwrap() - node[key].as_f64().unwrap())
    })
}

/// Two nodes of 80 by 40 with these handles, and an edge between them.
fn with_handles(handles: &[Value], source_handle: Value, target_handle: Value) -> Value {
    let nodes = ["a", "b"].map(|id| json!({ "id": id, "width": 80, "height": 40, "handles": handles }));
    let edge = json!({ "source": "a", "target": "b", "sourceHandle": source_handle, "targetHandle": target_handle });
    flow(&json!({ "nodes": nodes, "edges": [edge] }))
}

/// One whose middle is 20 along its side.
fn handle(id: Option<&str>, role: &str, position: &str) -> Value {
    json!({ "id": id, "type": role, "position": position, "x": 16, "y": 16, "width": 8, "height": 8 })
}

const TOP: [f64; 2] = [20.0, 0.0];
const RIGHT: [f64; 2] = [80.0, 20.0];
const BOTTOM: [f64; 2] = [20.0, 40.0];
const LEFT: [f64; 2] = [0.0, 20.0];

#[test]
fn a_handle_is_looked_up_among_those_of_its_type() {
    let mut handles = vec![handle(Some("io"), "target", "left"), handle(Some("io"), "source", "right")];
    for _ in 0..2 {
        for name in [json!("io"), json!(null), json!("")] {
            let drawing = with_handles(&handles, name.clone(), name);
            assert_eq!((ends(&drawing), &drawing["warnings"]), ([RIGHT, LEFT], &json!([])));
        }
        handles.reverse();
    }
    assert_eq!(
        column(&with_handles(&handles, json!(null), json!(null))["nodes"][0], "ports", "id"),
        json!(["io-target", "io"])
    );

    handles.push(handle(Some("io-target"), "target", "top"));
    assert_eq!(ends(&with_handles(&handles, json!("io"), json!("io-target"))), [RIGHT, TOP]);
    assert_eq!(ends(&with_handles(&handles, json!("io"), json!("io"))), [RIGHT, LEFT]);
}

#[test]
fn a_handle_without_an_id_takes_no_other_s_name() {
    let handles =
        [handle(None, "source", "bottom"), handle(Some("source"), "source", "right"), handle(None, "target", "top")];
    assert_eq!(ends(&with_handles(&handles, json!("source"), json!(null))), [RIGHT, TOP]);
    assert_eq!(ends(&with_handles(&handles, json!(null), json!(null))), [BOTTOM, TOP]);
}

#[test]
fn an_edge_may_end_at_a_source_handle_as_in_the_loose_mode() {
    let handles = [handle(Some("l"), "source", "left"), handle(Some("r"), "source", "right")];
    assert_eq!(ends(&with_handles(&handles, json!("l"), json!("r"))), [LEFT, RIGHT]);
    assert_eq!(ends(&with_handles(&handles, json!("r"), json!(null))), [RIGHT, LEFT]);
}

#[test]
fn a_bad_handle_leaves_the_others() {
    let handles = [json!({ "id": "nowhere" }), handle(Some("r"), "source", "right")];
    let drawing = with_handles(&handles, json!("r"), json!("r"));
    assert_eq!(
        (ends(&drawing), column(&drawing, "warnings", "pointer")),
        ([RIGHT, RIGHT], json!(["/nodes/0/handles/0"]))
    );
}

#[test]
fn a_child_that_react_flow_would_draw_in_a_hidden_parent_is_warned_of() {
    let at = json!({ "x": 0, "y": 0 });
    let nodes = json!([{ "id": "g", "position": at, "hidden": true }, { "id": "a", "position": at, "parentId": "g" }]);
    let drawing = flow(&json!({ "nodes": nodes, "edges": [] }));
    assert_eq!(column(&drawing, "nodes", "hidden"), json!([true, true]));
    assert_eq!(column(&drawing, "warnings", "pointer"), json!(["/nodes/1/parentId"]));
}

#[test]
fn groups_within_a_hidden_node_are_hidden_with_their_members_and_edges() {
    let drawing = flow(&json!({
        "nodes": [{ "id": "shut", "hidden": true }, { "id": "deep", "parentId": "inner" }, { "id": "open", "parentId": "shown" }],
        "groups": [
            { "id": "shut", "label": "Shut" },
            { "id": "outer", "parentId": "shut" },
            { "id": "inner", "parentId": "outer" },
            { "id": "shown", "parentId": "nowhere" },
        ],
        "edges": [{ "source": "open", "target": "outer" }, { "source": "deep", "target": "open" }],
    }));
    assert_eq!(column(&drawing, "groups", "id"), json!(["shown"]));
    assert_eq!(column(&drawing, "nodes", "hidden"), json!([true, true, null]));
    assert_eq!(column(&drawing, "edges", "hidden"), json!([true, true]));
    assert_eq!(column(&drawing, "warnings", "pointer"), json!(["/groups/3/parentId"]));
}

#[test]
fn graphlib_s_graph_may_be_empty() {
    let options = json!({ "directed": true, "multigraph": true, "compound": false });
    let drawing = flow(&json!({ "options": options, "nodes": [], "edges": [] }));
    assert_eq!(json!([drawing["nodes"], drawing["warnings"]]), json!([[], []]));
}

#[test]
fn a_cytoscape_node_may_have_a_source_and_a_target_of_its_own() {
    let [post, reader] = [json!({ "id": "post", "source": "feed", "target": "teens" }), json!({ "id": "reader" })];
    let edge = json!({ "data": { "id": "e", "source": "post", "target": "reader" } });
    for request in [
        json!([{ "group": "nodes", "data": post }, { "data": reader }, edge]),
        json!({ "elements": { "nodes": [{ "data": post }, { "data": reader }], "edges": [edge] } }),
        json!([{ "data": { "id": "post", "source": null, "target": null } }, { "data": reader }, edge]),
    ] {
        let drawing = flow(&request);
        assert_eq!(column(&drawing, "nodes", "id"), json!(["post", "reader"]), "{request}");
        assert_eq!(column(&drawing, "edges", "id"), json!(["e"]));
    }
}

#[test]
fn an_undirected_edge_is_turned_with_its_ports_sides_and_groups() {
    let mut request = json!({
        "directed": false,
        "nodes": [
            { "id": "a", "width": 80, "height": 40, "ports": [{ "id": "east", "x": 80, "y": 20 }] },
            { "id": "b", "width": 80, "height": 40, "parentId": "g" },
        ],
        "groups": [{ "id": "g" }],
        "edges": [{ "source": "b", "sourceSide": "left", "target": "a", "targetPort": "east" }],
    });
    let drawing = flow(&request);
    assert_eq!((ends(&drawing), column(&drawing, "warnings", "code")), ([RIGHT, LEFT], json!(["input-guessed"])));

    request["edges"] = json!([{ "source": "b", "sourceGroup": "g", "target": "a" }]);
    let drawing = flow(&request);
    assert_eq!(column(&drawing, "edges", "targetGroup"), json!(["g"]));
    assert_eq!(column(&drawing, "warnings", "code"), json!(["input-guessed"]));
}

#[test]
fn orders_too_large_for_a_float_are_told_apart() {
    // As floats, the two are equal.
    let (earlier, later) = (1_i64 << 53, (1_i64 << 53) + 1);
    let request = json!({ "edges": [
        { "source": "root", "target": "second", "order": later },
        { "source": "root", "target": "first", "order": earlier },
    ] });
    let drawing = flow(&request);
    assert_eq!(column(&drawing, "nodes", "id"), json!(["root", "second", "first"]));
    assert!(drawing["nodes"][2]["x"].as_f64() < drawing["nodes"][1]["x"].as_f64());
}
