//! Where ELK's options put nodes, ports, labels and bends.

use serde_json::{Value, json};

use super::{Point, corner, corners, edge, fork, label, lay_out, leaf, list, overlap, points, size, with_options};
use crate::support::Service;

fn root(options: Value, children: impl IntoIterator<Item = Value>) -> Value {
    json!({ "id": "r", "layoutOptions": options, "children": children.into_iter().collect::<Vec<_>>() })
}

#[test]
fn components_are_packed_to_the_aspect_ratio() {
    let service = Service::start(&[]);
    let loose = |options: Value| root(options, (0..24).map(|number| leaf(&format!("n{number}"))));
    for (options, expected) in [
        (json!({}), [254.0, 254.0]),
        (json!({ "elk.direction": "UP", "spacing.nodeNode": 70 }), [254.0, 254.0]),
        (json!({ "aspectRatio": 4 }), [604.0, 104.0]),
        (json!({ "aspectRatio": 4, "elk.direction": "DOWN" }), [604.0, 104.0]),
        (json!({ "componentComponent": 50 }), [214.0, 614.0]),
        (json!({ "separateConnectedComponents": false }), [54.0, 1204.0]),
    ] {
        assert_eq!(size(&lay_out(&service, &loose(options.clone()))), expected, "{options}");
        let mut group = loose(options.clone());
        group["id"] = "g".into();
        assert_eq!(size(&lay_out(&service, &root(json!({}), [group]))["children"][0]), expected, "{options}");
    }
}

#[test]
fn bends_keep_their_distance_from_the_layers_and_from_each_other() {
    let service = Service::start(&[]);
    for (options, from_nodes, apart) in [
        (json!({ "edgeNodeBetweenLayers": 35 }), 35.0, 0.0),
        (json!({ "edgeNodeBetweenLayers": 12, "edgeEdgeBetweenLayers": 25 }), 12.0, 25.0),
        (json!({ "spacing.baseValue": 50 }), 25.0, 25.0),
    ] {
        // Five edges fan out from the ports of one node, so that four of them bend.
        let ports: Vec<Value> = (0..5).map(|number| json!({ "id": format!("p{number}") })).collect();
        let mut children = vec![json!({ "id": "hub", "width": 30, "height": 60, "ports": ports })];
        children.extend((0..5).map(|number| json!({ "id": format!("n{number}"), "width": 30, "height": 60, "ports": [{ "id": format!("q{number}") }] })));
        let mut graph = root(options.clone(), children);
        graph["edges"] = (0..5).map(|number| edge(&format!("p{number}"), &format!("q{number}"))).collect();
        let answer = lay_out(&service, &graph);

        let (start, end) = (corner(&answer["children"][0])[0] + 30.0, corner(&answer["children"][1])[0]);
        let bends = list(&answer, "edges").iter().flat_map(|edge| list(&edge["sections"][0], "bendPoints"));
        let mut tracks: Vec<f64> = bends.map(|bend| corner(bend)[0]).collect();
        tracks.sort_by(f64::total_cmp);
        tracks.dedup();
        assert!(tracks.len() >= 2, "{answer}");
        assert!(
            tracks[0] - start >= from_nodes && end - tracks[tracks.len() - 1] >= from_nodes,
            "{options} {tracks:?}"
        );
        assert!(tracks.windows(2).all(|pair| pair[1] - pair[0] >= apart), "{options} {tracks:?}");
    }
}

#[test]
fn edges_leave_the_front_of_a_node_and_arrive_at_the_back() {
    let mut graph = root(json!({ "edgeNodeBetweenLayers": 30, "nodeNode": 60 }), ["a", "b", "c", "d"].map(leaf));
    graph["edges"] = json!([edge("a", "b"), edge("a", "c"), edge("b", "d"), edge("c", "d")]);
    let answer = lay_out(&Service::start(&[]), &graph);
    // Whichever edges bend, they do so in the middle of a gap of 60.
    let mut xs: Vec<f64> =
        list(&answer, "edges").iter().flat_map(|edge| points(edge, [0.0; 2])).map(|[x, _]| x).collect();
    xs.sort_by(f64::total_cmp);
    xs.dedup();
    assert_eq!(xs, [42.0, 72.0, 102.0, 132.0, 162.0, 192.0]);
}

