//! Nothing that we know of is ignored in silence: on every endpoint, with every method, each field of the OpenAPI
//! document changes the drawing, gets a warning, or is refused.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::support::*;

/// The schemas of a request's parts, each with the place at which a sample of it is tried.
const PARTS: [(&str, &str); 9] = [
    ("Graph", ""),
    ("Figure", ""),
    ("Node", "/nodes/1"),
    ("Edge", "/edges/0"),
    ("Site", "/sites/1"),
    ("Group", "/groups/0"),
    ("Port", "/nodes/0/ports/0"),
    ("Row", "/nodes/0/rows/0"),
    ("View", "/options/view"),
];

/// A value that should matter, and what else the request needs for that.
struct Sample {
    schema: &'static str,
    field: &'static str,
    value: Value,
    /// By pointer. Both the request with the field and that without it get these.
    setting: Value,
}

fn samples() -> Vec<Sample> {
    let mut samples = Vec::new();
    let mut add = |schema: &'static str, setting: Value, fields: &[(&'static str, Value)]| {
        for (field, value) in fields {
            samples.push(Sample { schema, field, value: value.clone(), setting: setting.clone() });
        }
    };
    let none = || json!({});
    let look = [
        ("class", json!("dashed")),
        ("colors", json!({ "stroke": "red" })),
        ("fontSize", json!(30)),
        ("strokeWidth", json!(5)),
        ("dashes", json!([4, 2])),
        ("tooltip", json!("more")),
        ("href", json!("more.html")),
    ];
    let grouped = json!({ "/groups": [{ "id": "g", "label": "G" }, { "id": "h" }], "/nodes/1/parentId": "g", "/nodes/4/parentId": "g" });
    let two_ports = json!([{ "id": "p", "side": "left" }, { "id": "q", "side": "left", "order": 1 }]);

    let elsewhere =
        json!([{ "id": "a", "x": 900, "y": 80 }, { "id": "b", "x": 500, "y": 80 }, { "id": "c", "x": 0, "y": 80 }]);
    add("Graph", none(), &[("title", json!("Title")), ("groups", json!([{ "id": "g", "label": "G" }]))]);
    add("Graph", none(), &[("nodes", elsewhere.clone()), ("edges", json!([{ "source": "a", "target": "b" }]))]);
    let detour = json!({ "source": "r", "target": "b", "points": [[20, 36], [20, 60], [28, 60], [28, 140]] });
    let mut earlier = nodes();
    (earlier[1]["x"], earlier[3]["x"]) = (json!(400), json!(-400));
    add("Graph", none(), &[("previous", json!({ "nodes": earlier, "edges": [detour] }))]);
    add("Figure", none(), &[("frame", json!({ "x": -900, "y": -900, "width": 2000, "height": 2000 }))]);
    let image = "data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'/>";
    add("Figure", none(), &[("title", json!("Title")), ("figure", json!({ "image": image }))]);
    add("Site", none(), &[("class", json!("hot")), ("colors", json!({ "stroke": "red" }))]);
    add("Site", none(), &[("tooltip", json!("more")), ("href", json!("more.html"))]);
    add("Figure", none(), &[("sites", json!([{ "id": "s", "x": 1, "y": 2 }]))]);

    for schema in ["Node", "Site"] {
        add(
            schema,
            none(),
            &[("id", json!("renamed")), ("label", json!("Other")), ("width", json!(170)), ("height", json!(70))],
        );
        add(schema, none(), &[("x", json!(850)), ("y", json!(700))]);
    }
    add("Node", none(), &look);
    add("Node", none(), &[("aliases", json!(["other name"]))]);
    add("Node", none(), &[("shape", json!("diamond")), ("hidden", json!(true)), ("outerLabel", json!("beside"))]);
    add("Node", none(), &[("assistant", json!(true))]);
    add("Node", none(), &[("rows", json!([{ "cells": ["cell"] }])), ("ports", two_ports.clone())]);
    add("Node", json!({ "/nodes/1/label": "long line\nshort" }), &[("align", json!("left"))]);
    add("Node", none(), &[("parentId", json!("d")), ("value", json!(7))]);
    add("Node", json!({ "/nodes/1/y": null }), &[("pinned", json!(true))]);

    add("Edge", json!({ "/edges/0/label": "go" }), &look);
    add("Edge", none(), &[("source", json!("b")), ("target", json!("e")), ("id", json!("e1")), ("label", json!("go"))]);
    add("Edge", none(), &[("hidden", json!(true)), ("sourceLabel", json!("1")), ("targetLabel", json!("n"))]);
    add("Edge", none(), &[("sourceArrow", json!("dot")), ("targetArrow", json!("crow"))]);
    add("Edge", none(), &[("sourceSide", json!("top")), ("targetSide", json!("bottom"))]);
    add("Edge", none(), &[("length", json!(3)), ("minLength", json!(3)), ("constraint", json!(false))]);
    add("Edge", json!({ "/edges/4": { "source": "e", "target": "a" } }), &[("kind", json!("link"))]);
    add("Edge", none(), &[("weight", json!(50)), ("relation", json!("part of"))]);
    add("Edge", json!({ "/edges/1/order": 1, "/edges/2/order": 3 }), &[("order", json!(2))]);
    add("Edge", json!({ "/nodes/0/ports": [{ "id": "p", "side": "top" }] }), &[("sourcePort", json!("p"))]);
    add("Edge", json!({ "/nodes/1/ports": [{ "id": "p", "side": "bottom" }] }), &[("targetPort", json!("p"))]);
    add("Edge", json!({ "/groups": [{ "id": "g" }], "/nodes/0/parentId": "g" }), &[("sourceGroup", json!("g"))]);
    add("Edge", grouped.clone(), &[("targetGroup", json!("g"))]);

    add("Group", grouped.clone(), &look);
    add("Group", grouped.clone(), &[("id", json!("k")), ("label", json!("Other")), ("parentId", json!("h"))]);
    add("Group", grouped.clone(), &[("direction", json!("right"))]);
    let mut wired = grouped.clone();
    wired["/edges/4"] = json!({ "source": "g", "target": "e", "sourcePort": "p" });
    add("Group", wired, &[("ports", two_ports.clone())]);

    let ported = json!({ "/nodes/0/ports": two_ports, "/edges/0/sourcePort": "p", "/edges/1/sourcePort": "q" });
    add("Port", ported.clone(), &[("id", json!("other")), ("side", json!("top")), ("order", json!(2))]);
    add("Port", ported, &[("x", json!(0)), ("y", json!(3))]);
    let rowed = json!({ "/nodes/0/rows": [{ "cells": ["a"] }, { "cells": ["b"] }], "/edges/0/sourcePort": "row" });
    add("Row", rowed, &[("id", json!("row")), ("cells", json!(["other"]))]);

    let viewed = json!({ "/options/view": { "focus": ["r"] } });
    add("View", viewed.clone(), &[("below", json!(["a"])), ("depth", json!(1))]);
    add(
        "View",
        viewed,
        &[("top", json!(3)), ("focus", json!(["a"])), ("search", json!("b")), ("expand", json!(["r"]))],
    );
    samples
}

