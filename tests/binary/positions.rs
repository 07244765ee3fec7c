//! `route` reads the positions of each format as that format means them.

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
