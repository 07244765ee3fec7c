//! Every input format, through the service.

use std::io::Write;

use serde_json::{Value, json};

use crate::support::*;

fn sample(name: &str) -> String {
    std::fs::read_to_string(in_project(&format!("examples/formats/{name}"))).unwrap()
}

fn list<'a>(drawing: &'a Value, key: &str) -> impl Iterator<Item = &'a Value> {
    drawing[key].as_array().unwrap_or_else(|| panic!("{drawing}")).iter()
}

fn plain(value: &Value) -> String {
    value.as_str().map_or(value.to_string(), str::to_owned)
}

/// As `a b=Label / a>b:label / warning-code`.
fn outline(reply: &Reply) -> String {
    let drawing = reply.json();
    let nodes = list(&drawing, "nodes").map(|node| match (plain(&node["id"]), plain(&node["label"])) {
        (id, label) if id == label => id,
        (id, label) => format!("{id}={label}"),
    });
    let edges = list(&drawing, "edges").map(|edge| {
        let label = edge["label"].as_str().map_or(String::new(), |label| format!(":{label}"));
        let class = edge["class"].as_str().map_or(String::new(), |class| format!("({class})"));
        format!("{}>{}{label}{class}", plain(&edge["source"]), plain(&edge["target"]))
    });
    let warnings = list(&drawing, "warnings").map(|warning| plain(&warning["code"]));
    let parts = [nodes.collect::<Vec<_>>(), edges.collect(), warnings.collect()].map(|part| part.join(" "));
    parts.join(" / ").trim_end_matches([' ', '/']).to_owned()
}

