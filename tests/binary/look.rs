//! DOT and Mermaid files look as their authors wrote them.

use serde_json::{Value, json};

use crate::support::*;

/// Each case is a body, and the values at some pointers into its drawing. None may give a warning.
pub fn assert_drawn(wrap: fn(&str) -> String, cases: &[(&str, Value)]) {
    let service = Service::start(&[]);
    for (body, expected) in cases {
        let drawing = service.post("flow", wrap(body)).json();
        assert_eq!(drawing["warnings"], json!([]), "{body}: {drawing}");
        for (pointer, value) in expected.as_object().unwrap() {
            assert_eq!(drawing.pointer(&format!("/{pointer}")).unwrap_or(&Value::Null), value, "{pointer} of {body}");
        }
    }
}

#[test]
fn dot_nodes() {
    assert_drawn(
        |body| format!("digraph G {{ {body} }}"),
        &[
            ("a; b", json!({ "nodes/1/shape": "box" })),
            ("a [shape=box style=rounded]; b", json!({ "nodes/0/shape": "rounded", "nodes/1/shape": "ellipse" })),
            ("a [shape=point]", json!({ "nodes/0/width": 3.6, "nodes/0/lines": [] })),
            (
                "a [shape=circle peripheries=2]; b [peripheries=0]",
                json!({ "nodes/0/class": "double", "nodes/1/shape": "plain" }),
            ),
            (
                "a [style=filled color=green]; b [fillcolor=red]",
                json!({ "nodes/0/colors/fill": "#00ff00", "nodes/1/colors": null }),
            ),
            (
                "a [style=\"filled,dashed\" colorscheme=blues3 fillcolor=3]",
                json!({ "nodes/0/colors/fill": "#3182bd", "nodes/0/class": "dashed" }),
            ),
            (
                "a [label=\"&in; &amp; &alpha;\" xlabel=x]",
                json!({ "nodes/0/label": "&in; & α", "nodes/0/outerLabelBox/lines": ["x"] }),
            ),
            (
                r#"a [label="if (x)\l    call(a_very_long_argument, and_another_long_one);\l"]"#,
                json!({ "nodes/0/lines/1": "    call(a_very_long_argument, and_another_long_one);", "nodes/0/styledLines/1/align": "left" }),
            ),
            (
                r#"a [fontsize=28 tooltip="\N" URL="\N.html"]"#,
                json!({ "nodes/0/height": 72, "nodes/0/tooltip": "a", "nodes/0/href": "a.html" }),
            ),
            ("label=\"\\G!\" fontname=Times size=\"4,4\" compound=true a", json!({ "title/label": "G!" })),
            (
                "a [label=<x<b>y</b>>]",
                json!({ "nodes/0/styledLines/0/runs": [{ "text": "x" }, { "text": "y", "bold": true }] }),
            ),
        ],
    );
}

#[test]
fn dot_edges() {
    assert_drawn(
        |body| format!("digraph {{ {body} }}"),
        &[
            ("a -> b [dir=back]", json!({ "edges/0/sourceArrow": "arrow", "edges/0/targetArrow": "none" })),
            (
                "a -> b [dir=both arrowtail=none]; a -> c [arrowhead=none]",
                json!({ "edges/0/class": null, "edges/1/class": "open" }),
            ),
            (
                "a -> b [dir=both arrowtail=odiamond arrowhead=empty]",
                json!({ "edges/0/sourceArrow": "hollowDiamond", "edges/0/targetArrow": "hollow" }),
            ),
            (
                "a -> b [style=invis]; b -> a [penwidth=3]",
                json!({ "edges/0/class": "invisible", "edges/1/strokeWidth": 3, "appearance/uniformEdges": true }),
            ),
            (
                "a -> b [taillabel=1 headlabel=n xlabel=x]",
                json!({ "edges/0/sourceLabelBox/label": "1", "edges/0/targetLabel": "n", "edges/0/label": "x" }),
            ),
        ],
    );
}

