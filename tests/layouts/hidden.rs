//! Hidden nodes and edges come back, and change nothing else.

use haichi::{FlowOptions, Graph, WarningCode};
use proptest::prelude::*;
use serde::Serialize;
use serde_json::{Value, json};

use crate::support::*;

/// The drawing without what is hidden, and the ids of all its nodes.
fn shown(drawing: impl Serialize) -> (Value, Vec<Value>) {
    let mut drawing = json!(drawing);
    let ids = drawing["nodes"].as_array().unwrap().iter().map(|node| node["id"].clone()).collect();
    for list in ["nodes", "edges"] {
        drawing[list].as_array_mut().unwrap().retain(|item| item["hidden"] != true);
    }
    // Pointers count the hidden items too.
    for warning in drawing["warnings"].as_array_mut().unwrap() {
        warning["pointer"] = Value::Null;
    }
    (drawing, ids)
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_rest_is_drawn_as_if_they_were_not_there(mut all in strategies::forests(12), mask in any::<u32>()) {
        for (node, bit) in all.nodes.iter_mut().flatten().zip(0..) {
            (node.hidden, node.x, node.y) = (mask >> bit & 3 == 0, Some(f64::from(bit % 3)), Some(f64::from(bit)));
        }
        all.edges.iter_mut().zip(16..).for_each(|(edge, bit)| edge.hidden = mask >> bit & 3 == 0);
        let nodes: Vec<_> = all.nodes.iter().flatten().filter(|node| !node.hidden).cloned().collect();
        let has = |id| nodes.iter().any(|node| &node.id == id);
        let edges = all.edges.iter().filter(|edge| !edge.hidden && has(&edge.source) && has(&edge.target)).cloned().collect();
        let rest = Graph::new(nodes.clone(), edges);
        let layouts: [fn(&Graph) -> _; 4] = [
            |graph| shown(haichi::tree(graph, &Default::default(), unlimited()).unwrap()),
            |graph| shown(haichi::hierarchy(graph, &Default::default(), unlimited()).unwrap()),
            |graph| shown(haichi::flow(graph, &Default::default(), unlimited()).unwrap()),
            |graph| shown(haichi::grid(graph, &from_json(json!({ "cell": 2 })), unlimited()).unwrap()),
        ];
        for layout in layouts {
            let (drawing, ids) = layout(&all);
            prop_assert_eq!(drawing, layout(&rest).0);
            prop_assert_eq!(ids, all.nodes.iter().flatten().map(|node| json!(node.id)).collect::<Vec<_>>());
        }
        let [whole, part] = [&all, &rest].map(|graph| haichi::flow(graph, &Default::default(), unlimited()).unwrap());
        prop_assert_eq!(whole.edges.len(), all.edges.len());
        prop_assert_eq!(whole.to_svg(), part.to_svg());
    }
}

#[test]
fn errors_point_into_the_request_and_the_main_path_ends_early() {
    let mut request = graph("a>h h>b a>b b>c c>b");
    request.nodes.as_mut().unwrap()[1].hidden = true;
    let error = haichi::hierarchy(&request, &Default::default(), unlimited()).unwrap_err();
    assert_eq!(error.pointer.as_deref(), Some("/edges/4"));
    let options: FlowOptions = from_json(json!({ "mainPath": ["a", "h", "b"] }));
    assert_eq!(haichi::flow(&request, &options, unlimited()).unwrap().warnings[0].code, WarningCode::OptionIgnored);
}

#[test]
fn pointers_skip_hidden_items_and_find_groups() {
    let request: Graph = from_json(json!({
        "nodes": [
            { "id": "h", "hidden": true },
            { "id": "a", "x": 0, "y": 0, "parentId": "g", "fontSize": "large" },
            { "id": "b", "x": 200, "y": 0 },
        ],
        "edges": [
            { "source": "h", "target": "a" },
            { "source": "a", "target": "b", "sourcePort": "none", "targetGroup": "g" },
        ],
        "groups": [{ "id": "inner", "parentId": "h" }, { "id": "g", "parentId": "none", "direction": "up" }],
    }));
    let drawing = haichi::route(&request, &Default::default(), unlimited()).unwrap();
    let pointers: Vec<_> = drawing.warnings.iter().filter_map(|warning| warning.pointer.as_deref()).collect();
    let expected = [
        "/groups/1/parentId",
        "/nodes/1/fontSize",
        "/groups/1/direction",
        "/edges/1/sourcePort",
        "/edges/1/targetGroup",
    ];
    assert_eq!(pointers, expected);
    assert!(drawing.warnings[1].message.starts_with("`/nodes/1/fontSize`"));

    let mut request = request;
    request.extras.groups.as_mut().unwrap()[1].font_size = Some(0.0);
    let error = haichi::flow(&request, &Default::default(), unlimited()).unwrap_err();
    assert_eq!(error.pointer.as_deref(), Some("/groups/1/fontSize"));
}

#[test]
fn an_id_after_a_hidden_one_in_an_option_keeps_its_pointer() {
    let mut request = graph("a>h h>b");
    request.nodes.as_mut().unwrap()[1].hidden = true;
    for (options, pointer) in [
        (json!({ "firstLevel": ["h", "nobody"] }), "/options/firstLevel/1"),
        (json!({ "lastLevel": ["h", "nobody"] }), "/options/lastLevel/1"),
        (json!({ "sameLevel": [["h", "a", "nobody"]] }), "/options/sameLevel/0/2"),
        (json!({ "lanes": ["h", "nobody"] }), "/options/lanes/1"),
    ] {
        let error = haichi::flow(&request, &from_json(options), unlimited()).unwrap_err();
        assert_eq!(error.pointer.as_deref(), Some(pointer));
    }
    let options = from_json(json!({ "view": { "focus": ["h", "nobody"] } }));
    let error = haichi::hierarchy(&request, &options, unlimited()).unwrap_err();
    assert_eq!(error.pointer.as_deref(), Some("/options/view/focus/1"));
}

#[test]
fn a_repeated_id_names_its_first_place_in_the_request() {
    let request: Graph = from_json(json!({ "nodes": [{ "id": "h", "hidden": true }, { "id": "a" }, { "id": "a" }] }));
    let error = haichi::flow(&request, &Default::default(), unlimited()).unwrap_err();
    assert_eq!(error.pointer.as_deref(), Some("/nodes/2/id"));
    assert!(error.detail.contains("number 2 in the list"), "{error}");
}

#[test]
fn route_asks_for_nodes_whether_or_not_an_edge_is_hidden() {
    let error = |hidden: bool| {
        let request: Graph = from_json(json!({ "edges": [{ "source": "a", "target": "b", "hidden": hidden }] }));
        haichi::route(&request, &Default::default(), unlimited()).unwrap_err()
    };
    assert_eq!(error(true).pointer.as_deref(), Some("/nodes"));
    assert_eq!(error(true).detail, error(false).detail);
}
