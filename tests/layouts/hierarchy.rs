use haichi::{Budget, EdgeKind, ErrorCode, HierarchyMethod, HierarchyOptions};
use proptest::prelude::*;
use serde_json::json;

use crate::support::geometry::*;
use crate::support::rules::assert_sound;
use crate::support::*;

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn drawings_are_sound(graph in strategies::acyclic_graphs(24), style in strategies::style(), fixed: bool, work in strategies::work()) {
        let mut options: HierarchyOptions = from_json(style);
        options.method = if fixed { HierarchyMethod::Fixed } else { HierarchyMethod::Cluster };
        let drawing = haichi::hierarchy(&graph, &options, Budget::work(work)).unwrap();
        assert_sound(&graph, &drawing, options.edge_style);
        let boxes = boxes_pointing_down(&drawing, options.direction);
        pairs(&boxes).for_each(|(a, b)| assert!(!overlap(*a, *b, [options.node_gap, options.level_gap])));

        let ends = |kind| {
            let edges = drawing.edges.iter().filter(move |edge| edge.kind == Some(kind));
            edges.map(|edge| (index(&drawing, &edge.source), index(&drawing, &edge.target))).collect::<Vec<_>>()
        };
        let (tree, links) = (ends(EdgeKind::Tree), ends(EdgeKind::Link));
        for &(source, target) in &links {
            let parents: Vec<_> = tree.iter().filter(|edge| edge.1 == target).collect();
            assert!(parents.len() == 1 && boxes[source].y <= boxes[parents[0].0].y + TOLERANCE, "a deepest parent is the tree parent");
        }
        for &(parent, child) in &tree {
            let row: Vec<_> = tree.iter().filter(|edge| edge.0 == parent).map(|edge| boxes[edge.1]).collect();
            assert!(row.iter().all(|sibling| (sibling.y - boxes[child].y).abs() < TOLERANCE && sibling.y > boxes[parent].y));
            assert!(!fixed || row.is_sorted_by_key(|sibling| sibling.x));
            let left = row.iter().map(|sibling| sibling.x).fold(f64::MAX, f64::min);
            let right = row.iter().map(|sibling| sibling.x + sibling.width).fold(f64::MIN, f64::max);
            let is_labelled = graph.edges.iter().any(|edge| edge.label.is_some());
            assert!(is_labelled || (centre(boxes[parent])[0] - (left + right) / 2.0).abs() <= 1.0);
        }
        let straight = |&(source, target): &(usize, usize)| {
            length(&[[centre(boxes[source])[0], boxes[source].y + boxes[source].height], [centre(boxes[target])[0], boxes[target].y]])
        };
        assert!((links.iter().map(straight).sum::<f64>() - drawing.stats.link_length).abs() < 0.5);
    }
}

#[test]
fn linked_subtrees_become_neighbours_and_face_each_other() {
    let graph = graph("r>a r>m r>n r>b a>a1 a>a2 b>b1 b>b2 a1>x b2>x");
    let layout =
        |method: &str| haichi::hierarchy(&graph, &from_json(json!({ "method": method })), unlimited()).unwrap();
    let clustered = layout("cluster");
    assert_eq!((x_of(&clustered, "a1") - x_of(&clustered, "b2")).abs(), 80.0);
    assert_eq!(clustered.stats.link_length, 89.44);
    assert!(layout("fixed").stats.link_length > 300.0);
}

#[test]
fn a_cycle_is_named_without_the_way_to_it() {
    let error = haichi::hierarchy(&graph("egg>shell r>hen hen>egg egg>hen"), &HierarchyOptions::default(), unlimited())
        .unwrap_err();
    assert_eq!((error.code, error.pointer.as_deref()), (ErrorCode::Cycle, Some("/edges/3")));
    assert!(error.detail.starts_with(r#""hen" → "egg" → "hen" is a cycle"#), "{error}");
}

#[test]
fn too_many_long_links_are_refused() {
    let graph = numbered((0..3000).flat_map(|node| [(node, node + 1), (0, node + 1)]));
    assert_eq!(
        haichi::hierarchy(&graph, &HierarchyOptions::default(), unlimited()).unwrap_err().code,
        ErrorCode::TooLarge
    );
}
