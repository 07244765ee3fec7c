//! ELK graphs, read back as a program written for elkjs reads them. Exact places are those that elkjs 0.13 gives.

mod geometry;
mod options;

use std::collections::HashMap;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::support::Service;

type Point = [f64; 2];
type Corners = [Point; 2];

fn list<'a>(element: &'a Value, name: &str) -> &'a [Value] {
    element[name].as_array().map_or(&[], Vec::as_slice)
}

fn numbers<const COUNT: usize>(element: &Value, names: [&str; COUNT]) -> [f64; COUNT] {
    names.map(|name| element[name].as_f64().unwrap_or_else(|| panic!("no {name} in {element}")))
}

fn corner(element: &Value) -> Point {
    numbers(element, ["x", "y"])
}

fn corners(element: &Value, [left, top]: Point) -> Corners {
    let [x, y, width, height] = numbers(element, ["x", "y", "width", "height"]);
    [[left + x, top + y], [left + x + width, top + y + height]]
}

fn overlap(a: Corners, b: Corners) -> bool {
    (0..2).all(|axis| a[0][axis] + 0.05 < b[1][axis] && b[0][axis] + 0.05 < a[1][axis])
}

fn holds(rect: Corners, point: Point, margin: f64) -> bool {
    (0..2).all(|axis| rect[0][axis] - margin <= point[axis] && point[axis] <= rect[1][axis] + margin)
}

fn around(line: &[Point]) -> Corners {
    [f64::min, f64::max].map(|outer| [0, 1].map(|axis| outer(line[0][axis], line[1][axis])))
}

fn points(edge: &Value, [left, top]: Point) -> Vec<Point> {
    let section = &edge["sections"][0];
    let all = [&section["startPoint"]].into_iter().chain(list(section, "bendPoints")).chain([&section["endPoint"]]);
    all.map(corner).map(|[x, y]| [left + x, top + y]).collect()
}

fn lay_out(service: &Service, graph: &Value) -> Value {
    let reply = service.post("flow?format=elk", graph.to_string());
    assert_eq!((reply.status, reply.header("haichi-warnings")), (200, ""), "{graph}");
    reply.json()
}

fn leaf(id: &str) -> Value {
    json!({ "id": id, "width": 30, "height": 30 })
}

fn edge(source: &str, target: &str) -> Value {
    json!({ "id": format!("{source}-{target}"), "sources": [source], "targets": [target] })
}

fn label(width: u32) -> Value {
    json!({ "text": "t", "width": width, "height": 10 })
}

fn with_options(mut element: Value, options: Value) -> Value {
    element["layoutOptions"] = options;
    element
}

/// a → b and a → c.
fn fork(options: Value) -> Value {
    let (children, edges) = (["a", "b", "c"].map(leaf), [edge("a", "b"), edge("a", "c")]);
    json!({ "id": "r", "layoutOptions": options, "children": children, "edges": edges })
}

fn size(element: &Value) -> [f64; 2] {
    numbers(element, ["width", "height"])
}

#[test]
fn all_else_comes_back_as_it_was() {
    let request = json!({
        "id": "root", "mine": [1.50, { "x": "kept" }], "layoutOptions": { "elk.layered.spacing.nodeNodeBetweenLayers": "100" },
        "children": [{ "id": "a", "x": 999, "width": 50, "height": 30, "labels": [{}] }, leaf("b")],
        "edges": [{ "id": "e", "sources": ["a"], "targets": ["b"], "sections": "stale", "junctionPoints": [1] }],
    });
    let reply = Service::start(&[]).post("flow?format=elk", request.to_string());
    assert_eq!(reply.header("content-type"), "application/vnd.haichi.elk+json");
    let answer = reply.json();
    let (a, edge) = (&answer["children"][0], &answer["edges"][0]);
    assert_eq!(
        (&answer["mine"], &edge["container"], &edge["junctionPoints"]),
        (&request["mine"], &json!("root"), &json!([]))
    );
    assert_eq!(
        [corners(&answer, [0.0; 2])[1], corner(a), corner(&a["labels"][0])],
        [[204.0, 54.0], [12.0, 12.0], [0.0, 0.0]]
    );
    assert_eq!(points(edge, [0.0; 2]), [[62.0, 27.0], [162.0, 27.0]]);
}

