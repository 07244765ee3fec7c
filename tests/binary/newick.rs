//! Newick and NEXUS, as the programs of biologists write them.

use serde_json::{Value, json};

use crate::support::*;

fn drawn(service: &Service, text: &str) -> Value {
    let reply = service.post("tree", text);
    assert_eq!(reply.status, 200, "{text}: {}", reply.body);
    reply.json()
}

fn each(drawing: &Value, list: &str, field: &str) -> Value {
    drawing[list].as_array().unwrap().iter().map(|item| item[field].clone()).collect()
}

fn messages(drawing: &Value) -> String {
    each(drawing, "warnings", "message").to_string()
}

#[test]
fn names_are_read_as_they_are_written() {
    let service = Service::start(&[]);
    for (text, labels) in [
        (
            "(Homo_sapiens,'Pan_t. (it''s; [so])',\"Gorilla, west\");",
            json!(["", "Homo sapiens", "Pan_t. (it's; [so])", "Gorilla, west"]),
        ),
        (
            "\u{feff}[&R] [a [nested] comment] (\r\n  ant [worker] ,\r\n  honey bee\r\n) insects ;\r\n",
            json!(["insects", "ant", "honey bee"]),
        ),
        ("(Drosoph\nila:1,Hawai'i:2e-1)", json!(["", "Drosophila", "Hawai'i"])),
        ("(a:1{0},b{Foreground}:2{1}):0.0;", json!(["", "a", "b{Foreground}"])),
        ("(,(,));", json!(["", "", "", "", ""])),
        ("((猫,犬),<b>);", json!(["", "", "猫", "犬", "<b>"])),
        ("(a,b)", json!(["", "a", "b"])),
    ] {
        let drawing = drawn(&service, text);
        assert_eq!((each(&drawing, "nodes", "label"), messages(&drawing)), (labels, "[]".to_owned()), "{text}");
    }
    let namesakes = drawn(&service, "((a,a),'a (2)',#1);");
    assert_eq!(each(&namesakes, "nodes", "id"), json!(["#2", "#3", "a", "a (3)", "a (2)", "#1"]));
}

#[test]
fn support_stands_beside_its_junction() {
    let service = Service::start(&[]);
    for (inner, shown) in [
        ("95:1", "95"),
        ("98.5/100:1", "98.5/100"),
        ("0.99871:1", "0.99"),
        (":1[87]", "87"),
        (":1[&&NHX:S=Primates:B=71]", "71"),
        ("[&height_95%_HPD={1.5,2.5},posterior=0.5]:1", "0.5"),
        ("[&prob=1.00000000e+00,prob(percent)=\"100\"]:1", "1.00"),
        ("Great_apes:1[&&NHX:B=9]", "Great apes (9)"),
    ] {
        let drawing = drawn(&service, &format!("((a:1[&prob=1],b:1){inner},c:2);"));
        assert_eq!(each(&drawing, "nodes", "outerLabel"), json!([null, shown, null, null, null]), "{inner}");
        assert_eq!(drawing["nodes"][1]["outerLabelBox"]["lines"], json!([shown]));
    }
}

#[test]
fn what_is_not_drawn_as_written_gets_a_warning() {
    let service = Service::start(&[]);
    for (text, words) in [
        ("(a:1,b:1);\n(b:1,a:2);", "after its first tree"),
        ("(a:1,b:1)\n(b:1,a:2)", "after its first tree"),
        ("#NEXUS\nbegin trees; tree one = (a,b); tree two = (b,a); end;", "after its first tree"),
        ("(a:-0.1,b:1);", "negative length"),
        ("(a,b:1);", "no length"),
        ("(a:1[&&NHX:S=ant],b:1);", "skipped"),
    ] {
        let drawing = drawn(&service, text);
        assert!(messages(&drawing).contains(words), "{text}: {}", messages(&drawing));
        assert_eq!(drawing["nodes"].as_array().unwrap().len(), 3);
    }
}

#[test]
fn a_line_above_the_tree_is_not_taken_for_it() {
    let drawing = Service::start(&[]).post("tree?from=newick", "  1\n(a:1,b:1);\n").json();
    assert_eq!(each(&drawing, "nodes", "label"), json!(["", "a", "b"]));
    assert!(messages(&drawing).contains("skipped"));
}

#[test]
fn nexus_gives_tips_their_names() {
    let service = Service::start(&[]);
    let data = "BEGIN DATA; [tree = no;] MATRIX 'a; tree' AC-T b ACGT; END;";
    for blocks in [
        "BEGIN TREES; TRANSLATE 1 red_ant, 2 'honey bee',; TREE * 'my tree' [&lnP=-1] = [&U] (1,2); END;",
        "begin taxa; taxlabels red_ant 'honey bee'; end; begin trees; utree t=(1,2); end;",
    ] {
        let drawing = drawn(&service, &format!("#nexus\n{data}\n{blocks}"));
        assert_eq!(each(&drawing, "nodes", "label"), json!(["", "red ant", "honey bee"]));
    }
}

