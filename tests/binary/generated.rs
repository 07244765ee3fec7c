//! Files in the repository that the binary generates. `UPDATE=1 cargo test` writes them anew.

use std::fs;

use serde_json::Value;

use crate::support::*;

fn assert_current(path: &str, expected: &[u8]) {
    if std::env::var_os("UPDATE").is_some() {
        fs::write(in_project(path), expected).unwrap();
    }
    assert!(
        fs::read(in_project(path)).is_ok_and(|stored| stored == expected),
        "{path} is stale; run `UPDATE=1 cargo test`"
    );
}

#[test]
fn the_openapi_document_is_current() {
    assert_current("openapi/openapi.json", &run(&["openapi"], "").stdout);
}

#[test]
fn the_answer_in_the_readme_is_part_of_the_real_one() {
    let readme = fs::read_to_string(in_project("README.md")).unwrap();
    let between = |start: &str, end: &str| readme.split_once(start).unwrap().1.split_once(end).unwrap().0;
    let real: Value = serde_json::from_slice(&run(&["flow"], between("flow -d '", "'")).stdout).unwrap();
    let shown: Value = serde_json::from_str(between("```json", "```")).unwrap();
    for (list, place) in [("nodes", 0), ("nodes", 1), ("edges", 0)] {
        shown[list][place]
            .as_object()
            .unwrap()
            .iter()
            .for_each(|(key, value)| assert_eq!(&real[list][place][key], value));
    }
}

#[test]
fn the_gallery_is_current() {
    let gallery: Vec<Value> = serde_json::from_slice(&fs::read(in_project("examples/gallery.json")).unwrap()).unwrap();
    let mut page = String::from(
        "# Gallery\n\nEvery problem and method. Each picture is also an example in the [playground](web.md#playground).\n\
        `UPDATE=1 cargo test` draws them anew from [`examples/gallery.json`](../examples/gallery.json), and writes this page.\n",
    );
    for (index, entry) in gallery.iter().enumerate() {
        let [name, problem, file, title] = ["name", "problem", "file", "title"].map(|key| entry[key].as_str().unwrap());
        let (path, options) = (in_project(&format!("examples/{file}")), entry["options"].to_string());
        let picture =
            run(&[problem, &path, "--options", &options, "--format", "svg", "--time-budget-ms", "600000"], "");
        assert!(picture.status.success(), "{name}");
        assert_current(&format!("docs/pictures/{name}.svg"), &picture.stdout);
        if index == 0 || gallery[index - 1]["problem"] != problem {
            page += &format!("\n## [{problem}]({problem}.md)\n");
        }
        let flag = if options == "{}" { String::new() } else { format!(" --options '{options}'") };
        page += &format!("\n### {title}\n\n![{title}](pictures/{name}.svg)\n\n");
        page += &format!("```sh\nhaichi {problem} examples/{file}{flag} -o {name}.svg\n```\n");
    }
    assert_current("docs/gallery.md", page.as_bytes());
    assert_eq!(fs::read_dir(in_project("docs/pictures")).unwrap().count(), gallery.len(), "a picture is left over");
}

/// Small cases that are easy to get wrong. Any change in how they are drawn shows in review.
#[test]
fn the_pictures_of_hard_cases_are_current() {
    let files = fs::read_dir(in_project("tests/pictures"))
        .unwrap()
        .map(|file| file.unwrap().file_name().into_string().unwrap());
    let cases: Vec<String> = files.filter_map(|file| Some(file.strip_suffix(".mmd")?.to_owned())).collect();
    assert!(cases.len() >= 8);
    for (case, style) in cases.iter().flat_map(|case| [(case, "orthogonal"), (case, "curved")]) {
        let path = in_project(&format!("tests/pictures/{case}.mmd"));
        let picture = run(&["flow", &path, "--edge-style", style, "--format", "svg", "--time-budget-ms", "600000"], "");
        assert!(picture.status.success(), "{case}");
        assert_current(&format!("tests/pictures/{case}.{style}.svg"), &picture.stdout);
    }
}

#[test]
fn the_gallery_shows_every_method() {
    let document: Value = serde_json::from_slice(&run(&["openapi"], "").stdout).unwrap();
    let gallery: Vec<Value> = serde_json::from_slice(&fs::read(in_project("examples/gallery.json")).unwrap()).unwrap();
    for problem in PROBLEMS {
        let parameters = document["paths"][format!("/v1/layout/{problem}")]["post"]["parameters"].as_array().unwrap();
        let methods =
            parameters.iter().find(|one| one["name"] == "method").unwrap()["schema"]["enum"].as_array().unwrap();
        let entries = gallery.iter().filter(|entry| entry["problem"] == problem);
        let shown: Vec<_> = entries.map(|entry| entry["options"].get("method").unwrap_or(&methods[0])).collect();
        methods.iter().for_each(|method| assert!(shown.contains(&method), "{problem} {method}"));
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
        .flat_map(|name| document["components"]["schemas"][name]["x-extensible-enum"].as_array().unwrap())
    {
        assert!(manual.contains(&format!("`{}`", code.as_str().unwrap())), "{code} is not in docs/api.md");
    }
}

#[test]
fn no_schema_of_an_answer_is_closed() {
    let document: Value = serde_json::from_slice(&run(&["openapi"], "").stdout).unwrap();
    let mut stack: Vec<&Value> =
        PROBLEMS.iter().map(|name| &document["paths"][format!("/v1/layout/{name}")]["post"]["responses"]).collect();
    let mut open_enums = 0;
    while let Some(value) = stack.pop() {
        assert!(value.get("enum").is_none() && value["additionalProperties"] != false, "{value}");
        open_enums += usize::from(value.get("x-extensible-enum").is_some());
        stack.extend(value["$ref"].as_str().map(|reference| document.pointer(&reference[1..]).unwrap()));
        stack.extend(value.as_object().into_iter().flat_map(|fields| fields.values()));
        stack.extend(value.as_array().into_iter().flatten());
    }
    assert!(open_enums > 10);
    assert_eq!(document["components"]["schemas"]["Direction"]["enum"][0], "down");
}
