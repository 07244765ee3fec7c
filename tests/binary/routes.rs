use std::io::Read;

use serde_json::json;

use crate::support::*;

#[test]
fn every_example_is_drawn_the_same_twice_and_without_warnings() {
    let service = Service::start(&["serve"]);
    for problem in PROBLEMS {
        let target = format!("{problem}?timeBudgetMs=30000");
        let reply = service.post(&target, example(problem));
        assert_eq!((reply.status, reply.header("content-type")), (200, "application/json"));
        assert_eq!((&reply.json()["warnings"], &reply.json()["stats"]["budgetExhausted"]), (&json!([]), &json!(false)));
        assert!(reply.header("server-timing").contains("layout;dur="));
        assert_eq!(reply.body, service.post(&target, example(problem)).body);
    }
}

#[test]
fn the_answer_echoes_ids_as_sent() {
    let body = r#"{"nodes": [{"id": 1, "label": "One", "width": 80, "height": 36, "shape": "rounded", "mine": [1]}, {"id": "2"}],
        "edges": [{"source": "1", "target": 2, "id": 18446744073709551615}], "mine": {}}"#;
    let expected = concat!(
        r#"{"bounds":{"x":0,"y":0,"width":80,"height":112},"nodes":["#,
        r#"{"id":1,"x":0,"y":0,"width":80,"height":36,"shape":"rounded","label":"One","lines":["One"]},"#,
        r#"{"id":"2","x":20,"y":76,"width":40,"height":36,"shape":"box","label":"2","lines":["2"]}],"edges":["#,
        r#"{"id":18446744073709551615,"source":"1","target":2,"points":[[40,36],[40,76]],"path":"M40 36V76"}],"#,
        r#""appearance":{"theme":"light","fontSize":14},"#,
        r#""stats":{"method":"tidy","budgetExhausted":false,"breadth":80,"lowerBound":80,"optimal":true},"warnings":[]}"#,
        "\n",
    );
    assert_eq!(Service::start(&[]).post("tree?method=tidy", body).body, expected);
}

#[test]
fn nothing_to_draw_is_ordinary_input() {
    let service = Service::start(&[]);
    for target in ["tree?", "hierarchy?", "flow?", "flow?canvas=9x9&", "grid?cell=1&", "labels?"] {
        for format in ["json", "svg"] {
            let reply = service.post(&format!("{target}format={format}"), "{}");
            assert_eq!((reply.status, reply.header("haichi-warnings")), (200, ""), "{target}");
            assert!(
                !reply.body.contains("null") && !reply.body.contains("NaN") && !reply.body.contains("inf"),
                "{reply:?}"
            );
        }
    }
}

#[test]
fn the_format_comes_from_the_query_or_from_accept() {
    let service = Service::start(&[]);
    for (query, accept, media_type) in [
        ("", "image/svg+xml", "image/svg+xml"),
        ("", "application/json;q=0.5, image/svg+xml", "image/svg+xml"),
        ("", "image/svg+xml;q=0, */*", "application/json"),
        ("", "image/svg+xml; Q=0, */*", "application/json"),
        ("", "image/svg+xml;q=0.1, */*", "application/json"),
        ("", "image/svg+xml, */*", "image/svg+xml"),
        ("", "image/png, image/svg+xml", "image/svg+xml"),
        ("", "text/plain, image/png", "image/png"),
        ("", "image/png, application/json", "application/json"),
        ("", "IMAGE/*", "image/svg+xml"),
        ("", "image/*, image/svg+xml;q=0", "image/png"),
        ("", "application/*;q=0, */*;q=0.1", "image/svg+xml"),
        ("", "text/plain", "text/plain"),
        ("", "application/json, text/plain, */*", "application/json"),
        ("", "text/html", "application/json"),
        ("", "application/vnd.haichi.elk+json, image/*;q=0.5", "image/svg+xml"),
        ("?format=json", "image/svg+xml", "application/json"),
        ("?format=svg", "*/*", "image/svg+xml"),
        ("?format=lp", "*/*", "text/plain"),
    ] {
        let headers = [("accept", accept), ("content-type", "application/x-www-form-urlencoded")];
        assert_eq!(
            service.send("POST", &format!("/v1/layout/tree{query}"), &headers, SMALL).header("content-type"),
            media_type,
            "{accept}"
        );
    }
    let (elk, body) = ("application/vnd.haichi.elk+json", r#"{"children": [{"id": "a"}], "edges": []}"#);
    let reply = service.send("POST", "/v1/layout/flow", &[("accept", elk)], body);
    assert_eq!((reply.header("content-type"), &reply.json()["children"][0]["x"]), (elk, &json!(12)));
}

#[test]
fn the_integer_program_has_each_rule_and_none_of_the_user_s_text() {
    let body = r#"{"nodes": [{"id": "End", "width": 5, "height": 1}, {"id": "a", "width": 2, "height": 1}, {"id": "b", "width": 3, "height": 1}],
        "edges": [{"source": "End", "target": "a"}, {"source": "End", "target": "b"}]}"#;
    let program = Service::start(&[]).post("tree?format=lp&nodeGap=1", body).body;
    for row in [
        "separation0: +1 x2 -1 x1 >= 3",
        "centring1: +2 x0 -1 x1 -1 x2 >= -2",
        "centring2: -2 x0 +1 x1 +1 x2 >= 1",
        "+1 breadth -1 x2 >= 3",
    ] {
        assert!(program.contains(row), "{row} is not in {program}");
    }
    assert_eq!(program.matches("End").count(), 1);
}