#[test]
fn ports_go_clockwise_and_their_labels_stand_beside_them() {
    let service = Service::start(&[]);
    let node = |sides: &[&str], options: Value| {
        let port = |(side, id)| json!({ "id": id, "width": 8, "height": 6, "labels": [label(20)], "properties": { "side": side } });
        let ports: Vec<Value> = sides.iter().zip(0..).map(port).collect();
        let node = json!({ "id": "a", "width": 100, "height": 84, "ports": ports, "layoutOptions": options });
        list(&lay_out(&service, &json!({ "id": "r", "children": [node] }))["children"][0], "ports").to_vec()
    };
    let twice = ["NORTH", "NORTH", "EAST", "EAST", "SOUTH", "SOUTH", "WEST", "WEST"];
    assert_eq!(
        node(&twice, json!({ "org.eclipse.elk.portConstraints": "FIXED_ORDER" }))
            .iter()
            .map(corner)
            .collect::<Vec<_>>(),
        [[28, -6], [64, -6], [100, 24], [100, 54], [64, 84], [28, 84], [-8, 54], [-8, 24]]
            .map(|point| point.map(f64::from))
    );
    let packed = node(&twice[..2], json!({ "portConstraints": "FIXED_ORDER", "elk.portAlignment.default": "END" }));
    assert_eq!(packed.iter().map(corner).collect::<Vec<_>>(), [[74.0, -6.0], [92.0, -6.0]]);
    for (placement, places) in [
        ("OUTSIDE", [[9, -11], [9, 7], [9, 7], [-21, 7]]),
        ("[INSIDE]", [[-6, 7], [-21, -2], [-6, -11], [9, -2]]),
        ("OUTSIDE NEXT_TO_PORT_IF_POSSIBLE", [[-6, -11], [9, -2], [-6, 7], [-21, -2]]),
        ("[]", [[0, 0]; 4]),
    ] {
        let ports = node(
            &["NORTH", "EAST", "SOUTH", "WEST"],
            json!({ "portConstraints": "FIXED_SIDE", "portLabels.placement": placement }),
        );
        let found: Vec<Point> = ports.iter().map(|port| corner(&port["labels"][0])).collect();
        assert_eq!(found, places.map(|point| point.map(f64::from)), "{placement}");
    }
}

#[test]
fn labels_take_their_places_and_nodes_their_sizes() {
    let service = Service::start(&[]);
    let node = |options: Value| {
        let node = json!({ "id": "a", "width": 100, "height": 80, "labels": [label(20), label(30)], "layoutOptions": options });
        lay_out(&service, &json!({ "id": "r", "children": [node] }))["children"][0].clone()
    };
    for (placement, places) in [
        ("INSIDE V_BOTTOM H_RIGHT", [[12, 12], [75, 55], [65, 65]]),
        ("[H_LEFT, V_TOP, OUTSIDE]", [[12, 37], [0, -25], [0, -15]]),
        ("OUTSIDE V_TOP H_LEFT H_PRIORITY", [[47, 12], [-25, 0], [-35, 10]]),
        ("OUTSIDE V_CENTER H_RIGHT", [[12, 12], [105, 30], [105, 40]]),
        ("OUTSIDE V_BOTTOM H_CENTER", [[12, 12], [40, 85], [35, 95]]),
    ] {
        let node = node(json!({ "elk.nodeLabels.placement": placement }));
        assert_eq!(
            [&node, &node["labels"][0], &node["labels"][1]].map(corner),
            places.map(|point| point.map(f64::from)),
            "{placement}"
        );
    }
    let sized = node(json!({
        "nodeSize.constraints": "NODE_LABELS MINIMUM_SIZE", "nodeSize.minimum": "(33,44)",
        "nodeLabels.placement": "INSIDE V_CENTER H_CENTER",
    }));
    assert_eq!(numbers(&sized, ["width", "height"]), [40.0, 44.0]);
}

