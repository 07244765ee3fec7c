//! Mermaid's flowcharts are read as Mermaid reads them.

use serde_json::{Value, json};

use crate::look::assert_drawn;
use crate::support::*;

fn flowchart(statements: &str) -> String {
    format!("flowchart TD\n{statements}")
}

/// The messages of the warnings about a text that must be drawn.
fn warnings(service: &Service, text: &str) -> String {
    let reply = service.post("flow", text);
    assert_eq!(reply.status, 200, "{text}: {}", reply.body);
    let drawing = reply.json();
    drawing["warnings"].as_array().unwrap().iter().map(|warning| warning["message"].as_str().unwrap()).collect()
}

#[test]
fn lists_that_begin_with_a_word_of_mermaid_are_lists() {
    let service = Service::start(&[]);
    for (body, nodes, edges) in [
        ("flowchart\nflowchart/one.ts\nflowchart/lib/two.ts\n", 4, 3),
        ("Graph\n  Search\n    Depth first\n  Colouring\n", 4, 3),
        ("Graph theory\n  Paths\n  Cycles\n", 3, 2),
        ("graph\n├── one.rs\n└── two.rs\n", 3, 2),
        ("UML-Diagrams\n  Class\n  State\n", 3, 2),
        ("erDiagram.png\ndocs/index.md\ndocs/faq.md\n", 5, 4),
        ("timeline\n  Spring\n  Summer\n", 3, 2),
        // These are Mermaid.
        ("graph\n  a[One]\n  b[Two]\n", 2, 0),
        ("graph\n  a ==> b\n", 2, 1),
        ("graph LR\n  a\n  b\n", 2, 0),
        ("graph\na\n", 1, 0),
    ] {
        let drawing = service.post("flow", body).json();
        let count = |list: &str| drawing[list].as_array().map(Vec::len);
        assert_eq!((count("nodes"), count("edges")), (Some(nodes), Some(edges)), "{body}: {drawing}");
    }
}

#[test]
fn other_kinds_of_diagram_are_refused_by_name() {
    let service = Service::start(&[]);
    for (body, kind) in [
        ("classDiagram\n  Animal\n  Plant\n", "classDiagram"),
        ("---\ntitle: Door\n---\nstateDiagram-v2\n  Open --> Shut\n", "stateDiagram-v2"),
        ("pie\n\"Cats\" : 3\n", "pie"),
        ("block-beta\n  a --> b\n", "block-beta"),
    ] {
        let reply = service.post("flow", body);
        assert_eq!(reply.status, 400, "{body}");
        assert!(reply.body.contains(kind) && reply.body.contains("no other kind"), "{}", reply.body);
    }
}

#[test]
fn statements() {
    assert_drawn(
        flowchart,
        &[
            (
                "accTitles --> accDescr --> accTitle\naccTitle --> x",
                json!({ "nodes/0/id": "accTitles", "edges/2/target": "x" }),
            ),
            (
                "accTitle: One; two\naccDescr {\n three\n}\naccDescr : four\nx",
                json!({ "nodes/0/id": "x", "nodes/1": null }),
            ),
            ("x:::hot@{ shape: hex } --> y", json!({ "nodes/0/shape": "hexagon", "nodes/0/class": "hot" })),
            ("x -- pay\n  %% a --> b\n  later --> y", json!({ "edges/0/label": "pay\nlater", "nodes/2": null })),
            ("x ==\n  pay\n  ==> y -->\n  |ship| z", json!({ "edges/0/label": "pay", "edges/1/label": "ship" })),
            ("x[from\n  here --> there]", json!({ "nodes/0/label": "from\nhere --> there" })),
            ("x --> y\rclass y hot %% why; not\r", json!({ "nodes/1/class": "hot", "nodes/2": null })),
            (
                "click z \"/z\"\nx --> y --> z\nclick x,y \"/both\" \"Q#amp;A\"",
                json!({ "nodes/0/href": "/both", "nodes/1/href": "/both", "nodes/1/tooltip": "Q&A", "nodes/2/href": "/z" }),
            ),
        ],
    );
}

#[test]
fn names_of_links() {
    assert_drawn(
        flowchart,
        &[
            ("x go-on.1@ --> y", json!({ "edges/0/id": "go-on.1" })),
            (
                "p & q e@--> r & s",
                json!({ "edges/0/id": null, "edges/2/id": "e", "edges/2/source": "q", "edges/2/target": "r" }),
            ),
            ("p e@--> q e@--> r", json!({ "edges/0/id": "e", "edges/1/id": null })),
            (
                "p e@--> q\ne:::hot\nclassDef hot stroke:teal",
                json!({ "edges/0/colors/stroke": "#008080", "nodes/2": null }),
            ),
            (
                "p_1 --> q\np_1 --> q\nclass L_p_1_q_2 hot\nclassDef hot stroke:teal",
                json!({ "edges/0/colors": null, "edges/1/colors/stroke": "#008080" }),
            ),
        ],
    );
}

