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
    let lines: Vec<Value> = log.iter().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(lines.iter().map(|line| line["span"]["id"].as_str().unwrap()).collect::<Vec<_>>(), ids);
    assert!(lines.iter().all(|line| line["problem"] == "tree" && line["status"] == 422 && line["code"] == "cycle"));
}
