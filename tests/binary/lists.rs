//! Printed trees, outlines, paths, and what the columns of a table mean.

use serde_json::{Value, json};

use crate::support::{Reply, Service};

fn items<'a>(drawing: &'a Value, key: &str) -> &'a [Value] {
    drawing[key].as_array().unwrap_or_else(|| panic!("{drawing}"))
}

fn text(value: &Value) -> String {
    value.as_str().map_or(value.to_string(), str::to_owned)
}

/// Each node's label after its parent's and the edge's, in the order of the nodes: `r, r>a, r>[dev]b`.
pub fn family(reply: &Reply) -> String {
    let drawing = reply.json();
    let nodes = items(&drawing, "nodes");
    let mut parts = Vec::new();
    for node in nodes {
        let mut part = String::new();
        for edge in items(&drawing, "edges").iter().filter(|edge| edge["target"] == node["id"]) {
            let parent = nodes.iter().find(|parent| parent["id"] == edge["source"]).unwrap();
            part += &format!("{}>", text(&parent["label"]));
            if let Some(label) = edge["label"].as_str() {
                part += &format!("[{label}]");
            }
        }
        parts.push(part + &text(&node["label"]));
    }
    parts.join(", ")
}

#[track_caller]
fn assert_tree(service: &Service, body: &str, expected: &str, warnings: &str) {
    let reply = service.post("tree", body);
    assert_eq!(family(&reply), expected, "{body}");
    assert_eq!(reply.header("haichi-warnings").replace(' ', ""), warnings, "{body}");
}