/// They are also the sites.
fn nodes() -> Vec<Value> {
    let places = [("r", 0, 0), ("a", -200, 130), ("b", 10, 140), ("c", 220, 120), ("d", -190, 290), ("e", 600, 500)];
    places.iter().map(|(id, x, y)| json!({ "id": id, "label": id, "x": x, "y": y })).collect()
}

/// A tree that every problem can draw.
fn plain_request(problem: &str, method: &Value) -> Value {
    let edges =
        [["r", "a"], ["r", "b"], ["r", "c"], ["a", "d"]].map(|[from, to]| json!({ "source": from, "target": to }));
    let mut request = json!({ "options": { "method": method, "timeBudgetMs": 10_000 } });
    if problem == "labels" {
        request["sites"] = nodes().into();
        request["options"]["links"] = json!(true);
        return request;
    }
    request["nodes"] = nodes().into();
    request["edges"] = json!(edges);
    request["options"]["links"] = json!(true);
    match problem {
        "grid" => request["options"]["cell"] = json!(200),
        "route" => {}
        _ => {
            for node in request["nodes"].as_array_mut().unwrap() {
                node.as_object_mut().unwrap().retain(|field, _| field != "x" && field != "y");
            }
        }
    }
    request
}

/// Makes the objects and lists on the way, so that a part can also be sent to a problem that has no such part.
fn set(request: &mut Value, pointer: &str, value: &Value) {
    let mut place = request;
    for step in pointer.split('/').skip(1) {
        place = match step.parse::<usize>() {
            Err(_) => &mut place[step],
            Ok(index) => {
                let mut items = place.as_array().cloned().unwrap_or_default();
                while items.len() <= index {
                    items.push(
                        json!({ "id": format!("new{}", items.len()), "x": 0, "y": 0, "source": "r", "target": "a" }),
                    );
                }
                *place = items.into();
                &mut place[index]
            }
        };
    }
    *place = value.clone();
}

