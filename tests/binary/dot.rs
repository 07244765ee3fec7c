//! DOT is read as Graphviz reads it. The expected values are those of Graphviz 2.43, or of 16.1 for `cluster=true`.

use serde_json::{Value, json};

use crate::look::assert_drawn;
use crate::support::*;

fn digraph(statements: &str) -> String {
    format!("digraph G {{ {statements} }}")
}

fn drawing(service: &Service, target: &str, body: &str) -> Value {
    let reply = service.post(target, body);
    assert_eq!(reply.status, 200, "{body}: {}", reply.body);
    reply.json()
}

fn number(item: &Value, name: &str) -> f64 {
    item[name].as_f64().unwrap()
}

#[test]
fn a_default_label_is_unescaped_like_any_other() {
    assert_drawn(
        digraph,
        &[
            (r#""Shop\\Cart" -> "Shop\\new""#, json!({ "nodes/0/label": r"Shop\Cart", "nodes/1/label": r"Shop\new" })),
            (r#""Q&amp;A" -> "x &gt; y""#, json!({ "nodes/0/label": "Q&A", "nodes/1/label": "x > y" })),
            (r#""Q&amp;A" [color=red]"#, json!({ "nodes/0/id": "Q&amp;A", "nodes/0/label": "Q&A" })),
            (r#""x\ny" [label="(\N)"]"#, json!({ "nodes/0/lines": ["(x", "y)"] })),
            (r#"a [label="\\N"]"#, json!({ "nodes/0/label": r"\N" })),
            (r#""x|y" [shape=record]"#, json!({ "nodes/0/lines": ["x|y"], "nodes/0/cells": null })),
        ],
    );
}

#[test]
fn an_address_has_names_as_its_only_escapes() {
    assert_drawn(
        digraph,
        &[
            (r#"a [URL="notes\new.html"]"#, json!({ "nodes/0/href": r"notes\new.html" })),
            (r#"a [label=One URL="\G/\N/\L?x&amp;y"]"#, json!({ "nodes/0/href": "G/a/One?x&y" })),
            (r#"a [URL="\L"]"#, json!({ "nodes/0/href": "a" })),
            (
                r#"a -> b [label=go headlabel="\L!" URL="\L"]"#,
                json!({ "edges/0/targetLabel": "go!", "edges/0/href": "go" }),
            ),
            (r#"a [tooltip="C:\Logs\nx"]"#, json!({ "nodes/0/tooltip": "C:Logs\nx" })),
        ],
    );
    let repeating = digraph(&format!(r#"a [label="{}" URL="{}"]"#, "x".repeat(100_000), r"\L".repeat(10_000)));
    assert_eq!(Service::start(&[]).post("flow", repeating).json()["code"], "too-large");
}

#[test]
fn clusters() {
    assert_drawn(
        digraph,
        &[
            (
                "subgraph s { a cluster=true label=S } b",
                json!({ "groups/0/label": "S", "nodes/0/parentId": "s", "nodes/1/parentId": null }),
            ),
            (
                "subgraph s { a } subgraph s { cluster=yes b }",
                json!({ "nodes/0/parentId": "s", "nodes/1/parentId": "s" }),
            ),
            ("{ cluster=true a }", json!({ "nodes/0/parentId": "cluster#0" })),
            (
                "subgraph s { cluster=true subgraph t { a } }",
                json!({ "groups/1/parentId": "s", "nodes/0/parentId": "t" }),
            ),
            ("subgraph s { cluster=false a }", json!({ "groups": null })),
            ("subgraph cluster_a { { subgraph cluster_b { a } } }", json!({ "groups/1/parentId": "cluster_a" })),
            ("{ subgraph cluster_a { a } } { subgraph cluster_a { b } }", json!({ "nodes/1/parentId": "cluster_a#1" })),
            ("subgraph cluster_a { penwidth=3 a }", json!({ "groups/0/strokeWidth": 3 })),
            ("subgraph cluster_a { style=bold a }", json!({ "groups/0/class": "thick" })),
            (
                "subgraph cluster_a { peripheries=0 a }",
                json!({ "groups/0/colors": { "fill": "#00000000", "stroke": "#00000000" } }),
            ),
        ],
    );
}

#[test]
fn a_rank_is_inherited_but_does_not_count_on_a_cluster_itself() {
    let service = Service::start(&[]);
    for (statements, is_level) in [
        ("subgraph cluster_a { rank=same a -> b }", false),
        ("subgraph cluster_a { rank=same a -> b } newrank=true", true),
        ("subgraph cluster_a { rank=same { a -> b } }", true),
        ("subgraph s { a -> b } subgraph s { rank=same }", true),
        ("rank=same a -> b", false),
    ] {
        let nodes = &drawing(&service, "flow", &digraph(statements))["nodes"];
        assert_eq!(nodes[0]["y"] == nodes[1]["y"], is_level, "{statements}");
    }
}

#[test]
fn a_reopened_subgraph_takes_the_defaults_set_in_between() {
    assert_drawn(
        digraph,
        &[
            (
                "subgraph s { a } edge [color=blue] node [shape=note] subgraph s { a -> b }",
                json!({ "edges/0/colors/stroke": "#0000ff", "nodes/0/shape": "ellipse", "nodes/1/shape": "note" }),
            ),
            ("subgraph s { node [shape=star] } node [shape=note] subgraph s { a }", json!({ "nodes/0/shape": "star" })),
            ("subgraph cluster_s { a } label=T subgraph cluster_s { b }", json!({ "groups/0/label": null })),
        ],
    );
}

#[test]
fn ports_stay_with_their_nodes() {
    let table = r#"a [label=<<table><tr><td port="In">i</td></tr></table>>]"#;
    assert_drawn(
        str::to_owned,
        &[
            (
                "strict graph { a -- b; b:e -- a:w }",
                json!({ "edges/0/source": "a", "edges/0/sourceSide": "left", "edges/0/targetSide": "right" }),
            ),
            (
                &digraph(&format!("{table} a:iN:e -> b")),
                json!({ "edges/0/sourcePort": "In", "edges/0/sourceSide": "right" }),
            ),
            (&digraph(r#"a [shape=record label="<p>1|<P>2"] a:P -> b"#), json!({ "edges/0/sourcePort": "P" })),
        ],
    );
}

#[test]
fn html_labels() {
    let table =
        |attributes: &str, cell: &str| format!("a [shape=plain label=<<table {attributes}><tr>{cell}</tr></table>>]");
    assert_drawn(
        digraph,
        &[
            ("a [label=<<o>CS</o>>]", json!({ "nodes/0/styledLines/0/runs": [{ "text": "CS", "overline": true }] })),
            ("a [label=<x<br/>  <b>y</b>   z>]", json!({ "nodes/0/lines": ["x", "  y   z"] })),
            ("a [label=<x<br/>  >]", json!({ "nodes/0/lines": ["x"] })),
            ("a [label=<\n    x\n    y\n>]", json!({ "nodes/0/lines": ["x y"] })),
            (&table("", "<td>for x:<br/>  f()</td>"), json!({ "nodes/0/cells/1/lines": ["for x:", "  f()"] })),
            (&table("", r#"<td style="dashed">x</td>"#), json!({ "nodes/0/cells/1/dashes": [6, 3] })),
            (
                &table(r#"border="0" href="t.html" tooltip="T""#, r#"<td href="c?x&amp;y" title="C">x</td>"#),
                json!({
                    "nodes/0/cells/0/href": "t.html", "nodes/0/cells/0/tooltip": "T",
                    "nodes/0/cells/1/href": "c?x&y", "nodes/0/cells/1/tooltip": "C",
                }),
            ),
        ],
    );

    let cells = r#"<td href="c.html" title="&lt;C&gt;" style="dotted"><o>x</o></td><td href="javascript:x()">y</td>"#;
    let svg = Service::start(&[]).post("flow?format=svg&links", digraph(&table("", cells))).body;
    let document = roxmltree::Document::parse(&svg).unwrap();
    let links: Vec<_> = document.descendants().filter(|element| element.has_tag_name("a")).collect();
    assert_eq!((links.len(), links[0].attribute("href")), (1, Some("c.html")));
    assert!(links[0].descendants().any(|element| element.text() == Some("<C>")));
    assert!(svg.contains("stroke-dasharray:2 3;") && svg.contains("text-decoration=\"overline\""));
}

#[test]
fn numbers_and_switches_are_read_from_their_start() {
    assert_drawn(
        digraph,
        &[
            (r#"a [fontsize="21pt" penwidth="4px"]"#, json!({ "nodes/0/fontSize": 21, "nodes/0/strokeWidth": 4 })),
            (r#"a [width="2in"]"#, json!({ "nodes/0/width": 144 })),
            (r#"a -> b [minlen="3 " weight=0]"#, json!({ "edges/0/minLength": 3, "edges/0/weight": 0 })),
            (
                "a -> b [constraint=none]; b -> c [constraint=2]",
                json!({ "edges/0/constraint": false, "edges/1/constraint": null }),
            ),
            ("a [fixedsize=2 width=0.25]", json!({ "nodes/0/width": 18 })),
            ("nodesep=-1 ranksep=\"1 equally\" a -> b", json!({ "nodes/1/y": 108 })),
            ("a -> b [arrowsize=0]", json!({ "edges/0/class": "open" })),
            (
                "a -> b [headlabel=h labelfontcolor=red labelfontsize=28]",
                json!({ "edges/0/targetLabelBox/styledLines/0/runs": [{ "text": "h", "color": "#ff0000", "scale": 2 }] }),
            ),
        ],
    );
}

#[test]
fn splines() {
    let service = Service::start(&[]);
    let edges = |setting: &str, query: &str| {
        let body = digraph(&format!("{setting} a -> {{ b c d }}"));
        drawing(&service, &format!("flow{query}"), &body)["edges"].take()
    };
    assert_ne!(edges("", "?edgeStyle=straight"), edges("", ""));
    for (value, style) in [("no", "straight"), ("0", "straight"), ("yes", "curved"), ("1", "curved")] {
        assert_eq!(edges(&format!("splines={value}"), ""), edges("", &format!("?edgeStyle={style}")), "{value}");
    }
    for value in ["none", "\"\""] {
        assert_eq!(edges(&format!("splines={value}"), "")[2]["class"], "invisible");
    }
}

#[test]
fn a_square_or_regular_node_is_as_wide_as_it_is_high() {
    let service = Service::start(&[]);
    for attributes in ["shape=square", "shape=Msquare", "shape=hexagon regular=true", "shape=oval regular=yes height=3"]
    {
        // So many edges would widen another node.
        let body = digraph(&format!(r#"a [label="some words" {attributes}] {{ b c d e f g h i j k l m n o p }} -> a"#));
        let node = &drawing(&service, "flow?merge=never", &body)["nodes"][0];
        assert_eq!(node["width"], node["height"], "{attributes}");
        assert_eq!(node["lines"], json!(["some words"]));
    }
}

#[test]
fn positions_are_in_the_unit_that_their_engine_reads() {
    let service = Service::start(&[]);
    for (setting, x, distance, is_guessed) in [
        ("layout=neato", 3, 216.0, false),
        ("layout=fdp", 3, 216.0, false),
        ("layout=neato inputscale=2", 3, 108.0, false),
        ("layout=neato bb=\"0,0,99,36\"", 90, 90.0, false),
        ("layout=neato", 300, 300.0, true),
        ("", 300, 300.0, false),
        ("", 3, 216.0, true),
    ] {
        let answer = drawing(&service, "route", &digraph(&format!(r#"{setting} a [pos="0,0!"] b [pos="{x},0!"]"#)));
        let centre = |node: &Value| number(node, "x") + number(node, "width") / 2.0;
        assert_eq!(centre(&answer["nodes"][1]) - centre(&answer["nodes"][0]), distance, "{setting} {x}");
        assert_eq!(answer["warnings"][0]["code"] == "input-guessed", is_guessed, "{setting} {x}");
    }
}

#[test]
fn a_value_that_cannot_be_honoured_is_no_error_but_is_named() {
    let service = Service::start(&[]);
    for (statements, named) in [
        ("rankdir=down a -> b", "rankdir=down"),
        ("nodesep=wide a", "nodesep=wide"),
        ("splines=bent a", "splines=bent"),
        ("layout=circo a", "layout=circo"),
        ("a [width=wide]", "width=wide"),
        ("a [width=\"1,5\"]", "width=1,5"),
        ("a [fontsize=\"2em\"]", "fontsize=2em"),
        ("a -> b [dir=backward]", "dir=backward"),
        ("a -> b [tailclip=false]", "tailclip=false"),
        ("{ rank=top a }", "rank=top"),
        ("{ ordering=out a }", "ordering=out"),
        (r#"a [label=<<table><tr><td bgcolor="red:gold">x</td></tr></table>>]"#, "bgcolor=red:gold"),
    ] {
        let warnings = drawing(&service, "flow", &digraph(statements))["warnings"].to_string();
        assert!(warnings.contains(named), "{statements}: {warnings}");
    }
}

#[test]
fn bgcolor_is_the_ground_of_a_png() {
    let reply = Service::start(&[]).post("flow?format=png", digraph("bgcolor=transparent a"));
    let picture = resvg::tiny_skia::Pixmap::decode_png(&reply.bytes).unwrap();
    assert_eq!(picture.pixel(0, 0).unwrap().alpha(), 0);
}