#[test]
fn named_options_win_over_json_ones_and_those_over_the_body_s() {
    let service = Service::start(&[]);
    let body = r#"{"edges": [{"source": "a", "target": "b"}], "options": {"levelGap": 1, "nodeGap": null}}"#;
    let top = |query: &str| service.post(&format!("tree?{query}"), body).json()["nodes"][1]["y"].clone();
    let json = "options=%7B%22levelGap%22:2%7D";
    assert_eq!([top(""), top(json), top(&format!("levelGap=3&{json}"))], [37, 38, 39]);
    let flow = service.post("flow?mainPath=a,b&canvas=20x900&keepOrder", SMALL).json();
    assert_eq!((&flow["edges"][0]["main"], &flow["stats"]["scale"]), (&json!(true), &json!(0.5)));
}

#[test]
fn what_is_not_honoured_is_warned_of() {
    let service = Service::start(&["--max-time-ms", "5000"]);
    let grouped = r#"{"nodes": [{"id": "g"}, {"id": "a", "parentId": "g"}], "edges": [{"source": "a", "target": "g", "sourceHandle": "p"}]}"#;
    for (query, body, codes) in [
        ("timeBudgetMs=1e300", SMALL, "budget-clamped"),
        ("", grouped, "ports-ignored"),
        ("format=svg", r#"{"vertices": []}"#, "nothing-to-draw"),
    ] {
        assert_eq!(service.post(&format!("flow?{query}"), body).header("haichi-warnings"), codes);
    }
    assert_eq!(service.post("flow?timeBudgetMs=5001", SMALL).json()["warnings"][0]["code"], "budget-clamped");
}

#[test]
fn docs_and_the_playground_are_served_from_the_binary() {
    let service = Service::start(&[]);
    assert_eq!(service.get("/openapi.json").body.as_bytes(), run(&["openapi"], "").stdout);
    assert!(!service.get("/docs").body.contains("://"));
    assert!(service.get("/docs/swagger-ui-bundle.js").body.contains("SwaggerUIBundle"));
    let page = service.get("/");
    assert!(page.body.contains("playground/main.js") && !page.body.contains("://"));
    assert!(page.header("content-security-policy").starts_with("default-src 'self'"));
    for entry in service.get("/playground/examples/gallery.json").json().as_array().unwrap() {
        assert_eq!(service.get(&format!("/playground/examples/{}", entry["file"].as_str().unwrap())).status, 200);
    }
    assert_eq!(service.get("/playground/mod.rs").status, 404);
}

#[test]
fn a_picture_takes_theme_font_size_classes_and_colours() {
    let service = Service::start(&[]);
    let body = r#"{"nodes": [{"id": "a", "class": "hot", "colors": {"fill": "gold"}}, {"id": "b"}],
        "edges": [{"source": "a", "target": "b", "class": "dotted", "colors": {"stroke": "rgb(255 0 0 / 50%)"}}]}"#;
    let picture = service.post("flow?format=svg&theme=dark&fontSize=28", body);
    assert!(picture.header("content-security-policy").starts_with("default-src 'none'"));
    let document = roxmltree::Document::parse(&picture.body).unwrap();
    let classes: Vec<_> = document.descendants().filter_map(|node| node.attribute("class")).collect();
    for class in ["haichi dark", "node hot", "edge forward dotted"] {
        assert!(classes.contains(&class), "{class} is not in {classes:?}");
    }
    assert!(picture.body.contains("#ffd700") && picture.body.contains("#ff000080"));
    let height = |size: u32| service.post(&format!("flow?fontSize={size}"), body).json()["nodes"][0]["height"].clone();
    assert_eq!([height(14), height(28)], [36, 72]);
}

#[test]
fn colours_are_checked_and_a_class_stays_in_its_attribute() {
    let service = Service::start(&[]);
    for (field, pointer) in [
        (r#""colors": {"fill": "url(picture.png)"}"#, "/nodes/0/colors/fill"),
        (r#""colors": {"stroke": "red; display: none"}"#, "/nodes/0/colors/stroke"),
    ] {
        let reply = service.post("flow?format=svg", format!(r#"{{"nodes": [{{"id": "a", {field}}}]}}"#));
        assert_eq!((reply.status, reply.json()["pointer"].as_str()), (422, Some(pointer)));
    }
    let picture = service.post("flow?format=svg", r#"{"nodes": [{"id": "a", "class": "a\" b=\"c"}]}"#).body;
    let document = roxmltree::Document::parse(&picture).unwrap();
    assert!(document.descendants().any(|node| node.attribute("class") == Some("node a\" b=\"c")));
}

#[test]
fn an_answer_is_compressed_on_request() {
    let (service, body) = (Service::start(&[]), example("flow"));
    let target = "flow?timeBudgetMs=30000";
    let mut bytes = Vec::new();
    service.begin(target, "Accept-Encoding: br, gzip\r\n", body.len(), &body).read_to_end(&mut bytes).unwrap();
    let (head, packed) = bytes.split_at(bytes.windows(4).position(|four| four == b"\r\n\r\n").unwrap() + 4);
    assert!(str::from_utf8(head).unwrap().contains("content-encoding: gzip"));
    assert_eq!(
        std::io::read_to_string(flate2::read::GzDecoder::new(packed)).unwrap(),
        service.post(target, &body).body
    );
    assert!(!answer(service.begin(target, "Accept-Encoding: gzip;q=0\r\n", body.len(), &body)).contains("gzip"));
}