/// What a caller sees. The JSON would not do, since it echoes fields that nothing has used.
#[derive(PartialEq)]
struct Seen {
    picture: String,
    warnings: BTreeSet<String>,
    codes: String,
}

/// `None` if the request is refused.
fn seen(service: &Service, problem: &str, request: &Value) -> Option<Seen> {
    let reply = service.post(&format!("{problem}?format=svg"), request.to_string());
    assert!([200, 422].contains(&reply.status), "{request}: {}", reply.body);
    let (warnings, picture): (Vec<&str>, Vec<&str>) =
        reply.body.lines().partition(|line| line.starts_with("<desc class=\"warning\">"));
    let warnings = warnings.into_iter().map(str::to_owned).collect();
    (reply.status == 200).then(|| Seen {
        picture: picture.concat(),
        warnings,
        codes: reply.header("haichi-warnings").to_owned(),
    })
}

fn fields_of(api: &Value, schema: &Value) -> BTreeSet<String> {
    let schema = schema["$ref"].as_str().map_or(schema, |reference| api.pointer(&reference[1..]).unwrap());
    let mut fields: BTreeSet<String> =
        schema["properties"].as_object().into_iter().flatten().map(|(name, _)| name.clone()).collect();
    for part in schema["allOf"].as_array().into_iter().flatten() {
        fields.extend(fields_of(api, part));
    }
    fields
}

fn methods(api: &Value, problem: &str) -> Vec<Value> {
    let parameters = api["paths"][format!("/v1/layout/{problem}")]["post"]["parameters"].as_array().unwrap();
    parameters.iter().find(|one| one["name"] == "method").unwrap()["schema"]["enum"].as_array().unwrap().clone()
}

/// Whether `with` differs from `without` in nothing that a caller sees.
fn is_silent(service: &Service, problem: &str, without: &Value, with: &Value) -> bool {
    let Some(after) = seen(service, problem, with) else { return false };
    // What is said of all groups, ports, orders or edges also holds for each one and its fields.
    let is_part_ignored = ["groups-flattened", "ports-ignored", "constraints-ignored", "input-skipped"]
        .iter()
        .any(|code| after.codes.contains(code));
    !is_part_ignored && seen(service, problem, without) == Some(after)
}

fn with_all(request: &Value, changes: &Value) -> Value {
    let mut request = request.clone();
    for (pointer, value) in changes.as_object().unwrap() {
        set(&mut request, pointer, value);
    }
    request
}

#[test]
fn every_field_of_the_openapi_document_has_a_sample() {
    let api: Value = serde_json::from_slice(&run(&["openapi"], "").stdout).unwrap();
    let (schemas, samples) = (&api["components"]["schemas"], samples());
    for (part, _) in PARTS {
        let names: &[&str] = match part {
            "Graph" => {
                &["TreeRequest", "HierarchyRequest", "FlowRequest", "GridRequest", "RouteRequest", "NetworkRequest"]
            }
            "Figure" => &["LabelsRequest"],
            _ => &[part],
        };
        let mut fields: BTreeSet<String> = names.iter().flat_map(|name| fields_of(&api, &schemas[name])).collect();
        // The test of options has samples for these, and `text` and `from` carry a whole request in another format.
        fields.retain(|field| !["options", "text", "from"].contains(&field.as_str()));
        let sampled = samples.iter().filter(|sample| sample.schema == part).map(|sample| sample.field.to_owned());
        assert_eq!(fields, sampled.collect(), "{part}");
    }
}

