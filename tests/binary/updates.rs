//! `previous` beside a diagram in any format.

use serde_json::json;

use crate::support::*;

const TEXT: &str = "flowchart LR\na --> b --> c\n";

#[test]
fn json_carries_a_text_with_its_previous_and_options() {
    let service = Service::start(&[]);
    let before = service.post("flow", TEXT).json();
    let body = json!({ "text": format!("{TEXT}a --> d\n"), "previous": before, "options": { "theme": "dark" } });
    let after = service.post("flow", body.to_string()).json();
    assert_eq!(
        (&after["changed"], &after["warnings"], &after["appearance"]["theme"]),
        (&json!(["d"]), &json!([]), &json!("dark"))
    );
}

#[test]
fn an_error_in_a_carried_text_names_its_line() {
    let service = Service::start(&[]);
    let problem = service.post("flow", json!({ "text": "digraph {\n a -> ; }", "from": "dot" }).to_string()).json();
    assert_eq!((&problem["status"], &problem["line"]), (&json!(400), &json!(2)));
    assert_eq!(service.post("flow", json!({ "text": "a", "from": "gexf" }).to_string()).json()["pointer"], "/from");
    // Without `from` or `previous`, it may be any JSON that has such a field.
    assert_eq!(service.post("flow", r#"{"text": "hello"}"#).json()["warnings"][0]["code"], "nothing-to-draw");
}

#[test]
fn unusable_hints_in_previous_are_skipped() {
    let nodes =
        json!([{ "id": "a", "x": 7, "y": 9, "width": "wide", "parentId": [] }, { "id": "b", "x": 1e300, "y": 0 }]);
    let edges = json!([{ "source": "a", "target": "b", "points": [[1], "x", [[[]]]], "kind": 3, "labelBox": 1 }]);
    let body = json!({ "text": TEXT, "previous": { "nodes": nodes, "edges": edges, "groups": { "id": 1 } } });
    let answer = Service::start(&[]).post("flow", body.to_string()).json();
    assert_eq!((&answer["changed"], &answer["nodes"][0]["x"]), (&json!(["b", "c"]), &json!(7)));
}

#[test]
fn the_command_reads_previous_from_a_file() {
    let file = std::env::temp_dir().join(format!("haichi-previous-{}.json", std::process::id()));
    std::fs::write(&file, run(&["flow"], TEXT).stdout).unwrap();
    let output = run(&["flow", "--previous", file.to_str().unwrap()], "flowchart LR\nb --> c\n");
    std::fs::remove_file(file).unwrap();
    let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        (&answer["changed"], &answer["removed"], &answer["nodes"][0]["x"]),
        (&json!([]), &json!(["a"]), &json!(80))
    );
}
