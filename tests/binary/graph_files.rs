//! GraphML, GML and plain lists of edges, and places in JSON.

use serde_json::{Value, json};

use crate::support::{Service, in_project};

fn sample(name: &str) -> String {
    std::fs::read_to_string(in_project(&format!("examples/formats/{name}"))).unwrap()
}

/// That field of each item in one of a drawing's lists.
fn each(drawing: &Value, list: &str, field: &str) -> Value {
    let items = drawing[list].as_array().unwrap_or_else(|| panic!("{drawing}"));
    items.iter().map(|item| item[field].clone()).collect()
}

/// Such as `a>b a-c`, with `-` for an edge that has no arrowhead.
fn edges(drawing: &Value) -> String {
    let mut written = Vec::new();
    for edge in drawing["edges"].as_array().unwrap_or_else(|| panic!("{drawing}")) {
        let mark = if edge["class"].as_str().is_some_and(|class| class.contains("open")) { '-' } else { '>' };
        written.push(format!("{}{mark}{}", edge["source"].as_str().unwrap(), edge["target"].as_str().unwrap()));
    }
    written.join(" ")
}

#[test]
fn yed_s_labels_looks_and_groups_are_drawn() {
    let service = Service::start(&[]);
    let drawing = service.post("flow", sample("returns.graphml")).json();
    assert_eq!(drawing["warnings"], json!([]));
    assert_eq!(each(&drawing, "groups", "label"), json!(["Warehouse"]));
    assert_eq!(
        each(&drawing, "nodes", "label"),
        json!(["Parcel comes back", "Damaged?", "Restock", "Write off", "Refund"])
    );
    assert_eq!(each(&drawing, "nodes", "shape"), json!(["stadium", "diamond", "rounded", "rounded", "ellipse"]));
    assert_eq!(each(&drawing, "nodes", "parentId"), json!([null, "n1", "n1", "n1", null]));
    assert_eq!(drawing["nodes"][1]["colors"], json!({"fill": "#ffcc00"}));
    assert_eq!(drawing["groups"][0]["colors"], Value::Null);
    let last = &drawing["edges"][4];
    assert_eq!([&last["label"], &last["class"], &last["colors"]["stroke"]], ["in part", "dashed", "#993300"]);

    let drawing = service.post("route", sample("returns.graphml")).json();
    assert_eq!(["x", "y", "width", "height"].map(|field| &drawing["nodes"][1][field]), [70, 110, 120, 60]);
}

#[test]
fn keys_have_defaults_and_edges_their_own_directions() {
    let service = Service::start(&[]);
    let text = r#"<graphml>
        <key id="c" for="node" attr.name="color"><default>teal</default></key>
        <key id="n" for="all" attr.name="name"/><key id="k" for="node" attr.name="Kind"/>
        <key id="w" for="edge" attr.name="weight"><default>2</default></key>
        <graph edgedefault="undirected">
          <edge source="a" target="b"><data key="w">5</data></edge>
          <node id="a"><data key="n">A &amp; Co</data><data key="k">firm</data><desc>First</desc></node>
          <node id="b"><data key="c">#f00</data><data key="k">shop</data></node>
          <edge source="b" target="c" directed="true"/>
          <hyperedge><endpoint node="a"/></hyperedge>
        </graph></graphml>"#;
    let reply = service.post("flow", text);
    let drawing = reply.json();
    assert_eq!(edges(&drawing), "a-b b>c");
    assert_eq!(each(&drawing, "nodes", "label"), json!(["A & Co", "b", "c"]));
    assert_eq!(each(&drawing, "nodes", "colors"), json!([{"fill": "#008080"}, {"fill": "#ff0000"}, null]));
    assert_eq!(each(&drawing, "edges", "weight"), json!([5, 2]));
    for skipped in ["Kind", "hyperedges", "mentioned but not described"] {
        assert!(drawing["warnings"].to_string().contains(skipped), "{skipped}");
    }
    let drawing = service.post("flow?columns=label:kind", text).json();
    assert_eq!(each(&drawing, "nodes", "label"), json!(["firm", "shop", "c"]));
}

