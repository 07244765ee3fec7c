//! Which options and fields of an ELK graph count, and the warning about those that do not.

use serde_json::{Value, json};

use super::{corner, edge, fork, label, lay_out, leaf, list, points, size, with_options};
use crate::support::Service;

/// The answer, and the messages of its warnings.
fn warned(service: &Service, problem: &str, graph: &Value) -> (Value, String) {
    let reply = service.post(&format!("{problem}?format=elk"), graph.to_string());
    assert_eq!(reply.status, 200, "{graph}");
    let answer = reply.json();
    let messages = list(&answer, "haichiWarnings").iter().map(|warning| warning["message"].as_str().unwrap());
    let messages = messages.collect::<Vec<_>>().join("\n");
    (answer, messages)
}

fn points_down(answer: &Value) -> bool {
    let [a, b, c] = [0, 1, 2].map(|child| corner(&answer["children"][child]));
    b[1] == c[1] && a[1] < b[1]
}

#[test]
fn names_and_values_count_as_in_elkjs() {
    let service = Service::start(&[]);
    for options in [
        json!({ "eclipse.elk.direction": "DOWN" }),
        json!({ "elk.direction": 3 }),
        json!({ "de.cau.cs.kieler.direction": "DOWN" }),
    ] {
        assert!(points_down(&lay_out(&service, &fork(options))));
    }
    let plain = lay_out(&service, &fork(json!({})));
    for (name, value, reason) in [
        ("direction", "DOWN", "several of ELK's options"),
        ("padding", "[top=40]", "several of ELK's options"),
        ("elk.direction", "LR", "no such value"),
        ("elk.direction", "down", "no such value"),
        ("elk.edgeRouting", "CURVED", "no such value"),
        ("elk.spacing.nodeNode", "70px", "no such value"),
        ("elk.spacing.nodeNode", "-1", "no such value"),
        ("elk.spacing.nodeNodeBetweenLayers", "90", "no such option"),
        ("elk.layered.spacing.nodeNode", "90", "no such option"),
        ("elk.port.side", "EAST", "another kind of element"),
        ("elk.algorithm", "radial", "`layered` was used"),
        ("elk.layered.layering.strategy", "INTERACTIVE", "not supported"),
        ("elk.layered.wrapping.strategy", "MULTI_EDGE", "not supported"),
    ] {
        let (answer, message) = warned(&service, "flow", &fork(json!({ name: value })));
        assert_eq!(answer["children"], plain["children"], "{name}");
        assert!(message.contains(&format!("\"{name}\" (")) && message.contains(reason), "{message}");
    }
}

#[test]
fn choices_of_strategy_and_switches_that_are_off_need_no_warning() {
    let options = json!({
        "elk.layered.nodePlacement.strategy": "NETWORK_SIMPLEX", "bk.fixedAlignment": "BALANCED", "thoroughness": 30,
        "cycleBreaking.strategy": "GREEDY", "considerModelOrder.strategy": "PREFER_EDGES", "elk.randomSeed": 4,
        "forceNodeModelOrder": false, "wrapping.strategy": "OFF", "elk.direction": null,
    });
    lay_out(&Service::start(&[]), &fork(options));
}

#[test]
fn every_ignored_option_is_named_until_it_is_gone() {
    let service = Service::start(&[]);
    let names: Vec<String> = (0..20).map(|number| format!("elk.mine{number}")).collect();
    let mut graph = fork(names.iter().map(|name| (name.clone(), json!(1))).collect());
    graph["children"][0]["individualSpacings"] = json!({ "spacing.edgeEdge": 4 });
    let mut group = fork(json!({ "mergeEdges": true, "algorithm": "fixed" }));
    (group["id"], group["children"], group["edges"]) = (json!("g"), json!([leaf("x")]), json!([]));
    graph["children"].as_array_mut().unwrap().push(group);
    let (mut answer, message) = warned(&service, "flow", &graph);
    for name in names.iter().map(String::as_str).chain(["spacing.edgeEdge", "mergeEdges", "algorithm"]) {
        assert!(message.contains(&format!("{name}\" (")), "{name} is not in {message}");
    }

    answer["layoutOptions"] = json!({});
    answer["children"] = json!(["a", "b", "c"].map(leaf));
    assert_eq!(lay_out(&service, &answer)["haichiWarnings"], json!([]));
    assert!(warned(&service, "tree", &fork(json!({ "aspectRatio": 2 }))).1.contains("only for `flow`"));
}

