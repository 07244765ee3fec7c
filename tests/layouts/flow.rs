use haichi::{Budget, Drawing, EdgeKind, EdgeStyle, ErrorCode, FlowOptions, FlowStats, Graph, Id, WarningCode};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::geometry::*;
use crate::support::rules::assert_sound;
use crate::support::*;

const METHODS: [&str; 2] = ["layered", "partition"];

pub fn layout(graph: &Graph, options: Value) -> Drawing<FlowStats> {
    haichi::flow(graph, &from_json(options), unlimited()).unwrap()
}

pub fn reached<'a>(graph: &'a Graph, start: &'a Id) -> Vec<&'a Id> {
    let mut reached = vec![start];
    while let Some(edge) =
        graph.edges.iter().find(|edge| reached.contains(&&edge.source) && !reached.contains(&&edge.target))
    {
        reached.push(&edge.target);
    }
    reached
}

/// A path from the first edge's source, always along the first edge that leads somewhere new.
pub fn some_path(graph: &Graph) -> Vec<Id> {
    let mut path: Vec<Id> = graph.edges.iter().take(1).map(|edge| edge.source.clone()).collect();
    while let Some(edge) =
        graph.edges.iter().find(|edge| Some(&edge.source) == path.last() && !path.contains(&edge.target))
    {
        path.push(edge.target.clone());
    }
    path
}

fn options() -> impl Strategy<Value = FlowOptions> {
    (strategies::style(), proptest::sample::select(&METHODS[..]), any::<[bool; 2]>()).prop_map(
        |(mut options, method, [bundle, keep_order])| {
            (options["method"], options["bundle"], options["keepOrder"]) =
                (method.into(), bundle.into(), keep_order.into());
            from_json(options)
        },
    )
}