#[test]
fn every_field_changes_the_picture_or_warns() {
    let service = Service::start(&[]);
    let api = service.get("/openapi.json").json();
    let mut silent = Vec::new();
    for problem in PROBLEMS {
        for method in methods(&api, problem) {
            let plain = plain_request(problem, &method);
            assert_eq!(seen(&service, problem, &plain).unwrap().codes, "", "{problem} {method}");
            for sample in samples() {
                let (_, place) = PARTS.iter().find(|(schema, _)| *schema == sample.schema).unwrap();
                let place = if problem == "labels" && sample.schema == "Node" { "/sites/1" } else { place };
                let without = with_all(&plain, &sample.setting);
                let with = with_all(&without, &json!({ format!("{place}/{}", sample.field): sample.value }));
                if is_silent(&service, problem, &without, &with) {
                    silent.push(format!("{problem} {method}: {}.{}", sample.schema, sample.field));
                }
            }
        }
    }
    assert!(silent.is_empty(), "{}", silent.join("\n"));
}

/// A seeded graph on which searches have something to decide. In a flow it has a cycle and a complete bipartite part.
fn tangle(problem: &str, seed: u64) -> Value {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut pairs: Vec<[usize; 2]> = (1..40).map(|node| [random.usize(node / 3..node), node]).collect();
    if problem != "tree" {
        pairs.extend((0..30).map(|_| [random.usize(..20), random.usize(20..40)]));
        pairs.extend([[0, 40], [0, 41], [40, 42], [40, 43], [41, 42], [41, 43]]);
    }
    if problem == "flow" {
        pairs.push([42, 0]);
    }
    let edges: Vec<Value> = pairs.iter().map(|[from, to]| json!({ "source": from, "target": to })).collect();
    let points: Vec<Value> =
        (0..44).map(|id| json!({ "id": id, "x": random.u32(..900), "y": random.u32(..900) })).collect();
    let boxes: Vec<Value> =
        (0..44).map(|id| json!({ "id": id, "label": "", "width": 40, "height": 30 + id % 2 * 30 })).collect();
    match problem {
        "labels" => json!({ "/sites": points[..20], "/frame": { "x": 0, "y": 0, "width": 900, "height": 900 } }),
        "grid" | "route" => json!({ "/nodes": points[..20], "/edges": edges[..19] }),
        _ => json!({ "/nodes": boxes, "/edges": edges }),
    }
}

/// Values that differ from one another in meaning, and what else the request needs for that.
fn option_sample(option: &str) -> ([Value; 2], Value) {
    let none = json!({});
    match option {
        "direction" => ([json!("down"), json!("right")], none),
        "nodeGap" | "levelGap" | "labelGap" | "edgeGap" | "clearance" | "fontSize" => ([json!(9), json!(40)], none),
        "edgeLength" => ([json!(150), json!(300)], none),
        "cell" => ([json!(20), json!(50)], none),
        "edgeStyle" => ([json!("orthogonal"), json!("curved")], none),
        "canvas" => ([Value::Null, json!({ "width": 200, "height": 2000 })], none),
        "theme" => ([json!("light"), json!("dark")], none),
        "background" => ([Value::Null, json!("ivory")], none),
        "links" => ([json!(false), json!(true)], json!({ "/nodes/0/href": "a.html", "/sites/0/href": "a.html" })),
        "axes" => ([json!(false), json!(true)], none),
        "congruent" => {
            // This tree is 10 narrower without the rule.
            let parents = [0, 0, 1, 2, 3, 4, 6, 2, 6, 7, 6, 6, 7, 8, 14, 15, 13, 14, 16, 19, 19, 18, 21];
            let width = |id: usize| if id == 17 || id == 23 { 200 } else { 40 };
            let nodes: Vec<Value> = (0..24).map(|id| json!({ "id": id, "width": width(id), "height": 30 })).collect();
            let edges: Vec<Value> = (1..24).map(|id| json!({ "source": parents[id - 1], "target": id })).collect();
            ([json!(false), json!(true)], json!({ "/nodes": nodes, "/edges": edges }))
        }
        "alignLevels" | "alignLeaves" | "bothSides" | "keepOrder" | "bundle" | "showMoves" | "fold" => {
            ([json!(false), json!(true)], none)
        }
        "effort" => ([json!("normal"), json!("fast")], none),
        "view" => ([Value::Null, json!({ "focus": [5] })], none),
        "mainPath" => ([json!([]), json!([0, 1])], none),
        "backEdges" => ([json!("near"), json!("outside")], none),
        "sameLevel" => ([json!([]), json!([[0, 1]])], none),
        "firstLevel" | "lastLevel" => ([json!([]), json!([1])], none),
        "lanes" => {
            let group = json!({ "/groups": [{ "id": "g" }], "/nodes/1/parentId": "g", "/nodes/2/parentId": "g" });
            ([json!([]), json!(["g"])], group)
        }
        "merge" => ([json!("never"), json!("always")], none),
        "anchor" => ([json!("corner"), json!("center")], json!({ "/nodes/0/label": "Box" })),
        "origin" => ([json!([0, 0]), json!([7, 7])], none),
        "gridSize" => ([Value::Null, json!({ "columns": 4, "rows": 11 })], none),
        "objective" => ([json!("longest"), json!("total")], json!({ "/options/labelGap": 25 })),
        "sides" => ([json!(["right"]), json!(["left"])], none),
        "leader" => ([json!("po"), json!("opo")], none),
        "span" => ([json!("frame"), json!("free")], json!({ "/options/labelGap": 25 })),
        _ => panic!("`{option}` has no sample"),
    }
}