#[test]
fn titles_of_subgraphs() {
    assert_drawn(
        |heading| format!("flowchart TD\nsubgraph {heading}\nx\nend"),
        &[
            ("g [Q#amp;A]", json!({ "groups/0/label": "Q&A", "nodes/1": null })),
            ("Q#amp;A desk", json!({ "groups/0/label": "Q&A desk", "nodes/1": null })),
            ("g[Wash; dry]; y", json!({ "groups/0/label": "Wash; dry", "nodes/0/id": "y" })),
            ("g [\"Wash\n  and dry\"]", json!({ "groups/0/label": "Wash\nand dry" })),
            ("g [Wash\n  and dry]", json!({ "groups/0/label": "Wash\nand dry" })),
            ("\"Wash\n  and dry\"", json!({ "groups/0/id": "subGraph0", "groups/0/label": "Wash\nand dry" })),
            ("\"g\" [Wash]", json!({ "groups/0/id": "g", "groups/0/label": "Wash" })),
            ("g [Step [1]] %% first", json!({ "groups/0/label": "Step [1]" })),
        ],
    );
}

#[test]
fn labels() {
    assert_drawn(
        flowchart,
        &[
            (
                "x[a&nbspb &lt &copy2 &#65 &notin; &amp;lt; R&D &half]",
                json!({ "nodes/0/label": "a\u{a0}b < ©2 A ∉ &lt; R&D &half" }),
            ),
            ("x[\"a<b=\"]; y[\"c > d\"]", json!({ "nodes/1/label": "c > d" })),
            ("x[\"one\n  %% hidden\n  two\"]", json!({ "nodes/0/label": "one\ntwo" })),
            (
                "x[\"<a href=\"/help?a=1&amp;b=2\">Help</a>\"] -->|<a href='/how'>how</a>| y",
                json!({ "nodes/0/label": "Help", "nodes/0/href": "/help?a=1&b=2", "edges/0/href": "/how" }),
            ),
            ("subgraph g [<a href='/team'>Team</a>]\nx\nend", json!({ "groups/0/href": "/team" })),
            ("x[<a href='/old'>Help</a>]\nclick x \"/new\"", json!({ "nodes/0/href": "/new" })),
        ],
    );
    let picture =
        Service::start(&[]).post("flow?format=svg&links=true", flowchart("x[\"<a href='javascript:go()'>Go</a>\"]"));
    assert!(picture.status == 200 && !picture.body.contains("javascript"), "{}", picture.body);
}

#[test]
fn properties_are_yaml_or_plain_pairs() {
    assert_drawn(
        |properties| format!("flowchart TD\nx@{{{properties}}}"),
        &[
            ("\n  label: |\n    Note: wash\n    dry\n", json!({ "nodes/0/label": "Note: wash\ndry" })),
            (
                "\n  label: Wash, dry\n  %% why\n  shape: hex # six\n",
                json!({ "nodes/0/label": "Wash, dry", "nodes/0/shape": "hexagon" }),
            ),
            (" 'shape': hex, label: 'Bob''s' ", json!({ "nodes/0/label": "Bob's", "nodes/0/shape": "hexagon" })),
            (" label: \"caf\\u00e9}\n  bar\", shape: hex ", json!({ "nodes/0/label": "café}\nbar" })),
            (" label: say #quot;hi#quot; ", json!({ "nodes/0/label": "say \"hi\"" })),
            (" shape: &name hex, label: *name ", json!({ "nodes/0/label": "hex" })),
            // Mermaid refuses or ignores these.
            ("shape:hex", json!({ "nodes/0/shape": "hexagon" })),
            (" label: Step 1: wash ", json!({ "nodes/0/label": "Step 1: wash" })),
            (" label: [draft] ", json!({ "nodes/0/label": "[draft]" })),
            (" label: \"C:\\dir\" ", json!({ "nodes/0/label": "C:\\dir" })),
            ("\n  shape: hex,\n  label: Wash\n", json!({ "nodes/0/label": "Wash", "nodes/0/shape": "hexagon" })),
        ],
    );
    let error = Service::start(&[]).post("flow", flowchart("x --> y@{ 'label': [a }")).json();
    assert_eq!((&error["line"], &error["column"]), (&json!(2), &json!(8)), "{error}");
}

