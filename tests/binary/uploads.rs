//! Bodies as curl's flags and HTML forms send them.

use serde_json::json;

use crate::support::*;

const TABLE: &str = "id,parent\r\na,\r\nb,a\r\n";

/// Each part is the rest of its disposition, and its content.
fn form(parts: &[(&str, &str)]) -> String {
    let part =
        |(name, content): &(&str, &str)| format!("--x\r\nContent-Disposition: form-data; {name}\r\n\r\n{content}\r\n");
    parts.iter().map(part).collect::<String>() + "--x--\r\n"
}

fn upload(service: &Service, body: &str) -> Reply {
    service.send("POST", "/v1/layout/tree", &[("content-type", "multipart/form-data; boundary=\"x\"")], body)
}

#[test]
fn an_uploaded_file_is_drawn_like_the_plain_body() {
    let service = Service::start(&[]);
    let file = (r#"name="any"; filename="a;b.csv""#, TABLE);
    let plain = service.post("tree", TABLE).body;
    for body in [form(&[file]), form(&[("name=text", TABLE)]), form(&[("name=charset", ""), file]), TABLE.to_owned()] {
        assert_eq!(upload(&service, &body).body, plain, "{body}");
    }
    let with_fields = form(&[("name=direction", "right"), file, ("name=format", "svg")]);
    assert_eq!(upload(&service, &with_fields).body, service.post("tree?direction=right&format=svg", TABLE).body);
    let by_name = upload(&service, &form(&[(r#"name="file"; filename="a.dot""#, TABLE)]));
    assert!(by_name.status == 400 && by_name.body.contains("digraph"), "{by_name:?}");
}

#[test]
fn no_option_becomes_the_diagram_when_the_file_is_empty() {
    let service = Service::start(&[]);
    let of_empty_body = service.post("tree", "").json();
    let blank_control = (r#"name="file"; filename="""#, "");
    for parts in [
        [(r#"name="file"; filename="empty""#, ""), ("name=direction", "right")],
        [(r#"name="file"; filename="empty""#, ""), ("name=note", TABLE)],
        [blank_control, ("name=options", r#"{"direction": "right"}"#)],
        [("name=body", ""), ("name=theme", "dark")],
    ] {
        assert_eq!(upload(&service, &form(&parts)).json()["detail"], of_empty_body["detail"], "{parts:?}");
    }
    assert!(upload(&service, &form(&[("name=direction", "right")])).body.contains("0 files"));
    assert_eq!(
        upload(&service, &form(&[blank_control, ("name=diagram", TABLE)])).body,
        service.post("tree", TABLE).body
    );
}

#[test]
fn a_form_without_one_whole_file_is_refused() {
    let service = Service::start(&[]);
    let (whole, file) = (form(&[("name=file", TABLE)]), ("name=f; filename=f", TABLE));
    let cut = (3..whole.len() - 3).map(|length| whole[..length].to_owned());
    for body in cut.chain([form(&[file, file]), form(&[]), form(&[("name=a", "1"), ("name=b", "2")])]) {
        let reply = upload(&service, &body);
        assert!(reply.status == 400 && reply.body.contains("curl -F file=@"), "{body}: {reply:?}");
    }
}

#[test]
fn a_file_without_its_line_breaks_is_told_what_to_type() {
    let service = Service::start(&[]);
    let send = |text: &str| {
        let headers = [("content-type", "application/x-www-form-urlencoded")];
        service.send("POST", "/v1/layout/flow", &headers, text.replace('\n', ""))
    };
    for (text, status) in [
        ("id,parent,label\n1,,Board\n2,1,Sales\n", 400),
        ("source,target\na,b\n", 400),
        ("graph TD\na-->b\n", 400),
        ("digraph {\n// note\na -> b\n}\n", 400),
        ("graph TD;\n%% note\na-->b;\n", 200),
    ] {
        let reply = send(text);
        assert!(reply.status == status && reply.body.contains("--data-binary"), "{text}: {reply:?}");
    }
    for typed in [SMALL, "digraph { a -> b }", "graph TD; a-->b"] {
        assert_eq!(send(typed).json()["warnings"], json!([]), "{typed}");
    }
    assert_eq!(service.post("flow", "source,target\n").header("haichi-warnings"), "nothing-to-draw");
}

#[test]
fn an_earlier_answer_may_come_beside_the_file() {
    let service = Service::start(&[]);
    let file = (r#"name="file"; filename="a.csv""#, TABLE);
    // It is longer than a field may be.
    let earlier = json!({ "nodes": [{ "id": "a", "x": 500, "y": 300 }] }).to_string() + &" ".repeat(200_000);
    let previous = (r#"name="previous"; filename="answer.json""#, earlier.as_str());
    let root = &upload(&service, &form(&[previous, file])).json()["nodes"][0];
    assert_eq!((root["x"].as_f64(), root["y"].as_f64()), (Some(500.0), Some(300.0)));

    assert!(upload(&service, &form(&[previous, file, previous])).body.contains("`previous` twice"));
    let only_file = (r#"name="previous"; filename="a.csv""#, TABLE);
    assert_eq!(upload(&service, &form(&[only_file])).body, service.post("tree", TABLE).body);
}
