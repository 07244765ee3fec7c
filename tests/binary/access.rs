//! Tokens and other sites' pages.

use crate::support::*;

#[test]
fn a_layout_needs_one_of_the_tokens() {
    let service = Service::start(&["--token", "first,second"]);
    let send = |credentials: &str| service.send("POST", "/v1/layout/tree", &[("authorization", credentials)], SMALL);
    let statuses = ["Bearer first", "bearer second", "Bearer firs", "Bearer first,second", "Bearer ", "Basic first"];
    assert_eq!(statuses.map(|credentials| send(credentials).status), [200, 200, 401, 401, 401, 401]);
    let refusal = service.post("tree", SMALL);
    assert_eq!((refusal.json()["code"].as_str(), refusal.header("www-authenticate")), (Some("unauthorized"), "Bearer"));
    assert_eq!(["/", "/healthz", "/readyz", "/openapi.json"].map(|path| service.get(path).status), [200; 4]);
}

#[test]
fn only_the_named_origins_may_read_answers() {
    let allowed = |service: &Service, method: &str, origin: &str| {
        let headers = [("origin", origin), ("access-control-request-method", "POST")];
        service.send(method, "/v1/layout/tree", &headers, "").header("access-control-allow-origin").to_owned()
    };
    let service = Service::start(&["--cors-origin", "https://app.example/", "--token", "secret"]);
    // A preflight has no token, and a page must be able to read the refusal that follows.
    for method in ["OPTIONS", "POST"] {
        assert_eq!(allowed(&service, method, "https://app.example"), "https://app.example");
        assert_eq!(allowed(&service, method, "https://other.example"), "");
    }
    assert_eq!(allowed(&Service::start(&[]), "POST", "https://app.example"), "");
    assert_eq!(allowed(&Service::start(&["--cors-origin", "*"]), "POST", "https://app.example"), "*");
    assert!(!run(&["--cors-origin", "app.example"], "").status.success());
}

#[test]
fn tokens_are_trimmed_and_a_blank_one_opens_nothing() {
    let service = Service::start(&["--token", "first, second ,\r\nthird\n"]);
    let send = |token: &str| {
        service.send("POST", "/v1/layout/tree", &[("authorization", &format!("Bearer {token}"))], SMALL).status
    };
    assert_eq!(["first", "second", "third", ""].map(send), [200, 200, 200, 401]);
    for blank in ["", " \n", ","] {
        let refusal = run(&["--token", blank, "--listen", "no address"], "").stderr;
        assert!(String::from_utf8(refusal).unwrap().contains("it is blank"), "{blank:?}");
    }
}

#[test]
fn an_origin_matches_as_a_browser_writes_it() {
    let service =
        Service::start(&["--cors-origin", "HTTPS://App.Example:443, http://a.example:80/,http://b.example:443"]);
    let is_allowed = |origin: &str| {
        service.send("POST", "/v1/layout/tree", &[("origin", origin)], SMALL).header("access-control-allow-origin")
            == origin
    };
    let origins = ["https://app.example", "http://a.example", "http://b.example:443", "http://b.example"];
    assert_eq!(origins.map(is_allowed), [true, true, true, false]);
}
