//! The OpenAPI document, generated from the types and the list of endpoints.

use serde_json::{Map, Value, json};
use utoipa::PartialSchema;

use super::headers::WARNINGS_HEADER;
use super::{failure, metrics, open_schemas};
use crate::formats::png::Scale;
use crate::formats::syntax::Syntax;
use crate::pipeline::catalog::{CatalogEntry, Kind, referenced_schemas};
use crate::pipeline::endpoint::{ENDPOINTS, Endpoint};
use crate::pipeline::job::Format;
use crate::support::error::Error;

/// Each status with its meaning.
const FAILURES: [(&str, &str); 8] = [
    ("400", "The body is not readable in its format."),
    ("401", "The service needs a bearer token."),
    ("408", "The body came too slowly."),
    ("413", "The body is over the service's limit."),
    ("415", "The body's compression or charset is not supported."),
    ("422", "The request is readable but wrong, or past a size limit."),
    ("500", "A fault in haichi."),
    (
        "503",
        "The queue or the memory is full, the service is draining, or its time limit has passed. See `Retry-After`.",
    ),
];

pub fn route(endpoint: &Endpoint) -> String {
    format!("/v1/layout/{}", endpoint.name)
}

pub fn document() -> String {
    let (mut paths, mut schemas) = (Map::new(), referenced_schemas::<Error>());
    schemas.insert("Problem".into(), problem_schema());
    for endpoint in ENDPOINTS.iter() {
        let names = SchemaNames::of(endpoint);
        paths.insert(route(endpoint), json!({ "post": layout_operation(endpoint, &names) }));
        add_schemas(endpoint, &names, &mut schemas);
    }
    open_schemas::open_answers(&mut schemas);
    schemas.sort_keys();

    let mut readiness = plain_operation("getReadiness", "Whether the service takes requests", "text/plain");
    readiness["get"]["responses"]["503"] = failure_response("The service is draining.");
    paths.extend([
        ("/healthz".into(), plain_operation("getHealth", "Whether the service is alive", "text/plain")),
        ("/readyz".into(), readiness),
        ("/metrics".into(), plain_operation("getMetrics", "Metrics in OpenMetrics text", metrics::MEDIA_TYPE)),
    ]);
    let document = json!({
        "openapi": "3.1.0",
        "info": {
            "title": "haichi",
            "version": env!("CARGO_PKG_VERSION"),
            "description": "Diagram layout. `x`, `y` is a box's top-left corner, y grows downwards, and coordinates have at \
                most two decimals. Clients must tolerate new response fields, kinds and codes.",
            "license": { "name": "MIT OR Apache-2.0", "identifier": "MIT OR Apache-2.0" },
        },
        // Relative to the document, so that it also holds behind a path prefix.
        "servers": [{ "url": "." }],
        "paths": paths,
        "components": { "schemas": schemas, "securitySchemes": { "token": { "type": "http", "scheme": "bearer", "description": "Needed only if the service was given tokens." } } },
    });
    format!("{document:#}\n")
}

struct SchemaNames {
    /// The problem's name with a capital, with which the others begin.
    problem: String,
    request: String,
    options: String,
    drawing: String,
}

impl SchemaNames {
    fn of(endpoint: &Endpoint) -> Self {
        let problem = endpoint.name[..1].to_uppercase() + &endpoint.name[1..];
        Self {
            request: format!("{problem}Request"),
            options: format!("{problem}Options"),
            drawing: format!("{problem}Drawing"),
            problem,
        }
    }
}

fn add_schemas(endpoint: &Endpoint, names: &SchemaNames, schemas: &mut Map<String, Value>) {
    let of_problem = (endpoint.schemas)();
    schemas.extend(of_problem.referenced);
    schemas.insert(names.request.clone(), of_problem.input);
    schemas.insert(names.options.clone(), endpoint.catalog.schema.clone());
    schemas.insert(names.drawing.clone(), of_problem.drawing);
    open_schemas::inline_extras(schemas);

    let fields = &mut schemas[&names.request]["properties"];
    fields["options"] = reference(&names.options);
    if endpoint.about.takes_previous {
        let description =
            "A diagram in any format, in place of `nodes` and `edges`, so that it can have `previous` beside it.";
        fields["text"] = json!({ "type": "string", "description": description });
        let description = "The format of `text`. Without it, the content tells.";
        fields["from"] = json!({ "type": "string", "enum": Syntax::names(), "description": description });
    } else if let Some(fields) = fields.as_object_mut() {
        fields.shift_remove("previous");
    }
}

fn reference(name: &str) -> Value {
    json!({ "$ref": format!("#/components/schemas/{name}") })
}

fn problem_schema() -> Value {
    let mut schema = json!(Error::schema());
    schema["description"] = "An RFC 9457 problem that names the place and the remedy.".into();
    schema["properties"]["status"] = json!({ "type": "integer", "description": "The HTTP status." });
    schema["properties"]["title"] = json!({ "type": "string", "description": "The status in words." });
    schema["required"] = json!(["status", "title", "code", "detail"]);
    schema
}

fn failure_response(description: &str) -> Value {
    json!({ "description": description, "content": { failure::MEDIA_TYPE: { "schema": reference("Problem") } } })
}

fn plain_operation(id: &str, summary: &str, media_type: &str) -> Value {
    let answer = json!({ "description": "The answer.", "content": { media_type: { "schema": { "type": "string" } } } });
    json!({ "get": { "operationId": id, "tags": ["service"], "summary": summary, "responses": { "200": answer } } })
}

