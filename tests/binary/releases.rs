//! What earlier releases offered and answered still holds. Each folder in `tests/releases/` was recorded from that
//! release's binary, and is never changed.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use serde_json::{Value, json};

use crate::support::*;

/// What was sent and comes back. A better picture changes none of it.
const FIXED_FIELDS: [&str; 8] = ["id", "source", "target", "label", "method", "theme", "fontSize", "removed"];

fn stored(file: &str) -> Vec<String> {
    let releases: Vec<PathBuf> =
        fs::read_dir(in_project("tests/releases")).unwrap().map(|one| one.unwrap().path()).collect();
    assert!(!releases.is_empty());
    releases.iter().map(|release| fs::read_to_string(release.join(file)).unwrap()).collect()
}

fn calls() -> Vec<Value> {
    stored("calls.jsonl").iter().flat_map(|text| text.lines()).map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The places where `new` lacks a field or an item of `old`, has another type, or has another fixed value.
fn losses(old: &Value, new: &Value, place: &str) -> Vec<String> {
    let name = place.rsplit('/').next().unwrap();
    let is_free_list = ["points", "lines", "warnings", "changed", "bendPoints"].contains(&name);
    match (old, new) {
        _ if FIXED_FIELDS.contains(&name) && old != new => vec![format!("{place}: {old} became {new}")],
        (Value::Object(old), Value::Object(_)) => {
            let kept = old.iter().filter(|(key, _)| *key != "bendPoints");
            kept.flat_map(|(key, value)| losses(value, &new[key], &format!("{place}/{key}"))).collect()
        }
        (Value::Array(_), Value::Array(_)) if is_free_list => Vec::new(),
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => old
            .iter()
            .zip(new)
            .zip(0..)
            .flat_map(|((old, new), at)| losses(old, new, &format!("{place}/{at}")))
            .collect(),
        (Value::Number(_), Value::Number(_))
        | (Value::String(_), Value::String(_))
        | (Value::Bool(_), Value::Bool(_)) => Vec::new(),
        _ if old == new => Vec::new(),
        _ => vec![format!("{place}: {old} became {new}")],
    }
}

#[test]
fn a_lost_field_item_or_id_would_be_noticed() {
    let old = json!({ "nodes": [{ "id": 1, "x": 5 }] });
    assert!(losses(&old, &json!({ "nodes": [{ "id": 1, "x": 9, "more": true }] }), "").is_empty());
    for nodes in [json!([]), json!([{ "id": 1 }]), json!([{ "id": "1", "x": 5 }]), json!([{ "id": 1, "x": "5" }])] {
        assert_eq!(losses(&old, &json!({ "nodes": nodes }), "").len(), 1, "{nodes}");
    }
}

#[test]
fn stored_requests_get_all_that_they_got() {
    let service = Service::start(&[]);
    for call in calls() {
        let losses_at = |target: &str| {
            let reply = service.post(target, call["body"].as_str().unwrap());
            assert_eq!(reply.status, 200, "{}: {}", call["name"], reply.body);
            losses(&call["answer"], &reply.json(), "")
        };
        let target = call["target"].as_str().unwrap();
        if call["name"] == "capitals.csv grid" {
            // `nearest` tore a table of places apart, so its default is now `tiles`. The old method can still be had.
            assert_eq!(losses_at(target), [r#"/stats/method: "nearest" became "tiles""#]);
            assert_eq!(losses_at("grid?method=nearest"), [""; 0]);
        } else {
            assert_eq!(losses_at(target), [""; 0], "{}", call["name"]);
        }
    }
}

/// Two nodes in one row or column, by their places in the answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Neighbours {
    first: usize,
    second: usize,
    is_row: bool,
}

fn arrangement(drawing: &Value) -> BTreeSet<Neighbours> {
    let nodes = drawing["nodes"].as_array().unwrap();
    let number = |node: &Value, name: &str| node[name].as_f64().unwrap();
    let is_before = |first: &Value, second: &Value, start: &str, extent: &str| {
        number(first, start) + number(first, extent) <= number(second, start)
    };
    let mut pairs = BTreeSet::new();
    for (first, a) in nodes.iter().enumerate() {
        for (second, b) in nodes.iter().enumerate() {
            let shares_row = !is_before(a, b, "y", "height") && !is_before(b, a, "y", "height");
            let shares_column = !is_before(a, b, "x", "width") && !is_before(b, a, "x", "width");
            if shares_row && is_before(a, b, "x", "width") || shares_column && is_before(a, b, "y", "height") {
                pairs.insert(Neighbours { first, second, is_row: shares_row });
            }
        }
    }
    pairs
}

#[test]
fn a_stored_flow_keeps_its_arrangement() {
    let service = Service::start(&[]);
    let mut compared = 0;
    for call in calls() {
        let (stored, text) = (&call["answer"], call["body"].as_str().unwrap());
        if stored["stats"]["method"] != "layered" || !stored["stats"]["scale"].is_null() {
            continue;
        }
        let mut body = match serde_json::from_str::<Value>(text) {
            Ok(request) if request.get("text").is_some() || request.get("previous").is_some() => request,
            _ => json!({ "text": text }),
        };
        body["previous"] = stored.clone();
        let answer = service.post(call["target"].as_str().unwrap(), body.to_string()).json();
        assert!(answer["changed"].is_array() && answer["removed"] == json!([]), "{answer}");
        assert!(!answer["warnings"].to_string().contains("previous-ignored"), "{answer}");
        // Nodes may come to stand clear of one another, but none may change sides.
        let now = arrangement(&answer);
        for pair in arrangement(stored) {
            let swapped = Neighbours { first: pair.second, second: pair.first, ..pair };
            assert!(!now.contains(&swapped), "{}: {pair:?}", call["name"]);
            compared += usize::from(now.contains(&pair));
        }
    }
    assert!(compared > 100, "{compared}");
}

#[test]
fn a_stored_answer_serves_as_previous() {
    let service = Service::start(&[]);
    let reading_order = |drawing: &Value| {
        let mut nodes = drawing["nodes"].as_array().unwrap().clone();
        nodes.sort_by_key(|node| ["y", "x"].map(|axis| node[axis].as_f64().unwrap() as i64));
        nodes.into_iter().map(|node| node["id"].clone()).collect::<Vec<_>>()
    };
    let calls: Vec<Value> = calls().into_iter().filter(|call| call["target"] == "hierarchy").collect();
    assert!(calls.len() > 1);
    for call in calls {
        let mut request: Value = serde_json::from_str(call["body"].as_str().unwrap()).unwrap();
        // Without `previous`, this would draw the siblings in another order.
        request["edges"].as_array_mut().unwrap().reverse();
        request["previous"] = call["answer"].clone();
        let drawing = service.post("hierarchy?method=fixed", request.to_string()).json();
        assert_eq!((reading_order(&drawing), &drawing["removed"]), (reading_order(&call["answer"]), &json!([])));
    }
}

#[test]
fn flags_and_variables_are_still_there() {
    for text in stored("flags.json") {
        for (command, flags) in serde_json::from_str::<Value>(&text).unwrap().as_object().unwrap() {
            let help = String::from_utf8(run(&[command, "--help"], "").stdout).unwrap();
            let words: Vec<&str> =
                help.split(|letter: char| !letter.is_alphanumeric() && !"-_".contains(letter)).collect();
            flags
                .as_array()
                .unwrap()
                .iter()
                .for_each(|flag| assert!(words.contains(&flag.as_str().unwrap()), "{command} {flag}"));
        }
    }
}

#[test]
fn routes_parameters_fields_and_values_are_still_there() {
    let new: Value = serde_json::from_slice(&run(&["openapi"], "").stdout).unwrap();
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
    let keys =
        |value: &Value| value.as_object().map_or(Vec::new(), |fields| fields.keys().map(|key| json!(key)).collect());
    let assert_kept = |old: Vec<Value>, new: Vec<Value>, place: &str| {
        old.iter().for_each(|item| assert!(new.contains(item), "{place}: {item}"));
    };
    for text in stored("openapi.json") {
        let old: Value = serde_json::from_str(&text).unwrap();
        for (route, operations) in old["paths"].as_object().unwrap() {
            assert_kept(keys(operations), keys(&new["paths"][route]), route);
            let [old, new] = [&operations["post"], &new["paths"][route]["post"]];
            let names = |post: &Value| list(&post["parameters"]).iter().map(|one| one["name"].clone()).collect();
            assert_kept(names(old), names(new), route);
            assert_kept(keys(&old["requestBody"]["content"]), keys(&new["requestBody"]["content"]), route);
            assert_kept(keys(&old["responses"]["200"]["content"]), keys(&new["responses"]["200"]["content"]), route);
        }
        for (name, old) in old["components"]["schemas"].as_object().unwrap() {
            let new = &new["components"]["schemas"][name];
            assert!(new.is_object(), "{name}");
            assert_kept(keys(&old["properties"]), keys(&new["properties"]), name);
            let values = |schema: &Value| [list(&schema["enum"]), list(&schema["x-extensible-enum"])].concat();
            assert_kept(values(old), values(new), name);
            let is_sent = ["Node", "Edge", "Site", "View"].contains(&name.as_str())
                || name.ends_with("Request")
                || name.ends_with("Options")
                || name.starts_with("Previous");
            // A request may need less than before, and an answer may promise more.
            let [fewer, more] = if is_sent { [new, old] } else { [old, new] };
            assert_kept(list(&fewer["required"]), list(&more["required"]), name);
        }
    }
}
