//! The library gives a Rust caller what the service gives its clients.

use std::fs;

use haichi::{Budget, Diagram, Error, PngOptions, Syntax, WarningCode};
use serde::Serialize;
use serde_json::{Value, json};

use crate::support::*;

fn unlimited() -> Budget {
    Budget::work(u64::MAX)
}

/// The drawing, or the fields of the error, as the service writes them.
fn as_json(outcome: Result<impl Serialize, Error>) -> Value {
    match outcome {
        Ok(drawing) => rounded(json!(drawing)),
        Err(error) => json!([error.detail, error.pointer, error.line, error.column]),
    }
}

/// The service writes `1`, where serde writes `1.0`.
fn rounded(value: Value) -> Value {
    match value {
        Value::Number(number) => json!(number.as_f64()),
        Value::Array(items) => items.into_iter().map(rounded).collect(),
        Value::Object(fields) => fields.into_iter().map(|(name, value)| (name, rounded(value))).collect(),
        other => other,
    }
}

#[test]
fn every_sample_gets_the_service_s_answer_from_every_problem() {
    let service = Service::start(&[]);
    let mut drawn = 0;
    for file in fs::read_dir(in_project("examples/formats")).unwrap() {
        let bytes = fs::read(file.unwrap().path()).unwrap();
        let diagram = Diagram::new(bytes.clone()).option("fontSize", 11);
        let outcomes = [
            ("tree?", as_json(diagram.tree(unlimited()))),
            ("hierarchy?", as_json(diagram.hierarchy(unlimited()))),
            ("flow?", as_json(diagram.flow(unlimited()))),
            ("route?", as_json(diagram.route(unlimited()))),
            ("grid?cell=30&", as_json(diagram.clone().option("cell", 30).grid(unlimited()))),
            ("labels?", as_json(diagram.labels(unlimited()))),
        ];
        for (target, ours) in outcomes {
            let target = format!("/v1/layout/{target}fontSize=11&timeBudgetMs=10000");
            let reply = service.send("POST", &target, &[("content-type", "text/plain")], &bytes);
            let answer = reply.json();
            if reply.status == 200 {
                assert_eq!(ours, rounded(answer), "{target}");
                drawn += 1;
            } else {
                assert_eq!(ours, json!([answer["detail"], answer["pointer"], answer["line"], answer["column"]]));
            }
        }
    }
    assert!(drawn >= 25, "{drawn}");
}

#[test]
fn pictures_and_elk_answers_are_the_service_s() {
    let service = Service::start(&[]);
    let text = "digraph { rankdir=LR; a -> b [label=go] }";
    let drawing = Diagram::new(text).flow(unlimited()).unwrap();
    assert_eq!(drawing.to_svg(), service.post("flow?format=svg", text).body);
    let mut options = PngOptions::default().with_fonts(in_project("assets"));
    options.scale = 1.5;
    assert!(drawing.to_png(&options).unwrap().bytes == service.post("flow?format=png&scale=1.5", text).bytes);
    options.scale = f64::NAN;
    assert!(drawing.to_png(&options).unwrap_err().detail.contains("from 0.01 to 100"));

    let graph = fs::read_to_string(in_project("examples/formats/elk.json")).unwrap();
    assert_eq!(Diagram::new(graph.clone()).elk(unlimited()).unwrap(), service.post("flow?format=elk", graph).body);
}

#[test]
fn a_caller_names_the_format_the_encoding_and_an_earlier_drawing() {
    let table = Diagram::new(*b"id,parent\n\xe9t\xe9,\n").syntax(Syntax::of_file_name("a.CSV").unwrap());
    let drawing = table.charset("latin1").tree(unlimited()).unwrap();
    assert_eq!((&*drawing.nodes[0].label, drawing.warnings.len()), ("été", 0));

    let earlier = r#"{"nodes": [{"id": "a", "x": 500, "y": 300}]}"#;
    let drawing = Diagram::new("graph TD; a --> b").previous(earlier).flow(unlimited()).unwrap();
    assert_eq!((drawing.nodes[0].x, drawing.nodes[0].y), (500.0, 300.0));

    let drawing = Diagram::new(SMALL).option("timeBudgetMs", 5).flow(unlimited()).unwrap();
    assert_eq!(drawing.warnings[0].code, WarningCode::OptionIgnored);
}