#[test]
fn groups_have_their_own_padding_spacing_direction_and_levels() {
    let service = Service::start(&[]);
    let title = with_options(label(20), json!({ "nodeLabels.placement": "INSIDE V_TOP H_CENTER" }));
    let members = |root: Value, own: Value| {
        let group = json!({ "id": "g", "layoutOptions": own, "labels": [title], "children": [leaf("a"), leaf("b")], "edges": [edge("a", "b")] });
        let answer = lay_out(&service, &json!({ "id": "r", "layoutOptions": root, "children": [group] }));
        [0, 1].map(|member| corner(&answer["children"][0]["children"][member]))
    };
    let down = json!({ "elk.direction": "DOWN", "nodeNodeBetweenLayers": 50 });
    assert_eq!(members(down.clone(), json!({})), [[12.0, 27.0], [62.0, 27.0]]);
    assert_eq!(
        members(json!({ "elk.direction": "DOWN", "hierarchyHandling": "INCLUDE_CHILDREN" }), json!({})),
        [[12.0, 27.0], [12.0, 77.0]]
    );
    let own = json!({ "elk.direction": "UP", "elk.padding": "[top=1,left=40]", "layered.spacing.baseValue": 6 });
    assert_eq!(members(down, own), [[40.0, 52.0], [40.0, 16.0]]);

    let mut nodes = ["a", "b", "c", "d"].map(leaf);
    nodes[3]["layoutOptions"] = json!({ "elk.layered.layering.layerConstraint": "FIRST" });
    let answer = lay_out(
        &service,
        &json!({ "id": "r", "children": nodes, "edges": [edge("a", "b"), edge("b", "c"), edge("d", "c")] }),
    );
    assert_eq!(corner(&answer["children"][3])[0], 12.0);
}

#[test]
fn coordinates_count_from_what_the_options_say() {
    let service = Service::start(&[]);
    for (options, member, start, container) in [
        (json!({}), 12.0, 42.0, json!("h")),
        (json!({ "json.edgeCoords": "PARENT" }), 12.0, 54.0, Value::Null),
        (json!({ "elk.json.edgeCoords": "ROOT", "elk.json.shapeCoords": "ROOT" }), 36.0, 66.0, Value::Null),
    ] {
        let group = json!({ "id": "g", "children": [{ "id": "h", "children": [leaf("a"), leaf("b")] }], "edges": [edge("a", "b")] });
        let answer = lay_out(&service, &json!({ "id": "r", "layoutOptions": options, "children": [group] }));
        let routed = service.post("route?format=elk", answer.to_string()).json();
        for group in [&answer["children"][0], &routed["children"][0]] {
            let edge = &group["edges"][0];
            let found =
                (corner(&group["children"][0]["children"][0])[0], points(edge, [0.0; 2])[0][0], &edge["container"]);
            assert_eq!(found, (member, start, &container), "{options}");
        }
    }
}

#[test]
fn edges_of_one_port_part_at_a_junction_and_labels_stand_beside_their_edge() {
    let service = Service::start(&[]);
    let source = json!({ "id": "a", "width": 40, "height": 40, "ports": [{ "id": "p", "width": 8, "height": 8 }] });
    let old_form = json!({ "id": "old", "source": "a", "sourcePort": "p", "target": "c" });
    let answer = lay_out(
        &service,
        &json!({ "id": "r", "children": [source, leaf("b"), leaf("c")], "edges": [edge("p", "b"), old_form] }),
    );
    let edges = list(&answer, "edges");
    let junctions: Vec<Point> = edges.iter().flat_map(|edge| list(edge, "junctionPoints")).map(corner).collect();
    let [left, top] = corner(&answer["children"][0]);
    assert_eq!(junctions, [[left + 58.0, top + 20.0]]);
    assert!(
        edges.iter().all(|edge| points(edge, [0.0; 2])[0] == [left + 48.0, top + 20.0]
            && edge["sections"][0]["incomingShape"] == "p")
    );

    let mut labelled = edge("a", "b");
    let with = |option: &str, value: &str| json!({ "text": "t", "width": 20, "height": 10, "layoutOptions": { option: value } });
    labelled["labels"] = json!([with("edgeLabels.placement", "TAIL"), label(20), with("edgeLabels.placement", "HEAD")]);
    let mut inline = edge("b", "c");
    inline["labels"] = json!([with("edgeLabels.inline", "true")]);
    let answer =
        lay_out(&service, &json!({ "id": "r", "children": (["a", "b", "c"].map(leaf)), "edges": [labelled, inline] }));
    let (line, labels) = (points(&answer["edges"][0], [0.0; 2])[0][1], list(&answer["edges"][0], "labels"));
    assert!(
        labels.iter().all(|label| corner(label)[1] == line + 2.0) && labels.is_sorted_by_key(|label| corner(label)[0]),
        "{answer}"
    );
    assert_eq!(corner(&answer["edges"][1]["labels"][0])[1], line - 5.0);
}

