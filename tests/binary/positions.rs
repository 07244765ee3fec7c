//! `route` and `grid` read the positions of each format as that format means them.

use serde_json::json;

use crate::support::*;

#[test]
fn every_format_with_positions_feeds_route() {
    let service = Service::start(&[]);
    let size = json!({ "width": 72, "height": 36 });
    let bodies = [
        json!({
            "nodes": [
                { "id": "g", "position": { "x": -50, "y": -50 }, "style": { "width": 200, "height": 150 } },
                { "id": "a", "parentId": "g", "position": { "x": 50, "y": 50 }, "measured": size },
                { "id": "b", "position": { "x": 300, "y": 0 }, "measured": size },
            ],
            "edges": [{ "source": "a", "target": "b" }],
        })
        .to_string(),
        json!({
            "id": "root",
            "children": [
                { "id": "g", "x": -50, "y": -50, "width": 200, "height": 150, "children": [{ "id": "a", "x": 50, "y": 50, "width": 72, "height": 36 }] },
                { "id": "b", "x": 300, "y": 0, "width": 72, "height": 36 },
            ],
            "edges": [{ "id": "e", "sources": ["a"], "targets": ["b"] }],
        })
        .to_string(),
        json!({ "elements": [
            { "data": { "id": "a", "width": 72, "height": 36 }, "position": { "x": 36, "y": 18 } },
            { "data": { "id": "b", "width": 72, "height": 36 }, "position": { "x": 336, "y": 18 } },
            { "data": { "source": "a", "target": "b" } },
        ] })
        .to_string(),
        r#"digraph { node [shape=box width=1 height=0.5 fixedsize=true]; a [pos="36,-18"]; b [pos="336,-18!"]; a -> b }"#.to_owned(),
    ];
    for body in bodies {
        let answer = service.post("route?format=json", &body).json();
        assert_eq!((&answer["edges"][0]["path"], &answer["warnings"]), (&json!("M72 18H300"), &json!([])), "{body}");
    }
}

#[test]
fn regions_that_share_a_border_become_tiles_that_touch() {
    let ring = |[west, south, east, north]: [f64; 4]| {
        json!([[[west, south], [east, south], [east, north], [west, north], [west, south]]])
    };
    // The corners of the three in the south lie on the side of the one in the north, which has a part overseas.
    let regions = [
        ("West", json!([ring([0.0, 0.0, 1.0, 1.0])])),
        ("North", json!([ring([-0.1, 1.0, 3.1, 6.0]), ring([60.0, 0.0, 61.0, 1.0])])),
        ("East", json!([ring([2.0, 0.0, 3.0, 1.0])])),
        ("Middle", json!([ring([1.0, 0.0, 2.0, 1.0])])),
        ("Island", json!([ring([61.0, 0.0, 62.0, 1.0])])),
    ];
    let features = regions.map(|(name, polygons)| {
        let geometry = json!({ "type": "MultiPolygon", "coordinates": polygons });
        json!({ "type": "Feature", "properties": { "name": name, "Letters": name.len() }, "geometry": geometry })
    });
    let body = json!({ "type": "FeatureCollection", "features": features }).to_string();
    let map = Service::start(&[]).post("grid?columns=value:Letters&timeBudgetMs=10000", body).json();
    let [west, north, east, middle, island] =
        [0, 1, 2, 3, 4].map(|place| ["column", "row"].map(|line| map["nodes"][place][line].as_i64().unwrap()));
    assert!(west[0] < east[0] && north[1] < middle[1], "{map}");
    assert_eq!(island[0], east[0].max(north[0]) + 2, "{map}");
    assert_eq!([&map["stats"]["touching"], &map["legend"]["title"]["label"]], [&json!(1), &json!("Letters")]);
}

#[test]
fn a_table_of_named_points_is_a_tile_map_with_north_up_if_it_seems_projected() {
    let service = Service::start(&[]);
    let rows_of = |target: &str, scale: u32| {
        let answer = service.post(target, format!("name,x,y\nA,{scale},{scale}\nB,{scale},{}\n", 2 * scale)).json();
        let warnings = answer["warnings"].as_array().unwrap().len();
        json!([answer["stats"]["method"], answer["nodes"][0]["row"], answer["nodes"][1]["row"], warnings])
    };
    assert_eq!(rows_of("grid", 100), json!(["tiles", 0, 1, 0]));
    assert_eq!(rows_of("grid", 400_000), json!(["tiles", 1, 0, 1]));
    assert_eq!(rows_of("grid?method=tiles", 400_000), json!(["tiles", 0, 1, 0]));
    assert_eq!(rows_of("grid?cell=100", 100), json!(["ordered", 1, 2, 0]));
}

#[test]
fn a_grid_of_edges_alone_is_not_said_to_be_empty() {
    let answer = Service::start(&[]).post("grid", r#"{"edges": [{"source": "a", "target": "b"}]}"#).json();
    assert_eq!(answer["nodes"].as_array().unwrap().len(), 2);
    assert!(!answer["warnings"].to_string().contains("nothing-to-draw"), "{answer}");
}

#[test]
fn a_placed_elk_graph_goes_to_every_problem_with_its_labels() {
    let node = |id: &str, x: i32| json!({ "id": id, "x": x, "y": x, "width": 30, "height": 30, "labels": [{ "text": id.to_uppercase() }] });
    let graph = json!({ "id": "root", "layoutOptions": {}, "children": [node("a", 0), node("b", 200)] }).to_string();
    let service = Service::start(&[]);
    for problem in ["tree", "hierarchy", "flow", "route", "grid", "labels", "network"] {
        let answer = service.post(&format!("{problem}?from=elk"), graph.clone()).json();
        let items = if problem == "labels" { "labels" } else { "nodes" };
        assert_eq!(answer[items][1]["label"], "B", "{problem}: {answer}");
    }
}
