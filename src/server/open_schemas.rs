//! Opens the schemas of answers, so that a client generated today still reads a later release's answers.
//!
//! Generated clients throw on a value outside an `enum`, and some on a field outside a closed object. So in answers
//! an `enum` becomes a plain string that lists today's values in `x-extensible-enum`. Requests keep their enums.

use std::collections::BTreeSet;

use serde_json::{Map, Value};

pub fn open_answers(schemas: &mut Map<String, Value>) {
    let in_answers = reachable(schemas, |name| name.ends_with("Drawing") || name == "Problem");
    let in_requests = reachable(schemas, |name| name.ends_with("Request"));
    let is_enum = |name: &&String| schemas[*name].get("enum").is_some();
    let shared: Map<String, Value> = in_answers
        .intersection(&in_requests)
        .filter(is_enum)
        .map(|name| (name.clone(), schemas[name].clone()))
        .collect();
    for name in in_answers.iter().filter(|&name| !shared.contains_key(name)) {
        if schemas[name]["additionalProperties"] == false {
            schemas[name].as_object_mut().and_then(|schema| schema.shift_remove("additionalProperties"));
        }
        if !in_requests.contains(name) {
            open_enums(&mut schemas[name], &shared);
        }
    }
}

/// The rare fields of a node or an edge are a type of their own in Rust, but not in JSON. Generated clients are
/// plainer without that `allOf`.
pub fn inline_extras(schemas: &mut Map<String, Value>) {
    let is_rare = |name: &str| name.ends_with("Extras") || name.ends_with("Details") || name == "TextStyle";
    let rare: Map<String, Value> =
        schemas.iter().filter(|(name, _)| is_rare(name)).map(|(name, schema)| (name.clone(), schema.clone())).collect();
    schemas.retain(|name, _| !is_rare(name));
    let mut stack: Vec<&mut Value> = schemas.values_mut().collect();
    while let Some(schema) = stack.pop() {
        let flattened =
            |part: &Value| rare.get(referred_name(part).or_else(|| referred_name(part.pointer("/oneOf/0")?))?);
        if let Some([first, second]) = schema["allOf"].as_array().map(Vec::as_slice)
            && let Some(fields) = flattened(first).and_then(|rare| rare["properties"].as_object())
        {
            let mut merged = second.clone();
            if let Some(properties) = merged["properties"].as_object_mut() {
                properties.extend(fields.clone());
            }
            merged["description"] = schema["description"].clone();
            *schema = merged;
        }
        if let Some(Value::Array(parts)) = schema.get_mut("allOf") {
            stack.extend(parts);
        }
    }
}

fn referred_name(schema: &Value) -> Option<&str> {
    schema.get("$ref")?.as_str()?.rsplit('/').next()
}

/// The names of the schemas that are roots, and of all that those refer to.
fn reachable(schemas: &Map<String, Value>, is_root: impl Fn(&str) -> bool) -> BTreeSet<String> {
    let mut names: BTreeSet<String> = schemas.keys().filter(|name| is_root(name)).cloned().collect();
    let mut stack: Vec<&Value> = names.iter().map(|name| &schemas[name]).collect();
    while let Some(value) = stack.pop() {
        if let Some(name) = referred_name(value)
            && names.insert(name.to_owned())
        {
            stack.push(&schemas[name]);
        }
        match value {
            Value::Object(fields) => stack.extend(fields.values()),
            Value::Array(items) => stack.extend(items),
            _ => {}
        }
    }
    names
}

/// A reference to one of the `shared` enums, which requests use too, is replaced by an open copy.
fn open_enums(schema: &mut Value, shared: &Map<String, Value>) {
    let mut stack = vec![schema];
    while let Some(value) = stack.pop() {
        let copied = referred_name(value).and_then(|name| shared.get(name)?.as_object());
        match value {
            Value::Object(fields) => {
                if let Some(copied) = copied {
                    fields.shift_remove("$ref");
                    for (key, value) in copied {
                        fields.entry(key).or_insert_with(|| value.clone());
                    }
                }
                if let Some(values) = fields.shift_remove("enum") {
                    let names = values.as_array().into_iter().flatten().filter_map(Value::as_str);
                    let list = names.map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ");
                    let description = fields.get("description").and_then(Value::as_str).unwrap_or_default();
                    let description = format!("{description} One of {list}, or a value that a later release adds.");
                    fields.insert("description".into(), description.trim_start().into());
                    fields.insert("x-extensible-enum".into(), values);
                }
                stack.extend(fields.values_mut());
            }
            Value::Array(items) => stack.extend(items),
            _ => {}
        }
    }
}
