//! What callers' colours, lines and classes do to the picture.

use std::collections::BTreeSet;
use std::fs;

use resvg::tiny_skia::Pixmap;
use serde_json::{Value, json};

use crate::support::*;

fn picture(service: &Service, target: &str, body: &str) -> Pixmap {
    let reply = service.post(target, body);
    assert_eq!(reply.status, 200, "{target}: {}", reply.body);
    Pixmap::decode_png(&reply.bytes).unwrap()
}

fn channels(picture: &Pixmap, x: u32, y: u32) -> [u8; 4] {
    let pixel = picture.pixel(x, y).unwrap();
    [pixel.red(), pixel.green(), pixel.blue(), pixel.alpha()]
}

#[test]
fn a_group_has_its_line_width_and_dashes() {
    let service = Service::start(&[]);
    let request = |group: Value| json!({ "groups": [group], "nodes": [{ "id": "a", "parentId": "g" }] }).to_string();
    let lined = request(json!({ "id": "g", "strokeWidth": 4, "dashes": [5, 2] }));
    let group = &service.post("flow", &lined).json()["groups"][0];
    assert_eq!((&group["strokeWidth"], &group["dashes"]), (&json!(4), &json!([5, 2])));
    assert!(service.post("flow?format=svg", &lined).body.contains("stroke-width:4;stroke-dasharray:5 2;"));

    let drawn = |group: Value| picture(&service, "flow?format=png", &request(group));
    assert!(drawn(json!({ "id": "g", "class": "thick" })) == drawn(json!({ "id": "g", "strokeWidth": 2.5 })));
}

#[test]
fn no_class_of_a_caller_takes_a_style_that_is_meant_for_our_parts() {
    const DOCUMENTED: [&str; 4] = ["dashed", "dotted", "thick", "invisible"];
    let sheet = fs::read_to_string(in_project("src/formats/svg/style.css")).unwrap();
    let mut styled = BTreeSet::new();
    for rule in sheet.lines() {
        let (selectors, _) = rule.split_once('{').unwrap();
        for after_dot in selectors.split('.').skip(1) {
            styled.insert(after_dot.split([' ', ',', '[']).next().unwrap());
        }
    }
    assert!(styled.contains("badge") && styled.len() > 30);

    let service = Service::start(&[]);
    let drawn = |class: &str| {
        let flow = json!({
            "groups": [{ "id": "g", "label": "G", "class": class }],
            "nodes": [{ "id": "a", "parentId": "g", "class": class }, { "id": "b", "outerLabel": "B", "class": class }],
            "edges": [{ "source": "a", "target": "b", "label": "e", "sourceArrow": "hollow", "class": class }],
        });
        let point = json!({ "nodes": [{ "id": "p", "x": 0, "y": 0, "class": class }] });
        [
            picture(&service, "flow?format=png", &flow.to_string()),
            picture(&service, "grid?cell=20&format=png", &point.to_string()),
        ]
    };
    let plain = drawn("mine");
    for class in styled {
        assert_eq!(drawn(class) == plain, !DOCUMENTED.contains(&class), "{class}");
    }
}

#[test]
fn a_class_is_renamed_only_where_it_would_clash() {
    let request = json!({
        "nodes": [{ "id": "a", "class": "badge main" }],
        "edges": [{ "source": "a", "target": "a", "class": "badge main" }],
    });
    let service = Service::start(&[]);
    let svg = service.post("flow?format=svg", request.to_string()).body;
    assert!(svg.contains("class=\"node user-badge main\"") && svg.contains("class=\"edge loop badge user-main\""));
    assert_eq!(service.post("flow", request.to_string()).json()["nodes"][0]["class"], "badge main");
}

#[test]
fn every_problem_takes_a_background() {
    let service = Service::start(&[]);
    for problem in PROBLEMS {
        let drawn = |background: &str| {
            picture(&service, &format!("{problem}?format=png&scale=0.2&background={background}"), &example(problem))
        };
        assert_eq!(channels(&drawn("transparent"), 0, 0), [0; 4], "{problem}");
        let ivory = drawn("ivory");
        assert_eq!(channels(&ivory, 0, 0), [0xff, 0xff, 0xf0, 0xff], "{problem}");
        assert!(ivory.pixels().iter().all(|pixel| pixel.is_opaque()), "{problem}");
        let drawing = service.post(&format!("{problem}?background=%23fed"), example(problem)).json();
        assert_eq!(drawing["appearance"]["background"], "#ffeedd");
    }
    let refusal = service.post("flow?background=url(x)", SMALL).json();
    assert_eq!((&refusal["status"], &refusal["pointer"]), (&json!(422), &json!("/options/background")));
}

#[test]
fn a_label_s_patch_has_the_colour_of_the_background() {
    let service = Service::start(&[]);
    let request = r#"{"edges": [{"source": "a", "target": "b", "label": "yes"}]}"#;
    for (background, patch) in [("ivory", "#fffff0"), ("transparent", "#ffffff"), ("transparent&theme=dark", "#12161e")]
    {
        let svg = service.post(&format!("flow?format=svg&background={background}"), request).body;
        let document = roxmltree::Document::parse(&svg).unwrap();
        let element = document.descendants().find(|element| element.attribute("class") == Some("patch")).unwrap();
        assert_eq!(element.attribute("style"), Some(&*format!("fill:{patch};")));
    }
}

#[test]
fn the_theme_follows_the_background_unless_it_is_given() {
    let service = Service::start(&[]);
    let cases = [
        ("?background=navy", SMALL, "dark", json!("#000080")),
        ("?background=navy&theme=light", SMALL, "light", json!("#000080")),
        ("?background=transparent", SMALL, "light", json!("#00000000")),
        ("", "digraph { bgcolor=black; a }", "dark", json!("#000000")),
        ("?background=white", "digraph { bgcolor=black; a }", "light", json!("#ffffff")),
        ("?theme=dark", "digraph { bgcolor=white; a }", "dark", Value::Null),
        ("?theme=dark", "digraph { bgcolor=transparent; a }", "dark", json!("#00000000")),
    ];
    for (query, body, theme, background) in cases {
        let appearance = &service.post(&format!("flow{query}"), body).json()["appearance"];
        assert_eq!((&appearance["theme"], &appearance["background"]), (&json!(theme), &background), "{query} {body}");
    }
}
