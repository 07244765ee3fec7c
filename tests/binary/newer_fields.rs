//! A release ignored the fields that it did not know, so a program written against it may send anything in them.
//! Such a request must keep getting 200, and a value that is skipped must be named in a warning.
//!
//! The fields are found by comparing each recorded OpenAPI document with today's, so a new one is covered at once.

use std::collections::BTreeMap;
use std::fs;

use serde_json::{Value, json};

use crate::support::*;

/// A schema, with the document in which its references are looked up.
#[derive(Clone, Copy)]
struct Schema<'a> {
    document: &'a Value,
    value: &'a Value,
    /// That of the last reference followed.
    name: &'a str,
}

impl<'a> Schema<'a> {
    fn of_request(document: &'a Value, route: &str) -> Option<Self> {
        let value = &document["paths"][route]["post"]["requestBody"]["content"]["application/json"]["schema"];
        Self { document, value, name: "" }.resolve(value)
    }

    /// Follows references, and passes over the alternative `null`.
    fn resolve(self, value: &'a Value) -> Option<Self> {
        if let Some(reference) = value["$ref"].as_str() {
            let name = reference.rsplit('/').next().unwrap();
            return Self { name, ..self }.resolve(&self.document["components"]["schemas"][name]);
        }
        if let Some([first, second]) = value["oneOf"].as_array().map(Vec::as_slice)
            && (first["type"] == "null" || second["type"] == "null")
        {
            return self.resolve(if first["type"] == "null" { second } else { first });
        }
        value.is_object().then_some(Self { value, ..self })
    }

    fn field(self, key: &str) -> Option<Self> {
        Self { name: "", ..self }.resolve(&self.value["properties"][key])
    }

    fn item(self) -> Option<Self> {
        Self { name: "", ..self }.resolve(&self.value["items"])
    }

    fn kind(self) -> &'a str {
        if self.name == "Id" {
            return "id";
        }
        let kind = &self.value["type"];
        kind.as_str().or(kind[0].as_str()).unwrap_or_else(|| panic!("teach this test the schema {}", self.value))
    }

    fn required(self) -> impl Iterator<Item = &'a str> {
        self.value["required"].as_array().into_iter().flatten().map(|key| key.as_str().unwrap())
    }

    /// The least value that it allows.
    fn least_value(self) -> Value {
        match self.kind() {
            "object" => self.required().map(|key| (key, self.field(key).unwrap().least_value())).collect(),
            "array" => json!([self.item().unwrap().least_value()]),
            "id" => json!("made up"),
            "string" => json!("text"),
            _ => json!(1),
        }
    }

    /// Values that it does not allow, and that cannot be read as anything that it does.
    fn unusable_values(self) -> Vec<Value> {
        let mut values = match self.kind() {
            "boolean" => vec![json!("yes"), json!(""), json!(1), json!([]), json!({})],
            "number" => vec![json!("wide"), json!(""), json!("NaN"), json!(true), json!([1]), json!({})],
            "integer" => vec![json!("wide"), json!(""), json!(1.5), json!(1e300), json!(true), json!([1]), json!({})],
            "id" => vec![json!(1.5), json!(true), json!([]), json!({})],
            "string" => vec![json!(true), json!([]), json!({ "a": 1 })],
            "array" => vec![json!("text"), json!(""), json!(7), json!(true), json!({})],
            _ => vec![json!("text"), json!(""), json!(7), json!(true), json!([]), json!(["a", "b"])],
        };
        if self.value["enum"].is_array() || self.value["x-extensible-enum"].is_array() || self.name == "Color" {
            values.extend([json!("no such thing"), json!(""), json!(7)]);
        }
        if self.required().next().is_some() {
            values.push(json!({}));
        }
        values.extend(self.value["minimum"].as_i64().map(|least| json!(least - 1)));
        values.extend(self.value["maximum"].as_i64().map(|most| json!(most + 1)));
        values
    }

    /// Values of the right type that are at the edge of sense. They need no warning.
    fn odd_values(self) -> Vec<Value> {
        let mut values = match self.kind() {
            "number" | "integer" => {
                vec![json!(0), json!(-1), json!(1e-300), json!(1e300), json!(-1e300), json!(u64::MAX)]
            }
            "id" => vec![json!(""), json!("nobody"), json!("a"), json!("b"), json!("made up"), json!(-1)],
            "string" => vec![json!(""), json!(" \n"), json!("\u{0}<&"), json!(7)],
            "boolean" => vec![json!(true), json!(false)],
            "array" => vec![json!([]), json!([null]), json!(vec![self.item().unwrap().least_value(); 20])],
            _ => vec![json!({}), json!({ "more": 1 })],
        };
        values.push(Value::Null);
        values
    }
}