/// Not every option matters to every graph, so each is tried on several.
#[test]
fn every_option_changes_the_picture_or_warns() {
    const GRAPHS: u64 = 10;
    let service = Service::start(&[]);
    let api = service.get("/openapi.json").json();
    let mut silent = Vec::new();
    for problem in PROBLEMS {
        let schema = format!("{}{}Options", problem[..1].to_uppercase(), &problem[1..]);
        let mut options = fields_of(&api, &api["components"]["schemas"][schema]);
        // Each answer names its method, and a budget is honoured by any answer that keeps within it.
        assert!(options.remove("method") && options.remove("timeBudgetMs"));
        for method in methods(&api, problem) {
            for option in &options {
                let (values, setting) = option_sample(option);
                let is_silent_on = |seed: u64| {
                    let request =
                        with_all(&with_all(&plain_request(problem, &method), &tangle(problem, seed)), &setting);
                    let [first, second] = values.each_ref().map(|value| {
                        seen(&service, problem, &with_all(&request, &json!({ format!("/options/{option}"): value })))
                    });
                    first == second
                };
                if (0..GRAPHS).all(is_silent_on) {
                    silent.push(format!("{problem} {method}: {option}"));
                }
            }
        }
    }
    assert!(silent.is_empty(), "{}", silent.join("\n"));
}

#[test]
fn a_warning_points_at_the_field_but_not_at_what_a_format_always_sends() {
    let service = Service::start(&[]);
    let warnings = |problem: &str, body: &str| service.post(problem, body).json()["warnings"].take();
    for (problem, body, pointer) in [
        ("flow", r#"{"nodes": [{"id": "a"}, {"id": "b", "x": 5, "y": 5}]}"#, "/nodes/1/x"),
        ("tree", r#"{"edges": [{"source": "a", "target": "b", "weight": 2}]}"#, "/edges/0/weight"),
        ("flow", r#"{"nodes": [{"id": "a", "ports": [{"id": "p", "y": 3}]}]}"#, "/nodes/0/ports/0/y"),
        ("labels", r#"{"sites": [{"id": "a", "x": 1, "y": 1, "shape": "star"}]}"#, "/sites/0/shape"),
        ("flow", r#"{"nodes": [{"id": "a"}], "frame": {}}"#, "/frame"),
    ] {
        let warnings = warnings(problem, body);
        assert_eq!((&warnings[0]["pointer"], &warnings[1]), (&json!(pointer), &Value::Null), "{body}");
    }
    for body in [
        r#"{"nodes": [{"id": "a", "position": {"x": 5, "y": 5}}], "edges": []}"#,
        r#"[{"data": {"id": "a"}, "position": {"x": 5, "y": 5}}]"#,
        r#"{"nodes": [{"v": "a", "value": {"x": 5, "y": 5, "width": 9, "height": 9}}], "edges": []}"#,
        r#"{"id": "root", "children": [{"id": "a", "x": 5, "y": 5}], "edges": []}"#,
        r#"{"edges": [{"source": "a", "target": "b", "weight": 1, "minLength": 1, "constraint": true}]}"#,
        "flowchart TD\n a -.-> b",
    ] {
        assert_eq!(warnings("tree", body), json!([]), "{body}");
    }
    let of_graph = warnings("labels", r#"graph { a [pos="0,0" shape=star] b [pos="90,90"] a -- b }"#);
    assert!(of_graph[0]["message"].as_str().unwrap().contains("the edges and the shapes"), "{of_graph}");
}
