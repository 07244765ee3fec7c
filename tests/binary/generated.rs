//! Files in the repository that the binary generates. `UPDATE=1 cargo test` writes them anew.

use std::fs;

use serde_json::Value;

use crate::support::*;

fn assert_current(path: &str, expected: &[u8]) {
    if std::env::var_os("UPDATE").is_some() {
        fs::write(in_project(path), expected).unwrap();
    }
    assert!(fs::read(in_project(path)).unwrap() == expected, "{path} is stale; run `UPDATE=1 cargo test`");
}

#[test]
fn the_openapi_document_is_current() {
    assert_current("openapi/openapi.json", &run(&["openapi"], "").stdout);
}

#[test]
fn the_pictures_are_current() {
    for problem in PROBLEMS {
        let picture = run(&[problem, "--format", "svg", "--time-budget-ms", "60000"], example(problem));
        assert_current(&format!("docs/pictures/{problem}.svg"), &picture.stdout);
    }
}

#[test]
fn every_reference_in_the_openapi_document_resolves() {
    let text = String::from_utf8(run(&["openapi"], "").stdout).unwrap();
    let document: Value = serde_json::from_str(&text).unwrap();
    let references: Vec<_> = text.split("\"$ref\": \"#").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    assert!(references.len() > 50);
    references.iter().for_each(|reference| assert!(document.pointer(reference).is_some(), "{reference}"));
}

#[test]
fn the_manual_lists_every_code() {
    let document: Value = serde_json::from_slice(&run(&["openapi"], "").stdout).unwrap();
    let manual = fs::read_to_string(in_project("docs/api.md")).unwrap();
    for code in ["ErrorCode", "WarningCode"]
        .iter()
        .flat_map(|name| document["components"]["schemas"][name]["enum"].as_array().unwrap())
    {
        assert!(manual.contains(&format!("`{}`", code.as_str().unwrap())), "{code} is not in docs/api.md");
    }
}
