//! Metrics and the log.

use serde_json::Value;

use crate::support::*;

#[test]
fn requests_are_counted_by_problem_method_and_status() {
    let service = Service::start(&[]);
    service.post("tree", SMALL);
    service.post("flow", "{");
    service.post("tree?timeBudgetMs=0", hard_tree(500));
    for (series, count) in [
        (r#"requests_total{problem="tree",method="auto",status="200"}"#, 1.0),
        (r#"requests_total{problem="flow",method="none",status="400"}"#, 1.0),
        (r#"request_duration_seconds_count{problem="tree",method="exact",status="200"}"#, 1.0),
        (r#"exhausted_budgets_total{problem="tree"}"#, 1.0),
        ("queue_wait_seconds_count", 2.0),
    ] {
        assert_eq!(service.metric(series), count, "{series}");
    }
}

#[cfg(unix)]
#[test]
fn the_log_has_each_request_s_id_and_none_of_its_text() {
    let service = Service::start(&["--log-format", "json", "--log", "haichi=trace", "--token", "private"]);
    let body = r#"{"edges": [{"source": "private", "target": "private"}]}"#;
    let send = |id: &str| {
        let headers = [("x-request-id", id), ("authorization", "Bearer private")];
        service.send("POST", "/v1/layout/tree", &headers, body).header("x-request-id").to_owned()
    };
    let ids = [send("from-the-proxy"), send("private \"text\"")];
    assert_eq!((&*ids[0], ids[1].len()), ("from-the-proxy", 16));
    let log = service.into_log();
    assert!(!log.concat().contains("private"), "{log:?}");
    let mut lines: Vec<Value> = log.iter().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(lines.pop().unwrap()["message"], "draining");
    assert_eq!(lines.iter().map(|line| line["span"]["id"].as_str().unwrap()).collect::<Vec<_>>(), ids);
    assert!(lines.iter().all(|line| line["problem"] == "tree" && line["status"] == 422 && line["code"] == "cycle"));
}

#[test]
fn a_closed_log_costs_only_its_lines() {
    let (service, log) = Service::with_open_log(&[]);
    drop(log);
    assert_eq!([(); 3].map(|()| service.post("tree", SMALL).status), [200; 3]);
    wait_until(|| service.metric("dropped_log_lines_total") == 3.0);
}

#[cfg(unix)]
#[test]
fn an_unread_log_stops_neither_requests_nor_the_exit() {
    let (mut service, _unread) = Service::with_open_log(&[]);
    // More lines than the pipe and the queue hold together.
    for _ in 0..6000 {
        assert!(answer(service.begin("tree", "", 2, "{}")).starts_with("HTTP/1.1 200"));
    }
    assert!(service.metric("dropped_log_lines_total") > 0.0);
    service.terminate();
    assert!(service.process.wait().unwrap().success());
}

#[test]
fn the_command_writes_its_answer_though_no_one_takes_its_warnings() {
    let (closed, errors) = std::io::pipe().unwrap();
    drop(closed);
    let file = in_project("examples/formats/team.csv");
    let output =
        haichi().args(["flow", &file, "--method", "partition", "--back-edges", "near"]).stderr(errors).output();
    let drawing: Value = serde_json::from_slice(&output.unwrap().stdout).unwrap();
    assert_eq!(drawing["warnings"][0]["code"], "option-ignored");
}