#[test]
fn dot_tables() {
    let service = Service::start(&[]);
    // Each cell's text, with its column and row among those that occur.
    let places = |body: &str| {
        let drawing = service.post("flow", format!("digraph {{ {body} }}")).json();
        let cells: Vec<&Value> = drawing["nodes"][0]["cells"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|cell| cell["lines"][0].is_string())
            .collect();
        let place = |cell: &Value, axis: &str| {
            let before = cells
                .iter()
                .map(|other| other[axis].as_f64().unwrap() as i64)
                .filter(|&at| at < cell[axis].as_f64().unwrap() as i64);
            before.collect::<std::collections::BTreeSet<_>>().len()
        };
        let described = cells
            .iter()
            .map(|cell| format!("{}{}{}", cell["lines"][0].as_str().unwrap(), place(cell, "x"), place(cell, "y")));
        described.collect::<Vec<_>>().join(" ")
    };
    assert_eq!(places(r#"a [shape=record label="<p> a | {b|c} | d\|"]"#), "a00 b10 c11 d|20");
    assert_eq!(places(r#"rankdir=LR a [shape=record label="a|{b|c}"]"#), "a00 b01 c11");
    assert_eq!(places("a [shape=record label=<{a|<b>b</b>|c}>]"), "a00 b01 c02");
    let table = r#"<table><tr><td rowspan="2">a</td><td colspan="2">b</td></tr><tr><td>c</td><td>d</td></tr></table>"#;
    assert_eq!(places(&format!("a [label=<{table}>]")), "a00 b10 c11 d21");
    let huge = service.post(
        "flow",
        format!("digraph {{ a [label=<<table>{}</table>>] }}", "<td colspan='999' rowspan='999'/>".repeat(9)),
    );
    assert_eq!(huge.json()["code"], "too-large");
}

#[test]
fn mermaid_text() {
    assert_drawn(
        |body| format!("flowchart LR\n{body}"),
        &[
            ("load --> .env --> a,b --> $x", json!({ "nodes/1/id": ".env", "nodes/2/id": "a,b", "nodes/3/id": "$x" })),
            (
                "a[one\ntwo] --> b[\"x</br>y<hr>z<br><br>w\"]",
                json!({ "nodes/0/label": "one\ntwo", "nodes/1/label": "x\ny\nz\n\nw" }),
            ),
            (
                "a[fa:fa-user Ann] -->|fa:fa-lock TLS| b",
                json!({ "nodes/0/label": "Ann", "nodes/0/styledLines/0/icon/width": 14, "edges/0/label": "TLS" }),
            ),
            (
                "a[`x` and `y`] --> b[\"`2 * 3 * **4**`\"]",
                json!({ "nodes/0/label": "`x` and `y`", "nodes/1/styledLines/0/runs/1": { "text": "4", "bold": true } }),
            ),
            (
                "a@{ shape: docs, label: \"*x*\" } --> b@{ shape: fork }",
                json!({ "nodes/0/shape": "documents", "nodes/0/label": "x", "nodes/1/label": "" }),
            ),
            ("a[/x\\] --> b[/etc]", json!({ "nodes/0/shape": "trapezoid", "nodes/1/label": "/etc" })),
            ("a --> b\nL_a_b_0@{ animation: fast }", json!({ "nodes/2": null })),
        ],
    );
    assert_drawn(
        str::to_owned,
        &[("---\ntitle: \"A: b\"\nconfig:\n  look: classic\n---\ngraph\na", json!({ "title/label": "A: b" }))],
    );
}

#[test]
fn mermaid_styles() {
    assert_drawn(
        |body| format!("flowchart LR\n{body}"),
        &[
            ("a .-> b <.-> c", json!({ "edges/0/class": "dotted", "edges/1/class": "dotted both" })),
            (
                "a o--o b x--> c",
                json!({ "edges/0/sourceArrow": "dot", "edges/0/targetArrow": "dot", "edges/1/sourceArrow": null, "edges/1/class": null }),
            ),
            (
                "style a fill:#f9f\na:::hot --> b\nclassDef hot fill:red,stroke:rgb(0, 0, 255),stroke-dasharray: 5, 3\nclassDef default color:#111",
                json!({ "nodes/0/colors": { "fill": "#ff99ff", "stroke": "#0000ff", "text": "#111111" }, "nodes/0/dashes": [5, 3], "nodes/1/colors/text": "#111111" }),
            ),
            (
                "a --> b --> c\nlinkStyle 1 stroke:red,stroke-width:4px,fill:none",
                json!({ "edges/0/colors": null, "edges/1/colors": { "stroke": "#ff0000" }, "edges/1/strokeWidth": 4 }),
            ),
            ("a:::invisible\nclassDef invisible fill:none", json!({ "nodes/0/class": null })),
            (
                "a\nclick a href \"https://example.org\" \"Go\" _blank",
                json!({ "nodes/0/href": "https://example.org", "nodes/0/tooltip": "Go" }),
            ),
        ],
    );
}

#[test]
fn what_changes_the_meaning_and_is_not_drawn_is_warned_of() {
    let service = Service::start(&[]);
    for (body, named) in [
        ("digraph { a -> b [color=\"red:blue\"] }", "red:blue"),
        ("digraph { a -> b [arrowhead=crowodot] }", "crowodot"),
        ("digraph { a [shape=promoter] }", "promoter"),
        ("digraph { a [image=\"x.png\"] }", "images"),
        ("graph LR\na\nstyle a fill:url(x)", "url(x)"),
    ] {
        let warning = &service.post("flow", body).json()["warnings"][0];
        assert!(
            warning["code"] == "styles-ignored" && warning["message"].as_str().unwrap().contains(named),
            "{body}: {warning}"
        );
    }
}

#[test]
fn text_from_a_file_stays_text() {
    let hostile = r#"\"><script>x</script>"#;
    let body = format!(
        r#"digraph {{ label="{hostile}" a [tooltip="{hostile}" URL="a{hostile}" class="{hostile}" xlabel="{hostile}" color="{hostile}"] }}"#
    );
    let picture = Service::start(&[]).post("flow?format=svg&links=true", body).body;
    let document = roxmltree::Document::parse(&picture).unwrap();
    assert!(document.descendants().any(|element| element.has_tag_name("a")));
    assert!(!document.descendants().any(|element| element.has_tag_name("script")));
}