/// A place in a request that a release did not know.
struct Place<'a> {
    pointer: String,
    schema: Schema<'a>,
    /// A sound request in which the object or list around the place exists.
    request: Value,
}

impl Place<'_> {
    fn filled_with(&self, value: Value) -> Value {
        let mut request = self.request.clone();
        let (holder, key) = self.pointer.rsplit_once('/').unwrap();
        match request.pointer_mut(holder).unwrap() {
            Value::Array(items) => items[0] = value,
            object => object[key] = value,
        }
        request
    }

    /// Whether it must name a node, group or port of this request. An `id` gives a name, and `previous` is another drawing.
    fn is_reference(&self) -> bool {
        self.schema.kind() == "id" && !self.pointer.ends_with("/id") && !self.pointer.starts_with("/previous")
    }

    /// Whether a warning is about this place.
    fn is_named_by(&self, warning: &Value) -> bool {
        let Some(pointer) = warning["pointer"].as_str() else { return false };
        // Numbers in a list, such as dashes or points, mean something only together, so the warning names their field.
        let is_in_numbers = self.pointer.ends_with("/0") && matches!(self.schema.kind(), "number" | "array");
        pointer == self.pointer || is_in_numbers && pointer == self.pointer.trim_end_matches("/0")
    }
}

/// Adds the places within `request` at `pointer` that `today` has and `release` lacks.
fn find_places<'a>(
    release: Option<Schema>,
    today: Schema<'a>,
    request: &Value,
    pointer: &str,
    places: &mut Vec<Place<'a>>,
) {
    // The release refused what it did not know here.
    if release.is_some_and(|release| release.value["additionalProperties"] == false) {
        return;
    }
    let mut parts = Vec::new();
    for key in today.value["properties"].as_object().into_iter().flat_map(|fields| fields.keys()) {
        parts.push((key.as_str(), release.and_then(|release| release.field(key)), today.field(key).unwrap()));
    }
    if let Some(item) = today.item() {
        parts.push(("0", release.and_then(Schema::item), item));
    }
    for (key, known, schema) in parts {
        let place = Place { pointer: format!("{pointer}/{key}"), schema, request: request.clone() };
        // Every release knew `previous`, and refused it on the routes that did not take it.
        if place.pointer == "/previous" && known.is_none() {
            continue;
        }
        let has_parts = schema.value["properties"].is_object() || schema.value["items"].is_object();
        if has_parts {
            let exists = request.pointer(&place.pointer).is_some();
            let request = if exists { request.clone() } else { place.filled_with(schema.least_value()) };
            find_places(known, schema, &request, &place.pointer, places);
        }
        if known.is_none() {
            places.push(place);
        }
    }
}

/// For each route, the places that some release which had the route did not know.
fn newer_places(today: &Value) -> BTreeMap<(String, String), Place<'_>> {
    let mut all = BTreeMap::new();
    for folder in fs::read_dir(in_project("tests/releases")).unwrap() {
        let text = fs::read_to_string(folder.unwrap().path().join("openapi.json")).unwrap();
        let release: Value = serde_json::from_str(&text).unwrap();
        for route in release["paths"].as_object().unwrap().keys() {
            let Some(known) = Schema::of_request(&release, route) else { continue };
            let points = json!([{ "id": "a", "x": 0, "y": 0 }, { "id": "b", "x": 200, "y": 200 }]);
            let mut request = if known.field("sites").is_some() {
                json!({ "sites": points, "frame": { "x": -100, "y": -100, "width": 400, "height": 400 } })
            } else {
                json!({ "nodes": points, "edges": [{ "source": "a", "target": "b" }] })
            };
            if route.ends_with("/grid") {
                request["options"] = json!({ "cell": 100 });
            }
            let mut places = Vec::new();
            find_places(Some(known), Schema::of_request(today, route).unwrap(), &request, "", &mut places);
            all.extend(places.into_iter().map(|place| ((route.clone(), place.pointer.clone()), place)));
        }
    }
    all
}

