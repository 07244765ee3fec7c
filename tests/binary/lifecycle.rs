//! Budgets, overload and shutdown. Nothing here asserts how long anything takes.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use crate::support::*;

/// A deep, irregular tree that is far too large to prove.
fn hard_tree() -> String {
    let edges: Vec<_> = (1..8000u64)
        .map(|node| {
            format!(r#"{{"source":{},"target":{node}}}"#, node.saturating_sub(1 + node * node * 7919 % 1009 % 30))
        })
        .collect();
    format!(r#"{{"edges":[{}],"options":{{"method":"exact"}}}}"#, edges.join(","))
}

/// Sends a long search and returns once it holds the service's only place.
fn occupy(service: &Service, budget_ms: u64) -> TcpStream {
    let body = hard_tree();
    for _ in 0..100 {
        let mut stream = TcpStream::connect(&service.address).unwrap();
        let head = format!(
            "POST /v1/layout/tree?timeBudgetMs={budget_ms} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {}",
            body.len()
        );
        stream.write_all(format!("{head}\r\nConnection: close\r\n\r\n{body}").as_bytes()).unwrap();
        // The probe may have taken the place first, and then the search was refused.
        std::thread::sleep(Duration::from_millis(100));
        if service.post("tree", SMALL).status == 503 {
            return stream;
        }
    }
    panic!("the search never started");
}

#[test]
fn a_search_without_budget_gives_its_first_drawing() {
    let stats = Service::start(&[]).post("tree?timeBudgetMs=0", hard_tree()).json()["stats"].clone();
    assert!(
        stats["budgetExhausted"] == true
            && stats["optimal"] == false
            && stats["lowerBound"].as_f64() < stats["breadth"].as_f64()
    );
}

#[test]
fn overload_is_shed_and_hanging_up_frees_the_worker() {
    let service = Service::start(&["--workers", "1", "--queue", "0", "--max-time-ms", "3600000"]);
    let search = occupy(&service, 3_600_000);
    let shed = service.post("tree", SMALL);
    assert_eq!((shed.json()["code"].as_str(), shed.header("retry-after")), (Some("queue-full"), "1"));
    assert_eq!(service.get("/healthz").status, 200);
    drop(search);
    let freed = (0..1200).any(|_| {
        std::thread::sleep(Duration::from_millis(50));
        service.post("tree", SMALL).status == 200
    });
    assert!(freed);
}

#[cfg(unix)]
#[test]
fn sigterm_finishes_the_running_request() {
    let mut service = Service::start(&["--workers", "1", "--queue", "0"]);
    let mut search = occupy(&service, 2500);
    let kill = format!("kill -TERM {}", service.process.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    let mut answer = String::new();
    search.read_to_string(&mut answer).unwrap();
    assert!(answer.starts_with("HTTP/1.1 200") && answer.ends_with("\"warnings\":[]}\n"));
    assert!(service.process.wait().unwrap().success());
}
