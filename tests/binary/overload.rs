//! More work, more memory or slower clients than the service allows. Nothing here asserts how long anything takes.

use std::io::Write;
use std::net::TcpStream;

use serde_json::json;

use crate::support::*;

const HOUR: u64 = 3_600_000;

#[test]
fn a_full_queue_sheds_large_requests_and_small_ones_pass() {
    let service = Service::start(&["--workers", "1", "--queue", "1", "--max-time-ms", "3600000"]);
    let (search, large) = (service.occupy(HOUR), hard_tree(4000));
    let waiting = service.begin("tree?method=tidy", "", large.len(), &large);
    wait_until(|| service.metric("queue_depth") == 1.0);
    let shed = service.post("tree", &large);
    assert_eq!((shed.status, shed.json()["code"].as_str(), shed.header("retry-after")), (503, Some("queue-full"), "1"));
    assert_eq!(service.metric(r#"shed_requests_total{code="queue-full"}"#), 1.0);
    wait_until(|| service.post("tree", SMALL).status == 200);
    drop(search);
    assert!(answer(waiting).starts_with("HTTP/1.1 200"));
}

#[test]
fn a_small_request_with_a_long_search_leaves_the_quick_lane() {
    let service = Service::start(&["--workers", "1", "--max-time-ms", "3600000"]);
    let (_search, body) = (service.occupy(HOUR), hard_tree(2000));
    let _long = service.begin(&format!("tree?timeBudgetMs={HOUR}"), "", body.len(), &body);
    wait_until(|| service.metric("queue_depth") == 1.0 && service.metric("busy_quick_lanes") == 0.0);
    assert_eq!(service.metric("busy_workers"), 1.0);
}

/// A few kilobytes that stand for `size` squared edges.
fn all_pairs(size: usize) -> String {
    let set = |prefix: &str| (0..size).map(|index| format!("{prefix}{index} ")).collect::<String>();
    format!("digraph {{ {{{}}} -> {{{}}} }}", set("a"), set("b"))
}

#[test]
fn a_small_body_with_a_large_drawing_waits_for_a_worker() {
    let service = Service::start(&["--workers", "1", "--queue", "0", "--max-time-ms", "3600000"]);
    let _search = service.occupy(HOUR);
    assert_eq!(service.post("hierarchy?timeBudgetMs=0", all_pairs(100)).json()["code"], "queue-full");
}

#[test]
fn a_small_body_that_stands_for_too_much_memory_is_refused() {
    let service = Service::start(&["--max-memory-mib", "32"]);
    let reply = service.post("flow", all_pairs(300));
    assert_eq!((reply.status, reply.json()["code"].as_str()), (422, Some("too-large")));
    assert!(reply.body.contains("--max-memory-mib"));
    assert_eq!(service.post("flow", SMALL).status, 200);
}

#[test]
fn memory_is_booked_for_all_groups_ports_and_rows_of_labels_together() {
    // A job gets 24 MiB, beyond the 8 that it need not book. Each half of a request would fit.
    let service = Service::start(&["--max-memory-mib", "32"]);
    let assert_refused = |request: serde_json::Value| {
        let reply = service.post("flow?timeBudgetMs=0", request.to_string());
        assert!(reply.status == 422 && reply.body.contains("--max-memory-mib"), "{}", reply.status);
    };
    let nodes =
        [("a", "g"), ("b", "g"), ("c", "h"), ("d", "h")].map(|(id, group)| json!({ "id": id, "parentId": group }));
    let long_edges =
        |source: &str, target: &str| vec![json!({ "source": source, "target": target, "minLength": 1000 }); 100];
    let edges = [long_edges("a", "b"), long_edges("c", "d")].concat();
    assert_refused(json!({ "nodes": nodes, "edges": edges, "groups": [{ "id": "g" }, { "id": "h" }] }));

    let ports = Vec::from_iter((0..20_000).map(|id| json!({ "id": id })));
    assert_refused(json!({ "nodes": [{ "id": "a", "ports": ports }, { "id": "b", "ports": ports }] }));

    let mut edges = Vec::from_iter((0..300).map(|node| json!({ "source": node, "target": node + 1, "label": "x" })));
    edges.extend(vec![json!({ "source": 0, "target": 300 }); 400]);
    assert_refused(json!({ "edges": edges }));
}

#[test]
fn bodies_in_flight_share_one_allowance() {
    // A quarter is for bodies, so there is room for one of these.
    let service = Service::start(&["--max-memory-mib", "64", "--client-timeout-ms", "3600000"]);
    let body = SMALL.to_owned() + &" ".repeat(10 << 20);
    let first = service.begin("tree", "", body.len(), SMALL);
    wait_until(|| service.metric("held_memory_bytes") > 0.0);
    let second = service.post("tree", &body);
    assert_eq!((second.status, second.json()["code"].as_str()), (503, Some("memory-full")));
    assert_eq!(service.post("tree", SMALL).status, 200);
    drop(first);
    wait_until(|| service.metric("held_memory_bytes") == 0.0);
}

#[test]
fn stalled_clients_are_let_go() {
    let service = Service::start(&["--client-timeout-ms", "500"]);
    let connect = || TcpStream::connect(&service.address).unwrap();
    let (idle, mut half_a_head) = (connect(), connect());
    half_a_head.write_all(b"POST /v1/lay").unwrap();
    let half_a_body = answer(service.begin("tree", "", 100, "{"));
    assert!(half_a_body.starts_with("HTTP/1.1 408") && half_a_body.contains("request-timeout"), "{half_a_body}");
    assert_eq!([answer(idle), answer(half_a_head)], ["", ""]);
}

#[test]
fn idle_connections_give_way_and_a_busy_one_does_not() {
    let flags = ["--max-connections", "4", "--workers", "1", "--client-timeout-ms", "3600000"];
    let service = Service::start(&flags);
    let search = service.occupy(3000);
    for sent in ["", "POST /v1/lay", "GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n"] {
        let idle = [(); 5].map(|()| TcpStream::connect(&service.address).unwrap());
        idle.iter().for_each(|mut stream| stream.write_all(sent.as_bytes()).unwrap());
        let mut probe = TcpStream::connect(&service.address).unwrap();
        probe.write_all(b"GET /readyz HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n").unwrap();
        assert!(answer(probe).starts_with("HTTP/1.1 200"), "{sent}");
    }
    assert!(answer(search).starts_with("HTTP/1.1 200"));
}