#[test]
fn any_value_in_a_field_that_a_release_did_not_know_gets_200_and_an_unusable_one_a_warning() {
    let today: Value = serde_json::from_slice(&run(&["openapi"], "").stdout).unwrap();
    let places = newer_places(&today);
    for (problem, pointer) in [
        ("flow", "/groups/0/fontSize"),
        ("flow", "/groups/0/ports/0/side"),
        ("route", "/groups/0/dashes/0"),
        ("tree", "/nodes/0/rows/0/cells/0"),
        ("grid", "/edges/0/weight"),
        ("hierarchy", "/previous/nodes/0/width"),
    ] {
        assert!(places.contains_key(&(format!("/v1/layout/{problem}"), pointer.to_owned())), "{problem} {pointer}");
    }

    let service = Service::start(&[]);
    let mut faults = Vec::new();
    for ((route, pointer), place) in &places {
        let mut check = |value: Value, is_due: Option<&dyn Fn(&Value) -> bool>| {
            let reply = service.send("POST", route, &[], place.filled_with(value.clone()).to_string());
            if reply.status != 200 {
                faults.push(format!("{route} {pointer} = {value}: {}", reply.body));
            } else if is_due.is_some_and(|is_due| !reply.json()["warnings"].as_array().unwrap().iter().any(is_due)) {
                faults.push(format!("{route} {pointer} = {value}: only {}", reply.json()["warnings"]));
            }
        };
        for value in place.schema.unusable_values() {
            check(value, Some(&|warning| place.is_named_by(warning)));
        }
        if place.is_reference() {
            // A problem that draws no groups says so of them all.
            let is_of_all = |warning: &Value| warning["pointer"] == "/groups" && pointer.starts_with("/groups/");
            check(json!("nobody"), Some(&|warning| place.is_named_by(warning) || is_of_all(warning)));
        }
        for value in place.schema.odd_values() {
            check(value, None);
        }
    }
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}

fn pointers(drawing: &Value) -> Vec<&str> {
    drawing["warnings"].as_array().unwrap().iter().map(|warning| warning["pointer"].as_str().unwrap()).collect()
}

#[test]
fn values_that_json_allows_and_no_field_can_hold_are_skipped_too() {
    let service = Service::start(&[]);
    let deep = "[".repeat(1000) + &"]".repeat(1000);
    for value in ["1e999", r#""half an emoji \ud83d""#, &deep] {
        let body = format!(
            r#"{{"title": {value}, "nodes": [{{"id": "a", "tooltip": {value}}}],
            "edges": [{{"source": "a", "target": "a", "weight": {value}}}]}}"#
        );
        assert_eq!(pointers(&service.post("flow", body).json()), ["/nodes/0/tooltip", "/edges/0/weight", "/title"]);
    }
}

#[test]
fn a_bad_value_takes_nothing_around_it_along() {
    let request = json!({
        "groups": [
            "lost",
            { "id": "g", "label": "Kept", "fontSize": 0, "colors": { "fill": "no colour", "stroke": "red" } },
            { "id": "h", "parentId": "nowhere", "strokeWidth": 3, "dashes": [4, -1] },
        ],
        "nodes": [
            { "id": "a", "parentId": "g", "ports": [{ "side": "top" }, { "id": "p", "side": "left", "order": "x" }] },
            { "id": "b", "rows": [{ "cells": ["one", {}, 3] }, 5, { "cells": ["two"] }] },
        ],
    });
    let drawing = Service::start(&[]).post("flow", request.to_string()).json();
    let [g, h] = &drawing["groups"].as_array().unwrap()[..] else { panic!("{drawing}") };
    assert_eq!(json!([g["label"], g["fontSize"], g["colors"]]), json!(["Kept", null, { "stroke": "#ff0000" }]));
    assert_eq!(json!([h["strokeWidth"], h["dashes"]]), json!([3, null]));
    assert_eq!(
        json!([drawing["nodes"][0]["ports"][0]["id"], drawing["nodes"][0]["ports"][0]["side"]]),
        json!(["p", "left"])
    );
    assert_eq!(drawing["nodes"][1]["rows"], json!([{ "cells": ["one", "", "3"] }, { "cells": ["two"] }]));
    let expected = [
        "/nodes/0/ports/0",
        "/nodes/0/ports/1/order",
        "/nodes/1/rows/0/cells/1",
        "/nodes/1/rows/1",
        "/groups/0",
        "/groups/1/fontSize",
        "/groups/1/colors/fill",
        "/groups/2/dashes",
        "/groups/2/parentId",
    ];
    assert_eq!(pointers(&drawing), expected);
}

#[test]
fn numbers_may_be_strings_in_every_field() {
    let service = Service::start(&[]);
    let graph = r#"{
        "groups": [{ "id": "g", "label": "G", "fontSize": <20>, "strokeWidth": <3>, "dashes": [<4>, <2>] }],
        "nodes": [{ "id": "a", "fontSize": <12>, "ports": [{ "id": "p", "x": <5>, "y": <0>, "order": <1> }] }, { "id": "b" }],
        "edges": [{ "source": "a", "target": "b", "weight": <12>, "minLength": <2>, "strokeWidth": <1.5> }]
    }"#;
    let figure =
        r#"{ "frame": { "x": <0>, "y": <0>, "width": <90>, "height": <90> }, "sites": [{ "id": 1, "x": 5, "y": 5 }] }"#;
    for (problem, body) in [("flow", graph), ("labels", figure)] {
        let plain = service.post(problem, body.replace(['<', '>'], ""));
        assert_eq!(plain.json()["warnings"], json!([]));
        assert_eq!(service.post(problem, body.replace(['<', '>'], "\"")).body, plain.body);
    }
}
