use haichi::{Figure, Graph};
use proptest::prelude::*;
use serde_json::json;

use crate::support::geometry::{pairs, run_together, trace};
use crate::support::*;

/// Pictures of all problems, with `text` in every place that a user can write to.
fn pictures(text: &str) -> [String; 6] {
    let id = format!("id {text}");
    let graph: Graph = from_json(json!({
        "nodes": [{ "id": id, "label": text, "x": 0, "y": 0, "height": 20 }, { "id": "b", "x": 900, "y": 0, "shape": "diamond" }],
        "edges": [{ "source": id, "target": "b", "id": text, "label": text }],
    }));
    let figure: Figure = from_json(json!({ "sites": [{ "id": id, "label": text, "x": 0, "y": 0, "height": 18 }] }));
    [
        haichi::tree(&graph, &Default::default(), unlimited()).unwrap().to_svg(),
        haichi::hierarchy(&graph, &Default::default(), unlimited()).unwrap().to_svg(),
        haichi::flow(&graph, &Default::default(), unlimited()).unwrap().to_svg(),
        haichi::grid(&graph, &from_json(json!({ "cell": 5 })), unlimited()).unwrap().to_svg(),
        haichi::labels(&figure, &Default::default(), unlimited()).unwrap().to_svg(),
        haichi::route(&graph, &Default::default(), unlimited()).unwrap().to_svg(),
    ]
}

#[test]
fn markup_stays_text() {
    let text = r#""/><script>alert('R&D')</script> ]]> <!-- 配置 🚀"#;
    for svg in pictures(text) {
        let document = roxmltree::Document::parse(&svg).unwrap();
        assert!(document.descendants().any(|node| node.has_tag_name("text") && node.text() == Some(text)));
        assert!(document.descendants().any(|node| node.attribute("data-id") == Some(&format!("id {text}"))));
        assert!(!document.descendants().any(|node| node.has_tag_name("script")));
    }
}

#[test]
fn text_shrinks_into_a_given_size() {
    let graph = from_json(
        json!({ "nodes": [{ "id": "WWWWWWWWWW", "width": 66, "height": 20 }, { "id": "W", "width": 66, "height": 20 }] }),
    );
    let svg = haichi::tree(&graph, &Default::default(), unlimited()).unwrap().to_svg();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let sizes = document.descendants().filter(|node| node.has_tag_name("text")).map(|node| node.attribute("font-size"));
    assert_eq!(sizes.collect::<Vec<_>>(), [Some("6.78"), None]);
}

#[test]
fn a_shared_trunk_is_drawn_once() {
    let family = numbered((1..=12).map(|child| (0, child)));
    for options in [json!({}), json!({ "canvas": { "width": 300, "height": 400 } })] {
        let svg = haichi::tree(&family, &from_json(options), unlimited()).unwrap().to_svg();
        let document = roxmltree::Document::parse(&svg).unwrap();
        let edges = document.descendants().filter(|node| node.has_attribute("data-source"));
        let lines: Vec<_> =
            edges.map(|edge| trace(edge.descendants().find_map(|node| node.attribute("d")).unwrap())).collect();
        assert!(lines.len() == 12 && pairs(&lines).all(|(a, b)| !run_together(a, b, 0.5)), "{svg}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_text_gives_well_formed_xml(characters in proptest::collection::vec(any::<char>(), 0..30)) {
        for svg in pictures(&String::from_iter(characters)) {
            assert!(roxmltree::Document::parse(&svg).unwrap().root_element().has_attribute("viewBox"));
        }
    }
}

#[test]
fn an_arrowhead_needs_no_id_and_ends_at_its_tip() {
    let svg = haichi::flow(&graph("a>b"), &Default::default(), unlimited()).unwrap().to_svg();
    assert!(svg.contains(r#"<path class="arrowhead forward" d="M26.2 60.5L30 70.5L33.8 60.5Z"/>"#), "{svg}");
    pictures("text").iter().for_each(|svg| assert!(!svg.contains(" id=") && !svg.contains("url(")));
}