/// How a program draws a tree.
struct Style {
    /// Before a node that has later siblings, and before the last.
    branches: [&'static str; 2],
    /// The same for a node with children.
    forks: [&'static str; 2],
    /// Below a node that has later siblings, and below the last.
    stems: [&'static str; 2],
    line_start: &'static str,
}

impl Style {
    const fn new(branches: [&'static str; 2], stems: [&'static str; 2]) -> Self {
        Self { branches, forks: branches, stems, line_start: "" }
    }

    /// `parents` has the nodes in preorder, with the root first.
    fn print(&self, parents: &[usize]) -> String {
        let mut printed = format!("{}n0\n", self.line_start);
        let mut indents = vec![String::new()];
        for node in 1..parents.len() {
            let is_last = usize::from(!parents[node + 1..].contains(&parents[node]));
            let branch = if parents[node + 1..].contains(&node) { self.forks } else { self.branches }[is_last];
            printed += &format!("{}{}{branch}n{node}\n", self.line_start, indents[parents[node]]);
            indents.push(indents[parents[node]].clone() + self.stems[is_last]);
        }
        printed
    }
}

#[test]
fn any_tree_is_read_back_from_each_program_s_style() {
    let styles = [
        // tree, in Unicode and ASCII; round corners
        Style::new(["├── ", "└── "], ["│\u{a0}\u{a0} ", "    "]),
        Style::new(["|-- ", "`-- "], ["|   ", "    "]),
        Style::new(["├── ", "╰── "], ["│   ", "    "]),
        // npm
        Style { forks: ["├─┬ ", "└─┬ "], ..Style::new(["├── ", "└── "], ["│ ", "  "]) },
        Style::new(["+-- ", "`-- "], ["| ", "  "]),
        // Maven, plain and in colour; Gradle
        Style { line_start: "[INFO] ", ..Style::new(["+- ", "\\- "], ["|  ", "   "]) },
        Style { line_start: "[\x1b[1;34mINFO\x1b[m] ", ..Style::new(["+- ", "\\- "], ["|  ", "   "]) },
        Style::new(["+--- ", "\\--- "], ["|    ", "     "]),
        // Windows' tree; lsblk
        Style::new(["+---", "\\---"], ["|   ", "    "]),
        Style::new(["├───", "└───"], ["│   ", "    "]),
        Style::new(["|-", "`-"], ["| ", "  "]),
    ];
    let (service, mut random) = (Service::start(&[]), fastrand::Rng::with_seed(1));
    for style in &styles {
        for _ in 0..5 {
            let (mut parents, mut path, mut expected) = (vec![0], vec![0], "n0".to_owned());
            for node in 1..15 {
                path.truncate(random.usize(path.len().div_ceil(2)..=path.len()));
                parents.push(path[path.len() - 1]);
                path.push(node);
                expected += &format!(", n{}>n{node}", parents[node]);
            }
            assert_tree(&service, &style.print(&parents), &expected, "");
        }
    }
}

#[test]
fn what_programs_print_beside_their_trees() {
    let service = Service::start(&[]);
    let cargo = "top\n└── a\n    └── b\n    [build-dependencies]\n    ├── c\n    │   └── d\n    └── e\n\
        [dev-dependencies]\n└── f\n\nalone\n";
    assert_tree(&service, cargo, "top, top>a, a>b, a>[build]c, c>d, a>[build]e, top>[dev]f, alone", "");
    let maven = "[INFO] Scanning for projects...\n[INFO] \n[INFO] ---< g:top >---\n[INFO]   from pom.xml\n\
        [INFO] g:top:jar:1\n[INFO] \\- g:a:jar:2:test\n[INFO] g:empty:pom:1\n[INFO] -------\n[INFO] BUILD SUCCESS\n";
    assert_tree(&service, maven, "g:top:jar:1, g:top:jar:1>g:a:jar:2:test, g:empty:pom:1", "input-skipped");
    let windows = "Folder PATH listing\nVolume serial number is 00AB-12CD\nD:.\n|   f\n|   \n+---a\n|   |   g\n|   |   \n\
        |   \\---b\n|           h\n|           \n\\---c\n        i\n        j\n";
    assert_tree(&service, windows, "D:., D:.>f, D:.>a, a>g, a>b, b>h, D:.>c, c>i, c>j", "");
    let console =
        service.post("tree", b"D:.\r\n\xc3\xc4\xc4\xc4a\r\n\xb3   \xc0\xc4\xc4\xc4b\r\n\xc0\xc4\xc4\xc4c\r\n");
    assert_eq!(family(&console), "D:., D:.>a, a>b, D:.>c");
    let links = "[ 4096]  .\n├── new -> v2\n└── {a,b}\n\n1 directory, 1 file\n";
    assert_tree(&service, links, "[ 4096]  ., [ 4096]  .>new -> v2, [ 4096]  .>{a,b}", "");
    for processes in
        ["init─┬─a───b─┬─c\n     │       └─d\n     └─e\n", "init-+-a---b-+-c\n     |       `-d\n     `-e\n"]
    {
        assert_tree(&service, processes, "init, init>a, a>b, b>c, b>d, init>e", "");
    }
}

#[test]
fn a_wrapped_item_is_one_node() {
    let service = Service::start(&[]);
    assert_tree(&service, "Trip\n- pack the\n  tent\n- go\n", "Trip, Trip>pack the tent, Trip>go", "input-guessed");
    assert_tree(
        &service,
        "Trip\n  1. pack the\n  tent\n  2. go\n",
        "Trip, Trip>pack the tent, Trip>go",
        "input-guessed",
    );
    // These head a list, stand further in than the item's text, or follow a blank line.
    assert_tree(&service, "Fruit\n- fig\nNuts\n- pecan\n", "Fruit, Fruit>fig, Nuts, Nuts>pecan", "");
    assert_tree(&service, "- Fruit\n    fig\n    plum\n", "Fruit, Fruit>fig, Fruit>plum", "");
    assert_tree(&service, "- Fruit\n\n  fig\n", "Fruit, Fruit>fig", "");
}

#[test]
fn lists_may_have_any_words() {
    let service = Service::start(&[]);
    for (body, expected) in [
        ("Old Songs/A - B.ogg\nOld Songs/C - D.ogg\n", "Old Songs, Old Songs>A - B.ogg, Old Songs>C - D.ogg"),
        ("D:\\My Work\nD:\\My Work\\to do.txt\n", "D:, D:>My Work, My Work>to do.txt"),
        ("a\nb\nc\nd\ne/f\n", ".>a, .>b, .>c, .>d, .>e, e>f, ."),
        ("[id]/a\n[id]/b\n", "[id], [id]>a, [id]>b"),
        ("{{name}}/a\n{{name}}/b\n", "{{name}}, {{name}}>a, {{name}}>b"),
        ("strict\nstrict/a\n", "strict, strict>a"),
        ("Digraph\n  Arcs\n", "Digraph, Digraph>Arcs"),
        ("Aims\n----\n- cost < 5\n- draft -> final\n", "Aims, Aims>cost < 5, Aims>draft -> final"),
        ("Trips\n  From Rome, to Bari\n  Home\n", "Trips, Trips>From Rome, to Bari, Trips>Home"),
    ] {
        assert_tree(&service, body, expected, "");
    }
    for body in ["this and/or that\nsome more words\n", "a/b -> c/d\nc/d -> e/f\n", "a --> b\n  b --> c\n"] {
        assert_eq!(service.post("tree", body).status, 400, "{body}");
    }
}

#[test]
fn the_ids_are_the_column_that_the_parents_name() {
    let service = Service::start(&[]);
    for (body, warnings) in [
        ("Badge,Manager,Name\n7,,Ada\n8,7,Ben\n9,8,Cy\n", "input-guessed"),
        ("Level,Name,Parent,Node ID\n1,Ada,,1\n2,Ben,1,2\n3,Cy,2,3\n", "input-guessed,input-skipped"),
        ("id,parent,name,code\n1,,Ada,x\n2,x,Ben,y\n3,y,Cy,z\n", "input-guessed,input-skipped"),
        ("Ref,Job Title,Reports to Post\n7,Ada,XX\n8,Ben,7\n9,Cy,8\n", "input-guessed"),
        ("Ref,Name,Parent Body,Reports to Post\n7,Ada,Q,XX\n8,Ben,Q,7\n9,Cy,Q,8\n", "input-guessed,input-skipped"),
        // Here the names are the ids, whatever else the rows have.
        ("Badge,Manager,Name\n7,,Ada\n8,Ada,Ben\n9,Ben,Cy\n", "input-skipped"),
    ] {
        assert_tree(&service, body, "Ada, Ada>Ben, Ben>Cy", warnings);
    }
    let chosen = service.post("tree?columns=id:Name", "Badge,Manager,Name\n7,,Ada\n8,7,Ben\n");
    assert_eq!(family(&chosen), "Ada, 7>Ben, 7");
}

#[test]
fn a_row_that_is_its_own_parent_is_a_root() {
    let service = Service::start(&[]);
    for body in [
        "id,parent,label\n5,5,Top\n6,5,Sub\n",
        "id,parent,label\n5,5.0,Top\n6,5.0,Sub\n",
        r#"[{"id": 5, "parentId": 5, "name": "Top"}, {"id": 6, "parentId": 5, "name": "Sub"}]"#,
    ] {
        assert_tree(&service, body, "Top, Top>Sub", "input-guessed");
    }
}

#[test]
fn an_error_takes_no_row_for_the_header() {
    let service = Service::start(&[]);
    for (body, mention) in [
        (",Wer,Chef\n0,Ada,Eva\n1,Ben,Ada\n", r#"columns are "", "Wer", "Chef""#),
        ("Wer,Rolle,Team\nAda,Sales Manager,Key Accounts\nBen,Clerk,\n", r#"columns are "Wer", "Rolle", "Team""#),
        ("Ada,Ben\nBen,Cy\n", "no header"),
        ("Bern,46.9,7.4\nGraz,47.1,15.4\n", "no header"),
    ] {
        let problem = service.post("tree?from=csv", body).json();
        assert!(problem["line"] == 1 && text(&problem["detail"]).contains(mention), "{body}: {problem}");
    }
}

/// Each label's text and its site.
fn places(reply: &Reply) -> Value {
    items(&reply.json(), "labels").iter().map(|label| json!([label["lines"][0], label["points"][0]])).collect()
}

#[test]
fn degrees_in_any_spelling_give_the_same_map() {
    let service = Service::start(&[]);
    let expected = places(&service.post("labels", "name,lat,lon\nA,-12.125,-77.375\nB,4.625,10.875\nC,0,0\n"));
    for body in [
        "name;lat;lon\nA;-12.125;-77.375\nB;4.625;10.875\nC;0;0\n",
        "name;lat;lon\nA;-12,125;−77,375\nB;4,625;10,875\nC;0;0\n",
        "name,lat,lon\nA,12.125 S,77.375°W\nB,N4.625,e 10.875\nC,0,0\n",
        "name,lat,lon\nA,12°07'30\"S,77°22′30″W\nB,4º37.5'N,10 52 30\nC,0,0\n",
        "name,manager,lat,lon\nA,Ada,-12.125,-77.375\nB,Ben,4.625,10.875\nC,A,0,0\n",
        "name,lat,lon,height\nA,-12.125,-77.375,6768\nB,4.625,10.875,-3\nC,0,0,0\n",
        r#"[{"town": "A", "Lat": -12.125, "Lng": "77.375 W", "height": 6768}, {"name": "B", "lat": 4.625, "lon": 10.875},
            {"label": "C", "latitude": 0, "longitude": 0}]"#,
    ] {
        let reply = service.post("labels", body);
        assert_eq!(places(&reply), expected, "{body}");
        assert!(reply.json()["labels"][0]["height"].as_f64() < Some(50.0), "{body}");
        assert_eq!(service.post("grid", body).status, 200, "{body}");
    }
    for (cells, mention) in [("9 W,38 N", "exchanged"), ("38,-9 W", "no `lon`"), ("38 99,9", "no `lat`")] {
        let problem = service.post("labels", format!("name,lat,lon\nA,{cells}\n")).json();
        assert!(text(&problem["detail"]).contains(mention), "{problem}");
    }
    let tree = r#"[{"id": "a", "lat": "?", "lon": "?"}, {"id": "b", "parentId": "a", "lat": 1, "lon": 2}]"#;
    assert_tree(&service, tree, "a, a>b", "input-skipped,constraints-ignored");
}

#[test]
fn two_places_may_share_a_name_but_no_id() {
    let service = Service::start(&[]);
    for body in [
        "name,lat,lon\nAu,47,9\nAu,48,11\nAu,49,8\n",
        "name,x,y\nAu,0,0\nAu,90,50\nAu,40,100\n",
        r#"[{"name": "Au", "lat": 47, "lon": 9}, {"name": "Au", "lat": 48, "lon": 11}, {"name": "Au", "lat": 49, "lon": 8}]"#,
    ] {
        let drawing = service.post("labels", body).json();
        let names: Value =
            items(&drawing, "labels").iter().map(|label| json!([label["id"], label["lines"][0]])).collect();
        assert_eq!(names, json!([["Au", "Au"], ["Au (2)", "Au"], ["Au (3)", "Au"]]), "{body}");
    }
    assert_eq!(service.post("labels", "id,lat,lon\n1,47,9\n1,48,11\n").json()["code"], "duplicate-id");
}