#[test]
fn classes_reach_what_they_do_in_mermaid() {
    assert_drawn(
        |styles| format!("flowchart TD\nsubgraph g\nx e@--> y\nend\n{styles}"),
        &[
            (
                "classDef default fill:teal",
                json!({ "nodes/0/colors/fill": "#008080", "groups/0/colors": null, "edges/0/colors": null }),
            ),
            (
                "classDef node fill:teal\nclassDef default fill:red",
                json!({ "nodes/1/colors/fill": "#008080", "groups/0/colors": null }),
            ),
            ("classDef cluster fill:teal", json!({ "nodes/0/colors": null, "groups/0/colors/fill": "#008080" })),
            (
                "linkStyle 0 stroke:red\nclass e hot\nclassDef hot stroke:teal,stroke-width:3px",
                json!({ "edges/0/colors/stroke": "#ff0000", "edges/0/strokeWidth": 3, "edges/0/class": "hot" }),
            ),
            ("linkStyle 0 stroke:red\nlinkStyle 0 stroke-width:3px", json!({ "edges/0/colors": null })),
            (
                "style g stroke-dasharray:4 2,STROKE-WIDTH:3px",
                json!({ "groups/0/dashes": [4, 2], "groups/0/strokeWidth": 3 }),
            ),
        ],
    );
}

#[test]
fn an_authors_class_takes_none_of_our_meanings() {
    let service = Service::start(&[]);
    let picture = |statement: &str| {
        service.post("flow?format=svg", flowchart(&format!("subgraph g\nx e@--> y\nend\n{statement}"))).body
    };
    for class in ["dashed", "dotted", "thick", "invisible", "double", "open", "both"] {
        assert_eq!(picture(&format!("class x,e,g {class}")), picture(""), "{class}");
    }
}

#[test]
fn opacity() {
    assert_drawn(
        |styles| format!("flowchart TD\nsubgraph g\nx -->|text| y --> z\nend\n{styles}"),
        &[
            (
                "style x fill:red,stroke:blue,fill-opacity:0",
                json!({ "nodes/0/colors": { "fill": "#ff000000", "stroke": "#0000ff" }, "nodes/0/class": null }),
            ),
            (
                "style g fill:red,stroke:blue,stroke-opacity:50%,opacity:0.4",
                json!({ "groups/0/colors": { "fill": "#ff000066", "stroke": "#0000ff33" } }),
            ),
            ("style x display:none", json!({ "nodes/0/class": null, "nodes/0/colors/stroke": "#27498f00" })),
            ("class x gone\nclassDef gone display:none", json!({ "nodes/0/class": "gone invisible" })),
            (
                "linkStyle 0,1 opacity:0",
                json!({ "edges/0/class": null, "edges/0/colors/stroke": "#27498f00", "edges/1/class": "invisible" }),
            ),
        ],
    );
}

#[test]
fn opacity_alone_fades_the_colours_of_the_style_sheet() {
    let service = Service::start(&[]);
    for (theme, selector) in [("default", ".haichi "), ("dark", ".haichi.dark ")] {
        let text = flowchart(&format!(
            "%%{{init: {{'theme': '{theme}'}}}}%%\nsubgraph g\nx --> y\nend\nstyle x,g opacity:0.4\nlinkStyle 0 opacity:0.4"
        ));
        let drawing = service.post("flow", &text).json();
        let picture = service.post("flow?format=svg", &text).body;
        for (pointer, class) in [
            ("/nodes/0/colors/fill", ".outline"),
            ("/nodes/0/colors/stroke", ".outline"),
            ("/edges/0/colors/stroke", ".edge"),
            ("/groups/0/colors/stroke", ".group-box"),
        ] {
            let color = drawing.pointer(pointer).and_then(Value::as_str).unwrap().strip_suffix("66").unwrap();
            let is_its_rule = |rule: &str| rule.contains(&format!("{selector}{class}")) && rule.contains(color);
            assert!(picture.split('}').any(is_its_rule), "{theme} {pointer}");
        }
    }
}

#[test]
fn front_matter_is_yaml() {
    assert_drawn(
        |front_matter| format!("{front_matter}\ngraph\nx"),
        &[
            ("---\r\ntitle: >-\r\n  Wash\r\n  and dry\r\n---", json!({ "title/label": "Wash and dry" })),
            ("---\ntitle: 'Bob''s' # whose\n---", json!({ "title/label": "Bob's" })),
            ("---\ntitle: |\n  Wash\n  ---\n---", json!({ "title/label": "Wash\n---" })),
            (
                "\t---\n\ttitle: Wash\n\tconfig:\n\t  theme: dark\n\t---",
                json!({ "title/label": "Wash", "appearance/theme": "dark" }),
            ),
            ("---\nnight: &night { theme: dark }\nconfig: *night\n---", json!({ "appearance/theme": "dark" })),
        ],
    );
}