fn assert_outlines(cases: &[(&str, &str)]) {
    let service = Service::start(&[]);
    cases.iter().for_each(|(body, expected)| assert_eq!(outline(&service.post("flow", body)), *expected, "{body}"));
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn paths() {
    assert_outlines(&[
        (".\n./src\n./src/a.rs\n./b\n", ". ./src=src ./src/a.rs=a.rs ./b=b / .>./src ./src>./src/a.rs .>./b"),
        ("src/a.rs\r\nb\r\nsrc/a.rs\r\n", "src src/a.rs=a.rs b . / src>src/a.rs .>src .>b"),
        ("/usr/bin/\0/usr//lib\0", "/ /usr=usr /usr/bin=bin /usr/lib=lib / />/usr /usr>/usr/bin /usr>/usr/lib"),
        ("C:\\a\nC:\\b c\n", "C: C:\\a=a C:\\b c=b c / C:>C:\\a C:>C:\\b c"),
        ("d/a\n\"d/\\303\\251\"\n", "d d/a=a d/é=é / d>d/a d>d/é"),
    ]);
}

#[test]
fn outlines() {
    let tree = "1=r 2=a 3=b 4=c / 1>2 2>3 1>4";
    assert_outlines(&[
        ("r\n  a\n    b\n  c\n", tree),
        ("r\n\ta\n\n\t\tb\n\tc", tree),
        ("r\n- a\n  1. b\n* c\n", tree),
        ("# r\n## a\n- b\n## c\n", tree),
        ("r\n├── a\n│   └── b\n└── c\n\n1 directory, 2 files\n", tree),
        ("r\n|-- a\n|   `-- b\n`-- c\n", tree),
    ]);
}

#[test]
fn degrees_give_a_map_with_north_up() {
    let service = Service::start(&[]);
    let table = "City,Latitude,Longitude\nSuva,-18,178\nApia,-14,-172\nNoumea,-22,166\n";
    let sites: Vec<Value> =
        list(&service.post("labels", table).json(), "labels").map(|label| label["points"][0].clone()).collect();
    // Across the date line, and 720 wide for 22 degrees.
    assert_eq!(json!(sites), json!([[392.73, 137.65], [720, 0], [0, 275.29]]));
    let tiles = service.post("grid?method=nearest", table).json();
    let tile = |name: &str| list(&tiles, "nodes").find(|node| node["label"] == name).unwrap();
    let [west, east] = ["Noumea", "Apia"].map(|name| ["column", "row"].map(|line| tile(name)[line].as_i64().unwrap()));
    assert!(west[0] < east[0] && west[1] > east[1] && tile("Suva")["width"].as_f64() > Some(50.0), "{tiles}");
    let refusal = service.post("labels", "name,lat,lon\nTokyo,139.7,35.7\n").json();
    assert!(refusal["line"] == 2 && plain(&refusal["detail"]).contains("exchanged"), "{refusal}");
    assert!(plain(&service.post("grid", "name,lat,lon\nTokyo,,139.7\n").json()["detail"]).contains("no `lat`"));
}

#[test]
fn dot() {
    assert_outlines(&[
        ("/* c */ DiGraph G { a -> b -> c // d\n# e\n }", "a b c / a>b b>c"),
        ("digraph { {a b} -> {c; {d}} ; x, y -> z }", "a b c d x y z / a>c a>d b>c b>d x>z y>z"),
        ("digraph { a -> {b -> c} }", "a b c / b>c a>b a>c"),
        ("digraph { subgraph s {a} x -> subgraph s {b} }", "a x b / x>a x>b"),
        ("strict digraph { a->b a->b [label=x] b->a a->a }", "a b / a>b:x b>a a>a"),
        ("digraph { a->b [key=k] a->b [key=k] a->b }", "a b / a>b a>b"),
        ("strict graph { a -- b -- a; c -- a }", "a b c / a>b(open) c>a(open)"),
        (
            r#"digraph { "a" + "b" -> "q\"\
r" -> -1.5 -> "node" }"#,
            r#"ab q"r -1.5 node / ab>q"r q"r>-1.5 -1.5>node"#,
        ),
        (
            r#"digraph G { a; node [label="\N of \G\l"]; b; { edge [label="\T\H"] a->b } b->a }"#,
            "a b=b of G / a>b:ab b>a",
        ),
        (
            r#"digraph { a [shape=record, label="<p> x|{y|z\|}"] b [label=<<b>R&amp;D</b><br/>2 &lt; 3>] }"#,
            "a=x\ny\nz| b=R&D\n2 < 3",
        ),
        (
            r#"digraph { subgraph cluster0 { rank=same a:p:n -> b [color=red] } b [image="/etc/passwd"] } graph {}"#,
            "a b / a>b / input-skipped styles-ignored ports-ignored",
        ),
    ]);
    let service = Service::start(&[]);
    let body = "digraph { rankdir=RL ranksep=1 nodesep=0.5 node [width=1 height=0.5] a [shape=diamond fixedsize=true] a -> {b, c} }";
    let corners = |target: &str| {
        list(&service.post(target, body).json(), "nodes")
            .map(|node| json!([node["x"], node["y"], node["width"], node["shape"]]))
            .collect::<Value>()
    };
    assert_eq!(corners("tree"), json!([[144, 40, 72, "diamond"], [0, 0, 72, "ellipse"], [0, 76, 72, "ellipse"]]));
    assert_eq!(corners("tree?direction=down")[0], json!([54, 0, 72, "diamond"]));
    assert_eq!(
        outline(&service.post("tree", "graph { a -- b; c -- a }")),
        "a b c / a>b(open) a>c(open) / input-guessed"
    );
    let snapped = service.post("grid?cell=10", r#"graph { rankdir=LR a [pos="21,39!"] }"#).json();
    assert_eq!(
        json!([snapped["nodes"][0]["x"], snapped["nodes"][0]["y"], snapped["warnings"][0]["code"]]),
        json!([20, -40, "option-ignored"])
    );
}

#[test]
fn mermaid() {
    assert_outlines(&[
        ("graph TD;A-->B;B --- C-1 ==> D", "A B C-1 D / A>B B>C-1(open) C-1>D(thick)"),
        ("flowchart\n a & b --> c & d %% note\n", "a b c d / a>c a>d b>c b>d"),
        (
            "graph LR\na -- go-on --> b -. maybe .-> c == \"x ==> y\" ==> d -->|\"p|q\"| e",
            "a b c d e / a>b:go-on b>c:maybe(dotted) c>d:x ==> y(thick) d>e:p|q",
        ),
        ("graph LR\na <--> b\nb ~~~ c\nc --o d\nd\n ---> e", "a b c d e / a>b(both) b>c(invisible open) c>d d>e"),
        (
            "graph LR\na[\"x [1]; #quot;y#quot; #9829;\"] --> b(one<br>two):::hot --> c@{ shape: diam, label: \"`**ok**?`\" }",
            "a=x [1]; \"y\" ♥ b=one\ntwo c=ok? / a>b b>c",
        ),
        (
            "```mermaid\n---\ntitle: T\n---\nflowchart BT\nsubgraph s [Shop]\n direction LR\n 注文 e1@--> endless\nend\nx --> s\nstyle x fill:#f9f\n```",
            "注文 endless x / 注文>endless x>s",
        ),
    ]);
    let drawing =
        Service::start(&[]).post("flow", "graph RL\na((x)) --> b{y} --> c([z]) --> d[w]\nclass a,b hot").json();
    assert_eq!(
        list(&drawing, "nodes").map(|node| plain(&node["shape"])).collect::<Vec<_>>(),
        ["circle", "diamond", "stadium", "box"]
    );
    assert!(drawing["nodes"][3]["x"] == 0 && drawing["nodes"][1]["class"] == "hot");
}

#[test]
fn json_dialects() {
    assert_outlines(&[
        (
            r#"{"nodes": [{"id": "g"}, {"id": "a", "parentId": "g", "data": {"label": "A"}, "position": 7}], "edges": []}"#,
            "g a=A",
        ),
        (r#"[{"id": "g", "parentId": null}, {"id": "a", "name": "A", "parentId": "g"}]"#, "g a=A / g>a"),
        (
            r#"[{"name": "a", "parent": ""}, {"name": "b", "parent": "a"}, {"name": "c", "parent": "x"}]"#,
            "a b c x / a>b x>c / input-guessed",
        ),
        (
            r#"{"children": [{"name": "n"}, {"id": 1, "children": [{"name": "n"}]}], "name": "r"}"#,
            "0=r 2=n 1 3=n / 0>2 0>1 1>3",
        ),
        (r#"[{"from": 1, "to": 2, "label": 5}]"#, "1 2 / 1>2:5"),
        (
            r#"{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": {"index": 0}}]}"#,
            "0=a 1=b / 1>0",
        ),
        (
            r#"{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1}]}"#,
            "a b / a>b / input-guessed",
        ),
        (
            r#"{"directed": false, "nodes": [{"id": 5}, {"id": 0}], "links": [{"source": 0, "target": 5}]}"#,
            "5 0 / 5>0(open) / input-guessed",
        ),
        (
            r#"{"nodes": [{"id": "a", "name": "mine", "class": 3}], "edges": [], "links": "mine", "options": {"nodeGap": "5"}}"#,
            "a",
        ),
    ]);
    let service = Service::start(&[]);
    let size = |body: &str| ["width", "height"].map(|key| service.post("tree", body).json()["nodes"][0][key].clone());
    assert_eq!(size(r#"{"data": {"name": "a"}, "depth": 0, "height": 1, "children": []}"#), [40, 36]);
    assert_eq!(size(r#"{"nodes": [{"id": 1, "width": " 70 ", "style": {"height": "20px"}}]}"#), [70, 20]);
    let grouped = r#"{"nodes": [{"id": 1, "position": {"x": 50, "y": 0}}, {"id": 2, "parentId": 1, "position": {"x": 20, "y": 0}}]}"#;
    assert_eq!(service.post("grid?cell=10", grouped).json()["nodes"][1]["x"], 70);
    let deep = r#"{"name":"n","children":["#.repeat(5000) + &"]}".repeat(5000);
    assert_eq!(list(&service.post("tree", deep).json(), "nodes").count(), 5000);
}

#[test]
fn tables_and_facts() {
    assert_outlines(&[
        ("Links;;\n\n From ; TO ;Weight\na;b;1\n;;\n From ; TO ;Weight\nb; \"c\";2", "a b c / a>b b>c / input-skipped"),
        ("source,target\nZoë,b\nB,Zoe\u{308}", "Zoë b B Zoe\u{308} / Zoë>b B>Zoe\u{308} / input-guessed"),
        ("Name\tParent ID\nr\t\na\tr\nb\tr\nb\ta", "r a b / r>a r>b a>b"),
        ("id,parent,name\n1,,\"x, \"\"y\"\"\"\n2,1.0,z", "1=x, \"y\" 2=z / 1>2"),
        (
            ":- dynamic(cell/3).\ncell('it''s', 1, 1). /* c */ edge('it''s', b).",
            "it's b / it's>b / input-skipped input-guessed",
        ),
    ]);
    let service = Service::start(&[]);
    for table in ["x,y\n1234.5,-2", "x;y\n1.234,5;−2", "x\ty\n1 234,5\t-2,0", "x,y\n\"1,234.5\",－２"] {
        assert_eq!(service.post("labels", table).json()["labels"][0]["points"][0], json!([1234.5, -2]), "{table}");
    }
    let turned = service.post("tree?direction=right", "cell(a, 3, 7).").json();
    assert_eq!(json!([turned["nodes"][0]["width"], turned["nodes"][0]["height"]]), json!([7, 3]));
}

#[test]
fn files_as_people_save_them_give_the_same_drawing() {
    let service = Service::start(&[]);
    let samples = [
        ("flow", "release.dot"),
        ("flow", "signup.mmd"),
        ("tree", "team.csv"),
        ("flow", "imports.csv"),
        ("labels", "cities.csv"),
        ("tree", "cells.pl"),
        ("flow", "elk.json"),
        ("tree", "d3.json"),
    ];
    for (problem, name) in samples {
        let (text, drawn) = (sample(name), |body: &[u8]| {
            let mut drawing = service.post(problem, body).json();
            drawing.as_object_mut().unwrap().remove("warnings").expect(name);
            drawing
        });
        let wide = |unit: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
        let legacy = if name == "cities.csv" { encoding_rs::SHIFT_JIS } else { encoding_rs::WINDOWS_1252 };
        let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        for body in [
            wide(u16::to_le_bytes, &marked),
            wide(u16::to_be_bytes, &text),
            legacy.encode(&text).0.into(),
            gzip(marked.as_bytes()),
            text.replace('\n', "\r").into(),
        ] {
            assert_eq!(drawn(&body), drawn(text.as_bytes()), "{name}");
        }
        assert_eq!(service.post(problem, &text).header("haichi-warnings"), "", "{name}");
    }
    assert_eq!(outline(&service.post("flow", b"digraph { charset=latin1; \xe9t\xe9 }")), "été");
    assert_eq!(outline(&service.post("flow?charset=koi8-r", b"source,target\n\xc4\xc1,b")), "да b / да>b");
    let russian = encoding_rs::WINDOWS_1251.encode("source,target\nначало,b").0;
    assert_eq!(outline(&service.post("flow", russian)), "начало b / начало>b / input-guessed");
    let typed = service.send(
        "POST",
        "/v1/layout/flow",
        &[("content-type", "text/csv; charset=windows-1250"), ("content-encoding", "gzip")],
        gzip(b"from,to\n\xb3,b"),
    );
    assert_eq!(outline(&typed), "ł b / ł>b");
}

#[test]
fn errors_name_the_line_and_the_cause() {
    let service = Service::start(&["--max-body-bytes", "3000000"]);
    let many = |separator: &str| (0..2000).map(|node| format!("n{node}")).collect::<Vec<_>>().join(separator);
    for (target, body, status, place, mention) in [
        ("flow", "hello world".to_owned(), 400, [1, 1], "pass `from`"),
        ("flow", "digraph {\n  é -- b }".to_owned(), 400, [2, 5], "`->` in a `digraph`"),
        ("flow", "digraph {\n a [label=\"x] }".to_owned(), 400, [2, 11], "never closed"),
        ("flow", "digraph { 2a }".to_owned(), 400, [1, 11], "double quotes"),
        ("flow", "digraph { a [width=\"1e20\"] }".to_owned(), 422, [1, 11], "out of range"),
        ("tree", "digraph {\na -> c\nb -> c }".to_owned(), 422, [3, 6], "two parents"),
        ("flow", "graph TD\n  a[x --> b[y]".to_owned(), 400, [2, 4], "`]`"),
        ("flow", "graph TD\n  a -> b".to_owned(), 400, [2, 5], "`-->`"),
        ("flow", "graph TD\nsubgraph s\na".to_owned(), 400, [2, 1], "`end`"),
        ("flow", "sequenceDiagram\na->>b: hi".to_owned(), 400, [1, 1], "no other kind"),
        ("tree", "cell(a, 1).".to_owned(), 400, [1, 10], "3 arguments"),
        ("labels", "id,x,y\na,1,5,2,5".to_owned(), 400, [2, 1], "more cells"),
        ("labels", "id;x;y\n\na;1.234;2".to_owned(), 422, [3, 1], "decimals or thousands"),
        ("labels", "id;x;y\na;1,5;2\nb;1.5;2".to_owned(), 422, [3, 1], "another decimal mark"),
        ("labels", "source,target\na,b".to_owned(), 422, [2, 1], "no position"),
        ("flow", "source,target\na,\"b\nc,d\n".to_owned(), 400, [2, 1], "never closed"),
        ("tree", "{\"name\": \"r\", \"children\": [\n {\"width\": []}]}".to_owned(), 422, [2, 2], "`width`"),
        ("flow", r#"{"id": "r", "children": [{"id": "a", "width": 5}]}"#.to_owned(), 400, [1, 25], "`from=elk`"),
        ("flow", format!("digraph {{ {{{0}}} ->\n{{{0}}} }}", many(" ")), 422, [2, 1], "1000000 edges"),
        ("flow", format!("graph TD\n{0}\n--> {0}", many(" & ")), 422, [3, 1], "1000000 edges"),
        ("flow", format!("digraph {}", "{".repeat(20_000)), 422, [1, 10_010], "nested"),
        (
            "flow",
            format!("digraph {{ node [label=\"{}\"]\n{} }}", "x".repeat(1_000_000), many("\n")),
            422,
            [69, 1],
            "spelt out",
        ),
    ] {
        let (reply, shown) = (service.post(target, &body), &body[..body.len().min(60)]);
        let problem = reply.json();
        assert_eq!(
            (reply.status, json!([problem["line"], problem["column"]])),
            (status, json!(place)),
            "{shown}: {problem}"
        );
        assert!(plain(&problem["detail"]).contains(mention), "{shown}: {problem}");
    }
    assert_eq!(service.post("flow", gzip(&[b' '; 3_000_001])).status, 413);
    assert_eq!(
        service.post("flow", r#"{"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "b"}]}"#).json()["pointer"],
        "/links/0/target"
    );
}

#[test]
fn damaged_samples_are_drawn_or_refused() {
    let (service, mut random) = (Service::start(&[]), fastrand::Rng::with_seed(1));
    for name in ["release.dot", "signup.mmd", "team.csv", "cities.csv", "cells.pl", "elk.json", "d3.json"] {
        for _ in 0..60 {
            let mut bytes = sample(name).into_bytes();
            let [from, to] = [(); 2].map(|()| random.usize(..bytes.len()));
            let piece = bytes[from..(from + random.usize(..12)).min(bytes.len())].to_vec();
            bytes.splice(to..(to + random.usize(..4)).min(bytes.len()), piece);
            let reply = service.post("flow", &bytes);
            assert!([200, 400, 422].contains(&reply.status), "{}: {reply:?}", String::from_utf8_lossy(&bytes));
        }
    }
}

#[test]
fn the_command_goes_by_the_extension_and_prints_warnings() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("edges.CSV.gz");
    std::fs::write(&file, gzip(b"graph TD\nsource,target\na,b\n")).unwrap();
    let output = run(&["flow", file.to_str().unwrap()], "");
    assert!(
        output.status.success()
            && String::from_utf8_lossy(&output.stderr).contains("warning: this is not part of the drawing")
    );
    assert!(!run(&["flow", file.to_str().unwrap(), "--from", "dot"], "").status.success());
}

#[test]
fn any_format_may_stand_in_a_code_fence() {
    assert_outlines(&[
        ("```csv\nname,manager\na,\nb,a\n```\n", "a b / a>b"),
        ("source,target\na,b\n```", "a b / a>b"),
        ("\n~~~~\n[{\"from\": \"a\", \"to\": \"b\"}]\n~~~~", "a b / a>b"),
        ("```{dot}\ndigraph { a -> b }", "a b / a>b"),
        ("Run:\n```sh\nls\n```\n\n  ```dot\n  digraph { a -> b }\n  ```\nDone.", "a b / a>b / input-skipped"),
        ("digraph { a [label=\"x\n```\ny\n```\n\"] }", "a=x\n```\ny\n```"),
        ("id,parent,label\na,,\"x\n```\ny\n```\nz\"", "a=x\n```\ny\n```\nz"),
    ]);
    assert_eq!(Service::start(&[]).post("flow", "Here:\n```json\n{\n  oops}\n```").json()["line"], 4);
}

#[test]
fn a_placeholder_is_no_parent_unless_a_row_has_that_id() {
    for placeholder in ["NULL", "null", "NaN", "None", "N/A", "-", "\\N"] {
        assert_outlines(&[(&format!("id,parent,width\n1,{placeholder},{placeholder}\n2,1,50"), "1 2 / 1>2")]);
    }
    assert_outlines(&[
        ("id,parent\na,None\nNone,NULL", "a None / None>a"),
        (r#"[{"name": "a", "parent": "null"}, {"name": "b", "parent": "a"}]"#, "a b / a>b"),
        ("source,target\nNULL,a\nNone,a", "NULL a None / NULL>a None>a / input-guessed"),
    ]);
}

#[test]
fn columns_are_known_by_their_words_or_by_the_caller_s() {
    assert_outlines(&[
        ("Staff Number,Full Name,Reports To\n1,A,\n2,B,1", "1=A 2=B / 1>2 / input-guessed"),
        ("Staff Number,Full Name,Reports To\n1,A,\n2,B,A", "1=A 2=B / 1>2 / input-guessed input-guessed"),
        ("name,employeeId,managerId\nA,1,\nB,2,1", "1=A 2=B / 1>2 / input-guessed"),
        ("Full Name;Boss\nA;\nB;A", "A B / A>B / input-guessed"),
        ("Dept Code,Dept Name,Parent Name,Parent ID\n1,A,,\n2,B,A,1", "1=A 2=B / 1>2 / input-guessed input-skipped"),
        ("From Station,To Station\na,b", "a b / a>b / input-guessed"),
    ]);
    let (service, table) = (Service::start(&[]), "Teams\nWer,Chef,Titel\na,,A\nb,a,B");
    assert_eq!(
        outline(&service.post("tree?columns=id:wer,parent:Chef,label=Titel", table)),
        "a=A b=B / a>b / input-skipped"
    );
    for (query, status, mention) in [
        ("", 400, r#"columns are "Wer", "Chef", "Titel""#),
        ("?columns=id:Wer,parent:Boss", 400, "not among them"),
        ("?columns=boss:Chef", 422, "source, target, id"),
    ] {
        let reply = service.post(&format!("tree{query}"), table);
        assert!(reply.status == status && plain(&reply.json()["detail"]).contains(mention), "{reply:?}");
    }
    assert!(run(&["tree", "--columns", "source:Chef,target:Wer"], "Wer,Chef\nb,a").status.success());
    assert_eq!(service.post("tree?columns=id:a", SMALL).header("haichi-warnings"), "option-ignored");
}

#[test]
fn a_row_of_totals_is_warned_of() {
    assert_outlines(&[
        ("id,x,y\na,10,20\nb,30,40\nTotal,40,60", "a b /  / input-skipped constraints-ignored"),
        ("id,x,y\na,10,20\nb,30,40\n,40,60", "a b /  / input-skipped constraints-ignored"),
        ("id,x,y\na,10,20\nb,30,40\nAverage,20,30", "a b /  / input-skipped constraints-ignored"),
        ("id,x,y\na,10,20\nb,30,40\nSum,1,2", "a b Sum /  / input-guessed constraints-ignored"),
        ("id,x,y\na,1,1\nb,2,2\nc,3,3", "a b c /  / constraints-ignored"),
        ("id,parent\na,\nb,a\nGrand total,", "a b Grand total / a>b / input-guessed"),
        ("id,parent\na,Total\nTotal,", "a Total / Total>a"),
        ("source,target,order\na,b,2\nTotal,,2", "a b / a>b / input-skipped"),
    ]);
}

#[test]
fn cytoscape_graphlib_and_adjacency_data() {
    let (a, b) = (r#"{"data": {"id": "a", "name": "A"}}"#, r#"{"group": "nodes", "data": {"id": "b"}}"#);
    let edge = r#"{"data": {"source": "a", "target": "b", "label": "go"}, "classes": ["x", "y"]}"#;
    for body in [
        format!("[{a}, {edge}, {b}]"),
        format!(r#"{{"elements": [{a}, {b}, {edge}], "style": []}}"#),
        format!(r#"{{"data": [], "elements": {{"nodes": [{a}, {b}], "edges": [{edge}]}}}}"#),
        format!(r#"{{"nodes": [{a}, {b}], "edges": [{edge}]}}"#),
    ] {
        assert_outlines(&[(&body, "a=A b / a>b:go(x y)")]);
    }
    let dagre = r#"{"options": {"directed": true, "multigraph": false, "compound": false}, "value": {"rankdir": "LR", "ranksep": 7},
        "nodes": [{"v": "a", "value": {"label": "A", "width": 50}}, {"v": "b", "value": "B"}], "edges": [{"v": "a", "w": "b"}]}"#;
    assert_eq!(Service::start(&[]).post("flow", dagre).json()["nodes"][1]["x"], 57);
    let nodes = r#""nodes": [{"id": "a"}, {"id": "b"}, {"id": 3}]"#;
    assert_outlines(&[
        (dagre, "a=A b=B / a>b"),
        (r#"[{"v": "a", "w": "b"}, {"src": "b", "dst": "c"}]"#, "a b c / a>b b>c"),
        (
            &format!(r#"{{{nodes}, "adjacency": [[{{"id": "b"}}], [{{"id": 3, "label": "x"}}], []]}}"#),
            "a b 3 / a>b b>3:x",
        ),
        (
            &format!(
                r#"{{"directed": false, {nodes}, "adjacency": [[{{"id": "b"}}], [{{"id": "a"}}], [{{"id": 3}}]]}}"#
            ),
            "a b 3 / a>b(open) 3>3(open)",
        ),
    ]);
}

#[test]
fn a_shape_whose_content_goes_unused_is_warned_of() {
    let nodes = r#""nodes": [{"id": "a"}, {"id": "b"}]"#;
    assert_outlines(&[
        (&format!(r#"{{{nodes}, "connections": [["a", "b"]]}}"#), "a b /  / input-skipped"),
        (&format!(r#"{{{nodes}, "adjacency": [[0, 1], [0, 0]]}}"#), "a b /  / input-skipped"),
        (&format!(r#"{{{nodes}, "selected": "a"}}"#), "a b"),
        (r#"{"nodes": [{"id": 1, "dependsOn": [2]}, {"id": 2}]}"#, "1 2 /  / input-skipped"),
        (r#"{"nodes": [{"id": 1, "rank": 2}, {"id": 2}]}"#, "1 2"),
        (
            r#"{"vertices": [{"id": "a"}, {"id": "b"}], "edges": [{"from": "a", "to": "b"}]}"#,
            "a b / a>b / input-skipped",
        ),
        (r#"[{"id": 1}, {"id": 2, "bossId": 1}]"#, "1 2 /  / input-skipped"),
        (r#"[{"caller": "a", "callee": "b"}]"#, "0 /  / input-skipped"),
    ]);
}

#[test]
fn react_flow_s_labels_sizes_origins_and_hidden_nodes() {
    let element = r#"{"type": "div", "props": {"children": ["a ", {"type": "b", "props": {"children": 1}}, false,
        {"type": "br", "props": {}}, {"type": {}, "props": {"title": "no", "children": "c"}}]}}"#;
    assert_outlines(&[
        (&format!(r#"{{"nodes": [{{"id": "n", "data": {{"label": {element}}}}}]}}"#), "n=a 1\nc"),
        (&format!(r#"{{"edges": [{{"source": "a", "target": "b", "label": {element}}}]}}"#), "a b / a>b:a 1\nc"),
        (r#"{"edges": [{"source": "a", "target": "b", "label": {"props": {}}}]}"#, "a b / a>b / input-skipped"),
        (r#"{"nodes": [{"id": "a", "position": {"x": 0, "y": 0}, "origin": [0.5, 0]}]}"#, "a /  / input-skipped"),
    ]);
    let service = Service::start(&[]);
    let body = r#"{"nodes": [{"id": "h", "hidden": true}, {"id": "a", "initialWidth": 300, "initialHeight": 120, "hidden": "no"}],
        "edges": [{"source": "a", "target": "h"}]}"#;
    let drawing = service.post("flow", body).json();
    assert_eq!(drawing["bounds"], json!({ "x": 0, "y": 0, "width": 300, "height": 120 }));
    assert!(drawing["nodes"][0]["hidden"] == true && drawing["edges"][0]["hidden"] == true);
    assert_eq!(drawing["warnings"][0]["pointer"], "/nodes/1/hidden");
    let centred =
        r#"{"nodes": [{"id": 1, "position": {"x": 100, "y": 100}, "origin": [0.5, 1], "width": 40, "height": 30}]}"#;
    let snapped = service.post("grid?cell=10", centred).json();
    assert_eq!(json!([snapped["nodes"][0]["x"], snapped["nodes"][0]["y"], snapped["warnings"]]), json!([80, 70, []]));
}