#[test]
fn gml_has_looks_groups_and_places() {
    let service = Service::start(&[]);
    let text = r##"Creator "yFiles" Version "2.2" graph [ directed 1
        # A comment
        node [ id 0 label "Team" isGroup 1 graphics [ x 0 y 0 w 500 h 500 type "roundrectangle" ] ]
        node [ id 1 label "n1" gid 0 graphics [ x 50 y 20 w 100 h 40 type "diamond" fill "#FFCC00" ]
               LabelGraphics [ text "Caf&#233; &quot;A&quot;" ] ]
        node [ id 2 gid 0 graphics [ x 50 y 120 w 100 h 40 ] ]
        edge [ source 1 target 2 graphics [ targetArrow "white_delta" Line [ point [ x 1 y 2 ] ] ] ] ]"##;
    let drawing = service.post("route", text).json();
    assert_eq!(drawing["warnings"], json!([]));
    assert_eq!(each(&drawing, "groups", "label"), json!(["Team"]));
    assert_eq!(each(&drawing, "nodes", "label"), json!(["Café \"A\"", "2"]));
    assert_eq!(each(&drawing, "nodes", "y"), json!([0, 100]));
    assert_eq!((edges(&drawing), &drawing["edges"][0]["targetArrow"]), ("1>2".to_owned(), &json!("hollow")));

    let drawing = service.post("grid", sample("ferries.gml")).json();
    let [stockholm, .., tallinn, gdansk] = &drawing["nodes"].as_array().unwrap()[..] else { panic!() };
    assert!(
        stockholm["column"].as_i64() < tallinn["column"].as_i64() && stockholm["row"].as_i64() < gdansk["row"].as_i64()
    );
}

#[test]
fn one_graph_is_read_alike_in_all_three_formats() {
    let service = Service::start(&[]);
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..20 {
        let count = random.usize(3..12);
        let is_directed = random.bool();
        let word = if is_directed { "directed" } else { "undirected" };
        let mut graphml = format!("<graphml><graph edgedefault='{word}'><node id='0'/>");
        let mut gml = format!("graph [\n directed {}\n node [ id 0 ]\n", u8::from(is_directed));
        let mut list = format!("% {word}\n");
        let mut expected = Vec::new();
        for node in 1..count {
            let parent = random.usize(..node);
            graphml += &format!("<node id='{node}'/><edge source='{parent}' target='{node}'/>");
            gml += &format!(" node [ id {node} ]\n edge [ source {parent} target {node} ]\n");
            list += &format!("{parent} {node}\n");
            expected.push(format!("{parent}{}{node}", if is_directed { '>' } else { '-' }));
        }
        for text in [graphml + "</graph></graphml>", gml + "]", list] {
            for problem in ["flow", "tree", "hierarchy", "network", "grid"] {
                assert_eq!(edges(&service.post(problem, &text).json()), expected.join(" "), "{problem}: {text}");
            }
        }
    }
}

#[test]
fn lists_of_edges_are_read_as_programs_write_them() {
    let service = Service::start(&[]);
    for (target, text, expected) in [
        ("flow", "a b\nb c\n", "a>b b>c"),
        ("network", "a b\nb c\n", "a-b b-c"),
        ("flow", "a b {}\nb c {'weight': 2, 'kind': 'x'}\n", "a>b b>c"),
        ("network", "# Directed graph\n1\t2\n3\t4\n", "1>2 3>4"),
        ("flow", "% sym unweighted\n% 2 3 3\n1 2 1 1700000000\n3 2 1 1700000001\n", "1-2 2-3"),
        ("flow", "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n2 3\n", "1>2 2>3"),
        ("flow", "New York\tSan Jose\nSan Jose\tReno\n", "New York>San Jose San Jose>Reno"),
        ("flow?from=edges", "a,b,0.5\nalone\n", "a>b"),
        ("flow?from=edges", "source,target\na,b\n", "a>b"),
    ] {
        assert_eq!(edges(&service.post(target, text).json()), expected, "{text}");
    }
    let drawing = service.post("flow", "a b {'weight': 2.5}\nb c 3\n").json();
    assert_eq!(each(&drawing, "edges", "weight"), json!([2.5, 3]));

    for text in ["Caller\tCallee\na\tb\nb\tc\n", "1.5 2.5\n1.5 3.5\n", "good morning\nsleep well\n", "1,2\n2,3\n"] {
        assert_eq!(service.post("flow", text).status, 400, "{text}");
    }
    let outline = service.post("tree", "# Fruit\nred apple\nred currant\n").json();
    assert_eq!(each(&outline, "nodes", "label"), json!(["Fruit", "red apple", "red currant"]));
    assert!(outline["warnings"].to_string().contains("from=edges"));
}

