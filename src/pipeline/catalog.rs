//! The names, kinds and descriptions of a problem's options, read from the schema of its options type. The query
//! string, the command line and the OpenAPI document all follow this one list.

use serde_json::{Map, Value, json};
use utoipa::ToSchema;

use crate::support::budget::Budget;

/// The one option that is not in the options types, because the library takes a `Budget` in its place.
pub const TIME_BUDGET: &str = "timeBudgetMs";

/// How an option is written as text.
#[derive(Debug, Clone, PartialEq)]
pub enum Kind {
    Switch,
    Number,
    Choice(Vec<String>),
    /// Separated by commas.
    List,
    /// Two numbers, separated by a comma.
    Point,
    /// As `1600x900`, for an object with these two fields.
    Pair([&'static str; 2]),
    /// A number, or a pair of width and height.
    Cell,
    /// In CSS's notation.
    Color,
    /// As JSON.
    Other,
}

#[cfg_attr(not(feature = "server"), expect(dead_code, reason = "only the service and the command describe options"))]
pub struct CatalogEntry {
    pub name: String,
    pub kind: Kind,
    pub description: String,
    pub default: Option<Value>,
}

pub struct Catalog {
    pub entries: Vec<CatalogEntry>,
    /// The options' JSON schema.
    #[cfg_attr(not(feature = "server"), expect(dead_code, reason = "only the service has an OpenAPI document"))]
    pub schema: Value,
}

/// The JSON schemas that `T`'s refers to, by name.
pub fn referenced_schemas<T: ToSchema>() -> Map<String, Value> {
    let mut schemas = Vec::new();
    T::schemas(&mut schemas);
    schemas.into_iter().map(|(name, schema)| (name, json!(schema))).collect()
}

impl Catalog {
    pub fn of<Options: ToSchema>() -> Self {
        let mut schema = json!(Options::schema());
        schema["properties"][TIME_BUDGET] = json!({
            "type": "number",
            "minimum": 0,
            "default": Budget::DEFAULT_MS,
            "description": "Milliseconds from the request's arrival until searching stops and the best drawing so far is \
                returned. 0 asks for the first valid drawing.",
        });
        let referenced = referenced_schemas::<Options>();
        let entries = schema["properties"].as_object().into_iter().flatten().map(|(name, property)| {
            // utoipa wraps a reference that is optional or has a default, and may put the description on either.
            let inner = property["oneOf"]
                .as_array()
                .into_iter()
                .flatten()
                .find(|one| one["type"] != "null")
                .unwrap_or(property);
            let description =
                [property, inner].iter().find_map(|schema| schema["description"].as_str()).unwrap_or_default();
            let target = inner["$ref"].as_str().and_then(|reference| referenced.get(reference.rsplit('/').next()?));
            let default = property.get("default").filter(|default| !default.is_null()).cloned();
            CatalogEntry {
                name: name.clone(),
                kind: kind_of(target.unwrap_or(inner)),
                description: description.replace('\n', " "),
                default,
            }
        });
        Self { entries: entries.collect(), schema }
    }

    pub fn get(&self, name: &str) -> Option<&CatalogEntry> {
        self.entries.iter().find(|entry| entry.name == name)
    }
}

fn kind_of(schema: &Value) -> Kind {
    if let Some(choices) = schema["enum"].as_array() {
        return Kind::Choice(choices.iter().filter_map(Value::as_str).map(str::to_owned).collect());
    }
    match schema["type"].as_str().or(schema["type"][0].as_str()) {
        Some("boolean") => Kind::Switch,
        Some("number" | "integer") => Kind::Number,
        Some("string") if schema["format"] == "color" => Kind::Color,
        Some("array") if schema["maxItems"] == 2 => Kind::Point,
        Some("array") if schema["items"]["type"] == "array" => Kind::Other,
        Some("array") => Kind::List,
        _ if schema["properties"]["width"].is_object() => Kind::Pair(["width", "height"]),
        _ if schema["properties"]["columns"].is_object() => Kind::Pair(["columns", "rows"]),
        _ if schema["oneOf"].is_array() => Kind::Cell,
        _ => Kind::Other,
    }
}