#[test]
fn what_is_wrong_is_refused_and_labels_are_text_in_other_answers() {
    let service = Service::start(&[]);
    let graph = |node: Value| json!({ "id": "r", "edges": [], "children": [node] }).to_string();
    assert_eq!(service.post("flow", graph(json!({ "id": "a", "ports": [{ "id": "p", "width": 1e300 }] }))).status, 422);
    let outside = json!({ "id": "a", "labels": [label(20)], "layoutOptions": { "nodeLabels.placement": "OUTSIDE V_TOP H_LEFT" } });
    assert_eq!(service.post("flow", graph(outside)).json()["nodes"][0]["outerLabel"], "t");
    let titled = json!({ "id": "r", "edges": [], "children": [leaf("a")], "labels": [label(20)] });
    assert_eq!(service.post("flow", titled.to_string()).json()["title"]["label"], "t");
}

const SIDES: [&str; 4] = ["NORTH", "EAST", "SOUTH", "WEST"];

/// In half of all calls, adds an option for the children of a node.
fn add_random_option(random: &mut Rng, options: &mut Value) {
    let choices = [
        ("aspectRatio", "0.8"),
        ("separateConnectedComponents", "false"),
        ("edgeNodeBetweenLayers", "25"),
        ("spacing.baseValue", "36"),
        ("nodePlacement.strategy", "SIMPLE"),
    ];
    if let Some(&(name, value)) = choices.get(random.usize(..2 * choices.len())) {
        options[name] = value.into();
    }
}

/// Adds the ids that edges may name to `ends`.
fn random_node(random: &mut Rng, id: String, depth: usize, ends: &mut Vec<String>) -> Value {
    let placement =
        ["OUTSIDE V_TOP H_LEFT", "OUTSIDE V_BOTTOM H_CENTER", "OUTSIDE V_CENTER H_RIGHT", "INSIDE V_TOP H_LEFT"];
    let constraints = ["FREE", "FIXED_SIDE", "FIXED_ORDER", "FIXED_POS"][random.usize(..4)];
    let ports = (0..random.usize(..5)).map(|index| {
        let (side, along) = (random.usize(..4), 4 + 14 * index as i32);
        let [x, y] = [[along, -6], [70, along], [along, 70], [-6, along]][side];
        let labels: Vec<Value> = (0..random.usize(..4) / 3).map(|_| label(25)).collect();
        ends.push(format!("{id}:{index}"));
        json!({ "id": ends.last(), "x": x, "y": y, "width": 6, "height": 6, "labels": labels, "layoutOptions": { "port.side": SIDES[side], "port.index": index } })
    });
    let mut node = json!({
        "id": id, "width": 70, "height": 70, "ports": ports.collect::<Vec<_>>(), "labels": [label(random.u32(10..60))],
        "layoutOptions": { "portConstraints": constraints, "nodeLabels.placement": (placement[random.usize(..4)]) },
    });
    if depth < 2 && random.usize(..3) == 0 {
        node["children"] = (0..random.usize(1..4))
            .map(|child| random_node(random, format!("{id}.{child}"), depth + 1, ends))
            .collect();
        node["layoutOptions"]["elk.direction"] = ["UNDEFINED", "UNDEFINED", "DOWN", "LEFT"][random.usize(..4)].into();
        add_random_option(random, &mut node["layoutOptions"]);
    }
    ends.push(id);
    node
}