#[test]
fn an_error_has_its_line_and_a_remedy() {
    let service = Service::start(&[]);
    for (text, line, words) in [
        ("((a:1,b:1),\n(c:1,d:1;", 2, "missing `)`"),
        ("((a:1,b:1),\nc:1));", 2, "one more `(`"),
        ("((a:1,b:1),\nc:x1);", 2, "no branch length"),
        ("((a:1,b:1),\nc:1e999);", 2, "no branch length"),
        ("((a:1,b:1),\n\n'c:1);", 3, "missing `'`"),
        ("((a:1,b:1),\nc:1 d:2);", 2, "`,` or `)`"),
        ("((a:1,b:1),\nc[open:1);", 2, "missing `]`"),
        ("#NEXUS\nbegin data;\nend;", 1, "NEXUS file has no tree"),
        ("#NEXUS\nbegin trees;\ntranslate 1 red ant, 2 bee;", 3, "in quotes"),
    ] {
        let problem = service.post("tree", text).json();
        assert!(problem["line"] == line && problem["detail"].as_str().unwrap().contains(words), "{text}: {problem}");
    }
}

#[test]
fn a_list_that_begins_with_a_bracket_is_no_tree() {
    let service = Service::start(&[]);
    for text in
        ["(a) plans, old\n  first\n  second;\n", "(app)/page.tsx\n(app)/shop/page.tsx\n", "(draft\n  one, two\n"]
    {
        assert!(!each(&drawn(&service, text), "nodes", "shape").to_string().contains("point"), "{text}");
    }
}

#[test]
fn the_first_picture_is_a_phylogram() {
    let service = Service::start(&[]);
    let text = "((ant:1,a_very_long_name_that_no_line_break_may_ever_cut_in_two:3):2,cat:10);";
    let drawing = drawn(&service, text);
    assert_eq!(each(&drawing, "nodes", "x"), json!([0, 60, 90, 150, 300]));
    assert_eq!(each(&drawing, "nodes", "y"), json!([34, 19, 0, 20, 40]));
    let bar = &drawing["scaleBar"];
    assert_eq!((&bar["caption"]["label"], &bar["points"][1][0]), (&json!("2"), &json!(60)));

    let aligned = service.post("tree?alignLeaves=true", text).json();
    assert_eq!(each(&aligned, "edges", "branchEnd"), json!([null, [90, 9], [150, 29], null]));
    let svg = service.post("tree?alignLeaves=true&format=svg", text).body;
    assert!(svg.contains("class=\"scale-bar\"") && svg.contains("class=\"tip-guide\" d=\"M90 9H300\""), "{svg}");
    let fitted = service.post("tree?canvas=1000x600&alignLeaves=true", text).json();
    assert_eq!((&fitted["bounds"]["width"], &fitted["stats"]["scale"]), (&json!(1000), &json!(1)));

    // Without lengths the tips are aligned, and each fork is next to them.
    assert_eq!(each(&drawn(&service, "(((a,b),c),(d,e));"), "nodes", "x"), json!([0, 24, 48, 72, 72, 72, 48, 72, 72]));
}

#[test]
fn no_support_value_covers_a_name() {
    let mut text = "t0:1".to_owned();
    for tip in 1..40 {
        text = format!("({text},t{tip}:{})a_long_name_{tip}:0.00{}", tip % 3, tip % 7);
    }
    let drawing = drawn(&Service::start(&[]), &format!("({text},({text},x:0)y:0);"));
    let mut boxes = Vec::new();
    for node in drawing["nodes"].as_array().unwrap() {
        let text = if node["shape"] == "plain" { node } else { &node["outerLabelBox"] };
        if !text.is_null() {
            boxes.push(["x", "y", "width", "height"].map(|field| text[field].as_f64().unwrap()));
        }
    }
    assert!(boxes.len() > 120);
    for (place, a) in boxes.iter().enumerate() {
        for b in &boxes[..place] {
            assert!((0..2).any(|axis| a[axis] + a[axis + 2] <= b[axis] || b[axis] + b[axis + 2] <= a[axis]));
        }
    }
}

#[test]
fn deep_nesting_needs_no_stack_and_is_bounded() {
    let service = Service::start(&[]);
    let ladder = format!("{}a{};", "(".repeat(20_000), "):1".repeat(20_000));
    assert_eq!(drawn(&service, &ladder)["nodes"].as_array().unwrap().len(), 20_001);
    assert_eq!(service.post("tree", "(".repeat(600_000)).json()["code"], "too-large");
}