fn assert_kinds_are_true(graph: &Graph, drawing: &Drawing<FlowStats>, options: &FlowOptions) {
    let boxes = boxes_pointing_down(drawing, options.direction);
    pairs(&boxes)
        .for_each(|(a, b)| assert!(!overlap(*a, *b, [options.node_gap, options.level_gap]), "{a:?} is too near {b:?}"));
    for edge in &drawing.edges {
        let [source, target] = [&edge.source, &edge.target].map(|id| centre(boxes[index(drawing, id)])[1]);
        match edge.kind.unwrap() {
            EdgeKind::Forward => assert!(source < target),
            EdgeKind::Back => {
                assert!(source > target && !edge.main && reached(graph, &edge.target).contains(&&edge.source))
            }
            _ => assert_eq!(edge.source, edge.target),
        }
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn drawings_are_sound(graph in strategies::any_graphs(16), mut options in options(), with_path: bool, work in strategies::work()) {
        options.main_path = if with_path { some_path(&graph) } else { Vec::new() };
        let drawing = haichi::flow(&graph, &options, Budget::work(work)).unwrap();
        assert_sound(&graph, &drawing, options.edge_style);
        assert_kinds_are_true(&graph, &drawing, &options);
        assert_eq!(drawing.edges.iter().filter(|edge| edge.main).count(), options.main_path.len().saturating_sub(1));
        pairs(&drawing.edges).for_each(|(a, b)| assert_ne!(a.points, b.points, "one edge hides another"));
        assert_eq!(drawing, haichi::flow(&graph, &options, Budget::work(work)).unwrap());
    }

    #[test]
    fn crossings_are_counted(graph in strategies::any_graphs(14), mut options in options(), orthogonal: bool) {
        options.edge_style = if orthogonal { EdgeStyle::Orthogonal } else { EdgeStyle::Straight };
        options.bundle = Some(false);
        let drawing = haichi::flow(&graph, &options, unlimited()).unwrap();
        let counted: usize = pairs(&drawing.edges).map(|(a, b)| crossings(&a.points, &b.points)).sum();
        assert_eq!(drawing.stats.crossings, counted as u64);
    }

    #[test]
    fn order_is_kept_or_warned_of(graph in strategies::acyclic_graphs(12), method in proptest::sample::select(&METHODS[..]), work in strategies::work()) {
        let options = from_json(json!({ "method": method, "keepOrder": true, "bundle": false }));
        let drawing = haichi::flow(&graph, &options, Budget::work(work)).unwrap();
        let kept = pairs(&drawing.edges).filter(|(a, b)| a.source == b.source).all(|(a, b)| {
            let [first, second] = [a, b].map(|edge| centre(rect(&drawing.nodes[index(&drawing, &edge.target)])));
            a.points[0][0] <= b.points[0][0] && ((first[1] - second[1]).abs() > TOLERANCE || first[0] <= second[0])
        });
        assert!(kept || drawing.warnings.iter().any(|warning| warning.code == WarningCode::OrderConflict));
    }

    #[test]
    fn a_bundle_is_complete(graph in strategies::acyclic_graphs(10), method in proptest::sample::select(&METHODS[..])) {
        let drawing = layout(&graph, json!({ "method": method, "bundle": true }));
        for edge in drawing.edges.iter().filter(|edge| edge.bundle.is_some()) {
            let bundle: Vec<_> = drawing.edges.iter().filter(|other| other.bundle == edge.bundle).collect();
            let sources = bundle.iter().filter(|other| other.target == edge.target).count();
            let targets = bundle.iter().filter(|other| other.source == edge.source).count();
            assert!(sources >= 2 && targets >= 2 && sources * targets == bundle.len());
            assert!(bundle.iter().all(|other| other.junction == edge.junction));
        }
    }
}

#[test]
fn the_main_path_s_ends_are_alone_at_the_top_and_the_bottom() {
    for method in METHODS {
        let drawing =
            layout(&graph("a>b s>a a>z b>c c>d d>a z>x x>s"), json!({ "method": method, "mainPath": ["s", "a", "z"] }));
        let y = |id: &str| drawing.nodes[index(&drawing, &id.into())].y;
        assert!(["a", "b", "c", "d", "x"].iter().all(|id| y("s") < y(id) && y(id) < y("z")), "{method}");
    }
}

#[test]
fn the_earlier_edge_wins_a_conflict_of_order() {
    for method in METHODS {
        let drawing =
            layout(&graph("p>a p>b q>b q>a"), json!({ "method": method, "keepOrder": true, "bundle": false }));
        assert!(x_of(&drawing, "a") < x_of(&drawing, "b"));
        assert!(
            drawing.warnings[0].code == WarningCode::OrderConflict
                && drawing.warnings[0].pointer.as_deref() == Some("/edges/3")
        );
    }
}

#[test]
fn a_cycle_with_no_way_in_is_entered_at_its_first_node() {
    let drawing = layout(&graph("c>d d>c a>b b>a b>d"), json!({}));
    let back = drawing.edges.iter().filter(|edge| edge.kind == Some(EdgeKind::Back)).map(|edge| edge.target.as_str());
    assert_eq!(back.collect::<Vec<_>>(), ["d", "a"]);
}

#[test]
fn partition_shares_out_the_canvas() {
    let drawing = layout(
        &graph("s>a s>b s>c a>z b>z c>z"),
        json!({ "method": "partition", "canvas": { "width": 601, "height": 601 } }),
    );
    assert_eq!(["a", "b", "c", "s", "z"].map(|id| x_of(&drawing, id)), [30.0, 230.0, 430.0, 230.0, 230.0]);
    assert!((drawing.nodes[4].y - 400.0).abs() < 0.05 && drawing.stats.scale == Some(1.0));
    let cramped =
        layout(&graph("s>a s>b s>c"), json!({ "method": "partition", "canvas": { "width": 110, "height": 600 } }));
    assert_eq!((cramped.bounds.width, cramped.stats.scale), (220.0, Some(0.5)));
}

#[test]
fn partition_puts_branches_on_both_sides_and_back_edges_on_the_flanks() {
    let drawing =
        layout(&graph("s>m s>a s>b a>z b>z m>z m>s"), json!({ "method": "partition", "mainPath": ["s", "m", "z"] }));
    assert!(x_of(&drawing, "b") < x_of(&drawing, "m") && x_of(&drawing, "m") < x_of(&drawing, "a"));
    assert!(
        drawing.edges[6]
            .points
            .iter()
            .any(|point| point[0] < x_of(&drawing, "b") - 30.0 || point[0] > x_of(&drawing, "a") + 30.0)
    );
}

#[test]
fn a_broken_main_path_is_refused() {
    for (path, code, place) in [
        (["a", "c"], ErrorCode::BrokenMainPath, 1),
        (["x", "a"], ErrorCode::UnknownId, 0),
        (["c", "c"], ErrorCode::BrokenMainPath, 1),
    ] {
        let error =
            haichi::flow(&graph("a>b b>c c>c"), &from_json(json!({ "mainPath": path })), unlimited()).unwrap_err();
        assert_eq!((error.code, error.pointer), (code, Some(format!("/options/mainPath/{place}"))));
    }
}

#[test]
fn a_long_cycle_needs_no_stack() {
    for method in METHODS {
        let drawing =
            layout(&numbered((0..30_000).map(|node| (node, (node + 1) % 30_000))), json!({ "method": method }));
        assert_eq!((drawing.edges[29_999].kind, drawing.stats.crossings), (Some(EdgeKind::Back), 0));
    }
}