/// Notes the box of each node and port within `node`, and checks them.
fn assert_nested<'a>(node: &'a Value, own: Corners, boxes: &mut HashMap<&'a str, Corners>, leaves: &mut Vec<Corners>) {
    boxes.insert(node["id"].as_str().unwrap(), own);
    leaves.extend(list(node, "children").is_empty().then_some(own));
    let mut taken: Vec<Corners> = Vec::new();
    for child in list(node, "children") {
        let rect = corners(child, own[0]);
        let mut parts: Vec<Corners> =
            list(child, "labels").iter().map(|label| corners(label, rect[0])).chain([rect]).collect();
        let (constraints, mut last) = (&child["layoutOptions"]["portConstraints"], [f64::MIN; 4]);
        for port in list(child, "ports") {
            let (port_box, index) = (corners(port, rect[0]), port["layoutOptions"]["port.index"].as_f64().unwrap());
            boxes.insert(port["id"].as_str().unwrap(), port_box);
            parts.extend(list(port, "labels").iter().map(|label| corners(label, port_box[0])).chain([port_box]));
            let gaps = [
                rect[0][1] - port_box[1][1],
                port_box[0][0] - rect[1][0],
                port_box[0][1] - rect[1][1],
                rect[0][0] - port_box[1][0],
            ];
            let side = gaps.iter().position(|gap| gap.abs() < 0.05).unwrap_or_else(|| panic!("{port} is on no side"));
            assert!(
                constraints == "FREE" || port["layoutOptions"]["port.side"] == SIDES[side],
                "{port} has left its side"
            );
            let (along, clockwise) = (corner(port)[side % 2], if side < 2 { 1.0 } else { -1.0 });
            assert!(constraints != "FIXED_POS" || (along - 4.0 - 14.0 * index).abs() < 0.05, "{port} has moved");
            assert!(
                constraints != "FIXED_ORDER"
                    || std::mem::replace(&mut last[side], clockwise * along) < clockwise * along,
                "{port} is out of order"
            );
        }
        for part in &parts {
            assert!(
                part.iter().all(|&point| holds(own, point, -11.9)),
                "{part:?} of {} is not within the padding",
                child["id"]
            );
            assert!(taken.iter().all(|&other| !overlap(other, *part)), "{part:?} of {} meets a neighbour", child["id"]);
        }
        taken.extend(parts);
        assert_nested(child, rect, boxes, leaves);
    }
}

#[test]
fn random_graphs_are_usable() {
    let service = Service::start(&[]);
    for seed in 0..300 {
        let (mut random, mut ends) = (Rng::with_seed(seed), Vec::new());
        let nodes: Vec<Value> =
            (0..random.usize(1..5)).map(|node| random_node(&mut random, node.to_string(), 0, &mut ends)).collect();
        let edges: Vec<Value> = (0..random.usize(..12))
            .map(|_| edge(&ends[random.usize(..ends.len())], &ends[random.usize(..ends.len())]))
            .collect();
        let (direction, routing) = (
            ["DOWN", "UP", "LEFT", "RIGHT"][random.usize(..4)],
            ["ORTHOGONAL", "ORTHOGONAL", "SPLINES"][random.usize(..3)],
        );
        let mut options =
            json!({ "elk.direction": direction, "edgeRouting": routing, "hierarchyHandling": "INCLUDE_CHILDREN" });
        add_random_option(&mut random, &mut options);
        let answer =
            lay_out(&service, &json!({ "id": "root", "layoutOptions": options, "children": nodes, "edges": edges }));
        println!("seed {seed}");
        let (mut boxes, mut leaves) = (HashMap::new(), Vec::new());
        assert_nested(&answer, corners(&answer, [0.0; 2]), &mut boxes, &mut leaves);
        let of = |id: &Value| boxes[id.as_str().unwrap()];
        let routes: Vec<Vec<Point>> =
            list(&answer, "edges").iter().map(|edge| points(edge, of(&edge["container"])[0])).collect();
        for (edge, route) in list(&answer, "edges").iter().zip(&routes) {
            for (end, point) in [(&edge["sources"][0], route[0]), (&edge["targets"][0], route[route.len() - 1])] {
                assert!(holds(of(end), point, 0.05) && !holds(of(end), point, -0.05), "{edge} misses {end}");
            }
            assert!(
                route.iter().all(|&point| holds(of(&edge["container"]), point, 0.05)),
                "{edge} leaves its container"
            );
            for line in route.windows(2).filter(|_| routing == "ORTHOGONAL") {
                assert!((0..2).any(|axis| (line[0][axis] - line[1][axis]).abs() < 0.03), "{edge} slants");
                assert!(leaves.iter().all(|&leaf| !overlap(leaf, around(line))), "{edge} runs through a node");
            }
            for [x, y] in list(edge, "junctionPoints").iter().map(corner) {
                let [left, top] = of(&edge["container"])[0];
                let passes =
                    |route: &&Vec<Point>| route.windows(2).any(|line| holds(around(line), [left + x, top + y], 0.05));
                let is_loop = edge["sources"] == edge["targets"];
                assert!(
                    passes(&route) && (is_loop || routes.iter().filter(passes).count() > 1),
                    "{edge} has a junction with nothing"
                );
            }
        }
    }
}