fn layout_operation(endpoint: &Endpoint, names: &SchemaNames) -> Value {
    let schema = |format: Format| match format {
        Format::Json => reference(&names.drawing),
        Format::Elk => json!({ "type": "object", "description": "The ELK graph that was sent, with coordinates." }),
        Format::Png => json!({ "type": "string", "format": "binary" }),
        Format::Svg | Format::Lp => json!({ "type": "string" }),
    };
    let content =
        endpoint.formats.iter().map(|&format| (format.media_type().to_owned(), json!({ "schema": schema(format) })));
    let header = |description: &str| json!({ "description": description, "schema": { "type": "string" } });
    let mut responses = json!({ "200": {
        "description": "The drawing.",
        "headers": {
            "server-timing": header("Milliseconds spent on waiting, reading, layout and rendering."),
            WARNINGS_HEADER: header("The codes of the warnings, if there are any."),
        },
        "content": content.collect::<Map<_, _>>(),
    }});
    for (status, description) in FAILURES {
        responses[status] = failure_response(description);
    }

    let formats: Vec<_> = endpoint.formats.iter().map(|format| format.name()).collect();
    let fixed = [
        parameter(
            "format",
            "The answer's format. Without it, `Accept` decides.",
            json!({ "type": "string", "enum": formats }),
        ),
        parameter(
            "scale",
            "For PNG: pixels for each unit of the drawing. By default 1.",
            json!({ "type": "number", "minimum": Scale::LEAST, "maximum": Scale::MOST }),
        ),
        parameter(
            "from",
            "The body's format. Without it the content type, then the content, decides.",
            json!({ "type": "string", "enum": Syntax::names() }),
        ),
        parameter(
            "charset",
            "The body's encoding, where it is not UTF-8 and has no byte-order mark.",
            json!({ "type": "string" }),
        ),
        parameter(
            "columns",
            "What a table's columns mean, where their names do not tell. As `id:Staff No,parent:Boss`, or as \
            `levels:Division+Team,label:Name+Title`. `sheet:Staff` chooses a workbook's sheet.",
            json!({ "type": "string" }),
        ),
        parameter(
            "language",
            "For RDF: the language of the labels, as `ja`. By default English, then untagged, then the first tag in order.",
            json!({ "type": "string" }),
        ),
        parameter(
            "relations",
            "For RDF and OBO: further relations to draw, each with a look of its own. As `part_of,regulates`.",
            json!({ "type": "string" }),
        ),
        parameter(
            "options",
            "Options as a JSON object. They win over the body's, and named ones win over them.",
            json!({ "type": "string" }),
        ),
    ];
    let example: Value = serde_json::from_str(endpoint.about.example).expect("the examples are JSON");
    let mut bodies = json!({ "application/json": { "schema": reference(&names.request), "example": example } });
    for media_type in Syntax::ALL.into_iter().filter(|&syntax| syntax != Syntax::Json).flat_map(Syntax::media_types) {
        bodies[media_type] = json!({ "schema": { "type": "string" } });
    }
    for media_type in Syntax::Xlsx.media_types() {
        bodies[media_type]["schema"]["format"] = json!("binary");
    }
    let file = json!({ "type": "string", "format": "binary", "description": "The diagram, in any format." });
    let mut parts = json!({ "file": file });
    if endpoint.about.takes_previous {
        let description = "An earlier answer in JSON, to stay near to.";
        parts["previous"] = json!({ "type": "string", "format": "binary", "description": description });
    }
    if endpoint.takes_figure() {
        let description = "A PNG, JPEG, SVG or GeoJSON to draw behind the sites.";
        parts["figure"] = json!({ "type": "string", "format": "binary", "description": description });
    }
    bodies["multipart/form-data"] =
        json!({ "schema": { "type": "object", "required": ["file"], "properties": parts } });
    json!({
        "operationId": format!("layout{}", names.problem),
        "tags": ["layout"],
        "security": [{}, { "token": [] }],
        "summary": endpoint.about.summary,
        "parameters": fixed.into_iter().chain(endpoint.catalog.entries.iter().map(option_parameter)).collect::<Vec<_>>(),
        "requestBody": { "required": true, "content": bodies },
        "responses": responses,
    })
}

fn parameter(name: &str, description: &str, schema: Value) -> Value {
    json!({ "name": name, "in": "query", "description": description, "schema": schema })
}

/// No default is stated, because a client that sent it would override the body's option.
fn option_parameter(entry: &CatalogEntry) -> Value {
    let (schema, form) = match &entry.kind {
        Kind::Switch => (json!({ "type": "boolean" }), ""),
        Kind::Number => (json!({ "type": "number" }), ""),
        Kind::Choice(choices) => (json!({ "type": "string", "enum": choices }), ""),
        Kind::List => (json!({ "type": "string" }), " Separated by commas."),
        Kind::Point => (json!({ "type": "string" }), " As `10,20`."),
        Kind::Pair(["columns", _]) => (json!({ "type": "string" }), " As `12x8`."),
        Kind::Pair(_) => (json!({ "type": "string" }), " As `1600x900`."),
        Kind::Cell => (json!({ "type": "string" }), " As `20` or `120x60`."),
        Kind::Color => (json!({ "type": "string" }), " As `ivory`."),
        Kind::Other => (json!({ "type": "string" }), " As JSON."),
    };
    parameter(&entry.name, &format!("{}{form}", entry.description), schema)
}