#[test]
fn the_simple_placement_centres_each_layer() {
    let mut graph = root(json!({ "nodePlacement.strategy": "SIMPLE" }), ["a", "b", "c", "d", "e"].map(leaf));
    graph["edges"] = json!([edge("a", "b"), edge("a", "c"), edge("a", "d"), edge("b", "e")]);
    let answer = lay_out(&Service::start(&[]), &graph);
    assert_eq!([0, 4].map(|child| corner(&answer["children"][child])[1]), [62.0; 2]);
}

#[test]
fn a_node_may_have_its_own_spacing() {
    let mut graph = fork(json!({}));
    graph["children"][2]["individualSpacings"] = json!({ "spacing.nodeNode": 75 });
    let answer = lay_out(&Service::start(&[]), &graph);
    assert_eq!([1, 2].map(|child| corner(&answer["children"][child])[1]), [12.0, 117.0]);
}

#[test]
fn a_port_stands_on_its_side_and_takes_a_missing_side_from_its_position() {
    let service = Service::start(&[]);
    for (constraints, mut port, expected) in [
        ("FIXED_POS", json!({ "y": 9, "layoutOptions": { "side": "EAST" } }), [80.0, 9.0]),
        ("FIXED_POS", json!({ "x": 9, "y": 3, "layoutOptions": { "side": "SOUTH", "borderOffset": -2 } }), [9.0, 48.0]),
        ("FIXED_POS", json!({ "x": 78, "y": 9 }), [78.0, 9.0]),
        ("FIXED_POS", json!({}), [-4.0, 0.0]),
        ("FIXED_SIDE", json!({ "x": 30, "y": 50 }), [38.0, 50.0]),
        ("FIXED_ORDER", json!({ "x": 85, "y": 9 }), [85.0, 23.0]),
        ("FIXED_ORDER", json!({}), [-4.0, 23.0]),
    ] {
        (port["id"], port["width"], port["height"]) = (json!("p"), json!(4), json!(4));
        let node = json!({ "id": "a", "width": 80, "height": 50, "ports": [port] });
        let graph = root(json!({}), [with_options(node, json!({ "portConstraints": constraints }))]);
        assert_eq!(corner(&lay_out(&service, &graph)["children"][0]["ports"][0]), expected, "{graph}");
    }

    let mut graph = fork(json!({}));
    graph["children"][0] = with_options(leaf("a"), json!({ "portConstraints": "FIXED_SIDE" }));
    (graph["children"][0]["ports"], graph["edges"]) = (json!([{ "id": "p" }]), json!([edge("p", "b")]));
    assert_eq!(corner(&lay_out(&service, &graph)["children"][0]["ports"][0]), [30.0, 15.0]);
}

#[test]
fn a_label_without_a_whole_placement_stays_and_one_may_have_a_negative_height() {
    let service = Service::start(&[]);
    for (placement, expected) in [
        (Value::Null, [0.0, 0.0]),
        (json!("INSIDE V_TOP"), [0.0, 0.0]),
        (json!("V_TOP H_RIGHT"), [0.0, 0.0]),
        (json!("INSIDE V_CENTER H_CENTER"), [5.0, 18.0]),
    ] {
        let mut node = with_options(leaf("a"), json!({ "nodeLabels.placement": placement }));
        node["labels"] = json!([{ "text": "t", "width": 20, "height": -6 }]);
        let answer = lay_out(&service, &root(json!({}), [node]));
        assert_eq!(corner(&answer["children"][0]["labels"][0]), expected, "{placement}");
    }

    let mut graph = root(json!({ "elk.direction": "DOWN" }), ["a", "b"].map(leaf));
    graph["edges"] = json!([edge("a", "b")]);
    graph["edges"][0]["labels"] = json!([{ "text": "t", "width": 20, "height": -6 }]);
    let answer = lay_out(&service, &graph);
    let (route, [x, y]) = (points(&answer["edges"][0], [0.0; 2]), corner(&answer["edges"][0]["labels"][0]));
    assert!(x == route[0][0] + 2.0 && route[0][1] + 10.0 < y && y < route[1][1] - 10.0, "{answer}");
}