#[test]
fn errors_have_their_line() {
    let service = Service::start(&[]);
    for (target, text, expected) in [
        ("flow", "<graphml><graph>\n<node/></graph></graphml>", "has no `id`"),
        ("flow", "<graphml><graph><node id='a'/>\n<node id='a'/></graph></graphml>", "its own id"),
        ("flow", "<?xml version='1.0'?><graphml>\n<graph><node id='a'/>", "never closed"),
        ("flow", "<!DOCTYPE g [<!ENTITY e SYSTEM 'other.xml'>]><graphml>\n<graph id='&e;'/></graphml>", "never read"),
        ("flow", "graph [\n node [ id 1", "never closed"),
        ("flow", "graph [\n edge [ source 1 ] ]", "`target`"),
        ("flow", "graph [\n node [ label \"a ] ]", "never closed"),
        ("flow?from=edges", "a b\nb to c\n", "is no edge"),
        ("flow?from=dot", "graph\n[ node [ id 1 ] ]", "from=gml"),
    ] {
        let problem = service.post(target, text).json();
        assert!(problem["line"] == 2 && problem["detail"].as_str().unwrap().contains(expected), "{text}: {problem}");
    }
}

#[test]
fn depth_and_repetition_are_bounded() {
    let service = Service::start(&[]);
    let deep_lists = format!("graph [ node [ id 1 {} {} ] ]", "a [ ".repeat(100_000), "] ".repeat(100_000));
    assert_eq!(service.post("flow", deep_lists).status, 200);
    let deep_groups = format!("<?xml version='1.0'?><graphml>{}", "<graph><node id='a'>".repeat(100_000));
    assert_eq!(service.post("flow", deep_groups).json()["code"], "too-large");
    let long_default = format!(
        "<graphml><key id='label'><default>{}</default></key><graph>{}</graph></graphml>",
        "x".repeat(100_000),
        "<edge source='a' target='b'/>".repeat(1000)
    );
    assert_eq!(service.post("flow", long_default).json()["code"], "too-large");
}

#[test]
fn xml_may_name_its_encoding() {
    let text = b"<?xml version='1.0' encoding='KOI8-R'?><graphml><graph><node id='\xc4\xc1'/></graph></graphml>";
    let drawing = Service::start(&[]).post("flow", text).json();
    assert_eq!((each(&drawing, "nodes", "id"), &drawing["warnings"]), (json!(["да"]), &json!([])));
}

#[test]
fn json_s_nodes_and_sites_may_be_places() {
    let service = Service::start(&[]);
    let places = json!([
        {"id": "l", "city": "Lisbon", "lat": 38.7, "lon": "9.1 W"},
        {"id": "o", "name": "Oslo", "Latitude": 59.9, "Longitude": 10.8},
        {"id": "r", "label": "Rome", "lat": 41.9, "lng": 12.5},
    ]);
    for (problem, key, list) in [("grid", "nodes", "nodes"), ("route", "nodes", "nodes"), ("labels", "sites", "labels")]
    {
        let drawing = service.post(problem, json!({key: places}).to_string()).json();
        assert_eq!(drawing[list], service.post(problem, places.to_string()).json()[list], "{problem}");
        assert_eq!(each(&drawing, list, "id"), json!(["l", "o", "r"]));

        let problem = service.post(problem, json!({key: [{"id": 1, "lat": 120, "lon": 0}]}).to_string()).json();
        assert_eq!(problem["pointer"], format!("/{key}/0"));
    }
    let both = json!({"nodes": [{"id": "a", "x": 7, "y": 8, "lat": 120, "lon": 0}]});
    assert_eq!(service.post("route", both.to_string()).json()["nodes"][0]["x"], 7);
}
