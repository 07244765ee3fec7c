use std::io::{Read, Write};
use std::net::TcpStream;

use crate::support::*;

fn assert_problem(reply: &Reply, status: u16, code: &str, mention: &str) {
    assert_eq!((reply.status, reply.header("content-type")), (status, "application/problem+json"), "{reply:?}");
    let problem = reply.json();
    assert_eq!((problem["status"].as_u64(), problem["code"].as_str()), (Some(status.into()), Some(code)), "{reply:?}");
    assert!(problem["title"].is_string() && problem["detail"].as_str().unwrap().contains(mention), "{reply:?}");
}

#[test]
fn wrong_content_is_pointed_at() {
    let service = Service::start(&[]);
    for (target, body, code, pointer, mention) in [
        ("tree?from=json", "7", "invalid-value", "", "send an object"),
        ("tree", r#"{"edges": [["a", "b"]]}"#, "invalid-value", "/edges/0", "an array is not allowed"),
        ("tree", r#"{"edges": [{"source": "a"}]}"#, "invalid-value", "/edges/0/target", "`target` is missing"),
        ("tree", r#"{"nodes": [{"id": 1.5}]}"#, "invalid-value", "/nodes/0/id", "a string or an integer"),
        ("tree", r#"{"nodes": [{"id": 1}, {"id": "1"}]}"#, "duplicate-id", "/nodes/1/id", "number 1"),
        ("tree", r#"{"nodes": [{"id": 1, "width": "wide"}]}"#, "invalid-value", "/nodes/0/width", "send a number"),
        ("tree", r#"{"nodes": [{"id": 1, "height": 1e999}]}"#, "invalid-value", "/nodes/0/height", "out of range"),
        (
            "tree",
            r#"{"nodes": [{"id": 1, "height": 2e9}]}"#,
            "invalid-value",
            "/nodes/0/height",
            "from 0 to 1000000000",
        ),
        ("tree", r#"{"nodes": [{"id": 1, "shape": "blob"}]}"#, "invalid-value", "/nodes/0/shape", "`diamond`"),
        ("tree", r#"{"nodes": [{"id": 1, "shape": 4}]}"#, "invalid-value", "/nodes/0/shape", "named choices"),
        (
            "flow",
            r#"{"nodes": [], "edges": [{"source": "x", "target": "x"}]}"#,
            "unknown-id",
            "/edges/0/source",
            r#""x""#,
        ),
        ("grid", r#"{"previous": {"nodes": []}}"#, "invalid-value", "/previous", "leave `previous` out"),
        ("flow", r#"{"options": 3}"#, "invalid-value", "/options", "a JSON object"),
        ("flow", r#"{"options": {"node_gap": 1}}"#, "unknown-option", "/options/node_gap", "the nearest is `nodeGap`"),
        ("flow", r#"{"options": {"a/b": 1}}"#, "unknown-option", "/options/a~1b", "no option"),
        ("flow", r#"{"options": {"canvas": {"width": 5}}}"#, "invalid-value", "/options/canvas/height", "missing"),
        ("flow?cell=4", "{}", "unknown-option", "/options/cell", "an option of `grid`"),
        ("flow?canvas=big", "{}", "invalid-value", "/options/canvas", "1600x900"),
        ("flow?canvas=0x9", "{}", "invalid-value", "/options/canvas/width", "from 0.01"),
        ("flow?nodeGap=NaN", "{}", "invalid-value", "/options/nodeGap", "send a number"),
        ("flow?method=tidy", "{}", "invalid-value", "/options/method", "`partition`"),
        ("flow?timeBudgetMs=-1", "{}", "invalid-value", "/options/timeBudgetMs", "0 or more"),
        ("grid", r#"{"nodes": [], "options": {"cell": 0}}"#, "invalid-value", "/options/cell", "0.01"),
        ("grid?cell=1", r#"{"nodes": [{"id": 1, "x": 0}]}"#, "invalid-value", "/nodes/0/y", "no `y`"),
        (
            "flow",
            r#"{"nodes": [{"id": 1, "colors": {"fill": "url(x)"}}]}"#,
            "invalid-value",
            "/nodes/0/colors/fill",
            "no CSS colour",
        ),
        ("labels", r#"{"frame": [0, 0, 9, 9]}"#, "invalid-value", "/frame", "send an object"),
    ] {
        let reply = service.post(target, body);
        assert_problem(&reply, 422, code, mention);
        assert_eq!(reply.json()["pointer"], pointer);
    }
    assert_problem(&service.post("flow?format=lp", SMALL), 422, "invalid-value", "json, svg, png, elk");
    assert_problem(&service.post("flow?nodeGap=1&nodeGap=2", SMALL), 422, "invalid-value", "twice");
}

#[test]
fn unreadable_text_is_located() {
    let service = Service::start(&[]);
    for (body, line, column) in
        [(&b""[..], 1, 1), (b"{\"nodes\": 5,\n  oops}", 2, 3), (b"{\"\xc3\xa9\":\n\"a\xff\"}", 2, 3)]
    {
        let reply = service.post("tree", body);
        assert_problem(&reply, 400, "syntax", "this is not");
        assert_eq!((reply.json()["line"].as_u64(), reply.json()["column"].as_u64()), (Some(line), Some(column)));
    }
}

#[test]
fn other_failures_are_problems_too() {
    let service = Service::start(&[]);
    assert_problem(&service.post("circle", SMALL), 404, "not-found", "hierarchy");
    assert_problem(&service.get("/docs/secret"), 404, "not-found", "/docs");
    let wrong_method = service.get("/v1/layout/tree");
    assert_problem(&wrong_method, 405, "method-not-allowed", "GET");
    assert_eq!(wrong_method.header("allow"), "POST");
    assert_problem(
        &service.send("POST", "/v1/layout/tree", &[("content-encoding", "br")], SMALL),
        415,
        "unsupported-encoding",
        "gzip",
    );
}

#[test]
fn a_large_body_is_refused_whether_announced_or_chunked() {
    let service = Service::start(&["--max-body-bytes", "10"]);
    for rest in [
        "Content-Length: 1000000000\r\n\r\n",
        "Transfer-Encoding: chunked\r\n\r\n6\r\n123456\r\n6\r\n123456\r\n0\r\n\r\n",
    ] {
        let mut stream = TcpStream::connect(&service.address).unwrap();
        stream.write_all(format!("POST /v1/layout/tree HTTP/1.1\r\nHost: localhost\r\n{rest}").as_bytes()).unwrap();
        let mut status = [0; 12];
        stream.read_exact(&mut status).unwrap();
        assert_eq!(&status, b"HTTP/1.1 413");
    }
}

#[test]
fn outsized_requests_are_refused_or_served() {
    let service = Service::start(&[]);
    let deep = "[".repeat(200_000) + &"]".repeat(200_000);
    assert_eq!(service.post("tree", format!(r#"{{"mine": {deep}}}"#)).status, 200);
    assert_problem(
        &service.post("tree", format!(r#"{{"options": {{"a": {deep}}}}}"#)),
        422,
        "invalid-value",
        "recursion",
    );
    assert_problem(&service.post("tree", &deep[..200_000]), 400, "syntax", "EOF");
    let crowd = format!(r#"{{"nodes": [{}{{"id": 0}}]}}"#, r#"{"id":0},"#.repeat(600_000));
    assert_problem(&service.post("tree", crowd), 422, "too-large", "500000 nodes");
    let tall = format!(r#"{{"nodes": [{{"id": 0, "label": "{}"}}]}}"#, r"\n".repeat(2_100_000));
    assert_problem(&service.post("tree", tall), 422, "too-large", "lines of text");
    let wordy = format!(r#"{{"nodes": [{{"id": 0, "width": "{}"}}]}}"#, "w".repeat(100_000));
    assert!(service.post("tree", wordy).body.len() < 1000);
}

#[test]
fn a_client_that_writes_a_large_body_first_still_gets_its_refusal() {
    let service = Service::start(&["--max-body-bytes", "20000000", "--token", "secret"]);
    let token = "Authorization: Bearer secret\r\n";
    for (target, headers, megabytes, status) in [
        ("tree", String::new(), 16, "401"),
        ("tree", token.to_owned(), 24, "413"),
        ("tree", format!("{token}Content-Encoding: br\r\n"), 16, "415"),
        ("circle", String::new(), 16, "404"),
    ] {
        let body = " ".repeat(megabytes << 20);
        let answer = answer(service.begin(target, &headers, body.len(), &body));
        assert!(answer.starts_with(&format!("HTTP/1.1 {status}")), "{answer}");
    }
}

#[test]
fn a_client_that_asks_first_is_not_told_to_send_a_refused_body() {
    let service = Service::start(&["--token", "secret"]);
    let mut status = [0; 12];
    service.begin("tree", "Expect: 100-continue\r\n", 5000, "").read_exact(&mut status).unwrap();
    assert_eq!(&status, b"HTTP/1.1 401");
}