#[test]
fn settings_are_options() {
    let service = Service::start(&[]);
    let chart = "flowchart TD\nw --> x & y & z";
    let drawn = |query: &str, text: &str| service.post(&format!("flow?{query}"), text).json();
    for (text, options) in [
        (
            format!("%%{{init: {{'flowchart': {{'nodeSpacing': 70, 'rankSpacing': '90'}}}}}}%%\n{chart}"),
            "nodeGap=70&levelGap=90",
        ),
        (
            format!("---\nconfig:\n  flowchart:\n    rankSpacing: 90\n    curve: basis\n---\n{chart}"),
            "levelGap=90&edgeStyle=curved",
        ),
        (format!("{chart}\n%%{{\n  initialize: {{\"theme\":\"dark\"}}\n}}%%"), "theme=dark"),
        (format!("{chart}\nlinkStyle default interpolate linear"), "edgeStyle=straight"),
        (
            format!("---\nconfig: {{ theme: dark, nodeSpacing: 70 }}\n---\n%%{{init: {{'theme': 'base'}}}}%%\n{chart}"),
            "nodeGap=70",
        ),
    ] {
        assert_eq!(drawn("", &text), drawn(options, chart), "{text}");
        assert_ne!(drawn("", &text), drawn("", chart), "{text}");
        let usual = "nodeGap=20&levelGap=40&edgeStyle=orthogonal&theme=light";
        assert_eq!(drawn(usual, &text), drawn("", chart), "the request wins over {text}");
    }
}

#[test]
fn what_is_not_drawn_is_named() {
    let service = Service::start(&[]);
    for (statement, named) in [
        ("x[\"$$a^2$$\"]", "formulas"),
        ("x[<a href='/a'>a</a> <a href='/b'>b</a>]", "second link"),
        ("subgraph g\nx\nend\ng@{ view: collapsed }", "view: collapsed"),
        ("x ~~~|note| y", "invisible link"),
        ("x e@--> y\ne@{ curve: step }", "curve: step"),
        ("x --> y\nlinkStyle 0 interpolate step", "interpolate step"),
        ("x\nstyle ghost fill:red", "style ghost"),
        ("x\nclassDef edgeLabel color:red", "edgeLabel"),
        ("subgraph g\ndirection across\nx\nend", "direction across"),
        ("x\n%%{init: {'theme': 'dark'}}%% (at night)", "(at night)"),
        ("x\naccDescription: two words", "accDescription"),
        ("x\n%%{init: {'look': 'handDrawn'}}%%", "look: handDrawn"),
        ("x\n%%{init: {'theme': 'forest'}}%%", "theme: forest"),
        ("x\n%%{init: {'themeVariables': {'lineColor': '#f00'}}}%%", "themeVariables.lineColor"),
        ("x\n%%{init: {'flowchart': {'nodeSpacing': -5}}}%%", "nodeSpacing: -5"),
        ("x\n%%{init: {'flowchart': {'rankSpacing': 1e300}}}%%", "rankSpacing"),
        ("x\n%%{init: {'flowchart': {'curve': 'wavy'}}}%%", "curve: wavy"),
        ("x\n%%{init: {'theme': 'dark'}%%", "%%{init}%%"),
        ("x\n%%{init: {'theme': 'dark'}}", "closes"),
    ] {
        let warnings = warnings(&service, &flowchart(statement));
        assert!(warnings.contains(named), "{statement}: {warnings}");
    }
    let for_the_page =
        "x\n%%{init: {'securityLevel': 'loose', 'flowchart': {'useMaxWidth': false}, 'gantt': {'barGap': 4}}}%%";
    assert_eq!(warnings(&service, &flowchart(for_the_page)), "");
}

#[test]
fn front_matter_that_cannot_be_read_keeps_its_title() {
    let service = Service::start(&[]);
    let doubling: String = (1..60).map(|level| format!("k{level}: &k{level} [*k{0}, *k{0}]\n", level - 1)).collect();
    for (yaml, reason) in [
        ("note: a: b".to_owned(), "bad YAML"),
        (format!("k0: &k0 x\n{doubling}"), "repeat too much"),
        ("loop: &loop [*loop]".to_owned(), "alias"),
        (format!("deep:\n  {}x", "- ".repeat(10_000)), "deeper"),
        (format!("long: {}", "x".repeat(100_000)), "longer"),
    ] {
        let text = format!("---\ntitle: Wash\n{yaml}\n---\ngraph\nx");
        let warnings = warnings(&service, &text);
        assert!(warnings.contains(reason), "{warnings}");
        assert_eq!(service.post("flow", text).json()["title"]["label"], "Wash");
    }
}