#[test]
fn minimum_sizes_hold_and_members_stay_at_the_top_left() {
    let service = Service::start(&[]);
    let minimum = |size: &str| json!({ "nodeSize.constraints": "MINIMUM_SIZE", "nodeSize.minimum": size });
    let answer = lay_out(&service, &root(json!({}), [with_options(leaf("a"), minimum("(0,70)"))]));
    assert_eq!(size(&answer["children"][0]), [20.0, 70.0]);

    for (alignment, expected) in [(Value::Null, [12.0, 12.0]), (json!("H_RIGHT V_CENTER"), [158.0, 35.0])] {
        let mut graph = root(minimum("(200,100)"), [leaf("a")]);
        graph["layoutOptions"]["contentAlignment"] = alignment;
        let as_root = lay_out(&service, &graph);
        graph["id"] = "g".into();
        let as_group = &lay_out(&service, &root(json!({}), [graph]))["children"][0];
        for parent in [&as_root, as_group] {
            assert_eq!([size(parent), corner(&parent["children"][0])], [[200.0, 100.0], expected]);
        }
    }
}

#[test]
fn the_root_keeps_its_position_and_room_for_its_label() {
    let service = Service::start(&[]);
    let mut graph = root(json!({}), [leaf("a")]);
    (graph["x"], graph["y"], graph["width"], graph["height"]) = (json!(7), json!(9), json!(400), json!(300));
    graph["labels"] = json!([with_options(label(20), json!({ "nodeLabels.placement": "INSIDE V_TOP H_CENTER" }))]);
    let answer = lay_out(&service, &graph);
    assert_eq!(
        [corner(&answer), size(&answer), corner(&answer["children"][0])],
        [[7.0, 9.0], [54.0, 69.0], [12.0, 27.0]]
    );

    graph["layoutOptions"] = json!({ "json.shapeCoords": "ROOT", "nodeSize.fixedGraphSize": true });
    let answer = lay_out(&service, &graph);
    assert_eq!([size(&answer), corner(&answer["children"][0])], [[400.0, 300.0], [19.0, 36.0]]);
    assert_eq!(service.post("route?format=elk", answer.to_string()).json()["children"], answer["children"]);
}

#[test]
fn a_group_has_its_own_edge_routing() {
    let service = Service::start(&[]);
    let slants = |of_root: Value, of_group: Value| {
        let mut group = fork(json!({ "edgeRouting": of_group }));
        group["id"] = "g".into();
        let answer = lay_out(&service, &root(json!({ "edgeRouting": of_root }), [group]));
        let route = points(&answer["children"][0]["edges"][1], [0.0; 2]);
        route.windows(2).any(|line| line[0][0] != line[1][0] && line[0][1] != line[1][1])
    };
    assert!(slants(Value::Null, json!("POLYLINE")));
    assert!(!slants(json!("POLYLINE"), Value::Null));
}

fn distance_to([[left, top], [right, bottom]]: [Point; 2], [x, y]: Point) -> f64 {
    (x - x.clamp(left, right)).hypot(y - y.clamp(top, bottom))
}

#[test]
fn end_labels_stand_near_their_ends() {
    let service = Service::start(&[]);
    for direction in ["RIGHT", "LEFT", "DOWN", "UP"] {
        // The edges part and meet again, and one node of the middle layer is much smaller than the other.
        let large = |id: &str| json!({ "id": id, "width": 140, "height": 140 });
        let mut graph = root(json!({ "elk.direction": direction }), [large("a"), large("b"), leaf("c"), large("d")]);
        let mut edges = [edge("a", "b"), edge("a", "c"), edge("b", "d"), edge("c", "d")];
        for edge in &mut edges {
            let at = |place: &str| with_options(label(12), json!({ "edgeLabels.placement": place }));
            edge["labels"] = json!([at("TAIL"), at("HEAD")]);
        }
        graph["edges"] = json!(edges);
        let answer = lay_out(&service, &graph);

        let mut taken: Vec<_> = list(&answer, "children").iter().map(|node| corners(node, [0.0; 2])).collect();
        for edge in list(&answer, "edges") {
            let route = points(edge, [0.0; 2]);
            for (label, end) in list(edge, "labels").iter().zip([route[0], route[route.len() - 1]]) {
                let rect = corners(label, [0.0; 2]);
                assert!(distance_to(rect, end) <= 24.0, "{direction}: {edge}");
                assert!(taken.iter().all(|&other| !overlap(other, rect)), "{direction}: {edge}");
                taken.push(rect);
            }
        }
    }
}
