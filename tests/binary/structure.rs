//! Levels, ports and groups, from each format that has them.

use serde_json::{Value, json};

use crate::look::assert_drawn;
use crate::support::*;

fn flow(body: &str) -> Value {
    Service::start(&[]).post("flow", body).json()
}

#[test]
fn dot() {
    assert_drawn(
        |body| format!("digraph {{ {body} }}"),
        &[
            (
                "{ rank=same; a; b } a -> b; d -> c [constraint=false]; c -> d",
                json!({ "edges/0/kind": "flat", "edges/1/kind": "back" }),
            ),
            (
                "a -> b -> c; { rank=sink; x } a -> x [minlen=0 weight=3]",
                json!({ "nodes/3/y": 152, "edges/2/minLength": 0, "edges/2/weight": 3 }),
            ),
            (
                "a [shape=record label=\"<n> x|<p> y\"]; a:n -> b:w; a:p:s -> b [headport=se]",
                json!({
                    "edges/0/sourcePort": "n", "edges/0/targetSide": "left", "edges/1/sourcePort": "p", "edges/1/sourceSide": "bottom", "edges/1/targetSide": "bottom",
                }),
            ),
            (
                "a; subgraph cluster_o { label=Out bgcolor=red a; subgraph cluster_i { b } } subgraph cluster_x { a } subgraph cluster_e {}",
                json!({
                    "nodes/0/parentId": "cluster_o", "nodes/1/parentId": "cluster_i", "groups/0/colors/fill": "#ff0000", "groups/1/label": "Out", "groups/2": null,
                }),
            ),
            (
                "compound=true subgraph cluster { b } a -> b [lhead=cluster]",
                json!({ "edges/0/target": "b", "edges/0/targetGroup": "cluster", "edges/0/points/1/1": 76 }),
            ),
        ],
    );
}

#[test]
fn mermaid() {
    assert_drawn(
        |body| format!("flowchart TD\n{body}"),
        &[
            (
                "a ----> b\na -..-> c\na -- x ---> d",
                json!({ "edges/0/minLength": 3, "edges/1/minLength": 2, "edges/2/minLength": 2 }),
            ),
            (
                "subgraph outer\ninner\nend\nsubgraph inner\na\nend",
                json!({ "nodes/0/parentId": "inner", "nodes/1": null, "groups/1/parentId": "outer" }),
            ),
            (
                "subgraph Two words\na\nend\nsubgraph t [Team]\na --> b\nend\nx --> t\nstyle t fill:#fee",
                json!({
                    "nodes/0/parentId": "subGraph0", "nodes/1/parentId": "t", "groups/1/label": "Team", "groups/1/colors/fill": "#ffeeee", "edges/1/target": "t",
                }),
            ),
        ],
    );
    // A direction that Mermaid honours is kept, and one that it ignores only if it does no harm.
    let is_sideways = |links: &str| {
        let drawing = flow(&format!("flowchart TD\nsubgraph g\ndirection LR\na --> b\nend\n{links}"));
        drawing["nodes"][0]["y"] == drawing["nodes"][1]["y"]
    };
    assert_eq!([is_sideways("s --> g"), is_sideways("s --> a\nb --> t")], [true, false]);
}

#[test]
fn json_dialects_and_tables() {
    let react = r#"{"nodes": [
        {"id": "g", "type": "group"},
        {"id": "a", "parentId": "g", "width": 80, "height": 40, "handles": [{"id": "h", "type": "source", "position": "right", "x": 76, "y": 6, "width": 8, "height": 8}]},
        {"id": "b", "targetPosition": "left"}], "edges": [{"source": "a", "sourceHandle": "h", "target": "b"}]}"#;
    assert_drawn(
        str::to_owned,
        &[
            (
                react,
                json!({ "nodes/0/isGroup": true, "edges/0/sourcePort": "h", "edges/0/targetSide": "left", "nodes/1/ports/0/y": 20 }),
            ),
            (r#"[{"data": {"id": "g"}}, {"data": {"id": "a", "parent": "g"}}]"#, json!({ "groups/0/id": "g" })),
            (
                r#"{"nodes": [{"v": "g"}, {"v": "a", "parent": "g"}, {"v": "b"}], "edges": [{"v": "a", "w": "b", "value": {"minlen": 2}}]}"#,
                json!({ "groups/0/id": "g", "edges/0/minLength": 2 }),
            ),
            (
                "id,parent,group\nSales,,Sales\nAnn,Sales,Sales",
                json!({ "groups/0/label": "Sales", "nodes/0/isGroup": null, "nodes/1/parentId": "Sales (group)" }),
            ),
        ],
    );
    let elk =
        r#"{"id": "r", "children": [{"id": "g", "children": [{"id": "a", "width": 40, "height": 20}]}], "edges": []}"#;
    let group = &Service::start(&[]).post("flow?format=elk", elk).json()["children"][0];
    assert_eq!(json!([group["width"], group["height"], group["children"][0]["x"]]), json!([64, 44, 12]));
}

#[test]
fn what_cannot_be_honoured_is_named() {
    let service = Service::start(&[]);
    for (target, body, code) in [
        ("flow", "digraph { a:nowhere -> b }", "ports-ignored"),
        ("flow", "digraph { subgraph cluster { a } { rank=same a b } }", "level-conflict"),
        ("flow", "digraph { compound=true a -> b [lhead=nowhere] }", "groups-flattened"),
        ("flow", r#"{"nodes": [{"id": "a"}], "groups": [{"label": "x"}]}"#, "input-skipped"),
        ("tree", "digraph { subgraph cluster { a } }", "groups-flattened"),
        ("tree", r#"{"edges": [{"source": "a", "target": "b", "sourceSide": "left"}]}"#, "ports-ignored"),
    ] {
        assert_eq!(service.post(target, body).json()["warnings"][0]["code"], code, "{body}");
    }
    assert_eq!(service.post("flow?lanes=a", "digraph { a }").json()["pointer"], "/options/lanes/0");
}