#[test]
fn properties_count_only_without_layout_options_and_may_hold_an_apps_data() {
    let service = Service::start(&[]);
    let mut graph = fork(Value::Null);
    graph["properties"] = json!({ "elk.direction": "DOWN", "owner": "me", "side": "buy", "direction": "inbound" });
    assert!(points_down(&lay_out(&service, &graph)));
    graph["layoutOptions"] = json!({});
    let (answer, message) = warned(&service, "flow", &graph);
    assert!(!points_down(&answer));
    assert!(message.contains("\"elk.direction\" (ELK reads no `properties`") && !message.contains("owner"));
}

#[test]
fn sources_win_over_source() {
    let service = Service::start(&[]);
    let mut graph = fork(json!({}));
    graph["children"][0]["ports"] = json!([{ "id": "out" }]);
    graph["edges"] =
        json!([{ "id": "e", "sources": ["out"], "targets": ["c"], "source": "a", "target": { "id": "b" } }]);
    let section = &lay_out(&service, &graph)["edges"][0]["sections"][0];
    assert_eq!([&section["incomingShape"], &section["outgoingShape"]], ["out", "c"]);

    graph["edges"] = json!([{ "id": "e", "sources": ["a"], "sourcePort": "out", "target": "b" }]);
    let (answer, message) = warned(&service, "flow", &graph);
    assert_eq!(answer["edges"][0]["sections"][0]["incomingShape"], "a");
    assert!(message.contains("sourcePort"), "{message}");
}

#[test]
fn of_ports_with_one_id_the_last_is_meant() {
    let mut graph = fork(json!({}));
    for child in 0..2 {
        graph["children"][child]["ports"] = json!([{ "id": "p" }]);
    }
    graph["edges"] = json!([edge("p", "c")]);
    let (answer, message) = warned(&Service::start(&[]), "flow", &graph);
    let [left, top] = corner(&answer["children"][1]);
    assert_eq!(points(&answer["edges"][0], [0.0; 2])[0], [left + 30.0, top + 15.0]);
    assert!(message.contains("several ports have the id \"p\""), "{message}");
}

#[test]
fn mrtree_points_down() {
    let answer = lay_out(&Service::start(&[]), &fork(json!({ "elk.algorithm": "mrtree", "spacing.nodeNode": 40 })));
    let corners: Vec<_> = list(&answer, "children").iter().map(corner).collect();
    assert_eq!((corners, size(&answer)), (vec![[55.0, 20.0], [20.0, 90.0], [90.0, 90.0]], [140.0, 140.0]));
}

#[test]
fn fixed_moves_nothing_but_what_is_in_a_layered_group() {
    let service = Service::start(&[]);
    let placed = with_options(label(9), json!({ "nodeLabels.placement": "INSIDE V_TOP H_LEFT" }));
    let kept = json!({ "id": "a", "x": 90, "y": 7, "width": 30, "height": 30, "labels": [placed], "ports": [{ "id": "p", "x": 3, "y": 4 }] });
    let inner = json!({ "id": "f", "x": 1, "y": 2, "layoutOptions": { "algorithm": "fixed" }, "children": [{ "id": "z", "x": 20, "y": 10 }] });
    let member = json!({ "id": "x", "width": 30, "height": 30, "ports": [{ "id": "q", "width": 4, "height": 4 }] });
    let layered = json!({ "id": "g", "x": 200, "y": 50, "children": [member, leaf("y")], "edges": [edge("q", "y")] });
    let children = [kept, with_options(leaf("b"), json!({ "position": "(5,300)" })), inner, layered];
    let graph = json!({ "id": "r", "layoutOptions": { "algorithm": "fixed" }, "children": children, "edges": [edge("a", "b")] });
    let answer = lay_out(&service, &graph);
    let children = list(&answer, "children");
    assert_eq!(children.iter().map(corner).collect::<Vec<_>>(), [[90.0, 7.0], [5.0, 300.0], [1.0, 2.0], [200.0, 50.0]]);
    assert_eq!([corner(&children[0]["labels"][0]), corner(&children[0]["ports"][0])], [[0.0, 0.0], [3.0, 4.0]]);
    assert_eq!([corner(&children[2]["children"][0]), size(&children[2])], [[20.0, 10.0], [50.0, 40.0]]);
    assert_eq!(points(&children[3]["edges"][0], [0.0; 2]), [[46.0, 27.0], [66.0, 27.0]]);
    assert_eq!((size(&answer), &answer["edges"]), ([338.0, 360.0], &graph["edges"]));

    let picture = service.post("flow?format=svg", graph.to_string());
    assert_eq!(picture.header("haichi-warnings"), "styles-ignored");
}
