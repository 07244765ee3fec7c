//! Budgets, hanging up and shutdown. Nothing here asserts how long anything takes.

use crate::support::*;

#[test]
fn a_search_without_budget_gives_its_first_drawing() {
    let stats = Service::start(&[]).post("tree?timeBudgetMs=0", hard_tree(8000)).json()["stats"].clone();
    assert!(
        stats["budgetExhausted"] == true
            && stats["optimal"] == false
            && stats["lowerBound"].as_f64() < stats["breadth"].as_f64()
    );
}

#[test]
fn hanging_up_frees_the_worker_and_the_memory() {
    let service = Service::start(&["--workers", "1", "--max-time-ms", "3600000"]);
    drop(service.occupy(3_600_000));
    wait_until(|| service.metric("busy_workers") == 0.0 && service.metric("held_memory_bytes") == 0.0);
    assert_eq!(service.metric(r#"requests_total{problem="tree",method="none",status="499"}"#), 1.0);
}

#[cfg(unix)]
#[test]
fn sigterm_finishes_the_running_request() {
    let mut service = Service::start(&["--workers", "1"]);
    let search = service.occupy(2000);
    service.terminate();
    let answer = answer(search);
    assert!(answer.starts_with("HTTP/1.1 200") && answer.ends_with("\"warnings\":[]}\n"));
    assert!(service.process.wait().unwrap().success());
}

#[cfg(unix)]
#[test]
fn a_draining_service_is_alive_but_not_ready() {
    let mut service = Service::start(&["--workers", "1", "--max-time-ms", "3600000"]);
    let is_healthy = |service: &Service| run(&["health", "--listen", &service.address], "").status.success();
    assert!(is_healthy(&service));
    let search = service.occupy(3_600_000);
    service.terminate();
    wait_until(|| service.post("tree", SMALL).json()["code"] == "draining");
    assert_eq!(
        (service.get("/readyz").status, service.get("/healthz").status, is_healthy(&service)),
        (503, 200, false)
    );
    drop(search);
    assert!(service.process.wait().unwrap().success());
}

#[cfg(unix)]
#[test]
fn requests_are_still_taken_during_the_drain_delay() {
    let service = Service::start(&["--drain-delay-ms", "3600000"]);
    service.terminate();
    wait_until(|| service.get("/readyz").status == 503);
    assert_eq!(service.post("tree", SMALL).status, 200);
}

#[cfg(target_os = "linux")]
#[test]
fn the_service_has_no_huge_pages() {
    let service = Service::start(&[]);
    let status = std::fs::read_to_string(format!("/proc/{}/status", service.process.id())).unwrap();
    assert!(!status.contains("THP_enabled:\t1"), "{status}");
}
